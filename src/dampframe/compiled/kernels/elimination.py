"""L D L' of a sparse symmetric matrix A in 2 x 2 blocks. It need not be positive definite, and is not pivoted.

Column by column, for the blocks in the rows i >= j below column k:

    D_k = A_kk        L_jk = A_jk D_k^-1        A_ij <- A_ij - A_ik L_jk'

`system.targets` lists the place of each such A_ij, in the order in which it is needed. A x = b is then solved by
L y = b forward, and L' x = D^-1 y backward.

The factors of A + a z z' follow from those of A. For each column k in which z has entries, and the rows i below it:

    y = D_k^-1 z_k        a <- a / (1 + a z_k' y)        D_k^-1 <- D_k^-1 - a y y'
    z_i <- z_i - L_ik z_k        L_ik <- L_ik + a z_i y'

Those columns are few: each hands z on to the first of its rows.
"""

# mypy: disable-error-code="call-arg"
# An intrinsic is called without its first argument.

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.compiled.kernels.blocks import less_product, less_weighted_rows, read, subtract_applied, write
from dampframe.compiled.records import System
from dampframe.compiling.jit import inner

_ONE = np.uint64(1)  # unsigned indices need no test for a negative one
_MOST_SOFTENING = 1e-3  # of a pivot in one update, which then loses three digits
_ZERO = (0.0, 0.0, 0.0, 0.0)


@inner
def factor(system: System) -> None:
    """The diagonal blocks of the factors hold the inverses of D."""
    blocks, starts, targets = system.factors, system.column_starts, system.targets
    for index in range(len(blocks)):
        write(blocks[index], read(system.matrix[index]))
    product = np.uint64(0)
    for column in range(len(starts) - 1):
        pivot, end = blocks[starts[column]], starts[column + 1]
        scale = 1 / (pivot.xx * pivot.yy - pivot.yx * pivot.yx)
        first, cross, second = scale * pivot.yy, -scale * pivot.yx, scale * pivot.xx
        pivot.xx, pivot.yx, pivot.yy = first, cross, second
        for upper in range(starts[column] + _ONE, end):
            scaled = less_product(_ZERO, read(blocks[upper]), (-first, -cross, -cross, -second))
            for lower in range(upper, end):
                target = blocks[targets[product]]
                write(target, less_product(read(target), read(blocks[lower]), scaled))
                product += _ONE
            write(blocks[upper], scaled)


@inner
def update(system: System, first: np.uint64, weight: float) -> bool:
    """Adds `weight` z z' to complete factors. False if that has cost them digits.

    z is `system.column`, which is left as zeros. Its `first` pair with entries must meet all its others in the matrix.
    """
    blocks, starts, rows, z = system.factors, system.column_starts, system.rows, system.column
    column, is_precise = first, True
    while True:
        pivot, even = blocks[starts[column]], column + column
        z1, z2 = z[even], z[even + _ONE]
        z[even] = z[even + _ONE] = 0.0
        y1, y2 = pivot.xx * z1 + pivot.yx * z2, pivot.yx * z1 + pivot.yy * z2
        growth = 1 + weight * (z1 * y1 + z2 * y2)
        is_precise &= _MOST_SOFTENING < abs(growth) < 1 / _MOST_SOFTENING
        weight /= growth
        b1, b2 = weight * y1, weight * y2
        pivot.xx, pivot.yx, pivot.yy = pivot.xx - b1 * y1, pivot.yx - b1 * y2, pivot.yy - b2 * y2
        index, end = starts[column] + _ONE, starts[column + _ONE]
        if index == end:
            return is_precise
        column = np.uint64(rows[index])
        while index < end:
            block = read(blocks[index])
            subtract_applied(z, rows[index], block, z1, z2)
            write(blocks[index], less_weighted_rows(block, (-b1, -b2, -b1, -b2), z, rows[index]))
            index += _ONE


@inner
def solve(system: System, vector: Array) -> None:
    """Turns a load into the displacements, in place."""
    blocks, starts, rows = system.factors, system.column_starts, system.rows
    count = len(starts) - 1
    for column in range(count):
        x, y = vector[2 * column], vector[2 * column + 1]
        for index in range(starts[column] + _ONE, starts[column + 1]):
            subtract_applied(vector, rows[index], read(blocks[index]), x, y)
        pivot = blocks[starts[column]]
        vector[2 * column], vector[2 * column + 1] = pivot.xx * x + pivot.yx * y, pivot.yx * x + pivot.yy * y
    for back in range(count):
        column = count - 1 - back
        sums = (vector[2 * column], vector[2 * column + 1], 0.0, 0.0)
        index = starts[column + 1] - _ONE
        while index > starts[column]:  # upward, since the nearest row was the last to be found
            sums = less_weighted_rows(sums, read(blocks[index]), vector, rows[index])
            index -= _ONE
        vector[2 * column], vector[2 * column + 1] = sums[0] + sums[2], sums[1] + sums[3]
    vector[2 * count] = 0.0
