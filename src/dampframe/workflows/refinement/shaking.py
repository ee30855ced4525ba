"""A refined design's drifts and forces from its own histories, in place of what its pushovers predict."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dampframe.analysis.results import History, HistoryResponse
from dampframe.assessment.acceptance.usage import MemberLimits
from dampframe.assessment.capacity.design_push import DesignPush
from dampframe.assessment.confidence.evidence import MOST_PUSHOVER_EXCESS
from dampframe.assessment.histories.element_demands import device_wear, member_envelope
from dampframe.assessment.statistics import STATISTIC_NAMES, Statistic, statistic_of
from dampframe.assessment.verdict import Usage
from dampframe.basics.arrays import Array
from dampframe.design.displacement.equations import frame_damping
from dampframe.design.displacement.refinement.passes import STRENGTH_POWER
from dampframe.design.displacement.refinement.prediction import MemberForces, Prediction, Shaking
from dampframe.search.usage import Margin
from dampframe.structure.building import Building

ADVISED_MOTIONS = 20
MOST_PUSHED = 0.98 * MOST_PUSHOVER_EXCESS  # the same push in other steps differs a little
_MARGIN = Margin()
_LACK_AT_COLLAPSE = 1.5


@dataclass(frozen=True)
class ShakingRules:
    """The histories' `statistic` is held to the drift ratio `aim`, and the adaptive LB push to `most_pushed`."""

    statistic: Statistic
    aim: float
    most_pushed: float

    def notes(self, motions: str) -> Iterator[str]:
        """`motions` tells which they are."""
        with_margin = f", with Student's margin for its scatter at {_MARGIN.confidence:.0%} confidence,"
        kept = "" if self.statistic == "maximum" else with_margin
        yield (
            f"Each pass is also run under {motions} (design.motions), with the study's damping. The study's records "
            f"are not used. A story's predicted drift is the {STATISTIC_NAMES[self.statistic]} of these runs. That"
            f"{kept} is held to the drift that is aimed at, and the devices' ductility and cumulative ductility "
            "likewise to their capacities. No run may collapse, and step 7's demand is at least the runs' largest."
        )
        if math.isfinite(self.most_pushed):
            yield (
                f"The adaptive LB pushover may predict up to {MOST_PUSHED:.2f} times the drift limit, since `run` "
                "doubts records that give much less than it. checks.records_govern = true lifts this bound."
            )

    def bound(self, runs: Array) -> Array:
        """Each story's statistic with the search's margin, from the values by run and story."""
        values = statistic_of(runs, self.statistic)
        stories_alike = np.zeros(len(values))
        return values + _MARGIN.of(Usage((), values, runs), values, stories_alike, self.statistic)


def with_histories(
    pushed: Prediction, adaptive: DesignPush, histories: Sequence[History], rules: ShakingRules, limits: MemberLimits
) -> Prediction:
    """`pushed` has its performance points. A collapse counts like a push that has none."""
    responses = [each.response for each in histories if each.response]
    static = replace(adaptive, own_damping=frame_damping(0.0)).peak_drifts
    if static is None or len(responses) < len(histories):
        return replace(pushed, drifts=None, lack=max(pushed.lack, _LACK_AT_COLLAPSE))
    building, drifts = adaptive.building, np.array([each.peak.drift_ratio for each in responses])
    bounds, wear = rules.bound(drifts), rules.bound(np.array([device_wear(building, each) for each in responses]))
    usage = np.max([bounds / rules.aim, wear, static / rules.most_pushed], axis=0)
    shaken = _forces(building, responses, limits)
    return replace(
        pushed,
        drifts=statistic_of(drifts, rules.statistic),
        lack=float(usage.max() ** STRENGTH_POWER),
        forces={name: _larger(forces, shaken[name]) for name, forces in pushed.forces.items()},
        shaking=Shaking(static, bounds, wear, usage),
    )


def _forces(building: Building, responses: Sequence[HistoryResponse], limits: MemberLimits) -> dict[str, MemberForces]:
    envelopes = [member_envelope(each) for each in responses]
    rows = np.column_stack(
        [
            np.max([each.peak.member_moment for each in responses], axis=0),
            -np.max([each.greatest_axial for each in envelopes], axis=0),
            -np.min([each.least_axial for each in envelopes], axis=0),
            np.nan_to_num([limits.usage(each).shear for each in responses]).max(axis=0),
        ]
    ).tolist()
    return {
        member.name: MemberForces((start, end), (low, high), 0.0, shear)
        for member, (start, end, low, high, shear) in zip(building.members, rows, strict=True)
    }


def _larger(pushed: MemberForces, shaken: MemberForces) -> MemberForces:
    return replace(pushed.envelope(shaken), shear_usage=max(pushed.shear_usage, shaken.shear_usage))
