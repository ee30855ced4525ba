"""The named records and arrays that the compiled code works on."""

from typing import Any, NamedTuple

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.compiled.lanes import spread

LINEAR, HINGED, SPRING, DASHPOT = range(4)
GRAVITY, PUSH, SHAKE = range(3)


def _record(**fields: Any) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


# Basic deformations or forces: along the element, and at its two ends. A spring has the first alone.
BASIC = _record(axial=float, start=float, end=float)
STIFFNESS = _record(axial=float, start=float, coupling=float, end=float)
BLOCK = _record(xx=float, xy=float, yx=float, yy=float)

# The basic deformations from a unit displacement of one of the element's six equations. `value` is on its way between
# the element and that equation: first its move, and then the element's force on it.
TERM = _record(equation=np.uint64, axial=float, start=float, end=float, value=float)

# The addresses of a law's code and constants, its state's offset in bytes, and the index of its damping tangent or -1.
LAW = _record(code=np.int64, constants=np.int64, state=np.int64, damping_tangent=np.int64)

# Between these deformations a law need not be asked again: see `compiled.laws`.
RANGE = _record(low=float, high=float)

STATE = _record(
    deformation=BASIC,
    rate=BASIC,
    force=BASIC,
    tangent=STIFFNESS,
    # The hinges' rotations and tangents, and one over the determinant of their two equations.
    start_rotation=float,
    end_rotation=float,
    start_tangent=float,
    end_tangent=float,
    inverse=float,
    viscosity=float,  # a dashpot's slope of force against velocity
)

ELEMENT = _record(
    **{f"term_{number}": TERM for number in range(6)},
    kind=np.int64,
    count=float,
    elastic=STIFFNESS,
    damping_factor=float,  # on its stiffness
    damping=STIFFNESS,  # on its rates of deformation
    damping_force=BASIC,
    assembled=STIFFNESS,  # what it has in the system's matrix
    load_rotation=float,  # of its start, simply supported under its line load
    # A hinge member's flexibility between its hinges, and each law's deformation from a unit rotation of its hinge.
    own_flexibility=float,
    cross_flexibility=float,
    start_gauge=float,
    end_gauge=float,
    start_range=RANGE,
    end_range=RANGE,
    is_marked=np.int64,  # by a loop over all lanes, for work that is done on one element at a time
    committed=STATE,  # as the last step left it
    trial=STATE,
    start_law=LAW,  # or a spring's
    end_law=LAW,
    coefficient=float,  # of a dashpot
    exponent=float,
)
PACK = spread(ELEMENT)

# An entry of the floors' damping matrix, and its place in the matrix, which keeps the lower half.
DAMPING_ENTRY = _record(row=np.uint64, column=np.uint64, place=np.uint64, value=float)

RUN = _record(
    analysis=np.int64,
    tolerance=float,
    most_iterations=(np.int64, 3),  # for each way of solving a step
    step_size=float,  # the share of gravity, the roof's displacement, or the time
    steps=np.int64,
    # Of the step that is under way: the part that is done and the next substep, both in the smallest substeps.
    done=np.int64,
    substep=np.int64,
    needs_recovery=np.bool_,
    recovered=np.int64,
    rows=np.int64,
    time=float,
    gravity_share=float,
    load_factor=float,
    roof=np.uint64,
    roof_spring=float,
    mass_damping=float,
    tangent_damping=np.bool_,
    has_damping_tangents=np.bool_,  # whether some law keeps one
    matrix_rate=float,  # 2/dt of the masses in the matrix; NaN if it is to be made anew
    updates=np.int64,  # elements whose changes the factors have taken since they were made
    committed_row=np.int64,  # of the laws' states
    iterations=np.int64,
    factorings=np.int64,
)


class System(NamedTuple):
    """A symmetric matrix of 2 x 2 blocks: the lower half by columns, each from its diagonal down.

    `targets` lists the block that each product of the elimination is taken from. `places` (element, 21) are where the
    elements' entries go in `entries`, which is `matrix` as plain numbers, and `diagonal` where the equations' own
    do. Unless it `is_exact`, the factors lag behind the matrix, and may lack their smallest blocks.

    If at most `few` elements have changed, it is quicker to update the factors than to make them anew. `column` is
    the room that an update needs.
    """

    column_starts: Any
    rows: Any
    targets: Any
    places: Any
    diagonal: Any
    matrix: Any
    entries: Array
    factors: Any
    column: Array
    floor_damping: Any
    few: int
    is_exact: bool


class Equations(NamedTuple):
    """A value for each equation. The last stands for all fixed ones."""

    mass: Array  # negative in one that only fills up a pair
    driven_mass: Array  # by the ground's movement along x
    driven_across: Array  # and along y
    gravity: Array
    pattern: Array
    displacement: Array
    velocity: Array
    acceleration: Array


class CompiledFrame(NamedTuple):
    """A model and its state. `packs` has the `ELEMENT`s.

    `move` is the displacement since the last step, and `load` the part of the residual that does not depend on it.
    Past the equations, `move` and `residual` have a spare place for each lane. The terms of fixed equations go there,
    so that none waits for another.
    """

    run: Any
    equations: Equations
    packs: Any
    law_states: Array
    move: Array
    load: Array
    residual: Array
    correction: Array
    unit_response: Array


class Log(NamedTuple):
    """A row for each step of a history.

    `equations` and `floors` choose the columns. The elements' arrays are (component, step, element).
    `velocities` and `damping_forces` may have no columns.
    """

    equations: Any
    floors: Any
    time: Array
    displacements: Array
    velocities: Array
    floor_accelerations: Array
    forces: Array
    deformations: Array
    damping_forces: Array
