"""An RC end that cracks and never yields: bilinear, and unloading toward the origin."""

import math
from typing import Any

from dampframe.compiled.laws import Values
from dampframe.compiling.jit import inner
from dampframe.structure.laws import Cracking


def start(law: Cracking) -> tuple[Values, Values]:
    cracked = law.cracked_ratio * law.stiffness
    constants: Values = {"cracked_stiffness": cracked, "intercept": (1 - law.cracked_ratio) * law.cracking_strength}
    return constants, {"peak": (law.cracking_strength / law.stiffness,) * 2, "secant": (law.stiffness,) * 2}


@inner
def respond(law: Any, state: Any, deformation: float) -> tuple[float, float]:
    side, size = int(deformation < 0), abs(deformation)
    if size <= state.peak[side]:
        state.low, state.high = secant_range(state.peak, state.secant, side)
        return state.secant[side] * deformation, state.secant[side]
    force = law.intercept + law.cracked_stiffness * size
    state.peak[side], state.secant[side] = size, force / size
    return math.copysign(force, deformation), law.cracked_stiffness


@inner
def secant_range(peaks: Any, secants: Any, side: int) -> tuple[float, float]:
    """From the origin to this side's peak, and to the other's too if their secants are one line."""
    is_one_line = secants[0] == secants[1]
    return -peaks[1] if is_one_line or side else 0.0, peaks[0] if is_one_line or not side else 0.0
