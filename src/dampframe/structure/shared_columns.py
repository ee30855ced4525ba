"""The joints and the columns that the frames of a whole building have in common."""

from collections import defaultdict

import numpy as np

from dampframe.basics.errors import InputError
from dampframe.structure.building import Building
from dampframe.structure.frame import Frame, Member
from dampframe.structure.plan import PARALLEL
from dampframe.structure.walls import is_wall

SAME_POINT = 0.02  # m
_AREA_TOLERANCE = 0.05
_APART = "if they are two columns, give one `shared = false`"

FrameJoint = tuple[int, str]
"""A frame's index in `Building.frames`, and the name of one of its joints."""


def shared_joints(building: Building) -> list[list[FrameJoint]]:
    """The groups of joints, each of another frame, that lie at one point and so rise and sink together.

    The joints of a column that is not `shared` are left out, and so are those that only serve a device.
    """
    if not building.is_whole:
        return []
    from scipy.spatial import KDTree

    found, points = [], []
    for number, frame in enumerate(building.frames):
        assert frame.plan
        met = {end.joint for member in frame.members if not member.supports for end in member.ends}
        met -= {end.joint for member in frame.members if not member.detailing.shared for end in member.ends}
        for joint in (joint for joint in frame.joints if joint.name in met):
            found.append((number, joint.name))
            points.append((*frame.plan.point(joint.x), joint.y))
    groups, taken = [], set[int]()
    for near in KDTree(points).query_ball_point(points, SAME_POINT) if points else ():
        fresh = sorted(set(near) - taken)
        taken.update(fresh)
        by_frame = {found[index][0]: found[index] for index in reversed(fresh)}
        if len(by_frame) > 1:
            groups.append(sorted(by_frame.values()))
    return groups


def shared_columns(building: Building) -> list[tuple[int, ...]]:
    """Each column that several frames share, as its indices in `Building.members`: one for each of those frames."""
    point_of = {joint: number for number, group in enumerate(shared_joints(building)) for joint in group}
    between: dict[tuple[int | None, ...], list[int]] = defaultdict(list)
    first = 0
    for number, frame in enumerate(building.frames if point_of else ()):
        for index, member in enumerate(frame.members, first):
            ends = tuple(point_of.get((number, end.joint)) for end in member.ends)
            if _can_be_shared(member) and None not in ends:
                between[ends].append(index)
        first += len(frame.members)
    return [tuple(group) for group in between.values() if len(group) > 1]


def repeated_columns(building: Building) -> set[str]:
    """The names of the members that a count of material must leave out, since another frame has the same column."""
    members = building.members
    return {members[index].name for group in shared_columns(building) for index in group[1:]}


def refuse_misfits(building: Building) -> None:
    """Refuses columns at one place in two frames that cannot be one column."""
    members = building.members
    frames = [frame for frame in building.frames for _ in frame.members]
    groups = shared_columns(building)
    for first, *others in groups:
        for other in others:
            if fault := _misfit(members[first], members[other], frames[first], frames[other]):
                raise InputError(f"{members[first].name} and {members[other].name} stand at one point, but {fault}")
    leader = {index: group[0] for group in groups for index in group}
    for first, other in overlapping_columns(building, SAME_POINT):
        if leader.get(first, first) != leader.get(other, other):
            raise InputError(
                f"{members[first].name} and {members[other].name} stand at one point, but end at other heights; "
                f"splice or split both alike, or {_APART}"
            )


def overlapping_columns(building: Building, reach: float) -> list[tuple[int, int]]:
    """The pairs of columns, of two frames and both `shared`, that stand side by side within `reach` of each other."""
    from scipy.spatial import KDTree

    rows, first = [], 0
    for number, frame in enumerate(building.frames):
        joints = {joint.name: joint for joint in frame.joints}
        for index, member in enumerate(frame.members, first):
            foot, head = (joints[end.joint] for end in member.ends)
            if frame.plan and _can_be_shared(member) and abs(head.x - foot.x) < SAME_POINT:
                rows.append((*frame.plan.point(foot.x), foot.y, head.y, number, index))
        first += len(frame.members)
    if not rows:
        return []
    table = np.array(rows)
    pairs = KDTree(table[:, :2]).query_pairs(reach, output_type="ndarray")
    feet, heads, frames, columns = (values[pairs] for values in table.T[2:])  # each is (pair, 2)
    overlaps = heads.min(axis=1) - feet.max(axis=1)
    chosen = (overlaps > 2 * SAME_POINT) & (frames[:, 0] != frames[:, 1])
    return sorted((int(one), int(other)) for one, other in columns[chosen])


def _can_be_shared(member: Member) -> bool:
    return member.role == "column" and member.detailing.shared and not (member.supports or is_wall(member))


def _misfit(one: Member, other: Member, frame: Frame, other_frame: Frame) -> str:
    assert frame.plan and other_frame.plan
    if frame.plan.angle_to(other_frame.plan) < PARALLEL:
        return (
            f"their frames lie in one line, at {frame.plan.angle:g} and {other_frame.plan.angle:g} degrees, so it "
            "would bend twice. If they are to cross, give each its `angle`: in degrees, and `like` does not copy it. "
            f"Else `omit` it in one, move a frame, or {_APART}"
        )
    if "fiber" in (one.model, other.model):
        return f'a shared column cannot have fibers, which bend in one plane; set its model = "hinge", or {_APART}'
    areas = one.section.area, other.section.area
    if type(one.section) is not type(other.section) or abs(areas[0] / areas[1] - 1) > _AREA_TOLERANCE:
        names = f"'{one.section.name}' and '{other.section.name}'"
        return (
            f"{names} differ in their kind or area; give it the same section and jacket in both, turned as each "
            f"frame bends it, or {_APART}"
        )
    return ""
