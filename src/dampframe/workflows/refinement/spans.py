"""What `run`'s statics ask of the beams of a pass. They have all dampers at their upper bound.

A beam end at a damper needs the statics' moment; and r times its strength, if its span has the demand over strength r.
The hinge's half of a beam keeps its bars. So there the dampers may have only (1 - g) / (r - g) of their strength, where
g is r under gravity alone. A span that gravity alone breaks is left to `run`.
"""

import numpy as np

from dampframe.assessment.capacity_design.beams import BeamSpans
from dampframe.assessment.capacity_design.device_forces import upper_bound_forces
from dampframe.assessment.capacity_design.statics import capacity_statics
from dampframe.basics.arrays import Array
from dampframe.design.displacement.refinement.prediction import MemberForces, Needs
from dampframe.design.displacement.refinement.sizing import SizedStructure
from dampframe.design.displacement.selection import bay_strengths
from dampframe.mesh.model import build_model
from dampframe.structure.bays import bays_of
from dampframe.structure.interaction import interaction
from dampframe.structure.strengths import least_yield_moment

_HARDENING = 1.02  # `run` takes the dampers' largest force in the histories, if that is above their upper bound


def span_needs(sized: SizedStructure, confidence_factor: float) -> Needs | None:
    """None if all spans hold."""
    building, model = sized.building, build_model(sized.building)
    spans = BeamSpans(building, model)
    states = capacity_statics(building, model, upper_bound_forces(building.devices, ()), ())
    under_gravity, *swayed = map(spans.demands, states)

    strongest, factor = _strongest_bays(sized), confidence_factor * _HARDENING
    moments = factor * np.abs([state.member_moment for state in states]).max(axis=0)
    forces, most_strength = {}, np.full(len(strongest), np.inf)
    for piece in spans.pieces if swayed else ():
        beam = building.members[piece]
        worst = max((demands[piece] for demands in swayed), key=lambda demand: demand.ratio)
        gravity, ratio = confidence_factor * under_gravity[piece].ratio, factor * worst.ratio
        is_worst_at_damper = False
        for side in (side for side, end in enumerate(beam.ends) if end.at_device):
            strength, needed = least_yield_moment(beam.at_end(side), 0.0), moments[piece, side]
            if interaction(beam.at_end(side).section) is worst.curve:
                is_worst_at_damper, needed = True, max(needed, ratio * strength)
            if needed > strength:
                forces[beam.name] = MemberForces((needed, needed), (0.0, 0.0), 0.0)
        if gravity < 1 < ratio and not is_worst_at_damper:
            below_and_above = [story for story in (beam.story - 1, beam.story) if 0 <= story < len(strongest)]
            story = max(below_and_above, key=lambda story: strongest[story])
            most_strength[story] = min(most_strength[story], strongest[story] * (1 - gravity) / (ratio - gravity))
    is_met = not forces and np.isinf(most_strength).all()
    return None if is_met else Needs(forces, most_strength, np.zeros(len(strongest)))


def _strongest_bays(sized: SizedStructure) -> Array:
    """By story, the greatest Q_yDL of one bay."""
    strongest = np.zeros(len(sized.moments))
    for bay in bays_of(sized.layout):
        story = bay.placement.story - 1
        strongest[story] = max(strongest[story], bay_strengths(bay)[0])
    return strongest
