"""Each whole steel beam or column, and the points at which it is held against buckling."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from dampframe.assessment.steel.profile import Lengths
from dampframe.basics.arrays import Array
from dampframe.mesh.model import Model
from dampframe.structure.building import Building
from dampframe.structure.frame import Frame, Joint, Member
from dampframe.structure.sections import SteelSection

_MOST_SEGMENTS = 12
_PAST_ITS_ENDS = 1.25  # an unbraced length of more than this times the clear one goes on into the next member


@dataclass(frozen=True, eq=False)
class PiecedMember:
    """The members, by their indices, that are the `pieces` of one beam, column or damper column.

    `bounds` are the distances of the pieces' ends from its start. `loaded` tells at which of them a device or a brace
    meets it. One that `is_free` is a cantilever.
    """

    pieces: list[int]
    members: list[Member]
    bounds: Array
    loaded: list[bool]
    is_free: bool

    @property
    def length(self) -> float:
        return float(self.bounds[-1])

    def hinges(self) -> Array:
        """(piece, end): where it is meant to yield. That is neither in a cantilever, nor where a device loads it."""
        inside = [False, *self.loaded[1:-1], False]
        return np.array(
            [
                [member.can_yield(side) and not (inside[piece + side] or self.is_free) for side in (0, 1)]
                for piece, member in enumerate(self.members)
            ]
        )


@dataclass(frozen=True)
class Segment:
    """The stretch of a whole member between two lateral braces, as its `piece` is checked in it.

    Its moment's gradient counts only if it `is_held` at both ends.
    """

    piece: int
    start: float
    end: float
    lengths: Lengths
    is_held: bool


def is_steel_member(member: Member) -> bool:
    """Whether it is a steel beam, column or damper column. A foundation beam belongs to the foundations."""
    is_foundation = member.role == "beam" and not member.story
    return isinstance(member.section, SteelSection) and member.role != "brace" and not is_foundation


def whole_members(building: Building, model: Model) -> Iterator[PiecedMember]:
    """Those with a piece of steel."""
    first = 0
    for frame in building.frames:
        meeting = Counter(end.joint for member in frame.members for end in member.ends)
        meeting.update(joint for device in frame.devices for joint in (device.start, device.end))
        joints = {joint.name: joint for joint in frame.joints}
        for run in _runs(frame, [element.continues for element in model.member_elements[first:]]):
            members = [frame.members[number] for number in run]
            pieces = [first + number for number in run]
            if any(map(is_steel_member, members)):
                names = [members[0].start.joint, *(member.end.joint for member in members)]
                is_free = any(_is_loose(joints[name], members[0]) and meeting[name] == 1 for name in names)
                bounds = np.append(0.0, np.cumsum(model.members.length[pieces]))
                yield PiecedMember(pieces, members, bounds, [meeting[name] > 2 for name in names], is_free)
        first += len(frame.members)


def _is_loose(joint: Joint, member: Member) -> bool:
    """Whether neither a support nor a floor holds the joint across the member."""
    if member.role == "beam":
        return "y" not in joint.fixed
    return "x" not in joint.fixed and joint.floor is None


def _runs(frame: Frame, continues: list[tuple[bool, bool]]) -> Iterator[list[int]]:
    """The frame's members in runs, by their numbers. A damper column goes on through its panel."""
    starting = {member.start.joint: number for number, member in enumerate(frame.members) if continues[number][0]}
    following = {
        number: starting[member.end.joint] for number, member in enumerate(frame.members) if continues[number][1]
    }
    for number, (lower, upper) in enumerate(pairwise(frame.members)):
        if lower.supports and lower.supports == upper.supports and lower.role == upper.role == "column":
            following[number] = number + 1
    continued = set(following.values())
    for number in range(len(frame.members)):
        if number not in continued:
            run = [number]
            while run[-1] in following:
                run.append(following[run[-1]])
            yield run


def given_length(member: Member) -> float | None:
    """The unbraced length that the study gives."""
    return member.detailing.unbraced_length or member.rules.imk.unbraced_length


def has_slab(member: Member) -> bool:
    """Whether a slab is taken to hold its top flange: in a beam of I section, unless its braces are given."""
    is_wide_flange = isinstance(member.section, SteelSection) and member.section.wide_flange
    return member.role == "beam" and is_wide_flange and not given_length(member)


def segments(whole: PiecedMember, piece: int) -> Iterator[Segment]:
    """Those that a piece lies in. Given braces are evenly spaced; else a beam is braced where devices meet it."""
    member = whole.members[piece]
    first_stub, last_stub = whole.members[0].start.stub, whole.members[-1].end.stub
    factor = 2.0 if whole.is_free else 1.0  # K, of the effective length
    given = given_length(member)
    if given:
        count = min(math.ceil(whole.length / given - 1e-6), _MOST_SEGMENTS)
        braces = np.linspace(0.0, whole.length, max(count, 1) + 1).tolist()
    else:
        held = [at for at, loaded in zip(whole.bounds, whole.loaded, strict=True) if loaded and member.role == "beam"]
        braces = sorted({0.0, *held, whole.length})
    in_plane = factor * (whole.length + (first_stub + last_stub))
    is_held = not whole.is_free and (given or 0.0) <= _PAST_ITS_ENDS * in_plane
    for start, end in pairwise(braces):
        if start < whole.bounds[piece + 1] - 1e-9 and end > whole.bounds[piece] + 1e-9:
            clear = end - start
            if start == 0:
                clear += first_stub
            if end == whole.length:
                clear += last_stub
            yield Segment(piece, start, end, Lengths(in_plane, given or factor * clear, has_slab(member)), is_held)
