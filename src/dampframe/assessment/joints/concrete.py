"""The codes' equations for the shear strength of an RC joint. SI units; compression is positive.

bc and hc are the column's width and depth, bb the beam's width, and bj the joint's. v is the joint's shear stress,
sigma the column's axial stress, and nu = sigma/fc. Ash is the area of one set of hoops, which are s apart.

The codes' texts were not at hand. The Circolare's tension, EN 1998-1's crushing and width, and the values of ASCE 41's
gamma are confirmed in the sources that docs/joints.md names. What hoops add, the order of the gammas and ASCE 41's
width are from memory.
"""

import math
from typing import Literal

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.units import MPA

JointKind = Literal["interior", "exterior", "knee"]
EXTERIOR_SHARE = 0.8
# ASCE 41-17, Table 10-12, by whether the hoops conform: with transverse beams, and without.
_GAMMA: dict[bool, dict[JointKind, tuple[int, int]]] = {
    True: {"interior": (20, 15), "exterior": (15, 12), "knee": (8, 8)},
    False: {"interior": (12, 10), "exterior": (8, 6), "knee": (4, 4)},
}


def ec8_width(column_width: float, column_depth: float, beam_width: float) -> float:
    """EN 1998-1, Eq. 5.34: bj = min(the wider of bc and bb, the narrower + hc/2)."""
    narrower, wider = sorted((column_width, beam_width))
    return min(wider, narrower + column_depth / 2)


def tensile_strength(concrete_strength: float) -> float:
    """Circolare 7/2019, C8.7.2.11: ft = 0.3 sqrt(fc), in MPa."""
    return 0.3 * math.sqrt(concrete_strength * MPA)


def cracking_stress(tensile: float, axial_stress: Array, hoop_stress: float = 0.0) -> Array:
    """EN 1998-1, Eq. 5.35: v = sqrt((ft + p)(ft + sigma)), where the hoops give p = Ash fyw/(bj s).

    Without hoops this is the shear stress at which the principal tension reaches ft.
    """
    return np.sqrt((tensile + hoop_stress) * np.maximum(tensile + axial_stress, 0.0))


def tension_usage(shear_stress: Array, tensile: float, axial_stress: Array, hoop_stress: float = 0.0) -> Array:
    """The factor by which v and sigma must be divided to lie on `cracking_stress`.

    Without hoops this is the principal tension, sqrt(sigma^2/4 + v^2) - sigma/2, over ft.
    """
    half_axial = axial_stress / (2 * tensile)
    shear_squared = shear_stress**2 / (tensile * (tensile + hoop_stress))
    return np.asarray(np.sqrt(half_axial**2 + shear_squared) - half_axial)


def tie_strength(hoop_force: float, axial_ratio: Array) -> Array:
    """EN 1998-1, Eq. 5.36: the force of the beams' bars that hoops hold after cracking, Ash fyw/(1 - 0.8 nu)."""
    return hoop_force / (1 - 0.8 * np.minimum(axial_ratio, 1.0))


def strut_efficiency(concrete_strength: float) -> float:
    """EN 1998-1, 5.5.3.3: eta = 0.6 (1 - fc/250 MPa)."""
    return 0.6 * (1 - concrete_strength / (250 * MPA))


def crushing_stress(concrete_strength: float, efficiency: float, axial_ratio: Array) -> Array:
    """EN 1998-1, Eq. 5.33: v = eta fc sqrt(1 - nu/eta), of an interior joint. Tension does not raise it."""
    return efficiency * concrete_strength * np.sqrt(np.clip(1 - axial_ratio / efficiency, 0.0, 1.0))


def asce41_width(column_width: float, column_depth: float, beam_width: float) -> float:
    """ASCE 41-17, 10.4.2.3.2, for beams on the column's axis: bj = min(bc, bb + hc)."""
    return min(column_width, beam_width + column_depth)


def asce41_gamma(kind: JointKind, *, conforms: bool, has_transverse_beams: bool) -> int:
    """Hoops conform if they lie no more than half the column's depth apart."""
    with_beams, without_beams = _GAMMA[conforms][kind]
    return with_beams if has_transverse_beams else without_beams


def asce41_stress(gamma: float, concrete_strength: float) -> float:
    """ASCE 41-17, Eq. 10-4, for concrete of normal weight: v = 0.083 gamma sqrt(fc), in MPa."""
    return 0.083 * gamma * math.sqrt(concrete_strength * MPA)
