"""Strength, stiffness and energy of a cyclic test, measured alike on the test and on a model that repeats it."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from dampframe.basics.arrays import Array

KEPT_STRENGTH = 0.8
SECANT_LEVEL = 0.75
_NOISE = 0.005  # of the largest displacement: a smaller reversal is not a turning point
_SAME_AMPLITUDE = 0.9


@dataclass(frozen=True)
class LoopMeasures:
    """The peak force, the envelope's secant stiffness at 75% of its peak, and the work of all cycles."""

    strength: float
    stiffness: float
    energy: float

    def over(self, other: "LoopMeasures") -> "LoopMeasures":
        return LoopMeasures(
            self.strength / other.strength, self.stiffness / other.stiffness, self.energy / other.energy
        )


def turning_points(displacement: Array) -> list[int]:
    """The indices at which a history that starts from rest turns round, and its last one."""
    noise = _NOISE * np.abs(displacement).max()
    found: list[int] = []
    way, extreme = 0.0, 0
    for index, value in enumerate(displacement):
        if not way:
            way = float(np.sign(value) * (abs(value) > noise))
            extreme = index
        elif way * (value - displacement[extreme]) > 0:
            extreme = index
        elif way * (displacement[extreme] - value) > noise:
            found.append(extreme)
            way, extreme = -way, index
    return list(dict.fromkeys([*found, extreme, len(displacement) - 1]))


def sound_length(displacement: Array, force: Array) -> int:
    """How many points the whole cycles have that come before a 20% loss of strength; all, if there is no such cycle.

    Strength is lost in a half cycle that goes about as far as any before it, and ends below 80% of the peak force.
    A weak cycle before the peak of its direction is no loss.
    """
    turns = turning_points(displacement)
    lost = next((turn for turn in turns[:-1] if _has_lost_strength(displacement, force, turn)), len(displacement))
    # A cycle ends where the displacement comes back through zero in the direction of the first.
    along = displacement * np.sign(displacement[turns[0]])
    ends = [
        low + int(np.argmax(along[low : high + 1] >= 0))
        for low, high in pairwise(turns)
        if along[low] < 0 <= along[high]
    ]
    return max((end + 1 for end in ends if end < lost), default=len(displacement))


def _has_lost_strength(displacement: Array, force: Array, turn: int) -> bool:
    sense = np.sign(displacement[turn])
    moved = sense * displacement[: turn + 1]
    carried = sense * force[: turn + 1]
    is_far = moved >= _SAME_AMPLITUDE * moved[-1]
    last_stretch = carried[np.flatnonzero(~is_far).max(initial=0) :]
    is_past_peak = turn >= np.argmax(sense * force)
    is_as_far = moved[-1] >= _SAME_AMPLITUDE * moved.max()
    return bool(is_past_peak and is_as_far and last_stretch.max() < KEPT_STRENGTH * carried.max())


def measure_loops(displacement: Array, force: Array, p_delta_stiffness: float = 0.0) -> LoopMeasures:
    """`p_delta_stiffness` is the axial load over the height. It is added back for the stiffness, which is the mean of
    the directions that were loaded."""
    own = force + p_delta_stiffness * displacement
    sides = [sign for sign in (1, -1) if (sign * displacement).max() > 0.1 * np.abs(displacement).max()]
    secants = [secant for sign in sides if (secant := _secant(sign * displacement, sign * own))]
    stiffness = np.mean(secants) if secants else np.nan
    work = np.diff(displacement) @ (force[1:] + force[:-1]) / 2
    return LoopMeasures(float(np.abs(force).max()), float(stiffness), float(work))


def _secant(displacement: Array, force: Array) -> float | None:
    """The envelope joins the points that lie farther out than any before them.

    None if the specimen comes back from yielding the other way with much of its strength before it is even straight.
    """
    is_new = displacement > np.maximum.accumulate(np.append(0.0, displacement))[:-1]
    moved, carried = (np.append(0.0, values[is_new]) for values in (displacement, force))
    level = SECANT_LEVEL * carried.max()
    above = int(np.argmax(carried >= level))
    before = slice(np.flatnonzero(is_new)[above - 1])
    if force[before][displacement[before] <= 0].max(initial=0.0) >= level / 2:
        return None
    around = slice(above - 1, above + 1)
    return float(level / np.interp(level, carried[around], moved[around]))
