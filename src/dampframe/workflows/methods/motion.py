"""Tokyay's motion-based design (section 4.4), from the study to sized braces and dampers."""

import numpy as np

from dampframe.basics.units import Kind
from dampframe.design.motion_based import equations
from dampframe.design.motion_based.searches import period_for_displacement
from dampframe.design.result import Design
from dampframe.jobs import Runner
from dampframe.study.design.motion_based import MotionDesign
from dampframe.study.loader import Study
from dampframe.study.overrides import at_key
from dampframe.study.structure import layout_of
from dampframe.workflows.methods.bracing import BracingDesign, thesis_step


def design(study: Study, runner: Runner) -> Design:
    """The stiffness whose first mode has the shape of the drift limits, and the dampers for the damping ratio.

    With the floors' masses m, and the equations' numbers in the thesis:

        u*    = sum(drift limit x story height)     the roof's target displacement
        phi   = the allowed displacements over u*   Eq. 4.8
        Gamma = sum(m phi)/sum(m phi^2)             Eq. 4.17
        Sd(T) = u*/Gamma                            Eq. 4.18, solved for the period T on the damped spectrum
        K phi = (2 pi/T)^2 M phi                    Eq. 4.19, solved for the stories' stiffnesses
    """
    table = study.spec.design
    assert isinstance(table, MotionDesign)
    job = BracingDesign(study, table, layout_of(study))
    with study.naming_errors(), at_key("design"):
        model = job.model
        allowed_drifts = job.limits * job.model.heights
        masses = model.masses
        shape = equations.target_shape(allowed_drifts)
        participation = equations.participation_factor(masses, shape)
        target_sd = allowed_drifts.sum() / participation
        added_damping = model.dampers_ratio(table.damping_ratio)
        if table.story_stiffness:
            stiffness = np.array(table.story_stiffness)
            period = float(model.modes(stiffness).periods[0])
            origin = "that of `story_stiffness`"
        else:
            period, origin = table.period or 0.0, "given"
            if not period:
                demand, origin = job.needed_demand(), "the shortest at which the damped spectrum reaches Sd*"
                period = period_for_displacement(lambda at: demand.displacements(at, table.damping_ratio), target_sd)
            stiffness = equations.stiffness_for_shape(masses, shape, period) + model.lost_stiffness
        # Where the stiffness is given, or the frame has more, the first mode is not the target shape.
        viscous = model.coefficients(np.maximum(stiffness, job.frame), table.damping_ratio)
        modal_mass = equations.modal_mass(masses, shape)
        steps = [
            thesis_step(
                "roof_displacement", "Target roof displacement", allowed_drifts.sum(), Kind.LENGTH, "u*", "section 4.1"
            ),
            thesis_step("modal_mass", "Modal mass", modal_mass, Kind.MASS, "m = sum(m phi^2)", "Eq. 4.12"),
            thesis_step(
                "participation", "Participation", participation, Kind.NUMBER, "Gamma = sum(m phi)/m", "Eq. 4.17"
            ),
            thesis_step("spectral_displacement", "Target Sd", target_sd, Kind.LENGTH, "Sd* = u*/Gamma", "Eq. 4.18"),
            thesis_step("period", "Design period", period, Kind.TIME, origin, "section 4.4"),
            thesis_step(
                "added_damping", "Damping from the dampers", added_damping, Kind.RATIO, "xi, less the structure's own"
            ),
            thesis_step("shape", "Shape", shape, Kind.NUMBER, "the allowed drifts, summed, over u*", "Eq. 4.8"),
            thesis_step("story_stiffness", "Story k", stiffness, Kind.STIFFNESS, *_stiffness_source(table)),
            thesis_step("viscous_coefficient", "c", viscous, Kind.DAMPING, "2 xi omega m/sum(dphi^2)", "Eq. 4.20"),
        ]
        notes = []
        if model.bare.p_delta and not table.story_stiffness:
            notes.append("The stiffness includes what P-delta takes away.")
        if (job.frame > stiffness).any():
            actual = model.modes(np.maximum(stiffness, job.frame)).periods[0]
            notes.append(f"The frame's surplus of stiffness makes the period {actual:.3g} s, and c is for that mode.")
        return job.design("motion", stiffness, viscous, steps, notes)


def _stiffness_source(table: MotionDesign) -> tuple[str, ...]:
    return () if table.story_stiffness else ("K phi = omega^2 M phi", "Eq. 4.19")
