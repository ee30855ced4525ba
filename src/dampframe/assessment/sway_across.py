"""Whether a column or wall that stands in one frame alone can take the sway across that frame.

The model does not bend it that way. So its drift there is set against what it surely takes, even with both ends fixed.
Beyond that it has not failed: it has no data.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from dampframe.analysis.member_envelope import column_curve
from dampframe.analysis.results import Response
from dampframe.assessment.acceptance.usage import MemberUsage
from dampframe.assessment.checks import Criterion, ResponseLimits, StaticPeak, judge
from dampframe.assessment.coverage.entries import Gap
from dampframe.assessment.suite import SuiteResponse
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind
from dampframe.mesh.model import Model
from dampframe.structure.building import Building
from dampframe.structure.frame import Member
from dampframe.structure.lone_columns import breadth, drift_shares, lone_columns
from dampframe.structure.sections import RcSection, Section, SteelSection
from dampframe.structure.walls import is_wall

_YIELD_CURVATURE = 2.1  # times the yield strain over the depth
_KEPT_SHEAR = 0.7  # of its strength, at any ductility: ASCE 41's least share, and below EC8-3's
_BEYOND = "they sway across their frame by more than they surely take (see sway_across.csv); "
_FOR_COLUMNS = "add a frame of that one column across it, or lessen that drift"
_FOR_WALLS = "lessen that drift, or check them out of their plane yourself"
_NOTE = (
    "The drift is at the member's point in plan, bounded from the frames' peaks ({basis}). With both ends fixed, a "
    "member of breadth b yields across at 2.1 ey H/(6 b). One that is no broader than deep also takes the plastic "
    "rotation that it may have in its plane, unless shear comes first. Above a ratio of 1 it has no data."
)


@dataclass(frozen=True)
class SwayAcross:
    tables: tuple[Table, ...] = ()
    gaps: tuple[Gap, ...] = ()


def yield_drift(yield_strain: float, across: float, height: float) -> float:
    """phi H/6 between fixed ends. With the breadth b `across`, phi = 2.1 ey/b is Priestley's for a rectangular RC
    column (from memory). A steel section reaches its plastic moment later than that."""
    return _YIELD_CURVATURE * yield_strain / across * height / 6


def allowed_drift(at_yield: float, slimness: float, limit: float, own_yield: float, shear_ratio: float) -> float:
    """The drift across that a member surely takes. It yields that way `at_yield`, and is `slimness` times as deep as
    broad. In its plane it has the rotation `limit` and yields at `own_yield`; there `shear_ratio` is its shear at yield
    over its strength. NaN is what is not known."""
    elastic = float(np.fmin(at_yield, limit * slimness))
    if shear_ratio > _KEPT_SHEAR:
        return elastic / max(shear_ratio, 1.0)
    if slimness < 1:
        return elastic
    plastic = limit - np.fmax(own_yield, at_yield / slimness)
    return elastic + float(np.fmax(plastic, 0.0))


def sway_across(
    building: Building,
    model: Model,
    suite: SuiteResponse,
    static: StaticPeak,
    usages: Sequence[MemberUsage],
    limits: ResponseLimits,
) -> SwayAcross:
    """On the suite's statistic, or else on the pushovers. `usages` have the members' limits in their planes."""
    members = building.members
    lines = {index: line for index, line in lone_columns(building).items() if _has_strength(members[index].section)}
    if not lines:
        return SwayAcross()
    lone = [members[index] for index in lines]
    names, stories = [member.name for member in lone], [member.story - 1 for member in lone]
    shares = np.abs(drift_shares(building, list(lines.values()), stories))
    at_yield, allowed = np.transpose([_drifts(building, model, index, usages, limits) for index in lines])

    def drifts(peak: Response) -> Array:
        return np.asarray((shares * np.abs(peak.frame_drift_ratio[:, stories].T)).sum(axis=1))

    check = judge(Criterion("sway_across", "", Kind.RATIO, names, allowed, drifts), suite, static)
    if not check.usage:
        return SwayAcross()
    ratios = check.usage.ratios
    columns = [
        Column("Member", names),
        Column("Drift across", ratios * allowed, Kind.RATIO),
        Column("Yields at", at_yield, Kind.RATIO),
        Column("Surely takes", allowed, Kind.RATIO),
        Column("Ratio", ratios, Kind.NUMBER),
    ]
    title = "Sway across the columns and walls that stand in one frame"
    table = Table("sway_across", title, columns, _NOTE.format(basis=check.basis))
    return SwayAcross((table,), tuple(_gaps([member for member, ratio in zip(lone, ratios, strict=True) if ratio > 1])))


def _gaps(beyond: list[Member]) -> Iterator[Gap]:
    for member in beyond:
        way = "rotation" if member.can_yield(0) or member.can_yield(1) else "axial"
        yield Gap(way, (member.name,), _BEYOND + (_FOR_WALLS if is_wall(member) else _FOR_COLUMNS))


def _has_strength(section: Section) -> bool:
    """Any other has no data in its own plane either."""
    if isinstance(section, SteelSection):
        return bool(section.yield_stress)
    return isinstance(section, RcSection) and bool(section.bar_strength)


def _drifts(
    building: Building, model: Model, index: int, usages: Sequence[MemberUsage], limits: ResponseLimits
) -> tuple[float, float]:
    """The drift across at which a member yields, and the one that it surely takes."""
    member = model.member_elements[index].member
    section, across = member.at_end(0).section, breadth(member.section)
    height = building.floors.story_heights[member.story - 1]
    if isinstance(section, RcSection):
        strain = section.tension_strength / section.bar_modulus
        shear_ratio = _shear_ratio(model, index, height, usages)
    else:
        assert isinstance(section, SteelSection)
        stress_left = section.yield_stress - abs(model.members.axial_load[index]) / section.area
        strain = max(stress_left, 0.01 * section.yield_stress) / section.modulus
        shear_ratio = 0.0
    at_yield = yield_drift(strain, across, height)

    # In its own plane: its yield rotation, and the least of the limits that it has there.
    rotations = model.members.yield_rotations[index]
    known = rotations[np.isfinite(rotations)]
    own_yield = float(known.max()) if known.size else np.nan
    given = [limit for usage in usages for limit in usage.rotation_limit[index]]
    if member.can_yield(0) or member.can_yield(1):
        given += [limits.hinge_rotation or np.nan, (limits.hinge_ductility or np.nan) * own_yield]
    limit = float(np.fmin.reduce([np.nan, *given]))
    return at_yield, allowed_drift(at_yield, section.depth / across, limit, own_yield, shear_ratio)


def _shear_ratio(model: Model, index: int, height: float, usages: Sequence[MemberUsage]) -> float:
    """The shear at which both ends yield, over the strength. In a column, both scale with the side that is bent, so it
    is that in its plane. Across a wall the concrete alone resists: 0.17 sqrt(fc) in MPa, over 0.8 of the thickness."""
    element = model.member_elements[index]
    section, curve = element.member.section, column_curve(element, 1)
    assert isinstance(section, RcSection)
    if not curve:
        return np.nan
    moment = max(abs(float(curve.moment(model.members.axial_load[index], sign))) for sign in (1, -1))
    if is_wall(element.member):
        strength = 0.17e3 * np.sqrt(section.concrete_strength) * 0.8 * section.area
        return float(2 * moment * section.width / section.depth / height / strength)
    strength = np.fmin.reduce([np.nan, *(usage.shear_strength[index] for usage in usages)])
    return float(2 * moment / height / strength)
