"""The sizes that a catalogue of damper columns offers to one story."""

import math
from collections.abc import Sequence
from contextlib import suppress

from dampframe.basics.errors import InputError
from dampframe.basics.units import UnitSystem
from dampframe.design.displacement.catalogue import CatalogueEntry
from dampframe.design.displacement.refinement.places import steel_arm
from dampframe.structure.devices import DamperColumn
from dampframe.structure.layout import Placement
from dampframe.tuning.sizes.parts import TunedPart, strength_of


def story_sizes(
    parts: Sequence[TunedPart], catalogue: Sequence[CatalogueEntry], units: UnitSystem
) -> list[list[TunedPart]]:
    """The story with each size in all its columns, and any other dampers in proportion; from the weakest up.

    If its own panels are the catalogue's, it may also stay as it is, with its mix of sizes. If a design has welded
    heavier flanges to such panels, the other sizes get flanges that are as strong for their panels.
    """
    columns = [part for part in parts if part.has_catalogue]
    placements = [part.bay.placement for part in columns if part.bay]
    listed = [_with_same_panel(placement, catalogue) for placement in placements]
    welded_arms = [
        steel_arm(placement.size)
        for placement, sizes in zip(placements, listed, strict=True)
        if sizes and steel_arm(placement.size) > 1.001 * max(map(steel_arm, sizes))
    ]
    may_stay = all(listed)
    sizes = [list(parts)] if may_stay else []
    for entry in catalogue:
        arm = min(welded_arms, default=0.0)
        chosen = {id(part): new for part in columns if (new := part.from_catalogue(entry, arm))}
        scale = strength_of(list(chosen.values())) / strength_of(columns)
        is_the_start = may_stay and math.isclose(scale, 1.0, rel_tol=1e-6)
        if len(chosen) == len(columns) and not is_the_start:
            with suppress(InputError):
                sizes.append([chosen.get(id(part)) or part.resized(scale, 1.0, units) for part in parts])
    return sorted(sizes, key=strength_of)


def _with_same_panel(placement: Placement, catalogue: Sequence[CatalogueEntry]) -> list[DamperColumn]:
    return [entry.column(placement) for entry in catalogue if math.isclose(entry.panel_area, placement.size.panel_area)]
