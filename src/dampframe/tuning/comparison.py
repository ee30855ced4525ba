"""Tables of a design before and after tuning."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from dampframe.assessment.histories.history_tables import for_level
from dampframe.assessment.verdict import Verdict
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Table, story_column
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


def passes_table(passes: Sequence[TuningTrial], best: TuningTrial) -> Table:
    columns = _design_columns("Pass", dict(enumerate(passes, 1)), chosen=[best])
    return Table("passes", "Passes of the full model", columns, "Pass 1 is the starting design.")


def trials_table(trials: Sequence[TuningTrial], best: TuningTrial) -> Table:
    numbered, note = dict(enumerate(trials, 1)), "Trial 1 is the starting design."
    chosen = [trial for trial in trials if trial.study is best.study]
    if len(trials) > _MOST_ROWS:
        listed = [trials[0]]
        for trial in trials[1:]:
            listed.append(best_of([listed[-1], trial]))
        numbered = {number: trial for number, trial in numbered.items() if trial in listed + chosen}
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
    def pair(name: str, of: Callable[[TuningTrial], Array], kind: Kind) -> list[Column]:
        return [Column(f"{name} before", of(before), kind), Column(f"{name} after", of(after), kind)]

    columns, notes = [story_column(len(after.strength))], []
    if before.strength.any() or not before.viscous.any():
        columns += pair("Strength", lambda trial: trial.strength, Kind.FORCE)
        columns += pair("Stiffness", lambda trial: trial.stiffness, Kind.STIFFNESS)
    if before.viscous.any():
        columns += pair("Viscous force", lambda trial: trial.viscous, Kind.FORCE)
    if frame_stiffness is not None and before.strength.any():
        columns += pair("Ratio", lambda trial: trial.stiffness / frame_stiffness, Kind.NUMBER)
        notes.append("The ratio is the dampers' stiffness over the frame's.")
    weights = [steel_weight(trial.project.design.structure) for trial in (before, after)]
    if any(weights):
        old, new = (after.study.units.show(weight, Kind.FORCE) for weight in weights)
        notes.append(f"The steel of all devices and their supports weighs {old} before and {new} after.")
    else:
        notes.append("These dampers have no dimensions, and so no steel weight.")
    return Table("tuned_dampers", "Resized dampers, story totals", columns, " ".join(notes))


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
