"""The outer loop: one line of designs, each of which is analysed and then corrected by what its checks say.

After each trial:

1. The members take their lightest steps that hold under its responses (`members`), above their `floors`.
2. Each group of dampers gets a usage: the largest, in its story and frames, of the checks that no member can mend.
3. The yield drifts are stretched by (wear / drift)^0.7, so that the devices' wear and the drift bind together.
4. The strengths move until no usage is expected above its aim (`strengths`), within the `profile`.
5. Where a story has no dampers that can grow, its members take its drift.
6. Where the dampers grow much, the members grow for what statics then puts on them.
"""

import copy
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import AnalysisError, InputError
from dampframe.search.floors import StepFloors
from dampframe.search.members import MemberChoice, lightest_steps, steps_for_stronger_dampers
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
_STRETCH_GAIN = 0.7
_LONGEST_STRETCH, _SHORTEST_STRETCH = 0.35, 0.06  # in its logarithm, in one round
_DRIFT_BY_STRETCH = 0.15  # the exponent with which the drift is taken to follow the yield drift
_LOOSE, _WITHIN, _NEAR, _FAR = 0.9, 1.03, 1.1, 1.25  # of the dampers' usage
_EARLY_ROUNDS = 2


class Line:
    """`sizes` is the next design, and `trials` are those so far. `tell` is handed each as soon as it is analysed.

    The dampers aim at `tightness` times the limits of drift, and if the line `leans_on_dampers`, at the limits of force
    too. `usage` is each group's in the last trial. `excess` is how far that trial fails what no size can mend, and
    `dampers_may_relieve` says whether stronger dampers could lessen any of it.
    """

    def __init__(self, problem: Problem, tell: Callable[[Trial], None]) -> None:
        self.problem, self.sizes, self._tell = problem, problem.start, tell
        self.trials: list[Trial] = []
        self.floors = StepFloors(problem)
        self.ties: Ties = ()
        self.tightness, self.leans_on_dampers = 1.0, False
        self.usage = np.ones(len(problem.groups))
        self.excess, self.dampers_may_relieve = 0.0, False
        self.refusal = ""
        self._rounds = 0
        self._last: Trial | None = None  # which may be of the line that this one branched from
        self._least_strengths = np.full(len(problem.groups), -np.inf)
        self._slopes = Slopes(problem.groups)

    def branch(self, problem: Problem | None = None) -> "Line":
        """A line that goes on from this one's next design; or from the start of a problem with the same dampers."""
        other = copy.copy(self)
        other.trials, other.floors, other._slopes = [], self.floors.copy(self.problem), copy.copy(self._slopes)
        other._slopes.forget_last_round()
        if problem:
            other.problem, other.sizes, other.floors, other._last = problem, problem.start, StepFloors(problem), None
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
        last, following = self.trials[-1].sizes.strengths + offsets, self.sizes.strengths + offsets
        return float(np.abs(np.log(following / last)).mean()) if offsets.size else 0.0

    @property
    def is_at_rest(self) -> bool:
        """Whether the next design is the last one again."""
        return bool(self.trials) and self.sizes.is_like(self.trials[-1].sizes)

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
            if not self._last or (self.refusal and not self.trials):
                raise
            self.refusal = str(error)
            self._retreat(self._last.sizes)
            return None if self.trials else self.advance(is_shaping=is_shaping, growth_aim=growth_aim)
        self._tell(trial)
        self.follow(trial, is_shaping=is_shaping, growth_aim=growth_aim)
        return trial

    def follow(self, trial: Trial, *, is_shaping: bool = False, growth_aim: float | None = None) -> None:
        """Go on from a design that has been analysed."""
        before, self._last = self._last, trial
        self.trials.append(trial)
        self.refusal = ""
        steps, is_early = trial.sizes.steps, self._rounds < _EARLY_ROUNDS
        was_too_light = before is not None and self._take_back_lightening(before, trial)

        lowest = self.floors.for_round(steps, is_early=is_early)
        if growth_aim is not None:
            lowest = list(map(max, lowest, steps))
        members = lightest_steps(self.problem, trial, lowest)

        uses = self._left_to_dampers(trial, members)
        strengths, stretch = self._dampers(trial, uses, is_shaping=is_shaping, growth_aim=growth_aim)
        if before and was_too_light:  # the members are to blame, so this round says little of the dampers
            self._slopes.forget_last_round()
            strengths = self._buildable(np.maximum(before.sizes.strengths, trial.sizes.strengths), upward=True)

        is_near_limits = trial.is_complete and self.usage.max(initial=0.0) <= (_NEAR if is_early else _FAR)
        if is_near_limits and self._rounds:
            self.floors.remember_failures(steps, members)
        self.floors.take_drifts(steps, self._beyond_dampers(trial, uses), may_soften=is_shaping)
        self.sizes = Sizes(strengths, stretch, self.floors.lifted(members.steps))
        self.sizes = replace(self.sizes, steps=steps_for_stronger_dampers(self.problem, trial, self.sizes))
        self._rounds += 1

    def _take_back_lightening(self, before: Trial, trial: Trial) -> bool:
        """Where a drift that was within its limit has leapt far beyond, the members get their earlier steps again."""
        if not (before.is_complete and trial.is_complete):
            return False
        held = {(use.check.level, use.place) for use in _drifts(before) if use.usage <= _WITHIN}
        leapt = [use.place for use in _drifts(trial) if use.usage > _FAR and (use.check.level, use.place) in held]
        return self.floors.take_back(before.sizes.steps, trial.sizes.steps, leapt)

    def _retreat(self, sound: Sizes) -> None:
        """Halfway back to a design that could be analysed, and to no lighter members than it had."""
        self.floors.raise_to(sound.steps)
        strengths = self._buildable((sound.strengths + self.sizes.strengths) / 2, upward=False)
        halfway = ((old + new) // 2 for old, new in zip(sound.steps, self.sizes.steps, strict=True))
        self.sizes = Sizes(strengths, sound.stretch, tuple(map(max, sound.steps, halfway)))

    def _profile(self) -> Profile:
        return Profile(self.problem.groups, is_smooth=self.problem.is_smooth, ties=self.ties)

    def _buildable(self, strengths: Array, *, upward: bool) -> Array:
        return on_offer(self.problem.groups, self._profile().allowed(strengths), upward=upward)

    def _left_to_dampers(self, trial: Trial, members: MemberChoice) -> list[Use]:
        """The uses that the dampers answer for, among those that no ladder can mend. This sets the `excess` too."""
        claims = Claims(self.problem.ladders)
        counted = {check.name for check in trial.verdict.checks} | {"largest_drift"}

        def is_left(use: Use) -> bool:
            ladder = claims.of(use)
            return use.check.name in counted and (ladder is None or ladder in members.stuck)

        left = list(filter(is_left, trial.uses))
        excesses: dict[str, float] = {}
        for use in left:
            if use.check.name not in OF_DRIFT and use.usage > 1:
                excesses[use.check.name] = max(excesses.get(use.check.name, 0.0), use.usage - 1)
        self.excess = sum(excesses.values())
        self.dampers_may_relieve = any(name not in _LOADED_BY_DAMPERS for name in excesses)
        if self.leans_on_dampers:
            return [use for use in left if use.check.name not in _LOADED_BY_DAMPERS]
        return [use for use in left if use.check.name in OF_DRIFT]

    def _group_usage(self, uses: Iterable[Use]) -> Array:
        """For each group of dampers, the largest of these uses that it relieves."""
        worst: dict[tuple[int | None, str], float] = {}
        for use in uses:
            where = use.place.story, use.place.frame
            worst[where] = max(worst.get(where, 0.0), use.usage)
        found = [[usage for where, usage in worst.items() if group.relieves(*where)] for group in self.problem.groups]
        return np.array([max(usages, default=0.0) for usages in found])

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
            self._remember_collapses(strengths, uses)

        stretching = self._stretching(wear, drift, stretch) if is_shaping and trial.is_complete else 1.0
        expected = np.maximum(wear / stretching, drift * stretching**_DRIFT_BY_STRETCH)
        expected = np.maximum(expected, _LEAST_USAGE)
        self._slopes.expect(expected)
        when_unsheltered = min(_BESIDE_THE_WORST * expected.max(), _LOOSE)
        expected = np.maximum(expected, when_unsheltered)

        only_grows = growth_aim is not None or not trial.is_complete
        least = np.maximum(self._least_strengths, strengths) if only_grows else self._least_strengths
        profile, aim = self._profile(), growth_aim or self.problem.aim
        wanted = self._slopes.next_strengths(
            strengths, expected / aim, lambda asked: profile.allowed(np.maximum(asked, least))
        )
        return on_offer(groups, wanted, upward=only_grows), stretch * stretching

    def _remember_collapses(self, strengths: Array, uses: Sequence[Use]) -> None:
        self._slopes.forget_last_round()
        has_fallen = self._group_usage(use for use in uses if use.check.name == "collapse") > 0
        raised = np.maximum(self._least_strengths, _AFTER_A_COLLAPSE * strengths)
        self._least_strengths = np.where(has_fallen, raised, self._least_strengths)

    def _stretching(self, wear: Array, drift: Array, stretch: float) -> float:
        """Stiff devices need the least strength, until they wear out: so both should be at their limits."""
        if not wear.any():
            return 1.0
        imbalance = np.log(wear.max() / max(drift.max(), _LEAST_USAGE))
        change = np.clip(_STRETCH_GAIN * imbalance, -_LONGEST_STRETCH, _LONGEST_STRETCH)
        if abs(change) < _SHORTEST_STRETCH:
            return 1.0
        return float(np.clip(stretch * np.exp(change), *self.problem.stretches) / stretch)

    def _beyond_dampers(self, trial: Trial, uses: Sequence[Use]) -> list[Use]:
        """The uses of drift in the stories that have no dampers which can grow."""
        pairs = zip(self.problem.groups, trial.sizes.strengths, strict=True)
        growing = [group for group, strength in pairs if strength < 0.99 * group.most]
        drifts = [use for use in uses if use.check.name in OF_DRIFT and use.place.story is not None]
        places = {(use.place.story, use.place.frame) for use in drifts}
        unserved = {where for where in places if not any(group.relieves(*where) for group in growing)}
        return [use for use in drifts if (use.place.story, use.place.frame) in unserved]


def _drifts(trial: Trial) -> list[Use]:
    return [use for use in trial.uses if use.check.name == "drift"]
