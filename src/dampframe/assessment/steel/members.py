"""The demand on each steel beam, column and damper column, against its strength as a member."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from dampframe.analysis.member_series import line_loads
from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.assessment.steel.both_moments import with_both_moments
from dampframe.assessment.steel.bracing import PiecedMember, is_steel_member, segments, whole_members
from dampframe.assessment.steel.codes import RULES, SteelRules
from dampframe.assessment.steel.diagrams import LEAST_UNIFORMITY, Diagram, uniformity
from dampframe.assessment.steel.profile import Demand, Interplay, Lengths, profile_of
from dampframe.assessment.steel.states import MemberStates
from dampframe.basics.arrays import Array, Indices
from dampframe.mesh.model import Model
from dampframe.structure.building import Building
from dampframe.structure.frame import Member
from dampframe.structure.interaction import steel_moment_share
from dampframe.structure.sections import SteelSection

NO_YIELD_STRESS = "give their sections a `yield_stress`"
FORCE_CONTROLLED = 0.5  # of the strength in compression: above it a member may not rely on its hinges


@dataclass(frozen=True, eq=False)
class MemberStrength:
    """Arrays (state, row), where a row is a member, by its index in `members`, within one unbraced length.

    The forces are those of one section of several that stand side by side. Where a row `is_hinged`, its demand has
    the equivalent uniform moments.
    """

    members: Indices
    lengths: list[Lengths]
    demand: Demand
    interplay: Interplay
    is_hinged: Array


@dataclass(frozen=True, eq=False)
class _Row:
    """`away_from_hinges` is the largest moment but for those in its hinges."""

    member: int
    section: SteelSection
    lengths: Lengths
    demand: Demand
    away_from_hinges: Array
    has_hinge: bool


def why_unchecked(member: Member, rules: SteelRules) -> str:
    """The reason why a steel member's strength is not known, if there is one."""
    assert isinstance(member.section, SteelSection)
    return rules.why_not(profile_of(member.section)) if member.section.yield_stress else NO_YIELD_STRESS


def member_strength(
    building: Building, model: Model, states: MemberStates, acceptance: Acceptance
) -> MemberStrength | None:
    """None if no member can be checked. The confidence factor multiplies the demands."""
    rules, loads = RULES[acceptance.steel], -line_loads(model)
    rows = [row for whole in whole_members(building, model) for row in _rows(whole, states, loads, rules)]
    if not rows:
        return None
    # The rows side by side: each field of the strengths runs over the rows, and of the demand over (state, row).
    by_row = [rules.strengths(profile_of(row.section), row.lengths) for row in rows]
    strengths = type(by_row[0])(*map(np.array, zip(*by_row, strict=True)))
    factor = acceptance.confidence_factor / np.array([row.section.count for row in rows])
    demand = Demand(*np.transpose([row.demand for row in rows], (1, 2, 0)))

    # A row may rely on its hinges if it is compact, and not force-controlled.
    compression = factor * demand.compression
    is_compact = rules.reaches_plastic_moment(strengths, compression)
    can_hinge = is_compact & (compression <= FORCE_CONTROLLED * strengths.compression)
    has_hinge = np.array([row.has_hinge for row in rows])
    is_hinged = np.broadcast_to(has_hinge & can_hinge, demand.moment.shape)
    is_stable = np.array([row.lengths.unbraced <= rules.stable_length(profile_of(row.section)) for row in rows])
    hinged = equivalent_demand(demand, np.transpose([row.away_from_hinges for row in rows]), is_stable)
    _, moment, lateral, *shape_factors = np.where(is_hinged, np.array(hinged), np.array(demand))
    demand = Demand(compression, factor * moment, factor * lateral, *shape_factors)
    members = np.array([row.member for row in rows])
    interplay = rules.interplay(strengths, demand)
    if model.shared_columns:
        ratio = with_both_moments(model.shared_columns, members, strengths, demand, rules, states.other_sway)
        interplay = interplay._replace(ratio=ratio)
    return MemberStrength(members, [row.lengths for row in rows], demand, interplay, is_hinged)


def equivalent_demand(demand: Demand, away_from_hinges: Array, is_stable: Array) -> Demand:
    """What a compact member with hinges must carry without buckling.

    Its hinges are at their strength by design, so their moment M enters as the uniform one that is as near to buckling:
    Cm M in the frame's plane, and M / Cb out of it. Braces within the stable length hold any hinge.
    """
    uniform = demand.uniformity * demand.moment
    moment = np.maximum(uniform, away_from_hinges)
    lateral = np.where(is_stable, 0.0, demand.lateral_moment / demand.gradient)
    ones = np.ones_like(moment)
    share = np.divide(uniform, moment, out=ones.copy(), where=moment > 0)
    return Demand(demand.compression, moment, lateral, ones, share, ones)


def with_hinges_at_their_strength(whole: PiecedMember, moments: Array, compression: Array) -> Array:
    """The pieces' end moments, without what a hinge has beyond the plastic moment that its axial force leaves.

    What the outer hinges shed goes into the span, so that the member stays in equilibrium with its loads.
    """
    limits = np.full(moments.shape, np.inf)
    for piece, side in np.argwhere(whole.hinges()).tolist():
        section = whole.members[piece].at_end(side).section
        if isinstance(section, SteelSection):
            share = steel_moment_share(np.abs(compression[:, piece]) / (section.area * section.yield_stress))
            limits[:, piece, side] = share * section.plastic_modulus * section.yield_stress
    excess = moments - np.clip(moments, -limits, limits)
    along = np.column_stack([whole.bounds[:-1], whole.bounds[1:]]) / whole.length
    at_start, at_end = excess[:, :1, :1], excess[:, -1:, 1:]
    shed = at_start * (1 - along) + at_end * along
    return np.asarray(np.clip(moments - shed, -limits, limits))


def _rows(whole: PiecedMember, states: MemberStates, loads: Array, rules: SteelRules) -> Iterator[_Row]:
    compression = states.compression[:, whole.pieces]
    hinges = whole.hinges()
    ends = with_hinges_at_their_strength(whole, states.moments[:, whole.pieces], compression)
    diagram = Diagram(ends, whole.bounds, loads[whole.pieces])
    depths = np.array([[member.section.depth] for member in whole.members])
    peaks = diagram.peaks(hinges * depths)  # a peak within one depth of a hinge is a part of it
    largest = np.maximum(np.abs(ends).max(axis=2), peaks)
    away_from_hinges = np.maximum(np.where(hinges, 0.0, np.abs(ends)).max(axis=2), peaks)
    in_plane = _uniformity(whole, diagram, peaks, largest)

    for piece, member in enumerate(whole.members):
        if not is_steel_member(member) or why_unchecked(member, rules):
            continue
        assert isinstance(member.section, SteelSection)
        for segment in segments(whole, piece):
            lateral, gradient = diagram.lateral(segment.start, segment.end, slab=segment.lengths.slab)
            gradient = gradient if segment.is_held else np.ones_like(gradient)
            demand = Demand(
                compression=compression[:, piece],
                moment=largest[:, piece],
                lateral_moment=np.minimum(lateral, largest[:, piece]),
                gradient=gradient,
                uniformity=in_plane,
                lateral_uniformity=np.maximum(1 / gradient, LEAST_UNIFORMITY),
            )
            has_hinge = bool(hinges[piece].any())
            yield _Row(
                whole.pieces[piece], member.section, segment.lengths, demand, away_from_hinges[:, piece], has_hinge
            )


def _uniformity(whole: PiecedMember, diagram: Diagram, peaks: Array, largest: Array) -> Array:
    """Cm, from the largest moment in the span: at its middle, at a peak, or at a joint that may bring a load."""
    if whole.is_free:
        return np.ones(len(largest))
    in_span = [diagram.middle(), *peaks.T]
    for joint in range(1, len(whole.pieces)):
        if whole.loaded[joint] or whole.members[0].role == "beam":
            before = diagram.ends[:, joint - 1, 1]
            after = diagram.ends[:, joint, 0]
            in_span += [np.abs(before), np.abs(after)]
    return uniformity(largest.max(axis=1), np.max(in_span, axis=0))
