"""The yielding dampers that are tuned: from a strength for each story to devices within the bounds on stiffness.

A story's dampers grow and shrink together. With k0 their own stiffness at the starting design's yield drift, and f the
flexibility of their supports, which is taken to stay, a `stretch` s of that drift gives the story's stiffness

    1/k = s/k0 + f

All stories share one stretch, but for those whose k would leave its bounds.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import product

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.basics.units import UnitSystem
from dampframe.design.displacement.catalogue import CatalogueEntry
from dampframe.design.sizing.stories import TOLERANCE
from dampframe.design.story_totals import story_totals
from dampframe.structure.layout import Layout
from dampframe.study.tune import TuneTable
from dampframe.tuning.sizes.bare_frame import FrameSprings
from dampframe.tuning.sizes.catalogue import story_sizes
from dampframe.tuning.sizes.parts import TunedPart, strength_of, with_parts, without_parts
from dampframe.tuning.sizes.ranges import Ranges, StoryDamperGroup

_SMALLEST_DEVICES, _SMALLEST_TOTAL = 0.02, 0.001  # of the strongest story: in frames, and in a shear building
_SHORTEST, _LONGEST = 1 / 64, 3.0  # the stretch that all stories share
_MOST_STRETCH = 1e3  # of one story
_CORRECTIONS = 12  # of the stories' stretches, by their real stiffness


class Dampers:
    """The `parts` of a layout. By story, they have the strengths `start`, and bounds on their stiffness."""

    def __init__(
        self,
        layout: Layout,
        parts: Sequence[TunedPart],
        frame: FrameSprings,
        table: TuneTable,
        catalogue: Sequence[CatalogueEntry],
        units: UnitSystem,
    ) -> None:
        self.layout, self.parts, self.frame = layout, parts, frame
        self._table, self._units = table, units
        self._by_story = [[part for part in parts if part.story == story] for story in range(len(frame.stiffness))]
        self._offered = {
            story: story_sizes(here, catalogue, units)
            for story, here in enumerate(self._by_story)
            if catalogue and any(part.has_catalogue for part in here)
        }
        self._others = story_totals(without_parts(layout, parts))
        self._resized = cache(self._resize)
        self.start = np.array([strength_of(here) for here in self._by_story])
        self.least_stiffness = frame.stiffness * np.array(table.min_stiffness_ratio or 0.0) * (self.start > 0)
        self.most_stiffness = frame.stiffness * np.array(table.max_stiffness_ratio or np.inf)
        self._own_stiffness = np.array([sum(part.strength / part.drift for part in here) for here in self._by_story])
        self._start_stiffness = np.clip(self.totals(layout)[0], self._own_stiffness / 10, self._own_stiffness)

    def groups(self, name: str, offsets: Array) -> Iterator[StoryDamperGroup]:
        if not self.parts:
            return
        ranges = Ranges(name, self.start, self._table.min_strength, self._table.max_strength, offsets, self._units)
        smallest = _SMALLEST_DEVICES if self.layout.frames else _SMALLEST_TOTAL
        for story in ranges.stories():
            here = self._by_story[story]
            may_go = self.frame.stands and not (self.least_stiffness[story] or any(part.link for part in here))
            if story in self._offered:
                group = ranges.from_catalogue(story, list(map(strength_of, self._offered[story])), may_go=may_go)
            else:
                group = ranges.made_to_measure(story, smallest, partial(self._resize, story), may_go=may_go)
            yield replace(group, family=here[0].kind, lever=group.start / here[0].rating)

    @property
    def stretches(self) -> tuple[float, float]:
        """The least and the most that may be chosen.

        The shortest yield drift needs the least strength. So it is taken if only the stiffness ratio limits it, and
        the yield drifts stay if nothing does.
        """
        table = self._table
        is_made_to_measure = any(part.story not in self._offered for part in self.parts)
        wears = table.eta_capacity or all(part.has_capacity for part in self.parts)
        if table.keep_yield_drift or not is_made_to_measure or not (wears or table.max_stiffness_ratio):
            return 1.0, 1.0
        return (self._shortest_on_offer(), _LONGEST) if wears or table.members else (_SHORTEST, _SHORTEST)

    def _shortest_on_offer(self) -> float:
        """The stretch below which no device can be made stiffer, as strong as it is or much weaker."""
        reached = [1.0]
        for part, scale in product(self.parts, (1.0, 0.25)):
            with suppress(InputError):
                reached.append(part.resized(scale, _SHORTEST, self._units).drift / part.drift)
        return min(reached)

    def totals(self, layout: Layout) -> tuple[Array, Array]:
        """The story stiffness and strength that the parts add to a layout."""
        whole = story_totals(layout)
        stiffness = np.subtract(whole.stiffness, self._others.stiffness)
        strength = np.subtract(whole.yield_strength, self._others.yield_strength)
        is_present = strength > 1e-6 * self.start.max()
        return np.where(is_present, stiffness, 0.0), np.where(is_present, strength, 0.0)

    def steel(self, strengths: Array, stretch: float) -> float:
        """About what the parts weigh in these sizes."""
        return sum(part.steel for part in self._parts(strengths, self._stretches(strengths, stretch)) if part.strength)

    def sized(self, strengths: Array, stretch: float) -> Layout:
        """The layout with devices of these sizes, stretched until their real stiffness is within its bounds."""
        if not self.parts:
            return self.layout
        before = [part for here in self._by_story for part in here]
        stretches = self._stretches(strengths, stretch)
        for _ in range(_CORRECTIONS):
            layout = with_parts(self.layout, before, self._parts(strengths, stretches))
            if not (self._table.min_stiffness_ratio or self._table.max_stiffness_ratio):
                break
            found = self.totals(layout)[0]
            wanted = np.clip(found, self.least_stiffness, self.most_stiffness)
            misses = np.divide(found, wanted, out=np.ones(len(found)), where=found > 0)
            if np.abs(misses - 1).max() < TOLERANCE / 10:
                break
            stretches = np.clip(stretches * misses**1.3, 1 / _MOST_STRETCH, _MOST_STRETCH)
        return layout

    def _parts(self, strengths: Array, stretches: Array) -> list[TunedPart]:
        sizes = enumerate(zip(strengths, stretches, strict=True))
        return [part for story, size in sizes for part in self._resized(story, *size)]

    def _resize(self, story: int, strength: float, stretch: float = 1.0) -> list[TunedPart]:
        if strength and story in self._offered:
            return min(self._offered[story], key=lambda size: abs(strength_of(size) - strength))
        return [part.resized(strength / self.start[story], stretch, self._units) for part in self._by_story[story]]

    def _stretches(self, strengths: Array, shared: float) -> Array:
        """For each story, the stretch that is nearest to the `shared` one within the bounds on stiffness.

        Without an upper bound, a shorter yield drift may at most keep the stiffness of the starting design.
        """
        stretches = np.ones(len(strengths))
        for story in np.flatnonzero(strengths):
            own = self._own_stiffness[story] * strengths[story] / self.start[story]
            flexibility = 1 / self._start_stiffness[story] - 1 / self._own_stiffness[story]
            least, most = self.least_stiffness[story], self.most_stiffness[story]
            if math.isinf(most):
                most = max(1 / (1 / own + flexibility), self._start_stiffness[story], least)
            stiffness = np.clip(1 / (shared / own + flexibility), least, most)
            stretches[story] = own * (1 / stiffness - flexibility)
        return np.clip(stretches, 1 / _MOST_STRETCH, _MOST_STRETCH)
