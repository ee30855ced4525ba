"""A steel column that frames share, under the moments of all of them.

A code's ratio f(N, M1, M2) is convex in the moments. So with weights w that sum to 1, and f known for one plane alone,

    f(N, M1, M2) <= w1 f(N, M1/w1, 0) + w2 f(N, 0, M2/w2)

The weights are in proportion to M over its strength. That gives AISC 360's Eqs. H1-1, and bounds Eurocode 3's.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from dampframe.assessment.steel.codes import SteelRules
from dampframe.assessment.steel.profile import Demand
from dampframe.basics.arrays import Array, Indices

_LEAST_BENDING = 1e-9


def with_both_moments(
    groups: Sequence[Sequence[int]],
    members: Indices,
    strengths: Any,
    demand: Demand,
    rules: SteelRules,
    other_sway: Indices,
) -> Array:
    """The ratios (state, row), of which those of each of the `groups` of members are the one of all its moments.

    `members` has each row's. In a history, the other frames' moments are also taken from the `other_sway`.
    """
    alone = rules.interplay(strengths, demand)
    ratios = np.array(alone.ratio)
    bending = np.maximum(demand.moment / alone.section, _LEAST_BENDING)
    states = np.arange(len(ratios))

    def weighted(rows: Indices, at: Indices, weights: Array) -> Array:
        """w f(N, M/w, 0) of one frame's column, in these rows and states."""
        own = Demand(*(np.broadcast_to(field, ratios.shape)[at, rows] for field in demand))
        raised = own._replace(moment=own.moment / weights, lateral_moment=own.lateral_moment / weights)
        own_strengths = type(strengths)(*(field[rows] for field in strengths))
        return np.asarray(weights * rules.interplay(own_strengths, raised).ratio)

    for group in groups:
        rows = [own for index in group if (own := np.flatnonzero(members == index)).size]
        if len(rows) < 2:
            continue
        for others in (states, other_sway):
            # For each frame: the states that it is taken in, and in each of them its worst row.
            taken = [states] + [others] * (len(rows) - 1)
            worst = [own[alone.ratio[at][:, own].argmax(axis=1)] for own, at in zip(rows, taken, strict=True)]
            shares = np.array([bending[at, row] for row, at in zip(worst, taken, strict=True)])
            weights = shares / shares.sum(axis=0)
            both = sum(map(weighted, worst, taken, weights))
            for at, row in zip(taken, worst, strict=True):
                ratios[at, row] = np.maximum(ratios[at, row], both)
    return ratios
