"""Where members end at their joints: at the faces of a panel zone, or in the middle of a reduced beam section."""

from dataclasses import replace

from dampframe.basics.errors import InputError
from dampframe.structure.building import Building
from dampframe.structure.frame import Member, MemberEnd
from dampframe.structure.joint_springs import meeting_ends, sprung_joints
from dampframe.structure.joints import beam_column_joints
from dampframe.structure.steel_section import SteelSection

_SHORTEST_STUB = 1e-3


def with_connections(building: Building) -> Building:
    """The building with each member rigid inside a joint that has a spring, and with a stub up to each cut."""
    members = list(building.members)
    if not (any(frame.panel_zones for frame in building.frames) or any(member.detailing.rbs for member in members)):
        return building

    def set_end(index: int, side: int, end: MemberEnd) -> None:
        members[index] = replace(members[index], end=end) if side else replace(members[index], start=end)

    for joint in sprung_joints(building).values():
        beam_depth = max(members[index].section.depth for index, _ in meeting_ends(joint, "beam"))
        column_depth = members[joint.column].section.depth
        for role, depth in (("beam", column_depth), ("column", beam_depth)):
            for index, side in meeting_ends(joint, role):
                end = members[index].ends[side]
                set_end(index, side, replace(end, rigid_zone=max(end.rigid_zone, depth / 2)))
    for joint in beam_column_joints(building):
        for index, side in meeting_ends(joint, "beam"):
            if members[index].detailing.rbs:
                set_end(index, side, _reduced_end(members[index], side, members[joint.column]))
    return building.with_members(members)


def _reduced_end(beam: Member, side: int, column: Member) -> MemberEnd:
    rbs, section, end = beam.detailing.rbs, beam.section, beam.ends[side]
    assert rbs is not None and isinstance(section, SteelSection)
    if not column.section.depth:
        raise InputError(
            f"{beam.name}: its `rbs` is measured from the face of a column whose section '{column.section.name}' has "
            "no `depth`; give it"
        )
    stub = column.section.depth / 2 + rbs.hinge_distance(section) - end.rigid_zone
    if stub < _SHORTEST_STUB:
        raise InputError(f"{beam.name}: its rigid zone reaches past the middle of its `rbs`; shorten `rigid_zones`")
    return replace(end, stub=stub, section=rbs.section(section))


def added_length(beam: Member, side: int) -> float:
    """The length of whole beam that bends as much as the cut at this end adds.

    It is zero without a cut, and in a fiber member, whose end section has the cut.
    """
    rbs, section = beam.detailing.rbs, beam.section
    if not (rbs and beam.ends[side].stub and isinstance(section, SteelSection)) or beam.model == "fiber":
        return 0.0
    return rbs.added_length(section)


def stub_of(beam: Member, side: int) -> Member:
    """The elastic piece between the joint and the cut at this end. It takes all the flexibility that the cut adds."""
    end = beam.ends[side]
    ends = MemberEnd(end.joint, end.rigid_zone), MemberEnd(beam.end_names[side])
    whole = beam if beam.model != "fiber" else replace(beam, stiffness_factor=1.0, area_factor=1.0)
    factor = whole.stiffness_factor * end.stub / (end.stub + added_length(beam, side))
    name = f"{beam.end_names[side]} stub"
    return replace(whole, name=name, start=ends[side], end=ends[1 - side], model="elastic", stiffness_factor=factor)
