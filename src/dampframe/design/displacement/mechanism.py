"""Limit analysis of the frames without their dampers, by virtual work.

Hinges lie at the faces of the rigid zones. Columns have their yield moments under tributary gravity. If the columns of
some stories turn by a unit angle, the hinges do the work of the floor forces at the base shear

    Q = (M_feet + sum(M_beam L/Ln) + M_tops) / (sum(v h) - v z_foot - v z_top)

L and Ln are a beam's span and clear span. v is a story's shear over Q, h its height, and z the columns' rigid zones
outside the hinges. The columns' tops count only where they yield in place of the beams above.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.design.lateral_forces import story_shears, triangular_forces
from dampframe.structure.assembly import assemble
from dampframe.structure.frame import Frame, Member
from dampframe.structure.grid import beam_name, column_name
from dampframe.structure.hinges import yield_moments
from dampframe.structure.layout import GridFrame, Layout
from dampframe.structure.strengths import missing_strength

MomentDistribution = Literal["uniform", "story_shear"]
_SWAYS = (0, 1)  # to the right and to the left


@dataclass(frozen=True)
class Span:
    """A beam or a column between two joints, in each of `count` frames.

    `level` is its floor or story, and `place` its bay or line. `resists` tells which ends can carry a moment.
    """

    frame: str
    count: int
    level: int
    place: int
    ends: tuple[Member, Member]  # a spliced column has another member at each end
    length: float
    resists: tuple[bool, bool]
    axial_load: float = 0.0

    @property
    def zones(self) -> tuple[float, float]:
        return self.ends[0].start.rigid_zone, self.ends[1].end.rigid_zone

    @property
    def clear_length(self) -> float:
        return self.length - sum(self.zones)

    @property
    def lever(self) -> float:
        """A beam hinge's rotation over the columns'; also a mean end moment at the joints over that at the faces."""
        return self.length / self.clear_length

    def strength(self, side: int, sway: int) -> float:
        """An end's yield moment. Sway to the right makes a beam sag, and a column hog, at its start."""
        member = self.ends[side].at_end(side)
        if not self.resists[side]:
            return 0.0
        try:
            positive, negative = yield_moments(member, self.axial_load)
        except InputError as error:
            raise InputError(f"{member.name}: {error}") from error
        beam_would_sag = side == sway
        if member.role == "column":
            return negative if beam_would_sag else positive
        return positive if beam_would_sag else negative

    def sway_moments(self, sway: int) -> float:
        """The sum of a beam's end moments at collapse: that of its two yield moments, M.

        Once a line load w has w Ln^2 > 2 M, the sagging hinge lies in the span, and it is (sqrt(2 M w) - w Ln/2) Ln.
        """
        moments = self.strength(0, sway) + self.strength(1, sway)
        load, clear = self.ends[0].line_load, self.clear_length
        sagging, hogging = sway, 1 - sway
        if not self.resists[sagging] or load * clear**2 <= 2 * moments:
            return moments
        reached = (math.sqrt(2 * moments * load) - load * clear / 2) * clear
        if reached <= self.strength(hogging, sway) - self.strength(sagging, 1 - sway):  # both ends hog at yield
            raise InputError(f"{self.ends[0].name}: gravity along it is enough to collapse it; strengthen it")
        return reached

    def strength_for(self, moment: float) -> float:
        """The yield moment that lets a beam develop `moment` on average at its hinges: `sway_moments` inverted."""
        load = self.ends[0].line_load
        clear = self.clear_length
        hinges = sum(self.resists)
        if not hinges or load * clear**2 <= 2 * hinges * moment:
            return moment
        return (hinges * moment / clear + load * clear / 2) ** 2 / (2 * hinges * load)


@dataclass(frozen=True)
class Mechanism:
    """The stories from `bottom` to `top` sway at `base_shear`. Their columns yield at the bottom, and the beams
    between them. At the top it is the columns that yield if `through_columns`, and else the roof's beams."""

    bottom: int
    top: int
    through_columns: bool
    base_shear: float

    def __str__(self) -> str:
        stories = f"story {self.top}" if self.bottom == self.top else f"stories {self.bottom} to {self.top}"
        return f"{stories}, with hinges in the {'column tops' if self.through_columns else 'roof beams'}"


class BareFrames:
    """The beams above ground and the columns of regular frames, under floor forces proportional to m H."""

    def __init__(self, layout: Layout, grids: Sequence[GridFrame]) -> None:
        building = assemble(replace(layout, frames=tuple(replace(grid, placements=()) for grid in grids)))
        self.heights = np.array(layout.floors.story_heights)
        self.shears = story_shears(triangular_forces(building.floor_masses, self.heights))
        self.beams: list[Span] = []
        self.columns: list[Span] = []
        for grid, frame in zip(grids, building.frames, strict=True):
            self.beams += _beams(grid, frame)
            self.columns += _columns(grid, frame, layout.floors.story_heights)

    @property
    def foot_moments(self) -> float:
        """The yield moments of all column feet together."""
        return min(self._column_moments(0, sway)[0] for sway in _SWAYS)

    @property
    def arm(self) -> float:
        """The height of the floor forces' resultant above the hinges at the feet."""
        return self._arm_of(self.shears)

    def beam_moments(self, base_shear: float, distribution: MomentDistribution, shears: Array | None = None) -> Array:
        """The moment on each floor's hinges at which all beams and the column feet yield under `base_shear`.

        "story_shear" gives a floor half the moment V h of the story below it and of the story above it; but the first
        floor takes all of the first story's that the feet do not. `shears` are the story shears over the base shear, if
        the floor forces are not proportional to m H.
        """
        shears = self.shears if shears is None else shears
        rotations = self._by_level(self.beams, [sum(beam.resists) * beam.lever for beam in self.beams])
        beams_work = max(0.0, base_shear * self._arm_of(shears) - self.foot_moments)
        if not rotations.all():
            raise InputError(
                f"frames: no beam of floor {np.argmin(rotations) + 1} is rigidly joined to a column, so the frames "
                "have no beam mechanism; remove some `releases`"
            )
        if distribution == "uniform":
            return np.full(len(rotations), beams_work / rotations.sum())
        halves = base_shear * shears * self.heights / 2
        of_first_story = max(0.0, beams_work - 2 * halves[1:].sum())
        from_below = np.r_[of_first_story, halves[1:]]
        from_above = np.r_[halves[1:], 0.0]
        return np.asarray((from_below + from_above) / rotations)

    def mechanisms(self) -> list[Mechanism]:
        """Sway of each run of stories, in the weaker direction. The first is the design's: all beams, and the feet."""
        right, left = (self._mechanisms(sway) for sway in _SWAYS)
        return [min(pair, key=lambda mechanism: mechanism.base_shear) for pair in zip(right, left, strict=True)]

    def joint_moments(self) -> Iterator[tuple[int, str, float, float]]:
        """Floor, name, and the beams' and the columns' yield moments at the centre of each joint with a column above.

        Each is the moment at the face times length over clear length, in the direction that is worse for the columns.
        """
        # At each joint, by its floor, frame and line: the sum for each sway.
        of_beams: dict[tuple[int, str, int], Array] = defaultdict(lambda: np.zeros(2))
        of_columns: dict[tuple[int, str, int], Array] = defaultdict(lambda: np.zeros(2))
        for beam in self.beams:
            for side in (0, 1):
                of_beams[beam.level, beam.frame, beam.place + side] += _at_centre(beam, side)
        for column in self.columns:
            for side in (0, 1):
                of_columns[column.level - 1 + side, column.frame, column.place] += _at_centre(column, side)

        for column in self.columns:
            floor = column.level - 1
            joint = floor, column.frame, column.place
            beams, columns = of_beams[joint], of_columns[joint]
            if floor and beams.all() and columns.all():
                sway = np.argmax(beams / columns)
                yield floor, joint_name(column.frame, floor, column.place), float(beams[sway]), float(columns[sway])

    def _mechanisms(self, sway: int) -> Iterator[Mechanism]:
        # By story, for a unit angle: the work of the hinges, and that of the floor forces at a unit base shear.
        beams = self._by_level(self.beams, [beam.sway_moments(sway) * beam.lever for beam in self.beams])
        feet = self._column_moments(0, sway)
        tops = self._column_moments(1, sway)
        moments = self.shears * self.heights
        in_foot_zone = self._zones(0) * self.shears
        in_top_zone = self._zones(1) * self.shears

        stories = len(self.heights)
        for first in range(stories):
            work = feet[first] + beams[first:].sum()
            arm = moments[first:].sum() - in_foot_zone[first]
            yield Mechanism(first + 1, stories, through_columns=False, base_shear=float(work / arm))
            for last in range(first, stories):
                work = feet[first] + beams[first:last].sum() + tops[last]
                arm = moments[first : last + 1].sum() - in_foot_zone[first] - in_top_zone[last]
                yield Mechanism(first + 1, last + 1, through_columns=True, base_shear=float(work / arm))

    def _arm_of(self, shears: Array) -> float:
        return float(shears @ self.heights - self._zones(0)[0])

    def _column_moments(self, side: int, sway: int) -> Array:
        return self._by_level(self.columns, [column.strength(side, sway) for column in self.columns])

    def _zones(self, side: int) -> Array:
        """Each story's shortest rigid zone at the bottom or the top, which gives the floor forces the most work."""
        zones = np.full(len(self.heights), np.inf)
        for column in self.columns:
            story = column.level - 1
            zones[story] = min(zones[story], column.zones[side])
        return zones

    def _by_level(self, spans: Sequence[Span], values: Sequence[float]) -> Array:
        totals = np.zeros(len(self.heights))
        for span, value in zip(spans, values, strict=True):
            totals[span.level - 1] += span.count * value
        return totals


def _at_centre(span: Span, side: int) -> list[float]:
    """An end's yield moment at the centre of its joint, for each sway."""
    return [span.strength(side, sway) * span.lever for sway in _SWAYS]


def joint_name(frame: str, floor: int, line: int) -> str:
    return f"frame {frame}, floor {floor}, line {line}"


def _holds_columns(grid: GridFrame, floor: int, line: int) -> bool:
    """Whether the joint at a column's end can resist that column's moment."""
    if grid.rigid_beams_at(floor, line):
        return True
    if floor == 0:
        return grid.base == "fixed"
    return len(grid.rigid_columns_at(floor, line)) == 2


def _beams(grid: GridFrame, frame: Frame) -> Iterator[Span]:
    members = {member.name: member for member in frame.members}
    for (floor, bay), beam in sorted(grid.beams.items()):
        if floor == 0:
            continue
        member = members[beam_name(grid.name, floor, bay)]
        if not all((floor, line) in grid.columns for line in (bay, bay + 1)):
            raise InputError(f"{member.name}: the displacement method needs a column under each end of a beam")
        left = not beam.released[0] and bool(grid.rigid_columns_at(floor, bay))
        right = not beam.released[1] and bool(grid.rigid_columns_at(floor, bay + 1))
        yield Span(grid.name, grid.count, floor, bay, (member, member), grid.bays[bay - 1], (left, right))


def _columns(grid: GridFrame, frame: Frame, heights: Sequence[float]) -> Iterator[Span]:
    loads = {joint.name: joint.load for joint in frame.joints}
    places = {joint.name: joint.x for joint in frame.joints}
    parts: dict[str, list[Member]] = defaultdict(list)
    for member in frame.members:
        parts[member.name.removesuffix(", below the splice").removesuffix(", above the splice")].append(member)
        run = abs(places[member.end.joint] - places[member.start.joint])
        for end in member.ends:
            loads[end.joint] += member.line_load * run / 2
    carried: dict[int, float] = defaultdict(float)
    for (story, line), column in sorted(grid.columns.items(), reverse=True):
        name = column_name(grid.name, story, line)
        if story > 1 and (story - 1, line) not in grid.columns:
            raise InputError(f"{name}: the displacement method needs each column to stand on another")
        bottom = not column.released[0] and _holds_columns(grid, story - 1, line)
        top = not column.released[1] and _holds_columns(grid, story, line)
        for section in (part.section for part in parts[name] if bottom or top):
            if missing := missing_strength(section):
                raise InputError(
                    f"{name}: limit analysis needs the columns' strength, and the design chooses bars for beams only; "
                    f"give the section '{section.name}' its `{missing}`"
                    + (", or set design.refine = true to have them chosen" if missing == "bars" else "")
                )
        carried[line] += loads[parts[name][-1].end.joint]
        ends = parts[name][0], parts[name][-1]
        yield Span(grid.name, grid.count, story, line, ends, heights[story - 1], (bottom, top), carried[line])
