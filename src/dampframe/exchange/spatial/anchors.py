"""Between floors, the frames of a whole building do not hold each other sideways. So a part that could slide or
topple in its own plane, such as a ramp's column across its beams, is made to lean on the nearest floors.

With B the matrix from a frame's free movements to its members' deformations, the solution u of (B'B + e I) u = e f
tends, as e vanishes, to the part of f along which it moves without deforming.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from dampframe.exchange.findings import ImportFindings
from dampframe.exchange.spatial.cut import Plane
from dampframe.exchange.spatial.levels import Levels
from dampframe.exchange.spatial.lines import angle_between
from dampframe.exchange.spatial.model import RY, Bar, Node, SpatialModel

_SLIGHT = 1e-12  # e, with lengths in m
_MOVES = 1e-3  # of u


def anchor_loose_parts(findings: ImportFindings, model: SpatialModel, planes: Sequence[Plane], levels: Levels) -> None:
    tied = levels.held.union(*(floor.nodes for floor in levels.floors))
    tied |= {node for link in model.links.values() for node in (link.start, link.end)}
    frames = Counter(node for plane in planes for node in plane.nodes(model))
    for plane in planes:
        nodes = sorted(plane.nodes(model), key=lambda node: node.name)
        axis = round(plane.line.angle / 90) % 2
        is_free = np.array(
            [
                (
                    not (node in tied or node.is_restrained(axis)),
                    not (node.is_supported or frames[node] > 1),
                    not node.is_restrained(RY - axis),
                )
                for node in nodes
            ]
        )
        if not (plane.bars and is_free[:, 0].any()):
            continue
        deformations = _deformations(model, plane, nodes)
        on_columns = {node for bar in plane.bars if not model.is_level(bar) for node in model.nodes_on(bar)}
        while (number := _loosest(deformations, is_free)) is not None:
            is_free[number, 0] = False
            plane.anchored.add(nodes[number])
            if nodes[number] in on_columns:
                findings.caution(
                    "only crossing frames hold the joints {} sideways; here the nearest floors do", nodes[number].name
                )


def _loosest(deformations: Any, is_free: np.ndarray) -> int | None:
    """The node that moves most along the frame without resistance, if any does."""
    columns = np.flatnonzero(is_free)
    if not columns.size:
        return None
    matrix = deformations[:, columns]
    factors = splu((matrix.T @ matrix + _SLIGHT * sparse.identity(columns.size)).tocsc())
    movements = np.zeros(is_free.size)
    forces = 2 + np.sin(columns)  # uneven, so that they cancel along no mechanism
    movements[columns] = np.abs(factors.solve(_SLIGHT * forces))
    sways = movements[::3]
    return int(sways.argmax()) if sways.max() > _MOVES else None


def _deformations(model: SpatialModel, plane: Plane, nodes: Sequence[Node]) -> Any:
    """B: each piece's elongation, and the rotation from its chord of each end that is not pinned.

    Each node has three columns: its sway along the frame, its rise, and its rotation.
    """
    first, metre = {node: 3 * number for number, node in enumerate(nodes)}, 1000 * model.tolerance
    rows: list[dict[int, float]] = []
    for start, end, pins in _pieces(model, plane):
        run = (plane.line.along(end.place) - plane.line.along(start.place)) / metre
        rise = (end.place[2] - start.place[2]) / metre
        length = max(math.hypot(run, rise), 1e-3)
        cos, sin = run / length, rise / length
        i, j = first[start], first[end]
        rows.append({i: -cos, i + 1: -sin, j: cos, j + 1: sin})
        chord = {i: -sin / length, i + 1: cos / length, j: sin / length, j + 1: -cos / length}
        rows += [chord | {first[node] + 2: 1.0} for node in (start, end) if node not in pins]
    entries = [(number, column, value) for number, row in enumerate(rows) for column, value in row.items()]
    numbers, columns, values = zip(*entries, strict=True)
    return sparse.csc_matrix((values, (numbers, columns)), shape=(len(rows), 3 * len(nodes)))


def _pieces(model: SpatialModel, plane: Plane) -> Iterator[tuple[Node, Node, Collection[Node]]]:
    """Each with the nodes at which its bar is pinned in the plane."""
    for bar in plane.bars:
        moment = _moment(bar, plane)
        pins = [node for node, end in ((bar.start, "I"), (bar.end, "J")) if moment + end in bar.releases]
        yield from ((start, end, pins) for start, end in pairwise(model.nodes_on(bar)))


def _moment(bar: Bar, plane: Plane) -> str:
    turn = angle_between(bar.bearing, plane.line.angle) if bar.is_plumb else angle_between(bar.angle, 0.0)
    return "M3" if turn < 45 else "M2"
