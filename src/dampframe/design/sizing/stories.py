"""From each story's damper stiffness and strength to devices with real dimensions.

A story's devices are to add the strength Q and the stiffness K. Each of its n bays takes Q / n, which leaves one
unknown a story: the drift d at which the devices yield between rigid joints. The stiffness K(d) that they give in the
frame is less than Q / d, since beams bend and columns stretch, and it depends on the other stories' devices too. So

    d = Q / K                           at first
    miss = ln(K(d) / K)                 from an elastic analysis of the whole frame
    d <- d exp(gain * miss)             by a factor of e at most

until each miss is below 0.1%, or its devices are at a limit of their size. The gain, from 1 to 20, grows by a quarter
while the miss keeps its sign, and is halved when that turns.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from dampframe.basics.errors import InputError, warn
from dampframe.basics.phrases import named_stories
from dampframe.basics.tables import Table
from dampframe.basics.units import SI, Kind, UnitSystem
from dampframe.design.sizing.devices import fit, for_strength, made_to_order, yield_shear
from dampframe.design.sizing.tables import device_tables
from dampframe.design.story_totals import TOTALS_NOTE, story_totals
from dampframe.structure.assembly import assemble
from dampframe.structure.bays import Bay, bays_of
from dampframe.structure.kinds import KINDS, warn_of_sizes
from dampframe.structure.kinds.base import USUAL_YIELD_DRIFT, Fit, clamp
from dampframe.structure.laws import Viscous
from dampframe.structure.layout import GridFrame, Layout, Placement, StoryDampers

TOLERANCE = 0.02
USUAL_PROPORTIONS = (
    "The method asks for no stiffness, so the devices get usual proportions: a BRB its usual core, a damper column the "
    f"least plates, and the others a yield drift near 1/{1 / USUAL_YIELD_DRIFT:.0f} between rigid joints."
)
_CONVERGED = 1e-3
_ITERATIONS = 100


def size_devices(
    layout: Layout, dampers: StoryDampers, units: UnitSystem = SI, *, leave_viscous: bool = False
) -> tuple[Layout, tuple[Table, ...], tuple[str, ...]]:
    """The layout with each story's devices sized for its totals; tables of their dimensions; the assumptions.

    Devices that have a size keep it, and the others make up the rest, each bay with the same strength. The stiffness
    is met as `story_totals` measures it, so with the flexibility of all that supports the devices. If no device
    within its limits can do so to `TOLERANCE`, an `InputError` in `units` names the limit that binds. If one could,
    but is not on offer, the nearest that is on offer is taken, with a warning.
    With `leave_viscous`, viscous dampers without a size stay so.
    """
    if not layout.frames:
        return replace(layout, story_dampers=dampers), (), ()
    for story, strength in enumerate(dampers.yield_strength[: layout.floors.basement_stories], 1):
        if strength:
            raise InputError(f"story {story} is a basement, which does not drift; give it zeros")
    given = story_totals(layout)
    if dampers.viscous and not any(dampers.yield_strength):  # totals of viscous dampers say nothing of the others
        dampers = replace(dampers, stiffness=given.stiffness, yield_strength=given.yield_strength)
    unsized = [bay for bay in bays_of(layout) if bay.placement.size is None and (bay.kind.yields or not leave_viscous)]
    hysteretic = [bay for bay in unsized if bay.kind.yields]
    _refuse_mixed_exponents(layout, dampers)
    viscous = _viscous([bay for bay in unsized if not bay.kind.yields], dampers, given, units)
    layout = with_placements(layout, viscous)

    stories: dict[int, list[Bay]] = {}
    basement = layout.floors.basement_stories
    for story, strength in enumerate(dampers.yield_strength[basement:], basement):
        bays = [bay for bay in hysteretic if bay.placement.story == story + 1]
        if _lacks(story, "a yield strength", strength, given.yield_strength[story], bays, Kind.FORCE, units):
            stories[story] = bays
    fits, found = _fit_stories(layout, stories, dampers, given, units)

    # A miss is refused only if devices made to order would miss too.
    departures = list(_departures(stories, fits, found, dampers, units))
    if any(_misses(*pair) for pair in zip(found.stiffness, dampers.stiffness, strict=True)):
        to_order = {story: [made_to_order(bay) for bay in bays] for story, bays in stories.items()}
        best = (fits, found) if to_order == stories else _fit_stories(layout, to_order, dampers, given, units)
        _refuse_misses(stories, *best, dampers, units)
    for departure in departures:
        warn(departure)

    placements = {name: fitted.placement for name, fitted in fits.items()}
    idle = [bay for bay in unsized if bay.name not in placements and bay.name not in viscous]
    layout = with_placements(layout, placements | dict.fromkeys(bay.name for bay in idle))
    warn_of_sizes([bay for bay in bays_of(layout) if bay.name in placements])
    return layout, device_tables(layout), (*_notes(list(placements.values()), bool(viscous), idle), *departures)


def size_for_strength(
    layout: Layout, bays: Sequence[Bay], strengths: Sequence[float], units: UnitSystem
) -> tuple[Layout, tuple[str, ...]]:
    """The layout in which these bays share each story's strength equally, at usual proportions; the assumptions."""
    sized = {}
    for bay in bays:
        story = bay.placement.story
        count = sum(other.frame.count for other in bays if other.placement.story == story)
        sized[bay.name] = for_strength(bay, float(strengths[story - 1]) / count, units)
    layout = with_placements(layout, sized)
    built = [bay for bay in bays_of(layout) if bay.name in sized]
    warn_of_sizes(built)
    notes = list(_notes(list(sized.values()), viscous=False, idle=()))
    if sized:
        notes.append(USUAL_PROPORTIONS)
    for story, wanted in enumerate(strengths, 1):
        reached = sum(bay.frame.count * yield_shear(bay) for bay in built if bay.placement.story == story)
        if reached > (1 + TOLERANCE) * wanted:
            notes.append(
                f"In story {story} the smallest devices on offer yield at {units.show(reached, Kind.FORCE)}, where "
                f"{units.show(wanted, Kind.FORCE)} would do."
            )
            warn(notes[-1])
    return layout, tuple(notes)


def with_placements(layout: Layout, placements: Mapping[str, Placement | None]) -> Layout:
    """The layout with some placements, known by their `Bay.name`, replaced or removed."""

    def changed(frame: GridFrame) -> GridFrame:
        new = (placements.get(Bay(frame, old, layout.floors).name, old) for old in frame.placements)
        return replace(frame, placements=tuple(placement for placement in new if placement))

    frames = tuple(changed(frame) if isinstance(frame, GridFrame) else frame for frame in layout.frames)
    return replace(layout, frames=frames)


def _lacks(
    story: int, what: str, wanted: float, given: float, bays: Sequence[Bay], kind: Kind, units: UnitSystem
) -> bool:
    """Whether the story's unsized devices have something to make up."""
    if abs(wanted - given) <= TOLERANCE * wanted:
        return False
    if wanted > given and bays:
        return True
    if given == 0:
        remedy = "has no device to size for it; add one to the `devices` of a regular frame"
    else:
        remedy = (
            f"its devices that have a size give {units.show(given, kind)}; leave out their sizes to have them sized"
        )
    raise InputError(f"story {story + 1} needs {what} of {units.show(wanted, kind)}, but {remedy}")


def _refuse_mixed_exponents(layout: Layout, dampers: StoryDampers) -> None:
    laws = (device.law for device in assemble(layout).devices) if dampers.viscous else ()
    if any(isinstance(law, Viscous) and law.exponent != dampers.viscous_exponent for law in laws):
        raise InputError("viscous dampers of different exponents do not add up to a story's; size all or none of them")


def _viscous(
    bays: Sequence[Bay], dampers: StoryDampers, given: StoryDampers, units: UnitSystem
) -> dict[str, Placement]:
    """Each bay's dampers, for an equal part of its story's coefficient. One damper gives C lever^(1 + alpha) of it."""
    if bays and not dampers.viscous:
        raise InputError(
            f"{bays[0].name} has no size, and the story totals hold none for it; give its `viscous_coefficient`"
        )
    exponent, sized = dampers.viscous_exponent, {}
    for story, wanted in enumerate(dampers.viscous):
        here = [bay for bay in bays if bay.placement.story == story + 1]
        present = given.viscous[story] if given.viscous else 0.0
        scale = units.bare_factor(Kind.LENGTH) ** (exponent - 1)  # a nonlinear damper's coefficient as it was typed
        if _lacks(story, "a viscous coefficient", scale * wanted, scale * present, here, Kind.DAMPING, units):
            per_bay = (wanted - present) / sum(bay.frame.count for bay in here)
            for bay in here:
                options = bay.placement.options
                if options.exponent not in (None, exponent):
                    raise InputError(
                        f"{bay.name} has a `viscous_exponent` of {options.exponent:g}, but its story's total is for "
                        f"{exponent:g}; give both the same"
                    )
                coefficient = per_bay / (len(bay.device_names) * bay.lever ** (1 + exponent))
                sized[bay.name] = replace(bay.placement, size=Viscous(coefficient, exponent, options.series_stiffness))
    return sized


@dataclass
class _YieldDrift:
    """One story's unknown d, with the gain and the last miss of its iteration."""

    drift: float
    gain: float = 1.0
    miss: float = 0.0

    def move(self, miss: float, reached: Sequence[float]) -> bool:
        """Takes a step, and tells whether the story had settled. `reached` are the drifts that its devices have."""
        # Devices at a limit do not have the drift that was asked of them. Go on from that which they have.
        start = clamp(self.drift, min(reached), max(reached))
        at_limit = math.log(self.drift / start) * math.copysign(1, miss) > _CONVERGED
        is_stuck = at_limit and abs(miss - self.miss) < _CONVERGED

        keeps_sign = miss * self.miss > 0
        self.gain = clamp(1.25 * self.gain if keeps_sign else self.gain / 2, 1.0, 20.0)
        self.miss = miss
        self.drift = start * math.exp(clamp(self.gain * miss, -1.0, 1.0))
        return abs(miss) < _CONVERGED or is_stuck


def _fit_stories(
    layout: Layout, stories: Mapping[int, Sequence[Bay]], wanted: StoryDampers, given: StoryDampers, units: UnitSystem
) -> tuple[dict[str, Fit], StoryDampers]:
    """The iteration at the top of this module: each bay's devices by its name, and the totals that they give."""
    if not stories:
        return {}, given
    strengths = {story: wanted.yield_strength[story] - given.yield_strength[story] for story in stories}

    def added_stiffness(story: int, totals: StoryDampers) -> float:
        return max(totals.stiffness[story] - given.stiffness[story], 1e-3 * wanted.stiffness[story])

    unknowns = {story: _YieldDrift(strengths[story] / added_stiffness(story, wanted)) for story in stories}
    fits: dict[str, Fit] = {}
    for _ in range(_ITERATIONS):
        for story, bays in stories.items():
            shear = strengths[story] / sum(bay.frame.count for bay in bays)
            fits |= {bay.name: fit(bay, shear, unknowns[story].drift, units) for bay in bays}
        placements = {name: fitted.placement for name, fitted in fits.items()}
        found = story_totals(with_placements(layout, placements))

        settled = []
        for story, bays in stories.items():
            miss = math.log(added_stiffness(story, found) / added_stiffness(story, wanted))
            settled.append(unknowns[story].move(miss, [fits[bay.name].drift for bay in bays]))
        if all(settled):
            break
    return fits, found


def _binding_limits(fits: Sequence[Fit], *, too_soft: bool) -> str:
    """In words, what keeps these devices from being stiffer, or else softer."""
    return " And ".join(dict.fromkeys(fitted.stiffest if too_soft else fitted.softest for fitted in fits))


def _misses(reached: float, wanted: float) -> bool:
    return abs(reached - wanted) > TOLERANCE * abs(wanted)


def _departures(
    stories: Mapping[int, Sequence[Bay]],
    fits: Mapping[str, Fit],
    found: StoryDampers,
    wanted: StoryDampers,
    units: UnitSystem,
) -> Iterator[str]:
    """A sentence for each story whose sized devices do not have its totals."""
    for story in range(len(wanted.stiffness)):
        totals = (
            ("stiffness", found.stiffness[story], wanted.stiffness[story], Kind.STIFFNESS),
            ("strength", found.yield_strength[story], wanted.yield_strength[story], Kind.FORCE),
        )
        missed = [
            f"a {name} of {units.show(reached, kind)} for the {units.show(asked, kind)} that was asked"
            for name, reached, asked, kind in totals
            if _misses(reached, asked)
        ]
        if not missed:
            continue
        too_soft = found.stiffness[story] < (1 - TOLERANCE) * wanted.stiffness[story]
        here = [fits[bay.name] for bay in stories.get(story, ())]
        limits = _binding_limits(here, too_soft=too_soft)
        yield (
            f"Story {story + 1} does not keep its totals: the nearest devices on offer give {' and '.join(missed)}. "
            f"The analyses use these devices. They are limited by {limits or 'those of the other stories'}."
        )


def _refuse_misses(
    stories: Mapping[int, Sequence[Bay]],
    fits: Mapping[str, Fit],
    found: StoryDampers,
    dampers: StoryDampers,
    units: UnitSystem,
) -> None:
    faults = []
    for story, (wanted, reached) in enumerate(zip(dampers.stiffness, found.stiffness, strict=True)):
        if not _misses(reached, wanted):
            continue
        asked, got = units.show(wanted, Kind.STIFFNESS), units.show(reached, Kind.STIFFNESS)
        if reached < 0 and story in stories:
            faults.append(
                f"story {story + 1}: no device gives a stiffness of {asked}: the beams and columns around them "
                "move so much that the devices push with the drift, not against it. Stiffen those, spread the devices "
                "over more bays, or ask for less stiffness in the stories below"
            )
            continue
        start = (
            f"story {story + 1}: no device gives a stiffness of {asked} at a strength of "
            f"{units.show(dampers.yield_strength[story], Kind.FORCE)}"
        )
        if story not in stories:
            faults.append(f"{start}; those with a size give {got}. Leave out their sizes to have them sized")
            continue
        here = [fits[bay.name] for bay in stories[story]]
        limits = _binding_limits(here, too_soft=reached < wanted)
        bound = "stiffest" if reached < wanted else "softest"
        fault = f"{start}; the {bound} gives {got} with its supports. It is limited by {limits}"
        frames_part = 1 - max(fitted.drift for fitted in here) * max(reached, 0.0) / dampers.yield_strength[story]
        if reached < wanted and frames_part > 0.5:
            fault += (
                f". Beams that bend and columns that stretch make {frames_part:.0%} of the drift, which no device can "
                "take back: stiffen them, spread the devices over more bays, or ask for less stiffness here"
            )
        faults.append(fault)
    if faults:
        raise InputError("\n  ".join(faults))


def _notes(sized: Sequence[Placement], viscous: bool, idle: Sequence[Bay]) -> tuple[str, ...]:
    notes = [TOTALS_NOTE, "The devices that were sized share their story's strength equally by bay."] if sized else []
    notes += dict.fromkeys(note for placement in sized for note in KINDS[placement.kind].sizing_notes(placement))
    if viscous:
        notes.append("Viscous dampers are sized for their inclination alone, as if their supports were rigid.")
    if stories := sorted({bay.placement.story for bay in idle}):
        notes.append(f"Devices with nothing to carry are left out in {named_stories(stories)}.")
    return tuple(notes)
