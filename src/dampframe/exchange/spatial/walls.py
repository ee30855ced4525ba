"""Turns the shells of walls into wide columns: a bar on each pier's centre line, and stiff arms at its floors."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from typing import Any

import numpy as np
import shapely

from dampframe.exchange.findings import ImportFindings
from dampframe.exchange.spatial.lines import ON_LINE, Lines, PlanLine, off_axes
from dampframe.exchange.spatial.model import (
    MODIFIERS,
    RX,
    RY,
    RZ,
    UX,
    UY,
    UZ,
    Bar,
    Meshing,
    Node,
    Slab,
    SpatialModel,
    unused,
)
from dampframe.exchange.spatial.piers import Pier, Spandrel, divide
from dampframe.exchange.spatial.profiles import BarProfile, Material, drawn_profile
from dampframe.exchange.spatial.slabs import LEVEL
from dampframe.structure.plan import Point

_TOUCHING = 300  # tolerances between a slab's edge and a wall's centre plane
_PARAPET = 2000  # tolerances: a wall that ends lower above its last floor has no story there
_ARM = 50.0  # about how many times stiffer an arm is than the pier that it loads
_LEAST_BENDING = 0.05  # of a plate's: keeps the joints of a membrane from spinning in the 3D model
_UNMESHED = Meshing(at_nodes=False)


def add_walls(findings: ImportFindings, model: SpatialModel) -> None:
    """The bars take over the shells' weight and mass. Loads on the shells stay there."""
    upright = [slab for slab in model.slabs.values() if slab.is_upright and (slab.shell or slab.opening)]
    lines, by_line = Lines(model.tolerance), defaultdict(list)
    for slab in sorted(upright, key=lambda area: (area.opening, -math.dist(*_ends(area)))):
        by_line[lines.through(*_ends(slab))].append(slab)
    if not by_line:
        return
    floors = _Floors(model)
    for line, slabs in by_line.items():
        _WallPlane(findings, model, line, slabs).add(floors)
    for slab in upright:
        model.slabs[slab.name] = replace(slab, weight=0.0, mass=0.0, added_mass=0.0)
    model.forget_stations()


def _ends(slab: Slab) -> tuple[Point, Point]:
    places = [(corner.place[0], corner.place[1]) for corner in slab.corners]
    return max(combinations(places, 2), key=lambda pair: math.dist(*pair))


class _Floors:
    """What holds a wall at a level: slabs, beams, diaphragms and supports."""

    def __init__(self, model: SpatialModel) -> None:
        self.in_elements = {node for stations in model.stations.values() for _, node in stations}
        self.in_elements |= {node for link in model.links.values() for node in (link.start, link.end)}
        self.nodes = {node for bar in model.bars.values() if bar.steepness < LEVEL for _, node in model.stations[bar]}
        self.nodes |= {node for constraint in model.constraints for node in constraint.nodes}
        self.nodes |= {node for node in model.nodes.values() if node.fixed or node.springs}
        self._slabs = [slab for slab in model.slabs.values() if slab.rise <= model.tolerance and not slab.opening]
        outlines = [shapely.Polygon([corner.place[:2] for corner in slab.corners]) for slab in self._slabs]
        self._tree, self._reach = shapely.STRtree(outlines), _TOUCHING * model.tolerance

    def of_slabs(self, start: Point, end: Point) -> list[float]:
        near = self._tree.query(shapely.LineString([start, end]), "dwithin", self._reach)
        return [self._slabs[index].z for index in near]


class _WallPlane:
    """The walls on one line."""

    def __init__(self, findings: ImportFindings, model: SpatialModel, line: PlanLine, slabs: Sequence[Slab]) -> None:
        self._findings, self._model, self._line, self._gap = findings, model, line, ON_LINE * model.tolerance
        self._faces = {slab: self._face(slab) for slab in slabs if not slab.opening}
        self._openings = [self._face(slab) for slab in slabs if slab.opening]
        self._nodes = {
            node: (line.along(node.place), node.place[2])
            for node in model.nodes.values()
            if line.distance(node.place) < self._gap
        }

    def _face(self, slab: Slab) -> Any:
        corners = [(self._line.along(corner.place), corner.place[2]) for corner in slab.corners]
        return shapely.Polygon(corners).buffer(0)

    def add(self, floors: _Floors) -> None:
        grid = self._model.tolerance / 100
        elevation = shapely.union_all(list(self._faces.values()), grid_size=grid)
        if self._openings:
            elevation = elevation.difference(shapely.union_all(self._openings, grid_size=grid))
        for solid in shapely.get_parts(elevation):
            if solid.area > self._gap**2:
                piers, spandrels = divide(solid, self._levels(solid, floors), self._model.tolerance)
                bars = {pier: self._add_pier(pier) for pier in piers}
                for spandrel in spandrels:
                    floors.in_elements |= self._add_spandrel(spandrel)
                for level in sorted({z for pier in piers for z in (pier.bottom, pier.top)}):
                    self._add_arms(level, bars, floors.in_elements, solid)

    def _levels(self, solid: Any, floors: _Floors) -> list[float]:
        """Those at which something holds the wall; and its bottom and top, if more than a parapet lies beyond."""
        left, bottom, right, top = solid.bounds
        region = solid.buffer(self._gap)
        found = [
            z for node, (s, z) in self._nodes.items() if node in floors.nodes and shapely.contains_xy(region, s, z)
        ]
        found += floors.of_slabs(self._line.point(left), self._line.point(right))
        levels: list[float] = []
        for z in sorted(z for z in found if bottom - self._gap < z < top + self._gap):
            if not levels or z - levels[-1] > self._gap:
                levels.append(z)
        parapet = _PARAPET * self._model.tolerance
        if not levels or levels[0] - bottom > parapet:
            levels.insert(0, bottom)
        if top - levels[-1] > parapet:
            levels.append(top)
        return levels

    def _node(self, along: float, z: float, name: str) -> Node:
        """The one that is there, or a new one."""
        for node, place in self._nodes.items():
            if math.dist(place, (along, z)) < self._gap:
                return node
        name, origin = unused(name, self._model.nodes), next(iter(self._faces)).origin
        node = self._model.nodes[name] = Node(origin, name, (*self._line.point(along), z))
        self._nodes[node] = along, z
        return node

    def _bar(self, outline: Any, name: str, ends: tuple[Node, Node], axis: int) -> Bar:
        """A rectangular one with the volume, the stiffness and the weight of the shells within an `outline`.

        `axis` is theirs that runs along it: 1 is horizontal, and 2 vertical. It has the modulus E of the largest shell.
        With each shell's share s of the outline, its thickness t_i, its modulus E_i and a modifier f_i:

            t = sum(s t_i),   f = sum(s t_i E_i f_i)/(t E)
        """
        overlaps = shapely.area(shapely.intersection(list(self._faces.values()), outline)).tolist()
        shares = {slab: area / outline.area for slab, area in zip(self._faces, overlaps, strict=True) if area}
        main = max(shares, key=lambda slab: shares[slab])
        assert main.shell
        material = main.shell.material
        depth = outline.area / math.dist(ends[0].place, ends[1].place)
        shells = [(share * slab.shell.thickness, slab.shell) for slab, share in shares.items() if slab.shell]
        thickness = sum(part for part, _ in shells)

        def modifier(key: str) -> float:
            rigidity = sum(part * shell.material.modulus * shell.modifiers[key] for part, shell in shells)
            return rigidity / (thickness * material.modulus)

        in_plane, out_of_plane = modifier(f"F{axis}{axis}"), modifier(f"M{axis}{axis}")
        modifiers = dict.fromkeys(MODIFIERS, 1.0) | {
            "area": in_plane,
            "inertia3": in_plane,
            "shear2": modifier("F12"),
            "inertia2": max(out_of_plane, _LEAST_BENDING),
            "torsion": out_of_plane,
        }
        per_area = [(slab.weight, slab.mass, slab.added_mass) for slab in shares]
        weight, mass, added = np.array(list(shares.values())) @ per_area
        material = replace(material, unit_weight=float(weight) / thickness, unit_mass=float(mass) / thickness)
        section = f"{main.shell.name} x {depth:.4g}"
        profile = drawn_profile(main.origin, section, "rectangle", (depth, thickness, 0.0, 0.0))
        name = unused(name.format(main.shell.label or main.name), self._model.bars)
        bar = Bar(main.origin, name, *ends, profile, material, modifiers, added_mass=float(added) * depth)
        self._model.bars[name] = bar
        return bar

    def _add_pier(self, pier: Pier) -> Bar:
        """It is rigid beside a spandrel, less a quarter of its own length, and over 40% of its height at most."""
        middle, height = (pier.left + pier.right) / 2, pier.top - pier.bottom
        x, y = self._line.point(middle)
        foot, head = (self._node(middle, z, f"wall at {x:.4g}, {y:.4g}, {z:.4g}") for z in (pier.bottom, pier.top))
        bar = self._bar(pier.outline, "{}", (foot, head), axis=2)
        bar.kind = "wall"
        bar.angle = self._line.angle
        bar.meshing = _UNMESHED
        bar.rigid_factor = 1.0
        first, last = (min(max(flanked - pier.length / 4, 0.0), 0.4 * height) for flanked in pier.flanked)
        bar.offsets = first, last
        self._findings.note(
            "The walls {} are wide columns: plane sections stay plane, and they have no stiffness across their plane. "
            "Their modifiers F22 and F12 hold for bending and for shear.",
            bar.name,
        )
        return bar

    def _add_spandrel(self, spandrel: Spandrel) -> set[Node]:
        """Returns its nodes."""
        ends = [self._node(s, spandrel.level, "wall edge") for s in (spandrel.left, spandrel.right)]
        if ends[0] is not ends[1]:
            bar = self._bar(spandrel.outline, "spandrel {}", (ends[0], ends[1]), axis=1)
            self._findings.caution(
                "the parts {} of walls lie above or below openings, and become beams on their floors. Such a frame of "
                f"piers is a rough model of a pierced wall: compare the periods with {self._model.program}'s",
                bar.name,
            )
        return set(ends)

    def _add_arms(self, level: float, bars: dict[Pier, Bar], in_elements: set[Node], solid: Any) -> None:
        """Joins all that meets the piers at a level. Those above and below that overlap are one body."""
        bodies: list[list[Pier]] = []
        for pier in sorted(
            (other for other in bars if level in (other.bottom, other.top)), key=lambda other: other.left
        ):
            if not bodies or pier.left > max(other.right for other in bodies[-1]) + self._gap:
                bodies.append([])
            bodies[-1].append(pier)
        for body in bodies:
            centres = [bars[pier].start if pier.bottom == level else bars[pier].end for pier in body]
            left, right = body[0].left, max(pier.right for pier in body)
            edges = {self._node(along, level, "wall edge") for along in (left, right)}
            on_body = self._between(left, right, level)
            wall_left, wall_bottom, wall_right, _ = solid.bounds
            is_foot = level < wall_bottom + self._gap
            self._support(centres, self._between(wall_left, wall_right, level) if is_foot else on_body)
            self._join_diaphragms(centres, on_body)
            chain = [node for node in on_body if node in in_elements or node in edges or node in centres or node.fixed]
            longest = bars[max(body, key=lambda pier: pier.length)]
            for start, end in pairwise(sorted(chain, key=lambda node: self._nodes[node][0])):
                if math.dist(start.place, end.place) > self._model.tolerance:
                    self._add_arm(longest, start, end)

    def _between(self, left: float, right: float, level: float) -> list[Node]:
        at_level = ((node, along) for node, (along, z) in self._nodes.items() if abs(z - level) < self._gap)
        return [node for node, along in at_level if left - self._gap < along < right + self._gap]

    def _support(self, centres: Sequence[Node], edge: Sequence[Node]) -> None:
        """A pier is clamped in its plane if the `edge` of its wall has a support on each side of its centre."""
        supports = [self._nodes[node][0] for node in edge if UZ in node.fixed]
        fixed = {freedom for node in edge for freedom in node.fixed}
        rocking = {RX, RY}
        if off_axes(self._line.angle, 0.0) < 0.1:  # across its plane it is held only as the file holds it
            runs_along_y = round(self._line.angle / 90) % 2
            rocking = {RX if runs_along_y else RY} | (fixed & rocking)
        for centre in centres:
            along = self._nodes[centre][0]
            is_between = len(supports) > 1 and min(supports) - self._gap < along < max(supports) + self._gap
            centre.fixed |= fixed & {UX, UY}
            if is_between:
                centre.fixed |= {UZ, RZ, *rocking}

    def _join_diaphragms(self, centres: Sequence[Node], nodes: Sequence[Node]) -> None:
        """A pier's centre is in those of the other `nodes` on its edge."""
        for constraint in self._model.constraints:
            if constraint.freedoms & {UX, UY} and not set(nodes).isdisjoint(constraint.nodes):
                constraint.nodes.extend(centre for centre in dict.fromkeys(centres) if centre not in constraint.nodes)

    def _add_arm(self, pier: Bar, start: Node, end: Node) -> None:
        """Under a force at its tip, an arm gives way `_ARM` times less than the pier shortens under that force.

        A pier of length l, thickness t and height h shortens by h/(E t l), and an arm's tip moves by l^3/(24 E I). So
        I = `_ARM` t l^4/(24 h), and at least `_ARM` times the pier's own t l^3/12. In these l is 3 h at most.
        """
        height, thickness = pier.length, pier.profile.width
        length = min(pier.profile.depth, 3 * height)
        inertia = _ARM * thickness * length**3 * max(length / (24 * height), 1 / 12)
        area = _ARM * thickness * length
        inertias, areas = dict.fromkeys((2, 3), inertia), dict.fromkeys((2, 3), area)
        torsion = pier.modifiers["inertia2"] * height * thickness**3 / 3  # that of a story of the wall
        profile = BarProfile(pier.origin, "wall arm", area, inertias, areas, torsion=torsion)
        material = Material("other", pier.material.modulus, pier.material.shear_modulus, 0.0, 0.0)
        name, modifiers = unused(f"arm of {pier.name}", self._model.bars), dict.fromkeys(MODIFIERS, 1.0)
        arm = Bar(pier.origin, name, start, end, profile, material, modifiers, meshing=_UNMESHED, kind="arm")
        self._model.bars[name] = arm
