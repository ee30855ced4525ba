"""Finds the validation cases, runs them and tabulates the outcome."""

import importlib
import inspect
import os
import pkgutil
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from dampframe.basics.errors import InputError, suggestion, warn
from dampframe.basics.tables import Column, Presentable, Table
from dampframe.basics.units import SI, UnitSystem
from dampframe.jobs import Runner
from dampframe.validation import cases
from dampframe.validation.case import REFERENCE_VARIABLE, Bench, ComparedValue
from dampframe.validation.counts import Counts, count

_VERDICTS = {True: "pass", False: "FAIL", None: "not run"}
_MANUAL_HEAD = f"""# Validation

`dampframe validate` runs these published cases and prints each published value beside dampframe's. It exits with 1 if
one is outside its tolerance. `--only NAME` runs one case. `--json` gives `counts` and `cases[]`, a row each, with
`name`, `published`, `computed` and `passed`, in SI units. This page is the output of `dampframe validate --markdown`.

A value that dampframe is known to miss is a row like any other. Its result is "MISS (known)", and the reason stands
below its table. In the JSON it has `passed` false and `known_miss` true. It changes the exit code only if it grows.

The structures are ordinary study files, in `src/dampframe/validation/cases/`. Real records belong to others
and are not shipped: a case looks for its record in the folder that `{REFERENCE_VARIABLE}` names. Without the file,
its rows are not run (`passed` is null) and say which file to supply.
"""


@dataclass(frozen=True)
class CaseOutcome:
    """A case's rows. If it raised an error, `failure` says which, and the rows are those that came before it."""

    name: str
    title: str
    source: str
    description: str
    rows: tuple[ComparedValue, ...]
    failure: str = ""

    @property
    def not_met(self) -> str:
        """The reasons for the rows that are known to be missed."""
        return " ".join(dict.fromkeys(filter(None, map(_reason, self.rows))))

    @property
    def failed(self) -> bool:
        return bool(self.failure) or any(row.failed for row in self.rows)

    def documents(self) -> list[dict[str, Any]]:
        blank: dict[str, Any] = {"case": self.name, "name": self.title, "published": None, "computed": None}
        blank |= {"passed": False, "error": None, "tolerance": None, "source": self.source, "message": self.failure}
        blank |= {"known_miss": False, "repeats": None, "unpublished": False}
        documents = [
            blank
            | {
                "name": f"{self.title}: {row.name}",
                "published": row.published_value,
                "computed": row.computed,
                "passed": row.passed,
                "error": row.error,
                "tolerance": row.allowed_difference,
                "source": row.source or self.source,
                "message": _request(row) or _reason(row),
                "known_miss": row.missed_as_known,
                "repeats": row.repeats or None,
                "unpublished": row.unpublished,
            }
            for row in self.rows
        ]
        return [*documents, blank] if self.failure else documents

    def table(self) -> Table:
        rows = self.rows
        columns = [
            Column("Quantity", [f"{row.name} ({row.source})" if row.source else row.name for row in rows]),
            Column("Published", [r.published if isinstance(r.published, str) else r.shown(r.published) for r in rows]),
            Column("dampframe", [None if row.computed is None else row.shown(row.computed) for row in rows]),
            Column("Error", [None if row.error is None else f"{round(row.error, 5) + 0.0:+.3%}" for row in rows]),
            Column(
                "Tolerance", [r.tolerance if isinstance(r.tolerance, str) else f"{100 * r.tolerance:g}%" for r in rows]
            ),
            Column("Result", [_result(row) for row in rows]),
        ]
        remarks = [f"Source: {self.source}.", *dict.fromkeys(filter(None, map(_request, rows)))]
        if self.not_met:
            remarks.append(f"Known miss: {self.not_met}")
        if self.failure:
            remarks.append(f"FAIL: the case stopped: {self.failure}")
        return Table(self.name, f"{self.title} ({self.name})", columns, " ".join(remarks))


@dataclass(frozen=True)
class Validation(Presentable):
    """The outcome of each case that was run."""

    cases: tuple[CaseOutcome, ...]
    units: UnitSystem = SI

    @property
    def failed(self) -> bool:
        return any(case.failed for case in self.cases)

    @property
    def counts(self) -> Counts:
        return count(len(self.cases), (row for case in self.cases for row in case.rows))

    def document(self) -> dict[str, Any]:
        return {
            "cases": [row for case in self.cases for row in case.documents()],
            "counts": asdict(self.counts),
            "not_met": {case.name: case.not_met for case in self.cases if case.not_met},
        }

    def layout(self) -> list[Table]:
        rows = [case.rows for case in self.cases]
        columns = [
            Column("Case", [case.name for case in self.cases]),
            Column("Passed", [sum(row.passed is True for row in of_case) for of_case in rows]),
            Column("Failed", [sum(row.failed for row in case.rows) + bool(case.failure) for case in self.cases]),
            Column("Not run", [sum(row.passed is None for row in of_case) for of_case in rows]),
            Column("Known misses", [sum(row.missed_as_known for row in of_case) for of_case in rows]),
        ]
        summary = Table("summary", "Rows of each case", columns, self.counts.sentence())
        return [*(case.table() for case in self.cases), summary]

    def markdown(self) -> str:
        """The manual's page."""
        parts = [_MANUAL_HEAD, f"{self.counts.sentence()}\n"]
        for case in self.cases:
            table = case.table()
            rows = [[column.heading for column in table.columns], ["---"] * len(table.columns), *table.text_rows(SI)]
            lines = "\n".join("| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in rows)
            parts.append(f"## {case.title} (`{case.name}`)\n\n{case.description}\n\n{lines}\n\n{table.note}\n")
        return "\n".join(parts)


def case_names() -> list[str]:
    """The names that `run_validation` knows."""
    return sorted(module.name for module in pkgutil.iter_modules(cases.__path__))


def run_validation(only: Sequence[str] = (), *, runner: Runner | None = None) -> Validation:
    """Run every published case, or `only` those named. Records come from the folder in DAMPFRAME_REFERENCE_DATA."""
    known = case_names()
    for name in only:
        if name not in known:
            raise InputError(f"there is no validation case '{name}'; {suggestion(name, known)}")
    folder = os.environ.get(REFERENCE_VARIABLE)
    if folder and not Path(folder).expanduser().is_dir():
        warn(f"{REFERENCE_VARIABLE} names '{folder}', which is not a folder")
    with nullcontext(runner) if runner else Runner() as active:
        bench = Bench(active, Path(folder).expanduser().resolve() if folder else None)
        return Validation(tuple(_run_case(name, bench) for name in dict.fromkeys(only or known)))


def _run_case(name: str, bench: Bench) -> CaseOutcome:
    title, source, description, failure = name, "unknown", "", ""
    rows: list[ComparedValue] = []
    try:
        module = importlib.import_module(f"{cases.__name__}.{name}")
        title = module.TITLE
        source = module.SOURCE
        description = inspect.getdoc(module) or ""
        rows.extend(module.compare(bench))
        failure = "" if rows else "it compared nothing"
    except Exception as error:  # one broken case must not hide the outcome of the others
        failure = f"{type(error).__name__}: {error}"
    return CaseOutcome(name, title, source, description, tuple(rows), failure)


def _result(row: ComparedValue) -> str:
    verdict = "MISS (known)" if row.missed_as_known else _VERDICTS[row.passed]
    if row.unpublished:
        return f"{verdict}; reference not published"
    return f"{verdict}; counted in {row.repeats}" if row.repeats else verdict


def _reason(row: ComparedValue) -> str:
    return row.known_miss.reason if row.known_miss and row.missed_as_known else ""


def _request(row: ComparedValue) -> str:
    if row.passed is not None:
        return ""
    return f"Supply {row.needs} in the folder that {REFERENCE_VARIABLE} names."
