"""The strengths that one story's dampers may take, and the limits at the two ends in words."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.basics.units import Kind, UnitSystem
from dampframe.search.problem import DamperGroup

_RANGE = 30.0  # without a bound, the search ends at this many times the starting design's strongest story
_AT_MIN_STRENGTH, _AT_MAX_STRENGTH = "within tune.min_strength", "within tune.max_strength"


@dataclass(frozen=True, eq=False)
class StoryDamperGroup(DamperGroup):
    """All tuned dampers of a story that yield, or all that are viscous; its `stack` is their name.

    They have the strength `start` at first. `floor` is empty where no limit holds the least strength.
    """

    start: float = 0.0
    floor: str = ""
    ceiling: str = ""

    @property
    def allows_start(self) -> bool:
        if self.offered:
            return bool(np.isclose(self.offered, self.start, rtol=1e-6).any())
        return self.least * (1 - 1e-6) <= self.start <= self.most * (1 + 1e-6)


@dataclass(frozen=True, eq=False)
class Ranges:
    """Those of the dampers with this `name`. By story, they have the strengths `start`, the user's bounds `least` and
    `most`, if any, and the search's `offsets`.
    """

    name: str
    start: Array
    least: Sequence[float] | None
    most: Sequence[float] | None
    offsets: Array
    units: UnitSystem

    def stories(self) -> list[int]:
        """Those that have dampers to resize."""
        for story, strength in enumerate(self.start):
            if self._bounds(story)[0] and not strength:
                raise InputError(f"tune.min_strength: story {story + 1} has no damper to resize; give it 0, or add one")
        return [story for story, strength in enumerate(self.start) if strength]

    def from_catalogue(self, story: int, sizes: Sequence[float], *, may_go: bool) -> StoryDamperGroup:
        """`sizes` are the strengths on offer, from the weakest up."""
        least, most = self._bounds(story)
        offered = tuple(size for size in sizes if least <= size <= most)
        if not offered:
            raise InputError(
                f"tune: no size of the catalogue is within the limits on strength and depth in story {story + 1}; "
                "relax them, or set tune.sizing = 'panel'"
            )
        floor = "within the catalogue" if offered[0] == sizes[0] else _AT_MIN_STRENGTH
        ceiling = "within the catalogue and the devices' size limits" if offered[-1] == sizes[-1] else _AT_MAX_STRENGTH
        return self._group(story, (offered[0], floor), (offered[-1], ceiling), offered, may_go=may_go)

    def made_to_measure(
        self, story: int, smallest: float, build: Callable[[float], object] = float, *, may_go: bool
    ) -> StoryDamperGroup:
        """Unless a bound says otherwise, from the share `smallest` of the strongest story.

        `build` raises an `InputError` for a strength beyond the devices' size limits.
        """
        least, most = self._bounds(story)
        ceiling = _AT_MAX_STRENGTH
        if math.isinf(most):
            most = _RANGE * max(self.start.max(), least)
            ceiling = f"in this search, which ends at {_RANGE:g} times the starting design's strongest story"
        most, refusal = _strongest(build, most)
        if refusal:
            ceiling = f"within their size limits ({refusal})"
        if least > most:
            shown = self.units.show(most, Kind.FORCE)
            raise InputError(f"tune.min_strength: story {story + 1} can have at most {shown} {ceiling}")
        floor = _AT_MIN_STRENGTH if least else ""
        least = least or min(smallest * self.start.max(), self.start[story], most / 2)
        return self._group(story, (least, floor), (most, ceiling), may_go=may_go)

    def _bounds(self, story: int) -> tuple[float, float]:
        return self.least[story] if self.least else 0.0, self.most[story] if self.most else math.inf

    def _group(
        self,
        story: int,
        bottom: tuple[float, str],
        top: tuple[float, str],
        offered: tuple[float, ...] = (),
        *,
        may_go: bool,
    ) -> StoryDamperGroup:
        (least, floor), (most, ceiling) = bottom, top
        is_optional = may_go and not self._bounds(story)[0]
        sizes = least, most, self.offsets[story], is_optional
        return StoryDamperGroup(
            story, self.name, *sizes, offered=offered, start=self.start[story], floor=floor, ceiling=ceiling
        )


def _strongest(build: Callable[[float], object], most: float) -> tuple[float, str]:
    """By bisection: the greatest strength up to `most` that can be built, and what forbids a greater one, if any."""
    possible, beyond, refusal = most * 1e-6, most, ""
    strength = most
    while beyond > 1.001 * possible:
        try:
            build(strength)
            possible = strength
        except InputError as error:
            beyond, refusal = strength, str(error).partition(";")[0]
        strength = math.sqrt(possible * beyond)
    return possible, refusal
