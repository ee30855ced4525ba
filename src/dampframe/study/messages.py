"""Turns pydantic's errors into lines that name the key and the remedy."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from dampframe.basics.errors import suggestion

_EXPECTED = {
    "model_type": "a table",
    "model_attributes_type": "a table",
    "dict_type": "a table",
    "tuple_type": "a list in square brackets",
    "list_type": "a list in square brackets",
    "string_type": "text in quotes",
    "int_type": "a whole number",
    "bool_type": "true or false",
}


def describe(error: ValidationError, data: Mapping[str, Any]) -> list[str]:
    """One line for each fault."""
    lines = []
    faults = error.errors()
    holders = {fault["loc"][:depth] for fault in faults for depth in range(len(fault["loc"]))}
    for fault in faults:
        if fault["type"] == "too_short" and fault["loc"] in holders:
            continue  # pydantic counts only the items that are valid
        key = _key(fault["loc"], data, missing=fault["type"] == "missing")
        if fault["type"].startswith("union_tag"):
            key += "." + fault["ctx"]["discriminator"].strip("'")
        lines.append(f"{key}: {_message(fault)}" if key else _message(fault))
    return list(
        dict.fromkeys(re.sub(r"[\x00-\x09\x0b-\x1f]", lambda match: repr(match[0])[1:-1], line) for line in lines)
    )


def _key(location: Sequence[int | str], data: Any, *, missing: bool) -> str:
    """The location as the user would write it: without pydantic's union tags, and lists counted from 1."""
    key = ""
    for depth, part in enumerate(location):
        if isinstance(part, int) and isinstance(data, list) and part < len(data):
            key = f"{key}[{part + 1}]"
            data = data[part]
        elif isinstance(data, dict) and part in data:
            key, data = f"{key}.{part}", data[part]
        elif missing and depth == len(location) - 1 and isinstance(part, str):
            key = f"{key}.{part}"
    return key.removeprefix(".")


def _message(fault: ErrorDetails) -> str:
    kind, value, details = fault["type"], fault["input"], fault.get("ctx", {})
    if kind == "missing" and isinstance(fault["loc"][-1], int):
        return "has too few values"
    if kind in ("missing", "union_tag_not_found"):
        return "is missing; add it"
    if kind == "extra_forbidden":
        return f"unknown key; {value.remedy}"
    if kind in ("value_error", "assertion_error"):
        return str(details["error"])
    if kind == "union_tag_invalid":
        return f"unknown value '{details['tag']}'; {suggestion(details['tag'], _quoted(details['expected_tags']))}"
    if kind == "literal_error" and isinstance(value, str) and details["expected"].startswith("'"):
        return f"unknown value '{value}'; {suggestion(value, _quoted(details['expected']))}"
    if kind == "literal_error" and isinstance(value, str) and value.isdigit():
        return f"must be {details['expected']}; write a number without quotes"
    if kind in ("tuple_type", "list_type") and isinstance(value, dict):
        return "expected a list of tables; head each with double brackets"
    if kind in _EXPECTED:
        return f"expected {_EXPECTED[kind]}"
    return re.sub(r"^(Input|Tuple|List|String) should", "must", fault["msg"]).replace(" after validation", "")


def _quoted(text: str) -> list[str]:
    return re.findall(r"'([^']*)'", text)
