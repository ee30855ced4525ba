"""Each column's axial force, and its moment at the same time, against its section."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from dampframe.analysis.member_envelope import (
    LEAST_STRENGTH,
    MemberEnvelope,
    acting_with,
    column_curve,
    contour_exponent,
    hinge_strengths,
)
from dampframe.analysis.results import HistoryResponse, Response
from dampframe.assessment.histories.element_demands import member_envelope
from dampframe.assessment.loadings import Loadings, factor_in_words
from dampframe.assessment.verdict import Check
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind, UnitSystem
from dampframe.mesh.model import Model, build_model
from dampframe.structure.building import Building
from dampframe.structure.sections import SteelSection

REMARKED_STRENGTH = 0.75  # of a hinge's moment: a concurrent strength below this is remarked on
DOUBTED_STRENGTH = 1 / 3  # and below this, the check cannot pass
COLUMN_NOTE = (
    "Columns are checked without safety factors: RC by plane sections with a stress block of 0.85 fc, and steel by "
    "AISC 360's interaction, with buckling about the weak axis over the clear length."
)
SHARED_NOTE = (
    "A column that frames share is checked once, for its whole axial force and the moments that act in its frames at "
    "the same time: (M1/MR1)^a + (M2/MR2)^a = 1. Steel has a = 1; RC has 1 up to a tenth of its squash load, 1.5 at "
    "0.7 and 2 at all of it (EN 1992-1-1, 5.8.9, from memory). Its rotation, its shear and its joints are checked in "
    "each plane by itself, with the whole axial force."
)
_CHECKED = ("tension alone", "compression alone", "N and M")
_LABEL = "Columns, axial force over strength (with moment where no hinge forms)"


@dataclass(frozen=True, eq=False)
class ColumnUsage:
    """Demands over strengths, as arrays over all members. NaN is no column, or one whose strength is not known.

    `tension` and `compression` are of the axial force alone. `bending` is the factor by which the concurrent N and M
    exceed the N-M curve, at ends that cannot yield. `overstated` is a hinge's moment over the strength that its
    concurrent axial force leaves. A shared column's are those of both its moments, and the same in each frame.
    """

    tension: Array
    compression: Array
    bending: Array
    overstated: Array

    def times(self, confidence_factor: float) -> "ColumnUsage":
        """With the strengths divided by this factor. It says nothing of what the model overstates."""
        tension, compression, bending = confidence_factor * np.array([self.tension, self.compression, self.bending])
        return ColumnUsage(tension, compression, bending, self.overstated)

    @property
    def demand(self) -> Array:
        """Above 1, `column_axial` fails."""
        return np.asarray(np.max([self.tension, self.compression, self.bending], axis=0))

    @property
    def ratio(self) -> Array:
        """What a design must keep at 1 or below for `column_axial` to pass: the `demand`, and that no hinge is far
        overstated. The second part is bounded, since the hinge's strength falls to nothing at the axial limits."""
        doubt = np.maximum(self.overstated * DOUBTED_STRENGTH, 1e-9)
        bounded = 2 / (1 + 1 / doubt)  # 1 where the doubt is 1, and never above 2
        return np.asarray(np.maximum(self.demand, bounded))


def column_usage(model: Model | Building, response: Response | HistoryResponse) -> ColumnUsage:
    """The usage in a history, or in one static state with gravity. Pass the model if it is at hand, to save time."""
    return column_usages(build_model(model) if isinstance(model, Building) else model, [response])[0]


def column_usages(model: Model, responses: Sequence[Response | HistoryResponse]) -> list[ColumnUsage]:
    """The usage in each of these. They are computed together, since a search asks for them again and again."""
    envelopes = [member_envelope(response) for response in responses]
    least = np.array([envelope.least_axial for envelope in envelopes])
    greatest = np.array([envelope.greatest_axial for envelope in envelopes])
    worst_axial = np.array([envelope.worst_axial for envelope in envelopes])
    worst_moment = np.array([envelope.worst_moment for envelope in envelopes])
    usage = np.full((4, len(envelopes), model.member_count), np.nan)  # by the fields of `ColumnUsage`
    groups = {index: group for group in model.shared_columns for index in group}
    for index, element in enumerate(model.member_elements if envelopes else ()):
        for side in (0, 1):
            if not (curve := column_curve(element, side)):
                continue
            can_yield = element.member.can_yield(side)
            compression = -worst_axial[:, index, side]
            moment = worst_moment[:, index, side]
            bending = overstated = np.zeros(len(envelopes))
            others = _shares_across(model, envelopes, groups.get(index, ()), index, side)
            if others or can_yield:
                share, strength = _share(model, index, side, compression, moment)
                exponent = contour_exponent(element, curve, compression) if others else 1.0
                share = _on_contour([share, *others], exponent)
                moment = np.copysign(share * strength, moment)  # the one moment that is as bad as all of them
                if can_yield and element.member.model == "hinge":
                    overstated = share
            if not can_yield:
                bending = np.array(list(map(curve.usage, compression, moment)))
            pulled = np.maximum(0.0, greatest[:, index] / curve.tension_limit)
            pushed = np.maximum(0.0, -least[:, index] / curve.compression_limit)
            usage[..., index] = np.fmax(usage[..., index], [pulled, pushed, bending, overstated])
    for group in map(list, model.shared_columns):
        usage[..., group] = np.fmax.reduce(usage[..., group], axis=-1, keepdims=True)
    return [ColumnUsage(*ratios) for ratios in usage.swapaxes(0, 1)]


def _on_contour(shares: Sequence[Array], exponent: Array | float) -> Array:
    """((M1/MR1)^a + (M2/MR2)^a)^(1/a): the factor by which moments in several planes exceed the load contour."""
    return np.asarray(np.sum([share**exponent for share in shares], axis=0) ** (1 / exponent))


def _share(model: Model, index: int, side: int, compression: Array, moment: Array) -> tuple[Array, Array]:
    """The share of its strength that an end's moment takes, without a hinge's hardening; and that strength."""
    element = model.member_elements[index]
    curve = column_curve(element, side)
    assert curve
    positive, negative = hinge_strengths(element, side, curve, model.members.axial_load[index])
    unhardened = np.minimum(np.abs(moment), np.where(moment < 0, negative, positive))
    strength = np.maximum(curve.moment(compression, moment), LEAST_STRENGTH * curve.positive.max())
    return unhardened / strength, strength


def _shares_across(
    model: Model, envelopes: Sequence[MemberEnvelope], group: Sequence[int], index: int, side: int
) -> list[Array]:
    """Those of the moments that a shared column has in its other frames at the same time."""
    if not (others := acting_with(model, group, index, side) if group else []):
        return []

    def across(envelope: MemberEnvelope) -> Array:
        if envelope.worst_across.size:
            return envelope.worst_across[index, side][: len(others)]
        return envelope.worst_moment[others, side]

    moments = np.transpose([across(envelope) for envelope in envelopes])
    compression = -np.array([envelope.worst_axial[index, side] for envelope in envelopes])
    return [_share(model, other, side, compression, moment)[0] for other, moment in zip(others, moments, strict=False)]


def _largest(usages: Sequence[ColumnUsage]) -> ColumnUsage:
    values = [(usage.tension, usage.compression, usage.bending, usage.overstated) for usage in usages]
    return ColumnUsage(*np.max(values, axis=0))


def _repeated(model: Model) -> list[int]:
    """The members that stand for a shared column in another frame than its first."""
    return [index for group in model.shared_columns for index in group[1:]]


def _count(model: Model, is_counted: ArrayLike) -> int:
    return int(np.delete(is_counted, _repeated(model)).sum())


def _name(model: Model, index: int) -> str:
    """A column's name, with those that it has in other frames."""
    group = next((group for group in model.shared_columns if index in group), (index,))
    return " = ".join(model.names[member] for member in group)


def column_check(
    model: Model, loadings: Loadings, units: UnitSystem, confidence_factor: float = 1.0
) -> tuple[Check, Table] | None:
    """`column_axial` on the largest of all loadings, with its table. None if no column has a known strength."""
    elements = model.member_elements
    names = model.names[: model.member_count]
    known = [index for index, element in enumerate(elements) if column_curve(element, 0) and column_curve(element, 1)]
    if not known:
        return None
    usages = (one.times(confidence_factor) for one in column_usages(model, loadings.all))
    by_loading = dict(zip(loadings.all, usages, strict=True))
    usage = _largest(list(by_loading.values()))
    envelopes = [member_envelope(loading) for loading in by_loading]
    least = np.min([envelope.least_axial for envelope in envelopes], axis=0)
    greatest = np.max([envelope.greatest_axial for envelope in envelopes], axis=0)

    covers = {"axial": [names[index] for index in known]}
    check = loadings.check("column_axial", _LABEL, names, lambda loading: by_loading[loading].ratio, covers)
    worst = int(np.nanargmax(usage.demand))
    check = replace(
        check,
        demand=float(usage.demand[worst]),
        where=names[worst],
        basis=check.basis + factor_in_words(confidence_factor),
    )
    if check.status == "failed":
        check = replace(check, remark=_failure(model, usage, worst, (least[worst], greatest[worst]), units))
    overstated = np.nanmax(usage.overstated)
    if overstated * DOUBTED_STRENGTH > 1:
        check = replace(check, doubt=f"{_overstatement(model, usage)} {check.doubt}".strip())
    elif overstated * REMARKED_STRENGTH > 1:
        basis = f"{check.basis}; apart from that, hinges carry up to {overstated:.2f} times their strength"
        check = replace(check, basis=basis).qualified(_overstatement(model, usage))
    rows = sorted({*known} - {*_repeated(model)})
    return check, _table(model, rows, usage, least, greatest)


def _failure(model: Model, usage: ColumnUsage, index: int, forces: tuple[float, float], units: UnitSystem) -> str:
    def shown(force: float) -> str:
        return units.show(force, Kind.FORCE)

    least, greatest = forces
    is_steel = isinstance(model.member_elements[index].member.section, SteelSection)
    if usage.tension[index] > 1:
        fails = "section yields" if is_steel else "bars yield"
        what = f"carries {shown(greatest)} of tension, and its {fails} at {shown(greatest / usage.tension[index])}"
    elif usage.compression[index] > 1:
        fails = "buckles" if is_steel else "is crushed"
        what = f"carries {shown(-least)} of compression, and {fails} at {shown(-least / usage.compression[index])}"
    else:
        span = f"{shown(least)} to {shown(greatest)}"
        what = f"has more moment than its axial force of {span} (tension is positive) leaves it strength for"
    count = _count(model, usage.demand > 1)
    others = f" In all, {count} columns fail." if count > 1 else ""
    remedies = ", or ".join(_remedies(model, index)).capitalize()
    return f"The column at {_name(model, index)} {what}. {remedies}.{others}"


def _remedies(model: Model, index: int) -> list[str]:
    """Those that fit this column: bars for RC alone, and weaker dampers only if its frame has some that load it."""
    element = model.member_elements[index]
    is_steel = isinstance(element.member.section, SteelSection)
    frames = tuple(f"{name.split(', ')[0]}, " for name in _name(model, index).split(" = "))
    devices = model.springs[: len(model.device_laws)]
    has_dampers = any(device.story >= element.story and device.name.startswith(frames) for device in devices)
    remedies = ["give it a heavier section" if is_steel else "give it more bars or a larger section"]
    if has_dampers:
        remedies.append("weaken the dampers beside it or spread them over more bays")
    return remedies


def _overstatement(model: Model, usage: ColumnUsage) -> str:
    worst = int(np.nanargmax(usage.overstated))
    count = _count(model, usage.overstated * REMARKED_STRENGTH > 1)
    others = f" {count} columns in all fall below {REMARKED_STRENGTH:.0%}." if count > 1 else ""
    share = 1 / usage.overstated[worst]
    left = f"only {share:.0%}" if share > 3 * LEAST_STRENGTH else "almost none"
    if any(worst in group for group in model.shared_columns):
        return (
            f"The model overstates the column at {_name(model, worst)}. Its hinges yield apart in the two planes, and "
            f"keep the strength that they have under gravity, but its section has {left} of the two moments that it "
            f"carries at once beside its axial force; {', or '.join(_remedies(model, worst))}.{others}"
        )
    return (
        f"The model overstates the column at {model.names[worst]}. Its hinge keeps the strength that it has under "
        f"gravity, but its axial force in the earthquake leaves {left} of the moment that it carries; "
        f'{", ".join(_remedies(model, worst))}, or set its model = "fiber".{others}'
    )


def _table(model: Model, rows: list[int], usage: ColumnUsage, least: Array, greatest: Array) -> Table:
    curves = [[curve for side in (0, 1) if (curve := column_curve(model.member_elements[row], side))] for row in rows]
    governing = np.argmax([usage.tension, usage.compression, usage.bending], axis=0)
    columns = [
        Column("Member", [_name(model, row) for row in rows]),
        Column("Least axial force", least[rows], Kind.FORCE),
        Column("Compression limit", [-min(curve.compression_limit for curve in ends) for ends in curves], Kind.FORCE),
        Column("Greatest axial force", greatest[rows], Kind.FORCE),
        Column("Tension limit", [min(curve.tension_limit for curve in ends) for ends in curves], Kind.FORCE),
        Column("N and M / strength", [value or None for value in usage.bending[rows].tolist()], Kind.NUMBER),
        Column("Hinge moment / strength", [value or None for value in usage.overstated[rows].tolist()], Kind.NUMBER),
        Column("Checked ratio", usage.demand[rows], Kind.NUMBER),
        Column("Checked ratio is of", [_CHECKED[cause] for cause in governing[rows]]),
    ]
    note = (
        "Tension is positive. A steel column's compression limit is its buckling load. N and M are concurrent, and are "
        "checked at ends that cannot yield. A hinge's moment is set against the strength that its concurrent N leaves, "
        "with both moments in a shared column. That is no part of the checked ratio, since a hinge is meant to yield: "
        f"above {1 / REMARKED_STRENGTH:.2f} it is remarked on, and above {1 / DOUBTED_STRENGTH:g} it is in doubt."
    )
    return Table("column_axial", "Columns under axial force and bending", columns, note)
