"""Turns a regular frame's table into a `GridFrame`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import TypeVar

from dampframe.basics.errors import InputError
from dampframe.structure.building import Floors
from dampframe.structure.frame import Role
from dampframe.structure.layout import GridFrame, GridMember
from dampframe.structure.sections import RcSection, Section
from dampframe.structure.strengths import missing_strength
from dampframe.study.braced_bays import frame_braces
from dampframe.study.detailing import detailing
from dampframe.study.frames import BeamGroup, ColumnGroup, RegularFrameTable
from dampframe.study.members import SectionLibrary, named_ends
from dampframe.study.overrides import Merged, at_key, chosen, merge, overridden
from dampframe.study.plan import frame_place
from dampframe.study.supports import support_springs

_BAY_WIDTHS = (0.05, 200.0)  # m
Place = tuple[int, int]  # a column's story and line, or a beam's floor and bay
Group = TypeVar("Group", ColumnGroup, BeamGroup)


@dataclass(frozen=True)
class RegularEntry:
    """A frame's table after `like`, with the key of each group of columns and beams."""

    key: str
    table: RegularFrameTable
    columns: tuple[tuple[str, ColumnGroup], ...]
    beams: tuple[tuple[str, BeamGroup], ...]


def regular_entry(key: str, table: RegularFrameTable, like: RegularEntry | None) -> RegularEntry:
    columns = tuple((f"{key}.columns[{number}]", group) for number, group in enumerate(table.columns, 1))
    beams = tuple((f"{key}.beams[{number}]", group) for number, group in enumerate(table.beams, 1))
    if like is None:
        return RegularEntry(key, table, columns, beams)
    start = like.table.model_copy(update={"count": 1, "position": None, "angle": 0.0, "infills": (), "devices": ()})
    return RegularEntry(key, overridden(start, table), like.columns + columns, like.beams + beams)


def grid_frame(name: str, entry: RegularEntry, floors: Floors, library: SectionLibrary) -> GridFrame:
    """The frame's columns and beams, without its devices and its share of gravity."""
    table, stories = entry.table, len(floors.story_heights)
    if table.bays is None:
        raise InputError(f"{entry.key}.bays: is missing; list the bays' widths, or give `joints` and `members`")
    for width in table.bays:
        if not _BAY_WIDTHS[0] <= width <= _BAY_WIDTHS[1]:
            raise InputError(f"{entry.key}.bays: a bay is {width:g} m wide; check `units`, or add the unit")
    bays = len(table.bays)
    column_groups: dict[Place, Merged[ColumnGroup]] = {}
    for key, column in entry.columns:
        lines = chosen(column.lines, f"{key}.lines", bays + 1)
        merge(column_groups, product(chosen(column.stories, f"{key}.stories", stories), lines), column, key)
    beam_groups: dict[Place, Merged[BeamGroup]] = {}
    for key, beam in entry.beams:
        levels = chosen(beam.floors, f"{key}.floors", stories, first=0)
        merge(beam_groups, product(levels, chosen(beam.bays, f"{key}.bays", bays)), beam, key)

    places = list(product(range(1, stories + 1), range(1, bays + 2)))
    columns = _members(column_groups, places, "column", f"{entry.key}.columns", library)
    _check_columns(columns, column_groups, floors, entry.key)
    _set_on_springs(columns, column_groups, entry)
    # The ground, which is floor 0, has beams only where an entry gives them.
    spans = [(floor, bay) for floor, bay in _spans(columns, stories) if floor > 0 or (floor, bay) in beam_groups]
    beams = _members(beam_groups, spans, "beam", f"{entry.key}.beams", library)
    for key, _ in entry.beams:
        is_used = any(key in beam_groups[place].keys for place in spans)
        is_own = key.startswith(f"{entry.key}.")  # and not taken over by `like`
        if is_own and not is_used:
            raise InputError(f"{key}: names no bay between two columns, so it has no effect; remove it")
    all_concrete = all(isinstance(column.section, RcSection) for column in columns.values())
    return GridFrame(
        name,
        table.bays,
        columns,
        beams,
        count=table.count,
        base=table.base,
        rigid_zones=all_concrete if table.rigid_zones is None else table.rigid_zones,
        gravity=table.gravity,
        panel_zones=table.panel_zones,
        braces=tuple(frame_braces(f"{entry.key}.braces", table.braces, name, stories, bays, library)),
        plan=frame_place(table),
    )


def _set_on_springs(
    columns: dict[Place, GridMember], groups: dict[Place, Merged[ColumnGroup]], entry: RegularEntry
) -> None:
    for key, group in entry.columns:
        if group.base_springs and group.stories and 1 not in group.stories:
            raise InputError(f"{key}.base_springs: are for the columns of story 1, which `stories` leaves out")
    for place in [place for place in columns if place[0] == 1]:
        springs = support_springs(entry.table.base_springs, groups[place].table.base_springs)
        columns[place] = replace(columns[place], base_springs=springs)


def _spans(columns: dict[Place, GridMember], stories: int) -> list[Place]:
    """Each floor's bays between its outermost columns, above or below."""
    spans = []
    for floor in range(stories + 1):
        if lines := [line for story, line in columns if story in (floor, floor + 1)]:
            spans += [(floor, bay) for bay in range(min(lines), max(lines))]
    return spans


def _members(
    groups: dict[Place, Merged[Group]], places: Sequence[Place], role: Role, key: str, library: SectionLibrary
) -> dict[Place, GridMember]:
    members = {}
    for place in places:
        merged = groups.get(place)
        if merged and merged.table.omit:
            continue
        if merged is None or merged.table.section is None:
            where = ("story {}, line {}" if role == "column" else "floor {}, bay {}").format(*place)
            raise InputError(f"{key}: no entry gives a `section` for {where}; give one, or `omit = true`")
        group = merged.table
        with at_key(merged.key):
            member = library.member(
                merged.table.section,
                group,
                role,
                place[0],
                released=named_ends(group.releases),
                yields=named_ends(group.hinges),
                bars=group.bars,
            )
            member = replace(_with_end_bars(member, group, place[0], library), rigid_zones=group.rigid_zones)
            member = replace(member, detailing=detailing(group, member.section, role, library.materials.hoop_strength))
        if isinstance(group, ColumnGroup):
            masses = group.mass, group.vertical_mass
            members[place] = replace(member, splice=group.splice, head_load=group.load, head_mass=masses)
        elif group.line_load and not place[0]:
            raise InputError(f"{merged.key}.line_load: the ground carries the load of floor 0; give it from floor 1 up")
        else:
            members[place] = replace(member, line_load=group.line_load)
    return members


def _with_end_bars(
    member: GridMember, group: ColumnGroup | BeamGroup, level: int, library: SectionLibrary
) -> GridMember:
    def section(key: str, role: Role) -> Section | None:
        if (bars := getattr(group, key)) is None:
            return None
        if member.model == "fiber" or getattr(group, "splice", None):
            raise InputError(f"`{key}` needs a hinge or elastic member without a splice; give its `bars` instead")
        return library.section(str(group.section), role, level, member.model, bars, group)

    if isinstance(group, BeamGroup):
        return replace(member, damper_section=section("damper_bars", "beam"))
    if group.end_sections and group.splice:
        raise InputError("`end_sections` needs a column without a splice; remove one of them")
    foot, head = member.end_sections
    return replace(
        member, end_sections=(section("foot_bars", "column") or foot, section("head_bars", "column") or head)
    )


def _check_columns(
    columns: dict[Place, GridMember], groups: dict[Place, Merged[ColumnGroup]], floors: Floors, key: str
) -> None:
    standing = {story for story, _ in columns}
    for story in range(1, max(standing, default=1) + 1):
        if story not in standing:
            raise InputError(f"{key}.columns: story {story} has no column; omit fewer")
    for (story, line), column in columns.items():
        if column.splice is None:
            continue
        if (story - 1, line) not in columns:
            raise InputError(
                f"{groups[story, line].key}: story {story}, line {line} has no column below it to be spliced to; "
                "give `splice` only in the `stories` that have one"
            )
        below = columns[story - 1, line].section
        if column.model != "elastic" and (missing := missing_strength(below)):
            raise InputError(
                f"{groups[story, line].key}: story {story}, line {line} may yield below its splice, where the section "
                f"'{below.name}' has no `{missing}`; give it, or make this column elastic too"
            )
        if column.splice >= floors.story_heights[story - 1]:
            raise InputError(f"{groups[story, line].key}: `splice` lies above story {story}; measure it from the floor")
