"""The histories of one hazard level, and the statistic that stands for them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from dampframe.analysis.results import History, HistoryResponse
from dampframe.assessment.statistics import (
    STATISTIC_NAMES,
    RunCounts,
    Statistic,
    SuiteStatistics,
    count_runs,
    demand_by_record,
    runs_by_record,
    suite_statistics,
)
from dampframe.basics.arrays import Array

DemandReader = Callable[[HistoryResponse], ArrayLike]


def peak_drift(response: HistoryResponse) -> Array:
    return response.peak.drift_ratio


def residual_drift(response: HistoryResponse) -> Array:
    return response.residual_drift_ratio


_BY_FRAME: dict[DemandReader, DemandReader] = {
    peak_drift: lambda response: response.peak.frame_drift_ratio,
    residual_drift: lambda response: response.frame_residual_drift_ratio,
}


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

    @property
    def record_count(self) -> int:
        """Fewer than the runs, where a single component is run along both axes of a whole building."""
        return len(runs_by_record(self.histories))

    def by_record(self, demand: DemandReader) -> Array:
        """The demands by record and place, of the records that have a response."""
        return np.array([values.ravel() for values in demand_by_record(self.histories, demand)])

    def statistics(self, demand: DemandReader) -> SuiteStatistics:
        """A whole building's story drift is that of the frame whose own statistic is the largest, as it is checked."""
        by_frame, responses = _BY_FRAME.get(demand), self.responses
        if not (by_frame and responses and responses[0].peak.frame_drift_ratio.size):
            return suite_statistics(self.histories, demand)
        found = suite_statistics(self.histories, by_frame)
        of_frames = (found.mean, found.median, found.p84, found.maximum)
        of_worst_frame = (None if values is None else values.max(axis=0) for values in of_frames)
        return SuiteStatistics(found.counts, *of_worst_frame)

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
        total = self.record_count
        if total == 1:
            return "one record"
        known = sum(
            count_runs(run.status for run in runs).unknown < len(runs) for runs in runs_by_record(self.histories)
        )
        records = f"{known} of {total}" if known < total else total
        return f"{STATISTIC_NAMES[self.statistic]} of {records} records"

    def titled(self, title: str) -> str:
        """A title with the level's name, if it has one."""
        return f"{title}, {self.level}" if self.level else title
