"""Nodes, the ties between their degrees of freedom, and the equations that remain."""

from dataclasses import dataclass, field

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee

from dampframe.arrays import Array, Indices
from dampframe.opensees.commands import COMMENT, HEADING, CommandList

X, Y, ROTATION = range(3)
DIRECTIONS = {"x": X, "y": Y, "rotation": ROTATION}


@dataclass
class Node:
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
    """

    tags: Indices
    equations: Indices
    owners: Indices


class Nodes:
    """Collects nodes and ties. Ties may chain: each set of tied directions gets one retained node in the end."""

    def __init__(self) -> None:
        self.all: list[Node] = []
        self._ties: list[tuple[int, int]] = []
        self._neighbours: list[tuple[int, int]] = []
        self._bent: set[int] = set()

    def add(self, node: Node) -> int:
        self.all.append(node)
        return len(self.all) - 1

    def tie(self, first: int, second: int, directions: tuple[int, ...]) -> None:
        self._ties += [(3 * first + direction, 3 * second + direction) for direction in directions]
        self.connect(first, second, bending=False)

    def connect(self, first: int, second: int, *, bending: bool) -> None:
        """Note an element between two nodes. A rotation that no element bends is fixed."""
        if not (self.all[first].is_floor or self.all[second].is_floor):
            self._neighbours.append((first, second))
        if bending:
            self._bent |= {first, second}

    def number(self) -> Numbering:
        """Tags in an order that keeps the matrix's profile low. OpenSees's own numberers do not see ties."""
        count, ranked = len(self.all), self._order()
        tags = np.empty(count, dtype=np.int64)
        tags[ranked] = np.arange(1, count + 1)

        sets = connected_components(_graph(self._ties, 3 * count), directed=False)[1].reshape(count, 3)
        fixed = {sets[index, direction] for index, node in enumerate(self.all) for direction in node.fixed}
        fixed |= set(sets[:, ROTATION]) - {sets[index, ROTATION] for index in self._bent}
        owner = {sets[index, direction]: (index, direction) for direction in range(3) for index in ranked}
        free = {key: equation for equation, key in enumerate(key for key in owner if key not in fixed)}
        equations = np.array([[free.get(key, -1) for key in row] for row in sets], dtype=np.int64)
        return Numbering(tags, equations, np.array([owner[key] for key in free], dtype=np.int64).reshape(-1, 2))

    def _order(self) -> list[int]:
        """Frame by frame with the floors last, or level by level, whichever keeps fewer equations open at a time.

        A floor's equation touches every frame. With the floors last all of them stay open, which is slow when tall.
        """
        graph = _graph(self._neighbours, len(self.all)).tocsr()
        joints = [int(index) for index in reverse_cuthill_mckee(graph) if not self.all[index].is_floor]
        floors = [index for index, node in enumerate(self.all) if node.is_floor]
        frames = max(1, len(set(connected_components(graph, directed=False)[1][joints])))
        stories = len(floors) - 1
        by_level = 2 * len(joints) / len(floors)
        if by_level >= min(by_level / frames, 2 * stories) + stories:
            return [*joints, *floors]
        levels = {index: self.all[index].level for index in joints}
        for floor, above in zip(floors, [*floors[1:], floors[-1]], strict=True):
            levels[floor] = self.all[above].level
        return sorted(levels, key=lambda index: levels[index])

    def emit(self, commands: CommandList, numbering: Numbering) -> None:
        tags = numbering.tags
        commands.add(HEADING, "Joints and floors, with their supports and masses")
        for index, node in enumerate(self.all):
            commands.add(COMMENT, node.name)
            commands.add("node", tags[index], *map(float, node.position))
            if (fixed := numbering.equations[index] < 0).any():
                commands.add("fix", tags[index], *map(int, fixed))
            if node.mass.any():
                commands.add("mass", tags[index], *node.mass)
        commands.add(HEADING, "Rigid floors, pins and other ties")
        for index, equations in enumerate(numbering.equations):
            tied: dict[int, list[int]] = {}
            for direction, equation in enumerate(equations):
                if equation >= 0 and numbering.owners[equation, 0] != index:
                    tied.setdefault(numbering.owners[equation, 0], []).append(direction + 1)
            for owner, directions in tied.items():
                commands.add("equalDOF", tags[owner], tags[index], *directions)


def _graph(pairs: list[tuple[int, int]], size: int) -> coo_matrix:
    rows, columns = np.array(pairs, dtype=np.int32).reshape(-1, 2).T
    return coo_matrix((np.ones(len(rows)), (rows, columns)), shape=(size, size))
