"""Elastic design spectra at 5% damping. The shapes agree with open implementations; the codes' texts were not seen."""

import math
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Protocol, cast

import numpy as np
from numpy.typing import ArrayLike

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, warn
from dampframe.basics.units import GRAVITY, Kind, unit_factor
from dampframe.motions.pair_spectra import PairMeasure
from dampframe.motions.spectrum_columns import spectrum_columns, stated_unit
from dampframe.textfiles import read_table, split_heading


class DesignSpectrum(Protocol):
    """An elastic spectrum at 5% damping."""

    @property
    def description(self) -> str:
        """The code and its parameters, for the list of assumptions."""

    @property
    def corner_period(self) -> float:
        """The period at which the plateau of acceleration ends, in s."""

    def acceleration(self, periods: ArrayLike) -> Array:
        """Pseudo-acceleration in m/s2."""


def pair_measure_of(spectrum: DesignSpectrum | None) -> PairMeasure:
    """Which spectrum of a pair of records is held to this one. It is EC8's, unless the code has its own."""
    return cast(PairMeasure, getattr(spectrum, "pairs", "mean"))


_JAPANESE_PLATEAUS = {"very_rare": 8.0, "rare": 1.6}  # on bedrock, in m/s2
# By soil type: the factor on the plateau, and the period in s at which that ends.
_JAPANESE_SOILS = {0: (1.0, 0.64), 1: (1.5, 0.576), 2: (1.5, 0.864), 3: (1.5, 1.152)}
_EUROCODE_GROUNDS = {  # by the spectrum's type and the ground's: S, and T_B, T_C, T_D in s
    1: {
        "A": (1.0, 0.15, 0.4, 2.0),
        "B": (1.2, 0.15, 0.5, 2.0),
        "C": (1.15, 0.2, 0.6, 2.0),
        "D": (1.35, 0.2, 0.8, 2.0),
        "E": (1.4, 0.15, 0.5, 2.0),
    },
    2: {
        "A": (1.0, 0.05, 0.25, 1.2),
        "B": (1.35, 0.05, 0.25, 1.2),
        "C": (1.5, 0.1, 0.25, 1.2),
        "D": (1.8, 0.1, 0.3, 1.2),
        "E": (1.6, 0.05, 0.25, 1.2),
    },
}


@dataclass(frozen=True)
class CodeSpectrum:
    """The shape that the codes share. With the `plateau` P in m/s2, and the `ground_share` g of it at zero period:

    P (g + (1 - g) T/T_B)     up to T_B, the `plateau_start`
    P                         up to T_C, the `corner_period`
    P T_C/T                   up to T_D, the `long_period`
    P T_C T_D/T^2             beyond
    """

    description: str
    plateau: float
    plateau_start: float
    corner_period: float
    long_period: float = math.inf
    ground_share: float = 0.4
    pairs: PairMeasure = "mean"

    def __post_init__(self) -> None:
        if not 0 < self.plateau_start <= self.corner_period <= self.long_period:
            raise InputError(
                f"the spectrum's corner periods must rise, but are {self.plateau_start:.3g}, "
                f"{self.corner_period:.3g} and {self.long_period:.3g} s; check its values and their units"
            )

    def acceleration(self, periods: ArrayLike) -> Array:
        period = np.asarray(periods, dtype=float)
        rise = np.minimum(1.0, self.ground_share + (1 - self.ground_share) * period / self.plateau_start)
        fall = np.maximum(1.0, period / self.corner_period) * np.maximum(1.0, period / self.long_period)
        return self.plateau * rise / fall


def japanese_spectrum(soil_type: int, zone_factor: float = 1.0, level: str = "very_rare") -> CodeSpectrum:
    """The spectrum of Japan's limit strength calculation, with the simplified soil factor. Soil type 0 is bedrock.

    Type 2 at the very rare level is Eq. 9 of Mukoyama et al. The rare level is a fifth of the very rare one.
    """
    amplification, corner = _JAPANESE_SOILS[soil_type]
    ground = f"soil type {soil_type}" if soil_type else "engineering bedrock"
    description = f"Japanese spectrum, {level.replace('_', ' ')} level, {ground}, zone factor {zone_factor:g}"
    plateau = _JAPANESE_PLATEAUS[level] * amplification * zone_factor
    return CodeSpectrum(description, plateau, plateau_start=0.16, corner_period=corner)


def eurocode_spectrum(
    ground_acceleration: float,
    ground_type: str,
    spectrum_type: int = 1,
    *,
    soil_factor: float | None = None,
    corner_periods: tuple[float, float, float] | None = None,
) -> CodeSpectrum:
    """The horizontal elastic spectrum of EN 1998-1, whose plateau is 2.5 S a_g, for a_g in m/s2.

    A national annex may give S, and T_B, T_C, T_D.
    """
    recommended = _EUROCODE_GROUNDS[spectrum_type][ground_type]
    soil = soil_factor or recommended[0]
    corners = corner_periods or recommended[1:]
    description = (
        f"EC8 type {spectrum_type} spectrum, ground {ground_type}, a_g = {ground_acceleration / GRAVITY:.3g} g, "
        f"S = {soil:g}, T_B, T_C, T_D = {', '.join(f'{period:g}' for period in corners)} s"
    )
    return CodeSpectrum(description, 2.5 * soil * ground_acceleration, *corners)


def asce7_spectrum(short_period: float, one_second: float, long_period: float = 8.0) -> CodeSpectrum:
    """The two-period design spectrum of ASCE 7 for S_DS and S_D1 in m/s2, and T_L in s.

    Its plateau is S_DS, from 0.2 T_S to T_S = S_D1/S_DS.
    """
    corner = one_second / short_period
    description = (
        f"ASCE 7 spectrum, S_DS = {short_period / GRAVITY:.3g} g, S_D1 = {one_second / GRAVITY:.3g} g, "
        f"T_L = {long_period:g} s"
    )
    return CodeSpectrum(description, short_period, 0.2 * corner, corner, long_period, pairs="rotd100")


@dataclass(frozen=True)
class TabulatedSpectrum:
    """Straight lines between points; constant acceleration below the first period, constant velocity past the last."""

    periods: tuple[float, ...]
    accelerations: tuple[float, ...]
    source: str = "the study"
    pairs: PairMeasure = "mean"

    def __post_init__(self) -> None:
        if len(self.periods) != len(self.accelerations) or len(self.periods) < 2:
            raise InputError(
                f"the spectrum has {len(self.periods)} periods and {len(self.accelerations)} accelerations; "
                "give as many of each, and at least two"
            )
        for before, period in pairwise(self.periods):
            if not 0 <= before < period:
                raise InputError(
                    f"the spectrum's periods must rise from zero or more, but {period:g} follows {before:g}"
                )
        if min(self.accelerations) <= 0:
            raise InputError(f"the spectrum's accelerations must be above zero, but one is {min(self.accelerations):g}")
        if not 0.005 < (peak := max(self.accelerations) / GRAVITY) < 8:
            warn(f"the spectrum from {self.source} peaks at {peak:.3g} g, which is implausible; check its unit")

    @property
    def description(self) -> str:
        return (
            f"spectrum tabulated in {self.source} from {self.periods[0]:g} to {self.periods[-1]:g} s, peak "
            f"{max(self.accelerations) / GRAVITY:.3g} g, corner period {self.corner_period:.3g} s; straight lines "
            "between its points, constant acceleration before them and constant velocity after them"
        )

    @property
    def corner_period(self) -> float:
        """Where the line of the largest pseudo-velocity meets that of the largest acceleration."""
        return float(np.max(np.multiply(self.periods, self.accelerations))) / max(self.accelerations)

    def acceleration(self, periods: ArrayLike) -> Array:
        period = np.asarray(periods, dtype=float)
        past_the_table = np.maximum(1.0, period / self.periods[-1])
        return np.interp(period, self.periods, self.accelerations) / past_the_table


@dataclass(frozen=True)
class ScaledSpectrum:
    """Another spectrum times a factor."""

    original: DesignSpectrum
    factor: float

    @property
    def description(self) -> str:
        return f"{self.factor:g} times the {self.original.description}"

    @property
    def corner_period(self) -> float:
        return self.original.corner_period

    @property
    def pairs(self) -> PairMeasure:
        return pair_measure_of(self.original)

    def acceleration(self, periods: ArrayLike) -> Array:
        return self.factor * self.original.acceleration(periods)


def read_spectrum(
    path: Path, units: str | None = None, column: str | None = None, pairs: PairMeasure = "mean"
) -> TabulatedSpectrum:
    """A table of period in s and pseudo-acceleration, whose unit is in its heading (`Sa [g]`) or is given.

    `column` is the heading of the accelerations, where the table has several.
    """
    table = read_table(path)
    period, ordinate = spectrum_columns(table, column)
    values = [(table.number(row, period), table.number(row, ordinate)) for row in range(len(table.rows))]
    for line, (before, row) in zip(table.lines[1:], pairwise(values), strict=True):
        if row[0] <= before[0]:
            raise InputError(f"{path}: line {line}: the period {row[0]:g} follows {before[0]:g}; periods must rise")
    try:
        stated = stated_unit(table.header[ordinate]) if table.header else ""
        factors = [unit_factor(unit, Kind.ACCELERATION) for unit in (stated, units) if unit]
        if not factors:
            raise InputError("does not state its unit; head the column like 'Sa [g]', or set `units`")
        if not math.isclose(factors[0], factors[-1]):
            raise InputError(f"is in {stated}, but `units` says {units}; remove `units`")
        period_unit = split_heading(table.header[period])[1] if table.header else ""
        seconds = unit_factor(period_unit.lower().removesuffix("onds") or "s", Kind.TIME)
        periods = tuple(time * seconds for time, _ in values)
        accelerations = tuple(acceleration * factors[0] for _, acceleration in values)
        source = f"{path.name}, column '{table.header[ordinate]}'" if len(table.header) > 2 else path.name
        return TabulatedSpectrum(periods, accelerations, source, pairs)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
