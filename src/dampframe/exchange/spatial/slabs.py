"""Slabs hand their loads to the beams under them."""

import math
from collections import defaultdict
from typing import Any

import numpy as np
import shapely

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.exchange.findings import ImportFindings
from dampframe.exchange.spatial.geometry import cell_centres, in_batches, nearest_on_segments
from dampframe.exchange.spatial.loads import Loads
from dampframe.exchange.spatial.model import Bar, Node, Slab, SpatialModel

Outlines = dict[Slab, Any]
"""Each slab's polygon, without its openings."""

Reaches = dict[Bar, tuple[float, float]]
"""The distances along each beam between which it lies under a slab."""

_STEEPEST_RAMP = math.cos(math.radians(50))
LEVEL = 0.3  # the sine of the slope up to which a bar is a beam
UPRIGHT = 0.95  # the sine of the slope from which a bar is a column
_MOST_WITHOUT_BEAMS = 0.25  # of a floor's columns, in a building without walls
_CELLS = (24, 144)  # the fewest and the most, along each side of a slab
_CELL = 400  # the usual size of one, in tolerances


def slab_outlines(findings: ImportFindings, model: SpatialModel) -> Outlines:
    polygons = {}
    for slab in model.slabs.values():
        polygon = shapely.Polygon([corner.place[:2] for corner in slab.corners])
        if slab.rise > model.tolerance:
            if not (slab.opening or _is_steep(slab, model.tolerance)):
                _caution_ramp(findings, model, slab)
        elif not polygon.is_valid or polygon.area < model.tolerance**2:
            findings.refuse(slab.origin, "its edges cross, or it has no area; draw it again")
        else:
            polygons[slab] = polygon
    openings = [slab for slab in polygons if slab.opening]
    outlines = {}
    for slab in (slab for slab in polygons if not slab.opening):
        holes = [polygons[opening] for opening in openings if abs(opening.z - slab.z) < model.tolerance]
        outline = polygons[slab].difference(shapely.union_all(holes)) if holes else polygons[slab]
        if outline.area > model.tolerance**2:
            outlines[slab] = outline
    return outlines


def is_wall(findings: ImportFindings, model: SpatialModel, area: Slab, *, has_section: bool) -> bool:
    """Whether an area is one, and not a floor, a ramp, an opening or cladding. One that leans is an `InputError`."""
    if not _is_steep(area, model.tolerance) or area.opening:
        return False
    if not has_section:
        findings.note("The upright or sloping areas {} have no section, and give only their loads.", area.name)
    elif not area.is_upright:
        raise InputError("is a wall that leans or is warped, and such shells are not supported; model it as a frame")
    return has_section


def _is_steep(area: Slab, tolerance: float) -> bool:
    own, in_plan = area.areas
    return area.rise > tolerance and in_plan <= _STEEPEST_RAMP * own


def _caution_ramp(findings: ImportFindings, model: SpatialModel, slab: Slab) -> None:
    findings.caution(
        "the ramps, stairs or sloping roofs {} give their mass and weight to the beams at their corners, and none of "
        f"their stiffness. In {model.program} they brace their stories: compare the periods, and check the columns "
        "beside them there",
        slab.name,
    )


def polar_moment(outline: Any) -> float:
    """The integral of r^2 over a polygon, about its centroid. A ring, with an edge from each point p to the next q, has

        |sum of (p x q) (p.p + p.q + q.q)|/12

    and those of holes are subtracted.
    """
    total = 0.0
    for polygon in shapely.get_parts(outline):
        for index, ring in enumerate(shapely.get_rings(polygon)):
            points = shapely.get_coordinates(ring) - shapely.get_coordinates(outline.centroid)
            p, q = points[:-1], points[1:]
            cross = p[:, 0] * q[:, 1] - p[:, 1] * q[:, 0]
            squares = (p**2 + p * q + q**2).sum(axis=1)
            moment = abs(cross @ squares) / 12
            is_hole = index > 0
            total += -moment if is_hole else moment
    return float(total)


def hand_to_beams(findings: ImportFindings, model: SpatialModel, outlines: Outlines, loads: Loads) -> None:
    """Each part of a slab rests on the nearest beam (along its span, if it spans one way), or column without beams.

    What a beam takes is spread evenly over its length under that slab.
    """
    beams = [bar for bar in model.bars.values() if model.is_level(bar)]
    on_beams = {node for bar in beams for _, node in model.stations[bar]}
    heads = {
        node: bar
        for bar in model.bars.values()
        if bar.steepness > UPRIGHT
        for _, node in sorted(model.stations[bar], key=lambda station: station[1].place[2])[1:]
    }
    levels: dict[float, list[Slab]] = defaultdict(list)
    for slab in outlines:
        levels[slab.z].append(slab)
    for z, slabs in levels.items():
        level = [bar for bar in beams if abs(bar.start.place[2] - z) < model.tolerance]
        standing = {node: bar for node, bar in heads.items() if abs(node.place[2] - z) < model.tolerance}
        posts = [node for node in standing if node not in on_beams]
        flat: dict[Bar, None] = {}
        tree = shapely.STRtree([shapely.LineString([bar.start.place[:2], bar.end.place[:2]]) for bar in level])
        for slab in slabs:
            region = outlines[slab].buffer(model.tolerance, join_style="mitre")
            near = [level[index] for index in sorted(tree.query(region))]
            under = _beams_under(region, near, model.tolerance)
            within = [node for node in posts if shapely.contains_xy(region, *node.place[:2])]
            if slab.bends:
                flat |= dict.fromkeys(heads[node] for node in within if heads[node].kind == "frame")
            if not (under or within):  # nothing touches it, so all of its level may carry it
                under = {bar: (0.0, bar.length) for bar in level}
                within = posts
            force = loads.slabs[slab.name] * outlines[slab].area
            if not (under or within):
                loads.joints[slab.corners[0].name] += force
            elif force:
                shares = _shares(slab, outlines[slab], under, within, model.tolerance)
                _hand_over(force * shares, under, within, loads)
        _judge_flat_slab(findings, list(flat), list(standing.values()))


def _judge_flat_slab(findings: ImportFindings, flat: list[Bar], standing: list[Bar]) -> None:
    """Of the columns and walls that are `standing` under a floor, the `flat` ones meet no beam there."""
    share = len(flat) / max(len(standing), 1)
    for column in flat:
        if share > _MOST_WITHOUT_BEAMS and all(bar.kind == "frame" for bar in standing):
            findings.refuse(column.origin, "carries a flat slab; model the slab's strips as beams")
        else:
            findings.caution(
                "the columns {} carry a flat slab, which here does not hold their heads against turning: the building "
                "is softer for that, and the slab's punching is not checked",
                column.name,
            )


def _hand_over(forces: Array, beams: Reaches, posts: list[Node], loads: Loads) -> None:
    for force, (bar, (start, end)) in zip(forces, beams.items(), strict=False):
        loads.add_uniform(bar.name, start, end, float(force) / (end - start))
    for force, node in zip(forces[len(beams) :], posts, strict=True):
        loads.joints[node.name] += float(force)


def _beams_under(region: Any, beams: list[Bar], tolerance: float) -> Reaches:
    """`region` is a slab, wider all round by the `tolerance`. A beam that only ends on its edge is not under it."""
    under = {}
    for beam in beams:
        line = shapely.LineString([beam.start.place[:2], beam.end.place[:2]])
        inside = shapely.points(shapely.get_coordinates(line.intersection(region)))
        distances = shapely.line_locate_point(line, inside)
        if not len(distances):
            continue
        first, last = float(distances.min()), float(distances.max())
        start = first + tolerance if first > 2 * tolerance else 0.0
        end = last - tolerance if last < beam.length - 2 * tolerance else beam.length
        if end - start > 10 * tolerance:
            under[beam] = start, end
    return under


def _shares(slab: Slab, outline: Any, beams: Reaches, posts: list[Node], gap: float) -> Array:
    """The tributary share of each beam, then of each post: that of the slab's cells to which it is the nearest.

    A cell that is equally near to several, within `gap`, is divided among them. In a rectangular bay that gives the
    triangles and trapezoids between lines at 45 degrees.
    """
    left, bottom, right, top = outline.bounds
    cells = cell_centres(outline, [_cell_count(side, gap) for side in (right - left, top - bottom)])
    if not len(cells):
        cells = shapely.get_coordinates(outline.point_on_surface())
    starts = np.array([bar.start.place[:2] for bar in beams] + [node.place[:2] for node in posts])
    chords = np.array([bar.chord[:2] for bar in beams] + [(0.0, 0.0)] * len(posts))
    totals = np.zeros(len(starts))
    for batch in in_batches(cells, len(starts)):
        distances = _distances(batch[:, None] - starts, chords, slab.span)
        nearest = distances < distances.min(axis=1, keepdims=True) + gap
        totals += (nearest / nearest.sum(axis=1, keepdims=True)).sum(axis=0)
    return np.asarray(totals / len(cells))


def _cell_count(side: float, tolerance: float) -> int:
    """In dozens, so that the halves, thirds and quarters of a side fall between cells."""
    dozens = math.ceil(side / (12 * _CELL * tolerance))
    return int(np.clip(12 * dozens, *_CELLS))


def _distances(offsets: Array, chords: Array, span: float | None) -> Array:
    """(cell, beam), from the `offsets` p of the cells from the beams' starts.

    In a one-way slab they are measured along the `span` s, with the normal n. That line through a cell meets a beam's
    chord c at t = p.n/c.n, which is |p.s - t c.s| away. A cell whose line meets no beam takes the direct distances.
    """
    _, direct = nearest_on_segments(offsets, chords)
    if span is None:
        return direct
    angle = math.radians(span)
    way = np.array([math.cos(angle), math.sin(angle)])
    normal = np.array([-way[1], way[0]])
    across = chords @ normal
    crosses = np.abs(across) > 0.05 * np.linalg.norm(chords, axis=-1)  # by more than 3 degrees
    at = offsets @ normal / np.where(crosses, across, 1.0)
    meets = crosses & (at >= 0) & (at <= 1)
    along_span = np.abs(offsets @ way - at * (chords @ way))
    spanned = np.where(meets, along_span, np.inf)
    return np.where(meets.any(axis=1, keepdims=True), spanned, direct)
