"""The study that an import builds up. All numbers are in the study's units."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from dampframe.basics.errors import InputError
from dampframe.exchange.findings import ImportFindings
from dampframe.exchange.spatial.lines import PlanLine
from dampframe.exchange.spatial.model import Bar, SpatialModel, unused

Entry = dict[str, Any]
DIRECTIONS = ("x", "y", "rotation")


@dataclass(eq=False)
class Point:
    """A joint of a frame. `z` is its height; `mass` is horizontal, vertical and rotary.

    `load` is gravity, and `seismic_weight` the load that the mass source turns into mass. Of a joint that frames
    share, only that in its home frame has the loads.
    """

    name: str
    x: float
    z: float
    fixed: set[str] = field(default_factory=set)
    mass: list[float] = field(default_factory=lambda: [0.0, 0.0, 0.0])
    load: float = 0.0
    seismic_weight: float = 0.0
    springs: dict[str, float] = field(default_factory=dict)
    is_home: bool = True

    @property
    def spring_keys(self) -> Entry:
        """Its `springs`, as a study names them."""
        keys = {"x": "horizontal", "y": "vertical", "rotation": "rotation"}
        return {keys[way]: stiffness for way, stiffness in self.springs.items()}

    def distance(self, other: "Point") -> float:
        return math.hypot(other.x - self.x, other.z - self.z)

    def add_mass(self, mass: float) -> None:
        """In both translations."""
        self.mass[0] += mass
        self.mass[1] += mass


@dataclass(frozen=True, eq=False)
class Piece:
    """A member. Pairs are for its start and its end; `sections` differ in their bars alone.

    `keys` are the study's others. Pieces that are `like` each other may be joined into one. `kind` is its bar's.
    """

    start: Point
    end: Point
    sections: tuple[str, str]
    keys: Entry = field(default_factory=dict)
    like: tuple[Any, ...] = ()
    released: tuple[bool, bool] = (False, False)
    zones: tuple[float, float] = (0.0, 0.0)
    yields: tuple[bool, bool] = (False, False)
    line_load: float = 0.0
    kind: str = "frame"

    @property
    def slope(self) -> float:
        """In radians."""
        return math.atan2(self.end.z - self.start.z, self.end.x - self.start.x)

    @property
    def length(self) -> float:
        return self.start.distance(self.end)

    def entry(self, ends: tuple[str, str]) -> Entry:
        """Its keys in a study, with these words for its two ends."""

        def named(chosen: tuple[bool, bool]) -> str:
            if all(chosen):
                return "both"
            return ends[chosen.index(True)] if any(chosen) else "none"

        entry: Entry = {"section": self.sections[0]}
        if self.sections[0] != self.sections[1]:
            entry["end_sections"] = list(self.sections)
        entry |= self.keys
        if any(self.released):
            entry["releases"] = named(self.released)
        if "model" in entry and entry["model"] == "hinge":
            del entry["model"]
            if not all(yields or pinned for yields, pinned in zip(self.yields, self.released, strict=True)):
                entry["hinges"] = named(self.yields)
        if any(self.zones):
            # CSI's rigid zones stretch with the rest of the member, and dampframe's do not.
            entry["area_factor"] = entry.get("area_factor", 1.0) * (1 - sum(self.zones) / self.length)
            entry["rigid_zones"] = list(self.zones)
        return entry | ({"line_load": self.line_load} if self.line_load else {})


@dataclass(eq=False)
class ImportedFrame:
    """One frame, whose x runs along a `line` in plan. An `exact` import simplifies nothing to get a regular frame.

    Sections and devices are entries of the study file, and all drafts have the same `sections`. If the building
    `is_whole`, another frame may rest on the `bearing` joints; it has `shares` of some columns' bending stiffness,
    and those that stand `apart` are its own. The `anchored` joints move with the nearest floor.
    """

    findings: ImportFindings
    model: SpatialModel
    line: PlanLine
    exact: bool
    is_whole: bool = False
    bearing: set[str] = field(default_factory=set)
    anchored: set[str] = field(default_factory=set)
    shares: Mapping[Bar, float] = field(default_factory=dict)
    apart: Collection[Bar] = ()
    points: dict[str, Point] = field(default_factory=dict)
    sections: dict[str, Entry] = field(default_factory=dict)
    members: dict[str, Piece] = field(default_factory=dict)
    devices: dict[str, Entry] = field(default_factory=dict)
    _section_names: dict[tuple[str, str], str] = field(default_factory=dict)

    @property
    def tolerance(self) -> float:
        return self.model.tolerance

    @property
    def axis(self) -> int:
        """The model's horizontal axis that is nearer to it: 0 for X, 1 for Y."""
        return round(self.line.angle / 90) % 2

    @property
    def freedoms(self) -> tuple[int, int, int]:
        """The model's numbers for the horizontal, the vertical and the rotation in the plane."""
        return self.axis, 2, 4 - self.axis

    def directions(self, freedoms: Collection[int]) -> set[str]:
        """The study's names for those of the model's freedoms that lie in the plane."""
        return {way for way, freedom in zip(DIRECTIONS, self.freedoms, strict=True) if freedom in freedoms}

    def add_point(self, name: str, start: Point, end: Point, share: float = 0.0) -> Point:
        """A new joint at a share of the way from `start` to `end`."""
        name = unused(name, self.points)
        x, z = start.x + share * (end.x - start.x), start.z + share * (end.z - start.z)
        self.points[name] = Point(name, x, z)
        return self.points[name]

    def ground_at(self, point: Point) -> Point:
        """A fixed joint at the same place."""
        ground = self.add_point(f"ground {point.name}", point, point)
        ground.fixed = set(DIRECTIONS)
        return ground

    def section(self, name: str, entry: Entry) -> str:
        """The name of the section with this entry: `name`, with a number if that is taken by another."""
        key = name.strip() or "unnamed", repr(rounded(entry, 7))
        if key not in self._section_names:
            self._section_names[key] = unused(key[0], self.sections)
            self.sections[self._section_names[key]] = entry
        return self._section_names[key]

    def transverse_axis(self, angle: float, *, vertical: bool) -> int:
        """Which of the local axes 2 and 3 lies in the plane. At an angle of 0, axis 2 is up, or X if upright."""
        turn = angle - self.line.angle * vertical
        quarters = round(turn / 90)
        if abs(turn - 90 * quarters) > (0.01 if self.exact else 2.0):
            whole = ", or --direction both" * (vertical and not (self.exact or self.is_whole))
            raise InputError(f"is turned {angle:g} degrees about its axis, out of the plane; use 0 or 90{whole}")
        return 2 + quarters % 2


def rounded(value: Any, digits: int) -> Any:
    """An entry with its floats at so many significant digits."""
    if isinstance(value, dict):
        return {key: rounded(each, digits) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [rounded(each, digits) for each in value]
    return float(f"{value:.{digits}g}") if isinstance(value, float) else value


def is_vertical(start: Point, end: Point) -> bool:
    """By CSI's rule: the sine of the angle to Z is below 0.001."""
    return abs(end.x - start.x) <= 1e-3 * start.distance(end)
