"""Columns of text beside a record's numbers, such as a station's name or a remark."""

import csv
import re
from collections import Counter

from dampframe.motions.formats.contents import NUMBER
from dampframe.motions.formats.numbers import is_blank, is_comment, looks_like_data

_CELL = re.compile(rf"\s*[-+]?{NUMBER}\s*", re.ASCII)
_SAMPLE = 700


def without_remarks(lines: list[str]) -> tuple[list[str], set[str]] | None:
    """The lines without the columns that hold words and no number, and those words. None if there are no such."""
    try:
        separator = max("\t; ,", key=lambda mark: sum(len(_numeric(_cells(line, mark))) for line in lines[:_SAMPLE]))
        table = {
            index: _cells(line, separator)
            for index, line in enumerate(lines)
            if not is_blank(line) and (index < _SAMPLE or not is_comment(line))
        }
    except csv.Error:
        return None
    patterns = {index: _numeric(cells) for index, cells in table.items() if not is_comment(lines[index])}
    usual, count = max(Counter(filter(None, patterns.values())).items(), key=lambda item: item[1], default=((), 0))
    first = next((index for index, pattern in patterns.items() if pattern == usual), 0)
    body = [index for index, pattern in patterns.items() if index >= first and pattern]
    has_stray_numbers = any(set(patterns[index]) - set(usual) for index in body)
    if count < max(3, 0.9 * len(body)) or has_stray_numbers:
        return None
    words = [(at, cell) for index in body for at, cell in enumerate(table[index]) if cell and at not in usual]
    spoilt = Counter(at for at, cell in words if looks_like_data(cell))
    if not words or 2 * max(spoilt.values(), default=0) > len(body):
        return None
    above = [index for index in table if index < first and len(table[index]) > usual[-1]][-2:]
    kept = list(lines)
    for index in (*above, *body):
        if index >= first or len(table[index]) > len(usual):
            cells = table[index] + [""] * usual[-1]
            numbers = [cells[at] for at in usual]
            kept[index] = f"{numbers[0]};" if len(numbers) == 1 else ";".join(numbers)
    return kept, {cell for _, cell in words}


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [] if re.search(r",\s|\s,", line) else re.findall(r"\S+(?:\s[\[(][^\])]{0,20}[\])])?", line)
    return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])]


def _numeric(cells: list[str]) -> tuple[int, ...]:
    return tuple(at for at, cell in enumerate(cells) if len(cell) < 40 and _CELL.fullmatch(cell))
