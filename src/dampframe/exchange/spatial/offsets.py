"""Automatic end offsets, from the sections that meet at a node."""

import math
from collections import defaultdict

from dampframe.basics.errors import InputError
from dampframe.exchange.spatial.model import Bar, Node, SpatialModel
from dampframe.exchange.spatial.slabs import LEVEL, UPRIGHT


class Offsets:
    """A beam's offset is half the widest column that it meets. A column has the deepest beam's whole depth at its top,
    and none at its foot. Braces have none."""

    def __init__(self, model: SpatialModel) -> None:
        self._meeting: dict[Node, list[Bar]] = defaultdict(list)
        for bar, stations in model.stations.items():
            for _, node in stations if bar.kind == "frame" else ():
                self._meeting[node].append(bar)

    def of(self, bar: Bar) -> tuple[float, float]:
        if bar.offsets is not None:
            return bar.offsets
        first, last = (self._at(bar, node) for node in (bar.start, bar.end))
        return first, last

    def _at(self, bar: Bar, node: Node) -> float:
        others = self._meeting[node]
        if bar.steepness < LEVEL:
            widths = (_extent(column, bar.heading - column.angle) for column in others if column.steepness > UPRIGHT)
            return max(widths, default=0.0) / 2
        if bar.steepness > UPRIGHT and node.place[2] == max(bar.start.place[2], bar.end.place[2]):
            return max((_extent(beam, beam.angle) for beam in others if beam.steepness < LEVEL), default=0.0)
        return 0.0


def _extent(bar: Bar, angle: float) -> float:
    """The size of a bar's section in a direction, at an angle from its axis 2."""
    profile, turn = bar.profile, math.radians(angle)
    if profile.depth <= 0:
        raise InputError(
            f"its automatic end offsets need the depth of the section {profile.name}; give that, or define the lengths"
        )
    if profile.outline in ("circle", "pipe"):
        return profile.depth
    return abs(math.cos(turn)) * profile.depth + abs(math.sin(turn)) * (profile.width or profile.depth)
