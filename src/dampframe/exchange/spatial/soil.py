"""Gathers a 3D model's springs at its columns and walls."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from dampframe.basics.arrays import Array
from dampframe.exchange.findings import ImportFindings, Origin
from dampframe.exchange.spatial.geometry import cell_centres, in_batches, nearest_on_segments
from dampframe.exchange.spatial.model import Bar, Bedding, Node, Slab, SpatialModel
from dampframe.exchange.spatial.slabs import LEVEL

_PARTS = 6  # of a line, and at least of each side of an area
_CELL, _FOOTING = 500, 1000  # tolerances


def caution_one_sided(findings: ImportFindings, name: str) -> None:
    findings.caution("the springs {} act one way only in the file; here they hold both ways, so nothing lifts", name)


def on_bar(origin: Origin, bar: Bar, stiffness: Sequence[float]) -> Bedding:
    """`stiffness` is per length, along the bar's local axes."""
    shares = (np.arange(_PARTS) + 0.5) / _PARTS
    places = np.array(bar.start.place) + np.outer(shares, bar.chord)
    return Bedding(origin, places, _in_global_axes(stiffness, bar.axes) * bar.length / _PARTS)


def on_area(origin: Origin, slab: Slab, stiffness: Sequence[float], tolerance: float) -> Bedding:
    """`stiffness` is per area: along two axes in it, the first of them horizontal, and along its normal."""
    corners = np.array([corner.place for corner in slab.corners])
    edges = corners - corners[0]
    normal = np.cross(edges[:-1], edges[1:]).sum(axis=0)
    normal /= np.linalg.norm(normal) or 1.0
    horizontal = np.cross([0.0, 0.0, 1.0], normal) if slab.rise > tolerance else np.array([1.0, 0.0, 0.0])
    horizontal /= np.linalg.norm(horizontal) or 1.0
    axes = np.array([horizontal, np.cross(normal, horizontal), normal])

    in_plane = edges @ axes[:2].T
    sides = np.ptp(in_plane, axis=0)
    counts = np.clip(np.ceil(sides / (_CELL * tolerance)), _PARTS, 200)
    cells = cell_centres(shapely.Polygon(in_plane), counts)
    places = corners[0] + cells @ axes[:2] if len(cells) else corners
    area, _ = slab.areas
    return Bedding(origin, places, _in_global_axes(stiffness, axes) * area / len(places))


def _in_global_axes(stiffness: Sequence[float], axes: Array) -> Array:
    """In each of X, Y and Z, the sum of k cos^2 over the local `axes`. Their coupling is left out."""
    return np.asarray(np.array(stiffness) @ axes**2)


def gather_springs(findings: ImportFindings, model: SpatialModel) -> None:
    """Each spring that is not on a column, a wall or a brace goes to the nearest joint of one.

    A vertical spring k at a distance d holds that joint as it would a rigid footing: with k d^2 against rotation too.
    """
    reaches = dict(_anchors(model))
    beddings = list(model.beddings)
    moved: dict[Node, Array] = defaultdict(lambda: np.zeros(6))
    if not reaches:
        return
    anchors, halves = list(reaches), np.array(list(reaches.values()))
    centres = np.array([node.place for node in anchors])
    for node in (node for node in model.nodes.values() if node not in reaches):
        for origin, values in node.springs:
            place = np.array([node.place])
            free = np.where([freedom in node.fixed for freedom in range(6)], 0.0, values)
            translations, rotations = free[:3], free[3:]
            beddings.append(Bedding(origin, place, translations))
            (index,) = _nearest(place, centres, halves, footing=0.0)
            moved[anchors[index]][3:] += rotations
        node.springs = []
    for bedding in beddings:
        nearest = _nearest(bedding.places, centres, halves, _FOOTING * model.tolerance)
        for index in np.unique(nearest):
            x, y, _ = (bedding.places[nearest == index] - centres[index]).T
            vertical = bedding.stiffness[2]
            footing = moved[anchors[index]]
            footing[:3] += len(x) * bedding.stiffness
            footing[3] += vertical * y @ y  # rocking about X
            footing[4] += vertical * x @ x
        findings.note(
            "The springs of {} are gathered at the nearest columns and walls, as under rigid footings.",
            bedding.origin.label,
        )
    for node, stiffness in moved.items():
        node.springs.append((beddings[0].origin, stiffness.tolist()))
    model.beddings = []


def _anchors(model: SpatialModel) -> Iterator[tuple[Node, tuple[float, float, float]]]:
    """Each with the vector from a wall's centre to its edge, which is zero for any other."""
    for link in model.links.values():
        yield from ((node, (0.0, 0.0, 0.0)) for node in (link.start, link.end))
    for bar in sorted(model.bars.values(), key=lambda bar: bar.kind == "wall"):
        if bar.steepness < LEVEL:
            continue
        half = bar.profile.depth / 2 if bar.kind == "wall" else 0.0
        angle = math.radians(bar.angle)
        for node in model.nodes_on(bar):
            yield node, (half * math.cos(angle), half * math.sin(angle), 0.0)


def _nearest(places: Array, centres: Array, halves: Array, footing: float) -> Array:
    """The anchor of each place. Those of the nearest level come first.

    A wall counts from its nearest point, but as farther by `footing`, so that a column within it gets a share.
    """
    heights, anchor_heights = places[:, 2], centres[:, 2]
    rises = np.abs(anchor_heights - heights.mean())
    round_off = 1e-6 * np.ptp(anchor_heights)
    near = np.flatnonzero(rises <= rises.min() + np.ptp(heights) + round_off)
    is_wall = halves[near].any(axis=-1)
    found = []
    for batch in in_batches(places, len(near)):
        _, distances = nearest_on_segments(batch[:, None] - centres[near], halves[near], first=-1)
        found.append(near[(distances + footing * is_wall).argmin(axis=1)])
    return np.concatenate(found)
