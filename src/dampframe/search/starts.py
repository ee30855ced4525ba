"""Where a search starts when no size is given: a rough design for the spectrum, by equal displacements."""

from dataclasses import dataclass

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.units import GRAVITY
from dampframe.design.lateral_forces import power_forces
from dampframe.motions.design_spectra import DesignSpectrum
from dampframe.structure.building import Building
from dampframe.study.loader import Study
from dampframe.study.motions import level_spectra

_PERIODS = np.geomspace(0.1, 6.0, 80)
_HEIGHT_SHARE, _MASS_SHARE = 0.5, 0.8  # of the equivalent oscillator; the first allows for uneven drifts
_YIELD_DRIFT = 0.0035
_OF_GIVEN_CONCRETE = 0.01  # the most drift that members with given bars are expected to bear
_LONGEST_PERIOD = 0.11  # s, for each metre of height


@dataclass(frozen=True, eq=False)
class FirstGuess:
    """Each story's damper shear, the first period, the drift ratio that governs, and a story's velocity there."""

    shears: Array
    period: float
    drift: float
    velocity: float


def first_guess(study: Study, building: Building) -> FirstGuess:
    """At each level, T is the period at which Sd(T) = limit H/2, and V = 0.8 M Sa(T) (yield drift/limit).

    The largest V is spread with forces in proportion to m h^1.5. Without a spectrum, V is 15% of the weight.
    """
    basement = building.floors.basement_stories
    masses, heights = building.floor_masses[basement:], building.floors.story_heights[basement:]
    limits = _drift_limits(study, building)
    longest = _LONGEST_PERIOD * sum(heights)
    guesses = []
    for level, spectrum in level_spectra(study).items():
        allowed = limits[level] * _HEIGHT_SHARE * sum(heights)
        period = min(_period_at(spectrum, allowed), longest)
        elastic = _MASS_SHARE * float(spectrum.acceleration([period])[0])
        over_ductility = min(1.0, _YIELD_DRIFT / limits[level])
        guesses.append((elastic * over_ductility, period, limits[level]))
    acceleration, period, drift = max(guesses, default=(0.15 * GRAVITY, longest / 2, min(limits.values())))

    shares = np.cumsum(power_forces(masses, heights, 1.5)[::-1])[::-1]
    shears = shares * acceleration * sum(masses)
    velocity = 2 * np.pi / period * max(limits.values()) * float(np.mean(heights))
    return FirstGuess(np.r_[np.zeros(basement), shears], float(period), drift, velocity)


def _drift_limits(study: Study, building: Building) -> dict[str, float]:
    """By hazard level."""
    spec = study.spec
    own = {level.name: level.drift_limit for level in spec.hazard.levels}
    limits = {name: own.get(name) or min(spec.checks.drift_limit or [0.01]) for name in spec.hazard.level_names}
    has_given_bars = any(getattr(member.section, "layers", ()) for member in building.members)
    return {name: min(limit, _OF_GIVEN_CONCRETE) for name, limit in limits.items()} if has_given_bars else limits


def _period_at(spectrum: DesignSpectrum, displacement: float) -> float:
    """The longest up to which the spectral displacement stays within this one."""
    displacements = spectrum.acceleration(_PERIODS) * (_PERIODS / (2 * np.pi)) ** 2
    within = _PERIODS[np.maximum.accumulate(displacements) <= displacement]
    return float(within.max(initial=_PERIODS[0]))
