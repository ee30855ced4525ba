"""The energy balance of a frame with dampers of a given stiffness: the response that each strength gives.

The energy that contributes to damage, M V_D^2 / 2, is stored by the elastic frame and dissipated by the dampers. With
the same plastic deformation ratio mu in all stories, and the dampers' base shear coefficient s_alpha_1, that gives

    mu = K_1 (sqrt(t^2 + 2 t / K_1 + (alpha_e / s_alpha_1)^2) - t) - 1        t = n_eq gamma_1 / chi_1        Eq. 41
    drift_i = (mu + 1) Q_i / k_i                                              of the dampers' Q_i and k_i     Eq. 42

`equations` has the paper and the symbols. n_eq, gamma_1 and V_D may depend on mu, so mu is found as a fixed point.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.units import GRAVITY
from dampframe.design.energy import equations, modal
from dampframe.design.energy.equations import Proximity
from dampframe.design.lateral_forces import ai_distribution, story_shears

Distribution = Literal["donaire2020", "benavent2011", "akiyama", "ai"]
Cycles = Literal["manfredi", "akiyama", "akiyama-degrading"]


@dataclass(frozen=True, eq=False)
class BareFrame:
    """The main structure as a shear building. `yield_drift` is a length, infinite where none is known."""

    masses: Array
    heights: Array
    stiffness: Array
    yield_drift: Array
    period: float

    @cached_property
    def carried_weights(self) -> Array:
        return GRAVITY * story_shears(self.masses)


@dataclass(frozen=True)
class Earthquake:
    """Step 1: V_D, T_G and, for Manfredi's n_eq, T_NH, I_D and the proximity.

    `band_energy` is the spectrum of the energy that contributes to damage. It gives V_D where that is None, as in
    Donaire-Avila and Benavent-Climent (2020). Without it, the spectrum is the bilinear one of V_D and T_G.
    """

    velocity: float | None
    predominant_period: float | None
    corner_period: float | None = None
    cyclic_index: float | None = None
    proximity: Proximity | None = None
    band_energy: modal.BandEnergy | None = None


@dataclass(frozen=True, eq=False)
class Balance:
    """A frame, an earthquake, the dampers' stiffness ratios K, and the choice of distribution and of n_eq."""

    frame: BareFrame
    earthquake: Earthquake
    stiffness_ratio: Array
    distribution: Distribution = "donaire2020"
    cycles: Cycles = "manfredi"

    @cached_property
    def modes(self) -> modal.ElasticModes:
        return modal.elastic_modes(self.frame.masses, self.frame.stiffness, self.stiffness_ratio)

    @property
    def stiffness(self) -> Array:
        """The dampers', Eq. 12."""
        return self.stiffness_ratio * self.frame.stiffness

    @property
    def first_ratio(self) -> float:
        return float(self.stiffness_ratio[0])

    @property
    def stiffness_factor(self) -> float:
        frame = self.frame
        return equations.first_story_stiffness_factor(frame.stiffness[0], frame.masses.sum(), frame.period)

    def velocity(self, ductility: float) -> float:
        """V_D as given, or else from the energy between the first period with dampers and its T_max."""
        if self.earthquake.velocity:
            return self.earthquake.velocity
        period, ratio = self.modes.periods[0], self.modes.stiffness_ratios[0]
        longest = period * modal.lengthened_period_ratio(ratio, ductility)
        return math.sqrt(2 * self.band_energy(period, longest))

    @cached_property
    def band_energy(self) -> modal.BandEnergy:
        quake = self.earthquake
        if quake.band_energy:
            return quake.band_energy
        assert quake.velocity and quake.predominant_period
        return modal.bilinear_band_energy(quake.velocity, quake.predominant_period)

    def elastic_coefficient(self, ductility: float) -> float:
        return equations.elastic_shear_coefficient(self.velocity(ductility), self.frame.period)

    @cached_property
    def never_yielding_coefficient(self) -> float:
        """The s_alpha_1 from which frame and dampers store the whole energy elastically: alpha_e K_1/sqrt(K_1 + 1)."""
        return self.elastic_coefficient(0.0) * self.first_ratio / math.sqrt(self.first_ratio + 1)

    @cached_property
    def greatest_coefficient(self) -> float:
        """The largest s_alpha_1 that the method covers: that of dampers that yield, and R = 1 for Manfredi's n_eq."""
        if self.cycles != "manfredi":
            return self.never_yielding_coefficient
        share = self.first_ratio / (self.first_ratio + 1)  # s_alpha_1/alpha_e at R = 1, where n_eq is 1
        ductility = _fixed_point(lambda assumed: self._ductility(assumed, cycles=1.0, elastic_over_damper=1 / share))
        return min(share * self.elastic_coefficient(ductility), self.never_yielding_coefficient)

    def modal_energies(self, ductility: float) -> Array:
        return modal.modal_energies(self.modes, ductility, self.band_energy)

    def alpha_bar(self, ductility: float) -> Array:
        """The strength distribution. Only the modal one depends on mu, through T_max."""
        frame = self.frame
        if self.distribution == "benavent2011":
            assert self.earthquake.predominant_period
            return equations.exponential_distribution(frame.stiffness, frame.period, self.earthquake.predominant_period)
        if self.distribution == "akiyama":
            return equations.akiyama_distribution(len(frame.masses))
        if self.distribution == "ai":
            return ai_distribution(frame.masses, self.modes.periods[0])
        by_story = self.modal_energies(ductility) @ self.modes.energy_shares
        return modal.modal_distribution(frame.masses, frame.stiffness, self.stiffness_ratio, by_story)

    def strength(self, coefficient: float, alpha_bar: Array) -> Array:
        """The dampers' yield strengths at the base shear coefficient s_alpha_1, Eqs. 11 and 24."""
        return coefficient * equations.damper_distribution(alpha_bar, self.stiffness_ratio) * self.frame.carried_weights

    def reduction(self, coefficient: float, ductility: float) -> float:
        return equations.reduction_factor(self.elastic_coefficient(ductility), coefficient, self.first_ratio)

    def equivalent_cycles(self, coefficient: float, ductility: float) -> float:
        """n_eq. Akiyama's takes the first story's r_q, which Eq. 40 makes (mu + 1) / K_1."""
        if self.cycles != "manfredi":
            strength_ratio = (ductility + 1) / self.first_ratio
            return equations.akiyama_cycles(strength_ratio, degrading=self.cycles == "akiyama-degrading")
        quake = self.earthquake
        assert quake.corner_period and quake.cyclic_index and quake.proximity
        return equations.manfredi_cycles(
            self.reduction(coefficient, ductility),
            self.frame.period,
            quake.corner_period,
            quake.cyclic_index,
            quake.proximity,
        )

    def spread(self, alpha_bar: Array) -> float:
        return equations.energy_spread(alpha_bar, self.frame.masses, self.frame.stiffness, self.stiffness_ratio)

    def predict(self, coefficient: float) -> "EnergyPrediction":
        """The response at s_alpha_1, by Eqs. 41 and 42, with the n_eq and the distribution that its own mu gives.

        Eq. 41 leaves out the dampers' strain energy, and so would have them yield however strong they are. Dampers
        that can store their part of the energy are taken as elastic instead.
        """

        def found(ductility: float) -> float:
            cycles = self.equivalent_cycles(coefficient, ductility)
            return self._ductility(ductility, cycles, self.elastic_coefficient(ductility) / coefficient)

        if coefficient >= self.never_yielding_coefficient:
            ductility, over_yield = 0.0, self.never_yielding_coefficient / coefficient
        else:
            ductility = _fixed_point(found)
            over_yield = ductility + 1
        alpha_bar = self.alpha_bar(ductility)
        strength = self.strength(coefficient, alpha_bar)
        cycles = self.equivalent_cycles(coefficient, ductility)
        drift = over_yield * strength / self.stiffness
        return EnergyPrediction(self, coefficient, alpha_bar, strength, cycles, ductility, drift)

    def _ductility(self, assumed: float, cycles: float, elastic_over_damper: float) -> float:
        """Eq. 41, with the distribution of an assumed mu."""
        spread = self.spread(self.alpha_bar(assumed)) / self.stiffness_factor
        return equations.plastic_deformation_ratio(cycles, spread, self.first_ratio, elastic_over_damper)


def _fixed_point(found: Callable[[float], float]) -> float:
    """The root of found(mu) = mu, where found(0) > 0. Its bracket is doubled until it holds, for Brent's method."""
    from scipy.optimize import brentq

    low, high = 0.0, 1.5 * found(0.0)
    while found(high) > high:
        low, high = high, 2 * high
    return float(brentq(lambda ductility: found(ductility) - ductility, low, high, xtol=1e-12))


@dataclass(frozen=True, eq=False)
class EnergyPrediction:
    """Dampers and their response: s_alpha_1, alpha_bar, their strengths, n_eq, mu, and the peak drifts as lengths."""

    balance: Balance
    coefficient: float
    alpha_bar: Array
    yield_strength: Array
    cycles: float
    ductility: float
    drift: Array

    @property
    def eta(self) -> float:
        return self.cycles * self.ductility

    @property
    def reduction(self) -> float:
        return self.balance.reduction(self.coefficient, self.ductility)

    @property
    def drift_ratio(self) -> Array:
        return self.drift / self.balance.frame.heights

    @property
    def yield_drift(self) -> Array:
        """The dampers'."""
        return np.asarray(self.yield_strength / self.balance.stiffness)
