"""The displacement-controlled design of Mukoyama et al.: steps 1 to 5, or all of them refined."""

from dataclasses import replace

from dampframe.assessment.capacity.design_push import NOTES
from dampframe.basics.errors import InputError, warn
from dampframe.design.displacement.procedure import design_frames, warn_of_missing_hinges
from dampframe.design.displacement.refinement.result import refined_design
from dampframe.design.result import Design
from dampframe.jobs import Runner
from dampframe.structure.bays import bays_of
from dampframe.study.loader import Study
from dampframe.workflows.own_motions import motions_phrase
from dampframe.workflows.refinement.advice import no_design, paper_advice
from dampframe.workflows.refinement.inputs import DisplacementInputs, displacement_inputs
from dampframe.workflows.refinement.problem import refinement_of
from dampframe.workflows.refinement.shaking import ADVISED_MOTIONS

_REMEDIES = {
    "damper_strength": "give that story more or stronger damper columns",
    "frame_strength": "strengthen the columns or the given beams there, or try design.beam_moments = 'story_shear'",
    "strong_columns": "give the columns there more bars or a larger section",
}
_UNSHAKEN = (
    "The pushovers alone predict the design's drift, and time histories may give a quarter less or a little more. "
    f"With design.motions = {ADVISED_MOTIONS} the passes are run under synthesized motions too."
)


def design(study: Study, runner: Runner) -> Design:
    """Size the study's damper columns and reinforce its members. Only `refine` needs analyses."""
    inputs = displacement_inputs(study)
    table, layout, catalogue, hazard = inputs.table, inputs.layout, inputs.catalogue, study.spec.hazard
    with study.naming_errors():
        result = _refined(study, inputs, runner) if table.refine else _by_the_paper(study, inputs)

    for check in result.checks:
        if check.demand > check.limit:
            demand, limit = (study.units.show(value, check.kind) for value in (check.demand, check.limit))
            warn(f"{study.path}: {check.label}: {demand} is more than {limit} ({check.where}); {_REMEDIES[check.name]}")
    notes = []
    if all(bay.placement.size for bay in bays_of(layout) if bay.kind.is_column):
        for key in sorted(table.model_fields_set & {"sizing", "catalogue"}):
            warn(f"{study.path}: design.{key}: has no effect, since no damper column is to be sized")
    elif catalogue:
        source = table.catalogue.name if table.catalogue else "the six sizes of the paper's Table 1"
        which = "comes" if table.refine else "is the weakest that suffices,"
        notes.append(f"Each damper column without a given size {which} from {source}.")
    else:
        notes.append("Each damper column without a given size has a panel made for its share of the story's demand.")
    if hazard.levels:
        notes.append("The design is for [hazard.spectrum] as it stands, without any hazard level's factor.")
    return replace(result, assumptions=(*result.assumptions, *notes))


def _by_the_paper(study: Study, inputs: DisplacementInputs) -> Design:
    def steps(given: DisplacementInputs) -> Design:
        moments = given.table.beam_moments
        return design_frames(given.layout, given.spectrum, given.target, given.catalogue, moments, study.units)

    try:
        return steps(inputs)
    except InputError as error:
        if advice := paper_advice(study, lambda changed: steps(displacement_inputs(changed))):
            raise InputError(f"{error}{advice}") from error
        raise


def _refined(study: Study, inputs: DisplacementInputs, runner: Runner) -> Design:
    refinement, best = refinement_of(study, runner)
    if not best.holds:
        raise no_design(study, best, runner)
    warn_of_missing_hinges(refinement.chosen.sized.bare)
    count = inputs.table.motions
    shaken = inputs.shaking_rules.notes(motions_phrase(count)) if count else (_UNSHAKEN,)
    notes = (f"The design is for the {inputs.spectrum.description}.", *NOTES, *shaken)
    return refined_design(refinement, inputs.table.drift_limit, notes, study.units)
