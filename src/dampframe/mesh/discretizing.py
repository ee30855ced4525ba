"""Turns a building's joints, members, devices and infills into nodes and elements."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.mesh.elements import Discretization, MemberElement, Part, Spring
from dampframe.mesh.nodes import DIRECTIONS, ROTATION, MeshNode, Nodes, X, Y
from dampframe.mesh.rigid_floors import RigidFloors, as_tied, tie_shared_joints
from dampframe.structure.building import Building
from dampframe.structure.connections import stub_of
from dampframe.structure.frame import Device, Frame, Member, MemberEnd
from dampframe.structure.hinges import axial_rigidity, bending_flexibility
from dampframe.structure.joint_springs import JointSpring, meeting_ends
from dampframe.structure.kinematics import member_compatibility
from dampframe.structure.laws import DeviceLaw, Elastic, Law, Viscous
from dampframe.structure.sections import RcSection
from dampframe.structure.spans import ClearSpan, spans
from dampframe.structure.wall_meetings import Arm, wall_meetings


def discretize(building: Building, joint_springs: Sequence[JointSpring] = ()) -> Discretization:
    parts = _floors_alone(building)
    spring_at = {end: spring for spring in joint_springs for end in meeting_ends(spring.joint, "beam")}
    scissors: dict[JointSpring, list[Spring]] = {}
    frames = as_tied(building).frames if building.is_whole else building.frames
    for number, frame in enumerate(frames):
        parts.first_nodes.append(len(parts.nodes.all))
        floors = parts.rigid_floors.tie_frame(number) if parts.rigid_floors else dict(enumerate(parts.floors))
        _add_frame(parts, frame, floors, spring_at, scissors)
    tie_shared_joints(parts.nodes, building, parts.joints)

    def between_floors(name: str, part: Part, story: int, law: DeviceLaw) -> None:
        nodes = (parts.floors[story - 1], parts.floors[story])
        parts.springs.append(_spring(parts.nodes, name, nodes, part, story, 1, law, X))

    for device in building.story_devices:
        between_floors(device.name, Part.DAMPER, device.story, device.law)
    for story, law in enumerate(building.story_springs, 1):
        between_floors(f"story {story}, frame", Part.FRAME, story, law)
    for story, stiffness in enumerate(building.p_delta_stiffness, 1):
        if stiffness and not building.is_whole:
            between_floors(f"P-delta of story {story}", Part.P_DELTA, story, Elastic(stiffness))
    _split_off_series_springs(parts)
    for frame in building.frames:
        _add_support_springs(parts, frame)
    for one, other in wall_meetings(building):
        parts.nodes.tie(_arm_tip(parts, one), _arm_tip(parts, other), (Y,))
    for frame in building.frames:
        _add_struts(parts, frame)
    for spring in joint_springs:
        parts.springs.extend(scissors[spring])
    return parts


def _floors_alone(building: Building) -> Discretization:
    parts = Discretization(Nodes(), [], {}, [], [])
    floors = building.floors
    if building.is_whole:
        rigid = RigidFloors(parts.nodes, building)
        return replace(parts, floors=rigid.rows[0], rigid_floors=rigid)
    levels, masses = (0.0, *floors.levels), (0.0, *floors.masses)
    for floor, (level, mass) in enumerate(zip(levels, masses, strict=True)):
        fixed = {X, Y, ROTATION} if floor <= floors.basement_stories else {Y, ROTATION}
        name = f"floor {floor}" if floor else "the ground"
        node = MeshNode(name, (0.0, 0.0), level, is_floor=True, fixed=fixed, mass=np.array([mass, 0.0, 0.0]))
        parts.floors.append(parts.nodes.add(node))
    return parts


def _add_support_springs(parts: Discretization, frame: Frame) -> None:
    for joint in (joint for joint in frame.joints if joint.springs):
        node = parts.joints[frame.name, joint.name]
        name = parts.nodes.all[node].name
        ground = parts.nodes.add(MeshNode(f"{name}, ground", (joint.x, joint.y), joint.y, fixed={X, Y, ROTATION}))
        for way, stiffness in joint.springs:
            common = (Part.FRAME, 0, frame.count, Elastic(stiffness), DIRECTIONS[way])
            parts.springs.append(_spring(parts.nodes, f"{name}, spring in {way}", (ground, node), *common))


def _arm_tip(parts: Discretization, arm: Arm) -> int:
    """The node at the end of an arm in a wall. The arm is added as a stiff stub."""
    node = parts.joints[arm.frame.name, arm.joint.name]
    if not (member := arm.as_member()):
        return node
    tip = parts.nodes.add(MeshNode(member.name, (arm.joint.x + arm.length, arm.joint.y), arm.joint.y))
    span = ClearSpan(abs(arm.length), abs(arm.length), (False, False))
    parts.stubs.append(_member(parts.nodes, member, [node, tip], arm.frame.count, span, slides=False))
    return tip


def _add_struts(parts: Discretization, frame: Frame) -> None:
    """Only one of an infill's two struts bears at a time, so in a linear analysis each has half its stiffness."""
    for infill in frame.infills:
        for (foot, head), side in zip(infill.struts, ("right", "left"), strict=True):
            ends = parts.joints[frame.name, foot], parts.joints[frame.name, head]
            name = f"{infill.name}, sway {side}"
            strut = _spring(parts.nodes, name, ends, Part.FRAME, infill.story, frame.count, infill.law, None)
            parts.springs.append(replace(strut, stiffness=strut.stiffness / 2))


def _add_frame(
    parts: Discretization,
    frame: Frame,
    floors: Mapping[int, int],
    spring_at: dict[tuple[int, int], JointSpring],
    scissors: dict[JointSpring, list[Spring]],
) -> None:
    """`floors` has the node that the frame sways with at each floor.

    `spring_at` has the joint's spring at a beam's index and side. The elements of each are put into `scissors`.
    """
    index = {}
    for joint in frame.joints:
        node = MeshNode(
            joint.name if joint.name.startswith("frame ") else f"frame {frame.name}, joint {joint.name}",
            (joint.x, joint.y),
            joint.y,
            fixed={DIRECTIONS[direction] for direction in joint.rigidly_fixed},
            mass=frame.count * np.array(joint.mass, dtype=float),
            load=frame.count * np.array([0.0, -joint.load, 0.0]),
        )
        index[joint.name] = parts.joints[frame.name, joint.name] = parts.nodes.add(node)
        if joint.floor is not None:
            parts.nodes.tie(floors[joint.floor], index[joint.name], (X,))
    floor_of = {joint.name: joint.floor for joint in frame.joints}
    for member, span in zip(frame.members, spans(frame), strict=True):
        start, end = (floor_of[end.joint] for end in member.ends)
        # Cracked concrete lengthens as it bends; a rigid floor would turn that into a false prestress.
        lies_in_a_floor = start is not None and start == end
        slides = lies_in_a_floor and member.model == "fiber" and isinstance(member.section, RcSection)
        joints = [index[end.joint] for end in member.ends]
        for side in (0, 1):
            if spring := spring_at.get((len(parts.members), side)):
                if spring not in scissors:
                    scissors[spring] = _scissors(parts.nodes, spring, joints[side], frame.count)
                joints[side] = scissors[spring][0].nodes[1]
        _add_stubs(parts, member, joints, frame.count)
        parts.members.append(_member(parts.nodes, member, joints, frame.count, span, slides=slides))
    parts.springs.extend(_device(parts.nodes, device, index, frame.count) for device in frame.devices)


def _scissors(nodes: Nodes, spring: JointSpring, column_node: int, count: int) -> list[Spring]:
    """The elements between a joint's node and a new one for its beams, which differs from it in rotation alone."""
    centre, name = nodes.all[column_node], spring.joint.name
    ends = column_node, nodes.add(MeshNode(f"{name}, beams' side", centre.position, centre.level))
    nodes.tie(*ends, (X, Y))
    return [
        _spring(nodes, f"{name}, spring {number}", ends, Part.FRAME, spring.joint.story, count, law, ROTATION)
        for number, law in enumerate(spring.laws, 1)
    ]


def _add_stubs(parts: Discretization, member: Member, joints: list[int], count: int) -> None:
    """Adds a stub at each reduced end, and puts the node at its far end into `joints`."""
    nodes = parts.nodes
    first, last = (nodes.all[joint] for joint in joints)
    length = math.dist(first.position, last.position)
    for side, end in enumerate(member.ends):
        if not end.stub:
            continue
        share = 1 - end.offset / length if side else end.offset / length
        x, y = np.add(first.position, share * np.subtract(last.position, first.position)).tolist()
        cut = nodes.add(MeshNode(f"{member.end_names[side]} cut", (x, y), y))
        ends = [cut, joints[side]] if side else [joints[side], cut]
        joints[side] = cut
        span = ClearSpan(end.stub, end.stub, (False, False))
        stub = _member(nodes, stub_of(member, side), ends, count, span, slides=False)
        # The engines put line loads on members alone, so a stub's goes to its nodes.
        loads = stub.nodal_loads - (stub.fixed_end_forces @ stub.compatibility).reshape(2, 3)
        for node, load in zip(stub.nodes, loads, strict=True):
            nodes.all[node].load += load
        parts.stubs.append(replace(stub, transverse_load=0.0))


def _member(
    nodes: Nodes, member: Member, joints: list[int], count: int, span: ClearSpan, *, slides: bool
) -> MemberElement:
    chord = np.subtract(nodes.all[joints[1]].position, nodes.all[joints[0]].position)
    full_length = math.hypot(*chord)
    zones = _rigid_zone(member.start), _rigid_zone(member.end)
    length = full_length - sum(zones)
    if length <= 1e-6:
        raise InputError(f"{member.name}: has no length between its joints and rigid zones; move or shorten them")
    cos, sin = chord / full_length
    ends = _end_nodes(nodes, member, joints, slides=slides)
    nodes.connect(ends[0], ends[1], bending=True)

    # The nodes take each rigid zone's own load, and half of the part along the member. The engines carry the rest.
    load = count * member.line_load
    for node, zone, sign in zip(ends, zones, (1, -1), strict=True):
        zone_moment = -sign * cos * zone**2 / 2
        half_axial = -load * sin * length / 2
        nodes.all[node].load += load * np.array([0.0, -zone, zone_moment])
        nodes.all[node].load += half_axial * np.array([cos, sin, 0.0])

    whole_span = 2 * span.shear_span if isinstance(member.section, RcSection) else span.clear_length
    return MemberElement(
        name=member.name,
        nodes=(ends[0], ends[1]),
        part=Part.DAMPER if member.supports else Part.FRAME,
        story=member.story,
        count=count,
        compatibility=member_compatibility(cos, sin, zones, length),
        stiffness=np.asarray(count * np.linalg.inv(_flexibility(member, length))),
        member=member,
        length=length,
        offsets=(zones[0] * cos, zones[0] * sin, -zones[1] * cos, -zones[1] * sin),
        span=max(whole_span, length),
        continues=span.continues,
        transverse_load=-load * cos,
        shear_span=span.shear_span,
        clear_span=span.clear_length,
    )


def _rigid_zone(end: MemberEnd) -> float:
    """A pin lies at the joint's centre, and a stub has the zone of its end."""
    return 0.0 if end.released or end.stub else end.rigid_zone


def _end_nodes(nodes: Nodes, member: Member, joints: list[int], *, slides: bool) -> list[int]:
    """An end that is pinned, or that slides, gets a node of its own, tied to the joint's in the other directions."""
    ends = list(joints)
    for side, name in enumerate(("start", "end")):
        tied = {X, Y, ROTATION}
        if member.ends[side].released:
            tied.remove(ROTATION)
        if slides and name == "end":
            tied.remove(X)
        if len(tied) < 3:
            joint = nodes.all[joints[side]]
            ends[side] = nodes.add(MeshNode(f"{member.name}, {name}", joint.position, joint.level))
            nodes.tie(joints[side], ends[side], tuple(sorted(tied)))
    return ends


def _flexibility(member: Member, length: float) -> Array:
    flexibility = np.zeros((3, 3))
    flexibility[0, 0] = length / axial_rigidity(member)
    flexibility[1:, 1:] = bending_flexibility(member, length)
    return flexibility


def _device(nodes: Nodes, device: Device, index: dict[str, int], count: int) -> Spring:
    ends = (index[device.start], index[device.end])
    nodes.tie(*ends, tuple(DIRECTIONS[direction] for direction in device.ties))
    direction = DIRECTIONS.get(device.direction)
    return _spring(nodes, device.name, ends, Part.DAMPER, device.story, count, device.law, direction)


def _spring(
    nodes: Nodes,
    name: str,
    ends: tuple[int, int],
    part: Part,
    story: int,
    count: int,
    law: Law,
    direction: int | None,
) -> Spring:
    chord = np.subtract(nodes.all[ends[1]].position, nodes.all[ends[0]].position)
    length = math.hypot(*chord)
    if direction is None and length <= 1e-6:
        raise InputError(f"{name}: acts along the line between its joints, which coincide; move one, or act in x or y")
    axis = np.array([*(chord / length), 0.0]) if direction is None else np.eye(3)[direction]
    compatibility, stiffness = np.zeros((3, 6)), np.zeros((3, 3))
    compatibility[0] = [*-axis, *axis]
    if not isinstance(law, Viscous):
        stiffness[0, 0] = count * law.stiffness
    nodes.connect(*ends, bending=False)
    is_viscous = isinstance(law, Viscous)
    return Spring(name, ends, part, story, count, compatibility, stiffness, law, length, direction, is_viscous)


def _split_off_series_springs(parts: Discretization) -> None:
    """Turns each dashpot with a series stiffness into two elements that meet at a node with one free direction.

    OpenSees's ViscousDamper does this in one material, but reports no tangent, and Newton's method then crawls.
    """
    nodes = parts.nodes
    for index, whole in enumerate(list(parts.springs)):
        if not isinstance(whole.law, Viscous) or whole.law.series_stiffness is None:
            continue
        start, end = whole.nodes
        first, last = nodes.all[start], nodes.all[end]
        x, y = np.add(first.position, last.position) / 2
        inner = nodes.add(MeshNode(f"{whole.name}, between dashpot and spring", (x, y), (first.level + last.level) / 2))
        free = int(np.argmax(np.abs(whole.compatibility[0, 3:])))
        nodes.tie(start, inner, tuple({X, Y} - {free}))
        common = (whole.part, whole.story, whole.count)
        parts.springs[index] = _spring(nodes, whole.name, (start, inner), *common, whole.law, whole.direction)
        law = Elastic(whole.law.series_stiffness)
        spring = _spring(nodes, f"{whole.name}, series spring", (inner, end), *common, law, whole.direction)
        parts.springs.append(replace(spring, is_viscous_part=True))
