"""A parameter study: the design and the histories of every point of a grid over the study's keys."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from dampframe.analysis.history import HistoryJob
from dampframe.analysis.results import History
from dampframe.assessment.energy.behaviour_factor import history_factor, suite_factor
from dampframe.assessment.statistics import Statistic
from dampframe.assessment.suite import DemandReader, SuiteResponse, peak_drift, residual_drift
from dampframe.basics.arrays import Array
from dampframe.basics.errors import AnalysisError, InputError, warn
from dampframe.basics.phrases import in_ranges
from dampframe.design.sizing.tables import steel_weight
from dampframe.jobs import Runner
from dampframe.motions.pairs import count_motions
from dampframe.motions.reading import ReadOptions
from dampframe.motions.suites import Motions
from dampframe.structure.building import Building
from dampframe.structure.laws import Yielding
from dampframe.study.loader import Study
from dampframe.study.variations import SweepGrid
from dampframe.workflows.building_analyses import as_history
from dampframe.workflows.history.run import drift_limits, history_notes
from dampframe.workflows.project import Project, opened
from dampframe.workflows.sweep.points import SweepLevel, SweepPoint, SweepRun, Values
from dampframe.workflows.sweep.result import SweepResult

_IN_PLAN = (
    "Drifts and accelerations are those of the worst frame. The roof's displacement, at its mass centre, and the base "
    "shear are the larger of those along x and along y."
)


def run_sweep(
    study: Study | str | Path,
    *,
    runner: Runner | None = None,
    records: Motions | None = None,
    reading: ReadOptions | None = None,
) -> SweepResult:
    """Design every point of the study's `[sweep]`, and run each record at each hazard level on it.

    The input of all points is checked first. A point for which no design exists, and a run that gives no answer, are
    reported as that, and the others are kept. For `records` and `reading`, see `run_history`.
    """
    with opened(study, runner) as project:
        points = SweepGrid(project.as_given, records, reading)
        sweep = _Sweep(points, project.runner, points.check())
        jobs = sweep.jobs()
        for index, answer in project.runner.feed(lambda: next(jobs, None), lambda: sum(sweep.counts)):
            pending, job, place = sweep.under_way.pop(index)
            if pending.take(place, as_history(job, answer)):
                sweep.finished.append(pending.point_with_levels())
        found = tuple(sorted(sweep.finished, key=lambda point: point.number))
        result = SweepResult(project.as_given.units, points.grid, found, sweep.notes())
    if lacking := result.without_design:
        more = f"; {len(lacking) - 1} more points have none" if len(lacking) > 1 else ""
        warn(lacking[0] + more)
    for number, vary in enumerate(points.grid.vary):
        if len(vary.values) > 1 and not result.without_design and _is_idle(found, number):
            warn(f"{project.as_given.path}: sweep: `{'` and `'.join(vary.all_keys)}` changed no result of the sweep")
    return result


def _is_idle(points: Sequence[SweepPoint], entry: int) -> bool:
    """Whether points that differ only in this entry of `vary` all have the same results."""
    first: dict[tuple[int, ...], object] = {}
    for point in points:
        outcome = point.status, point.design, point.levels
        other_entries = point.indices[:entry] + point.indices[entry + 1 :]
        if first.setdefault(other_entries, outcome) != outcome:
            return False
    return True


@dataclass(eq=False)
class _Pending:
    """A point whose histories are running. `levels` has each level's name, drift limits and number of records."""

    point: SweepPoint
    building: Building
    statistic: Statistic
    levels: list[tuple[str, tuple[float, ...] | None, int]]
    histories: dict[int, History] = field(default_factory=dict)
    factors: dict[int, float | None] = field(default_factory=dict)

    def take(self, place: int, history: History) -> bool:
        """Keep a history's peaks. Returns whether it was the last."""
        if history.response and history.response.series:
            self.factors[place] = history_factor(self.building, history.response.series).value
            history = replace(history, response=replace(history.response, series=None))
        self.histories[place] = history
        return len(self.histories) == sum(count for *_, count in self.levels)

    def point_with_levels(self) -> SweepPoint:
        levels, first = [], 0
        for name, limits, count in self.levels:
            places = range(first, first + count)
            first = first + count
            suite = SuiteResponse(name, limits, self.statistic, tuple(self.histories[place] for place in places))
            levels.append(_level(suite, _demands(self.building), [self.factors.get(place) for place in places]))
        return replace(self.point, levels=tuple(levels))


class _Sweep:
    """Designs each point when the runner is ready for its histories, so that few are held at once."""

    def __init__(self, points: SweepGrid, runner: Runner, counts: list[int]) -> None:
        self._points, self._runner, self.counts = points, runner, counts
        self.under_way: dict[int, tuple[_Pending, HistoryJob, int]] = {}
        self.finished: list[SweepPoint] = []
        self._notes: dict[str, list[int]] = {}

    def jobs(self) -> Iterator[HistoryJob]:
        index = 0
        for number, indices in enumerate(self._points.grid.grid(), 1):
            point = SweepPoint(number, indices, "designed")
            project = Project(self._points.study(indices), self._runner)
            design = None
            try:
                design = project.design
                pending, jobs = self._prepare(point, project)
            except (InputError, AnalysisError) as error:
                status = "no_design" if design is None and isinstance(error, InputError) else "failed"
                self.finished.append(replace(point, status=status, message=self._points.fault(error)))
                self.counts[number - 1] = 0
                continue
            if not jobs:
                self.finished.append(pending.point)
            for place, job in enumerate(jobs):
                self.under_way[index] = pending, job, place
                index += 1
                yield job

    def _prepare(self, point: SweepPoint, project: Project) -> tuple[_Pending, list[HistoryJob]]:
        spec, modes = project.study.spec, project.analyses.modes()
        period = modes.first_period
        suites = [suite for suite in self._points.suites(project.study, period, modes.axis_periods) if suite.records]
        settings = replace(spec.analysis.history_settings(), keep_series=spec.checks.behaviour_factor is not None)
        motions = [record for suite in suites for record in suite.records]
        jobs = project.analyses.history_jobs(motions, spec.damping.damping(), settings) if motions else []
        notes = [_IN_PLAN] if project.building.is_whole else []
        notes += project.design.notes()
        if jobs:
            notes += history_notes(project, suites)
        for note in dict.fromkeys(notes):
            self._notes.setdefault(note, []).append(point.number)
        levels = [(suite.level, drift_limits(project, suite.level), len(suite.records)) for suite in suites]
        point = replace(point, design=_design_values(project, period))
        records = count_motions(record.name for record in motions) // max(len(suites), 1)
        return _Pending(point, project.building, spec.checks.statistic_of(records), levels), jobs

    def notes(self) -> tuple[str, ...]:
        """The assumptions of all points, and then those of some, with their numbers."""
        designed = sum(point.status == "designed" for point in self.finished)
        notes = []
        for note, numbers in sorted(self._notes.items(), key=lambda item: len(item[1]) < designed):
            points = "Points" if len(numbers) > 1 else "Point"
            notes.append(note if len(numbers) == designed else f"{points} {in_ranges(numbers)}: {note}")
        return tuple(notes)


def _design_values(project: Project, period: float) -> Values:
    design = project.design
    steps = {step.name: step.value for step in design.steps}
    return {
        "period": period,
        "device_stiffness": sum(design.stiffness) or None,
        "device_strength": sum(design.yield_strength) or None,
        "steel_weight": steel_weight(design.structure) or steps.get("brace_weight"),
        "cost": steps.get("cost"),
    }


def _demands(building: Building) -> dict[str, DemandReader]:
    """The demands that this building has."""
    braces = np.array([device.kind == "brace" for device in building.devices], dtype=bool)
    yielding = np.array([isinstance(device.law, Yielding) for device in building.devices], dtype=bool) & ~braces
    demands: dict[str, DemandReader] = {
        "peak_drift_ratio": peak_drift,
        "residual_drift_ratio": residual_drift,
        "roof_displacement": lambda response: response.peak.floor_displacement[-1],
        "floor_acceleration": lambda response: response.peak_floor_acceleration,
        "base_shear": lambda response: response.peak.story_shear[building.floors.basement_stories],
        "input_energy": lambda response: response.energy.input,
        "damping_energy": lambda response: response.energy.viscous,
        "frame_energy": lambda response: response.energy.frame_hysteretic,
        "closure_error": lambda response: response.closure_error,
    }
    if building.is_whole:
        base = building.floors.basement_stories
        demands["roof_displacement"] = lambda response: [
            response.peak.floor_displacement[-1],
            response.peak.across_displacement[-1],
        ]
        demands["base_shear"] = lambda response: [response.peak.story_shear[base], response.peak.across_shear[base]]
    if braces.any():
        demands["brace_energy"] = lambda response: response.device_energy[braces].sum()
    if not braces.all():
        demands["damper_energy"] = lambda response: response.device_energy[~braces].sum()
    if yielding.any():
        demands["cumulative_ductility"] = lambda response: response.device_cumulative_ductility[yielding]
    return demands


def _level(suite: SuiteResponse, readers: dict[str, DemandReader], factors: Sequence[float | None]) -> SweepLevel:
    """`factors` are the histories' behaviour factors."""
    runs = []
    for history, factor in zip(suite.histories, factors, strict=True):
        demands: dict[str, float | None] = {}
        if history.response:
            demands = {key: float(np.max(read(history.response))) for key, read in readers.items()}
        demands["behaviour_factor"] = factor
        runs.append(SweepRun(history.record, history.status, history.message, demands, history.engine))
    statistics = {key: suite.value(read) for key, read in readers.items()}
    largest = {key: float(value.max()) for key, value in statistics.items() if value is not None}
    limits = suite.drift_limits
    common_limit = limits[0] if limits and len(set(limits)) == 1 else None
    return SweepLevel(
        suite.level,
        tuple(runs),
        suite.counts,
        suite.statistic,
        largest | {"behaviour_factor": suite_factor(suite, factors)},
        common_limit,
        _is_within_limits(suite, statistics["peak_drift_ratio"]),
    )


def _is_within_limits(suite: SuiteResponse, drifts: Array | None) -> bool | None:
    """Whether the suite's `drifts` keep to its limits. None without limits, or if runs that gave no answer decide."""
    if not suite.drift_limits:
        return None
    if drifts is None:
        return False if suite.counts.collapsed else None
    if (drifts > suite.drift_limits).any():
        return False
    return None if suite.counts.unknown else True
