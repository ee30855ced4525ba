"""A trial of the search, with what a tuning reports of it."""

from dataclasses import dataclass
from functools import cached_property

from dampframe.analysis.results import EngineName
from dampframe.assessment.suite import peak_drift
from dampframe.basics.arrays import Array
from dampframe.search.trial import Trial
from dampframe.study.motions import Suite
from dampframe.tuning.judge import STIFFNESS_BOUNDS
from dampframe.workflows.full_run.judging import Judged
from dampframe.workflows.history.result import HistoryResult
from dampframe.workflows.project import Project


@dataclass(frozen=True, eq=False, repr=False)
class TuningTrial(Trial):
    """`study` is as it would be written; that of the `project` is as it was analysed, in the `engine`.

    `stiffness` and `strength` are the story totals of the yielding dampers that are tuned, and `viscous` the forces of
    the viscous ones. `verdict` is that of `run`, with the limits of `[tune]`.
    """

    engine: EngineName
    stiffness: Array
    strength: Array
    viscous: Array
    is_start: bool

    @property
    def _judged(self) -> Judged:
        judged: Judged = self.findings.analyses
        return judged

    @property
    def project(self) -> Project:
        return self._judged.analyses[0].project

    @property
    def suites(self) -> tuple[Suite, ...]:
        return tuple(self._judged.analyses[0].suites)

    @property
    def history(self) -> HistoryResult:
        return self._judged.history

    @property
    def failures(self) -> tuple[str, ...]:
        """Each names an analysis that gave no answer."""
        return self._judged.failures

    @property
    def stretch(self) -> float:
        """The factor that was asked of the yield drifts."""
        return self.sizes.stretch

    @property
    def has_weak_records(self) -> bool:
        """Whether `run` doubts its records, since they lie well below the study's spectrum."""
        return any(check.name == "records_match_spectrum" and check.is_doubted for check in self.verdict.checks)

    @property
    def is_within_bounds(self) -> bool:
        """Whether its stiffness is as `[tune]` asks."""
        return all(check.passed for check in self.verdict.checks if check.name in STIFFNESS_BOUNDS)

    @cached_property
    def drifts(self) -> list[Array | None]:
        """Each level's statistic of the peak drift ratios, or None where collapses leave it without a value."""
        return [suite.value(peak_drift) for suite in self.history.levels]
