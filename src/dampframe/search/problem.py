"""What a search is asked: the sizes that may change, what they cost, and how they are judged."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from dampframe.search.sizes.ladder import Ladder
from dampframe.search.trial import Judge, Sizes, Trial
from dampframe.search.usage import Use
from dampframe.study.loader import Study

LEAST_OF_STORY_BELOW = 0.5


@dataclass(frozen=True, eq=False)
class DamperGroup:
    """Dampers of one `story`, from 0, that grow together. Their size is their story shear, from `least` to `most`.

    The groups of one `stack` stand above each other. They relieve the places of the `frames`, or without any of all.
    `offset` is what the story is taken to resist without them, and they may be left out if they are `optional`.
    If sizes are `offered`, there are no others. Groups of one `family` can be one type of device, whose force times
    the `lever` is their story shear. In a smooth profile they have `least_of_below` of the group under them.
    """

    story: int
    stack: Hashable
    least: float
    most: float
    offset: float
    optional: bool
    frames: frozenset[str] = frozenset()
    offered: tuple[float, ...] = ()
    family: Hashable = None
    lever: float = 1.0
    least_of_below: float = LEAST_OF_STORY_BELOW

    def relieves(self, story: int | None, frame: str) -> bool:
        """Whether it answers for a place in this story and frame; None and "" are all."""
        return story in (None, self.story) and (not (frame and self.frames) or frame in self.frames)


class Problem:
    """`stretches` bound the factor on the yield drifts. With `is_smooth`, the strengths keep a profile that an
    engineer would draw. `types` is the most types of device in each family.

    The dampers `aim` at this usage. Up to so many `free_rounds` follow each other while they promise the
    `least_saving`. No ladder goes below its `least_steps`, if there are any. If the search `compares`, other ways to
    meet the limits get lines of their own. One that `trades` ends with `search.trading`, with so many `restarts`.
    """

    start: Sizes
    groups: Sequence[DamperGroup]
    ladders: Sequence[Ladder] = ()
    least_steps: tuple[int, ...] = ()
    stretches: tuple[float, float] = (1.0, 1.0)
    is_smooth = False
    compares = True
    types: int | None = None
    aim, free_rounds, least_saving = 0.985, 5, 0.015
    trades, restarts = False, 0

    def cost(self, sizes: Sizes) -> float:
        """What the search lessens. An `InputError` says why these sizes cannot be built."""
        raise NotImplementedError

    def trial(self, sizes: Sizes) -> Trial:
        """These sizes, analysed and checked."""
        raise NotImplementedError

    def recheck(self, trial: Trial, steps: tuple[int, ...]) -> Sequence[Use]:
        """The uses with other steps of the `ladders`, under the responses of a trial."""
        raise NotImplementedError

    def with_fewer_bays(self, sizes: Sizes) -> "Problem | None":
        """The problem with its devices in fewer bays, which starts from these sizes; None if that cannot pay."""
        return None


class StudyProblem(Problem):
    """One whose trials are studies, which the `judge` analyses as `run` does."""

    judge: Judge

    def build(self, sizes: Sizes) -> tuple[Study, float]:
        """The study with these sizes, and its cost."""
        raise NotImplementedError

    def cost(self, sizes: Sizes) -> float:
        return self.build(sizes)[1]

    def trial(self, sizes: Sizes) -> Trial:
        study, cost = self.build(sizes)
        return Trial(sizes, cost, self.judge.findings(study))

    def recheck(self, trial: Trial, steps: tuple[int, ...]) -> Sequence[Use]:
        study, _ = self.build(replace(trial.sizes, steps=steps))
        return trial.findings.recheck(study)
