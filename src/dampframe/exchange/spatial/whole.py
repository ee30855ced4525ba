"""Cuts a whole building into frames that are placed in plan. A column stands in each frame that bends it."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.spatial import KDTree

from dampframe.exchange.findings import ImportFindings
from dampframe.exchange.spatial.anchors import anchor_loose_parts
from dampframe.exchange.spatial.cut import Cut, Plane
from dampframe.exchange.spatial.framing import Framing, joined_nodes
from dampframe.exchange.spatial.levels import Levels
from dampframe.exchange.spatial.lines import ON_LINE, Lines, PlanLine, aligned_places, angle_between, off_axes
from dampframe.exchange.spatial.model import Bar, Link, Node, SpatialModel
from dampframe.exchange.spatial.perched import PERCHED, foot_and_head
from dampframe.exchange.spatial.slabs import UPRIGHT
from dampframe.structure.plan import PARALLEL, Point

Element = Bar | Link
_CROSSING = 45.0  # degrees from which a second frame holds a column across the first
_SAME_POINT = 20  # tolerances, as in a study


def whole_cut(findings: ImportFindings, model: SpatialModel, framing: Framing, levels: Levels, main: float) -> Cut:
    elements: list[Element] = [*framing.bars, *model.links.values()]
    nodes = dict.fromkeys(node for element in elements for node in model.nodes_on(element))
    placing = _Placing(findings, model, aligned_places(findings, model, framing.bars, nodes, main), main)
    planes = placing.planes(elements)
    anchor_loose_parts(findings, model, planes, levels)
    _share_columns(findings, planes)
    kept = {bar for plane in planes for bar in plane.bars}
    carried = [bar for bar in model.bars.values() if bar not in kept]
    perched = framing.unheld
    for bar in carried:
        if bar not in perched:
            findings.note("The beams {} lie in no frame. They give their mass and weight, and no stiffness.", bar.name)
        elif foot_and_head(bar)[0].place[2] < levels.base + model.tolerance:
            findings.refuse(bar.origin, PERCHED)
    planes.sort(key=lambda plane: (_turn(plane.line, main), plane.position))
    return Cut(None, planes, carried, True, perched, placing.places, framing.bearing, placing.apart)


def _turn(line: PlanLine, main: float) -> tuple[bool, float]:
    return off_axes(line.angle, main) > 0.1, round(line.angle - main, 1)


class _Placing:
    """`apart` are the columns that the file doubles: another, with joints of its own, stands at the same point."""

    def __init__(self, findings: ImportFindings, model: SpatialModel, places: dict[Node, Point], main: float) -> None:
        self._findings, self._model, self._main, self._lines = findings, model, main, Lines(model.tolerance, main)
        self.places = places
        self.apart: set[Bar] = set()
        self._planes: dict[tuple[PlanLine, object], Plane] = {}
        self._touching: dict[Node, list[PlanLine]] = defaultdict(list)
        self._bending: dict[Node, list[PlanLine]] = defaultdict(list)  # those of them that pass a moment
        self._walls: dict[PlanLine, list[Bar]] = defaultdict(list)

    def planes(self, elements: Sequence[Element]) -> list[Plane]:
        """Walls make their lines first, then the other members, the longest first. The plumb posts join those lines."""
        gap = ON_LINE * self._model.tolerance
        posts = [element for element in elements if self._run(element) < gap and not _is_wall(element)]
        lying = set(elements) - set(posts)
        for element in sorted(lying, key=lambda element: (not _is_wall(element), -self._run(element), element.name)):
            self._place_in_its_line(element)
        joined = joined_nodes(self._model.nodes_on(post) for post in posts)
        stacks = defaultdict(list)
        for post in posts:
            stacks[joined[post.start]].append(post)
        doubled = {joined[node] for node in self._doubled(list(joined))}
        self.apart = {post for root in doubled for post in stacks[root] if isinstance(post, Bar)}
        for root, stack in stacks.items():
            self._place_stack(stack, own=root if root in doubled else None)
        order = {element: number for number, element in enumerate(elements)}
        for plane in self._planes.values():
            plane.elements.sort(key=lambda element: order[element])
        return list(self._planes.values())

    def _run(self, element: Element) -> float:
        return math.dist(self.places[element.start], self.places[element.end])

    def _plane(self, line: PlanLine, owner: object = None) -> Plane:
        """The line's frame, or another on that line that only holds what belongs to an `owner`."""
        if (line, owner) not in self._planes:
            along_main = angle_between(line.angle, self._main) <= 45
            across = PlanLine((0.0, 0.0), line.angle + (90 if along_main else -90))
            self._planes[line, owner] = Plane(across.along(line.position), line)
        return self._planes[line, owner]

    def _place_in_its_line(self, element: Element) -> None:
        start, end = self.places[element.start], self.places[element.end]
        if isinstance(element, Bar) and _is_wall(element):
            line = self._lines.at(start, element.angle)
            self._walls[line].append(element)
        else:
            line = self._lines.through(start, end)
        if (
            isinstance(element, Bar)
            and element.steepness > UPRIGHT
            and element.kind == "frame"
            and not element.is_pinned
        ):
            self._findings.caution("the leaning columns {} bend only in the plane in which they lean", element.name)
        self._plane(line).elements.append(element)
        for node in self._model.nodes_on(element):
            self._touching[node].append(line)
            if isinstance(element, Bar) and not element.is_pinned_at(node):
                self._bending[node].append(line)

    def _doubled(self, nodes: list[Node]) -> Iterator[Node]:
        points = np.reshape([(*self.places[node], node.place[2]) for node in nodes], (-1, 3))
        for first, second in KDTree(points).query_pairs(_SAME_POINT * self._model.tolerance):
            if not (nodes[first].is_supported or nodes[second].is_supported):
                yield from (nodes[first], nodes[second])

    def _place_stack(self, stack: list[Element], own: Node | None) -> None:
        """Columns that stand on each other are all in two frames that cross, and in any other where it bends them."""
        counts = Counter(line for post in stack for node in self._model.nodes_on(post) for line in self._touching[node])
        lines: list[PlanLine] = []
        for line in sorted(counts, key=lambda line: (off_axes(line.angle, self._main) > 0.1, -counts[line])):
            if all(line.angle_to(other) >= PARALLEL for other in lines):  # else the other frame continues this one
                lines.append(line)
        place = self.places[stack[0].start]
        first = lines[0] if lines else self._lines.at(place, self._squared(stack[0].bearing))
        second = next((line for line in lines if line.angle_to(first) >= _CROSSING), None)
        if second is None and not all(isinstance(post, Bar) and post.is_strut for post in stack):
            second = self._lines.at(place, self._squared(first.angle + 90))
        if own and len(lines) > 1:
            self._findings.caution(
                "the columns {} stand at the same points as others, so their frames do not share their axial force",
                stack[0].name,
            )
        for post in stack:
            bending = {line for node in self._model.nodes_on(post) for line in self._bending[node]}
            crossing = [first, second] if second else [first]
            chosen = dict.fromkeys(crossing + [line for line in lines if line in bending])
            outside = [line for line in chosen if not self._is_in_wall(post, line)]
            for line in outside:
                self._plane(line, None if line in lines else own).elements.append(post)
            if not outside:
                self._plane(first, "within walls").elements.append(post)

    def _squared(self, angle: float) -> float:
        """The building's axis, if that is nearly this angle."""
        is_near = off_axes(angle, self._main) < PARALLEL
        return self._main + 90 * round((angle - self._main) / 90) if is_near else angle

    def _is_in_wall(self, post: Element, line: PlanLine) -> bool:
        """A column within a wall is its flange, and needs only the frame across it."""
        gap, middle = ON_LINE * self._model.tolerance, (post.start.place[2] + post.end.place[2]) / 2
        return isinstance(post, Bar) and any(
            wall.start.place[2] < middle < wall.end.place[2]
            and post.length < wall.length + gap
            and math.dist(self.places[wall.start], self.places[post.start]) < wall.profile.depth / 2 + gap
            for wall in self._walls[line]
        )


def _is_wall(element: Element) -> bool:
    return isinstance(element, Bar) and element.kind == "wall"


def _share_columns(findings: ImportFindings, planes: list[Plane]) -> None:
    """Frames along the unit vectors e each get e' S^-1 e of a column's stiffness, 2 in all, with S = sum(e e').

    Each has the whole strength, which so counts as many times as the larger eigenvalue of S.
    """
    standing_in, counted = defaultdict(list), {}
    for plane in planes:
        for bar in plane.bars:
            standing_in[bar].append(plane)
    for bar, own in standing_in.items():
        cross_squarely = len(own) == 2 and own[0].line.angle_to(own[1].line) > 90 - 2 * PARALLEL
        if len(own) < 2 or cross_squarely:
            continue
        directions = np.array([plane.line.direction for plane in own])
        spread = directions.T @ directions
        for plane, direction in zip(own, directions, strict=True):
            plane.shares[bar] = float(direction @ np.linalg.solve(spread, direction))
        counted[bar] = float(np.linalg.eigvalsh(spread)[1])
    for bar in counted:
        findings.caution(
            "the columns {} stand in frames that do not cross squarely. Those share their bending stiffness, but each "
            f"has their whole strength, so that it counts up to {max(counted.values()):.1f} times in a story's",
            bar.name,
        )
