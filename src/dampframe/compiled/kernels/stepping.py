"""The steps of gravity, a pushover or a history with average acceleration, and the recovery of one that fails.

With r = 2 / dt (`rate`), a step's move x gives the new displacement, velocity and acceleration:

    u' = u + x        v' = r x - v        a' = r (v' - v) - a

`equilibrium` finds x. If that fails, the step is tried again with each `_STIFFENING`, and then in quarters, down to
one part in `MOST_SUBSTEPS`. Substeps grow again as soon as they fit.
"""

# mypy: disable-error-code="call-arg"
# An intrinsic is called without its first argument.

import math
from typing import Any

from dampframe.basics.arrays import Array
from dampframe.compiled.kernels.elements import forget_ranges, take_damping_tangents
from dampframe.compiled.kernels.equilibrium import equilibrate
from dampframe.compiled.kernels.packs import copy_part, element_of, write_basic
from dampframe.compiled.lanes import LANES
from dampframe.compiled.records import GRAVITY, PUSH, SHAKE, CompiledFrame, Log, System
from dampframe.compiling.jit import BARE, cached, inner

MOST_SUBSTEPS = 256
_SUBDIVISIONS = 4
_STIFFENING = (0.0, 0.03, 1.0)  # of each way of solving a step, in the order in which they are tried
_INEXACT_ITERATIONS = 20


@cached("the engine", **BARE)
def advance(frame: CompiledFrame, system: System, log: Log, ground: Array, last: int) -> bool:
    """Takes steps until `last` are done or the log is full. False if one fails, of which some substeps may stand.

    `ground` has the acceleration along x and along y at each step. With a `system` that is not exact, it gives up at
    the first failure, and can go on from there with an exact one.
    """
    run, rung = frame.run[0], 0
    while run.steps < last and (run.analysis != SHAKE or run.rows < len(log.time)):
        if _take_substep(frame, system, log, ground, rung):
            _count_substep(run)
            rung = 0
            continue
        if not system.is_exact:
            return False
        rung, run.needs_recovery = rung + 1, True
        if rung == len(_STIFFENING):
            if run.substep == 1:
                return False
            run.substep, rung = run.substep // _SUBDIVISIONS, 0
    return True


@inner
def _take_substep(frame: CompiledFrame, system: System, log: Log, ground: Array, rung: int) -> bool:
    """Whether this way of solving it found equilibrium. If not, the frame is as it was."""
    run = frame.run[0]
    length, reached = run.step_size * run.substep / MOST_SUBSTEPS, (run.done + run.substep) / MOST_SUBSTEPS
    rate = along = across = 0.0
    if run.analysis == SHAKE:
        rate = 2 / length
        along = (1 - reached) * ground[run.steps, 0] + reached * ground[run.steps + 1, 0]
        across = (1 - reached) * ground[run.steps, 1] + reached * ground[run.steps + 1, 1]
    gravity_share = (run.steps + reached) * run.step_size if run.analysis == GRAVITY else run.gravity_share
    load_factor, push = run.load_factor, length * (run.analysis == PUSH)
    _load(frame, system, rate, gravity_share, along, across)
    most = run.most_iterations[rung] if system.is_exact else _INEXACT_ITERATIONS
    if not equilibrate(frame, system, rate, gravity_share, push, _STIFFENING[rung], most):
        _take_back(frame)
        run.load_factor, run.matrix_rate = load_factor, math.nan
        return False
    run.gravity_share, run.time = gravity_share, (run.steps + reached) * run.step_size
    _move_on(frame, rate)
    if run.analysis == SHAKE:
        _write(frame, log)
    _commit(frame)
    return True


@inner
def _count_substep(run: Any) -> None:
    """The next one is as long as fits."""
    run.done += run.substep
    while run.substep < MOST_SUBSTEPS and run.done % (_SUBDIVISIONS * run.substep) == 0:
        run.substep *= _SUBDIVISIONS
    if run.done == MOST_SUBSTEPS:
        run.steps += 1
        run.recovered += run.needs_recovery
        run.done, run.needs_recovery = 0, False


@inner
def _load(frame: CompiledFrame, system: System, rate: float, gravity_share: float, along: float, across: float) -> None:
    """The loads, less the forces of inertia and of the masses' and floors' damping if nothing were to move."""
    run, each, load = frame.run[0], frame.equations, frame.load
    load_factor, of_velocity = run.load_factor, 2 * rate + run.mass_damping
    for i in range(len(load)):
        inertia = each.mass[i] * (of_velocity * each.velocity[i] + each.acceleration[i])
        applied = gravity_share * each.gravity[i] + load_factor * each.pattern[i]
        load[i] = applied + inertia - each.driven_mass[i] * along - each.driven_across[i] * across
    for entry in system.floor_damping:
        load[entry.row] += entry.value * each.velocity[entry.column]


@inner
def _move_on(frame: CompiledFrame, rate: float) -> None:
    each, move = frame.equations, frame.move
    for i in range(len(each.mass)):
        velocity = rate * move[i] - each.velocity[i]
        each.acceleration[i] = rate * (velocity - each.velocity[i]) - each.acceleration[i]
        each.displacement[i], each.velocity[i] = each.displacement[i] + move[i], velocity


@inner
def _take_back(frame: CompiledFrame) -> None:
    for pack in frame.packs:
        copy_part(pack.trial, pack.committed)
        for lane in range(LANES):
            forget_ranges(element_of(pack, lane))


@inner
def _commit(frame: CompiledFrame) -> None:
    """The trial state becomes the committed one, and sets the next step's damping if that follows the tangent."""
    run = frame.run[0]
    run.committed_row = 1 - run.committed_row
    for pack in frame.packs:
        for lane in range(LANES if run.has_damping_tangents else 0):
            take_damping_tangents(element_of(pack, lane), frame.law_states[run.committed_row])
        copy_part(pack.committed, pack.trial)
        if run.tangent_damping:
            _damp_by_tangent(pack)


@inner
def _damp_by_tangent(pack: Any) -> None:
    for lane in range(LANES):
        element = element_of(pack, lane)
        damping, factor, tangent = element.damping, element.damping_factor, element.trial.tangent
        damping.axial, damping.start = factor * tangent.axial, factor * tangent.start
        damping.coupling, damping.end = factor * tangent.coupling, factor * tangent.end


@inner
def _write(frame: CompiledFrame, log: Log) -> None:
    run, each = frame.run[0], frame.equations
    row = run.rows
    run.rows += 1
    log.time[row] = run.time
    _pick(log.displacements[row], each.displacement, log.equations)
    _pick(log.velocities[row], each.velocity, log.equations)
    _pick(log.floor_accelerations[row], each.acceleration, log.floors)
    for number in range(len(frame.packs)):
        pack, first = frame.packs[number], number * LANES
        write_basic(log.forces, row, first, pack.trial.force)
        write_basic(log.deformations, row, first, pack.trial.deformation)
        if log.damping_forces.size:
            write_basic(log.damping_forces, row, first, pack.damping_force)


@inner
def _pick(chosen: Array, values: Array, places: Any) -> None:
    for index in range(len(chosen)):
        chosen[index] = values[places[index]]
