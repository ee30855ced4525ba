"""A study while its sizes are written into it, and the bill of what they take."""

import copy
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from dampframe.basics.units import UnitSystem

Data = dict[str, Any]
_AXES = {"columns": ("stories", "lines"), "beams": ("floors", "bays"), "infills": ("stories", "bays")}


class Slot(NamedTuple):
    """Where a study holds a part: in a list of its `frame`, from 0, at a level and a place across it.

    In a general frame's "members", `across` is the member's number from 0.
    """

    frame: int
    key: str
    level: int
    across: int


@dataclass(frozen=True)
class Item:
    """A line of the bill: `what` is built, and how much of the thing that has this key among the prices."""

    what: str
    price: str


class Draft:
    """`chosen` holds what one kind of size has to tell another."""

    def __init__(self, data: Mapping[str, Any], units: UnitSystem) -> None:
        self.data: Data = copy.deepcopy(dict(data))
        self.units = units
        self.bill: dict[Item, float] = defaultdict(float)
        self.chosen: dict[Hashable, Any] = {}
        self._keys: dict[Slot, Data] = defaultdict(dict)
        self._replaced: set[str] = set()

    def take(self, what: str, **quantities: float) -> None:
        """Add to the bill, by the keys of the prices, and in their units."""
        for price, quantity in quantities.items():
            if quantity:
                self.bill[Item(what, price)] += quantity

    def give(self, slots: Iterable[Slot], **keys: Any) -> None:
        for slot in slots:
            self._keys[slot] |= keys

    def section_of_shape(self, name: str, shape: str, *, was_open: bool) -> str:
        """The name of a section that is like this one, but for its shape."""
        if was_open:
            self._replaced.add(name)
        if (table := self.data.get("sections", {}).get(name)) is None:
            return shape
        kept = {key: value for key, value in table.items() if key not in ("depth", "width", "web", "flange")}
        self.data["sections"][f"{name} {shape}"] = kept | {"shape": shape}
        return f"{name} {shape}"

    def finished(self) -> Data:
        """The study with the parts' keys in entries after the user's own, and without its open sections."""
        for number, frame in enumerate(self.data.get("frames", ())):
            for key, axes in _AXES.items():
                keys = {slot: each for slot, each in self._keys.items() if slot[:2] == (number, key)}
                if keys:
                    frame[key] = [*self._own_entries(frame.get(key, ()), axes), *_entries(keys, axes)]
        for slot, each in self._keys.items():
            if slot.key == "members":
                self.data["frames"][slot.frame]["members"][slot.across] |= each
        for name in self._replaced:
            self.data.get("sections", {}).pop(name, None)
        return self.data

    def _own_entries(self, entries: Iterable[Data], axes: tuple[str, str]) -> list[Data]:
        kept = (
            {key: value for key, value in entry.items() if key != "section" or value not in self._replaced}
            for entry in entries
        )
        return [entry for entry in kept if entry.keys() - set(axes)]


def _entries(keys: Mapping[Slot, Data], axes: tuple[str, str]) -> list[Data]:
    """One entry for the parts that get the same keys in the same places of several levels."""
    rows: dict[tuple[int, str], list[Slot]] = defaultdict(list)
    for slot in sorted(keys):
        rows[slot.level, repr(keys[slot])].append(slot)
    alike: dict[tuple[str, tuple[int, ...]], list[Slot]] = defaultdict(list)
    for (_, text), row in rows.items():
        alike[text, tuple(slot.across for slot in row)].append(row[0])
    return [
        {axes[0]: numbers([slot.level for slot in firsts]), axes[1]: numbers(across), **keys[firsts[0]]}
        for (_, across), firsts in alike.items()
    ]


def numbers(rising: Sequence[int]) -> int | str | list[int]:
    """As a study writes them: 3, "1-4" or [1, 3]."""
    if len(rising) == 1:
        return rising[0]
    return f"{rising[0]}-{rising[-1]}" if rising[-1] - rising[0] == len(rising) - 1 else list(rising)


def three_digits(value: float) -> float:
    return float(f"{value:.3g}")


def millimetres(length: float) -> str:
    return f"{1e3 * length:.4g} mm"
