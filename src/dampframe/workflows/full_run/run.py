"""The main job: design, modes, pushovers, histories and checks."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from dampframe.assessment.verdict import Check
from dampframe.basics.errors import noting
from dampframe.jobs import Runner
from dampframe.motions.reading import ReadOptions
from dampframe.motions.suites import Motions
from dampframe.study.input_tables import input_tables
from dampframe.study.loader import Study
from dampframe.study.motions import Suite
from dampframe.workflows.full_run.analyses import Analyses
from dampframe.workflows.full_run.chapters import CHAPTERS
from dampframe.workflows.full_run.judging import analyse_and_judge
from dampframe.workflows.full_run.provenance import provenance
from dampframe.workflows.full_run.result import RunResult
from dampframe.workflows.full_run.series_tables import series_tables
from dampframe.workflows.history.cross_check import Case, repeat_in_opensees, weighed
from dampframe.workflows.history.result import HistoryResult
from dampframe.workflows.history.run import governing_cases, history_of, suites_of
from dampframe.workflows.modal import modal_of
from dampframe.workflows.project import Project, opened
from dampframe.workflows.static import static_of


def run_study(
    study: Study | str | Path,
    *,
    runner: Runner | None = None,
    records: Motions | None = None,
    reading: ReadOptions | None = None,
    scratch: Path | None = None,
) -> RunResult:
    """Design, analyse and check a study. It needs neither records nor a spectrum; the verdict says what is lacking.

    An analysis that gives no answer is listed in the result's `failures`, and the others are kept. For `records`,
    `reading` and `scratch`, see `run_history`. `write_results` turns the result into a folder with the report.
    """
    with opened(study, runner) as project:
        return run_project(project, records=records, reading=reading, scratch=scratch)


def run_project(
    project: Project,
    *,
    suites: tuple[Suite, ...] | None = None,
    records: Motions | None = None,
    reading: ReadOptions | None = None,
    scratch: Path | None = None,
    meanwhile: Callable[[RunResult], None] | None = None,
) -> RunResult:
    """`run_study` for a project that is open. `suites` are records that are scaled already.

    If OpenSees has a cross-check to run, `meanwhile` is called during it, with the result as it is without that check.
    The histories come before the pushovers, so that it starts early.
    """
    noted: list[str] = []
    log_before = project.runner.log
    _start_workers(project)
    with noting(noted):
        modal = modal_of(project)
        suites = suites or suites_of(project, records, reading)
        inputs = provenance(project.as_given, suites)
        if project.study.spec.static:
            static_of(project)  # it is quick, and refuses a faulty [static] before the long analyses
        history = history_of(project, suites, scratch=scratch)
        cases = governing_cases(project, suites, history)
    with project.runner.running_ahead([job for _, job, _ in cases]) as is_running:
        with noting(noted):
            judged = analyse_and_judge(project, suites, history=history)
        result = RunResult(
            title=project.study.title,
            units=project.study.units,
            provenance=inputs,
            suites=suites,
            inputs=tuple(input_tables(project.building, suites)),
            design=project.design,
            building=project.building,
            modal=modal,
            pushover=judged.pushover,
            history=history,
            chapters=tuple(chapter for chapter in judged.chapters if chapter.key),
            verdict=judged.verdict,
            failures=judged.failures,
            warnings=tuple(dict.fromkeys(noted)),
            log="",
            series_tables=series_tables(project.analyses.model(), history),
        )
        if meanwhile and is_running:
            meanwhile(result)
        result = _cross_checked(project, result, cases)
    return replace(result, log=project.runner.log.removeprefix(log_before))


def _start_workers(project: Project) -> None:
    """A design may keep this process busy for as long as they need to start."""
    spec = project.as_given.spec
    if spec.design:
        engine = "compiled" if spec.analysis.engine == "compiled" else "opensees"
        modules = "analysis.linear", "analysis.history", "analysis.sums.members", f"{engine}.driver"
        project.runner.start_early(*(f"dampframe.{name}" for name in modules))


def _cross_checked(project: Project, result: RunResult, cases: list[Case]) -> RunResult:
    def checks_of(history: HistoryResult) -> list[Check]:
        analyses = Analyses(project, result.pushover, history, result.suites)
        return [check for write in CHAPTERS if (chapter := write(analyses)) for check in chapter.checks]

    noted = list(result.warnings)
    with noting(noted):
        agreements = repeat_in_opensees(project, cases, partial(weighed, history=result.history, checks_of=checks_of))
    return replace(
        result,
        history=replace(result.history, cross_check=agreements),
        verdict=replace(result.verdict, checks=(*result.checks, *(each.check() for each in agreements))),
        warnings=tuple(dict.fromkeys(noted)),
    )
