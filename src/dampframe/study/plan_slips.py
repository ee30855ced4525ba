"""What is valid in the plan of a whole building, but likely a mistake."""

import math
from collections.abc import Iterator

from dampframe.basics.phrases import listed
from dampframe.basics.units import Kind, UnitSystem
from dampframe.structure import floor_geometry
from dampframe.structure.building import Building
from dampframe.structure.frame import Frame, Member
from dampframe.structure.lone_columns import breadth
from dampframe.structure.plan import FramePlace, Point, in_axes
from dampframe.structure.sections import RcSection, SteelSection
from dampframe.structure.shared_columns import overlapping_columns, shared_columns

_NEAR_MISS = 0.25  # m between two columns' centres, whatever their size
_REACH = 2.0  # m, beyond which no two columns overlap
_MEETS = 0.5  # m from a frame's far end to another frame's joint
_GYRATION_RADII = (0.3, 2.0)  # over that of an even slab
_MOST_NAMED = 4  # pairs of columns in one warning


def plan_slips(building: Building, units: UnitSystem) -> Iterator[str]:
    members = building.members
    frames = [frame for frame in building.frames for _ in frame.members]
    yield from _angle_slips(building)
    yield from _near_misses(building, frames, units)
    unturned = [
        members[first].name
        for first, other, *_ in shared_columns(building)
        if _is_crossing(frames[first], frames[other]) and _is_unturned(members[first], members[other])
    ]
    if unturned:
        yield (
            f"frames: two crossing frames bend a shared column about the same axis: {listed(unturned, 1)}; in one of "
            'them give it a section with width and depth exchanged, or with axis = "weak"'
        )
    yield from _mass_slips(building)


def _angle_slips(building: Building) -> Iterator[str]:
    for number, frame in enumerate(building.frames, 1):
        if frame.plan and _seems_in_radians(frame, building):
            yield (
                f"frames[{number}].angle: is in degrees, and {frame.plan.angle:g} looks like radians; if so, give "
                f"frame {frame.name} the angle {math.degrees(frame.plan.angle):.4g}"
            )


def _seems_in_radians(frame: Frame, building: Building) -> bool:
    """A small angle that is a quarter turn in radians, or with which only in radians its far end meets a frame."""
    assert frame.plan
    start, angle = frame.plan.position, frame.plan.angle
    far = max((joint.x for joint in frame.joints), key=abs)
    others = [other for other in building.frames if other is not frame]
    if not 0.1 < abs(angle) < 2 * math.pi + 0.01:
        return False
    if abs(math.remainder(angle, math.pi / 2)) < 0.002:
        return True
    joints = {other.plan.point(joint.x) for other in others for joint in other.joints if other.plan}

    def meets(degrees: float) -> bool:
        end = FramePlace(start, degrees).point(far)
        return any(math.dist(end, joint) < _MEETS for joint in joints)

    is_square = any(abs(math.remainder(angle - other.plan.angle, 90)) < 0.01 for other in others if other.plan)
    return not is_square and meets(math.degrees(angle)) and not meets(angle)


def _near_misses(building: Building, frames: list[Frame], units: UnitSystem) -> Iterator[str]:
    """One sentence, with the lowest pair of columns at each point."""
    members = building.members
    leader = {index: group[0] for group in shared_columns(building) for index in group}
    pairs: dict[tuple[float, ...], str] = {}
    for first, second in overlapping_columns(building, _REACH):
        one, other = members[first], members[second]
        foot, other_foot = _foot(one, frames[first]), _foot(other, frames[second])
        gap = math.dist(foot.position, other_foot.position)
        is_shared = leader.get(first, first) == leader.get(second, second)
        if not is_shared and (gap < _NEAR_MISS or _overlap((one, foot), (other, other_foot))):
            points = sorted([foot.position, other_foot.position])
            place = tuple(round(coordinate, 2) for point in points for coordinate in point)
            pairs.setdefault(place, f"{one.name} and {other.name} ({units.show(gap, Kind.DIMENSION)} between centres)")
    if pairs:
        named = "; ".join(list(pairs.values())[:_MOST_NAMED])
        more = f"; and {len(pairs) - _MOST_NAMED} more" if len(pairs) > _MOST_NAMED else ""
        yield (
            f"frames: columns overlap or nearly coincide, and count as two: {named}{more}"
            ". If they are one, correct `position`, `angle` or `bays`, and if not, give one `shared = false`"
        )


def _foot(member: Member, frame: Frame) -> FramePlace:
    assert frame.plan
    x = next(joint.x for joint in frame.joints if joint.name == member.start.joint)
    return FramePlace(frame.plan.point(x), frame.plan.angle)


def _overlap(*columns: tuple[Member, FramePlace]) -> bool:
    """Two rectangles overlap unless the direction of one of their sides parts them."""

    def reach(member: Member, place: FramePlace, angle: float) -> float:
        along, across = in_axes(FramePlace(place.position, angle).direction, place.angle)
        return (abs(along) * member.section.depth + abs(across) * breadth(member.section)) / 2

    (_, first), (_, second) = columns
    apart: Point = (second.position[0] - first.position[0], second.position[1] - first.position[1])
    return all(
        abs(in_axes(apart, angle)[0]) < sum(reach(*column, angle) for column in columns) - 1e-3
        for angle in (first.angle, first.angle + 90, second.angle, second.angle + 90)
    )


def _is_crossing(one: Frame, other: Frame) -> bool:
    return bool(one.plan and other.plan and one.plan.angle_to(other.plan) > 60)


def _is_unturned(one: Member, other: Member) -> bool:
    first, second = one.section, other.section
    if isinstance(first, RcSection) and isinstance(second, RcSection):
        return abs(first.depth / second.width - 1) > 0.05
    if isinstance(first, SteelSection) and isinstance(second, SteelSection) and first.shape:
        is_square = not first.wide_flange and abs(first.shape.depth / first.shape.width - 1) < 0.05
        return first.axis == second.axis and first.shape == second.shape and not is_square
    return False


def _mass_slips(building: Building) -> Iterator[str]:
    outside, odd = [], []
    floors = zip(floor_geometry.outlines(building), floor_geometry.slabs(building), strict=True)
    for floor, (corners, slab) in enumerate(floors, 1):
        lowest = corners.min(axis=0) - 0.01
        highest = corners.max(axis=0) + 0.01
        if (slab.centre < lowest).any() or (slab.centre > highest).any():
            outside.append(floor)
        even_inertia = floor_geometry.even_slab(corners).inertia
        if slab.inertia and even_inertia:
            inertia_ratio = slab.inertia / even_inertia
            if not _GYRATION_RADII[0] <= inertia_ratio**0.5 <= _GYRATION_RADII[1]:
                odd.append((floor, inertia_ratio))
    if outside:
        yield f"building.mass_centre: lies outside the frames of floor {outside[0]}; check its unit and its origin"
    if odd:
        yield (
            f"building.floor_inertia: that of floor {odd[0][0]} is {odd[0][1]:.3g} times an even slab's; "
            "it is a mass times a length squared, so check its unit"
        )
