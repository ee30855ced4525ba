"""The strut of Huang, Burton and Sattar (2020), a regression on 113 tested frames that needs only a prism's strength.

Em and fm are the masonry's modulus and prism strength, t the thickness, and hw/Lw the clear panel's `aspect`.
The equations are in kN, mm and MPa. They agree with one open implementation; of the paper, only the abstract was seen.
"""

import math

from dampframe.basics.units import MPA
from dampframe.structure.infills import Masonry, Panel, SolidStrut, relative_stiffness
from dampframe.structure.laws import Strut

CRACKING_SHARE, RESIDUAL_SHARE = 0.72, 0.4
_KN, _MM = 1e3, 1e-3
_LEAST_STEP = 1.05  # keeps the envelope's corners apart


def initial_stiffness(modulus: float, thickness: float, aspect: float) -> float:
    """Ke = 0.0143 Em^0.618 t^0.694 (hw/Lw)^-1.096, along the strut."""
    modulus_in_mpa, thickness_in_mm = modulus / MPA, thickness / _MM
    stiffness = 0.0143 * modulus_in_mpa**0.618 * thickness_in_mm**0.694 * aspect**-1.096
    return float(stiffness * _KN / _MM)


def peak_strength(prism_strength: float, thickness: float, length: float) -> float:
    """Fc = 0.003766 fm^0.196 t^0.867 ld^0.792, along a strut of the length ld from joint to joint."""
    sizes = (thickness / _MM) ** 0.867 * (length / _MM) ** 0.792
    return float(0.003766 * (prism_strength / MPA) ** 0.196 * sizes * _KN)


def peak_strain(modulus: float, aspect: float) -> float:
    """dc/ld = 0.0154 Em^-0.197 (hw/Lw)^0.978."""
    return float(0.0154 * (modulus / MPA) ** -0.197 * aspect**0.978)


def softening(prism_strength: float, thickness: float) -> float:
    """-Kpc/Ke = 1.278 fm^-0.357 t^-0.517: the slope after the peak over the first one."""
    return float(1.278 * (prism_strength / MPA) ** -0.357 * (thickness / _MM) ** -0.517)


def prism_strut(panel: Panel, masonry: Masonry) -> SolidStrut:
    """The rule has no width. That given here has its stiffness."""
    length = math.hypot(panel.bay_width, panel.story_height)
    stiffness = initial_stiffness(masonry.modulus, masonry.thickness, panel.height / panel.length)
    return SolidStrut(
        relative_stiffness=relative_stiffness(panel, masonry.modulus, masonry.thickness),
        width=stiffness * length / (masonry.modulus * masonry.thickness),
        strength=peak_strength(masonry.compressive_strength, masonry.thickness, length),
        mode="prism strength",
        stiffness=stiffness,
    )


def prism_law(panel: Panel, masonry: Masonry, solid: SolidStrut, residual: float) -> Strut:
    """The envelope through 72% of the strength, all of it, and the `residual` share."""
    assert solid.stiffness
    length = math.hypot(panel.bay_width, panel.story_height)
    elastic = solid.strength / solid.stiffness
    peak = max(peak_strain(masonry.modulus, panel.height / panel.length) * length, _LEAST_STEP * elastic)
    fall = (1 - residual) * elastic / softening(masonry.compressive_strength, masonry.thickness)
    last = max(peak + fall, _LEAST_STEP * peak)
    return Strut(
        solid.stiffness, CRACKING_SHARE * solid.strength, (peak, solid.strength), (last, residual * solid.strength)
    )
