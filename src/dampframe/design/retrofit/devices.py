"""From each story's damper strength to sized devices of any kind that yields."""

from collections.abc import Mapping
from dataclasses import replace

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.basics.units import UnitSystem
from dampframe.design.sizing.devices import fit
from dampframe.design.sizing.stories import with_placements
from dampframe.structure.bays import Bay, bays_of
from dampframe.structure.laws import Yielding
from dampframe.structure.layout import Layout, StoryDampers

_TRIAL_FORCE = 2e5


def open_bays(layout: Layout) -> list[Bay]:
    """The places whose devices are to be sized."""
    bays = [bay for bay in bays_of(layout) if bay.placement.size is None]
    for bay in bays:
        if not bay.kind.yields:
            raise InputError(
                f"frames: {bay.name} has no size, and the retrofit method sizes only devices that yield; give it one"
            )
        if bay.placement.story <= layout.floors.basement_stories:
            raise InputError(f"frames: {bay.name} stands in a basement, which does not drift; move it up")
    if layout.frames and not bays:
        raise InputError(
            "frames: the retrofit method has no device to size; add some without a size to a regular frame, "
            'like devices = [{ kind = "brb", bays = [1, 3] }]'
        )
    return bays


def open_stories(layout: Layout) -> list[int]:
    """The stories, from 0, that may get dampers."""
    if layout.frames:
        return sorted({bay.placement.story - 1 for bay in open_bays(layout)})
    return list(range(layout.floors.basement_stories, len(layout.weights)))


def stack_of(layout: Layout, story: int) -> int:
    """The number of the stack that a story, from 0, belongs to. A new one begins wherever infills begin or end.

    An open story needs far stronger dampers than the infilled ones beside it, so no smooth profile joins them.
    """
    infilled = {infill.story - 1 for frame in layout.frames for infill in frame.infills}
    return sum((below in infilled) != (below + 1 in infilled) for below in range(story))


def equal_shares(bays: list[Bay], strengths: Array) -> dict[str, float]:
    """The story shear at which each bay's devices yield, in one frame; alike in all bays of a story."""
    copies = {bay.placement.story: 0 for bay in bays}
    for bay in bays:
        copies[bay.placement.story] += bay.frame.count
    return {bay.name: float(strengths[bay.placement.story - 1]) / copies[bay.placement.story] for bay in bays}


def with_devices(layout: Layout, shears: Mapping[str, float], yield_drifts: Array, units: UnitSystem) -> Layout:
    """The layout with its open bays sized for their `shears`, or left empty. `yield_drifts` are lengths, by story."""
    sized = {
        bay.name: fit(bay, shears[bay.name], yield_drifts[bay.placement.story - 1], units).placement
        if shears[bay.name] > 0
        else None
        for bay in bays_of(layout)
        if bay.name in shears
    }
    return with_placements(layout, sized)


def with_story_dampers(layout: Layout, strengths: Array, yield_drifts: Array) -> Layout:
    """A shear building with elastic-perfectly plastic dampers."""
    stiffness = (strength / drift if strength else 0.0 for strength, drift in zip(strengths, yield_drifts, strict=True))
    return replace(layout, story_dampers=StoryDampers(tuple(map(float, stiffness)), tuple(strengths.tolist())))


def overstrengths(bays: list[Bay], yield_drifts: Array) -> dict[str, float]:
    """Each bay's upper-bound strength over the one that it is sized for; 1 for a kind that has no bounds."""
    found = {}
    for bay in bays:
        placement = bay.kind.fit(bay, _TRIAL_FORCE, yield_drifts[bay.placement.story - 1]).placement
        upper = (bounds := replace(bay, placement=placement).device.bounds) and bounds[1]
        found[bay.name] = upper.yield_strength / _TRIAL_FORCE if isinstance(upper, Yielding) else 1.0
    return found


def stiffest_ductility(layout: Layout) -> float:
    """The largest ductility to design for: 12, or 60% of what the devices can take."""
    capacities = (
        bay.placement.capacity.ductility or min(bay.kind.ductilities[:1], default=20) for bay in open_bays(layout)
    )
    return min(12.0, 0.6 * min(capacities))
