"""Joint springs and reduced beam sections as a lower EI of their beams, for linear models that have neither."""

from collections.abc import Sequence
from dataclasses import replace

from dampframe.structure.building import Building
from dampframe.structure.connections import added_length
from dampframe.structure.frame import Member
from dampframe.structure.hinges import flexural_rigidity
from dampframe.structure.joint_springs import JointSpring, meeting_ends
from dampframe.structure.spans import spans


def with_equivalent_beams(building: Building, springs: Sequence[JointSpring]) -> Building:
    """The building with plain beams between rigid joints, which store the same energy in a sway.

    A beam's moment m falls from 1 at the joint's centre to zero at the distance l. The integral of m^2/EI over the
    beam grows by that of its cuts, and by its share of each spring's (sum of the moments)^2/K.
    """
    members = list(building.members)
    if not (springs or any(end.stub for member in members for end in member.ends)):
        return building
    runs = [span for frame in building.frames for span in spans(frame)]
    levers = [[span.shear_span + end.offset for end in member.ends] for member, span in zip(members, runs, strict=True)]
    lengths = [length for frame in building.frames for length in frame.member_lengths]

    # The beams at a joint share its moment by their EI/l.
    in_joints: dict[tuple[int, int], float] = {}
    for spring in springs:
        ends = meeting_ends(spring.joint, "beam")
        moments = {(index, side): flexural_rigidity(members[index]) / levers[index][side] for index, side in ends}
        total = sum(moments.values())
        in_joints |= {end: total / moment / spring.stiffness for end, moment in moments.items()}

    for index, beam in enumerate(members):
        sides = [side for side in (0, 1) if (index, side) in in_joints or beam.ends[side].stub]
        if not sides:
            continue
        own = _in_beam(beam, sides[0], levers[index][sides[0]], lengths[index])
        added = sum(in_joints.get((index, side), 0.0) + _in_cut(beam, side, levers[index][side]) for side in sides)
        members[index] = _softened(beam, own / (own + added))
    plain = building.with_members(members)
    return replace(plain, frames=tuple(replace(frame, panel_zones=False) for frame in plain.frames))


def _in_beam(beam: Member, side: int, lever: float, length: float) -> float:
    """The integral of m^2/EI between the rigid zones, with m = 1 - x/l from the joint at this `side`."""
    near = beam.ends[side].rigid_zone
    far = length - beam.ends[1 - side].rigid_zone
    at_near, at_far = 1 - near / lever, 1 - far / lever
    return lever / 3 * (at_near**3 - at_far**3) / flexural_rigidity(beam)


def _in_cut(beam: Member, side: int, lever: float) -> float:
    """What the cut at this `side` adds to that integral."""
    moment = 1 - beam.ends[side].offset / lever
    return added_length(beam, side) * moment**2 / flexural_rigidity(beam)


def _softened(beam: Member, factor: float) -> Member:
    start, end = replace(beam.start, stub=0.0), replace(beam.end, stub=0.0)
    if beam.model == "fiber":  # which takes no factors
        return replace(beam, start=start, end=end, model="elastic", stiffness_factor=factor, area_factor=1.0)
    return replace(beam, start=start, end=end, stiffness_factor=factor * beam.stiffness_factor)
