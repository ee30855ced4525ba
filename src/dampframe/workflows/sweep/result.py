"""The results of a parameter study."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from dampframe.basics.phrases import at_level
from dampframe.basics.tables import Column, Presentable, Table
from dampframe.basics.units import UnitSystem
from dampframe.study.sweep import SweepTable
from dampframe.workflows.sweep import tables
from dampframe.workflows.sweep.points import SweepPoint, Values

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class SweepResult(Presentable):
    """The `points` of the `grid`, in its order."""

    units: UnitSystem
    grid: SweepTable
    points: tuple[SweepPoint, ...]
    assumptions: tuple[str, ...] = ()

    @property
    def table(self) -> pd.DataFrame:
        """A row for each point, hazard level and record, in the study's units."""
        return self.runs_table().to_frame(self.units)

    @property
    def failures(self) -> list[str]:
        """A sentence for each analysis that gave no answer. A collapse is an answer, and so is a lack of a design."""
        found = [f"point {point.number} failed: {point.message}" for point in self.points if point.status == "failed"]
        return found + [
            f"point {point.number}, '{run.record}'{at_level(level.name)}: {run.message}"
            for point, level, run in tables.all_rows(self.points)
            if level and run and run.status in ("not_converged", "failed")
        ]

    @property
    def without_design(self) -> list[str]:
        return [
            f"point {point.number} has no design: {point.message}"
            for point in self.points
            if point.status == "no_design"
        ]

    @property
    def complete(self) -> bool:
        """Whether every analysis gave an answer, and at least one point has a design."""
        return not self.failures and len(self.without_design) < len(self.points)

    def axis(self, number: int) -> Column:
        """What stands for each value of an entry of `vary`, counted from 0: its label, or its first key's value."""
        return tables.value_columns(self.grid.vary[number], self.units)[0]

    def document(self) -> dict[str, Any]:
        return {
            "keys": [key for entry in self.grid.vary for key in entry.all_keys],
            "points": [self._point_document(point) for point in self.points],
            "failures": self.failures,
        }

    def _point_document(self, point: SweepPoint) -> dict[str, Any]:
        def demands(values: Values) -> dict[str, Any]:
            return {key: values.get(key) for key in tables.DEMANDS}

        return {
            "number": point.number,
            "values": self.grid.setting(point.indices),
            "status": point.status,
            "message": point.message,
            **{key: point.design.get(key) for key in tables.DESIGN_VALUES},
            "levels": [
                {
                    "name": level.name,
                    "counts": level.counts.document(),
                    "statistic": level.statistic,
                    **demands(level.demands),
                    "drift_limit": level.drift_limit,
                    "within_limit": level.within_limit,
                    "runs": [
                        {
                            "record": run.record,
                            "status": run.status,
                            "message": run.message,
                            "engine": run.engine,
                            **demands(run.demands),
                        }
                        for run in level.runs
                    ],
                }
                for level in point.levels
            ],
        }

    def layout(self) -> list[Table]:
        return [tables.summary_table(self.points, self.grid, self.units)]

    def runs_table(self) -> Table:
        """The tidy table. A point without a design, or without records, has one row."""
        return tables.runs_table(self.points, self.grid, self.units)
