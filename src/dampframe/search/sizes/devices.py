"""The devices of regular frames that have no size. Those of one kind in one story of one frame grow together."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from dampframe.basics.errors import InputError
from dampframe.basics.units import UnitSystem
from dampframe.design.sizing.devices import fit
from dampframe.design.sizing.stories import with_placements
from dampframe.search.problem import LEAST_OF_STORY_BELOW, DamperGroup
from dampframe.search.sizes.draft import Draft, numbers, three_digits
from dampframe.search.sizes.supports import support_ladders, supported
from dampframe.search.starts import FirstGuess
from dampframe.search.study_file import write_devices
from dampframe.search.trial import Sizes
from dampframe.structure.bays import Bay, bays_of
from dampframe.structure.devices import STEEL_DENSITY, Brace
from dampframe.structure.frame import Frame
from dampframe.structure.laws import Viscous
from dampframe.structure.layout import GridFrame, Layout, Placement

LEAST_OF_SHEARS_FALL = 0.8

_WEAKEST, _STRONGEST = 0.06, 30.0  # of the first guess for the strongest story
_PINNED_FRAME_SHARE, _MOMENT_FRAME_SHARE = 0.03, 0.35  # of the first guess: what a story resists without dampers
_STRETCHES = (0.9, 3.0)  # a stiffer device takes much more steel
_AS_NEAR = 0.1  # m
_AREA_STEP, _AMERICAN_AREA_STEP = 1e-5, 0.05 * 0.0254**2  # of a core: 10 mm2, or 0.05 in2
_LEAST_DUCTILITY = 4  # the drift limit over the yield drift that the search starts from


class Devices:
    """`bays` has those of each of the `groups`. A viscous damper's force is that at the first guess's velocity."""

    def __init__(self, layout: Layout, guess: FirstGuess, units: UnitSystem, steel_code: Any) -> None:
        self._layout, self._guess, self._units, self._code = layout, guess, units, steel_code
        alike: dict[Hashable, list[Bay]] = defaultdict(list)
        for bay in bays_of(layout):
            if bay.placement.size is None:
                if bay.placement.story <= layout.floors.basement_stories:
                    raise InputError(f"frames: {bay.name} stands in a basement, which does not drift; remove it")
                alike[bay.frame.name, bay.placement.story, _family(bay)].append(bay)
        self.bays = list(alike.values())
        self._usual: dict[Hashable, float] = {}
        self._fitted: dict[Hashable, Placement] = {}
        self.start = np.array([guess.shears[bays[0].placement.story - 1] * self._share(bays) for bays in self.bays])
        self.groups = [self._group(bays, start) for bays, start in zip(self.bays, self.start, strict=True)]
        self.ladders = list(support_ladders(bays_of(layout)))

    @property
    def stretches(self) -> tuple[float, float]:
        """The least and the most factor on their usual yield drifts at which the devices can be made."""
        reached = [1.0]
        for bays, group, start in zip(self.bays, self.groups, self.start, strict=True):
            for stretch in _STRETCHES if _wears(bays[0]) and start == self.start.max() else ():
                with suppress(InputError):
                    bay, usual = bays[0], self._usual[group.family] * bays[0].height
                    reached.append(bay.kind.fit(bay, start / group.lever, stretch * usual).drift / usual)
        return max(min(reached), _STRETCHES[0]), min(max(reached), _STRETCHES[1])

    def write(self, draft: Draft, sizes: Sizes) -> None:
        placements = self._chosen(draft, sizes)
        for bay in bays_of(self._layout):
            if bay.placement.size:
                placements[bay.name] = supported(bay, self._force(bay), draft, self._code, is_given=True)
        layout = with_placements(self._layout, placements)
        write_devices(draft.data, layout, self._units)
        for frame, table in zip(layout.frames, draft.data["frames"], strict=True):
            if isinstance(frame, GridFrame) and "devices" in table:
                table["devices"] = _over_stories(table["devices"])

    def _chosen(self, draft: Draft, sizes: Sizes) -> dict[str, Placement | None]:
        """What stands in each open bay, by its name.

        Devices of one family and force are one type: they are proportioned in its tallest and narrowest bay.
        """
        types: dict[tuple[Hashable, float], list[Bay]] = defaultdict(list)
        for bays, group, strength in zip(self.bays, self.groups, sizes.strengths, strict=True):
            force = three_digits(strength / group.lever)
            types[group.family, force] += bays
        placements: dict[str, Placement | None] = {}
        for (family, force), bays in types.items():
            if not force:
                placements |= dict.fromkeys(bay.name for bay in bays)
                continue
            hardest = max(bays, key=lambda bay: (bay.height, -bay.width))
            sized = self._sized(hardest, family, force, sizes.stretch)
            for bay in bays:
                own = replace(bay.placement, size=sized.size, brace_area=sized.brace_area)
                placements[bay.name] = self._billed(replace(bay, placement=own), force, draft)
        return placements

    def _billed(self, bay: Bay, force: float, draft: Draft) -> Placement:
        """With its supports; and its pieces, their force in kN and their steel in t on the bill."""
        bay = replace(bay, placement=supported(bay, force, draft, self._code, is_given=False))
        what = f"{bay.kind.name[0].upper()}{bay.kind.name[1:]}s"
        pieces = bay.frame.count * len(bay.device_names)
        by_force = {"strength" if bay.kind.yields else "viscous": pieces * self._force(bay) / 1e3}
        steel = bay.frame.count * bay.kind.steel_volume(bay, bay.placement.size) * STEEL_DENSITY / 1e3
        draft.take(what, device=pieces, **by_force, steel=steel)
        return bay.placement

    def _force(self, bay: Bay) -> float:
        size = bay.placement.size
        return bay.kind.rating(bay) * (1.0 if bay.kind.yields else self._velocity(bay) ** size.exponent)

    def _velocity(self, bay: Bay) -> float:
        return self._guess.velocity * bay.lever

    def _sized(self, bay: Bay, family: Hashable, force: float, stretch: float) -> Placement:
        """Devices with this force each, and with this factor on their family's usual yield drift."""
        if not bay.kind.yields:
            options = bay.placement.options
            exponent = options.exponent or 1.0
            coefficient = three_digits(force / self._velocity(bay) ** exponent)
            return replace(bay.placement, size=Viscous(coefficient, exponent, options.series_stiffness))
        if (key := (bay.name, force, stretch)) not in self._fitted:
            yield_drift = self._usual[family] * bay.height * (stretch if _wears(bay) else 1.0)
            story_shear = force * len(bay.device_names) * bay.lever
            self._fitted[key] = self._as_ordered(fit(bay, story_shear, yield_drift, self._units).placement)
        return self._fitted[key]

    def _as_ordered(self, placement: Placement) -> Placement:
        """A brace's core is rounded up, and its stiffness factor down."""
        if not isinstance(brace := placement.size, Brace):
            return placement
        step = _AMERICAN_AREA_STEP if self._units.force == "kip" else _AREA_STEP
        area = step * math.ceil(brace.area / step - 1e-6)
        stiffness_factor = math.floor(brace.stiffness_factor * 100) / 100
        return replace(placement, size=replace(brace, area=area, stiffness_factor=stiffness_factor))

    def _share(self, bays: Sequence[Bay]) -> float:
        """Of its story's devices; in plan, of those in its direction."""
        story = bays[0].placement.story
        everywhere = (bay for others in self.bays for bay in others if bay.placement.story == story)
        parallel = (bay for bay in everywhere if _distance(bay.frame, bays[0].frame) < math.inf)
        return sum(bay.frame.count for bay in bays) / sum(bay.frame.count for bay in parallel)

    def _served(self, bay: Bay) -> frozenset[str]:
        """In plan: its frame, and those to which it is the nearest parallel one with devices in its story."""
        damped = [bays[0].frame for bays in self.bays if bays[0].placement.story == bay.placement.story]
        return frozenset(
            frame.name
            for frame in (self._layout.frames if self._layout.is_whole else ())
            if _distance(frame, bay.frame) < min(_distance(frame, other) for other in damped) + _AS_NEAR
        )

    def _group(self, bays: Sequence[Bay], start: float) -> DamperGroup:
        first, family = bays[0], _family(bays[0])
        story = first.placement.story
        lever = sum(bay.frame.count * len(bay.device_names) * bay.lever for bay in bays)
        strongest = self._guess.shears.max() * self._share(bays)
        if first.kind.yields and family not in self._usual:
            usual = replace(first, placement=first.kind.for_strength(first, start / lever))
            drift = usual.kind.yield_drift(usual) / first.height
            self._usual[family] = drift if _wears(first) else min(drift, self._guess.drift / _LEAST_DUCTILITY)
        most = lever * self._largest_force(first, family, start / lever, _STRONGEST * strongest / lever)
        stands_alone = _has_moment_beams(self._layout, story)
        return DamperGroup(
            story=story - 1,
            stack=(first.frame.name, family),
            least=min(_WEAKEST * strongest, most),
            most=most,
            offset=(_MOMENT_FRAME_SHARE if stands_alone else _PINNED_FRAME_SHARE) * start,
            optional=stands_alone and not first.kind.is_part_of_frame,
            frames=self._served(first),
            family=family,
            lever=lever,
            least_of_below=LEAST_OF_STORY_BELOW if stands_alone else self._least_of_below(story),
        )

    def _least_of_below(self, story: int) -> float:
        """Where the dampers are all of a story's strength, it follows the story shears, or the drift gathers there."""
        shears = self._guess.shears
        fall = shears[story - 1] / shears[story - 2] if story > 1 and shears[story - 2] else 1.0
        return max(LEAST_OF_STORY_BELOW, LEAST_OF_SHEARS_FALL * float(fall))

    def _largest_force(self, bay: Bay, family: Hashable, usual: float, beyond: float) -> float:
        """Of one device within its limits, and no more than `beyond`."""

        def can_be_built(force: float) -> bool:
            try:
                return bool(self._sized(bay, family, force, 1.0))
            except InputError:
                return False

        if can_be_built(beyond):
            return beyond
        possible = next((usual / 2**halvings for halvings in range(12) if can_be_built(usual / 2**halvings)), 0.0)
        if not possible:
            self._sized(bay, family, usual, 1.0)  # raises the error that says why
        while beyond > 1.01 * possible:
            middle = math.sqrt(possible * beyond)
            possible, beyond = (middle, beyond) if can_be_built(middle) else (possible, middle)
        return 0.99 * possible


def _family(bay: Bay) -> Hashable:
    """All that a study gives of a device, but for its place."""
    each = bay.placement
    return replace(each, story=0, bay=0, arrangement="horizontal" if not bay.is_axial else "diagonal")


def _distance(one: GridFrame | Frame, other: GridFrame | Frame) -> float:
    """Between the lines of two frames; infinite if they lie more across than along each other."""
    if not (one.plan and other.plan):
        return 0.0
    return abs(other.plan.arm(one.plan.position)) if one.plan.angle_to(other.plan) < 45 else math.inf


def _wears(bay: Bay) -> bool:
    """Whether its yield drift decides how soon it breaks."""
    return bay.kind.yields and bay.placement.kind != "friction"


def _has_moment_beams(layout: Layout, floor: int) -> bool:
    """A general frame is taken to have them."""
    return any(
        not isinstance(frame, GridFrame)
        or any(level == floor and not all(beam.released) for (level, _), beam in frame.beams.items())
        for frame in layout.frames
    )


def _over_stories(entries: Sequence[dict[str, Any]]) -> list[dict[str, Any]]:
    """Entries that differ in their story alone, as one."""
    alike: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for entry in entries:
        alike[repr(entry | {"stories": 0})].append(entry)
    return [each[0] | {"stories": numbers([entry["stories"] for entry in each])} for each in alike.values()]
