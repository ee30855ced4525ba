"""What the model assumes of joints and reduced beam sections, in sentences."""

from collections import Counter
from collections.abc import Iterator

from dampframe.structure.building import Building
from dampframe.structure.joint_springs import JointSpring, joint_springs, sprung_joints, why_no_spring
from dampframe.structure.joints import beam_column_joints
from dampframe.structure.panel_zones import PLATE_HARDENING
from dampframe.structure.steel_section import SteelSection


def connection_notes(building: Building) -> Iterator[str]:
    springs = joint_springs(building)
    if steel := [spring for spring in springs if spring.is_steel]:
        yield from _panel_zones(building, steel)
    if concrete := len(springs) - len(steel):
        yield (
            f"{concrete} RC joints without `joint_hoops` are springs after O'Reilly, who fitted them for smooth hooked "
            "bars. Members are rigid inside them. Their strength is that under the gravity load of the column above; "
            "exterior and roof joints lose strength past 0.0132 rad. They take no damping on their stiffness."
        )
    if elastic := sum(not spring.corners for spring in springs):
        yield f"{elastic} joints stay elastic, since all their members do."
    for reason, count in _without_springs(building).items():
        yield f"{count} joints of frames with `panel_zones` have no spring, since {reason}."
    if reduced := [member for member in building.members for end in member.ends if end.stub]:
        cuts = dict.fromkeys(
            f"{rbs.start:g} bf, {rbs.length:g} d and {rbs.cut:g} bf" for beam in reduced if (rbs := beam.detailing.rbs)
        )
        yield (
            f"{len(reduced)} beam ends have reduced sections, whose start, length and cut are {'; or '.join(cuts)}. "
            "Their forces and rotations are those in the middle of the cut. Up to there the beam stays elastic."
        )


def idle_connections(building: Building) -> Iterator[str]:
    """A sentence for each of these keys that changes nothing."""
    frame_of = [frame.name for frame in building.frames for _ in frame.members]
    sprung = {frame_of[joint.column] for joint in sprung_joints(building).values()}
    for frame in building.frames:
        if frame.panel_zones and frame.name not in sprung:
            yield (
                f"`panel_zones` has no effect on frame {frame.name}; it needs beams that pass moment to columns, both "
                "of steel or both of RC without `joint_hoops`"
            )
        cut = [member for member in frame.members if member.detailing.rbs]
        if cut and not any(end.stub for member in cut for end in member.ends):
            yield f"`rbs` has no effect on frame {frame.name}, since none of those beams passes moment to a column"


def _panel_zones(building: Building, springs: list[JointSpring]) -> Iterator[str]:
    members = building.members
    columns = [members[spring.joint.column] for spring in springs]
    doubled = sum(bool(column.detailing.doubler) for column in columns)
    yield (
        f"{len(springs)} steel joints are panel zones, {doubled or 'none'} of them with a `doubler`. Members are rigid "
        "inside them. They are trilinear after Skiadopoulos et al., and lose no strength to axial force or cycling."
    )
    if plates := sum(isinstance(column.section, SteelSection) and not column.section.wide_flange for column in columns):
        yield (
            f"{plates} of them, in boxes or on a weak axis, are instead plates that yield in pure shear and then have "
            f"{PLATE_HARDENING:.0%} of their stiffness."
        )


def _without_springs(building: Building) -> Counter[str]:
    asks = [frame.panel_zones for frame in building.frames for _ in frame.members]
    members = building.members
    joints = [joint for joint in beam_column_joints(building) if asks[joint.column]] if any(asks) else []
    return Counter(filter(None, (why_no_spring(joint, members) for joint in joints)))
