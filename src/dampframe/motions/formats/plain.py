"""Columns or wrapped values under any header: plain text, CSV, SeismoSignal's and the SAC Steel Project's files."""

import math
import re
from dataclasses import replace

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.motions.formats import headers, lookalikes
from dampframe.motions.formats.contents import (
    Channel,
    Contents,
    NotARecordError,
    ReadOptions,
    is_vertical,
    refuse_other_motion,
)
from dampframe.motions.formats.numbers import Rows, is_blank, is_comment, is_numeric, looks_like_data, read_rows
from dampframe.motions.formats.remarks import without_remarks
from dampframe.motions.formats.timing import even_step, is_time

FORMATS = ("columns", "columns with time", "numbered rows", "wrapped values")
_LONGEST_HEADER = 500
_TIME = r"(?i)(t|time|times|tiempo|temps|tempo|zeit|secs?|seconds)(?![a-z])|時"
_NOT_ACCELERATION = r"(?i)(?<![a-z])(vel|dis|despl|spost)|[(\[](c?m|mm|in|ft)(/s(ec)?)?[)\]]|速度(?<!加速度)|変位"


def read_plain(lines: list[str], options: ReadOptions) -> Contents:
    """The last resort, for a file of no other format."""
    try:
        return _read_numbers(lines, options)
    except NotARecordError:
        raise
    except InputError as error:
        if (found := without_remarks(lines)) is None:
            lookalikes.refuse_unknown_format(lines, error)
            raise
    kept, remarks = found
    contents = _read_numbers(kept, options)
    if len(remarks) > 1 and contents.format != "columns with time":
        raise InputError(
            f"has a column of text ({', '.join(sorted(remarks)[:3])[:60]}) and no times, so its rows may be of "
            "several records; keep one record, and remove that column"
        )
    noted = replace(contents, notes=(*contents.notes, "columns of text were left out"))
    return _with_direction(noted, remarks.pop() if len(remarks) == 1 else "")


def _read_numbers(lines: list[str], options: ReadOptions) -> Contents:
    start = _data_start(lines)
    header, rows = lines[:start], read_rows(lines, start)
    names = headers.column_names(header, int(rows.widths[0]))
    if not any(re.match(_TIME, name) and not re.match(r"(?i)t(?![a-z])", name) for name in names):
        lookalikes.refuse_spectrum(rows, names)
    lookalikes.refuse_numeric_header(lines, start)
    _refuse_other_title(header)
    return _with_direction(_arranged(lines, start, rows, options), headers.stated_component(header))


def _refuse_other_title(header: list[str]) -> None:
    """A title is too weak a sign to pass a file over in a folder, so this is a plain error."""
    if re.search(r"(?i)acc", "\n".join(header)):
        return
    for index, line in enumerate(header):
        if not re.search(r"(?i)\b(peak|max|pg[vd]|shear|wave|match|compatible|target)", line):
            try:
                refuse_other_motion(line, index)
            except NotARecordError as error:
                raise InputError(str(error)) from error


def _with_direction(contents: Contents, direction: str) -> Contents:
    if len(contents.channels) > 1 or not is_vertical(direction):
        return contents
    return replace(contents, channels=(replace(contents.channels[0], label=direction, vertical=True),))


def _arranged(lines: list[str], start: int, rows: Rows, options: ReadOptions) -> Contents:
    """The rows as channels: beside times, wrapped, or in columns."""
    header, wrapped = lines[:start], options.wrapped
    count, step, unit = headers.stated_count(header), headers.stated_step(header), headers.stated_unit(header)
    if counted := _count_and_step(rows):
        count = (counted[0], int(rows.lines[0]) - 1)
        step = counted[1]
        rows = Rows(rows.values[2:], rows.widths[1:], rows.lines[1:])
    _refuse_damaged_start(header, rows)
    width = int(rows.widths[0])
    names = [] if counted or wrapped else headers.column_names(header, width)

    if not wrapped and (timed := _timed_channels(rows, names, unit)):
        if count:
            rows.refuse_other_count(len(timed[0].values), *count)
        if step and timed[0].dt and not math.isclose(step, timed[0].dt, rel_tol=1e-2):
            raise InputError(f"the header gives a step of {step:g} s, but the times {timed[0].dt:g} s; mend one")
        if timed[0].dt is None and timed[0].times is None:
            return Contents("numbered rows", tuple(replace(channel, dt=step) for channel in timed))
        return Contents("columns with time", timed)

    if not wrapped:
        rows.refuse_ragged(short_end=True)
    promised = count is not None and count[0] > len(rows.lines)
    short_end = rows.widths[-1] < width

    def looks_wrapped() -> bool:
        return not names and bool(short_end or _reads_across(rows, chosen=options.channel is not None))

    if width > 1 and (wrapped or promised or looks_wrapped()):
        values = rows.counted(*count) if count else rows.values
        has_sac_layout = header and count and step and width == 6
        if has_sac_layout and not (unit or options.units) and 20 < np.abs(values).max() < 3000:
            note = (
                "has the layout of the SAC Steel Project's files and was read in their unit, cm/s2; --units overrides"
            )
            return Contents("SAC", (Channel(values, unit="cm/s2", dt=step),), warnings=(note,))
        return Contents("wrapped values", (Channel(values, "", unit, step),), (f"{width} values a row, read across",))

    channels = _channels(rows.table(), names, unit, step, None)
    if count:
        rows.refuse_other_count(len(channels[0].values), *count)
    return Contents("columns", channels, warnings=_blank_rows(lines, rows))


def _data_start(lines: list[str]) -> int:
    """The first line of the first run of three rows of numbers, or of the rows that end the file."""
    run: list[int] = []
    for index, line in enumerate(lines[:_LONGEST_HEADER]):
        if is_numeric(line):
            run.append(index)
            if len(run) == 3:
                break
        elif not is_blank(line) and not (run and (is_comment(line) or looks_like_data(line))):
            run = []
    if not run:
        raise InputError(
            "is not a ground motion in a format that dampframe knows: no row holds numbers alone; "
            "check the path, and remove columns of dates"
        )
    return run[0]


def _refuse_damaged_start(header: list[str], rows: Rows) -> None:
    """A faulty row among the first ones must not pass for a header."""
    filled = [(index, line) for index, line in enumerate(header) if not is_blank(line) and not is_comment(line)]
    for index, line in filled[-3:]:
        widths = {len(re.split(separator, line.strip(" ,;\t"))) for separator in (r"[\t;,]", r"[\t;]", r"\s+")}
        spoilt = looks_like_data(line) or re.search(r"\d[\t;,] ?-?\d*\.\d+\s*$", line)
        if spoilt and rows.widths[0] in widths and not re.match(r"\W*(19|20)\d\d(?![.,]?\d)", line):
            faulty = ((at, text) for at, text in filled if at >= index and not is_numeric(text))
            culprit = next(faulty, (index, line))
            raise InputError(
                f"line {culprit[0] + 1}: '{culprit[1].strip()[:40]}' is not a row of numbers; "
                "mend it, or start it with # if it is a title"
            )


def _count_and_step(rows: Rows) -> tuple[float, float] | None:
    """A first row such as `2674 0.02`."""
    if rows.widths[0] != 2 or len(rows.widths) < 2:
        return None
    step, count = sorted(map(float, rows.values[:2]))
    counts_the_rest = count in (len(rows.widths) - 1, len(rows.values) - 2)
    fits = rows.widths[1] != 2 or (count == rows.values[0] and counts_the_rest)
    return (count, step) if fits and count.is_integer() and count > 2 and 0 < step <= 0.1 else None


def _timed_channels(rows: Rows, names: list[str], unit: str | None) -> tuple[Channel, ...]:
    """The channels of a file that has times or sample numbers, in a column or in wrapped pairs."""
    width = int(np.bincount(rows.widths).argmax())
    firsts = rows.values[np.cumsum(rows.widths) - rows.widths]
    named = [column for column, name in enumerate(names) if re.match(_TIME, name)]
    if width == 1:
        if len(firsts) > 10 and np.all(np.diff(firsts) > 0) and np.ptp(np.diff(firsts)) < 1e-6:
            raise InputError("holds only a column of times; add the accelerations")
        return ()
    if width > 20 and len(firsts) < 10 and np.all(np.diff(rows.values[:width]) > 0):
        raise InputError(
            f"line {rows.lines[0]}: holds the times in a row; transpose the file, so that they are a column"
        )
    if not named and not is_time(firsts):
        return ()
    holds_pairs = width > 2 and width % 2 == 0 and len(rows.values) % 2 == 0
    if holds_pairs and np.all(np.diff(rows.values[::2]) > 0):
        table = rows.values.reshape(-1, 2)
        lines = np.repeat(rows.lines, rows.widths)[::2]
        names = []
    else:
        table, lines = rows.table(), rows.lines
    row_numbers = table[0, 0] + np.arange(len(table))
    counts_rows = np.array_equal(table[:, 0], row_numbers) and 0 not in named
    if counts_rows:
        table = table[:, 1:]
        names = names[1:]
        named = [column - 1 for column in named]
        if not named and (table.shape[1] == 1 or not is_time(table[:, 0])):
            return _channels(table, names, unit, None, None)
    column = named[0] if named and names else 0
    if len(table) < 2:
        raise InputError("has only one sample; check the file")
    in_milliseconds = names and re.search(r"(?i)\bms(ec)?\b|_ms", names[column])
    times = table[:, column] / (1000 if in_milliseconds else 1)
    step = even_step(times, lines)
    keep = [other for other, values in enumerate(table.T) if not np.array_equal(values, table[:, column])]
    return _channels(table[:, keep], [names[other] for other in keep if names], unit, step, None if step else times)


def _channels(
    table: Array, names: list[str], unit: str | None, dt: float | None, times: Array | None
) -> tuple[Channel, ...]:
    channels = []
    for name, values in zip(names or [""] * table.shape[1], table.T, strict=True):
        own_unit = headers.column_unit(name)
        if own_unit or not re.search(_NOT_ACCELERATION, name):
            label = re.sub(r"\s*[(\[].*", "", name)
            channels.append(Channel(values, label, own_unit or unit, dt, times, is_vertical(label)))
    if not channels:
        found = ", ".join(f"'{name}'" for name in names) or "times"
        raise InputError(f"holds no acceleration, only {found}; give the record's acceleration file")
    return tuple(channels)


def _reads_across(rows: Rows, *, chosen: bool) -> bool:
    """Whether full rows are one wrapped series: each row then starts near the last one's end, not near its start."""
    table = rows.table()
    if len(table) == 1:
        return True
    if len(table) >= 10:
        across = np.abs(table[1:, 0] - table[:-1, -1]).sum()
        down = np.abs(np.diff(table[:, [0, -1]], axis=0)).sum() / 2
        if across < 0.7 * down or down < 0.7 * across:
            return bool(across < down)
    if chosen:
        return False
    raise InputError(
        f"line {rows.lines[0]}: the {table.shape[1]} values of a row may be channels or one wrapped series; "
        "choose one with --channel, or read across with --wrapped (`channel` and `wrapped` in a study)"
    )


def _blank_rows(lines: list[str], rows: Rows) -> tuple[str, ...]:
    """Without times, nothing shows whether a blank row stands for a sample."""
    spacing = np.diff(rows.lines)
    usual = 2 if np.all(spacing > 1) else 1  # some files have a blank line after every row
    for row in np.flatnonzero(spacing > spacing.min(initial=usual))[:100]:
        if is_blank(lines[rows.lines[row]]):
            return (f"line {rows.lines[row] + 1} is blank and was passed over; if it is a gap, fill it",)
    return ()
