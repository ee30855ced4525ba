"""A frame on a grid as a regular frame, to which devices can be added."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, product
from typing import Any

from dampframe.exchange.plane import bays as across_bays
from dampframe.exchange.plane.draft import Entry, ImportedFrame, Piece, rounded
from dampframe.exchange.plane.floors import Stories
from dampframe.exchange.plane.frames import PlaneFrame
from dampframe.exchange.plane.grid import Grid, IrregularError, Place, find_grid, joined
from dampframe.exchange.plane.spread import Spread
from dampframe.structure.plan import FramePlace

_AXES = {"columns": ("stories", "lines"), "beams": ("floors", "bays"), "braces": ("stories", "bays")}
_AXES["devices"] = _AXES["braces"]
_ASPECTS = (("area_factor", "rigid_zones"), ("line_load", "load", "mass", "vertical_mass"), ("base_springs",))


def regular_frame(draft: ImportedFrame, stories: Stories) -> PlaneFrame:
    """Raises an `IrregularError` if the frame cannot be one."""
    grid = find_grid(draft, stories)
    base = _base(draft, grid, stories)
    devices = across_bays.devices(draft, grid)
    braces, loads = across_bays.braces(draft, grid)
    spread = Spread(draft, grid, stories, loads)
    cells: dict[Any, Entry] = {("devices", *place): entry for place, entry in devices.items()}
    cells |= {("braces", *place): entry for place, entry in braces.items()}
    for (story, line), run in grid.columns.items():
        column = _column(draft, run, base if story == 1 else "")
        cells["columns", story, line] = column | spread.heads[story, line]
    for place, run in grid.beams.items():
        cells["beams", *place] = joined(draft, run).entry(("left", "right")) | spread.beams[place]
        if stories.rigid:
            cells["beams", *place].pop("area_factor", None)
    has_zones = any("rigid_zones" in cell for cell in cells.values())
    for (kind, *_), cell in cells.items():
        if has_zones and kind in ("columns", "beams"):
            cell.setdefault("rigid_zones", [0.0, 0.0])
    bays = [right - left for left, right in pairwise(grid.lines)]
    cells["frame",] = {"bays": bays, "base": base, "rigid_zones": has_zones}

    def entry() -> Entry:
        plain = {key: rounded(cell, 9 if draft.exact else 6) for key, cell in cells.items()}
        frame = dict(plain["frame",])
        for kind in _AXES:
            by_place = {key[1:]: cell for key, cell in plain.items() if key[0] == kind}
            if groups := list(_groups(kind, by_place, grid)):
                frame[kind] = groups
        return frame

    left_end = FramePlace(draft.line.point(grid.lines[0]), draft.line.angle)
    within = {piece.start.name for run in grid.columns.values() for piece in run[1:]}
    return PlaneFrame(cells, entry, left_end, floor_masses=spread.floor_masses, within_columns=within)


def _base(draft: ImportedFrame, grid: Grid, stories: Stories) -> str:
    """A spring stands in for a restraint. In a fixed frame, a column on a pin without a beam is released there."""
    feet = {line: grid.joints[0, line] for story, line in grid.columns if story == 1}
    held = {line: foot.fixed | foot.springs.keys() for line, foot in feet.items()}
    pinned = {line for line, ways in held.items() if "rotation" not in ways}
    base = "fixed" if any("rotation" in foot.fixed for foot in feet.values()) else "pinned"
    beams_at_pins = {(0, bay) for line in pinned for bay in (line - 1, line)} & grid.beams.keys()
    can_release = not (draft.exact or beams_at_pins)
    if not all(ways >= {"x", "y"} for ways in held.values()) or (base == "fixed" and pinned and not can_release):
        raise IrregularError("its columns are not all fixed or all pinned at the base")
    for (floor, line), point in grid.joints.items():
        by_ground = {"x"} if not floor or stories.floors[floor - 1].held else set()
        is_foot = floor == 0 and line in feet
        if (point.fixed - by_ground or point.springs) and not is_foot:
            raise IrregularError(f"the joint {point.name} is restrained")
        if floor and stories.rigid and point not in stories.floors[floor - 1].tied:
            raise IrregularError(f"the joint {point.name} is not in its floor's diaphragm")
    return base


def _column(draft: ImportedFrame, run: list[Piece], base: str) -> Entry:
    """`base` is the frame's if the column stands on it."""
    column, foot = joined(draft, run), run[0].start
    if base == "fixed" and "rotation" not in {*foot.fixed, *foot.springs}:
        column = replace(column, released=(True, column.released[1]), zones=(0.0, column.zones[1]))
    return column.entry(("bottom", "top")) | ({"base_springs": foot.spring_keys} if foot.springs else {})


def _groups(kind: str, cells: Mapping[Place, Entry], grid: Grid) -> Iterator[Entry]:
    """Entries for the sections, then the zones, then the loads; each for as many places as it can."""
    if kind in ("braces", "devices"):
        yield from _ranges(kind, cells, ())
        return
    levels = range(1, len(grid.levels))
    if kind == "columns":
        everywhere = list(product(levels, range(1, len(grid.lines) + 1)))
        expected = everywhere
    else:
        everywhere = list(product(levels, range(1, len(grid.lines))))
        expected = [(floor, bay) for floor in levels for bay in grid.bays_of(floor)]
    omitted = [place for place in expected if place not in cells]
    others = {key for keys in _ASPECTS for key in keys}
    plain = {place: {key: cell[key] for key in cell if key not in others} for place, cell in cells.items()}
    entries = list(_ranges(kind, plain | {place: {"omit": True} for place in omitted}, everywhere))
    for keys in _ASPECTS:
        parts = {place: {key: cell[key] for key in keys if key in cell} for place, cell in cells.items()}
        entries += _ranges(kind, {place: part for place, part in parts.items() if part}, everywhere)
    by_range: dict[str, Entry] = defaultdict(dict)
    for entry in entries:
        by_range[repr([entry.get(axis) for axis in _AXES[kind]])] |= entry
    yield from by_range.values()


def _ranges(kind: str, cells: Mapping[Place, Entry], everywhere: Sequence[Place]) -> Iterator[Entry]:
    """One entry for the cells that are equal in the same places of several levels. It names no range that is all."""
    rows: dict[tuple[int, str], list[int]] = defaultdict(list)
    for (level, place), cell in sorted(cells.items()):
        rows[level, repr(cell)].append(place)
    levels: dict[tuple[tuple[int, ...], str], list[int]] = defaultdict(list)
    for (level, text), row in rows.items():
        levels[tuple(row), text].append(level)
    whole = [sorted({place[axis] for place in everywhere}) for axis in (0, 1)]
    for (places, _), own in levels.items():
        chosen = zip(_AXES[kind], (own, list(places)), whole, strict=True)
        ranges = {key: _numbers(numbers) for key, numbers, all_numbers in chosen if numbers != all_numbers}
        yield ranges | cells[own[0], places[0]]


def _numbers(numbers: list[int]) -> int | str | list[int]:
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"{numbers[0]}-{numbers[-1]}"
    return numbers[0] if len(numbers) == 1 else numbers
