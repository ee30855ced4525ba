"""How codes reduce a 5% spectrum for another damping ratio h."""

import math
from collections.abc import Callable

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.design.displacement.equations import spectrum_reduction
from dampframe.motions.national_spectra import chinese_shape

Reduction = Callable[[float, Array, float], float | Array]  # of the damping ratio, the periods and the corner period

_INDIAN_RATIOS = (0.0, 0.02, 0.05, 0.07, 0.10, 0.15, 0.20, 0.25, 0.30)
_INDIAN_FACTORS = (3.20, 1.40, 1.00, 0.90, 0.80, 0.70, 0.60, 0.55, 0.50)


def damping_coefficient(damping: float) -> float:
    """FEMA 440's B = 4/(5.6 - ln(100 h)), by which the 5% spectrum is divided. Not checked against its source."""
    return 4 / (5.6 - math.log(100 * damping))


def eurocode_reduction(damping: float) -> float:
    """EN 1998-1's eta = sqrt(10/(5 + 100 h)), at least 0.55. Confirmed in an open implementation of NTC 2018."""
    return max(math.sqrt(0.10 / (0.05 + damping)), 0.55)


def indian_reduction(damping: float) -> float:
    """The multiplying factor of IS 1893:2002, interpolated. Confirmed in one implementation."""
    return float(np.interp(damping, _INDIAN_RATIOS, _INDIAN_FACTORS))


def chinese_reduction(damping: float, periods: Array, corner_period: float) -> Array:
    """GB 50011's curve at this damping over that at 5%. Unlike the others, it depends on the period."""
    return chinese_shape(periods, corner_period, damping) / chinese_shape(periods, corner_period)


def _at_all_periods(factor: Callable[[float], float]) -> Reduction:
    return lambda damping, _periods, _corner: factor(damping)


_EUROCODE = ("sqrt(10/(5 + 100 h)), at least 0.55", _at_all_periods(eurocode_reduction))
REDUCTIONS: dict[str, tuple[str, Reduction]] = {
    "japan": ("1.5/(1 + 10 h)", _at_all_periods(spectrum_reduction)),
    **dict.fromkeys(("ec8", "ntc2018", "p100", "tbdy2018"), _EUROCODE),
    "gb50011": ("the ratio of that code's curves at h and at 5%, by its gamma, eta1 and eta2,", chinese_reduction),
    "is1893": ("the factor that IS 1893:2002 tabulates", _at_all_periods(indian_reduction)),
    "other": (
        "(5.6 - ln(100 h))/4, with h at least 1%",
        _at_all_periods(lambda ratio: 1 / damping_coefficient(max(ratio, 0.01))),
    ),
}
