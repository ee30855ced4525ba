"""The check `steel_members`: its outcome, its advice and its tables."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.assessment.cells import finite_cells
from dampframe.assessment.loadings import Loadings
from dampframe.assessment.steel.codes import RULES
from dampframe.assessment.steel.members import MemberStrength, member_strength
from dampframe.assessment.steel.profile import Demand, Interplay, Lengths, profile_of
from dampframe.assessment.steel.states import member_states
from dampframe.assessment.verdict import Check
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind
from dampframe.mesh.model import Model
from dampframe.structure.building import Building
from dampframe.structure.frame import Member
from dampframe.structure.sections import SteelSection

_LABEL = "Steel members, axial force and moment over buckling strength"
_REMEDIES = {
    "compression": "Give it a heavier or wider section, or brace it and give its `unbraced_length`.",
    "tension": "Give it a heavier section.",
    "lateral-torsional buckling": "Brace it and give its `unbraced_length`, or give it wider flanges.",
    "local buckling": "Give it thicker plates.",
    "bending": "Give it a deeper or heavier section.",
}
_NOTE = (
    "Each member in the loading that governs it, for one section of a pair. Compression is positive. The moment is the "
    "largest; the lateral moment is the largest that compresses a free flange, and its strength includes Cb. "
    "With 'hinges', they are the equivalent uniform moments Cm M and M / Cb."
)
_SHARED = " A shared column has a row for each frame, and its ratio adds the moments of all of them."


@dataclass(frozen=True)
class _Governing:
    """A member in the state and the unbraced length that give its largest ratio."""

    member: Member
    lengths: Lengths
    demand: Demand
    interplay: Interplay
    is_hinged: bool
    loading: str

    @property
    def cause(self) -> str:
        """The largest term of its interaction formula, as a key of `_REMEDIES`."""
        demand, strength, section = self.demand, self.interplay, self.member.section
        assert isinstance(section, SteelSection)
        is_reduced = strength.section < 0.97 * profile_of(section).plastic_moment
        terms = {
            "compression" if demand.compression >= 0 else "tension": abs(demand.compression) / strength.axial,
            "local buckling" if is_reduced else "bending": demand.moment / strength.section,
            "lateral-torsional buckling": demand.lateral_moment / strength.lateral,
        }
        return max(terms, key=lambda cause: terms[cause])


def member_check(
    building: Building, model: Model, loadings: Loadings, acceptance: Acceptance
) -> tuple[Check, Table] | None:
    """The check and the table of its members, worst first; None if no member can be checked."""
    states = member_states(loadings)
    found = member_strength(building, model, states, acceptance)
    if found is None:
        return None
    members = building.members
    places = [member.name for member in building.members]
    ratios = np.full((len(loadings.all), len(members)), np.nan)
    np.fmax.at(ratios, (states.source[:, None], found.members), found.interplay.ratio)
    by_loading = {id(loading): row for loading, row in zip(loadings.all, ratios, strict=True)}

    sources = ["statics"] * len(loadings.statics) + ["pushover"] * len(loadings.pushed)
    sources += [history.record for history in loadings.suite.histories if history.response]
    governing = _governing(found, members, [sources[number] for number in states.source])
    covers = {"buckling": [row.member.name for row in governing]}
    check = loadings.check("steel_members", _LABEL, places, lambda loading: by_loading[id(loading)], covers)
    if check.status == "failed":
        check = replace(check, remark=_advice(governing[0]))
    table = _table(governing, RULES[acceptance.steel].title)
    if model.shared_columns:
        table = replace(table, note=table.note + _SHARED)
    return check, table


def _governing(found: MemberStrength, members: Sequence[Member], sources: Sequence[str]) -> list[_Governing]:
    ratios = found.interplay.ratio
    states = ratios.argmax(axis=0)
    rows = np.arange(ratios.shape[1])

    def picked(arrays: Sequence[Array]) -> list[list[float]]:
        return list(np.transpose([np.broadcast_to(values, ratios.shape)[states, rows] for values in arrays]).tolist())

    demands, interplays = picked(found.demand), picked(found.interplay)
    worst: dict[int, _Governing] = {}
    for row in np.argsort(-ratios.max(axis=0), kind="stable"):
        if (index := int(found.members[row])) not in worst:
            state = states[row]
            forces = Demand(*demands[row]), Interplay(*interplays[row])
            is_hinged = bool(found.is_hinged[state, row])
            worst[index] = _Governing(members[index], found.lengths[row], *forces, is_hinged, sources[state])
    return list(worst.values())


def _advice(worst: _Governing) -> str:
    member, remedy = worst.member, _REMEDIES[worst.cause]
    if member.supports:
        remedy = "Give the damper column a `section` with thicker plates, or spread its strength over more columns."
    return f"The steel at {member.name} ({member.section.name}) fails mainly by {worst.cause}. {remedy}"


def _table(rows: Sequence[_Governing], code: str) -> Table:
    demand = Demand(*zip(*(row.demand for row in rows), strict=True))
    strength = Interplay(*zip(*(row.interplay for row in rows), strict=True))
    columns = [
        Column("Member", [row.member.name for row in rows]),
        Column("Section", [row.member.section.name for row in rows]),
        Column("Ratio", strength.ratio, Kind.NUMBER),
        Column("Mainly", [row.cause for row in rows]),
        Column("Loading", [row.loading for row in rows]),
        Column("With", [_conditions(row) for row in rows]),
        Column("Length", [row.lengths.in_plane for row in rows], Kind.LENGTH),
        Column("Unbraced length", [row.lengths.unbraced for row in rows], Kind.LENGTH),
        Column("Axial force", demand.compression, Kind.FORCE),
        Column("Axial strength", strength.axial, Kind.FORCE),
        Column("Moment", demand.moment, Kind.MOMENT),
        Column("Section strength", strength.section, Kind.MOMENT),
        Column("Lateral moment", demand.lateral_moment, Kind.MOMENT),
        Column("Lateral strength", finite_cells(strength.lateral), Kind.MOMENT),
        Column("Cb", demand.gradient, Kind.NUMBER),
        Column("Cm", demand.uniformity, Kind.NUMBER),
    ]
    return Table("steel_members", f"Steel members by {code}", columns, _NOTE)


def _conditions(row: _Governing) -> str:
    conditions = {"hinges": row.is_hinged, "slab": row.lengths.slab}
    return ", ".join(word for word, holds in conditions.items() if holds)
