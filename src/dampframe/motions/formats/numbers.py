"""Rows of numbers, with any separator and decimal mark, and with Fortran's habits."""

import math
import re
from array import array
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError

_NUMERIC_LINE = re.compile(r"""[\s"',;]*[-+]?\.?\d[-+\d\s.,;"'eEdD]*""", re.ASCII)
_LOOKS_LIKE_DATA = re.compile(
    r"""(?i)[\s"',;]*(?:[-+]?\.?\d|(?:[-+]?(?:nan|inf)|n/?a|null|none)\b|#[a-z/0]+[!?]|#n/a)"""
)
_COMMENT = re.compile(r"\s*(?:#(?!N/A|[A-Z/0]+[!?])|%|//|!)")


@dataclass(frozen=True, eq=False)
class Rows:
    """All numbers in reading order, with each row's count of them and its line number from 1."""

    values: Array
    widths: NDArray[np.int32]
    lines: NDArray[np.int32]

    def counted(self, count: float, line: int) -> Array:
        """The values, of which the header's `line` (from 0) promises `count`. Zeros may fill up the last row."""
        surplus = self.values[round(count) :]
        if len(surplus) >= self.widths[-1] or surplus.any() or not len(surplus):
            self.refuse_other_count(len(self.values), count, line)
        return self.values[: round(count)]

    def refuse_other_count(self, found: int, count: float, line: int) -> None:
        if found != round(count):
            raise InputError(
                f"line {line + 1} promises {count:.0f} values, but {found} follow, up to line {self.lines[-1]}; "
                "get the file again, or mend the count if the record was cut on purpose"
            )

    def refuse_ragged(self, *, short_end: bool) -> int:
        """The width that all rows have; the last may be shorter if `short_end`."""
        widths = self.widths[:-1] if short_end and self.widths[-1] < self.widths[0] else self.widths
        width = int(np.bincount(widths).argmax())
        if len(odd := np.flatnonzero(widths != width)):
            raise InputError(
                f"line {self.lines[odd[0]]}: has {widths[odd[0]]} values where the other rows have {width}; "
                "fill the gap or remove what does not belong"
            )
        return width

    def table(self) -> Array:
        """The values as rows and columns."""
        return self.values.reshape(-1, self.refuse_ragged(short_end=False))


def is_numeric(line: str) -> bool:
    return bool(_NUMERIC_LINE.fullmatch(line))


def is_blank(line: str) -> bool:
    return not line.strip(" \t\f,;\"'")


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def looks_like_data(line: str) -> bool:
    """Whether the line starts with a number, or with what programs write in place of one."""
    return bool(_LOOKS_LIKE_DATA.match(line))


def read_rows(lines: list[str], start: int, stop: int | None = None, *, field_width: int | None = None) -> Rows:
    """The numbers of `lines[start:stop]`. Blank lines, comments and text after the last number are passed over.

    `field_width` separates numbers that touch with no sign between them.
    """
    stop = len(lines) if stop is None else min(stop, len(lines))
    while stop > start and not looks_like_data(lines[stop - 1]) and not re.search(r"[\t;,]\s*-?\d", lines[stop - 1]):
        stop -= 1
    sample = [line for line in lines[start : stop : abs(stop - start) // 500 + 1] if is_numeric(line)]
    separator, decimal_comma = _dialect("\n".join(sample), start)
    values, widths, numbers = array("d"), array("i"), array("i")
    for index in range(start, stop):
        line = lines[index]
        try:
            if decimal_comma or "_" in line:
                raise ValueError
            row = list(map(float, line.split(separator)))
        except ValueError:
            row = _awkward_row(line, separator, field_width, index, decimal_comma=decimal_comma)
        if row:
            values.extend(row)
            widths.append(len(row))
            numbers.append(index + 1)
    if not values:
        raise InputError(f"has no numbers after line {start}; get the file again")
    rows = Rows(np.frombuffer(values), np.frombuffer(widths, np.int32), np.frombuffer(numbers, np.int32))
    if len(bad := np.flatnonzero(~(np.abs(rows.values) < 1e30))):
        line_number = rows.lines[np.searchsorted(np.cumsum(rows.widths), bad[0], side="right")]
        raise InputError(f"line {line_number}: '{rows.values[bad[0]]:g}' marks a missing value; fill the gap")
    return rows


def _dialect(sample: str, start: int) -> tuple[str | None, bool]:
    """The separator, None for white space, and whether commas mark decimals."""
    if ";" in sample:
        return ";", "," in sample
    if "," not in sample:
        return None, False
    if "." in sample or re.search(r",[ \t]|[ \t],[-+]|,[-+]|(?m:,$)", sample):
        return ",", False
    if re.search(r'"[^",]*\d,\d[^",]*"', sample):
        return ",", True
    if re.search(r"\d[ \t]+[-+,]?\d", sample):
        return None, True
    if re.search(r",.*,", sample):
        return ",", False
    if re.search(r"(?m),0\d|-0,|,\d+[eEdD]|^[^,\n]+$", sample):
        return None, True
    raise InputError(
        f"line {start + 1}: the comma may mark decimals or separate two columns; "
        "write decimals with a point, or separate columns with semicolons"
    )


def _awkward_row(
    line: str, separator: str | None, field_width: int | None, index: int, *, decimal_comma: bool
) -> list[float]:
    if is_blank(line) or is_comment(line):
        return []
    text = line
    if decimal_comma and separator == ",":
        text = re.sub(r'("[^"]*")|,', lambda match: match[1] or ";", line)
        separator = ";"
    cells = text.replace('"', "").replace("'", "").strip(f" \t{separator or ''}").split(separator)
    row: list[float] = []
    for cell in cells:
        if not cell.strip():
            raise InputError(f"line {index + 1}: a cell is empty; fill the gap")
        found = _numbers(cell.replace(".", "?").replace(",", ".") if decimal_comma else cell)
        if found is None and field_width:
            field_count = math.ceil(len(line.rstrip()) / field_width)
            text = line.rstrip().rjust(field_count * field_width)
            fields = [_numbers(text[at : at + field_width]) or [] for at in range(0, len(text), field_width)]
            if all(len(field) == 1 for field in fields):
                return [field[0] for field in fields]
        if found is None:
            raise InputError(f"line {index + 1}: '{cell.strip()[:40]}' is not a number; mend or remove it")
        row += found
    return row


def _numbers(cell: str) -> list[float] | None:
    """One number, or several that touch at their signs. Fortran writes `1.0D-03`, and `1.0-100` for 1.0E-100."""
    if "_" in cell:
        return None
    text = cell.strip().replace("D", "E").replace("d", "e")
    try:
        return [float(text)]
    except ValueError:
        text = re.sub(r"(\.\d+)(-\d{3})(?![\d.])", r"\1E\2", text)
    try:
        return [float(part) for part in re.split(r"(?<=[\d.])(?=[-+]\d*\.)", text)]
    except ValueError:
        return None
