"""The result of the main job."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Any

from dampframe.assessment.coverage.entries import Gap, coverage_table
from dampframe.assessment.histories.history_tables import for_level
from dampframe.assessment.story_usage import usage_by_story
from dampframe.assessment.suite import SuiteResponse
from dampframe.assessment.verdict import Check, Verdict
from dampframe.basics.tables import Presentable, Table
from dampframe.basics.units import UnitSystem
from dampframe.design.result import Design
from dampframe.structure.building import Building
from dampframe.study.motions import Suite
from dampframe.workflows.full_run.provenance import Provenance
from dampframe.workflows.history.result import HistoryResult
from dampframe.workflows.modal import ModalResult
from dampframe.workflows.pushover.result import PushoverResult

FORMAT = 1


@dataclass(frozen=True)
class Chapter:
    """What is drawn from a run's analyses. With a `key` it is a section of the report, and that key of the JSON.

    `details` are tables for CSV files and JSON alone. `checks` and `gaps` go into the verdict.
    """

    key: str = ""
    heading: str = ""
    tables: tuple[Table, ...] = ()
    details: tuple[Table, ...] = ()
    notes: tuple[str, ...] = ()
    checks: tuple[Check, ...] = ()
    gaps: tuple[Gap, ...] = ()


def over_levels(
    key: str,
    heading: str,
    at_level: Callable[[SuiteResponse], Chapter],
    levels: Sequence[SuiteResponse],
    notes: Sequence[str] = (),
) -> Chapter:
    """One chapter from those of each hazard level. With neither a table nor a check, it is no section of the report."""
    whole = Chapter(notes=tuple(notes))
    for number, suite in enumerate(levels, 1):
        part = at_level(suite)
        suffix = number if len(levels) > 1 else None
        whole = Chapter(
            tables=(*whole.tables, *for_level(part.tables, suite, suffix)),
            details=(*whole.details, *for_level(part.details, suite, suffix)),
            notes=tuple(dict.fromkeys(whole.notes + part.notes)),
            checks=whole.checks + part.checks,
            gaps=whole.gaps + part.gaps,
        )
    return replace(whole, key=key, heading=heading) if whole.tables or whole.details or whole.checks else whole


@dataclass(frozen=True, eq=False, repr=False)
class RunResult(Presentable):
    """A study designed, analysed and checked. `pushover` is None only if that analysis failed outright.

    Each of `failures` names an analysis that gave no answer. `suites` are the records as applied, and `log` is what
    OpenSees printed.
    """

    title: str
    units: UnitSystem
    provenance: Provenance
    suites: tuple[Suite, ...]
    inputs: tuple[Table, ...]
    design: Design
    building: Building
    modal: ModalResult
    pushover: PushoverResult | None
    history: HistoryResult
    chapters: tuple[Chapter, ...]
    verdict: Verdict
    failures: tuple[str, ...]
    warnings: tuple[str, ...]
    log: str
    series_tables: tuple[Table, ...] = ()

    def __repr__(self) -> str:
        return f"<RunResult of {self.title!r}, {self.verdict.headline}>"

    def _repr_html_(self) -> str:
        lines = [*self.verdict.findings(self.units), *(f"Not checked: {each}" for each in self.verdict.unchecked)]
        items = "".join(f"<li>{escape(line)}</li>" for line in lines)
        tables = f"<details><summary>All tables</summary>{super()._repr_html_()}</details>"
        return f"<h3>{self.verdict.headline}</h3><ul>{items}</ul>{tables}"

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.verdict.checks

    @property
    def passed(self) -> bool:
        """Whether the verdict is "passed": no check failed or is in doubt, and no data that is needed is missing."""
        return self.verdict.outcome == "passed"

    def document(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "title": self.title,
            "display_units": self.units.name,
            "verdict": self.verdict.outcome,
            "checks": [check.document() for check in self.checks],
            "usage_by_story": list(usage_by_story(self.building, self.checks)),
            "coverage": [entry.document() for entry in self.verdict.coverage],
            "failing_parts": failing.document() if (failing := self.verdict.failing_table()) else {},
            "not_checked": self.verdict.unchecked,
            "failures": self.failures,
            "warnings": self.warnings,
            **self.provenance.document(),
            "design": self.design.to_json(),
            "modal": self.modal.to_json(),
            "pushover": self.pushover.to_json() if self.pushover else {"models": {}},
            "history": self.history.to_json(),
            **{
                chapter.key: {table.name: table.document() for table in (*chapter.tables, *chapter.details)}
                for chapter in self.chapters
            },
        }

    def layout(self) -> list[Table]:
        stages = (self.modal, self.pushover, self.history)
        return [
            *self.inputs,
            *design_tables(self),
            *(table for stage in stages if stage for table in stage.layout()),
            *(table for chapter in self.chapters for table in chapter.tables),
            coverage_table(self.verdict.coverage),
            *filter(None, [self.verdict.failing_table()]),
            self.verdict.table(),
        ]

    def digest(self) -> list[Table]:
        """The few tables that tell the outcome, for a terminal."""
        wanted = re.compile(
            r"(dampers|modes|performance_points|history_(runs|frames|stories)|predicted_and_computed)(_\d+)?"
        )
        return [table for table in self.layout() if wanted.fullmatch(table.name)]

    def details(self) -> list[Table]:
        """The tables that are too long to read, which the results folder holds as CSV."""
        tables = [table for stage in (self.pushover, self.history) if stage for table in stage.details()]
        return [*tables, *(table for chapter in self.chapters for table in chapter.details), *self.series_tables]

    def notes_by_stage(self) -> dict[str, list[str]]:
        """The assumptions under their headings, each once."""
        stages = {
            "Design": self.design.notes(),
            "Model": self.modal.notes(),
            "Pushover": self.pushover.notes() if self.pushover else [],
            "Histories": self.history.notes(),
            **{chapter.heading: list(chapter.notes) for chapter in self.chapters},
        }
        first_stage: dict[str, str] = {}
        for heading, notes in stages.items():
            first_stage |= {note: heading for note in notes if note not in first_stage}
        return {heading: [note for note, stage in first_stage.items() if stage == heading] for heading in stages}

    def notes(self) -> list[str]:
        return [note for notes in self.notes_by_stage().values() for note in notes]


def design_tables(result: RunResult) -> list[Table]:
    """Those of the design that no chapter has too, as the members' chapter has the jackets."""
    of_chapters = {(table.name, table.title) for chapter in result.chapters for table in chapter.tables}
    return [table for table in result.design.layout() if (table.name, table.title) not in of_chapters]
