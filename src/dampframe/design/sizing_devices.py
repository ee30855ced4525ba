"""One placement's dimensions for a yield force and a yield drift, as near as its limits allow."""

import math
from dataclasses import dataclass, replace

from dampframe.design.sizing_panel import MOST_THICKENING, SUPPORT_STRESS, own_yield_drift, panel_for_drift
from dampframe.errors import InputError
from dampframe.structure.bays import Bay
from dampframe.structure.devices import CORE_STRESS, Brace, Link, ShearLink, stiffness_factor
from dampframe.structure.layout import Placement
from dampframe.structure.sections import MODULUS_OVER_SHEAR_MODULUS
from dampframe.units import Kind, UnitSystem

CORE_GRADES = (CORE_STRESS, 345e6, 160e6, 100e6)  # in the order of preference
LINK_OVERSTRENGTH = 1.5
BRACES_PART = 0.2  # of the yield drift of a horizontal link with its braces
_LEAST_LINK_DRIFT = 1e-6  # of the story's height


@dataclass(frozen=True)
class Fit:
    """A sized placement, its yield drift between rigid joints, and what bounds it on the stiff and the soft side."""

    placement: Placement
    drift: float
    stiffest: str
    softest: str = ""


def fit(bay: Bay, shear: float, drift: float, units: UnitSystem) -> Fit:
    """Devices that yield at the story shear `shear` in this bay, and at `drift` if its joints were rigidly held."""
    force = shear / (len(bay.device_names) * bay.lever)
    try:
        if force > bay.placement.limits.max_strength:
            needed = units.show(force, Kind.FORCE)
            raise InputError(f"needs a strength of {needed}, above `max_strength`; raise that, or add devices")
        size = {"brb": _brb, "brace": _brace, "wen": _wen, "shear_link": _shear_link, "damper_column": _panel}
        fitted = size[bay.placement.kind](bay, force, drift)
        brace = fitted.placement.size
        area = brace.area if isinstance(brace, Brace) else fitted.placement.brace_area
        if area and area > bay.placement.limits.max_area and not bay.placement.brace_area:
            needed = units.show(area, Kind.AREA)
            raise InputError(
                f"needs an area of {needed} for its strength, above `max_area`; raise that, or add devices"
            )
    except InputError as error:
        raise InputError(f"{bay.name}: {error}") from error
    return fitted


def _clamp(value: float, least: float, most: float) -> float:
    """`least` wins if the two cross."""
    return max(least, min(value, most))


def _brb(bay: Bay, force: float, drift: float) -> Fit:
    placement, limits = bay.placement, bay.placement.limits
    softest, stiffest = (stiffness_factor(share) for share in (limits.max_core_share, limits.min_core_share))
    drift_per_stress = bay.leg_length / (placement.modulus * bay.lever)

    def nearest(stress: float) -> float:
        return _clamp(drift, stress * drift_per_stress / stiffest, stress * drift_per_stress / softest)

    grades = [grade for grade in CORE_GRADES if force / grade <= limits.max_area] or [max(CORE_GRADES)]
    stress = placement.yield_stress or min(grades, key=lambda grade: abs(nearest(grade) - drift))
    core = Brace(force / stress, stress, stress * drift_per_stress / nearest(stress))
    steel = f"of a {stress / 1e6:.3g} MPa core"
    return Fit(
        replace(placement, size=core),
        nearest(stress),
        f"the shortest yielding length {steel}, {limits.min_core_share:.0%} of the brace; "
        "lower `min_core_share` or `yield_stress`",
        f"the longest yielding length {steel}, {limits.max_core_share:.0%} of the brace; raise `yield_stress`",
    )


def _brace(bay: Bay, force: float, drift: float) -> Fit:
    placement, limits = bay.placement, bay.placement.limits
    stress_per_drift = placement.modulus * bay.lever / bay.leg_length
    least = min(max(limits.min_yield_stress, 1.000001 * force / limits.max_area), limits.max_yield_stress)
    stress = placement.yield_stress or _clamp(drift * stress_per_drift, least, limits.max_yield_stress)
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


def _supports(bay: Bay, shear: float, drift: float) -> tuple[float, float]:
    """The area of two elastic braces that take `drift` under a story shear, within its limits; and their drift."""
    cosine = bay.leg_run / bay.leg_length
    drift_area = shear * bay.leg_length / (2 * bay.placement.modulus * cosine**2)
    least = LINK_OVERSTRENGTH * shear / (2 * cosine * SUPPORT_STRESS)
    wanted = drift_area / drift if drift > 0 else math.inf
    area = bay.placement.brace_area or _clamp(wanted, least, bay.placement.limits.max_area)
    return area, drift_area / area


def _wen(bay: Bay, force: float, drift: float) -> Fit:
    area, braces = (None, 0.0) if bay.is_axial else _supports(bay, force, BRACES_PART * drift)
    own = max(drift - braces, _LEAST_LINK_DRIFT * bay.height)
    sized = replace(bay.placement, size=Link(force / (own * bay.lever), force), brace_area=area)
    if bay.is_axial:
        return Fit(sized, own, "the beams and columns around it, even with a rigid link; stiffen them")
    return Fit(sized, own + braces, "its braces (`brace_area`, `max_area`) and the frame, even with a rigid link")


def _shear_link(bay: Bay, force: float, drift: float) -> Fit:
    stress = bay.placement.yield_stress
    assert stress is not None
    web = stress / math.sqrt(3) / (bay.placement.modulus / MODULUS_OVER_SHEAR_MODULUS) * bay.link_length / bay.lever
    area, braces = _supports(bay, force * bay.lever, drift - web)
    link = ShearLink(bay.link_length, force * math.sqrt(3) / stress, stress)
    return Fit(
        replace(bay.placement, size=link, brace_area=area),
        web + braces,
        "the largest brace (`max_area`); shorten the link's `length`, or stiffen the beam",
        "the smallest braces that stay elastic; raise the link's `length` or its `yield_stress`",
    )


def _panel(bay: Bay, force: float, drift: float) -> Fit:
    column = panel_for_drift(bay, force, drift)
    return Fit(
        replace(bay.placement, size=column),
        own_yield_drift(bay, column),
        f"the deepest column (`max_depth`) with plates {MOST_THICKENING:g} times as thick as strength needs; "
        "stiffen the beams, or lower `panel_height` or `yield_stress`",
        "the shallowest column that stays elastic (`min_depth`); raise `panel_height` or `yield_stress`",
    )
