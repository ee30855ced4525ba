"""The one spectrum that stands for the two components of a pair."""

import math
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from dampframe.basics.arrays import Array
from dampframe.motions.record import Record
from dampframe.motions.spectra import checked_periods, elastic_spectra

PairMeasure = Literal["mean", "geometric_mean", "srss", "rotd100"]

SRSS_OVER_TARGET = 1.3  # TBDY 2018
SHORT_NAMES: dict[PairMeasure, str] = {
    "mean": "mean",
    "geometric_mean": "geometric mean",
    "srss": f"SRSS/{SRSS_OVER_TARGET:g}",
    "rotd100": "RotD100",
}
IN_WORDS: dict[PairMeasure, str] = {
    "mean": "the mean of its two components' spectra",
    "geometric_mean": "the geometric mean of its two components' spectra",
    "srss": f"the SRSS of its two components' spectra, over {SRSS_OVER_TARGET:g}",
    "rotd100": "its spectrum in the direction of the largest response (RotD100)",
}


def pair_spectrum(record: Record, periods: ArrayLike, measure: PairMeasure, damping: float = 0.05) -> Array:
    """A pair's pseudo-acceleration in m/s2, from its components' S1 and S2. A single component gives its own.

    mean = (S1 + S2)/2, geometric_mean = sqrt(S1 S2), srss = sqrt(S1^2 + S2^2); rotd100 is the largest in any direction.
    """
    if record.across is None:
        return elastic_spectra(record, periods, damping).psa
    if measure == "rotd100":
        return _largest_in_any_direction(record, record.across, checked_periods(periods, damping), damping)
    first, second = (elastic_spectra(component, periods, damping).psa for component in record.components)
    combined = {
        "mean": (first + second) / 2,
        "geometric_mean": np.sqrt(first * second),
        "srss": np.hypot(first, second),
    }
    return combined[measure]


def held_to_target(record: Record, periods: ArrayLike, measure: PairMeasure, damping: float = 0.05) -> Array:
    """What of a record is set against a design spectrum: `pair_spectrum`, with an SRSS over the 1.3 it must reach."""
    divisor = SRSS_OVER_TARGET if record.across and measure == "srss" else 1.0
    return pair_spectrum(record, periods, measure, damping) / divisor


def _largest_in_any_direction(first: Record, second: Record, periods: Array, damping: float) -> Array:
    """An oscillator's peak along the worst direction is the farthest that its orbit in plan gets from rest."""
    from dampframe.motions.oscillators import orbit_peaks

    one, other = (np.array(component.acceleration, dtype=float) for component in (first, second))
    psa = np.full(len(periods), np.hypot(one, other).max())
    flexible = periods > 0
    reach = orbit_peaks(one, other, float(first.dt), periods[flexible], float(damping))
    psa[flexible] = reach * (2 * math.pi / periods[flexible]) ** 2
    return psa
