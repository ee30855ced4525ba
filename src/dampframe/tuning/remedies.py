"""When no design meets the target: the search's remedies, after those that only a tuning has."""

from collections.abc import Callable
from functools import partial
from typing import Any

from dampframe.exchange.study_text import study_text
from dampframe.search.remedies import Attempt, Change, attempts
from dampframe.search.trial import Trial
from dampframe.structure.sections import RcSection
from dampframe.study.design.displacement import DisplacementDesign
from dampframe.study.loader import Study
from dampframe.tuning.problem import TuningProblem
from dampframe.tuning.search import search_from
from dampframe.workflows.project import Project, run_design
from dampframe.workflows.refinement.advice import NoDesignError

_TRIALS = 10  # for each change
_BOUNDS = ("max_strength", "max_stiffness_ratio", "min_strength", "min_stiffness_ratio", "keep_yield_drift")


def advice_for(problem: TuningProblem, failing: Trial, tell: Callable[[Attempt], None]) -> tuple[Attempt, ...]:
    """All that were tried, in order; but any that works comes last, and of two that do, the one with fewer changes."""

    def search_briefly(study: Study) -> Trial:
        changed = TuningProblem(Project(study, problem.project.runner), {})
        return search_from(changed, changed.first("compiled"), lambda _: None, _TRIALS, is_hurried=True).best

    own = [partial(remedy, problem) for remedy in (_refined_design, _no_bounds, _other_bars, _made_to_measure)]
    made = []
    for attempt in attempts(problem.given, failing, search_briefly, own):
        made.append(attempt)
        tell(attempt)
    return tuple(sorted(made, key=lambda attempt: attempt.works))


def _refined_design(problem: TuningProblem, study: Study, failing: Trial) -> Change | None:
    """The displacement method with `refine`, and with any changes that it asks for itself."""
    design = problem.base.spec.design
    if not isinstance(design, DisplacementDesign) or design.refine:
        return None
    keys: dict[str, Any] = {"design.refine": True}
    try:
        run_design(problem.base.with_values(keys), runner=problem.project.runner)
    except NoDesignError as refusal:
        if not refusal.changes:
            return None
        keys |= refusal.changes
    words = (f"no {key}" if value is None else f"{key} = {_as_typed(value)}" for key, value in keys.items())
    return Change(problem.base.with_values(keys), f"a new design ({', '.join(words)})")


def _as_typed(value: Any) -> str:
    """In TOML, on one line."""
    text = study_text({"table": {"key": value}}).partition("key = ")[2]
    return " ".join(text.split()).replace(", ]", " ]")


def _no_bounds(problem: TuningProblem, study: Study, failing: Trial) -> Change | None:
    keys = [f"tune.{key}" for key in _BOUNDS if getattr(study.spec.tune, key)]
    return Change(study.with_values(dict.fromkeys(keys)), f"no {' and no '.join(keys)}") if keys else None


def _other_bars(problem: TuningProblem, study: Study, failing: Trial) -> Change | None:
    has_rc = any(isinstance(member.section, RcSection) for member in problem.project.building.members)
    if study.spec.tune.members or not has_rc:
        return None
    return Change(study.with_values({"tune.members": True}), "other bars (tune.members = true)")


def _made_to_measure(problem: TuningProblem, study: Study, failing: Trial) -> Change | None:
    if not any(group.offered for group in problem.groups):
        return None
    changed = study.with_values({"tune.sizing": "panel", "tune.catalogue": None})
    return Change(changed, 'damper columns beyond the catalogue (tune.sizing = "panel")')
