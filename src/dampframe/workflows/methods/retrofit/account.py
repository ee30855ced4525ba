"""A retrofit design's steps, tables, assumptions and cautions."""

from collections.abc import Iterator, Sequence

import numpy as np

from dampframe.assessment.capacity.peaks import METHODS
from dampframe.assessment.members.retrofit_limits import LEAST_TARGET
from dampframe.assessment.statistics import STATISTIC_NAMES
from dampframe.basics.phrases import at_level, listed, named_stories
from dampframe.basics.tables import Column, Table, story_column
from dampframe.basics.units import Kind
from dampframe.design.result import Design, DesignCheck, Step
from dampframe.design.sizing.tables import device_tables
from dampframe.design.story_totals import TOTALS_NOTE, story_totals
from dampframe.structure.bays import bays_of
from dampframe.study.capacity_method import capacity_method
from dampframe.workflows.methods.retrofit.judge import MARGIN, RetrofitPass
from dampframe.workflows.methods.retrofit.limits import WIDEST_TARGET
from dampframe.workflows.methods.retrofit.problem import Retrofit
from dampframe.workflows.own_motions import motions_phrase


def retrofit_design(retrofit: Retrofit, chosen: RetrofitPass, cautions: Sequence[str]) -> Design:
    totals, usage, limit = story_totals(chosen.layout), chosen.story_usage, retrofit.table.drift_limit
    where = f"story {np.argmax(usage) + 1}"
    check = DesignCheck(
        "retrofit_target", "Retrofit design over its targets", float(usage.max()), 1.0, Kind.NUMBER, where
    )
    notes = [*_assumptions(retrofit, chosen), *cautions]
    if chosen.layout.frames and chosen.strengths.any():
        names = {bay.name for bay in retrofit.bays}
        sized = [bay for bay in bays_of(chosen.layout) if bay.name in names]
        notes += [TOTALS_NOTE, *(note for bay in sized for note in bay.kind.sizing_notes(bay.placement))]
    predicted = tuple(chosen.pushed.drift_ratios[retrofit.governing].tolist())
    return Design(
        method="retrofit",
        units=retrofit.study.units,
        structure=chosen.layout,
        stiffness=totals.stiffness,
        yield_strength=totals.yield_strength,
        predicted={"drift_ratio": predicted} if chosen.pushed.has_points else {},
        drift_limit=limit[0] if limit and len(set(limit)) == 1 else None,
        steps=_steps(retrofit, chosen),
        details=(_drifts(retrofit, chosen), _passes(retrofit.passes, chosen), *device_tables(chosen.layout)),
        assumptions=tuple(notes),
        checks=(check,),
    )


def _steps(retrofit: Retrofit, chosen: RetrofitPass) -> tuple[Step, ...]:
    first, length, force = retrofit.estimate, Kind.LENGTH, Kind.FORCE
    rows = (
        ("displacement", "Target displacement D*", first.displacement, length, "sum(m u^2)/sum(m u)", "N2"),
        ("effective_mass", "Effective mass M*", first.effective_mass, Kind.MASS, "sum(m u)^2/sum(m u^2)", "N2"),
        ("acceleration", "Strength needed A*", first.acceleration, Kind.ACCELERATION, "target(A*) = D*", "N2"),
        ("period", "Secant period", first.period, Kind.TIME, "2 pi sqrt(D*/A*)", ""),
        ("target_drift", "Target drift", chosen.targets[retrofit.governing], Kind.RATIO, "", ""),
        ("story_shear", "Shear needed", first.story_shears, force, "the worst pattern at A*", "first estimate"),
        ("frame_shear", "Frame's shear", first.frame_shears, force, "at the target, less P-delta", "guided pushover"),
        ("first_strength", "First estimate", first.damper_strengths, force, "the difference", "first estimate"),
    )
    return tuple(
        Step(name, label, np.asarray(value).tolist(), kind, how, source)
        for name, label, value, kind, how, source in rows
    )


def _drifts(retrofit: Retrofit, chosen: RetrofitPass) -> Table:
    limits, columns = retrofit.limits, [story_column(len(chosen.strengths))]
    for index, level in enumerate(limits.levels):
        at, members = f", {level}" * bool(level), limits.members[index]
        columns.append(Column(f"Target{at}", chosen.targets[index], Kind.RATIO))
        if members:
            by_member = chosen.targets[index] < np.minimum(limits.drift_limits[index], WIDEST_TARGET)
            causes = [
                (name or "a member") if binds else "drift limit"
                for name, binds in zip(members.first, by_member, strict=True)
            ]
            columns.append(Column(f"Set by{at}", causes))
        for heading, trial in (("As built", retrofit.as_built), ("With dampers", chosen.pushed)):
            cells = trial.drift_ratios[index] if trial and trial.has_points else [None] * len(chosen.strengths)
            columns.append(Column(heading + at, cells, Kind.RATIO))
        if chosen.shaken:
            columns.append(Column(f"Mean of histories{at}", chosen.shaken.drift_ratios[index].mean(axis=0), Kind.RATIO))
    note = "As built and with dampers: at the performance point of the worst pushover, or a dash if one has none."
    return Table("retrofit_drifts", "Story drifts of the design", columns, note)


def _passes(passes: list[RetrofitPass], chosen: RetrofitPass) -> Table:
    def largest(trial: RetrofitPass) -> float | None:
        return trial.pushed_usage.max() if trial.pushed.has_points else None

    def least(trial: RetrofitPass) -> float | None:
        return min(trial.pushed_usage[trial.strengths > 0], default=None) if trial.pushed.has_points else None

    def remark(trial: RetrofitPass) -> str:
        remarks = {
            "no performance point": not trial.pushed.has_points,
            "held by the columns": trial.is_held,
            "overloads a column": trial.overloads_columns,
            "chosen": trial is chosen,
        }
        return ", ".join(words for words, applies in remarks.items() if applies)

    columns = [
        story_column(len(passes), "Pass"),
        Column("Sum of the strengths", [trial.cost for trial in passes], Kind.FORCE),
        Column("Largest drift / target", [largest(trial) for trial in passes], Kind.NUMBER),
        Column("Least, with dampers", [least(trial) for trial in passes], Kind.NUMBER),
        Column("In histories", [trial.shaken_usage.max() if trial.shaken else None for trial in passes], Kind.NUMBER),
        Column("Remark", [remark(trial) for trial in passes]),
    ]
    return Table("retrofit_passes", "Passes of the design", columns)


def _assumptions(retrofit: Retrofit, chosen: RetrofitPass) -> Iterator[str]:
    limits, spec = retrofit.limits, retrofit.study.spec
    method, _ = capacity_method(spec)
    bounds = "both bounds" if retrofit.pushes_upper_bound else "their lower bound"
    further = (
        "" if retrofit.motions else f" So does one under the Ai distribution for {retrofit.estimate.period:.3g} s."
    )
    yield (
        f"The dampers are sized so that no story passes its target at the performance point by {METHODS[method]}, "
        f"with the dampers at {bounds}. The worst push of [pushover] counts.{further}"
    )
    yield (
        "The stories' strengths rise to one peak and then fall, as far as the columns and the smallest devices allow. "
        "That profile begins anew where infills begin or end."
    )
    yield (
        f"The devices yield at 1/{retrofit.table.damper_ductility:g} of their story's target drift"
        f"{at_level(limits.levels[retrofit.governing])}, or as near as they can be built."
    )
    if chosen.shaken:
        statistic = spec.checks.statistic
        margin = "" if statistic == "maximum" else f", with a margin for {MARGIN.confidence:.0%} confidence,"
        yield (
            f"A story gets stronger dampers where the {STATISTIC_NAMES[statistic]} of its drift{margin} passes its "
            f"target under {motions_phrase(retrofit.motions)}. The same holds for its devices' ductility and their "
            "capacity. Real records scatter more, and may give larger drifts."
        )
    else:
        yield (
            "No histories correct the design (`motions`). In a frame of five stories or more, the higher modes may "
            "then take an upper story far past its target."
        )
    if any(limits.members):
        yield "A story's target is also no more than the drift at which its first member fails its check in a pushover."
    if np.isinf(limits.drift_limits).any():
        yield f"Where there is no drift limit, the target is at most {WIDEST_TARGET:.0%}."
    if limits.bare_columns:
        yield (
            "The bays of a story share its strength equally, unless a column would then fail column_axial with the "
            "dampers at their upper bound."
        )
    idle = [story + 1 for story in retrofit.open_stories if not chosen.strengths[story]]
    if chosen.layout.frames and idle:
        yield f"No dampers are put in {named_stories(idle)}."


def cautions(retrofit: Retrofit, chosen: RetrofitPass) -> Iterator[str]:
    """What the design could not do, each with its remedy."""
    limits, usage = retrofit.limits, chosen.story_usage
    if weak := list(dict.fromkeys(name for each in limits.members if each for name in each.beyond_help)):
        yield (
            f"{len(weak)} members fail below a drift of {LEAST_TARGET:.1%}, which dampers cannot prevent, and the "
            f"design leaves them out: {listed(weak)}. Strengthen them, and give the study their new sections."
        )
    if chosen.holds and not chosen.strengths.any():
        yield "The building meets its targets as it stands, so no dampers are added."
    if usage.max() <= 1 and not chosen.overloads_columns:
        return
    story = int(np.argmax(usage))
    miss = f"Story {story + 1} reaches {usage[story]:.3f} times its target"
    if not chosen.pushed.has_points:
        miss = f"The building has no performance point near its target, and gives way in story {story + 1}"
    closed = [each + 1 for each in np.flatnonzero(usage > 1).tolist() if each not in retrofit.open_stories]
    if closed:
        yield f"{miss}. Add devices without a size in {named_stories(closed)}."
    elif chosen.columns and (chosen.is_held or chosen.overloads_columns):
        worst = [chosen.columns.names[index] for index in np.argsort(-chosen.columns.excess)[:2]]
        start = (
            f"{miss}, since the columns cannot carry stronger dampers" if usage[story] > 1 else "A column is overloaded"
        )
        yield (
            f"{start}; nearest to their axial limits are {' and '.join(worst)}. Offer devices in more bays, next to "
            "each other, or strengthen those columns; `hold_columns = false` shows what they would have to carry."
        )
    else:
        yield (
            f"{miss}, and stronger dampers do not help enough. Offer more bays, ease the limit, or change "
            "`damper_ductility`: more for stiffer devices, less for devices that last longer."
        )
