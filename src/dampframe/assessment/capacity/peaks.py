"""The peak response that each method predicts from a pushover."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property, partial

import numpy as np

from dampframe.analysis.results import Pushover, Response
from dampframe.assessment.capacity.atc40 import BehaviorType, atc40_demand
from dampframe.assessment.capacity.construction import Construction
from dampframe.assessment.capacity.curve import CapacityCurve, Method, SpectralDemand, between_steps, performance_point
from dampframe.assessment.capacity.fema440 import fema440_demand
from dampframe.assessment.capacity.linearization import damping_by_step, linearization_demand
from dampframe.assessment.capacity.n2 import n2_demand
from dampframe.basics.arrays import Array
from dampframe.design.displacement.equations import DamperDamping
from dampframe.motions.design_spectra import DesignSpectrum
from dampframe.structure.building import Building

METHODS: dict[Method, str] = {
    "linearization": "Equivalent linearization",
    "n2": "N2",
    "atc40": "ATC-40",
    "fema440": "FEMA 440",
}
KEPT_STRENGTH = 0.8


@dataclass(frozen=True, eq=False)
class Peak:
    """The structure at a performance point, which lies between the pushover's `step` and the one before it.

    All values are interpolated there, and have the sign of the push. `demand` is on the method's own oscillator.
    """

    step: int
    d_star: float
    a_star: float
    base_shear: float
    response: Response
    demand: SpectralDemand

    @property
    def drift_ratio(self) -> Array:
        """Each story's drift ratio, without its sign."""
        return np.abs(self.response.drift_ratio)

    @property
    def roof_displacement(self) -> float:
        return float(self.response.floor_displacement[-1])


@dataclass(frozen=True, eq=False)
class PeakPrediction:
    """One method's answer at one hazard level. Without a `peak`, `remark` says why there is no performance point."""

    method: Method
    level: str
    peak: Peak | None
    remark: str = ""
    construction: Construction | None = None


def strength_loss_step(push: Pushover) -> int | None:
    """The first step of a push in one direction at which the base shear is below 80% of the greatest before it."""
    shear = push.base_shear * np.sign(push.roof_displacement[-1])
    lost = np.flatnonzero(shear[1:] < KEPT_STRENGTH * np.maximum.accumulate(shear[1:]))
    return int(lost[0]) + 1 if lost.size else None


def participation(masses: Array, shape: Array) -> float:
    """Gamma = phi_roof sum(m phi)/sum(m phi^2): the roof's displacement over that of the equivalent oscillator."""
    return float(shape[-1] * (masses @ shape) / (masses @ shape**2))


@dataclass(frozen=True, eq=False)
class CapacitySpectrum:
    """A push of `building` in one direction, ready to be set against spectra.

    An adaptive push has no `floor_forces`, and all methods use its A1*-D1* curve. Under a fixed pattern the codes'
    methods use their own oscillators: N2 with the shape that the forces imply, the other two with the `first_mode`.
    """

    building: Building
    push: Pushover
    first_mode: Array
    floor_forces: Array | None = None
    collapse_drift: float = 0.10
    behavior: BehaviorType = "B"
    damper_damping: DamperDamping = "root"

    @cached_property
    def failure(self) -> tuple[int, str] | None:
        """The first step at which the structure counts as failed, and why."""
        found = []
        if (step := strength_loss_step(self.push)) is not None:
            found.append((step, f"the base shear falls below {KEPT_STRENGTH:.0%} of its peak"))
        drifts = np.abs(self.push.response.drift_ratio)
        beyond = np.argwhere(drifts > self.collapse_drift * (1 + 1e-9))
        if len(beyond):
            step, story = beyond[0]
            found.append((int(step), f"story {story + 1} passes the collapse drift of {100 * self.collapse_drift:g}%"))
        return min(found, default=None)

    @cached_property
    def damping(self) -> Array:
        """The equivalent damping ratio at each step."""
        return damping_by_step(self.building, self.push, self.damper_damping)

    def predictions(self, level: str, spectrum: DesignSpectrum) -> list[PeakPrediction]:
        """What each of the four methods makes of the spectrum."""
        return [self.predict(method, level, spectrum) for method in METHODS]

    def applies(self, method: Method) -> bool:
        """N2 scales its shape by the roof's, and so needs a force there."""
        return method != "n2" or self.floor_forces is None or bool(self.floor_forces[-1])

    def predict(self, method: Method, level: str, spectrum: DesignSpectrum) -> PeakPrediction:
        """What one method makes of the spectrum."""
        if not self.applies(method):
            return PeakPrediction(method, level, None, "does not apply to a pattern without a force at the roof")
        curve = self.curve(method)
        demands: dict[Method, Callable[[float], SpectralDemand]] = {
            "linearization": lambda position: linearization_demand(curve, spectrum, self.damping, position),
            "n2": partial(n2_demand, curve, spectrum),
            "atc40": partial(atc40_demand, curve, spectrum, self.behavior),
            "fema440": partial(fema440_demand, curve, spectrum),
        }
        if point := performance_point(curve, demands[method]):
            peak = self._peak(point.position, point.demand)
            masses = np.array(self.building.floor_masses)
            shape = self._shape(method)
            if shape is None:
                shape = peak.response.floor_displacement
            mass = float(masses @ shape / shape[-1])
            gamma = participation(masses, shape)
            construction = Construction(method, curve, point, spectrum, mass, gamma, self.behavior)
            return PeakPrediction(method, level, peak, point.demand.remark, construction)
        if self.failure:
            return PeakPrediction(method, level, None, f"no performance point: {self.failure[1]} first")
        ending = "ends" if self.push.completed else "stopped short"
        return PeakPrediction(method, level, None, f"no performance point: the push {ending} before the demand is met")

    def _shape(self, method: Method) -> Array | None:
        """The fixed shape of a method's oscillator; None where it follows the push."""
        if self.floor_forces is None or method == "linearization":
            return None
        masses = np.array(self.building.floor_masses)
        implied = np.divide(self.floor_forces, masses, out=np.zeros_like(masses), where=masses > 0)
        return implied if method == "n2" else self.first_mode

    def curve(self, method: Method) -> CapacityCurve:
        """That of the method's oscillator, for as long as the structure has not failed.

        With a fixed shape phi, d* = roof displacement/Gamma, and a* = V sum(m phi^2)/sum(m phi)^2.
        """
        push = self.push
        masses = np.array(self.building.floor_masses)
        displacement, acceleration = push.d_star, push.a_star
        if (shape := self._shape(method)) is not None:
            displacement = push.roof_displacement / participation(masses, shape)
            acceleration = push.base_shear * (masses @ shape**2) / (masses @ shape) ** 2
        sound = slice(self.failure[0] if self.failure else None)
        return CapacityCurve(np.abs(displacement[sound]), np.abs(acceleration[sound]))

    def _peak(self, position: float, demand: SpectralDemand) -> Peak:
        push = self.push
        state = {field.name: between_steps(getattr(push.response, field.name), position) for field in fields(Response)}
        d_star = float(between_steps(push.d_star, position))
        a_star = float(between_steps(push.a_star, position))
        shear = float(between_steps(push.base_shear, position))
        return Peak(math.ceil(position), d_star, a_star, shear, Response(**state), demand)
