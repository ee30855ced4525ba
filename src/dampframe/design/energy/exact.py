"""The exact strength distribution: the one that makes eta equal in all stories, at a given first-story strength.

The unknowns are x_i = ln(Q_i / Q_i at the start), for the stories above the first. Each trial is a history, and gives

    r_i(x) = ln(1 + eta_i) - its mean over the stories

r(x) = 0 is solved by Broyden's method, with the step s and the change dr that it makes:

    s = argmin |J s + r|        J <- J + (dr - J s) s' / (s' s)

The first J is that of the rule that multiplies each strength by (eta_i / mean eta)^0.04 and rescales. If that stalls,
a pattern search on |r|^2 takes over, which is the method of Donaire-Avila and Benavent-Climent (2020).
"""

import contextlib
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from dampframe.basics.arrays import Array

Respond = Callable[[Array], tuple[Array, Array] | None]
"""From the strengths to each story's eta and peak over yield deformation; None if the history gave no result."""

_EXPONENT = 0.04
_LONGEST_STEP = 0.15
_WIDEST = math.log(1000)


@dataclass(frozen=True, eq=False)
class BestStrengths:
    """The best strengths of a search, the method that it ended with, and the trials it made."""

    strength: Array
    method: str
    trials: int


def variation(values: Array) -> float:
    """The coefficient of variation (COV): the standard deviation over the mean. Not a number if the mean is zero."""
    mean = float(np.mean(values))
    return float(np.std(values)) / mean if mean else math.nan


class _Reached(Exception):
    """The tolerance is met, or the trials are used up."""


class _Trials:
    """Runs the trials, keeps the best, and ends the search."""

    def __init__(self, respond: Respond, start: Array, tolerance: float) -> None:
        self._respond, self._start, self._tolerance = respond, start, tolerance
        self.count = self.allowed = 0
        self._elastic = False
        self.best = np.zeros(len(start) - 1)
        self._rank = (math.inf, math.inf)  # of the best: the COV of eta, and the scatter of the misfit

    def strength(self, logs: Array) -> Array:
        return self._start * np.exp(np.append(0.0, logs))

    def misfit(self, logs: Array) -> Array | None:
        """Each story's log(1 + eta) less their mean. In an elastic story, the share of its strength used stands for
        1 + eta, so that the search still knows how far it is from yielding."""
        if self.count >= self.allowed:
            raise _Reached
        self.count += 1
        is_in_range = np.abs(logs).max(initial=0) < _WIDEST
        response = self._respond(self.strength(logs)) if is_in_range else None
        if response is None:
            return None
        eta, ductility = response
        level = np.log(eta + np.clip(ductility, 1e-12, 1))
        scatter = float(level.std())
        cov = variation(eta) if eta.all() else math.inf
        rank = (cov, scatter)
        self._elastic = not eta.any() and scatter <= self._tolerance
        if rank < self._rank or self._elastic:
            self.best, self._rank = logs.copy(), rank
        if self.reached:
            raise _Reached
        return np.asarray(level - level.mean())

    @property
    def reached(self) -> bool:
        """Whether eta is equal, or all stories stay elastic by the same margin, so that no optimum exists."""
        return self._elastic or self._rank[0] <= self._tolerance

    def run(self, method: Callable[["_Trials", Array], None], trials: int) -> None:
        self.allowed = self.count + trials
        with contextlib.suppress(_Reached):
            method(self, self.best)

    def found(self, method: str) -> BestStrengths:
        return BestStrengths(self.strength(self.best), method, self.count)


def equalize(respond: Respond, start: Array, tolerance: float) -> BestStrengths:
    """Search from `start` until the COV of eta is within `tolerance`, or every method has failed."""
    trials = _Trials(respond, start, tolerance)
    for _ in range(2):
        trials.run(_broyden, 40 + 4 * len(start))
        if trials.reached or len(start) == 1:
            return trials.found("iteration")
    trials.run(_pattern, 300 * len(start))
    return trials.found("pattern search")


def pattern_search(respond: Respond, start: Array, tolerance: float) -> BestStrengths:
    """The pattern search alone. It needs many times the trials of `equalize`, and shares no step with it."""
    trials = _Trials(respond, start, tolerance)
    trials.run(_pattern, 1000 * len(start))
    return trials.found("pattern search")


def _shortened(step: Array, longest: float) -> Array:
    """The step in the same direction, with no component above `longest`."""
    length = max(np.abs(step).max(), 1e-300)
    return np.asarray(step * min(1.0, longest / length))


def _broyden(trials: _Trials, logs: Array) -> None:
    """A step is kept unless it raises |r| by half. The next may then be twice as long, and else half as long."""
    misfit = trials.misfit(logs)
    if misfit is None or not len(logs):
        return
    rule = -np.eye(len(misfit))[:, 1:] / _EXPONENT
    rule -= rule.mean(axis=0)
    jacobian, longest = rule.copy(), _LONGEST_STEP
    while longest > 1e-7:
        full_step = np.linalg.lstsq(jacobian, -misfit, rcond=None)[0]
        step = _shortened(np.asarray(full_step), longest)
        new_misfit = trials.misfit(logs + step)
        if new_misfit is None or not step.any():
            longest /= 2
            continue
        unforeseen = new_misfit - misfit - jacobian @ step
        jacobian += np.outer(unforeseen, step) / (step @ step)
        if np.linalg.norm(new_misfit) < 1.5 * np.linalg.norm(misfit):
            logs, misfit = logs + step, new_misfit
            longest = min(_LONGEST_STEP, 2 * longest)
        else:
            longest = np.abs(step).max() / 2


def _pattern(trials: _Trials, logs: Array) -> None:
    """Hooke and Jeeves. A move changes one story, or a story with all those above it."""
    count = len(logs)
    with_those_above = np.triu(np.ones((count, count)))[:-1]
    moves = [*np.eye(count), *with_those_above]

    def cost(point: Array) -> float:
        misfit = trials.misfit(point)
        return math.inf if misfit is None else float(misfit @ misfit)

    def explore(point: Array, value: float) -> tuple[Array, float]:
        for move in moves:
            for trial in (point + size * move, point - size * move):
                if (trial_value := cost(trial)) < value:
                    point, value = trial, trial_value
                    break
        return point, value

    size, value = 0.1, cost(logs)
    while size > 1e-7:
        point, found = explore(logs, value)
        if not found < value:
            size /= 2
        while found < value * (1 - 1e-9):
            ahead = 2 * point - logs  # as far again in the direction that helped
            logs, value = point, found
            point, found = explore(ahead, cost(ahead))
