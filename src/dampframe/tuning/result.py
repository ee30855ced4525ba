"""A tuning's result, as objects, tables and a JSON document."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dampframe.assessment.verdict import Outcome
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Presentable, Table
from dampframe.basics.units import UnitSystem
from dampframe.design.sizing.bar_weight import bar_weight
from dampframe.design.sizing.tables import steel_weight
from dampframe.search.comments import WRITTEN_BY
from dampframe.search.remedies import Attempt
from dampframe.search.trial import Trial
from dampframe.study.loader import Study
from dampframe.tuning import comparison, demands
from dampframe.tuning.sizes.bars import BarGroup
from dampframe.tuning.trial import TuningTrial
from dampframe.tuning.words import sentences


@dataclass(frozen=True, eq=False, repr=False)
class TuneResult(Presentable):
    """The `passes` of the full model, from the starting design on, and the chosen one, `after`.

    `checked` holds the starting and the chosen design under the records that were set aside, if any were.
    `frame_stiffness` is that of the stiffness ratio. `binding` says which limits that design has reached.
    `trials` are the designs that the search analysed with the compiled engine, and `ending` says why it stopped.
    `advice` has the larger changes that were tried, if no design met the target; a study with the one that works was
    written to `advised`.
    """

    units: UnitSystem
    passes: tuple[TuningTrial, ...]
    after: TuningTrial
    checked: tuple[TuningTrial, TuningTrial] | None
    frame_stiffness: Array | None
    binding: tuple[str, ...]
    assumptions: tuple[str, ...]
    output: Path | None
    trials: tuple[TuningTrial, ...] = ()
    ending: str = ""
    advice: tuple[Attempt, ...] = ()
    advised: Path | None = None
    bar_groups: tuple[BarGroup, ...] = ()

    def __repr__(self) -> str:
        return f"<TuneResult: {self.headline}>"

    @property
    def before(self) -> TuningTrial:
        return self.passes[0]

    @property
    def study(self) -> Study:
        """The tuned study."""
        return self.after.study

    @property
    def passed(self) -> bool:
        """Whether `run` passes the tuned study in OpenSees, and the limits of `[tune]` are met."""
        return self.after.passed

    @property
    def outcome(self) -> Outcome:
        """It is "open" if no check fails, but `run` gives no verdict, the margin is not kept, or the records set aside
        are not met."""
        if self.after.verdict.outcome == "failed":
            return "failed"
        is_sure = self.passed and self.after.holds and (not self.checked or self.checked[1].is_within_limits)
        return "passed" if is_sure else "open"

    @property
    def failures(self) -> list[str]:
        """A sentence for each analysis of the tuned design that gave no answer."""
        return [*self.after.failures, *(self.checked[1].history.failures if self.checked else ())]

    @property
    def headline(self) -> str:
        return sentences.headline(self.after, self.checked and self.checked[1])

    def findings(self) -> list[str]:
        """The sentences under the headline."""
        before, after = self.before, self.after
        return [
            " ".join([*sentences.totals(before, after), sentences.origin(after, self.trials, self.passes)]),
            *after.verdict.findings(self.units),
            *sentences.margin(after),
            *self.binding,
            *([self.ending] if self.ending else []),
            *(sentences.set_aside(self.checked[1]) if self.checked else []),
            *sentences.unlimited_damage(before, after),
            *sentences.advice(after, self.advice, self.advised),
        ]

    def remarks(self, source: str) -> list[str]:
        """The comments that head the tuned study."""
        return [f"{WRITTEN_BY} {source}.", f"{self.headline}.", *self.findings()]

    def document(self) -> dict[str, Any]:
        checked = self.checked and {"before": self._design(self.checked[0]), "after": self._design(self.checked[1])}
        return {
            "passed": self.passed,
            "outcome": self.outcome,
            "binding": self.binding,
            "output": self.output and str(self.output),
            "statistic": self.after.history.level().statistic,
            "before": self._design(self.before),
            "after": self._design(self.after),
            "set_aside": checked,
            "confidence": self.study.spec.tune.confidence,
            "passes": [_summary(trial) for trial in self.passes],
            "trials": [_summary(trial) for trial in self.trials],
            "ending": self.ending,
            "advice": [{"changes": each.changes, "works": each.works, **_summary(each.trial)} for each in self.advice],
            "advised": self.advised and str(self.advised),
            "frame_demands": {table.name: table.document() for table in self.frame_demands() + self.details()},
        }

    def _design(self, trial: TuningTrial) -> dict[str, Any]:
        frame, (target, others) = self.frame_stiffness, comparison.target_and_others(trial)
        return {
            "passed": trial.passed,
            "engine": trial.engine,
            "usage_with_margin": trial.usage if trial.is_complete else None,
            "dampers": {
                "stiffness": trial.stiffness,
                "yield_strength": trial.strength,
                "viscous_force": trial.viscous,
            },
            "stiffness_ratio": None if frame is None else trial.stiffness / frame,
            "total_strength": trial.strength.sum(),
            "steel_weight": steel_weight(trial.project.design.structure) or None,
            "bar_weight": bar_weight(trial.project.building) or None,
            "levels": [
                {
                    "name": suite.level,
                    "drift_limit": suite.drift_limits,
                    "peak_drift_ratio": drifts,
                    "records": [history.record for history in suite.histories],
                    "counts": suite.counts.document(),
                }
                for suite, drifts in zip(trial.history.levels, trial.drifts, strict=True)
            ],
            "checks": [check.document() for check in target.checks],
            "other_checks": [check.document() for check in others.checks],
        }

    def dampers(self) -> list[Table]:
        """The dampers before and after, the dimensions of the tuned ones, and any bars that were tuned."""
        return [
            comparison.dampers_table(self.before, self.after, self.frame_stiffness),
            *self.after.project.design.details,
            *([comparison.bars_table(self.bar_groups, self.before, self.after)] if self.bar_groups else []),
        ]

    def drifts(self) -> list[Table]:
        return list(comparison.drift_tables(self.before, self.after, self.checked))

    def frame_demands(self) -> list[Table]:
        return list(demands.demand_tables(self.before, self.after))

    def checks(self) -> list[Table]:
        return list(comparison.check_tables(self.after, self.checked))

    def passes_table(self) -> Table:
        return comparison.passes_table(self.passes, self.after)

    def search_tables(self) -> list[Table]:
        """The search's trials, the passes, and the larger changes that were tried."""
        trials = [comparison.trials_table(self.trials, self.after)] if self.trials else []
        advice = [comparison.advice_table(self.advice)] if self.advice else []
        return [*trials, self.passes_table(), *advice]

    def layout(self) -> list[Table]:
        return [*self.search_tables(), *self.dampers(), *self.drifts(), *self.frame_demands(), *self.checks()]

    def details(self) -> list[Table]:
        """The tables that are too long to print: the demand on each member before and after."""
        return list(demands.member_tables(self.before, self.after))


def _summary(trial: Trial) -> dict[str, Any]:
    assert isinstance(trial, TuningTrial)
    return {
        "yield_strength": trial.strength,
        "drift_over_limit": trial.drift_usage,
        "passed": trial.passed,
        "engine": trial.engine,
    }
