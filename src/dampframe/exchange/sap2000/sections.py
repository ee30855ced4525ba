"""Materials and frame sections, with the bars of concrete ones."""

import math
from typing import Literal

from dampframe.exchange.findings import Fault
from dampframe.exchange.sap2000 import tables
from dampframe.exchange.sap2000.source import Sap2000Source
from dampframe.exchange.sap2000.text import Sap2000Row
from dampframe.exchange.spatial.profiles import (
    BarProfile,
    BeamBars,
    ColumnBars,
    Material,
    Outline,
    Ties,
    bar_cover,
    densities,
)

_OUTLINES: dict[str, Outline] = {
    "rectangular": "rectangle",
    "i/wide flange": "I",
    "box/tube": "box",
    "pipe": "pipe",
    "circle": "circle",
}
_KINDS: dict[str, Literal["concrete", "steel"]] = {"concrete": "concrete", "steel": "steel"}


def read_material(source: Sap2000Source, name: str) -> Material:
    """Looking up the other rows refuses their damping and their dependence on heat."""
    general = source.find(tables.MATERIALS, "Material", name)
    if general.word("SymType", "isotropic") not in ("isotropic", "uniaxial"):
        raise Fault(general, "is not isotropic, which is not supported")
    source.find(tables.MATERIAL_DAMPING, "Material", name)
    row, kind = source.need(tables.MECHANICAL, "Material", name), general.word("Type")
    modulus, poisson = source.force(row, "E1"), source.number(row, "U12", math.nan)
    isotropic = modulus / (2 + 2 * poisson) if poisson > -1 else math.nan  # G = E/(2 (1 + nu))
    shear_modulus = source.force(row, "G12", 0.0) or isotropic
    table, field = {"concrete": (tables.CONCRETE, "Fc"), "rebar": (tables.REBAR, "Fy")}.get(kind, (tables.STEEL, "Fy"))
    strength = source.force(source.find(table, "Material", name), field, 0.0)
    mass = source.force(row, "UnitMass") if row.get("UnitMass") else None
    weight = source.force(row, "UnitWeight") if row.get("UnitWeight") or mass is None else None
    weights = densities(weight, mass, source.units)
    return Material(_KINDS.get(kind, "other"), modulus, shear_modulus, *weights, strength)


def read_profile(source: Sap2000Source, row: Sap2000Row) -> BarProfile:
    if row.word("Shape") == "nonprismatic":
        raise Fault(row, "nonprismatic sections are not supported; divide the frame into prismatic ones")
    name, outline = row.get("SectionName"), _OUTLINES.get(row.word("Shape"), "other")
    depth, width, web, flange = (source.number(row, field, 0.0) for field in ("t3", "t2", "tw", "tf"))
    if (source.number(row, "t2b", width), source.number(row, "tfb", flange)) != (width, flange):
        outline = "other"
    return BarProfile(
        row,
        name,
        source.number(row, "Area"),
        {axis: source.number(row, f"I{axis}{axis}", math.nan) for axis in (2, 3)},
        {axis: source.number(row, f"AS{axis}", math.nan) for axis in (2, 3)},
        outline,
        depth,
        width,
        web,
        flange,
        row.get("SectInFile", name),
        _column_bars(source, name) or _beam_bars(source, name),
        source.number(row, "TorsConst", 0.0),
    )


def _steel(source: Sap2000Source, row: Sap2000Row, field: str) -> Material:
    """A material without strength if the file lacks it."""
    if not source.find(tables.MECHANICAL, "Material", row.get(field)).values:
        return Material("other", 0.0, 0.0, 0.0, 0.0)
    return read_material(source, row.get(field))


def _column_bars(source: Sap2000Source, name: str) -> ColumnBars | None:
    """Bars that SAP2000 is to design are only a pattern, and not the column's."""
    row = source.find(tables.COLUMN_BARS, "SectionName", name)
    if row.word("ReinfType") != "check" or row.word("ReinfConfig", "rectangular") != "rectangular":
        return None
    sizes = (source.find(tables.BAR_SIZES, "RebarID", row.get(field)) for field in ("BarSizeL", "BarSizeC"))
    area, tie = (source.number(size, "Area", 0.0) for size in sizes)
    legs = {axis: int(source.number(row, f"NumCBars{axis}", 2.0)) for axis in (2, 3)}
    ties = Ties(tie, source.number(row, "SpacingC", 0.0), legs, _steel(source, row, "RebarMatC").strength)
    counts = {axis: int(source.number(row, f"NumBars{axis}Dir", 0.0)) for axis in (2, 3)}
    cover = bar_cover(source.number(row, "Cover", 0.0), tie, area)
    return ColumnBars(_steel(source, row, "RebarMatL"), cover, counts, area, area, ties)


def _beam_bars(source: Sap2000Source, name: str) -> BeamBars | None:
    row = source.find(tables.BEAM_BARS, "SectionName", name)
    left, right = (
        (source.number(row, f"Top{end}Area", 0.0), source.number(row, f"Bot{end}Area", 0.0)) for end in ("Left", "Rght")
    )
    if not any(left + right):
        return None
    covers = source.number(row, "TopCover", 0.0), source.number(row, "BotCover", 0.0)
    return BeamBars(_steel(source, row, "RebarMatL"), covers, (left, right))
