"""Scaling of records in amplitude, to a value of a measure or to a spectrum."""

from collections.abc import Callable, Sequence

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.motions.design_spectra import DesignSpectrum, pair_measure_of
from dampframe.motions.pair_spectra import held_to_target
from dampframe.motions.record import Record

PeriodRange = tuple[float, float]


def scale_to(
    records: Sequence[Record], measure: Callable[[Record], float], target: float, *, together: bool = False
) -> list[Record]:
    """Scale each record so that its `measure` is `target`, or all by one factor so that their mean is."""
    values = np.array([measure(record) for record in records])
    for record, value in zip(records, values, strict=True):
        if not value > 0:
            raise InputError(f"the record '{record.name}' cannot be scaled, since the measure is zero for it")
    if together:
        values[:] = values.mean()
    return [record.scaled(float(target / value)) for record, value in zip(records, values, strict=True)]


def spectral_ratios(record: Record, spectrum: DesignSpectrum, periods: PeriodRange, count: int = 200) -> Array:
    """The record's 5% spectrum over the target, at periods spaced evenly on a log scale.

    That of a pair is the one that the target's code holds to it.
    """
    grid = np.geomspace(*periods, count)
    return held_to_target(record, grid, pair_measure_of(spectrum)) / spectrum.acceleration(grid)


def fitting_factors(ratios: Array) -> Array:
    """For (record, period) ratios r to the target: f = exp(-mean ln r), which makes the sum of ln(f r)^2 least."""
    return np.asarray(np.exp(-np.log(ratios).mean(axis=1)))


def fit_to_spectrum(
    records: Sequence[Record], spectrum: DesignSpectrum, periods: PeriodRange, *, together: bool = False
) -> list[Record]:
    """Scale each record, or their mean by one factor, to the least squared log error over the range."""
    ratios = np.array([spectral_ratios(record, spectrum, periods) for record in records])
    if together:
        ratios[:] = ratios.mean(axis=0)
    factors = fitting_factors(ratios)
    return [record.scaled(float(factor)) for record, factor in zip(records, factors, strict=True)]


def cover_spectrum(
    records: Sequence[Record], spectrum: DesignSpectrum, periods: PeriodRange, share: float = 1.0
) -> list[Record]:
    """Scale all by the least factor with which their mean is nowhere below `share` of the spectrum in the range."""
    mean = np.mean([spectral_ratios(record, spectrum, periods) for record in records], axis=0)
    return [record.scaled(float(share / mean.min())) for record in records]
