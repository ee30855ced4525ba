"""Procedure A of ATC-40, chapter 8.

Kappa, SR_A and SR_V agree with streng 0.0.7, which caps beta_0 at 45% where this does not. The report was not seen.
"""

import math
from typing import Literal

from dampframe.assessment.capacity.curve import (
    CapacityCurve,
    SpectralDemand,
    displacement_of,
    period_of,
    spectral_acceleration,
)
from dampframe.motions.design_spectra import DesignSpectrum

BehaviorType = Literal["A", "B", "C"]
_LEAST_REDUCTIONS = {"A": (0.33, 0.50), "B": (0.44, 0.56), "C": (0.56, 0.67)}


def effective_damping(fullness: float, behavior: BehaviorType) -> float:
    """beta_eff = 5% + kappa beta_0, where beta_0 is 63.7% of the `fullness` (ay dp - dy ap)/(ap dp).

    (dy, ay) is the corner of the bilinear curve, and (dp, ap) the trial point.
    """
    return 0.05 + _kappa(fullness, behavior) * _hysteretic_damping(fullness)


def _hysteretic_damping(fullness: float) -> float:
    """beta_0, of a full bilinear loop."""
    return 0.637 * fullness


def _kappa(fullness: float, behavior: BehaviorType) -> float:
    """The share of that loop which a building of this type keeps."""
    if behavior == "A":
        return 1.0 if _hysteretic_damping(fullness) <= 0.1625 else 1.13 - 0.51 * fullness
    if behavior == "B":
        return 0.67 if _hysteretic_damping(fullness) <= 0.25 else 0.845 - 0.446 * fullness
    return 0.33


def reductions(damping: float, behavior: BehaviorType) -> tuple[float, float]:
    """SR_A and SR_V, the factors on the spectrum's plateau and on its falling branch."""
    least_plateau, least_branch = _LEAST_REDUCTIONS[behavior]
    logarithm = math.log(100 * damping)
    on_plateau = (3.21 - 0.68 * logarithm) / 2.12
    on_branch = (2.31 - 0.41 * logarithm) / 1.65
    return max(on_plateau, least_plateau), max(on_branch, least_branch)


def reduced_acceleration(spectrum: DesignSpectrum, period: float, damping: float, behavior: BehaviorType) -> float:
    """The reduced spectrum. Its plateau runs on past the corner period until it meets the reduced falling branch."""
    on_plateau, on_branch = reductions(damping, behavior)
    elastic = spectral_acceleration(spectrum, period)
    if period <= spectrum.corner_period:
        return on_plateau * elastic
    plateau = max(spectral_acceleration(spectrum, spectrum.corner_period), elastic)
    return min(on_plateau * plateau, on_branch * elastic)


def atc40_demand(
    curve: CapacityCurve, spectrum: DesignSpectrum, behavior: BehaviorType, position: float
) -> SpectralDemand:
    """The spectrum at the trial point's secant period, reduced for the damping of the loop through that point."""
    displacement, acceleration = curve.at(position)
    fullness = 2 * curve.area(position) / (acceleration * displacement) - 1  # the bilinear curve has the same area
    damping = effective_damping(min(max(fullness, 0.0), 1.0), behavior)
    period = period_of(displacement, acceleration)
    demand = displacement_of(reduced_acceleration(spectrum, period, damping, behavior), period)
    ductility = displacement / curve.bilinear_yield(position)
    return SpectralDemand(demand, period, damping, ductility)
