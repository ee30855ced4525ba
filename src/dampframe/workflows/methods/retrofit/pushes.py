"""The pushovers that a retrofit design runs. They use the compiled engine wherever it can run the model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from dampframe.analysis.pushover import PushoverJob
from dampframe.analysis.results import Pushover
from dampframe.analysis.settings import PushoverSettings
from dampframe.assessment.capacity.peaks import CapacitySpectrum
from dampframe.basics.arrays import Array
from dampframe.basics.errors import AnalysisError
from dampframe.compiled.scope import lacking
from dampframe.design.retrofit.story_curves import StoryCurves, with_guide
from dampframe.jobs import JobFailure, Runner
from dampframe.mesh.model import Model, build_model
from dampframe.motions.design_spectra import DesignSpectrum
from dampframe.structure.building import Building
from dampframe.study.capacity_method import capacity_method
from dampframe.study.schema import StudyFile
from dampframe.workflows.building_analyses import BuildingAnalyses
from dampframe.workflows.patterns import given_forces, pattern_forces

_GUIDED_STEPS, _FREE_STEPS = 20, 60
_PAST_THE_TARGET = 1.5
_NO_POINT = 1.5  # times its target: what the story counts as that keeps a push from its performance point


@dataclass(frozen=True, eq=False)
class GuidedPush:
    """A push in which each story of `building` keeps its share of the roof's displacement."""

    building: Building
    model: Model
    push: Pushover

    @property
    def curves(self) -> StoryCurves:
        response = self.push.response
        return StoryCurves.beside_guide(
            self.building, response.drift_ratio, response.story_shear, response.device_force
        )


@dataclass(frozen=True, eq=False)
class Pushed:
    """The drift ratios (push, level, story) at the performance points.

    If not `has_points`, a push had none, and the drifts only show where the building gives way.
    """

    by_push: Array
    has_points: bool

    @property
    def drift_ratios(self) -> Array:
        """(level, story): the largest of all pushes."""
        return np.asarray(self.by_push.max(axis=0))

    def meets(self, targets: Array) -> bool:
        return self.has_points and bool((self.drift_ratios <= np.where(targets > 0, targets, np.inf)).all())


def guided_pushes(
    building: Building, drift_ratios: Array, runner: Runner, signs: tuple[int, ...] = (1,), steps: int = _GUIDED_STEPS
) -> list[GuidedPush]:
    """The building pushed to these drift ratios, to the right and to the left as `signs` say."""
    guided = with_guide(building, drift_ratios)
    model, roof = build_model(guided), float(drift_ratios @ building.floors.story_heights)
    pattern = (*(0.0,) * (building.stories - 1), 1.0)
    cases = {f"guided, {sign:+d}": PushoverSettings((sign * roof,), pattern, steps) for sign in signs}
    pushes = _run(guided, model, cases, drift_ratios, runner).values()
    if stopped := next((push for push in pushes if not push.completed), None):
        raise AnalysisError(f"the retrofit design could not push the frame to its target drifts: {stopped.message}")
    return [GuidedPush(guided, model, push) for push in pushes]


def study_patterns(spec: StudyFile, building: Building, runner: Runner) -> dict[str, Array | None]:
    """The floor forces of each of the study's patterns; None for the adaptive one."""
    table, analyses = spec.pushover, BuildingAnalyses(building, runner)
    patterns: dict[str, Array | None] = dict.fromkeys(table.patterns)
    for name in table.patterns:
        if name == "user":
            patterns[name] = given_forces("pushover", table.floor_forces or (), building)
        elif name != "adaptive":
            patterns[name], _ = pattern_forces(analyses, "nominal", name, table.ai_period)
    return patterns


def performance_drifts(
    spec: StudyFile,
    bounds: Sequence[Building],
    spectra: Sequence[DesignSpectrum],
    targets: Array,
    further: list[Array],
    runner: Runner,
) -> Pushed:
    """Under each level's spectrum, in the study's pushes and in one under each `further` pattern."""
    pushes = [push for each in bounds for push in _free_pushes(spec, each, targets.max(axis=0), further, runner)]
    drifts, has_points = np.zeros((len(pushes), *targets.shape)), True
    asked, _ = capacity_method(spec)
    for number, push in enumerate(pushes):
        method = asked if push.applies(asked) else "linearization"
        for level, spectrum in enumerate(spectra):
            peak = push.predict(method, "", spectrum).peak if len(push.push.d_star) > 1 else None
            drifts[number, level] = peak.drift_ratio if peak else _drifts_without_point(push, targets[level])
            has_points &= peak is not None
    return Pushed(drifts, has_points)


def _free_pushes(
    spec: StudyFile, building: Building, drift_ratios: Array, further: list[Array], runner: Runner
) -> list[CapacitySpectrum]:
    """The study's pushes and one under each `further` pattern, all well past the target drifts."""
    patterns = study_patterns(spec, building, runner)
    signs = {"right": (1,), "left": (-1,), "both": (1, -1)}[spec.pushover.direction]
    roof = _PAST_THE_TARGET * float(drift_ratios @ building.floors.story_heights)
    cases, floor_forces = {}, {}
    for (name, forces), sign in product(patterns.items(), signs):
        label = name.replace("_", " ") + (", left" if sign < 0 else "")
        floor_forces[label] = forces
        cases[label] = PushoverSettings(
            (sign * roof,), "adaptive" if forces is None else tuple(forces.tolist()), _FREE_STEPS
        )
    for number, forces in enumerate(further, 1):
        cases[f"further {number}"] = PushoverSettings((signs[0] * roof,), tuple(forces.tolist()), _FREE_STEPS)
    is_fixed = any(forces is not None for forces in patterns.values())
    shape = BuildingAnalyses(building, runner).modes().first_shape if is_fixed else _shape(building, drift_ratios)
    return [
        CapacitySpectrum(
            building,
            push,
            first_mode=shape,
            floor_forces=floor_forces.get(label),
            collapse_drift=spec.analysis.collapse_drift,
            behavior=spec.pushover.atc40_type,
        )
        for label, push in _run(building, build_model(building), cases, drift_ratios, runner).items()
    ]


def _drifts_without_point(push: CapacitySpectrum, target: Array) -> Array:
    """Drift ratios to correct a design by, if its push gave way or ended before it met the demand.

    They are those of the last sound step. Where the building gave way, the story that moved most then is to blame.
    """
    drifts = push.push.response.drift_ratio * np.sign(push.push.roof_displacement[-1])
    per_target = np.divide(1.0, target, out=0 * target, where=target > 0)
    if push.push.completed and not push.failure:
        return np.asarray(np.minimum(np.abs(drifts[-1]), _NO_POINT * target))
    failed = push.failure[0] if push.failure else len(drifts) - 1
    before = drifts[max(failed - 1, 0)]
    blamed = int(np.argmax((drifts[failed] - before + 1e-9 * target) * per_target))
    sound = np.minimum(np.abs(before), target)
    sound[blamed] = _NO_POINT * target[blamed]
    return np.asarray(sound)


def _shape(building: Building, drift_ratios: Array) -> Array:
    return np.cumsum(drift_ratios * building.floors.story_heights)


def _run(
    building: Building, model: Model, cases: Mapping[str, PushoverSettings], drift_ratios: Array, runner: Runner
) -> dict[str, Pushover]:
    masses, shape = np.array(building.floor_masses), _shape(building, drift_ratios)
    jobs = [
        PushoverJob(f"retrofit, {label}", model, settings, masses, shape, "opensees" if lacking(model) else "compiled")
        for label, settings in cases.items()
    ]
    pushes = {}
    for label, result in zip(cases, runner.run(jobs), strict=True):
        if isinstance(result, JobFailure):
            raise result.exception()
        pushes[label] = result
    return pushes
