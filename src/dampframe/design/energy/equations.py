"""The equations of Benavent-Climent, "Energy-based design of non-traditional structures incorporating hysteretic
dampers", in SI units. Arrays run from the bottom story up. The prefix f is the frame's, and s the dampers'.

    M, T_1, fk      the bare frame's whole mass, first period and story stiffnesses
    K               the dampers' stiffness over the frame's
    alpha, s_alpha  a story's yield shear, and its dampers', over the weight that it carries
    alpha_bar       alpha over the first story's
    mu, eta         the dampers' peak and cumulative plastic deformation, over their yield deformation
    V_D             the energy that contributes to damage, M V_D^2/2, as a velocity
    T_G             the period at which the spectrum of V_D levels off
"""

import math
from typing import Literal

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.basics.units import GRAVITY
from dampframe.design.lateral_forces import story_shears

Proximity = Literal["near", "far"]

MANFREDI_CONSTANTS = {"near": (0.23, 0.4), "far": (0.18, 0.6)}


def first_story_stiffness_factor(first_stiffness: float, mass: float, frame_period: float) -> float:
    """chi_1 = fk_1/k_eq, Eq. 11. The spring k_eq = 4 pi^2 M/T_1^2 gives the whole mass the frame's period."""
    return first_stiffness * frame_period**2 / (4 * math.pi**2 * mass)


def strength_share(stiffness_ratio: Array, ductility: Array) -> Array:
    """beta = K/(K + mu + 1), Eqs. 15 and 40: the dampers' share of the peak story shear.

    A negative mu, of dampers that stay elastic, counts as zero.
    """
    return stiffness_ratio / (stiffness_ratio + np.maximum(ductility, 0) + 1)


def optimum_strength_share(stiffness_ratio: Array) -> Array:
    """beta_opt = 1 - 1/sqrt(K + 1), Eq. 16, after Inoue and Kuwahara."""
    return 1 - 1 / np.sqrt(stiffness_ratio + 1)


def optimum_stiffness_ratio(yield_deformation_ratio: Array) -> Array:
    """K = (1 - 2 nu)/nu^2, Eq. 22, from nu: the dampers' yield drift over the frame's."""
    if np.any(yield_deformation_ratio <= 0) or np.any(yield_deformation_ratio >= 0.5):
        raise InputError("Eq. 22 gives a stiffness ratio only for a yield drift ratio above 0 and below 0.5")
    return (1 - 2 * yield_deformation_ratio) / yield_deformation_ratio**2


def exponential_distribution(frame_stiffness: Array, frame_period: float, predominant_period: float) -> Array:
    """alpha_bar = exp(a x - b x^2), Eq. 23, with x = (i - 1)/N in story i of N.

    a = 1 - 0.02 fk_1/fk_N - 0.16 T_1/T_G, and b = 0.5 - 0.05 fk_1/fk_N - 0.3 T_1/T_G.
    """
    x = np.arange(len(frame_stiffness)) / len(frame_stiffness)
    taper = frame_stiffness[0] / frame_stiffness[-1]
    periods = frame_period / predominant_period
    linear = 1 - 0.02 * taper - 0.16 * periods
    quadratic = 0.5 - 0.05 * taper - 0.3 * periods
    return np.exp(linear * x - quadratic * x**2)


def akiyama_distribution(stories: int) -> Array:
    """alpha_bar by Akiyama's polynomial. Not checked against its source."""
    x = np.arange(stories) / stories
    polynomial = np.polyval([30.1586, -59.4827, 42.5833, -11.8519, 1.5927, 1], x)
    return np.where(x <= 0.2, 1 + 0.5 * x, polynomial)


def damper_distribution(distribution: Array, stiffness_ratio: Array) -> Array:
    """s_alpha_i/s_alpha_1 = alpha_bar_i K_i (K_1 + 1)/(K_1 (K_i + 1)), Eq. 24."""
    share = stiffness_ratio / (stiffness_ratio + 1)
    return distribution * share / share[0]


def whole_distribution(of_dampers: Array, stiffness_ratio: Array) -> Array:
    """alpha_bar of frame and dampers together: Eq. 24 the other way round."""
    return of_dampers / damper_distribution(np.ones_like(of_dampers), stiffness_ratio)


def energy_spread(distribution: Array, masses: Array, frame_stiffness: Array, stiffness_ratio: Array) -> float:
    """gamma_1, Eq. 27: the plastic energy of all dampers over that of the first story's.

    A story's is eta sQ_y^2/(K fk), Eq. 26, and eta is the same in all.
    """
    strength = damper_distribution(distribution, stiffness_ratio) * story_shears(masses)
    energy = strength**2 / (stiffness_ratio * frame_stiffness)
    return float(energy.sum() / energy[0])


def elastic_shear_coefficient(velocity: float, frame_period: float) -> float:
    """alpha_e = 2 pi V_D/(g T_1), Eq. 30: the base shear coefficient at which the bare frame stores the energy."""
    return 2 * math.pi * velocity / (GRAVITY * frame_period)


def reduction_factor(elastic_coefficient: float, damper_coefficient: float, first_ratio: float) -> float:
    """R = K_1 alpha_e/((K_1 + 1) s_alpha_1) of Eq. 34: alpha_e over the yield coefficient of frame and dampers."""
    return first_ratio * elastic_coefficient / ((first_ratio + 1) * damper_coefficient)


def manfredi_cycles(
    reduction: float, frame_period: float, corner_period: float, cyclic_index: float, proximity: Proximity
) -> float:
    """n_eq = eta/mu = 1 + c1 I_D sqrt(T_NH/T_1) (R - 1)^c2, Eq. 34.

    T_NH is the `corner_period`, and I_D the `cyclic_index`. The equation ends at R = 1; below it, its end value holds.
    """
    c1, c2 = MANFREDI_CONSTANTS[proximity]
    past_yield = max(reduction - 1, 0)
    return 1 + c1 * cyclic_index * math.sqrt(corner_period / frame_period) * math.pow(past_yield, c2)


def akiyama_cycles(strength_ratio: float, *, degrading: bool) -> float:
    """n_eq, Eqs. 35 to 38. `strength_ratio` is r_q, the frame's peak shear over the dampers' strength.

    Eq. 18 prints r_q upside down; Eqs. 19 to 21 need it this way up.
    """
    at_zero, slope = (3.75, 1.25) if degrading else (4.0, 4.0)
    return at_zero + slope * min(strength_ratio, 1.0)


def plastic_deformation_ratio(
    cycles: float, spread_over_factor: float, first_ratio: float, elastic_over_damper: float
) -> float:
    """Eq. 41, from n_eq, gamma_1/chi_1, K_1 and alpha_e/s_alpha_1:

        mu = K_1 (sqrt(t^2 + 2 t/K_1 + (alpha_e/s_alpha_1)^2) - t) - 1        t = n_eq gamma_1/chi_1

    The paper prints the last t under the root. It stands outside: only then does mu solve Eqs. 31 and 40.
    """
    t = cycles * spread_over_factor
    root = math.sqrt(t**2 + 2 * t / first_ratio + elastic_over_damper**2)
    return first_ratio * (root - t) - 1
