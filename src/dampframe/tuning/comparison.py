"""Tables of a design before and after tuning."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from dampframe.assessment.histories.element_demands import device_demands, yielding_ends
from dampframe.assessment.histories.history_tables import for_level
from dampframe.assessment.members.demands import demand_ratios, strength_demands
from dampframe.assessment.verdict import Verdict
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Quantity, Table, story_column
from dampframe.basics.units import Kind
from dampframe.design.sizing.bar_weight import bar_weight
from dampframe.design.sizing.tables import steel_weight
from dampframe.search.remedies import Attempt
from dampframe.search.trial import Trial, best_of
from dampframe.tuning.judge import STIFFNESS_BOUNDS
from dampframe.tuning.sizes.bars import BarGroup
from dampframe.tuning.trial import TuningTrial

ENGINES = {"opensees": "OpenSees", "compiled": "compiled"}
_MOST_ROWS = 40
_TARGET = (
    "drift",
    "device_ductility",
    "device_cumulative_ductility",
    "eta",
    "collapse",
    *STIFFNESS_BOUNDS,
    "runs_completed",
    "energy_closure",
)
Peaks = dict[str, tuple[str, Kind, dict[str, float]]]  # by name: a title, a kind, and the peak at each place


def passes_table(passes: Sequence[TuningTrial], best: TuningTrial) -> Table:
    columns = _design_columns("Pass", dict(enumerate(passes, 1)), chosen=[best])
    return Table("passes", "Passes of the full model", columns, "Pass 1 is the starting design.")


def trials_table(trials: Sequence[TuningTrial], best: TuningTrial) -> Table:
    numbered, note = dict(enumerate(trials, 1)), "Trial 1 is the starting design."
    chosen = [trial for trial in trials if trial.study is best.study]
    if len(trials) > _MOST_ROWS:
        listed = {best_of(trials[:number]) for number in numbered} | set(chosen)
        numbered = {number: trial for number, trial in numbered.items() if trial in listed}
        note += f" Of all {len(trials)}, those are listed that were the best so far."
    return Table("trials", "Trials of the search", _design_columns("Trial", numbered, chosen), note)


def _design_columns(heading: str, numbered: dict[int, TuningTrial], chosen: Sequence[TuningTrial]) -> list[Column]:
    trials = list(numbered.values())
    steel = [Column("Steel", [trial.cost for trial in trials], Kind.FORCE)] if trials[0].sizes.steps else []
    return [
        Column(heading, list(numbered)),
        Column("Engine", [ENGINES[trial.engine] for trial in trials]),
        Column("Total strength", [trial.strength.sum() + trial.viscous.sum() for trial in trials], Kind.FORCE),
        *steel,
        Column("Drift over limit", [trial.drift_usage for trial in trials], Kind.RATIO),
        Column("Worst check with margin", [trial.usage if trial.is_complete else None for trial in trials], Kind.RATIO),
        Column("Runs ok", [sum(suite.counts.ok for suite in trial.history.levels) for trial in trials]),
        Column("Not met", [_unmet(trial) for trial in trials]),
        Column("Chosen", [trial in chosen for trial in trials]),
    ]


def _unmet(trial: Trial) -> str | None:
    labels = dict.fromkeys(check.label for check in trial.verdict.checks if not check.passed)
    return "; ".join(labels) or (None if trial.holds else "The margin")


def bars_table(groups: Sequence[BarGroup], before: TuningTrial, after: TuningTrial) -> Table:
    columns = [Column("Bars", [group.name for group in groups])]
    for when, trial in {"Before": before, "After": after}.items():
        bars = [group.sections[step].bars for group, step in zip(groups, trial.sizes.steps, strict=True)]
        columns.append(Column(when, bars))
    units = after.study.units
    weights = [units.show(bar_weight(trial.project.building), Kind.FORCE) for trial in (before, after)]
    note = f"On each face of a beam, or all round a column. All bars weigh {weights[0]} before and {weights[1]} after."
    return Table("tuned_bars", "Bars", columns, note)


def advice_table(advice: Sequence[Attempt]) -> Table:
    columns = [
        Column("Change", [", then ".join(each.changes) for each in advice]),
        Column("Drift over limit", [each.trial.drift_usage for each in advice], Kind.RATIO),
        Column("Not met", [_unmet(each.trial) for each in advice]),
    ]
    return Table("advice", "Changes that were tried", columns, "Each with a short search in the compiled engine.")


def dampers_table(before: TuningTrial, after: TuningTrial, frame_stiffness: Array | None) -> Table:
    pair = {"before": before, "after": after}
    columns = [
        story_column(len(after.strength)),
        *(Column(f"Strength {when}", trial.strength, Kind.FORCE) for when, trial in pair.items()),
        *(Column(f"Stiffness {when}", trial.stiffness, Kind.STIFFNESS) for when, trial in pair.items()),
    ]
    if before.viscous.any():
        viscous = [Column(f"Viscous force {when}", each.viscous, Kind.FORCE) for when, each in pair.items()]
        columns = (columns if before.strength.any() else columns[:1]) + viscous
    if frame_stiffness is not None and before.strength.any():
        columns += [
            Column(f"Ratio {when}", each.stiffness / frame_stiffness, Kind.NUMBER) for when, each in pair.items()
        ]
    units = after.project.study.units
    weights = [steel_weight(trial.project.design.structure) for trial in pair.values()]
    note = "The ratio is the dampers' stiffness over the frame's. " * (
        frame_stiffness is not None and bool(before.strength.any())
    )
    if any(weights):
        shown = [units.show(weight, Kind.FORCE) for weight in weights]
        note += f"The steel of all devices and their supports weighs {shown[0]} before and {shown[1]} after."
    else:
        note += "These dampers have no dimensions, and so no steel weight."
    return Table("tuned_dampers", "Resized dampers, story totals", columns, note)


def drift_tables(
    before: TuningTrial, after: TuningTrial, checked: tuple[TuningTrial, TuningTrial] | None
) -> Iterator[Table]:
    trials = {"Before": before, "After": after}
    trials |= {"Before, set aside": checked[0], "After, set aside": checked[1]} if checked else {}
    levels, stories = after.history.levels, len(after.strength)
    for level, suite in enumerate(levels):
        columns = [story_column(stories), Column("Limit", suite.drift_limits, Kind.RATIO)]
        notes = []
        for heading, trial in trials.items():
            drifts, runs = trial.drifts[level], trial.history.levels[level]
            columns.append(Column(heading, [None] * stories if drifts is None else drifts, Kind.RATIO))
            notes.append(f"{heading}: {runs.basis if runs.counts.ok == runs.counts.total else runs.counts}.")
        table = Table("tuned_drifts", "Peak story drift", columns, " ".join(notes))
        yield from for_level([table], suite, level + 1 if levels[1:] else None)


def target_and_others(trial: TuningTrial) -> tuple[Verdict, Verdict]:
    """The checks of the drift, of the dampers and of the runs; and all the others."""
    checks = trial.verdict.checks
    target = sorted((each for each in checks if each.name in _TARGET), key=lambda each: _TARGET.index(each.name))
    return Verdict(tuple(target)), Verdict(tuple(each for each in checks if each.name not in _TARGET))


def check_tables(after: TuningTrial, checked: tuple[TuningTrial, TuningTrial] | None) -> Iterator[Table]:
    target, others = target_and_others(after)
    yield replace(target.table(), name="target", title="The target")
    yield replace(
        others.table(), name="other_checks", title="The other checks of `run`, which the design must meet too"
    )
    if checked:
        yield replace(checked[1].verdict.table(), name="set_aside", title="The checks, under the records set aside")


def member_peaks(trial: TuningTrial) -> Peaks:
    """The largest forces of all runs at all levels."""
    histories = [run.history for run in trial.history.runs]
    return {
        name: (
            demand.title,
            demand.kind,
            {
                ", ".join(filter(None, place)): float(peak)
                for *place, peak in zip(
                    demand.members, demand.ends or [""] * len(demand.members), demand.history, strict=True
                )
                if np.isfinite(peak)
            },
        )
        for name, demand in strength_demands(trial.history.building, {}, histories).items()
    }


def _building_peaks(trial: TuningTrial) -> Peaks:
    runs = [response for suite in trial.history.levels for response in suite.responses]
    if not runs:
        return {}

    def by(place: str, values: Sequence[Array]) -> dict[str, float]:
        return {f"{place} {number}": float(each) for number, each in enumerate(np.max(values, axis=0), 1)}

    peaks: Peaks = {
        "shear": ("Story shear", Kind.FORCE, by("story", [run.peak.story_shear for run in runs])),
        "frame": ("Story shear in the frame", Kind.FORCE, by("story", [run.peak.story_shear_frame for run in runs])),
        "floor": ("Floor acceleration", Kind.ACCELERATION, by("floor", [run.peak_floor_acceleration for run in runs])),
    }
    building = trial.history.building
    for name in ("ductility", "cumulative_ductility"):
        largest = np.max([device_demands(building.devices, run)[name] for run in runs], axis=0).tolist()
        places = {each.name: peak for each, peak in zip(building.devices, largest, strict=True) if np.isfinite(peak)}
        peaks[name] = (f"Devices' {name.replace('_', ' ')}", Kind.NUMBER, places)
    hinges = np.isfinite(yielding_ends(building))
    if hinges.any():
        ductility = np.max([run.peak.member_ductility * hinges for run in runs], axis=(0, 2)).tolist()
        names = [member.name for member in building.members]
        peaks["hinge"] = ("Hinge ductility", Kind.NUMBER, dict(zip(names, ductility, strict=True)))
    return peaks


def _paired(before: Peaks, after: Peaks) -> Iterator[tuple[str, str, Kind, dict[str, float], dict[str, float]]]:
    for name, (title, kind, _) in (before | after).items():
        yield name, title, kind, *(peaks[name][2] if name in peaks else {} for peaks in (before, after))  # type: ignore[misc]


def _growth(old: dict[str, float], new: dict[str, float]) -> dict[str, float]:
    """After over before, at the places where that has a value."""
    places = [place for place in new if place in old]
    ratios = demand_ratios(*(np.array([peaks[place] for place in places]) for peaks in (new, old)))
    return {place: ratio for place, ratio in zip(places, ratios, strict=True) if ratio is not None}


def _note(before: TuningTrial, after: TuningTrial) -> str:
    note = "The largest of all runs at all levels, without the records set aside."
    if not (before.is_complete and after.is_complete):
        note += " Some runs gave no result, so the true peaks may be higher."
    return note


def demand_tables(before: TuningTrial, after: TuningTrial) -> Iterator[Table]:
    """The largest of each demand, and where it has grown most."""
    rows = []
    for _, title, kind, old, new in _paired(*(_building_peaks(each) | member_peaks(each) for each in (before, after))):
        largest = [Quantity(max(each.values()), kind) if each else None for each in (old, new)]
        felt = 0.1 * max(new.values(), default=0.0)
        growth = {place: ratio for place, ratio in _growth(old, new).items() if new[place] >= felt}
        grown = max(growth, key=growth.__getitem__, default="")
        rows.append((title, *largest, max(new, key=new.__getitem__, default=""), growth.get(grown), grown))
    if rows:
        headings = ("Demand", "Largest before", "Largest after", "Where", "Greatest after / before", "At")
        kinds = (None, None, None, None, Kind.NUMBER, None)
        columns = [Column(*each) for each in zip(headings, zip(*rows, strict=True), kinds, strict=True)]
        yield Table("frame_demands", "Demands on the frame and the dampers", columns, _note(before, after))


def member_tables(before: TuningTrial, after: TuningTrial) -> Iterator[Table]:
    for name, title, kind, old, new in _paired(member_peaks(before), member_peaks(after)):
        places, growth = list(old | new), _growth(old, new)
        columns = [
            Column("Place", places),
            Column("Before", [old.get(place) for place in places], kind),
            Column("After", [new.get(place) for place in places], kind),
            Column("After / before", [growth.get(place) for place in places], Kind.NUMBER),
        ]
        yield Table(name, title, columns, _note(before, after))
