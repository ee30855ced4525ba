"""Which columns of a table hold a spectrum's periods and accelerations."""

import re

from dampframe.basics.errors import InputError, suggestion
from dampframe.basics.phrases import counted
from dampframe.basics.units import Kind, unit_factor
from dampframe.textfiles import TextTable, plain_characters, split_heading

_PERIOD = r"(?i)t[n1]?$|t[ _]|p[eé]r|周期"
_FREQUENCY = r"(?i)f(req.*)?$"
_ACCELERATION = r"(?i)p?s[ae](?![a-z])|.*(acc|aceler|ivme)"
_FIVE_PER_CENT = r"(?<![\d.,])5([.,]0*)? ?%"


def spectrum_columns(table: TextTable, heading: str | None) -> tuple[int, int]:
    """The column of periods and that of accelerations, from 0. `heading` names the second."""
    width = len(table.rows[0])
    if width < 2 or (not table.header and (width > 2 or heading)):
        raise InputError(
            f"{table.path}: has {counted(width, 'column')} and needs the period and the acceleration; keep "
            "those two, or head them like 'T [s]' and 'Sa [g]'"
        )
    if not table.header:
        return 0, 1
    period = _period_column(table)
    others = [column for column in range(width) if column != period]
    if heading:
        found = [column for column in others if heading.strip().lower() in _spellings(table.header[column])]
        if not found:
            remedy = suggestion(heading, [table.header[column] for column in others])
            raise InputError(f"{table.path}: `column`: there is no column '{heading}'; {remedy}")
    else:
        found = others if width == 2 else [column for column in others if _is_acceleration(table.header[column])]
        found = [column for column in found if re.search(_FIVE_PER_CENT, table.header[column])] or found
    if len(found) != 1:
        among = ", ".join(f"'{table.header[column]}'" for column in (found or others)[:12])
        raise InputError(
            f"{table.path}: has {width} columns, and the headings do not tell which is the elastic acceleration at "
            f"5% damping; keep one, or name it with `column` in [hazard.spectrum], among {among}"
        )
    return period, found[0]


def _spellings(heading: str) -> tuple[str, str]:
    return heading.lower(), split_heading(heading)[0].lower()


def _period_column(table: TextTable) -> int:
    headings = [split_heading(heading) for heading in table.header]
    periods = [
        column
        for column, (name, unit) in enumerate(headings)
        if unit.lower() in ("s", "sec") or (re.match(_PERIOD, name) and not _is_acceleration(table.header[column]))
    ]
    if not periods and any(re.match(_FREQUENCY, name) or unit.lower() == "hz" for name, unit in headings):
        raise InputError(f"{table.path}: is tabulated against frequency; give periods in s")
    if len(periods) > 1 or (not periods and len(headings) > 2):
        raise InputError(
            f"{table.path}: has {len(headings)} columns, and not just one of periods; keep one, headed like 'T [s]'"
        )
    return periods[0] if periods else 0


def _is_acceleration(heading: str) -> bool:
    """By its unit, or without one by its name."""
    try:
        unit = stated_unit(heading)
        return unit_factor(unit, Kind.ACCELERATION) > 0 if unit else bool(re.match(_ACCELERATION, heading))
    except InputError:
        return False


def stated_unit(heading: str) -> str:
    """The unit in a heading like `Sa [g]`, `Sa/g`, `Sa(T)/g` or `Sa in m/s2`; empty if it names none."""
    heading = re.sub(r"[(\[](t|[^()\[\]]*%[^()\[\]]*|-)[)\]]", "", plain_characters(heading).lower())
    name, unit = split_heading(heading)
    if re.search(r"/\s*(a_?gr?|pga|a_?0)\b", name):
        raise InputError("is divided by the ground acceleration; multiply its values by that, and head them 'Sa [g]'")
    trailing = re.search(r"(?:[/_,]|\s)\s*(g|gal|(?:[cm]?m|in|ft)/s(?:ec)?\^?2)$", name)
    return unit or (trailing[1] if trailing else "")
