"""Lap splices at a column's foot, and smooth bars.

The equations are those of Eurocode 8, part 3 (A.3.2 and A.4.4.4, with its corrigendum) and of ASCE 41-17 (10.3.5),
from memory. They take numbers or arrays, in SI units. db is the bars' diameter and lo the lap's length; where a root
of fc stands, stresses are in MPa.
"""

import math
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from dampframe.basics.units import MPA
from dampframe.structure import wraps
from dampframe.structure.hoops import core_size, cross_legs
from dampframe.structure.reinforcement import round_area
from dampframe.structure.sections import RcSection

SHORTEST_HOOKED_LAP = 15  # diameters: EC8-3 has no rule for smooth bars that are lapped over less
WITHOUT_DETAILING = 1.2  # EC8-3 divides the rotations of members that are not detailed for earthquakes by this


def yield_length(diameter: Any, bar_strength: Any, concrete_strength: Any, is_wrapped: Any) -> Any:
    """EC8-3: ribbed bars yield in a lap of loy = 0.3 db fy/sqrt(fc). In a closed wrap, 0.2 replaces the 0.3."""
    return np.where(is_wrapped, 0.2, 0.3) * diameter * bar_strength / np.sqrt(concrete_strength * MPA)


def ultimate_length(diameter: Any, bar_strength: Any, concrete_strength: Any, clamping: Any) -> Any:
    """EC8-3: they keep all their plastic rotation in a lap of lou = db fy/((1.05 + 14.5 k) sqrt(fc)).

    k is the `clamping`.
    """
    return diameter * bar_strength / ((1.05 + 14.5 * clamping) * np.sqrt(concrete_strength * MPA))


def clamping(by_hoops: Any, by_wrap: Any) -> Any:
    """k: the larger of alpha_l rho_sx fyw/fc of the hoops, and alpha_lf rho_f ffe/fc of a wrap."""
    return np.maximum(by_hoops, by_wrap)


def held_by_hoops(section: RcSection) -> float:
    """alpha_l = (1 - s/2bo)(1 - s/2ho) times the share of the bars that legs hold. Only seismic hoops count."""
    if not (section.hoops and section.hoops.seismic):
        return 0.0
    hoops = section.hoops
    core_width, core_depth = core_size(section, hoops)
    across = max(1 - hoops.spacing / (2 * core_width), 0.0)
    along = max(1 - hoops.spacing / (2 * core_depth), 0.0)
    held_bars = 2 * (hoops.legs + cross_legs(section, hoops)) - 4  # one at each end of a leg; two legs share a corner
    return across * along * min(held_bars / _bar_count(section), 1.0)


def held_by_wrap(section: RcSection) -> float:
    """alpha_lf = 4 alpha over the number of bars: a wrap holds those in the corners."""
    return wraps.confined_share(section) * min(4 / _bar_count(section), 1.0)


def hooked_factor(length: Any, diameter: Any) -> Any:
    """EC8-3: hooked laps of smooth bars multiply theta_um by 0.019 (10 + min(40, lo/db))."""
    return 0.019 * (10 + np.minimum(40, length / diameter))


def development_length(section: RcSection) -> float:
    """ACI 318: ld = db fy psi_s/(1.1 sqrt(fc) cb/db), at least 300 mm. ASCE 41 doubles it for smooth bars.

    cb is the lesser of the cover to the bars' centres and half their spacing, and at most 2.5 db. The hoops are left
    out (Ktr = 0). psi_s is 0.8 for bars up to 19 mm.
    """
    diameter = largest_diameter(section)
    in_a_face = max(section.outer_area(side) for side in (1, -1)) / round_area(diameter)
    spacing = (section.width - 2 * section.cover) / max(round(in_a_face) - 1, 1)
    cover_ratio = min(section.cover / diameter, spacing / 2 / diameter, 2.5)
    size_factor = 0.8 if diameter < 0.0195 else 1.0
    bond = 1.1 * math.sqrt(section.concrete_strength * MPA) * cover_ratio
    length = max(diameter * section.bar_strength * size_factor / bond, 0.3)
    return 2 * length if section.smooth_bars else length


def developed_share(length: Any, development: Any) -> Any:
    """ASCE 41, Eq. 10-1a: fs/fy = 1.25 (lo/ld)^(2/3), at most 1."""
    return np.minimum(1.25 * (np.maximum(length, 0.0) / development) ** (2 / 3), 1.0)


def largest_diameter(section: RcSection) -> float:
    return max(layer.diameter for layer in section.layers)


def is_outside_ec8(section: RcSection) -> bool:
    """Whether it has smooth bars in a lap that is too short for EC8-3's rule, or has no hooks."""
    if not (section.lap and section.smooth_bars):
        return False
    return not section.lap.hooks or section.lap.length < SHORTEST_HOOKED_LAP * largest_diameter(section) - 1e-9


def stress_rule(section: RcSection) -> str:
    """The code that gives its lapped bars their stress. Where EC8-3 has no rule, ASCE 41's serves."""
    return section.lap.code if section.lap and not is_outside_ec8(section) else "asce41"


def stress_share(section: RcSection) -> float:
    """The share of their yield stress that the lapped bars reach."""
    if not (section.lap and section.layers and section.bar_strength):
        return 1.0
    if stress_rule(section) == "asce41":
        return float(developed_share(section.lap.length, development_length(section)))
    if section.smooth_bars:
        return 1.0
    is_wrapped = bool(section.wrap and section.wrap.is_closed)
    needed = yield_length(largest_diameter(section), section.bar_strength, section.concrete_strength, is_wrapped)
    return min(section.lap.length / float(needed), 1.0)


def plastic_share(section: RcSection) -> float:
    """EC8-3: an end's plastic rotation over that of one with continuous ribbed bars and the same hoops.

    Ribbed laps: lo/lou. Smooth bars: 0.75 x 1.2, since the code's 0.75 includes the factor for no detailing.
    Their laps: 0.019 min(40, lo/db).
    """
    if not (section.lap and section.is_at_lap):
        return 0.75 * WITHOUT_DETAILING if section.smooth_bars else 1.0
    diameter, concrete = largest_diameter(section), section.concrete_strength
    if section.smooth_bars:
        return 0.019 * min(40, section.lap.length / diameter)
    hoops = section.hoops
    hoop_pressure = hoops.area * hoops.strength / (section.width * hoops.spacing) if hoops else 0.0
    by_hoops = held_by_hoops(section) * hoop_pressure / concrete
    wrap_pressure = wraps.effective_pressure(wraps.nominal_pressure(section), concrete)
    by_wrap = held_by_wrap(section) * wrap_pressure
    needed = ultimate_length(diameter, section.bar_strength, concrete, clamping(by_hoops, by_wrap))
    return min(section.lap.length / float(needed), 1.0)


def peak_ratio(section: RcSection, continuous: float) -> float:
    """A hinge's peak over its yield moment. A lap cuts its hardening short, as it does its plastic rotation."""
    return 1 + (continuous - 1) * plastic_share(section) if section.is_at_lap else continuous


@lru_cache(maxsize=4096)
def at_foot(section: RcSection) -> RcSection:
    """A column's section at its bottom end: within the lap, if it has one.

    Inside a jacket whose own bars run on, the old bars count with the share of their area that the lap develops.
    """
    if section.is_at_lap:
        return section
    if section.is_enlarged and section.original and section.original.lap:
        share = stress_share(section.original)
        count = len(section.original.layers)
        of_jacket, old = section.layers[:-count], section.layers[-count:]
        developed = (replace(layer, area=share * layer.area) for layer in old)
        return replace(section, layers=(*of_jacket, *developed), is_at_lap=True)
    return replace(section, is_at_lap=True, lap_share=stress_share(section)) if section.lap else section


def _bar_count(section: RcSection) -> int:
    """A layer of mixed sizes counts as the next whole number of its largest bars."""
    sized = [layer for layer in section.layers if layer.diameter]
    counts = [layer.area / round_area(layer.diameter) for layer in sized]
    return max(sum(math.ceil(count - 1e-6) for count in counts), 1)
