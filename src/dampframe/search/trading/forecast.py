"""How each usage will change with the sizes: an engineer's first guess, corrected by every trial.

For a row, which is a check among like places of a story, let y = ln(usage + 0.05). Near the anchor, a design that has
been analysed, y is taken as linear in the coordinates x of the unknowns:

    y - y0 = g . (x - x0)        with the slopes  g = B' s + e

The rows of B are the `_INFLUENCES`: the story's own dampers, its neighbours', and so on. All rows of one check share
the slopes s, which start from a guess; e is what a row has of its own, and starts from zero. Both are normal, and so
is the error of the line, which grows with a trial's distance from the anchor. With X the moves of the trials, d their
changes of y, E and S the variances of e and s, and N those of the errors, Bayes's rule gives

    C = X E X' + N
    s = (1/S + sum of B X' C^-1 X B')^-1 (guess/S + sum of B X' C^-1 d)        over the rows of the check
    e = E X' C^-1 (d - X B' s)
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.search.problem import Problem
from dampframe.search.sizes.ladder import Claims
from dampframe.search.trial import Trial
from dampframe.search.usage import OF_DRIFT, WEAR

# For each influence, the guess of its slope for a drift, for the wear of dampers and for a force; and its doubt.
_INFLUENCES = {
    "own dampers": (-0.95, -0.95, 0.2, 0.4),
    "dampers above and below": (-0.2, -0.2, 0.1, 0.25),
    "all dampers": (0.45, 0.45, 0.1, 0.4),
    "yield drifts": (0.3, -1.7, 0.0, 0.4),
    "own ladder": (-1.0, -1.0, -1.0, 0.15),
    "the story's members": (-0.7, -0.7, 0.5, 0.4),
    "all members": (0.2, 0.2, 0.2, 0.4),
}
_OF_A_DRIFT, _OF_WEAR, _OF_A_FORCE, _DOUBTS = np.array(list(_INFLUENCES.values())).T
_DOUBT_FAR, _DOUBT_NEAR = 0.06, 0.25  # of e: toward any unknown, and more toward those in and beside the story
_ERROR = (0.3, 0.05, 0.003)  # of the line, as a polynomial in the largest move
_OFFSET = 0.05  # since some usages are zero
_MATTERS = 0.5  # a row that has never used more is left out, and one that the anchor lacks is taken to use this
_MOST_TRIALS = 40  # the nearest


class UsageRow(NamedTuple):
    """A check among like places. `ladder` is the number of the one that answers for it."""

    check: str
    level: str
    role: str
    frame: str
    story: int | None
    ladder: int | None


@dataclass(frozen=True, eq=False)
class Observation:
    """A trial, its coordinates, and the largest usage in each of its rows."""

    trial: Trial
    coordinates: Array
    usages: Mapping[UsageRow, float]


@dataclass(frozen=True, eq=False)
class UsageForecast:
    """The `rows`, their `usages` at the anchor, and their `slopes` g."""

    rows: Sequence[UsageRow]
    usages: Array
    slopes: Array

    def after(self, moves: Array) -> Array:
        """The usages after these moves of the coordinates."""
        return np.asarray((self.usages + _OFFSET) * np.exp(self.slopes @ moves) - _OFFSET)

    def room(self, aims: Array) -> Array:
        """By how much each y may rise, until the usage is at its aim."""
        return np.asarray(np.log((aims + _OFFSET) / (self.usages + _OFFSET)))


def usages_by_row(trial: Trial, claims: Claims) -> dict[UsageRow, float]:
    worst: dict[UsageRow, float] = {}
    for use in trial.uses:
        check, place = use.check, use.place
        row = UsageRow(check.name, check.level, place.role, place.frame, place.story, claims.of(use))
        worst[row] = max(worst.get(row, 0.0), use.usage)
    return worst


def forecast(problem: Problem, seen: Sequence[Observation], anchor: Observation) -> UsageForecast:
    """The forecast that is exact at the `anchor`."""
    others = [each for each in seen if each is not anchor]
    others.sort(key=lambda each: np.abs(each.coordinates - anchor.coordinates).max())
    others = others[:_MOST_TRIALS]
    mattering = (row for each in (anchor, *others) for row, usage in each.usages.items() if usage > _MATTERS)
    by_check: dict[tuple[str, str], list[_RowFit]] = defaultdict(list)
    for row in dict.fromkeys(mattering):
        by_check[row.check, row.role].append(_RowFit(problem, row, anchor, others))

    rows, usages, slopes = [], [], []
    for fits in by_check.values():
        shared = _shared_slopes(fits)
        for fit in fits:
            rows.append(fit.row)
            usages.append(fit.usage)
            slopes.append(fit.slopes(shared))
    return UsageForecast(rows, np.array(usages), np.reshape(slopes, (len(rows), len(anchor.coordinates))))


class _RowFit:
    """One row's `basis` B, `moves` X, `changes` d, `variances` E and `covariance` C."""

    def __init__(self, problem: Problem, row: UsageRow, anchor: Observation, others: Sequence[Observation]) -> None:
        self.row = row
        self.usage = anchor.usages.get(row, _MATTERS)
        others = [each for each in others if row in each.usages]
        moves = [each.coordinates - anchor.coordinates for each in others]
        self.moves = np.reshape(moves, (len(others), len(anchor.coordinates)))
        self.changes = np.log([(each.usages[row] + _OFFSET) / (self.usage + _OFFSET) for each in others])

        self.basis = _basis(problem, row)
        own, beside, _, yield_drifts, own_ladder, members, _ = self.basis
        nearness = own + beside + (yield_drifts + own_ladder + members) / 2
        self.variances = (_DOUBT_FAR + _DOUBT_NEAR * nearness) ** 2
        errors = np.polyval(_ERROR, np.abs(self.moves).max(axis=1))
        self.covariance = (self.moves * self.variances) @ self.moves.T + np.diag(errors**2)

    def slopes(self, shared: Array) -> Array:
        common = shared @ self.basis
        misses = self.changes - self.moves @ common
        own = self.variances * (np.linalg.solve(self.covariance, misses) @ self.moves)
        return np.asarray(common + own)


def _shared_slopes(fits: Sequence[_RowFit]) -> Array:
    check = fits[0].row.check
    guess = _OF_WEAR if check in WEAR else _OF_A_DRIFT if check in OF_DRIFT else _OF_A_FORCE
    precision = np.diag(_DOUBTS**-2)
    moment = precision @ guess
    for fit in fits:
        influences = fit.moves @ fit.basis.T
        weighted = np.linalg.solve(fit.covariance, influences).T
        precision = precision + weighted @ influences
        moment = moment + weighted @ fit.changes
    return np.linalg.solve(precision, moment)


def _basis(problem: Problem, row: UsageRow) -> Array:
    """For each of the `_INFLUENCES`, the weights with which it averages the coordinates."""
    groups, ladders, story = problem.groups, problem.ladders, row.story
    own = np.array([group.relieves(story, row.frame) for group in groups], dtype=float)
    beside = np.array([story is not None and abs(group.story - story) == 1 for group in groups], dtype=float)
    stiffening = np.array([ladder.stiffens for ladder in ladders], dtype=float)
    in_story = stiffening * [story is None or story in ladder.stories for ladder in ladders]

    basis = np.zeros((len(_INFLUENCES), len(groups) + 1 + len(ladders)))
    of_dampers, of_stretch, of_ladders = np.split(basis, [len(groups), len(groups) + 1], axis=1)
    of_dampers[0] = own / max(own.sum(), 1)
    of_dampers[1] = beside / max(beside.sum(), 2)
    of_dampers[2] = 1 / max(len(groups), 1)
    of_stretch[3] = 1.0
    of_ladders[4] = [number == row.ladder for number in range(len(ladders))]
    of_ladders[5] = in_story / max(in_story.sum(), 1)
    of_ladders[6] = stiffening / max(stiffening.sum(), 1)
    return basis
