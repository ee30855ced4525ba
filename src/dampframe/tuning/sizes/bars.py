"""The given bars of the regular frames' RC members as ladders of the search, in groups that change together."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.design.displacement.bars import beam_options, beam_strength, column_options
from dampframe.design.sizing.bar_weight import member_lengths, weight_per_length
from dampframe.search.sizes.built_alike import GRAVITY_FACTOR
from dampframe.search.sizes.concrete import OF_BARS
from dampframe.search.sizes.ladder import Ladder, Rung
from dampframe.search.usage import part_of
from dampframe.structure.building import Building
from dampframe.structure.frame import Member, Role
from dampframe.structure.grid import beam_name, column_name
from dampframe.structure.layout import GridFrame, GridMember, Layout
from dampframe.structure.reinforcement import parse_bars
from dampframe.structure.sections import RcSection
from dampframe.structure.strengths import least_yield_moment

_LEAST_STEP = 1.06  # bars of another size are offered only where they fill a gap wider than this on both sides
_ONE_SIZE = re.compile(r"\d+-[^\s+]+")
_WORDS = {"bars": "", "foot_bars": ", feet", "head_bars": ", heads", "damper_bars": ", at dampers"}


class _OnGrid(NamedTuple):
    """A member as its regular frame holds it: at a level and a place across."""

    grid: GridFrame
    level: int
    across: int
    member: GridMember


class _BarEnd(NamedTuple):
    """One `side` of a member of the building, with half of its `length` and its axial `load` under gravity."""

    member: Member
    side: int
    on_grid: _OnGrid
    length: float
    load: float


@dataclass(frozen=True, eq=False)
class BarGroup:
    """Like bars of one floor or story, which the study gives by this `key` at the `members` that are named.

    They are `length` long in all. Each step of the `ladder` has one of the `sections`.
    """

    name: str
    key: str
    members: frozenset[str]
    length: float
    start: RcSection
    sections: tuple[RcSection, ...]
    ladder: Ladder

    @property
    def first_step(self) -> int:
        return self.sections.index(self.start)

    def weight(self, step: int) -> float:
        return self.length * weight_per_length(self.sections[step])


def bar_groups(layout: Layout, building: Building, axial_loads: Array) -> list[BarGroup]:
    """The building's members carry the `axial_loads` under gravity."""
    placed = dict(_placed(layout))
    alike: dict[tuple[Role, int, str, RcSection], list[_BarEnd]] = defaultdict(list)
    for member, length, load in zip(building.members, member_lengths(building), axial_loads, strict=True):
        on_grid = placed.get(part_of(member.name))
        for side in (0, 1) if on_grid and not member.supports else ():
            section = member.ends[side].section or member.section
            if on_grid and isinstance(section, RcSection) and _may_change(section, on_grid.member):
                end = _BarEnd(member, side, on_grid, length / 2, float(load))
                alike[member.role, on_grid.level, _key(member, side), section].append(end)
    return [_group(layout, key, start, ends) for (_, _, key, start), ends in alike.items()]


def with_bars(layout: Layout, groups: Sequence[BarGroup], steps: Sequence[int]) -> Layout:
    chosen = {
        (name, group.key): group.sections[step]
        for group, step in zip(groups, steps, strict=True)
        for name in group.members
    }

    def reinforced(name: str, member: GridMember) -> GridMember:
        foot, head = member.end_sections
        return replace(
            member,
            section=chosen.get((name, "bars"), member.section),
            end_sections=(chosen.get((name, "foot_bars"), foot), chosen.get((name, "head_bars"), head)),
            damper_section=chosen.get((name, "damper_bars"), member.damper_section),
        )

    def with_members(grid: GridFrame) -> GridFrame:
        columns = {at: reinforced(column_name(grid.name, *at), each) for at, each in grid.columns.items()}
        beams = {at: reinforced(beam_name(grid.name, *at), each) for at, each in grid.beams.items()}
        return replace(grid, columns=columns, beams=beams)

    frames = (with_members(frame) if isinstance(frame, GridFrame) else frame for frame in layout.frames)
    return replace(layout, frames=tuple(frames))


def _placed(layout: Layout) -> Iterator[tuple[str, _OnGrid]]:
    for grid in (frame for frame in layout.frames if isinstance(frame, GridFrame)):
        yield from ((column_name(grid.name, *at), _OnGrid(grid, *at, each)) for at, each in grid.columns.items())
        yield from ((beam_name(grid.name, *at), _OnGrid(grid, *at, each)) for at, each in grid.beams.items())


def _may_change(section: RcSection, member: GridMember) -> bool:
    """Whether the bars are given as a number of one size, and a check or the response would show too few."""
    if section.jacket or section.wrap or section.lap or member.splice or all(member.released):
        return False
    return bool(_ONE_SIZE.fullmatch(section.bars) and section.bar_strength)


def _key(member: Member, side: int) -> str:
    """The ends of beams at damper columns always get bars of their own, so that `run` checks them."""
    end = member.ends[side]
    if member.role == "column":
        return ("foot_bars", "head_bars")[side] if end.section else "bars"
    must_stay_elastic = end.at_device and not end.yields and member.model != "fiber"
    return "damper_bars" if end.section or must_stay_elastic else "bars"


def _group(layout: Layout, key: str, start: RcSection, ends: Sequence[_BarEnd]) -> BarGroup:
    role, level = ends[0].member.role, ends[0].on_grid.level
    hinges = [end for end in ends if end.member.can_yield(end.side)]
    sections = _sections(start, role)
    first = sections.index(start)
    if role == "beam":
        name, stories = f"floor {level}, beams {start.name}{_WORDS[key]}", {max(level - 1, 0), level}
        least = _gravity_moment(layout, [end.on_grid for end in ends])
        lighter = [section for section in sections[:first] if beam_strength(section) >= least]
    else:
        name, stories = f"story {level}, columns {start.name}{_WORDS[key]}", {level - 1}
        could_make_weak_story = any(level > 1 or end.side for end in hinges)
        lighter = [] if could_make_weak_story else sections[:first]
    moments = _ever_stronger(lighter + sections[first:], start, min(ends, key=lambda end: end.load))

    places = {end.member.end_names[end.side] for end in ends} | {end.member.name for end in ends if key == "bars"}
    rungs = [Rung(section.bars, moment) for section, moment in moments.items()]
    ladder = Ladder(
        "bars", name, frozenset(places), frozenset(OF_BARS), rungs, stories=frozenset(stories), stiffens=bool(hinges)
    )
    members = frozenset(part_of(end.member.name) for end in ends)
    return BarGroup(name, key, members, sum(end.length for end in ends), start, tuple(moments), ladder)


def _sections(start: RcSection, role: Role) -> list[RcSection]:
    """The start, the other numbers of its size, and in the gaps of JIS bars those of other sizes; lightest first."""
    options = beam_options if role == "beam" else column_options
    kept = {weight_per_length(start): start}

    def fill_gaps(sections: Sequence[RcSection], least_step: float) -> None:
        for section in sections:
            weight = weight_per_length(section)
            if all(max(weight / other, other / weight) > least_step for other in kept):
                kept[weight] = section

    size = parse_bars(start.bars)[1]
    with suppress(InputError):
        fill_gaps(options(replace(start, bars=size, layers=())), 1.001)
    if size.startswith("D"):
        with suppress(InputError):
            fill_gaps(options(replace(start, bars="", layers=()))[::-1], _LEAST_STEP)
    return [kept[weight] for weight in sorted(kept)]


def _ever_stronger(sections: Sequence[RcSection], start: RcSection, weakest: _BarEnd) -> dict[RcSection, float]:
    """The sections with their yield moments, without those that are heavier than another but no stronger.

    One that the axial load leaves no moment stays, since the checks will say so.
    """
    moments: dict[RcSection, float] = {}
    for section in sections:
        moment = float(np.nan_to_num(least_yield_moment(replace(weakest.member, section=section), weakest.load)))
        if section is start or not moment or moment > max(moments.values(), default=0.0):
            moments[section] = max(moment, 1.0)
    return moments


def _gravity_moment(layout: Layout, beams: Sequence[_OnGrid]) -> float:
    """The factored fixed-end moment w L^2/12 of the longest of these beams, under its share of the floor's weight."""
    floor = beams[0].level
    if not floor:
        return 0.0
    grids = [frame for frame in layout.frames if isinstance(frame, GridFrame)]
    length = sum(grid.count * grid.bays[bay - 1] for grid in grids for level, bay in grid.beams if level == floor)
    line_load = layout.weights[floor - 1] / length
    span = max(beam.grid.bays[beam.across - 1] for beam in beams)
    return GRAVITY_FACTOR * line_load * span**2 / 12
