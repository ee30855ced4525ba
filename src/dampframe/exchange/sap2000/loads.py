"""Load patterns and the mass source."""

from dampframe.basics.errors import InputError
from dampframe.exchange.sap2000 import tables
from dampframe.exchange.sap2000.joints import require_global
from dampframe.exchange.sap2000.source import Sap2000Source
from dampframe.exchange.sap2000.text import Sap2000Row
from dampframe.exchange.spatial.loads import NOT_VERTICAL, Loads, MassSource, Pattern, Stretch, within
from dampframe.exchange.spatial.model import Bar, SpatialModel


def read_patterns(source: Sap2000Source, model: SpatialModel) -> None:
    def add(row: Sap2000Row) -> None:
        name = source.find(tables.PATTERNS, "LoadPat", row.text("LoadPat")).text("LoadPat")
        is_dead = row.word("DesignType").replace(" ", "") in ("dead", "superdead")
        own = source.number(row, "SelfWtMult", 0.0)
        model.patterns[name] = Pattern(row, name, is_dead, own, row.word("AutoLoad", "none") != "none")

    source.each(tables.PATTERNS, add)
    model.masses = _mass_source(source, model)


def _mass_source(source: Sap2000Source, model: SpatialModel) -> MassSource:
    rows = source.rows(tables.MASS_SOURCE) or source.rows(tables.OLD_MASS_SOURCE)
    if not rows:
        return MassSource()
    head = next((row for row in rows if row.word("IsDefault") == "yes"), rows[0])
    patterns: dict[str, float] = {}
    for row in rows:
        with source.reading(row):
            if row.get("MassSource") != head.get("MassSource"):
                source.note("Only the default mass source is used, not {}.", row.get("MassSource"))
            elif (
                (name := row.get("LoadPat"))
                and source.need(tables.PATTERNS, "LoadPat", name)
                and name in model.patterns
            ):
                patterns[name] = source.number(row, "Multiplier")
    with source.reading(head):
        if head.table == tables.MASS_SOURCE:
            return MassSource(head.flag("Elements"), head.flag("Masses"), patterns if head.flag("Loads") else {})
        if (origin := head.word("MassFrom")) not in ("elements", "loads", "all"):
            raise InputError("is none of Elements, Loads and All")
        return MassSource(origin != "loads", origin != "loads", {} if origin == "elements" else patterns)
    return MassSource()


def read_loads(source: Sap2000Source, model: SpatialModel) -> None:
    """A load that is not supported stops the import only if its pattern is gravity or mass."""
    for row in (row for table, rows in source.tables.items() if tables.LOADS.fullmatch(table) for row in rows):
        with source.reading(row):
            source.need(tables.PATTERNS, "LoadPat", row.text("LoadPat"))
        if (pattern := model.patterns.get(row.get("LoadPat"))) is None:
            continue
        if row.table != tables.JOINT_LOADS:
            pattern.others.append(row)
        try:
            if row.table not in tables.FIELDS:
                raise InputError("this kind of load cannot be gravity or mass; remove it from its pattern")
            pattern.faults += [(row, reason) for reason in source.faults_of(row)]
            _add(source, model, row, pattern)
        except InputError as error:
            pattern.faults.append((row, str(error)))


def _add(source: Sap2000Source, model: SpatialModel, row: Sap2000Row, pattern: Pattern) -> None:
    require_global(row)
    if row.table == tables.JOINT_LOADS:
        components = [source.force(row, field, 0.0) for field in ("F1", "F2", "F3", "M1", "M2", "M3")]
        pattern.add_force(row, model.node(row.text("Joint")).name, components)
        return
    if source.number(row, "MultiplierX", 0.0) or source.number(row, "MultiplierY", 0.0):
        raise InputError(NOT_VERTICAL)
    loads, own = pattern.vertical, -source.number(row, "MultiplierZ", 0.0)
    if row.table == tables.LINK_GRAVITY:
        if link := model.links.get(row.text("Link")):
            for node in {link.start, link.end}:
                loads.joints[node.name] += own * link.properties.weight / 2
    elif row.table.startswith("AREA"):
        if (slab := model.slabs.get(row.text("Area"))) is None:
            raise InputError("loads an area that is no slab; remove it from its pattern")
        if row.table == tables.AREA_GRAVITY:
            loads.slabs[slab.name] += own * slab.weight
        else:
            loads.slabs[slab.name] += slab.downward(row.text("Dir")) * source.force(row, "UnifLoad")
    elif source.need(tables.FRAMES, "Frame", row.text("Frame")) and (bar := model.bars.get(row.get("Frame"))):
        if row.table == tables.FRAME_GRAVITY:
            loads.add_uniform(bar.name, 0.0, bar.length, own * bar.weight)
        else:
            _add_to_bar(source, model, row, bar, loads)


def _add_to_bar(source: Sap2000Source, model: SpatialModel, row: Sap2000Row, bar: Bar, loads: Loads) -> None:
    if row.word("Type", "force") != "force":
        raise InputError(NOT_VERTICAL)
    factor = bar.downward(row.text("Dir"), model.tolerance)

    def distance(suffix: str) -> float:
        if row.word("DistType", "reldist") == "reldist":
            return within(source.number(row, f"RelDist{suffix}") * bar.length, bar.length, model.tolerance)
        return within(source.number(row, f"AbsDist{suffix}"), bar.length, model.tolerance)

    if row.table == tables.POINT_LOADS:
        loads.points[bar.name].append((distance(""), factor * source.force(row, "Force")))
    else:
        ends = [(distance(side), factor * source.force(row, f"FOverL{side}")) for side in "AB"]
        (start, at_start), (end, at_end) = sorted(ends)
        loads.stretches[bar.name].append(Stretch(start, end, at_start, at_end))
