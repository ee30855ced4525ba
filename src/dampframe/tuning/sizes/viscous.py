"""The viscous dampers that tuning may resize, as one force for each story."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.design.sizing.stories import with_placements
from dampframe.structure.bays import Bay, bays_of
from dampframe.structure.laws import Viscous
from dampframe.structure.layout import Layout, Placement
from dampframe.tuning.sizes.parts import links_of, with_links
from dampframe.tuning.sizes.ranges import Ranges, StoryDamperGroup

_SMALLEST = 0.02  # of the strongest story


def has_viscous(layout: Layout) -> bool:
    return bool(story_forces(layout, np.ones(len(layout.weights))).any())


def story_forces(layout: Layout, velocities: Array) -> Array:
    """The horizontal force of each story's viscous dampers at its velocity, with rigid supports."""
    forces = np.zeros(len(velocities))
    if (totals := layout.story_dampers) and totals.viscous:
        forces += np.multiply(totals.viscous, velocities**totals.viscous_exponent)
    placed = [(bay.device, bay.frame.count * len(bay.device_names), bay.lever) for bay in _bays(layout)]
    for device, count, lever in (*placed, *links_of(layout)):
        if isinstance(law := device.law, Viscous):
            story = device.story - 1
            forces[story] += count * lever * law.coefficient * (lever * velocities[story]) ** law.exponent
    return forces


def viscous_groups(layout: Layout, ranges: Ranges) -> Iterator[StoryDamperGroup]:
    """A link of a general frame cannot be left out. Dampers are of one type if they have one coefficient."""
    linked = {link.story - 1 for link, *_ in links_of(layout) if isinstance(link.law, Viscous)}
    coefficients = {bay.placement.story - 1: bay.placement.size.coefficient for bay in _bays(layout)}
    for story in ranges.stories():
        group = ranges.made_to_measure(story, _SMALLEST, may_go=story not in linked)
        yield replace(group, family="viscous", lever=group.start / coefficients.get(story, group.start))


def with_viscous_scaled(layout: Layout, scales: list[float]) -> Layout:
    """With each story's coefficients times its scale. Exponents, series springs and supports stay."""
    if totals := layout.story_dampers:
        coefficients = tuple(np.multiply(totals.viscous, scales).tolist())
        return replace(layout, story_dampers=replace(totals, viscous=coefficients))

    def scaled(law: Viscous, story: int) -> Viscous:
        return replace(law, coefficient=law.coefficient * scales[story - 1])

    placements: dict[str, Placement | None] = {}
    for bay in _bays(layout):
        size = scaled(bay.placement.size, bay.placement.story)
        placements[bay.name] = replace(bay.placement, size=size) if size.coefficient else None
    links = {
        link.name: replace(link, law=scaled(link.law, link.story))
        for link, *_ in links_of(layout)
        if isinstance(link.law, Viscous)
    }
    return with_links(with_placements(layout, placements), links)


def _bays(layout: Layout) -> Iterator[Bay]:
    return (bay for bay in bays_of(layout) if isinstance(bay.placement.size, Viscous))
