"""Runs the passes of a refined design."""

from dataclasses import replace
from functools import partial

import numpy as np

from dampframe.analysis.pushover import PushoverJob
from dampframe.analysis.results import Pushover
from dampframe.analysis.settings import PushoverSettings
from dampframe.assessment.acceptance.usage import MemberLimits
from dampframe.assessment.capacity.design_push import LOW_FORCES, LOWEST_FORCES, DesignPush, prediction
from dampframe.assessment.design_shaking import with_histories
from dampframe.design.displacement.refinement.loop import Refinement, refine
from dampframe.design.displacement.refinement.prediction import Prediction
from dampframe.errors import AnalysisError, InputError, quietly
from dampframe.jobs import JobFailure, Runner
from dampframe.structure.building import Building, Variant
from dampframe.workflows.building_analyses import BuildingAnalyses
from dampframe.workflows.own_motions import own_histories
from dampframe.workflows.refinement.inputs import DisplacementInputs

_REACH = 1.5  # the roof's drift ratio at the end of a push, over the aim
_STEPS = 30
# Each push: its model, its direction, and what its floor forces m (H + x height) have for x. None is the adaptive push.
_PUSHES: tuple[tuple[Variant, int, float | None], ...] = (
    ("lb", 1, None),
    ("lb", 1, LOW_FORCES),
    *(("ub", sign, share) for share in (0.0, LOWEST_FORCES, None) for sign in (1, -1)),
)


def refinement_of(inputs: DisplacementInputs, runner: Runner) -> Refinement:
    """All passes, whether or not one of them is a design."""
    with quietly():
        return refine(
            inputs.layout,
            inputs.spectrum,
            inputs.target,
            inputs.catalogue,
            inputs.table.beam_moments,
            inputs.aim,
            partial(_predicted, inputs, runner),
            inputs.spec.schedule.max_types,
        )


def _predicted(inputs: DisplacementInputs, runner: Runner, building: Building) -> Prediction:
    if fiber := next((member for member in building.members if member.model == "fiber"), None):
        raise InputError(
            f"design.refine: needs hinge members, and {fiber.name} has fibers; design with model = 'hinge' first"
        )
    spec, analyses = inputs.spec, BuildingAnalyses(building, runner, "compiled")
    pushes = _pushes(analyses, inputs.aim)
    common = inputs.spectrum, inputs.aim, spec.damping.ratio, inputs.target.damper_damping
    adaptive, *fixed = (
        DesignPush(building.variant(variant), push, *common, has_higher_modes=share == 0)
        for (variant, _, share), push in zip(_PUSHES[:3], pushes, strict=False)
    )
    limits = MemberLimits(analyses.model("ub"), spec.acceptance(spec.hazard.level_names[0]))
    pushed = prediction(adaptive, fixed, pushes[2:], limits)
    if not inputs.table.motions or pushed.drifts is None:
        return pushed
    histories = own_histories(spec, analyses, inputs.table.motions)
    return with_histories(pushed, adaptive, histories, inputs.shaking_rules, limits)


def _pushes(analyses: BuildingAnalyses, aim: float) -> list[Pushover]:
    masses, levels = np.array(analyses.building.floor_masses), np.array(analyses.building.floors.levels)
    jobs = []
    for variant, sign, share in _PUSHES:
        settings = PushoverSettings((sign * _REACH * aim * levels[-1],), steps=_STEPS)
        if share is not None:
            settings = replace(settings, pattern=tuple((masses * (levels + share * levels[-1])).tolist()))
        label = f"design, {variant.upper()} pushover"
        jobs.append(PushoverJob(label, analyses.model(variant), settings, masses, levels, analyses.engine(variant)))
    pushes = []
    for push in analyses.runner.run(jobs):
        if isinstance(push, JobFailure):
            raise push.exception()
        if np.abs(push.response.drift_ratio).max() < aim:
            raise AnalysisError(f"design.refine: the pushover of a trial design stopped short: {push.message}")
        pushes.append(push)
    return pushes
