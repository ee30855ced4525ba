"""The damper schedule: each type of device, with what a maker and the designer of its connections need."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from dampframe.analysis.results import HistoryResponse
from dampframe.assessment.cells import finite_cells
from dampframe.assessment.histories.element_demands import device_demands
from dampframe.assessment.suite import SuiteResponse
from dampframe.basics.arrays import Array
from dampframe.basics.phrases import in_ranges, listed
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind
from dampframe.design.sizing.tables import size_column, whole_weight
from dampframe.design.sizing.types import DeviceType, device_types
from dampframe.structure.adjusted_strengths import adjusted_strengths
from dampframe.structure.building import Building
from dampframe.structure.casings import CASING_NOTE
from dampframe.structure.frame import Device
from dampframe.structure.kinds.base import LINK_OVERSTRENGTH
from dampframe.structure.laws import Bilinear, Viscous, Yielding, yield_deformations
from dampframe.structure.layout import Layout

VELOCITY_MARGIN = 1.3
Heading = tuple[str, Kind | None]
_NOTE = (
    "Values are those of one device along its own axis. Where devices of a type differ, as in length, both the least "
    "and the greatest value are given. The upper-bound force is that of the upper-bound model; for a device without "
    f"one it is assumed as {LINK_OVERSTRENGTH:g} times the yield strength, and for a viscous damper as the force at "
    f"{VELOCITY_MARGIN:g} times its largest velocity in any run."
)
_DEMANDS_NOTE = (
    " Demands are the study's statistic over the records, for the most loaded device and hazard level. The stroke is "
    "the peak deformation to one side; the largest stroke is that of the worst run, and a pushover's may be more. The "
    "connection force is the upper-bound force, or the largest force of any run if that is more."
)
_BRB_NOTE = (
    " Unless omega and beta are given, a BRB's connection force is also at least what its core delivers after growing "
    "cycles up to its largest stroke."
)


def schedule_table(layout: Layout, building: Building, suites: Sequence[SuiteResponse]) -> Table | None:
    """A row for each type. Without histories, or if one of them has no answer, it has no demands."""
    if not (types := device_types(layout)):
        return None
    devices = building.devices
    complete = bool(suites) and all(
        suite.histories and len(suite.responses) == len(suite.histories) for suite in suites
    )
    demands = _demands(devices, suites) if complete else {}
    largest = demands.pop(("Largest force", Kind.FORCE), np.full(len(devices), np.nan))
    upper = np.array([_upper_force(*pair) for pair in zip(devices, largest, strict=True)])
    strokes = demands.get(("Largest stroke", Kind.DIMENSION), np.zeros(len(devices)))
    hardened = [
        max(adjusted_strengths(device, stroke)) if device.core else np.nan
        for device, stroke in zip(devices, strokes, strict=True)
    ]
    connection = np.fmax(np.fmax(upper, largest), hardened)
    demands |= {("Upper-bound force", Kind.FORCE): upper, ("Connection force", Kind.FORCE): connection}
    columns = [
        Column("Type", [device_type.mark for device_type in types]),
        Column("Count", [device_type.count for device_type in types]),
        Column("Places", [_places(device_type, devices) for device_type in types]),
        *_size_columns(types),
    ]
    for (heading, kind), values in demands.items():
        worst = np.min if heading.startswith("Earthquakes") else np.max
        cells = [float(worst(values[list(device_type.indices)])) for device_type in types]
        if np.isfinite(cells).any():
            columns.append(Column(heading, finite_cells(cells), kind))
    lacking = " It has no demands, since that needs records, and an answer for each of them."
    note = _NOTE + (_DEMANDS_NOTE if complete else lacking)
    if any(weights := [_weight_of_one(device_type) for device_type in types]):
        columns.append(Column("Weight of one", weights, Kind.FORCE))
        note += " The weight is the type's mean, with supports and without connections."
    if any(device.core for device in devices):
        if complete:
            note += _BRB_NOTE
        note += f" {CASING_NOTE}"
    return Table("damper_schedule", "Damper schedule", columns, note)


def _weight_of_one(of: DeviceType) -> float | None:
    return sum(map(whole_weight, of.bays)) / of.count if of.bays and of.bays[0].kind.is_weighed else None


def _demands(devices: Sequence[Device], suites: Sequence[SuiteResponse]) -> dict[Heading, Array]:
    def reader(key: str) -> Callable[[HistoryResponse], Array]:
        return lambda response: device_demands(devices, response)[key]

    def typical(key: str) -> Array:
        return np.asarray(np.max([np.asarray(suite.value(reader(key))) for suite in suites], axis=0))

    def largest(key: str) -> Array:
        return np.asarray(np.max([reader(key)(response) for suite in suites for response in suite.responses], axis=0))

    cumulative, damage = typical("cumulative_ductility"), typical("fatigue_damage")
    return {
        ("Peak force", Kind.FORCE): typical("force"),
        ("Largest force", Kind.FORCE): largest("force"),
        ("Peak velocity", Kind.VELOCITY): typical("velocity"),
        ("Stroke", Kind.DIMENSION): typical("deformation"),
        ("Largest stroke", Kind.DIMENSION): largest("deformation"),
        ("Ductility", Kind.NUMBER): typical("ductility"),
        ("Cumulative ductility", Kind.NUMBER): cumulative,
        ("Plastic travel", Kind.DIMENSION): cumulative * yield_deformations((device.law for device in devices), np.nan),
        ("Fatigue damage", Kind.NUMBER): damage,
        ("Earthquakes to failure", Kind.NUMBER): 1 / np.maximum(damage, 1e-9),
    }


def _upper_force(device: Device, largest_force: float) -> float:
    """By the rules of `_NOTE`. A dashpot's force grows with the velocity to the power of its exponent."""
    law = device.bounds[1] if device.bounds else device.law
    if isinstance(law, Viscous):
        return float(VELOCITY_MARGIN**law.exponent * largest_force)
    if not isinstance(law, Yielding):
        return np.nan
    compression = law.compression_factor if isinstance(law, Bilinear) else 1.0
    overstrength = 1.0 if device.bounds else LINK_OVERSTRENGTH
    return law.yield_strength * max(compression, 1.0) * overstrength


def _size_cells(of: DeviceType) -> dict[Heading, list[Any]]:
    """Each dimension and property, for each of the type's bays."""
    if of.bays:
        rows = [(bay, bay.placement.size, bay.device) for bay in of.bays]
        return {(heading, kind): [cell(*row) for row in rows] for heading, cell, kind in of.bays[0].kind.cells}
    law = of.device.law
    if isinstance(law, Viscous):
        return {
            ("Exponent", Kind.NUMBER): [law.exponent],
            ("C", Kind.DAMPING): [law],
            ("Series stiffness", Kind.STIFFNESS): [law.series_stiffness],
        }
    assert isinstance(law, Yielding)
    return {("Stiffness", Kind.STIFFNESS): [law.stiffness], ("Yield strength", Kind.FORCE): [law.yield_strength]}


def _size_columns(types: Sequence[DeviceType]) -> Iterator[Column]:
    rows = [_size_cells(device_type) for device_type in types]
    for key in dict.fromkeys(key for row in rows for key in row):
        heading, kind = key
        values = [list(dict.fromkeys(cell for cell in row.get(key, ()) if cell is not None)) for row in rows]
        if not any(values):
            continue
        if any(isinstance(cell, str) for cells in values for cell in cells):
            yield Column(heading, [" or ".join(cells) or None for cells in values])
            continue
        yield size_column(heading, [min(cells, default=None) for cells in values], kind)
        if any(cells[1:] and max(cells) > 1.0001 * min(cells) for cells in values):
            yield Column(f"{heading}, greatest", [max(cells, default=None) for cells in values], kind)


def _places(of: DeviceType, devices: Sequence[Device]) -> str:
    """Like "frame A, stories 1-3, bays 1, 3"."""
    if not of.bays:
        return listed((devices[index].name for index in of.indices), len(of.indices))
    bays: dict[tuple[str, int], list[int]] = {}
    for bay in of.bays:
        bays.setdefault((bay.frame.name, bay.placement.story), []).append(bay.placement.bay)
    stories: dict[tuple[str, str], list[int]] = {}
    for (frame, story), numbers in bays.items():
        stories.setdefault((frame, _numbered("bay", "bays", numbers)), []).append(story)
    return "; ".join(
        f"frame {frame}, {_numbered('story', 'stories', numbers)}, {where}"
        for (frame, where), numbers in stories.items()
    )


def _numbered(one: str, several: str, numbers: Sequence[int]) -> str:
    return f"{several if numbers[1:] else one} {in_ranges(numbers)}"
