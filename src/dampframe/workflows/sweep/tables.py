"""The tables of a parameter study."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from dampframe.assessment.statistics import STATISTIC_NAMES
from dampframe.basics.errors import InputError
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind, UnitSystem, to_si
from dampframe.study.sweep import SweepTable, VaryTable
from dampframe.workflows.sweep.points import SweepLevel, SweepPoint, Values

DESIGN_VALUES = {
    "period": ("Period", Kind.TIME),
    "device_stiffness": ("Device stiffness, all stories", Kind.STIFFNESS),
    "device_strength": ("Device strength, all stories", Kind.FORCE),
    "steel_weight": ("Device steel", Kind.FORCE),
    "cost": ("Cost", Kind.NUMBER),
}
DEMANDS = {
    "peak_drift_ratio": ("Peak drift", Kind.RATIO),
    "residual_drift_ratio": ("Residual drift", Kind.RATIO),
    "roof_displacement": ("Roof displacement", Kind.LENGTH),
    "floor_acceleration": ("Floor acceleration", Kind.ACCELERATION),
    "base_shear": ("Base shear", Kind.FORCE),
    "cumulative_ductility": ("Dampers' cumulative ductility", Kind.NUMBER),
    "input_energy": ("Input energy", Kind.ENERGY),
    "damping_energy": ("Own damping energy", Kind.ENERGY),
    "frame_energy": ("Frame energy", Kind.ENERGY),
    "brace_energy": ("Brace energy", Kind.ENERGY),
    "damper_energy": ("Damper energy", Kind.ENERGY),
    "behaviour_factor": ("Behaviour factor q", Kind.NUMBER),
    "closure_error": ("Closure error", Kind.NUMBER),
}
_SUMMARY = ("peak_drift_ratio", "residual_drift_ratio", "roof_displacement", "behaviour_factor")
_OWN_HEADINGS = {"Point", "Level", "Record", "Status", "Outcome", "Message", "Drift limit", "Within limit"}


def summary_table(swept: Sequence[SweepPoint], grid: SweepTable, units: UnitSystem) -> Table:
    """A row for each point and hazard level."""
    rows = [(point, level) for point in swept for level in point.levels or (None,)]
    points = [point for point, _ in rows]
    levels = [level for _, level in rows]
    has_runs = any(levels)
    columns = [
        *_point_columns(points, grid, units, brief=True),
        Column("Level", [level and level.name for level in levels]),
        Column("Outcome", [_outcome(*row) for row in rows]),
        *_columns(DESIGN_VALUES, [point.design for point in points], ("period", "cost") if has_runs else None),
        *_columns(DEMANDS, [level.demands if level else {} for level in levels], _SUMMARY),
        *_limit_columns(levels),
    ]
    statistics = dict.fromkeys(STATISTIC_NAMES[level.statistic] for level in levels if level and level.runs[1:])
    basis = f"A story's drift is its {' or '.join(statistics)} over the records. " if statistics else ""
    note = f"{basis}Drifts are those of the worst story." if has_runs else ""
    return Table("sweep_summary", "Sweep", _filled(columns), note)


def runs_table(swept: Sequence[SweepPoint], grid: SweepTable, units: UnitSystem) -> Table:
    """A row for each point, hazard level and record."""
    rows = all_rows(swept)
    points, levels, runs = ([row[part] for row in rows] for part in range(3))
    columns = [
        *_point_columns(points, grid, units, brief=False),
        Column("Level", [level and level.name for level in levels]),
        Column("Record", [run and run.record for run in runs]),
        Column("Status", [(run or point).status for point, _, run in rows]),
        *_columns(DESIGN_VALUES, [point.design for point in points]),
        *_columns(DEMANDS, [run.demands if run else {} for run in runs]),
        _limit_columns(levels)[0],
    ]
    messages = Column("Message", [(run or point).message for point, _, run in rows])
    return Table("sweep", "Every run", [*_filled(columns), messages])


def all_rows(points: Sequence[SweepPoint]) -> list[tuple[Any, Any, Any]]:
    """Each point, level and run. A point without levels has None for both."""
    return [
        (point, level, run)
        for point in points
        for level in point.levels or (None,)
        for run in (level.runs if level else (None,))
    ]


def _point_columns(points: Sequence[SweepPoint], grid: SweepTable, units: UnitSystem, *, brief: bool) -> list[Column]:
    columns = [Column("Point", [point.number for point in points])]
    taken = {heading for heading, _ in (*DESIGN_VALUES.values(), *DEMANDS.values())} | _OWN_HEADINGS
    for number, vary in enumerate(grid.vary):
        for column in value_columns(vary, units)[: 1 if brief and vary.labels else None]:
            heading = f"{column.heading} (varied)" if column.heading in taken else column.heading
            cells = [column.cells[point.indices[number]] for point in points]
            columns.append(replace(column, heading=heading, cells=cells))
    return columns


def _outcome(point: SweepPoint, level: SweepLevel | None) -> str:
    if level is None:
        return point.status.replace("_", " ")
    counts = {status: count for status, count in level.counts.document().items() if count and status != "total"}
    return ", ".join(f"{count} {status.replace('_', ' ')}" for status, count in counts.items())


def _limit_columns(levels: Sequence[SweepLevel | None]) -> list[Column]:
    return [
        Column("Drift limit", [level and level.drift_limit for level in levels], Kind.RATIO),
        Column("Within limit", [level and level.within_limit for level in levels]),
    ]


def _columns(
    known: Mapping[str, tuple[str, Kind]], rows: Sequence[Values], keys: Sequence[str] | None = None
) -> list[Column]:
    columns = []
    for key in keys or known:
        heading, kind = known[key]
        columns.append(Column(heading, [row.get(key) for row in rows], kind))
    return columns


def _filled(columns: Sequence[Column]) -> list[Column]:
    return [column for column in columns if any(cell not in (None, "") for cell in column.cells)]


def value_columns(vary: VaryTable, units: UnitSystem) -> list[Column]:
    """The labels if there are any, and then each key's values. The first column takes the entry's name."""
    columns = [
        _value_column(key, [vary.setting(index)[key] for index in range(len(vary.values))], units)
        for key in vary.all_keys
    ]
    if vary.labels:
        return [Column(vary.name or f"{vary.all_keys[0]} label", vary.labels), *columns]
    return [replace(columns[0], heading=vary.name or columns[0].heading), *columns[1:]]


def _value_column(key: str, values: Sequence[Any], units: UnitSystem) -> Column:
    """Numbers with units become one quantity; bare numbers stay as they are, in the study's units; the rest is text."""
    if all(isinstance(value, int | float) for value in values):
        return Column(key, values)
    for kind in Kind:
        if kind is Kind.NUMBER and any(mark in str(value) for value in values for mark in "%/"):
            continue
        try:
            return Column(key, [to_si(value, kind, units) for value in values], kind)
        except InputError:
            continue
    return Column(key, [value if isinstance(value, str) else json.dumps(value, ensure_ascii=False) for value in values])
