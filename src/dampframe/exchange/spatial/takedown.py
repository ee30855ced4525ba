"""Carries the loads of the beams that are in no frame down to the frames, as simple spans do.

Each piece of such a beam gives its reactions to its two nodes. A node that is neither in a frame nor on a support
hands its load on to its neighbours, with the shares H (to, from). Of the loads f, each node is so passed by

    p = f + H p

which is solved for all nodes at once, since beams may rest on one another in a ring.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order
from scipy.sparse.linalg import spsolve

from dampframe.exchange.findings import ImportFindings
from dampframe.exchange.spatial.loads import Loads
from dampframe.exchange.spatial.model import Bar, Node, SpatialModel

_IN_LINE = 0.998  # the cosine between two pieces of one beam


@dataclass(frozen=True, eq=False)
class _Piece:
    """From one node of a bar to the next."""

    bar: Bar
    to: Node
    length: float
    way: tuple[float, ...]

    def cosine(self, other: "_Piece") -> float:
        return sum(mine * its for mine, its in zip(self.way, other.way, strict=True))


Pieces = dict[Node, list[_Piece]]


def take_down(
    findings: ImportFindings, model: SpatialModel, carried: Sequence[Bar], in_frames: Collection[Node], loads: Loads
) -> dict[Node, float]:
    """Moves the loads on the `carried` bars, and on all nodes outside the frames, to the frames and the supports.

    Returns the load that passes through each node on its way.
    """
    pieces: Pieces = defaultdict(list)
    for bar in carried:
        way = tuple(component / bar.length for component in bar.chord)
        back = tuple(-component for component in way)
        for (start, first), (end, last) in pairwise(model.stations[bar]):
            if end - start < model.tolerance / 2:
                continue
            pieces[first].append(_Piece(bar, last, end - start, way))
            pieces[last].append(_Piece(bar, first, end - start, back))
            near, far = loads.reactions(bar.name, start, end, bar.length)
            loads.joints[first.name] += near
            loads.joints[last.name] += far
        loads.clear(bar.name)

    nodes = list(model.nodes.values())
    held = {node for node in nodes if node in in_frames or node.is_supported}
    handing = _handing(nodes, {node: _bearers(node, pieces, held) for node in nodes if node not in held})
    reached = _reaching(handing, [index for index, node in enumerate(nodes) if node in held])
    forces = np.array([loads.joints[node.name] for node in nodes])
    stranded, forces = forces * ~reached, forces * reached
    handing = handing @ sparse.diags(reached.astype(float))
    passed = np.atleast_1d(spsolve((sparse.identity(len(nodes)) - handing).tocsc(), forces))
    for node, force in zip(nodes, passed, strict=True):
        loads.joints[node.name] = float(force) if node in held else 0.0
    for index in np.flatnonzero(stranded):
        node = nodes[index]
        level = [other for other in nodes if other in held and abs(other.place[2] - node.place[2]) < model.tolerance]
        if not level:
            findings.refuse(node.origin, "has a load, but no member carries it to a frame; connect or remove it")
            continue
        nearest = min(level, key=lambda other: math.dist(other.place, node.place))
        loads.joints[nearest.name] += float(stranded[index])
        findings.note("No beam carries the joints {}; their loads go to the nearest joint of a frame.", node.name)
    return dict(zip(nodes, (passed + stranded).tolist(), strict=True))


def _handing(nodes: list[Node], bearers: dict[Node, list[_Piece]]) -> sparse.csr_matrix:
    """H: a node's bearers share its load in proportion to 1/length. In a straight beam that is the lever rule."""
    index = {node: number for number, node in enumerate(nodes)}
    matrix = sparse.lil_matrix((len(nodes), len(nodes)))
    for node, own in bearers.items():
        total = sum(1 / piece.length for piece in own)
        for piece in own:
            matrix[index[piece.to], index[node]] += 1 / piece.length / total
    return matrix.tocsr()


def _reaching(handing: sparse.csr_matrix, held: list[int]) -> np.ndarray:
    """Which nodes' loads arrive at one of the `held` ones: a search against the flow, from a root that joins those."""
    count = handing.shape[0]
    root = sparse.csr_matrix((np.ones(len(held)), ([0] * len(held), held)), shape=(1, count + 1))
    graph = sparse.vstack([sparse.hstack([handing, sparse.csr_matrix((count, 1))]), root]).tocsr()
    return np.isin(np.arange(count), breadth_first_order(graph, count, return_predecessors=False))


def _bearers(node: Node, pieces: Pieces, held: Collection[Node]) -> list[_Piece]:
    """The pieces that bear a node: a column below it, or else those of the highest rank.

    2      a beam through the node that leads to a `held` one on both sides
    1      one that does so on one side
    0.5    a beam that ends at the node, and leads to a held one: a cantilever
    0      any other beam through the node
    -1     any other that ends there

    Among beams through the node that have one rank, that with the largest EI bears.
    """
    if below := [piece for piece in pieces[node] if piece.way[2] < -_IN_LINE]:
        return below
    ranked: dict[tuple[float, float], list[_Piece]] = defaultdict(list)
    for piece in (piece for piece in pieces[node] if piece.way[2] < _IN_LINE):
        opposite = next((other for other in pieces[node] if piece.cosine(other) < -_IN_LINE), None)
        if opposite:
            held_sides = _leads_to(piece, pieces, held) + _leads_to(opposite, pieces, held)
            rigidity = min(bar.material.modulus * bar.profile.inertia[3] for bar in (piece.bar, opposite.bar))
            ranked[held_sides, rigidity if rigidity > 0 else 0.0].append(piece)
        else:
            rank = 0.5 if _leads_to(piece, pieces, held) else -1
            ranked[rank, 0.0].append(piece)
    return ranked[max(ranked)] if ranked else []


def _leads_to(piece: _Piece | None, pieces: Pieces, held: Collection[Node]) -> bool:
    """Whether the beam goes on in a straight line to one of the `held` nodes."""
    seen = set()
    while piece and piece.to not in held and piece.to not in seen:
        seen.add(piece.to)
        piece = next((other for other in pieces[piece.to] if piece.cosine(other) > _IN_LINE), None)
    return piece is not None and piece.to in held
