"""A refined design's drifts and forces from its own histories, in place of what its pushovers predict."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dampframe.analysis.results import History, HistoryResponse
from dampframe.arrays import Array
from dampframe.assessment.acceptance.usage import MemberLimits
from dampframe.assessment.element_demands import device_wear, member_envelope
from dampframe.assessment.margin import margin
from dampframe.assessment.statistics import STATISTIC_NAMES, Statistic, statistic_of
from dampframe.design.displacement.refinement.prediction import MemberForces, Prediction, Shaking
from dampframe.structure.building import Building

ADVISED_MOTIONS = 20
CONFIDENCE = 0.95
MOST_PUSHED = 1.25  # times the aim: a little below the drift at which `run` doubts the records
_STRENGTH_POWER = 1.5  # on a drift over the aim, for the strength that lacks
_LACK_AT_COLLAPSE = 1.5


def shaking_notes(motions: str, statistic: Statistic) -> tuple[str, ...]:
    """`motions` tells which they are."""
    kept = f", with Student's margin for its scatter at {CONFIDENCE:.0%} confidence," * (statistic != "maximum")
    return (
        f"Each pass is also run under {motions} (design.motions), with the study's damping; its records are not used. "
        f"A story's predicted drift is the {STATISTIC_NAMES[statistic]} of these runs. That{kept} is held to the "
        "drift that is aimed at, and the devices' ductility and cumulative ductility likewise to their capacities. "
        f"No run may collapse, and the pushovers' drift may be at most {MOST_PUSHED:g} times that aimed at.",
        "Step 7's demand is also no less than the largest in these runs.",
    )


def with_histories(
    pushed: Prediction,
    building: Building,
    histories: Sequence[History],
    statistic: Statistic,
    aim: float,
    limits: MemberLimits,
) -> Prediction:
    """`pushed` has its performance points. A collapse counts like a push that has none."""
    assert pushed.drifts is not None
    responses = [each.response for each in histories if each.response]
    if len(responses) < len(histories):
        return replace(pushed, drifts=None, lack=max(pushed.lack, _LACK_AT_COLLAPSE))

    def bound(runs: Array) -> Array:
        return statistic_of(runs, statistic) + margin(runs, statistic, CONFIDENCE)

    drifts = np.array([each.peak.drift_ratio for each in responses])
    bounds, wear = bound(drifts), bound(np.array([device_wear(building, each) for each in responses]))
    usage = np.max([bounds / aim, wear, pushed.drifts / (MOST_PUSHED * aim)], axis=0)
    shaken = _forces(building, responses, limits)
    return replace(
        pushed,
        drifts=statistic_of(drifts, statistic),
        shape=usage,
        lack=float(usage.max() ** _STRENGTH_POWER),
        forces={name: _larger(forces, shaken[name]) for name, forces in pushed.forces.items()},
        shaking=Shaking(pushed.drifts, bounds, wear, usage),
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
