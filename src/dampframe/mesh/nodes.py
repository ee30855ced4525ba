"""Nodes, the ties between their degrees of freedom, and the equations that remain."""

from dataclasses import dataclass, field, replace

import numpy as np
from scipy.sparse.csgraph import connected_components

from dampframe.basics.arrays import Array, Indices
from dampframe.mesh import ordering

X, Y, ROTATION = range(3)
DIRECTIONS = {"x": X, "y": Y, "rotation": ROTATION}


@dataclass
class MeshNode:
    """`level` is its height; `position` is where OpenSees has it, which for a floor's node is the origin."""

    name: str
    position: tuple[float, float]
    level: float
    is_floor: bool = False
    fixed: set[int] = field(default_factory=set)
    mass: Array = field(default_factory=lambda: np.zeros(3))
    load: Array = field(default_factory=lambda: np.zeros(3))


@dataclass(frozen=True, eq=False)
class Numbering:
    """Each node's tag, and its three equations; -1 is a fixed one.

    Equations run through all of x, then y, then rotation. `owners` has each one's retained node and direction.
    `banded` tells that the band solver is quicker than the profile solver.
    """

    tags: Indices
    equations: Indices
    owners: Indices
    banded: bool = False


class Nodes:
    """Collects nodes and ties. Ties may chain: each set of tied directions gets one retained node in the end."""

    def __init__(self) -> None:
        self.all: list[MeshNode] = []
        self._ties: list[tuple[int, int]] = []
        self._elements: list[tuple[int, int]] = []
        self._bent: set[int] = set()

    def add(self, node: MeshNode) -> int:
        self.all.append(node)
        return len(self.all) - 1

    def tie(self, first: int, second: int, directions: tuple[int, ...]) -> None:
        self._ties += [(3 * first + direction, 3 * second + direction) for direction in directions]

    def connect(self, first: int, second: int, *, bending: bool) -> None:
        """Note an element between two nodes. A rotation that no element bends is fixed."""
        self._elements.append((first, second))
        if bending:
            self._bent |= {first, second}

    def number(self) -> Numbering:
        """Tags in whichever order, and for whichever solver, makes the equations quickest to solve."""
        ties, elements = (np.array(pairs, dtype=np.int64).reshape(-1, 2) for pairs in (self._ties, self._elements))
        _, tied_sets = connected_components(ordering.graph(ties, 3 * len(self.all)), directed=False)
        sets = tied_sets.reshape(-1, 3)
        is_floor = np.array([node.is_floor for node in self.all])
        by_frame = ordering.frame_by_frame(np.concatenate([elements, ties // 3]), is_floor)
        by_level = ordering.level_by_level(np.array([node.level for node in self.all]), is_floor)

        def work(numbering: Numbering) -> float:
            nodes, directions = numbering.owners.T
            by_tag = np.lexsort((directions, numbering.tags[nodes]))
            in_opensees = np.append(np.argsort(by_tag), -1)  # each equation's number there; a fixed one stays -1
            coupled = in_opensees[numbering.equations[elements].reshape(-1, 6)]
            solver_work = ordering.band_work if numbering.banded else ordering.profile_work
            return solver_work(coupled, len(nodes))

        levelled = self._numbering(by_level, sets)
        return min(self._numbering(by_frame, sets), levelled, replace(levelled, banded=True), key=work)

    def _numbering(self, order: Indices, sets: Indices) -> Numbering:
        """Of each of the `sets` (node, direction) of tied directions, a floor is retained, or else the last node."""
        fixed = {sets[index, direction] for index, node in enumerate(self.all) for direction in node.fixed}
        bent = {sets[index, ROTATION] for index in self._bent}
        fixed |= set(sets[:, ROTATION]) - bent

        floors_last = sorted(order, key=lambda index: self.all[index].is_floor)
        owner = {sets[index, direction]: (index, direction) for direction in range(3) for index in floors_last}
        free = [tied for tied in owner if tied not in fixed]
        equation_of = {tied: equation for equation, tied in enumerate(free)}
        equations = np.array([[equation_of.get(tied, -1) for tied in of_node] for of_node in sets], dtype=np.int64)
        owners = np.array([owner[tied] for tied in free], dtype=np.int64).reshape(-1, 2)
        return Numbering(np.argsort(order) + 1, equations, owners)
