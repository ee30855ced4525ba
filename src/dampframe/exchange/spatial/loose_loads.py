"""Loads that lie on no member: those of ramps and stairs, and of lines without a section, such as partitions."""

import math
from collections import defaultdict
from itertools import pairwise

import numpy as np

from dampframe.exchange.spatial.geometry import nearest_on_segments
from dampframe.exchange.spatial.loads import Loads, LooseLoad, Place, Stretch
from dampframe.exchange.spatial.model import Bar, SpatialModel

_PARTS = 24  # of a line load


def on_line(source: str, ends: tuple[Place, Place], along: float, force: float, length: float = 0.0) -> LooseLoad:
    """A force at a distance `along` a line."""
    share = along / math.dist(*ends)
    x, y, z = (first + share * (last - first) for first, last in zip(*ends, strict=True))
    return LooseLoad(source, (x, y, z), force, length)


def along_line(source: str, ends: tuple[Place, Place], stretch: Stretch) -> list[LooseLoad]:
    """A line load in short parts."""
    cuts = np.linspace(stretch.start, stretch.end, _PARTS + 1).tolist()
    return [
        on_line(source, ends, (start + end) / 2, stretch.resultant(start, end)[0], end - start)
        for start, end in pairwise(cuts)
    ]


def loosen_ramps(model: SpatialModel, loads: Loads) -> None:
    """Puts the load of each sloping slab at its corners, in equal parts."""
    for slab in model.slabs.values():
        if slab.rise > model.tolerance and (pressure := loads.slabs.pop(slab.name, 0.0)):
            force = pressure * slab.areas[0] / len(slab.corners)
            loads.loose += [LooseLoad(slab.name, corner.place, force) for corner in slab.corners]


def hand_to_nearest(model: SpatialModel, loads: Loads) -> None:
    """Each loose load goes to the nearest beam of its level, and without one to the nearest end of any member.

    A line load that lies on the beam keeps its place. All else is spread evenly over the beam.
    """
    beams = [bar for bar in model.bars.values() if model.is_level(bar)]
    starts = np.reshape([bar.start.place for bar in beams], (-1, 3))
    chords = np.reshape([bar.chord for bar in beams], (-1, 3))
    ends = [node for bar in model.bars.values() for node in (bar.start, bar.end)] or list(model.nodes.values())
    spread: dict[Bar, float] = defaultdict(float)
    lying: dict[tuple[Bar, str], list[tuple[float, LooseLoad]]] = defaultdict(list)
    for load in loads.loose:
        level = np.flatnonzero(np.abs(starts[:, 2] - load.place[2]) < model.tolerance)
        if not level.size:
            joint = min(ends, key=lambda node: math.dist(node.place, load.place))
            loads.joints[joint.name] += load.force
            continue
        shares, distances = nearest_on_segments(load.place - starts[level], chords[level])
        nearest = np.flatnonzero(distances < distances.min() + model.tolerance)
        if load.length and distances.min() < model.tolerance and len(nearest) == 1:
            beam = beams[level[nearest[0]]]
            along = float(shares[nearest[0]]) * beam.length
            lying[beam, load.source].append((along, load))
            continue
        for index in level[nearest]:
            spread[beams[index]] += load.force / len(nearest)
    for beam, force in spread.items():
        loads.add_uniform(beam.name, 0.0, beam.length, force / beam.length)
    for (beam, _), parts in lying.items():
        start = max(min(along - load.length / 2 for along, load in parts), 0.0)
        end = min(max(along + load.length / 2 for along, load in parts), beam.length)
        loads.add_uniform(beam.name, start, end, sum(load.force for _, load in parts) / (end - start))
    loads.loose = []
