"""Load patterns and the mass source. Vertical loads are positive downward."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from dampframe.basics.errors import InputError
from dampframe.exchange.findings import Origin

NOT_VERTICAL = "only vertical forces can be gravity or mass; remove this load from its pattern"
Place = tuple[float, float, float]


def downward(direction: str, in_plan: float) -> float:
    """The downward load that a 1 in a direction stands for, on a length or an area with this share `in_plan`."""
    word = direction.lower().replace(" ", "")
    plain = word.removesuffix("projected").removesuffix("proj")
    if plain not in ("gravity", "grav", "z"):
        raise InputError(NOT_VERTICAL)
    share = 1.0 if plain == word else in_plan  # a projected load is per length or area in plan
    return -share if plain == "z" else share


def within(distance: float, length: float, tolerance: float) -> float:
    """A load's distance from the start of a line of this length."""
    if not -tolerance <= distance <= length + tolerance:
        raise InputError("the load lies beyond the frame's ends")
    return min(max(distance, 0.0), length)


@dataclass(frozen=True)
class LooseLoad:
    """A force on no member: a part of the load on a ramp, or on a line without a section.

    It stands for a `length` of the object that is its `source`.
    """

    source: str
    place: Place
    force: float
    length: float = 0.0


@dataclass(frozen=True)
class Stretch:
    """A load per length that varies linearly between two distances along a bar."""

    start: float
    end: float
    first: float
    last: float

    def times(self, factor: float) -> "Stretch":
        return Stretch(self.start, self.end, factor * self.first, factor * self.last)

    def resultant(self, start: float, end: float) -> tuple[float, float]:
        """Of the part between two distances: its force, and its moment about the first.

        Over a loaded length l, with the load w at its middle m and the slope w':

            F = w l,   M = F (m - start) + w' l^3/12
        """
        low, high = max(start, self.start), min(end, self.end)
        if high <= low:
            return 0.0, 0.0
        middle, length = (low + high) / 2, high - low
        slope = (self.last - self.first) / (self.end - self.start)
        at_middle = self.first + slope * (middle - self.start)
        force = at_middle * length
        return force, force * (middle - start) + slope * length**3 / 12


@dataclass(eq=False)
class Loads:
    """Vertical loads by the names of nodes, bars and slabs. `points` are (distance, force)."""

    joints: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    stretches: dict[str, list[Stretch]] = field(default_factory=lambda: defaultdict(list))
    points: dict[str, list[tuple[float, float]]] = field(default_factory=lambda: defaultdict(list))
    slabs: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    loose: list[LooseLoad] = field(default_factory=list)

    def add(self, other: "Loads", factor: float) -> None:
        for name, force in other.joints.items():
            self.joints[name] += factor * force
        for name, stretches in other.stretches.items():
            self.stretches[name] += [stretch.times(factor) for stretch in stretches]
        for name, points in other.points.items():
            self.points[name] += [(along, factor * force) for along, force in points]
        for name, pressure in other.slabs.items():
            self.slabs[name] += factor * pressure
        self.loose += [replace(load, force=factor * load.force) for load in other.loose]

    def add_uniform(self, bar: str, start: float, end: float, load: float) -> None:
        if load:
            self.stretches[bar].append(Stretch(start, end, load, load))

    def resultant(self, bar: str, start: float, end: float) -> tuple[float, float]:
        """Of a bar's line loads between two distances: the force, and its moment about the first."""
        parts = [stretch.resultant(start, end) for stretch in self.stretches[bar]]
        return sum(force for force, _ in parts), sum(moment for _, moment in parts)

    def end_shares(self, bar: str, start: float, end: float) -> tuple[float, float]:
        """The reactions to those line loads, of a simple span between the two distances."""
        force, moment = self.resultant(bar, start, end)
        return force - moment / (end - start), moment / (end - start)

    def reactions(self, bar: str, start: float, end: float, length: float) -> tuple[float, float]:
        """Those with the point loads too. `length` is the whole bar's."""
        near, far = self.end_shares(bar, start, end)
        span = end - start
        for along, force in self.points[bar]:
            if start <= along < end or along == end == length:  # one on a node belongs to a single span
                near += force * (end - along) / span
                far += force * (along - start) / span
        return near, far

    def clear(self, bar: str) -> None:
        self.stretches.pop(bar, None)
        self.points.pop(bar, None)


@dataclass(eq=False)
class Pattern:
    """`vertical` are its vertical loads, and `forces` the six components of each load on a node.

    `faults` tell why it cannot be gravity or mass. `others` are its loads that do not act on nodes.
    """

    origin: Origin
    name: str
    is_dead: bool = False
    self_weight: float = 0.0
    is_automatic: bool = False
    vertical: Loads = field(default_factory=Loads)
    forces: list[tuple[Origin, str, list[float]]] = field(default_factory=list)
    faults: list[tuple[Origin, str]] = field(default_factory=list)
    others: list[Origin] = field(default_factory=list)

    def add_force(self, origin: Origin, node: str, components: list[float]) -> None:
        self.forces.append((origin, node, components))
        self.vertical.joints[node] -= components[2]
        if any(components[:2] + components[3:]):
            self.faults.append((origin, NOT_VERTICAL))


@dataclass(frozen=True)
class MassSource:
    """Whether the elements' own mass counts, and the added masses, and the factors of the patterns that do."""

    elements: bool = True
    added: bool = True
    patterns: Mapping[str, float] = field(default_factory=dict)
    vertical: bool = True

    def describe(self) -> str:
        parts = []
        if self.elements:
            parts.append("the elements' own mass")
        if self.added:
            parts.append("the added masses")
        if self.patterns:
            parts.append(f"({combination(self.patterns)})/g")
        return " + ".join(parts) or "nothing"


def combination(factors: Mapping[str, float]) -> str:
    return " + ".join(name if factor == 1 else f"{factor:g} {name}" for name, factor in factors.items())
