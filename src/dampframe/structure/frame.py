"""A plane frame as joints, members and devices. Every other description of a frame is expanded into this one."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from dampframe.structure.detailing import PLAIN, Detailing
from dampframe.structure.devices import Core
from dampframe.structure.fatigue import FatigueCurve
from dampframe.structure.infills import Infill
from dampframe.structure.laps import at_foot
from dampframe.structure.laws import DeviceLaw
from dampframe.structure.member_rules import DEFAULT_RULES, MemberRules
from dampframe.structure.member_rules import Role as Role
from dampframe.structure.plan import FramePlace
from dampframe.structure.sections import RcSection, Section

Direction = Literal["x", "y", "rotation"]
SupportSprings = tuple[tuple[Direction, float], ...]
MemberModel = Literal["elastic", "hinge", "fiber"]
END_NAMES = {"beam": ("left", "right"), "column": ("bottom", "top"), "brace": ("start", "end")}


@dataclass(frozen=True)
class Joint:
    """A point of a frame; y is the height above the base of story 1.

    A joint with a `floor` (1 to the number of stories) moves horizontally with that floor, in all frames alike.
    `mass` is horizontal, vertical and rotary; `load` is gravity, positive downward. Both are for one frame.
    The ground holds the `fixed` directions: rigidly, or through one of the `springs`.
    """

    name: str
    x: float
    y: float
    floor: int | None = None
    fixed: tuple[Direction, ...] = ()
    mass: tuple[float, float, float] = (0.0, 0.0, 0.0)
    load: float = 0.0
    springs: SupportSprings = ()

    @property
    def rigidly_fixed(self) -> tuple[Direction, ...]:
        return tuple(direction for direction in self.fixed if direction not in dict(self.springs))

    def distance_to(self, other: "Joint") -> float:
        return math.hypot(other.x - self.x, other.y - self.y)

    def on_springs(self, springs: SupportSprings) -> "Joint":
        return replace(self, fixed=tuple(dict.fromkeys((*self.fixed, *dict(springs)))), springs=springs)


@dataclass(frozen=True)
class MemberEnd:
    """One end of a member.

    With `yields` false the end of a hinge member is a non-hinge end: RC cracks there, steel stays elastic.
    A released end is pinned at its joint and has no rigid zone. `at_device` marks a beam end that meets a device.
    An RC end with bars of its own has a `section`, which differs from the member's in those alone.
    A reduced beam end lies in the middle of its cut and has that `section`; an elastic `stub` leads there from the
    rigid zone.
    """

    joint: str
    rigid_zone: float = 0.0
    released: bool = False
    yields: bool = True
    at_device: bool = False
    section: Section | None = None
    stub: float = 0.0

    @property
    def offset(self) -> float:
        """From the joint's centre to the hinge, where the end's forces act."""
        return 0.0 if self.released else self.rigid_zone + self.stub


@dataclass(frozen=True)
class Member:
    """A straight member. Beams start at the left, columns at the bottom.

    `story` is the story that a column stands in or that a beam covers (0 for a foundation beam).
    `supports` names the device that this member exists to hold; such a member counts as damper, not as frame.
    `stiffness_factor` multiplies EI (a slab, cracking) of elastic and hinge members, and `area_factor` their EA.
    `shear_factor` multiplies any member's G As.
    `hardening` is a hinge's slope after yield over its initial one; None takes the material's default.
    `line_load` is gravity per length of member, positive downward.
    """

    name: str
    role: Role
    story: int
    start: MemberEnd
    end: MemberEnd
    section: Section
    model: MemberModel = "elastic"
    stiffness_factor: float = 1.0
    shear_deformation: bool = True
    hardening: float | None = None
    line_load: float = 0.0
    supports: str | None = None
    rules: MemberRules = DEFAULT_RULES
    area_factor: float = 1.0
    shear_factor: float = 1.0
    detailing: Detailing = PLAIN

    @property
    def ends(self) -> tuple[MemberEnd, MemberEnd]:
        return self.start, self.end

    @property
    def end_names(self) -> tuple[str, ...]:
        return tuple(f"{self.name}, {side}" for side in END_NAMES[self.role])

    def at_end(self, side: int) -> "Member":
        """This member with the section of its start (0) or its end (1): for the strength and the law of that end."""
        section = self.ends[side].section or self.section
        if side == 0 and self.role == "column" and isinstance(section, RcSection):
            section = at_foot(section)  # within its lap, if it has one
        return self if section == self.section else replace(self, section=section)

    @property
    def is_reduced(self) -> bool:
        """Whether its section is that of a cut, as `at_end` gives it."""
        return any(end.stub and end.section == self.section for end in self.ends)

    def can_yield(self, side: int) -> bool:
        """Whether the model lets its start (0) or its end (1) yield."""
        end = self.ends[side]
        return (self.model == "fiber" or (self.model == "hinge" and end.yields)) and not end.released


@dataclass(frozen=True)
class Device:
    """A damper or brace: one law between two joints, for one frame.

    It acts along the line between them ("axial", tension positive), or on their relative movement in x or y, for
    which they should coincide; `ties` are the directions in which they then move together.
    `law` serves histories. `bounds` are the laws of the lower- and upper-bound pushover models.
    `gauge_length` turns deformation into strain: a panel's height, a link's length, a core's yielding length.
    Its `fatigue` curve is one of deformation. A viscous damper can move by its `stroke` each way.
    `brace` is the section of a brace that is one element with it, and carries its force. Only a BRB has a `core`.
    A device that is not `removable` is a piece of a member (a shear link in a beam), and stays in the bare frame.
    """

    name: str
    kind: str
    story: int
    start: str
    end: str
    law: DeviceLaw
    direction: Literal["axial", "x", "y"] = "axial"
    ties: tuple[Direction, ...] = ()
    bounds: tuple[DeviceLaw, DeviceLaw] | None = None
    gauge_length: float | None = None
    ductility_capacity: float | None = None
    cumulative_capacity: float | None = None
    removable: bool = True
    fatigue: FatigueCurve | None = None
    brace: Section | None = None
    stroke: float | None = None
    core: Core | None = None


@dataclass(frozen=True)
class Frame:
    """`count` identical frames. Names of members and devices are unique in the building, those of joints here.

    With `panel_zones`, the joints of its beams and columns deform in shear. In a whole building it has a `plan`.
    """

    name: str
    joints: tuple[Joint, ...]
    members: tuple[Member, ...]
    devices: tuple[Device, ...] = ()
    count: int = 1
    infills: tuple[Infill, ...] = ()
    panel_zones: bool = False
    plan: FramePlace | None = None

    @property
    def member_lengths(self) -> list[float]:
        """Between the centres of each member's joints."""
        joints = {joint.name: joint for joint in self.joints}
        return [joints[member.start.joint].distance_to(joints[member.end.joint]) for member in self.members]
