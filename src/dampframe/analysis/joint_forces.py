"""The forces on each beam-column joint, and those of a history's steps that load it worst.

    V = M_left/z_left + M_right/z_right - V_column

The moments act at the column's faces, z is a beam's lever arm, and all are positive in a sway to the right. V_column is
the shear of the column above an RC joint, as the codes have it. At a steel panel it is the mean of those above and
below, since a beam's flanges share its axial force.

A joint's strength is a concave function of its axial force N, whatever the code. Its worst step therefore lies on the
outline of all its pairs (V, N), and a history keeps the steps at which lines of several slopes touch that outline.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from dampframe.analysis.results import Response
from dampframe.basics.arrays import Array
from dampframe.mesh.model import Model
from dampframe.structure.joints import lever_arm
from dampframe.structure.sections import RcSection

SLOPES = np.array([0.0, 0.15, -0.15, 0.4, -0.4, 1.0, -1.0, 4.0, -4.0])  # of V against N
# A joint's state is nine basic forces: the near and the far moment of the left beam, of the right beam, of the column
# above and of that below; and a column's axial force.
_COMPONENTS = (2, 1, 1, 2, 1, 2, 2, 1, 0)
_NEAR, _FAR = [0, 2], [1, 3]


@dataclass(frozen=True, eq=False)
class JointForces:
    """Forces that act together, as (state, joint), in one frame. The moments have a last axis: left beam, right beam.

    `end_moments` act where the model's beams end. The `compression` is that of the column above an RC joint, and of
    the column that a steel panel is part of.
    """

    end_moments: Array
    face_moments: Array
    column_shear: Array
    compression: Array


class JointStatics:
    """Turns the members' forces into those on `Model.joints`. A missing beam has an infinite lever arm."""

    def __init__(self, model: Model) -> None:
        elements, count = model.member_elements, len(model.joints)
        self.lever_arms = np.full((count, 2), np.inf)
        self._to_face, self._of_gravity = np.zeros((2, count, 2))
        self._per_height = np.zeros((count, 4))
        members = np.full((count, len(_COMPONENTS)), -1)
        for number, joint in enumerate(model.joints):
            for hand, beam, side in joint.beam_ends:
                element = elements[beam]
                distance = elements[joint.column].member.section.depth / 2 - element.member.ends[side].offset
                sagging = -element.transverse_load / element.count * distance * (element.length - distance) / 2
                self.lever_arms[number, hand] = lever_arm(element.member.at_end(side).section) or np.inf
                self._to_face[number, hand] = distance / element.length
                self._of_gravity[number, hand] = -sagging if side else sagging
                members[number, 2 * hand : 2 * hand + 2] = beam
            is_concrete = isinstance(elements[joint.column].member.section, RcSection)
            shares = (float(joint.below is not None), 0.0) if is_concrete else (0.5, 0.5)
            for column, side in joint.column_ends:
                members[number, 4 + 2 * side : 6 + 2 * side] = column
                self._per_height[number, 2 * side : 2 * side + 2] = shares[side] / elements[column].length
            members[number, -1] = members[number, 4] if is_concrete else joint.column
        self.exists = members >= 0
        self.places = np.stack(np.broadcast_arrays(_COMPONENTS, np.maximum(members, 0)), axis=-1).astype(np.uint64)

    def states_of(self, response: Response) -> Array:
        """One static state, as (1, joint, force)."""
        forces = np.vstack([response.member_axial, response.member_moment.T])
        return np.asarray(forces[self.places[..., 0], self.places[..., 1]] * self.exists)[None]

    def forces(self, states: Array) -> JointForces:
        """From states (state, joint, force) with gravity."""
        near, far = -states[..., _NEAR], -states[..., _FAR]
        at_faces = near - self._to_face * (near + far) + self._of_gravity
        column_shear = (states[..., 4:8] * self._per_height).sum(axis=-1)
        return JointForces(near, at_faces, column_shear, -states[..., -1])

    def shear(self, moments: Array, column_shear: Array) -> Array:
        """V, with these moments at the faces."""
        return np.asarray((moments / self.lever_arms).sum(axis=-1) - column_shear)


@lru_cache(maxsize=1)  # a suite's records share their model
def joint_statics(model: Model) -> JointStatics:
    return JointStatics(model)


class JointTally:
    """Gathers `HistoryResponse.joint_states` from stretches of steps."""

    def __init__(self, model: Model) -> None:
        self._statics = statics = joint_statics(model)
        count, size = statics.exists.shape
        self._counts = model.mesh.counts[[joint.column for joint in model.joints]]
        self._whole_axial = model.members.whole_axial[statics.places[:, -1, 1]]
        # V is linear in a state, so its terms follow from no force at all, and from each unit force in turn.
        probes = statics.forces(np.eye(size + 1, size, -1)[:, None] * statics.exists)
        shears = statics.shear(probes.face_moments, probes.column_shear)
        self._weights = np.ascontiguousarray((shears[1:] - shears[0]).T)
        self._at_rest = shears[0] * self._counts
        self._scores = np.full((2, len(SLOPES), count), -np.inf)
        self._states = np.full((2, len(SLOPES), count, size), np.nan)

    def add(self, forces: Array) -> None:
        """Takes the basic forces of all frames, as (component, step, element)."""
        if self._counts.size:
            from dampframe.analysis.sums.joints import keep_worst_states

            _, steps, elements = forces.shape
            places = self._statics.places[..., 0] * np.uint64(steps * elements) + self._statics.places[..., 1]
            constants, room = (places, self._weights, self._at_rest, SLOPES), np.empty((2, self._counts.size))
            keep_worst_states(forces.ravel(), steps, elements, *constants, self._scores, self._states, room)

    def states(self) -> Array:
        """(state, joint, force). A joint that was never sheared one way has the other way's states twice."""
        states = np.where(np.isnan(self._states), self._states[::-1], self._states)
        states[..., -1] *= self._whole_axial
        return np.asarray(np.concatenate(states) * self._statics.exists / self._counts[:, None])
