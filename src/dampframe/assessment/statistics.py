"""Statistics of a suite of histories that count every run, also those without a response."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from dampframe.analysis.results import History, HistoryResponse, Status
from dampframe.basics.arrays import Array
from dampframe.basics.phrases import counted
from dampframe.motions.pairs import motion_of

Statistic = Literal["mean", "median", "p84", "maximum"]

STATISTIC_NAMES: dict[Statistic, str] = {"mean": "mean", "median": "median", "p84": "84% value", "maximum": "maximum"}
_SHARES = {"median": 0.5, "p84": 0.84, "maximum": 1.0}

METHOD = (
    "Suite statistics: the median and the 84% value are interpolated between the ranked runs. A collapsed run ranks "
    "above all others, so a statistic that it reaches, and the mean and the maximum, have no value. Runs that did not "
    "converge or failed are counted and left out."
)


@dataclass(frozen=True)
class RunCounts:
    """How the runs of a suite ended."""

    ok: int
    collapsed: int
    not_converged: int
    failed: int

    @property
    def total(self) -> int:
        return self.ok + self.collapsed + self.unknown

    @property
    def unknown(self) -> int:
        """The runs that say nothing about the structure."""
        return self.not_converged + self.failed

    def document(self) -> dict[str, int]:
        return {"total": self.total, **asdict(self)}

    def __str__(self) -> str:
        return (
            f"{counted(self.total, 'run')}: {self.ok} ok, {self.collapsed} collapsed, "
            f"{self.not_converged} not converged, {self.failed} failed"
        )


@dataclass(frozen=True, eq=False)
class SuiteStatistics:
    """Statistics of a demand, each in the demand's shape, or None where collapses or a lack of runs leave no value."""

    counts: RunCounts
    mean: Array | None
    median: Array | None
    p84: Array | None
    maximum: Array | None

    def document(self) -> dict[str, Any]:
        values = {"mean": self.mean, "median": self.median, "p84": self.p84, "maximum": self.maximum}
        return {"counts": self.counts.document(), **values}


def count_runs(statuses: Iterable[Status]) -> RunCounts:
    """The number of runs of each status."""
    counts = Counter(statuses)
    return RunCounts(counts["ok"], counts["collapsed"], counts["not_converged"], counts["failed"])


def runs_by_record(histories: Sequence[History]) -> list[list[History]]:
    """Each record's runs: one, or the two of a single component along a whole building's axes."""
    records: dict[str | int, list[History]] = {}
    for number, history in enumerate(histories):
        motion = motion_of(history.record)
        records.setdefault(number if motion == history.record else motion, []).append(history)
    return list(records.values())


def demand_by_record(histories: Sequence[History], demand: Callable[[HistoryResponse], ArrayLike]) -> list[Array]:
    """The demand of each record that has a response. Of two runs it is the larger at each place.

    A mean over the runs would halve the demand on every frame, since one of the two shakes across it.
    """
    found = ([demand(run.response) for run in runs if run.response] for runs in runs_by_record(histories))
    return [np.asarray(np.max(np.asarray(values, dtype=float), axis=0)) for values in found if values]


def suite_statistics(histories: Sequence[History], demand: Callable[[HistoryResponse], ArrayLike]) -> SuiteStatistics:
    """Mean, median, 84% and maximum of a demand such as `lambda response: response.peak.drift_ratio`. See `METHOD`."""
    counts = count_runs(history.status for history in histories)
    records = runs_by_record(histories)
    standing = [runs for runs in records if all(run.status != "collapsed" for run in runs)]
    values = demand_by_record([run for runs in standing for run in runs], demand)
    if not values:
        return SuiteStatistics(counts, None, None, None, None)
    collapsed = len(records) - len(standing)
    ranked = np.array(values + [np.full_like(values[0], np.inf)] * collapsed)
    found = (statistic_of(ranked, statistic) for statistic in STATISTIC_NAMES)
    return SuiteStatistics(counts, *(None if np.isinf(value).any() else np.asarray(value) for value in found))


def statistic_of(values: ArrayLike, statistic: Statistic) -> Array:
    """Along the first axis."""
    if statistic == "mean":
        return np.asarray(np.asarray(values, dtype=float).mean(axis=0))
    return percentile(values, _SHARES[statistic])


def percentile(values: ArrayLike, share: float) -> Array:
    """Along the first axis, linear between ranks like `numpy.quantile`, but right also where values are infinite."""
    ranked = np.sort(np.asarray(values, dtype=float), axis=0)
    position = round(share * (len(ranked) - 1), 9)
    rank, part = divmod(position, 1)
    below = ranked[int(rank)]
    if not part:
        return np.asarray(below)
    above = ranked[int(rank) + 1]
    return np.asarray((1 - part) * below + part * above)
