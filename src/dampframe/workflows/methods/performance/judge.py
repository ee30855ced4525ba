"""The judge of the performance method: `run`'s analyses and checks, under the motions that the design is made for."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal

from dampframe.analysis.results import Modes
from dampframe.jobs import Runner
from dampframe.search.motions import MotionChoice, Motions, shortened
from dampframe.search.trial import Findings
from dampframe.search.usage import Margin
from dampframe.study.loader import Study
from dampframe.study.motions import Suite, load_suites, needs_first_period, suites_from
from dampframe.workflows.full_run.analyses import Analyses
from dampframe.workflows.full_run.judging import analyse_and_judge, judge
from dampframe.workflows.history.run import history_of
from dampframe.workflows.project import Project
from dampframe.workflows.trial_judge import findings_of, hinge_twin

MARGIN = Margin()
_PUSH_STEPS = 80
_FREE_VIBRATION = 1.0  # s, after a shortened record


@dataclass(frozen=True, eq=False)
class DesignJudge:
    """It runs the motions of the `design`, those set `aside`, or `both`, and names them in the study that it judges.

    While it `is_quick`, the records are shortened, and a fiber frame is analysed as its twin with hinges.
    """

    runner: Runner
    choice: MotionChoice
    suite: Literal["design", "aside", "both"] = "design"
    is_quick: bool = True
    motions: Motions | None = None
    _loaded: dict[str, tuple[Suite, ...]] = field(default_factory=dict)

    def findings(self, study: Study) -> Findings:
        project = self._project(study)
        modes = project.analyses.modes()
        motions = self.motions or self.choice.at(modes.axis_periods)
        tables = {"design": motions.design, "aside": motions.aside, "both": motions.design + motions.aside}
        study = study.with_values({"records": tables[self.suite]})
        judged = analyse_and_judge(project, self._suites(study, modes), keep_series=False, is_trial=self.is_quick)
        found = findings_of(study, judged, MARGIN, self._project, has_own_rules=True)
        return replace(found, analyses=(judged, motions))

    def modes(self, study: Study) -> Modes:
        return self._project(study).analyses.modes()

    def _suites(self, study: Study, modes: Modes) -> tuple[Suite, ...]:
        key = repr((study.spec.records, self.is_quick, needs_first_period(study) and modes.periods.tolist()))
        if key not in self._loaded:
            suites = load_suites(study, modes.first_period, axis_periods=modes.axis_periods)
            quick = (replace(suite, records=tuple(map(shortened, suite.records))) for suite in suites)
            self._loaded.clear()
            self._loaded[key] = tuple(quick) if self.is_quick else suites
        return self._loaded[key]

    def _project(self, study: Study) -> Project:
        keys: dict[str, Any] = {"analysis.engine": "compiled", "static": None, "sweep": None}
        if self.is_quick:
            keys |= hinge_twin(study) | {
                "pushover.replay": None,
                "pushover.steps": min(study.spec.pushover.steps, _PUSH_STEPS),
            }
            if not study.spec.checks.residual_drift_limit:
                keys["analysis.free_vibration"] = _FREE_VIBRATION
        return Project(study.with_values(keys), self.runner)

    def by_statics(self, study: Study) -> Findings:
        """Without any push or history: what gravity and the devices' upper bounds ask, and all that lacks data."""
        suites = suites_from(study, [], None)

        def unanalysed(project: Project) -> Analyses:
            return Analyses(project, None, history_of(project, suites), suites)

        judged = judge(unanalysed(self._project(study)), unanalysed)
        return findings_of(study, judged, MARGIN, self._project, has_own_rules=True)
