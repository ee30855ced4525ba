"""Step 4: a size for each damper."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, warn
from dampframe.basics.units import Kind, UnitSystem
from dampframe.design.displacement.catalogue import CatalogueEntry
from dampframe.design.sizing.devices import fit
from dampframe.structure.bays import Bay, bays_of
from dampframe.structure.building import Floors
from dampframe.structure.devices import DamperColumn
from dampframe.structure.kinds.panel import holds_its_panel, panel_for_strength
from dampframe.structure.laws import Yielding
from dampframe.structure.layout import GridFrame, Layout, Placement


def bay_strengths(bay: Bay) -> tuple[float, float]:
    """Q_yDL and Q_yDU: the story shear at which a sized bay's devices yield, in the lower- and upper-bound models."""
    device = bay.device
    lever = bay.lever * len(bay.device_names)
    lower, upper = device.bounds or (device.law, device.law)
    assert isinstance(lower, Yielding) and isinstance(upper, Yielding)
    return lever * lower.yield_strength, lever * upper.yield_strength


def story_sums(grids: Sequence[GridFrame], floors: Floors) -> tuple[Array, Array, Array]:
    """Each story's number of bays with dampers without a size, and the sums of the others' Q_yDL and Q_yDU."""
    unsized, lower_sums, upper_sums = np.zeros((3, len(floors.story_heights)))
    for grid in grids:
        for placement in grid.placements:
            story = placement.story - 1
            if placement.size:
                lower, upper = bay_strengths(Bay(grid, placement, floors))
                lower_sums[story] += grid.count * lower
                upper_sums[story] += grid.count * upper
            else:
                unsized[story] += grid.count
    return unsized, lower_sums, upper_sums


def at_yield_drift(bay: Bay, shear: float, yield_drift: float, units: UnitSystem) -> Placement:
    """Dampers that are no columns, which cover a story shear and yield as near as they can to this drift ratio."""
    if shear <= 0:
        raise InputError(f"{bay.name}: the story's other dampers already meet its demand; remove it, or give its size")
    return fit(bay, shear * (1 + 1e-5), yield_drift * bay.height, units).placement  # rounding leaves no story short


def other_kinds_notes(given: Sequence[GridFrame], built: Layout, yield_drift: float) -> Iterator[str]:
    """What it means to use dampers that the paper does not have."""
    bays = [bay for bay in bays_of(built) if not bay.kind.is_column]
    if not bays:
        return
    drifts = [bay.height / bay.kind.yield_drift(bay) for bay in bays]
    reached = " to ".join(dict.fromkeys(f"1/{drift:.0f}" for drift in (max(drifts), min(drifts))))
    yield (
        "The paper has damper columns only. Each bay of other dampers counts as one of those, with its lower-bound "
        f"strength for QyDL. The design assumes a yield drift of 1/{1 / yield_drift:.0f}, and sizes them for it as far "
        f"as their limits allow; between rigid joints they yield at {reached}. They put no moment (b) on the beams."
    )
    sized = {
        (grid.name, placement.kind, placement.story, placement.bay)
        for grid in given
        for placement in grid.placements
        if not placement.size
    }
    for bay in bays:
        if (bay.frame.name, bay.placement.kind, bay.placement.story, bay.placement.bay) in sized:
            yield from bay.kind.sizing_notes(bay.placement)


def select_columns(
    grids: Sequence[GridFrame],
    floors: Floors,
    demands: Array,
    catalogue: Sequence[CatalogueEntry] | None,
    yield_drift: float,
    units: UnitSystem,
) -> list[GridFrame]:
    """The frames with every damper sized. Columns come from the `catalogue`, or without one are made to measure.

    A story's unsized columns share equally what the given ones leave of its demand on the sum of Q_yDL.
    """
    unsized, given, _ = story_sums(grids, floors)

    def sized(bay: Bay) -> Placement:
        if bay.placement.size:
            return bay.placement
        story = bay.placement.story - 1
        needed = float((demands[story] - given[story]) / unsized[story])
        if not bay.kind.is_column:
            return at_yield_drift(bay, needed, yield_drift, units)
        try:
            size = _made(bay, needed, units) if catalogue is None else _chosen(bay, needed, catalogue, units)
        except InputError as error:
            raise InputError(f"{bay.name}: {error}") from error
        return replace(bay.placement, size=size)

    return [
        replace(grid, placements=tuple(sized(Bay(grid, placement, floors)) for placement in grid.placements))
        for grid in grids
    ]


def _chosen(bay: Bay, needed: float, catalogue: Sequence[CatalogueEntry], units: UnitSystem) -> DamperColumn:
    limits = bay.placement.limits
    sizes = [entry.column(bay.placement) for entry in catalogue]
    strong = [size for size in sizes if size.lower_strength >= needed]
    allowed = [
        size
        for size in strong
        if size.lower_strength <= limits.max_strength and limits.min_depth <= size.section.depth <= limits.max_depth
    ]
    if allowed:
        size = min(allowed, key=lambda size: (not holds_its_panel(bay, size), size.lower_strength))
        return size if holds_its_panel(bay, size) or not bay.placement.support_steel else _welded(bay, size, units)
    wanted = f"needs a Q_yDL of {units.show(needed, Kind.FORCE)}"
    if strong:
        raise InputError(
            f"{wanted}, and each such size of the catalogue breaks its `max_strength`, `min_depth` or `max_depth`; "
            "relax those"
        )
    strongest = units.show(max(size.lower_strength for size in sizes), Kind.FORCE)
    raise InputError(
        f"{wanted}, but the catalogue ends at {strongest}; give design.catalogue with larger sizes, set "
        "design.sizing = 'panel', or lower design.strength_ratio"
    )


def _welded(bay: Bay, size: DamperColumn, units: UnitSystem) -> DamperColumn:
    """A column that is made to measure for the panel of a catalogue's size, whose own column is too weak."""
    warn(
        f"design: in steel of {units.show(size.section.yield_stress, Kind.STRESS)}, no damper column of the catalogue "
        f"carries its panel in story {bay.placement.story}; a stronger welded column is used there"
    )
    return panel_for_strength(bay, size.lower_strength)


def _made(bay: Bay, needed: float, units: UnitSystem) -> DamperColumn:
    if needed <= 0:
        raise InputError("the story's other damper columns already meet its demand; remove this one, or give its size")
    if needed > bay.placement.limits.max_strength:
        raise InputError(
            f"needs a Q_yDL of {units.show(needed, Kind.FORCE)}, above its `max_strength`; raise that, or lower "
            "design.strength_ratio"
        )
    return panel_for_strength(bay, needed * (1 + 1e-9))  # so that rounding leaves no story short
