"""The model's gravity and its mass, and where they lie."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, suggestion
from dampframe.exchange.findings import ImportFindings
from dampframe.exchange.spatial.loads import Loads, MassSource
from dampframe.exchange.spatial.loose_loads import loosen_ramps
from dampframe.exchange.spatial.model import SpatialModel
from dampframe.exchange.spatial.slabs import Outlines, polar_moment


@dataclass(frozen=True, eq=False)
class Lumps:
    """Amounts of mass or weight at `places` (lump, 3), each with the square of its own radius of gyration.

    The slabs come last.
    """

    amounts: Array
    places: Array
    spreads: Array

    def by_level(self, levels: Sequence[float]) -> Array:
        """(level, lump): what each level takes. A lump between two levels is shared by the lever rule."""
        shares = [np.interp(self.places[:, 2], levels, one_level) for one_level in np.eye(len(levels))]
        return np.asarray(self.amounts * np.array(shares))


def pattern_named(findings: ImportFindings, model: SpatialModel, name: str, flag: str) -> str:
    names = {known.lower(): known for known in model.patterns}
    if name.lower() not in names:
        remedy = suggestion(name, names.values())
        raise InputError(f"{findings.path}: {flag}: there is no load pattern '{name}'; {remedy}")
    return names[name.lower()]


def _named_factors(
    findings: ImportFindings, model: SpatialModel, chosen: Mapping[str, float], flag: str
) -> dict[str, float]:
    """Those that are not zero, by the patterns' names as the file spells them."""
    return {pattern_named(findings, model, name, flag): factor for name, factor in chosen.items() if factor}


def gravity_factors(
    findings: ImportFindings, model: SpatialModel, chosen: Mapping[str, float] | None
) -> dict[str, float]:
    """Those `chosen`, or else the dead loads in full, and the mass source's other patterns at its factors.

    A dead pattern of nothing but self weight is left out where another has that too.
    """
    if chosen is not None:
        return _named_factors(findings, model, chosen, "--gravity")
    dead = {name: 1.0 for name, pattern in model.patterns.items() if pattern.is_dead}
    factors = dead | {name: factor for name, factor in model.masses.patterns.items() if name not in dead}
    for pattern in (model.patterns[name] for name in dead if name not in model.masses.patterns):
        is_bare = pattern.self_weight and not (pattern.forces or pattern.others)
        if is_bare and self_weight(model, factors) - pattern.self_weight >= 1:
            del factors[pattern.name]
            findings.note("The patterns {} only repeat another's self weight, and are no gravity.", pattern.name)
    return factors


def chosen_mass(findings: ImportFindings, model: SpatialModel, chosen: Mapping[str, float]) -> MassSource:
    """The mass source with these patterns in place of its own. Self weight in them replaces the elements' mass."""
    if negative := [name for name, factor in chosen.items() if not factor >= 0]:
        raise InputError(f"{findings.path}: --mass: the factor of '{negative[0]}' must be 0 or more")
    patterns = _named_factors(findings, model, chosen, "--mass")
    return replace(model.masses, elements=model.masses.elements and not self_weight(model, patterns), patterns=patterns)


def self_weight(model: SpatialModel, factors: Mapping[str, float]) -> float:
    return sum(factor * model.patterns[name].self_weight for name, factor in factors.items())


def combined(findings: ImportFindings, model: SpatialModel, factors: Mapping[str, float]) -> Loads:
    """The sum of some patterns, with their self weight."""
    loads, own = Loads(), self_weight(model, factors)
    for bar in model.bars.values():
        loads.add_uniform(bar.name, 0.0, bar.length, own * bar.weight)
    for slab in model.slabs.values():
        loads.slabs[slab.name] += own * slab.weight
    for link in model.links.values():
        for node in {link.start, link.end}:
            loads.joints[node.name] += own * link.properties.weight / 2
    for name, factor in factors.items():
        for origin, reason in model.patterns[name].faults if factor else ():
            findings.refuse(origin, reason)
        loads.add(model.patterns[name].vertical, factor)
    loosen_ramps(model, loads)
    return loads


def horizontal_mass(model: SpatialModel, weights: Loads, axis: int | None) -> Loads:
    """All the mass that moves along an axis, or along either, as if it were a load.

    `weights` are the mass source's patterns.
    """
    masses, source = Loads(), model.masses
    masses.add(weights, 1 / model.gravity)
    for bar in model.bars.values():
        masses.add_uniform(bar.name, 0.0, bar.length, source.elements * bar.mass + source.added * bar.added_mass)
    for slab in model.slabs.values():
        masses.slabs[slab.name] += source.elements * slab.mass + source.added * slab.added_mass
    for link in model.links.values():
        for node in {link.start, link.end}:
            masses.joints[node.name] += source.elements * link.properties.mass / 2
    for node in model.nodes.values():
        of_joint = sum(node.mass[:2]) / 2 if axis is None else node.mass[axis]
        masses.joints[node.name] += source.added * of_joint
    loosen_ramps(model, masses)
    return masses


def lumped(model: SpatialModel, loads: Loads, outlines: Outlines) -> Lumps:
    """A bar's loads go to its ends by the lever rule, and a slab's to its centroid."""

    def rows() -> Iterator[tuple[float, ...]]:
        for name, force in loads.joints.items():
            yield force, *model.nodes[name].place, 0.0
        for load in loads.loose:
            yield load.force, *load.place, 0.0
        for bar in model.bars.values():
            first, last = loads.reactions(bar.name, 0.0, bar.length, bar.length)
            spread = bar.profile.depth**2 / 12 if bar.kind == "wall" else 0.0  # r^2 of a line in plan
            yield first, *bar.start.place, spread
            yield last, *bar.end.place, spread
        for slab, outline in outlines.items():
            centre, spread = outline.centroid, polar_moment(outline) / outline.area
            yield loads.slabs[slab.name] * outline.area, centre.x, centre.y, slab.z, spread

    table = np.array(list(rows())).reshape(-1, 5)
    return Lumps(table[:, 0], table[:, 1:4], table[:, 4])
