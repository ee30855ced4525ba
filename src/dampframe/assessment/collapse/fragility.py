"""Lognormal fragility from the intensities at which records reach a limit state.

With z(x) = ln(x / median) / dispersion, and the standard normal density phi and distribution Phi, the fit maximizes

    product of phi(z(x)) / dispersion over the known capacities x
    times the product of Phi(z(upper)) - Phi(z(lower)) over the others
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from dampframe.basics.arrays import Array


@dataclass(frozen=True)
class RecordCapacity:
    """A record reaches a limit state between two intensities, which are equal if the intensity is known.

    `upper` is infinite if the record never reached it, and `lower` zero if its weakest run did.
    """

    lower: float
    upper: float

    @property
    def reached(self) -> bool:
        return math.isfinite(self.upper)


@dataclass(frozen=True)
class Fragility:
    """P(limit state | intensity) = Phi(ln(intensity / median) / dispersion)."""

    median: float
    dispersion: float

    def probability(self, intensity: ArrayLike) -> Array:
        """The probability that the limit state is reached at this intensity or below."""
        from scipy import stats

        return np.asarray(stats.lognorm.cdf(intensity, self.dispersion, scale=self.median))


def fit_fragility(capacities: Sequence[RecordCapacity]) -> Fragility | None:
    """The fragility of greatest likelihood, or None if the capacities do not determine one.

    A known capacity counts with its density, and any other with the probability of its interval, so that records that
    never reached the state count too. There is no fit unless two capacities are bounded on both sides, nor if one
    intensity lies within all the intervals: the likelihood then grows as the dispersion goes to zero.
    """
    from scipy import optimize, stats

    told = [(capacity.lower, capacity.upper) for capacity in capacities if capacity.lower > 0 or capacity.reached]
    with np.errstate(divide="ignore"):
        bounds = np.log(np.array(told, dtype=float).reshape(-1, 2))
    lower, upper = bounds.T
    bounded_count = np.isfinite(bounds).all(axis=1).sum()
    all_overlap = lower.max(initial=-np.inf) <= upper.min(initial=np.inf) + 1e-9
    if bounded_count < 2 or all_overlap:
        return None

    # A normal distribution is fitted to the logarithms.
    known = lower == upper
    data = stats.CensoredData(uncensored=lower[known], interval=bounds[~known])
    finite = bounds[np.isfinite(bounds)]
    search = partial(optimize.fmin, xtol=1e-8, ftol=1e-10, maxiter=2000, maxfun=4000)
    mean, deviation = stats.norm.fit(data, loc=finite.mean(), scale=finite.std(), optimizer=search)
    return Fragility(math.exp(mean), float(deviation))
