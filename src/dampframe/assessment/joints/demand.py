"""The shear that the real beams and columns deliver to each joint.

A model's hinge may be weaker than its section, and may lie inside the joint, where the moment is greater than at the
face. Where such a hinge has yielded to the ductility mu, the real member goes on along the same secant until its
section is at its strength at the face. With rho = Ms/My, the section's strength over the hinge's:

    the beam's hinge has yielded:    M = min(mu M_face, rho M_end)
    a column's hinge has yielded:    M = M_face min(mu, rho h_hinges/h_faces)

The greater holds. M is no less than the model's M_face, and is not raised beyond the beam's own strength.
"""

from dataclasses import dataclass

import numpy as np

from dampframe.analysis.joint_forces import joint_statics
from dampframe.analysis.results import Response
from dampframe.assessment.acceptance.overstrength import HingeOverstrength
from dampframe.assessment.histories.element_demands import member_envelope
from dampframe.assessment.loadings import Loading, peak_of
from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.mesh.model import Model
from dampframe.structure.interaction import interaction

_SIGNS = np.array([1, -1])
_SHORTEST_CLEAR_SHARE = 0.5


@dataclass(frozen=True, eq=False)
class JointLoads:
    """Forces that act together, as (state, joint), in the sense of the `shear`, which is a size.

    `moments` has a last axis, for the left and the right beam.
    """

    moments: Array
    column_shear: Array
    shear: Array
    compression: Array


class JointDemand:
    """For all of `Model.joints`. Arrays by member end are (joint, left or right beam, sway to the right or left)."""

    def __init__(self, model: Model) -> None:
        self._model, self._overstrength = model, HingeOverstrength(model)
        self.statics = joint_statics(model)
        elements, count = model.member_elements, len(model.joints)
        self._beam_strengths = np.zeros((count, 2, 2))
        # The member, the end and the sign of moment (0 for positive) that each sway bends.
        self._beams, self._columns = np.zeros((2, 3, count, 2, 2), np.int64)
        self._height_ratios = np.zeros((count, 2, 1))  # h_hinges/h_faces, and zero where there is no column
        for number, joint in enumerate(model.joints):
            for hand, beam, side in joint.beam_ends:
                signs = [side, 1 - side]
                self._beams[:, number, hand] = [beam] * 2, [side] * 2, signs
                if curve := interaction(elements[beam].member.at_end(side).section):
                    self._beam_strengths[number, hand] = curve.moment(0.0, _SIGNS[signs])
            depth = max(elements[beam].member.section.depth for _, beam, _ in joint.beam_ends)
            for column, side in joint.column_ends:
                self._columns[:, number, side] = [column] * 2, [side] * 2, [1 - side, side]
                inside = depth / 2 - elements[column].member.ends[side].offset
                clear_share = 1 - inside / elements[column].shear_span
                self._height_ratios[number, side] = 1 / max(clear_share, _SHORTEST_CLEAR_SHARE)

    def of(self, loading: Loading) -> JointLoads:
        """In a history's worst steps, or in one static state with gravity."""
        states = self.statics.states_of(loading) if isinstance(loading, Response) else loading.joint_states
        if states is None:
            raise InputError("this history was saved without the forces on its joints; run it again")
        forces = self.statics.forces(states)

        # All forces are taken in the sense of the joint's shear, which tells the way of the sway.
        model_shear = self.statics.shear(forces.face_moments, forces.column_shear)
        sense = np.where(model_shear < 0, -1.0, 1.0)
        at_face = sense[..., None] * forces.face_moments
        at_end = sense[..., None] * forces.end_moments
        column_shear = sense * forces.column_shear

        def in_this_sway(values: Array) -> Array:
            return np.where(sense[..., None] > 0, values[..., 0], values[..., 1])

        ductilities = self._ductilities(loading)  # mu
        overstrengths = self._overstrength.strength_ratios(loading)  # rho
        beams, columns = tuple(self._beams), tuple(self._columns)

        on_secant = in_this_sway(ductilities[beams]) * at_face
        at_section_strength = in_this_sway(overstrengths[beams]) * at_end
        by_beam = np.minimum(on_secant, at_section_strength)

        column_factors = np.minimum(ductilities[columns], overstrengths[columns] * self._height_ratios)
        by_column = in_this_sway(column_factors.max(axis=1, keepdims=True)) * at_face

        beam_strengths = np.maximum(in_this_sway(self._beam_strengths), at_end)
        delivered = np.minimum(np.maximum(by_beam, by_column), beam_strengths)
        moments = np.where(at_face > 0, np.maximum(at_face, delivered), at_face)
        return JointLoads(moments, column_shear, self.statics.shear(moments, column_shear), forces.compression)

    def _ductilities(self, loading: Loading) -> Array:
        """(member, end, sign), and 1 at least. A fiber member's has no sign."""
        envelope, members = member_envelope(loading), self._model.members
        rotations = np.stack([envelope.greatest_rotation, -envelope.least_rotation], axis=-1)
        ductilities = rotations / members.yield_rotations
        ductilities[members.fiber] = peak_of(loading).member_ductility[members.fiber, :, None]
        return np.asarray(np.maximum(ductilities, 1.0))
