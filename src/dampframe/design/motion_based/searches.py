"""The two searches: for the period at which a spectrum reaches a displacement, and for the stiffness of each story."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.basics.roots import root

TOLERANCE = 0.01
MOST_ITERATIONS = 200
_PERIODS = np.geomspace(0.01, 10.0, 700)
_AT_ONCE = 50


def period_for_displacement(spectrum: Callable[[Array], Array], displacement: float) -> float:
    """The shortest period at which the displacement `spectrum` reaches `displacement` (section 4.4).

    A record's spectrum may reach it several times; every period below the shortest is safe.
    """
    largest = 0.0
    for first in range(0, len(_PERIODS), _AT_ONCE):
        values = spectrum(_PERIODS[first : first + _AT_ONCE])
        largest = max(largest, values.max())
        if largest >= displacement:
            index = first + int(np.argmax(values >= displacement))
            if index == 0:
                raise InputError("the drift limit needs a period below 0.01 s; check the limit and the hazard's unit")
            bracket = _PERIODS[index - 1 : index + 1]
            return root(lambda period: spectrum(np.array([period]))[0] - displacement, *bracket)
    raise InputError(
        f"the damped spectrum stays below the target displacement of {displacement:.4g} m (it reaches {largest:.4g} m "
        f"up to {_PERIODS[-1]:g} s), so the limit sets no stiffness; lower `drift_limit`, or give `period`"
    )


@dataclass(frozen=True, eq=False)
class Iterated:
    """The story stiffnesses found, and the number of analyses that it took."""

    stiffness: Array
    analyses: int


def iterate_on_stiffness(drifts_of: Callable[[Array], Array], limits: Array, least: Array, start: Array) -> Iterated:
    """Scale each story's stiffness by its drift over its limit, until it is within `TOLERANCE` below the limit.

    A story that meets its limit with the `least` stiffness keeps that. The thesis (section 4.3) stops when the average
    drift is at the limit, which leaves some stories above it. Steps shrink where they overshoot, since a record's
    spectrum is jagged:

        miss = ln(drift / (0.995 limit))        k <- k exp(gain * miss), by a factor of about 2 at most

    Each story's gain, from 0.05 to 1, is halved when its miss changes sign, and else grows by a fifth.
    """
    stiffness = np.maximum(start, least)
    gains, last_misses = np.ones(len(limits)), np.zeros(len(limits))
    for analyses in range(1, MOST_ITERATIONS + 1):
        use = drifts_of(stiffness) / limits
        cannot_soften = (use >= 1 - TOLERANCE) | (stiffness <= least)
        if (use <= 1).all() and cannot_soften.all():
            return Iterated(stiffness, analyses)
        misses = np.log(use / (1 - TOLERANCE / 2))
        overshot = misses * last_misses < 0
        gains = np.clip(np.where(overshot, gains / 2, gains * 1.2), 0.05, 1.0)
        factors = np.exp(np.clip(gains * misses, -0.7, 0.7))
        stiffness = np.maximum(stiffness * factors, least)
        last_misses = misses
    raise InputError(
        f"the drifts did not settle on their limit in {MOST_ITERATIONS} analyses, and ended between {use.min():.0%} "
        f"and {use.max():.0%} of it; add damping, or design for more records or for a spectrum, which are smoother"
    )
