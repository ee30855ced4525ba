"""What lies across the bays of a regular frame: its own braces, and its dampers."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, pairwise

from scipy.cluster.hierarchy import DisjointSet

from dampframe.exchange.plane.draft import Entry, ImportedFrame, Piece, Point
from dampframe.exchange.plane.grid import WITH_FLAG, Grid, IrregularError, Place
from dampframe.structure.braced_bays import LEGS

Legs = dict[Place, list[tuple[tuple[float, ...], Entry]]]
"""By story and bay: where each leg meets the floor below and that above, as shares of the bay, and its keys."""

_IN_LINE = 0.9999  # the cosine between two pieces of one brace


def devices(draft: ImportedFrame, grid: Grid) -> dict[Place, Entry]:
    """Viscous dampers and Wen links that lie in a bay as a regular frame's do."""
    legs: Legs = defaultdict(list)
    for name, entry in draft.devices.items():
        leg = _leg(draft, grid, draft.points[entry["start"]], draft.points[entry["end"]])
        if entry["law"] == "elastic" or "direction" in entry or not leg:
            raise IrregularError(f"the link or spring {name} is no damper across a bay")
        if draft.exact:
            raise IrregularError(f"it has links{WITH_FLAG}")
        law = {key: value for key, value in entry.items() if key not in ("start", "end", "law")}
        if entry["law"] == "viscous" and "stiffness" in law:
            law["series_stiffness"] = law.pop("stiffness")
        place, shares = leg
        legs[place].append((shares, {"kind": entry["law"], **law}))
    return _arranged(legs, "links")


def braces(draft: ImportedFrame, grid: Grid) -> tuple[dict[Place, Entry], dict[Point, float]]:
    """The braces of each bay, and the gravity that they give the joints at their ends."""
    legs: Legs = defaultdict(list)
    loads: dict[Point, float] = defaultdict(float)
    counted = set[Point]()
    for name, run in _whole_braces(grid):
        points = sorted({point for piece in run for point in (piece.start, piece.end)}, key=lambda point: point.z)
        foot, head, inner = points[0], points[-1], set(points[1:-1])
        leg = _leg(draft, grid, foot, head)
        if not leg or any(point.fixed or any(point.mass) or point.name in draft.bearing for point in inner):
            raise IrregularError(
                f"the member {name} is a brace in no usual arrangement, slopes, or lies off the floors"
            )
        if draft.exact:
            raise IrregularError(f"it has braces{WITH_FLAG}")
        place, shares = leg
        legs[place].append((shares, _brace_keys(draft, name, run, (foot, head))))
        weight = sum(piece.line_load * piece.length for piece in run)
        weight += sum(point.load for point in inner - counted)  # two braces share the joint where they cross
        counted |= inner
        for end in (foot, head):
            loads[end] += weight / 2
    return _arranged(legs, "braces"), loads


def _whole_braces(grid: Grid) -> Iterator[tuple[str, list[Piece]]]:
    """Pieces are joined where they go on in a straight line, away from the beams and the columns."""
    joined, meeting, framing = DisjointSet(grid.sloping), defaultdict(list), grid.points
    for name, piece in grid.sloping.items():
        for point in {piece.start, piece.end} - framing:
            meeting[point].append(name)
    for names in (pair for own in meeting.values() for pair in combinations(own, 2)):
        first, second = (grid.sloping[name] for name in names)
        if abs(math.cos(first.slope - second.slope)) > _IN_LINE:
            joined.merge(*names)
    for names in joined.subsets():
        yield min(names), [grid.sloping[name] for name in sorted(names)]


def _brace_keys(draft: ImportedFrame, name: str, run: list[Piece], ends: tuple[Point, Point]) -> Entry:
    """A regular frame's brace is pinned. One that the file does not pin must be of steel, or have L/r above 40."""
    first = run[0]
    pins = {piece.start for piece in run if piece.released[0]} | {piece.end for piece in run if piece.released[1]}
    is_pinned = pins >= set(ends)
    section = draft.sections[first.sections[0]]
    is_slender = section["kind"] == "steel" or (section["kind"] == "general" and _slenderness(section, *ends) > 40)
    is_uniform = all(piece.like == first.like and "imk" not in piece.keys for piece in run)
    if not (is_uniform and (is_slender or is_pinned)):
        raise IrregularError(f"the brace {name} passes moments, or changes its section")
    if not is_pinned:
        draft.findings.note("In regular frames the braces {} are pinned at both ends.", name)
    keys: Entry = {"section": first.sections[0]}
    if "area_factor" in first.keys:
        keys["area_factor"] = first.keys["area_factor"]
    return keys


def _slenderness(section: Entry, foot: Point, head: Point) -> float:
    return foot.distance(head) / math.sqrt(section["inertia"] / section["area"])


def _leg(draft: ImportedFrame, grid: Grid, *ends: Point) -> tuple[Place, tuple[float, ...]] | None:
    """The story and the bay that it crosses, and its ends as shares of that bay. None if the frame does not hold it."""
    foot, head = sorted(ends, key=lambda point: point.z)
    heights, middle = (foot.z, head.z), (foot.x + head.x) / 2
    stories = [n for n, levels in enumerate(pairwise(grid.levels), 1) if math.dist(levels, heights) < draft.tolerance]
    bays = [n for n, (left, right) in enumerate(pairwise(grid.lines), 1) if left < middle < right]
    is_held = all(point in grid.points or len(point.fixed) > 1 for point in ends)
    if not (stories and bays and is_held):
        return None
    story, bay = stories[0], bays[0]
    left, right = grid.lines[bay - 1], grid.lines[bay]
    shares = tuple(round((point.x - left) / (right - left), 3) for point in (foot, head))
    return (story, bay), shares


def _arranged(legs: Legs, what: str) -> dict[Place, Entry]:
    found = {}
    for (story, bay), own in legs.items():
        shares = sorted(ends for ends, _ in own)
        _, first_keys = own[0]
        names = [name for name, usual in LEGS.items() if shares == [(foot, head) for _, foot, head in usual]]
        if not names or any(keys != first_keys for _, keys in own):
            raise IrregularError(f"the {what} in story {story}, bay {bay} are not alike, or in no usual arrangement")
        found[story, bay] = first_keys | {"arrangement": names[0]}
    return found
