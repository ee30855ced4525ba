"""Joints that deform in shear, each as a pair of scissors: a rotational spring between its columns and its beams.

Each member is rigid from the joint's centre to its face. The spring carries the sum of the beams' moments about that
centre. Its law is made of simpler ones side by side.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from statistics import fmean

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.structure import old_joints, panel_zones
from dampframe.structure.building import Building
from dampframe.structure.frame import Member
from dampframe.structure.joints import BeamColumnJoint, beam_column_joints
from dampframe.structure.laws import Backbone, Bilinear, Cracking, Deteriorating, Elastic, Point, slopes_between
from dampframe.structure.sections import RcSection, SteelSection
from dampframe.structure.spans import spans

SpringLaw = Elastic | Bilinear | Cracking | Deteriorating

_LEAST_LEVER_SHARE = 0.2  # of e: below it the members are hardly longer than the joint
_PINCHED_SHARE = 0.4  # of an RC joint's strength, which dissipates nothing in repeated cycles
_NEVER = 1e3  # a rotation


@dataclass(frozen=True)
class JointSpring:
    """The spring of `joint`, which is number `index` of `beam_column_joints`.

    `corners` are its rotations and moments from the end of its first slope on; there are none if it stays elastic.
    Its rotation is `lever_share` times the joint's distortion.
    """

    index: int
    joint: BeamColumnJoint
    is_steel: bool
    stiffness: float
    corners: tuple[Point, ...] = ()
    lever_share: float = 1.0

    @property
    def laws(self) -> tuple[SpringLaw, ...]:
        """Those that act side by side."""
        if not self.corners:
            return (Elastic(self.stiffness),)
        return _kinematic(self.corners) if self.is_steel else _pinched(self.corners)

    @property
    def first_yield(self) -> float:
        """The distortion at which steel yields, or concrete cracks."""
        return self.corners[0][0] / self.lever_share if self.corners else inf

    @property
    def yield_distortion(self) -> float:
        """That at which steel yields, or up to which concrete keeps its peak strength."""
        return self.corners[1][0] if self.corners and not self.is_steel else self.first_yield


def meeting_ends(joint: BeamColumnJoint, role: str) -> list[tuple[int, int]]:
    """The index and the side of each "beam" or "column" end at the joint."""
    before, after = (joint.left, joint.right) if role == "beam" else (joint.below, joint.above)
    return [(index, side) for index, side in ((before, 1), (after, 0)) if index is not None]


def sprung_joints(building: Building) -> dict[int, BeamColumnJoint]:
    """Those of `beam_column_joints` that have a spring, by their index there."""
    asks = [frame.panel_zones for frame in building.frames for _ in frame.members]
    if not any(asks):
        return {}
    members, joints = building.members, enumerate(beam_column_joints(building))
    return {index: joint for index, joint in joints if asks[joint.column] and not why_no_spring(joint, members)}


def why_no_spring(joint: BeamColumnJoint, members: Sequence[Member]) -> str:
    """What puts the joint outside both laws, in words; empty if it is inside one."""
    column = members[joint.column]
    beams = [members[index].section for index, _ in meeting_ends(joint, "beam")]
    if isinstance(column.section, SteelSection):
        return "" if all(isinstance(beam, SteelSection) for beam in beams) else "a beam is not of a steel section"
    if not isinstance(column.section, RcSection):
        return "the column has a general section"
    if joint.below is not None and column.detailing.joint_hoops:
        return "`joint_hoops` confine the concrete"
    return "" if all(isinstance(beam, RcSection) for beam in beams) else "a beam is not of an RC section"


def joint_springs(building: Building, compressions: Array | None = None) -> tuple[JointSpring, ...]:
    """`compressions` are the members' axial loads under gravity, which strengthen RC joints."""
    joints, members = sprung_joints(building), building.members
    if not joints:
        return ()
    shear_spans = [span.shear_span for frame in building.frames for span in spans(frame)]

    def reach(joint: BeamColumnJoint, role: str) -> float:
        """The bay or the story: twice the mean distance from the joint's centre to the points of zero moment."""
        ends = meeting_ends(joint, role)
        return 2 * fmean(shear_spans[at] + members[at].ends[side].offset for at, side in ends)

    def springs() -> Iterator[JointSpring]:
        for index, joint in joints.items():
            bay, height = reach(joint, "beam"), reach(joint, "column")
            compression = 0.0 if compressions is None or joint.above is None else float(compressions[joint.above])
            try:
                yield _spring(index, joint, members, bay, height, compression)
            except InputError as error:
                raise InputError(f"{joint.name}: {error}") from error

    return tuple(springs())


def _spring(
    index: int, joint: BeamColumnJoint, members: Sequence[Member], bay: float, height: float, compression: float
) -> JointSpring:
    column = members[joint.column]
    section = column.section
    beams = [members[at] for at, _ in meeting_ends(joint, "beam")]
    columns = [members[at] for at, _ in meeting_ends(joint, "column")]
    deepest = max((beam.section for beam in beams), key=lambda section: section.depth)
    is_elastic = all(member.model == "elastic" for member in (*beams, *columns))
    if isinstance(section, RcSection):
        assert isinstance(deepest, RcSection)
        corners = old_joints.joint_corners(_place(joint), section, deepest, height, compression)
        cracking_rotation, cracking_moment = corners[0]
        stiffness = cracking_moment / cracking_rotation
        return JointSpring(index, joint, is_steel=False, stiffness=stiffness, corners=() if is_elastic else corners)

    # With e = 1 - dc/bay - db/height, a panel's shear V and distortion gamma are the scissors' moment V db/e and
    # rotation e gamma.
    assert isinstance(section, SteelSection)
    share = 1 - section.depth / bay - deepest.depth / height
    if share < _LEAST_LEVER_SHARE:
        raise InputError("its members are too short beside its panel zone; check their lengths, or do without it")
    doubler = 0.0 if joint.below is None else column.detailing.doubler
    stiffness = panel_zones.panel_stiffness(section, doubler, deepest.depth) * deepest.depth / share**2
    if not (is_elastic or section.yield_stress):
        raise InputError(f"its panel zone can yield, so the section '{section.name}' needs a `yield_stress`; give it")
    shears = () if is_elastic else panel_zones.panel_corners(section, doubler, deepest.depth)
    corners = tuple((share * gamma, shear * deepest.depth / share) for gamma, shear in shears)
    return JointSpring(index, joint, is_steel=True, stiffness=stiffness, corners=corners, lever_share=share)


def _place(joint: BeamColumnJoint) -> old_joints.JointPlace:
    """A joint with only one column counts as one at the roof."""
    if joint.above is None or joint.below is None:
        return "roof"
    return "interior" if len(meeting_ends(joint, "beam")) == 2 else "exterior"


def _kinematic(corners: Sequence[Point]) -> tuple[SpringLaw, ...]:
    """One spring yields at each corner but the last, and takes from the slope what is lost there.

    The last of them also has the slope that lasts.
    """
    slopes = slopes_between(((0.0, 0.0), *corners))
    laws = []
    for number, (before, after) in enumerate(pairwise(slopes)):
        rotation, _ = corners[number]
        is_last = number == len(slopes) - 2
        lasting = after if is_last else 0.0
        stiffness = before - after + lasting
        if stiffness <= lasting:
            raise InputError("a panel zone would stiffen as it yields; do without `panel_zones`")
        laws.append(Bilinear(stiffness, stiffness * rotation, lasting / stiffness))
    return tuple(laws)


def _pinched(corners: Sequence[Point]) -> tuple[SpringLaw, ...]:
    """A spring that unloads toward the origin, beside a peak-oriented one with the rest of the line."""
    (cracking, at_cracking), (peak, at_peak), (last, at_last) = corners
    pinched = _PINCHED_SHARE * at_peak
    first, most, least = (moment - pinched for moment in (at_cracking, at_peak, at_last))
    falls = least < most
    backbone = Backbone(
        yield_strength=first,
        capping_ratio=most / first,
        plastic_deformation=peak - cracking,
        post_capping_deformation=(last - peak) * most / (most - least) if falls else _NEVER,
        residual_ratio=least / first if falls else 0.5,
        ultimate_deformation=_NEVER,
    )
    looping = Deteriorating(
        first / cracking,
        (backbone, backbone),
        peak_oriented=True,
        strength_energy=inf,
        capping_energy=inf,
        stiffness_energy=inf,
    )
    return Cracking(pinched / cracking, pinched, 0.0), looping
