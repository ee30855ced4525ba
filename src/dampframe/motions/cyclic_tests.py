"""Reads a cyclic test as a laboratory saves it: a table of deformation and force, and perhaps of time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, suggestion, warn
from dampframe.basics.units import SYSTEMS, Kind, UnitSystem, unit_factor
from dampframe.textfiles import TextTable, plain_characters, read_table, split_heading
from dampframe.textfiles.clocks import elapsed_seconds, is_clock

_FEWEST_ROWS = 8
_MISSING_VALUE = 1e20
_NAMES = {
    "time": r"^(t|secs?|seconds|tiempo|temps|tempo|zeit|zaman)$|time|時間|时间",
    "force": r"^(f|p|q|n)\d?$|for[cçz]|load|shear$|kraft|last$|fuerza|carga|carico|kuvvet|stress|sigma|σ|荷重|荷载|力",
    "deformation": r"^(d|u|x|e|δ)\d?$|dis[pl]|def|stroke|elong|exten|posit|lvdt|delta|weg|despl|d[ée]pl|spost"
    r"|desloc|strain|eps|^e[ _]|ε|変位|変形|位移",
}
_OTHER = r"vel|speed|rate|acc|temp(?![so])|command|target|cycle|energy|速度"
_MATERIAL = r"stress|sigma|σ"
_DIMENSIONS = {"time": (Kind.TIME,), "force": (Kind.FORCE, Kind.STRESS), "deformation": (Kind.LENGTH,)}
_STRAINS = {"%": 0.01, "mm/mm": 1.0, "in/in": 1.0, "m/m": 1.0, "-": 1.0}


@dataclass(frozen=True, eq=False)
class CyclicTest:
    """A test in SI. That of a material, such as a coupon, has strain and stress for `deformation` and `force`.

    `units` are the nearest to the file's own. `notes` say how it was read.
    """

    name: str
    deformation: Array
    force: Array | None
    time: Array | None
    units: UnitSystem
    is_material: bool = False
    notes: tuple[str, ...] = ()


def read_cyclic_test(
    path: str | Path, units: str | None = None, columns: Sequence[str] | None = None, *, needs_force: bool = True
) -> CyclicTest:
    """`units` are like "kN-mm", or like "MPa" for stress and strain; the headings' own units need none.

    `columns` names or numbers those of deformation, force and time, in that order.
    """
    table = read_table(Path(path))
    if len(table.rows) < _FEWEST_ROWS:
        raise InputError(
            f"{path}: has only {len(table.rows)} rows of numbers; give the whole test, a row for each point"
        )
    chosen = _given_columns(table, columns) if columns else _found_columns(table, needs_force=needs_force)
    if "force" not in chosen and needs_force:
        raise InputError(f"{path}: needs a column of force too; give both, like --columns 1,2")
    clock = _clock_times(table, chosen["time"], is_asked=bool(columns)) if _is_clock(table, chosen.get("time")) else []
    if clock is None:
        del chosen["time"]
    names = {role: _units(table, column) for role, column in chosen.items()}
    names |= {"time": ""} if clock else {}
    names |= _stated_units(table.path, units, names)
    is_material = _measures(names.get("force", ""), Kind.STRESS)
    if is_material and not names["deformation"]:
        names["deformation"] = "-"
    factors = {role: _factor(table.path, role, unit, is_material=is_material) for role, unit in names.items()}
    values = {
        role: np.array(clock) if clock and role == "time" else factors[role] * _numbers(table, column)
        for role, column in chosen.items()
    }
    if is_material and np.abs(values["deformation"]).max() > 0.5:
        raise InputError(f"{path}: has strains above 0.5; if they are in per cent, head their column 'strain [%]'")
    if "time" in values and len(late := np.flatnonzero(np.diff(values["time"]) < 0)):
        raise InputError(
            f"{path}: line {table.lines[late[0] + 1]}: the time runs backward; mend it, or leave the time out by "
            "naming the other two with --columns"
        )
    if table.header and not is_material and re.search(_MATERIAL, table.header[chosen.get("force", 0)].lower()):
        warn(f"{path}: seems to hold stresses, but is read as forces in {names.get('force')}; if so, give --units MPa")
    read = [
        f"{_title(table, column)} as {_words(role, names[role], is_material=is_material)}"
        for role, column in chosen.items()
    ]
    length, force = names["deformation"], names.get("force", "kN")
    imperial = length in ("in", "inch", "ft") or force in ("ksi", "psi")
    shown = SYSTEMS.get(f"{force}-{length}", SYSTEMS["kip-in" if imperial else "kN-mm"])
    notes = (f"The test is read from {', '.join(read)}.",)
    return CyclicTest(
        table.path.stem, values["deformation"], values.get("force"), values.get("time"), shown, is_material, notes
    )


def _title(table: TextTable, column: int) -> str:
    return f"column '{table.header[column]}'" if table.header else f"column {column + 1}"


def _words(role: str, unit: str, *, is_material: bool) -> str:
    name = {"force": "stress", "deformation": "strain"}.get(role, role) if is_material else role
    return name if unit == "-" else f"{name} in {unit or 's'}"


def _numbers(table: TextTable, column: int) -> Array:
    values = np.array([table.number(row, column) for row in range(len(table.rows))])
    if len(bad := np.flatnonzero(np.abs(values) > _MISSING_VALUE)):
        raise InputError(
            f"{table.path}: line {table.lines[bad[0]]}: {values[bad[0]]:g} marks a missing value; remove the row"
        )
    return values


def _is_clock(table: TextTable, column: int | None) -> bool:
    return column is not None and is_clock(table.rows[0][column])


def _clock_times(table: TextTable, column: int, *, is_asked: bool) -> list[float] | None:
    """None, with a warning, if a column that nobody asked for is of no use."""
    for line, row in zip(table.lines, table.rows, strict=True):
        if not is_clock(row[column]):
            raise InputError(f"{table.path}: line {line}: '{row[column][:40]}' is no time; mend it, or remove the row")
    try:
        return elapsed_seconds([row[column] for row in table.rows])
    except InputError as error:
        problem = f"{table.path}: {_title(table, column)}: {error}"
        if is_asked:
            raise InputError(f"{problem}; give the elapsed time in seconds") from error
        warn(f"{problem}, so the test is read without time; a viscous law needs a column of the elapsed seconds")
        return None


def _measures(unit: str, kind: Kind) -> bool:
    try:
        return bool(unit) and unit_factor(unit, kind) > 0
    except InputError:
        return False


def _spelt(unit: str) -> str:
    """Data loggers write units in capitals."""
    return {"kn": "kN", "mm": "mm", "cm": "cm", "in": "in", "in.": "in", "kip": "kip", "kips": "kip", "mpa": "MPa",
            "lbs": "lbf", "lb": "lbf", "sec": "s", "s": "s"}.get(unit.lower(), unit)  # fmt: skip


def _heading(text: str) -> tuple[str, str]:
    """A column's name in lower case, and its unit: in brackets, or last as in `force_kN`, `F/kN` and `Load kN`."""
    name, unit = split_heading(text)
    last = re.fullmatch(r"(.+?)(?:[ _/,]+|\s+in\s+)([A-Za-z%]+)", plain_characters(name))
    kinds = (kind for kinds in _DIMENSIONS.values() for kind in kinds)
    if not unit and last and (last[2] == "%" or any(_measures(_spelt(last[2]), kind) for kind in kinds)):
        name, unit = last[1], last[2]
    return name.lower(), _spelt(unit)


def _units(table: TextTable, column: int) -> str:
    return _heading(table.header[column])[1] if table.header else ""


def _role(heading: str) -> str | None:
    name, unit = _heading(heading)
    if re.search(_OTHER, name):
        return None
    by_unit = (role for role, kinds in _DIMENSIONS.items() if any(_measures(unit, kind) for kind in kinds))
    by_name = (role for role, pattern in _NAMES.items() if re.search(pattern, name))
    return next(by_unit, None) or next(by_name, None)


def _found_columns(table: TextTable, *, needs_force: bool) -> dict[str, int]:
    width, remedy = len(table.rows[0]), "choose with --columns DEFORMATION,FORCE or DEFORMATION,FORCE,TIME"
    roles = [_role(heading) for heading in table.header]
    clocks = [column for column in range(width) if _is_clock(table, column)]
    roles = [None if column in clocks else role for column, role in enumerate(roles)]
    if not any(roles):
        if width == 3 and clocks == [0]:
            return {"deformation": 1, "force": 2, "time": 0}
        first = _numbers(table, 0) if width == 3 else np.zeros(2)
        if width == 3 and (np.diff(first) > 0).all():
            return {"deformation": 1, "force": 2} | ({} if (np.diff(first) == 1).all() else {"time": 0})
        if width > 2:
            raise InputError(f"{table.path}: has {width} columns, and no heading tells which is which; {remedy}")
        return dict(zip(("deformation", "force"), range(width), strict=False))
    found = {}
    for role in ("deformation", "force", "time"):
        columns = [column for column, found_role in enumerate(roles) if found_role == role]
        if role != "time" and (columns[1:] or (not columns and (needs_force or role == "deformation"))):
            which = " and ".join(f"'{table.header[column]}'" for column in columns)
            what = f"{which} may each be the {role}" if columns else f"no heading names the {role}"
            raise InputError(f"{table.path}: {what}; {remedy}, among: {', '.join(table.header)}")
        if role == "time":
            columns += clocks  # last, since the elapsed time is finer than a clock's
        if columns:
            found[role] = columns[0]
    return found


def _given_columns(table: TextTable, columns: Sequence[str]) -> dict[str, int]:
    width, found = len(table.rows[0]), []
    for text in (str(column).strip() for column in columns):
        matches = [
            n for n, heading in enumerate(table.header) if text.lower() in (heading.lower(), _heading(heading)[0])
        ]
        if text.isdecimal() and 1 <= int(text) <= width:
            matches = [int(text) - 1]
        if len(matches) != 1:
            remedy = (
                suggestion(text, table.header) if table.header and not matches else f"give a number from 1 to {width}"
            )
            raise InputError(f"{table.path}: --columns: '{text}' is not one column; {remedy}")
        found += matches
    if len(found) > 3 or len(set(found)) < len(found):
        raise InputError(f"{table.path}: --columns: give those of deformation, force and perhaps time, each once")
    return dict(zip(("deformation", "force", "time"), found, strict=False))


def _stated_units(path: Path, units: str | None, headed: dict[str, str]) -> dict[str, str]:
    """The units of `--units`, which must agree with those of the headings."""
    stated = {}
    for word in (_spelt(typed) for typed in re.split(r"[-,;\s]+", (units or "").strip()) if typed):
        role = next((role for role, kinds in _DIMENSIONS.items() if any(_measures(word, k) for k in kinds)), None)
        if role is None or role in stated:
            raise InputError(
                f"--units: '{units}' is not a force and a length, like kN-mm or kip-in, nor a stress, like MPa"
            )
        stated[role] = word
        own = headed.get(role)
        if own and not any(
            _measures(own, kind) and _measures(word, kind) and unit_factor(own, kind) == unit_factor(word, kind)
            for kind in _DIMENSIONS[role]
        ):
            raise InputError(
                f"{path}: its heading gives the {role} in {own}, but --units says {word}; correct one of them"
            )
    return {role: unit for role, unit in stated.items() if role in headed}


def _factor(path: Path, role: str, unit: str, *, is_material: bool) -> float:
    if role == "time" and not unit:
        return 1.0
    if not unit:
        raise InputError(
            f"{path}: does not give the unit of its {role}; add --units, like kN-mm or kip-in, "
            "or MPa for stress and strain"
        )
    if is_material and role == "deformation":
        if unit not in _STRAINS:
            raise InputError(f"{path}: with a stress the deformation must be a strain, bare or in %, and not in {unit}")
        return _STRAINS[unit]
    try:
        return unit_factor(unit, Kind.STRESS if is_material and role == "force" else _DIMENSIONS[role][0])
    except InputError as error:
        raise InputError(f"{path}: the heading of its {role}: {error}") from error
