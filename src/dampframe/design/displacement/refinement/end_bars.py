"""Step 7: bars for the member ends that must not yield, and how much of their strength those ends use."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from dampframe.design.displacement.bars import bars_for, beam_options, beam_strength, column_options
from dampframe.design.displacement.mechanism import BareFrames, Span
from dampframe.design.displacement.refinement.prediction import MemberForces
from dampframe.structure.building import Building
from dampframe.structure.frame import Member, MemberEnd
from dampframe.structure.grid import beam_name, column_name
from dampframe.structure.interaction import Interaction, interaction
from dampframe.structure.layout import GridFrame, GridMember
from dampframe.structure.reinforcement import bar_area, parse_bars
from dampframe.structure.sections import RcSection, Section
from dampframe.structure.strengths import least_yield_moment, missing_strength

USUAL_BAR = 1 / 28  # a column bar's diameter over the column's width, unless its size is named
STRONG_COLUMNS = 1.3  # a chosen column end's strength over half of the beams' at its joint
LEFT_AT_HINGE = 0.4  # of a column hinge's yield moment under gravity: the least that its axial force may leave
_SPARE = 1.03  # on the last pass's forces, so that the next pass's seldom ask for another bar


@dataclass(frozen=True)
class EndUsage:
    """A member end's moment demand, and the share of its strength that it uses. `member` has that end's section."""

    frame: str
    member: Member
    side: int
    moment: float
    ratio: float

    @property
    def place(self) -> int:
        """The bay of a beam, or the line of a column."""
        return int(re.findall(r", (?:bay|line) (\d+)", self.member.name)[-1])


def is_open(member: GridMember) -> bool:
    """Whether the study leaves this member's bars to the design."""
    return missing_strength(member.section) == "bars"


def end_usage(member: Member, moment: float, forces: MemberForces) -> float:
    """Demand over strength: by the yield moment under gravity, and for a column at both ends of its axial range."""
    strength = least_yield_moment(member, forces.gravity)
    ratio = moment / strength if strength else np.inf
    if member.role == "column" and (curve := interaction(member.section)):
        ratio = max(ratio, *(curve.usage(force, sign * moment) for force in forces.compressions for sign in (1, -1)))
    return ratio


def end_usages(building: Building, forces: Mapping[str, MemberForces]) -> Iterator[EndUsage]:
    """Each end that has a strength, and that must not yield: all but the hinges.

    A column's hinge is listed too, since it must keep a part of its moment beside its axial force.
    """
    for frame, member in ((each.name, one) for each in building.frames for one in each.members):
        for side, end in enumerate(member.ends):
            at_end, demand = member.at_end(side), forces[member.name]
            if end.released or missing_strength(at_end.section) or (member.role == "beam" and member.can_yield(side)):
                continue
            moment = demand.moments[side]
            if member.can_yield(side):
                moment = LEFT_AT_HINGE * min(moment, least_yield_moment(at_end, demand.gravity))
            yield EndUsage(frame, at_end, side, moment, end_usage(at_end, moment, demand))


def with_feet(grid: GridFrame, bare: BareFrames, moment: float, forces: Mapping[str, MemberForces]) -> GridFrame:
    """The frame with bars in its open columns: in story 1 for the hinges' `moment`, and above it the fewest."""
    columns = dict(grid.columns)
    for span in _open_columns(grid, bare):
        column = grid.columns[span.level, span.place]
        if span.level == 1:
            section = _ring(column.section, span, moment, None, forces.get(span.ends[0].name))
        else:
            section = _ring(column.section, span, 0.0, 0.0, None)
        columns[span.level, span.place] = replace(column, section=section)
    return replace(grid, columns=columns)


def _ring(section: Section, span: Span, yields: float, moment: float | None, forces: MemberForces | None) -> RcSection:
    """The open section with the first ring that has the yield moment `yields` under tributary gravity, and that
    carries `moment`, or else a hinge's, with the least and the greatest compression. Without one, the heaviest."""
    compressions = np.array(forces.compressions if forces else (span.axial_load,)) * _SPARE
    rings = _rings(section)
    for ring, curve in rings:
        carried = np.interp(compressions, curve.compressions, curve.positive, -1, -1).min() / _SPARE
        if carried < (moment or 0.0):
            continue
        member = replace(span.ends[0], section=ring)
        strength = least_yield_moment(member, forces.gravity if forces else span.axial_load)
        is_enough = carried >= LEFT_AT_HINGE * strength if moment is None else strength >= moment * _SPARE
        if is_enough and least_yield_moment(member, span.axial_load) > yields:
            return ring
    return rings[-1][0]


@lru_cache(maxsize=256)
def _rings(section: RcSection) -> list[tuple[RcSection, Interaction]]:
    """The rings in the order of trying: by their bars' size from the usual one up, and then by weight."""
    by_size: dict[float, list[RcSection]] = defaultdict(list)
    for ring in column_options(section):
        by_size[ring.layers[0].diameter].append(ring)
    usual = min(by_size, key=lambda size: abs(size - USUAL_BAR * min(section.width, section.depth)))
    rings = [ring for size in sorted(by_size) if size >= usual for ring in by_size[size]]
    heaviest = max(rings, key=lambda ring: sum(layer.area for layer in ring.layers))
    return [(ring, curve) for ring in (*rings, heaviest) if (curve := interaction(ring))]


def with_end_bars(
    given: GridFrame, grid: GridFrame, bare: BareFrames, forces: Mapping[str, MemberForces], column_spare: float
) -> GridFrame:
    """`grid`, whose hinges have their bars, with bars wherever else `given` leaves them open.

    `bare` is that of `grid`, and `column_spare` a factor on the columns' moments.
    Where no bars that fit are enough, the end gets the most that fit.
    """
    return replace(grid, columns=_columns(given, grid, bare, forces, column_spare), beams=_beams(given, grid, forces))


def _open_columns(given: GridFrame, bare: BareFrames) -> list[Span]:
    return [
        span for span in bare.columns if span.frame == given.name and is_open(given.columns[span.level, span.place])
    ]


def _columns(
    given: GridFrame, grid: GridFrame, bare: BareFrames, forces: Mapping[str, MemberForces], spare: float
) -> dict[tuple[int, int], GridMember]:
    """By story and line. Each open column gets a ring for step 7's moment, and for the beams at its joints."""
    columns, joints = dict(grid.columns), _beams_at_joints(bare, grid.name)
    for span in _open_columns(given, bare):
        story, line = place = span.level, span.place
        demand = forces.get(column_name(grid.name, story, line))
        sides = [side for side in (0, 1) if (story, side) != (1, 0) or not span.ends[0].can_yield(0)]
        moment = spare * max(demand.moments[side] for side in sides) if demand else 0.0
        between = [floor for floor in (story - 1, story) if {(floor, line), (floor + 1, line)} <= columns.keys()]
        of_beams = max((STRONG_COLUMNS * joints[floor, line] / 2 / span.lever for floor in between), default=0.0)
        chosen, column = _ring(given.columns[place].section, span, of_beams, moment, demand), columns[place]
        foot, head = column.end_sections
        if sides == [1] and chosen != column.section:  # the hinge at the foot keeps its own bars
            foot = foot or column.section
        columns[place] = replace(column, section=chosen, end_sections=(foot, head))
    return columns


def _beams_at_joints(bare: BareFrames, frame: str) -> dict[tuple[int, int], float]:
    """The beams' yield moments at each joint's centre, by floor and line, in the direction that gives more."""
    sums: dict[tuple[int, int], list[float]] = defaultdict(lambda: [0.0, 0.0])
    for span in (each for each in bare.beams if each.frame == frame):
        for side in (0, 1):
            for sway in (0, 1):
                sums[span.level, span.place + side][sway] += span.strength(side, sway) * span.lever
    return defaultdict(float, {joint: max(moments) for joint, moments in sums.items()})


def damper_end_moments(grid: GridFrame, forces: Mapping[str, MemberForces]) -> dict[tuple[int, int], float]:
    """The largest moment at the dampers in each beam that holds one, by floor and bay; zero if it is not yet known."""
    moments = {}
    for floor, bay in {(each.story - below, each.bay) for each in grid.placements for below in (0, 1)}:
        name = beam_name(grid.name, floor, bay)
        parts = [forces[f"{name}, {part}"] for part in _PARTS if f"{name}, {part}" in forces]
        if (floor, bay) in grid.beams:
            moments[floor, bay] = max([each for part in parts for each in part.moments][1:-1], default=0.0)
    return moments


_PARTS: Sequence[str] = ("left part", "right part", "part 1", "part 2", "part 3")


def _beams(given: GridFrame, grid: GridFrame, forces: Mapping[str, MemberForces]) -> dict[tuple[int, int], GridMember]:
    """A beam's ends at dampers get more bars of its hinges' size, or else of the next size that fits."""
    beams = dict(grid.beams)
    for place, moment in damper_end_moments(grid, forces).items():
        beam, section, named = beams[place], beams[place].section, given.beams[place].section
        if beam.damper_section or not (isinstance(section, RcSection) and section.bar_strength):
            continue
        assert isinstance(named, RcSection)
        own = beam_strength(section) if section.layers else 0.0
        if section.layers and own >= moment * _SPARE:
            beams[place] = replace(beam, damper_section=section)
            continue
        least = bar_area(_size_of(section)) if _size_of(section) else 0.0
        options = beam_options(replace(section, layers=(), bars=_size_of(named)))
        enough = [each for each in options if beam_strength(each) >= moment * _SPARE and _bar(each) >= least]
        chosen = (
            min(enough, key=_bar)
            if least and enough
            else bars_for(replace(options[0], bars=_size_of(named)), moment * _SPARE) or options[-1]
        )
        beams[place] = replace(beam, damper_section=chosen if beam_strength(chosen) > own else section)
    return beams


def strongest_damper_end(given: GridMember) -> float:
    """The greatest yield moment that a beam, as the study gives it, can have at a damper. NaN if it has none."""
    section = given.damper_section or given.section
    if not (isinstance(section, RcSection) and section.bar_strength):
        return least_yield_moment(Member("", "beam", 1, MemberEnd(""), MemberEnd(""), section), 0.0)
    own = beam_strength(section) if section.layers else 0.0
    if given.damper_section:
        return own
    return max(own, beam_strength(beam_options(replace(section, layers=(), bars=_size_of(section)))[-1]))


def _bar(section: RcSection) -> float:
    return bar_area(_size_of(section))


def _size_of(section: RcSection) -> str:
    """The size of a section's bars, or nothing if they have none or several."""
    is_plain = section.bars and not any(mark in section.bars for mark in "+ ")
    return parse_bars(section.bars)[1] if is_plain else ""
