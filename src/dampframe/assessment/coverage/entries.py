"""What is known of each way to fail: that it was checked, or why not."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from dampframe.assessment.coverage.kinds import KINDS
from dampframe.basics.tables import Column, Table

CoverageStatus = Literal["checked", "not_applicable", "no_data", "waived", "not_covered"]


@dataclass(frozen=True)
class Gap:
    """Why a way to fail is not checked in some parts, whatever a check says of them.

    `failure` is a key of the parts' `PartKind.failures`. The `reason` is a clause in lower case; it names the key that
    the study lacks. With the status "not_applicable", it tells why these parts cannot fail so.
    """

    failure: str
    parts: Collection[str]
    reason: str
    status: CoverageStatus = "no_data"


@dataclass(frozen=True)
class Coverage:
    """One way to fail of one kind of `part`, of which `total` can fail so. It has the status of those `left_out`."""

    part: str
    failure: str
    status: CoverageStatus
    checks: tuple[str, ...] = ()
    total: int = 0
    left_out: tuple[str, ...] = ()
    reason: str = ""

    @property
    def mode(self) -> str:
        """Its name in `checks.waive`."""
        return f"{self.part}_{self.failure}"

    @property
    def title(self) -> str:
        return KINDS[self.part].title

    @property
    def words(self) -> str:
        return KINDS[self.part].failures[self.failure].words

    @property
    def is_left_out(self) -> bool:
        return self.status in ("no_data", "waived", "not_covered")

    @property
    def explanation(self) -> str:
        """The reason, after the parts that it holds for if those are not all."""
        count = len(self.left_out)
        some = f"{count} of {self.total}, such as {self.left_out[0]}: " if 0 < count < self.total else ""
        waived = "waived, since " if self.status == "waived" else ""
        return f"{some}{waived}{self.reason}"

    def sentence(self) -> str:
        return f"{_capital(self.title)}, {self.words}: {self.explanation.rstrip('.')}."

    def document(self) -> dict[str, Any]:
        check = self.checks[0] if self.checks else None
        found = {"part": self.part, "mode": self.mode, "status": self.status, "check": check, "checks": self.checks}
        return found | {"total": self.total, "left_out": self.left_out, "reason": self.reason}


def named_parts(entries: Sequence[Coverage]) -> str:
    """Like "RC beams (rotation, shear), foundations": a kind that has one way to fail needs no more than its title."""
    ways: dict[str, list[str]] = {}
    for entry in entries:
        ways.setdefault(entry.part, []).append(entry.failure.replace("_", " "))
    return ", ".join(
        KINDS[kind].title + (f" ({', '.join(failures)})" if len(KINDS[kind].failures) > 1 else "")
        for kind, failures in ways.items()
    )


def coverage_table(entries: Sequence[Coverage]) -> Table:
    """One row for each kind of part."""
    kinds = list(dict.fromkeys(entry.part for entry in entries))

    def ways(kind: str, *statuses: CoverageStatus) -> str:
        found = [entry for entry in entries if entry.part == kind and entry.status in statuses and entry.total]
        return "; ".join(entry.words for entry in found)

    def state(kind: str) -> str:
        statuses = {entry.status for entry in entries if entry.part == kind}
        return next((word for status, word in _STATES.items() if status in statuses), "does not apply")

    columns = [
        Column("Part", [_capital(KINDS[kind].title) for kind in kinds]),
        Column("Coverage", [state(kind) for kind in kinds]),
        Column("Checked for", [ways(kind, "checked") for kind in kinds]),
        Column("Not checked for", [ways(kind, "no_data", "waived", "not_covered") for kind in kinds]),
    ]
    note = " ".join(entry.sentence() for entry in entries if entry.status == "not_applicable" and entry.total)
    return Table("coverage", "What the checks cover", columns, f"Does not apply. {note}" if note else "")


_STATES = {"no_data": "NO DATA", "waived": "WAIVED", "not_covered": "ENGINEER", "checked": "whole"}


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]
