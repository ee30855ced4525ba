"""The capacity curve of an equivalent oscillator, and the search along it that all methods share."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.roots import root
from dampframe.motions.design_spectra import DesignSpectrum

Method = Literal["linearization", "n2", "atc40", "fema440"]
_NEAR_ORIGIN = 1e-9


def between_steps(values: Array, position: float) -> Array:
    """`values`, whose first axis is the step, at a `position` that may lie between two steps."""
    below = min(int(position), len(values) - 2)
    return np.asarray(values[below] + (position - below) * (values[below + 1] - values[below]))


def spectral_acceleration(spectrum: DesignSpectrum, period: float) -> float:
    return float(spectrum.acceleration([period])[0])


def displacement_of(acceleration: float, period: float) -> float:
    """The spectral displacement that belongs to a pseudo-acceleration."""
    return acceleration * (period / (2 * math.pi)) ** 2


def period_of(displacement: float, acceleration: float) -> float:
    """The secant period of a point of a capacity curve."""
    return 2 * math.pi * math.sqrt(displacement / acceleration)


@dataclass(frozen=True, eq=False)
class CapacityCurve:
    """Displacement (m) and acceleration (m/s2) at each step: zero at step 0, and positive after it.

    The curve is straight between steps, and a place on it is a position: a step number with a fraction.
    """

    displacement: Array
    acceleration: Array

    @cached_property
    def _areas(self) -> Array:
        strips = np.diff(self.displacement) * (self.acceleration[1:] + self.acceleration[:-1]) / 2
        return np.concatenate([[0.0], np.cumsum(strips)])

    @property
    def initial_slope(self) -> float:
        return float(self.acceleration[1] / self.displacement[1])

    def at(self, position: float) -> tuple[float, float]:
        """Displacement and acceleration."""
        return float(between_steps(self.displacement, position)), float(between_steps(self.acceleration, position))

    def area(self, position: float) -> float:
        """The area under the curve up to `position`."""
        step = int(position)
        displacement, acceleration = self.at(position)
        strip = (displacement - self.displacement[step]) * (acceleration + self.acceleration[step]) / 2
        return float(self._areas[step] + strip)

    def bilinear_yield(self, position: float) -> float:
        """The yield displacement of ATC-40's bilinear curve: the initial slope, the same end and the same area.

        dy = (2 area - ap dp)/(k0 dp - ap), for the initial slope k0 and the end (dp, ap).

        While the curve is straight, to one part in a thousand, this is the displacement itself.
        """
        displacement, acceleration = self.at(position)
        softening = self.initial_slope * displacement - acceleration
        bulge = 2 * self.area(position) - acceleration * displacement
        if softening < 1e-3 * acceleration or bulge <= 0:
            return displacement
        return min(bulge / softening, displacement)


@dataclass(frozen=True)
class SpectralDemand:
    """What a method asks of the oscillator, if its peak were at a trial place on the curve.

    `period` is the one at which the spectrum is read. A method has the `damping` and `ductility` that it works with.
    `remark` says if the method is outside its range there.
    """

    displacement: float
    period: float
    damping: float | None = None
    ductility: float | None = None
    remark: str = ""


@dataclass(frozen=True)
class PerformancePoint:
    """The first place on a curve whose displacement is as large as the `demand` that follows from it."""

    position: float
    displacement: float
    acceleration: float
    demand: SpectralDemand


def performance_point(curve: CapacityCurve, demand: Callable[[float], SpectralDemand]) -> PerformancePoint | None:
    """Walk along the curve until it meets the demand, which is a function of the position. None if it never does.

    The root is bracketed between two steps, since the methods' own iterations can swing for ever.
    """

    def surplus(position: float) -> float:
        return curve.at(position)[0] - demand(position).displacement

    step = next((step for step in range(1, len(curve.displacement)) if surplus(step) >= 0), None)
    if step is None:
        return None
    before = max(step - 1, _NEAR_ORIGIN)
    position = before if surplus(before) >= 0 else root(surplus, before, step)
    return PerformancePoint(position, *curve.at(position), demand(position))
