"""The search: the least cost(sizes) at which no use of any check, with its margin, is above 1.

1. Shape: a few rounds, until every story is near its limit and the members are as light as they can be.
2. Compare: other ways to meet the limits get a short line of their own, and the one that promises less cost stays.
3. Tie the devices into a few types.
4. Close: more rounds, in the last of which sizes only grow, so that a design holds in the end.
5. Trade one size against another with the trials that are left, if the problem asks for that (`trading`).

It is local: it finds a design in which nothing can be lighter alone, and not surely the cheapest of all.
"""

from collections.abc import Callable
from dataclasses import dataclass

from dampframe.basics.errors import AnalysisError, InputError
from dampframe.search.alternatives import ALTERNATIVES, leaning_on_dampers
from dampframe.search.line import Line
from dampframe.search.problem import Problem
from dampframe.search.profile import types_of
from dampframe.search.trading.descent import trade
from dampframe.search.trial import Trial, best_of

_SHAPING_ROUNDS, _COMPARING_ROUNDS, _GROWING_ROUNDS = 6, 3, 6
_MOST_REPEATS = 4  # of one alternative, while it pays
_NEAR = 0.06  # a line is shaped when its next design differs by less in cost, and no usage is further above its aim
_SMALL_MOVE = 0.15  # and when its dampers move by less, on average
_TOO_DEAR = 1.08  # times the cost to beat, at which an alternative is given up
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
    alternatives = (leaning_on_dampers,) if is_hurried else ALTERNATIVES
    for alternative in alternatives if problem.compares else ():
        for _ in range(_MOST_REPEATS):
            other = alternative(line) if spare() >= _COMPARING_ROUNDS else None
            if not (other and _is_better(other, line)):
                break
            line = other
    line = _with_types(line)
    free_rounds = 1 if is_hurried else min(problem.free_rounds, max(spare(), not line.trials))
    settled = _lighten(line, free_rounds)

    def is_closed(trial: Trial) -> bool:
        return trial.holds and (settled or line.promised_cost >= (1 - _NEAR) * trial.cost)

    grow(line, min(_GROWING_ROUNDS, most - len(trials)), is_closed)
    best, settled = best_of(line.trials), settled or len(trials) < most
    if problem.trades and not (is_hurried and best.is_within_limits):
        known = trials if line.problem is problem else line.trials
        best, settled = trade(line.problem, best, list(known), note, most - len(trials), line.ties)
    return Search(tuple(trials), best, line, settled)


def grow(line: Line, rounds: int, is_met: Callable[[Trial], bool] = lambda trial: trial.holds) -> None:
    """Let sizes only grow, with an ever lower aim, until a design of the line `is_met`."""
    for number in range(rounds):
        aim = line.problem.aim - 0.01 * 2 ** min(number, 3)
        is_hopeless = line.excess > _HOPELESS and any(map(_meets_drift, line.trials))
        if is_hopeless or any(map(is_met, line.trials)):
            return
        if line.is_at_rest:
            line.follow(line.trials.pop(), growth_aim=aim)
            if line.is_at_rest:
                return
        line.advance(growth_aim=aim)


def _meets_drift(trial: Trial) -> bool:
    return trial.is_complete and "drift" not in trial.excesses


def _shape(line: Line, rounds: int, is_given_up: Callable[[Trial], bool] = lambda _: False) -> None:
    """Rounds in which everything moves, until the next design would be much like the last."""
    for _ in range(rounds):
        trial = line.advance(is_shaping=True)
        if trial and (_is_shaped(line, trial) or is_given_up(trial)):
            return


def _is_shaped(line: Line, last: Trial) -> bool:
    is_near_limits = last.is_complete and line.usage.max(initial=0.0) < 1 + _NEAR
    keeps_its_cost = abs(line.promised_cost - last.cost) <= _NEAR * last.cost
    return is_near_limits and line.move <= _SMALL_MOVE and keeps_its_cost


def _with_types(line: Line) -> Line:
    """The line with its devices tied into the problem's number of types."""
    problem = line.problem
    if not (problem.types and problem.groups):
        return line
    by_need = line.sizes.strengths * line.usage**0.01  # of equal devices, those with more usage first need a type
    ties = types_of(problem.groups, by_need, problem.types)
    if all(len(alike) == 1 for alike in ties):
        return line
    tied = line.branch()
    tied.tie(ties)
    return tied


def _lighten(line: Line, rounds: int) -> bool:
    """Rounds in which sizes may still shrink. Whether they ended since nothing more could be saved."""
    for _ in range(rounds):
        holding = [trial.cost for trial in line.trials if trial.holds]
        if holding and line.promised_cost >= (1 - line.problem.least_saving) * min(holding):
            return True
        if line.is_at_rest:
            return True
        line.advance()
    return False


def _is_better(other: Line, line: Line) -> bool:
    """Shapes the other line. It is better if it fails less, or else promises to cost less."""
    cost_to_beat = (1 - line.problem.least_saving) * line.promised_cost

    def is_too_dear(trial: Trial) -> bool:
        return not line.excess and min(trial.cost, other.promised_cost) > _TOO_DEAR * cost_to_beat

    try:
        _shape(other, _COMPARING_ROUNDS, is_too_dear)
    except (InputError, AnalysisError):
        return False
    if abs(other.excess - line.excess) > 0.02 * max(line.excess, 0.25):
        return other.excess < line.excess
    return other.trials[-1].is_complete and other.promised_cost < cost_to_beat
