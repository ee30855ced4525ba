"""The jackets and wraps of a building, as a contractor would price them."""

from collections import defaultdict
from dataclasses import dataclass

from dampframe.basics.tables import Column, Table
from dampframe.basics.units import GRAVITY, Kind
from dampframe.structure import jackets
from dampframe.structure.building import Building
from dampframe.structure.frame import Role
from dampframe.structure.sections import RcSection
from dampframe.structure.shared_columns import repeated_columns
from dampframe.structure.strengthening import Quantities, quantities, strengthened_members

_COUNTS = "Counts and quantities are for all like frames together, and lengths lie between the joints' centres."


@dataclass(frozen=True)
class _StrengthenedAlike:
    """The members of one frame and story that are strengthened alike."""

    frame: str
    story: int
    role: Role
    section: RcSection
    names: list[str]
    count: int
    length: float

    @property
    def quantities(self) -> Quantities:
        return quantities(self.section, self.role, self.length)


def strengthening_schedule(building: Building) -> list[Table]:
    """A table of the jackets and one of the wraps, if the building has them."""
    rows = _rows(building)
    jacketed, wrapped = [row for row in rows if row.section.jacket], [row for row in rows if row.section.wrap]
    return [table(chosen) for table, chosen in ((_jackets, jacketed), (_wraps, wrapped)) if chosen]


def _rows(building: Building) -> list[_StrengthenedAlike]:
    rows, repeated = [], repeated_columns(building)
    for frame in building.frames:
        alike: dict[tuple[int, Role, RcSection], dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for member, section, length in strengthened_members(frame):
            if member.name not in repeated:
                alike[member.story, member.role, section][_place(member.name, frame.name)] += length
        for (story, role, section), lengths in alike.items():
            count = frame.count * len(lengths)
            length = frame.count * sum(lengths.values())
            rows.append(_StrengthenedAlike(frame.name, story, role, section, list(lengths), count, length))
    return rows


def _place(name: str, frame: str) -> str:
    """Like "line 2" or "bay 1", which the pieces of one member share; in a general frame, the member's name."""
    rest = name.removeprefix(f"frame {frame}, ")
    return rest.split(", ")[1] if rest.startswith(("story ", "floor ")) else rest


def _places(rows: list[_StrengthenedAlike]) -> list[Column]:
    return [
        Column("Frame", [row.frame for row in rows]),
        Column("Story", [row.story for row in rows]),
        Column("Members", [f"{row.role}s: {', '.join(row.names)}" for row in rows]),
        Column("Count", [row.count for row in rows]),
        Column("Length", [row.length for row in rows], Kind.LENGTH),
        Column("Section", [(row.section.original or row.section).name for row in rows]),
    ]


def _jackets(rows: list[_StrengthenedAlike]) -> Table:
    own_jackets = [row.section.jacket for row in rows if row.section.jacket]
    widths, depths = zip(*(jackets.outer_size(row.section) for row in rows), strict=True)
    columns = [
        *_places(rows),
        Column("Thickness", [jacket.thickness for jacket in own_jackets], Kind.DIMENSION),
        Column("Width", widths, Kind.DIMENSION),
        Column("Depth", depths, Kind.DIMENSION),
        Column("Bars", [jacket.bars for jacket in own_jackets]),
        Column("Cover", [jacket.cover for jacket in own_jackets], Kind.DIMENSION),
        Column("Hoops", [jacket.hoops.name + (", seismic" if jacket.hoops.seismic else "") for jacket in own_jackets]),
        Column("fc", [jacket.concrete_strength for jacket in own_jackets], Kind.STRESS),
        Column("fy", [jacket.bar_strength for jacket in own_jackets], Kind.STRESS),
        Column("Through floors", [jacket.through_floors for jacket in own_jackets]),
        Column("Concrete", [row.quantities.concrete for row in rows], Kind.VOLUME),
        Column("Steel", [GRAVITY * row.quantities.steel for row in rows], Kind.FORCE),
        Column("Added weight", [GRAVITY * row.quantities.mass for row in rows], Kind.FORCE),
    ]
    note = f"{_COUNTS} The steel is the weight of bars and hoops, without laps, hooks and dowels."
    return Table("jackets", "Jackets of reinforced concrete", columns, note)


def _wraps(rows: list[_StrengthenedAlike]) -> Table:
    wraps = [row.section.wrap for row in rows if row.section.wrap]
    columns = [
        *_places(rows),
        Column("Shape", ["closed" if wrap.is_closed else "U" for wrap in wraps]),
        Column("Height", [wrap.height for wrap in wraps], Kind.DIMENSION),
        Column("Fibre", [wrap.fibre for wrap in wraps]),
        Column("Plies", [wrap.plies for wrap in wraps]),
        Column("Ply", [wrap.ply_thickness for wrap in wraps], Kind.DIMENSION),
        Column("Modulus", [wrap.modulus for wrap in wraps], Kind.STRESS),
        Column("Strength", [wrap.strength for wrap in wraps], Kind.STRESS),
        Column("Corner radius", [wrap.corner_radius for wrap in wraps], Kind.DIMENSION),
        Column("Sheet", [row.quantities.sheet for row in rows], Kind.SURFACE),
    ]
    note = f"{_COUNTS} The sheet's area is that of all plies, without overlaps."
    return Table("wraps", "FRP wraps", columns, note)
