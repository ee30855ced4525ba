"""What keeps a refinement's best pass from being a design."""

from dataclasses import dataclass

import numpy as np

from dampframe.design.displacement.mechanism import joint_name
from dampframe.design.displacement.refinement.loop import Refinement
from dampframe.design.displacement.refinement.search import Pass
from dampframe.structure.frame import END_NAMES
from dampframe.structure.kinds import KINDS

_NEAR_THE_WORST = 0.9


@dataclass(frozen=True)
class Shortfalls:
    """`columns`, `damper_ends` and `shears` are the sections that are too weak, by name, with demand over strength.

    `drift` is the strength that is needed over that which there is, and zero if the drift is met. `beams` are then the
    sections around the stories that drift most, and `has_largest_damper` tells if the catalogue ends in one of those.
    `damper_steel` is the same ratio of the dampers' own steel columns, and zero if they hold. If the drift is met, the
    `beams` are those around the stories where they do not.
    """

    columns: dict[str, float]
    damper_ends: dict[str, float]
    shears: dict[str, float]
    drift: float
    damper_steel: float
    beams: tuple[str, ...]
    has_largest_damper: bool
    sentences: tuple[str, ...]


def shortfalls(refinement: Refinement) -> Shortfalls:
    last = refinement.last
    trial, shape = last.trial, last.prediction.shape
    columns: dict[str, float] = {}
    damper_ends: dict[str, float] = {}
    sentences = []
    if last.drift_ratio > 1:
        sentences.append(_too_soft(last))
    weak = sorted((end for end in last.ends if end.ratio > 1), key=lambda end: end.ratio)
    for end in weak:
        if not end.member.supports:
            (columns if end.member.role == "column" else damper_ends)[end.member.section.name] = end.ratio
    if weak:
        member, side = weak[-1].member, weak[-1].side
        need = (
            f"needs {weak[-1].ratio:.2f} times its strength" if np.isfinite(weak[-1].ratio) else "cannot carry its load"
        )
        sentences.append(f"{member.name}, {END_NAMES[member.role][side]} (section {member.section.name}) {need}")
    joints = {(floor, name): beams / strength for floor, name, beams, strength in trial.bare.joint_moments()}
    for span in trial.bare.columns:
        for side in (0, 1):
            floor, name = span.level - 1 + side, span.ends[side].section.name
            if (ratio := joints.get((floor, joint_name(span.frame, floor, span.place)), 0.0)) > 1:
                columns[name] = max(columns.get(name, 0.0), ratio)
    if last.joint_ratio > 1:
        where = max(joints, key=joints.__getitem__)[1]
        sentences.append(f"at {where} the beams are {last.joint_ratio:.2f} times as strong as the columns")
    usages = sorted(
        (last.prediction.forces[each.name].shear_usage, each.name, each.section.name) for each in last.building.members
    )
    shears = {section: ratio for ratio, _, section in usages if ratio > 1}
    if shears:
        sentences.append("{1} (section {2}) needs {0:.2f} times its shear strength".format(*usages[-1]))

    steel = [end for end in weak if end.member.supports]
    stories = np.flatnonzero(shape >= _NEAR_THE_WORST * shape.max()) + 1
    if steel and last.drift_ratio <= 1:
        stories = np.array([end.member.story for end in steel])
    around = range(max(1, stories.min() - 1), stories.max() + 2)
    beams = dict.fromkeys(span.ends[0].section.name for span in trial.bare.beams if span.level in around)
    placed = [each for grid in trial.grids for each in grid.placements if each.story in stories]
    return Shortfalls(
        columns,
        damper_ends,
        shears,
        max(last.prediction.lack, 1.01) if last.drift_ratio > 1 else 0.0,
        steel[-1].ratio if steel else 0.0,
        tuple(beams),
        any(each.size.panel_area >= refinement.sizer.largest_panel for each in placed if KINDS[each.kind].is_column),
        tuple(sentences),
    )


def _too_soft(last: Pass) -> str:
    (story, what), shaking = last.governing, last.prediction.shaking
    if what == "devices":
        return f"at best the devices of story {story + 1} need {last.drift_ratio:.2f} times their capacity of ductility"
    drift, allowed, where = last.prediction.worst, last.aim, ""
    if shaking and what == "pushover":
        drift, allowed, where = shaking.pushed[story], shaking.pushed[story] / last.drift_ratio, " in the LB pushover"
    elif shaking:
        drift, where = shaking.bounds[story], " in the design's histories, with the margin"
    drifts = f"drifts 1/{1 / drift:.0f}" if np.isfinite(drift) else "drifts far more"
    return f"at best story {story + 1} {drifts}{where}, where 1/{1 / allowed:.0f} is allowed"
