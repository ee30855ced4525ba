"""From a pool of records to a scaled suite that meets a rule."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.motions.design_spectra import DesignSpectrum
from dampframe.motions.pair_spectra import held_to_target
from dampframe.motions.scaling import PeriodRange, fitting_factors
from dampframe.motions.selection.pool import Candidate
from dampframe.motions.selection.rules import Rule
from dampframe.motions.selection.search import MISSES, SuiteSearch

SEARCHED_PERIODS = 100
CHECKED_PERIODS = 600
REACH = 1.25  # how far a record's own factor may lie beyond the limits, at which it is then held
_MARGIN = 1.001  # for the rounding of the factors, and for dips between the periods
_SUITES_CHECKED = 5


@dataclass(frozen=True)
class Request:
    """`limits` bound the factors on the records as recorded."""

    spectrum: DesignSpectrum
    rule: Rule
    periods: PeriodRange
    count: int
    limits: tuple[float, float]
    per_event: int

    def grid(self, count: int) -> Array:
        """Even on a log scale, but for one at the spectrum's corner, where a mean most often falls short."""
        periods = np.geomspace(*self.periods, count)
        if periods[1] < self.spectrum.corner_period < periods[-2]:
            periods[np.abs(periods - self.spectrum.corner_period).argmin()] = self.spectrum.corner_period
        return periods

    def shares(self, candidates: Sequence[Candidate], count: int) -> Array:
        """(record, period) spectra over the target. The first column is that of the PGA."""
        periods = np.append(0.0, self.grid(count))
        spectra = np.array([held_to_target(candidate.record, periods, self.rule.pairs) for candidate in candidates])
        return spectra / self.spectrum.acceleration(periods)

    def choice(self, candidates: Sequence[Candidate], shares: Array) -> SuiteSearch:
        events = np.unique([candidate.event for candidate in candidates], return_inverse=True)[1]
        recordings = np.unique([candidate.recording for candidate in candidates], return_inverse=True)[1]
        cover = self.rule.cover(shares[:, 1:], shares[:, 0]) / _MARGIN
        return SuiteSearch(shares[:, 1:], cover, events, recordings, self.limits, self.per_event)


@dataclass(frozen=True, eq=False)
class Selection:
    """The chosen records. `scales` are what a study applies, and `shares` are `Request.shares` once it has."""

    chosen: tuple[Candidate, ...]
    scales: tuple[float, ...]
    shares: Array
    notes: tuple[str, ...]


def select(pool: Sequence[Candidate], request: Request) -> Selection:
    """The search runs on a coarse grid of periods. Its best suites are scaled again on a fine one, until one holds.

    Raises an `InputError` that says what to loosen if no suite is found.
    """
    candidates, shares, notes = _usable(pool, request)
    choice = request.choice(candidates, shares)
    if (most := len(choice.filled(range(len(candidates)), request.count))) < request.count:
        raise InputError(
            f"{request.count} records are wanted, but the {len(pool)} to choose from give only {most}, with one "
            f"{'pair' if pool[0].record.across else 'component'} of each recording and at most {request.per_event} of "
            f"one earthquake. {' '.join(notes)} Add "
            "records with --from, or loosen --count, --per-event, --min-scale or --max-scale".replace("  ", " ")
        )
    nearest = math.inf
    for suite in choice.best(request.count)[:_SUITES_CHECKED]:
        chosen = [candidates[index] for index in suite]
        fine = request.shares(chosen, CHECKED_PERIODS)
        factors, misfit = request.choice(chosen, fine).all_scaled()
        if misfit < MISSES:
            scales = [
                _rounded(factor, candidate, request.limits[1])
                for factor, candidate in zip(factors.tolist(), chosen, strict=True)
            ]
            applied = np.array(scales) * [candidate.normalization for candidate in chosen]
            return Selection(tuple(chosen), tuple(scales), fine * applied[:, None], tuple(notes))
        nearest = min(nearest, misfit - MISSES)
    raise InputError(
        f"no {request.count} records were found that meet the rule of {request.rule.title} with factors up to "
        f"{request.limits[1]:g}: the best fall {nearest:.1%} short. Raise --max-scale, or add records with --from"
    )


def _usable(pool: Sequence[Candidate], request: Request) -> tuple[list[Candidate], Array, list[str]]:
    """The candidates that reach the periods and the target, their shares of it, and notes of the others."""
    low, high = request.limits
    valid = [candidate for candidate in pool if (candidate.origin.usable_period or math.inf) >= request.periods[1]]
    notes = []
    if filtered := len(pool) - len(valid):
        notes.append(f"Records left out since their usable periods end below {request.periods[1]:.3g} s: {filtered}.")
    if not valid:
        raise InputError(f"there is no horizontal record to choose from; name others with --from. {' '.join(notes)}")
    shares = request.shares(valid, SEARCHED_PERIODS)
    own = fitting_factors(shares[:, 1:])
    within = (own >= low / REACH) & (own <= high * REACH)
    if not within.any():
        raise InputError(
            f"the records need factors of {own.min():.3g} to {own.max():.3g}, outside {low:g} to {high:g}; "
            "check the units, or change --min-scale and --max-scale"
        )
    if not within.all():
        notes.append(f"Records left out for a factor well outside {low:g} to {high:g}: {np.sum(~within)}.")
    return [candidate for candidate, is_within in zip(valid, within, strict=True) if is_within], shares[within], notes


def _rounded(factor: float, candidate: Candidate, most: float) -> float:
    """The study's `scale`, to four digits: rounded up, unless that passes the limit."""
    scale = factor / candidate.normalization
    unit = 10.0 ** (math.floor(math.log10(scale)) - 3)
    steps = math.ceil(scale / unit - 1e-9)
    if steps * unit * candidate.normalization > most * (1 + 1e-12):
        steps -= 1
    return float(f"{steps * unit:.5g}")
