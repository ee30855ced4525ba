"""The model that SAP2000's and ETABS's files are both read into. All numbers are in the study's units.

Z points up. The freedoms 0 to 5 are UX, UY, UZ, RX, RY and RZ. Local axes are CSI's: axis 1 runs along a member, and
at an angle of 0 axis 2 points up, or along X if the member is upright.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from scipy.spatial import KDTree

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.basics.units import GRAVITY, SYSTEMS, Kind, UnitSystem, unit_factor
from dampframe.exchange.findings import Origin
from dampframe.exchange.spatial.hinges import Hinge
from dampframe.exchange.spatial.loads import MassSource, Pattern, Place, downward
from dampframe.exchange.spatial.profiles import BarProfile, Material
from dampframe.structure.assembly import SHORTEST_MEMBER

FREEDOMS = ("UX", "UY", "UZ", "RX", "RY", "RZ")
UX, UY, UZ, RX, RY, RZ = range(6)
MODIFIERS = ("area", "shear2", "shear3", "inertia2", "inertia3", "torsion", "mass", "weight")
_FARTHEST = 1e10  # tolerances
_PLUMB_AREA = 0.002  # its area in plan over its own
SHELL_MODIFIERS = ("F11", "F22", "F12", "M11", "M22")
RELEASES = tuple(force + end for end in "IJ" for force in ("P", "V2", "V3", "T", "M2", "M3"))


@dataclass(eq=False)
class Node:
    """`springs` and `mass` are by freedom."""

    origin: Origin
    name: str
    place: Place
    fixed: set[int] = field(default_factory=set)
    mass: list[float] = field(default_factory=lambda: [0.0] * 6)
    springs: list[tuple[Origin, list[float]]] = field(default_factory=list)

    def spring(self, freedom: int) -> float:
        """The stiffness of all its springs in a freedom that is not fixed."""
        return 0.0 if freedom in self.fixed else sum(values[freedom] for _, values in self.springs)

    def is_restrained(self, freedom: int) -> bool:
        return freedom in self.fixed or self.spring(freedom) > 0

    @property
    def is_supported(self) -> bool:
        return self.is_restrained(UZ)


@dataclass(frozen=True, eq=False)
class Bedding:
    """Springs along a line or over an area, as equal ones at `places`, each with this `stiffness` in X, Y and Z."""

    origin: Origin
    places: Array
    stiffness: Array


@dataclass(frozen=True)
class Meshing:
    """Where a member is divided: at the nodes on it, where others cross it, and into pieces of equal length."""

    at_nodes: bool = True
    at_crossings: bool = False
    pieces: float = 1.0
    longest: float = math.inf


@dataclass(eq=False)
class Bar:
    """A frame object. `releases` are like "M3I". `added_mass` is per length.

    `offsets` reach from the nodes to the faces of the supports, and are None if they follow from the sections. The
    share `rigid_factor` of them is rigid. Its own weight and mass are those of the `weighed_share` of its length.
    `insertion` is the distance by which the file sets its stiffness off its nodes. One of the `kind` "wall" is a pier,
    whose axis 2 runs along the wall, and an "arm" joins a pier to what meets its edge.
    """

    origin: Origin
    name: str
    start: Node
    end: Node
    profile: BarProfile
    material: Material
    modifiers: Mapping[str, float]
    angle: float = 0.0
    added_mass: float = 0.0
    releases: frozenset[str] = frozenset()
    offsets: tuple[float, float] | None = (0.0, 0.0)
    rigid_factor: float = 0.0
    meshing: Meshing = Meshing()
    hinges: list[Hinge] = field(default_factory=list)
    weighed_share: float = 1.0
    insertion: float = 0.0
    kind: Literal["frame", "wall", "arm"] = "frame"

    @cached_property
    def chord(self) -> Place:
        x, y, z = (last - first for first, last in zip(self.start.place, self.end.place, strict=True))
        return x, y, z

    @cached_property
    def length(self) -> float:
        return math.hypot(*self.chord)

    @property
    def steepness(self) -> float:
        """The sine of its slope."""
        return abs(self.chord[2]) / self.length

    @property
    def is_plumb(self) -> bool:
        """By CSI's rule: the sine of the angle to Z is below 0.001."""
        return self.kind == "wall" or math.hypot(*self.chord[:2]) <= 1e-3 * self.length

    @cached_property
    def heading(self) -> float:
        """Its angle from X in plan, in degrees."""
        return math.degrees(math.atan2(self.chord[1], self.chord[0]))

    @property
    def bearing(self) -> float:
        """The angle from X of a column's axis 2."""
        return self.angle if self.is_plumb else self.heading + math.copysign(1, self.chord[2]) * self.angle

    @property
    def axes(self) -> Array:
        """Its local axes 1, 2 and 3, as rows. Axis 3 is 1 x 2, and the `angle` turns both about axis 1."""
        x, y, z = (component / self.length for component in self.chord)
        in_plan = math.hypot(*self.chord[:2]) / self.length
        if self.is_plumb:
            a, b, c = 1.0, 0.0, 0.0
        else:  # upward, in the vertical plane through the bar
            a, b, c = -z * x / in_plan, -z * y / in_plan, in_plan
        third = y * c - z * b, z * a - x * c, x * b - y * a
        unturned = np.array([(x, y, z), (a, b, c), third])
        angle = math.radians(self.angle)
        cos, sin = math.cos(angle), math.sin(angle)
        return np.asarray(np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]]) @ unturned)

    @property
    def is_pinned(self) -> bool:
        return {"M3I", "M3J"} <= self.releases

    def is_pinned_at(self, node: Node) -> bool:
        return (node is self.start and "M3I" in self.releases) or (node is self.end and "M3J" in self.releases)

    @property
    def is_strut(self) -> bool:
        """Whether it bends about neither axis."""
        return self.is_pinned and {"M2I", "M2J"} <= self.releases

    @property
    def torsional_rigidity(self) -> float:
        """G J; zero where the file does not tell it."""
        rigidity = self.material.shear_modulus * self.profile.torsion * self.modifiers["torsion"]
        return rigidity if rigidity > 0 and not self.releases & {"TI", "TJ"} else 0.0

    @property
    def weight(self) -> float:
        return self.profile.area * self.material.unit_weight * self.modifiers["weight"] * self.weighed_share

    @property
    def mass(self) -> float:
        return self.profile.area * self.material.unit_mass * self.modifiers["mass"] * self.weighed_share

    def downward(self, direction: str, tolerance: float) -> float:
        """The downward load per length that a 1 in this direction stands for."""
        if direction.strip() == "2" and abs(self.chord[2]) < tolerance and self.angle == 0:
            return -1.0
        return downward(direction, math.hypot(*self.chord[:2]) / self.length)


@dataclass(frozen=True, eq=False)
class Shell:
    """The section of a wall. `modifiers` are F11, F22, F12, M11 and M22; those of a membrane's bending are zero.

    `label` is that of its pier, if it has one.
    """

    name: str
    thickness: float
    material: Material
    modifiers: Mapping[str, float]
    label: str = ""

    @classmethod
    def of(
        cls, name: str, thickness: float, material: Material, factors: Mapping[str, float], angle: float, *, bends: bool
    ) -> "Shell":
        """From the `factors` in a wall's local axes, which are turned by `angle` from horizontal and vertical."""
        swapped = {"F11": "F22", "F22": "F11", "M11": "M22", "M22": "M11"} if round(angle / 90) % 2 else {}
        modifiers = {key: factors[swapped.get(key, key)] for key in SHELL_MODIFIERS}
        if not bends:
            modifiers |= {"M11": 0.0, "M22": 0.0}
        return cls(name, thickness, material, modifiers)


@dataclass(frozen=True, eq=False)
class Slab:
    """A floor, a ramp, or with a `shell` a wall, with its `weight` and masses per area.

    A one-way slab has the `span`'s angle from X, in degrees. One that `bends` is a shell, and not a membrane. An
    `opening` takes away the slabs that it lies in.
    """

    origin: Origin
    name: str
    corners: tuple[Node, ...]
    weight: float = 0.0
    mass: float = 0.0
    added_mass: float = 0.0
    span: float | None = None
    bends: bool = False
    opening: bool = False
    shell: Shell | None = None

    @property
    def is_upright(self) -> bool:
        own, in_plan = self.areas
        return in_plan < _PLUMB_AREA * own

    @property
    def z(self) -> float:
        return self.corners[0].place[2]

    @property
    def rise(self) -> float:
        return float(np.ptp([corner.place[2] for corner in self.corners]))

    @cached_property
    def areas(self) -> tuple[float, float]:
        """Its own area, and that in plan."""
        points = np.array([corner.place for corner in self.corners]) - self.corners[0].place
        normal = np.cross(points[:-1], points[1:]).sum(axis=0) / 2
        return float(np.linalg.norm(normal)), abs(float(normal[2]))

    def downward(self, direction: str) -> float:
        """The downward load per area that a 1 in this direction stands for."""
        area, in_plan = self.areas
        try:
            return downward(direction, in_plan / area if area else 1.0)
        except InputError as error:
            raise InputError(
                f"the direction {direction} is neither gravity nor Z, so this load cannot be gravity or mass"
            ) from error


@dataclass(frozen=True, eq=False)
class Freedom:
    """One of a link's directions, like "U1". `values` has those of these that the file gives: effective_stiffness,
    effective_damping, stiffness, coefficient, exponent, strength, hardening, and from_end (of a shear spring)."""

    origin: Origin
    name: str
    fixed: bool
    nonlinear: bool
    values: Mapping[str, float]


@dataclass(frozen=True, eq=False)
class LinkProperty:
    """`inertias` are about the local axes. `damping_factor` and `damping_basis` tell how much of a load case's
    stiffness-proportional damping it takes, and on which stiffness."""

    origin: Origin
    name: str
    kind: Literal["linear", "damper", "wen"]
    freedoms: Mapping[str, Freedom]
    mass: float = 0.0
    weight: float = 0.0
    inertias: tuple[float, ...] = (0.0, 0.0, 0.0)
    damping_factor: float = 1.0
    damping_basis: str = "initial"


@dataclass(frozen=True, eq=False)
class Link:
    """One whose `start` is its `end` holds that node to the ground. `axes` are the global ones along its local 1, 2
    and 3, like "XZY", if the file turns them so."""

    origin: Origin
    name: str
    start: Node
    end: Node
    properties: LinkProperty
    angle: float = 0.0
    axes: str = ""

    @property
    def heading(self) -> float:
        """Its angle from X in plan, in degrees."""
        x, y, _ = np.subtract(self.end.place, self.start.place)
        return math.degrees(math.atan2(y, x))

    @property
    def bearing(self) -> float:
        """The angle from X of an upright link's axis 2."""
        return self.angle


@dataclass(frozen=True, eq=False)
class Constraint:
    """Nodes that move together in some freedoms, as those of a diaphragm do in 0, 1 and 5.

    A semi-rigid diaphragm ties nothing in the file, and only tells which nodes belong to floors.
    """

    origin: Origin
    name: str
    freedoms: frozenset[int]
    nodes: list[Node]
    is_rigid: bool = True


@dataclass(frozen=True, eq=False)
class CaseDamping:
    """A load case's damping: the Rayleigh coefficients with one of their periods, or else a `modal_ratio`."""

    origin: Origin
    case: str
    mass: float = 0.0
    stiffness: float = 0.0
    period: float = 0.0
    modal_ratio: float | None = None


@dataclass(eq=False)
class SpatialModel:
    """`inactive` are the freedoms that are held at all nodes, and `p_delta` names the load cases that have it.

    `skipped` lists the harmless tables that are not read, by their kind.
    """

    program: str
    title: str
    units: UnitSystem
    nodes: dict[str, Node] = field(default_factory=dict)
    bars: dict[str, Bar] = field(default_factory=dict)
    slabs: dict[str, Slab] = field(default_factory=dict)
    links: dict[str, Link] = field(default_factory=dict)
    beddings: list[Bedding] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    patterns: dict[str, Pattern] = field(default_factory=dict)
    masses: MassSource = field(default_factory=MassSource)
    inactive: set[int] = field(default_factory=set)
    damping: CaseDamping | None = None
    p_delta: list[str] = field(default_factory=list)
    p_delta_factors: dict[str, float] = field(default_factory=dict)
    skipped: dict[str, list[str]] = field(default_factory=dict)

    @cached_property
    def tolerance(self) -> float:
        """The distance below which two points coincide."""
        return SHORTEST_MEMBER / self.units.bare_factor(Kind.LENGTH)

    @property
    def gravity(self) -> float:
        return GRAVITY / self.units.bare_factor(Kind.LENGTH)

    def checked_place(self, place: Place) -> Place:
        if max(map(abs, place)) > _FARTHEST * self.tolerance:
            raise InputError("lies more than 10,000 km from the origin; check its coordinates and the units")
        return place

    def node(self, name: str) -> Node:
        if name not in self.nodes:
            raise InputError(f"the joint {name} has no coordinates")
        return self.nodes[name]

    @cached_property
    def stations(self) -> dict[Bar, list[tuple[float, Node]]]:
        """The nodes that each bar is joined to, ends included, with their distances from its start."""
        nodes, gap, found = list(self.nodes.values()), self.tolerance, {}
        places = np.array([node.place for node in nodes]).reshape(-1, 3)
        tree = KDTree(places)
        for bar in self.bars.values():
            first, along = np.array(bar.start.place), np.array(bar.chord) / bar.length
            middle = first + along * bar.length / 2
            near = tree.query_ball_point(middle, bar.length / 2) if bar.meshing.at_nodes else []
            offsets = places[near] - first
            distances = offsets @ along
            across = np.linalg.norm(offsets - np.outer(distances, along), axis=1)
            on = np.flatnonzero((across < gap) & (distances > gap) & (distances < bar.length - gap))
            inner = [(float(distances[index]), nodes[near[index]]) for index in on[np.argsort(distances[on])]]
            found[bar] = [(0.0, bar.start), *inner, (bar.length, bar.end)]
        return found

    def forget_stations(self) -> None:
        """After nodes or bars have been added."""
        self.__dict__.pop("stations", None)

    def nodes_on(self, element: Bar | Link) -> list[Node]:
        return (
            [node for _, node in self.stations[element]] if isinstance(element, Bar) else [element.start, element.end]
        )

    def is_level(self, bar: Bar) -> bool:
        return abs(bar.chord[2]) < self.tolerance


def unused(name: str, taken: Collection[str]) -> str:
    candidate, number = name, 1
    while candidate in taken:
        number += 1
        candidate = f"{name} ({number})"
    return candidate


def study_units(force: str, length: str) -> tuple[UnitSystem, float] | None:
    """The study's units for a file's, which keep its length; and the factor that converts its forces."""
    systems = [system for system in SYSTEMS.values() if system.length == length]
    if not (force and systems):
        return None
    system = next((system for system in systems if system.force == force), systems[0])
    return system, unit_factor(force, Kind.FORCE) / system.bare_factor(Kind.FORCE)
