"""The yield rotation of Eurocode 8, part 3: flexure, shear, and the slip of the bars out of the joint.

    theta_y = phi_y Lv/3 + 0.0014 (1 + 1.5 h/Lv) + phi_y db fy/(8 sqrt(fc))        confirmed in open implementations

phi_y is the curvature at first yield, Lv the shear span, h the depth and db the bars' diameter.

A hinge with `strength = "section"` takes all of it. A fiber member with `bar_slip` has its own flexure and shear, and
takes the slip as a linear spring at its end.
"""

from typing import Any

import numpy as np

from dampframe.structure.jackets import YIELD_ROTATION_FACTOR
from dampframe.structure.section_moments import FirstYield, first_yield
from dampframe.structure.sections import RcSection

ASSUMED_BAR_DIAMETER = 0.02
CRACKED_SHEAR_SHARE = 0.5  # of the elastic stiffness: about the 0.2 Ec of Elwood and Eberhard (2009), from memory


def slip_rotation(curvature: Any, bar_diameter: Any, bar_strength: Any, concrete_strength: Any) -> Any:
    """phi_y db fy/(8 sqrt(fc)), with stresses in MPa."""
    return curvature * bar_diameter * (bar_strength / 1e6) / (8 * (concrete_strength / 1e6) ** 0.5)


def shear_rotation(depth: float, shear_span: float) -> float:
    """0.0014 (1 + 1.5 h/Lv)."""
    return 0.0014 * (1 + 1.5 * depth / shear_span)


def cracking_shear_stress(effective_depth: Any, tension_ratio: Any, strength: Any, axial_stress: Any) -> Any:
    """Eurocode 2, Eq. 6.2: the shear over b d that a member carries without hoops, with no partial factor. In MPa:

        max(0.18 k (100 rho fc)^(1/3), 0.035 k^1.5 sqrt(fc)) + 0.15 sigma        k = 1 + sqrt(0.2 m/d), at most 2

    rho counts up to 0.02, and sigma up to 0.2 fc. Arguments and result are in SI. Confirmed against streng 0.0.7.
    """
    megapascals = strength / 1e6
    size = np.minimum(1 + np.sqrt(0.2 / effective_depth), 2)
    with_bars = 0.18 * size * np.cbrt(100 * np.minimum(tension_ratio, 0.02) * megapascals)
    least = 0.035 * size**1.5 * np.sqrt(megapascals)
    by_compression = 0.15 * np.minimum(axial_stress, 0.2 * strength)
    return 1e6 * np.maximum(with_bars, least) + by_compression


def face_diameter(section: RcSection, side: int) -> float:
    """That of the largest bar of a face; zero where the study gives only the bars' area."""
    return max(layer.diameter for layer in section.layers if side * layer.offset >= section.depth / 4)


def slip_flexibility(section: RcSection, compression: float) -> float:
    """The slip's rotation over the moment at first yield, as a mean of both signs."""
    return sum(slip / state.moment for state, slip in _at_first_yield(section, compression)) / 2


def yield_flexibility(section: RcSection, compression: float, shear_span: float, shear_rigidity: float | None) -> float:
    """The chord rotation over the moment at first yield, as a mean of both signs, for a member that yields before it
    cracks in shear. Its elastic shear is left out, and all its shear if it is to have none."""
    total = 0.0
    for (moment, curvature), slip in _at_first_yield(section, compression):
        bending = curvature * shear_span / 3
        total += (bending + slip) / moment
        if shear_rigidity:
            all_shear = shear_rotation(section.depth, shear_span) / moment
            elastic_shear = 1 / (shear_rigidity * shear_span)
            total += max(all_shear - elastic_shear, 0.0)
    return total / 2 * (YIELD_ROTATION_FACTOR if section.is_enlarged else 1.0)


def _at_first_yield(section: RcSection, compression: float) -> list[tuple[FirstYield, float]]:
    """The section's state and the slip's rotation, for each sign."""
    found = []
    for sign in (1, -1):
        state = first_yield(section, compression, sign)
        diameter = face_diameter(section, -sign) or ASSUMED_BAR_DIAMETER
        slip = slip_rotation(state.curvature, diameter, section.tension_strength, section.concrete_strength)
        found.append((state, slip))
    return found
