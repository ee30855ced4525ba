"""The check of the distortion of joints that have a spring in the model."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dampframe.assessment.joints.rating import JointFindings, over, worst_by_floor
from dampframe.assessment.loadings import Loadings, peak_of
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind
from dampframe.structure.joints import BeamColumnJoint


@dataclass(frozen=True)
class DistortionLimit:
    """The shear angle allowed in one of `Model.joints`, which it has the `number` of."""

    number: int
    joint: BeamColumnJoint
    limit: float


def distortion_findings(
    name: str, label: str, title: str, joints: Sequence[DistortionLimit], loadings: Loadings
) -> JointFindings:
    """The check `name`, a table of the worst joint at each floor, and one of all joints."""
    numbers = [sprung.number for sprung in joints]
    names = [sprung.joint.name for sprung in joints]
    limits = np.array([sprung.limit for sprung in joints])
    angles = {loading: np.abs(peak_of(loading).joint_distortion[numbers]) for loading in loadings.all}
    check = loadings.check(name, label, names, lambda loading: over(angles[loading], limits), {"shear": names})
    largest = np.max(list(angles.values()), axis=0)
    columns = [
        Column("Joint", names),
        Column("Distortion", largest, Kind.ROTATION),
        Column("Limit", limits, Kind.ROTATION),
        Column("Ratio", over(largest, limits), Kind.NUMBER),
    ]
    note = f"The whole shear angle ({loadings.basis})."
    brief = Table(f"{name}_by_floor", f"{title}: the worst distortion at each floor", columns, note)
    whole = Table(f"{name}s", f"{title}: distortions against their limits", columns, note)
    return JointFindings([check], [worst_by_floor(brief, [sprung.joint.story for sprung in joints])], [whole])
