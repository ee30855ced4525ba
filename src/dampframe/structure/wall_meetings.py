"""Where a wall of a whole building meets another frame, away from its centre line.

There the two rise and sink together. So a crossing beam rests on a wall, and walls that meet bend as one core.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.structure.building import Building
from dampframe.structure.frame import Frame, Joint, Member, MemberEnd
from dampframe.structure.plan import PARALLEL
from dampframe.structure.sections import GeneralSection
from dampframe.structure.shared_columns import SAME_POINT
from dampframe.structure.walls import is_wall

_ARM_STIFFNESS = 100.0  # over EA of the wall, per metre


@dataclass(frozen=True)
class Arm:
    """A point that lies `length` to the right of a frame's joint, in the `wall` there; or that joint itself."""

    frame: Frame
    joint: Joint
    length: float = 0.0
    wall: Member | None = None

    def as_member(self) -> Member | None:
        """A cantilever whose tip is all but rigid beside the wall's own shortening. None for the joint itself."""
        if not self.wall or abs(self.length) < SAME_POINT:
            return None
        wall = self.wall.section
        name = f"{self.wall.name}, arm of {self.length:.3f} m at {self.joint.name}"
        inertia = _ARM_STIFFNESS * wall.area * abs(self.length) ** 3 / 3
        section = GeneralSection("arm", wall.modulus, wall.area, inertia)
        return Member(name, "beam", self.wall.story, MemberEnd(self.joint.name), MemberEnd(name), section)


@dataclass(frozen=True, eq=False)
class _Footprint:
    """A wall at one of its joints, in plan."""

    frame: Frame
    joint: Joint
    wall: Member
    centre: Array
    along: Array

    def arm(self, length: float) -> Arm:
        """No longer than half the wall."""
        half = self.wall.section.depth / 2
        return Arm(self.frame, self.joint, float(np.clip(length, -half, half)), self.wall)

    @property
    def half_thickness(self) -> float:
        return self.wall.section.area / self.wall.section.depth / 2

    def reaches(self, length: float, margin: float = 0.0) -> bool:
        return abs(length) <= self.wall.section.depth / 2 + margin + SAME_POINT


def wall_meetings(building: Building) -> Iterator[tuple[Arm, Arm]]:
    """Supports are left out, and so is all that is not `shared`."""
    footprints = [footprint for frame in building.frames if frame.plan for footprint in _footprints(frame)]
    if not footprints:
        return
    for one, other in combinations(footprints, 2):
        if one.frame is not other.frame and abs(one.joint.y - other.joint.y) < SAME_POINT:
            yield from _crossing(one, other)
    for frame in building.frames:
        assert frame.plan
        joints = _free_joints(frame)
        points = np.reshape([(*frame.plan.point(joint.x), joint.y) for joint in joints], (-1, 3))
        for wall in (footprint for footprint in footprints if footprint.frame is not frame):
            offsets = points[:, :2] - wall.centre
            is_level = np.abs(points[:, 2] - wall.joint.y) < SAME_POINT
            across = [-wall.along[1], wall.along[0]]
            is_in_plane = np.abs(offsets @ across) <= wall.half_thickness + SAME_POINT
            for index in np.flatnonzero(is_level & is_in_plane):
                if wall.reaches(length := float(offsets[index] @ wall.along)):
                    yield wall.arm(length), Arm(frame, joints[index])


def _footprints(frame: Frame) -> Iterator[_Footprint]:
    assert frame.plan
    walls = sorted(filter(is_wall, frame.members), key=lambda member: member.section.depth)
    longest = {end.joint: wall for wall in walls for end in wall.ends if wall.detailing.shared}
    for joint in frame.joints:
        if joint.name in longest and "y" not in joint.fixed:
            centre = np.array(frame.plan.point(joint.x))
            along = np.array(frame.plan.direction)
            yield _Footprint(frame, joint, longest[joint.name], centre, along)


def _free_joints(frame: Frame) -> list[Joint]:
    """Those of its beams, columns and braces that neither a wall nor a support holds."""
    met = {end.joint for member in frame.members if not member.supports for end in member.ends}
    met -= {
        end.joint for member in frame.members if is_wall(member) or not member.detailing.shared for end in member.ends
    }
    return [joint for joint in frame.joints if joint.name in met and "y" not in joint.fixed]


def _crossing(one: _Footprint, other: _Footprint) -> Iterator[tuple[Arm, Arm]]:
    """The point where their centre lines meet, if each reaches at least to the other's face."""
    assert one.frame.plan and other.frame.plan
    if one.frame.plan.angle_to(other.frame.plan) < PARALLEL:
        return
    directions = np.column_stack([one.along, -other.along])
    first, second = np.linalg.solve(directions, other.centre - one.centre).tolist()
    if one.reaches(first, other.half_thickness) and other.reaches(second, one.half_thickness):
        yield one.arm(first), other.arm(second)
