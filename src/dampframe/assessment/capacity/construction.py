"""How a method reached its performance point: the equivalent oscillator, its bilinear curve, and the reduced demand."""

from dataclasses import dataclass

import numpy as np

from dampframe.assessment.capacity import atc40, n2
from dampframe.assessment.capacity.curve import CapacityCurve, Method, PerformancePoint, period_of
from dampframe.basics.arrays import Array
from dampframe.design.damping_reduction import damping_coefficient
from dampframe.design.displacement.equations import spectrum_reduction
from dampframe.motions.design_spectra import DesignSpectrum


@dataclass(frozen=True, eq=False)
class Construction:
    """A method's own oscillator: its `curve`, and the `point` on it that meets the reduced `spectrum`.

    With the shape scaled to 1 at the roof, `mass` is m* = sum(m phi) and `participation` is Gamma = m*/sum(m phi^2).
    """

    method: Method
    curve: CapacityCurve
    point: PerformancePoint
    spectrum: DesignSpectrum
    mass: float
    participation: float
    behavior: atc40.BehaviorType = "B"

    @property
    def yield_point(self) -> tuple[float, float] | None:
        """dy* and Fy*/m*. Equivalent linearization has none: it takes each hinge's and device's own ductility."""
        if self.method == "linearization":
            return None
        if self.method == "n2":
            return n2.idealized_yield(self.curve, self.point.position)
        displacement = self.curve.bilinear_yield(self.point.position)
        return displacement, self.curve.initial_slope * displacement

    @property
    def yield_strength(self) -> float | None:
        """Fy*."""
        if self.yield_point is None:
            return None
        _, acceleration = self.yield_point
        return self.mass * acceleration

    @property
    def idealized(self) -> tuple[tuple[float, float], ...]:
        """The corners of the bilinear curve, or of the secant, from the origin to the point."""
        end = self.point.displacement, self.point.acceleration
        if self.yield_point is None:
            return (0.0, 0.0), end
        if self.method == "n2":
            end = max(end[0], self.yield_point[0]), self.yield_point[1]
        return (0.0, 0.0), self.yield_point, end

    @property
    def reduction(self) -> float:
        """The reduced spectrum's acceleration over the elastic one, at the period where the method reads it."""
        period = np.array([self.point.demand.period])
        return float(self._reduced(period)[0] / self.spectrum.acceleration(period)[0])

    def demand(self, periods: Array) -> tuple[Array, Array]:
        """The reduced demand as displacements and accelerations. It passes through the end of the `idealized` curve.

        N2's is the spectrum of constant ductility. FEMA 440's is its modified one, whose accelerations are those of
        the secant period.
        """
        acceleration = self._reduced(periods)
        displacement = acceleration * (periods / (2 * np.pi)) ** 2
        if self.method == "n2":
            return self._ductility * displacement, acceleration
        secant = period_of(self.point.displacement, self.point.acceleration)
        return displacement, acceleration * (self.point.demand.period / secant) ** 2

    @property
    def _ductility(self) -> float:
        return max(self.point.demand.ductility or 1.0, 1.0)

    def _reduced(self, periods: Array) -> Array:
        elastic = self.spectrum.acceleration(periods)
        damping = self.point.demand.damping or 0.05
        match self.method:
            case "linearization":
                return elastic * spectrum_reduction(damping)
            case "n2":
                period_share = np.minimum(periods / self.spectrum.corner_period, 1.0)
                return elastic / (1 + (self._ductility - 1) * period_share)  # R_mu
            case "atc40":
                return np.array([atc40.reduced_acceleration(self.spectrum, t, damping, self.behavior) for t in periods])
            case "fema440":
                return elastic / damping_coefficient(damping)
