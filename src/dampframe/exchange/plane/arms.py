"""The arms of a frame's walls. A study makes a beam rigid up to a wall's edge by itself, so few of them stay."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from scipy.cluster.hierarchy import DisjointSet

from dampframe.exchange.plane.draft import ImportedFrame, Piece, Point


def fold_arms(draft: ImportedFrame) -> None:
    """Arms stay only where they hold a column, a brace, a support, or a wall with another centre line."""
    bodies = DisjointSet()
    for piece in (piece for piece in draft.members.values() if piece.kind == "arm"):
        bodies.add(piece.start)
        bodies.add(piece.end)
        bodies.merge(piece.start, piece.end)
    for body in sorted(bodies.subsets(), key=lambda points: min((point.z, point.x) for point in points)):
        arms = _remove_pieces_within(draft, body)
        meeting: dict[Point, list[str]] = defaultdict(list)
        for name, piece in draft.members.items():
            for point in {piece.start, piece.end} & body:
                meeting[point].append(name)
        walls = {name for name, piece in draft.members.items() if piece.kind == "wall"}
        centres = [point for point, names in meeting.items() if walls.intersection(names)]
        held = {point for point in body if _needs_an_arm(draft, point, meeting.get(point, []), centres)}
        if len(held) == 1:
            for point in meeting.keys() - held:
                _lengthen_beams(draft, meeting[point], point, centres[0])
        kept = sorted(held if len(held) == 1 else held | meeting.keys(), key=lambda point: point.x)
        for (start, end), (name, arm) in zip(pairwise(kept), arms.items(), strict=False):
            draft.members[name] = replace(arm, start=start, end=end, line_load=0.0)
        for point in body - set(kept):
            _move_to(min(kept, key=lambda other: abs(other.x - point.x)), point)


def _remove_pieces_within(draft: ImportedFrame, body: set[Point]) -> dict[str, Piece]:
    """Those are its arms, which are returned, and the beams that lie in the wall. Their loads go to their joints."""
    within = {name: piece for name, piece in draft.members.items() if {piece.start, piece.end} <= body}
    for name, piece in within.items():
        del draft.members[name]
        for point in (piece.start, piece.end):
            point.load += piece.line_load * piece.length / 2
    return {name: piece for name, piece in within.items() if piece.kind == "arm"}


def _needs_an_arm(draft: ImportedFrame, point: Point, members: list[str], centres: list[Point]) -> bool:
    pieces = [draft.members[name] for name in members]
    is_linked = any(point.name in (device["start"], device["end"]) for device in draft.devices.values())
    is_support = ("y" in point.fixed or "y" in point.springs) and not any("y" in centre.fixed for centre in centres)
    return is_linked or is_support or any(abs(piece.end.z - piece.start.z) > draft.tolerance for piece in pieces)


def _lengthen_beams(draft: ImportedFrame, names: list[str], edge: Point, centre: Point) -> None:
    """Beams that end at a wall's edge go on to its centre, which gives back the load that they so gain."""
    reach = abs(centre.x - edge.x)
    for name in names:
        piece = draft.members[name]
        side = 1 if piece.end is edge else 0
        zones = list(piece.zones)
        if not piece.released[side]:
            zones[side] += reach
        ends = (piece.start, centre) if side else (centre, piece.end)
        draft.members[name] = replace(piece, start=ends[0], end=ends[1], zones=(zones[0], zones[1]))
        centre.load -= piece.line_load * reach
        if piece.released[side]:
            draft.findings.note("The beams {} are pinned at the centres of their walls, not at the edges.", name)


def _move_to(target: Point, point: Point) -> None:
    if "y" in point.springs and "y" not in target.fixed:
        target.springs["y"] = target.springs.get("y", 0.0) + point.springs["y"]
    target.load += point.load
    target.mass = [mine + its for mine, its in zip(target.mass, point.mass, strict=True)]
    point.load = 0.0
    point.mass = [0.0] * 3
