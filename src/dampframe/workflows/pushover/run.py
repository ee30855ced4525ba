"""The pushovers of a study: which are run, how far, and the peaks that they predict."""

from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

import numpy as np

from dampframe.analysis.results import Pushover
from dampframe.analysis.settings import PushoverSettings
from dampframe.assessment.capacity.peaks import KEPT_STRENGTH, METHODS, CapacitySpectrum
from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, warn
from dampframe.design.displacement.equations import DamperDamping
from dampframe.jobs import Runner
from dampframe.motions.design_spectra import DesignSpectrum
from dampframe.structure.building import Building, Variant
from dampframe.structure.laws import Viscous
from dampframe.structure.plan import AXES
from dampframe.study.capacity_method import capacity_method
from dampframe.study.design.displacement import DisplacementDesign
from dampframe.study.loader import Study
from dampframe.study.motions import level_spectra, spectrum_notes
from dampframe.study.pushover import Pattern
from dampframe.workflows.patterns import given_forces, height_above_ground, pattern_forces
from dampframe.workflows.project import Project, opened
from dampframe.workflows.pushover.pushed_model import PushedModel
from dampframe.workflows.pushover.replay import read_replayed_test, replay
from dampframe.workflows.pushover.result import PushoverResult

_FIRST_ROOF_DRIFT = 0.02
_PAST_THE_PEAK = 1.5
_PEAK_NOT_FOUND = 1.5  # where a method has no peak yet, it is guessed at so many times the end of the push
_SPARE = 1.05  # a further push goes so many times as far as is needed
_FEWEST_STEPS = 10


@dataclass(frozen=True, eq=False)
class _Plan:
    """One push before it is run. An adaptive one has no `forces`."""

    variant: Variant
    pattern: Pattern
    direction: str
    forces: Array | None
    words: str
    targets: tuple[float, ...]
    axis: int = 0

    def settings(self, steps: int) -> PushoverSettings:
        return PushoverSettings(
            self.targets, "adaptive" if self.forces is None else tuple(self.forces.tolist()), steps, self.axis
        )


def run_pushover(study: Study | str | Path, *, runner: Runner | None = None) -> PushoverResult:
    """Push the study's building as `[pushover]` asks, and predict its peak response by the capacity spectrum.

    A push that stops short is kept up to its last converged step; see the result's `failures`.
    """
    with opened(study, runner) as project:
        return pushover_of(project)


def pushover_of(project: Project) -> PushoverResult:
    """`run_pushover` for a project that is open."""
    study = project.study
    spectra, plans = level_spectra(study), _plans(project)
    notes = (*_push_notes(project, plans), *_method_notes(project, spectra))
    replayed = None
    if test := read_replayed_test(project):
        forces, words = _forces(project, "nominal", study.spec.pushover.cyclic_pattern)
        replayed = replay(project, test, np.asarray(forces))
        notes += (*test.notes, f"The replay pushes to each turning point of the test, with floor forces {words}.")
    notes += (project.analyses.engine_note("The pushovers"), *project.analyses.notes(), *project.design.notes())
    result = PushoverResult(study.units, _push(project, plans, spectra), spectra, notes, replayed)
    for model in result.models.values():
        first_yield = min((event.step for event in model.pushover.events), default=_FEWEST_STEPS)
        peak_steps = [prediction.peak.step for prediction in model.predictions if prediction.peak]
        if any(first_yield <= step < _FEWEST_STEPS for step in peak_steps):
            warn(
                f"pushover '{model.title}' yields and reaches a performance point in fewer than {_FEWEST_STEPS} steps, "
                "so that point is rough; raise `pushover.steps`, or end the push sooner"
            )
    return result


def opposite_pushes(project: Project) -> list[PushedModel]:
    """The pushes of the building with its dampers the other way, unless the study asks for both ways itself."""
    if project.study.spec.pushover.direction == "both":
        return []
    other = {"right": "left", "left": "right"}
    plans = {
        f"{label}, the other way": replace(plan, direction=other[plan.direction], targets=(-plan.targets[0],))
        for label, plan in _plans(project).items()
        if plan.variant != "bare" and plan.direction in other
    }
    return list(_push(project, plans, level_spectra(project.study)).values())


def _push(project: Project, plans: dict[str, _Plan], spectra: dict[str, DesignSpectrum]) -> dict[str, PushedModel]:
    """Runs the plans, and again further those that stopped too near their predicted peaks."""
    pending, steps = plans, project.study.spec.pushover.steps
    models: dict[str, PushedModel] = {}
    while pending:
        jobs = {label: (plan.variant, plan.settings(steps)) for label, plan in pending.items()}
        for label, push in project.analyses.pushovers(jobs).items():
            models[label] = _assess(project, pending[label], push, spectra)
        further = {label: _further_target(project, models[label]) for label in pending}
        pending = {label: replace(plans[label], targets=(target,)) for label, target in further.items() if target}
    return models


def _plans(project: Project) -> dict[str, _Plan]:
    """The pushes by label. Those under the first pattern and in the first direction bear their model's name alone.

    A whole building has each along x, and again along y.
    """
    plans = _plans_along(project, 0)
    if project.building.is_whole:
        plans |= {f"{label}_y": plan for label, plan in _plans_along(project, 1).items()}
    return plans


def _plans_along(project: Project, axis: int) -> dict[str, _Plan]:
    table, building = project.study.spec.pushover, project.building
    variants: tuple[Variant, ...] = table.models or _default_models(building)
    if not building.has_bounds and {"lb", "ub"} & set(variants):
        raise InputError("pushover.models: no damper has bounds, nor any infill; ask for 'nominal' or 'bare'")
    height = height_above_ground(building)
    target = table.roof_displacement or (table.roof_drift or _FIRST_ROOF_DRIFT) * height
    if target >= height:
        raise InputError("pushover.roof_displacement: is more than the height; check its unit")
    directions = ("right", "left") if table.direction == "both" else (table.direction,)
    plans = {}
    targets: tuple[float, ...]
    for pattern, direction, variant in product(table.patterns, directions, variants):
        label: str = variant
        if pattern != table.patterns[0]:
            label += f"_{pattern}"
        if direction != directions[0]:
            label += f"_{direction}"
        targets = (target if direction == "right" else -target,)
        forces, words = _forces(project, variant, pattern, axis)
        plans[label] = _Plan(variant, pattern, direction, forces, words, targets, axis)
    if table.cycle_drifts:
        pattern = table.cyclic_pattern
        sides = (-1, 1, 0) if table.direction == "left" else (1, -1, 0)
        targets = tuple(side * drift * height for drift in table.cycle_drifts for side in sides * table.cycles)
        for variant in variants:
            forces, words = _forces(project, variant, pattern, axis)
            plans[f"{variant}_cyclic"] = _Plan(variant, pattern, "cyclic", forces, words, targets, axis)
    return plans


def _default_models(building: Building) -> tuple[Variant, ...]:
    """The expected strength of infills lies well between their bounds, so it is pushed too."""
    if any(infill.bounds for infill in building.infills):
        return "nominal", "lb", "ub"
    return ("lb", "ub") if building.has_bounds else ("nominal",)


def _forces(project: Project, variant: Variant, pattern: Pattern, axis: int = 0) -> tuple[Array | None, str]:
    table = project.study.spec.pushover
    if pattern == "adaptive":
        return None, "in proportion to mass times displacement at every step (DB-MAP)"
    if pattern == "user":
        forces = given_forces("pushover", table.floor_forces or (), project.building)
        return forces / forces.sum(), "in the proportions of `pushover.floor_forces`"
    return pattern_forces(project.analyses, variant, pattern, table.ai_period, axis)


def _damper_damping(study: Study) -> DamperDamping:
    design = study.spec.design
    return design.damper_damping if isinstance(design, DisplacementDesign) else "root"


def _assess(project: Project, plan: _Plan, push: Pushover, spectra: dict[str, DesignSpectrum]) -> PushedModel:
    spec = project.study.spec
    building = project.building.variant(plan.variant)
    axis = AXES[plan.axis] if building.is_whole else ""
    model = PushedModel(plan.variant, plan.pattern, plan.direction, building, plan.targets, push, axis=axis)
    if plan.direction == "cyclic" or len(push.d_star) < 2:
        return model
    capacity = CapacitySpectrum(
        building,
        push,
        first_mode=project.analyses.plane_modes(plan.variant, plan.axis).first_shape,
        floor_forces=plan.forces,
        collapse_drift=spec.analysis.collapse_drift,
        behavior=spec.pushover.atc40_type,
        damper_damping=_damper_damping(project.study),
    )
    predictions = [
        prediction for level, spectrum in spectra.items() for prediction in capacity.predictions(level, spectrum)
    ]
    chosen = capacity_method(spec)[0]
    method = chosen if capacity.applies(chosen) else "linearization"
    return replace(model, capacity=capacity, predictions=tuple(predictions), method=method)


def _further_target(project: Project, model: PushedModel) -> float | None:
    """Where to push next, if the user set no end and a sound structure has not yet gone well past every peak."""
    spec = project.study.spec
    if spec.pushover.roof_drift or spec.pushover.roof_displacement or not model.pushover.completed:
        return None
    if model.capacity is None or model.capacity.failure:
        return None
    reached = abs(model.targets[0])
    farthest = spec.analysis.collapse_drift * height_above_ground(model.building)
    roof_peaks = [
        abs(prediction.peak.roof_displacement) if prediction.peak else _PEAK_NOT_FOUND * reached
        for prediction in model.predictions
        if model.capacity.applies(prediction.method)
    ]
    needed = _PAST_THE_PEAK * max(roof_peaks, default=0.0)
    if needed <= reached or reached >= farthest:
        return None
    distance = min(_SPARE * needed, farthest)
    return float(np.copysign(distance, model.targets[0]))


def _push_notes(project: Project, plans: dict[str, _Plan]) -> list[str]:
    table = project.study.spec.pushover
    notes = list(dict.fromkeys(f"Pattern {plan.pattern}: floor forces {plan.words}." for plan in plans.values()))
    if project.building.is_whole:
        notes.append(
            "The building is pushed along x and along y, one at a time, at the floors' centres of mass. The floors are "
            "free to twist. Displacements and shears are those along the push, and a story's drift is its worst "
            "frame's. The first mode of a pattern is that with the floors held from twisting."
        )
    if not (table.roof_drift or table.roof_displacement):
        notes.append(
            f"A push ends at a roof drift of {_FIRST_ROOF_DRIFT:.0%}, or further if "
            f"that is needed to pass {_PAST_THE_PEAK:g} times every predicted peak."
        )
    if any(isinstance(device.law, Viscous) for device in project.building.devices):
        notes.append("Viscous dampers carry no force in a pushover, and the predicted peaks ignore their damping.")
    return notes


def _method_notes(project: Project, spectra: dict[str, DesignSpectrum]) -> list[str]:
    spec = project.study.spec
    if not spectra:
        return ["The study has no [hazard.spectrum], so no peak is predicted."]
    root = "sqrt(mu)" if _damper_damping(project.study) == "root" else "mu"
    own = "" if spec.damping.ratio == 0.05 else f", and not from the {100 * spec.damping.ratio:g}% of [damping]"
    method, why = capacity_method(spec)
    notes = [
        *spectrum_notes(spectra),
        f"The performance point that is checked is that of {METHODS[method]}, {why}.",
        f"The four capacity spectrum methods start from 5% damping{own}. A performance point must come before the "
        f"base shear falls below {KEPT_STRENGTH:.0%} of its peak, and before a story passes the collapse drift.",
        "Equivalent linearization weights damping by secant strain energy: 0.05 + 0.2 (1 - 1/sqrt(mu)) at member ends, "
        f"0.6 (2/pi) (1 - 1/{root}) in yielding devices. It reduces the spectrum by 1.5/(1 + 10 h).",
        f"ATC-40 takes behavior type {spec.pushover.atc40_type}. It and FEMA 440 count ductility from a bilinear curve "
        "with the initial slope; N2 idealizes the curve up to its own target.",
    ]
    if spec.pushover.patterns != ("adaptive",):
        notes.append(
            "Under a fixed pattern, N2 converts base shear and roof displacement with the shape that the forces "
            "imply, and ATC-40 and FEMA 440 with the first mode. Their D1* and A1* are those of the push at the roof "
            "displacement that they find."
        )
    return notes
