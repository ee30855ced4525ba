"""Lateral forces: the codes' base shears, and distributions over the height.

Lists run from the bottom up, and floor forces sum to one. ASCE 7's formulas agree with an open implementation, but for
its least coefficients, its branch beyond T_L and the Ct of "eccentric" and "other". Those, Eurocode 8's formulas and
the numbers of all clauses are from memory.
"""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError

System = Literal["brb", "eccentric", "moment", "other"]
ASCE7_PERIOD_FACTORS = {"brb": (0.03, 0.75), "eccentric": (0.03, 0.75), "moment": (0.028, 0.8), "other": (0.02, 0.75)}
EC8_PERIOD_FACTORS = {"brb": 0.05, "eccentric": 0.075, "moment": 0.085, "other": 0.05}
EC8_LOWER_BOUND = 0.2  # beta, as recommended
_FOOT = 0.3048


def shape_forces(masses: ArrayLike, shape: ArrayLike) -> Array:
    """Floor forces in proportion to mass times a displacement `shape`, such as the first mode."""
    forces = np.asarray(masses, dtype=float) * np.asarray(shape, dtype=float)
    return forces / forces.sum()


def uniform_forces(masses: ArrayLike) -> Array:
    """Floor forces in proportion to mass."""
    return shape_forces(masses, 1.0)


def triangular_forces(masses: ArrayLike, story_heights: ArrayLike) -> Array:
    """Floor forces in proportion to mass times height above the base (Mukoyama et al., Eq. 8)."""
    return shape_forces(masses, np.cumsum(story_heights))


def story_shears(floor_forces: ArrayLike) -> Array:
    """The sum of the floor forces, or weights, that each story carries."""
    return np.cumsum(np.asarray(floor_forces, dtype=float)[::-1])[::-1]


def ai_distribution(masses: ArrayLike, period: float) -> Array:
    """Each story's shear coefficient over the first story's, by Japan's Building Standard Law.

    Ai = 1 + (1/sqrt(a) - a) 2T/(1 + 3T), where a is the share of the weight that the story carries and T is in s.
    Agrees with open implementations; the law's own text was not seen.
    """
    carried = story_shears(masses)
    if period < 0 or carried.min() <= 0:
        raise InputError("the Ai distribution needs a period of zero or more, and a mass on the top floor")
    share = carried / carried[0]
    return 1 + (1 / np.sqrt(share) - share) * 2 * period / (1 + 3 * period)


def ai_forces(masses: ArrayLike, period: float) -> Array:
    """The floor forces whose story shears follow the Ai distribution."""
    shears = ai_distribution(masses, period) * story_shears(masses)
    return -np.diff(shears, append=0.0) / shears[0]


def drift_matrix(stories: int) -> Array:
    """Turns floor displacements into story drifts; its transpose turns story shears into floor forces."""
    return np.eye(stories) - np.eye(stories, k=-1)


def power_forces(masses: ArrayLike, story_heights: ArrayLike, exponent: float) -> Array:
    """Floor forces in proportion to mass times height to the power k (ASCE 7-16, Eq. 12.8-12)."""
    return shape_forces(masses, np.cumsum(story_heights) ** exponent)


def asce7_exponent(period: float) -> float:
    """k: 1 up to a period of 0.5 s, 2 from 2.5 s, and linear between (ASCE 7-16, 12.8.3)."""
    return float(np.interp(period, (0.5, 2.5), (1.0, 2.0)))


def asce7_approximate_period(height: float, system: System) -> float:
    """Ta = Ct h^x in s, with h in feet (ASCE 7-16, Eq. 12.8-7). `height` is in m."""
    factor, power = ASCE7_PERIOD_FACTORS[system]
    return float(factor * (height / _FOOT) ** power)


def asce7_period_cap(s_d1: float) -> float:
    """Cu, the most by which a computed period may exceed Ta (ASCE 7-16, Table 12.8-1). S_D1 is in g."""
    return float(np.interp(s_d1, (0.1, 0.15, 0.2, 0.3), (1.7, 1.6, 1.5, 1.4)))


def asce7_coefficient(
    period: float, *, s_ds: float, s_d1: float, long_period: float, r: float, importance: float, s_1: float = 0.0
) -> float:
    """Cs, the base shear over the weight (ASCE 7-16, Eqs. 12.8-2 to 12.8-6). Accelerations are in g, periods in s.

    Cs = min(S_DS, S_D1/T, S_D1 T_L/T^2) Ie/R. It is at least 0.044 S_DS Ie and 0.01, and 0.5 S_1 Ie/R from S_1 = 0.6.
    """
    falling = s_d1 / period * min(1.0, long_period / period)
    from_spectrum = min(s_ds, falling) * importance / r
    least = max(0.044 * s_ds * importance, 0.01)
    near_fault = 0.5 * s_1 * importance / r if s_1 >= 0.6 else 0.0
    return max(from_spectrum, least, near_fault)


def ec8_approximate_period(height: float, system: System) -> float:
    """T1 = Ct H^(3/4) in s, for a height in m of up to 40 (EN 1998-1, Eq. 4.6)."""
    return float(EC8_PERIOD_FACTORS[system] * height**0.75)


def ec8_design_acceleration(period: float, *, a_g: float, plateau: float, corners: Sequence[float], q: float) -> float:
    """Sd(T), in the unit of a_g (EN 1998-1, Eqs. 3.13 to 3.16).

    `plateau` is the elastic spectrum's, 2.5 a_g S, and `corners` are T_B, T_C and T_D in s. Sd runs straight from
    2/3 a_g S to 2.5 a_g S/q at T_B. It falls as 1/T from T_C and as 1/T^2 from T_D, but not below 0.2 a_g.
    """
    t_b, t_c, t_d = corners
    if period <= t_c:
        at_zero = 2 / 3 * plateau / 2.5
        return float(np.interp(period, (0.0, t_b), (at_zero, plateau / q)))
    falling = plateau / q * t_c / period * min(1.0, t_d / period)
    return max(falling, EC8_LOWER_BOUND * a_g)


def ec8_mass_factor(period: float, corner_period: float, stories: int) -> float:
    """Lambda of Fb = Sd(T1) m lambda (EN 1998-1, Eq. 4.5): the first mode has less than the whole mass."""
    return 0.85 if period <= 2 * corner_period and stories > 2 else 1.0
