"""The sizes of a problem as unknowns, and the options that each has near a design.

The response is taken to follow these coordinates, in this order:

    x = ln(V + V0)         of a group of dampers, with V its story shear and V0 what the story resists without it
    x = ln(stretch) / 2    of the factor on all yield drifts, which moves twice as far for a like effect
    x = ln(capacity)       of the step of a ladder

Weak dampers damp more than they add strength, so V0 is taken as no more than 60% of the mean V of the first design.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.search.problem import DamperGroup, Problem
from dampframe.search.profile import Profile, Ties
from dampframe.search.strengths import on_offer
from dampframe.search.trial import Sizes

_SHARES_OF_REACH = np.array([-1.0, -0.5, 0.5, 1.0])  # the options of a size without gaps
_LEAST_OFFSET, _MOST_OFFSET = 0.05, 0.6  # of the group's own, and of the mean strength
_ROUND_OFF = 1e-6


@dataclass(frozen=True, eq=False)
class SizeOption:
    """A design in which only the coordinate `unknown` was changed, and any that are tied to it.

    One that `is_whole` cannot be taken in part.
    """

    unknown: int
    sizes: Sizes
    is_whole: bool


class Unknowns:
    """Those for a search from the design `first`. Groups of one of the `ties` are one unknown."""

    def __init__(self, problem: Problem, first: Sizes, ties: Ties = ()) -> None:
        self._problem = problem
        self._profile = Profile(problem.groups, is_smooth=problem.is_smooth, ties=ties)
        self._ties = ties or [[number] for number in range(len(problem.groups))]
        offsets = np.array([group.offset for group in problem.groups])
        mean_strength = first.strengths.sum() / max(len(offsets), 1)
        self._offsets = np.clip(_MOST_OFFSET * mean_strength, _LEAST_OFFSET * offsets, offsets)
        self._of_stretch = len(problem.groups)

    def coordinates(self, sizes: Sizes) -> Array:
        pairs = zip(self._problem.ladders, sizes.steps, strict=True)
        capacities = [max(ladder.steps[step].capacity, _ROUND_OFF) for ladder, step in pairs]
        return np.log(np.r_[sizes.strengths + self._offsets, np.sqrt(sizes.stretch), capacities])

    def options(self, near: Sizes, reach: Array) -> list[SizeOption]:
        """Those whose coordinate moves by no more than its `reach`, and the next to either side of a gap."""
        return [*self._of_dampers(near, reach), *self._of_yield_drifts(near, reach), *self._of_ladders(near, reach)]

    def mixed(self, near: Sizes, options: Sequence[SizeOption], weights: Array) -> Sizes:
        """The design that goes each option's way by its weight."""
        start = _as_vector(near)
        changes = np.array([_as_vector(option.sizes) - start for option in options])
        strengths, (stretch,), steps = np.split(start + weights @ changes, [self._of_stretch, self._of_stretch + 1])
        return Sizes(self._buildable(strengths), float(stretch), tuple(round(step) for step in steps))

    def scattered(self, near: Sizes, moves: Array) -> Sizes:
        """The design whose dampers' coordinates have made these moves."""
        strengths = (near.strengths + self._offsets) * np.exp(moves) - self._offsets
        return replace(near, strengths=self._buildable(strengths))

    def _buildable(self, strengths: Array) -> Array:
        strengths = np.where(strengths > _ROUND_OFF * self._offsets, strengths, 0.0)
        return on_offer(self._problem.groups, self._profile.allowed(strengths), upward=False)

    def _of_dampers(self, near: Sizes, reach: Array) -> Iterator[SizeOption]:
        groups = self._problem.groups
        for alike in self._ties:
            first, group = alike[0], groups[alike[0]]
            levers = np.array([groups[number].lever for number in alike])
            for strength in _strengths_near(group, near.strengths[first], self._offsets[first], reach[first]):
                strengths = near.strengths.copy()
                strengths[list(alike)] = strength * levers / group.lever
                sizes = replace(near, strengths=self._buildable(strengths))
                if not np.allclose(sizes.strengths, near.strengths, rtol=_ROUND_OFF):
                    yield SizeOption(first, sizes, is_whole=bool(group.offered) or not strength)

    def _of_yield_drifts(self, near: Sizes, reach: Array) -> Iterator[SizeOption]:
        wanted = near.stretch * np.exp(2 * reach[self._of_stretch] * _SHARES_OF_REACH)
        for stretch in np.unique(np.clip(wanted, *self._problem.stretches)).tolist():
            if stretch != near.stretch:
                yield SizeOption(self._of_stretch, replace(near, stretch=stretch), is_whole=False)

    def _of_ladders(self, near: Sizes, reach: Array) -> Iterator[SizeOption]:
        lowest = self._problem.least_steps or [0] * len(near.steps)
        for number, ladder in enumerate(self._problem.ladders):
            unknown = self._of_stretch + 1 + number
            capacities = np.maximum([rung.capacity for rung in ladder.steps], _ROUND_OFF)
            for step in _steps_near(np.log(capacities), near.steps[number], reach[unknown]):
                steps = (*near.steps[:number], step, *near.steps[number + 1 :])
                if step >= lowest[number]:
                    yield SizeOption(unknown, replace(near, steps=steps), is_whole=True)


def _strengths_near(group: DamperGroup, strength: float, offset: float, reach: float) -> list[float]:
    if group.offered:
        offered = np.array([0.0] * group.optional + list(group.offered))
        here = int(np.argmin(np.abs(offered - strength)))
        return [offered[step] for step in _steps_near(np.log(offered + offset), here, reach)]
    wanted = (strength + offset) * np.exp(reach * _SHARES_OF_REACH) - offset
    strengths: list[float] = np.unique(np.clip(wanted, group.least, group.most)).tolist()
    return [0.0, *strengths] if group.optional and wanted[0] < group.least else strengths


def _steps_near(coordinates: Array, here: int, reach: float) -> list[int]:
    is_within_reach = np.abs(coordinates - coordinates[here]) <= reach
    return [step for step, is_near in enumerate(is_within_reach) if step != here and (is_near or abs(step - here) == 1)]


def _as_vector(sizes: Sizes) -> Array:
    return np.r_[sizes.strengths, sizes.stretch, sizes.steps]
