"""Newton's method on one step. `rate` is r = 2/dt in a history, and zero in a static analysis.

The elements' deformations are e = B u, and their basic forces are q(e). The masses M are damped by alpha M, the floors
by C_f, and the elements by D. For the step's move x, from the last step's u and rates of deformation e':

    R(x) = p - (r (r + alpha) M + r C_f) x - B' (q(B (u + x)) + D (r B x - e'))
    K = r (r + alpha) M + r C_f + B' (dq/de + r D) B
    x <- x + s K^-1 R(x)        until |R| <= tolerance

p is `frame.load`, which `stepping` makes. The length s is 1 in the first iterations; later it is bisected until R does
at most half as much work on the correction as before. A pushover adds the multiple of K^-1 (pattern) that gives the
roof its move. R alone decides where a step ends, so K^-1 may be approximate. `assembly` makes R and K.
"""

import math

from dampframe.compiled.kernels import elimination
from dampframe.compiled.kernels.assembly import assemble, dot, unbalance
from dampframe.compiled.records import PUSH, CompiledFrame, System
from dampframe.compiling.jit import inner

_PLAIN_ITERATIONS = 4
_STRICT_ITERATIONS = 25  # after these, round-off is taken to be what is left
_LOOSE = 100.0
_SEARCHES = 6
_SLOW = 0.1  # of the residual before: an iteration that leaves more has factors that lag too far
_LEAST_STIFFENING = 1e-11  # keeps the matrix of a mechanism from being exactly singular


@inner
def equilibrate(
    frame: CompiledFrame, system: System, rate: float, gravity_share: float, push: float, stiffening: float, most: int
) -> bool:
    """Whether the trial state reached equilibrium with `frame.load` in at `most` so many iterations.

    The roof moves by `push` in a pushover. Far from equilibrium, the matrix holds `stiffening` times the elastic one
    too, which leads past softening and slack elements.

    Factors that are not exact serve as they are, until an iteration gains too little. Exact ones are kept up to date:
    where a law allows two equilibria close together, the same iterations as in OpenSees lead to the same one.
    """
    run, move, residual, correction = frame.run[0], frame.move, frame.residual, frame.correction
    for index in range(len(correction)):
        move[index] = 0.0
    first = norm = unbalance(frame, system, rate, gravity_share, gravity_share != run.gravity_share)
    before = math.inf
    for iteration in range(most):
        share = stiffening * min(1.0, norm / first) if first > 0 else 0.0
        if system.is_exact or norm > _SLOW * before or rate != run.matrix_rate:
            assemble(frame, system, rate, max(share, _LEAST_STIFFENING))
        run.iterations += 1
        before, distance = norm, push - move[run.roof]
        for index in range(len(correction)):
            correction[index] = residual[index]
        correction[run.roof] += run.roof_spring * distance
        elimination.solve(system, correction)
        if run.analysis == PUSH:
            _control_roof(frame, system, distance)
        searching = iteration >= _PLAIN_ITERATIONS
        slope = dot(correction, residual) if searching else 0.0
        length, change, short, long = 1.0, 1.0, 0.0, 1.0
        for _ in range(_SEARCHES):
            for index in range(len(correction)):
                move[index] += change * correction[index]
            norm = unbalance(frame, system, rate, gravity_share, True)
            if norm <= run.tolerance * (1.0 if iteration < _STRICT_ITERATIONS else _LOOSE):
                return True
            if not norm < math.inf:
                return False
            # Late corrections are cut back to about where the residual stops doing work on them.
            left = dot(correction, residual) / slope if slope > 0 else 0.0
            if abs(left) <= 0.5 or (left > 0 and length == 1):
                break
            short, long = (length, long) if left > 0 else (short, length)
            change = (short + long) / 2 - length
            length += change
        if iteration == 0:
            first = norm
    return False


@inner
def _control_roof(frame: CompiledFrame, system: System, distance: float) -> None:
    """Changes the load factor so that the correction moves the roof by `distance`.

    The matrix holds a spring on the roof, which keeps it regular in a mechanism. The correction already makes good
    its force.
    """
    run, pattern, response, correction = frame.run[0], frame.equations.pattern, frame.unit_response, frame.correction
    for index in range(len(response)):
        response[index] = pattern[index]
    elimination.solve(system, response)
    change = (distance - correction[run.roof]) / response[run.roof]
    run.load_factor += change
    for index in range(len(response)):
        correction[index] += change * response[index]
        frame.load[index] += change * pattern[index]
        frame.residual[index] += change * pattern[index]
