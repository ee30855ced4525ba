"""Step 7 of Mukoyama et al.: the strength that member ends need if they are not to yield."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from dampframe.analysis.results import History, Pushover
from dampframe.assessment.cells import finite_cells
from dampframe.basics.arrays import Array, Indices
from dampframe.basics.phrases import counted, listed
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind
from dampframe.structure.building import Building
from dampframe.structure.frame import END_NAMES, Member
from dampframe.structure.strengths import least_yield_moment

MemberForce = Literal["member_moment", "member_shear", "member_axial"]
PushToPeak = tuple[Pushover, int | None]
"""A pushover and the step of its predicted peak, or None if it has none."""

_EXTREMES = ("least", "greatest")
_ROUND_OFF = 1e-8  # of a table's largest force


@dataclass(frozen=True, eq=False)
class MemberDemand:
    """One force at some places: by each pushover up to its peak, and the largest of all histories. NaN is no value.

    `ends` are empty where the force is the member's. `yield_moment` is given with moments only. All are sizes; an axial
    force also has `ranges`: the least and the greatest value with its sign, by the heading of its column in the table.
    """

    name: str
    title: str
    kind: Kind
    members: tuple[str, ...]
    ends: tuple[str, ...]
    pushovers: Mapping[str, Array]
    history: Array
    yield_moment: Array | None = None
    note: str = ""
    ranges: Mapping[str, Array] = field(default_factory=dict)

    @property
    def envelope(self) -> Array:
        """The largest of the pushovers. It has no value unless each of them has one."""
        return np.max(list(self.pushovers.values()) or [np.full_like(self.history, np.nan)], axis=0)

    @property
    def governing(self) -> Array:
        """The envelope or the histories' peak, whichever is larger."""
        return np.asarray(np.fmax(self.envelope, self.history))

    def table(self) -> Table:
        values = {**self.pushovers, "Envelope": self.envelope, "History peak": self.history}
        for label, (least, most) in self.ranges.items():
            values[label] = np.where(-least > most, least, most)
        columns = [
            Column("Member", self.members),
            *([Column("End", self.ends)] if self.ends else []),
            *(Column(label, finite_cells(forces), self.kind) for label, forces in values.items()),
            Column("History / envelope", demand_ratios(self.history, self.envelope), Kind.NUMBER),
        ]
        for label, both in self.ranges.items():
            columns += [
                Column(f"{label}, {word}", finite_cells(forces), self.kind)
                for word, forces in zip(_EXTREMES, both, strict=True)
            ]
        if self.yield_moment is not None:
            columns += [
                Column("Yield moment", finite_cells(self.yield_moment), self.kind),
                Column("Demand / yield", demand_ratios(self.governing, self.yield_moment), Kind.NUMBER),
            ]
        return Table(self.name, self.title, columns, self.note)


def strength_demands(
    building: Building, pushovers: Mapping[str, Sequence[PushToPeak]], histories: Sequence[History]
) -> dict[str, MemberDemand]:
    """The demands at beam ends that meet a device, and on the frame's columns, by name.

    `pushovers` are by heading ("LB", "UB"); each heading has a push in each direction, and gets the larger.
    The names are `beam_end_moments`, `beam_end_shears`, `column_moments`, `column_shears` and `column_axial_forces`;
    those without a row are left out. Column ends that are meant to yield have no row among the moments.
    """
    members = building.members
    framing = [(index, member) for index, member in enumerate(members) if member.supports is None]
    ends = [(index, side, member, end) for index, member in framing for side, end in enumerate(member.ends)]
    beam_ends = [(index, side) for index, side, member, end in ends if member.role == "beam" and end.at_device]
    column_ends = [
        (index, side)
        for index, side, member, end in ends
        if member.role == "column" and not (end.yields or end.released)
    ]
    columns = [(index, None) for index, member in framing if member.role == "column"]
    peaks = [history.response.peak for history in histories if history.response]
    gravity = next(
        (-pushover.response.member_axial[0] for pushes in pushovers.values() for pushover, _ in pushes), None
    )

    def of_pushes(pushes: Sequence[PushToPeak], force: MemberForce, where: tuple[Indices, ...]) -> Array:
        missing = np.full(len(where[0]), np.nan)
        largest = [missing if step is None else _largest(push, step, force)[where] for push, step in pushes]
        return np.asarray(np.max(largest, axis=0))

    def demand(name: str, title: str, force: MemberForce, places: Sequence[tuple[int, int | None]]) -> MemberDemand:
        is_moment = force == "member_moment"
        rows = [index for index, _ in places]
        where = tuple(np.transpose(np.array(places))) if is_moment else (np.array(rows),)
        missing = np.full(len(rows), np.nan)
        strengths = [_strength(members[row].at_end(side), row, gravity) for row, side in places if side is not None]
        return MemberDemand(
            name=name,
            title=title,
            kind=Kind.MOMENT if is_moment else Kind.FORCE,
            members=tuple(members[index].name for index in rows),
            ends=tuple(END_NAMES[members[index].role][side] for index, side in places if side is not None),
            pushovers={label: of_pushes(pushes, force, where) for label, pushes in pushovers.items()},
            history=np.max([getattr(peak, force)[where] for peak in peaks], axis=0) if peaks else missing,
            yield_moment=np.array(strengths) if is_moment else None,
            note=_note(force, pushovers, histories),
            ranges=_axial_ranges(pushovers, histories, rows) if force == "member_axial" else {},
        )

    wanted: list[tuple[str, str, MemberForce, Sequence[tuple[int, int | None]]]] = [
        ("beam_end_moments", "Moment demand at beam ends that meet a damper", "member_moment", beam_ends),
        ("beam_end_shears", "Shear demand at beam ends that meet a damper", "member_shear", beam_ends),
        ("column_moments", "Moment demand at non-hinge column ends", "member_moment", column_ends),
        ("column_shears", "Shear demand on columns", "member_shear", columns),
        ("column_axial_forces", "Axial demand on columns", "member_axial", columns),
    ]
    return {name: demand(name, title, force, places) for name, title, force, places in wanted if places}


def _largest(pushover: Pushover, step: int, force: MemberForce) -> Array:
    """The largest size of a force up to a step."""
    return np.asarray(np.abs(getattr(pushover.response, force)[: step + 1]).max(axis=0))


def _axial_ranges(
    pushovers: Mapping[str, Sequence[PushToPeak]], histories: Sequence[History], rows: list[int]
) -> dict[str, Array]:
    def extremes(parts: Sequence[Array]) -> Array:
        values = np.vstack(parts or [np.full(len(rows), np.nan)])
        return np.array([values.min(axis=0), values.max(axis=0)])

    def pushed(push: Pushover, step: int | None) -> Array:
        return extremes([] if step is None else [push.response.member_axial[: step + 1, rows]])

    ranges = {label: extremes([pushed(*push) for push in pushes]) for label, pushes in pushovers.items()}
    envelopes = [run.response.members for run in histories if run.response and run.response.members]
    shaken = extremes(
        [values[rows] for envelope in envelopes for values in (envelope.least_axial, envelope.greatest_axial)]
    )
    return {**ranges, "Envelope": extremes(list(ranges.values())), "History peak": shaken}


def _strength(member: Member, index: int, gravity: Array | None) -> float:
    """The smaller yield moment, or NaN if the section does not have one or a column's gravity load is unknown."""
    if gravity is None and member.role == "column":
        return np.nan
    return least_yield_moment(member, 0.0 if gravity is None else float(gravity[index]))


def _note(force: MemberForce, pushovers: Mapping[str, Sequence[PushToPeak]], histories: Sequence[History]) -> str:
    lost = [history.record for history in histories if not history.response]
    kept = len(histories) - len(lost)
    sentences = [
        {
            "member_moment": "Moments at the faces. A pushover's is the largest up to its predicted peak, pushed "
            "either way. The yield moment is the section's under gravity alone; demand is the larger of envelope "
            "and history. Above 1, that end needs more strength than its section has.",
            "member_shear": "The larger of the member's two end shears, up to the predicted peak.",
            "member_axial": "Tension is positive, and gravity is included. The first columns give the force of the "
            "largest size. A pushover's are those up to its predicted peak, pushed either way.",
        }[force],
        f"History peak: the largest of {counted(kept, 'run')}." if kept else "No history ran to its end.",
    ]
    if lost:
        sentences.append(f"The true peak may be higher: {listed(lost)} gave no result.")
    if without := [label for label, pushes in pushovers.items() if any(step is None for _, step in pushes)]:
        sentences.append(f"There is no envelope, since no peak is predicted for {' and '.join(without)}.")
    return " ".join(sentences)


def demand_ratios(values: Array, references: Array) -> list[float | None]:
    """None where the reference is round-off, as at a pinned end or in a leaning column."""
    least = _ROUND_OFF * np.nanmax(references, initial=1.0)
    return finite_cells(np.divide(values, references, out=np.full_like(values, np.nan), where=references > least))
