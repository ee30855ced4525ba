"""Shares each story's damper strength among its bays so that the columns can carry the braces' vertical forces.

A bay of height h and width L that resists the shear Q pulls one of its column lines with Q h/L, and pushes the other.
So each column's axial force is linear in the bays' strengths, and the sharing is a linear program. With q the bays'
strengths, e their equal shares, and T q each story's total over its story shear:

    minimize   10000 s - 100 sum(T q) + 0.1 mean(d) + 0.1 sum(D)
    such that  A q <= b                 the columns keep within their limits
               T e - s <= T q <= T e    no story gets more than it asks, nor falls short by more than s
               |q - e| <= d <= D        d is a bay's distance from its equal share, and D the largest in its story
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.design.retrofit.devices import equal_shares
from dampframe.structure.bays import Bay
from dampframe.structure.grid import column_name

_RESERVE = 0.01  # of the room between a column's two limits, for what the linear forecast misses
_LEAST_SHARE = 0.02  # of its equal share: a bay with less is left empty
_SHORTFALL_WEIGHTS = (1e4, 1e2)  # of the worst story's and of each story's, against a bay's unequal share


@dataclass(frozen=True, eq=False)
class ColumnForces:
    """What was found with the bays at the strengths `shears`: each column's axial `forces` and its `limits`.

    Tension is positive. `forces` are (sway to the right and to the left, least and greatest, column), and `limits`
    the same without the first axis.
    """

    names: Sequence[str]
    shears: Mapping[str, float]
    forces: Array
    limits: Array

    @property
    def excess(self) -> Array:
        """How far each column is beyond a limit, over the room between the two; negative within them."""
        beyond = np.maximum(self.limits[0] - self.forces[:, 0], self.forces[:, 1] - self.limits[1]).max(axis=0)
        return np.asarray(beyond / np.maximum(self.limits[1] - self.limits[0], 1.0))


def influence(bays: Sequence[Bay], names: Sequence[str], overstrength: Mapping[str, float]) -> Array:
    """Each column's tension (column, bay) from a unit of each bay's strength, in a sway to the right."""
    matrix = np.zeros((len(names), len(bays)))
    rows: dict[str, list[int]] = {}
    for row, name in enumerate(names):
        rows.setdefault(name.removesuffix(", below the splice").removesuffix(", above the splice"), []).append(row)
    for number, bay in enumerate(bays):
        couple, top = overstrength[bay.name] * bay.height / bay.width, bay.placement.story
        for side, sign in enumerate((1.0, -1.0)):
            in_own_story = sum(head == side for _, _, head in bay.legs) / max(len(bay.legs), 1)
            for story in range(1, top + 1):
                name = column_name(bay.frame.name, story, bay.placement.bay + side)
                matrix[rows.get(name, []), number] += sign * couple * (in_own_story if story == top else 1.0)
    return matrix


def held_shares(
    bays: list[Bay], strengths: Array, story_shears: Array, found: ColumnForces, overstrength: Mapping[str, float]
) -> dict[str, float]:
    """Each bay's strength: equal shares if the columns allow them, and else the nearest that they do.

    If no sharing gives the stories their `strengths`, they fall short as evenly as they can, measured by their
    `story_shears`. A column that is beyond a limit without dampers is made no worse.
    """
    equal = equal_shares(bays, strengths)
    wanted = np.array(list(equal.values()))
    loads, room = _column_conditions(bays, found, overstrength)
    if (loads @ wanted <= room).all():
        return equal
    shares = _nearest(bays, wanted, story_shears, loads, room)
    shares[shares <= _LEAST_SHARE * wanted] = 0.0
    return dict(zip(equal, shares.tolist(), strict=True))


def _column_conditions(bays: list[Bay], found: ColumnForces, overstrength: Mapping[str, float]) -> tuple[Array, Array]:
    """A and b of A q <= b: for each sway, a row for each column's greatest force and one for its least."""
    tension = influence(bays, found.names, overstrength)
    from_bays = tension @ [found.shears.get(bay.name, 0.0) for bay in bays]
    reserve = _RESERVE * (found.limits[1] - found.limits[0])
    lowest, highest = found.limits[0] + reserve, found.limits[1] - reserve
    loads, room = [], []
    for sway, forces in zip((1.0, -1.0), found.forces, strict=True):
        least, greatest = forces - sway * from_bays  # without the dampers
        loads += [sway * tension, -sway * tension]
        room += [highest - greatest, least - lowest]
    return np.vstack(loads), np.maximum(np.concatenate(room), 0.0)


def _nearest(bays: list[Bay], wanted: Array, story_shears: Array, loads: Array, room: Array) -> Array:
    """The linear program above. Its unknowns are q, d, D and s, the first three over the largest equal share."""
    from scipy.optimize import linprog

    scale, count, stories = wanted.max(), len(bays), len(story_shears)
    in_story = np.equal.outer(np.arange(1, stories + 1), [bay.placement.story for bay in bays]).astype(float)
    totals = in_story * [bay.frame.count for bay in bays] * scale / np.maximum(story_shears, scale)[:, None]
    equal, one = wanted / scale, np.eye(count)

    def row(shares: Array, distances: Array | float = 0.0, largest: Array | float = 0.0, short: float = 0.0) -> Array:
        parts = zip((shares, distances, largest, short), (count, count, stories, 1), strict=True)
        return np.hstack([np.broadcast_to(part, (len(shares), width)) for part, width in parts])

    left, right = zip(
        (row(loads), room / scale),
        (row(totals), totals @ equal),
        (row(-totals, short=-1.0), -totals @ equal),
        (row(one, -one), equal),
        (row(-one, -one), -equal),
        (row(0 * one, one, -in_story.T), np.zeros(count)),
        strict=True,
    )
    worst, each = _SHORTFALL_WEIGHTS
    cost = np.concatenate([-each * totals.sum(axis=0), np.full(count, 0.1 / count), np.full(stories, 0.1), [worst]])
    solved = linprog(cost, np.vstack(left), np.concatenate(right))
    return np.asarray(solved.x[:count] * scale) if solved.success else np.zeros(count)
