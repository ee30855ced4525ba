"""From a study to the tuned study and its verdict."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from dampframe.assessment.statistics import Statistic
from dampframe.basics.errors import InputError, quietly
from dampframe.basics.files import refuse_existing
from dampframe.jobs import Runner
from dampframe.motions.reading import ReadOptions
from dampframe.search.comments import WRITTEN_BY
from dampframe.search.remedies import Attempt
from dampframe.search.study_file import write_study
from dampframe.study.loader import Study, load_study
from dampframe.study.plan import refuse_whole
from dampframe.tuning.problem import TuningProblem
from dampframe.tuning.remedies import advice_for
from dampframe.tuning.result import TuneResult
from dampframe.tuning.search import tuned
from dampframe.tuning.set_aside import set_aside
from dampframe.tuning.target import Files, record_keys, target_keys
from dampframe.tuning.words.assumptions import assumptions
from dampframe.tuning.words.binding import binding_constraints, ending
from dampframe.tuning.words.sentences import attempt_sentence, progress_sentence
from dampframe.workflows.history.run import suites_of
from dampframe.workflows.project import Project, opened


def run_tune(
    study: Study | str | Path,
    output: str | Path | None = None,
    *,
    runner: Runner | None = None,
    drift_limit: float | str | None = None,
    statistic: Statistic | None = None,
    records: Files | None = None,
    check_records: Files | None = None,
    reading: ReadOptions | None = None,
    force: bool = False,
    progress: Callable[[str], None] | None = None,
) -> TuneResult:
    """Search for the least damper strength, or with `tune.members` the least steel, with which `run` passes.

    The tuned study is the result's `study`, and is written to `output` if that is given; `force` lets it replace a
    file. `drift_limit` and `statistic` replace those of `[checks]`. `records` and `check_records` replace the study's,
    and are read as `reading` says. `progress` is given a sentence after each design that is analysed.
    """
    study = study if isinstance(study, Study) else load_study(study)
    refuse_whole(study.spec, "tune: its story totals", 'use [design] method = "performance", or ')
    output = None if output is None else _writable(Path(output).expanduser(), study, force=force)
    say = progress or (lambda _: None)
    with opened(study, runner) as project:
        changes = record_keys(study, records, check_records, reading) | target_keys(project, drift_limit, statistic)
        problem = TuningProblem(project, changes)
        aside = set_aside(Project(problem.given.with_values({"analysis.engine": problem.quickest}), project.runner))
        with quietly():
            tuning = tuned(problem, lambda name, number, trial: say(progress_sentence(name, number, trial)))
            before, after = tuning.passes[0], tuning.best
            checked = None
            if aside.suites and (after.is_within_limits or problem.table.check_records):
                unseen = partial(problem.again, engine=problem.quickest, suites=aside.suites)
                checked = unseen(before), unseen(after)
            advice: tuple[Attempt, ...] = ()
            if problem.table.advice and not (after.is_within_limits or after.has_weak_records or problem.lacking):
                advice = advice_for(problem, after, lambda attempt: say(attempt_sentence(attempt)))
        suites_of(Project(after.study, project.runner))  # for the warnings that the result deserves
        result = TuneResult(
            units=study.units,
            passes=tuning.passes,
            after=after,
            checked=checked,
            frame_stiffness=problem.dampers.frame.stiffness if problem.dampers.frame.stands else None,
            binding=tuple(binding_constraints(tuning, problem)),
            assumptions=tuple(assumptions(problem, after, aside.note if checked or not aside.suites else "")),
            output=output,
            trials=tuning.trials,
            ending=ending(tuning),
            advice=advice,
            advised=_advised_path(output, force=force) if advice and advice[-1].works else None,
            bar_groups=tuple(problem.bars),
        )
    if output is not None:
        write_study(result.study, output, result.remarks(study.path.name))
    if result.advised:
        remarks = [f"{WRITTEN_BY} {study.path.name}.", attempt_sentence(advice[-1]), "Run it, or tune it for less."]
        write_study(advice[-1].trial.study, result.advised, remarks)
    return result


def _writable(output: Path, study: Study, *, force: bool) -> Path:
    if output.exists() and study.path.exists() and output.samefile(study.path):
        raise InputError(f"{output}: is the study itself; give the tuned one another name")
    refuse_existing([output], force=force)
    return output


def _advised_path(output: Path | None, *, force: bool) -> Path | None:
    path = output and output.with_name(f"{output.stem}-advised.toml")
    return path if path and (force or not path.exists()) else None
