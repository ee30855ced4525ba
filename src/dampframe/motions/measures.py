"""Intensity measures that come from a record's history alone."""

import math
from dataclasses import dataclass

import numpy as np

from dampframe.basics.errors import InputError, warn
from dampframe.basics.units import GRAVITY
from dampframe.motions.record import Record, integrate

_NEWMARK_HALL_ACCELERATION, _NEWMARK_HALL_VELOCITY = 2.12, 1.65  # median amplifications at 5% damping


@dataclass(frozen=True)
class Measures:
    """Peak ground motions, Arias intensity (m/s), the time from 5 to 95% of it, and where the ground ends, in SI."""

    pga: float
    pgv: float
    pgd: float
    arias: float
    significant_duration: float
    final_displacement: float

    @property
    def i_d(self) -> float:
        """Cosenza and Manfredi's index, the integral of a^2 dt over PGA PGV: Benavent-Climent (2011), Eq. 33."""
        return 2 * GRAVITY * self.arias / (math.pi * self.pga * self.pgv)

    @property
    def t_nh(self) -> float:
        """The period at which constant velocity begins in the median Newmark-Hall spectrum of this PGA and PGV.

        T_NH = 2 pi (1.65 PGV)/(2.12 PGA). The two factors were not checked against their source.
        """
        return 2 * math.pi * _NEWMARK_HALL_VELOCITY * self.pgv / (_NEWMARK_HALL_ACCELERATION * self.pga)


def peak_acceleration(record: Record) -> float:
    """The PGA in m/s2."""
    return float(np.abs(record.acceleration).max())


def measure(record: Record) -> Measures:
    """The record's measures. Warns if its velocity drifts, which spoils all that depend on PGV."""
    velocity, displacement = integrate(record.acceleration, record.dt)
    pga = peak_acceleration(record)
    pgv = float(np.abs(velocity).max())
    pgd = float(np.abs(displacement).max())
    squares, _ = integrate(record.acceleration**2, record.dt)  # the integral of a^2 dt up to each sample
    if pgv == 0 or squares[-1] == 0:
        raise InputError(f"the record '{record.name}' does not move the ground; check its file")
    if abs(velocity[-1]) > 0.25 * pgv:
        warn(
            f"the record '{record.name}' ends at {abs(velocity[-1]) / pgv:.0%} of its peak velocity, so its PGV, PGD, "
            "I_D and T_NH are unreliable; correct it with --baseline (`baseline = true` in a study)"
        )
    start, end = np.interp([0.05, 0.95], squares / squares[-1], record.times)
    arias = math.pi / (2 * GRAVITY) * float(squares[-1])
    return Measures(pga, pgv, pgd, arias, float(end - start), float(displacement[-1]))
