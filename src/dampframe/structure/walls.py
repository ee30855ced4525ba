"""Structural walls as wide columns: their bars, their shear span, and the rigid arms of the beams that meet them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dampframe.basics.errors import InputError
from dampframe.structure.building import Building
from dampframe.structure.frame import Frame, Joint, Member, MemberEnd
from dampframe.structure.sections import BarLayer, GeneralSection, RcSection, WallSection

END_ROWS, _WEB_ROWS = 4, 12
_WALL_ASPECT = 4.0  # length over thickness
_THIN_WALL_LENGTH, _ANY_WALL_LENGTH = 1.2, 2.0  # m: from the first a thin section is a wall, and from the second any
_GAP = 1e-3  # m


def is_wall(member: Member) -> bool:
    return isinstance(member.section, WallSection)


def is_wall_typed_as_column(member: Member) -> bool:
    """Whether it has a column's RC section, with the proportions of a wall that lies in its frame's plane."""
    section = member.section
    if member.role != "column" or not isinstance(section, RcSection) or is_wall(member):
        return False
    is_thin = section.depth >= _WALL_ASPECT * section.width
    return section.depth >= (_THIN_WALL_LENGTH if is_thin else _ANY_WALL_LENGTH)


def with_wall_bars(wall: WallSection, end: BarLayer, rows: int, web: BarLayer) -> WallSection:
    """The wall with the bars `end` in each end, in even `rows`, and the bars `web` spread between the ends."""
    edge = wall.depth / 2
    inner = wall.depth / 2 - wall.end_length
    outermost, innermost = edge - wall.cover, inner + wall.cover
    end_offsets = np.linspace(outermost, innermost, rows).tolist() if rows > 1 else [(edge + inner) / 2]
    left = [BarLayer(offset, end.area / rows, end.diameter) for offset in end_offsets]
    right = [replace(layer, offset=-layer.offset) for layer in reversed(left)]

    web_offsets = inner * (1 - (2 * np.arange(_WEB_ROWS) + 1) / _WEB_ROWS)  # the middles of equal strips
    middle = [BarLayer(offset, web.area / _WEB_ROWS, web.diameter) for offset in web_offsets.tolist() if web.area]
    return replace(wall, layers=(*left, *middle, *right), end_area=end.area)


@dataclass(frozen=True)
class WholeWall:
    """Wall members that stand on each other, from the bottom up, as indices of `Building.members`.

    `feet` are the levels of their lower joints. It is free from `base`, which lies above any basement. `loaded` are the
    levels of the floors above that, the last being its top.
    """

    members: tuple[int, ...]
    feet: tuple[float, ...]
    base: float
    loaded: tuple[float, ...]

    @property
    def top(self) -> float:
        return self.loaded[-1]

    @property
    def height(self) -> float:
        return self.top - self.base

    @property
    def stories(self) -> int:
        return len(self.loaded)

    @property
    def shear_span(self) -> float:
        """M/V at its base, if it stood alone under floor forces that grow with their height z: sum z^2/sum z."""
        heights = [level - self.base for level in self.loaded]
        return sum(z**2 for z in heights) / sum(heights)


def whole_walls(building: Building) -> Iterator[WholeWall]:
    ground = (0.0, *building.floors.levels)[building.floors.basement_stories]
    first = 0
    for frame in building.frames:
        levels = {joint.name: joint.y for joint in frame.joints}
        walls = {index: member for index, member in enumerate(frame.members, first) if is_wall(member)}
        standing_on = {member.start.joint: index for index, member in walls.items()}
        heads = {member.end.joint for member in walls.values()}
        for index in (index for index, member in walls.items() if member.start.joint not in heads):
            run = [index]
            while walls[run[-1]].end.joint in standing_on:
                run.append(standing_on[walls[run[-1]].end.joint])
            feet = tuple(levels[walls[piece].start.joint] for piece in run)
            top = levels[walls[run[-1]].end.joint]
            is_held = building.floors.basement_stories and feet[0] < ground < top - _GAP
            base = ground if is_held else feet[0]
            floors = (level for level in building.floors.levels if base + _GAP < level < top - _GAP)
            yield WholeWall(tuple(run), feet, base, (*floors, top))
        first += len(frame.members)


def with_walls(building: Building) -> Building:
    """The building with each wall's shear span, and with each beam rigid up to the edge of a wall that it meets."""
    if not any(map(is_wall, building.members)):
        return building
    frames = tuple(_with_arms(frame) for frame in building.frames)
    building = replace(building, frames=frames)
    members = list(building.members)
    for wall in whole_walls(building):
        for index in wall.members:
            rules = members[index].rules
            shear_span = rules.shear_span or wall.shear_span
            members[index] = replace(members[index], rules=replace(rules, shear_span=shear_span))
    return building.with_members(members)


def half_lengths(frame: Frame) -> dict[str, float]:
    """At each joint of a wall, half the length of the longest wall there."""
    halves: dict[str, float] = {}
    for member in filter(is_wall, frame.members):
        for end in member.ends:
            halves[end.joint] = max(halves.get(end.joint, 0.0), member.section.depth / 2)
    return halves


def _with_arms(frame: Frame) -> Frame:
    joints = {joint.name: joint for joint in frame.joints}
    halves = half_lengths(frame)
    members = []
    for member in frame.members:
        ends = [joints[end.joint] for end in member.ends]
        foot, head = ends
        if is_wall(member) and abs(head.x - foot.x) > 0.02 * (head.y - foot.y):
            raise InputError(f"{member.name}: a wall stands upright; put both its joints on its centre line")
        arms = [halves.get(end.joint, 0.0) for end in member.ends]
        members.append(_beam_with_arms(member, ends, arms) if member.role == "beam" and any(arms) else member)
    return replace(frame, members=tuple(members))


def _beam_with_arms(beam: Member, joints: Sequence[Joint], arms: Sequence[float]) -> Member:
    """A general section that ends inside the wall is the study's own arm."""
    start, end = joints
    run = abs(end.x - start.x)
    rise = end.y - start.y
    if run < sum(arms) + _GAP:
        if isinstance(beam.section, GeneralSection):
            return beam
        raise InputError(
            f"{beam.name}: lies inside a wall, which takes {sum(arms):.4g} m of its {run:.4g} m; a bay is measured "
            "from a wall's centre, so widen it, or move any device that meets the beam there. An arm of your "
            "own needs a general section"
        )

    def rigid(end: MemberEnd, arm: float) -> MemberEnd:
        if end.released:
            return end
        along_beam = arm * math.hypot(1, rise / run)
        return replace(end, rigid_zone=max(end.rigid_zone, along_beam))

    return replace(beam, start=rigid(beam.start, arms[0]), end=rigid(beam.end, arms[1]))
