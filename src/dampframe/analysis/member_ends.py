"""A member's shear, rotations and ductilities from its basic forces. Each equation serves numbers and arrays alike."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.mesh.model import Model

SAGGING = np.array([-1.0, 1.0])  # turns counter-clockwise end moments and rotations into the sections' own sign
# The places of a member's results in one array. From `MOMENT` on, each has two: its start's and its end's.
SHEAR, AXIAL, MOMENT, ROTATION, DUCTILITY, RESULTS = 0, 1, 2, 4, 6, 8


class MemberTerms(NamedTuple):
    """The constants of these equations for one frame, as (member) or (end, member).

    `shares` are one over the number of like frames. `forward` and `backward` are one over the yield rotation,
    counter-clockwise and clockwise, with its sign.
    """

    shares: Array
    lengths: Array
    load_shears: Array
    near_flexibilities: Array
    far_flexibilities: Array
    load_rotations: Array
    forward: Array
    backward: Array


@lru_cache(maxsize=2)
def member_terms(model: Model, *, loaded: bool) -> MemberTerms:
    """`loaded` tells whether the members' line loads act."""
    members = model.members
    counts = model.mesh.counts[: model.member_count]
    elastic = model.mesh.elastic_stiffness[: model.member_count] / counts[:, None, None]
    determinant = elastic[:, 1, 1] * elastic[:, 2, 2] - elastic[:, 1, 2] ** 2
    own_flexibilities = np.array([elastic[:, 2, 2], elastic[:, 1, 1]]) / determinant
    positive, negative = members.yield_rotations.T
    return MemberTerms(
        shares=1 / counts,
        lengths=members.length,
        load_shears=loaded * members.transverse_load / counts * members.length / 2,
        near_flexibilities=members.span_flexibility - own_flexibilities,
        far_flexibilities=elastic[:, 1, 2] / determinant,
        load_rotations=loaded * simply_supported_rotations(model).T.copy(),
        forward=1 / np.array([negative[0], positive[1]]),
        backward=-1 / np.array([positive[0], negative[1]]),
    )


def simply_supported_rotations(model: Model) -> Array:
    """The end rotations (member, 2) that the line loads alone cause: w L^3/24EI."""
    members = model.members
    load = members.transverse_load / model.mesh.counts[: model.member_count]
    return -np.outer(load * members.length**2 * members.flexibility / 4, SAGGING)


def largest_shear(end_moments: Any, length: Any, load_shear: Any) -> Any:
    """That of the sum of the end moments, and w L/2 more in size."""
    shear = end_moments / length
    return shear + np.copysign(load_shear, shear)


def chord_rotation(deformation: Any, near: Any, far: Any, of_near: Any, of_far: Any, of_load: Any) -> Any:
    """The basic deformation, with its elastic part exchanged for that of the span in antisymmetric bending.

    `near` and `far` are the moments at this end and at the other.
    """
    return deformation + of_far * far + of_near * near - of_load


def ductility(rotation: Any, forward: Any, backward: Any) -> Any:
    """The rotation over the yield rotation of its sign."""
    return np.maximum(rotation * forward, rotation * backward)
