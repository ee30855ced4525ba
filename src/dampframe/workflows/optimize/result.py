"""What `optimize` finds."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, fields
from typing import Any, Literal

import numpy as np

from dampframe.arrays import Array
from dampframe.assessment.distributions import AgainstExact, Damage
from dampframe.design.energy.exact import variation
from dampframe.tables import Column, Presentable, Table
from dampframe.units import Kind, UnitSystem
from dampframe.wording import named_stories

OptimumStatus = Literal["ok", "elastic", "not_found", "collapsed", "not_converged"]
STUDY = "study"
_SAME_OPTIMUM = 0.02


@dataclass(frozen=True)
class CrossCheck:
    """The pattern search's COV of eta, the largest share by which its strengths differ, and its trials."""

    cov_eta: float
    difference: float
    trials: int


@dataclass(frozen=True, eq=False)
class Optimum:
    """The search for one record, or for the mean of several.

    Only the status "ok" has an `exact` distribution; for the others `message` says why not. `compared` holds the
    approximate distributions by name, None for one whose history collapsed or did not converge.
    """

    record: str
    level: str
    status: OptimumStatus
    message: str
    method: str
    trials: int
    exact: Damage | None = None
    compared: Mapping[str, AgainstExact | None] = field(default_factory=dict)
    frame_yields_in: tuple[int, ...] = ()
    cross_check: CrossCheck | None = None

    @property
    def label(self) -> str:
        return f"{self.record}, {self.level}" if self.level else self.record

    @property
    def remarks(self) -> list[str]:
        """What the numbers alone do not say."""
        remarks = [self.message] if self.message else []
        if self.frame_yields_in:
            remarks.append(f"with the exact distribution the frame yields in {named_stories(self.frame_yields_in)}")
        for name, other in self.compared.items():
            if other is None:
                remarks.append(f"with the distribution '{name}' the history collapsed or did not converge")
            elif name == STUDY and not other.damage.eta.all():
                stories = np.flatnonzero(other.damage.eta == 0) + 1
                remarks.append(f"the study's own dampers never yield in {named_stories(stories)}")
        if self.cross_check and self.cross_check.difference > _SAME_OPTIMUM:
            remarks.append(
                f"the pattern search ends at strengths up to {self.cross_check.difference:.0%} away, with a COV of eta "
                f"of {self.cross_check.cov_eta:.1%}; if that is small, the optimum is not unique"
            )
        return remarks

    def document(self) -> dict[str, Any]:
        nothing = dict.fromkeys([*(each.name for each in fields(Damage)), "cov_eta", "cov_mu"])
        return {
            "record": self.record,
            "level": self.level,
            "status": self.status,
            "message": "; ".join(self.remarks),
            **(self.exact.document() if self.exact else nothing),
            "method": self.method,
            "trials": self.trials,
            "cross_check": self.cross_check and asdict(self.cross_check),
            "distributions": {name: other and other.document() for name, other in self.compared.items()},
        }


@dataclass(frozen=True, eq=False)
class OptimizeResult(Presentable):
    """The optimum of each record at each hazard level (`runs`), and of each level's mean if it has several records."""

    units: UnitSystem
    runs: tuple[Optimum, ...]
    means: tuple[Optimum, ...]
    assumptions: tuple[str, ...]

    @property
    def optima(self) -> tuple[Optimum, ...]:
        return (*self.runs, *self.means)

    @property
    def complete(self) -> bool:
        """Whether every search found its optimum, or showed that there is none."""
        return not any(optimum.status in ("not_found", "not_converged") for optimum in self.optima)

    @property
    def comparisons(self) -> dict[str, list[AgainstExact]]:
        """For each approximate distribution, the single records under which it and the exact one have a response."""
        names = dict.fromkeys(name for run in self.runs for name in run.compared)
        found = {name: [other for run in self.runs if (other := run.compared.get(name))] for name in names}
        return {name: others for name, others in found.items() if others}

    def document(self) -> dict[str, Any]:
        return {
            "runs": [run.document() for run in self.runs],
            "means": [mean.document() for mean in self.means],
            "comparison": self._comparison().document(),
        }

    def layout(self) -> list[Table]:
        tables = [self._searches(), self._stories(), self._comparison()]
        return [table for table in tables if len(table.columns[0].cells)]

    def _searches(self) -> Table:
        optima = self.optima

        def of_exact(value: Callable[[Damage], float]) -> list[float | None]:
            return [value(each.exact) if each.exact else None for each in optima]

        columns = [
            Column("Record", [each.label for each in optima]),
            Column("Status", [each.status for each in optima]),
            Column("eta", of_exact(lambda exact: exact.eta.mean()), Kind.NUMBER),
            Column("COV of eta", of_exact(lambda exact: exact.cov_eta), Kind.RATIO),
            Column("COV of mu", of_exact(lambda exact: exact.cov_mu), Kind.RATIO),
            Column("Peak drift", of_exact(lambda exact: exact.peak_drift_ratio.max()), Kind.RATIO),
            Column("Method", [each.method for each in optima]),
            Column("Trials", [each.trials for each in optima], Kind.NUMBER),
        ]
        if any(each.cross_check for each in optima):
            differences = [each.cross_check and each.cross_check.difference for each in optima]
            columns.append(Column("Pattern search differs by", differences, Kind.RATIO))
        note = " ".join(f"{each.label}: {remark}." for each in optima for remark in each.remarks)
        return Table("searches", "The search for equal eta", columns, note)

    def _stories(self) -> Table:
        found = [(each.label, each.exact) for each in self.optima if each.exact]

        def by_story(heading: str, name: str, kind: Kind) -> Column:
            return Column(heading, [value for _, exact in found for value in getattr(exact, name)], kind)

        columns = [
            Column("Record", [label for label, exact in found for _ in exact.eta]),
            Column("Story", [story + 1 for _, exact in found for story in range(len(exact.eta))]),
            by_story("alpha_bar", "alpha_bar", Kind.NUMBER),
            by_story("Yield strength", "yield_strength", Kind.FORCE),
            by_story("eta", "eta", Kind.NUMBER),
            by_story("mu", "plastic_ductility", Kind.NUMBER),
            by_story("Peak drift", "peak_drift_ratio", Kind.RATIO),
        ]
        note = "alpha_bar is the yield shear coefficient of frame and dampers over that of story 1."
        return Table("exact_distributions", "The exact distributions", columns, note)

    def _comparison(self) -> Table:
        groups = self.comparisons

        def column(
            heading: str, part: Callable[[AgainstExact], Any], summary: Callable[[Array], Any], kind: Kind
        ) -> Column:
            values = [float(summary(np.array([part(each) for each in group]))) for group in groups.values()]
            return Column(heading, [value if np.isfinite(value) else None for value in values], kind)

        def ratio(each: AgainstExact) -> Array:
            return each.ratio_to_exact

        columns = [
            Column("Distribution", list(groups)),
            Column("Runs", [len(group) for group in groups.values()], Kind.NUMBER),
            column("Least ratio", ratio, lambda ratios: ratios.mean(axis=0).min(), Kind.NUMBER),
            column("Greatest ratio", ratio, lambda ratios: ratios.mean(axis=0).max(), Kind.NUMBER),
            column("COV of ratio", ratio, variation, Kind.RATIO),
            column("COV of eta", lambda each: each.eta_ratio, variation, Kind.RATIO),
            column(
                "COV of mu",
                lambda each: each.damage.plastic_ductility,
                lambda mu: variation(mu.mean(axis=0)),
                Kind.RATIO,
            ),
            column("Median NMSE", lambda each: each.nmse, np.median, Kind.NUMBER),
            column("Peak drift", lambda each: each.damage.peak_drift_ratio, np.max, Kind.RATIO),
        ]
        note = (
            "The ratio is alpha_bar over the exact one; least and greatest are those of its mean over the runs. The "
            "COV of the ratio, and of eta over the exact eta, are over all stories and runs; that of mu is of its mean "
            "over the runs. NMSE compares the drifts with the exact distribution's: 1 is perfect, and 0.7 good."
        )
        return Table("distributions", "The approximate distributions against the exact ones", columns, note)
