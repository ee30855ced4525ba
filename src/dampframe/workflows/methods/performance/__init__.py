"""The performance method: from a study with open sizes to the cheapest one that the search finds to pass."""

import logging
from dataclasses import replace
from itertools import count

from dampframe.basics.errors import InputError, quietly, warn
from dampframe.design.result import Design
from dampframe.jobs import Runner
from dampframe.search.assumed import completed
from dampframe.search.line import Line
from dampframe.search.loop import Search, grow, search
from dampframe.search.members import lightest_steps
from dampframe.search.motions import MotionChoice
from dampframe.search.open_problem import OpenProblem
from dampframe.search.remedies import Attempt, attempts, strengthening
from dampframe.search.sizes.ladder import Claims
from dampframe.search.stability import stiff_enough
from dampframe.search.trial import Trial, best_of
from dampframe.study.loader import Study
from dampframe.study.structure import layout_of
from dampframe.workflows.methods.performance.account import Outcome, attempt_sentence, design_of, progress_sentence
from dampframe.workflows.methods.performance.judge import DesignJudge

_LOG = logging.getLogger("dampframe")
_STATICS_RESERVE = 1.3  # for the moments of drift, which the statics leave out
_MORE_ROUNDS = 5


def design(study: Study, runner: Runner) -> Design:
    """Search; run the result under the motions set aside; and give `run`'s own analysis the last word."""
    layout_of(study)  # for the faults and the warnings of the study as it is given
    with study.naming_errors(), quietly():
        study, assumed = completed(study)
        judge = DesignJudge(runner, MotionChoice(study))
        problem = sized_by_statics(study, judge)
    for sentence in assumed:
        warn(f"{study.path}: {sentence}")
    with study.naming_errors(), quietly():
        outcome = _outcome(problem, judge)
    return design_of(outcome, assumed, runner)


def _outcome(problem: OpenProblem, judge: DesignJudge) -> Outcome:
    numbers, trials = count(1), []

    def tell(trial: Trial) -> None:
        trials.append(trial)
        _LOG.info(progress_sentence(next(numbers), trial))
        _refuse_weak_records(trial)

    found = search(problem, tell)
    line, best, aside, is_taken_in = found.line, found.best, None, False
    assert isinstance(line.problem, OpenProblem)
    judge = replace(judge, motions=best.findings.analyses[1])
    if not best.is_within_limits:
        return Outcome(line.problem, best, judge, trials, advice=_advice(problem.study, found, judge))
    if judge.motions and judge.motions.aside:
        _LOG.info("running the motions set aside")
        line.problem.judge = replace(judge, suite="aside")
        aside = line.problem.trial(best.sizes)
        is_taken_in = not (
            aside.is_within_limits or judge.choice.are_the_studys or problem.study.spec.tune.check_records
        )
    if is_taken_in:
        _LOG.info("they exceed a limit, and are taken in")
        judge = replace(judge, suite="both")
        best = _grown(line, best, judge, needs_margin=True)
    _LOG.info("running the whole records, as `run` does")
    best = _grown(line, best, replace(judge, is_quick=False), needs_margin=False)
    return Outcome(line.problem, best, judge, trials, aside, is_taken_in)


def _grown(line: Line, best: Trial, judge: DesignJudge, *, needs_margin: bool) -> Trial:
    """The design under another judge, made stronger until that is content."""
    line = line.branch()
    assert isinstance(line.problem, OpenProblem)
    line.problem.judge, line.sizes = judge, best.sizes
    grow(line, _MORE_ROUNDS, lambda trial: trial.holds if needs_margin and best.holds else trial.is_within_limits)
    return best_of(line.trials)


def sized_by_statics(study: Study, judge: DesignJudge) -> OpenProblem:
    """The problem, whose members start at what the statics ask. It is refused if it lacks data that no size gives."""
    problem = OpenProblem(study, judge)
    for _ in range(2 if any(each.nature == "new" for each in problem.ladders) else 1):
        built, cost = problem.build(problem.start)
        trial = Trial(problem.start, cost, judge.by_statics(built))
        _refuse_missing_data(problem, trial)
        new = [each.nature == "new" and each.kind != "stroke" for each in problem.ladders]
        if any(new):
            steps = lightest_steps(problem, trial, [0] * len(new), _STATICS_RESERVE).steps
            chosen = (step if is_new else own for step, own, is_new in zip(steps, trial.sizes.steps, new, strict=True))
            problem.start = replace(problem.start, steps=tuple(chosen))
    heights = problem.layout.floors.story_heights
    stiff = stiff_enough(problem, heights, lambda sizes: judge.modes(problem.build(sizes)[0]))
    pairs = zip(stiff, problem.start.steps, strict=True)
    problem.least_steps = tuple(step if step > by_statics else 0 for step, by_statics in pairs)
    problem.start = replace(problem.start, steps=stiff)
    return problem


def _refuse_missing_data(problem: OpenProblem, trial: Trial) -> None:
    claims = Claims(problem.ladders)
    lacking = {
        use.check.name: use.check.label for use in trial.uses if use.check.basis == "no data" and claims.of(use) is None
    }
    for check in (each for each in trial.verdict.checks if each.name == "seismic_mass" and each.is_doubted):
        lacking["building_mass"] = check.doubt
    if problem.layout.is_whole:
        lacking.pop("building_torsion", None)  # the histories will check it
    if lacking:
        lines = "".join(f"\n  {mode}: {sentence}" for mode, sentence in lacking.items())
        raise InputError(
            "design: no design can pass, since these ways to fail lack data that no size gives. Add it, or give each "
            f"a reason in checks.waive:{lines}"
        )


def _refuse_weak_records(trial: Trial) -> None:
    for check in trial.verdict.checks:
        if check.name == "records_match_spectrum" and check.is_doubted:
            raise InputError(f"records: no design can pass under them. {check.doubt}")


def _advice(study: Study, found: Search, judge: DesignJudge) -> tuple[Attempt, ...]:
    def solve(changed: Study) -> Trial:
        return search(sized_by_statics(changed, judge), lambda _: None, most=12, is_hurried=True).best

    _LOG.info("no design meets the limits; trying larger changes")
    made = []
    for attempt in attempts(study, found.best, solve, [strengthening]) if study.spec.tune.advice else ():
        _LOG.info(attempt_sentence(attempt))
        made.append(attempt)
    return tuple(sorted(made, key=lambda each: each.works))
