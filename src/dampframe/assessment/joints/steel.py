"""The codes' equations for steel panel zones and reduced beam sections. SI units.

dc, bf, tf and tw are the column's sizes, r its fillet, and db the beam's depth. P/Py is the column's axial force over
its squash load.

The codes' texts were not at hand. The panels' strengths and the shear at a cut are confirmed in the open code that
docs/joints.md names. Eurocode's doubler, the limits of slenderness and distortion, and a cut's ranges are from memory.
"""

import math

import numpy as np

from dampframe.assessment.acceptance.rules import Acceptance, SteelCode
from dampframe.basics.arrays import Array
from dampframe.structure.steel_section import Shape

PEAK_FACTOR = 1.15  # AISC 358's Cpr = (Fy + Fu)/2Fy, of A992 steel
CUT_RANGES = {"start": (0.5, 0.75), "length": (0.65, 0.85), "cut": (0.1, 0.25)}  # AISC 358, over bf, d and bf
_AT_FULL_STRENGTH = 4.0
_DISTORTIONS = {"DL": 1.0, "IO": 2.0, "LS": 9.0, "CP": 12.0}


def aisc_web_share(shear_area: float, yield_stress: float) -> float:
    """AISC 360, Eq. J10-11, first term: 0.6 Fy dc t, where t is the web with its doubler."""
    return 0.6 * yield_stress * shear_area


def aisc_flange_share(column: Shape, yield_stress: float, beam_depth: float) -> float:
    """AISC 360, Eq. J10-11, second term: 0.6 Fy x 3 bf tf^2/db."""
    return 0.6 * yield_stress * 3 * column.width * column.flange**2 / beam_depth


def aisc_axial_factor(axial_share: Array) -> Array:
    """AISC 360, Eq. J10-12: 1.9 - 1.2 P/Py, above P/Py = 0.75."""
    return np.clip(1.9 - 1.2 * axial_share, 0.0, 1.0)


def ec3_shear_area(column: Shape, area: float, doubler: float) -> float:
    """EN 1993-1-1, 6.2.6: Avc = A - 2 b tf + (tw + 2 r) tf of a rolled I, and hw tw of a welded one.

    A doubler reaches to the fillets, and counts with no more than the web's own thickness: EN 1993-1-8, 6.2.6.1.
    """
    added = clear_web_depth(column) * min(doubler, column.web)
    if not column.fillet:
        return clear_web_depth(column) * column.web + added
    flanges = 2 * column.width * column.flange
    over_web = (column.web + 2 * column.fillet) * column.flange
    return area - flanges + over_web + added


def ec3_web_share(shear_area: float, yield_stress: float) -> float:
    """EN 1993-1-8, Eq. 6.7: Vwp = 0.9 fy Avc/sqrt(3)."""
    return 0.9 * yield_stress * shear_area / math.sqrt(3)


def ec3_flange_share(column: Shape, yield_stress: float, lever_arm: float) -> float:
    """EN 1993-1-8, Eq. 6.8: Vwp,add = 4 Mpl,fc/ds, with Mpl,fc = b tf^2 fy/4."""
    return column.width * column.flange**2 * yield_stress / lever_arm


def plate_strength(shear_area: float, yield_stress: float, axial_share: Array) -> Array:
    """Plates that yield in shear beside the column's axial stress, by von Mises: V = Av Fy sqrt((1 - n^2)/3)."""
    return shear_area * yield_stress / math.sqrt(3) * yield_share(axial_share)


def yield_share(axial_share: Array) -> Array:
    """The share of the yield stress in shear that is left beside n = P/Py: sqrt(1 - n^2)."""
    return np.sqrt(np.maximum(1 - axial_share**2, 0.0))


def clear_web_depth(shape: Shape) -> float:
    return shape.depth - 2 * (shape.flange + shape.fillet)


def slenderness_limit(code: SteelCode, yield_stress: float, modulus: float) -> float:
    """The h/t up to which a plate yields in shear before it buckles: EN 1993-1-8, 6.2.6.1, and AISC 360, G2.1."""
    if code == "ec3":
        return 69 * math.sqrt(235e6 / yield_stress)
    return 1.10 * math.sqrt(5.34 * modulus / yield_stress)


def allowed_distortion(rules: Acceptance) -> float:
    """A panel's whole distortion over that at yield.

    ASCE 41's limit states take the plastic 1, 8 and 11 of FEMA 356, and EC8-3's DL an elastic panel. Otherwise it is 4,
    at which the panel has the strength of AISC's Eq. J10-11.
    """
    return _DISTORTIONS.get(rules.limit_state, _AT_FULL_STRENGTH)


def hinge_shear(peak_moment: float, shear_span: float, line_load: float, hinge_span: float) -> float:
    """AISC 358, 5.8: V = 2 Mpr/Lh + w Lh/2 at a cut. The shear span is Lh/2, or Lh if the far end is pinned."""
    return peak_moment / shear_span + line_load * hinge_span / 2
