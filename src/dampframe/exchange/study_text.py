"""A study as TOML to be read and edited: one line for each section, joint, member and device."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import tomli_w

from dampframe.exchange.comments import comment

_HEADED = {(("building",), "materials"), (("tune",), "check_records"), (("sweep",), "vary")}


def study_text(data: Mapping[str, Any], remarks: Sequence[str] = (), on_keys: Mapping[str, str] | None = None) -> str:
    """`remarks` head the file, and those `on_keys` stand above the tables and lists of these names."""
    return "\n".join([*map(comment, remarks), *_lines(data, (), on_keys or {})]) + "\n"


def _lines(table: Mapping[str, Any], path: tuple[str, ...], on_keys: Mapping[str, str]) -> Iterator[str]:
    def remark(key: str) -> list[str]:
        return [comment(on_keys[key])] if key in on_keys else []

    def has_heading(key: str) -> bool:
        nests = not path or path == ("hazard",) or (path, key) in _HEADED
        return nests and (isinstance(table[key], Mapping) or _is_tables(table[key]))

    for key, value in table.items():
        if _is_tables(value) and not has_heading(key):
            yield from (*remark(key), f"{key} = [", *(f"  {_value(entry)}," for entry in value), "]")
        elif not has_heading(key):
            yield _pair(key, value)
    for key in filter(has_heading, table):
        heading = ".".join((*path, key))
        if _is_tables(table[key]):
            for entry in table[key]:
                yield from ("", f"[[{heading}]]", *_lines(entry, (*path, key), on_keys))
            continue
        lines = list(_lines(table[key], (*path, key), on_keys))
        has_only_tables = lines[:1] == [""]  # whose own headings name it
        if not has_only_tables:
            yield from ("", *remark(key), f"[{heading}]")
        yield from lines


def _is_tables(value: Any) -> bool:
    return isinstance(value, list | tuple) and bool(value) and all(isinstance(entry, Mapping) for entry in value)


def _pair(key: str, value: Any) -> str:
    return f"{key if re.fullmatch(r'[A-Za-z0-9_-]+', key) else _value(key)} = {_value(value)}"


def _value(value: Any) -> str:
    """On one line; a float has nine digits."""
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_pair(*item) for item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_value, value)) + "]"
    if isinstance(value, float):
        return f"{value + 0.0:.9g}"
    if isinstance(value, str):
        value = value.encode(errors="replace").decode()  # a file's name may hold bytes that are no text
    return tomli_w.dumps({"v": value}).removeprefix("v = ").rstrip("\n")
