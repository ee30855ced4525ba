"""A plain brace that yields."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from dampframe.basics.units import Kind, UnitSystem
from dampframe.structure.devices import Brace
from dampframe.structure.frame import Device
from dampframe.structure.kinds.base import (
    ARRANGEMENT,
    LENGTH,
    STIFFNESS,
    STRENGTH,
    STRESS,
    Bare,
    Bay,
    Cell,
    DeviceKind,
    Fit,
    clamp,
)
from dampframe.structure.layout import Placement


class Braces(DeviceKind):
    name, ductilities = "yielding brace", (10, 200)
    is_bracing = True
    cells: tuple[Cell, ...] = (
        ARRANGEMENT,
        ("Area", lambda _, size, device: size.area, Kind.AREA),
        LENGTH,
        STRESS,
        STIFFNESS,
        STRENGTH,
    )

    def device(self, bay: Bay, size: Brace) -> Device:
        stiffness = size.stiffness_factor * bay.placement.modulus * size.area / bay.leg_length
        law = bay.placement.hysteresis.device_law(stiffness, size.area * size.yield_stress, area=size.area)
        return self.with_law(bay, law, bay.leg_length)

    def fit(self, bay: Bay, force: float, drift: float) -> Fit:
        """A plain brace yields at the drift fy L/(E cos theta) whatever its area, so the drift chooses its steel."""
        placement, limits = bay.placement, bay.placement.limits
        stress_per_drift = placement.modulus * bay.lever / bay.leg_length
        at_largest_area = 1.000001 * force / limits.max_area
        least = min(max(limits.min_yield_stress, at_largest_area), limits.max_yield_stress)
        stress = placement.yield_stress or clamp(drift * stress_per_drift, least, limits.max_yield_stress)
        sized = replace(placement, size=Brace(force / stress, stress))
        if placement.yield_stress:
            given = "its `yield_stress`, which fixes a plain brace's yield drift; leave that key out, or use BRBs"
            return Fit(sized, stress / stress_per_drift, given, given)
        softest_steel = f"the softest steel, {limits.min_yield_stress / 1e6:g} MPa; use BRBs with a short core"
        return Fit(
            sized,
            stress / stress_per_drift,
            softest_steel if least == limits.min_yield_stress else "the largest brace (`max_area`); add braces",
            f"the strongest steel, {limits.max_yield_stress / 1e6:g} MPa; use another kind of device",
        )

    def bar_area(self, placement: Placement) -> float:
        return float(placement.size.area)

    def keys(self, placement: Placement, size: Brace, bare: Bare) -> dict[str, Any]:
        return {"area": bare(size.area, Kind.AREA)}

    def notes(self, placement: Placement, size: Brace, units: UnitSystem) -> Iterator[str]:
        yield "Yielding braces are as strong in compression as in tension, and do not buckle."

    def steel_volume(self, bay: Bay, size: Brace) -> float:
        return len(bay.legs) * bay.leg_length * size.area
