"""The equations of Tokyay (2002), in SI units. Lists run from the bottom up.

m, phi      a floor's mass, and its displacement in the `shape`; d phi is a story's difference of those
T, omega    the period, and 2 pi/T
c, xi       a story's viscous coefficient, and the damping ratio
u, mu       a damper's amplitude, and that over its yield deformation
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.design.lateral_forces import story_shears


@dataclass(frozen=True)
class EqualBraces:
    """`count` equal braces of one story. `cosine` is that of their angle with the horizontal.

    The thesis defines the angle so too, but its figures of section 4.2 take it from the vertical.
    """

    count: int
    cosine: float
    length: float
    modulus: float
    yield_stress: float


def brace_strength(braces: Sequence[EqualBraces], area: float) -> float:
    """sum(n A fy cos(theta)): the story shear at which braces of this area yield (Eqs. 4.2 and 5.3)."""
    return area * sum(group.count * group.cosine * group.yield_stress for group in braces)


def brace_stiffness(braces: Sequence[EqualBraces], area: float) -> float:
    """sum(n (A E/L) cos(theta)^2): the story stiffness of braces of this area between rigid joints (Eq. 4.3)."""
    return area * sum(group.count * group.modulus * group.cosine**2 / group.length for group in braces)


def area_for_shear(braces: Sequence[EqualBraces], shear: float, stress_factor: float) -> float:
    """The area at which the braces carry a story shear at `stress_factor` times their yield stress (Eq. 4.1)."""
    return shear / (stress_factor * brace_strength(braces, 1.0)) if shear else 0.0


def area_for_stiffness(braces: Sequence[EqualBraces], stiffness: float) -> float:
    """The area at which the braces give a story stiffness between rigid joints (Eq. 5.2)."""
    return stiffness / brace_stiffness(braces, 1.0) if stiffness else 0.0


def column_stiffness(rigidity: float, height: float, beam_restraint: float) -> float:
    """The lateral stiffness of a column of `rigidity` EI, under beams whose EI/L add up to `beam_restraint`.

    This is 12 EI / (h^3 (1 + r)) between two equal beams (Eq. 4.4) and 12 EI / (h^3 (1 + 2 r)) beside one (Eq. 4.5),
    with r = Ic Lb / (h Ib), written so that it holds for unequal beams too.
    """
    between_rigid_beams = 12 * rigidity / height**3
    return between_rigid_beams * beam_restraint / (beam_restraint + 2 * rigidity / height)


def target_shape(story_drifts: Array) -> Array:
    """The floors' displacements over the roof's, when every story is at its allowed drift (Eq. 4.8)."""
    return np.cumsum(story_drifts) / story_drifts.sum()


def modal_mass(masses: Array, shape: Array) -> float:
    """sum(m phi^2) (Eq. 4.12)."""
    return float(masses @ shape**2)


def participation_factor(masses: Array, shape: Array) -> float:
    """Gamma = sum(m phi)/sum(m phi^2) (Eq. 4.17)."""
    return float(masses @ shape) / modal_mass(masses, shape)


def stiffness_for_shape(masses: Array, shape: Array, period: float) -> Array:
    """The story stiffnesses whose first mode has this shape and period (Eqs. 4.7, 4.14 and 4.19).

    Each is the story's shear, omega^2 sum(m phi) over the floors that it carries, over its d phi.
    """
    shears = (2 * math.pi / period) ** 2 * story_shears(masses * shape)
    return shears / np.diff(shape, prepend=0.0)


def _story_work(shape: Array, coefficients: Array | float) -> float:
    """sum(c (d phi)^2)."""
    return float(np.sum(coefficients * np.diff(shape, prepend=0.0) ** 2))


def coefficient_for_damping(masses: Array, shape: Array, period: float, ratio: float) -> float:
    """c_av, the viscous coefficient of every story that gives this shape a damping ratio (Eqs. 4.13 and 4.20)."""
    return 4 * math.pi / period * ratio * modal_mass(masses, shape) / _story_work(shape, 1.0)


def damping_ratio(masses: Array, shape: Array, period: float, coefficients: Array) -> float:
    """xi = T sum(c (d phi)^2)/(4 pi sum(m phi^2)): what the stories' coefficients give this shape (Eq. 4.13)."""
    return period * _story_work(shape, coefficients) / (4 * math.pi * modal_mass(masses, shape))


def hysteretic_strength(coefficient: float, period: float, amplitude: float, ductility: float) -> float:
    """Fy = (pi omega u/4) (mu/(mu - 1)) c dissipates as much as a viscous damper, in a steady cycle (Eq. 5.4)."""
    return math.pi**2 * amplitude / (2 * period) * ductility / (ductility - 1) * coefficient


def equivalent_coefficient(strength: float, stiffness: float, period: float, amplitude: float) -> float:
    """c = 4 Fy (u - Fy/k)/(pi omega u^2), which an elastic-perfectly plastic damper stands for (Eq. 6.1)."""
    plastic = amplitude - strength / stiffness if stiffness else 0.0
    return 2 * period * strength * max(plastic, 0.0) / (math.pi * amplitude) ** 2


def consistent_strength(coefficient: float, stiffness: float, period: float, amplitude: float) -> float:
    """The least yield force that meets Eq. 5.4 at the ductility which it gives a damper of the stiffness k.

    The thesis does not tie the ductility to the stiffness. With mu = k u/Fy the equation is a quadratic, and

        Fy = (k u/2) (1 - sqrt(1 - pi omega c/k))

    A damper dissipates the most at a ductility of 2; if that is too little, no force meets the equation, and this is
    the one that comes nearest.
    """
    if not stiffness:
        return 0.0
    needed = 2 * math.pi**2 * coefficient / (period * stiffness)
    return stiffness * amplitude / 2 * (1 - math.sqrt(max(1 - needed, 0.0)))
