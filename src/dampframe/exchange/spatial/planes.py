"""Cuts a model into the plane frames that resist one direction, and the beams that only load them."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection

from dampframe.basics.errors import InputError
from dampframe.exchange.findings import ImportFindings
from dampframe.exchange.spatial import skew
from dampframe.exchange.spatial.cut import Cut, Plane, axis_line
from dampframe.exchange.spatial.framing import joined_nodes
from dampframe.exchange.spatial.lines import angle_between
from dampframe.exchange.spatial.model import Bar, Link, Node, SpatialModel
from dampframe.exchange.spatial.perched import PERCHED, foot_and_head
from dampframe.exchange.spatial.slabs import LEVEL, UPRIGHT

_ASKEW_WALL = 2.0  # degrees
_ASKEW = math.tan(math.radians(_ASKEW_WALL))


def chosen_axis(findings: ImportFindings, model: SpatialModel, direction: str | None) -> tuple[int | None, bool]:
    """0 for X, 1 for Y and None for both; and whether the model is 3D.

    Stops the import if the direction is not known, since nothing else can then be judged.
    """
    elements: list[Bar | Link] = [*model.bars.values(), *model.links.values()]
    nodes = [node for element in elements for node in (element.start, element.end)]
    nodes += [node for slab in model.slabs.values() for node in slab.corners]
    if not elements:
        findings.stop_if_refused()
        raise InputError(f"{findings.path}: has no frame and no link; export it with all its tables")
    spans = [max(values) - min(values) for values in zip(*(node.place for node in nodes), strict=True)]
    flat = [axis for axis in (0, 1) if spans[1 - axis] <= model.tolerance]
    if direction != "both" or flat:
        return _axis(findings, model, flat, direction), not flat
    if held := model.inactive & {0, 1}:
        raise InputError(f"{findings.path}: --direction: U{'XY'[min(held)]} is not active; import the other direction")
    if 5 in model.inactive:
        findings.caution("RZ is not active in the file, so its floors do not twist; here they do")
    return None, True


def one_frame(findings: ImportFindings, model: SpatialModel, axis: int) -> Cut:
    """Of a plane model."""
    if 1 - axis not in model.inactive:
        findings.note(f"The model is taken in its {'XY'[axis]}Z plane. {model.program} also finds modes out of it.")
    elements: list[Bar | Link] = [*model.bars.values(), *model.links.values()]
    return Cut(axis, [Plane(elements[0].start.place[1 - axis], axis_line(axis), elements)], [], is_spatial=False)


def _axis(findings: ImportFindings, model: SpatialModel, flat: list[int], direction: str | None) -> int:
    possible = flat or [0, 1]
    asked = [axis for axis in possible if direction in (None, "xy"[axis])]
    swaying = [axis for axis in asked if axis not in model.inactive]
    if not asked:
        problem = f"--direction: the model is one frame in the {'XY'[flat[0]]}Z plane; leave that flag out"
    elif not swaying:
        problem = (
            f"U{'XY'[asked[0]]} is not active, so nothing moves horizontally; a study is a building with stories "
            "that sway"
        )
    elif not flat and len(swaying) > 1:
        problem = "the model is 3D; choose --direction both for the whole building, or --direction x or --direction y"
    else:
        return swaying[0]
    findings.stop_if_refused()
    raise InputError(f"{findings.path}: {problem}")


def _bearing(model: SpatialModel, element: Bar | Link, axis: int) -> str:
    """Whether it lies "along" the direction's plane, "across" it, or "askew": more than 2 degrees out of both."""
    if isinstance(element, Bar) and element.kind == "wall":
        turn = angle_between(element.angle, 90 * axis)
        if turn <= _ASKEW_WALL:
            return "along"
        return "across" if turn >= 90 - _ASKEW_WALL else "askew"
    extents = [abs(last - first) for first, last in zip(element.start.place, element.end.place, strict=True)]
    along, across, rise = extents[axis], extents[1 - axis], extents[2]
    if across <= model.tolerance + _ASKEW * math.hypot(along, rise):
        return "along"
    return "across" if along <= model.tolerance + _ASKEW * math.hypot(across, rise) else "askew"


def parallel_frames(findings: ImportFindings, model: SpatialModel, axis: int, seats: Collection[Node] = ()) -> Cut:
    """Of a 3D model. Springs hold the feet of columns at the `seats`."""
    bars: dict[str, list[Bar]] = defaultdict(list)
    for bar in model.bars.values():
        bars[_bearing(model, bar, axis)].append(bar)
    links = [link for link in model.links.values() if _acts_along(findings, model, link, axis)]
    skew_beams = _skew_beams(findings, model, bars)
    projected = [beam for beam in skew_beams if model.is_level(beam) and skew.turn(beam, axis) <= skew.LARGEST_TURN]
    framing, perched = _standing(findings, model, bars["along"] + projected, links, seats)
    planes = _planes(model, framing, links, axis)
    kept = {bar for plane in planes for bar in plane.bars}
    skew.caution_projected(findings, [beam for beam in projected if beam in kept], axis)
    skew.judge_left_out(findings, model, [beam for beam in skew_beams if beam not in projected], kept, axis)
    carried = [bar for bar in model.bars.values() if bar not in kept]
    lose = "give their mass and weight, and no stiffness"
    for bar in (bar for bar in carried if bar not in perched and bar.kind != "arm"):
        kind = _bearing(model, bar, axis)
        if bar.kind == "wall":
            findings.caution(
                "the walls {} lie across the direction. They carry their gravity, but are no flanges to the walls "
                "along it, hold no beam, and are not checked; import with --direction both for that",
                bar.name,
            )
        elif kind == "along":
            findings.note(f"The beams {{}} do not span between columns. They {lose}.", bar.name)
        else:
            where = "across the direction" if kind == "across" else "askew"
            findings.note(f"The members {{}} lie {where}. They {lose}.", bar.name)
    if not planes:
        findings.stop_if_refused()
        raise InputError(f"{findings.path}: has no column or brace in the direction {'xy'[axis]}; check the model")
    return Cut(axis, planes, carried, is_spatial=True, perched=perched)


def _acts_along(findings: ImportFindings, model: SpatialModel, link: Link, axis: int) -> bool:
    bearing = _bearing(model, link, axis)
    if bearing == "askew" or (bearing == "across" and set(link.properties.freedoms) - {"U1"}):
        findings.refuse(link.origin, "lies askew, or acts in shear across the frames; only links in a frame are read")
    elif bearing == "across":
        findings.note("The links {} act across the direction, and give only their mass and weight.", link.name)
    return bearing == "along"


def _skew_beams(findings: ImportFindings, model: SpatialModel, bars: dict[str, list[Bar]]) -> list[Bar]:
    """Those that join two columns and are not pinned; any other is only a load. Skew braces are refused."""
    on_columns = {node for bar in bars["along"] if bar.steepness > UPRIGHT for node in model.nodes_on(bar)}
    beams = [bar for bar in bars["askew"] if bar.steepness < LEVEL and not bar.is_pinned and bar.kind == "frame"]
    joined = joined_nodes(model.nodes_on(bar) for bar in beams)
    for bar in bars["askew"]:
        if bar.steepness >= LEVEL:
            findings.refuse(bar.origin, skew.SKEW_FRAME)
        elif not model.is_level(bar):
            findings.caution(
                "the skew, sloping beams {} give their weight and no stiffness, though in "
                f"{model.program} they may brace their stories: compare the periods",
                bar.name,
            )
    for bar in bars["across"]:
        if bar.steepness > UPRIGHT and not bar.is_pinned and bar.kind == "frame":
            findings.refuse(bar.origin, "is a column that leans out of its frame; import with --direction both")
    return [bar for bar in beams if len(joined.subset(bar.start) & on_columns) > 1]


def _without_overhangs(model: SpatialModel, bars: list[Bar], links: list[Link]) -> list[Bar]:
    """Drops the beams that end in the air, or on a crossing beam, unless they pass over a column."""
    anchors = {node for link in links for node in (link.start, link.end)}
    anchors |= {node for bar in bars if not model.is_level(bar) or bar.kind == "arm" for node in model.nodes_on(bar)}
    anchors |= {node for node in model.nodes.values() if node.fixed or node.is_supported}
    while True:
        met = Counter(node for bar in bars for node in model.nodes_on(bar))
        loose = {
            bar
            for bar in bars
            if any(met[node] == 1 and node not in anchors for node in (bar.start, bar.end))
            and sum(node in anchors for node in model.nodes_on(bar)) < 2
        }
        if not loose:
            return bars
        bars = [bar for bar in bars if bar not in loose]


def _planes(model: SpatialModel, bars: list[Bar], links: list[Link], axis: int) -> list[Plane]:
    """What hangs together is one frame, and so are those in one plane. What has no column or brace is none."""
    chains = [model.nodes_on(bar) for bar in bars] + [[link.start, link.end] for link in links]
    joined = joined_nodes(chains)
    standing = {joined[bar.start] for bar in bars if not model.is_level(bar)}
    standing |= {joined[link.start] for link in links}
    places = {root: [node.place[1 - axis] for node in joined.subset(root)] for root in standing}
    planes: list[Plane] = []
    plane_of = {}
    positions = {root: math.fsum(across) / len(across) for root, across in places.items()}
    for root in sorted(positions, key=lambda root: (positions[root], root.name)):
        position = positions[root]
        if not planes or position - planes[-1].position > model.tolerance:
            planes.append(Plane(position, axis_line(axis)))
        plane_of[root] = planes[-1]
    for bar in bars:
        if joined[bar.start] in plane_of:
            plane_of[joined[bar.start]].elements.append(bar)
    for link in links:
        plane_of[joined[link.start]].elements.append(link)
    return planes


def _standing(
    findings: ImportFindings, model: SpatialModel, bars: list[Bar], links: list[Link], seats: Collection[Node]
) -> tuple[list[Bar], list[Bar]]:
    """The bars that make frames, and the columns that no frame holds.

    Such a column is refused if a frame's beams rest on it, since they would hang without it, or if it stands
    at the base, where a support has been forgotten.
    """
    linked = {*seats, *(node for link in links for node in (link.start, link.end))}
    perched: list[Bar] = []
    while True:
        bars = _without_overhangs(model, bars, links)
        met = Counter(node for bar in bars for node in model.nodes_on(bar))
        joined = joined_nodes(model.nodes_on(bar) for bar in bars)
        grounded = {joined[node] for node in met if node.fixed or node.is_supported or node in linked}
        columns = [bar for bar in bars if bar.steepness > UPRIGHT]
        loose = [bar for bar in columns if joined[bar.start] not in grounded] if grounded else []
        for column in (bar for bar in columns if bar not in loose):
            foot = foot_and_head(column)[0]
            if met[foot] == 1 and not (foot.is_supported or foot in linked):
                loose += _stack(column, columns)
        if not loose:
            break
        perched += dict.fromkeys(loose)
        bars = [bar for bar in bars if bar not in loose and joined[bar.start] in grounded]
    ground = min(node.place[2] for bar in model.bars.values() for node in (bar.start, bar.end)) if perched else 0.0
    for column in perched:
        foot = foot_and_head(column)[0]
        bears_a_frame = any(met[node] for node in model.nodes_on(column) if node is not foot)
        if bears_a_frame or foot.place[2] < ground + model.tolerance:
            findings.refuse(column.origin, PERCHED)
    return bars, perched


def _stack(column: Bar, columns: list[Bar]) -> list[Bar]:
    """The column and those that stand on it."""
    stack = [column]
    for lower in stack:
        stack += [upper for upper in columns if foot_and_head(upper)[0] is foot_and_head(lower)[1]]
    return stack
