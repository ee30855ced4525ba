"""Load patterns and the mass source."""

import math
from collections.abc import Callable
from dataclasses import replace

from dampframe.basics.errors import InputError
from dampframe.exchange.etabs.objects import line_ends
from dampframe.exchange.etabs.points import Points
from dampframe.exchange.etabs.source import EtabsSource
from dampframe.exchange.etabs.text import EtabsLine
from dampframe.exchange.spatial.loads import NOT_VERTICAL, MassSource, Pattern, Stretch, downward, within
from dampframe.exchange.spatial.loose_loads import along_line, on_line
from dampframe.exchange.spatial.model import SpatialModel


def read_patterns(source: EtabsSource, model: SpatialModel) -> None:
    """Version 9 calls its patterns load cases."""

    def add(record: EtabsLine) -> None:
        is_dead = record.word("TYPE").replace(" ", "") in ("DEAD", "SUPERDEAD")
        model.patterns[record.name] = Pattern(record, record.name, is_dead, source.number(record, "SELFWEIGHT"))

    source.each(source.objects("LOADPATTERN" if source.lines("LOADPATTERN") else "LOADCASE").values(), add)
    for record in list(source.objects("MASSSOURCE").values()) or list(source.objects("MASSOPTIONS").values()):
        is_default = record.word("ISDEFAULT", "YES") == "YES"
        if not is_default:
            source.note("Only the default mass source is used, not {}.", record.name)
        with source.reading(record):
            model.masses = _mass_source(source, model, record) if is_default else model.masses


def pattern_of(model: SpatialModel, name: str) -> Pattern:
    found = model.patterns.get(name) or next(
        (each for key, each in model.patterns.items() if key.upper() == name.upper()), None
    )
    if found is None:
        raise InputError(f"the load pattern {name[:60]} is not defined; export the model from ETABS again")
    return found


def factors_of(source: EtabsSource, model: SpatialModel, keyword: str) -> dict[str, float]:
    """From the lines that have a LOAD and its FACTOR."""
    lines = [line for line in source.lines(keyword) if line.get("LOAD")]
    return {pattern_of(model, line.get("LOAD")).name: source.number(line, "FACTOR") for line in lines}


def _mass_source(source: EtabsSource, model: SpatialModel, record: EtabsLine) -> MassSource:
    if record.keyword == "MASSOPTIONS":
        origin = record.word("SOURCE", "SELF")
        both = any(word in origin for word in ("BOTH", "ALL"))
        own, loads = both or any(word in origin for word in ("SELF", "ELEM", "MASS")), both or "LOAD" in origin
        if not (own or loads):
            raise InputError(f"SOURCE {origin[:40]} is not known; take the mass from loads, or from self mass")
        if "MASS" in origin:
            source.note(f"SOURCE {origin[:40]} is taken to include the elements' own mass and the added masses.")
        patterns = factors_of(source, model, "MASSOPTIONS") if loads else {}
        return MassSource(own, own, patterns, vertical=not record.flag("LATERALONLY", default=True))
    if record.flag("INCLUDEMOVE"):
        source.caution("the mass source moves the centres of mass, and the eccentricity that is printed does not")
    if not record.flag("INCLUDELATERALMASS", default=True):
        raise InputError("has no lateral mass; include it")
    patterns = {}
    for line in source.lines("MASSSOURCELOAD") if record.flag("INCLUDELOADS") else ():
        if len(line.words) != 3:
            source.refuse(line, "needs a mass source, a load pattern and a factor")
        elif line.name.upper() == record.name.upper():
            patterns[pattern_of(model, line.words[1]).name] = source.parsed(line, line.words[2])
    flags = record.flag("INCLUDEELEMENTS"), record.flag("INCLUDEADDEDMASS")
    return MassSource(*flags, patterns, vertical=record.flag("INCLUDEVERTICALMASS"))


def read_loads(source: EtabsSource, model: SpatialModel, points: Points) -> None:
    """A load that is not supported stops the import only if its pattern is gravity or mass."""

    def on_point(record: EtabsLine, pattern: Pattern) -> None:
        if record.word("TYPE") != "FORCE":
            raise InputError(NOT_VERTICAL)
        node = points.node(record.words[0], points.story(record.words[1]))
        components = [source.force(record, key, 0.0) for key in ("FX", "FY", "FZ", "MX", "MY", "MZ")]
        pattern.add_force(record, node.name, components)

    def on_area(record: EtabsLine, pattern: Pattern) -> None:
        assigned = source.need("AREAASSIGN", record.name)
        if (slab := model.slabs.get(assigned.name)) is None:
            if source.has_refused(assigned):
                return
            raise InputError("loads an area that is no slab; remove it from its pattern")
        if record.word("TYPE") != "UNIFF":
            raise InputError(NOT_VERTICAL)
        pattern.vertical.slabs[slab.name] += slab.downward(record.text("DIR")) * source.force(record, "FVAL")

    def reader(add: Callable[[EtabsLine, Pattern], None]) -> Callable[[EtabsLine], None]:
        def read(record: EtabsLine) -> None:
            loads = _of_set(source, record) if record.word("TYPE") == "UNIFLOADSET" else [record]
            for load in loads:
                pattern = pattern_of(model, load.text("LC"))
                if load.keyword != "POINTLOAD":
                    pattern.others.append(load)
                try:
                    add(load, pattern)
                except InputError as error:
                    pattern.faults.append((load, str(error)))

        return read

    source.each(source.lines("POINTLOAD"), reader(on_point))
    source.each(
        source.lines("LINELOAD"), reader(lambda record, pattern: _on_line(source, model, points, record, pattern))
    )
    source.each(source.lines("AREALOAD"), reader(on_area))


def _of_set(source: EtabsSource, record: EtabsLine) -> list[EtabsLine]:
    """A load set's loads, as if each had been given by itself."""
    name = source.need("SHELLUNIFORMLOADSET", record.words[-1]).name.upper()
    lines = [line for line in source.lines("SHELLUNIFORMLOADSET") if line.name.upper() == name]
    plain = {"TYPE": "UNIFF", "DIR": "GRAV"}
    return [replace(record, values=plain | {"LC": line.text("LOADPAT"), "FVAL": line.text("VALUE")}) for line in lines]


def _on_line(source: EtabsSource, model: SpatialModel, points: Points, record: EtabsLine, pattern: Pattern) -> None:
    assigned = source.need("LINEASSIGN", record.name)
    bar, loads = model.bars.get(assigned.name), pattern.vertical
    if bar is None and assigned.word("SECTION", "NONE") != "NONE":
        return  # the line itself has been refused
    if record.word("TYPE") not in ("UNIFF", "TRAPF", "POINTF"):
        raise InputError(NOT_VERTICAL)
    if bar:
        load = _line_load(
            source, record, bar.length, bar.downward(record.text("DIR"), model.tolerance), model.tolerance
        )
        if isinstance(load, tuple):
            loads.points[bar.name].append(load)
        elif load.first or load.last:
            loads.stretches[bar.name].append(load)
        return
    start, end = (node.place for node in line_ends(source, points, assigned))
    if (length := math.dist(start, end)) < model.tolerance:
        raise InputError("loads a line that has no length; remove the load")
    factor = downward(record.text("DIR"), math.dist(start[:2], end[:2]) / length)
    load = _line_load(source, record, length, factor, model.tolerance)
    name, ends = assigned.name, (start, end)
    loads.loose += [on_line(name, ends, *load)] if isinstance(load, tuple) else along_line(name, ends, load)


def _line_load(
    source: EtabsSource, record: EtabsLine, length: float, factor: float, gap: float
) -> Stretch | tuple[float, float]:
    """A distributed load, or a force with its distance."""

    def distance(key: str) -> float:
        return within(source.number(record, key) * length, length, gap)

    if record.word("TYPE") == "TRAPF":
        first, last = sorted(
            (distance(f"RD{end}"), factor * source.force(record, f"F{end}")) for end in ("START", "END")
        )
        return Stretch(first[0], last[0], first[1], last[1])
    value = factor * source.force(record, "FVAL")
    return (distance("RDIST"), value) if record.word("TYPE") == "POINTF" else Stretch(0.0, length, value, value)
