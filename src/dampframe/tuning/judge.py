"""The judge of a tuning: the analyses and checks of `run`, and the limits of `[tune]`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from dampframe.analysis.results import EngineName
from dampframe.assessment.checks import ResponseLimits, StaticPeak, response_checks
from dampframe.assessment.verdict import Check, Usage
from dampframe.basics.arrays import Array
from dampframe.basics.units import Kind
from dampframe.design.sizing.stories import TOLERANCE
from dampframe.jobs import Runner
from dampframe.search.trial import Findings
from dampframe.search.usage import Margin
from dampframe.study.loader import Study
from dampframe.study.motions import Suite
from dampframe.tuning.sizes.dampers import Dampers
from dampframe.workflows.full_run.judging import analyse_and_judge
from dampframe.workflows.history.result import HistoryResult
from dampframe.workflows.history.run import suites_of
from dampframe.workflows.project import Project
from dampframe.workflows.trial_judge import findings_of, hinge_twin

STIFFNESS_BOUNDS = ("min_stiffness_ratio", "max_stiffness_ratio")

SuitesOf = Callable[[Project], tuple[Suite, ...]]


@dataclass(frozen=True, eq=False)
class TuningJudge:
    """It runs the records that `suites` gives. The compiled engine runs a frame of fibers as its twin with hinges."""

    runner: Runner
    dampers: Dampers
    engine: EngineName
    suites: SuitesOf = suites_of

    def project(self, study: Study) -> Project:
        twin = hinge_twin(study) if self.engine == "compiled" else {}
        return Project(study.with_values({"analysis.engine": self.engine} | twin), self.runner)

    def findings(self, study: Study) -> Findings:
        project, table = self.project(study), study.spec.tune
        judged = analyse_and_judge(project, self.suites(project), keep_series=False)
        own_checks = [*_eta_checks(judged.history, table.eta_capacity), *self._stiffness_checks(project)]
        found = findings_of(study, judged, Margin(table.confidence, bounds_largest=True), self.project, own_checks)
        # Sizing holds the stiffness at its bounds whatever the strength, so a bound that is kept limits no step.
        uses = (use for use in found.uses if use.ratio > 1 or use.check.name not in STIFFNESS_BOUNDS)
        return replace(found, uses=tuple(uses))

    def _stiffness_checks(self, project: Project) -> Iterator[Check]:
        """The dampers' story stiffness over the frame's against its bounds, with the tolerance of sizing."""
        dampers, frame = self.dampers, self.dampers.frame.stiffness
        least = (1 - TOLERANCE) * dampers.least_stiffness / frame
        most = (1 + TOLERANCE) * dampers.most_stiffness / frame
        ratios = dampers.totals(project.design.structure)[0] / frame
        if least.any():
            yield _by_story("min_stiffness_ratio", "Least stiffness ratio, against the dampers'", least, ratios)
        if np.isfinite(most).any():
            yield _by_story("max_stiffness_ratio", "Stiffness ratio", ratios, most)


def _eta_checks(history: HistoryResult, capacities: tuple[float, ...] | None) -> Iterator[Check]:
    for suite in history.levels if capacities else ():
        checks = response_checks(history.building, suite, ResponseLimits(eta=capacities), StaticPeak((), ""))
        yield from (check for check in checks if check.name == "eta")


def _by_story(name: str, label: str, demands: Array, limits: Array) -> Check:
    stories = [f"story {number}" for number in range(1, len(demands) + 1)]
    ratios = demands / np.maximum(limits, 1e-3 * demands + 1e-30)  # a limit may be zero
    worst = int(np.argmax(ratios))
    demand, limit = float(demands[worst]), float(limits[worst])
    basis = "the devices' sizes, with the tolerance of sizing"
    return Check(name, label, demand, limit, Kind.NUMBER, "", stories[worst], basis, usage=Usage(stories, ratios))
