"""The inner loop: each ladder's lightest step that holds under the responses of a trial. It runs no history.

All ladders move at once. Each keeps the usage that it has seen at its steps, and goes to where that usage, times the
step's capacity, points: between the highest step that failed and the lowest that held. With c the
capacity and u the usage at a step, the next try is the lowest step with

    capacity >= c u / 0.96 upward,    capacity >= c u / 0.92 downward

The gap between those two aims keeps a ladder from stepping to and fro.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from dampframe.basics.errors import AnalysisError, InputError
from dampframe.search.problem import Problem
from dampframe.search.sizes.ladder import Claims, Ladder
from dampframe.search.trial import Sizes, Trial
from dampframe.search.usage import Use

_CHECKS_A_ROUND = 6
_TO_STAY, _TO_MOVE, _TO_SHRINK = 0.995, 0.96, 0.92  # the usage that keeps a step, and that takes a higher or a lower
_WORTH_A_TRY = 1.05  # a step down is tried if the usage that is expected there is below this
_NO_GAIN, _FAR, _LEAST_STRIDE = 1.03, 1.6, 1.25
_MUCH_STRONGER = 1.15


@dataclass(frozen=True)
class MemberChoice:
    """The `steps`, the `usage` of each ladder in the trial itself, and the ladders of which no step holds."""

    steps: tuple[int, ...]
    usage: Sequence[float]
    stuck: frozenset[int]


class _Climb:
    """One ladder's search, from the step of the trial, and not below the `floor`."""

    def __init__(self, ladder: Ladder, start: int, floor: int) -> None:
        self._ladder, self._start, self.floor = ladder, start, floor
        self.seen: dict[int, float] = {}

    @property
    def _lowest_that_holds(self) -> int | None:
        holding = (step for step, usage in self.seen.items() if usage <= self._limit(step) and step >= self.floor)
        return min(holding, default=None)

    @property
    def is_stuck(self) -> bool:
        """Whether no step holds: up to the last, or up to a far heavier new size that is worse than a lighter one."""
        if self._lowest_that_holds is not None or not (tried := self._tried):
            return False
        steps, best, top = self._ladder.steps, self._best_tried, max(tried)
        is_worse = self._ladder.nature == "new" and self.seen[top] > _NO_GAIN * self.seen[best]
        return top == self._ladder.last or (is_worse and steps[top].capacity >= _FAR * steps[min(tried)].capacity)

    @property
    def _tried(self) -> list[int]:
        return [step for step in self.seen if step >= self.floor]

    @property
    def _best_tried(self) -> int:
        least = min(self.seen[step] for step in self._tried)
        return min(step for step in self._tried if self.seen[step] <= _NO_GAIN * least)

    def _limit(self, step: int) -> float:
        if step in (self._start, self._ladder.last):
            return _TO_STAY
        return _TO_MOVE if step > self._start else _TO_SHRINK

    def next_try(self) -> int:
        ladder, top = self._ladder, self._lowest_that_holds
        failed = [step for step in self._tried if top is None or step < top]
        bottom = max(failed, default=self.floor - 1)
        if top is None and not failed:
            return self.floor
        if top is None:  # ever longer strides, so that a hopeless climb ends soon
            factor = max(min(self.seen[bottom] / _TO_MOVE, 3.0), _LEAST_STRIDE ** (len(failed) - 1))
            return self._best_tried if self.is_stuck else max(ladder.scaled(bottom, factor), bottom + 1)
        if top - 1 <= bottom:
            return top
        expected = self.seen[top] * ladder.steps[top].capacity / ladder.steps[top - 1].capacity
        if expected > _WORTH_A_TRY and top <= self._start and ladder.nature == "new":
            return top
        guess = ladder.scaled(top, self.seen[top] / _TO_SHRINK)
        return min(guess, top - 1) if guess > bottom else (bottom + top) // 2

    def choice(self) -> int:
        top = self._lowest_that_holds
        if top is not None:
            return top
        is_gaining = not self._tried or self._best_tried == max(self._tried)
        return self.next_try() if is_gaining else self._best_tried


def lightest_steps(problem: Problem, trial: Trial, floors: Sequence[int], reserve: float = 1.0) -> MemberChoice:
    """No ladder goes below its step of the `floors`. All usage is multiplied by the `reserve`."""
    ladders, steps = problem.ladders, trial.sizes.steps
    claims = Claims(ladders)
    climbs = [_Climb(*each) for each in zip(ladders, steps, floors, strict=True)]
    usage = own = ladder_usage(ladders, claims, trial.uses, steps)
    for checks in range(_CHECKS_A_ROUND + 1):
        for climb, step, found in zip(climbs, steps, usage, strict=True):
            climb.seen[step] = reserve * found
        steps = stacked(ladders, [climb.next_try() for climb in climbs])
        if checks == _CHECKS_A_ROUND or all(step in climb.seen for climb, step in zip(climbs, steps, strict=True)):
            break
        try:
            uses = problem.recheck(trial, steps)
        except (InputError, AnalysisError):  # such as a column that gravity alone would crush
            if steps == tuple(map(max, steps, trial.sizes.steps)):
                break
            for climb, step in zip(climbs, trial.sizes.steps, strict=True):
                climb.floor = max(climb.floor, step)
            steps, usage = trial.sizes.steps, own
            continue
        usage = ladder_usage(ladders, claims, uses, steps)
    stuck = frozenset(number for number, climb in enumerate(climbs) if climb.is_stuck)
    return MemberChoice(stacked(ladders, [climb.choice() for climb in climbs]), own, stuck)


def steps_for_stronger_dampers(problem: Problem, trial: Trial, following: Sizes) -> tuple[int, ...]:
    """The steps of the design that follows a trial, raised for the forces of its stronger dampers.

    The trial's responses stay, so only the statics see those forces, and no story gets its first dampers here.
    """
    strengths = np.where(trial.sizes.strengths > 0, np.maximum(trial.sizes.strengths, following.strengths), 0.0)
    if not (problem.ladders and (strengths > _MUCH_STRONGER * trial.sizes.strengths).any()):
        return following.steps
    stronger = replace(trial, sizes=Sizes(strengths, trial.sizes.stretch, following.steps))
    try:
        uses = problem.recheck(stronger, following.steps)
    except (InputError, AnalysisError):
        return following.steps
    stronger = replace(stronger, findings=replace(trial.findings, uses=tuple(uses)))
    return lightest_steps(problem, stronger, following.steps).steps


def ladder_usage(ladders: Sequence[Ladder], claims: Claims, uses: Sequence[Use], steps: Sequence[int]) -> list[float]:
    """The worst that each answers for, over its aim; and what the last step of a ladder that it backs would leave."""
    usage = [0.0] * len(ladders)
    for use in uses:
        if (number := claims.of(use)) is not None:
            usage[number] = max(usage[number], use.usage / ladders[number].aim)
    numbers = {ladder: number for number, ladder in enumerate(ladders)}
    for number, ladder in enumerate(ladders):
        for backed in ladder.backs:
            at = numbers[backed]
            left = usage[at] * backed.steps[steps[at]].capacity / backed.steps[-1].capacity
            usage[number] = max(usage[number], left)
    return usage


def stacked(ladders: Sequence[Ladder], steps: Sequence[int]) -> tuple[int, ...]:
    """With no column heavier than the one below it, and no jacket that stands on a thinner one."""
    found = list(steps)
    numbers = {(each.kind, part): number for number, each in enumerate(ladders) for part in each.parts}
    for number in sorted(range(len(ladders)), key=lambda number: -max(ladders[number].stories, default=0)):
        ladder = ladders[number]
        stands_on = ladder.stands_on if found[number] or ladder.nature == "new" else ()
        for below in {numbers.get((ladder.kind, part), number) for part in stands_on} - {number}:
            found[below] = max(found[below], ladders[below].carrying(ladder.steps[found[number]].bulk))
    return tuple(found)
