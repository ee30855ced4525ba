"""Finds the grid of a frame, and joins the pieces of each of its columns and beams."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from dampframe.basics import limits
from dampframe.exchange.plane.draft import ImportedFrame, Piece, Point
from dampframe.exchange.plane.floors import Stories

Place = tuple[int, int]
WITH_FLAG = "; --frames regular simplifies that"
_NARROWEST_BAY = 50  # tolerances


class IrregularError(Exception):
    """Says why a frame cannot be a regular one."""


@dataclass(eq=False)
class Grid:
    """`columns` are by (story, line), `beams` by (floor, bay), `joints` and `overhangs` by (floor, line).

    Each member is a run of pieces, from the left or from the bottom. The `sloping` pieces are left by name.
    """

    lines: list[float]
    levels: list[float]
    columns: dict[Place, list[Piece]] = field(default_factory=dict)
    beams: dict[Place, list[Piece]] = field(default_factory=dict)
    overhangs: dict[Place, list[Piece]] = field(default_factory=lambda: defaultdict(list))
    joints: dict[Place, Point] = field(default_factory=dict)
    sloping: dict[str, Piece] = field(default_factory=dict)

    @cached_property
    def points(self) -> set[Point]:
        """Its joints, and those within its beams."""
        return {*self.joints.values(), *(piece.end for run in self.beams.values() for piece in run)}

    def bays_of(self, floor: int) -> range:
        """Those between the outermost columns below and above it."""
        lines = [line for story, line in self.columns if story in (floor, floor + 1)]
        return range(min(lines), max(lines)) if lines else range(0)


def _index(values: list[float], value: float, gap: float) -> int | None:
    index = bisect_left(values, value - gap)
    return index if index < len(values) and values[index] <= value + gap else None


def _distinct(values: Iterable[float], gap: float) -> list[float]:
    kept: list[float] = []
    for value in sorted(values):
        if not kept or value - kept[-1] > gap:
            kept.append(value)
    return kept


def _reversed(piece: Piece) -> Piece:
    pairs = {key: getattr(piece, key)[::-1] for key in ("sections", "released", "zones", "yields")}
    return replace(piece, start=piece.end, end=piece.start, **pairs)


def find_grid(draft: ImportedFrame, stories: Stories) -> Grid:
    gap, pieces = draft.tolerance, draft.members
    if not pieces:
        raise IrregularError("it holds only springs or links")
    if arms := [name for name, piece in pieces.items() if piece.kind == "arm"]:
        raise IrregularError(f"the {arms[0]} holds a column, a brace or another wall")
    plumb = {name: piece for name, piece in pieces.items() if abs(piece.end.x - piece.start.x) <= gap}
    lines = _distinct((piece.start.x for piece in plumb.values()), gap)
    grid = Grid(lines, [stories.base, *(floor.z for floor in stories.floors)])
    widths = [right - left for left, right in pairwise(lines)]
    if not 1 <= len(widths) <= limits.BAYS or min(widths) < _NARROWEST_BAY * gap:
        raise IrregularError("it has fewer than two lines of columns, or lines that nearly coincide")
    columns, beams = defaultdict(list), defaultdict(list)
    for name, piece in pieces.items():
        x = (piece.start.x + piece.end.x) / 2
        z = (piece.start.z + piece.end.z) / 2
        line, floor = _index(lines, x, gap), _index(grid.levels, z, gap)
        if name in plumb and line is not None and z < grid.levels[-1]:
            story = bisect_left(grid.levels, z)
            columns[story, line + 1].append(_reversed(piece) if piece.start.z > z else piece)
        elif abs(piece.end.z - piece.start.z) > gap:
            grid.sloping[name] = piece
        elif floor is None:
            raise IrregularError(f"the member {name} lies off the floors")
        elif lines[0] < x < lines[-1]:
            bay = bisect_left(lines, x)
            beams[floor, bay].append(_reversed(piece) if piece.start.x > x else piece)
        else:
            grid.overhangs[floor, 1 if x < lines[0] else len(lines)].append(piece)
    for (story, line), run in sorted(columns.items()):
        grid.columns[story, line] = _run(grid, run, (story - 1, line), (story, line), gap)
    for (floor, bay), run in sorted(beams.items()):
        grid.beams[floor, bay] = _run(grid, run, (floor, bay), (floor, bay + 1), gap)
        if bay not in grid.bays_of(floor):
            raise IrregularError(f"a beam of floor {floor} lies outside that floor's columns")
    with_columns = {story for story, _ in grid.columns}
    if with_columns != set(range(1, max(with_columns, default=1) + 1)):
        raise IrregularError("one of its stories has no column")
    _check_bearing(draft, grid)
    return grid


def _check_bearing(draft: ImportedFrame, grid: Grid) -> None:
    """A regular frame keeps no joint within a beam or on an overhang, unless a brace or a device meets it."""
    kept = {point.name for point in grid.joints.values()}
    kept |= {point.name for piece in grid.sloping.values() for point in (piece.start, piece.end)}
    kept |= {device[end] for device in draft.devices.values() for end in ("start", "end")}
    runs = (*grid.beams.values(), *grid.overhangs.values())
    lost = {point.name for run in runs for piece in run for point in (piece.start, piece.end)} - kept
    if shared := lost & draft.bearing:
        raise IrregularError(f"it meets another frame at the joint {min(shared)}, away from its columns")
    for story, line in grid.columns:
        has_beam = {(story - 1, line - 1), (story - 1, line)} & grid.beams.keys()
        if story > 1 and (story - 1, line) not in grid.columns and not has_beam:
            raise IrregularError(
                f"the column on the joint {grid.joints[story - 1, line].name} stands on a crossing beam"
            )


def _run(grid: Grid, pieces: list[Piece], first: Place, last: Place, gap: float) -> list[Piece]:
    """The pieces in their order. They must reach from one joint of the grid to the next."""
    pieces = sorted(pieces, key=lambda piece: piece.start.x + piece.start.z)
    where = f"the member that ends at the joint {pieces[-1].end.name}"
    for (floor, line), point in ((first, pieces[0].start), (last, pieces[-1].end)):
        off = math.hypot(point.x - grid.lines[line - 1], point.z - grid.levels[floor])
        if off > 2 * gap or grid.joints.setdefault((floor, line), point) is not point:
            raise IrregularError(f"{where} does not run from one floor or line of columns to the next")
    for before, after in pairwise(pieces):
        is_plain = not (before.released[1] or after.released[0] or before.zones[1] or after.zones[0])
        is_level = first[0] == last[0]  # then its floor, or the ground, holds it along itself anyway
        is_supported = (before.end.fixed - {"x"} if is_level else before.end.fixed) or before.end.springs
        if before.end is not after.start or before.like != after.like or not is_plain or is_supported:
            raise IrregularError(f"{where} has a gap, a pin, a support or a change of section within it")
    return pieces


def joined(draft: ImportedFrame, run: list[Piece]) -> Piece:
    """A run as one member, without its loads. Its ends keep their bars and hinges."""
    first, last = run[0], run[-1]
    yields = first.yields[0], last.yields[1]
    leader = first if yields[0] or not yields[1] else last
    sections = [
        piece.sections[side] if piece.keys.get("model") == leader.keys.get("model") else leader.sections[side]
        for side, piece in enumerate((first, last))
    ]
    within = {name for piece in run for name in piece.sections} - set(sections)
    all_yield = all(all(piece.yields) for piece in run)
    yields_within = any(piece.yields[0] for piece in run[1:])
    if within or (yields_within and not all_yield):
        draft.findings.caution(
            "the pieces between the joints {} are joined into one member each, with the bars and hinges of its ends; "
            "it cannot yield where bars stop within it, as it can with --frames general",
            f"{first.start.name} and {last.end.name}",
        )
    return Piece(
        first.start,
        last.end,
        (sections[0], sections[1]),
        leader.keys,
        released=(first.released[0], last.released[1]),
        zones=(first.zones[0], last.zones[1]),
        yields=yields,
    )
