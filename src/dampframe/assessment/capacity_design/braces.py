"""The braces that hold devices, and any other: the largest force that reaches each, against yield and buckling."""

import math
from dataclasses import dataclass, replace

import numpy as np

from dampframe.assessment.acceptance.rules import SteelCode
from dampframe.assessment.cells import finite_cells
from dampframe.assessment.coverage.parts import brace_name
from dampframe.assessment.histories.element_demands import member_envelope
from dampframe.assessment.loadings import Loading, Loadings, peak_of
from dampframe.assessment.steel.ec3 import IMPERFECTIONS
from dampframe.assessment.steel.struts import strut_strength
from dampframe.assessment.verdict import Check
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind, UnitSystem
from dampframe.structure.building import Building
from dampframe.structure.interaction import interaction
from dampframe.structure.sections import GeneralSection, Section, SteelSection

_LABEL = "Braces, force over strength"
_ELASTIC_BUCKLING = 0.877  # of Euler's load: AISC 360, Eq. E3-3
_CURVE_C = IMPERFECTIONS["c"]
_THINNEST_TUBE = 0.11  # D/t over E/Fy of a round tube that is not slender: AISC 360, Table B4.1a, from memory


@dataclass(frozen=True)
class CheckedBrace:
    """The member, or else the device, of this `index`. `buckling` is NaN where the section does not give it."""

    name: str
    index: int
    is_member: bool
    section: Section
    length: float
    tension: float
    buckling: float
    moment: float

    @property
    def compression(self) -> float:
        return self.tension if np.isnan(self.buckling) else self.buckling

    def forces(self, loading: Loading) -> tuple[float, float, float]:
        """The sizes of its greatest tension, compression and end moment."""
        peak = peak_of(loading)
        if self.is_member:
            envelope = member_envelope(loading)
            moment = float(np.abs(peak.member_moment[self.index]).max())
            return max(envelope.greatest_axial[self.index], 0.0), max(-envelope.least_axial[self.index], 0.0), moment
        force = abs(float(peak.device_force[self.index]))
        return force, force, 0.0

    def ratio(self, tension: float, compression: float, moment: float) -> float:
        """The moment of a brace that is not pinned adds its share of the plastic moment."""
        return max(tension / self.tension, compression / self.compression) + moment / self.moment


def braces_of(building: Building, code: SteelCode) -> list[CheckedBrace]:
    """Those whose strength in tension is known."""
    found, first_member, first_device = [], 0, 0
    for frame in building.frames:
        places = {joint.name: (joint.x, joint.y) for joint in frame.joints}
        for index, member in enumerate(frame.members, first_member):
            if member.role == "brace":
                length = math.dist(places[member.start.joint], places[member.end.joint])
                found.append(_brace(member.name, index, member.section, length, code, is_member=True))
        for index, device in enumerate(frame.devices, first_device):
            if device.brace:
                length = math.dist(places[device.start], places[device.end])
                found.append(_brace(brace_name(device), index, device.brace, length, code, is_member=False))
        first_member, first_device = first_member + len(frame.members), first_device + len(frame.devices)
    return [brace for brace in found if brace.tension > 0]


def _brace(name: str, index: int, section: Section, length: float, code: SteelCode, *, is_member: bool) -> CheckedBrace:
    tension, buckling, moment = 0.0, math.nan, math.inf
    if isinstance(section, GeneralSection):
        tension = section.area * (section.yield_stress or 0.0)
    elif curve := interaction(section):
        tension = curve.tension_limit
        moment = float(curve.moment(0.0, [1, -1]).min())
        if isinstance(section, SteelSection):
            buckling = strut_strength(section, length, code)
    return CheckedBrace(name, index, is_member, section, length, tension, buckling, moment)


def brace_check(braces: list[CheckedBrace], loadings: Loadings, units: UnitSystem) -> tuple[Check, Table]:
    """The check `brace_strength`, with its table."""

    def ratios_in(loading: Loading) -> Array:
        return np.array([brace.ratio(*brace.forces(loading)) for brace in braces])

    names = [brace.name for brace in braces]
    covers = {"strength": names, "buckling": [brace.name for brace in braces if np.isfinite(brace.buckling)]}
    check = loadings.check("brace_strength", _LABEL, names, ratios_in, covers)
    forces = np.max([[brace.forces(loading) for brace in braces] for loading in loadings.all], axis=0)
    assert check.usage
    table = _table(braces, forces, np.ravel(check.usage.ratios))
    if check.status == "failed":
        worst = names.index(check.where)
        check = replace(check, remark=_failure(braces[worst], forces[worst], units))
    elif hopeless := [brace for brace, load in zip(braces, forces[:, 1], strict=True) if _best_tube(brace) < load]:
        remark = (
            f"No tube with the area of {hopeless[0].name} carries its compression without buckling; give it a "
            "`brace_section` that does."
        )
        check = replace(check, remark=remark)
    return check, table


def _best_tube(brace: CheckedBrace) -> float:
    """Of a brace that is known by its area alone: the elastic buckling load of the widest round tube of that area.

    A thin tube has A = pi D t and I = pi D^3 t/8, so I = A^2 (D/t)/(8 pi).
    """
    section = brace.section
    if not (isinstance(section, GeneralSection) and section.yield_stress):
        return math.inf
    inertia = section.area**2 * _THINNEST_TUBE * section.modulus / section.yield_stress / (8 * math.pi)
    return _ELASTIC_BUCKLING * math.pi**2 * section.modulus * inertia / brace.length**2


def _failure(brace: CheckedBrace, forces: Array, units: UnitSystem) -> str:
    tension, compression, _ = forces
    if np.isfinite(brace.buckling) and compression / brace.buckling >= tension / brace.tension:
        force, limit = (units.show(value, Kind.FORCE) for value in (compression, brace.buckling))
        return f"The brace at {brace.name} carries {force}, and buckles at {limit}. Give it a wider section."
    force = max(tension, compression)
    stress, limit = (units.show(value / brace.section.area, Kind.STRESS) for value in (force, brace.tension))
    return (
        f"The brace at {brace.name} carries {units.show(force, Kind.FORCE)}, which is {stress} on a steel that yields "
        f"at {limit}. Give it more area."
    )


def _needed_inertia(brace: CheckedBrace, compression: float) -> float | None:
    """EN 1993-1-1, Eq. 6.49, solved for the slenderness: chi (1 - chi) l^2 + a chi l = 1 - chi + 0.2 a chi.

    chi is the compression over A fy, and a the curve's imperfection. Then I = A fy L^2/(pi^2 E l^2).
    """
    chi = compression / brace.tension
    if not 0 < chi < 1:
        return None
    quadratic = [chi * (1 - chi), _CURVE_C * chi, chi - 1 - 0.2 * _CURVE_C * chi]
    slenderness = np.roots(quadratic).max()
    return float(brace.tension * brace.length**2 / (math.pi**2 * brace.section.modulus * slenderness**2))


def _table(braces: list[CheckedBrace], forces: Array, ratios: Array) -> Table:
    columns = [
        Column("Brace", [brace.name for brace in braces]),
        Column("Tension", forces[:, 0], Kind.FORCE),
        Column("Compression", forces[:, 1], Kind.FORCE),
        Column("Yield force", [brace.tension for brace in braces], Kind.FORCE),
        Column("Buckling strength", finite_cells(brace.buckling for brace in braces), Kind.FORCE),
        Column("Inertia needed", list(map(_needed_inertia, braces, forces[:, 1])), Kind.INERTIA),
        Column("Checked ratio", ratios, Kind.NUMBER),
    ]
    note = (
        "A brace buckles between pins at its work points. The inertia is a guide for a compact section of the same "
        "area, by Eurocode 3's curve c."
    )
    return Table("brace_forces", "Braces against yield and buckling", columns, note)
