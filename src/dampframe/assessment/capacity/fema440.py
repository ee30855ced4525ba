"""The equivalent linearization of FEMA 440, chapter 6, for any hysteresis. Not checked against its source."""

import math

from dampframe.assessment.capacity.curve import (
    CapacityCurve,
    SpectralDemand,
    displacement_of,
    period_of,
    spectral_acceleration,
)
from dampframe.design.damping_reduction import damping_coefficient
from dampframe.motions.design_spectra import DesignSpectrum

_FITTED_PERIODS = (0.2, 2.0)
_FITTED_HARDENING = 0.2


def period_ratio(ductility: float) -> float:
    """T_eff/T_0. Its pieces do not join at a ductility of 4."""
    plastic = max(ductility - 1, 0.0)
    if ductility < 4:
        return 1 + 0.2 * plastic**2 - 0.038 * plastic**3
    if ductility <= 6.5:
        return 1.28 + 0.13 * plastic
    return 1 + 0.89 * (math.sqrt(plastic / (1 + 0.05 * (ductility - 2))) - 1)


def effective_damping(ductility: float) -> float:
    """beta_eff, with 5% of it from the elastic structure."""
    plastic = max(ductility - 1, 0.0)
    if ductility < 4:
        added = 4.9 * plastic**2 - 1.1 * plastic**3
    elif ductility <= 6.5:
        added = 14 + 0.32 * plastic
    else:
        added = 19 * (0.64 * plastic - 1) / (0.64 * plastic) ** 2 * period_ratio(ductility) ** 2
    return 0.05 + added / 100


def fema440_demand(curve: CapacityCurve, spectrum: DesignSpectrum, position: float) -> SpectralDemand:
    """The spectrum at T_eff, over B(beta_eff). Both follow from the ductility of the bilinear curve."""
    displacement, acceleration = curve.at(position)
    ductility = displacement / curve.bilinear_yield(position)
    initial_period = period_of(1.0, curve.initial_slope)
    period = period_ratio(ductility) * initial_period
    damping = effective_damping(ductility)
    reduced = spectral_acceleration(spectrum, period) / damping_coefficient(damping)
    demand = displacement_of(reduced, period)
    remark = ""
    if ductility > 1:
        over_yield = ductility * acceleration / (curve.initial_slope * displacement)  # ap/ay
        hardening = (over_yield - 1) / (ductility - 1)
        remark = _outside_range(initial_period, hardening)
    return SpectralDemand(demand, period, damping, ductility, remark)


def _outside_range(initial_period: float, hardening: float) -> str:
    found = []
    if not _FITTED_PERIODS[0] <= initial_period <= _FITTED_PERIODS[1]:
        found.append(f"an initial period of {initial_period:.2f} s (0.2 to 2 s)")
    if hardening > _FITTED_HARDENING:
        found.append(f"a slope after yield of {hardening:.0%} of the first (up to {_FITTED_HARDENING:.0%})")
    return f"outside the range of its fit, with {' and '.join(found)}" if found else ""
