"""What `run` prints: one screen, or with --full all its tables and assumptions."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from dampframe.basics.units import Kind, format_number
from dampframe.cli.output import print_table

if TYPE_CHECKING:
    from dampframe.workflows.full_run.result import RunResult

WIDTH = 80
_MOST_STORIES = 10
_MOST_LEVELS = 3
_MOST_FINDINGS = 3


def print_screen(result: RunResult) -> None:
    """The design, the drifts against their limit, and the verdict."""
    verdict = result.verdict
    findings = result.verdict.findings(result.units)
    period = result.units.show(result.modal.modes.first_period, Kind.TIME)
    method = "as given" if result.design.method == "given" else f"by the {result.design.method} method"
    has_dropped_all = result.design.method == "performance" and not result.building.devices
    dampers = f"NO DAMPERS in the design {method}" if has_dropped_all else f"Dampers {method}"
    lines = [textwrap.shorten(result.title, WIDTH, placeholder="..."), f"{dampers}; first period {period}."]
    if result.building.is_whole:
        along_x, along_y = (result.units.show(each, Kind.TIME) for each in result.modal.modes.axis_periods)
        lines.append(f"Periods {along_x} along x and {along_y} along y. Drifts are the worst frame's.")
    lines += [*_stories(result), *_wrapped(verdict.headline)]
    leading = max(_MOST_FINDINGS, len(verdict.reasons(result.units)))
    qualifying = [check.remark for check in verdict.checks if check.is_qualified]
    shown = dict.fromkeys([*findings[:leading], *qualifying])
    for finding in shown:
        lines += _wrapped(f"- {finding}")
    if (failing := verdict.failing_table()) and (count := len(set(failing.columns[0].cells))) > 1:
        lines += _wrapped(f"{count} places fail in all; the report and tables/{failing.name}.csv list them.")
    if warnings := result.warnings:
        among = f" (the first of {len(warnings)})" * (len(warnings) > 1)
        first = warnings[0].removeprefix(f"{result.provenance.study['file']}: ")
        lines += _wrapped(textwrap.shorten(f"Warning{among}: {first}", 3 * WIDTH - 20, placeholder=" ..."))
    left = len(set(findings) - set(shown))
    more = f"{left} more finding{'s' * (left > 1)} and " * bool(left)
    lines += _wrapped(f"The report has {more}{len(result.notes())} assumptions; --full prints all.")
    print(*lines, sep="\n", flush=True)


def print_all(result: RunResult) -> None:
    verdict = result.verdict
    for table in result.digest():
        print_table(table, result.units)
    print("Assumptions", *(f"- {note}" for note in result.notes()), "", sep="\n")
    for table in filter(None, (verdict.failing_table(), verdict.table())):
        print_table(table, result.units)
    if verdict.unchecked:
        print("Not checked", *(f"- {line}" for line in verdict.unchecked), "", sep="\n")
    print(verdict.headline, *(f"- {line}" for line in verdict.findings(result.units)), sep="\n", flush=True)


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap(text, WIDTH, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)


def _stories(result: RunResult) -> Iterator[str]:
    """From the roof down. Of a tall building, the worst story at each level, those that a check names where it does
    not pass, and others spread over the height.
    """
    units, design, count = result.units, result.design, result.building.stories

    def cells(values: object, kind: Kind) -> list[str]:
        return [format_number(each) for each in np.asarray(values) / units.display_factor(kind)]

    columns = {("", "Story"): [str(number) for number in range(1, count + 1)]}
    if any(design.yield_strength):
        columns["Stiffness", f"[{units.label(Kind.STIFFNESS)}]"] = cells(design.stiffness, Kind.STIFFNESS)
        columns["Strength", f"[{units.label(Kind.FORCE)}]"] = cells(design.yield_strength, Kind.FORCE)
    worst = _named_stories(result)
    for number, (level, drifts, limits, is_median) in enumerate(list(_drifts(result))[:_MOST_LEVELS], 1):
        name = (level if len(level) <= 9 else f"Level {number}") or "Drift"
        shown = [f"{100 * drift:{'.2f' if drift >= 1e-4 else '.1g'}}" for drift in drifts]
        if limits:
            shown = [
                f"{s} {'>' if d > x else '/'} {100 * x:.2f}" for s, d, x in zip(shown, drifts, limits, strict=True)
            ]
        columns[f"{name}, median" if is_median else name, "/ limit [%]" if limits else "[%]"] = shown
        worst.add(int(np.argmax(drifts / np.array(limits or 1.0))))
    spread = np.linspace(0, count - 1, count if count <= _MOST_STORIES else max(_MOST_STORIES - len(worst), 2)).round()
    if len(columns) == 1:
        return
    stories = sorted(worst | set(spread.astype(int).tolist()), reverse=True)
    table = [[*headings, *(texts[story] for story in stories)] for headings, texts in columns.items()]
    widths = [max(map(len, column)) for column in table]
    for row in zip(*table, strict=True):
        yield "  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True)).rstrip()


def _named_stories(result: RunResult) -> set[int]:
    """From 0."""
    from dampframe.assessment.story_usage import stories_by_place

    stories = stories_by_place(result.building)
    return {stories[check.where] - 1 for check in result.checks if not check.passed and check.where in stories}


def _drifts(result: RunResult) -> Iterator[tuple[str, np.ndarray, tuple[float, ...] | None, bool]]:
    """At each level the drifts that are checked, if there are any: of the histories, or else of the pushovers.

    Where collapses leave the statistic without a value they are the medians, and the last item says so.
    """
    from dampframe.assessment.suite import peak_drift

    models = result.pushover.models.values() if result.pushover else ()
    for suite in result.history.levels:
        shown = suite.for_display
        if suite.histories:
            drifts = shown and shown.value(peak_drift)
        else:
            peaks = [each.peak_at(suite.level) for each in models if each.predictions and each.variant != "bare"]
            found = [np.abs(peak.drift_ratio) for peak in peaks if peak]
            drifts = np.max(found, axis=0) if found and all(peaks) else None
        checked = next((c.usage for c in result.checks if (c.name, c.level) == ("drift", suite.level)), None)
        if checked and len(checked.places) == result.building.stories:  # it has the infills' worse bound too
            drifts = checked.ratios * np.array(suite.drift_limits)
        if drifts is not None:
            yield suite.level, np.asarray(drifts), suite.drift_limits, shown not in (None, suite)
