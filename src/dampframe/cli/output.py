"""Results go to standard output, as tables or as one JSON document; all else goes to standard error."""

import json
import os
import sys
from typing import Literal

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from dampframe.basics.tables import Presentable, Table
from dampframe.basics.units import UnitSystem

_WIDTH_IN_FILES = 240
_GAP = 2
_LONGEST_WORD = 22


def tell(message: str) -> None:
    """Print a message on standard error, as it stands."""
    print(message, file=sys.stderr)


def emit(result: Presentable, *, as_json: bool) -> None:
    """Print a command's result."""
    if as_json:
        print(json.dumps(result.to_json(), indent=1, allow_nan=False))
        return
    for table in result.layout():
        print_table(table, result.units)
    if notes := result.notes():
        print("Assumptions", *(f"- {note}" for note in notes), sep="\n")


def print_table(table: Table, units: UnitSystem) -> None:
    """Print one table, in parts if it is too wide. Users' text is never read as markup, and no number is split."""
    has_width = sys.stdout.isatty() or os.environ.get("COLUMNS", "").isdigit()
    console = Console(width=None if has_width else _WIDTH_IN_FILES, highlight=False)
    rows = table.text_rows(units)
    texts = [[column.label(units), *(row[index] for row in rows)] for index, column in enumerate(table.columns)]
    is_numeric = [column.is_numeric for column in table.columns]
    least = [_least_width(column, numeric) for column, numeric in zip(texts, is_numeric, strict=True)]
    for number, part in enumerate(_parts(least, is_numeric, console.width)):
        wants = [max(map(cell_len, texts[index])) - least[index] for index in part]
        room = max(console.width - sum(least[index] + _GAP for index in part), 0)
        spare = min(1.0, room / (sum(wants) or 1))  # the share of its wish that each column gets
        rich_table = RichTable(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True, show_edge=False)
        for index, want in zip(part, wants, strict=True):
            side: Literal["left", "right"] = "right" if table.columns[index].kind else "left"
            width = least[index] + int(spare * want)
            rich_table.add_column(Text(texts[index][0]), justify=side, overflow="fold", width=width)
        for row in rows:
            rich_table.add_row(*(Text(row[index]) for index in part))
        title = f"{table.title} (continued)" if number else table.title
        console.print(Text(title, style="bold"), rich_table, "")
    if table.note:
        console.print(Text(table.note), end="\n\n")


def _least_width(texts: list[str], is_numeric: bool) -> int:
    """Of a heading and its cells. Text breaks between its words, and within a very long one."""
    heading, *cells = texts
    words = [min(cell_len(word), _LONGEST_WORD) for text in texts for word in text.split()]
    whole = [cell_len(cell) if is_numeric else min(cell_len(cell), _LONGEST_WORD) for cell in cells]
    return max([*words, *whole, min(cell_len(heading), 6)])


def _parts(widths: list[int], is_numeric: list[bool], room: int) -> list[list[int]]:
    """The columns of each part. Each repeats those that name the rows, as far as they leave room."""
    naming = [0]
    while (
        len(naming) < min(3, len(widths) - 1)
        and not is_numeric[len(naming)]
        and sum(widths[: len(naming) + 1]) < room / 2
    ):
        naming.append(len(naming))
    parts = [list(naming)]
    for index in range(len(naming), len(widths)):
        needed = sum(widths[column] + _GAP for column in (*parts[-1], index))
        if parts[-1] != naming and needed > room:
            parts.append(list(naming))
        parts[-1].append(index)
    return parts
