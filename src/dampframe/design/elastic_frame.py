"""A linear static analysis of plane frames by direct stiffness, so that sizing needs no OpenSees."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.structure.building import Building
from dampframe.structure.elastic_struts import elastic_struts
from dampframe.structure.equivalent_beams import with_equivalent_beams
from dampframe.structure.frame import Device, Frame, Joint, Member
from dampframe.structure.hinges import axial_rigidity, bending_flexibility
from dampframe.structure.joint_springs import joint_springs
from dampframe.structure.kinematics import member_compatibility
from dampframe.structure.laws import Viscous

_Part = tuple[list[int], Array]  # the six equations of an element, and a matrix or a row over them

_DIRECTIONS = ("x", "y", "rotation")
_GROUND = 0


@dataclass(frozen=True)
class ElasticResponse:
    """Each story's drift, the force in each of the building's devices, and the axial force in each of its members."""

    drifts: Array
    device_forces: Array
    member_forces: Array


def elastic_response(building: Building, floor_forces: Sequence[float] | Array) -> ElasticResponse:
    """The response of the frames to horizontal floor forces: uncracked, to first order, viscous dampers idle.

    It solves K u = P. Equation 0 is the ground's, which takes all that is fixed, and equation i the sway of floor i.
    """
    if building.is_whole:
        raise InputError("this sizing takes all frames as parallel; remove their positions, or give each device a size")
    building = with_equivalent_beams(building, joint_springs(building))
    system = _System(size=building.stories + 1)
    for frame in building.frames:
        _add_frame(system, frame, building.floors.basement_stories)

    load = np.zeros(system.size)
    load[1 : building.stories + 1] = floor_forces
    load[: building.floors.basement_stories + 1] = 0.0
    movement = _solved(system, load)
    return ElasticResponse(
        drifts=np.diff(movement[: building.stories + 1]),
        device_forces=np.array([row @ movement[equations] for equations, row in system.device_rows]),
        member_forces=np.array([row @ movement[equations] for equations, row in system.member_rows]),
    )


@dataclass
class _System:
    """The count of equations, the 6 x 6 `blocks` of K, and the rows that give the devices' and members' forces."""

    size: int
    blocks: list[_Part] = field(default_factory=list)
    device_rows: list[_Part] = field(default_factory=list)
    member_rows: list[_Part] = field(default_factory=list)


def _add_frame(system: _System, frame: Frame, basement: int) -> None:
    joints = {joint.name: joint for joint in frame.joints}
    numbers, system.size = _number(frame, basement, system.size)

    def add_spring(device: Device) -> _Part:
        stiffness = 0.0 if isinstance(device.law, Viscous) else device.law.stiffness
        row = _deformation(device, joints[device.start], joints[device.end])
        equations = numbers[device.start] + numbers[device.end]
        system.blocks.append((equations, frame.count * stiffness * np.outer(row, row)))
        return equations, stiffness * row

    for member in frame.members:
        start, end = member.start.joint, member.end.joint
        block, axial = _stiffness(member, joints[start], joints[end])
        equations = numbers[start] + numbers[end]
        system.blocks.append((equations, frame.count * block))
        system.member_rows.append((equations, axial))
    for device in frame.devices:
        system.device_rows.append(add_spring(device))
    for joint in frame.joints:
        for way, stiffness in joint.springs:
            equations = numbers[joint.name] + [_GROUND] * 3
            system.blocks.append((equations, frame.count * stiffness * _to_ground(way)))
    for strut in elastic_struts(frame):
        add_spring(strut)


def _solved(system: _System, load: Array) -> Array:
    """The displacements. They are refused unless they balance the load."""
    from scipy.sparse import coo_array
    from scipy.sparse.linalg import splu

    indices = np.array([equations for equations, _ in system.blocks])
    rows, columns = np.repeat(indices, 6, axis=1).ravel(), np.tile(indices, 6).ravel()
    entries = np.array([block for _, block in system.blocks]).ravel()
    matrix = coo_array((entries, (rows, columns)), shape=(system.size, system.size)).tocsc()

    free = np.flatnonzero(matrix.diagonal() > 0)  # leaves out the rotations of joints that only pins meet
    free = free[free != _GROUND]
    movement = np.zeros(system.size)
    try:
        movement[free] = splu(matrix[free][:, free]).solve(load[free])
    except RuntimeError:
        movement[free] = math.nan
    resisted = matrix @ movement
    if not np.allclose(resisted[1:], load[1:], rtol=0, atol=1e-4 * np.abs(load).max()):
        raise InputError("the structure is a mechanism; look for a story or a joint that only pinned ends hold")
    return movement


def _number(frame: Frame, basement: int, size: int) -> tuple[dict[str, list[int]], int]:
    """Each joint's three equations, and the count of all so far. The ground is 0, and the floors follow it."""
    numbers = {}
    for joint in frame.joints:
        own = [size, size + 1, size + 2]
        size += 3
        if joint.floor:
            own[0] = joint.floor if joint.floor > basement else _GROUND
        numbers[joint.name] = [
            _GROUND if way in joint.rigidly_fixed else equation for way, equation in zip(_DIRECTIONS, own, strict=True)
        ]

    # Equations that a device ties together become the lowest of them.
    merged: dict[int, int] = {}

    def root(number: int) -> int:
        while number in merged:
            number = merged[number]
        return number

    for device in frame.devices:
        for way in device.ties:
            freedom = _DIRECTIONS.index(way)
            low, high = sorted(root(numbers[name][freedom]) for name in (device.start, device.end))
            if low != high:
                merged[high] = low
    return {name: [root(equation) for equation in own] for name, own in numbers.items()}, size


def _to_ground(way: str) -> Array:
    """The matrix of a unit spring between a joint and the ground."""
    row = np.eye(6)[_DIRECTIONS.index(way)] - np.eye(6)[3]
    return np.outer(row, row)


def _deformation(device: Device, start: Joint, end: Joint) -> Array:
    """The row that gives the device's deformation from its joints' displacements."""
    chord = (end.x - start.x, end.y - start.y)
    x, y = {"x": (1.0, 0.0), "y": (0.0, 1.0), "axial": chord}[device.direction]
    return np.array([-x, -y, 0.0, x, y, 0.0]) / math.hypot(x, y)


def _stiffness(member: Member, start: Joint, end: Joint) -> tuple[Array, Array]:
    """A member's stiffness matrix, from the flexibility of its clear length; and the row that gives its axial force."""
    zones = member.start.rigid_zone, member.end.rigid_zone
    length = start.distance_to(end)
    clear = length - zones[0] - zones[1]
    cos, sin = (end.x - start.x) / length, (end.y - start.y) / length
    compatibility = member_compatibility(cos, sin, zones, clear)
    stretch, rotations = compatibility[0], compatibility[1:]

    held = [side for side in (0, 1) if not member.ends[side].released]
    flexibility = bending_flexibility(member, clear)[np.ix_(held, held)]
    bending = rotations[held].T @ np.linalg.inv(flexibility) @ rotations[held]
    axial = axial_rigidity(member) / clear * stretch
    return bending + np.outer(axial, stretch), axial
