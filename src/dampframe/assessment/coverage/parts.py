"""The parts of a building, each with the ways in which it can fail."""

from collections.abc import Iterator
from dataclasses import dataclass

from dampframe.assessment.coverage.kinds import KINDS
from dampframe.structure.building import Building
from dampframe.structure.frame import Device, Member
from dampframe.structure.joints import beam_column_joints
from dampframe.structure.laws import Elastic, Yielding
from dampframe.structure.sections import RcSection, SteelSection, WallSection

BUILDING = "the building"


@dataclass(frozen=True)
class BuildingPart:
    """`kind` is a key of `KINDS`, and `failures` are those of its kind that can befall this part."""

    kind: str
    name: str
    failures: tuple[str, ...]


def parts_of(building: Building) -> list[BuildingPart]:
    """Every part that carries load. A foundation beam belongs to the foundations."""
    members = building.members
    parts = [_part("building", BUILDING)]
    parts += [_part("story", f"story {number}") for number in range(1, len(building.story_springs) + 1)]
    parts += [_member_part(member) for member in members if member.story or member.role != "beam"]
    for joint in beam_column_joints(building):
        section = members[joint.column].section
        if isinstance(section, RcSection | SteelSection):
            parts.append(_part("joint" if isinstance(section, RcSection) else "panel_zone", joint.name))
    parts += _device_parts(building)
    parts += [_part("infill", infill.name) for infill in building.infills]
    return [*parts, _part("connection", "the connections"), _part("foundation", "the foundations")]


def member_kind(member: Member) -> str:
    """The key of `KINDS` for a member."""
    if member.role == "brace":
        return "brace"
    if isinstance(member.section, WallSection):
        return "wall"
    if isinstance(member.section, SteelSection):
        return "damper_column" if member.supports else f"steel_{member.role}"
    return f"rc_{member.role}" if isinstance(member.section, RcSection) else "general_member"


def brace_name(device: Device) -> str:
    """Of the brace that is one element with a device."""
    return f"{device.name}, brace"


def _part(kind: str, name: str, **applies: bool) -> BuildingPart:
    return BuildingPart(kind, name, tuple(failure for failure in KINDS[kind].failures if applies.get(failure, True)))


def _member_part(member: Member) -> BuildingPart:
    yields = [member.can_yield(side) for side, end in enumerate(member.ends) if not end.released]
    applies = {"rotation": any(yields), "slenderness": any(yields), "bending": not all(yields)}
    return _part(member_kind(member), member.name, rbs=any(end.stub for end in member.ends), **applies)


def _device_parts(building: Building) -> Iterator[BuildingPart]:
    for device in building.devices:
        if not isinstance(device.law, Elastic):
            wears = isinstance(device.law, Yielding) and device.kind != "friction"
            yield _part("device", device.name, wear=wears, buckling=device.kind == "brace")
        if device.brace:
            yield _part("brace", brace_name(device))
