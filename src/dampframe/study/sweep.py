"""`[sweep]`."""

import math
import re
from collections.abc import Iterator
from itertools import combinations, product
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from dampframe.basics import limits
from dampframe.basics.errors import InputError
from dampframe.study.fields import StudyTable

_KEY = re.compile(r"[^.\[\]]+(\[\d+\])*(\.[^.\[\]]+(\[\d+\])*)*")
_FIXED = ("format", "units", "sweep")
_IDLE = ("title", "static", "pushover", "optimize", "ida")


def _range(value: Any) -> Any:
    """`{ from, to, count }` as equally spaced values, in the unit of its ends."""
    if not isinstance(value, dict):
        return value
    count = value.get("count")
    if set(value) != {"from", "to", "count"} or type(count) is not int or count < 2:
        raise InputError('expected a list, or a range of two or more values like { from = "1%", to = "5%", count = 5 }')
    limits.refuse_above(limits.JOBS, count, "values", "lower `count`")
    pattern = r"\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)(?![\d.])\s*([A-Za-z%].*)?"
    start, end = (re.fullmatch(pattern, str(value[key])) for key in ("from", "to"))
    if not (start and end) or start[2] != end[2]:
        raise InputError("`from` and `to` must be decimal numbers with the same unit, or both without one")
    first, last = float(start[1]), float(end[1])
    numbers = [first + (last - first) * step / (count - 1) for step in range(count)]
    numbers = [float(f"{number:.12g}") for number in numbers]
    if unit := start[2]:
        space = "" if unit == "%" else " "
        return [f"{number:.12g}{space}{unit}" for number in numbers]
    return [int(number) for number in numbers] if all(number.is_integer() for number in numbers) else numbers


class VaryTable(StudyTable):
    """One direction of the grid: a key with its values, or several keys that change together."""

    key: str | None = None
    """Any key of the study, like "design.damper_share" or "frames[1].devices[2].core_area". Lists count from 1."""
    together: Annotated[tuple[str, ...], Field(min_length=1)] | None = Field(default=None, alias="keys")
    """In place of `key`: keys that change together. Each of `values` is then a list with one value for each."""
    values: Annotated[tuple[Any, ...], Field(min_length=1), BeforeValidator(_range, json_schema_input_type=list | dict)]
    """Written as the key takes them, with units, lists or tables; or a range like
    `{ from = "100 kN", to = "400 kN", count = 4 }`."""
    name: Annotated[str, Field(min_length=1)] | None = None
    """The heading in tables and plots. Default: the key."""
    labels: tuple[str, ...] | None = None
    """A short text for each of `values`, which stands for it in tables and plots."""

    @property
    def all_keys(self) -> tuple[str, ...]:
        return tuple(key.strip() for key in self.together or (self.key or "",))

    def setting(self, index: int) -> dict[str, Any]:
        """The keys with their value number `index`, from 0."""
        values = self.values[index] if self.together else [self.values[index]]
        return dict(zip(self.all_keys, values, strict=True))

    @model_validator(mode="after")
    def _is_a_direction(self) -> Self:
        if (self.key is None) == (self.together is None):
            raise InputError("give either `key`, or `keys` that change together")
        for key in self.all_keys:
            if not _KEY.fullmatch(key):
                raise InputError(f"'{key}' is not a key; write it like 'damping.ratio' or 'frames[1].count'")
            if (top := re.split(r"[.\[]", key)[0]) in _FIXED + _IDLE:
                why = (
                    "cannot be varied"
                    if top in _FIXED
                    else "has no effect on a sweep, which designs and runs histories"
                )
                raise InputError(f"`{key}` {why}; choose another key")
        for number, value in enumerate(self.values, 1):
            if self.together and not (isinstance(value, list | tuple) and len(value) == len(self.together)):
                raise InputError(
                    f"values[{number}] must be a list of {len(self.together)} values, one for each of `keys`"
                )
        if len(set(map(repr, self.values))) < len(self.values):
            raise InputError("two of `values` are the same; remove one")
        if self.labels is not None and not len(self.labels) == len(set(self.labels)) == len(self.values):
            raise InputError(f"`labels` must be {len(self.values)} different texts, one for each of `values`")
        return self


class SweepTable(StudyTable):
    """The grid of `dampframe sweep`. Other commands take the study as it is written."""

    vary: Annotated[tuple[VaryTable, ...], Field(min_length=1)]
    """Each entry is crossed with all the others. Plots have the last along the horizontal axis."""

    @property
    def size(self) -> int:
        return math.prod(len(entry.values) for entry in self.vary)

    def grid(self) -> Iterator[tuple[int, ...]]:
        """Each point's index into each entry's values. The last changes fastest."""
        return product(*(range(len(entry.values)) for entry in self.vary))

    def setting(self, indices: tuple[int, ...]) -> dict[str, Any]:
        """All keys with their values at a point."""
        values: dict[str, Any] = {}
        for entry, index in zip(self.vary, indices, strict=True):
            values |= entry.setting(index)
        return values

    @model_validator(mode="after")
    def _is_a_grid(self) -> Self:
        for first, later in combinations([key for entry in self.vary for key in entry.all_keys], 2):
            if first == later:
                raise InputError(f"`{first}` is varied twice; keep one")
            if first.startswith((f"{later}.", f"{later}[")):
                raise InputError(f"`{later}` would overwrite `{first}`, which is a part of it; list `{later}` first")
        names = [entry.name for entry in self.vary if entry.name]
        if len(set(names)) < len(names):
            raise InputError("two entries of `vary` have the same `name`; give each its own")
        limits.refuse_above(limits.JOBS, self.size, "points", "use fewer values, or vary some keys together")
        return self
