"""The analyses of a pass, and what they show as the search reads it: checks, and their uses place by place."""

from collections.abc import Iterator, Sequence

from dampframe.assessment.acceptance.usage import MemberLimits
from dampframe.assessment.verdict import Check, Verdict
from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.basics.units import Kind
from dampframe.design.displacement.mechanism import joint_name
from dampframe.design.displacement.refinement.passes import Pass
from dampframe.design.displacement.refinement.prediction import Prediction
from dampframe.jobs import Runner
from dampframe.search.trial import Findings
from dampframe.search.usage import Place, Use
from dampframe.structure.building import Building
from dampframe.structure.frame import END_NAMES, Member
from dampframe.study.loader import Study
from dampframe.workflows.building_analyses import BuildingAnalyses
from dampframe.workflows.own_motions import own_histories
from dampframe.workflows.refinement.inputs import DisplacementInputs
from dampframe.workflows.refinement.pushes import TrialPushesJob
from dampframe.workflows.refinement.shaking import with_histories


def predicted(inputs: DisplacementInputs, building: Building, runner: Runner) -> Prediction:
    """From its pushovers, and with `motions` from its histories too."""
    if fiber := next((member for member in building.members if member.model == "fiber"), None):
        raise InputError(
            f"design.refine: needs hinge members, and {fiber.name} has fibers; design with model = 'hinge' first"
        )
    spec, motions = inputs.spec, inputs.table.motions
    acceptance, reading = inputs.acceptance, inputs.target.damper_damping
    job = TrialPushesJob(building, inputs.spectrum, inputs.aim, spec.damping.ratio, reading, acceptance, bool(motions))
    pushed, adaptive = runner.one(job)
    if not motions or adaptive is None or pushed.drifts is None:
        return pushed
    analyses = BuildingAnalyses(building, runner, "compiled")
    histories, limits = own_histories(spec, analyses, motions), MemberLimits(analyses.model("ub"), acceptance)
    return with_histories(pushed, job.read(0, adaptive), histories, inputs.shaking_rules, limits)


def findings_of(study: Study, uses: Sequence[Use], made: Pass | None = None) -> Findings:
    return Findings(study, Verdict(tuple(use.check for use in uses)), tuple(uses), analyses=made)


def story_uses(usage: Array) -> list[Use]:
    """As those of a "beam": a drift that nothing else mends gets larger beams from the remedies."""
    check = Check("drift", "The stories' usage", float(usage.max()), 1.0, Kind.NUMBER)
    return [Use(check, Place(f"story {story + 1}", story, role="beam"), ratio) for story, ratio in enumerate(usage)]


def weak_members(made: Pass) -> Iterator[Use]:
    """Each place that fails. Its `part` is the name of its section, and its check's label a sentence on it."""
    for end in (end for end in made.ends if end.ratio > 1):
        where = f"{end.member.name}, {END_NAMES[end.member.role][end.side]} (section {end.member.section.name})"
        need = f"needs {end.ratio:.2f} times its strength" if end.ratio < float("inf") else "cannot carry its load"
        yield _failure("step_7", end.member, end.ratio, f"{where} {need}")

    for member in made.sized.building.members:
        if (ratio := made.forces[member.name].shear_usage) > 1:
            sentence = f"{member.name} (section {member.section.name}) needs {ratio:.2f} times its shear strength"
            yield _failure("shear", member, ratio, sentence)

    joints = {name: beams / columns for _, name, beams, columns in made.sized.bare.joint_moments()}
    for column in made.sized.bare.columns:
        for side, member in enumerate(column.ends):
            joint = joint_name(column.frame, column.level - 1 + side, column.place)
            if (ratio := joints.get(joint, 0.0)) > 1:
                sentence = f"at {joint} the beams are {ratio:.2f} times as strong as the columns"
                yield _failure("strong_columns", member, ratio, sentence)


def _failure(name: str, member: Member, ratio: float, sentence: str) -> Use:
    """A damper's own steel column is relieved by stronger beams, which leave less to the dampers."""
    role = "beam" if member.supports else member.role if member.story else "foundation"
    place = Place(member.name, max(member.story - 1, 0), part=member.section.name, role=role)
    return Use(Check(name, sentence, ratio, 1.0, Kind.NUMBER), place, ratio)
