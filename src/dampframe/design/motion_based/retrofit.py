"""Sets braces and dampers into the structure: into the frames' unsized placements, or into a shear building."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, warn
from dampframe.basics.units import Kind, UnitSystem
from dampframe.design.motion_based import equations
from dampframe.design.motion_based.equations import EqualBraces
from dampframe.design.sizing.devices import fit, made_to_order, yield_shear
from dampframe.design.sizing.stories import TOLERANCE, size_devices, with_placements
from dampframe.design.story_totals import story_totals
from dampframe.structure.bays import Bay, bays_of
from dampframe.structure.devices import Brace
from dampframe.structure.laws import Bilinear, Elastic
from dampframe.structure.layout import Layout, Placement, StoryDampers

Bracing = Sequence[Sequence[EqualBraces]]

_SETTLED = 1e-4
_ITERATIONS = 300


@dataclass(frozen=True, eq=False)
class Additions:
    """What each story is to get, as horizontal totals. Viscous dampers that have a size count toward `viscous`."""

    brace_stiffness: Array
    damper_stiffness: Array
    damper_strength: Array
    viscous: Array


@dataclass(frozen=True, eq=False)
class MotionBasedRetrofit:
    """The completed structure, the area of each story's braces if their geometry is known, and the assumptions."""

    structure: Layout
    brace_areas: Array | None
    notes: tuple[str, ...] = ()


class UnsizedBays(NamedTuple):
    """Those of plain braces, of hysteretic dampers and of viscous dampers."""

    braces: list[Bay]
    dampers: list[Bay]
    dashpots: list[Bay]


def waiting(layout: Layout) -> UnsizedBays:
    """The placements without a size."""
    unsized = [bay for bay in bays_of(layout) if bay.placement.size is None]
    return UnsizedBays(
        braces=[bay for bay in unsized if bay.kind.is_bracing],
        dampers=[bay for bay in unsized if bay.kind.yields and not bay.kind.is_bracing],
        dashpots=[bay for bay in unsized if not bay.kind.yields],
    )


def has_plain_dashpots(layout: Layout) -> bool:
    """Whether the viscous dampers to size are linear and without a spring, as the thesis has them."""
    options = (bay.placement.options for bay in waiting(layout).dashpots)
    return all(given.exponent in (None, 1) and not given.series_stiffness for given in options)


def bracing_of(layout: Layout) -> Bracing:
    """Each story's plain braces that have no area yet."""
    stories: list[list[EqualBraces]] = [[] for _ in layout.weights]
    for bay in waiting(layout).braces:
        placement = bay.placement
        count = bay.frame.count * len(bay.legs)
        if placement.yield_stress is None:
            raise InputError(f"{bay.name} needs its `yield_stress`, since the design finds only its area")
        stories[placement.story - 1].append(
            EqualBraces(count, bay.lever, bay.leg_length, placement.modulus, placement.yield_stress)
        )
    return stories


def chevrons(heights: Sequence[float], width: float, pairs: int, modulus: float, yield_stress: float) -> Bracing:
    """`pairs` of braces in each story, which meet at the middle of a bay of this `width`."""
    lengths = [math.hypot(width / 2, height) for height in heights]
    return [[EqualBraces(2 * pairs, width / 2 / length, length, modulus, yield_stress)] for length in lengths]


def require_braces(bracing: Bracing, demands: Array) -> None:
    """Refuse a story that needs braces and has no place for them."""
    for story, (braces, demand) in enumerate(zip(bracing, demands, strict=True), 1):
        if demand > 0 and not braces:
            raise InputError(
                f"story {story} needs braces, but has none to size; add to a regular frame's `devices` one like "
                '{ kind = "brace", arrangement = "chevron", bays = 1, yield_stress = "250 MPa" }'
            )


def with_brace_areas(layout: Layout, areas: Array, units: UnitSystem) -> Layout:
    """The frames with their unsized plain braces at each story's area; without them where it is zero."""
    sized = {}
    for bay in waiting(layout).braces:
        placement = bay.placement
        area = float(areas[bay.placement.story - 1])
        assert placement.yield_stress is not None
        if area > placement.limits.max_area:
            raise InputError(
                f"{bay.name} would need an area above its `max_area` of "
                f"{units.show(placement.limits.max_area, Kind.AREA)}; brace more bays, or stiffen the columns and "
                "beams that hold the braces"
            )
        if area * placement.yield_stress > placement.limits.max_strength:
            raise InputError(f"{bay.name} would be stronger than its `max_strength`; raise that, or brace more bays")
        sized[bay.name] = replace(placement, size=Brace(area, placement.yield_stress)) if area else None
    return with_placements(layout, sized)


def into_frames(layout: Layout, wanted: Additions, units: UnitSystem, *, rigid_supports: bool) -> MotionBasedRetrofit:
    """Size the frames' braces, and then their dampers. With `rigid_supports`, beams and columns are taken as rigid.

    Viscous dampers that are nonlinear, or have a spring, are left without a size.
    """
    bracing = bracing_of(layout)
    require_braces(bracing, wanted.brace_stiffness)
    areas = np.array(list(map(equations.area_for_stiffness, bracing, wanted.brace_stiffness)))
    if rigid_supports:
        layout = _on_rigid_supports(with_brace_areas(layout, areas, units), wanted, units)
        totals = story_totals(layout)
    else:
        areas = _on_flexible_supports(layout, areas, wanted.brace_stiffness, units)
        layout = with_brace_areas(layout, areas, units)
        present = story_totals(layout)
        stiffness = tuple((present.stiffness + wanted.damper_stiffness).tolist())
        totals = StoryDampers(stiffness, tuple((present.yield_strength + wanted.damper_strength).tolist()))
    sized_later = not has_plain_dashpots(layout)
    has_viscous = bool(waiting(layout).dashpots) or any(wanted.viscous)
    viscous = wanted.viscous.tolist() if has_viscous and not sized_later else ()
    totals = replace(totals, viscous=tuple(viscous), viscous_exponent=1.0)
    layout, _, notes = size_devices(layout, totals, units, leave_viscous=sized_later)
    return MotionBasedRetrofit(layout, areas, notes)


def _on_flexible_supports(layout: Layout, areas: Array, wanted: Array, units: UnitSystem) -> Array:
    """Enlarge the braces until they make up for the stretching of columns and the bending of beams.

    Round after round, each area is multiplied by the story's target stiffness over the one found, within 0.5 to 2.
    """
    target = wanted + story_totals(layout).stiffness
    braced = wanted > 0
    for _ in range(_ITERATIONS):
        found = np.array(story_totals(with_brace_areas(layout, areas, units)).stiffness)
        factors = np.ones(len(areas))
        factors[braced] = np.clip(target[braced] / np.maximum(found[braced], 1e-9), 0.5, 2.0)
        if np.abs(factors - 1).max() < _SETTLED:
            return areas
        areas = areas * factors
    raise InputError(
        f"no brace area gives story {np.abs(factors - 1).argmax() + 1} its stiffness, since the columns and beams "
        "that hold the braces deform too much; stiffen them, or brace more bays"
    )


def _on_rigid_supports(layout: Layout, wanted: Additions, units: UnitSystem) -> Layout:
    sized: dict[str, Placement] = {}
    for story, (stiffness, strength) in enumerate(zip(wanted.damper_stiffness, wanted.damper_strength, strict=True), 1):
        bays = [bay for bay in waiting(layout).dampers if bay.placement.story == story]
        if strength and not bays:
            raise InputError(f"story {story} has no damper to size; add one to the `devices` of a regular frame")
        if strength:
            shear = float(strength) / sum(bay.frame.count for bay in bays)
            drift = float(strength / stiffness)
            sized |= {bay.name: _yielding_at(bay, shear, drift, units) for bay in bays}
    return with_placements(layout, sized)


def _yielding_at(bay: Bay, shear: float, drift: float, units: UnitSystem) -> Placement:
    """Devices for this story shear and drift; or the nearest on offer, with a warning, if only others would do."""
    fitted = fit(bay, shear, drift, units)
    to_order = fit(made_to_order(bay), shear, drift, units)
    asked = f"a drift of {units.show(drift, Kind.LENGTH)}"
    if abs(to_order.drift / drift - 1) > TOLERANCE:
        limit = to_order.stiffest if to_order.drift > drift else to_order.softest
        raise InputError(f"{bay.name} cannot yield at {asked}; it is limited by {limit}")
    built = replace(bay, placement=fitted.placement)
    if abs(fitted.drift / drift - 1) > TOLERANCE or yield_shear(built) > (1 + TOLERANCE) * shear:
        limit = fitted.stiffest if fitted.drift > (1 + TOLERANCE) * drift else fitted.softest
        warn(
            f"{bay.name} does not yield at {units.show(shear, Kind.FORCE)} and {asked}: the nearest on offer yields at "
            f"{units.show(yield_shear(built), Kind.FORCE)} and {units.show(bay.kind.yield_drift(built), Kind.LENGTH)}. "
            f"It is limited by {limit}."
        )
    return fitted.placement


def into_shear_building(layout: Layout, wanted: Additions, bracing: Bracing | None) -> MotionBasedRetrofit:
    """Add the braces and dampers to a shear building. Without their geometry and steel, the braces stay elastic."""
    viscous = tuple(wanted.viscous.tolist()) if any(wanted.viscous) else ()
    dampers = StoryDampers(tuple(wanted.damper_stiffness.tolist()), tuple(wanted.damper_strength.tolist()))
    areas = None
    strengths = np.full(len(layout.weights), np.inf)
    if bracing:
        areas = np.array(list(map(equations.area_for_stiffness, bracing, wanted.brace_stiffness)))
        strengths = np.array(list(map(equations.brace_strength, bracing, areas)))
    if bracing and not any(dampers.stiffness):
        braces = StoryDampers(tuple(wanted.brace_stiffness.tolist()), tuple(strengths.tolist()), viscous=viscous)
        note = "The braces are the shear building's hysteretic devices: elastic-perfectly plastic, without buckling."
        return MotionBasedRetrofit(replace(layout, story_dampers=braces), areas, (note,))
    springs = tuple(map(_in_parallel, layout.story_springs, wanted.brace_stiffness.tolist(), strengths.tolist()))
    yielding = "yield without buckling" if bracing else "stay elastic, since `design.braces` is not given"
    note = f"The braces are part of the story springs, so that results count them as frame. They {yielding}."
    structure = replace(layout, story_springs=springs, story_dampers=replace(dampers, viscous=viscous))
    return MotionBasedRetrofit(structure, areas, (note,) if any(wanted.brace_stiffness) else ())


def _in_parallel(frame: Elastic | Bilinear, stiffness: float, strength: float) -> Elastic | Bilinear:
    """A story spring and elastic-perfectly plastic braces as one law, which is bilinear if only one of them yields."""
    total = frame.stiffness + stiffness
    if not stiffness:
        return frame
    if isinstance(frame, Elastic):
        if math.isinf(strength):
            return Elastic(total)
        return Bilinear(total, total * strength / stiffness, hardening=frame.stiffness / total)
    if math.isinf(strength):
        after_yield = frame.hardening * frame.stiffness + stiffness
        return Bilinear(total, total * frame.yield_deformation, hardening=after_yield / total)
    raise InputError(
        "a shear building's story has two parts that can yield, not frame, braces and dampers; remove "
        "`design.braces` or `shear_model.yield_strength`, or describe the structure as [[frames]]"
    )
