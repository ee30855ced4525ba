"""A design as a search holds it, and what its judge found."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol, TypeVar

import numpy as np

from dampframe.assessment.verdict import Verdict
from dampframe.basics.arrays import Array
from dampframe.search.usage import Use
from dampframe.study.loader import Study


@dataclass(frozen=True, eq=False)
class Sizes:
    """Each group of dampers' story shear, one factor on all their yield drifts, and the step of each ladder."""

    strengths: Array
    stretch: float = 1.0
    steps: tuple[int, ...] = ()

    def is_like(self, other: "Sizes") -> bool:
        return self.steps == other.steps and np.allclose(self.strengths, other.strengths, rtol=2e-3)


@dataclass(frozen=True, eq=False)
class Findings:
    """The verdict of `run` on a `study`, and its checks place by place.

    `lost` is the share of the histories that collapsed or gave no answer; the `uses` are then those of the others.
    `recheck` gives the uses of the same building with other members, under the responses of this one.
    `analyses` are the judge's own, which the search does not read.
    """

    study: Study
    verdict: Verdict
    uses: tuple[Use, ...]
    lost: float = 0.0
    recheck: Callable[[Study], Sequence[Use]] = lambda _: ()
    analyses: Any = None


class Judge(Protocol):
    """Whatever analyses a study, and checks it as `run` does."""

    def findings(self, study: Study) -> Findings: ...


@dataclass(frozen=True, eq=False, repr=False)
class Trial:
    """A design that was analysed. Its `cost` is what the search lessens."""

    sizes: Sizes
    cost: float
    findings: Findings

    @property
    def study(self) -> Study:
        return self.findings.study

    @property
    def verdict(self) -> Verdict:
        return self.findings.verdict

    @property
    def uses(self) -> tuple[Use, ...]:
        return self.findings.uses

    @property
    def passed(self) -> bool:
        return self.verdict.outcome == "passed"

    @property
    def is_complete(self) -> bool:
        """Whether every history reached its end."""
        return not self.findings.lost

    @cached_property
    def worst(self) -> Use:
        """The largest demand over its limit, with the margin for the records' scatter."""
        return max(self.uses, key=lambda use: use.usage)

    @property
    def usage(self) -> float:
        return self.worst.usage

    @property
    def drift_usage(self) -> float | None:
        """The largest drift over its limit, without the margin, if every run reached its end."""
        drifts = (use.ratio for use in self.uses if use.check.name == "drift")
        return max(drifts, default=None) if self.is_complete else None

    @cached_property
    def excesses(self) -> dict[str, float]:
        """By how much each check of `run` that is not met exceeds 1 at its worst place, without the margin."""
        of_run = {check.name for check in self.verdict.checks}
        worst: dict[str, float] = {}
        for use in (each for each in self.uses if each.ratio > 1 and each.check.name in of_run):
            worst[use.check.name] = max(worst.get(use.check.name, 0.0), use.ratio - 1)
        return worst

    @property
    def is_within_limits(self) -> bool:
        """Whether every run ended, and no demand is above its limit. The verdict may still be open."""
        return self.is_complete and not (self.verdict.with_status("failed") or self.excesses)

    @property
    def holds(self) -> bool:
        """Whether it is within all limits, with the margin, and meets the search's own rules."""
        return self.usage <= 1 and self.is_within_limits


T = TypeVar("T", bound=Trial)


def best_of(trials: Sequence[T]) -> T:
    """The cheapest design that holds and passes. If none does, the one with the fewest lost runs, and then the least
    excess: of the drift, of the other checks, and of the margin, in that order."""

    def rank(trial: Trial) -> tuple[float, ...]:
        lost, drift = trial.findings.lost, trial.excesses.get("drift", 0.0)
        others = sum(trial.excesses.values()) - drift
        return lost, drift, others, not trial.passed, max(trial.usage, 1.0), -trial.cost if lost else trial.cost

    return min(trials, key=rank)
