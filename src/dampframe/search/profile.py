"""The strengths that an engineer would draw: no gap in a stack, no weak story, no saw, and a few types."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from functools import cache

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.search.problem import LEAST_OF_STORY_BELOW, DamperGroup

LEAST_OF_STORY_ABOVE, LEAST_OF_PEAK_ABOVE = 0.8, 0.5

Ties = Sequence[Sequence[int]]
"""The numbers of the groups that are of one type, for each type."""


class Profile:
    """Raises strengths until they may be built."""

    def __init__(self, groups: Sequence[DamperGroup], *, is_smooth: bool, ties: Ties = ()) -> None:
        self._least, self._most, self._levers = (
            np.array([getattr(group, key) for group in groups]) for key in ("least", "most", "lever")
        )
        self._least_of_below = np.array([group.least_of_below for group in groups])
        self._optional = np.array([group.optional for group in groups], dtype=bool)
        stacks: dict[Hashable, list[int]] = defaultdict(list)
        for number in sorted(range(len(groups)), key=lambda number: groups[number].story):
            stacks[groups[number].stack].append(number)
        self._stacks = list(stacks.values()) if is_smooth else []
        self._ties = [np.array(each) for each in ties]

    def allowed(self, wanted: Array) -> Array:
        """An optional group that is wanted at zero or less is left out; in a smooth profile, only from the top down."""
        strengths = np.where(self._optional & (wanted <= 0), 0.0, np.maximum(wanted, self._least))
        strengths = self._tied(self._smoothed(strengths))
        for _ in range(len(self._ties) if self._stacks else 0):  # a story that its type raises may raise the next
            before, strengths = strengths, self._tied(self._smoothed(strengths))
            if np.array_equal(before, strengths):
                break
        return np.asarray(np.minimum(strengths, self._most))

    def _smoothed(self, strengths: Array) -> Array:
        found = strengths.copy()
        for stack in self._stacks:
            if built := stack[: len(np.trim_zeros(found[stack], "b"))]:
                found[built] = smoothed(np.maximum(found, self._least)[built], self._least_of_below[built])
        return found

    def _tied(self, strengths: Array) -> Array:
        """Each type's devices as strong as its strongest."""
        found = strengths.copy()
        for alike in self._ties:
            levers = self._levers[alike]
            strongest = (found[alike] / levers).max()
            found[alike] = np.where(found[alike] > 0, levers * strongest, 0.0)
        return found


def smoothed(strengths: Array, least_of_below: Array | float = LEAST_OF_STORY_BELOW) -> Array:
    """From the bottom up: the least at or above these that rise to one peak and then fall, and neither steeply."""
    from_below, from_above = np.maximum.accumulate(strengths), np.maximum.accumulate(strengths[::-1])[::-1]
    found, shares = np.minimum(from_below, from_above), np.broadcast_to(least_of_below, len(strengths))
    for story in range(1, len(found)):
        found[story] = max(found[story], shares[story] * found[story - 1])
    for story in reversed(range(len(found) - 1)):
        found[story] = max(found[story], LEAST_OF_STORY_ABOVE * found[story + 1])
    return np.maximum(found, LEAST_OF_PEAK_ABOVE * from_above)


def types_of(groups: Sequence[DamperGroup], strengths: Array, most: int) -> Ties:
    """At most so many types in each family: those that add the least strength, if each is its strongest device."""
    families: dict[Hashable, list[int]] = defaultdict(list)
    forces = strengths / [group.lever for group in groups]
    for number in np.argsort(forces, kind="stable").tolist():
        families[groups[number].family].append(number)
    ties = []
    for numbers in families.values():
        weights = np.array([groups[number].lever * bool(strengths[number]) for number in numbers])
        cuts = _cheapest_cuts(forces[numbers], weights, most)
        ties += [part.tolist() for part in np.split(np.array(numbers), cuts)]
    return ties


def _cheapest_cuts(rising: Array, weights: Array, most: int) -> tuple[int, ...]:
    """Where to cut rising values into at most so many runs, for the least sum of weight times its run's last value."""

    @cache
    def cheapest(first: int, runs: int) -> tuple[float, tuple[int, ...]]:
        choices: list[tuple[float, tuple[int, ...]]] = [(weights[first:].sum() * rising[-1], ())]
        for cut in range(first + 1, len(rising) if runs > 1 else 0):
            cost, later = cheapest(cut, runs - 1)
            if rising[cut - 1] > 0:
                choices.append((weights[first:cut].sum() * rising[cut - 1] + cost, (cut, *later)))
        return min(choices)

    return cheapest(0, most)[1]
