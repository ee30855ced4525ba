"""Incremental dynamic analysis: each record is scaled up until the building collapses."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from dampframe.analysis.excitation import excitation
from dampframe.analysis.history import HistoryJob
from dampframe.analysis.results import History, HistoryResponse
from dampframe.assessment.collapse.ida_curve import COLLAPSE, Curve, IdaPoint, IntensitySearch, LimitState
from dampframe.assessment.confidence.engine_agreement import governing_point
from dampframe.assessment.histories.element_demands import device_ductility
from dampframe.basics import limits
from dampframe.basics.errors import InputError, warn
from dampframe.basics.units import GRAVITY
from dampframe.jobs import JobFailure, Runner
from dampframe.motions import measures
from dampframe.motions.measures import peak_acceleration
from dampframe.motions.pair_spectra import pair_spectrum
from dampframe.motions.pairs import of_both
from dampframe.motions.reading import ReadOptions
from dampframe.motions.record import Record
from dampframe.motions.suites import Motions
from dampframe.structure.laws import Yielding
from dampframe.study.loader import Study
from dampframe.workflows.building_analyses import as_history
from dampframe.workflows.history.cross_check import repeat_in_opensees
from dampframe.workflows.history.run import drift_limits, history_job, require_records, suites_of
from dampframe.workflows.ida.fragilities import IntensityMeasure
from dampframe.workflows.ida.margin import collapse_margin, margin_notes, p695_quantities, p695_set
from dampframe.workflows.ida.result import IdaResult
from dampframe.workflows.project import Project, opened

DEFAULT_DRIFT_LIMITS = (0.01, 0.02)
_FEW_RECORDS = 7

DamperUsage = Callable[[HistoryResponse], float]


def run_ida(
    study: Study | str | Path,
    *,
    runner: Runner | None = None,
    records: Motions | None = None,
    reading: ReadOptions | None = None,
) -> IdaResult:
    """Trace each record's curve of drift against intensity, and fit a fragility to each limit state.

    `records` are files, folders or globs that replace the study's, and are read as `reading` says.
    """
    with opened(study, runner) as project:
        spec = project.study.spec
        require_records(project.study, records)
        period = project.analyses.modes().first_period
        suites = suites_of(project, records, reading)
        suite = suites[0]
        if project.building.is_whole and not all(record.across for record in suite.records):
            raise InputError(
                "records: a whole building's fragility needs pairs, since it collapses in its weaker direction; name "
                "each second component with `across`, or use `p695`"
            )
        count = len(suite.records) * spec.ida.max_runs
        limits.refuse_above(limits.JOBS, count, "analyses", "use fewer records, or lower ida.max_runs")

        measure = _measure(project, period)
        usage = _damper_usage(project)
        search = _search(project, has_capacities=usage is not None)
        tracer = _Tracer(project, suite.records, measure, search, usage)
        curves, engine = tracer.trace(), project.analyses.engine()
        checked = [tracer.job(*governing_point(curves))] if engine == "compiled" else []
        agreements = repeat_in_opensees(
            project, [("", job, as_history(job, project.runner.run([job])[0])) for job in checked]
        )

        p695_name = p695_set(project, replaced=bool(records))
        margin = collapse_margin(project, suite.records, curves, measure.period or period, p695_name, search.states)
        in_doubt = any(curve.has_unknown_runs for curve in curves)
        p695 = p695_quantities(project, margin, p695_name, has_unknown_runs=in_doubt) if p695_name else None
        notes = [
            *_method_notes(project, measure, search),
            *margin_notes(project, margin, p695_name),
        ]
        if len(suites) > 1:
            notes.append(f"The records are those of the level '{suite.level}'.")
        if project.building.is_whole:
            notes.append("A pair's intensity is the geometric mean of its two components'.")
        notes += [
            project.analyses.engine_note("The histories"),
            _stepping_note(project, suite.records, period),
            *suite.notes,
            project.analyses.damping(spec.damping.damping()).note,
            *project.analyses.notes(),
            *project.design.notes(),
        ]
        result = IdaResult(
            project.study.units,
            measure,
            search,
            curves,
            spec.analysis.collapse_drift,
            tuple(notes),
            margin,
            p695,
            engine,
            agreements,
        )
    _warn_of_doubts(result)
    return result


def _measure(project: Project, first_period: float) -> IntensityMeasure:
    table = project.study.spec.ida
    if table.intensity == "sa":
        return IntensityMeasure("sa", table.period or first_period)
    return IntensityMeasure(table.intensity)


def _search(project: Project, *, has_capacities: bool) -> IntensitySearch:
    table = project.study.spec.ida
    states = [LimitState(f"drift {100 * limit:g}%", "drift_ratio", limit) for limit in _drift_limits(project)]
    if has_capacities:
        states.append(LimitState("damper capacity", "damper_usage", 1.0))
    return IntensitySearch((*states, COLLAPSE), table.tolerance, table.max_intensity or math.inf)


class _Tracer:
    """Runs the records side by side. A record's next intensity follows from its own results alone."""

    def __init__(
        self,
        project: Project,
        records: Sequence[Record],
        measure: IntensityMeasure,
        search: IntensitySearch,
        usage: DamperUsage | None,
    ) -> None:
        self._project, self._records, self._search, self._usage = project, records, search, usage
        self._max_runs = project.study.spec.ida.max_runs
        self._intensities = [_intensity(record, measure) for record in records]
        self._starts = [_first_intensity(project, record, measure, search) for record in records]
        self._curves = [Curve(record.name) for record in records]
        self._waiting: deque[tuple[int, float]] = deque()
        self._taken: list[tuple[int, float]] = []
        self._ended: set[int] = set()

    def trace(self) -> tuple[Curve, ...]:
        for number in range(len(self._records)):
            self._plan(number)
        for index, result in self._project.runner.feed(self._take, self._expected_runs):
            number, intensity = self._taken[index]
            scale = self._records[number].scale * intensity / self._intensities[number]
            self._curves[number] = self._curves[number].with_point(self._point(intensity, scale, result))
            self._plan(number)
        return tuple(self._curves)

    def _plan(self, number: int) -> None:
        curve = self._curves[number]
        intensity = self._search.next_intensity(curve, self._starts[number])
        if intensity is not None and len(curve.points) < self._max_runs:
            self._waiting.append((number, intensity))
            return
        self._ended.add(number)
        if intensity is not None:
            warn(f"ida.max_runs: {self._max_runs} runs did not complete every record's curve; raise it and run again")

    def _take(self) -> HistoryJob | None:
        if not self._waiting:
            return None
        number, intensity = self._waiting.popleft()
        self._taken.append((number, intensity))
        return self.job(number, intensity)

    def job(self, number: int, intensity: float) -> HistoryJob:
        record = self._records[number].scaled(intensity / self._intensities[number])
        return history_job(self._project, replace(record, name=f"{record.name} x {record.scale:.3g}"))

    def _expected_runs(self) -> int:
        """A guess: a few runs to pass collapse and fill gaps, and for each state those that halve its bracket."""
        # A bracket starts at b/a = 2, and each run halves ln(b/a).
        halvings = math.ceil(math.log2(math.log(2) / math.log1p(self._search.tolerance)))
        usual = min(4 + halvings * len(self._search.states), self._max_runs)
        runs = [len(curve.points) for curve in self._curves]
        return sum(done if number in self._ended else max(done + 1, usual) for number, done in enumerate(runs))

    def _point(self, intensity: float, scale: float, result: History | JobFailure) -> IdaPoint:
        if isinstance(result, JobFailure):
            if isinstance(result.error, InputError):
                raise result.error
            return IdaPoint(intensity, "failed", scale, message=result.message)
        if result.response is None:
            return IdaPoint(intensity, result.status, scale, message=result.message)
        usage = self._usage(result.response) if self._usage else None
        return IdaPoint(intensity, "ok", scale, float(result.response.peak.drift_ratio.max()), usage)


def _intensity(record: Record, measure: IntensityMeasure) -> float:
    if measure.period:
        value = float(pair_spectrum(record, [measure.period], "geometric_mean")[0])
    elif measure.name == "pgv":
        value = of_both(record, lambda component: measures.measure(component).pgv)
    else:
        value = of_both(record, peak_acceleration)
    if not value > 0:
        raise InputError(f"the record '{record.name}' has a {measure.label} of zero, and cannot be scaled; remove it")
    return value


def _first_intensity(project: Project, record: Record, measure: IntensityMeasure, search: IntensitySearch) -> float:
    """An intensity at which the elastic building's main mode drifts by at most a quarter of the lowest limit.

    It lies on a grid of doublings, so that a study with other limits finds its earlier runs in the cache.
    """
    modes = project.analyses.modes()
    main = int(np.argmax(modes.mass_ratios))
    period = float(modes.periods[main])
    shape = modes.participation[main] * modes.shapes[main]
    slopes = np.diff(shape, prepend=0) / project.building.floors.story_heights
    displacement = _intensity(record, IntensityMeasure("sa", period)) * (period / (2 * math.pi)) ** 2
    elastic_drift = float(displacement * np.abs(slopes).max())

    drifts = [state.limit for state in search.states if state.demand == "drift_ratio"]
    target = min(*drifts, 0.01, project.study.spec.analysis.collapse_drift) / 4
    intensity = _intensity(record, measure) * target / elastic_drift

    unit = 0.1 if measure.name == "pgv" else 0.1 * GRAVITY
    doublings = math.floor(math.log2(intensity / unit))
    return float(unit * 2.0**doublings)


def _drift_limits(project: Project) -> list[float]:
    spec = project.study.spec
    collapse = spec.analysis.collapse_drift
    if spec.ida.drift_limits is None:
        by_level = [drift_limits(project, name) for name in spec.hazard.level_names]
        own = {min(by_story) for by_story in by_level if by_story}
        return sorted(limit for limit in own or DEFAULT_DRIFT_LIMITS if limit < collapse)
    if max(spec.ida.drift_limits) >= collapse:
        raise InputError(
            f"ida.drift_limits: {100 * max(spec.ida.drift_limits):g}% is not below the collapse drift of "
            f"{100 * collapse:g}%; lower it, or raise analysis.collapse_drift"
        )
    return sorted(set(spec.ida.drift_limits))


def _damper_usage(project: Project) -> DamperUsage | None:
    """The largest demand over capacity among the capacities that the study gives; None if it gives none."""
    devices = project.building.devices
    yields = [isinstance(device.law, Yielding) for device in devices]
    eta = getattr(project.study.spec.design, "eta_capacity", None) or (None,) * project.building.stories
    given = [device.ductility_capacity for device in devices] + [device.cumulative_capacity for device in devices]
    capacities = np.array([*given, *eta], dtype=float)
    limited = np.isfinite(capacities) & np.array([*yields, *yields, *(True for _ in eta)])

    def usage(response: HistoryResponse) -> float:
        demands = (device_ductility(devices, response.peak), response.device_cumulative_ductility, response.eta)
        return float((np.concatenate(demands) / capacities)[limited].max())

    return usage if limited.any() else None


def _method_notes(project: Project, measure: IntensityMeasure, search: IntensitySearch) -> list[str]:
    spec = project.study.spec
    top = spec.ida.max_intensity
    lasting = "Dampers" if project.analyses.model().deteriorates else "Hinges and dampers"
    damping = ", at 5% damping" if measure.period else ""
    or_top = f" or {project.study.units.show(top, measure.kind)}" if top else ""
    notes = [
        f"Records are scaled by {measure.label}{damping}, doubling up to collapse{or_top}. The first crossing of each "
        f"limit state is bracketed within {100 * search.tolerance:g}%, in at most {spec.ida.max_runs} runs a record.",
        f"Collapse is a story drift beyond {100 * spec.analysis.collapse_drift:g}%, or a story that runs away with no "
        f"lateral strength left. It counts as reaching every limit state. {lasting} that pass their capacity keep "
        "their strength, so a real building may fall sooner.",
        "A run that did not converge or failed is not a collapse, and says nothing about any limit state. A record "
        "with no other runs is left out of the percentiles and the fits.",
        "Fragilities are lognormal, by maximum likelihood. A record that stopped short of a limit state counts as "
        "having its capacity above its last stable run.",
    ]
    if any(state.demand == "damper_usage" for state in search.states):
        notes.append("Damper capacity is reached when the first device passes any capacity that the study gives.")
    elif project.building.devices:
        notes.append("Damper capacity has no fragility, since the study gives no device a capacity.")
    return notes


def _stepping_note(project: Project, records: Sequence[Record], period: float) -> str:
    settings = project.study.spec.analysis.history_settings()
    motions = [excitation(record, settings, period) for record in records]
    steps = [motion.time_step for motion in motions]
    shortest, longest = f"{min(steps):.3g}", f"{max(steps):.3g}"
    step = shortest if shortest == longest else f"{shortest} to {longest}"
    free = min(motion.free_steps * motion.time_step for motion in motions)
    return f"Histories use Newmark's average acceleration at steps of {step} s, with {free:.3g} s of free vibration."


def _warn_of_doubts(result: IdaResult) -> None:
    if len(result.curves) < _FEW_RECORDS:
        warn(f"percentiles and fragilities of fewer than {_FEW_RECORDS} records say little")
    if result.counts.unknown:
        curve, point = next((curve, point) for curve in result.curves for point in curve.points if not point.known)
        warn(
            f"{result.counts}. If the runs without a result hide collapses, the fragilities are too favourable: see "
            f"the medians at worst. The first is {curve.record} x {point.scale:.3g}: {point.message}"
        )
