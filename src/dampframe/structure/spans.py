"""The whole beam or column that each member is a piece of."""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.structure.frame import Frame


@dataclass(frozen=True)
class ClearSpan:
    """A run of members, clear of rigid zones and stubs. `continues` tells at which ends of this member it goes on.

    `shear_span` reaches from an end to the point of zero moment: half the clear length, or all of it where the other
    end is pinned or free. A wall has its own.
    """

    clear_length: float
    shear_span: float
    continues: tuple[bool, bool]


def spans(frame: Frame) -> list[ClearSpan]:
    """For each member, the run of members that it lies in."""
    members = frame.members
    places = {joint.name: (joint.x, joint.y) for joint in frame.joints}
    starts = np.reshape([places[member.start.joint] for member in members], (-1, 2))
    ends = np.reshape([places[member.end.joint] for member in members], (-1, 2))
    chords = ends - starts
    lengths = np.hypot(*chords.T)
    following = _following(frame, chords, lengths)
    continued = set(following.values())
    restrained = _restrained_joints(frame)

    found: dict[int, ClearSpan] = {}
    for first in set(range(len(members))) - continued:
        run = [first]
        while run[-1] in following:
            run.append(following[run[-1]])
        outer = (members[first].start, members[run[-1]].end)
        clear_length = float(lengths[run].sum()) - sum(end.rigid_zone + end.stub for end in outer)
        pins = sum(end.released or end.joint not in restrained for end in outer)
        to_zero_moment = clear_length if pins == 1 else clear_length / 2
        shear_span = members[first].rules.shear_span or to_zero_moment
        for number in run:
            found[number] = ClearSpan(clear_length, shear_span, (number in continued, number in following))
    return [found[number] for number in range(len(members))]


def _following(frame: Frame, chords: Array, lengths: Array) -> dict[int, int]:
    """The member that goes on from each one's end, where one does.

    A run passes a joint where two members meet end to start in a straight line, and nothing else but pinned braces.
    """
    joints = {joint.name: joint for joint in frame.joints}
    meeting = defaultdict(list)
    for number, member in enumerate(frame.members):
        for side, end in enumerate(member.ends):
            if not (end.released and member.role == "brace"):
                meeting[end.joint].append((side, number))
    following = {}
    for name, ends in meeting.items():
        if sorted(side for side, _ in ends) == [0, 1] and not joints[name].fixed:
            (_, after), (_, before) = sorted(ends)
            in_line = chords[before] @ chords[after] > (1 - 1e-9) * lengths[before] * lengths[after]
            is_floor_of_column = frame.members[after].role != "beam" and joints[name].floor is not None
            is_pinned = frame.members[before].end.released or frame.members[after].start.released
            if in_line and not (is_pinned or is_floor_of_column):
                following[before] = after
    return following


def _restrained_joints(frame: Frame) -> set[str]:
    """Those at which a member's end can take a moment: from a support, a device, or a second member."""
    clamped = {joint.name for joint in frame.joints if "rotation" in joint.fixed}
    for device in frame.devices:
        if "rotation" in device.ties:
            clamped |= {device.start, device.end}
    bending = Counter(end.joint for member in frame.members for end in member.ends if not end.released)
    return clamped | {joint for joint, count in bending.items() if count > 1}
