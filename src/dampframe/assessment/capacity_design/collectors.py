"""The beams' axial forces, which a rigid floor hides.

The braces and devices above and below a floor push on its line of beams with the forces H at the places x. The slab
makes up their sum, with an even shear flow q = -sum(H) / (the length that takes it). A beam's tension at x is then

    N(x) = -(sum of the H left of x) - q (the part of that length left of x)

The slab may pass its force to the whole line of beams, or to those of the braced bays alone. The worse holds.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from dampframe.analysis.results import Response
from dampframe.basics.arrays import Array
from dampframe.mesh.model import Model
from dampframe.structure.building import Building
from dampframe.structure.frame import Frame

_CLOSE = 1e-6


@dataclass(frozen=True)
class _Push:
    """A horizontal force on a joint, to the right, from a brace that covers the stretch `reach` of the frame."""

    joint: str
    force: float
    reach: tuple[float, float]


def with_collector_forces(building: Building, model: Model, state: Response) -> Response:
    """The state with the axial force of each floor's beams, at the end where it is the larger."""
    axial, first_member, first_device = state.member_axial.copy(), 0, 0
    for frame in building.frames:
        places = {joint.name: joint.x for joint in frame.joints}
        pushes = list(_pushes(frame, model, state, first_member, first_device))
        for beams in _lines_of_beams(frame):
            ends = [[end.joint for end in frame.members[beam].ends] for beam in beams]
            on_line = {joint for pair in ends for joint in pair}
            if acting := [push for push in pushes if push.joint in on_line]:
                stretches = np.array([[places[joint] for joint in pair] for pair in ends])
                axial[first_member + np.array(beams)] = _tensions(stretches, acting, places)
        first_member, first_device = first_member + len(frame.members), first_device + len(frame.devices)
    return replace(state, member_axial=axial)


def _lines_of_beams(frame: Frame) -> list[list[int]]:
    """The frame's beams above the ground, by their story."""
    lines = defaultdict(list)
    for index, member in enumerate(frame.members):
        if member.role == "beam" and member.story and not member.supports:
            lines[member.story].append(index)
    return list(lines.values())


def _pushes(frame: Frame, model: Model, state: Response, first_member: int, first_device: int) -> Iterator[_Push]:
    """What the braces, the devices and the members that hold them put on their joints."""
    joints = {joint.name: joint for joint in frame.joints}

    def on_both(start: str, end: str, on_start: float) -> Iterator[_Push]:
        left, right = sorted((joints[start].x, joints[end].x))
        yield from (_Push(start, on_start, (left, right)), _Push(end, -on_start, (left, right)))

    for index, member in enumerate(frame.members, first_member):
        if member.supports or member.role == "brace":
            basic = np.array([state.member_axial[index], *state.member_moment[index]])
            resisting = float(basic @ model.member_elements[index].compatibility[:, 0])
            yield from on_both(member.start.joint, member.end.joint, -resisting)
    for index, device in enumerate(frame.devices, first_device):
        start, end = joints[device.start], joints[device.end]
        if device.direction == "axial":
            cosine = (end.x - start.x) / start.distance_to(end)
        else:
            cosine = 1.0 if device.direction == "x" else 0.0
        yield from on_both(device.start, device.end, cosine * float(state.device_force[index]))


def _tensions(stretches: Array, pushes: list[_Push], places: dict[str, float]) -> Array:
    """Of the beams that cover these (beam, left and right) stretches."""
    at, forces = np.array([(places[push.joint], push.force) for push in pushes]).T
    reaches = np.array([push.reach for push in pushes])
    left, right = stretches.T[..., None]
    overlaps = np.minimum(right, reaches[:, 1]) - np.maximum(left, reaches[:, 0])
    is_upright = reaches[:, 1] - reaches[:, 0] < _CLOSE
    is_braced = (overlaps > np.where(is_upright, -_CLOSE, _CLOSE)).any(axis=1)

    pushed = (at < left + _CLOSE) @ forces  # the sum of the H at and left of each beam's left end
    found = []
    for takes_flow in (np.ones(len(stretches), dtype=bool), is_braced):
        lengths = takes_flow * (stretches[:, 1] - stretches[:, 0])
        if lengths.any():
            flow = -forces.sum() / lengths.sum()  # q
            length_before = (stretches[:, 1] < left + _CLOSE) @ lengths
            at_left_end = -pushed - flow * length_before
            at_right_end = -pushed - flow * (length_before + lengths)
            found += [at_left_end, at_right_end]
    tensions = np.array(found or [np.zeros(len(stretches))])
    largest = np.abs(tensions).argmax(axis=0)
    return np.asarray(tensions[largest, np.arange(len(stretches))])
