"""An RC hinge: a peak-oriented spring, plus the surplus of the less cracked member. See `structure.rc_loops`."""

import math
from typing import Any

from dampframe.compiled.laws import Values
from dampframe.compiled.laws.cracking import secant_range
from dampframe.compiling.jit import inner
from dampframe.structure.laws import Degrading, slopes_between
from dampframe.structure.rc_loops import loop_parts

_CORNERS = 3  # on each side; the last is repeated where there are fewer


def start(law: Degrading) -> tuple[Values, Values]:
    """Tuples hold the positive side, then the negative one, both as magnitudes. A slope is that after its corner."""
    parts = loop_parts(law)
    cracking = law.cracking_strength / law.stiffness
    surplus = law.stiffness - parts.stiffness
    first = [corners[0] for corners in parts.corners]
    rows = []
    for corners in parts.corners:
        slopes = slopes_between(corners)
        side = [
            (*corner, slope) for corner, slope in zip(corners, (*slopes, law.hardening * law.stiffness), strict=True)
        ]
        rows += side + side[-1:] * (_CORNERS - len(side))
    surplus_slopes = tuple(
        (lasting - surplus * cracking) / (at_yield - cracking)
        for lasting, (at_yield, _) in zip(parts.lasting, first, strict=True)
    )
    constants: Values = {
        **dict(zip(("corner", "corner_force", "slope"), zip(*rows, strict=True), strict=True)),
        "stiffness": parts.stiffness,
        "exponent": law.unloading_exponent,
        "lasting": parts.lasting,
        "surplus_slope": surplus_slopes,
    }
    state: Values = {
        **dict.fromkeys(("deformation", "force", "heading"), 0.0),
        "peak": (cracking, cracking),
        "peak_force": (first[0][1], first[1][1]),
        "surplus_secant": (surplus, surplus),
        "unloading": (parts.stiffness, parts.stiffness),
        "crossing": (0.0, 0.0),
    }
    return constants, state


@inner
def respond(law: Any, state: Any, deformation: float) -> tuple[float, float]:
    side, size = int(deformation < 0), abs(deformation)
    is_elastic = state.heading == 0 and size < law.corner[_CORNERS * side]  # it has never reached a corner
    if is_elastic:
        force, tangent = law.stiffness * deformation, law.stiffness
    else:
        force, tangent = _peak_oriented(law, state, deformation)
    if size <= state.peak[side]:
        if is_elastic:
            low, high = secant_range(state.peak, state.surplus_secant, side)
            state.low, state.high = max(low, -law.corner[_CORNERS]), min(high, law.corner[0])
        return force + state.surplus_secant[side] * deformation, tangent + state.surplus_secant[side]
    first = law.corner[_CORNERS * side]
    slope = law.surplus_slope[side] if size < first else 0.0
    surplus = law.lasting[side] + slope * (size - first)
    state.peak[side], state.surplus_secant[side] = size, surplus / size
    return force + math.copysign(surplus, deformation), tangent + slope


@inner
def _peak_oriented(law: Any, state: Any, deformation: float) -> tuple[float, float]:
    """Unloads to the `crossing` of zero force, and heads from there for the peak ahead.

    It is never steeper than the unloading from that peak. As in OpenSees, that holds for the whole of the step in
    which the force changes sign.
    """
    ahead = int(deformation < state.deformation)
    sign = 1.0 - 2.0 * ahead
    position, last_position, last_force = sign * deformation, sign * state.deformation, sign * state.force
    first = _CORNERS * ahead
    peak = max(state.peak[ahead], law.corner[first])
    if state.heading != sign and last_force <= 0:
        state.crossing[ahead] = last_position - last_force / state.unloading[1 - ahead]
    if position >= peak:
        passed = first + int(position > law.corner[first + 1]) + int(position > law.corner[first + 2])
        tangent = law.slope[passed]
        force = state.peak_force[ahead] = law.corner_force[passed] + tangent * (position - law.corner[passed])
        state.unloading[ahead] = law.stiffness * (law.corner[first] / position) ** law.exponent
    elif position < state.crossing[ahead]:
        tangent = state.unloading[1 - ahead]
        force = min(last_force + tangent * (position - last_position), 0.0)
    else:
        tangent = state.peak_force[ahead] / (peak - state.crossing[ahead])
        force = tangent * (position - state.crossing[ahead])
        reloading = last_force + state.unloading[ahead] * (position - last_position)
        if reloading < force:
            force, tangent = reloading, state.unloading[ahead]
    state.deformation, state.force, state.heading = deformation, sign * force, sign
    return sign * force, tangent
