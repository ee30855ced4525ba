"""A check's outcome, and the verdict that a set of them gives."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from dampframe.assessment.coverage.entries import Coverage, named_parts
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Quantity, Table
from dampframe.basics.units import Kind, UnitSystem

CheckStatus = Literal["passed", "failed", "no_data"]
Outcome = Literal["passed", "failed", "open"]
Covers = Mapping[str, Collection[str]]
"""By way to fail, as `coverage.kinds` names them, the names of the parts that a check examines for it."""


@dataclass(frozen=True, eq=False)
class Usage:
    """A check's demand over its limit at each of its `places`: stories, devices, members or member ends, by name.

    NaN is a place that is not checked. `runs` has the same for each run that ended "ok". The demand is their statistic,
    or if it `is_largest`, the largest of them and of any pushovers.
    """

    places: Sequence[str]
    ratios: Array
    runs: Array | None = None
    is_largest: bool = False


@dataclass(frozen=True)
class Check:
    """A demand against its limit, at the place `where` it is worst. `basis` says what the demand was taken from.

    A demand of None that `is_unbounded`, as after a collapse, fails. Any other None, or a demand that is not
    `complete` because runs are missing, cannot pass. `largest` is the demand in the worst single run. `usage`
    tells `tune` of the other places too; without it, `tune` sees only the worst.

    A `doubt` is a reason why a demand within its limit does not pass. A `remark` is told with the verdict, and does not
    change it. A check of the evidence itself cannot fail (`can_fail`): beyond its limit, it leaves the verdict open.
    One that `is_qualified` has a remark without which its pass would mislead, so even the shortest summary tells it.
    """

    name: str
    label: str
    demand: float | None
    limit: float
    kind: Kind
    level: str = ""
    where: str = ""
    basis: str = ""
    is_unbounded: bool = False
    complete: bool = True
    largest: float | None = None
    usage: Usage | None = field(default=None, compare=False, repr=False, kw_only=True)
    doubt: str = field(default="", kw_only=True)
    remark: str = field(default="", kw_only=True)
    is_qualified: bool = field(default=False, kw_only=True)
    can_fail: bool = field(default=True, kw_only=True)
    covers: Covers = field(default_factory=dict, compare=False, repr=False, kw_only=True)

    @property
    def status(self) -> CheckStatus:
        is_beyond = self.demand is not None and self.demand > self.limit
        if self.can_fail and (self.is_unbounded or is_beyond):
            return "failed"
        is_within = self.demand is not None and self.demand <= self.limit
        return "passed" if is_within and self.complete and not self.doubt else "no_data"

    @property
    def is_doubted(self) -> bool:
        return bool(self.doubt) and self.status == "no_data"

    @property
    def passed(self) -> bool:
        return self.status == "passed"

    def qualified(self, remark: str) -> "Check":
        return replace(self, remark=f"{self.remark} {remark}".strip(), is_qualified=True)

    def beyond_limit(self) -> list[tuple[str, float | None]]:
        """The places that fail, the worst first, each with its demand over its limit if that has a value."""
        if self.usage:
            ratios = np.nan_to_num(np.ravel(self.usage.ratios), posinf=np.inf)
            order = [index for index in np.argsort(-ratios, kind="stable").tolist() if ratios[index] > 1]
            if order:
                return [(self.usage.places[i], float(ratios[i]) if np.isfinite(ratios[i]) else None) for i in order]
        ratio = self.demand / self.limit if self.demand is not None and self.limit else None
        return [(self.where or "the building", ratio)]

    def document(self) -> dict[str, Any]:
        keys = ("name", "demand", "limit", "passed", "status", "level", "where", "basis", "largest", "doubt", "remark")
        return {key: getattr(self, key) for key in keys}

    def sentence(self, units: UnitSystem) -> str:
        """The outcome in words."""
        label = f"{self.label}, {self.level}" if self.level else self.label
        limit = units.show(self.limit, self.kind)
        if self.is_doubted:
            return f"{label}: {self.doubt}"
        if self.is_unbounded and self.where:
            return f"{label}: unbounded, since {self.where} has no strength left ({self.basis})."
        if self.demand is None:
            cause = "unbounded, since the structure gives way," if self.is_unbounded else "no value to set"
            return f"{label}: {cause} against the limit of {limit} ({self.basis})."
        context = "; ".join(filter(None, (self.where, self.basis)))
        more = f" The worst run gives {units.show(self.largest, self.kind)}." if self.largest else ""
        more += " It cannot pass while results are missing." if self.status == "no_data" else ""
        return f"{label}: {units.show(self.demand, self.kind)} against a limit of {limit} ({context}).{more}"


@dataclass(frozen=True)
class Verdict:
    """The checks that were made, and their `coverage`. If it must be `complete`, a lack of data leaves it open."""

    checks: tuple[Check, ...]
    coverage: tuple[Coverage, ...] = ()
    complete: bool = False

    @property
    def unchecked(self) -> tuple[str, ...]:
        """A sentence for each way to fail that was not checked."""
        return tuple(entry.sentence() for entry in self.coverage if entry.is_left_out)

    @property
    def has_drift_limits(self) -> bool:
        """Whether the drift is checked at every hazard level. No waiver stands in for that."""
        return not any(entry.mode == "building_drift" and entry.is_left_out for entry in self.coverage)

    @property
    def gaps(self) -> list[Coverage]:
        """The ways to fail that leave the verdict open."""
        return [entry for entry in self.coverage if self.complete and entry.status == "no_data"]

    def with_status(self, status: CheckStatus) -> list[Check]:
        return [check for check in self.checks if check.status == status]

    @property
    def outcome(self) -> Outcome:
        """It is "passed" only if every check passed, and a drift limit was among them at every hazard level."""
        if self.with_status("failed"):
            return "failed"
        is_open = self.with_status("no_data") or self.gaps or not self.has_drift_limits
        return "open" if is_open or not self.checks else "passed"

    @property
    def headline(self) -> str:
        total = len(self.checks)
        if failed := self.with_status("failed"):
            return f"FAILED: {len(failed)} of {total} checks failed"
        if doubted := [check for check in self.checks if check.is_doubted]:
            return f"NO VERDICT: {len(doubted)} of {total} checks {'are' if len(doubted) > 1 else 'is'} in doubt"
        if lacking := self.with_status("no_data"):
            return f"NO VERDICT: {len(lacking)} of {total} checks lack data"
        if not (self.checks and self.has_drift_limits):
            return "NO VERDICT: a drift limit is missing"
        if self.gaps:
            return f"NO VERDICT: no check failed, but there is no data for {named_parts(self.gaps)}"
        left = named_parts([entry for entry in self.coverage if entry.status in ("no_data", "not_covered")])
        waived = named_parts([entry for entry in self.coverage if entry.status == "waived"])
        headline = f"PASSED: {total} of {total} checks"
        if left:
            headline += f"; not checked: {left}"
        if waived:
            headline += f"; waived: {waived}"
        return headline

    def reasons(self, units: UnitSystem) -> list[str]:
        """A sentence for each check that did not pass, and each gap; or if there is none, for those of the drift."""
        telling = [*self.with_status("failed"), *self.with_status("no_data")]
        in_doubt = {check.name for check in self.with_status("no_data")}
        gaps = [entry.sentence() for entry in self.gaps if in_doubt.isdisjoint(entry.checks)]
        if not (telling or gaps):
            telling = [check for check in self.checks if check.name == "drift"]
        sentences = [check.sentence(units) for check in telling]
        return sentences if self.outcome == "failed" else sentences + gaps

    def findings(self, units: UnitSystem) -> list[str]:
        """The `reasons`, and then the checks' remarks: first those of the checks that failed."""
        checks = sorted(self.checks, key=lambda check: check.status != "failed")
        remarks = []
        for check in checks:
            remarks.append(check.remark)
            if not check.is_doubted:  # else its doubt is among the reasons
                remarks.append(check.doubt)
        return [*self.reasons(units), *dict.fromkeys(filter(None, remarks))]

    def failing_table(self) -> Table | None:
        """Every place that is beyond its limit in a check that failed, the worst of each check first."""
        rows = [(check, *place) for check in self.with_status("failed") for place in check.beyond_limit()]
        if not rows:
            return None
        levels = [check.level for check, _, _ in rows]
        columns = [
            Column("Part", [place for _, place, _ in rows]),
            Column("Check", [check.name for check, _, _ in rows]),
            *([Column("Level", levels)] if any(levels) else []),
            Column("Ratio", [ratio for _, _, ratio in rows], Kind.NUMBER),
        ]
        return Table("failing_parts", "All that fails", columns, "The ratio is the demand over its limit.")

    def table(self) -> Table:
        checks = self.checks
        demands = [None if check.demand is None else Quantity(check.demand, check.kind) for check in checks]
        largest = [None if check.largest is None else Quantity(check.largest, check.kind) for check in checks]
        columns = [
            Column("Check", [check.label for check in checks]),
            *([Column("Level", [check.level for check in checks])] if any(check.level for check in checks) else []),
            Column("Demand", demands),
            Column("Limit", [Quantity(check.limit, check.kind) for check in checks]),
            Column("Result", ["IN DOUBT" if check.is_doubted else _RESULTS[check.status] for check in checks]),
            *([Column("Worst run", largest)] if any(largest) else []),
            Column("Where", [check.where for check in checks]),
            Column("Taken from", [check.basis for check in checks]),
        ]
        return Table("checks", "Checks", columns)


_RESULTS: dict[CheckStatus, str] = {"passed": "passed", "failed": "FAILED", "no_data": "NO DATA"}
