"""The result of an incremental dynamic analysis."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from dampframe.analysis.results import EngineName
from dampframe.assessment.collapse.collapse_margin import CollapseMargin, P695Quantities
from dampframe.assessment.collapse.ida_curve import Curve, IntensitySearch, percentile_curves
from dampframe.assessment.confidence.engine_agreement import EngineAgreement, agreement_document, agreement_tables
from dampframe.assessment.statistics import RunCounts, count_runs
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Presentable, Table
from dampframe.basics.units import UnitSystem
from dampframe.workflows.ida import tables
from dampframe.workflows.ida.fragilities import IntensityMeasure, StateFragility, state_fragility

_CURVE_POINTS = 100


@dataclass(frozen=True, eq=False)
class IdaResult(Presentable):
    """Each record's curve, the percentile curves, a fragility for each limit state, and the collapse margin."""

    units: UnitSystem
    measure: IntensityMeasure
    search: IntensitySearch
    curves: tuple[Curve, ...]
    collapse_drift: float
    assumptions: tuple[str, ...]
    margin: CollapseMargin | None = None
    p695: P695Quantities | None = None
    engine: EngineName = "opensees"
    cross_check: tuple[EngineAgreement, ...] = ()

    @property
    def counts(self) -> RunCounts:
        return count_runs(point.status for curve in self.curves for point in curve.points)

    @property
    def drift_ratios(self) -> Array:
        """Where the percentile curves are given: from zero to the collapse drift, closer together near zero."""
        return self.collapse_drift * np.linspace(0, 1, _CURVE_POINTS + 1) ** 2

    @cached_property
    def percentiles(self) -> dict[int, Array]:
        """The intensities by which 16, 50 and 84% of the records reach `drift_ratios`; NaN where that is not known."""
        found = percentile_curves(self.curves, self.drift_ratios[1:], self.search.tolerance)
        return {share: np.concatenate([[0.0], intensities]) for share, intensities in found.items()}

    @cached_property
    def fragilities(self) -> dict[str, StateFragility]:
        """By the limit state's name."""
        return {state.name: state_fragility(state, self.curves, self.search.tolerance) for state in self.search.states}

    def document(self) -> dict[str, Any]:
        percentiles = {f"p{share}": intensities for share, intensities in self.percentiles.items()}
        return {
            "intensity": {"measure": self.measure.name, "period": self.measure.period},
            "engine": self.engine,
            "counts": self.counts.document(),
            "curves": [
                {"record": curve.record, "runs": [asdict(run) | {"engine": self.engine} for run in curve.points]}
                for curve in self.curves
            ],
            "percentiles": {"drift_ratio": self.drift_ratios, **percentiles},
            "limit_states": [fragility.document() for fragility in self.fragilities.values()],
            "collapse_margin_ratio": self.margin and self.margin.ratio,
            "collapse_margin": self.margin and asdict(self.margin),
            "p695": self.p695 and asdict(self.p695),
            **agreement_document(self.cross_check),
        }

    def layout(self) -> list[Table]:
        collapse = self.fragilities["collapse"]
        return [
            tables.record_table(self.curves, collapse, self.counts, self.measure),
            tables.fragility_table(self.fragilities, self.measure),
            *([tables.margin_table(self.margin, self.p695, collapse)] if self.margin else []),
            *agreement_tables(self.cross_check),
        ]

    def details(self) -> list[Table]:
        """The tables that are too long to print: each record's capacities, the percentile curves and every run."""
        return [
            tables.capacity_table(self.curves, self.fragilities, self.measure),
            tables.percentile_table(self.drift_ratios, self.percentiles, self.measure),
            tables.run_table(self.curves, self.measure),
        ]
