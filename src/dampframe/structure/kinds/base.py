"""A device in its bay, and what a kind of device must tell of itself.

The defaults are those of devices along diagonals, or on a chevron.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from dampframe.basics.errors import InputError
from dampframe.basics.units import Kind, UnitSystem
from dampframe.structure.braced_bays import LEGS
from dampframe.structure.building import Floors
from dampframe.structure.devices import SUPPORT_STEEL
from dampframe.structure.fatigue import FatigueCurve
from dampframe.structure.frame import Device, Member, MemberEnd
from dampframe.structure.grid import FrameDraft
from dampframe.structure.laws import DeviceLaw, Yielding
from dampframe.structure.layout import GridFrame, Placement
from dampframe.structure.sections import GeneralSection, Section

KINDS: dict[str, "DeviceKind"] = {}
"""By their `kind` in a study. The package's `__init__` lists them, and has run before any of its modules is used."""

LINK_OVERSTRENGTH = 1.5
SUPPORT_MARGIN = 1.1  # the yield stress of what holds a device, over its stress at the device's greatest force
BRACES_PART = 0.2  # of the yield drift of a horizontal device with its braces
USUAL_YIELD_DRIFT = 1 / 500  # of the story's height
Legs = tuple[tuple[str, float, float], ...]
Bare = Callable[[float | None, Kind], float | None]  # a value as a bare number of a study


@dataclass(frozen=True)
class Bay:
    """A placement with the frame and the floors around it. What depends on the kind of device, it asks its `kind`."""

    frame: GridFrame
    placement: Placement
    floors: Floors

    @property
    def kind(self) -> "DeviceKind":
        return KINDS[self.placement.kind]

    @property
    def device(self) -> Device:
        """One of a sized placement's devices, not yet between joints."""
        return self.kind.device(self, self.placement.size)

    @property
    def place(self) -> str:
        return f"frame {self.frame.name}, story {self.placement.story}, bay {self.placement.bay}"

    @property
    def name(self) -> str:
        return f"{self.place}, {self.kind.name}"

    @property
    def width(self) -> float:
        return self.frame.bays[self.placement.bay - 1]

    @property
    def height(self) -> float:
        return self.floors.story_heights[self.placement.story - 1]

    @property
    def is_axial(self) -> bool:
        """Whether the legs are the devices themselves, and not their supports."""
        return self.kind.is_axial(self)

    @property
    def legs(self) -> tuple[tuple[str, float, float], ...]:
        """The inclined bars: each one's label, and the places of its foot and its head as shares of the bay."""
        return self.kind.legs(self)

    @property
    def leg_run(self) -> float:
        _, foot, head = self.legs[0]
        return abs(head - foot) * self.width

    @property
    def leg_length(self) -> float:
        """Between work points."""
        return math.hypot(self.leg_run, self.height)

    @property
    def device_names(self) -> tuple[str, ...]:
        return tuple(self.name + label for label, _, _ in self.legs) if self.is_axial else (self.name,)

    @property
    def lever(self) -> float:
        """The story shear that a unit force in one device resists: by virtual work, its deformation a unit drift."""
        return self.kind.lever(self)

    @property
    def column_zones(self) -> tuple[float, float]:
        """A damper column's rigid zones at its foot and its head: half the depth of each beam."""
        story, bay = self.placement.story, self.placement.bay
        beams = (self.frame.beams.get((floor, bay)) for floor in (story - 1, story))
        foot, head = (beam.section.depth / 2 if beam and self.frame.rigid_zones else 0.0 for beam in beams)
        return foot, head

    @property
    def clear_height(self) -> float:
        return self.height - sum(self.column_zones)


Cell = tuple[str, Callable[[Bay, Any, Any], Any], Kind | None]  # a heading, and a cell from bay, size and device

ARRANGEMENT: Cell = ("Arrangement", lambda bay, *_: bay.placement.arrangement.replace("_", " "), None)
LENGTH: Cell = ("Length", lambda bay, *_: bay.leg_length, Kind.LENGTH)
BRACE_AREA: Cell = ("Brace area", lambda bay, *_: bay.placement.brace_area, Kind.AREA)
STRESS: Cell = ("Yield stress", lambda _, size, device: size.yield_stress, Kind.STRESS)
STIFFNESS: Cell = ("Stiffness", lambda _, size, device: device.law.stiffness, Kind.STIFFNESS)
STRENGTH: Cell = ("Yield strength", lambda _, size, device: device.law.yield_strength, Kind.FORCE)


@dataclass(frozen=True)
class Fit:
    """A sized placement, its yield drift between rigid joints, and what bounds it on the stiff and the soft side."""

    placement: Placement
    drift: float
    stiffest: str
    softest: str = ""


class DeviceKind:
    """`name` is for people. `cells` are its columns in the table of dimensions. Where the study gives no capacity it
    has `ductilities` (in yield deformations) or `strains` (in radians), each as peak and cumulative.

    A kind that `is_bracing` is the structure's plain bracing, which Tokyay's methods size apart from the dampers.
    One that `is_weighed` has its own steel in its `steel_volume`, and not that of its supports alone.
    One that `is_column` bends the beams that hold it, and has a `DamperColumn` for its size.
    """

    name: str
    cells: tuple[Cell, ...]
    yields = True
    is_bracing = False
    is_weighed = True
    is_part_of_frame = False
    is_column = False
    ductilities: tuple[float, ...] = ()
    strains: tuple[float, ...] = ()
    fatigue: FatigueCurve | None = None  # where the study gives none

    def is_axial(self, bay: Bay) -> bool:
        return bay.placement.arrangement != "horizontal"

    def legs(self, bay: Bay) -> Legs:
        return LEGS["chevron" if bay.placement.arrangement == "horizontal" else bay.placement.arrangement]

    def lever(self, bay: Bay) -> float:
        return bay.leg_run / bay.leg_length if bay.is_axial else 1.0

    def device(self, bay: Bay, size: Any) -> Device:
        """One of the bay's devices, not yet between joints."""
        raise NotImplementedError

    def fit(self, bay: Bay, force: float, drift: float) -> Fit:
        """Devices that each yield at `force`, and at `drift` between rigid joints, as near as their limits allow."""
        raise NotImplementedError

    def for_strength(self, bay: Bay, force: float) -> Placement:
        """Devices of usual proportions that each yield at `force`, where no stiffness is asked for."""
        return self.fit(bay, force, USUAL_YIELD_DRIFT * bay.height).placement

    def rating(self, bay: Bay) -> float:
        """What orders the sizes of this kind: one device's yield force."""
        law = bay.device.law
        assert isinstance(law, Yielding)
        return law.yield_strength

    def yield_drift(self, bay: Bay) -> float:
        """The drift at which sized devices yield between rigid joints, with their supports."""
        law, area = bay.device.law, bay.placement.brace_area
        assert isinstance(law, Yielding)
        own = law.yield_deformation / bay.lever
        if bay.is_axial or not area:
            return own
        shear = law.yield_strength * bay.lever
        return own + _drift_times_area(bay, shear) / area

    def bar_area(self, placement: Placement) -> float | None:
        """The area that `max_area` limits."""
        return placement.brace_area

    def support_factor(self, placement: Placement) -> float:
        """The force up to which sized braces stay elastic, over their device's yield strength."""
        return LINK_OVERSTRENGTH

    def story_shear(self, bay: Bay, force: float, brace_forces: Sequence[float]) -> float:
        """What a device that is not axial resists of a sway to the right, from its force and those in its supports."""
        return force

    def keys(self, placement: Placement, size: Any, bare: Bare) -> dict[str, Any]:
        """The size as keys of a study file."""
        raise NotImplementedError

    def notes(self, placement: Placement, size: Any, units: UnitSystem) -> Iterator[str]:
        """Its assumptions, apart from its law and its capacity."""
        return iter(())

    def sizing_notes(self, placement: Placement) -> Iterator[str]:
        """What `fit` assumed."""
        if placement.brace_area:
            stress = column_steel(placement) / SUPPORT_MARGIN
            yield (
                f"Sized braces that hold {self.name}s stay below {stress / 1e6:.0f} MPa at "
                f"{self.support_factor(placement):.3g} times the device's strength. Sizing gives them no shape."
            )

    def cautions(self, bays: Sequence[Bay]) -> Iterator[str]:
        """Warnings about these sized bays of its kind."""
        return iter(())

    def steel_volume(self, bay: Bay, size: Any) -> float:
        return len(bay.legs) * bay.leg_length * (bay.placement.brace_area or 0.0)

    def set_into(self, draft: FrameDraft, bay: Bay) -> None:
        """Add the devices and their supports. Those without a size only split the beams that they will meet."""
        joints = leg_joints(draft, bay)
        if bay.placement.size and bay.is_axial:
            for name, (foot, head) in zip(bay.device_names, joints, strict=True):
                draft.devices.append(replace(bay.device, name=name, start=foot, end=head))
        elif bay.placement.size:
            beam = joints[0][1]
            apex = draft.twin(beam, f"{bay.name}, apex")
            add_braces(draft, bay, [(foot, apex) for foot, _ in joints])
            draft.devices.append(replace(bay.device, start=apex, end=beam, direction="x"))

    def with_law(self, bay: Bay, law: DeviceLaw, gauge: float | None = None) -> Device:
        """The device that follows `law`, with its capacities."""
        placement = bay.placement
        defaults = self.ductilities or (None, None)  # at the peak, and cumulative
        if self.strains and isinstance(law, Yielding) and gauge:
            defaults = tuple(strain * gauge / law.yield_deformation for strain in self.strains)
        curve = placement.capacity.fatigue or self.fatigue
        return replace(
            Device(bay.name, placement.kind, placement.story, "", "", law, gauge_length=gauge),
            ductility_capacity=placement.capacity.ductility or defaults[0],
            cumulative_capacity=placement.capacity.cumulative or defaults[1],
            fatigue=curve and curve.of_deformation(gauge),
        )


def column_steel(placement: Placement) -> float:
    """The yield stress of what holds a device: its braces, or a damper column outside its panel."""
    return placement.support_steel or SUPPORT_STEEL


def leg_joints(draft: FrameDraft, bay: Bay) -> list[tuple[str, str]]:
    story, number = bay.placement.story, bay.placement.bay
    return [(draft.attach(story - 1, number, foot), draft.attach(story, number, head)) for _, foot, head in bay.legs]


def brace_section(placement: Placement) -> Section:
    """That of the elastic braces: the study's, or one that has their area alone if sizing has changed that."""
    area, given = placement.brace_area, placement.brace_section
    if area is None:
        raise InputError("give `brace_area` or `brace_section`, for each elastic brace that holds it")
    if given and math.isclose(given.area, area):
        return given
    return GeneralSection("elastic brace", placement.modulus, area, area**2 / 12, yield_stress=column_steel(placement))


def add_braces(draft: FrameDraft, bay: Bay, joints: list[tuple[str, str]]) -> None:
    section = brace_section(bay.placement)
    for (label, _, _), pair in zip(bay.legs, joints, strict=True):
        foot, head = (MemberEnd(joint, released=True, yields=False) for joint in pair)
        name = f"{bay.name}{label} brace"
        draft.supports.append(
            Member(name, "brace", bay.placement.story, foot, head, section, shear_deformation=False, supports=bay.name)
        )


def clamp(value: float, least: float, most: float) -> float:
    """`least` wins if the two cross."""
    return max(least, min(value, most))


def _drift_times_area(bay: Bay, shear: float) -> float:
    """Of the braces under a story shear V, in m3: V L^3 / (n E a^2), for n legs of length L and horizontal run a."""
    return shear * bay.leg_length**3 / (len(bay.legs) * bay.placement.modulus * bay.leg_run**2)


def least_brace_area(bay: Bay, shear: float) -> float:
    """The area at which a bay's braces stay elastic, if its devices yield at the story shear `shear`."""
    greatest_shear = bay.kind.support_factor(bay.placement) * shear
    force = greatest_shear * bay.leg_length / (len(bay.legs) * bay.leg_run)
    return force * SUPPORT_MARGIN / column_steel(bay.placement)


def fit_supports(bay: Bay, shear: float, drift: float) -> tuple[float, float]:
    """The area of elastic braces that take `drift` under a story shear, within its limits; and their drift."""
    drift_area = _drift_times_area(bay, shear)
    wanted = drift_area / drift if drift > 0 else math.inf
    area = bay.placement.brace_area or clamp(wanted, least_brace_area(bay, shear), bay.placement.limits.max_area)
    return area, drift_area / area
