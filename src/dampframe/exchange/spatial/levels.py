"""The floors of a 3D model, which tie its frames together: its diaphragms, and heavy levels of beams or slabs."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from dampframe.basics.errors import InputError
from dampframe.exchange.findings import ImportFindings, Origin
from dampframe.exchange.spatial.framing import joined_nodes
from dampframe.exchange.spatial.model import RY, RZ, UX, UY, UZ, Node, SpatialModel
from dampframe.exchange.spatial.slabs import LEVEL, Outlines
from dampframe.exchange.spatial.weights import Lumps

Diaphragms = list[tuple[Origin, list[Node]]]
"""The sets of joints that move together horizontally, each with its definition."""

LIGHTEST_FLOOR = 0.1  # of the heaviest level: a lighter one without a diaphragm is a landing or a strut
SEVERAL_FLOORS = "ties joints of different floors; give each level its own diaphragm"
_HIGHEST_STEP = 500  # tolerances


@dataclass(frozen=True, eq=False)
class Level:
    """A floor, with the `nodes` that move with it. That of a basement is `held` by the ground."""

    z: float
    nodes: set[Node]
    held: bool = False


@dataclass(frozen=True, eq=False)
class Levels:
    """The `held` nodes cannot move horizontally, since they share a diaphragm or a slab with a support."""

    base: float
    floors: list[Level]
    held: set[Node]

    @property
    def heights(self) -> list[float]:
        """Of the base and the floors."""
        return [self.base, *(floor.z for floor in self.floors)]

    def nearest(self, z: float) -> int:
        """The floor that is nearest to a height; 0 is the base."""
        return min(range(len(self.floors) + 1), key=lambda floor: (abs(self.heights[floor] - z), -floor))


def given_diaphragms(findings: ImportFindings, model: SpatialModel, axes: Sequence[int]) -> Diaphragms:
    """Those that tie their joints along any of the `axes`."""
    found: Diaphragms = []
    for constraint in model.constraints:
        rocking = [RY - axis for axis in axes]  # RY in a frame along X, and RX in one along Y
        tied = constraint.freedoms & {UZ, *axes, *rocking}
        if tied == {UZ} and any(UZ in node.fixed for node in constraint.nodes):
            findings.caution(
                "the constraints {} hold their joints vertically, and are left out: the columns carry gravity and "
                "change length, which makes a slender frame softer",
                constraint.name,
            )
        elif tied - set(axes):
            allowed = " and ".join(f"U{'XY'[axis]}" for axis in axes)
            findings.refuse(constraint.origin, f"an equal constraint may only tie {allowed} in the plane")
        elif tied:
            tiers = _tiers(constraint.nodes, model.tolerance)
            if tiers[1:] and constraint.is_rigid:
                findings.caution(
                    f"the diaphragms {{}} tie joints above each other, as in {model.program}, so the columns "
                    "between them cannot sway; if those levels are floors of their own, give each its diaphragm",
                    constraint.name,
                )
            if len(axes) > 1 and not constraint.freedoms >= {UX, UY, RZ}:
                findings.caution("the equal constraints {} are taken as diaphragms, which may twist", constraint.name)
            found += [(constraint.origin, nodes) for nodes in ([constraint.nodes] if constraint.is_rigid else tiers)]
    return found


def _tiers(nodes: list[Node], tolerance: float) -> list[list[Node]]:
    """A diaphragm's nodes as floors above each other: a new one starts at a level that stands over the one before.

    A sloping roof, or a floor with a low step, is one.
    """
    by_height: dict[int, list[Node]] = defaultdict(list)
    for node in nodes:
        by_height[round(node.place[2] / tolerance)].append(node)
    tiers: list[list[Node]] = [[]]
    below: dict[tuple[int, int], int] = {}
    for height, level in sorted(by_height.items()):
        places = [(round(node.place[0] / tolerance), round(node.place[1] / tolerance)) for node in level]
        if any(height - below.get(place, height) > _HIGHEST_STEP for place in places):
            tiers.append([])
            below = {}
        tiers[-1] += level
        below = dict.fromkeys(places, height) | below
    return tiers


def find_levels(
    findings: ImportFindings,
    model: SpatialModel,
    met: set[Node],
    axes: Sequence[int],
    outlines: Outlines,
    masses: Lumps,
) -> Levels:
    """`met` are the nodes of the frames. A floor takes all nodes that a beam or a slab meets at its level."""
    level_of = _level_of(model.nodes.values(), met, model.tolerance)
    heights = sorted(set(level_of.values()))
    given: dict[float, Diaphragms] = defaultdict(list)
    for origin, nodes in given_diaphragms(findings, model, axes):
        if counts := Counter(level_of[node] for node in nodes if node in met):
            given[max(sorted(counts), key=lambda z: counts[z])].append((origin, nodes))
    in_diaphragms = {node for own in given.values() for _, nodes in own for node in nodes}
    under_slabs, on_beams = _under_slabs(model, level_of, outlines), _on_beams(model, level_of)
    on_level = masses.by_level(heights).sum(axis=1)
    floors: list[Level] = []
    held: set[Node] = set()
    for z, mass in zip(heights, on_level, strict=True):
        is_base = z == heights[0]
        tied = {node for _, nodes in given[z] for node in nodes}
        own = under_slabs[z] | (on_beams[z] if tied or not is_base else set())
        is_heavy = is_base or mass > LIGHTEST_FLOOR * on_level[1:].max()
        is_floor_without_diaphragm = is_heavy and own & met and own.isdisjoint(in_diaphragms)
        if not (tied or is_floor_without_diaphragm):
            continue
        tied |= own
        if any(axis in node.fixed for node in tied for axis in axes):
            held |= tied
            is_basement = not (is_base or _any_sways(floors))
            if is_basement and any(UZ not in node.fixed for node in tied & met):
                floors.append(Level(z, tied, held=True))
        elif is_base:
            for origin, _ in given[z]:
                findings.caution("the diaphragms {} lie at the base, where here each support moves alone", origin.label)
        elif len(axes) == 1 or _has_story(model, floors[-1].z if floors else heights[0], z):
            floors.append(Level(z, tied))
            _judge_diaphragms(findings, model, z, given[z], outlines)
    if not _any_sways(floors):
        findings.stop_if_refused()
        raise InputError(f"{findings.path}: no floor above the base has a mass; check its mass source, or give --mass")
    levels = Levels(heights[0], floors, held)
    for origin, nodes in (diaphragm for own in given.values() for diaphragm in own):
        nearest = {levels.nearest(node.place[2]) for node in nodes if node in met}
        if len(nearest) > 1 and held.isdisjoint(nodes):
            findings.refuse(origin, SEVERAL_FLOORS)
    return levels


def _any_sways(floors: list[Level]) -> bool:
    return any(not floor.held for floor in floors)


def _level_of(nodes: Iterable[Node], met: Collection[Node], tolerance: float) -> dict[Node, float]:
    """For the nodes that lie at the height of one that is `met`."""
    heights: list[float] = []
    for z in sorted({node.place[2] for node in met}):
        if not heights or z - heights[-1] >= tolerance:
            heights.append(z)
    nodes = list(nodes)
    below = np.searchsorted(heights, [node.place[2] + tolerance / 2 for node in nodes], "right") - 1
    pairs = ((node, heights[index]) for node, index in zip(nodes, below, strict=True))
    return {node: z for node, z in pairs if abs(node.place[2] - z) < tolerance}


def _on_beams(model: SpatialModel, level_of: dict[Node, float]) -> dict[float, set[Node]]:
    found = defaultdict(set)
    for node in (node for bar in model.bars.values() if model.is_level(bar) for _, node in model.stations[bar]):
        if node in level_of:
            found[level_of[node]].add(node)
    return found


def _under_slabs(model: SpatialModel, level_of: dict[Node, float], outlines: Outlines) -> dict[float, set[Node]]:
    by_level, found = defaultdict(list), defaultdict(set)
    for node, z in level_of.items():
        by_level[z].append(node)
    for z, nodes in by_level.items():
        tree = shapely.STRtree([outline for slab, outline in outlines.items() if abs(slab.z - z) < model.tolerance])
        inside = tree.query(shapely.points([node.place[:2] for node in nodes]), "dwithin", model.tolerance)[0]
        found[z] = {nodes[index] for index in inside}
    return found


def _has_story(model: SpatialModel, below: float, z: float) -> bool:
    """Whether a column, a wall or a brace stands between two levels; none does under the ridge of a roof."""
    middle = (below + z) / 2
    standing = [(bar.start, bar.end) for bar in model.bars.values() if bar.steepness >= LEVEL]
    standing += [(link.start, link.end) for link in model.links.values()]
    return any((start.place[2] < middle) != (end.place[2] < middle) for start, end in standing)


def _judge_diaphragms(
    findings: ImportFindings, model: SpatialModel, z: float, given: Diaphragms, outlines: Outlines
) -> None:
    """A floor is one rigid body, so several diaphragms at a level must hang together."""
    if not given:
        findings.caution(
            "the floors at Z = {} have no diaphragm in the file, and are taken as rigid in their plane", f"{z:g}"
        )
    if len(given) < 2:
        return
    beams = [bar for bar in model.bars.values() if model.is_level(bar)]
    chains = [model.nodes_on(bar) for bar in beams] + [list(slab.corners) for slab in outlines]
    joined = joined_nodes([*chains, *(nodes for _, nodes in given)])
    for origin, nodes in given:
        if joined.connected(nodes[0], given[0][1][0]):
            findings.caution("the diaphragms {} lie side by side, and are taken as one rigid floor", origin.label)
        else:
            findings.refuse(origin, "is a second diaphragm at its level, apart from the first; import each wing alone")
