"""Rounds the devices of regular frames up to a few types.

Each device becomes the weakest of the kept types of its family that is at least as strong. For n_i devices of the type
i, with the strength Q_i and the stiffness K_i, that become the type j, the types are kept that minimize

    sum of c(i, j) = n_i (ln(Q_j / Q_i)^2 + ln(K_j / K_i)^2)

That is solved exactly, by dynamic programming. With a family in rising order, m types that end with j cost

    cost(m, j) = min over a < j of cost(m - 1, a) + c(a + 1, j) + ... + c(j, j)

The number of types is then shared among the families in the same way, one family after another.
"""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.basics.phrases import counted
from dampframe.basics.tables import Column, Table, story_column
from dampframe.basics.units import Kind
from dampframe.design.result import Design
from dampframe.design.sizing.stories import with_placements
from dampframe.design.sizing.tables import coefficient_column, device_tables
from dampframe.design.sizing.types import DeviceType, device_types, family
from dampframe.design.story_totals import frame_totals, story_totals
from dampframe.structure.bays import Bay, bays_of
from dampframe.structure.kinds.base import least_brace_area
from dampframe.structure.layout import Layout, Placement, StoryDampers

Partition = tuple[float, tuple[int, ...]]  # how much it changes the devices, and the types that it keeps


def grouped(layout: Layout, max_types: int | None) -> Layout:
    """The layout with at most `max_types` types of device. A layout that has no more comes back as it is."""
    if max_types is None or len(types := device_types(layout)) <= max_types:
        return layout
    families: dict[Hashable, list[DeviceType]] = {}
    for device_type in types:
        families.setdefault(family(device_type.bays[0]) if device_type.bays else device_type.mark, []).append(
            device_type
        )
    if len(families) > max_types:
        raise InputError(
            f"schedule.max_types: this building needs at least {len(families)}. Only devices of regular frames are "
            "grouped, and only those that are alike in all but their size; raise it"
        )
    ordered = [sorted(members, key=_rating) for members in families.values() if len(members) > 1]
    changed: dict[str, Placement] = {}
    for members, kept in zip(ordered, _kept_types(ordered, max_types - len(families)), strict=True):
        for index, device_type in enumerate(members):
            model = members[min(last for last in kept if last >= index)]
            changed |= {bay.name: _like(bay, model.bays[0]) for bay in device_type.bays if model is not device_type}
    return with_placements(layout, changed)


def _kept_types(families: Sequence[Sequence[DeviceType]], spare: int) -> list[tuple[int, ...]]:
    """The types that each family keeps, if they have `spare` types to share beyond one each."""
    best: dict[int, tuple[float, list[tuple[int, ...]]]] = {0: (0.0, [])}  # cost and choices, by the spare types used
    for members in families:
        partitions = _partitions(members, spare + 1)
        before, best = best, {}
        for used, (cost, choices) in before.items():
            for more, (added, kept) in enumerate(partitions[: spare - used + 1]):
                total = used + more
                if total not in best or cost + added < best[total][0]:
                    best[total] = cost + added, [*choices, kept]
    _, choices = best[max(best)]
    return choices


def _rating(of: DeviceType) -> float:
    return of.bays[0].kind.rating(of.bays[0])


def _rounding_costs(types: Sequence[DeviceType]) -> Array:
    """c(i, j), for the types of one family. Viscous dampers have their coefficient for both Q and K."""
    bays = [device_type.bays[0] for device_type in types]
    counts = np.array([device_type.count for device_type in types])
    log_strength = np.log([_rating(device_type) for device_type in types])
    log_stiffness = log_strength - np.log([bay.kind.yield_drift(bay) if bay.kind.yields else 1.0 for bay in bays])
    in_strength = np.subtract.outer(log_strength, log_strength) ** 2
    in_stiffness = np.subtract.outer(log_stiffness, log_stiffness) ** 2
    return np.asarray(counts[:, None] * (in_strength + in_stiffness))


def _partitions(types: Sequence[DeviceType], most: int) -> list[Partition]:
    """The best choice of 1, 2 ... `most` among types in rising order, by dynamic programming."""
    upward = np.triu(_rounding_costs(types))
    from_here = np.cumsum(upward[::-1], axis=0)[::-1]  # (i, j): types i to j all become j
    strongest = len(types) - 1  # which is always kept
    ending: dict[int, Partition] = {last: (from_here[0, last], (last,)) for last in range(len(types))}
    found = [ending[strongest]]
    for count in range(1, min(most, len(types))):
        ending = {last: _extended(ending, last, from_here) for last in range(count, len(types))}
        found.append(ending[strongest])
    return found


def _extended(ending: dict[int, Partition], last: int, from_here: Array) -> Partition:
    """The best of the partitions `ending` at each earlier type, with the type `last` kept too."""
    choices = []
    for before, (cost, kept) in ending.items():
        if before < last:
            choices.append((cost + from_here[before + 1, last], (*kept, last)))
    return min(choices)


def _like(bay: Bay, model: Bay) -> Placement:
    """The bay with the model's device, on braces that are as large as the model's and stay elastic."""
    placement = replace(bay.placement, size=model.placement.size)
    if not (placement.brace_area and bay.kind.yields):
        return placement
    shear = bay.kind.rating(model) * bay.lever * len(bay.device_names)
    needed = least_brace_area(replace(bay, placement=placement), shear)
    return replace(placement, brace_area=max(placement.brace_area, model.placement.brace_area or 0.0, needed))


def resized_bays(before: Layout, after: Layout) -> list[str]:
    """The names of the bays that have a size `before`, and another `after`."""
    sizes = {bay.name: bay.placement.size for bay in bays_of(before) if bay.placement.size}
    return [bay.name for bay in bays_of(after) if sizes.get(bay.name, bay.placement.size) != bay.placement.size]


def grouped_design(design: Design, max_types: int | None) -> Design:
    """The design whose structure, story totals and tables of dimensions are those of the grouped devices."""
    layout = grouped(design.structure, max_types)
    if max_types is None or layout is design.structure:
        return design
    totals = story_totals(layout)
    tables = (*frame_totals(layout), *device_tables(layout))
    compared = () if layout.is_whole else (_comparison(story_totals(design.structure), totals),)
    replaced = {table.name for table in tables}
    others = (table for table in design.details if table.name not in replaced)
    note = (
        f"The devices are grouped into {counted(max_types, 'type')}: each is replaced by a type that is at "
        "least as strong, and so are its braces. All analyses use the grouped devices. The design's steps, predictions "
        "and own conditions are those before grouping."
    )
    return replace(
        design,
        structure=layout,
        stiffness=totals.stiffness,
        yield_strength=totals.yield_strength,
        details=(*others, *tables, *compared),
        assumptions=(*design.assumptions, note),
    )


def _comparison(before: StoryDampers, after: StoryDampers) -> Table:
    columns = [story_column(len(after.stiffness))]
    for name, totals in (("designed", before), ("grouped", after)):
        if any(totals.yield_strength):
            columns.append(Column(f"Stiffness, {name}", totals.stiffness, Kind.STIFFNESS))
            columns.append(Column(f"Strength, {name}", totals.yield_strength, Kind.FORCE))
        if totals.viscous:
            columns.append(coefficient_column(f"C, {name}", totals.viscous, [totals.viscous_exponent]))
    return Table("grouping", "Story totals before and after grouping into types", columns)
