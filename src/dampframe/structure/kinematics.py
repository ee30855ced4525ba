"""How a member's basic deformations follow from the movements of its two joints, to first order."""

import numpy as np

from dampframe.basics.arrays import Array


def member_compatibility(cos: float, sin: float, zones: tuple[float, float], clear_length: float) -> Array:
    """The 3 x 6 matrix from x, y and rotation at both joints to the lengthening and both end rotations from the chord.

    `cos` and `sin` are of the member's slope. The chord is that of the `clear_length`, between the rigid `zones`.
    """
    stretch = [-cos, -sin, 0, cos, sin, 0]
    chord_rotation = np.array([sin, -cos, -zones[0], -sin, cos, -zones[1]]) / clear_length
    start_rotation, end_rotation = np.eye(6)[[2, 5]]
    return np.array([stretch, start_rotation - chord_rotation, end_rotation - chord_rotation])
