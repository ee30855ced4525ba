"""A linear spring."""

import math
from typing import Any

from dampframe.compiled.laws import Values
from dampframe.compiling.jit import inner
from dampframe.structure.laws import Elastic


def start(law: Elastic) -> tuple[Values, Values]:
    return {"stiffness": law.stiffness}, {}


@inner
def respond(law: Any, state: Any, deformation: float) -> tuple[float, float]:
    state.low, state.high = -math.inf, math.inf
    return law.stiffness * deformation, law.stiffness
