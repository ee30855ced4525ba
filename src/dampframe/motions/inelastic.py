"""Constant-ductility spectra of a record."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dampframe.basics.arrays import Array
from dampframe.basics.errors import AnalysisError, InputError
from dampframe.basics.roots import bisected
from dampframe.motions.record import Record
from dampframe.motions.spectra import checked_periods, elastic_spectra

_SHORTEST_PERIOD = 0.01
_WEAKEST = 1e-4


@dataclass(frozen=True, eq=False)
class DuctilitySpectra:
    """By period, for the strongest oscillator that reaches the ductility: its yield force over its mass (m/s2), the
    elastic demand over that, and its input and hysteretic energies as equivalent velocities (m/s)."""

    periods: Array
    ductility: float
    yield_acceleration: Array
    strength_reduction: Array
    v_e: Array
    v_h: Array

    @property
    def sd(self) -> Array:
        """Peak displacement in m."""
        return self.ductility * self.yield_acceleration * (self.periods / (2 * math.pi)) ** 2


def ductility_spectra(
    record: Record, periods: ArrayLike, ductility: float, damping: float = 0.05, hardening: float = 0.0
) -> DuctilitySpectra:
    """Spectra of bilinear oscillators. `ductility` is peak over yield displacement, so 1 is elastic."""
    periods = checked_periods(periods, damping)
    if not 1 <= ductility <= 100:
        raise InputError(f"a ductility of {ductility:g} is outside 1 to 100; it is peak over yield displacement")
    if not 0 <= hardening < 1:
        raise InputError(f"a hardening ratio of {hardening:g} is outside 0 to 1; for 3% write 0.03")
    if np.any(periods < _SHORTEST_PERIOD):
        raise InputError(f"constant-ductility spectra need periods of {_SHORTEST_PERIOD:g} s or more")
    elastic = elastic_spectra(record, periods, damping).psa
    found = [
        _strongest(record, float(period), float(demand), ductility, float(damping), float(hardening))
        for period, demand in zip(periods, elastic, strict=True)
    ]
    strength, supplied, dissipated = np.array(found).T
    return DuctilitySpectra(
        periods, ductility, strength, elastic / strength, np.sqrt(2 * supplied), np.sqrt(2 * dissipated)
    )


def _strongest(
    record: Record, period: float, elastic: float, ductility: float, damping: float, hardening: float
) -> tuple[float, float, float]:
    """Strength, input and hysteretic energy of the strongest oscillator whose peak is `ductility` times its yield.

    Several strengths may give that, so they are tried from the `elastic` demand down, in steps of 3%. The first step
    that reaches the ductility is then halved ten times.
    """
    from dampframe.motions.oscillators import bilinear_response

    ground = np.array(record.acceleration, dtype=float)
    stiffness = (2 * math.pi / period) ** 2

    def response(strength: float) -> tuple[float, float, float]:
        return bilinear_response(ground, float(record.dt), period, damping, strength, hardening)

    def reaches_ductility(strength: float) -> bool:
        peak, _, _ = response(strength)
        return peak * stiffness >= ductility * strength

    strong, weak = 1.03 * elastic, elastic
    while not reaches_ductility(weak):
        strong, weak = weak, 0.97 * weak
        if weak <= _WEAKEST * elastic:
            raise AnalysisError(f"no strength gives '{record.name}' a ductility of {ductility:g} at {period:g} s")
    weak, _ = bisected(reaches_ductility, weak, strong, halvings=10)
    _, supplied, dissipated = response(weak)
    return weak, max(supplied, 0.0), dissipated
