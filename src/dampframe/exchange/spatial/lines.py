"""Straight lines in plan, and the places at which joints are taken to stand. Angles are in degrees."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from scipy.spatial import KDTree

from dampframe.basics.units import Kind
from dampframe.exchange.findings import ImportFindings
from dampframe.exchange.spatial.model import Bar, Node, SpatialModel
from dampframe.structure.plan import FramePlace, Point, in_axes

ON_LINE = 9  # tolerances; so the joints of two frames stay within the distance at which a study takes them as one
_SNAP = 100  # tolerances
_WALL_WEIGHT = 1000  # joints: others move to a wall's line


def angle_between(first: float, second: float) -> float:
    """Of two lines, from 0 to 90."""
    return abs((first - second + 90) % 180 - 90)


def off_axes(angle: float, main: float) -> float:
    """How far a line is from the nearer of a building's two axes."""
    return abs(_from_axes(angle - main))


def _from_axes(angle: float) -> float:
    """The turn from the nearer of X and Y, from -45 to 45."""
    return (angle + 45) % 90 - 45


@dataclass(frozen=True)
class PlanLine(FramePlace):
    """Distances along it count from its `position`."""

    def along(self, place: Sequence[float]) -> float:
        cos, sin = self.direction
        return (place[0] - self.position[0]) * cos + (place[1] - self.position[1]) * sin

    def distance(self, place: Sequence[float]) -> float:
        return abs(self.arm((place[0], place[1])))


class Lines:
    """Makes lines as they are asked for. They point within 45 degrees of the building's `main` axis, or to its left."""

    def __init__(self, tolerance: float, main: float = 0.0) -> None:
        self.all: list[PlanLine] = []
        self._gap, self._main = ON_LINE * tolerance, main
        self._between: dict[tuple[Point, Point], PlanLine] = {}

    def through(self, start: Point, end: Point) -> PlanLine:
        if (start, end) not in self._between:
            known = (line for line in self.all if max(line.distance(start), line.distance(end)) < self._gap)
            angle = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
            self._between[start, end] = next(known, None) or self._add(start, angle)
        return self._between[start, end]

    def at(self, place: Point, angle: float) -> PlanLine:
        parallel = (line for line in self.all if angle_between(line.angle, angle) < 0.1)
        return next((line for line in parallel if line.distance(place) < self._gap), None) or self._add(place, angle)

    def _add(self, place: Point, angle: float) -> PlanLine:
        turn = round((angle - self._main + 45) % 180 - 45, 6)
        self.all.append(PlanLine(place, self._main + turn))
        return self.all[-1]


def main_angle(model: SpatialModel) -> float:
    """The angle, within 45 degrees of X, along or across which the greatest length of beams lies.

    Beams within 0.2 degrees of one another count together, and give their mean by length.
    """
    lengths: dict[float, float] = defaultdict(float)
    for bar in model.bars.values():
        angle = bar.bearing if bar.is_plumb else bar.heading
        length = math.hypot(*bar.chord[:2]) + model.tolerance  # columns count where there is no beam
        lengths[round(_from_axes(angle), 3)] += length
    if not lengths:
        return 0.0

    def near(angle: float) -> dict[float, float]:
        return {other: length for other, length in lengths.items() if off_axes(other, angle) < 0.2}

    commonest = max(lengths, key=lambda angle: sum(near(angle).values()))
    turns = {_from_axes(angle - commonest): length for angle, length in near(commonest).items()}
    mean = commonest + sum(turn * length for turn, length in turns.items()) / sum(turns.values())
    return round(mean, 3) if abs(mean) > 0.1 else 0.0


def aligned_places(
    findings: ImportFindings, model: SpatialModel, bars: Sequence[Bar], nodes: Collection[Node], main: float
) -> dict[Node, Point]:
    """The `nodes` in plan. One that is up to 0.1 m off a busier grid line moves onto it, so that frames are straight.

    Those of walls stay, and so do those of skew `bars`, and those very near another.
    """
    gap = model.tolerance
    drawn = {node: in_axes((node.place[0], node.place[1]), main) for node in nodes}
    in_walls = {drawn[node] for bar in bars if bar.kind != "frame" for node in (bar.start, bar.end)}
    counts = Counter(drawn.values()) + Counter(dict.fromkeys(in_walls, _WALL_WEIGHT))
    grid_u, grid_v = (_grid(counts, axis, _SNAP * gap) for axis in (0, 1))
    on_grid = {(u, v): (grid_u[u], grid_v[v]) for u, v in counts}

    staying = in_walls | _crowded(drawn, gap)
    runs = [[drawn[node] for node in model.nodes_on(bar)] for bar in bars if not bar.is_plumb]
    while True:  # a joint that stays may leave another bar askew
        moved = on_grid | {place: place for place in staying}
        askew = [run for run in runs if _is_askew([moved[place] for place in run], gap)]
        fresh = {place for run in askew for place in run} - staying
        if not fresh:
            break
        staying |= fresh
    _caution_moved(findings, model, {node: math.dist(place, moved[place]) for node, place in drawn.items()})
    return {node: in_axes(moved[place], -main) for node, place in drawn.items()}


def _crowded(places: dict[Node, Point], gap: float) -> set[Point]:
    """The places of distinct joints so near each other that both could move to one point."""
    nodes = list(places)
    crowded: set[Point] = set()
    for first, second in KDTree([node.place for node in nodes]).query_pairs(2 * _SNAP * gap):
        pair = places[nodes[first]], places[nodes[second]]
        if math.dist(*pair) > gap:
            crowded.update(pair)
    return crowded


def _is_askew(places: Sequence[Point], gap: float) -> bool:
    """Whether they lie along neither of the building's axes."""
    return all(max(values) - min(values) > gap for values in zip(*places, strict=True))


def _grid(counts: Counter[Point], axis: int, reach: float) -> dict[float, float]:
    """For each coordinate along an axis, the busiest grid line within `reach`. One without any becomes a line."""
    joints: Counter[float] = Counter()
    for place, count in counts.items():
        joints[place[axis]] += count
    lines: list[float] = []
    found = {}
    for value in sorted(joints, key=lambda value: (-joints[value], value)):
        found[value] = next((line for line in lines if abs(line - value) <= reach), value)
        if found[value] == value:
            lines.append(value)
    return found


def _caution_moved(findings: ImportFindings, model: SpatialModel, distances: dict[Node, float]) -> None:
    farthest = model.units.show(max(distances.values()) * model.units.bare_factor(Kind.LENGTH), Kind.LENGTH)
    for node in (node for node, distance in distances.items() if distance > 2 * ON_LINE * model.tolerance):
        findings.caution(f"the joints {{}} are moved by up to {farthest} in plan, onto their frames' lines", node.name)
