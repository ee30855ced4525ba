"""What the jackets and wraps of a building take, and what they weigh."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from dampframe.basics.units import GRAVITY
from dampframe.structure import jackets, wraps
from dampframe.structure.building import Building, Floors
from dampframe.structure.devices import STEEL_DENSITY
from dampframe.structure.frame import Frame, Member, Role
from dampframe.structure.sections import RcSection, Section
from dampframe.structure.shared_columns import repeated_columns


@dataclass(frozen=True)
class Quantities:
    """The volume of `concrete`, the mass of `steel` in bars and hoops, and the area of `sheet` in all plies."""

    concrete: float = 0.0
    steel: float = 0.0
    sheet: float = 0.0

    @property
    def mass(self) -> float:
        """What the building gains. A wrap weighs next to nothing."""
        return jackets.CONCRETE_DENSITY * self.concrete


def quantities(section: Section, role: Role, length: float) -> Quantities:
    """Those of the jacket or the wrap of one member of this section and `length`."""
    if not isinstance(section, RcSection):
        return Quantities()
    return Quantities(
        concrete=length * jackets.added_area(section),
        steel=length * STEEL_DENSITY * jackets.steel_area(section, role),
        sheet=length * wraps.sheet_area(section),
    )


def strengthened_members(frame: Frame) -> Iterator[tuple[Member, RcSection, float]]:
    """Each member with a jacket or a wrap, its section, and its length between its joints."""
    for member, length in zip(frame.members, frame.member_lengths, strict=True):
        if isinstance(member.section, RcSection) and (member.section.jacket or member.section.wrap):
            yield member, member.section, length


def with_jacket_weights(building: Building) -> Building:
    """The building with its jackets' mass and weight, on top of what its floors have."""
    is_jacketed = any(getattr(member.section, "jacket", None) for member in building.members)
    repeated = repeated_columns(building) if is_jacketed else set()
    frames = tuple(_with_weights(frame, building.floors, repeated) for frame in building.frames)
    is_same = all(new is old for new, old in zip(frames, building.frames, strict=True))
    return building if is_same else replace(building, frames=frames)


def _with_weights(frame: Frame, floors: Floors, repeated: set[str]) -> Frame:
    """Half of each jacket goes to each joint of its member. What falls to the base, the ground carries.

    The `repeated` members are columns whose jacket another frame has counted.
    """
    added: dict[str, float] = {}
    for member, section, length in strengthened_members(frame):
        if not section.jacket or member.name in repeated:
            continue
        half = quantities(section, member.role, length / 2).mass
        for end in member.ends:
            added[end.joint] = added.get(end.joint, 0.0) + half
    if not added:
        return frame
    joints = []
    for joint in frame.joints:
        mass = added.get(joint.name, 0.0) if floors.nearest(joint.y) else 0.0
        horizontal, vertical, rotary = joint.mass
        joints.append(replace(joint, mass=(horizontal + mass, vertical, rotary), load=joint.load + GRAVITY * mass))
    return replace(frame, joints=tuple(joints))
