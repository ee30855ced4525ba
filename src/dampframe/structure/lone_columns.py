"""The columns and walls of a whole building that no frame bends across their own, and how far they sway that way."""

from functools import lru_cache
from itertools import combinations

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.structure.building import Building
from dampframe.structure.floor_geometry import frame_stories
from dampframe.structure.plan import FramePlace
from dampframe.structure.sections import RcSection, Section, SteelSection
from dampframe.structure.shared_columns import SAME_POINT
from dampframe.structure.walls import is_wall

_CROSSING = 45.0  # degrees from which a second frame bends a column across the first

_Line = tuple[float, float, float]
"""The sway along a line in plan from a floor's unit movements along x and y, and from its twist."""


def breadth(section: Section) -> float:
    """A section's size across its frame. One that is only known by its properties is taken as square."""
    if isinstance(section, SteelSection) and section.shape:
        return section.shape.depth if section.axis == "weak" else section.shape.width
    return section.width if isinstance(section, RcSection) else section.depth


def lone_columns(building: Building) -> dict[int, FramePlace]:
    """By its index in `Building.members`, the line across each. Pinned struts and dampers' supports are left out."""
    if not building.is_whole:
        return {}
    from scipy.spatial import KDTree

    found, middles, first = [], [], 0
    for frame in building.frames:
        assert frame.plan
        joints = {joint.name: joint for joint in frame.joints}
        for index, member in enumerate(frame.members, first):
            foot, head = (joints[end.joint] for end in member.ends)
            if member.role == "column" and not member.supports and 1 <= member.story <= building.stories:
                point = frame.plan.point((foot.x + head.x) / 2)
                found.append((index, member, FramePlace(point, frame.plan.angle + 90)))
                middles.append((*point, (foot.y + head.y) / 2))
        first += len(frame.members)
    lone = {}
    together = KDTree(middles).query_ball_point(middles, SAME_POINT) if found else ()
    for (index, member, across), near in zip(found, together, strict=True):
        lines = [found[neighbour][2] for neighbour in near]
        is_crossed = any(one.angle_to(other) >= _CROSSING for one, other in combinations(lines, 2))
        if (is_wall(member) or not is_crossed) and not all(end.released for end in member.ends):
            lone[index] = across
    return lone


def drift_shares(building: Building, lines: list[FramePlace], stories: list[int]) -> Array:
    """The factors c (line, frame) by which a story's drift along a line follows from its frames' drifts d.

    Floors are rigid, so it is sum(c d) at every instant, and its peak is at most sum(|c| peak d). Between two parallel
    frames that is a straight line. `stories` count from 0.
    """
    places = [frame.plan for frame in building.frames if frame.plan]
    points = np.array([place.position for place in (*places, *lines)])
    x, y = points.mean(axis=0).tolist()
    size = max(float(np.ptp(points, axis=0).max()), 1.0)  # makes the twist's term as large as the others

    def terms(place: FramePlace) -> _Line:
        return *place.direction, place.arm((x, y)) / size

    frames, stands = list(map(terms, places)), frame_stories(building)
    shares = np.zeros((len(lines), len(places)))
    for row, line, story in zip(shares, lines, stories, strict=True):
        standing = np.flatnonzero(stands[:, story])
        row[standing] = _shares(terms(line), tuple(frames[frame] for frame in standing))
    return shares


@lru_cache(maxsize=4096)
def _shares(line: _Line, frames: tuple[_Line, ...]) -> Array:
    """Of all sets that give the line's movement, the least one of the nearest frames. It is a linear program:

        minimize    sum(|c_j| (1 + |sign(c_j) f_j - line|^2))        such that   sum(c_j f_j) = line

    Each c_j is a positive part less a negative one, for the frame f_j and its opposite.
    Where the frames' lines all meet in one point, they cannot show the twist, and the best fit stands in.
    """
    from scipy.optimize import linprog

    both_ways = np.vstack([frames, np.negative(frames)])
    costs = 1 + ((both_ways - line) ** 2).sum(axis=1)
    found = linprog(costs, A_eq=both_ways.T, b_eq=line)
    if not found.success:
        return np.asarray(np.linalg.lstsq(np.transpose(frames), line, rcond=None)[0])
    return np.asarray(found.x[: len(frames)] - found.x[len(frames) :])
