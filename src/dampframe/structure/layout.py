"""A building as the study describes it. A design method completes it, and `assemble` expands it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from dampframe.structure.braced_bays import GridBrace
from dampframe.structure.building import Floors
from dampframe.structure.detailing import PLAIN, Detailing
from dampframe.structure.devices import PANEL_HEIGHT, Arrangement, DeviceCapacity, Hysteresis, Overstrength, SizeLimits
from dampframe.structure.frame import Frame, MemberModel, SupportSprings
from dampframe.structure.infills import Infill
from dampframe.structure.laws import Bilinear, Elastic
from dampframe.structure.member_rules import DEFAULT_RULES, MemberRules
from dampframe.structure.plan import FramePlace
from dampframe.structure.sections import STEEL_MODULUS, Section, SteelSection


@dataclass(frozen=True)
class GridMember:
    """A column or beam of a regular frame. Pairs are for the bottom or left end, then the other.

    Up to the height `splice` above its floor, a column has the section of the one below. `end_sections` are
    those of ends with bars of their own, and `damper_section` is that of a beam's ends that meet a device.
    `rigid_zones` replace the frame's rule. A column's top joint carries `head_load`, and `head_mass` horizontally and
    vertically. One in story 1 may stand on `base_springs`.
    """

    section: Section
    model: MemberModel = "hinge"
    released: tuple[bool, bool] = (False, False)
    yields: tuple[bool, bool] = (True, True)
    stiffness_factor: float = 1.0
    shear_deformation: bool = True
    hardening: float | None = None
    line_mass: float = 0.0
    splice: float | None = None
    line_load: float = 0.0
    end_sections: tuple[Section | None, Section | None] = (None, None)
    damper_section: Section | None = None
    rules: MemberRules = DEFAULT_RULES
    area_factor: float = 1.0
    shear_factor: float = 1.0
    rigid_zones: tuple[float, float] | None = None
    head_load: float = 0.0
    head_mass: tuple[float, float] = (0.0, 0.0)
    detailing: Detailing = PLAIN
    base_springs: SupportSprings = ()


@dataclass(frozen=True)
class Placement:
    """A device in one bay of one story. Its `kind` is a key of `kinds.KINDS`, which knows its `size`.

    Without a size it waits for a design method, or for `[dampers]`.

    `position` is a damper column's place as a share of the bay. `brace_area` is that of each elastic brace under a
    horizontal device or a shear link. The stresses, `panel_height`, `link_length` and `limits` guide sizing;
    a plain brace without a `yield_stress` leaves it to sizing. `support_steel` is the yield stress of the braces or
    the column that hold the device, and `brace_section` their section, if the study gives them.
    `options` hold what only its kind knows.
    """

    kind: str
    story: int
    bay: int
    arrangement: Arrangement = "diagonal"
    hysteresis: Hysteresis = Hysteresis()
    size: Any = None
    position: float = 0.5
    brace_area: float | None = None
    modulus: float = STEEL_MODULUS
    yield_stress: float | None = None
    upper_stress: float = 300e6
    panel_height: float = PANEL_HEIGHT
    link_length: float | None = None
    overstrength: Overstrength = field(default_factory=Overstrength)
    capacity: DeviceCapacity = field(default_factory=DeviceCapacity)
    limits: SizeLimits = field(default_factory=SizeLimits)
    options: Any = None
    support_steel: float | None = None
    brace_section: SteelSection | None = None


@dataclass(frozen=True)
class GridFrame:
    """`count` identical regular frames. All numbers count from 1, from the left and from the bottom.

    `columns` are by (story, line) and `beams` by (floor, bay), floor 0 being the foundation; a setback leaves some
    out. Beside its members' own loads, each of the frames carries `gravity_share` (one value, or one for each
    floor) of the rest of each floor's weight, by tributary length: at its joints, or along its beams.
    """

    name: str
    bays: tuple[float, ...]
    columns: Mapping[tuple[int, int], GridMember]
    beams: Mapping[tuple[int, int], GridMember]
    placements: tuple[Placement, ...] = ()
    count: int = 1
    base: Literal["fixed", "pinned"] = "fixed"
    rigid_zones: bool = True
    gravity_share: float | tuple[float, ...] = 0.0
    gravity: Literal["joints", "beams"] = "joints"
    infills: tuple[Infill, ...] = ()
    panel_zones: bool = False
    plan: FramePlace | None = None
    braces: tuple[GridBrace, ...] = ()

    def share_of(self, floor: int) -> float:
        """The `gravity_share` of a floor, from 1."""
        return self.gravity_share[floor - 1] if isinstance(self.gravity_share, tuple) else self.gravity_share

    def loads_on(self, floor: int) -> float:
        """The sum of the loads on one frame's beams and columns at a floor."""
        beams = (beam.line_load * self.bays[bay - 1] for (level, bay), beam in self.beams.items() if level == floor)
        columns = (column.head_load for (story, _), column in self.columns.items() if story == floor)
        return sum(beams) + sum(columns)

    def rigid_beams_at(self, floor: int, line: int) -> list[GridMember]:
        """The beams that meet a column line at a floor, and are not pinned there."""
        left, right = self.beams.get((floor, line - 1)), self.beams.get((floor, line))
        return [beam for beam, side in ((left, 1), (right, 0)) if beam and not beam.released[side]]

    def rigid_columns_at(self, floor: int, line: int) -> list[GridMember]:
        """The columns below and above a floor on this line that are not pinned there."""
        below, above = self.columns.get((floor, line)), self.columns.get((floor + 1, line))
        return [column for column, side in ((below, 1), (above, 0)) if column and not column.released[side]]


@dataclass(frozen=True)
class StoryDampers:
    """The dampers of each story as totals, horizontal, from the bottom up. A story without any has zeros.

    `viscous` are the coefficients of viscous dampers. The law, `upper_strength`, `capacity` and the viscous
    dampers' `series_stiffness` serve a shear building; devices in frames have their own.
    """

    stiffness: tuple[float, ...]
    yield_strength: tuple[float, ...]
    hysteresis: Hysteresis = Hysteresis()
    upper_strength: tuple[float, ...] = ()
    capacity: DeviceCapacity = field(default_factory=DeviceCapacity)
    viscous: tuple[float, ...] = ()
    viscous_exponent: float = 1.0
    series_stiffness: tuple[float, ...] = ()


@dataclass(frozen=True)
class Layout:
    """Floors with their whole gravity loads, and either frames or the springs and dampers of a shear building.

    `floors.masses` leave out what joints and members carry; `assemble(layout).floor_masses` are the whole.
    With `vertical_mass`, regular frames carry their gravity share of the floors' masses vertically too.
    """

    floors: Floors
    weights: tuple[float, ...]
    frames: tuple[GridFrame | Frame, ...] = ()
    story_springs: tuple[Elastic | Bilinear, ...] = ()
    story_dampers: StoryDampers | None = None
    p_delta: bool = False
    rigid_floors: bool = True
    vertical_mass: bool = False

    @property
    def is_whole(self) -> bool:
        """Whether its frames are placed in plan."""
        return any(frame.plan for frame in self.frames)

    @property
    def placed(self) -> tuple[tuple[GridFrame, Placement], ...]:
        """Each placement with its frame."""
        return tuple(
            (frame, placement)
            for frame in self.frames
            if isinstance(frame, GridFrame)
            for placement in frame.placements
        )
