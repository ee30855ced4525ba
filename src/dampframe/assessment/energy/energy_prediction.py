"""What an energy-based design predicts, beside what the histories give."""

from dataclasses import dataclass

import numpy as np

from dampframe.analysis.results import History, HistoryResponse
from dampframe.assessment.histories.element_demands import device_ductility, story_maxima, yielding_ends
from dampframe.assessment.suite import DemandReader, SuiteResponse, peak_drift
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Table, story_column
from dampframe.basics.units import Kind
from dampframe.design.result import Design
from dampframe.structure.building import Building
from dampframe.structure.laws import Yielding


@dataclass(frozen=True)
class PredictedAndComputed:
    """The tables, and whether the frame stayed elastic in every run: None if its model cannot yield, or no run says."""

    tables: tuple[Table, ...]
    frame_stayed_elastic: bool | None


def predicted_and_computed(design: Design, building: Building, suite: SuiteResponse) -> PredictedAndComputed:
    """Drift, mu and eta by story, and V_D by record, for a design by the method "energy" at its hazard level."""
    by_record, stayed_elastic = _by_record(design, building, suite)
    return PredictedAndComputed((_by_story(design, building, suite), by_record), stayed_elastic)


def _by_story(design: Design, building: Building, suite: SuiteResponse) -> Table:
    heights = np.array(building.floors.story_heights)
    yield_drift_ratio = np.divide(design.yield_strength, design.stiffness) / heights

    def mu(response: HistoryResponse) -> Array:
        return np.maximum(response.peak.drift_ratio / yield_drift_ratio - 1, 0)

    def eta(response: HistoryResponse) -> Array:
        hysteretic = response.device_energy * [isinstance(device.law, Yielding) for device in building.devices]
        by_story = np.bincount([device.story - 1 for device in building.devices], hysteretic, building.stories)
        return np.asarray(by_story / (yield_drift_ratio * heights * design.yield_strength))

    shown = suite.for_display or suite
    columns = [story_column(building.stories)]
    demands: list[tuple[str, str, DemandReader, Kind]] = [
        ("drift", "drift_ratio", peak_drift, Kind.RATIO),
        ("mu", "plastic_ductility", mu, Kind.NUMBER),
        ("eta", "eta", eta, Kind.NUMBER),
    ]
    for name, key, demand, kind in demands:
        computed = shown.value(demand)
        columns += [
            Column(f"Predicted {name}", design.predicted[key], kind),
            Column(f"Computed {name}", [None] * building.stories if computed is None else computed, kind),
        ]
    if building.frames:
        own = shown.value(lambda response: _device_mu(building, response))
        columns.append(Column("Devices' own mu", [None] * building.stories if own is None else own, Kind.NUMBER))
    note = (
        f"Computed: {shown.basis} ({suite.counts}). mu is the peak drift over the dampers' yield drift, less 1; "
        "eta is their hysteretic energy over yield strength times yield drift."
    )
    if building.frames:
        note += " The supports take a part of that drift, so the devices' own values (the story's largest) differ."
    return Table("predicted_and_computed", suite.titled("Predicted and computed response"), columns, note)


def _damage_velocity(response: HistoryResponse, mass: float) -> float:
    """V_D = sqrt(2 (input energy - viscous energy)/M)."""
    energy = response.energy
    damaging = max(float(energy.input - energy.viscous - energy.damper_viscous), 0)
    return float(np.sqrt(2 * damaging / mass))


def _stayed_elastic(history: History, frame_ductility: float | None) -> bool | None:
    if history.status == "collapsed":
        return False
    return None if frame_ductility is None else frame_ductility <= 1


def _in_every_run(by_run: list[bool | None]) -> bool | None:
    if False in by_run:
        return False
    return True if by_run and all(by_run) else None


def _by_record(design: Design, building: Building, suite: SuiteResponse) -> tuple[Table, bool | None]:
    mass = sum(building.floor_masses)
    responses = [history.response for history in suite.histories]
    uses = [_frame_ductility(building, response) if response else None for response in responses]
    elastic = [_stayed_elastic(history, use) for history, use in zip(suite.histories, uses, strict=True)]
    stayed = _in_every_run(elastic)
    predicted = next(step.value for step in design.steps if step.name == "v_d")
    columns = [
        Column("Record", [history.record for history in suite.histories]),
        Column("Status", [history.status for history in suite.histories]),
        Column("Predicted V_D", [predicted] * len(responses), Kind.VELOCITY),
        Column(
            "Computed V_D", [response and _damage_velocity(response, mass) for response in responses], Kind.VELOCITY
        ),
        Column("Frame ductility", uses, Kind.NUMBER),
        Column("Frame stayed elastic", elastic),
    ]
    verdicts = {
        True: "The frame stayed elastic in every run, as the method assumes.",
        False: "The frame did not stay elastic in every run, which the method assumes.",
        None: "Whether the frame stayed elastic is not known: its model cannot yield, or a run gave no answer.",
    }
    note = f"V_D is the input energy less the viscous energy, as a velocity. {verdicts[stayed]}"
    return Table("energy_by_record", suite.titled("Predicted and computed energy"), columns, note), stayed


def _device_mu(building: Building, response: HistoryResponse) -> Array:
    return story_maxima(building, device_ductility(building.devices, response.peak) - 1)


def _frame_ductility(building: Building, response: HistoryResponse) -> float | None:
    """The frame's largest deformation over its yield deformation, or None if nothing in it can yield."""
    stories = zip(building.story_springs, response.peak.drift_ratio * building.floors.story_heights, strict=False)
    uses = [drift / law.yield_deformation for law, drift in stories if isinstance(law, Yielding)]
    if building.frames:
        uses += list(response.peak.member_ductility[np.isfinite(yielding_ends(building))])
    return float(max(uses)) if uses else None
