"""The tables of the joints that have springs: their laws, and what a history asks of them."""

from collections.abc import Iterator

import numpy as np

from dampframe.assessment.suite import SuiteResponse
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind
from dampframe.mesh.model import Model
from dampframe.structure.building import Building
from dampframe.structure.joint_springs import sprung_joints


def spring_properties(model: Model) -> Iterator[Table]:
    """Each spring as the engines get it."""
    if not (springs := model.joint_springs.springs):
        return
    columns = [
        Column("Joint", [spring.joint.name for spring in springs]),
        Column("Lever share e", [spring.lever_share for spring in springs], Kind.NUMBER),
        Column("Stiffness per rad", [spring.stiffness for spring in springs], Kind.MOMENT),
    ]
    for number in range(max(len(spring.corners) for spring in springs)):
        points = [spring.corners[number] if number < len(spring.corners) else (None, None) for spring in springs]
        columns.append(Column(f"Rotation {number + 1}", [point[0] for point in points], Kind.ROTATION))
        columns.append(Column(f"Moment {number + 1}", [point[1] for point in points], Kind.MOMENT))
    note = (
        "For one frame. The moment is the sum of the beams' about the joint's centre, and the rotation is e times the "
        "joint's distortion. Past the last point steel keeps its slope, and concrete its moment."
    )
    yield Table("joint_springs", "Properties of the joints' springs", columns, note)


def spring_demands(building: Building, suite: SuiteResponse, *, by_story: bool) -> Iterator[Table]:
    """The peak distortion and the dissipated energy of each joint, or the largest and the sum `by_story`."""
    if not (joints := sprung_joints(building)):
        return
    distortions = np.asarray(suite.value(lambda response: response.peak.joint_distortion))[list(joints)]
    energies = np.asarray(suite.value(lambda response: response.joint_energy))[list(joints)]
    round_off = 1e-9 * np.asarray(suite.value(lambda response: response.energy.input))
    energies = np.where(energies > round_off, energies, 0.0)
    stories = np.array([joint.story for joint in joints.values()])
    note = "The energy is that of all identical frames, and is a part of the frame's."
    if by_story:
        rows = np.unique(stories).tolist()
        columns = [
            Column("Story", rows),
            Column("Largest distortion", [distortions[stories == row].max() for row in rows], Kind.ROTATION),
            Column("Dissipated energy", [energies[stories == row].sum() for row in rows], Kind.ENERGY),
        ]
        yield Table("history_joint_stories", f"Joints on top of each story ({suite.basis})", columns, note)
        return
    columns = [
        Column("Joint", [joint.name for joint in joints.values()]),
        Column("Story", stories.tolist()),
        Column("Peak distortion", distortions, Kind.ROTATION),
        Column("Dissipated energy", energies, Kind.ENERGY),
    ]
    yield Table("history_joints", f"Peaks and energy of the joints' springs ({suite.basis})", columns, note)
