"""Columns and walls that stand on beams."""

from dampframe.structure.frame import Frame, Member


def planted_columns(frame: Frame) -> list[Member]:
    """Those whose foot has beams, but no support and no column below it."""
    held = {joint.name for joint in frame.joints if "y" in joint.fixed}
    held |= {member.end.joint for member in frame.members if member.role == "column"}
    on_beams = {end.joint for member in frame.members if member.role == "beam" for end in member.ends} - held
    return [member for member in _columns(frame) if member.start.joint in on_beams]


def carrying_beams(frame: Frame) -> list[Member]:
    """The beams at the foot of a planted column, and those that share its load at the floors above."""
    heads = {member.start.joint: member.end.joint for member in _columns(frame)}
    hanging = set()
    for column in planted_columns(frame):
        joint: str | None = column.start.joint
        while joint and joint not in hanging:
            hanging.add(joint)
            joint = heads.get(joint)
    return [beam for beam in frame.members if beam.role == "beam" and hanging & {end.joint for end in beam.ends}]


def _columns(frame: Frame) -> list[Member]:
    return [member for member in frame.members if member.role == "column" and not member.supports]
