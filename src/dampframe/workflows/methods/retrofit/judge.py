"""How a pass of the retrofit method is judged: each story's usage at each hazard level, for the search.

Pushovers. Let r be a story's drift at the performance point over its target, and s the share of its strength that it
uses there. A story near its strength may drift little, and yet take all the drift once it is a little weaker. So

    usage = max(r, s^2 min(R, 0.9 sqrt(R)))

where R is the largest r of the stories that may get dampers. This changes no pass's worst usage. It keeps the search
from weakening such a story fast, and after a far miss lets stories that do not harden grow together.

Histories under the method's own motions show what a pushover cannot: the higher modes. There

    usage = the study's statistic of (drift/target) + the search's margin

and the same holds for the devices' ductility over their capacity.

The search is given the square root of each usage. That halves its steps, as a frame with softening infills needs.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dampframe.assessment.histories.element_demands import device_wear
from dampframe.assessment.statistics import Statistic, statistic_of
from dampframe.assessment.verdict import Check, Usage, Verdict
from dampframe.basics.arrays import Array
from dampframe.basics.units import Kind
from dampframe.design.retrofit.columns import ColumnForces
from dampframe.design.retrofit.story_curves import StoryCurves
from dampframe.jobs import Runner
from dampframe.search.trial import Findings, Trial
from dampframe.search.usage import Margin, Place, Use
from dampframe.structure.building import Building
from dampframe.structure.layout import Layout
from dampframe.study.loader import Study
from dampframe.study.schema import StudyFile
from dampframe.workflows.building_analyses import BuildingAnalyses
from dampframe.workflows.methods.retrofit.pushes import Pushed
from dampframe.workflows.own_motions import own_histories

MARGIN = Margin()
_PUSH_RESERVE = 1.008  # the same push in other steps differs a little


@dataclass(frozen=True, eq=False)
class Shaken:
    """Peak drift ratios, and the devices' demands over their capacities, both (level, motion, story).

    `collapsed` is the share of the runs that did so. They have the collapse drift in every story.
    """

    drift_ratios: Array
    wear: Array
    collapsed: float


@dataclass(frozen=True, eq=False, repr=False)
class RetrofitPass(Trial):
    """A trial with its analyses. `strengths` are by story, and `targets` by level and story.

    It `is_held` if the columns kept it weaker than the search asked.
    """

    layout: Layout
    strengths: Array
    targets: Array
    pushed: Pushed
    shaken: Shaken | None
    columns: ColumnForces | None = None
    is_held: bool = False
    overloads_columns: bool = False

    @property
    def holds(self) -> bool:
        return super().holds and not self.overloads_columns

    @property
    def pushed_usage(self) -> Array:
        """Each story's, at its worst level."""
        return np.asarray(_over_targets(self.pushed.drift_ratios, self.targets).max(axis=0))

    @property
    def shaken_usage(self) -> Array:
        """The same in the histories, with the margin; zeros without any."""
        usage = np.zeros(len(self.strengths))
        for use in self.uses:
            story = use.place.story
            if use.check.basis == "histories" and story is not None:
                usage[story] = max(usage[story], use.usage**2)
        return usage

    @property
    def story_usage(self) -> Array:
        return np.maximum(self.pushed_usage, self.shaken_usage)


def shake(spec: StudyFile, building: Building, motions: int, runner: Runner) -> Shaken:
    factors = [level.factor_on_spectrum for level in spec.hazard.levels] or [1.0]
    histories = own_histories(spec, BuildingAnalyses(building, runner, "compiled"), motions, factors)
    drifts = np.full((len(histories), building.stories), spec.analysis.collapse_drift)
    wear = np.zeros_like(drifts)
    for number, history in enumerate(histories):
        if history.response:
            drifts[number] = history.response.peak.drift_ratio
            wear[number] = device_wear(building, history.response)
    collapsed = sum(not history.response for history in histories) / len(histories)
    shape = (len(factors), motions, building.stories)
    return Shaken(drifts.reshape(shape), wear.reshape(shape), collapsed)


def findings(
    study: Study, targets: Array, curves: StoryCurves, open_stories: list[int], pushed: Pushed, shaken: Shaken | None
) -> Findings:
    """`curves` are those of the stories with their dampers. A push without a performance point loses the whole pass."""
    uses: list[Use] = []
    statistic = study.spec.checks.statistic
    for level, target in enumerate(targets):
        ratios = _over_targets(pushed.drift_ratios[level], target)
        worst = ratios[open_stories].max()
        at_risk = curves.strength_used(pushed.drift_ratios[level], target) ** 2 * min(worst, 0.9 * np.sqrt(worst))
        uses += _uses("drift", "pushovers", ratios, _PUSH_RESERVE * np.maximum(ratios, at_risk))
        if shaken:
            uses += _shaken_uses("drift", _over_targets(shaken.drift_ratios[level], target), statistic)
            uses += _shaken_uses("device_ductility", shaken.wear[level], statistic)
    checks = tuple(use.check for use in uses if use.place.story == 0)
    collapsed = shaken.collapsed if shaken else 0.0
    return Findings(study, Verdict(checks), tuple(uses), lost=collapsed if pushed.has_points else 1.0)


def _shaken_uses(name: str, runs: Array, statistic: Statistic) -> Sequence[Use]:
    """From each run's demand over its limit, by story."""
    ratios = statistic_of(runs, statistic)
    margins = MARGIN.of(Usage((), ratios, runs), ratios, np.zeros(len(ratios)), statistic)
    return _uses(name, "histories", ratios, ratios + margins)


def _uses(name: str, basis: str, ratios: Array, usage: Array) -> Sequence[Use]:
    """One check at each story, with the square roots that the search is given."""
    check = Check(name, name, float(ratios.max()), 1.0, Kind.NUMBER, basis=basis)
    margins = np.sqrt(usage) - np.sqrt(ratios)
    pairs = zip(np.sqrt(ratios).tolist(), margins.tolist(), strict=True)
    return [Use(check, Place(f"story {story + 1}", story), *pair) for story, pair in enumerate(pairs)]


def _over_targets(drifts: Array, targets: Array) -> Array:
    """A basement has no target, and uses nothing."""
    return np.asarray(drifts / np.where(targets > 0, targets, np.inf))
