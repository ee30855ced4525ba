"""The tables of the pushovers."""

from collections.abc import Sequence

import numpy as np

from dampframe.assessment.capacity.peaks import METHODS
from dampframe.assessment.histories.frame_tables import FrameRows
from dampframe.basics.tables import Column, Table, story_column
from dampframe.basics.units import Kind
from dampframe.workflows.pushover.pushed_model import PushedModel


def curve(label: str, model: PushedModel) -> Table:
    """Every step of one push."""
    push = model.pushover
    columns = [
        Column("Step", range(len(push.d_star))),
        Column("Roof displacement", push.roof_displacement, Kind.LENGTH),
        Column("Base shear", push.base_shear, Kind.FORCE),
        Column("D1*", push.d_star, Kind.LENGTH),
        Column("A1*", push.a_star, Kind.ACCELERATION),
        Column("A1* frame", push.a_star_frame, Kind.ACCELERATION),
        Column("A1* dampers", push.a_star_damper, Kind.ACCELERATION),
    ]
    for heading, values, kind in (
        ("Drift ratio", push.response.drift_ratio, Kind.RATIO),
        ("Story shear", push.response.story_shear, Kind.FORCE),
    ):
        columns += [Column(f"{heading} {story}", of_story, kind) for story, of_story in enumerate(values.T, 1)]
    return Table(f"pushover_curve_{label}", f"Pushover: {model.title}", columns)


def summary(models: Sequence[PushedModel]) -> Table:
    pushes = [model.pushover for model in models]
    columns = [
        Column("Push", [model.title for model in models]),
        Column("Steps", [len(push.d_star) - 1 for push in pushes]),
        Column("Farthest roof displacement", [np.abs(push.roof_displacement).max() for push in pushes], Kind.LENGTH),
        Column("Greatest base shear", [np.abs(push.base_shear).max() for push in pushes], Kind.FORCE),
        Column("Outcome", [model.outcome for model in models]),
    ]
    return Table("pushovers", "Pushovers", columns)


def performance_points(models: Sequence[PushedModel], levels: Sequence[str]) -> Table:
    rows = [(model, prediction) for model in models for prediction in model.predictions]
    peaks = [prediction.peak for _, prediction in rows]
    columns = [
        Column("Push", [model.title for model, _ in rows]),
        *([Column("Level", [prediction.level for _, prediction in rows])] if any(levels) else []),
        Column("Method", [METHODS[prediction.method] for _, prediction in rows]),
        Column("D1*", [peak and peak.d_star for peak in peaks], Kind.LENGTH),
        Column("A1*", [peak and peak.a_star for peak in peaks], Kind.ACCELERATION),
        Column("Period", [peak and peak.demand.period for peak in peaks], Kind.TIME),
        Column("Damping", [peak and peak.demand.damping for peak in peaks], Kind.RATIO),
        Column("Roof", [peak and peak.roof_displacement for peak in peaks], Kind.LENGTH),
        Column("Base shear", [peak and peak.base_shear for peak in peaks], Kind.FORCE),
        Column("Largest drift", [peak and peak.drift_ratio.max() for peak in peaks], Kind.RATIO),
    ]
    remarks = []
    for model, prediction in rows:
        if prediction.remark:
            where = f"{model.title}; {prediction.level}" if prediction.level else model.title
            remarks.append(f"{METHODS[prediction.method]} ({where}): {prediction.remark}.")
    return Table("performance_points", "Performance points", columns, "\n".join(remarks))


def constructions(models: Sequence[PushedModel], levels: Sequence[str]) -> Table:
    rows = [(model, prediction) for model in models for prediction in model.predictions if prediction.construction]
    oscillators = [prediction.construction for _, prediction in rows if prediction.construction]
    columns = [
        Column("Push", [model.title for model, _ in rows]),
        *([Column("Level", [prediction.level for _, prediction in rows])] if any(levels) else []),
        Column("Method", [METHODS[oscillator.method] for oscillator in oscillators]),
        Column("m*", [oscillator.mass for oscillator in oscillators], Kind.MASS),
        Column("Gamma", [oscillator.participation for oscillator in oscillators], Kind.NUMBER),
        Column("Fy*", [oscillator.yield_strength for oscillator in oscillators], Kind.FORCE),
        Column(
            "dy*", [oscillator.yield_point and oscillator.yield_point[0] for oscillator in oscillators], Kind.LENGTH
        ),
        Column("Period", [oscillator.point.demand.period for oscillator in oscillators], Kind.TIME),
        Column("Ductility", [oscillator.point.demand.ductility for oscillator in oscillators], Kind.NUMBER),
        Column("Demand factor", [oscillator.reduction for oscillator in oscillators], Kind.NUMBER),
        Column("Target d*", [oscillator.point.displacement for oscillator in oscillators], Kind.LENGTH),
    ]
    note = (
        "With the shape phi at 1 on the roof, m* = sum(m phi) and Gamma = m*/sum(m phi^2). The roof moves Gamma d*. "
        "Fy* and dy* are the corner of the method's bilinear curve; equivalent linearization has none. The demand "
        "factor reduces the elastic acceleration at the method's period."
    )
    return Table("constructions", "The equivalent oscillator of each method", columns, note)


def drifts(models: Sequence[PushedModel], levels: Sequence[str]) -> list[Table]:
    peaks = [
        (model.title + (f", {level}" if level else ""), peak)
        for model in models
        for level in levels
        if (peak := model.peak_at(level))
    ]
    methods = dict.fromkeys(METHODS[model.method] for model in models if model.predictions)
    title = f"Story drift ratios at the performance point ({' or '.join(methods)})"
    if not peaks:
        return []
    building = models[0].building
    columns = [Column(heading, peak.drift_ratio, Kind.RATIO) for heading, peak in peaks]
    note = "Of the worst frame." if building.is_whole else ""
    tables = [Table("pushover_drifts", title, [story_column(building.stories), *columns], note)]
    if building.is_whole:
        by_frame = [(heading, np.abs(peak.response.frame_drift_ratio)) for heading, peak in peaks]
        tables.append(Table("pushover_frame_drifts", f"{title}, by frame", FrameRows(building).drift_columns(by_frame)))
    return tables


def yield_events(models: Sequence[PushedModel], most: int | None) -> Table:
    rows = [(model, event) for model in models for event in model.pushover.events[:most]]
    columns = [
        Column("Push", [model.title for model, _ in rows]),
        Column("Step", [event.step for _, event in rows]),
        Column(
            "Roof displacement", [model.pushover.roof_displacement[event.step] for model, event in rows], Kind.LENGTH
        ),
        Column("Base shear", [model.pushover.base_shear[event.step] for model, event in rows], Kind.FORCE),
        Column("What yields", [model.place(event) for model, event in rows]),
    ]
    if most is None:
        return Table("yield_sequence", "Sequence of yielding", columns)
    cut = any(len(model.pushover.events) > most for model in models)
    note = f"The first {most} of each push; the JSON document and the results folder have them all." if cut else ""
    return Table("first_yields", "Sequence of yielding", columns, note)


def cycles(models: Sequence[PushedModel]) -> Table:
    rows = [(model, number, cycle) for model in models for number, cycle in enumerate(model.cycles, 1)]
    columns = [
        Column("Push", [model.title for model, _, _ in rows]),
        Column("Cycle", [number for _, number, _ in rows]),
        Column("Amplitude", [cycle.amplitude for _, _, cycle in rows], Kind.LENGTH),
        Column("Greatest base shear", [cycle.greatest_shear for _, _, cycle in rows], Kind.FORCE),
        Column("Least base shear", [cycle.least_shear for _, _, cycle in rows], Kind.FORCE),
        Column("Work", [cycle.work for _, _, cycle in rows], Kind.ENERGY),
    ]
    return Table("pushover_cycles", "Cycles", columns, "Each runs from zero roof displacement back to it.")
