"""Elastic response and energy spectra of a record."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.motions.record import Record

_PERIODS = (0.001, 100.0)


def damage_velocity_ratio(damping: float) -> float:
    """V_D/V_E = 1/(1 + 3 xi + 1.2 sqrt(xi)), by Akiyama's rule: Donaire-Avila and Benavent-Climent (2020), Eq. 6."""
    return 1 / (1 + 3 * damping + 1.2 * math.sqrt(damping))


@dataclass(frozen=True, eq=False)
class Spectra:
    """Peak relative displacement (m), pseudo-acceleration (m/s2) and relative input energy (J/kg) by period (s)."""

    periods: Array
    damping: float
    sd: Array
    psa: Array
    input_energy: Array

    @property
    def psv(self) -> Array:
        """Pseudo-velocity in m/s."""
        return self.psa * self.periods / (2 * math.pi)

    @property
    def v_e(self) -> Array:
        """The input energy as an equivalent velocity, sqrt(2 E/m), in m/s."""
        return np.sqrt(2 * self.input_energy)

    @property
    def v_d(self) -> Array:
        """The part of `v_e` that contributes to damage, in m/s."""
        return self.v_e * damage_velocity_ratio(self.damping)


def checked_periods(periods: ArrayLike, damping: float) -> Array:
    """The periods as an array, once they and the damping ratio are found to be in range."""
    if not 0 <= damping < 1:
        raise InputError(f"a damping ratio of {damping:g} is outside 0 to 1; for 5% write 0.05")
    values = np.array(periods, dtype=float, ndmin=1)
    shortest, longest = _PERIODS
    in_range = (values >= shortest) & (values <= longest)
    outside = values[~in_range & (values != 0)]
    if outside.size:
        raise InputError(f"a period of {outside[0]:g} s is outside {shortest:g} to {longest:g} s")
    return values


def elastic_spectra(record: Record, periods: ArrayLike, damping: float = 0.05) -> Spectra:
    """The exact response to the record taken as linear between its samples. At period zero pSa is the PGA."""
    from dampframe.motions.oscillators import elastic_peaks

    periods = checked_periods(periods, damping)
    flexible = periods > 0
    ground = np.array(record.acceleration, dtype=float)
    no_floors = np.full(len(periods), np.inf)  # the lesser turning points are not wanted
    peaks, _, supplied, _ = elastic_peaks(ground, float(record.dt), periods[flexible], float(damping), no_floors)

    sd, energy = np.zeros(len(periods)), np.zeros(len(periods))
    sd[flexible] = np.abs(peaks)
    energy[flexible] = supplied
    psa = np.full(len(periods), np.abs(ground).max())
    psa[flexible] = sd[flexible] * (2 * math.pi / periods[flexible]) ** 2
    return Spectra(periods, damping, sd, psa, energy)
