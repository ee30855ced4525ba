"""The residual R and the matrix K of `equilibrium`, added up from the masses, the floors' dashpots and the elements.

R takes each pack of elements through these stages, while it lies in the processor's cache:

    e = e_last + B x        e' = r B x - e'_last        q(e), from `elements`        R <- R - B' (q + D e')

An element's part of K is B' k B, with k = dq/de + r D. K is kept, and only changes of k are added to it. If few
elements have changed, the factors take those changes too, as a sum of terms a z z'. Else they are made anew.
"""

import math
from typing import Any

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.compiled.kernels import elements, elimination
from dampframe.compiled.kernels.packs import element_of, term_of
from dampframe.compiled.lanes import LANES
from dampframe.compiled.records import CompiledFrame, System
from dampframe.compiling.jit import inner, summing

_Stiffness = tuple[float, float, float, float]  # in the order of `records.STIFFNESS`

_ROUND_OFF = 1e-12
_NOTHING = 1e-13  # of an element's stiffness: a term that is less makes no update
_UPDATES_AT_MOST = 20  # times `System.few`, so that their round-off does not pile up
_SLIGHT_CHANGE = 0.02  # of an element's stiffness: factors that are not exact may lag by this


@inner
def unbalance(frame: CompiledFrame, system: System, rate: float, gravity_share: float, has_moved: bool) -> float:
    """The norm of the residual, which is NaN if a member finds no state. Laws are asked only if the frame has moved."""
    run, move, residual = frame.run[0], frame.move, frame.residual
    inertia = rate * (rate + run.mass_damping)
    for index in range(len(frame.load)):
        residual[index] = frame.load[index] - inertia * frame.equations.mass[index] * move[index]
    for entry in system.floor_damping:
        residual[entry.row] -= rate * entry.value * move[entry.column]
    first_row, row_bytes = int(frame.law_states.ctypes.data), frame.law_states.strides[0]
    committed, trial = first_row + run.committed_row * row_bytes, first_row + (1 - run.committed_row) * row_bytes
    for pack in frame.packs:
        if has_moved:
            _gather(pack, move)
            _deform(pack, rate)
            elements.predict(pack, gravity_share)
            if not elements.correct(pack, gravity_share, committed, trial):
                return math.nan
        else:
            _stay(pack)
        _resist(pack)
        _scatter(pack, residual)
    for index in range(len(frame.load) - 1, len(residual)):
        residual[index] = 0.0
    return math.sqrt(dot(residual, residual))


@summing
def dot(first: Array, second: Array) -> float:
    total = 0.0
    for index in range(len(first)):
        total += first[index] * second[index]
    return total


@inner
def _gather(pack: Any, move: Array) -> None:
    for lane in range(LANES):
        for number in range(6):
            term = term_of(element_of(pack, lane), number)
            term.value = move[term.equation]


@inner
def _deform(pack: Any, rate: float) -> None:
    for lane in range(LANES):
        element = element_of(pack, lane)
        axial = start = end = 0.0
        for number in range(6):
            term = term_of(element, number)
            axial += term.axial * term.value
            start += term.start * term.value
            end += term.end * term.value
        deformation, before = element.trial.deformation, element.committed.deformation
        deformation.axial = before.axial + axial
        deformation.start = before.start + start
        deformation.end = before.end + end
        _set_rates(element, rate * axial, rate * start, rate * end)


@inner
def _stay(pack: Any) -> None:
    """`_deform` for no move at all."""
    for lane in range(LANES):
        _set_rates(element_of(pack, lane), 0.0, 0.0, 0.0)


@inner
def _set_rates(element: Any, axial: float, start: float, end: float) -> None:
    """From r B x. A dashpot's force follows along its tangent."""
    state, before = element.trial, element.committed.rate
    velocity = axial - before.axial
    state.force.axial += state.viscosity * (velocity - state.rate.axial)
    state.rate.axial, state.rate.start, state.rate.end = velocity, start - before.start, end - before.end


@inner
def _resist(pack: Any) -> None:
    """Gives the terms the values of B' (q + D e')."""
    for lane in range(LANES):
        element = element_of(pack, lane)
        force, rate, damping, damped = element.trial.force, element.trial.rate, element.damping, element.damping_force
        damped.axial = damping.axial * rate.axial
        damped.start = damping.start * rate.start + damping.coupling * rate.end
        damped.end = damping.coupling * rate.start + damping.end * rate.end
        axial, start, end = force.axial + damped.axial, force.start + damped.start, force.end + damped.end
        for number in range(6):
            term = term_of(element, number)
            term.value = term.axial * axial + term.start * start + term.end * end


@inner
def _scatter(pack: Any, residual: Array) -> None:
    for lane in range(LANES):
        for number in range(6):
            term = term_of(element_of(pack, lane), number)
            residual[term.equation] -= term.value


@inner
def assemble(frame: CompiledFrame, system: System, rate: float, stiffening: float) -> None:
    """Brings the factors up to date. The matrix holds `stiffening` times the elastic one too."""
    run = frame.run[0]
    is_new = run.matrix_rate != rate
    if is_new:
        run.matrix_rate = rate
        _start_matrix(frame, system, rate)
    count = 0
    for pack in frame.packs:
        count += _mark_changed(pack, rate, stiffening, _ROUND_OFF if system.is_exact else _SLIGHT_CHANGE)
    run.updates += count
    updates = not is_new and count <= system.few and run.updates <= _UPDATES_AT_MOST * system.few
    for index in range(len(system.places) if count else 0):
        element = element_of(frame.packs[index // LANES], index % LANES)
        if element.is_marked:
            change = _change(element, rate, stiffening)
            _add_change(element, change, system.entries, system.places[index])
            updates = updates and _update_factors(element, change, system)
    if not updates:
        elimination.factor(system)
        run.updates = 0
        run.factorings += 1


@inner
def _start_matrix(frame: CompiledFrame, system: System, rate: float) -> None:
    """K without any element."""
    run, entries = frame.run[0], system.entries
    for index in range(len(entries)):
        entries[index] = 0.0
    for pack in frame.packs:
        for lane in range(LANES):
            held = element_of(pack, lane).assembled
            held.axial = held.start = held.coupling = held.end = 0.0
    for index in range(len(frame.load)):
        mass = frame.equations.mass[index]
        is_spare = mass < 0  # fills up a pair
        entries[system.diagonal[index]] = 1.0 if is_spare else rate * (rate + run.mass_damping) * mass
    for entry in system.floor_damping:
        entries[entry.place] += rate * entry.value
    entries[system.diagonal[run.roof]] += run.roof_spring


@inner
def _change(element: Any, rate: float, stiffening: float) -> _Stiffness:
    """What its k has gained since it was last assembled."""
    tangent, damping, elastic, held = element.trial.tangent, element.damping, element.elastic, element.assembled
    return (
        tangent.axial + rate * (damping.axial + element.trial.viscosity) + stiffening * elastic.axial - held.axial,
        tangent.start + rate * damping.start + stiffening * elastic.start - held.start,
        tangent.coupling + rate * damping.coupling + stiffening * elastic.coupling - held.coupling,
        tangent.end + rate * damping.end + stiffening * elastic.end - held.end,
    )


@inner
def _mark_changed(pack: Any, rate: float, stiffening: float, least: float) -> int:
    """Marks the elements whose k has changed by more than the share `least`, and counts them."""
    count = 0
    for lane in range(LANES):
        element = element_of(pack, lane)
        held = element.assembled
        axial, start, _, end = _change(element, rate, stiffening)
        is_same_axially = abs(axial) <= least * abs(held.axial)
        is_same_in_bending = abs(start) + abs(end) <= least * abs(held.start + held.end)
        element.is_marked = not (is_same_axially & is_same_in_bending)
        count += element.is_marked
    return count


@inner
def _add_change(element: Any, change: _Stiffness, entries: Array, places: Any) -> None:
    """Adds the lower half of B' (change of k) B to the `entries` at its 21 `places`."""
    held = element.assembled
    axial, start, coupling, end = change
    held.axial, held.start = held.axial + axial, held.start + start
    held.coupling, held.end = held.coupling + coupling, held.end + end
    place = 0
    for row in range(6):
        term = term_of(element, row)
        force = axial * term.axial
        first, second = start * term.start + coupling * term.end, coupling * term.start + end * term.end
        for column in range(row + 1):
            other = term_of(element, column)
            entries[places[place]] += force * other.axial + first * other.start + second * other.end
            place += 1


@inner
def _update_factors(element: Any, change: _Stiffness, system: System) -> bool:
    """Whether the factors are still precise with the `change` of k, which is taken as three terms a w w'.

    One is axial. In bending, the first takes all of the end that changed more, and leaves the second little or nothing.
    """
    axial, start, coupling, end = change
    held = element.assembled
    if abs(start) >= abs(end):
        ratio = coupling / start if start else 0.0
        first, second = (start, 0.0, 1.0, ratio), (end - ratio * coupling, 0.0, 0.0, 1.0)
    else:
        ratio = coupling / end
        first, second = (end, 0.0, ratio, 1.0), (start - ratio * coupling, 0.0, 1.0, 0.0)
    for weight, of_axial, of_start, of_end in ((axial, 1.0, 0.0, 0.0), first, second):
        if abs(weight) <= _NOTHING * abs(held.axial if of_axial else held.start + held.end):
            continue
        lowest = np.uint64(len(system.column))
        for number in range(6):
            term = term_of(element, number)
            system.column[term.equation] = of_axial * term.axial + of_start * term.start + of_end * term.end  # B' w
            lowest = min(lowest, term.equation)
        pair = lowest >> np.uint64(1)
        if pair < len(system.column_starts) - 1 and not elimination.update(system, pair, weight):
            return False
    return True
