"""The dampers of a shear building, as story totals."""

from collections.abc import Sequence

import numpy as np

from dampframe.search.problem import DamperGroup
from dampframe.search.sizes.draft import Draft, three_digits
from dampframe.search.sizes.ladder import Ladder
from dampframe.search.starts import FirstGuess
from dampframe.search.study_file import story_totals_table
from dampframe.search.trial import Sizes
from dampframe.structure.devices import DeviceCapacity, Hysteresis
from dampframe.structure.kinds import KINDS
from dampframe.structure.kinds.base import USUAL_YIELD_DRIFT
from dampframe.structure.layout import Layout, StoryDampers

_LAW = Hysteresis("steel01", hardening=0.02)
_CAPACITY = DeviceCapacity(KINDS["brb"].ductilities[0], KINDS["brb"].ductilities[1])


class StoryTotals:
    """Bilinear dampers with the capacities of BRBs, or linear viscous ones. A story's dampers count as one device."""

    ladders: Sequence[Ladder] = ()

    def __init__(self, layout: Layout, guess: FirstGuess, *, is_viscous: bool) -> None:
        self._heights, self._guess, self._is_viscous = np.array(layout.floors.story_heights), guess, is_viscous
        stories, strongest = range(layout.floors.basement_stories, len(self._heights)), guess.shears.max()
        self.start = guess.shears[stories]
        self.groups = [
            DamperGroup(story, "", 0.03 * strongest, 30 * strongest, 0.35 * guess.shears[story], optional=True)
            for story in stories
        ]
        self.stretches = (1.0, 1.0) if is_viscous else (0.5, 3.0)

    def write(self, draft: Draft, sizes: Sizes) -> None:
        strengths = np.zeros(len(self._heights))
        strengths[[group.story for group in self.groups]] = list(map(three_digits, sizes.strengths))
        if not strengths.any():
            return
        if self._is_viscous:
            coefficients = tuple(map(three_digits, strengths / self._guess.velocity))
            table = story_totals_table(StoryDampers((), (), viscous=coefficients), draft.units)
            draft.data["dampers"] = {"viscous_coefficient": table["viscous_coefficient"]}
        else:
            stiffness = strengths / (sizes.stretch * USUAL_YIELD_DRIFT * self._heights.mean())
            totals = tuple(map(three_digits, stiffness)), tuple(strengths.tolist())
            draft.data["dampers"] = story_totals_table(StoryDampers(*totals, _LAW, capacity=_CAPACITY), draft.units)
        by_force = {"viscous" if self._is_viscous else "strength": float(strengths.sum()) / 1e3}
        draft.take("Dampers", device=int(np.count_nonzero(strengths)), **by_force)
