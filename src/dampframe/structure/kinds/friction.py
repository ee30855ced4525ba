"""A friction damper, in line with a brace or on the apex of a chevron."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from dampframe.basics.units import Kind, UnitSystem
from dampframe.structure.frame import Device
from dampframe.structure.kinds.base import (
    ARRANGEMENT,
    BRACE_AREA,
    STIFFNESS,
    Bare,
    Bay,
    DeviceKind,
    Fit,
    brace_section,
    fit_supports,
)
from dampframe.structure.laws import Bilinear
from dampframe.structure.layout import Placement


@dataclass(frozen=True)
class Friction:
    slip_force: float


@dataclass(frozen=True)
class FrictionOptions:
    """The damper deforms by `slip_deformation` before it slips, and can then slide by its `stroke` each way."""

    slip_deformation: float = 0.5e-3
    upper_factor: float = 1.3
    friction_coefficient: float = 0.3
    surfaces: int = 2
    stroke: float | None = None


def clamping_force(size: Friction, options: FrictionOptions) -> float:
    """The tension in all the bolts together, by Coulomb's law."""
    return size.slip_force / (options.friction_coefficient * options.surfaces)


class FrictionDampers(DeviceKind):
    name, is_weighed = "friction damper", False
    cells = (
        ARRANGEMENT,
        BRACE_AREA,
        ("Clamping force", lambda bay, size, _: clamping_force(size, bay.placement.options), Kind.FORCE),
        STIFFNESS,
        ("Slip force", lambda _, size, device: size.slip_force, Kind.FORCE),
    )

    def support_factor(self, placement: Placement) -> float:
        return float(max(super().support_factor(placement), placement.options.upper_factor))

    def device(self, bay: Bay, size: Friction) -> Device:
        """In line with a brace, the two are one element: springs in series."""
        placement, options = bay.placement, bay.placement.options
        flexibility = options.slip_deformation / size.slip_force
        if bay.is_axial:
            assert placement.brace_area
            flexibility += bay.leg_length / (placement.modulus * placement.brace_area)
        law = Bilinear(1 / flexibility, size.slip_force)
        upper = replace(law, yield_strength=options.upper_factor * size.slip_force)
        ductility = 1 + options.stroke / law.yield_deformation if options.stroke else None
        brace = brace_section(placement) if bay.is_axial else None
        return replace(self.with_law(bay, law), bounds=(law, upper), ductility_capacity=ductility, brace=brace)

    def fit(self, bay: Bay, force: float, drift: float) -> Fit:
        own = bay.placement.options.slip_deformation / bay.lever
        shear = force * bay.lever * len(bay.device_names)
        area, braces = fit_supports(bay, shear, drift - own)
        return Fit(
            replace(bay.placement, size=Friction(force), brace_area=area),
            own + braces,
            "its braces (`brace_area`, `max_area`) and its `slip_deformation`",
            "the smallest braces that stay elastic (or `brace_area`); ask for more stiffness, or use another kind",
        )

    def keys(self, placement: Placement, size: Friction, bare: Bare) -> dict[str, Any]:
        options = placement.options
        return {
            "slip_force": bare(size.slip_force, Kind.FORCE),
            "slip_deformation": bare(options.slip_deformation, Kind.LENGTH),
            "upper_factor": options.upper_factor,
            "friction_coefficient": options.friction_coefficient,
            "surfaces": options.surfaces,
            "stroke": bare(options.stroke, Kind.LENGTH),
        }

    def notes(self, placement: Placement, size: Friction, units: UnitSystem) -> Iterator[str]:
        options = placement.options
        yield (
            f"Friction dampers deform by {units.show(options.slip_deformation, Kind.DIMENSION)} before they slip. "
            f"Their slip force does not change with speed or wear; in the upper-bound model it is "
            f"{options.upper_factor:g} times as large. Their clamping force is for {options.surfaces} sliding "
            f"surfaces with a friction coefficient of {options.friction_coefficient:g}."
        )
