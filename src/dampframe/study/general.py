"""Turns a general frame's table into a `Frame`."""

import math
from bisect import bisect_left
from collections.abc import Collection
from dataclasses import replace

from dampframe.basics.errors import InputError, suggestion, warn
from dampframe.basics.units import UnitSystem
from dampframe.structure.assembly import SHORTEST_MEMBER
from dampframe.structure.building import Floors
from dampframe.structure.frame import Device, Frame, Joint, Member, MemberEnd, Role
from dampframe.structure.grid import lump_mass
from dampframe.structure.laws import Bilinear, DeviceLaw, Elastic, Viscous
from dampframe.study.detailing import detailing
from dampframe.study.frames import GeneralFrameTable, JointTable, LinkTable, MemberTable
from dampframe.study.laws import LawKeys, viscous_coefficient
from dampframe.study.members import SectionLibrary, named_ends
from dampframe.study.overrides import at_key
from dampframe.study.plan import frame_place
from dampframe.study.supports import on_springs

_LEVEL = 1e-3
_SLOPE = math.tan(math.radians(15))


def general_frame(
    name: str, key: str, table: GeneralFrameTable, floors: Floors, library: SectionLibrary, units: UnitSystem
) -> Frame:
    """The frame as it is written, with each member's mass lumped at its joints."""
    joints: dict[str, Joint] = {}
    for number, joint in enumerate(table.joints, 1):
        with at_key(f"{key}.joints[{number}]"):
            joints[_new(joint.name, joints)] = _joint(joint, floors, f"{key}.joints[{number}]")
    devices: dict[str, Device] = {}
    for number, link in enumerate(table.devices, 1):
        with at_key(f"{key}.devices[{number}]"):
            label = _new(link.name or f"{link.start}-{link.end}", devices)
            devices[label] = _device(f"frame {name}, device {label}", link, joints, floors, units)
    members: dict[str, Member] = {}
    for number, entry in enumerate(table.members, 1):
        with at_key(f"{key}.members[{number}]"):
            label = _new(entry.name or f"{entry.start}-{entry.end}", members)
            member = _member(f"frame {name}, member {label}", entry, joints, floors, library)
            if entry.supports and entry.supports not in devices:
                raise InputError(
                    f"`supports`: no device is named '{entry.supports}'; {_nearest(entry.supports, devices)}"
                )
            members[label] = replace(member, supports=devices[entry.supports].name) if entry.supports else member
            lump_mass(joints, member, entry.line_mass)
    met = {end.joint for member in members.values() for end in member.ends}
    met |= {joint for device in devices.values() for joint in (device.start, device.end)}
    for number, joint_name in enumerate(joints, 1):
        if joint_name not in met:
            raise InputError(f"{key}.joints[{number}]: no member or device meets '{joint_name}'; connect or remove it")
    parts = tuple(joints.values()), tuple(members.values()), tuple(devices.values())
    return Frame(name, *parts, table.count, panel_zones=table.panel_zones, plan=frame_place(table))


def _new(name: str, taken: Collection[str]) -> str:
    if name in taken:
        raise InputError(f"the name '{name}' is used twice; give each its own `name`")
    return name


def _nearest(name: str, known: Collection[str]) -> str:
    remedy = suggestion(name, known)
    return remedy if len(remedy) < 200 else "check the names"


def _ends(entry: MemberTable | LinkTable, joints: dict[str, Joint]) -> tuple[Joint, Joint]:
    for name in (entry.start, entry.end):
        if name not in joints:
            raise InputError(f"no joint is named '{name}'; {_nearest(name, joints)}")
    if entry.start == entry.end:
        raise InputError(f"starts and ends at the joint '{entry.start}'; name two joints")
    return joints[entry.start], joints[entry.end]


def _role_by_slope(run: float, rise: float) -> Role:
    if abs(rise) <= _SLOPE * abs(run):
        return "beam"
    return "column" if abs(run) <= _SLOPE * abs(rise) else "brace"


def _story(start: Joint, end: Joint, floors: Floors) -> int:
    """The story that holds the middle of a line, or that it lies on top of; 0 at the base and below."""
    return min(bisect_left((0.0, *floors.levels), (start.y + end.y) / 2 - _LEVEL), len(floors.levels))


def _joint(table: JointTable, floors: Floors, key: str) -> Joint:
    floor = floors.nearest(table.y)
    gap = abs(table.y - floors.levels[floor - 1]) if floor else math.inf
    if table.on_floor and (floor == 0 or "x" in table.fixed):
        raise InputError("cannot be `on_floor`: it is fixed in x, or nearer to the base than to a floor")
    if table.on_floor is None and _LEVEL < gap < 0.02 * floors.story_heights[floor - 1]:
        warn(f"{key}: lies {gap * 1e3:.0f} mm from floor {floor}, and does not move with it; `on_floor` settles that")
    on_floor = gap <= _LEVEL and "x" not in table.fixed if table.on_floor is None else table.on_floor
    mass = (table.mass, table.vertical_mass, table.rotary_mass)
    fixed = tuple(dict.fromkeys(table.fixed))
    joint = Joint(table.name, table.x, table.y, floor if on_floor else None, fixed, mass, table.load)
    return on_springs(joint, table.springs)


def _member(name: str, table: MemberTable, joints: dict[str, Joint], floors: Floors, library: SectionLibrary) -> Member:
    start, end = _ends(table, joints)
    run, rise = end.x - start.x, end.y - start.y
    if math.hypot(run, rise) < SHORTEST_MEMBER:
        raise InputError(f"has no length, since the joints '{start.name}' and '{end.name}' coincide")
    if sum(table.rigid_zones) > math.hypot(run, rise) - SHORTEST_MEMBER:
        raise InputError("`rigid_zones` take up its whole length; check their unit")
    role = table.role or _role_by_slope(run, rise)
    story = _story(start, end, floors)
    released, yields = named_ends(table.releases), named_ends(table.hinges)
    if any(pinned and zone for pinned, zone in zip(released, table.rigid_zones, strict=True)):
        raise InputError("a released end is pinned at its joint, and can have no rigid zone; set that one to 0")
    like = library.member(table.section, table, role, story, released=released, yields=yields)
    ends = [
        MemberEnd(joint.name, table.rigid_zones[side], released[side], yields[side] and not released[side], section=own)
        for side, (joint, own) in enumerate(zip((start, end), like.end_sections, strict=True))
    ]
    first, last = ends[::-1] if (run if role == "beam" else rise) < 0 else ends
    options = like.stiffness_factor, like.shear_deformation, like.hardening
    member = Member(name, role, story, first, last, like.section, like.model, *options, table.line_load)
    member = replace(member, detailing=detailing(table, like.section, role, library.materials.hoop_strength))
    return replace(member, rules=like.rules, area_factor=like.area_factor, shear_factor=like.shear_factor)


def _device(name: str, table: LinkTable, joints: dict[str, Joint], floors: Floors, units: UnitSystem) -> Device:
    start, end = _ends(table, joints)
    coincide = start.distance_to(end) < SHORTEST_MEMBER
    if table.direction == "axial" and (coincide or table.ties):
        raise InputError(
            'an axial device needs two joints apart, and takes no `ties`; or set `direction` to "x" or "y"'
        )
    if table.direction != "axial" and not coincide:
        raise InputError(f"a device in {table.direction} needs coincident joints; move one, or make it axial")
    if table.direction in table.ties:
        raise InputError(f"`ties` holds '{table.direction}', in which the device acts; remove it there")
    if table.direction == "x" and start.floor is not None and start.floor == end.floor:
        raise InputError("both its joints move with the floor, so it never deforms; give one `on_floor = false`")
    law = _law(table, units)
    bounds = None
    if table.stiffness and table.yield_strength and table.upper_strength:
        bounds = Bilinear(table.stiffness, table.yield_strength), Bilinear(table.stiffness, table.upper_strength)
    curve = table.capacity().fatigue
    stays = table.law == "elastic" if table.in_bare_frame is None else table.in_bare_frame
    return Device(
        name,
        {"elastic": "spring", "viscous": "viscous", "wen": "wen"}.get(table.law, "damper"),
        max(1, _story(start, end, floors)),
        start.name,
        end.name,
        law,
        table.direction,
        tuple(dict.fromkeys(table.ties)),
        bounds,
        table.gauge_length,
        table.ductility_capacity,
        table.cumulative_capacity,
        removable=not stays,
        fatigue=curve and curve.of_deformation(table.gauge_length),
    )


def _law(table: LinkTable, units: UnitSystem) -> DeviceLaw:
    hysteretic, viscous = (
        {*LawKeys.model_fields, "yield_strength", "upper_strength"},
        {"viscous_coefficient", "viscous_exponent"},
    )
    idle = {"elastic": hysteretic | viscous, "viscous": hysteretic}.get(table.law, viscous)
    if given := sorted(idle & table.model_fields_set):
        raise InputError(f"`{given[0]}` has no effect on the law '{table.law}'; remove it")
    if table.law == "viscous":
        coefficient = viscous_coefficient(table.viscous_coefficient or 0.0, table.viscous_exponent, units)
        if not coefficient:
            raise InputError("a viscous damper needs a `viscous_coefficient` greater than 0")
        return Viscous(coefficient, table.viscous_exponent, table.stiffness)
    if table.stiffness is None:
        raise InputError(f"the law '{table.law}' needs a `stiffness`")
    if table.law == "elastic":
        return Elastic(table.stiffness)
    if table.yield_strength is None:
        raise InputError(f"the law '{table.law}' needs a `yield_strength`")
    if (table.law == "saturating" or table.upper_strength) and (table.upper_strength or 0) < table.yield_strength:
        raise InputError("give an `upper_strength` of at least the `yield_strength`")
    return table.hysteresis(table.law).device_law(table.stiffness, table.yield_strength, table.upper_strength)
