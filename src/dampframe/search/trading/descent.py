"""Sequential linear programming with move limits, on slopes that are learned from the trials.

A design with every story at its limit is not the cheapest if one story's dampers relieve another, or if bars are
cheaper than dampers. So each round

1. forecasts all usages near the anchor (`forecast`),
2. takes the cheapest design within reach at which they stay a reserve below 1 (`step`),
3. analyses it, and makes it the anchor unless it falls far short.

The reserve follows the forecast's error. An unknown's reach shrinks when it turns back, and grows while it presses on.
Peak responses have many local optima, so a problem may ask for `restarts`, each from the best design with its dampers
scattered at random.
"""

from collections.abc import Callable, Sequence
from itertools import cycle, islice

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import AnalysisError, InputError
from dampframe.search.problem import Problem
from dampframe.search.profile import Ties
from dampframe.search.sizes.ladder import Claims
from dampframe.search.trading.forecast import Observation, UsageForecast, forecast, usages_by_row
from dampframe.search.trading.step import best_step, price_of_excess
from dampframe.search.trading.unknowns import Unknowns
from dampframe.search.trial import Sizes, Trial, best_of

_FIRST_REACH, _WIDER_REACH, _LEAST_REACH, _MOST_REACH = 0.3, 0.1, 0.005, 0.7
_ON_TURNING = 0.6  # the factor on a reach
_LEAST_RESERVE, _MOST_RESERVE = 0.002, 0.06
_FIRST_ERROR, _SMALL_ERROR = 0.02, 0.015  # of the forecast, in usage
_NEAR_LIMIT = 0.9
_TOLERATED = 0.15  # the shortfall of a design that becomes the anchor
_OVERSHOOT = 0.4  # until a design holds, a usage above 1 is aimed below it by this share of its excess
_PATIENCE, _NEARER = 5, 0.95  # until a design holds, so many trials must leave less than this share of the shortfall
_LAST_TRIALS = 2  # which keep a wider reserve
_LAG = 0.015  # a descent that is dearer by this share than an earlier one tries only for as great a saving
_SCATTERS = (0.6, 0.3, 0.15)  # of the coordinates at the restarts, in turn


def trade(
    problem: Problem, start: Trial, known: Sequence[Trial], tell: Callable[[Trial], None], most: int, ties: Ties = ()
) -> tuple[Trial, bool]:
    """The best design in at `most` so many trials from the `start`, and whether the first descent had settled by then.

    It learns from the trials that are `known`, of which the start is one. `tell` is handed each further one.
    """
    if not start.is_complete:
        return start, True
    trader = _Trader(problem, Unknowns(problem, start.sizes, ties), start, known, tell, most)
    has_settled = trader.descend(start)
    random = np.random.default_rng(0)
    for scatter in islice(cycle(_SCATTERS), problem.restarts if trader.best.holds else 0):
        trader.restart(scatter * random.standard_normal(len(problem.groups)))
    return trader.best, has_settled


class _Trader:
    """What all descents share: the trials that were `seen`, the `best` of them, and the number that are `left`."""

    def __init__(
        self,
        problem: Problem,
        unknowns: Unknowns,
        start: Trial,
        known: Sequence[Trial],
        tell: Callable[[Trial], None],
        most: int,
    ) -> None:
        self._problem, self._unknowns, self._tell = problem, unknowns, tell
        self._claims = Claims(problem.ladders)
        self.seen = {trial: self._observed(trial) for trial in known if trial.is_complete}
        self._tried = [unknowns.coordinates(trial.sizes) for trial in known]
        self.best, self.left = start, most

    def restart(self, moves: Array) -> None:
        sizes = self._unknowns.scattered(self.best.sizes, moves)
        if self.left > _PATIENCE and (found := self._analysed(sizes)):
            self.descend(found.trial)

    def descend(self, start: Trial) -> bool:
        """Whether it ended since no step was worth a trial."""
        anchor, own = self.seen[start], [start]
        region = _TrustRegion(np.full(len(anchor.coordinates), np.clip(_shortfall(start), _FIRST_REACH, _MOST_REACH)))
        while not _has_stalled(own):
            best = best_of(own)
            expected = forecast(self._problem, list(self.seen.values()), anchor)
            sizes = self._proposal(anchor, expected, region, best)
            if sizes is None:
                if anchor.trial is best and (self._lags(best) or not region.widen()):
                    return True
                anchor = self.seen[best]
                continue
            if self.left <= 0:
                return False
            moves = self._unknowns.coordinates(sizes) - anchor.coordinates
            if not (found := self._analysed(sizes)):
                region.retreat(moves)
                own.append(anchor.trial)
                continue
            own.append(found.trial)
            is_accepted = _shortfall(found.trial) <= max(_shortfall(anchor.trial), _TOLERATED)
            region.learn(moves, _error(expected, moves, found), is_accepted=is_accepted)
            anchor = found if is_accepted else anchor
        return True

    def _proposal(
        self, anchor: Observation, expected: UsageForecast, region: "_TrustRegion", best: Trial
    ) -> Sizes | None:
        """With the widest reserve at which a step is worth a trial; None if there is none."""
        overshoots = 0.0 if best.holds else np.minimum(_OVERSHOOT * (expected.usages - 1), _TOLERATED)
        for reserve in region.reserves(is_closing=self.left <= _LAST_TRIALS):
            aims = np.ones(len(expected.rows)) - np.maximum(reserve, overshoots)
            sizes = best_step(self._problem, self._unknowns, anchor, expected, region.reach, aims, self._tried)
            if self._is_worth_a_trial(sizes, anchor, best):
                return sizes
        return None

    def _is_worth_a_trial(self, sizes: Sizes, anchor: Observation, best: Trial) -> bool:
        problem, coordinates = self._problem, self._unknowns.coordinates(sizes)
        if any(np.allclose(coordinates, tried, rtol=0, atol=1e-4) for tried in self._tried):
            return False
        if best.holds:
            saving = _LAG if self._lags(best) else problem.least_saving
            return problem.cost(sizes) < (1 - saving) * problem.cost(best.sizes)
        return bool(np.abs(coordinates - anchor.coordinates).max() > _LEAST_REACH / 2)

    def _lags(self, trial: Trial) -> bool:
        """Whether an earlier descent found a design so much cheaper that small savings are of no use."""
        return self.best.holds and trial.cost > (1 + _LAG) * self.best.cost

    def _analysed(self, sizes: Sizes) -> Observation | None:
        """None if the design cannot be built, or loses a run."""
        self.left -= 1
        self._tried.append(self._unknowns.coordinates(sizes))
        try:
            trial = self._problem.trial(sizes)
        except (InputError, AnalysisError):
            return None
        self._tell(trial)
        if not trial.is_complete:
            return None
        self.best = best_of([self.best, trial])
        self.seen[trial] = self._observed(trial)
        return self.seen[trial]

    def _observed(self, trial: Trial) -> Observation:
        return Observation(trial, self._unknowns.coordinates(trial.sizes), usages_by_row(trial, self._claims))


class _TrustRegion:
    """How far each coordinate may move, and by how much the forecast has lately fallen short of the usages."""

    def __init__(self, reach: Array) -> None:
        self.reach = reach
        self._last_moves = np.zeros(len(reach))
        self._error, self._widenings = _FIRST_ERROR, 2

    def reserves(self, *, is_closing: bool) -> list[float]:
        widest = float(np.clip((1.5 if is_closing else 0.5) * self._error, _LEAST_RESERVE, _MOST_RESERVE))
        return list(dict.fromkeys([widest, max(widest / 3, _LEAST_RESERVE), _LEAST_RESERVE]))

    def learn(self, moves: Array, error: float, *, is_accepted: bool) -> None:
        self._error = (self._error + 2 * min(error, _TOLERATED)) / 3
        if error < _SMALL_ERROR:
            on_pressing, otherwise = 1.5, 1.0
        elif error < _MOST_RESERVE:
            on_pressing, otherwise = 1.2, 0.85
        else:
            on_pressing, otherwise = 0.8, 0.8
        factors = np.where(np.abs(moves) > 0.9 * self.reach, on_pressing, otherwise)
        factors = np.where(moves * self._last_moves < -(_LEAST_REACH**3), _ON_TURNING, factors)
        if is_accepted:
            self._last_moves = np.where(np.abs(moves) > _LEAST_REACH**2, moves, self._last_moves)
        else:
            factors *= _ON_TURNING
        self.reach = np.clip(self.reach * factors, _LEAST_REACH, _MOST_REACH)

    def retreat(self, moves: Array) -> None:
        self.reach = np.maximum(np.minimum(self.reach, np.abs(moves).max()) / 2, _LEAST_REACH)

    def widen(self) -> bool:
        """Look further once more, before the descent ends. False if that has been done often enough."""
        self._widenings -= 1
        self.reach = np.maximum(self.reach, _WIDER_REACH)
        return self._widenings >= 0


def _error(expected: UsageForecast, moves: Array, found: Observation) -> float:
    """The most by which a usage near its limit came out above its forecast."""
    usages = np.array([found.usages.get(row, 0.0) for row in expected.rows])
    return float(np.max((usages - expected.after(moves))[usages > _NEAR_LIMIT], initial=0.0))


def _shortfall(trial: Trial) -> float:
    """The sum of each check's worst excess, weighted by its price over that of the drift."""
    worst: dict[str, float] = {}
    for use in (each for each in trial.uses if each.usage > 1):
        worst[use.check.name] = max(worst.get(use.check.name, 0.0), use.usage - 1)
    return sum(price_of_excess(check) * excess for check, excess in worst.items()) / price_of_excess("drift")


def _has_stalled(trials: Sequence[Trial]) -> bool:
    """Whether no design holds or is near to it, and the last ones came no nearer."""
    shortfalls = [_shortfall(trial) for trial in trials]
    earlier = min(shortfalls[:-_PATIENCE], default=np.inf)
    return earlier > _MOST_RESERVE and min(shortfalls[-_PATIENCE:]) > _NEARER * earlier
