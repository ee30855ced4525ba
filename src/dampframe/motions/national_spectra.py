"""The elastic spectra of Turkey, China, India, Italy and Romania. docs/spectra.md says what each was checked with."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dampframe.basics.arrays import Array
from dampframe.basics.units import GRAVITY
from dampframe.motions.design_spectra import CodeSpectrum

_TURKISH_SHORT = (0.25, 0.5, 0.75, 1.0, 1.25, 1.5)
_TURKISH_ONE_SECOND = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6)
_TURKISH_SOILS = {  # F_S at each S_S above, and F_1 at each S_1, both in g
    "ZA": ((0.8,) * 6, (0.8,) * 6),
    "ZB": ((0.9,) * 6, (0.8,) * 6),
    "ZC": ((1.3, 1.3, 1.2, 1.2, 1.2, 1.2), (1.5, 1.5, 1.5, 1.5, 1.5, 1.4)),
    "ZD": ((1.6, 1.4, 1.2, 1.1, 1.0, 1.0), (2.4, 2.2, 2.0, 1.9, 1.8, 1.7)),
    "ZE": ((2.4, 1.7, 1.3, 1.1, 0.9, 0.8), (4.2, 3.3, 2.8, 2.4, 2.2, 2.0)),
}
CHINESE_INTENSITIES = (6, 7, 7.5, 8, 8.5, 9)
_CHINESE_PEAKS = {  # alpha_max at each intensity
    "frequent": (0.04, 0.08, 0.12, 0.16, 0.24, 0.32),
    "basic": (0.12, 0.23, 0.34, 0.45, 0.68, 0.90),
    "rare": (0.28, 0.50, 0.72, 0.90, 1.20, 1.40),
}
_CHINESE_CORNERS = {  # T_g in s, in the design groups 1, 2 and 3
    "I0": (0.20, 0.25, 0.30),
    "I1": (0.25, 0.30, 0.35),
    "II": (0.35, 0.40, 0.45),
    "III": (0.45, 0.55, 0.65),
    "IV": (0.65, 0.75, 0.90),
}
_CHINESE_LAST_PERIOD = 6.0
_INDIAN_ZONES = {"II": 0.10, "III": 0.16, "IV": 0.24, "V": 0.36}  # Z, from memory
_INDIAN_LEVELS = {"design": (0.5, "(Z/2)"), "maximum": (1.0, "Z")}  # the share of Z, and its formula
# The corner period in s, Sa/g times T past it, and Sa/g past 4 s.
_INDIAN_SOILS = {"rock": (0.40, 1.00, 0.25), "medium": (0.55, 1.36, 0.34), "soft": (0.67, 1.67, 0.42)}
_ITALIAN_SOILS = {  # S_S = a - b F0 a_g within its bounds, and C_C = c Tc*^d: a, b, the bounds, c, d
    "A": (1.0, 0.0, 1.0, 1.0, 1.0, 0.0),
    "B": (1.4, 0.4, 1.0, 1.2, 1.10, -0.20),
    "C": (1.7, 0.6, 1.0, 1.5, 1.05, -0.33),
    "D": (2.4, 1.5, 0.9, 1.8, 1.25, -0.50),
    "E": (2.0, 1.1, 1.0, 1.6, 1.15, -0.40),
}
_ITALIAN_TOPOGRAPHY = {"T1": 1.0, "T2": 1.2, "T3": 1.2, "T4": 1.4}  # S_T
ROMANIAN_CORNERS = {0.7: (0.14, 0.7, 3.0), 1.0: (0.2, 1.0, 3.0), 1.6: (0.32, 1.6, 2.0)}  # T_B, T_C, T_D in s


def turkish_spectrum(short_period: float, one_second: float, soil_class: str) -> CodeSpectrum:
    """TBDY 2018, for the map's S_S and S_1 in m/s2. The soil factors are interpolated.

    The plateau is S_DS = S_S F_S. With S_D1 = S_1 F_1 it lasts from 0.2 T_B to T_B = S_D1/S_DS.
    """
    short, long = short_period / GRAVITY, one_second / GRAVITY
    short_factors, long_factors = _TURKISH_SOILS[soil_class]
    s_ds = short * float(np.interp(short, _TURKISH_SHORT, short_factors))
    s_d1 = long * float(np.interp(long, _TURKISH_ONE_SECOND, long_factors))
    description = (
        f"TBDY 2018 spectrum, soil {soil_class}, S_S = {short:.4g} g, S_1 = {long:.4g} g, S_DS = {s_ds:.4g} g, "
        f"S_D1 = {s_d1:.4g} g, T_L = 6 s"
    )
    return CodeSpectrum(description, s_ds * GRAVITY, 0.2 * s_d1 / s_ds, s_d1 / s_ds, 6.0, pairs="srss")


def chinese_shape(periods: ArrayLike, corner_period: float, damping: float = 0.05) -> Array:
    """GB 50011's alpha over alpha_max, for the `corner_period` T_g:

        from 0.45 to eta2 in a straight line     up to 0.1 s
        eta2                                     up to T_g
        eta2 (T_g/T)^gamma                       up to 5 T_g
        eta2 0.2^gamma - eta1 (T - 5 T_g)        up to 6 s

    The code ends there; beyond it the pseudo-velocity is held.
    """
    gamma = 0.9 + (0.05 - damping) / (0.3 + 6 * damping)
    eta1 = max(0.02 + (0.05 - damping) / (4 + 32 * damping), 0.0)
    eta2 = max(1 + (0.05 - damping) / (0.08 + 1.6 * damping), 0.55)

    period = np.asarray(periods, dtype=float)
    within = np.minimum(period, _CHINESE_LAST_PERIOD)
    rising = 0.45 + (eta2 - 0.45) * period / 0.1
    curved = eta2 * np.clip(within / corner_period, 1, 5) ** -gamma
    straight_drop = eta1 * np.maximum(within - 5 * corner_period, 0)
    shape = np.where(period < 0.1, rising, curved - straight_drop)
    return shape / np.maximum(1.0, period / _CHINESE_LAST_PERIOD)


@dataclass(frozen=True)
class ChineseSpectrum:
    """`plateau` is alpha_max g, and `corner_period` T_g."""

    description: str
    plateau: float
    corner_period: float

    def acceleration(self, periods: ArrayLike) -> Array:
        return self.plateau * chinese_shape(periods, self.corner_period)


def chinese_spectrum(
    intensity: float, level: str, group: int, site_class: str, *, peak: float | None = None, corner: float | None = None
) -> ChineseSpectrum:
    """GB 50011. `peak` and `corner` replace the tables' alpha_max and T_g.

    The table's T_g is 0.05 s longer at the rare level (from memory).
    """
    added = 0.05 if level == "rare" and corner is None else 0.0
    peak = peak or _CHINESE_PEAKS[level][CHINESE_INTENSITIES.index(intensity)]
    corner = corner or _CHINESE_CORNERS[site_class][group - 1] + added
    remark = " (with 0.05 s for the rare level)" if added else ""
    description = (
        f"GB 50011 spectrum, intensity {intensity:g}, {level} earthquake, group {group}, site {site_class}, "
        f"alpha_max = {peak:g}, T_g = {corner:.3g} s{remark}"
    )
    return ChineseSpectrum(description, peak * GRAVITY, corner)


@dataclass(frozen=True)
class IndianSpectrum:
    """`ground` in m/s2 times Sa/g: 1 + 15 T up to 2.5, `falling`/T past the corner, and `tail` past 4 s."""

    description: str
    ground: float
    corner_period: float
    falling: float
    tail: float

    def acceleration(self, periods: ArrayLike) -> Array:
        period = np.asarray(periods, dtype=float)
        up_to_corner = np.minimum(1 + 15 * period, 2.5)
        falling = self.falling / np.maximum(period, self.corner_period)
        past_corner = np.where(period > 4, self.tail, falling)
        return self.ground * np.where(period <= self.corner_period, up_to_corner, past_corner)


def indian_spectrum(zone: str, soil_type: str, importance: float = 1.0, level: str = "design") -> IndianSpectrum:
    """IS 1893 with R = 1: (Z/2) I Sa/g for the design earthquake, and Z I Sa/g for the maximum considered one."""
    factor = _INDIAN_ZONES[zone]
    share, words = _INDIAN_LEVELS[level]
    description = (
        f"IS 1893 spectrum {words} I Sa/g with R = 1, zone {zone} (Z = {factor:g}), {soil_type} soil, "
        f"I = {importance:g}"
    )
    return IndianSpectrum(description, share * factor * importance * GRAVITY, *_INDIAN_SOILS[soil_type])


def italian_spectrum(
    ground_acceleration: float, amplification: float, rock_corner: float, ground_type: str, topography: str = "T1"
) -> CodeSpectrum:
    """NTC 2018, for the site's a_g in m/s2, F0 and Tc* in s.

    The plateau is a_g S F0 with S = S_S S_T. T_C = C_C Tc*, T_B = T_C/3, and T_D = 4 a_g/g + 1.6 s.
    """
    in_g = ground_acceleration / GRAVITY
    base, slope, least, most, factor, power = _ITALIAN_SOILS[ground_type]
    of_strata = min(max(base - slope * amplification * in_g, least), most)
    soil = of_strata * _ITALIAN_TOPOGRAPHY[topography]
    corner = factor * rock_corner ** (1 + power)
    long_period = 4 * in_g + 1.6
    description = (
        f"NTC 2018 spectrum, ground {ground_type}, topography {topography}, a_g = {in_g:.3g} g, "
        f"F0 = {amplification:g}, S = {soil:.3g}, T_B, T_C, T_D = {corner / 3:.3g}, {corner:.3g}, {long_period:.3g} s"
    )
    plateau = ground_acceleration * soil * amplification
    return CodeSpectrum(description, plateau, corner / 3, corner, long_period, ground_share=1 / amplification)


def romanian_spectrum(ground_acceleration: float, corner_period: float, importance: float = 1.0) -> CodeSpectrum:
    """P100-1/2013, for a_g in m/s2 and the map's T_C. The plateau is 2.5 a_g, with no soil factor."""
    corners = ROMANIAN_CORNERS[corner_period]
    description = (
        f"P100-1/2013 spectrum, a_g = {ground_acceleration / GRAVITY:.3g} g, importance factor {importance:g}, "
        f"T_B, T_C, T_D = {', '.join(f'{period:g}' for period in corners)} s"
    )
    return CodeSpectrum(description, 2.5 * importance * ground_acceleration, *corners)
