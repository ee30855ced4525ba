"""Runs the search in the compiled engine, and gives OpenSees the last word."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from dampframe.search.loop import Search, grow, search
from dampframe.search.trial import Trial, best_of
from dampframe.tuning.problem import TuningProblem
from dampframe.tuning.trial import TuningTrial

_MORE_FOR_SHEAR_BUILDINGS = 10  # their trials are quick


@dataclass(frozen=True, eq=False)
class Tuning:
    """The search's `trials` in the compiled engine; the `passes`, which are the starting design and all in OpenSees;
    and the `best` of those.

    It has `settled` unless the trials or the passes ran out. A `refusal` says why a next design could not be analysed.
    """

    trials: tuple[TuningTrial, ...]
    passes: tuple[TuningTrial, ...]
    best: TuningTrial
    settled: bool = True
    refusal: str = ""


def tuned(problem: TuningProblem, tell: Callable[[str, int, TuningTrial], None]) -> Tuning:
    """`tell` is handed each design as soon as it is analysed, after "trial" or "pass" and its number."""
    trials: list[TuningTrial] = []
    passes: list[TuningTrial] = []

    def note(trial: Trial) -> None:
        assert isinstance(trial, TuningTrial)
        name, listed = ("pass", passes) if trial.engine == "opensees" else ("trial", trials)
        listed.append(trial)
        tell(name, len(listed), trial)

    first = problem.first(problem.quickest)
    note(first)
    if problem.judge.engine == "opensees" and not first.has_weak_records:
        found = search_from(problem, first, note, problem.table.passes)
        return Tuning((), tuple(passes), best_among(problem, passes), found.settled, found.line.refusal)
    if first.engine == "compiled":
        passes.append(first)
    if first.has_weak_records:
        if first.engine == "compiled":
            note(problem.again(first, "opensees"))
        return Tuning(tuple(trials), tuple(passes), passes[-1])

    if problem.lacking:
        note(problem.first("compiled"))  # as its twin with hinges
    most = problem.table.trials * (1 if problem.project.building.frames else _MORE_FOR_SHEAR_BUILDINGS)
    found = search_from(problem, trials[0], note, most)
    _confirm(problem, found, best_among(problem, trials), note)
    in_opensees = [trial for trial in passes if trial.engine == "opensees"]
    return Tuning(tuple(trials), tuple(passes), best_among(problem, in_opensees), found.settled, found.line.refusal)


def search_from(
    problem: TuningProblem, first: TuningTrial, tell: Callable[[Trial], None], most: int, *, is_hurried: bool = False
) -> Search:
    """The `first` trial is one of the `most`. If it breaks a bound, the search starts from the nearest design."""
    if problem.may_choose(first):
        return search(problem, tell, first=first, most=most, is_hurried=is_hurried)
    return search(problem, tell, most=most - 1, is_hurried=is_hurried)


def best_among(problem: TuningProblem, trials: Sequence[TuningTrial]) -> TuningTrial:
    return best_of([trial for trial in trials if problem.may_choose(trial)] or trials)


def _confirm(problem: TuningProblem, found: Search, best: TuningTrial, tell: Callable[[Trial], None]) -> None:
    """Runs the best design in OpenSees, and spends the passes that are left on any difference."""
    confirmed = problem.again(best, "opensees")
    tell(confirmed)
    left = problem.table.passes - 2
    if left and problem.lacking:
        search(problem.in_opensees(), tell, first=confirmed, most=left + 1)
    elif left and best.holds and not confirmed.holds:
        line = found.line.branch(problem.in_opensees())
        line.follow(confirmed, growth_aim=problem.aim)
        grow(line, left)
