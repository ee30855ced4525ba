"""The search.

1. Shape: a few rounds, until every story is near its limit and the members are as light as they can be.
2. Compare: other ways to meet the limits get a short line of their own, and the one that promises less cost stays.
3. Tie the devices into a few types.
4. Close: more rounds, in the last of which sizes only grow, so that a design holds in the end.

It is local: it finds a design in which nothing can be lighter alone, and not surely the cheapest of all.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from dampframe.basics.errors import AnalysisError, InputError
from dampframe.search.line import Line
from dampframe.search.members import stacked
from dampframe.search.problem import Problem
from dampframe.search.profile import types_of
from dampframe.search.trial import Sizes, Trial, best_of

_SHAPING_ROUNDS, _COMPARING_ROUNDS, _GROWING_ROUNDS = 6, 3, 6
_MOST_REPEATS = 4  # of one alternative, while it pays
_NEAR = 0.06  # a line is shaped when its next design differs by less in cost, and no usage is further above its aim
_SMALL_MOVE = 0.15  # and when its dampers move by less, on average
_STIFFER, _TIGHTER = 1.45, 0.8
_HOPELESS = 0.1  # an excess that no size is set to mend, beyond which the search does not close


@dataclass(frozen=True, eq=False)
class Search:
    """All `trials` in order, and the `best` of the last `line`. It has `settled` unless its rounds ran out."""

    trials: tuple[Trial, ...]
    best: Trial
    line: Line
    settled: bool


def search(
    problem: Problem,
    tell: Callable[[Trial], None],
    *,
    first: Trial | None = None,
    most: int = 60,
    is_hurried: bool = False,
) -> Search:
    """The cheapest design that holds, among at `most` so many. `tell` is handed each as soon as it is analysed.

    `first` is the start, if that has been analysed. A search that `is_hurried` only asks whether any design exists.
    """
    trials = [first] if first else []

    def note(trial: Trial) -> None:
        trials.append(trial)
        tell(trial)

    def spare() -> int:
        """The rounds before those that are kept for closing."""
        return most - len(trials) - min(_GROWING_ROUNDS, most // 3)

    line = Line(problem, note)
    if first:
        line.follow(first, is_shaping=True)
    _shape(line, min(_SHAPING_ROUNDS, max(spare(), not first)))
    alternatives = (_leaning_on_dampers,) if is_hurried else _ALTERNATIVES
    for alternative in alternatives if problem.compares else ():
        for _ in range(_MOST_REPEATS):
            other = alternative(line) if spare() >= _COMPARING_ROUNDS else None
            if not (other and _is_better(other, line)):
                break
            line = other
    if problem.types and problem.groups:  # of equal devices, those with more usage are the first to need a type
        ties = types_of(line.problem.groups, line.sizes.strengths * line.usage**0.01, problem.types)
        if any(len(alike) > 1 for alike in ties):
            line = line.branch()
            line.tie(ties)
    settled = _refine(line, 1 if is_hurried else min(problem.free_rounds, max(spare(), not line.trials)))

    def is_closed(trial: Trial) -> bool:
        return trial.holds and (settled or line.promised_cost >= (1 - _NEAR) * trial.cost)

    grow(line, min(_GROWING_ROUNDS, most - len(trials)), is_closed)
    return Search(tuple(trials), best_of(line.trials), line, settled or len(trials) < most)


def grow(line: Line, rounds: int, is_met: Callable[[Trial], bool] = lambda trial: trial.holds) -> None:
    """Let sizes only grow, with an ever lower aim, until a design of the line `is_met`."""
    for number in range(rounds):
        aim = line.problem.aim - 0.01 * 2 ** min(number, 3)
        if any(map(is_met, line.trials)) or (line.excess > _HOPELESS and any(map(_meets_drift, line.trials))):
            return
        if line.trials and _are_alike(line.sizes, line.trials[-1].sizes):
            line.follow(line.trials.pop(), growth_aim=aim)
            if _are_alike(line.sizes, line.trials[-1].sizes):
                return
        line.advance(growth_aim=aim)


def _meets_drift(trial: Trial) -> bool:
    return trial.is_complete and "drift" not in trial.excesses


def _are_alike(one: Sizes, other: Sizes) -> bool:
    return one.steps == other.steps and np.allclose(one.strengths, other.strengths, rtol=2e-3)


def _shape(line: Line, rounds: int) -> None:
    for _ in range(rounds):
        trial = line.advance(is_shaping=True)
        is_near = trial and trial.is_complete and line.usage.max(initial=0.0) < 1 + _NEAR
        if (
            trial
            and is_near
            and line.move <= _SMALL_MOVE
            and abs(line.promised_cost - trial.cost) <= _NEAR * trial.cost
        ):
            return


def _refine(line: Line, rounds: int) -> bool:
    """Rounds in which sizes may still shrink. Whether they ended since nothing more could be saved."""
    for _ in range(rounds):
        holding = [trial.cost for trial in line.trials if trial.holds]
        if holding and line.promised_cost >= (1 - line.problem.least_saving) * min(holding):
            return True
        if line.trials and _are_alike(line.sizes, line.trials[-1].sizes):
            return True
        line.advance()
    return False


def _is_better(other: Line, line: Line) -> bool:
    """Shapes the other line. It is better if it fails less, or else promises to cost less."""
    try:
        _shape(other, _COMPARING_ROUNDS)
    except (InputError, AnalysisError):
        return False
    if abs(other.excess - line.excess) > 0.02 * max(line.excess, 0.25):
        return other.excess < line.excess
    return other.trials[-1].is_complete and other.promised_cost < (1 - line.problem.least_saving) * line.promised_cost


def _leaning_on_dampers(line: Line) -> Line | None:
    """Stronger dampers, for members whose force is too great and that cannot be changed."""
    if not (line.dampers_may_relieve and line.problem.groups):
        return None
    other = line.branch()
    other.leans_on_dampers = True
    other.follow(line.trials[-1], is_shaping=True)
    return None if _are_alike(other.sizes, line.sizes) and not line.leans_on_dampers else other


def _fewer_bays(line: Line) -> Line | None:
    problem = line.problem.with_fewer_bays(line.sizes)
    return line.branch(problem) if problem else None


def _stiffer_frame(line: Line) -> Line | None:
    """Heavier new members than their strength needs, and so weaker dampers."""
    ladders, steps = line.problem.ladders, line.sizes.steps
    if not (line.sizes.strengths.any() and any(each.stiffens and each.nature == "new" for each in ladders)):
        return None
    other = line.branch()
    for number, ladder in enumerate(ladders):
        if ladder.stiffens and ladder.nature == "new":
            other.floors[number] = ladder.scaled(steps[number], _STIFFER)
    other.sizes = replace(line.sizes, steps=stacked(ladders, list(map(max, steps, other.floors))))
    without_dampers = line.problem.cost(replace(line.sizes, strengths=0.6 * line.sizes.strengths))
    can_pay = other.promised_cost - line.promised_cost < line.promised_cost - without_dampers
    return other if can_pay or line.usage.max() > 1 + _NEAR else None


def _less_drift(line: Line) -> Line | None:
    """Stronger dampers than the drift limit needs, and so fewer members to strengthen."""
    pairs = zip(line.problem.ladders, line.sizes.steps, strict=True)
    if not (line.problem.groups and any(step and ladder.nature == "strengthening" for ladder, step in pairs)):
        return None
    other = line.branch()
    other.tightness *= _TIGHTER * min(float(line.usage.max()), 1.0)
    other.follow(line.trials[-1], is_shaping=True)
    return other


_ALTERNATIVES = (_leaning_on_dampers, _stiffer_frame, _less_drift, _fewer_bays)
