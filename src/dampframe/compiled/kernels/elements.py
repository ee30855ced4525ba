"""An element's basic forces and tangent at its trial deformations.

A hinge member is two hinges, of rotations t and moments m(t), in series with the flexibility F between them. Its chord
rotations v, less those of its line load, give t by Newton's method, with the hinges' tangents k on a diagonal:

    t + F m(t) = v        t <- t + (I + F k)^-1 (v - t - F m)        dm/dv = k (I + F k)^-1

`predict` takes the first of those steps for all elements of a pack at once, along their tangents. That is exact for a
member whose hinges stay within their elastic ranges, as most do in most steps. `correct` asks the laws of the others.
"""

# mypy: disable-error-code="call-arg, no-any-return"
# An intrinsic is called without its first argument.

import math
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from dampframe.compiled.kernels.packs import element_of
from dampframe.compiled.lanes import LANES
from dampframe.compiled.records import DASHPOT, HINGED, LINEAR, SPRING
from dampframe.compiling.jit import inner

_ROTATION_TOLERANCE = 1e-14
_HINGE_ITERATIONS = 60
_PLAIN_HINGE_ITERATIONS = 4
_SLOWEST = 1e-9  # m/s: a dashpot's slope, which may be infinite at rest, is taken at no lower velocity


@intrinsic
def _call(_: Any, code: Any, constants: Any, committed: Any, trial: Any, deformation: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = ir.IntType(8).as_pointer()
        kind = ir.FunctionType(context.get_value_type(signature.return_type), [pointer] * 3 + [ir.DoubleType()])
        addresses = [builder.inttoptr(address, pointer) for address in arguments[1:4]]
        return builder.call(builder.inttoptr(arguments[0], kind.as_pointer()), [*addresses, arguments[4]])

    return types.UniTuple(types.float64, 2)(*[types.int64] * 4, types.float64), generate


@intrinsic
def _range_at(_: Any, state: Any) -> Any:
    """The first two numbers of the law's state at this address."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(builder.inttoptr(arguments[0], ir.ArrayType(ir.DoubleType(), 2).as_pointer()), align=8)

    return types.UniTuple(types.float64, 2)(types.int64), generate


@inner
def respond(law: Any, committed: int, trial: int, deformation: float) -> tuple[float, float]:
    """A law's force and tangent. `committed` and `trial` are the addresses of the two rows of all laws' states."""
    return _call(law.code, law.constants, committed + law.state, trial + law.state, deformation)


@inner
def predict(pack: Any, gravity_share: float) -> None:
    """Moves the forces along their tangents to the trial deformations, and marks the elements that need `correct`."""
    for lane in range(LANES):
        element = element_of(pack, lane)
        state = element.trial
        start, end = _chord_rotations(element, gravity_share)
        t1, t2, m1, m2 = state.start_rotation, state.end_rotation, state.force.start, state.force.end
        gap1, gap2 = _gaps(element, start - t1, end - t2, m1, m2)
        step1, step2 = _newton_steps(element, gap1, gap2)
        t1, t2 = t1 + step1, t2 + step2
        m1, m2 = m1 + state.start_tangent * step1, m2 + state.end_tangent * step2

        elastic, is_linear = element.elastic, element.kind == LINEAR
        linear1, linear2 = elastic.start * start + elastic.coupling * end, elastic.coupling * start + elastic.end * end
        axial, viscous = elastic.axial * state.deformation.axial, state.force.axial
        state.force.axial = viscous if element.kind == DASHPOT else axial
        state.force.start, state.force.end = linear1 if is_linear else m1, linear2 if is_linear else m2
        state.start_rotation, state.end_rotation = t1, t2

        starts_within = _is_within(element.start_range, -element.start_gauge * t1)
        ends_within = _is_within(element.end_range, element.end_gauge * t2)
        element.is_marked = not (starts_within & ends_within)


@inner
def correct(pack: Any, gravity_share: float, committed: int, trial: int) -> bool:
    """Gives the marked elements the forces and tangents of their laws. False if a member finds no state."""
    for lane in range(LANES):
        element = element_of(pack, lane)
        if not element.is_marked:
            continue
        state = element.trial
        if element.kind == HINGED:
            if not _hinged(element, gravity_share, committed, trial):
                return False
        elif element.kind == SPRING:
            force, tangent = respond(element.start_law, committed, trial, state.deformation.axial)
            state.force.axial, state.tangent.axial = element.count * force, element.count * tangent
        elif element.kind == DASHPOT:
            _dashpot(element, state)
    return True


@inner
def forget_ranges(element: Any) -> None:
    """Has a member's laws asked again, wherever it goes."""
    if element.kind == HINGED:
        element.start_range.low = element.start_range.high = 0.0


@inner
def _chord_rotations(element: Any, gravity_share: float) -> tuple[float, float]:
    """v, without what the line load turns the ends by."""
    loaded = gravity_share * element.load_rotation
    return element.trial.deformation.start - loaded, element.trial.deformation.end + loaded


@inner
def _gaps(element: Any, left1: float, left2: float, m1: float, m2: float) -> tuple[float, float]:
    """v - t - F m, where v - t is `left`."""
    own, cross = element.own_flexibility, element.cross_flexibility
    return left1 - own * m1 - cross * m2, left2 - cross * m1 - own * m2


@inner
def _newton_steps(element: Any, gap1: float, gap2: float) -> tuple[float, float]:
    """(I + F k)^-1 times the gaps."""
    own, cross, state = element.own_flexibility, element.cross_flexibility, element.trial
    k1, k2, inverse = state.start_tangent, state.end_tangent, state.inverse
    return inverse * ((1 + own * k2) * gap1 - cross * k2 * gap2), inverse * ((1 + own * k1) * gap2 - cross * k1 * gap1)


@inner
def _is_within(limits: Any, deformation: float) -> Any:
    return (limits.low < deformation) & (deformation < limits.high)


@inner
def _hinged(element: Any, gravity_share: float, committed: int, trial: int) -> bool:
    """Whether the hinges' rotations t were found, starting from the predicted ones."""
    state = element.trial
    t1, t2 = state.start_rotation, state.end_rotation
    step1 = step2 = 0.0
    least = math.inf
    for iteration in range(1, _HINGE_ITERATIONS + 1):
        m1, k1 = respond(element.start_law, committed, trial, -element.start_gauge * t1)
        m2, k2 = respond(element.end_law, committed, trial, element.end_gauge * t2)
        m1, m2 = -element.count * m1, element.count * m2
        k1, k2 = element.count * element.start_gauge * k1, element.count * element.end_gauge * k2
        if k1 != state.start_tangent or k2 != state.end_tangent:
            _set_hinge_tangents(element, state, k1, k2)
        start, end = _chord_rotations(element, gravity_share)
        gap1, gap2 = _gaps(element, start - t1, end - t2, m1, m2)
        gap = abs(gap1) + abs(gap2)
        if gap <= _ROTATION_TOLERANCE:
            state.start_rotation, state.end_rotation, state.force.start, state.force.end = t1, t2, m1, m2
            element.start_range.low, element.start_range.high = _range_at(trial + element.start_law.state)
            element.end_range.low, element.end_range.high = _range_at(trial + element.end_law.state)
            return True
        if iteration > _PLAIN_HINGE_ITERATIONS and gap >= least and iteration % 8:
            step1, step2 = step1 / 2, step2 / 2  # Newton's method can go round between two branches
            t1, t2 = t1 - step1, t2 - step2
        else:
            least = gap
            step1, step2 = _newton_steps(element, gap1, gap2)
            t1, t2 = t1 + step1, t2 + step2
    return False


@inner
def _set_hinge_tangents(element: Any, state: Any, k1: float, k2: float) -> None:
    """Gives the member the tangent dm/dv that its hinges' make."""
    own, cross = element.own_flexibility, element.cross_flexibility
    inverse = 1 / ((1 + own * k1) * (1 + own * k2) - cross * cross * k1 * k2)
    state.start_tangent, state.end_tangent, state.inverse = k1, k2, inverse
    state.tangent.start, state.tangent.end = inverse * k1 * (1 + own * k2), inverse * k2 * (1 + own * k1)
    state.tangent.coupling = -inverse * cross * k1 * k2


@inner
def take_damping_tangents(element: Any, law_states: Any) -> None:
    """Ends an element's step with the tangents that its laws keep for damping, where they keep any."""
    state, first, second = element.trial, element.start_law.damping_tangent, element.end_law.damping_tangent
    if element.kind == SPRING and first >= 0:
        state.tangent.axial = element.count * law_states[first]
    elif element.kind == HINGED and max(first, second) >= 0:
        k1 = element.count * element.start_gauge * law_states[first] if first >= 0 else state.start_tangent
        k2 = element.count * element.end_gauge * law_states[second] if second >= 0 else state.end_tangent
        _set_hinge_tangents(element, state, k1, k2)


@inner
def _dashpot(element: Any, state: Any) -> None:
    """Draws the tangent anew, given the velocity and the force that the last tangent has there.

    Below an exponent of one, Newton's method overshoots through zero velocity. So the tangent is drawn at that
    velocity or at that force, whichever lies nearer to rest. In equilibrium the two are one point. A dashpot that
    is all but locked goes by its force, since its velocity is then mostly round-off.
    """
    velocity, exponent = state.rate.axial, element.exponent
    if exponent == 1:
        state.force.axial, state.viscosity = element.coefficient * velocity, element.coefficient
        return
    at, force = velocity, math.copysign(element.coefficient * abs(velocity) ** exponent, velocity)
    if exponent < 1 and (abs(state.force.axial) < abs(force) or abs(velocity) < _SLOWEST):
        force = state.force.axial
        at = math.copysign(abs(force / element.coefficient) ** (1 / exponent), force)
    secant = force / at if abs(at) > _SLOWEST else element.coefficient * _SLOWEST ** (exponent - 1)
    state.viscosity = exponent * secant
    state.force.axial = force + state.viscosity * (velocity - at)
