"""The bars of a regular frame's members as entries of a study file."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from dampframe.structure.layout import GridFrame, GridMember
from dampframe.structure.sections import RcSection

Entry = dict[str, Any]
_Changes = tuple[tuple[str, str], ...]  # keys of an entry, with their bars


def bar_entries(grid: GridFrame, before: GridFrame) -> dict[str, list[Entry]]:
    """What to append to a frame's `columns` and `beams`, so that its members have the bars of `grid`.

    `before` is the frame that the study gives without these entries. Changed bars must have a name, like "8-D25".
    """
    return {
        "columns": _entries(grid.columns, before.columns, "stories", "lines"),
        "beams": _entries(grid.beams, before.beams, "floors", "bays"),
    }


def _bars(member: GridMember) -> dict[str, str]:
    keys = ("bars", "foot_bars", "head_bars", "damper_bars")
    sections = (member.section, *member.end_sections, member.damper_section)
    return {key: section.bars for key, section in zip(keys, sections, strict=True) if isinstance(section, RcSection)}


def _entries(
    members: Mapping[tuple[int, int], GridMember], before: Mapping[tuple[int, int], GridMember], up: str, across: str
) -> list[Entry]:
    """One entry for the members that change alike in the same places of several levels."""
    places: dict[tuple[int, _Changes], list[int]] = defaultdict(list)
    for (level, place), member in sorted(members.items()):
        old = _bars(before[level, place])
        new = _bars(member)
        new = dict.fromkeys(old, new.get("bars", "")) | new  # a key cannot be taken back: such an end gets these bars
        if changed := tuple((key, bars) for key, bars in new.items() if old.get(key) != bars):
            places[level, changed].append(place)
    levels: dict[tuple[tuple[int, ...], _Changes], list[int]] = defaultdict(list)
    for (level, changed), row in places.items():
        levels[tuple(row), changed].append(level)
    return [{up: alike, across: list(row), **dict(changed)} for (row, changed), alike in levels.items()]
