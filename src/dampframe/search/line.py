"""The outer loop: one line of designs, each of which is analysed and then corrected by what its checks say."""

import copy
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import AnalysisError, InputError
from dampframe.search.members import MemberChoice, lightest_steps, stacked
from dampframe.search.problem import Problem
from dampframe.search.profile import Profile, Ties
from dampframe.search.sizes.ladder import Claims
from dampframe.search.strengths import Slopes, on_offer
from dampframe.search.trial import Sizes, Trial
from dampframe.search.usage import OF_DRIFT, WEAR, Use

_LEAST_USAGE = 0.3  # a group with less moves as if it had this
_BESIDE_THE_WORST = 0.55  # and one beside a weak story, which shelters it, as if it had this share of the worst
_LOADED_BY_DAMPERS = ("beam_span", "brace_strength", "min_stiffness_ratio", "max_stiffness_ratio")
_AFTER_A_COLLAPSE = 1.1  # the least factor on the strength of the story that collapsed, for good
_LONGEST_STRETCH, _SHORTEST_STRETCH = 0.35, 0.06  # in its logarithm, in one round
_DRIFT_BY_STRETCH = 0.15  # the exponent with which the drift is taken to follow the yield drift
_STIFFENING = 1.3  # the exponent with which members grow for a drift that no dampers take
_LOOSE, _NEAR, _FAR = 0.9, 1.1, 1.25  # of the dampers' usage
_FIRST_ROUNDS, _SLOW_SHRINKING = 2, 0.75


def _least_steps(problem: Problem) -> list[int]:
    return list(problem.least_steps or [0] * len(problem.ladders))


class Line:
    """`sizes` is the next design, and `trials` are those so far. `tell` is handed each as soon as it is analysed.

    The ladders keep above their `floors`. The dampers aim at `tightness` times the limits of drift, and if the line
    `leans_on_dampers`, at the limits of force too. `excess` is how far the last trial fails what no size can mend;
    `dampers_may_relieve` says whether stronger dampers could lessen any of that.
    """

    def __init__(self, problem: Problem, tell: Callable[[Trial], None]) -> None:
        self.problem, self.sizes, self._tell = problem, problem.start, tell
        self.trials: list[Trial] = []
        self.floors = _least_steps(problem)
        self.tightness, self.leans_on_dampers, self.excess = 1.0, False, 0.0
        self.dampers_may_relieve = False
        self.ties: Ties = ()
        self.refusal = ""
        self.usage = np.ones(len(problem.groups))
        self._rounds = 0
        self._least = np.full(len(problem.groups), -np.inf)
        self._slopes = Slopes(problem.groups)

    def branch(self, problem: Problem | None = None) -> "Line":
        """A line that goes on from this one's next design; or from the start of a problem with the same dampers."""
        other = copy.copy(self)
        other.trials, other.floors, other._slopes = [], list(self.floors), copy.copy(self._slopes)
        other._slopes.forget_last_round()
        if problem:
            other.problem, other.sizes, other.floors = problem, problem.start, _least_steps(problem)
        return other

    @property
    def promised_cost(self) -> float:
        """That of the next design, which is meant to be just at its limits."""
        try:
            return self.problem.cost(self.sizes)
        except InputError:
            return np.inf

    @property
    def move(self) -> float:
        """From the last design to the next: the mean change in the logarithm of the stories' whole strength."""
        offsets = np.array([group.offset for group in self.problem.groups])
        moves = np.log((self.sizes.strengths + offsets) / (self.trials[-1].sizes.strengths + offsets))
        return float(np.abs(moves).mean()) if moves.size else 0.0

    def tie(self, ties: Ties) -> None:
        self.ties = ties
        self.sizes = replace(self.sizes, strengths=self._profile().allowed(self.sizes.strengths))

    def advance(self, *, is_shaping: bool = False, growth_aim: float | None = None) -> Trial | None:
        """Analyse the next design, and find the one after it. None if it cannot be analysed; `refusal` says why.

        Only while the line `is_shaping` do the yield drifts change. With a `growth_aim`, no size shrinks.
        """
        try:
            trial = self.problem.trial(self.sizes)
        except (InputError, AnalysisError) as error:
            if not self.trials:
                raise
            self.refusal = str(error)
            self._retreat()
            return None
        self._tell(trial)
        self.follow(trial, is_shaping=is_shaping, growth_aim=growth_aim)
        return trial

    def follow(self, trial: Trial, *, is_shaping: bool = False, growth_aim: float | None = None) -> None:
        """Go on from a design that has been analysed."""
        self.trials.append(trial)
        self.refusal = ""
        members = lightest_steps(self.problem, trial, self._lowest_steps(trial, may_shrink=growth_aim is None))
        uses = self._left_to_dampers(trial, members)
        strengths, stretch = self._dampers(trial, uses, is_shaping=is_shaping, growth_aim=growth_aim)
        self._remember_failures(trial, members)
        self.sizes = Sizes(strengths, stretch, self._stiffened(trial, uses, members.steps, may_soften=is_shaping))
        self._rounds += 1

    def _lowest_steps(self, trial: Trial, *, may_shrink: bool) -> list[int]:
        """Frozen responses hide that a lighter frame drifts more, so after the first rounds it shrinks slowly."""
        lowest = []
        for ladder, step, floor in zip(self.problem.ladders, trial.sizes.steps, self.floors, strict=True):
            is_slow = ladder.stiffens and ladder.nature == "new" and self._rounds >= _FIRST_ROUNDS
            free = min(ladder.scaled(step, _SLOW_SHRINKING), max(step - 1, 0)) if is_slow else 0
            lowest.append(max(floor, free if may_shrink else step))
        return lowest

    def _remember_failures(self, trial: Trial, members: MemberChoice) -> None:
        """A step that failed in a design near its limits is not tried again."""
        worst = self.usage.max(initial=0.0)
        if not trial.is_complete or worst > (_NEAR if self._rounds < _FIRST_ROUNDS else _FAR):
            return
        for number, (step, usage) in enumerate(zip(trial.sizes.steps, members.usage, strict=True)):
            if usage > 1 and number not in members.stuck and self._rounds:
                failed = max(step + 1, self.problem.ladders[number].scaled(step, usage**0.5))
                self.floors[number] = max(self.floors[number], min(failed, members.steps[number]))

    def _retreat(self) -> None:
        """Halfway back to the last design, and to no lighter members than it had."""
        last = self.trials[-1].sizes
        self.floors = list(map(max, self.floors, last.steps))
        strengths = self._profile().allowed((last.strengths + self.sizes.strengths) / 2)
        steps = tuple(map(max, last.steps, self.sizes.steps))
        self.sizes = Sizes(on_offer(self.problem.groups, strengths, upward=False), last.stretch, steps)

    def _profile(self) -> Profile:
        return Profile(self.problem.groups, is_smooth=self.problem.is_smooth, ties=self.ties)

    def _left_to_dampers(self, trial: Trial, members: MemberChoice) -> list[Use]:
        """The uses that the dampers answer for, among those that no ladder can mend. This sets the `excess` too."""
        claims = Claims(self.problem.ladders)
        of_run = {check.name for check in trial.verdict.checks} | {"largest_drift"}
        left = [use for use in trial.uses if (at := claims.of(use)) is None or at in members.stuck]
        left = [use for use in left if use.check.name in of_run]
        worst: dict[str, float] = {}
        for use in (each for each in left if each.check.name not in OF_DRIFT):
            worst[use.check.name] = max(worst.get(use.check.name, 1.0), use.usage)
        self.excess = sum(worst.values()) - len(worst)
        self.dampers_may_relieve = any(usage > 1 for name, usage in worst.items() if name not in _LOADED_BY_DAMPERS)
        if self.leans_on_dampers:
            return [use for use in left if use.check.name not in _LOADED_BY_DAMPERS]
        return [use for use in left if use.check.name in OF_DRIFT]

    def _group_usage(self, uses: Iterable[Use]) -> Array:
        worst: dict[tuple[int | None, str], float] = {}
        for use in uses:
            at = use.place.story, use.place.frame
            worst[at] = max(worst.get(at, 0.0), use.usage)
        found = [[usage for at, usage in worst.items() if group.relieves(*at)] for group in self.problem.groups]
        return np.array([max(each, default=0.0) for each in found])

    def _dampers(
        self, trial: Trial, uses: list[Use], *, is_shaping: bool, growth_aim: float | None
    ) -> tuple[Array, float]:
        """The next strengths, and the next factor on the yield drifts."""
        groups, strengths, stretch = self.problem.groups, trial.sizes.strengths, trial.sizes.stretch
        if not groups:
            return strengths, stretch
        wear = self._group_usage(use for use in uses if use.check.name in WEAR)
        drift = self._group_usage(use for use in uses if use.check.name not in WEAR) / self.tightness
        self.usage = np.maximum(np.maximum(wear, drift), _LEAST_USAGE)
        if trial.is_complete:
            self._slopes.learn(strengths, self.usage)
        else:
            self._slopes.forget_last_round()
            fallen = self._group_usage(use for use in uses if use.check.name == "collapse") > 0
            self._least = np.where(fallen, np.maximum(self._least, _AFTER_A_COLLAPSE * strengths), self._least)
        change = self._stretching(wear, drift, stretch) if is_shaping and trial.is_complete else 1.0
        expected = np.maximum(np.maximum(wear / change, drift * change**_DRIFT_BY_STRETCH), _LEAST_USAGE)
        self._slopes.expect(expected)
        expected = np.maximum(expected, min(_BESIDE_THE_WORST * expected.max(), _LOOSE))
        only_grows = growth_aim is not None or not trial.is_complete
        least = np.maximum(self._least, strengths if only_grows else -np.inf)
        profile = self._profile()
        wanted = self._slopes.next_strengths(
            strengths,
            expected / (growth_aim or self.problem.aim),
            lambda each: profile.allowed(np.maximum(each, least)),
        )
        return on_offer(groups, wanted, upward=only_grows), stretch * change

    def _stretching(self, wear: Array, drift: Array, stretch: float) -> float:
        """Stiff devices need the least strength, until they wear out: so both should be at their limits."""
        if not wear.any():
            return 1.0
        change = np.clip(0.7 * np.log(wear.max() / max(drift.max(), _LEAST_USAGE)), -_LONGEST_STRETCH, _LONGEST_STRETCH)
        if abs(change) < _SHORTEST_STRETCH:
            return 1.0
        return float(np.clip(stretch * np.exp(change), *self.problem.stretches) / stretch)

    def _stiffened(self, trial: Trial, uses: list[Use], steps: tuple[int, ...], *, may_soften: bool) -> tuple[int, ...]:
        """Where a story has no dampers that can grow, its members take its drift."""
        pairs = zip(self.problem.groups, trial.sizes.strengths, strict=True)
        growing = [group for group, strength in pairs if strength < 0.99 * group.most]
        drifts = [use for use in uses if use.check.name in OF_DRIFT and use.place.story is not None]
        places = {(use.place.story, use.place.frame) for use in drifts}
        unserved = {at for at in places if not any(group.relieves(*at) for group in growing)}
        drifts = [use for use in drifts if (use.place.story, use.place.frame) in unserved]
        for number, ladder in enumerate(self.problem.ladders):
            own = (
                use for use in drifts if use.place.story in ladder.stories and use.place.frame in {"", *ladder.frames}
            )
            found = [use.usage / self.problem.aim for use in own] if ladder.stiffens else []
            step, usage = trial.sizes.steps[number], max(found, default=1.0)
            needed = ladder.scaled(step, min(usage**_STIFFENING, 2.0))
            if usage > 1 / self.problem.aim:
                self.floors[number] = max(self.floors[number], needed, ladder.carrying(1e-9))
            elif usage < _LOOSE and may_soften:
                self.floors[number] = min(self.floors[number], needed)
            elif found:
                self.floors[number] = max(self.floors[number], step)
        return stacked(self.problem.ladders, list(map(max, steps, self.floors)))
