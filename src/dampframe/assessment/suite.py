"""The histories of one hazard level, and the statistic that stands for them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from numpy.typing import ArrayLike

from dampframe.analysis.results import History, HistoryResponse
from dampframe.arrays import Array
from dampframe.assessment.statistics import (
    STATISTIC_NAMES,
    RunCounts,
    Statistic,
    SuiteStatistics,
    count_runs,
    suite_statistics,
)

DemandReader = Callable[[HistoryResponse], ArrayLike]


def peak_drift(response: HistoryResponse) -> Array:
    return response.peak.drift_ratio


def residual_drift(response: HistoryResponse) -> Array:
    return response.residual_drift_ratio


@dataclass(frozen=True, eq=False)
class SuiteResponse:
    """The runs at one hazard level. `level` is its name, and empty in a study that names none.

    `drift_limits` are by story.
    """

    level: str
    drift_limits: tuple[float, ...] | None
    statistic: Statistic
    histories: tuple[History, ...]

    @property
    def counts(self) -> RunCounts:
        return count_runs(history.status for history in self.histories)

    @property
    def responses(self) -> list[HistoryResponse]:
        """Those of the runs that ended "ok"."""
        return [history.response for history in self.histories if history.response]

    def statistics(self, demand: DemandReader) -> SuiteStatistics:
        return suite_statistics(self.histories, demand)

    def value(self, demand: DemandReader) -> Array | None:
        """The chosen statistic of a demand, or None if collapses or a lack of runs leave it without a value."""
        return getattr(self.statistics(demand), self.statistic)  # type: ignore[no-any-return]

    @cached_property
    def for_display(self) -> "SuiteResponse | None":
        """This suite; with the median, if collapses leave its own statistic without a value; or else None."""
        by_median = replace(self, statistic="median")
        return next((suite for suite in (self, by_median) if suite.value(peak_drift) is not None), None)

    @property
    def basis(self) -> str:
        """What a `value` is, such as "mean of 7 records"."""
        counts = self.counts
        if counts.total == 1:
            return "one record"
        records = f"{counts.total - counts.unknown} of {counts.total}" if counts.unknown else counts.total
        return f"{STATISTIC_NAMES[self.statistic]} of {records} records"

    def titled(self, title: str) -> str:
        """A title with the level's name, if it has one."""
        return f"{title}, {self.level}" if self.level else title
