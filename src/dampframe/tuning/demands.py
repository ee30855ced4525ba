"""Tables of the demands on the frame and the dampers, before and after tuning."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from dampframe.assessment.histories.element_demands import device_demands, yielding_ends
from dampframe.assessment.members.demands import demand_ratios, strength_demands
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Quantity, Table
from dampframe.basics.units import Kind
from dampframe.tuning.trial import TuningTrial

_FELT = 0.1  # of the largest: the growth of a smaller demand is not worth naming

ByPlace = dict[str, float]


class _Peaks(NamedTuple):
    """A demand's largest value in all runs at all levels."""

    title: str
    kind: Kind
    by_place: ByPlace


class _Compared(NamedTuple):
    name: str
    title: str
    kind: Kind
    before: ByPlace
    after: ByPlace


def demand_tables(before: TuningTrial, after: TuningTrial) -> Iterator[Table]:
    """The largest of each demand, and where it has grown most."""
    peaks = [_building_peaks(trial) | _member_peaks(trial) for trial in (before, after)]
    if not (demands := list(_compared(*peaks))):
        return
    growths = [_felt_growth(demand) for demand in demands]
    columns = [
        Column("Demand", [demand.title for demand in demands]),
        Column("Largest before", [_largest(demand.before, demand.kind) for demand in demands]),
        Column("Largest after", [_largest(demand.after, demand.kind) for demand in demands]),
        Column("Where", [_place_of_largest(demand.after) for demand in demands]),
        Column("Greatest after / before", [max(growth.values(), default=None) for growth in growths], Kind.NUMBER),
        Column("At", [_place_of_largest(growth) for growth in growths]),
    ]
    yield Table("frame_demands", "Demands on the frame and the dampers", columns, _note(before, after))


def member_tables(before: TuningTrial, after: TuningTrial) -> Iterator[Table]:
    for demand in _compared(_member_peaks(before), _member_peaks(after)):
        places, growth = list(demand.before | demand.after), _growth(demand.before, demand.after)
        columns = [
            Column("Place", places),
            Column("Before", [demand.before.get(place) for place in places], demand.kind),
            Column("After", [demand.after.get(place) for place in places], demand.kind),
            Column("After / before", [growth.get(place) for place in places], Kind.NUMBER),
        ]
        yield Table(demand.name, demand.title, columns, _note(before, after))


def _member_peaks(trial: TuningTrial) -> dict[str, _Peaks]:
    histories = [run.history for run in trial.history.runs]
    peaks = {}
    for name, demand in strength_demands(trial.history.building, {}, histories).items():
        ends = demand.ends or [""] * len(demand.members)
        places = [f"{member}, {end}" if end else member for member, end in zip(demand.members, ends, strict=True)]
        peaks[name] = _Peaks(demand.title, demand.kind, _by_place(places, demand.history))
    return peaks


def _building_peaks(trial: TuningTrial) -> dict[str, _Peaks]:
    building = trial.history.building
    runs = [response for suite in trial.history.levels for response in suite.responses]
    if not runs:
        return {}

    def by(level: str, values: Sequence[Array]) -> ByPlace:
        return {f"{level} {number}": float(peak) for number, peak in enumerate(np.max(values, axis=0), 1)}

    shears = by("story", [run.peak.story_shear for run in runs])
    frame_shears = by("story", [run.peak.story_shear_frame for run in runs])
    accelerations = by("floor", [run.peak_floor_acceleration for run in runs])
    peaks = {
        "shear": _Peaks("Story shear", Kind.FORCE, shears),
        "frame": _Peaks("Story shear in the frame", Kind.FORCE, frame_shears),
        "floor": _Peaks("Floor acceleration", Kind.ACCELERATION, accelerations),
    }
    devices = [device.name for device in building.devices]
    for name in ("ductility", "cumulative_ductility"):
        largest = np.max([device_demands(building.devices, run)[name] for run in runs], axis=0)
        peaks[name] = _Peaks(f"Devices' {name.replace('_', ' ')}", Kind.NUMBER, _by_place(devices, largest))
    hinges = np.isfinite(yielding_ends(building))
    if hinges.any():
        largest = np.max([run.peak.member_ductility * hinges for run in runs], axis=(0, 2))
        members = [member.name for member in building.members]
        peaks["hinge"] = _Peaks("Hinge ductility", Kind.NUMBER, _by_place(members, largest))
    return peaks


def _by_place(places: Sequence[str], peaks: Array) -> ByPlace:
    return {place: float(peak) for place, peak in zip(places, peaks, strict=True) if np.isfinite(peak)}


def _compared(before: dict[str, _Peaks], after: dict[str, _Peaks]) -> Iterator[_Compared]:
    for name, (title, kind, _) in (before | after).items():
        old, new = (peaks[name].by_place if name in peaks else {} for peaks in (before, after))
        yield _Compared(name, title, kind, old, new)


def _growth(old: ByPlace, new: ByPlace) -> ByPlace:
    """After over before, at the places where that has a value."""
    places = [place for place in new if place in old]
    ratios = demand_ratios(np.array([new[place] for place in places]), np.array([old[place] for place in places]))
    return {place: ratio for place, ratio in zip(places, ratios, strict=True) if ratio is not None}


def _felt_growth(demand: _Compared) -> ByPlace:
    least = _FELT * max(demand.after.values(), default=0.0)
    growth = _growth(demand.before, demand.after)
    return {place: ratio for place, ratio in growth.items() if demand.after[place] >= least}


def _largest(values: ByPlace, kind: Kind) -> Quantity | None:
    return Quantity(max(values.values()), kind) if values else None


def _place_of_largest(values: ByPlace) -> str:
    return max(values, key=values.__getitem__, default="")


def _note(before: TuningTrial, after: TuningTrial) -> str:
    note = "The largest of all runs at all levels, without the records set aside."
    if not (before.is_complete and after.is_complete):
        note += " Some runs gave no result, so the true peaks may be higher."
    return note
