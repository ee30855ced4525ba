"""Columns on crossing beams, in a study of one direction. Springs stand for those beams."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from dampframe.exchange.findings import ImportFindings
from dampframe.exchange.spatial.framing import joined_nodes
from dampframe.exchange.spatial.lines import angle_between
from dampframe.exchange.spatial.loads import Loads
from dampframe.exchange.spatial.model import Bar, Node, SpatialModel
from dampframe.exchange.spatial.perched import foot_and_head
from dampframe.exchange.spatial.slabs import LEVEL
from dampframe.exchange.spatial.takedown import take_down
from dampframe.structure.plan import PARALLEL


@dataclass(frozen=True)
class Seat:
    """The stiffness with which a crossing beam holds a column's foot, and the gravity `load` that it gets there."""

    vertical: float
    rotation: float
    load: float


def find_seats(
    findings: ImportFindings, model: SpatialModel, columns: Sequence[Bar], axis: int, gravity: Loads
) -> dict[Node, Seat]:
    """Of those of the perched `columns` that stand on a beam across the `axis`."""
    standing = [bar for bar in model.bars.values() if bar.steepness >= LEVEL]
    posts = {node for bar in standing for node in model.nodes_on(bar)}
    loads = Loads()
    loads.add(gravity, 1.0)
    take_down(ImportFindings(findings.path), model, list(model.bars.values()), posts, loads)
    stacks = joined_nodes(model.nodes_on(column) for column in columns)
    crossing = [
        bar for bar in model.bars.values() if bar.steepness < LEVEL and angle_between(bar.heading, 90 * axis) > 45
    ]
    holding = (posts - set(stacks)) | {node for node in model.nodes.values() if node.is_supported}
    seats = {}
    for stack in stacks.subsets():
        foot = min(stack, key=lambda node: node.place[2])
        if beam := next((bar for bar in crossing if foot in model.nodes_on(bar)), None):
            sides = _spans(model, beam, foot, crossing, holding)
            seats[foot] = Seat(*_stiffness(beam, *sides), sum(loads.joints[node.name] for node in stack))
    return seats


def _spans(
    model: SpatialModel, beam: Bar, foot: Node, beams: Sequence[Bar], holding: Collection[Node]
) -> tuple[float, float]:
    """From the foot along the beam, each way, to the next column or else to the beam's end; the shorter first."""
    in_line = [bar for bar in beams if angle_between(bar.heading, beam.heading) < PARALLEL]
    nodes = joined_nodes(model.nodes_on(bar) for bar in in_line).subset(foot)
    (x, y, _), (run_x, run_y, _) = foot.place, beam.chord
    along = {node: ((node.place[0] - x) * run_x + (node.place[1] - y) * run_y) / beam.length for node in nodes}
    sides = []
    for sign in (1, -1):
        reaches = {node: sign * distance for node, distance in along.items() if sign * distance > model.tolerance}
        held = [reach for node, reach in reaches.items() if node in holding]
        sides.append(min(held) if held else max(reaches.values(), default=0.0))
    return min(sides), max(sides)


def _stiffness(beam: Bar, a: float, b: float) -> tuple[float, float]:
    """Vertically, and against twisting the beam, at a and b from its supports.

    in a simple span                    3 EI (a + b)/(a b)^2    GJ (1/a + 1/b)
    at a cantilever's tip, with a = 0   3 EI/b^3                GJ/b
    """
    bending = beam.material.modulus * beam.profile.inertia[3] * beam.modifiers["inertia3"]
    if not a:
        return 3 * bending / b**3, beam.torsional_rigidity / b
    return 3 * bending * (a + b) / (a * b) ** 2, beam.torsional_rigidity * (1 / a + 1 / b)


def pass_on_loads(
    findings: ImportFindings,
    model: SpatialModel,
    seats: dict[Node, Seat],
    carried: Sequence[Bar],
    held: set[Node],
    gravity: Loads,
) -> None:
    """The crossing beams take each seat's gravity to their own supports, so its spring starts all but unloaded."""
    passed = Loads()
    for foot, seat in seats.items():
        passed.joints[foot.name] = seat.load
        gravity.joints[foot.name] -= seat.load
    take_down(findings, model, carried, held - seats.keys(), passed)
    gravity.add(passed, 1.0)


def caution_seated(findings: ImportFindings, columns: Sequence[Bar], seats: Collection[Node]) -> None:
    for column in (column for column in columns if foot_and_head(column)[0] in seats):
        findings.caution(
            "the columns {} stand on crossing beams, which here are springs: as simple spans, with their torsion. "
            "Their gravity goes on to those beams' supports, but not what an earthquake adds, and those beams are not "
            "checked; import with --direction both for that",
            column.name,
        )
