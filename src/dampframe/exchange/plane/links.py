"""Turns the springs of floors, and linear, Wen and viscous links, into devices."""

import math
from collections.abc import Sequence

from dampframe.basics.errors import InputError
from dampframe.basics.units import Kind
from dampframe.exchange.findings import Fault
from dampframe.exchange.plane.damping import ImportedDamping
from dampframe.exchange.plane.draft import Entry, ImportedFrame, Piece, Point, is_vertical
from dampframe.exchange.spatial.model import Freedom, Link, LinkProperty, Node, unused
from dampframe.structure.sections import STEEL_MODULUS

_ARM_STIFFNESS = 1e5  # times that of the link's stiffest spring
_TYPICAL_VELOCITY = 0.1  # m/s
_BRIEF_RELAXATION = 5e-4  # s: changes the damping at a period of 0.1 s by 0.1%
_SWIFT = 20.0  # 1/s: turns a dashpot's coefficient into a stiffness to compare with

Freedoms = dict[str, Freedom]
"""A link's by direction: "x", "y" and "rotation", or if it is inclined "axial" and "shear"."""


def add_floor_spring(draft: ImportedFrame, node: Node) -> None:
    """The horizontal spring of a node on a floor, with a joint that only moves with that floor."""
    along = draft.line.along(node.place)
    point = draft.points[node.name] = Point(node.name, along, node.place[2], {"y", "rotation"})
    ends = {"start": draft.ground_at(point).name, "end": point.name}
    law = {"law": "elastic", "direction": "x", "stiffness": node.spring(draft.axis)}
    draft.devices[f"spring {point.name}"] = ends | law


def add_links(draft: ImportedFrame, links: Sequence[Link], damping: ImportedDamping, *, with_mass: bool) -> None:
    for link in links:
        with draft.findings.reading(link.origin):
            start, end, properties = draft.points[link.start.name], draft.points[link.end.name], link.properties
            start = draft.ground_at(end) if start is end else start
            axes = _axes(draft, link, start, end)
            if with_mass and draft.model.masses.elements:
                about = int(axes["rotation"].removeprefix("R"))
                for point in (start, end):
                    point.add_mass(properties.mass / 2)
                    point.mass[2] += properties.inertias[about - 1] / 2
            freedoms = {way: properties.freedoms[name] for way, name in axes.items() if name in properties.freedoms}
            if not end.is_home:  # the other frame in which it stands has its axial stiffness
                freedoms = {way: freedom for way, freedom in freedoms.items() if way != "y" or freedom.name != "U1"}
            _add_devices(draft, link, (start, end), freedoms, damping)


def _axes(draft: ImportedFrame, link: Link, start: Point, end: Point) -> dict[str, str]:
    """The link's own name for each direction in the plane. One without length points up, unless it is turned."""
    has_length = start.distance(end) >= draft.tolerance
    if link.axes:
        if has_length or link.angle:
            raise InputError("advanced axes are supported only on links without length and angle")
        along, up, across = (link.axes.index(axis) + 1 for axis in ("XY"[draft.axis], "Z", "YX"[draft.axis]))
        return {"x": f"U{along}", "y": f"U{up}", "rotation": f"R{across}"}
    upright = not has_length or is_vertical(start, end)
    shear = draft.transverse_axis(link.angle, vertical=upright)
    if upright:
        first, second = "y", "x"
    elif abs(end.z - start.z) < draft.tolerance:
        first, second = "x", "y"
    else:
        first, second = "axial", "shear"
    return {first: "U1", second: f"U{shear}", "rotation": f"R{5 - shear}"}


def _add_devices(
    draft: ImportedFrame, link: Link, ends: tuple[Point, Point], freedoms: Freedoms, damping: ImportedDamping
) -> None:
    ties = [way for way, freedom in freedoms.items() if freedom.fixed]
    free = {way: freedom for way, freedom in freedoms.items() if way not in ties}
    laws = [(way, law) for way, freedom in free.items() for law in _laws(draft, link.properties, freedom, way)]
    if not laws and not ties:
        draft.findings.note("Links {} act only out of the plane, or not at all, and are left out.", link.name)
        return
    if not laws:
        raise InputError("a link that is only fixed is not supported; use a stiff frame")
    start, end = ends
    has_length = start.distance(end) >= draft.tolerance
    axial = has_length and not ties and all(freedoms[way].name == "U1" for way, _ in laws)
    if not axial and {"axial", "shear"} & {*ties, *(way for way, _ in laws)}:
        raise InputError("an inclined link may only act along its axis, U1, with nothing fixed")
    names: list[str] = []
    for way, law in laws:
        label = link.name if len(laws) == 1 else f"{link.name} {freedoms[way].name} {law['law']}"
        names.append(unused(label, draft.devices))
    if has_length and not axial:
        start, end = _arms(draft, link.name, ends, freedoms, [law for _, law in laws], names[0])
    for way, freedom in freedoms.items():
        own = [law for its_way, law in laws if its_way == way]
        for dashpot in damping.dashpots(draft, link.properties, freedom, own):
            laws.append((way, dashpot))
            names.append(unused(f"{link.name} {freedom.name} damping", draft.devices))
    for name, (way, law) in zip(names, laws, strict=True):
        device = draft.devices[name] = {"start": start.name, "end": end.name, **law}
        if not axial:
            device["direction"] = way
        if ties:
            device["ties"] = ties


def _needed(freedom: Freedom, *keys: str) -> list[float]:
    if missing := [key for key in keys if key not in freedom.values]:
        raise Fault(freedom.origin, f"{freedom.name} has no {missing[0]}; define it, and export the model again")
    return [freedom.values[key] for key in keys]


def _laws(draft: ImportedFrame, properties: LinkProperty, freedom: Freedom, way: str) -> list[Entry]:
    """The laws that act side by side in one direction, as the program's nonlinear cases have them."""
    if way == "rotation":
        if any(
            freedom.values.get(key) for key in ("effective_stiffness", "effective_damping", "stiffness", "coefficient")
        ):
            raise Fault(freedom.origin, f"{freedom.name}: rotational springs are not supported; free or fix it")
        return []
    effective = freedom.values.get("effective_stiffness", 0.0)
    if properties.kind == "linear" or not freedom.nonlinear:
        damping = freedom.values.get("effective_damping", 0.0)
        laws: list[Entry] = []
        if effective:
            laws.append({"law": "elastic", "stiffness": effective})
        if damping:
            laws.append({"law": "viscous", "viscous_coefficient": damping})
        return laws
    (stiffness,) = _needed(freedom, "stiffness")
    if not math.isclose(effective, stiffness if properties.kind == "wen" else 0.0, rel_tol=1e-6):
        draft.findings.note(
            "The effective stiffness of the link properties {} is not used: modes take a Wen link's initial stiffness, "
            f"and none for a viscous damper. {draft.model.program}'s linear cases may differ for that reason.",
            properties.name,
        )
    if properties.kind == "damper":
        return [_damper(draft, properties.name, freedom, stiffness)]
    strength, hardening, exponent = _needed(freedom, "strength", "hardening", "exponent")
    shape = {"hardening": hardening, "exponent": exponent}
    return [{"law": "wen", "stiffness": stiffness, "yield_strength": strength, **shape}]


def _damper(draft: ImportedFrame, name: str, freedom: Freedom, stiffness: float) -> Entry:
    """CSI needs a spring in series, so a plain dashpot is given a very stiff one, which only slows a history."""
    coefficient, exponent = _needed(freedom, "coefficient", "exponent")
    law: Entry = {"law": "viscous", "viscous_coefficient": coefficient, "viscous_exponent": exponent}
    if min(coefficient, stiffness) <= 0 or not 0 < exponent <= 2:
        raise Fault(freedom.origin, "needs a stiffness and a coefficient above 0, and an exponent above 0 and up to 2")
    velocity = _TYPICAL_VELOCITY / draft.model.units.bare_factor(Kind.LENGTH)
    secant = coefficient * velocity ** (exponent - 1)  # F/v, of F = C v^alpha
    relaxation_time = secant / stiffness
    if relaxation_time > _BRIEF_RELAXATION:
        return law | {"stiffness": stiffness}
    draft.findings.note(
        f"The dampers {{}} are plain dashpots: their springs in series, which relax within {_BRIEF_RELAXATION:g} s, "
        "are taken as rigid.",
        name,
    )
    return law


def _arms(
    draft: ImportedFrame, name: str, ends: tuple[Point, Point], freedoms: Freedoms, laws: list[Entry], device: str
) -> tuple[Point, Point]:
    """Two coincident joints at the link's shear spring, which lies DJ from its end, on stiff arms from its joints."""
    length = ends[0].distance(ends[1])
    shear = [freedom for freedom in freedoms.values() if freedom.name in ("U2", "U3")]
    from_end = shear[0].values.get("from_end", 0.0) if shear else 0.0
    if not 0 <= from_end <= length + draft.tolerance:
        raise Fault(shear[0].origin, "DJ lies outside the link")
    modulus = STEEL_MODULUS / draft.model.units.bare_factor(Kind.STRESS)
    stiffness = _ARM_STIFFNESS * max(law.get("stiffness") or _SWIFT * law["viscous_coefficient"] for law in laws)
    draft.findings.note("Links {} act in shear: their springs lie between stiff arms, which carry the moments.", name)
    inner = []
    for side, point, reach in (("I", ends[0], length - from_end), ("J", ends[1], from_end)):
        if reach < draft.tolerance:
            inner.append(point)
            continue
        inner.append(draft.add_point(f"link {name} {side}", *ends, 1 - from_end / length))
        area = stiffness * reach / modulus  # from k = EA/L
        inertia = stiffness * reach**3 / (3 * modulus)  # from k = 3 EI/L^3, of a cantilever
        section = draft.section("link arm", {"kind": "general", "modulus": modulus, "area": area, "inertia": inertia})
        keys = {"supports": device} if all(law["law"] != "elastic" for law in laws) else {}
        draft.members[unused(f"link {name} arm {side}", draft.members)] = Piece(point, inner[-1], (section,) * 2, keys)
    return inner[0], inner[1]
