"""Agencies' files with one channel after another: Iran's BHRC, Chile's RENADIC and New Zealand's GeoNet.

Each block has lines of text, then a fixed number of rows of integers and reals, and then its values.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from dampframe.basics.errors import InputError
from dampframe.motions.formats.contents import (
    NUMBER,
    UNCORRECTED,
    UNIT,
    Channel,
    Contents,
    header_number,
    is_vertical,
    stated_peak_warnings,
)
from dampframe.motions.formats.numbers import Rows, is_blank, is_numeric, read_rows
from dampframe.motions.formats.timing import even_step

_POINTS = r"NO\. OF POINTS\s*=\s*(\S+)"
_IN_TENTHS = ("converted from g/10", UNCORRECTED)
_LONGEST_TEXT = 60


@dataclass(frozen=True)
class _Block:
    """The indices of a channel's lines of text and of its rows of header numbers, and where its values end."""

    lines: list[str]
    text: range
    numbers: list[int]
    stop: int

    def find(self, pattern: str, what: str) -> tuple[str, int]:
        """The pattern's group in the text, and its line."""
        for index in self.text:
            if match := re.search(pattern, self.lines[index][:300], re.IGNORECASE):
                return match[1].strip(), index
        raise InputError(f"line {self.text[0] + 1}: this channel's header lacks its {what}; get the file again")

    def number(self, pattern: str, what: str) -> tuple[float, int]:
        text, index = self.find(pattern, what)
        return header_number(text, what, index), index

    def rows(self, field_width: int) -> Rows:
        return read_rows(self.lines, self.numbers[-1] + 1, self.stop, field_width=field_width)


def _blocks(lines: list[str], title: str, header_rows: int) -> Iterator[_Block]:
    """The blocks, each of which begins with a line that has the `title`."""
    begins = re.compile(rf"(?i)\W{{0,9}}(?:{title})")
    starts = [index for index, line in enumerate(lines) if begins.match(line)]
    if not starts:
        raise InputError("has lost its first line; get the file again")
    for start, stop in zip(starts, [*starts[1:], len(lines)], strict=True):
        filled = [index for index in range(start, min(stop, start + 2 * _LONGEST_TEXT)) if not is_blank(lines[index])]
        first = next((at for at, index in enumerate(filled) if _is_header_row(lines[index])), len(filled))
        numbers = filled[first : first + header_rows]
        if len(numbers) < header_rows:
            raise InputError(f"line {start + 1}: this channel ends within its header; get the file again")
        yield _Block(lines, range(start, numbers[0]), numbers, stop)


def _is_header_row(line: str) -> bool:
    return is_numeric(line) and len(re.findall(r"\d+", line)) >= 8 and "." not in line


def _has(lines: list[str], *patterns: str) -> bool:
    top = "\n".join(line[:300] for line in lines[:_LONGEST_TEXT])
    return all(re.search(pattern, top, re.IGNORECASE | re.MULTILINE) for pattern in patterns)


def read_bhrc(lines: list[str]) -> Contents | None:
    if not _has(lines, r"^\W*VOL1DS", _POINTS):
        return None
    channels = []
    for block in _blocks(lines, "VOL1DS", 14):
        block.find(r"(UNITS ARE SECONDS AND G/10)\b", "unit, G/10")
        count, at = block.number(_POINTS, "count")
        duration, _ = block.number(r"DURATION\s*=\s*(\S+)", "duration")
        rate = header_number(lines[block.numbers[8]].strip(' "')[:13], "sampling rate", block.numbers[8])
        if not math.isclose(count / rate, duration, rel_tol=0.01, abs_tol=1.5 / rate):
            raise InputError(f"line {at + 1}: {count:.0f} points at {rate:g} Hz do not last {duration:g} s; mend it")
        label, _ = block.find(r"^\W*COMP\s+(\w+)", "component")
        values = block.rows(13).counted(count, at) / 10
        channels.append(Channel(values, label, "g", 1 / rate, vertical=is_vertical(label)))
    return Contents("BHRC V1", tuple(channels), _IN_TENTHS)


def read_renadic(lines: list[str]) -> Contents | None:
    unit = r"(UNITS OF UNCOR ACCEL ARE SEC AND G/10)\b"
    if not _has(lines, r"^\W*UNCORRECTED ACCELEROGRAM DATA", unit):
        return None
    channels = []
    for block in _blocks(lines, "UNCORRECTED ACCELEROGRAM DATA", 14):
        block.find(unit, "unit, G/10")
        count, at = block.number(_POINTS, "count")
        label, _ = block.find(r"^\W*CHAN\s*\d+:\s*([^\s(,;]+(?: DEG)?)", "component")
        rows = block.rows(7)
        pairs = rows.counted(2 * count, at)
        if len(pairs) % 2 or count < 2:
            raise InputError(f"line {at + 1}: the count is not that of pairs of time and value; mend it")
        step = even_step(pairs[::2], np.repeat(rows.lines, rows.widths)[::2])
        channels.append(Channel(pairs[1::2] / 10, label, "g", step, None if step else pairs[::2], is_vertical(label)))
    return Contents("RENADIC V1", tuple(channels), _IN_TENTHS)


def read_geonet(lines: list[str]) -> Contents | None:
    title = "(?:un)?corrected accelerogram"
    if not _has(lines, rf"^\W*{title}", r"^\W*Site\b", r"^\W*Number of points", r"^\W*Component\b"):
        return None
    channels: list[Channel] = []
    warnings: list[str] = []
    for block in _blocks(lines, title, 10):
        count, at = block.number(r"Number of points\s*(\d+)", "count")
        step, _ = block.number(rf"(?:data at|intervals of)\s*({NUMBER})\s*s", "time step")
        label, _ = block.find(r"^\W*Component\s+([\w-]+)", "component")
        unit, _ = block.find(rf"^\W*Acceleration:\s*peak\s*-?{NUMBER}\s*({UNIT})", "unit")
        peak, line = block.find(rf"^\W*Acceleration:\s*peak\s*-?({NUMBER})", "peak")
        rows = block.rows(8)
        series = read_rows(lines, block.numbers[3], block.numbers[3] + 1, field_width=8).values[3:6]
        full_rows = math.ceil(count / 10)
        if len(rows.widths) != np.ceil(series / 10).sum() or len(rows.widths) < full_rows:
            raise InputError(
                f"line {block.numbers[3] + 1} promises {series.sum():.0f} values of acceleration, velocity and "
                f"displacement, but {len(rows.values)} follow, up to line {rows.lines[-1]}; get the file again"
            )
        widths = rows.widths[:full_rows]
        own = Rows(rows.values[: widths.sum()], widths, rows.lines[:full_rows])
        channels.append(Channel(own.counted(count, at), label, unit.lower(), step, vertical=is_vertical(label)))
        if re.search("[1-9]", peak):
            warnings += stated_peak_warnings(channels[-1], header_number(peak, "peak", line))
    if _has(lines, r"^\W*uncorrected"):
        return Contents("GeoNet V1A", tuple(channels), (UNCORRECTED,), tuple(warnings))
    return Contents("GeoNet V2A", tuple(channels), (), tuple(warnings))
