"""The search for the suite whose scaled mean lies nearest to the target.

Record r has the spectrum s_r(T) as a share of the target, and c_r(k) as a share of each value k that the code's rule
asks for. For a suite of n records with the factors f_r:

    minimize    sqrt(mean over T of ln(sum(f_r s_r(T)) / n)^2)                the misfit
    such that   sum(f_r c_r(k)) / n >= 1 for every k                          the rule
                at most `per_event` records an earthquake, and one a recording

The factors are not free: f_r = clip(lift * g_r, limits), where g_r = exp(-mean ln s_r) fits the record alone, and the
lift is the least that meets the rule. The suite is found by exchanging one record at a time, from several starts, so
it is a local optimum.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dampframe.basics.arrays import Array
from dampframe.motions.scaling import fitting_factors

Indices = NDArray[np.intp]
MISSES = 1000.0  # the least misfit of a suite that cannot meet the rule
_HALVINGS = 20
_STARTS = (4, 60)
_TRIALS_A_ROUND = 40_000


def _mean(values: Array, factors: Array, kept: Indices, added: Indices) -> Array:
    """The scaled mean of the candidates' `values` in each suite. A suite's last factor is the added record's."""
    of_kept = factors[:, :-1] @ values[kept]
    of_added = factors[:, -1:] * values[added]
    return np.asarray(of_kept + of_added) / (len(kept) + 1)


@dataclass(frozen=True, eq=False)
class SuiteSearch:
    """Candidates by row: their `spectra` over the target, their `Rule.cover`, and numbers for event and recording."""

    spectra: Array
    cover: Array
    events: Indices
    recordings: Indices
    limits: tuple[float, float]
    per_event: int

    def scaled(self, kept: Indices, added: Indices) -> tuple[Array, Array]:
        """The factors (suite, record) and the misfit of each suite that one of `added` makes with the `kept`."""
        of_kept = np.tile(fitting_factors(self.spectra[kept]), (len(added), 1))
        own = np.column_stack([of_kept, fitting_factors(self.spectra[added])])
        least_cover = _mean(self.cover, own, kept, added).min(axis=1, keepdims=True)
        factors = own / least_cover

        least, most = self.limits
        past_limits = (factors.min(axis=1) < least) | (factors.max(axis=1) > most)
        if past_limits.any():
            factors[past_limits] = self._within_limits(own[past_limits], kept, added[past_limits])

        shortfall = 1 - _mean(self.cover, factors, kept, added).min(axis=1)
        log_errors = np.log(_mean(self.spectra, factors, kept, added))
        misfits = np.sqrt(np.mean(log_errors**2, axis=1))
        return factors, np.where(shortfall > 1e-9, MISSES + shortfall, misfits)

    def all_scaled(self) -> tuple[Array, float]:
        """The factors and the misfit of the one suite that has all the candidates."""
        rows = np.arange(len(self.spectra))
        factors, misfits = self.scaled(kept=rows[:-1], added=rows[-1:])
        return factors[0], misfits[0]

    def _within_limits(self, own: Array, kept: Indices, added: Indices) -> Array:
        """The factors of suites in which some stop at a limit. The lift is found by halving its logarithm's range."""
        least, most = self.limits
        low = least / own.max(axis=1)
        high = most / own.min(axis=1)
        for _ in range(_HALVINGS):
            lift = np.sqrt(low * high)
            factors = np.clip(lift[:, None] * own, least, most)
            meets_rule = _mean(self.cover, factors, kept, added).min(axis=1) >= 1
            low = np.where(meets_rule, low, lift)
            high = np.where(meets_rule, lift, high)
        return np.asarray(np.clip(high[:, None] * own, least, most))

    def allowed(self, kept: Indices) -> Indices:
        """The candidates that may join: of another recording, and of an event that has room."""
        taken = np.bincount(self.events[kept], minlength=self.events.max() + 1)
        has_room = taken[self.events] < self.per_event
        is_present = np.isin(self.recordings, self.recordings[kept])
        return np.flatnonzero(has_room & ~is_present)

    def filled(self, order: Iterable[int], count: int) -> Indices:
        """The first `count` that may go together. If that gives fewer, so does any other order."""
        suite = np.array([], np.intp)
        for candidate in order:
            if len(suite) < count and candidate in self.allowed(suite):
                suite = np.append(suite, candidate)
        return suite

    def improved(self, suite: Indices) -> tuple[float, tuple[int, ...]]:
        """Each record in turn gives way to the best that could take its place, until none does."""
        misfit, unchanged = np.inf, 0
        while unchanged < len(suite):
            kept = suite[1:]
            added = self.allowed(kept)
            misfits = self.scaled(kept, added)[1]
            if misfits.min() < misfit - 1e-9:
                suite = np.append(kept, added[misfits.argmin()])
                misfit, unchanged = misfits.min(), 1
            else:
                suite = np.append(kept, suite[0])
                unchanged += 1
        return float(misfit), tuple(sorted(suite.tolist()))

    def best(self, count: int) -> list[Indices]:
        """Suites that no single exchange improves, the best first.

        One start is the records of the best shapes. The others are random, with a fixed seed.
        """
        size, random = len(self.spectra), np.random.default_rng(0)
        starts = int(np.clip(_TRIALS_A_ROUND / (size * count), *_STARTS))
        by_shape = np.argsort(np.log(self.spectra).std(axis=1))
        at_random = [random.permutation(size) for _ in range(starts)]
        found = {}
        for order in (by_shape, *at_random):
            misfit, suite = self.improved(self.filled(order, count))
            found[suite] = misfit
        return [np.array(suite, np.intp) for suite in sorted(found, key=found.__getitem__)]
