"""A viscous damper."""

from dataclasses import dataclass, replace
from typing import Any

from dampframe.basics.units import Kind
from dampframe.structure.frame import Device
from dampframe.structure.kinds.base import ARRANGEMENT, BRACE_AREA, Bare, Bay, DeviceKind
from dampframe.structure.laws import Viscous
from dampframe.structure.layout import Placement


@dataclass(frozen=True)
class ViscousOptions:
    """What sizing keeps. Without an `exponent`, the story totals or the design method choose it."""

    exponent: float | None = None
    series_stiffness: float | None = None
    stroke: float | None = None


def _stroke(placement: Placement) -> float | None:
    return placement.options.stroke if placement.options else None


class Dashpots(DeviceKind):
    name, yields, is_weighed = "viscous damper", False, False
    cells = (
        ARRANGEMENT,
        BRACE_AREA,
        ("Exponent", lambda _, size, device: size.exponent, Kind.NUMBER),
        ("C", lambda _, size, device: size, Kind.DAMPING),
        ("Force at 1 m/s", lambda _, size, device: size.coefficient, Kind.FORCE),
        ("Series stiffness", lambda _, size, device: size.series_stiffness, Kind.STIFFNESS),
    )

    def device(self, bay: Bay, size: Viscous) -> Device:
        return replace(self.with_law(bay, size), stroke=_stroke(bay.placement))

    def rating(self, bay: Bay) -> float:
        return float(bay.placement.size.coefficient)

    def keys(self, placement: Placement, size: Viscous, bare: Bare) -> dict[str, Any]:
        metre = bare(1.0, Kind.LENGTH) or 1.0
        force_at_unit_speed = size.coefficient / metre**size.exponent  # at one of the study's lengths a second
        return {
            "viscous_coefficient": bare(force_at_unit_speed, Kind.FORCE),
            "viscous_exponent": size.exponent,
            "series_stiffness": bare(size.series_stiffness, Kind.STIFFNESS),
            "stroke": bare(_stroke(placement), Kind.LENGTH),
        }
