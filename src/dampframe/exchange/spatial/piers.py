"""Divides the elevation of a wall into piers and spandrels. Coordinates are the distance along it, and the height."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

_NARROWEST = 50  # tolerances
_LONGEST = 60_000  # tolerances: a longer wall is several piers side by side


@dataclass(frozen=True, eq=False)
class Pier:
    """A part that is solid from one level to the next. Beside it, spandrels take `flanked` of its foot and head."""

    left: float
    right: float
    bottom: float
    top: float
    flanked: tuple[float, float]

    @property
    def length(self) -> float:
        return self.right - self.left

    @property
    def outline(self) -> Any:
        return shapely.box(self.left, self.bottom, self.right, self.top)


@dataclass(frozen=True, eq=False)
class Spandrel:
    """What lies above and below the openings at one level."""

    left: float
    right: float
    level: float
    outline: Any


def divide(solid: Any, levels: Sequence[float], tolerance: float) -> tuple[list[Pier], list[Spandrel]]:
    """`solid` is the wall's polygon, with its openings as holes, and `levels` are those of its floors."""
    left, _, right, _ = solid.bounds
    boxes = [
        (start, end, bottom, top)
        for bottom, top in pairwise(levels)
        for start, end in _solid_stretches(shapely.box(left, bottom, right, top), solid, tolerance)
    ]
    in_piers = shapely.union_all([shapely.box(start, bottom, end, top) for start, end, bottom, top in boxes])
    rest = solid.difference(in_piers)
    spandrels = list(_spandrels(rest, levels, tolerance))

    def flanked(start: float, end: float, level: float, other: float) -> float:
        """How far the spandrels that touch a pier at a level reach toward its `other` end."""
        reach = 0.0
        for spandrel in spandrels:
            touches = spandrel.left < end + tolerance and spandrel.right > start - tolerance
            if touches and spandrel.level == level:
                _, bottom, _, top = spandrel.outline.bounds
                reach = max(reach, top - level if other > level else level - bottom)
        return reach

    piers = []
    for start, end, bottom, top in boxes:
        at_foot, at_head = flanked(start, end, bottom, top), flanked(start, end, top, bottom)
        piers.append(Pier(start, end, bottom, top, (at_foot, at_head)))
    return piers, spandrels


def _solid_stretches(story: Any, solid: Any, tolerance: float) -> Iterator[tuple[float, float]]:
    """The stretches of a story's box in which there is no opening."""
    voids = [part.bounds for part in shapely.get_parts(story.difference(solid)) if not part.is_empty]
    gaps = sorted((left, right) for left, bottom, right, top in voids if top - bottom > 2 * tolerance)
    start, _, last, _ = story.bounds
    for end, following in [*gaps, (last, last)]:
        if end - start > _NARROWEST * tolerance:
            count = math.ceil((end - start) / (_LONGEST * tolerance))
            yield from pairwise(np.linspace(start, end, count + 1).tolist())
        start = max(start, following)


def _spandrels(rest: Any, levels: Sequence[float], tolerance: float) -> Iterator[Spandrel]:
    for part in shapely.get_parts(rest):
        if part.is_empty:
            continue
        left, bottom, right, top = part.bounds
        if min(right - left, top - bottom) > 2 * tolerance:
            middle = (bottom + top) / 2
            yield Spandrel(left, right, min(levels, key=lambda z: abs(z - middle)), part)
