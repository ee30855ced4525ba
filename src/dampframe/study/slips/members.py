"""Slips in the members: a wall typed as a column, a brace at a wall, and hinges whose rotations are odd."""

from collections.abc import Iterator

from dampframe.basics.phrases import listed
from dampframe.structure.building import Building
from dampframe.structure.walls import is_wall, is_wall_typed_as_column

_LARGEST_PLASTIC_ROTATION = 0.5  # rad
_NAMED = 3


def member_slips(building: Building) -> Iterator[str]:
    yield from _walls(building)
    yield from _braces_at_walls(building)
    yield from _hinge_rotations(building)


def _walls(building: Building) -> Iterator[str]:
    walls = {
        member.section.name: member.section.depth for member in building.members if is_wall_typed_as_column(member)
    }
    if walls:
        names = listed([f"{name} ({length:.3g} m long)" for name, length in walls.items()], _NAMED)
        yield (
            f"sections: {names}: a structural wall is typed as a column. A column is taken to bend back at half its "
            "story's height, and a wall bends one way over many stories, so its cracked stiffness and its yield "
            "rotation are wrong, and its rotation and shear have no data. Do not trust this study's results; give "
            'the section kind = "wall", with its `length` and `thickness`'
        )


def _braces_at_walls(building: Building) -> Iterator[str]:
    names = []
    for frame in building.frames:
        in_walls = {end.joint for member in frame.members if is_wall(member) for end in member.ends}
        names += [device.name for device in frame.devices if in_walls & {device.start, device.end}]
        names += [
            member.supports
            for member in frame.members
            if member.supports and in_walls & {end.joint for end in member.ends}
        ]
    if names:
        yield (
            f"{listed(list(dict.fromkeys(names)), _NAMED)}: a device's brace ends on a wall's centre line. One that is "
            "built to the wall's edge is steeper, and moves more as the wall turns; put it in a bay between columns, "
            "or in a general frame on a stiff arm of a general section that reaches the edge"
        )


def _hinge_rotations(building: Building) -> Iterator[str]:
    """One sentence, for the first member whose given values are odd."""
    for member in building.members:
        given = member.rules.imk
        plastic = max(given.plastic_rotation or (0.0,))
        if given.ultimate_rotation and given.ultimate_rotation < plastic:
            yield (
                f"{member.name}: imk.ultimate_rotation, {given.ultimate_rotation:g} rad, is below "
                f"imk.plastic_rotation, {plastic:g} rad, so the hinge breaks before its peak; the ultimate rotation "
                "is the whole one, and both are in rad"
            )
            return
        if plastic > _LARGEST_PLASTIC_ROTATION:
            yield (
                f"{member.name}: imk.plastic_rotation, {plastic:g} rad, is more than any tested hinge reaches; "
                f'write "{plastic:g}%" if that is meant'
            )
            return
