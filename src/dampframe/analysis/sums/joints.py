"""Picks the steps in which each beam-column joint is loaded worst."""

import numpy as np
from numpy.typing import NDArray

from dampframe.basics.arrays import Array
from dampframe.compiling import jit

_FORCES = 9  # of a joint's state


@jit.cached(**jit.BARE)
def keep_worst_states(
    forces: Array,
    steps: int,
    elements: int,
    places: NDArray[np.uint64],
    weights: Array,
    at_rest: Array,
    slopes: Array,
    scores: Array,
    states: Array,
    room: Array,
) -> None:
    """Keeps in `states` (sway, slope, joint, force) the forces of the step with the greatest |V| + slope N.

    `forces` is (component, step, element) made flat, with so many `steps` and `elements`. `places` (joint, force) lie
    in its first step, and the last of them is axial. V is `weights` (joint, force) times the forces, plus `at_rest`.
    `scores` (sway, slope, joint) are the greatest values so far. `room` (2, joint) takes V and N of one step.
    """
    shears, axials = room[0], room[1]
    for step in range(steps):
        now = forces[step * elements :]
        for joint in range(len(places)):
            shear, force = at_rest[joint], 0.0
            for number in range(_FORCES):
                force = now[places[joint, number]]
                shear += weights[joint, number] * force
            shears[joint], axials[joint] = shear, force
        for line in range(len(slopes)):
            slope, to_right, to_left = slopes[line], scores[0, line], scores[1, line]
            passing = 0  # most steps pass no score, and this loop tells so at a vector's speed
            for joint in range(len(places)):
                right, left = to_right[joint], to_left[joint]
                passing += abs(shears[joint]) + slope * axials[joint] > (left if shears[joint] < 0 else right)
            for joint in range(len(places) if passing else 0):
                sway, score = 1 if shears[joint] < 0 else 0, abs(shears[joint]) + slope * axials[joint]
                if score > scores[sway, line, joint]:
                    scores[sway, line, joint] = score
                    for number in range(_FORCES):
                        states[sway, line, joint, number] = now[places[joint, number]]
