"""The N2 method of EN 1998-1, Annex B. Its R-mu relation agrees with streng 0.0.7; the code's text was not seen."""

import numpy as np

from dampframe.assessment.capacity.curve import (
    CapacityCurve,
    SpectralDemand,
    displacement_of,
    period_of,
    spectral_acceleration,
)
from dampframe.motions.design_spectra import DesignSpectrum


def idealized_yield(curve: CapacityCurve, position: float) -> tuple[float, float]:
    """dy* = 2 (dm* - Em*/Fy*) and Fy*/m* of the elastic-perfectly plastic curve of equal area.

    The mechanism dm* is taken at the trial `position`, as in the Annex's iteration, so that the result does not depend
    on how far the frame was pushed. Past the greatest strength it stays there.
    """
    strongest = int(np.argmax(curve.acceleration[: int(position) + 1]))
    mechanism = position if curve.at(position)[1] >= curve.acceleration[strongest] else strongest
    displacement, strength = curve.at(mechanism)
    return 2 * (displacement - curve.area(mechanism) / strength), strength


def target_displacement(spectrum: DesignSpectrum, period: float, strength: float) -> float:
    """dt* of an oscillator with the period T* and the yield acceleration `strength`, Fy*/m*.

    det* = Se(T*) (T*/2 pi)^2        qu = Se(T*) m*/Fy*
    dt* = det*/qu (1 + (qu - 1) TC/T*) if T* < TC and it yields, and else det*
    """
    acceleration = spectral_acceleration(spectrum, period)
    elastic = displacement_of(acceleration, period)
    reduction = acceleration / strength
    if period >= spectrum.corner_period or reduction <= 1:
        return elastic
    ductility = 1 + (reduction - 1) * spectrum.corner_period / period
    return elastic / reduction * ductility


def n2_demand(curve: CapacityCurve, spectrum: DesignSpectrum, position: float) -> SpectralDemand:
    yield_displacement, strength = idealized_yield(curve, position)
    period = period_of(yield_displacement, strength)
    target = target_displacement(spectrum, period, strength)
    return SpectralDemand(target, period, ductility=target / yield_displacement)
