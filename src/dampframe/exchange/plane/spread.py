"""A frame's loads and masses as a regular frame holds them."""

import math
from collections import defaultdict
from collections.abc import Mapping

from dampframe.exchange.plane.draft import Entry, ImportedFrame, Piece, Point
from dampframe.exchange.plane.floors import Stories
from dampframe.exchange.plane.grid import WITH_FLAG, Grid, IrregularError, Place

_EVEN = (
    "the loads and masses within the members from the joints {} are evened out: a beam gets a uniform load with the "
    "same total, and the columns keep their shares"
)


class Spread:
    """They lie on the `heads` of columns, and evenly on `beams`.

    A column takes what a simple span would give it. With rigid floors, horizontal mass goes to the `floor_masses`.
    `of_braces` are the loads that braces add to some joints.
    """

    def __init__(self, draft: ImportedFrame, grid: Grid, stories: Stories, of_braces: Mapping[Point, float]) -> None:
        self._draft, self._grid, self._of_braces = draft, grid, of_braces
        self._at: dict[Place, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        self.beams: dict[Place, Entry] = {}
        for place, point in grid.joints.items():
            self._add(place, point)
        for (story, line), run in grid.columns.items():
            self._to_ends(run, (story - 1, line), (story, line))
        for place, run in grid.overhangs.items():
            self._add_overhang(place, run)
        for (floor, bay), run in grid.beams.items():
            self._add_beam(floor, bay, run)
        for place in grid.joints.keys() - grid.columns.keys():
            if place[0] and abs(self._at[place]["load"]) > 0:
                self._to_beams(*place)
        self.floor_masses = self._take_floor_masses(stories) if stories.rigid else []
        self.heads = self._left_on_joints()

    def _add_overhang(self, place: Place, run: list[Piece]) -> None:
        self._simplify("the overhangs at the joints {} give their loads to those joints", self._grid.joints.get(place))
        self._at[place]["load"] += sum(piece.line_load * piece.length for piece in run)
        points = {point for piece in run for point in (piece.start, piece.end)}
        for point in points - {self._grid.joints[place]}:
            if point.fixed - {"x"} or point.springs:
                raise IrregularError(f"the joint {point.name} is restrained")
            self._add(place, point)

    def _take_floor_masses(self, stories: Stories) -> list[float]:
        """Takes the horizontal masses off the joints."""
        masses = [sum(point.mass[0] for point in floor.loose) for floor in stories.floors]
        for (floor, _), amounts in self._at.items():
            if floor:
                masses[floor - 1] += amounts.pop("mass", 0.0)
        return masses

    def _left_on_joints(self) -> dict[Place, Entry]:
        line_loads = [abs(beam.get("line_load", 0.0)) for beam in self.beams.values()]
        round_off = {"load": 1e-7 * max(line_loads, default=0.0)}  # from taking the beams' shares off again
        heads: dict[Place, Entry] = defaultdict(dict)
        for place, amounts in self._at.items():
            heads[place] = {key: amount for key, amount in amounts.items() if abs(amount) > round_off.get(key, 0.0)}
            if place[0] and heads[place] and place not in self._grid.columns:
                name = self._grid.joints[place].name
                raise IrregularError(f"the joint {name} has a load or mass, and no column below it")
        return heads

    def _load(self, point: Point) -> float:
        return point.load + self._of_braces.get(point, 0.0)

    def _to_beams(self, floor: int, line: int) -> None:
        """Spreads the load of a joint without a column below it over the beams beside it."""
        lines, load = self._grid.lines, self._at[floor, line]["load"]
        bays = [bay for bay in (line - 1, line) if (floor, bay) in self.beams]
        width = sum(lines[bay] - lines[bay - 1] for bay in bays)
        loads = {bay: self.beams[floor, bay].get("line_load", 0.0) + load / width for bay in bays}
        if bays and min(loads.values()) > 0 and not self._draft.exact:
            self._simplify(_EVEN, self._grid.joints[floor, line])
            self.beams |= {(floor, bay): {"line_load": line_load} for bay, line_load in loads.items()}
            self._at[floor, line]["load"] = 0.0

    def _simplify(self, sentence: str, point: Point | None) -> None:
        if point is None:
            raise IrregularError("a beam lies outside its floor's columns")
        if self._draft.exact:
            raise IrregularError(f"it has an overhang, or uneven loads or masses, at the joint {point.name}{WITH_FLAG}")
        self._draft.findings.note(f"In regular frames {sentence}.", point.name)

    def _add(self, place: Place, point: Point, share: float = 1.0) -> None:
        if point.mass[2] and "rotation" not in point.fixed:
            self._simplify("the rotary masses of the joints {} are left out", point)
        for key, amount in (("load", self._load(point)), ("mass", point.mass[0]), ("vertical_mass", point.mass[1])):
            self._at[place][key] += share * amount

    def _to_ends(self, run: list[Piece], first: Place, last: Place) -> float:
        """Gives all that lies within a member to its ends, and returns the load of it."""
        start, length, total = run[0].start, run[0].start.distance(run[-1].end), 0.0
        for piece in run:
            load = piece.line_load * piece.length
            share = (start.distance(piece.start) + piece.length / 2) / length
            self._at[first]["load"] += (1 - share) * load
            self._at[last]["load"] += share * load
            total += load
        for point in (piece.start for piece in run[1:]):
            if point.load or any(point.mass):
                self._simplify(_EVEN, run[0].start)
            share = start.distance(point) / length
            self._add(first, point, 1 - share)
            self._add(last, point, share)
            total += self._load(point)
        return total

    def _add_beam(self, floor: int, bay: int, run: list[Piece]) -> None:
        ends = (floor, bay), (floor, bay + 1)
        total = self._to_ends(run, *ends)
        if not all(math.isclose(piece.line_load, run[0].line_load, rel_tol=1e-6) for piece in run):
            self._simplify(_EVEN, run[0].start)
        if total and not floor and any("rotation" not in self._grid.joints[end].fixed for end in ends):
            self._simplify("the loads of the foundation beams from the joints {} go to the ground", run[0].start)
        self.beams[floor, bay] = {}
        if floor and total > 0:
            self.beams[floor, bay] = {"line_load": total / run[0].start.distance(run[-1].end)}
            for end in ends:
                self._at[end]["load"] -= total / 2
        elif floor and total:
            self._simplify("the upward loads on the beams from the joints {} go to the columns", run[0].start)
