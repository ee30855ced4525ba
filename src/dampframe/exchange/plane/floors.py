"""Finds a plane model's stories from the diaphragms, the beams and the masses."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from dampframe.basics.errors import InputError
from dampframe.exchange.findings import ImportFindings
from dampframe.exchange.plane.draft import ImportedFrame, Point
from dampframe.exchange.spatial.levels import LIGHTEST_FLOOR, SEVERAL_FLOORS, Levels, given_diaphragms


@dataclass(frozen=True, eq=False)
class Floor:
    """`tied` are the joints that move with it, and `loose` those of its diaphragm that no element meets."""

    z: float
    tied: list[Point]
    loose: list[Point]
    held: bool = False


@dataclass(frozen=True, eq=False)
class Stories:
    """`points` are the joints that elements meet."""

    base: float
    floors: list[Floor]
    points: list[Point]
    is_spatial: bool = False

    @cached_property
    def heights(self) -> list[float]:
        return [upper - lower for lower, upper in pairwise([self.base, *(floor.z for floor in self.floors)])]

    @cached_property
    def rigid(self) -> bool:
        return self.is_spatial or any(len(floor.tied) > 1 or floor.loose or floor.held for floor in self.floors)


def stories_of(draft: ImportedFrame, levels: Levels) -> Stories:
    """Those of a 3D model, as one of its frames has them."""
    met, floors = _met(draft) or draft.points.keys(), []
    for number, level in enumerate(levels.floors, 1):
        anchored = {name for name in draft.anchored if levels.nearest(draft.points[name].z) == number}
        names = sorted(met & (anchored | {node.name for node in level.nodes}))
        floors.append(Floor(level.z, [draft.points[name] for name in names], [], level.held))
    return Stories(
        levels.base, floors, [point for point in draft.points.values() if point.name in met], is_spatial=True
    )


def judge_constraints(draft: ImportedFrame) -> None:
    """Refuses those of a plane model that are no diaphragms, along with its other faults."""
    given_diaphragms(draft.findings, draft.model, [draft.axis])


def _met(draft: ImportedFrame) -> set[str]:
    """The names of the joints that a member or a device meets."""
    met = {point.name for piece in draft.members.values() for point in (piece.start, piece.end)}
    return met | {entry[end] for entry in draft.devices.values() for end in ("start", "end")}


def find_stories(draft: ImportedFrame) -> Stories:
    met, findings = _met(draft), draft.findings
    given = given_diaphragms(ImportFindings(findings.path), draft.model, [draft.axis])
    diaphragms = [(origin, [draft.points[node.name] for node in nodes]) for origin, nodes in given]
    points = [point for point in draft.points.values() if point.name in met]
    if not points:
        raise InputError(f"{findings.path}: has no frame and no link in its plane; export it with all its tables")
    levels = _levels(points, draft.tolerance)
    base = min(levels)
    floors: dict[float, Floor] = {}
    for definition, group in diaphragms:
        tied = [point for point in group if point.name in met]
        loose = [point for point in group if point.name not in met]
        if any("x" in point.fixed for point in group):
            for point in group:
                point.fixed.add("x")
        elif tied:
            z = max(levels, key=lambda z: len(set(levels[z]) & set(tied)))
            if z == base or z in floors:
                findings.refuse(
                    definition,
                    "is a diaphragm that moves at the base, or a second one at its level; neither is supported",
                )
            floors[z] = Floor(z, tied, loose)
    floors = _flexible_floors(draft, levels, floors) | floors
    if not floors:
        raise InputError(
            f"{findings.path}: no joint above the base has a mass in {'XY'[draft.axis]}; check its mass source, "
            "or give --mass"
        )
    floors |= _basements(draft, levels, min(floors))
    for definition, group in diaphragms:
        nearest = {min((base, *floors), key=lambda z: abs(z - point.z)) for point in group if point.name in met}
        if len(nearest) > 1 and not any("x" in point.fixed for point in group):
            findings.refuse(definition, SEVERAL_FLOORS)
    stories = Stories(base, [floors[z] for z in sorted(floors)], points)
    _judge_loose_joints(draft, stories)
    return stories


def _levels(points: list[Point], tolerance: float) -> dict[float, list[Point]]:
    """The joints by their height, from the bottom up."""
    levels: dict[float, list[Point]] = defaultdict(list)
    z = -float("inf")
    for point in sorted(points, key=lambda point: point.z):
        z = z if point.z - z < tolerance else point.z
        levels[z].append(point)
    return dict(levels)


def _beam_levels(draft: ImportedFrame, levels: dict[float, list[Point]]) -> set[float]:
    level_of = {point.name: z for z, points in levels.items() for point in points}
    return {
        level_of[piece.start.name]
        for piece in draft.members.values()
        if level_of[piece.start.name] == level_of[piece.end.name]
    }


def _flexible_floors(
    draft: ImportedFrame, levels: dict[float, list[Point]], rigid: dict[float, Floor]
) -> dict[float, Floor]:
    """The heavy levels that have beams, or in a model without beams all heavy ones. Each follows its leftmost joint."""
    free = {z: [point for point in points if "x" not in point.fixed] for z, points in list(levels.items())[1:]}
    masses = {z: sum(point.mass[0] for point in points) for z, points in free.items()}
    loose_masses = [sum(point.mass[0] for point in floor.loose) for floor in rigid.values()]
    heaviest = max([0.0, *masses.values(), *loose_masses])
    heavy = [z for z, mass in masses.items() if mass > LIGHTEST_FLOOR * heaviest]
    beams = _beam_levels(draft, levels)
    in_diaphragm = {point for floor in rigid.values() for point in floor.tied}
    floors = {}
    for z in [z for z in heavy if z in beams] or heavy:
        if not in_diaphragm & set(free[z]):
            floors[z] = Floor(z, [min(free[z], key=lambda point: point.x)], [])
            draft.findings.note(
                "The floors at Z = {} have no diaphragm; their drifts are those of their leftmost joints.", f"{z:g}"
            )
    return floors


def _basements(draft: ImportedFrame, levels: dict[float, list[Point]], lowest_floor: float) -> dict[float, Floor]:
    """The levels of beams below the lowest floor that are held horizontally, and not vertically."""
    floors = {}
    for z in _beam_levels(draft, levels):
        held = [point for point in levels[z] if "x" in point.fixed]
        if min(levels) < z < lowest_floor and any("y" not in point.fixed for point in held):
            floors[z] = Floor(z, held, [], held=True)
    return floors


def _judge_loose_joints(draft: ImportedFrame, stories: Stories) -> None:
    """A joint that no element meets can only give its diaphragm a horizontal mass."""
    in_diaphragm = {point for floor in stories.floors for point in floor.loose}
    met = set(stories.points)
    for node in draft.model.nodes.values():
        point = draft.points[node.name]
        if point in met:
            continue
        loses_load = point.load and "y" not in point.fixed
        loses_mass = point.mass[0] and "x" not in point.fixed and point not in in_diaphragm
        if loses_load or loses_mass:
            draft.findings.refuse(
                node.origin, "has a mass or a load, but no frame or link meets it; connect or remove it"
            )
        elif point not in in_diaphragm:
            draft.findings.note("No frame or link meets the joints {}, which are left out.", point.name)
