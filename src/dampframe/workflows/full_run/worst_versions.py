"""The checks of several versions of one building, of which each check takes the worst."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dampframe.assessment.verdict import Check, Usage
from dampframe.basics.tables import Column, Quantity, Table
from dampframe.structure.building import Building
from dampframe.workflows.full_run.result import Chapter
from dampframe.workflows.full_run.worst_rows import worst_rows
from dampframe.workflows.project import Project


@dataclass(frozen=True)
class Version:
    """The `chapters` of a version. `words` follow a title or a basis, and `suffix` a table's name.

    The version that the report shows has neither.
    """

    heading: str
    chapters: Sequence[Chapter]
    words: str = ""
    suffix: str = ""

    @property
    def name(self) -> str:
        return self.words or self.heading.lower()

    @property
    def tables(self) -> list[Table]:
        """Those of its chapters that have checks."""
        return [table for each in self.chapters if each.checks for table in (*each.tables, *each.details)]

    def labelled(self, table: Table) -> Table:
        suffix = self.suffix or re.sub(r"\W+", "_", self.name)
        return replace(table, name=f"{table.name}_{suffix}", title=f"{table.title}, {self.name}")


def with_building(project: Project, building: Building) -> Project:
    """The same design and study, with another building."""
    other = Project(project.study, project.runner)
    other.design, other.building = project.design, building
    return other


def worst_of(versions: Sequence[Version], summary: Chapter, title: str) -> tuple[Chapter, ...]:
    """The chapters of the version that is shown, with the worst checks of all; and then the `summary`.

    That gets a table of this `title` with each version's demands, and the other versions' tables as details. A table
    that rates parts has the worst row of each, so the shown version's own joins those details. What lacks data
    in any version has none.
    """
    shown = next(version for version in versions if not version.words)
    others = [version for version in versions if version is not shown]
    checks: dict[tuple[str, str], dict[str, Check]] = {}
    for version in (shown, *others):
        for check in (check for chapter in version.chapters for check in chapter.checks):
            checks.setdefault((check.name, check.level), {})[version.words] = check
    worst = {key: _worst(each) for key, each in checks.items()}
    tables: dict[str, dict[str, Table]] = {}
    for version in (shown, *others):
        for table in version.tables:
            tables.setdefault(table.name, {})[version.name] = table
    merged = {table.name: rows for table in shown.tables if (rows := worst_rows(tables[table.name]))}
    judged = [
        replace(
            chapter,
            tables=tuple(merged.get(table.name, table) for table in chapter.tables),
            details=tuple(merged.get(table.name, table) for table in chapter.details),
            checks=tuple(worst[check.name, check.level] for check in chapter.checks),
        )
        for chapter in shown.chapters
    ]
    details = (
        *(shown.labelled(table) for table in shown.tables if table.name in merged),
        *(version.labelled(table) for version in others for table in version.tables),
    )
    only_there = tuple(worst[key] for key, each in checks.items() if "" not in each)
    table = Table(summary.key, title, _demand_columns(versions, list(checks.values())))
    gaps = tuple(gap for each in others for chapter in each.chapters for gap in chapter.gaps if gap.status == "no_data")
    return (*judged, replace(summary, tables=(table,), details=details, checks=only_there, gaps=gaps))


def _severity(check: Check) -> tuple[bool, bool, float]:
    """Rounded, so that no version is blamed for rounding errors."""
    size = np.inf if check.is_unbounded else round((check.demand or 0.0) / (check.limit or 1.0), 6)
    return check.status == "failed", check.status == "no_data", size


def _worst(versions: Mapping[str, Check]) -> Check:
    """The check that fails, or else lacks data, or else comes nearest to its limit; with each place's largest usage."""
    words = max(versions, key=lambda words: _severity(versions[words]))
    check = versions[words]
    if words:
        check = replace(check, basis=f"{check.basis}, {words}")
    if check.largest is not None:
        alike = (other for other in versions.values() if other.limit == check.limit)
        check = replace(check, largest=max(other.largest or 0.0 for other in alike))
    if not check.is_qualified and (other := next((each for each in versions.values() if each.is_qualified), None)):
        check = replace(check, remark=check.remark * (check.status == "failed")).qualified(other.remark)
    if own := check.usage:
        usages = [each.usage for each in versions.values() if each.usage and each.usage.places == own.places]
        shape = None if own.runs is None else own.runs.shape
        runs = [each.runs for each in usages if each.runs is not None and each.runs.shape == shape]
        ratios = np.fmax.reduce([each.ratios for each in usages])
        check = replace(check, usage=Usage(own.places, ratios, np.fmax.reduce(runs) if runs else None, own.is_largest))
    return check


def _demand_columns(versions: Sequence[Version], checks: Sequence[Mapping[str, Check]]) -> list[Column]:
    """Of the checks in which the versions differ."""

    def cell(check: Check | None) -> Quantity | None:
        return Quantity(check.demand, check.kind) if check and check.demand is not None else None

    rows = [each for each in checks if len(set(map(_severity, each.values()))) > 1]
    firsts = [next(iter(each.values())) for each in rows]
    return [
        Column("Check", [f"{check.label}, {check.level}" if check.level else check.label for check in firsts]),
        *(Column(version.heading, [cell(each.get(version.words)) for each in rows]) for version in versions),
    ]
