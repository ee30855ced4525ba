"""Changes to a study that has no design, as remedies for the search to try. Only what was tried is advised."""

import json
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np

from dampframe.assessment.verdict import Check
from dampframe.basics.errors import InputError, quietly
from dampframe.basics.units import Kind
from dampframe.design.displacement.refinement.passes import Pass
from dampframe.design.result import Design
from dampframe.jobs import Runner
from dampframe.search.remedies import Attempt, Remedy, attempts, larger_beams, larger_columns, larger_devices, more_bays
from dampframe.search.trial import Sizes, Trial
from dampframe.search.usage import Place, Use
from dampframe.study.loader import Study
from dampframe.workflows.refinement.judge import findings_of, weak_members
from dampframe.workflows.refinement.problem import refinement_of
from dampframe.workflows.refinement.remedies import made_to_measure, more_hoops, open_bars, wider_foundation

MOST_TRIES = 12
_OF_DETAILS = (open_bars, more_hoops, more_hoops, wider_foundation)
_OF_DAMPERS = (more_bays, larger_devices, made_to_measure)
_REMEDIES = (*_OF_DETAILS, *_OF_DAMPERS, *(*_OF_DETAILS, larger_beams, larger_columns) * 3)
_FOR_THE_PAPER = (made_to_measure, *(larger_beams, made_to_measure, larger_columns) * 2)
_WITHOUT_SIZES = 2.0  # the usage of a study for which the paper's method finds none


class NoDesignError(InputError):
    """No pass was a design. `changes` give one, as `Study.with_values` takes them; they are empty if none was found."""

    def __init__(self, message: str, changes: Mapping[str, Any] | None = None) -> None:
        super().__init__(message)
        self.changes = dict(changes or {})


def no_design(study: Study, failing: Trial, runner: Runner) -> NoDesignError:
    """Says what lacks, and which changes give a design."""
    opening = f"{study.path}: design.refine: no design was found for this study: {'; '.join(_lacks(failing))}."
    last = _last_attempt(study, failing, lambda changed: refinement_of(changed, runner)[1], _REMEDIES)
    changes = dict(_differences(study.data, last.study.data))
    if last.works:
        found = f"there is one, whose worst story drifts 1/{1 / last.trial.findings.analyses.prediction.worst:.0f}"
        return NoDesignError(f"{opening}\nWith these changes, which were tried, {found}:{_lines(changes)}", changes)
    even_so = f" Even with these, {_lacks(last.trial)[0]}:{_lines(changes)}" if changes else ""
    return NoDesignError(f"{opening}\nNo change was found that gives one.{even_so}")


def paper_advice(study: Study, design: Callable[[Study], Design]) -> str:
    """For the paper's method: the changes with which `design` finds its sizes and meets its checks, if any."""

    def solve(changed: Study) -> Trial:
        try:
            with quietly():
                ratios = {check.name: check.demand / check.limit for check in design(changed).checks}
        except InputError:
            ratios = {"sizes": _WITHOUT_SIZES}
        uses = []
        for name, ratio in ratios.items():
            place = Place("the frames", role="column" if name == "strong_columns" else "beam")
            uses.append(Use(Check(name, name, ratio, 1.0, Kind.NUMBER), place, ratio))
        return Trial(Sizes(np.zeros(0)), 0.0, findings_of(changed, uses))

    last = _last_attempt(study, solve(study), solve, _FOR_THE_PAPER)
    lines = _lines(dict(_differences(study.data, last.study.data)))
    return f"\nWith these changes, which were tried, the method finds its sizes:{lines}" if last.works else ""


def _last_attempt(study: Study, failing: Trial, solve: Callable[[Study], Trial], own: Sequence[Remedy]) -> Attempt:
    """The last that works, which has the fewest changes; or else the last of all."""
    with quietly():
        made = [Attempt((), failing, study), *islice(attempts(study, failing, solve, own), MOST_TRIES)]
    return max(reversed(made), key=lambda attempt: attempt.works)


def _lacks(failing: Trial) -> list[str]:
    """A sentence on the drift if it is too large, and one on the worst beam and column of each check that fails."""
    made: Pass = failing.findings.analyses
    uses = sorted(weak_members(made), key=lambda use: use.ratio)
    worst = {(use.check.name, use.place.role): use.check.label for use in uses}
    return [_too_soft(made), *worst.values()] if made.usage > 1 else list(worst.values())


def _too_soft(made: Pass) -> str:
    (story, what), shaking = made.governing, made.prediction.shaking
    if what == "devices":
        return f"at best the devices of story {story + 1} need {made.usage:.2f} times their capacity of ductility"
    drift, allowed, where = made.prediction.worst, made.aim, ""
    if shaking and what == "pushover":
        drift, allowed, where = shaking.pushed[story], shaking.pushed[story] / made.usage, " in the LB pushover"
    elif shaking:
        drift, where = shaking.bounds[story], " in the design's histories, with the margin"
    drifts = f"drifts 1/{1 / drift:.0f}" if math.isfinite(drift) else "drifts far more"
    return f"at best story {story + 1} {drifts}{where}, where 1/{1 / allowed:.0f} is allowed"


def _differences(old: Any, new: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    """The keys of a study's data that have changed, with their new values; None where one is removed."""
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        for name in {**old, **new}:
            yield from _differences(old.get(name), new.get(name), f"{key}.{name}" if key else name)
    elif key == "frames":
        for number, frames in enumerate(zip(old, new, strict=True), 1):
            yield from _differences(*frames, f"frames[{number}]")
    elif _as_typed(old) != _as_typed(new):
        yield key, new


def _lines(changes: Mapping[str, Any]) -> str:
    return "".join(
        f"\n  remove {key}" if value is None else f"\n  {key} = {_as_typed(value)}"
        for key, value in sorted(changes.items())
    )


def _as_typed(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_as_typed, value))}]"
    if isinstance(value, Mapping):
        return f"{{ {', '.join(f'{key} = {_as_typed(each)}' for key, each in value.items())} }}"
    return json.dumps(value, ensure_ascii=False, default=str)
