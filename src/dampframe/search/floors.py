"""The steps below which a line's ladders may not go. They hold what frozen responses cannot show.

The inner loop sizes members under the last trial's responses, and so never sees that a lighter frame drifts more. A
line learns that from its trials, and keeps it here.
"""

from collections.abc import Iterable, Sequence

from dampframe.search.members import MemberChoice, stacked
from dampframe.search.problem import Problem
from dampframe.search.sizes.ladder import Ladder
from dampframe.search.usage import Place, Use

_SLOW_SHRINKING = 0.75  # of a member's capacity, in one round
_STIFFENING, _MOST_STIFFENING = 1.3, 2.0  # members grow with this power of a drift's usage, and by this factor at most
_LOOSE = 0.9  # a drift's usage below which members may soften again


class StepFloors:
    """`steps` has one for each of the problem's ladders."""

    def __init__(self, problem: Problem) -> None:
        self._ladders, self._aim = problem.ladders, problem.aim
        self._least = problem.least_steps or (0,) * len(problem.ladders)
        self.steps = list(self._least)

    def copy(self, problem: Problem) -> "StepFloors":
        other = StepFloors(problem)
        other.steps = list(self.steps)
        return other

    def raise_to(self, steps: Sequence[int]) -> None:
        self.steps = list(map(max, self.steps, steps))

    def lifted(self, steps: Sequence[int]) -> tuple[int, ...]:
        """These steps, none below its floor, and no column heavier than the one below it."""
        return stacked(self._ladders, list(map(max, steps, self.steps)))

    def for_round(self, steps: Sequence[int], *, is_early: bool) -> list[int]:
        """The lowest steps that may follow these. After the early rounds, what stiffens a new frame shrinks slowly."""
        lowest = []
        for ladder, step, floor in zip(self._ladders, steps, self.steps, strict=True):
            if ladder.stiffens and ladder.nature == "new" and not is_early:
                one_down = max(step - 1, 0)
                floor = max(floor, min(ladder.scaled(step, _SLOW_SHRINKING), one_down))
            lowest.append(floor)
        return lowest

    def remember_failures(self, steps: Sequence[int], members: MemberChoice) -> None:
        """A step that failed is not tried again, nor are those that are too little above it."""
        for number, (step, usage) in enumerate(zip(steps, members.usage, strict=True)):
            if usage > 1 and number not in members.stuck:
                least_that_may_hold = max(step + 1, self._ladders[number].scaled(step, usage**0.5))
                self._raise(number, min(least_that_may_hold, members.steps[number]))

    def take_back(self, before: Sequence[int], after: Sequence[int], places: Iterable[Place]) -> bool:
        """Undo the lightening of what stiffens these places, and the floors under them. Whether there was any."""
        places = list(places)
        below = [Place("", place.story - 1, place.frame) for place in places if place.story]
        lightened = [
            number
            for number, ladder in enumerate(self._ladders)
            if after[number] < before[number] and any(_stiffens(ladder, place) for place in places + below)
        ]
        for number in lightened:
            self._raise(number, before[number])
        return bool(lightened)

    def take_drifts(self, steps: Sequence[int], drifts: Sequence[Use], *, may_soften: bool) -> None:
        """Let the members answer for these drifts, which no dampers can take."""
        for number, (ladder, step) in enumerate(zip(self._ladders, steps, strict=True)):
            usages = [use.usage / self._aim for use in drifts if _stiffens(ladder, use.place)]
            if not usages:
                continue
            usage = max(usages)
            needed = ladder.scaled(step, min(usage**_STIFFENING, _MOST_STIFFENING))
            if usage > 1 / self._aim:
                first_with_bulk = ladder.carrying(1e-9)  # a wrap stiffens nothing, and a jacket does
                self._raise(number, max(needed, first_with_bulk))
            elif usage < _LOOSE and may_soften:
                self.steps[number] = max(min(self.steps[number], needed), self._least[number])
            else:
                self._raise(number, step)

    def _raise(self, number: int, step: int) -> None:
        self.steps[number] = max(self.steps[number], step)


def _stiffens(ladder: Ladder, place: Place) -> bool:
    return ladder.stiffens and place.story in ladder.stories and place.frame in {"", *ladder.frames}
