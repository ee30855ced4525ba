"""The tables of a set of histories: by run, by story, by device and by member."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from dampframe.analysis.results import HistoryResponse
from dampframe.assessment.histories.element_demands import (
    DEVICE_DEMANDS,
    device_demands,
    end_names,
    member_envelope,
    yielding_ends,
)
from dampframe.assessment.histories.frame_tables import FrameRows
from dampframe.assessment.infills.infill_tables import infill_demands
from dampframe.assessment.joints.joint_spring_tables import spring_demands
from dampframe.assessment.suite import DemandReader, SuiteResponse, peak_drift, residual_drift
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Table, story_column
from dampframe.basics.units import Kind
from dampframe.structure.building import Building

STORY_DEMANDS: dict[str, tuple[str, Kind, DemandReader]] = {
    "peak_drift_ratio": ("Peak drift", Kind.RATIO, peak_drift),
    "residual_drift_ratio": ("Residual drift", Kind.RATIO, residual_drift),
    "peak_floor_displacement": ("Floor displacement", Kind.LENGTH, lambda r: r.peak.floor_displacement),
    "peak_floor_acceleration": ("Floor acceleration", Kind.ACCELERATION, lambda r: r.peak_floor_acceleration),
    "peak_story_shear": ("Story shear", Kind.FORCE, lambda r: r.peak.story_shear),
    "peak_story_shear_frame": ("Frame shear", Kind.FORCE, lambda r: r.peak.story_shear_frame),
    "peak_story_shear_damper": ("Damper shear", Kind.FORCE, lambda r: r.peak.story_shear_damper),
    "eta": ("eta", Kind.NUMBER, lambda r: r.eta),
    "story_frame_energy": ("Frame energy", Kind.ENERGY, lambda r: r.story_frame_energy),
    "story_damper_energy": ("Damper energy", Kind.ENERGY, lambda r: r.story_damper_energy),
}
PLAN_DEMANDS: dict[str, tuple[str, Kind, DemandReader]] = {
    "peak_floor_displacement_y": ("Floor displacement, y", Kind.LENGTH, lambda r: r.peak.across_displacement),
    "peak_floor_twist": ("Floor twist", Kind.ROTATION, lambda r: r.peak.floor_twist),
    "peak_story_shear_y": ("Story shear, y", Kind.FORCE, lambda r: r.peak.across_shear),
    "peak_story_shear_damper_y": ("Damper shear, y", Kind.FORCE, lambda r: r.peak.across_shear_damper),
}
FRAME_DEMANDS: dict[str, DemandReader] = {
    "peak_frame_drift_ratio": lambda r: r.peak.frame_drift_ratio,
    "residual_frame_drift_ratio": lambda r: r.frame_residual_drift_ratio,
}
_WORST_FRAME = ", along the worst frame"
_ALONG_X = ("peak_floor_displacement", "peak_story_shear", "peak_story_shear_frame", "peak_story_shear_damper")
ENERGY_TERMS = {
    "input": "Input",
    "gravity": "Gravity's work",
    "kinetic": "Kinetic",
    "viscous": "Own damping",
    "elastic": "Elastic",
    "frame_hysteretic": "Frame, hysteretic",
    "infill_hysteretic": "Infills, hysteretic",
    "damper_hysteretic": "Dampers, hysteretic",
    "damper_viscous": "Dampers, viscous",
}


def story_demands(building: Building) -> dict[str, tuple[str, Kind, DemandReader]]:
    """The `STORY_DEMANDS`. In a whole building their headings name the axis, and the `PLAN_DEMANDS` follow."""
    if not building.is_whole:
        return STORY_DEMANDS
    ways = dict.fromkeys(_ALONG_X, ", x") | {"peak_floor_acceleration": _WORST_FRAME}
    own = {key: (head + ways.get(key, ""), kind, read) for key, (head, kind, read) in STORY_DEMANDS.items()}
    return own | PLAN_DEMANDS


def summary_tables(building: Building, suites: Sequence[SuiteResponse]) -> list[Table]:
    """The tables for reading. With several levels, a level's own tables end in its number."""
    tables = [_runs(building, suites)]
    for number, suite in enumerate(suites, 1):
        own = [_drifts(building, suite)] if suite.responses and len(suite.histories) > 1 else []
        if shown := suite.for_display:
            own += [_frames(building, shown)] if building.is_whole else []
            own += [_stories(building, shown), *_devices(building, shown), *_hinges(building, shown)]
            own += spring_demands(building, shown, by_story=True)
            own += infill_demands(building, shown)
        tables += for_level(own, suite, number if len(suites) > 1 else None)
    return [*tables, _energy(suites)]


def detail_tables(building: Building, suites: Sequence[SuiteResponse]) -> Iterator[Table]:
    """The tables too long to read: a row for each run and story, for each run and device, and for each member."""
    runs = [(suite.level, run.record, run.response) for suite in suites for run in suite.histories if run.response]
    if not runs:
        return

    def by_run(name: str, title: str, key: Column, values: dict[tuple[str, Kind], list[Any]]) -> Table:
        columns = [
            Column("Level", [level for level, _, _ in runs for _ in key.cells]),
            Column("Record", [record for _, record, _ in runs for _ in key.cells]),
            Column(key.heading, list(key.cells) * len(runs)),
            *(Column(heading, np.concatenate(arrays), kind) for (heading, kind), arrays in values.items()),
        ]
        return Table(name, title, columns if suites[0].level else columns[1:])

    stories = {
        (heading, kind): [demand(r) for *_, r in runs] for heading, kind, demand in story_demands(building).values()
    }
    yield by_run("history_run_stories", "Each run by story", story_column(building.stories), stories)
    if devices := building.devices:
        demands = [device_demands(devices, response) for *_, response in runs]
        values = {column: [of_run[key] for of_run in demands] for key, column in DEVICE_DEMANDS.items()}
        yield by_run("history_run_devices", "Each run by device", Column("Device", [d.name for d in devices]), values)
    for number, suite in enumerate(suites, 1):
        if building.members and suite.for_display:
            own = [*_members(building, suite.for_display), *spring_demands(building, suite.for_display, by_story=False)]
            yield from for_level(own, suite, number if len(suites) > 1 else None)


def for_level(tables: Sequence[Table], suite: SuiteResponse, number: int | None) -> list[Table]:
    """The tables with the level's name in their titles, and its `number`, if it is one of several, in their names."""
    suffix = f"_{number}" if number else ""
    return [replace(table, name=table.name + suffix, title=suite.titled(table.title)) for table in tables]


def _run_columns(suites: Sequence[SuiteResponse]) -> list[Column]:
    records = Column("Record", [history.record for suite in suites for history in suite.histories])
    levels = Column("Level", [suite.level for suite in suites for _ in suite.histories])
    return [levels, records] if suites[0].level else [records]


def _of_runs(suites: Sequence[SuiteResponse], value: Callable[[HistoryResponse], Any]) -> list[Any]:
    return [value(run.response) if run.response else None for suite in suites for run in suite.histories]


def _runs(building: Building, suites: Sequence[SuiteResponse]) -> Table:
    def worst_frame(response: HistoryResponse) -> str:
        return building.frames[int(response.peak.frame_drift_ratio.max(axis=1).argmax())].name

    frames = []
    acceleration = "Floor acceleration"
    roofs = {"": lambda r: r.peak.floor_displacement[-1]}
    if building.is_whole:
        frames = [Column("In frame", _of_runs(suites, worst_frame))]
        acceleration += _WORST_FRAME
        roofs = {", x": roofs[""], ", y": lambda r: r.peak.across_displacement[-1]}
    histories = [history for suite in suites for history in suite.histories]
    columns = [
        *_run_columns(suites),
        Column("Scale", [history.scale for history in histories], Kind.NUMBER),
        Column("Status", [history.status for history in histories]),
        Column("Peak drift", _of_runs(suites, lambda r: peak_drift(r).max()), Kind.RATIO),
        Column("In story", _of_runs(suites, lambda r: int(peak_drift(r).argmax()) + 1)),
        *frames,
        Column("Residual drift", _of_runs(suites, lambda r: residual_drift(r).max()), Kind.RATIO),
        *(Column(f"Roof displacement{axis}", _of_runs(suites, read), Kind.LENGTH) for axis, read in roofs.items()),
        Column(acceleration, _of_runs(suites, lambda r: r.peak_floor_acceleration.max()), Kind.ACCELERATION),
        Column("Time step", [history.time_step or None for history in histories], Kind.TIME),
        Column("Recovered steps", [history.recovered_steps for history in histories], Kind.NUMBER),
    ]
    counts = " ".join(f"{suite.level + ', ' if suite.level else ''}{suite.counts}." for suite in suites)
    note = f"{counts} Values are the largest of all stories. A recovered step needed another algorithm or substeps."
    return Table("history_runs", "Runs", columns, note)


def _drifts(building: Building, suite: SuiteResponse) -> Table:
    found = suite.statistics(peak_drift)
    values = {"Mean": found.mean, "Median": found.median, "84%": found.p84, "Maximum": found.maximum}
    columns = [Column(name, [None] * building.stories if v is None else v, Kind.RATIO) for name, v in values.items()]
    if suite.drift_limits:
        columns.append(Column("Limit", suite.drift_limits, Kind.RATIO))
    title = "Peak story drift, of the worst frame" if building.is_whole else "Peak story drift"
    return Table("history_drift", title, [story_column(building.stories), *columns], f"{found.counts}.")


def _frames(building: Building, suite: SuiteResponse) -> Table:
    peak, residual = FRAME_DEMANDS.values()
    drifts = [("Peak drift", suite.value(peak)), ("Limit", suite.drift_limits)]
    drifts += [("Largest run", suite.statistics(peak).maximum), ("Residual drift", suite.value(residual))]
    return Table("history_frames", f"Drift by frame ({suite.basis})", FrameRows(building).drift_columns(drifts))


def _without_round_off(values: Array | None, kind: Kind, suite: SuiteResponse) -> Array:
    """What stays elastic dissipates nothing, which sums give as 1e-15 or the like."""
    input_energy = np.asarray(suite.value(lambda response: response.energy.input))
    noise = {Kind.ENERGY: 1e-9 * input_energy, Kind.NUMBER: 1e-9}.get(kind, 0.0)
    return np.where(np.abs(np.asarray(values)) < noise, 0.0, np.asarray(values))


def _stories(building: Building, suite: SuiteResponse) -> Table:
    columns = [
        Column(heading, _without_round_off(suite.value(demand), kind, suite), kind)
        for heading, kind, demand in story_demands(building).values()
    ]
    note = (
        "Displacement and absolute acceleration are the peaks of the floor above the story. The peak shears of frame "
        "and dampers need not occur together. Energies are those dissipated; eta is the dampers' hysteretic energy "
        "over their yield strength times their yield deformation."
    )
    if building.is_whole:
        note += " Drifts and accelerations are those along the worst frame, and displacements those of the mass centre."
    title = f"Response by story ({suite.basis})"
    return Table("history_stories", title, [story_column(building.stories), *columns], note)


def _devices(building: Building, suite: SuiteResponse) -> Iterator[Table]:
    if not (devices := building.devices):
        return
    values = np.asarray(suite.value(lambda response: list(device_demands(devices, response).values())))
    columns = [Column("Device", [device.name for device in devices])]
    columns += [
        Column(head, _without_round_off(cells, kind, suite), kind)
        for (head, kind), cells in zip(DEVICE_DEMANDS.values(), values, strict=True)
    ]
    columns += [
        Column("Ductility capacity", [device.ductility_capacity for device in devices], Kind.NUMBER),
        Column("Cumulative capacity", [device.cumulative_capacity for device in devices], Kind.NUMBER),
    ]
    note = (
        "Force is that of one device, energy that of all its copies in identical frames. QyDL is the lower-bound yield "
        "strength. Strain is a panel's or link's shear strain, or a core's axial strain. Cumulative ductility is the "
        "plastic travel over the yield deformation."
    )
    filled = [c for c in columns if c.kind is None or np.isfinite(np.array(c.cells, dtype=float)).any()]
    yield Table("history_devices", f"Devices ({suite.basis})", filled, note)


def _hinges(building: Building, suite: SuiteResponse) -> Iterator[Table]:
    hinges, members = yielding_ends(building), building.members
    if not np.isfinite(hinges).any():
        return
    rotation = hinges * np.asarray(suite.value(lambda response: response.peak.member_rotation))
    ductility = hinges * np.asarray(suite.value(lambda response: response.peak.member_ductility))
    stories = sorted({member.story for member, ends in zip(members, hinges, strict=True) if np.isfinite(ends).any()})

    def largest(values: Array) -> float | None:
        return float(np.nanmax(values)) if np.isfinite(values).any() else None

    columns = [Column("Story", stories)]
    for role in ("beam", "column", "brace"):
        rows = [[i for i, member in enumerate(members) if (member.story, member.role) == (s, role)] for s in stories]
        if any(np.isfinite(hinges[row]).any() for row in rows):
            counts = [((ductility[row] >= 1).sum(), np.isfinite(hinges[row]).sum()) for row in rows]
            yielded = [f"{count} of {total}" if total else None for count, total in counts]
            columns += [
                Column(f"{role.title()} ends yielded", yielded),
                Column(f"{role.title()} rotation", [largest(rotation[row]) for row in rows], Kind.ROTATION),
                Column(f"{role.title()} ductility", [largest(ductility[row]) for row in rows], Kind.NUMBER),
            ]
    note = (
        "The largest in each story, among the ends that can yield; identical frames count once. A story's beams are "
        "those above it. Rotation is the chord rotation, its elastic part included."
    )
    yield Table("history_hinges", f"Hinges ({suite.basis})", columns, note)


def _members(building: Building, suite: SuiteResponse) -> list[Table]:
    def by_end(demand: DemandReader) -> Array:
        values = np.asarray(suite.value(demand))
        return values.ravel() if values.ndim == 2 else values.repeat(2)

    compression = by_end(lambda r: -member_envelope(r).least_axial)
    tension = by_end(lambda r: member_envelope(r).greatest_axial)
    columns = [
        Column("Member end", end_names(building)),
        Column("Story", [member.story for member in building.members for _ in member.ends]),
        Column("Moment", by_end(lambda r: r.peak.member_moment), Kind.MOMENT),
        Column("Shear", by_end(lambda r: r.peak.member_shear), Kind.FORCE),
        Column("Axial force", np.where(compression > tension, -compression, tension), Kind.FORCE),
        Column("Rotation", by_end(lambda r: r.peak.member_rotation), Kind.ROTATION),
        Column("Ductility", by_end(lambda r: r.peak.member_ductility) * yielding_ends(building).ravel(), Kind.NUMBER),
        Column("Least axial force", -compression, Kind.FORCE),
        Column("Greatest axial force", tension, Kind.FORCE),
    ]
    note = "Axial force is positive in tension, and is the larger of the least and the greatest. The others are sizes."
    energies = [
        Column("Member", [member.name for member in building.members]),
        Column("Story", [member.story for member in building.members]),
        Column("Dissipated energy", suite.value(lambda r: r.member_energy), Kind.ENERGY),
        Column("Peak elastic energy", suite.value(lambda r: r.member_peak_elastic_energy), Kind.ENERGY),
    ]
    return [
        Table("history_member_ends", f"Peaks at member ends ({suite.basis})", columns, note),
        Table("history_member_energy", f"Energy by member ({suite.basis})", energies),
    ]


def _energy_term(term: str, response: HistoryResponse) -> float:
    return _zero_if_round_off(float(getattr(response.energy, term)), response)


def _joints_energy(response: HistoryResponse) -> float:
    return _zero_if_round_off(float(response.joint_energy.sum()), response)


def _zero_if_round_off(energy: float, response: HistoryResponse) -> float:
    return 0.0 if abs(energy) < 1e-9 * response.energy.input else energy


def _energy(suites: Sequence[SuiteResponse]) -> Table:
    columns = _run_columns(suites)
    for term, heading in ENERGY_TERMS.items():
        values = _of_runs(suites, partial(_energy_term, term))
        if any(values) or term not in ("gravity", "infill_hysteretic", "damper_viscous"):
            columns.append(Column(heading, values, Kind.ENERGY))
        if term == "frame_hysteretic" and any(
            response.joint_energy.size for suite in suites for response in suite.responses
        ):
            in_joints = _of_runs(suites, _joints_energy)
            columns.append(Column("Of that, in joints", in_joints, Kind.ENERGY))
    columns.append(Column("Closure error", _of_runs(suites, lambda response: response.closure_error), Kind.NUMBER))
    note = (
        "Input and kinetic energy are relative to the ground. Each term is summed on its own; the input and gravity's "
        "work equal the sum of the others. The closure error is the largest imbalance over the largest input."
    )
    return Table("history_energy", "Energy at the end of each run", columns, note)
