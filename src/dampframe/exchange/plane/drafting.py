"""Drafts each plane of a cut model, and settles which of them become regular frames."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from dampframe.exchange.findings import ImportFindings
from dampframe.exchange.plane.arms import fold_arms
from dampframe.exchange.plane.damping import ImportedDamping
from dampframe.exchange.plane.draft import ImportedFrame, Point
from dampframe.exchange.plane.floors import Stories
from dampframe.exchange.plane.frames import PlaneFrame, general_frame
from dampframe.exchange.plane.grid import IrregularError
from dampframe.exchange.plane.hinges import Yielding
from dampframe.exchange.plane.links import add_floor_spring, add_links
from dampframe.exchange.plane.members import add_members
from dampframe.exchange.plane.regular import regular_frame
from dampframe.exchange.spatial.cut import Cut, Plane
from dampframe.exchange.spatial.levels import Levels
from dampframe.exchange.spatial.lines import PlanLine
from dampframe.exchange.spatial.loads import Loads
from dampframe.exchange.spatial.model import RX, RY, UX, UY, UZ, Node, SpatialModel
from dampframe.exchange.spatial.offsets import Offsets
from dampframe.exchange.spatial.seats import Seat
from dampframe.exchange.spatial.slabs import LEVEL


@dataclass(frozen=True, eq=False)
class Drafting:
    """What all drafts of a model have in common. A plane model has `seismic` weights, which give its joints their
    masses. A 3D one has `levels`, whose floors have all mass."""

    cut: Cut
    gravity: Loads
    yielding: Yielding
    seismic: Loads | None = None
    levels: Levels | None = None
    seats: Mapping[Node, Seat] | None = None

    def drafts(self, blank: ImportedFrame) -> list[tuple[Plane, ImportedFrame]]:
        """With their joints and members. They share the `blank` draft's sections."""
        model, planes = blank.model, self.cut.planes
        _lump_shared_columns(model, planes, self.gravity)
        homes, offsets, drafts = _homes(model, planes), Offsets(model), []
        frames = Counter(node for plane in planes for node in plane.nodes(model))
        for plane in planes:
            nodes = plane.nodes(model) if self.levels else set(model.nodes.values())
            draft = self._draft(blank, plane, nodes)
            for node in (node for node in model.nodes.values() if node in nodes):
                self._add_point(draft, node, frames[node] or 1, is_home=homes.get(node, plane) is plane)
            add_members(draft, plane.bars, offsets, self.gravity, self.seismic, self.yielding)
            drafts.append((plane, draft))
        return drafts

    def finish(self, plane: Plane, draft: ImportedFrame, damping: ImportedDamping) -> None:
        """Adds the links, whose damping depends on the members of all frames."""
        add_links(draft, plane.links, damping, with_mass=bool(self.seismic))
        for point in draft.points.values():
            point.add_mass(max(0.0, point.seismic_weight) / draft.model.gravity)
            point.mass[1] *= draft.model.masses.vertical
        fold_arms(draft)

    def floor_springs(self, blank: ImportedFrame) -> Iterator[tuple[Plane, ImportedFrame]]:
        """The horizontal springs on floors act in frames of their own, so that the others can be regular."""
        model = blank.model
        swaying = (
            [node for floor in self.levels.floors if not floor.held for node in floor.nodes] if self.levels else []
        )
        for axis in self.cut.axes:
            rows = defaultdict(list)
            for node in sorted((node for node in swaying if node.spring(axis)), key=lambda node: node.name):
                rows[round(node.place[1 - axis] / model.tolerance)].append(node)
            for _, nodes in sorted(rows.items()):
                position = nodes[0].place[1 - axis]
                plane = Plane(position, PlanLine((position, 0.0) if axis else (0.0, position), 90.0 * axis))
                draft = self._draft(blank, plane, set(nodes))
                for node in nodes:
                    add_floor_spring(draft, node)
                yield plane, draft

    def _draft(self, blank: ImportedFrame, plane: Plane, nodes: set[Node]) -> ImportedFrame:
        cut, line = self.cut, plane.line
        if cut.axis is None:
            start = min(line.along(cut.places.get(node, node.place)) for node in nodes)
            line = PlanLine(line.point(start), line.angle)
        bearing = {node.name for node in cut.bearing & nodes}
        draft = replace(blank, line=line, bearing=bearing, shares=plane.shares, apart=cut.apart)
        draft.anchored = {node.name for node in plane.anchored}
        return replace(draft, points={}, members={}, devices={})

    def _add_point(self, draft: ImportedFrame, node: Node, frames: int, *, is_home: bool) -> None:
        """Of the `frames` that share a node, its home has its gravity, and each has a part of its vertical spring."""
        model, levels = draft.model, self.levels
        is_held = levels and (
            node in levels.held or (node.name in draft.anchored and not levels.nearest(node.place[2]))
        )
        fixed = draft.directions(node.fixed | model.inactive) | ({"x"} if is_held else set())
        along = draft.line.along(self.cut.places.get(node, node.place))
        point = draft.points[node.name] = Point(node.name, along, node.place[2], fixed, is_home=is_home)
        point.load = self.gravity.joints[node.name] if is_home else 0.0
        if self.seismic:
            point.mass = [model.masses.added * node.mass[freedom] for freedom in draft.freedoms]
            point.seismic_weight = self.seismic.joints[node.name]
        if not (node.springs or node in (self.seats or ())):
            return
        # In a frame at the angle a from X, k = k_X cos^2(a) + k_Y sin^2(a).
        cos2, sin2 = (component**2 for component in draft.line.direction)
        is_on_floor = bool(levels and any(node in floor.nodes for floor in levels.floors))
        seat = (self.seats or {}).get(node, Seat(0.0, 0.0, 0.0))
        springs = {
            "x": 0.0 if is_on_floor else cos2 * node.spring(UX) + sin2 * node.spring(UY),
            "y": node.spring(UZ) / frames + seat.vertical,
            "rotation": cos2 * node.spring(RY) + sin2 * node.spring(RX) + seat.rotation,
        }
        point.springs = {way: stiffness for way, stiffness in springs.items() if stiffness > 0 and way not in fixed}


def _homes(model: SpatialModel, planes: Sequence[Plane]) -> dict[Node, Plane]:
    """Each node's is the first frame that has a column or a wall there; or else a beam; or else anything."""
    ranked: dict[Node, tuple[int, Plane]] = {}
    for plane in planes:
        for link in plane.links:
            for node in (link.start, link.end):
                ranked.setdefault(node, (2, plane))
        for bar in plane.bars:
            if bar.steepness >= LEVEL:
                rank = 0
            elif bar.kind == "frame":
                rank = 1
            else:
                rank = 2
            for node in model.nodes_on(bar):
                if rank < ranked.get(node, (math.inf,))[0]:
                    ranked[node] = rank, plane
    return {node: plane for node, (_, plane) in ranked.items()}


def _lump_shared_columns(model: SpatialModel, planes: Sequence[Plane], gravity: Loads) -> None:
    """The loads along a column of several frames go to its joints, so that they count once."""
    for bar, count in Counter(bar for plane in planes for bar in plane.bars).items():
        if count > 1:
            for (start, first), (end, last) in pairwise(model.stations[bar]):
                near, far = gravity.reactions(bar.name, start, end, bar.length)
                gravity.joints[first.name] += near
                gravity.joints[last.name] += far
            gravity.clear(bar.name)


def frames_of(
    findings: ImportFindings, drafts: Sequence[tuple[ImportedFrame, Stories]], form: str | None
) -> list[PlaneFrame]:
    """A frame is regular if it can be, and if no general one has a joint within one of its columns."""
    reasons = dict.fromkeys(range(len(drafts)), "--frames general asks for that") if form == "general" else {}
    regular: dict[int, tuple[PlaneFrame, ImportFindings]] = {}
    for number, (draft, stories) in enumerate(drafts if form != "general" else ()):
        trial = ImportFindings(findings.path)
        try:
            regular[number] = regular_frame(replace(draft, findings=trial), stories), trial
        except IrregularError as error:
            reasons[number] = str(error)
    fresh = list(reasons)
    while fresh:
        joints = {point.name for number in fresh for point in drafts[number][1].points if drafts[number][0].is_whole}
        split = {number: min(own) for number, (frame, _) in regular.items() if (own := frame.within_columns & joints)}
        for number, joint in split.items():
            del regular[number]
            reasons[number] = f"a general frame has the joint {joint} within a column that they share"
        fresh = list(split)
    for _, trial in regular.values():
        findings.adopt(trial)
    frames = [
        regular[number][0] if number in regular else general_frame(*drafts[number]) for number in range(len(drafts))
    ]
    for number, reason in reasons.items():
        frames[number].irregular = reason
    return frames
