"""The floors of a 3D model as rigid bodies, and the stiffness of its columns against their twist."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from dampframe.basics.arrays import Array
from dampframe.exchange.spatial.cut import Cut
from dampframe.exchange.spatial.levels import Levels
from dampframe.exchange.spatial.model import RZ, SpatialModel
from dampframe.exchange.spatial.slabs import UPRIGHT, Outlines
from dampframe.exchange.spatial.weights import Lumps
from dampframe.structure.floor_geometry import Body

LEAST_MASS = 1e-6  # of the heaviest floor: the mass of one that has none in the file


def at_corners(model: SpatialModel, masses: Lumps, outlines: Outlines) -> Lumps:
    """The masses with each slab's at the corners of its bays, as CSI's programs lump an area that is not meshed finer.

    Its r^2 then exceeds the even slab's by (that of its own corners - the even slab's)/n. Over m columns it has about
    n = (sqrt(m) - 1)^2 bays.
    """
    columns = [bar for bar in model.bars.values() if bar.steepness > UPRIGHT]
    tops = [max(bar.start.place, bar.end.place, key=lambda place: place[2]) for bar in columns]
    heads = np.reshape(tops, (-1, 3))
    spreads = masses.spreads.copy()
    first_slab = len(spreads) - len(outlines)  # the slabs are the last lumps
    for index, (slab, outline) in enumerate(outlines.items(), first_slab):
        at_level = np.abs(heads[:, 2] - slab.z) < model.tolerance
        columns_under = shapely.dwithin(outline, shapely.points(heads[at_level, :2]), model.tolerance).sum()
        bays = max(np.sqrt(columns_under) - 1, 1.0) ** 2
        corners = np.array([corner.place[:2] for corner in slab.corners]) - masses.places[index, :2]
        of_corners = (corners**2).sum(axis=1).mean()
        spreads[index] += max(of_corners - spreads[index], 0.0) / bays
    return replace(masses, spreads=spreads)


def floor_bodies(model: SpatialModel, masses: Lumps, levels: Levels) -> list[Body]:
    """Each floor's mass, its centre c, and its rotary mass about that.

    Of lumps m at p, each with its own radius of gyration r, and with the rotary masses J of the joints:

        c = sum(m p)/sum(m),   I = sum(m (|p - c|^2 + r^2)) + sum(J)
    """
    by_floor = masses.by_level(levels.heights)[1:]
    places = masses.places[:, :2]
    least = LEAST_MASS * by_floor.sum(axis=1).max()
    bodies = []
    for lumps, of_joints, floor in zip(by_floor, _rotary_masses(model, levels), levels.floors, strict=True):
        mass = float(lumps.sum())
        centre = lumps @ places / mass if mass > least else np.mean([node.place[:2] for node in floor.nodes], axis=0)
        squared_distances = ((places - centre) ** 2).sum(axis=1)
        inertia = float(lumps @ (squared_distances + masses.spreads) + of_joints)
        if inertia <= mass * model.tolerance**2:  # all at one point
            inertia = 0.0
        x, y = centre.tolist()
        bodies.append(Body(max(mass, float(least)), (x, y), inertia))
    return bodies


def _rotary_masses(model: SpatialModel, levels: Levels) -> Array:
    """Those about Z that the file gives its joints, by floor."""
    nodes = model.nodes.values()
    amounts = np.array([model.masses.added * node.mass[RZ] for node in nodes])
    lumps = Lumps(amounts, np.array([node.place for node in nodes]), np.zeros_like(amounts))
    return np.asarray(lumps.by_level(levels.heights)[1:].sum(axis=1))


def column_torsion(model: SpatialModel, cut: Cut, levels: Levels) -> list[float]:
    """The sum of G J/h in each story. A column whose foot may spin on its support has none.

    A piece of length l counts with the share l/h, so that the pieces of one column add up to it.
    """
    columns = dict.fromkeys(bar for plane in cut.planes for bar in plane.bars if bar.steepness > UPRIGHT)
    on_beams = {node for bar in model.bars.values() if model.is_level(bar) for node in model.nodes_on(bar)}
    totals = np.zeros(len(levels.floors))
    for column in columns:
        foot, head = sorted((column.start, column.end), key=lambda node: node.place[2])
        if foot.is_supported and not (foot.is_restrained(RZ) or foot in on_beams):
            continue
        for story, (below, above) in enumerate(pairwise(levels.heights)):
            within = min(above, head.place[2]) - max(below, foot.place[2])
            totals[story] += column.torsional_rigidity * max(within, 0.0) / (above - below) ** 2
    return [float(total) for total in totals]
