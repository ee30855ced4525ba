"""Orders the equations for little fill, and lists the work of an elimination once and for all.

Equations go in pairs, mostly a joint's settlement and rotation, so that one index serves eight multiplications.
"""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from dampframe.basics.arrays import Array, Indices
from dampframe.compiled.lanes import LANES, aligned_zeros
from dampframe.compiled.records import BLOCK, DAMPING_ENTRY, System
from dampframe.mesh.equations import Mesh
from dampframe.mesh.nodes import X

_LOWER = np.tril_indices(6)
_LEAST_FILL = 2e-5
_UPDATE_COST = 2.0  # as measured: of each block that an update meets, over that of a product of the elimination
_SPARE_BLOCKS = 16  # taken in turn, so that no product waits for the one before
_PRODUCTS_AT_ONCE = 100_000  # bounds the memory that listing them takes


def merged_terms(mesh: Mesh) -> tuple[Indices, Array]:
    """The elements' equations and compatibility, with each equation once, and -1 for one that does not strain."""
    equations = mesh.element_equations
    first = (equations[:, :, None] == equations[:, None, :]).argmax(axis=2)
    compatibility = mesh.element_compatibility @ (first[:, :, None] == np.arange(6))
    used = compatibility.any(axis=1) & (equations >= 0)
    return np.where(used, equations, -1), compatibility * used[:, None, :]


def order(mesh: Mesh, element_equations: Indices) -> Indices:
    """Each equation's position, in the pairs' order of minimum degree; then the position of the fixed ones."""
    tags, directions = mesh.equation_nodes.T
    groups = np.where(directions == X, -tags, tags)
    floors = mesh.floor_unknowns[mesh.floor_unknowns >= 0]
    groups[floors] = groups[floors[np.arange(len(floors)) // 2 * 2]]
    if mesh.plan:
        _pair_neighbours(groups, element_equations)
    _, firsts, pairs = np.unique(groups, return_index=True, return_inverse=True)
    count = len(firsts)
    rows, columns = (np.append(pairs, -1)[element_equations[:, each]].ravel() for each in _LOWER)
    used = (rows >= 0) & (columns >= 0)
    graph = sparse.csc_matrix((np.ones(used.sum()), (rows[used], columns[used])), shape=(count, count))
    dominant = (graph + graph.T + (2.0 * used.sum() + 1) * sparse.identity(count)).tocsc()
    ranks = splu(dominant, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}).perm_c
    return np.append(2 * ranks[pairs] + (firsts[pairs] != np.arange(len(pairs))), 2 * count).astype(np.int64)


def _pair_neighbours(groups: Indices, element_equations: Indices) -> None:
    """Pairs the equations that are alone in their `groups` with a like neighbour: two sways, or two others.

    A whole building has many: the frames' sways, and the rotations of joints whose settlement another frame has.
    """
    _, inverse, counts = np.unique(groups, return_inverse=True, return_counts=True)
    alone = set(np.flatnonzero(counts[inverse] == 1).tolist())
    for equations in element_equations.tolist():
        for is_sway in (True, False):
            both = [each for each in equations if each in alone and (groups[each] < 0) == is_sway][:2]
            if len(both) == 2:
                groups[both[1]] = groups[both[0]]
                alone -= {*both}


def make_system(
    size: int, positions: Indices, floors: Indices, floor_matrix: Array | None, fill: Indices | None = None
) -> System:
    """The system of the elements at these `positions` (element, 6), without room for its values: see `with_room`.

    The position `size` is that of the fixed equations, whose entries go to a spare block. The factors have the blocks
    of the matrix and all that the elimination fills, or else those of `fill`. A block's key is its column times the
    number of columns, plus its row.
    """
    count = size // 2
    ends = [positions[:, each] for each in _LOWER]
    damped = [each.ravel() for each in np.meshgrid(floors, floors, indexing="ij")]
    values = np.zeros(len(damped[0])) if floor_matrix is None else floor_matrix.ravel()
    acts = (values != 0) & (np.maximum(*damped) < size)
    damped, values = [each[acts] for each in damped], values[acts]

    first, second = (np.concatenate([ends[side].ravel(), damped[side]]) // 2 for side in (0, 1))
    low, high = np.minimum(first, second), np.maximum(first, second)
    keys = np.union1d((low * count + high)[high < count], np.arange(count) * (count + 1))
    keys = _filled(keys, count) if fill is None else np.union1d(keys, fill)
    starts = np.searchsorted(keys, np.arange(count + 1) * count)

    def place(row: Indices, column: Indices) -> Indices:
        block = np.searchsorted(keys, column // 2 * count + row // 2)
        return np.where((row < size) & (row >= column), 4 * block + 2 * (row % 2) + column % 2, 4 * len(keys))

    floor_damping = np.zeros(len(values), DAMPING_ENTRY)
    for name, column in zip(("row", "column", "place", "value"), (*damped, place(*damped), values), strict=True):
        floor_damping[name] = column
    targets = _targets(keys, starts)
    return System(
        column_starts=starts.astype(np.uint64),
        rows=(keys % count).astype(np.uint32),
        targets=targets,
        places=np.ascontiguousarray(place(np.maximum(*ends), np.minimum(*ends)), dtype=np.uint32),
        diagonal=place(np.arange(size + 1), np.arange(size + 1)).astype(np.uint64),
        matrix=None,
        entries=np.zeros(0),
        factors=None,
        column=np.zeros(size + LANES),
        floor_damping=floor_damping,
        few=_few_updates(keys, starts, len(targets)) if fill is None else 0,
        is_exact=fill is None,
    )


def with_room(system: System) -> System:
    """The system with a matrix and factors of its own."""
    matrix, factors = (aligned_zeros(len(system.rows) + _SPARE_BLOCKS, BLOCK) for _ in range(2))
    return system._replace(matrix=matrix, entries=matrix.view(float), factors=factors, column=system.column.copy())


def weighty_fill(matrix: Any, positions: Indices) -> Indices:
    """The keys of the blocks that matter in the factors of a sparse `matrix`, with its equations at these `positions`.

    The fill of a whole building grows faster than its members, but a joint's pull on another dies away with their
    distance. A block matters if an entry of it has |L_ij| sqrt(D_j/D_i) >= `_LEAST_FILL`.
    """
    in_order = np.argsort(positions[:-1])
    options = {"SymmetricMode": True}
    upper = splu(matrix[in_order][:, in_order], permc_spec="NATURAL", diag_pivot_thresh=0, options=options).U.tocoo()
    roots, pairs = np.sqrt(np.abs(upper.diagonal())), positions[in_order] // 2
    matters = np.abs(upper.data) >= _LEAST_FILL * roots[upper.row] * roots[upper.col]  # U is D L'
    return np.unique(pairs[upper.row[matters]] * (positions[-1] // 2) + pairs[upper.col[matters]])


def _filled(keys: Indices, count: int) -> Indices:
    """The keys of the factors' blocks, from those of the matrix. A column hands its rows on to the first of them."""
    below: list[set[int]] = [set() for _ in range(count)]
    for key in keys[keys % count > keys // count].tolist():
        below[key // count].add(key % count)
    for rows in filter(None, below):
        parent = min(rows)
        below[parent] |= rows - {parent}
    return np.array([column * count + row for column, rows in enumerate(below) for row in (column, *sorted(rows))])


def _few_updates(keys: Indices, starts: Indices, products: int) -> int:
    """How many updates take as long as an elimination. One meets its column's blocks, and goes on to the first row."""
    count = len(starts) - 1
    met = np.diff(starts).tolist()
    for column in reversed(range(count)):
        met[column] += met[keys[starts[column] + 1] % count] if met[column] > 1 else 0
    return int((products + len(keys)) / (_UPDATE_COST * np.mean(met)))


def _targets(keys: Indices, starts: Indices) -> Any:
    """Each block below a diagonal meets itself and those below it. A product without a block goes to a spare one."""
    count = len(starts) - 1
    columns, rows = np.divmod(keys, count)
    meetings = (starts[columns + 1] - np.arange(len(keys))) * (rows > columns)
    targets, done = np.empty(meetings.sum(), np.uint32), 0
    for blocks in np.array_split(np.arange(len(keys)), 1 + len(targets) // _PRODUCTS_AT_ONCE):
        counts = meetings[blocks]
        upper, numbers = np.repeat(blocks, counts), np.arange(counts.sum())
        lower = upper + numbers - np.repeat(np.cumsum(counts) - counts, counts)
        wanted = rows[upper] * count + rows[lower]
        found = np.searchsorted(keys, wanted)
        targets[done : done + len(found)] = np.where(keys[found] == wanted, found, len(keys) + numbers % _SPARE_BLOCKS)
        done += len(found)
    return targets
