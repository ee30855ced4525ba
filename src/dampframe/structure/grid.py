"""Expands the columns and beams of a regular frame into joints and members."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

from dampframe.basics.errors import InputError
from dampframe.structure.braced_bays import GridBrace
from dampframe.structure.building import Floors
from dampframe.structure.frame import Device, Direction, Frame, Joint, Member, MemberEnd, Role
from dampframe.structure.layout import GridFrame, GridMember


@dataclass(frozen=True)
class FloorShare:
    """What one frame carries of one floor."""

    weight: float
    horizontal_mass: float
    vertical_mass: float


@dataclass(frozen=True)
class _Cut:
    """Where devices meet a beam inside its span."""

    zone: float = 0.0
    yields: bool = True


def column_name(frame: str, story: int, line: int) -> str:
    """A column's name. The parts of a spliced one add to it after a comma."""
    return f"frame {frame}, story {story}, line {line}"


def beam_name(frame: str, floor: int, bay: int) -> str:
    """A beam's name. The parts of one that a device splits add to it after a comma."""
    return f"frame {frame}, floor {floor}, bay {bay}"


def lump_mass(joints: dict[str, Joint], member: Member, line_mass: float) -> None:
    """Add half of a member's mass to each of its joints, in both translations."""
    start, end = (joints[end.joint] for end in member.ends)
    half = line_mass * start.distance_to(end) / 2
    for joint in (start, end):
        joints[joint.name] = _loaded(joint, FloorShare(0.0, half, half), 1.0)


def _loaded(joint: Joint, share: FloorShare, part: float) -> Joint:
    horizontal, vertical, rotary = joint.mass
    mass = (horizontal + part * share.horizontal_mass, vertical + part * share.vertical_mass, rotary)
    return replace(joint, mass=mass, load=joint.load + part * share.weight)


class FrameDraft:
    """A regular frame while it is expanded. Devices are set in first, since they decide where beams are split."""

    def __init__(self, grid: GridFrame, floors: Floors) -> None:
        self.grid = grid
        self.levels = (0.0, *floors.levels)
        self.lines = (0.0, *accumulate(grid.bays))
        self.joints: dict[str, Joint] = {}
        self.devices: list[Device] = []
        self.supports: list[Member] = []
        self._members: list[Member] = []
        self._cuts: dict[tuple[int, int], dict[float, _Cut]] = defaultdict(dict)
        self._meetings: Counter[tuple[int, int]] = Counter()
        self._links: dict[tuple[int, int], tuple[str, str]] = {}

    def line_joint(self, floor: int, line: int) -> str:
        """The joint of a column line at a floor. At the base it is a support if a column stands on it."""
        name = f"floor {floor}, line {line}"
        fixed: tuple[Direction, ...] = ()
        if floor == 0 and (1, line) in self.grid.columns:
            fixed = ("x", "y", "rotation") if self.grid.base == "fixed" else ("x", "y")
        self.joints.setdefault(name, Joint(name, self.lines[line - 1], self.levels[floor], floor or None, fixed))
        return name

    def attach(self, floor: int, bay: int, position: float, *, zone: float = 0.0, yields: bool = True) -> str:
        """The joint at which a device meets a floor, at `position` as a share of the bay."""
        beams = self.grid.beams
        if position in (0.0, 1.0):
            line = bay + int(position)
            columns = ((floor, line), (floor + 1, line))
            if not (any(key in self.grid.columns for key in columns) or (floor, bay) in beams):
                raise InputError(f"no column or beam holds it at floor {floor}, line {line}; move it to another bay")
            return self.line_joint(floor, line)
        if floor and (floor, bay) not in beams:
            raise InputError(f"it needs a beam at floor {floor}, bay {bay}; add one, or move it to another bay")
        position = round(position, 9)
        self._meetings[floor, bay] += 1
        earlier = self._cuts[floor, bay].get(position, _Cut())
        self._cuts[floor, bay][position] = _Cut(max(zone, earlier.zone), yields and earlier.yields)
        return self._span_joint(floor, bay, position)

    def part_beam(self, floor: int, bay: int) -> tuple[str, str]:
        """Part a beam at its middle for a shear link; the two coincident joints, from the left."""
        left = self.attach(floor, bay, 0.5)
        self._links[floor, bay] = left, self.twin(left, f"{left}, right of the link", floor)
        return self._links[floor, bay]

    def twin(self, joint: str, name: str, floor: int | None = None) -> str:
        """A new joint that coincides with another."""
        self.joints[name] = replace(self.joints[joint], name=name, floor=floor)
        return name

    def finish(self, shares: Sequence[FloorShare]) -> Frame:
        """The frame, with each floor's share on its joints and beams."""
        for (story, line), column in sorted(self.grid.columns.items()):
            self._add_column(story, line, column)
        braces = [self._brace(brace) for brace in self.grid.braces]
        line_loads = {floor: self._spread(floor, share) for floor, share in enumerate(shares, 1)}
        for (floor, bay), beam in sorted(self.grid.beams.items()):
            self._add_beam(floor, bay, beam, beam.line_load + line_loads.get(floor, 0.0))
        joints = sorted(self.joints.values(), key=lambda joint: (joint.y, joint.x))
        members = (*self._members, *braces, *self.supports)
        grid = self.grid
        parts = tuple(joints), members, tuple(self.devices)
        return Frame(grid.name, *parts, grid.count, grid.infills, grid.panel_zones, grid.plan)

    def _brace(self, brace: GridBrace) -> Member:
        try:
            foot = self.attach(brace.story - 1, brace.bay, brace.foot)
            return brace.member(foot, self.attach(brace.story, brace.bay, brace.head))
        except InputError as error:
            raise InputError(f"{brace.name}: {error}") from error

    def _span_joint(self, floor: int, bay: int, position: float) -> str:
        name = f"floor {floor}, bay {bay}, at {100 * position:.7g}%"
        fixed: tuple[Direction, ...] = () if (floor, bay) in self.grid.beams else ("x", "y", "rotation")
        x = self.lines[bay - 1] + position * self.grid.bays[bay - 1]
        self.joints.setdefault(name, Joint(name, x, self.levels[floor], floor or None, fixed))
        return name

    def _spread(self, floor: int, share: FloorShare) -> float:
        """Put a floor's share on its joints by tributary length. Returns the line load that is left for its beams."""
        widths: dict[int, float] = defaultdict(float)
        for bay, width in enumerate(self.grid.bays, 1):
            if (floor, bay) in self.grid.beams:
                widths[bay] += width / 2
                widths[bay + 1] += width / 2
        line_load = 0.0
        if not widths:
            widths = {line: 1.0 for story, line in self.grid.columns if story == floor}
        elif self.grid.gravity == "beams":
            line_load = share.weight / sum(widths.values())
            share = replace(share, weight=0.0)
        for line, width in widths.items():
            name = self.line_joint(floor, line)
            self.joints[name] = _loaded(self.joints[name], share, width / sum(widths.values()))
        return line_load

    def _end(self, joint: str, member: GridMember, side: int, crossing: Sequence[GridMember]) -> MemberEnd:
        """An end at a column line. Its rigid zone is by default half the crossing depth less a quarter of its own."""
        zone = 0.0
        if member.rigid_zones and not member.released[side]:
            zone = member.rigid_zones[side]
        elif self.grid.rigid_zones and crossing and not member.released[side]:
            crossing_depth = max(other.section.depth for other in crossing)
            zone = max(0.0, crossing_depth / 2 - member.section.depth / 4)
        released = member.released[side]
        yields = member.yields[side] and not released
        return MemberEnd(joint, zone, released, yields, section=member.end_sections[side])

    def _add(self, name: str, role: Role, story: int, ends: Sequence[MemberEnd], of: GridMember, load: float) -> None:
        member = Member(
            name,
            role,
            story,
            ends[0],
            ends[1],
            of.section,
            of.model,
            of.stiffness_factor,
            of.shear_deformation,
            of.hardening,
            load,
            rules=of.rules,
            area_factor=of.area_factor,
            shear_factor=of.shear_factor,
            detailing=of.detailing,
        )
        self._members.append(member)
        lump_mass(self.joints, member, of.line_mass)

    def _add_column(self, story: int, line: int, column: GridMember) -> None:
        def end(side: int, of: GridMember) -> MemberEnd:
            floor = story - 1 + side
            crossing = self.grid.rigid_beams_at(floor, line)
            return self._end(self.line_joint(floor, line), of, side, crossing)

        name = column_name(self.grid.name, story, line)
        head = self.line_joint(story, line)
        self.joints[head] = _loaded(self.joints[head], FloorShare(column.head_load, *column.head_mass), 1.0)
        if column.base_springs:
            foot = self.line_joint(0, line)
            self.joints[foot] = self.joints[foot].on_springs(column.base_springs)
        if column.splice is None:
            self._add(name, "column", story, (end(0, column), end(1, column)), column, 0.0)
            return
        lower = replace(column, section=self.grid.columns[story - 1, line].section)
        splice = MemberEnd(f"{name}, splice", yields=any(column.yields))
        height = self.levels[story - 1] + column.splice
        self.joints[splice.joint] = Joint(splice.joint, self.lines[line - 1], height)
        self._add(f"{name}, below the splice", "column", story, (end(0, lower), splice), lower, 0.0)
        self._add(f"{name}, above the splice", "column", story, (splice, end(1, column)), column, 0.0)

    def _add_beam(self, floor: int, bay: int, beam: GridMember, line_load: float) -> None:
        def end(side: int) -> MemberEnd:
            keys = ((floor, bay + side), (floor + 1, bay + side))
            crossing = [self.grid.columns[key] for key in keys if key in self.grid.columns]
            return self._end(self.line_joint(floor, bay + side), beam, side, crossing)

        cuts = self._cuts[floor, bay]
        link = self._links.get((floor, bay))
        name = beam_name(self.grid.name, floor, bay)
        if link and self._meetings[floor, bay] > 3:  # the link and its two braces
            raise InputError(f"{name}: a beam with a shear link can carry no other device")
        inner = [
            MemberEnd(
                self._span_joint(floor, bay, at),
                rigid_zone=cut.zone,
                yields=cut.yields and any(beam.yields),
                at_device=True,
                section=beam.damper_section,
            )
            for at, cut in sorted(cuts.items())
        ]
        parts = [(pair, beam) for pair in pairwise([end(0), *inner, end(1)])]
        labels = {1: [""], 2: [", left part", ", right part"]}.get(len(parts))
        if link:  # the link's halves bend; its shear deformation is the device's
            halves = replace(beam, model="elastic", shear_deformation=False)
            first, last = (MemberEnd(inner[index].joint) for index in (0, 2))
            left_half, right_half = (first, MemberEnd(link[0])), (MemberEnd(link[1]), last)
            parts[1:3] = [(left_half, halves), (right_half, halves)]
            labels = [", left part", ", link's left half", ", link's right half", ", right part"]
        for index, (ends, part) in enumerate(parts):
            label = labels[index] if labels else f", part {index + 1}"
            self._add(name + label, "beam", floor, ends, part, line_load)
