"""The earthquake as energy-based design describes it, derived from records."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dampframe.basics.arrays import Array
from dampframe.motions.record import Record
from dampframe.motions.spectra import damage_velocity_ratio, elastic_spectra

SMOOTHING_DAMPING = 0.10
_FITTED_PERIODS = np.geomspace(0.05, 4.0, 150)


@dataclass(frozen=True)
class BilinearSpectrum:
    """V_D rises in proportion to the period up to `corner_period` (T_G), and is `plateau` (m/s) from there on."""

    plateau: float
    corner_period: float

    def velocity(self, periods: ArrayLike) -> Array:
        return self.plateau * np.minimum(1.0, np.asarray(periods, dtype=float) / self.corner_period)


def damage_velocity(record: Record, periods: ArrayLike, damping: float = 0.05) -> Array:
    """V_D in m/s for a yielding structure with this damping of its own.

    Following Akiyama, the elastic input energy at 10% damping stands for that of a structure that yields, since both
    average the undamped spectrum over neighbouring periods.
    """
    return elastic_spectra(record, periods, SMOOTHING_DAMPING).v_e * damage_velocity_ratio(damping)


def band_damage_velocity(record: Record, periods: tuple[float, float], damping: float = 0.05) -> float:
    """V_D in m/s for a structure whose period lengthens over this range as it yields.

    The elastic input energy is averaged over the range: Donaire-Avila and Benavent-Climent (2020), section 4.1.
    """
    shortest, longest = periods
    midpoints = shortest + (longest - shortest) * (np.arange(100) + 0.5) / 100
    velocities = elastic_spectra(record, midpoints, damping).v_d
    return float(np.sqrt(np.mean(velocities**2)))


def fit_bilinear(records: Sequence[Record], damping: float = 0.05) -> BilinearSpectrum:
    """The lowest bilinear spectrum that covers the records' mean `damage_velocity` from 0.05 to 4 s.

    Its change of slope is T_G as Benavent-Climent (2011) defines it below Eq. 23.
    """
    mean = np.mean([damage_velocity(record, _FITTED_PERIODS, damping) for record in records], axis=0)
    plateau = mean.max()
    steepest_rise = (mean / _FITTED_PERIODS).max()
    return BilinearSpectrum(float(plateau), float(plateau / steepest_rise))
