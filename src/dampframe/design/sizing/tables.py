"""The dimensions and the weights of a layout's devices."""

from collections.abc import Sequence
from typing import Any

from dampframe.basics.tables import Column, Quantity, Table
from dampframe.basics.units import GRAVITY, Kind, PowerLaw
from dampframe.structure.bays import Bay, bays_of
from dampframe.structure.casings import CASING_NOTE
from dampframe.structure.devices import STEEL_DENSITY
from dampframe.structure.kinds import KINDS
from dampframe.structure.kinds.brb import Brbs
from dampframe.structure.laws import Viscous
from dampframe.structure.layout import Layout

STEEL_UNIT_WEIGHT = STEEL_DENSITY * GRAVITY
_NOTE = (
    "Sizes, stiffness and strength are those of one device along its own axis. The steel is that of all the row's "
    "devices with their supports, between work points, without casings and connections."
)
_WHOLE_NOTE = " The whole weight is that of the devices and their supports, without connections."
_UNWEIGHED_NOTE = " The devices' own weight is not known, so that the steel is that of their supports alone."


def coefficient_column(heading: str, coefficients: Sequence[float | None], exponents: Sequence[float]) -> Column:
    """Viscous coefficients, whose unit depends on the exponent: on each row's, or on the only one."""
    if len(set(exponents)) == 1:
        return Column(heading, coefficients, PowerLaw(exponents[0]))
    pairs = zip(coefficients, exponents, strict=True)
    return Column(heading, [None if value is None else Quantity(value, PowerLaw(power)) for value, power in pairs])


def size_column(heading: str, cells: Sequence[Any], kind: Kind | None) -> Column:
    """A column of a kind's `cells`. A viscous law in it stands for its coefficient."""
    if not (laws := [cell for cell in cells if isinstance(cell, Viscous)]):
        return Column(heading, cells, kind)
    coefficients = [cell and cell.coefficient for cell in cells]
    exponents = [(cell or laws[0]).exponent for cell in cells]
    return coefficient_column(heading, coefficients, exponents)


def _weight(bay: Bay) -> float:
    return bay.frame.count * bay.kind.steel_volume(bay, bay.placement.size) * STEEL_UNIT_WEIGHT


def whole_weight(bay: Bay) -> float:
    """The weight of a sized bay's devices with their casings and supports, in all like frames together, in N.

    Unless its kind `is_weighed`, a device's own body has no dimensions, and this is the weight of its supports alone.
    """
    casings = bay.kind.casing_mass(bay, bay.placement.size) if isinstance(bay.kind, Brbs) else 0.0
    return _weight(bay) + bay.frame.count * casings * GRAVITY


def steel_weight(layout: Layout) -> float:
    """The weight of the steel in the regular frames' sized devices and their supports, without casings, in N."""
    return sum(_weight(bay) for bay in bays_of(layout) if bay.placement.size)


def device_tables(layout: Layout) -> tuple[Table, ...]:
    """A table for each kind of sized device in the regular frames. Equal devices of a story share a row."""
    sized = sorted((bay for bay in bays_of(layout) if bay.placement.size), key=lambda bay: bay.placement.story)
    kinds = dict.fromkeys(bay.placement.kind for bay in sized)
    return tuple(_table(kind, [bay for bay in sized if bay.placement.kind == kind]) for kind in kinds)


def _table(kind: str, bays: Sequence[Bay]) -> Table:
    rows: dict[tuple[Any, ...], list[Bay]] = {}
    for bay in bays:
        device = bay.device
        cells = (cell(bay, bay.placement.size, device) for _, cell, _ in KINDS[kind].cells)
        rows.setdefault((bay.placement.story, bay.frame.name, *cells), []).append(bay)
    groups = list(rows.values())
    columns = [
        Column("Story", [row[0] for row in rows]),
        Column("Frame", [row[1] for row in rows]),
        Column("Bays", [", ".join(str(bay.placement.bay) for bay in group) for group in groups]),
        Column("Count", [sum(bay.frame.count * len(bay.device_names) for bay in group) for group in groups]),
        *(
            size_column(heading, [row[at] for row in rows], unit)
            for at, (heading, _, unit) in enumerate(KINDS[kind].cells, 2)
        ),
        Column("Steel", [sum(map(_weight, group)) or None for group in groups], Kind.FORCE),
    ]
    name, note = KINDS[kind].name, _NOTE + _UNWEIGHED_NOTE
    if KINDS[kind].is_weighed:
        columns.append(Column("Whole weight", [sum(map(whole_weight, group)) for group in groups], Kind.FORCE))
        note = _NOTE + _WHOLE_NOTE
        if isinstance(KINDS[kind], Brbs):
            note += f" {CASING_NOTE}"
    filled = [column for column in columns if any(cell is not None for cell in column.cells)]
    return Table(f"devices_{kind}", f"{name[0].upper()}{name[1:]}s", filled, note)
