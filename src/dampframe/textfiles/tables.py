"""A table's text, split into a header and cells."""

import csv
import math
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from statistics import mode

from dampframe.basics.errors import InputError
from dampframe.textfiles.decoding import plain_characters, read_data

_LARGEST_TABLE = 20_000_000
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?", re.ASCII)
_UNIT_CELL = re.compile(
    r"[\[(].*[\])]|-?|%|(?:(?:s|sec|g|[gG]al|[kM]?N|kips?|[cm]?m|in|ft|MPa|ksi|t|kg)\^?\d?[/ .-]?){1,3}"
)
_GROUPED = r"[+-]?[1-9]\d{{0,2}}(?:[{}]\d{{3}})+"


def split_heading(heading: str) -> tuple[str, str]:
    """A column's name and the unit in brackets after it: `Sa [g]` gives `("Sa", "g")`."""
    match = re.fullmatch(r"(.*?)\s*(?:\[([^\[\]]*)\]|\(([^()]*)\))", plain_characters(heading).strip())
    return (match[1], (match[2] or match[3] or "").strip()) if match else (heading.strip(), "")


@dataclass(frozen=True)
class TextTable:
    """A table's cells as trimmed text. `header` is empty if it has none; `lines` are the rows' line numbers."""

    path: Path
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    lines: tuple[int, ...]
    decimal_mark: str | None

    def number(self, row: int, column: int) -> float:
        """A cell as a number. Rows and columns count from 0."""
        cell = self.rows[row][column]
        name = f"'{self.header[column]}'" if self.header else column + 1
        where = f"{self.path}: line {self.lines[row]}, column {name}"
        if not cell:
            raise InputError(f"{where}: is empty; fill it in, or remove the row")
        text = re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", plain_characters(cell))
        mark = _proven_mark(text) or self.decimal_mark
        if mark is None and re.fullmatch(_GROUPED.format(","), text):
            raise InputError(
                f"{where}: the comma in '{cell}' may mark decimals or thousands; use a point for decimals only"
            )
        decimal, group = (",", ".") if mark == "," else (".", ",")
        if re.fullmatch(_GROUPED.format(group) + rf"(?:[{decimal}]\d*)?", text):
            if decimal == "," and _proven_mark(text) is None:
                raise InputError(f"{where}: '{cell}' has a point among decimal commas; write it without the point")
            text = text.replace(group, "")
        text = text.replace(decimal, ".")
        if not _NUMBER.fullmatch(text) or not math.isfinite(value := float(re.sub("[dD]", "e", text))):
            raise InputError(f"{where}: '{cell[:40]}' is not a number")
        return value


def read_table(path: Path) -> TextTable:
    """A sheet, or a table with commas, semicolons, tabs or spaces between its cells, with numbers in some column.

    Titles above it, notes below it, comments (`#`), blank rows and empty columns are left out.
    """
    text = read_data(path, largest=_LARGEST_TABLE)
    numbered = [
        (number, line)
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip(' \t,;"') and not re.match(r"\s*(#(?![A-Z/0]+[!?,;\t])|sep=.$)", line)
    ]
    rows = _split(numbered, path)
    first, last = _rows_of_numbers([cells for _, cells in rows], path)
    body = rows[first : last + 1]
    _, first_cells = body[0]
    for number, cells in rows[last + 1 :]:  # a row of words at the end is a faulty row, and no footnote
        if _filled(cells) > 1 and len(cells) == len(first_cells):
            body.append((number, cells))
    header = _header([cells for _, cells in rows[:first]], _filled(first_cells))
    body = [(number, cells) for number, cells in body if cells != header]
    width = max(len(header), *(len(cells) for _, cells in body))
    every_row = [header, *(cells for _, cells in body)]
    padded = [cells + [""] * (width - len(cells)) for cells in every_row]
    used = [column for column in range(width) if any(cells[column] for cells in padded)]
    for number, cells in body:
        if header and any(cells[len(header) :]):
            raise InputError(
                f"{path}: line {number}: has more cells than the header; "
                "name every column, and put a cell that holds the separator in quotes"
            )
    kept = [tuple(cells[column] for column in used) for cells in padded]
    marks = {_proven_mark(plain_characters(cell)) for cells in kept[1:] for cell in cells} - {None}
    lines = tuple(number for number, _ in body)
    decimal_mark = marks.pop() if len(marks) == 1 else None
    return TextTable(path, kept[0] if header else (), tuple(kept[1:]), lines, decimal_mark)


def _rows_of_numbers(rows: list[list[str]], path: Path) -> tuple[int, int]:
    """The first row with at least half the usual count of numbers, which no title has; and the last with any."""
    counts = {index: count for index, cells in enumerate(rows) if (count := sum(map(_is_number, cells)))}
    if not counts:
        raise InputError(f"{path}: holds no table of numbers; give rows with commas, semicolons or tabs between cells")
    usual = mode(counts.values())
    first = next(index for index, count in counts.items() if 2 * count >= usual)
    return first, max(counts)


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _split(numbered: list[tuple[int, str]], path: Path) -> list[tuple[int, list[str]]]:
    """The lines cut at the separator that fits best. Spaces and commas may lie inside cells, so they come second."""
    for separators in ("\t;", " ,"):
        splits = ([(number, _cells(line, mark, path)) for number, line in numbered] for mark in separators)
        rows = max(splits, key=lambda split: _fit(cells for _, cells in split))
        with_digits = sum(bool(re.search(r"\d", line)) for _, line in numbered)
        if 2 * _fit(cells for _, cells in rows)[0] > with_digits:
            break
    return rows


def _cells(line: str, separator: str, path: Path) -> list[str]:
    if separator == " ":
        return [] if re.search(r",\s|\s,", line) else re.findall(r"\S+(?:\s[\[(][^\])]*[\])])?", line)
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    except csv.Error as error:
        raise InputError(f"{path}: is not a table ({error}); save it as CSV") from error


def _fit(rows: Iterable[list[str]]) -> tuple[int, int]:
    """How well a separator splits the file: the numbers that it sets free, and then the rows of the usual width."""
    cut = [cells for cells in rows if len(cells) > 1]
    numbers = sum(_is_number(cell) for cells in cut for cell in cells)
    return numbers, max(Counter(map(len, cut)).values(), default=0)


def _header(above: list[list[str]], filled: int) -> list[str]:
    """The row of names above the numbers, joined with a row of units below it."""
    if not above:
        return []
    last = above[-1]
    if len(above) > 1 and any(last) and all(_UNIT_CELL.fullmatch(plain_characters(cell)) for cell in last):
        units = [cell.strip("[]() -") for cell in last] + [""] * len(above[-2])
        return [
            f"{name} [{unit}]" if unit and not split_heading(name)[1] else name
            for name, unit in zip(above[-2], units, strict=False)
        ]
    return last if _filled(last) > 1 and 2 * _filled(last) >= filled else []


def _is_number(cell: str) -> bool:
    whole = r"\d+|[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*"
    return bool(re.fullmatch(rf"[+-]?(?:(?:{whole})(?:[.,]\d*)?|[.,]\d+)(?:[eEdD][+-]?\d+)?", plain_characters(cell)))


def _proven_mark(cell: str) -> str | None:
    """The decimal mark of a number that can be read in only one way."""
    marks = re.findall("[.,]", cell)
    if not marks or not _is_number(cell):
        return None
    if re.fullmatch(_GROUPED.format(marks[0]), cell):
        if len(marks) == 1:
            return None
        return "." if marks[0] == "," else ","  # a mark that repeats groups the thousands
    return str(marks[-1])
