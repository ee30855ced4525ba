"""The floors of a whole building as rigid bodies: their outlines, and where their mass and their weight lie.

All coordinates here are in the building's own axes, which are the plan's turned by `Building.axis_angle`.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dampframe.basics.arrays import Array
from dampframe.structure.building import Building
from dampframe.structure.frame import Frame
from dampframe.structure.plan import AXES, PARALLEL, FramePlace, Point, in_axes

_SAMPLES = 120  # along each side of a slab, for its tributary areas
_ON_LINE = 0.25  # m
_OVERHANG = 0.2  # of a floor's extent: a corner that lies farther beyond all frames drifts markedly more than they


@dataclass(frozen=True)
class Body:
    """A mass or a weight of this `size`, with its `inertia` about its `centre`."""

    size: float
    centre: Point
    inertia: float = 0.0


def joined(bodies: Sequence[Body]) -> Body:
    """All as one, by the parallel-axis rule. Without any size, it lies where the first does."""
    sizes = np.array([body.size for body in bodies])
    centres = np.array([body.centre for body in bodies])
    if not sizes.sum():
        return Body(0.0, bodies[0].centre)
    centre = centres[0] + sizes @ (centres - centres[0]) / sizes.sum()
    distances_squared = ((centres - centre) ** 2).sum(axis=1)
    inertia = sum(body.inertia for body in bodies) + sizes @ distances_squared
    return Body(float(sizes.sum()), (float(centre[0]), float(centre[1])), float(inertia))


def hull(points: Array) -> Array:
    """The corners of the points' convex hull, counter-clockwise. Of points on one line, the two outermost."""
    from scipy.spatial import ConvexHull, QhullError

    try:
        return np.asarray(points[ConvexHull(points).vertices])
    except QhullError:
        along = points[:, int(np.ptp(points, axis=0).argmax())]
        return np.asarray(points[[along.argmin(), along.argmax()]])


def even_slab(corners: Array) -> Body:
    """A unit mass, spread evenly over a convex polygon, or along a line.

    The polygon is a fan of triangles from its first corner. Each has the inertia A (a^2 + b^2 + c^2)/36.
    """
    if len(corners) < 3:
        x, y = corners.mean(axis=0).tolist()
        return Body(1.0, (x, y), math.dist(corners[0], corners[-1]) ** 2 / 12)
    triangles = []
    for b, c in zip(corners[1:-1] - corners[0], corners[2:] - corners[0], strict=True):
        area = (b[0] * c[1] - b[1] * c[0]) / 2
        x, y = corners[0] + (b + c) / 3
        sides_squared = b @ b + c @ c + (b - c) @ (b - c)
        triangles.append(Body(area, (x, y), area * sides_squared / 36))
    slab = joined(triangles)
    return Body(1.0, slab.centre, slab.inertia / slab.size)


def tributary_shares(lines: Array, corners: Array) -> Array:
    """The share of a slab that lies nearest to each of the `lines` (line, end, x and y), as in a two-way slab.

    It is counted on a grid of points. A point that is equally near to several lines is shared among them.
    """
    points = _grid_within(corners)
    if not len(points):
        return np.full(len(lines), 1 / len(lines))
    distances = _distances(points, lines)
    is_nearest = distances <= distances.min(axis=1, keepdims=True) + 1e-6
    shares = is_nearest / is_nearest.sum(axis=1, keepdims=True)
    counts = shares.sum(axis=0)
    return np.asarray(counts / counts.sum())


def _grid_within(corners: Array) -> Array:
    """(point, x and y): an even grid inside a convex polygon, which lies to the left of each of its sides."""
    steps = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    in_unit_square = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
    points = corners.min(axis=0) + np.ptp(corners, axis=0) * in_unit_square
    sides = np.roll(corners, -1, axis=0) - corners
    for corner, (along_x, along_y) in zip(corners, sides, strict=True):
        to_the_left = (points - corner) @ [-along_y, along_x]
        points = points[to_the_left >= -1e-9]
    return np.asarray(points)


def _distances(points: Array, lines: Array) -> Array:
    """(point, line): to the nearest place between the line's ends."""
    runs = lines[:, 1] - lines[:, 0]
    offsets = points[:, None] - lines[:, 0]
    lengths_squared = np.maximum((runs**2).sum(axis=-1), 1e-12)
    along = np.clip((offsets * runs).sum(axis=-1) / lengths_squared, 0.0, 1.0)
    return np.asarray(np.linalg.norm(offsets - along[..., None] * runs, axis=-1))


def places(building: Building) -> list[FramePlace]:
    """Each frame's place."""
    angle = building.axis_angle
    return [frame.plan.in_axes(angle) for frame in building.frames if frame.plan]


def outlines(building: Building) -> list[Array]:
    """Each floor's corners: the hull of the joints that move with it."""
    points: list[list[Point]] = [[] for _ in range(building.stories)]
    for frame, place in zip(building.frames, places(building), strict=True):
        for joint in frame.joints:
            if joint.floor:
                points[joint.floor - 1].append(place.point(joint.x))
    return [hull(np.array(of_floor or [(0.0, 0.0)])) for of_floor in points]


def slabs(building: Building) -> list[Body]:
    """Each floor's own mass, per unit: as the study gives it, or else even over its outline."""
    given, found = building.floors.plan, []
    for floor, (corners, mass) in enumerate(zip(outlines(building), building.floors.masses, strict=True)):
        even = even_slab(corners)
        centre = in_axes(given.mass_centres[floor], building.axis_angle) if given.mass_centres else even.centre
        inertia = given.inertias[floor] / mass if given.inertias and mass else even.inertia
        found.append(Body(1.0, centre, inertia))
    return found


def floor_bodies(building: Building, *, shifted: bool = True) -> list[Body]:
    """Each floor's whole mass, with that of the joints nearest to it, `shifted` by the accidental eccentricity."""
    parts = _on_slabs(building, building.floors.masses)
    for frame, place in zip(building.frames, places(building), strict=True):
        for joint in frame.joints:
            if joint.mass[0] and (floor := building.floors.nearest(joint.y)):
                parts[floor - 1].append(Body(joint.mass[0], place.point(joint.x)))
    plan, bodies = building.floors.plan, []
    for body, corners in zip(map(joined, parts), outlines(building), strict=True):
        eccentricity = plan.accidental_eccentricity if shifted else 0.0
        x, y = body.centre + eccentricity * np.ptp(corners, axis=0) * plan.shift
        bodies.append(Body(body.size, (float(x), float(y)), body.inertia))
    return bodies


def weights_above(building: Building) -> list[Body]:
    """All gravity above each story. What no frame carries lies as the floor's own mass does."""
    parts = _on_slabs(building, building.leaning_loads)
    for frame, place in zip(building.frames, places(building), strict=True):
        for x, y, load in _joint_loads(frame):
            if load and (floor := building.floors.nearest(y)):
                parts[floor - 1].append(Body(load, place.point(x)))
    floors = [joined(of_floor) for of_floor in parts]
    return [joined(floors[story:]) for story in range(building.stories)]


def _on_slabs(building: Building, sizes: Sequence[float]) -> list[list[Body]]:
    return [[Body(size, slab.centre, size * slab.inertia)] for size, slab in zip(sizes, slabs(building), strict=True)]


def _joint_loads(frame: Frame) -> Iterator[tuple[float, float, float]]:
    """Each load on a joint with that joint's x and y. A member passes half of its own to each end."""
    joints = {joint.name: joint for joint in frame.joints}
    yield from ((joint.x, joint.y, joint.load) for joint in frame.joints)
    for member in frame.members:
        start, end = joints[member.start.joint], joints[member.end.joint]
        half = member.line_load * start.distance_to(end) / 2
        yield from ((joint.x, joint.y, half) for joint in (start, end))


def frame_stories(building: Building) -> NDArray[np.bool_]:
    """Whether each frame stands in each story (frame, story): a column, a brace or a device of it spans some of it."""
    levels = np.array((0.0, *building.floors.levels))
    stands = np.zeros((len(building.frames), building.stories), dtype=bool)
    for row, frame in zip(stands, building.frames, strict=True):
        heights = {joint.name: joint.y for joint in frame.joints}
        ends = [(member.start.joint, member.end.joint) for member in frame.members if member.role != "beam"]
        for pair in (*ends, *((device.start, device.end) for device in frame.devices)):
            low, high = sorted(heights[name] for name in pair)
            within_story = np.minimum(high, levels[1:]) - np.maximum(low, levels[:-1])
            row |= within_story > 0.05 * np.diff(levels)
    return stands


def unframed_corner(building: Building) -> tuple[int, str] | None:
    """The first story and axis in which a floor's corner lies far beyond the frames, whose drifts then miss its own.

    A corner on two crossing frames is framed both ways.
    """
    everywhere, stands = places(building), frame_stories(building)
    for story, corners in list(enumerate(outlines(building)))[building.floors.basement_stories :]:
        rows = zip(building.frames, everywhere, stands[:, story], strict=True)
        standing = [(frame, place) for frame, place, is_there in rows if is_there]
        for corner in corners.tolist():
            lines = [place for _, place in standing if abs(place.arm(corner)) < _ON_LINE]
            if any(place.angle_to(lines[0]) > PARALLEL for place in lines):
                continue
            for axis, name in enumerate(AXES):
                if _beyond_frames(corner, standing, axis) > _OVERHANG * np.ptp(corners[:, 1 - axis]):
                    return story + 1, name
    return None


def _beyond_frames(corner: Point, frames: Sequence[tuple[Frame, FramePlace]], axis: int) -> float:
    """How far the corner lies outside the outermost of the frames that run along this axis."""
    across = 1 - axis
    along = [(frame, place) for frame, place in frames if abs(place.direction[axis]) > 0.7]
    reached = [place.point(joint.x)[across] for frame, place in along for joint in frame.joints]
    if not reached:
        return 0.0
    return max(min(reached) - corner[across], corner[across] - max(reached))
