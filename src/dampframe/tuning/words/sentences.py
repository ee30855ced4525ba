"""A tuning's verdict, its findings and its progress in words."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from dampframe.assessment.confidence.margin import true_confidence
from dampframe.basics.phrases import at_level
from dampframe.basics.units import Kind
from dampframe.design.sizing.bar_weight import bar_weight
from dampframe.design.sizing.tables import steel_weight
from dampframe.search.remedies import Attempt
from dampframe.search.trial import Trial
from dampframe.tuning.trial import TuningTrial

_FEW_RECORDS = 7
_LIMITS_OF_DAMAGE = {"device_cumulative_ductility", "eta"}


def headline(after: TuningTrial, under_set_aside: TuningTrial | None) -> str:
    if after.verdict.outcome == "failed":
        return "FAILED: the target is not met by any design that was tried"
    if not after.passed:
        return "NO VERDICT: no check fails, but not all of them pass"
    if under_set_aside and not under_set_aside.is_within_limits:
        return "TARGET MET under the records of the search, but NOT under those set aside"
    return "TARGET MET" if after.holds else "TARGET MET, but WITHOUT the margin for the records' scatter"


def totals(before: TuningTrial, after: TuningTrial) -> Iterator[str]:
    def change(name: str, of: Callable[[TuningTrial], float]) -> str:
        old, new = (after.study.units.show(of(trial), Kind.FORCE) for trial in (before, after))
        return f"{name}: {new}, from {old}."

    if before.strength.any():
        yield change("Total damper strength", lambda trial: trial.strength.sum())
    if before.viscous.any():
        yield change("Total viscous force", lambda trial: trial.viscous.sum())
    if before.sizes.steps:
        yield change("Steel", lambda trial: trial.cost)
        yield change("In the dampers", lambda trial: steel_weight(trial.project.design.structure))
        yield change("In the bars", lambda trial: bar_weight(trial.project.building))


def origin(after: TuningTrial, trials: Sequence[TuningTrial], passes: Sequence[TuningTrial]) -> str:
    """Which design was chosen; and if it fails, why that one."""
    name, tried = ("trial", trials) if any(trial.study is after.study for trial in trials) else ("pass", passes)
    number, chosen = next(each for each in enumerate(tried, 1) if each[1].study is after.study)
    which = f"The design is that of {name} {number} of {len(tried)}, run in OpenSees."
    if after.verdict.outcome != "failed" or not after.is_complete or len(tried) == 1:
        return which
    if tried[0].is_complete and max(tried[0].drift_usage or 0.0, 1.0) < (chosen.drift_usage or 0.0):
        return f"{which} The starting design drifts less, but is outside the bounds on size or stiffness."
    if "drift" in after.excesses:
        return f"{which} Of those tried, it comes nearest to the drift limit."
    return f"{which} Of those that meet the drift limit, it comes nearest to the other limits."


def margin(after: TuningTrial) -> Iterator[str]:
    records = len(after.suites[0].records)
    if not after.is_within_limits:
        return
    if records == 1:
        yield "One record shows no scatter, so the design has no margin for other records; give at least seven."
    elif any(use.margin for use in after.uses):
        use = max((each for each in after.uses if each.check.name == "drift"), key=lambda each: each.usage)
        more = " More records usually give a smaller margin." * (records < _FEW_RECORDS)
        confidence = true_confidence(records, after.study.spec.tune.confidence)
        yield (
            f"Margin for the scatter of {records} records, at {100 * confidence:.3g}% confidence: the drift of "
            f"{use.place.name}{at_level(use.check.level)} is at {use.ratio:.1%} of its limit, and with the margin at "
            f"{use.usage:.1%}.{more}"
        )


def set_aside(trial: TuningTrial) -> Iterator[str]:
    checks, units = trial.verdict.checks, trial.study.units
    telling = [check for check in checks if check.name == "drift" or check.status == "failed"]
    return (f"Records set aside: {check.sentence(units)}" for check in telling)


def unlimited_damage(before: TuningTrial, after: TuningTrial) -> Iterator[str]:
    """A caution if the dampers yield more than they did, and nothing limits that."""
    old, new = _cumulative_ductility(before), _cumulative_ductility(after)
    is_limited = any(check.name in _LIMITS_OF_DAMAGE for check in after.verdict.checks)
    if round(new) > round(old) and not is_limited:
        yield (
            f"Caution: the dampers' cumulative ductility rises from {old:.0f} to {new:.0f} in the worst run, and "
            "no capacity limits it; set their `cumulative_capacity`."
        )


def _cumulative_ductility(trial: TuningTrial) -> float:
    runs = (run for suite in trial.history.levels for run in suite.responses)
    return max((float(run.device_cumulative_ductility.max(initial=0.0)) for run in runs), default=0.0)


def advice(after: TuningTrial, attempts: Sequence[Attempt], advised: Path | None) -> Iterator[str]:
    yield from (attempt_sentence(attempt) for attempt in attempts if not attempt.works or attempt is attempts[-1])
    if advised:
        yield f"The study with that change is {advised.name}; run it, or tune it for less."
    elif after.verdict.outcome == "failed" and not any(attempt.works for attempt in attempts):
        yield "None of these changes is enough." if attempts else "No larger change was tried."


def attempt_sentence(attempt: Attempt) -> str:
    trial, changes = attempt.trial, ", then ".join(attempt.changes)
    if attempt.works:
        return (
            f"A design exists with {changes}: in the compiled engine it is within every limit, with {_cost(trial)} and "
            f"the drift at {trial.drift_usage:.1%} of its limit."
        )
    return f"Tried, and not enough: {changes}; {_worst(trial)}."


def _worst(trial: Trial) -> str:
    if not trial.is_complete:
        return "not every run reached its end"
    use = max(trial.uses, key=lambda each: each.ratio)
    return f"'{use.check.label}' stays at {use.ratio:.1%} of its limit"


def _cost(trial: Trial) -> str:
    amount = trial.study.units.show(trial.cost, Kind.FORCE)
    return f"{amount} of steel" if trial.sizes.steps else f"a total strength of {amount}"


def progress_sentence(name: str, number: int, trial: TuningTrial) -> str:
    if not trial.is_complete:
        return f"{name} {number}: {_cost(trial)}, not every run reached its end"
    worst = f"worst check at {trial.usage:.1%} with the margin ({trial.worst.check.name})"
    return f"{name} {number}: {_cost(trial)}, drift at {trial.drift_usage:.1%} of its limit, {worst}"
