"""The model and the records as dampframe has understood them."""

from collections import Counter
from collections.abc import Sequence

from dampframe.assessment.infills.infill_tables import infill_properties
from dampframe.basics.tables import Column, Table, story_column, with_g
from dampframe.basics.units import Kind
from dampframe.motions.measures import peak_acceleration
from dampframe.structure.building import Building
from dampframe.structure.floor_geometry import floor_bodies
from dampframe.structure.laws import Yielding
from dampframe.structure.plan import AXES, Point, in_axes
from dampframe.structure.sections import RcSection, Section, SteelSection
from dampframe.study.motions import Suite
from dampframe.study.plan_tables import centres_table


def input_tables(building: Building, suites: Sequence[Suite], *, is_mechanism: bool = False) -> list[Table]:
    """Stories, frames, sections and records, as far as the study has them."""
    tables = [_stories(building)]
    if building.frames:
        tables += [_frames(building), _sections(building)]
    if building.is_whole and not is_mechanism:
        tables.append(centres_table(building))
    if building.infills:
        tables.append(infill_properties(building))
    return [*tables, _records(suites)] if any(suite.records for suite in suites) else tables


def _stories(building: Building) -> Table:
    columns = [
        story_column(building.stories),
        Column("Height", building.floors.story_heights, Kind.LENGTH),
        Column("Floor mass", building.floor_masses, Kind.MASS),
        Column("Floor weight", building.floor_weights, Kind.FORCE),
    ]
    if building.is_whole:
        bodies = floor_bodies(building, shifted=False)
        centres = [in_axes(body.centre, -building.axis_angle) for body in bodies]
        columns += _point_columns("Mass centre", centres)
        columns.append(Column("Floor inertia", [body.inertia for body in bodies], Kind.ROTARY_MASS))
    if springs := building.story_springs:
        columns.append(Column("Frame stiffness", [law.stiffness for law in springs], Kind.STIFFNESS))
        if any(strengths := [law.yield_strength if isinstance(law, Yielding) else None for law in springs]):
            columns.append(Column("Frame yield strength", strengths, Kind.FORCE))
    return Table("input_stories", "Stories", columns, "Each floor lies on top of the story of its number.")


def _point_columns(heading: str, points: Sequence[Point]) -> list[Column]:
    return [
        Column(f"{heading}, {AXES[axis]}", [round(point[axis], 9) for point in points], Kind.LENGTH) for axis in (0, 1)
    ]


def _frames(building: Building) -> Table:
    def counted(kinds: Sequence[str]) -> str:
        return ", ".join(f"{count} {kind.replace('_', ' ')}" for kind, count in Counter(kinds).items()) or "none"

    frames = building.frames
    where = [Column("Copies", [frame.count for frame in frames], Kind.NUMBER)]
    if places := [frame.plan for frame in frames if frame.plan]:
        where = _point_columns("Position", [place.position for place in places])
        where.append(Column("Degrees", [place.angle for place in places], Kind.NUMBER))
    columns = [
        Column("Frame", [frame.name for frame in frames]),
        *where,
        Column("Members of each", [counted([member.model for member in frame.members]) for frame in frames]),
        Column("Devices of each", [counted([device.kind for device in frame.devices]) for frame in frames]),
    ]
    return Table("input_frames", "Frames", columns)


def _sections(building: Building) -> Table:
    given = ([member.section, *(end.section for end in member.ends if not end.stub)] for member in building.members)
    sections = list(dict.fromkeys(section for of_member in given for section in of_member if section))
    concrete = [section if isinstance(section, RcSection) else None for section in sections]
    as_built = [section and (section.original or section) for section in concrete]
    columns = [
        Column("Section", [section.name for section in sections]),
        Column("Width", [section and section.width for section in concrete], Kind.DIMENSION),
        Column("Depth", [section.depth or None for section in sections], Kind.DIMENSION),
        Column("Area", [section.area for section in sections], Kind.AREA),
        Column("Inertia", [section.inertia for section in sections], Kind.INERTIA),
        Column("Modulus", [section.modulus for section in sections], Kind.STRESS),
        Column("Concrete strength", [section and section.concrete_strength for section in concrete], Kind.STRESS),
        Column("Steel strength", [_steel_strength(section) or None for section in sections], Kind.STRESS),
        Column("Bars", [section and section.bars for section in concrete]),
        Column("Hoops", [section and section.hoops and section.hoops.name for section in concrete]),
        Column("Smooth bars", [section and section.smooth_bars for section in as_built]),
        Column("Lap", [section and section.lap and section.lap.length for section in as_built], Kind.DIMENSION),
        Column("FRP plies", [section and section.wrap and section.wrap.plies for section in concrete]),
    ]
    return Table("input_sections", "Sections", [column for column in columns if any(column.cells)])


def _steel_strength(section: Section) -> float | None:
    if isinstance(section, RcSection):
        return section.bar_strength
    return section.yield_stress if isinstance(section, SteelSection) else None


def _records(suites: Sequence[Suite]) -> Table:
    records = [record for suite in suites for record in suite.records]
    across = [record.across and peak_acceleration(record.across) for record in records]
    sources = [" and ".join(dict.fromkeys(component.source for component in record.components)) for record in records]
    columns = [
        Column("Level", [suite.level for suite in suites for _ in suite.records]),
        Column("Record", [record.name for record in records]),
        Column("Scale", [record.scale for record in records], Kind.NUMBER),
        *with_g(Column("PGA", [peak_acceleration(record) for record in records], Kind.ACCELERATION)),
        *(with_g(Column("PGA across", across, Kind.ACCELERATION)) if any(across) else ()),
        Column("Step", [record.dt for record in records], Kind.TIME),
        Column("Duration", [record.duration for record in records], Kind.TIME),
        Column("Source", sources),
    ]
    return Table("input_records", "Records, as applied", columns if suites[0].level else columns[1:])
