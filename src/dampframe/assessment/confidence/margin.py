"""The margin that a design keeps for the scatter of its records: another suite gives another mean.

    margin = k t s / sqrt(n)

n is the number of records, and s the standard deviation of their ratios of demand to limit. t is Student's one-sided
quantile at the confidence, with n - 1 degrees of freedom. k is 1 for the mean, and more for a quantile.
"""

import math
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from dampframe.assessment.statistics import Statistic
from dampframe.basics.arrays import Array

# A statistic's standard error over the mean's, in a large normal sample: sqrt(p (1 - p)) / phi(z_p) for the quantile p.
# The maximum estimates no value of the population, and gets no margin.
_ERROR_OVER_MEANS: dict[Statistic, float] = {"mean": 1.0, "median": 1.2533, "p84": 1.5067, "maximum": 0.0}
# With fewer, Student's t grows so fast that no design could be built: it is 6.3 for two records at 95%. It is held at
# its value for this many, and the confidence that is left is printed.
FEWEST_RECORDS = 4


def _student_t(records: int, confidence: float) -> float:
    from scipy.special import stdtrit

    degrees_of_freedom = max(records, FEWEST_RECORDS) - 1
    return float(stdtrit(degrees_of_freedom, confidence))


def true_confidence(records: int, confidence: float) -> float:
    """The confidence that the margin gives with so many records."""
    from scipy.special import stdtr

    return float(stdtr(records - 1, _student_t(records, confidence)))


@cache
def deviations(records: int, statistic: Statistic, confidence: float) -> float:
    """How many standard deviations the one-sided upper confidence bound lies above the statistic: k t / sqrt(n)."""
    if records < 2 or confidence <= 0.5:
        return 0.0
    return _ERROR_OVER_MEANS[statistic] * _student_t(records, confidence) / math.sqrt(records)


def margin(runs: ArrayLike, statistic: Statistic, confidence: float) -> Array:
    """What is added to the statistic at each place, from the demands over their limits by run and place."""
    values = np.nan_to_num(np.asarray(runs, dtype=float))
    factor = deviations(len(values), statistic, confidence)
    return factor * _scatter(values) if factor else np.zeros(values.shape[1:])


def bound_of_largest(runs: ArrayLike, statistic: Statistic, confidence: float) -> Array:
    """For a check of the largest of n runs: what the largest of n others stays below, with this confidence.

    Each of them must then stay below it with the probability confidence^(1/n), in a normal distribution whose mean is
    itself uncertain. It is zero where the statistic gets no margin. With the standard normal quantile z:

        bound = mean + z(confidence^(1/n)) sqrt(1 + 1/n) s
    """
    from scipy.special import ndtri

    values = np.nan_to_num(np.asarray(runs, dtype=float))
    count = len(values)
    if not deviations(count, statistic, confidence):
        return np.zeros(values.shape[1:])
    factor = ndtri(confidence ** (1 / count)) * math.sqrt(1 + 1 / count)
    return np.asarray(values.mean(axis=0) + factor * _scatter(values))


def _scatter(values: Array) -> Array:
    """Each place's standard deviation, with a coefficient of variation not below that of all places together.

    Otherwise the search would favour designs at which a few records agree by chance.
    """
    mean, own = values.mean(axis=0), values.std(axis=0, ddof=1)
    pooled = mean * np.linalg.norm(own) / max(float(np.linalg.norm(mean)), 1e-30)
    return np.asarray(np.maximum(own, pooled))
