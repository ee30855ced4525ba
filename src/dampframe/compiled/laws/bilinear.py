"""Kinematic hardening: an elastic-perfectly plastic spring beside a linear one."""

from typing import Any

from dampframe.compiled.laws import Values
from dampframe.compiling.jit import inner
from dampframe.structure.laws import Bilinear


def start(law: Bilinear) -> tuple[Values, Values]:
    constants: Values = {
        "stiffness": law.stiffness,
        "hardening_stiffness": law.hardening * law.stiffness,
        "highest": law.yield_deformation,
        "lowest": -law.compression_factor * law.yield_deformation,
    }
    return constants, {"plastic": 0.0}


@inner
def respond(law: Any, state: Any, deformation: float) -> tuple[float, float]:
    elastic, tangent = deformation - state.plastic, law.stiffness
    if law.lowest <= elastic <= law.highest:
        state.low, state.high = state.plastic + law.lowest, state.plastic + law.highest
    else:
        elastic = law.highest if elastic > 0 else law.lowest
        state.plastic, tangent = deformation - elastic, law.hardening_stiffness
    return (law.stiffness - law.hardening_stiffness) * elastic + law.hardening_stiffness * deformation, tangent
