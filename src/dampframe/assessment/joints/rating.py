"""What an RC joint and a panel zone have in common, and the check of their shear."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from dampframe.assessment.coverage.entries import Gap
from dampframe.assessment.joints.demand import JointDemand, JointLoads
from dampframe.assessment.loadings import Loadings
from dampframe.assessment.verdict import Check
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind
from dampframe.structure.joints import BeamColumnJoint


@dataclass(frozen=True)
class JointFindings:
    """Those of one kind of part at one hazard level. `details` are the long tables."""

    checks: list[Check] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    details: list[Table] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)

    def __add__(self, other: "JointFindings") -> "JointFindings":
        return JointFindings(*(getattr(self, part.name) + getattr(other, part.name) for part in fields(self)))


@dataclass(frozen=True, eq=False)
class Rating:
    """A joint's shear `strength` in each state, its `ratio` of demand to strength, and the `rule` that governs."""

    strength: Array
    ratio: Array
    rule: NDArray[np.str_]


class RatedJoint(Protocol):
    """One of `Model.joints`, which it has the `number` of, under a code."""

    @property
    def number(self) -> int: ...
    @property
    def joint(self) -> BeamColumnJoint: ...

    def rate(self, shear: Array, compression: Array, column_shear: Array) -> Rating: ...

    def inputs(self) -> list[tuple[str, float | str, Kind | None]]:
        """The heading, the value and the kind of each quantity that its strength is computed from."""


def over(demand: Array, strength: Array) -> Array:
    """The ratio, which is infinite without any strength."""
    return np.divide(demand, strength, out=np.full(np.shape(demand), np.inf), where=strength > 0)


def shear_findings(
    name: str, label: str, title: str, rated: Sequence[RatedJoint], demand: JointDemand, loadings: Loadings
) -> JointFindings:
    """The check `name`, a table of the worst joint at each floor, and one of all joints."""
    sources = loadings.all
    by_source = [demand.of(loading) for loading in sources]
    loads = _in_one(by_source)
    numbers = [joint.number for joint in rated]
    ratings = [
        joint.rate(loads.shear[:, number], loads.compression[:, number], loads.column_shear[:, number])
        for joint, number in zip(rated, numbers, strict=True)
    ]
    ratios = np.column_stack([rating.ratio for rating in ratings])  # state, joint
    first_states = np.cumsum([0, *(len(part.shear) for part in by_source[:-1])])
    largest = dict(zip(sources, np.maximum.reduceat(ratios, first_states), strict=True))
    names = [part.joint.name for part in rated]
    check = loadings.check(name, label, names, lambda loading: largest[loading], {"shear": names})

    # The tables show each joint in its worst state.
    states = ratios.argmax(axis=0)
    at = states, numbers
    worst = list(zip(ratings, states.tolist(), strict=True))
    lever_arms = demand.statics.lever_arms[numbers]
    beams = [
        Column(f"{hand} beam's {what}", _where_there_is_a_beam(values[:, side], lever_arms[:, side]), kind)
        for side, hand in enumerate(("Left", "Right"))
        for what, values, kind in (
            ("moment", loads.moments[at], Kind.MOMENT),
            ("lever arm", lever_arms, Kind.DIMENSION),
        )
    ]
    inputs = [
        Column(cells[0][0], [value for _, value, _ in cells], cells[0][2])
        for cells in zip(*(part.inputs() for part in rated), strict=True)
    ]
    place = Column("Joint", names)
    forces = [
        Column("Force from beams", loads.shear[at] + loads.column_shear[at], Kind.FORCE),
        Column("Column shear", loads.column_shear[at], Kind.FORCE),
        Column("Joint shear", loads.shear[at], Kind.FORCE),
        Column("Compression", loads.compression[at], Kind.FORCE),
    ]
    verdict = [
        Column("Strength", [float(rating.strength[state]) for rating, state in worst], Kind.FORCE),
        Column("Governed by", [str(rating.rule[state]) for rating, state in worst]),
        Column("Ratio", ratios.max(axis=0), Kind.NUMBER),
    ]
    note = f"Forces that act together in one frame, where the ratio is worst ({loadings.basis})."
    whole = Table(f"{name}s", f"{title} against their strength", [place, *beams, *forces, *inputs, *verdict], note)
    brief = Table(f"{name}_by_floor", f"{title}: the worst at each floor", [place, *forces, *verdict], note)
    return JointFindings([check], [worst_by_floor(brief, [part.joint.story for part in rated])], [whole])


def _in_one(parts: Sequence[JointLoads]) -> JointLoads:
    """The states of all loadings, one after another."""
    return JointLoads(
        moments=np.concatenate([part.moments for part in parts]),
        column_shear=np.concatenate([part.column_shear for part in parts]),
        shear=np.concatenate([part.shear for part in parts]),
        compression=np.concatenate([part.compression for part in parts]),
    )


def _where_there_is_a_beam(values: Array, lever_arms: Array) -> list[float | None]:
    return [float(value) if np.isfinite(arm) else None for value, arm in zip(values, lever_arms, strict=True)]


def worst_by_floor(table: Table, floors: Sequence[int]) -> Table:
    """The row with the largest value in the last column, at each floor."""
    ratios = np.asarray(table.columns[-1].cells, dtype=float)
    by_floor = [np.where(np.equal(floors, floor), ratios, -np.inf) for floor in sorted(set(floors))]
    rows = [int(np.argmax(on_floor)) for on_floor in by_floor]
    return replace(
        table, columns=[replace(column, cells=[column.cells[row] for row in rows]) for column in table.columns]
    )


def with_advice(check: Check, advice: str) -> Check:
    return replace(check, remark=advice) if check.status == "failed" else check


def gaps_of(reasons: dict[str, str]) -> list[Gap]:
    """From the reason for which each joint, by its name, is not checked."""
    return [
        Gap("shear", [name for name in reasons if reasons[name] == reason], reason)
        for reason in dict.fromkeys(reasons.values())
    ]
