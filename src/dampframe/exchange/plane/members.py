"""Turns bars into members: divided where the program meshes them, and where a load or a pin needs a joint."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from dampframe.basics import limits
from dampframe.basics.errors import InputError
from dampframe.exchange.plane.draft import Entry, ImportedFrame, Piece, Point, is_vertical
from dampframe.exchange.plane.hinges import Yielding, end_hinges, is_cracked, model_keys
from dampframe.exchange.plane.sections import plane_section
from dampframe.exchange.spatial.loads import Loads
from dampframe.exchange.spatial.model import Bar, unused
from dampframe.exchange.spatial.offsets import Offsets
from dampframe.exchange.spatial.skew import LARGEST_TURN
from dampframe.structure.plan import PARALLEL

Stations = dict[float, Point]
"""The joints of a bar, by their distance from its start."""

_STIFF = 1e4  # times EI: the piece between a joint and a pin at the face of its support
_LOAD_STEPS = 4
_SHORTEST_PIECE = 0.02  # of the bar: a load gets no joint of its own nearer than this to another
_LONGEST_ZONE = 0.45  # of its piece, where the offsets of short pieces would overlap


@dataclass(frozen=True)
class _InPlane:
    """A bar in its frame. `inner_yields` tells whether it may yield between its ends too."""

    sections: tuple[str, str]
    keys: Entry
    like: tuple[float | str, ...]
    released: tuple[bool, bool]
    yields: tuple[bool, bool]
    inner_yields: bool


def add_members(
    draft: ImportedFrame,
    bars: Sequence[Bar],
    offsets: Offsets,
    gravity: Loads,
    weights: Loads | None,
    yielding: Yielding,
) -> None:
    """`weights` are the loads that count as mass, which is lumped at the joints of the program's own mesh. Without
    them the members get no mass."""
    for bar in bars:
        with draft.findings.reading(bar.origin):
            member = _in_plane(draft, bar, yielding)
            stations = _meshed(draft, bar, bars)
            if weights:
                _lump_mass(draft, bar, stations, weights)
            matters = bar.offsets or bar.rigid_factor or (draft.exact and any(member.released))
            _add_pieces(draft, bar, member, offsets.of(bar) if matters else (0.0, 0.0), stations, gravity)


def _in_plane(draft: ImportedFrame, bar: Bar, yielding: Yielding) -> _InPlane:
    upright = is_vertical(draft.points[bar.start.name], draft.points[bar.end.name])
    if upright:
        shear, share = _turned(draft, bar)
    else:
        shear, share = draft.transverse_axis(_rolled(draft, bar), vertical=False), 1.0
    bending = 5 - shear  # the other of the local axes 2 and 3
    if sliding := [release for release in ("PI", "PJ", f"V{shear}I", f"V{shear}J") if release in bar.releases]:
        raise InputError(f"the release {sliding[0]} is not supported; only moments can be released")
    released = f"M{bending}I" in bar.releases, f"M{bending}J" in bar.releases
    is_idle = (all(released) or bar.kind == "arm") and yielding == "hinge"
    hinges = end_hinges(draft, bar, bending, "assigned" if is_idle else yielding)
    section = plane_section(draft, bar, shear, upright=upright)
    if hinges.imk and section.kind == "rc" and not (is_cracked(section) and section.has_strength):
        section = plane_section(draft, bar, shear, upright=upright, general=True)  # IMK would crack it, or need bars

    keys = section.factors | model_keys(draft, bar, section, hinges)
    if all(released) and keys.get("model") == "hinge":
        keys = section.factors | {"model": "elastic"}
    if abs(share - 1) > 1e-3:
        keys["stiffness_factor"] = share * keys.get("stiffness_factor", 1.0)
    if bar in draft.apart:
        keys["shared"] = False

    at_start, at_end = section.entries
    name = bar.profile.name
    first = draft.section(name if at_start == at_end else f"{name} I", at_start)
    last = draft.section(name if at_start == at_end else f"{name} J", at_end)
    yields = hinges.ends if keys.get("model") == "hinge" else (False, False)
    return _InPlane((first, last), keys, section.like, released, yields, yielding == "hinge" and any(yields))


def _turned(draft: ImportedFrame, bar: Bar) -> tuple[int, float]:
    """The local axis of a column that lies nearer to the frame's plane, and a factor on its bending stiffness there.

    Turned by a, it bends with I cos^2(a) + I' sin^2(a), where I' is about that axis. That is I (1 + change), with

        change = (I'/I - 1) sin^2(a)

    which only a whole building applies; a study of one direction reports it.
    """
    if bar.kind == "wall":
        return 2, 1.0
    profile, angle = bar.profile, bar.angle if draft.exact else bar.bearing
    quarters = round((angle - draft.line.angle) / 90)
    turn = abs(angle - draft.line.angle - 90 * quarters)
    shear = 2 + quarters % 2
    own, other = (profile.inertia[axis] * bar.modifiers[f"inertia{axis}"] for axis in (5 - shear, shear))
    is_round = math.isclose(profile.inertia[2], profile.inertia[3], rel_tol=1e-3)
    if draft.exact or not (is_round or draft.is_whole or turn <= LARGEST_TURN):
        draft.transverse_axis(angle, vertical=True)  # refuses any real turn
    change = 0.0
    if turn > 2 and own > 0 and other >= 0:
        change = math.sin(math.radians(turn)) ** 2 * (other / own - 1)
    if turn > 2 and is_round and profile.outline not in ("circle", "pipe"):
        draft.findings.note("The turned square columns {} have the strength that they would have unturned.", bar.name)
    elif turn > PARALLEL and not is_round and draft.is_whole:
        draft.findings.caution(
            "the columns {} are turned against their frames. Each frame has their stiffness in its plane, but the "
            "strength about their nearer axis, and bending one way does not push them the other",
            bar.name,
        )
    elif turn > 2 and not (is_round or draft.is_whole):
        draft.findings.caution(
            f"the columns {{}} are turned by {turn:.0f} degrees, and are taken as unturned; turned, their second "
            f"moment of area in the frame's plane is {abs(change):.0%} {'larger' if change > 0 else 'smaller'}",
            bar.name,
        )
    factor = 1 + change if draft.is_whole else 1.0
    return shear, factor * draft.shares.get(bar, 1.0)


def _rolled(draft: ImportedFrame, bar: Bar) -> float:
    """The angle of a beam or a brace about its axis. A brace that only takes axial force may have any."""
    return 90 * round(bar.angle / 90) if bar.is_strut and not draft.exact else bar.angle


def _meshed(draft: ImportedFrame, bar: Bar, bars: Sequence[Bar]) -> Stations:
    stations = {along: draft.points[node.name] for along, node in draft.model.stations[bar]}
    places = [along for along, _ in draft.model.stations[bar]]
    if any(end - start < draft.tolerance for start, end in pairwise(places)):
        raise InputError("is meshed at a place where two joints coincide; divide it there")
    is_brace = 0.05 < bar.steepness < 0.999
    if bar.meshing.at_crossings and (draft.exact or is_brace) and _is_crossed(draft, bar, bars, stations):
        if draft.exact:
            raise InputError("is meshed where another frame crosses it; add a joint there")
        draft.findings.note("The braces {} are not joined to the members that they cross.", bar.name)
    size = min(bar.length / max(bar.meshing.pieces, 1), bar.meshing.longest)
    for start, end in pairwise(places):
        limits.refuse_above(limits.MEMBERS, (end - start) / size + len(draft.members), "members", "mesh it less finely")
        parts = math.ceil((end - start) / size - 1e-6)
        for part in range(1, parts):
            point = _divide(draft, bar, stations, start + (end - start) * part / parts)
            point.fixed |= draft.directions(draft.model.inactive - {draft.axis})
    return stations


def _is_crossed(draft: ImportedFrame, bar: Bar, bars: Sequence[Bar], stations: Stations) -> bool:
    """Whether another bar crosses it where it has no joint."""
    start, end, gap = stations[0.0], stations[bar.length], draft.tolerance
    run = (end.x - start.x) / bar.length
    rise = (end.z - start.z) / bar.length

    def coordinates(point: Point) -> tuple[float, float]:
        """Along the bar, and across it."""
        x, z = point.x - start.x, point.z - start.z
        return x * run + z * rise, z * run - x * rise

    for other in bars:
        (first, above), (last, below) = (coordinates(draft.points[node.name]) for node in (other.start, other.end))
        if min(above, below) < -gap and max(above, below) > gap:
            along = first + (last - first) * above / (above - below)
            if 0 < along < bar.length and all(abs(along - station) > gap for station in stations):
                return True
    return False


def _divide(draft: ImportedFrame, bar: Bar, stations: Stations, along: float) -> Point:
    ends = stations[0.0], stations[bar.length]
    stations[along] = draft.add_point(f"{bar.name} at {along:.4g}", *ends, along / bar.length)
    return stations[along]


def _lump_mass(draft: ImportedFrame, bar: Bar, stations: Stations, weights: Loads) -> None:
    source = draft.model.masses
    per_length = source.elements * bar.mass + source.added * bar.added_mass
    for start, end in pairwise(sorted(stations)):
        for along, share in zip((start, end), weights.end_shares(bar.name, start, end), strict=True):
            stations[along].seismic_weight += share
            stations[along].add_mass(per_length * (end - start) / 2)
    for along, force in weights.points[bar.name]:
        for point, share in _shares(stations, along):
            point.seismic_weight += share * force


def _shares(stations: Stations, along: float) -> Iterator[tuple[Point, float]]:
    """The two joints beside a place, each with its share of a force there."""
    start, end = next(pair for pair in pairwise(sorted(stations)) if along <= pair[1])
    yield stations[start], (end - along) / (end - start)
    yield stations[end], (along - start) / (end - start)


def _pins_and_zones(
    draft: ImportedFrame, bar: Bar, member: _InPlane, offsets: tuple[float, float], stations: Stations
) -> tuple[list[float], list[float]]:
    """CSI puts a release at the face of the support, and makes the offset behind it wholly rigid."""
    ends, places = list(zip(offsets, member.released, strict=True)), sorted(stations)
    pins = [offset if pinned and offset > 2 * draft.tolerance else 0.0 for offset, pinned in ends]
    zones = [0.0 if pinned else bar.rigid_factor * offset for offset, pinned in ends]
    if bar.offsets is None and any(zones + pins):
        draft.findings.note(
            "Automatic end offsets are half the column's depth at a beam's end, and the deepest beam's depth at a "
            "column's top. The rigid zones are those times the rigid-zone factor, and hinges lie at their ends."
        )
    if draft.exact:
        return pins, zones
    if any(member.released) and (bar.offsets is None or any(pins)):
        draft.findings.note("The members {} are pinned at their joints, not at the faces of their supports.", bar.name)
    rooms = places[1], bar.length - places[-2]
    if sum(zones) > 0.9 * bar.length or any(zone > 0.9 * room for zone, room in zip(zones, rooms, strict=True)):
        zones = [min(zone, _LONGEST_ZONE * room) for zone, room in zip(zones, rooms, strict=True)]
        draft.findings.note("The rigid zones of the short members {} are shortened to fit.", bar.name)
    return [0.0, 0.0], zones


def _add_pieces(
    draft: ImportedFrame, bar: Bar, member: _InPlane, offsets: tuple[float, float], stations: Stations, gravity: Loads
) -> None:
    note, gap = draft.findings.note, draft.tolerance
    pins, zones = _pins_and_zones(draft, bar, member, offsets, stations)
    faces = pins[0] + zones[0], bar.length - pins[1] - zones[1]
    if faces[1] - faces[0] < gap:
        raise InputError("its end offsets leave it no clear length; shorten them")
    if any(not faces[0] + gap < along < faces[1] - gap for along in sorted(stations)[1:-1]):
        raise InputError("is meshed within an end offset; shorten the offset, or mesh it less finely")
    for pin, face in zip(pins, faces, strict=True):
        if pin:
            _divide(draft, bar, stations, face)
            note("Frames {} are pinned at the faces of their supports, behind short stiff pieces.", bar.name)
    _divide_for_loads(draft, bar, stations, gravity, faces)
    for along, force in gravity.points[bar.name]:
        for point, share in _shares(stations, along):
            point.load += share * force
    if any(zones):
        note(
            f"{draft.model.program}'s rigid zones stretch axially and dampframe's do not, so members that have them "
            "get an area_factor: their flexible length over the whole."
        )

    pieces = list(pairwise(sorted(stations)))
    first_half, second_half = member.sections
    in_plane = stations[0.0].distance(stations[bar.length]) / bar.length  # below 1 for a skew beam
    for number, (start, end) in enumerate(pieces, 1):
        name = bar.name if len(pieces) == 1 else f"{bar.name}.{number}"
        is_behind_a_pin = end <= faces[0] or start >= faces[1]
        is_first, is_last = start <= faces[0], end >= faces[1]
        load, _ = gravity.resultant(bar.name, start, end)
        draft.members[unused(name, draft.members)] = Piece(
            stations[start],
            stations[end],
            sections=(  # each half of the bar has the section of its end
                first_half if 2 * start < bar.length else second_half,
                first_half if 2 * end <= bar.length else second_half,
            ),
            keys=_stiff_keys(member.keys) if is_behind_a_pin else member.keys,
            like=() if is_behind_a_pin else member.like,
            released=(member.released[0] and start == faces[0], member.released[1] and end == faces[1]),
            zones=(zones[0] if number == 1 else 0.0, zones[1] if number == len(pieces) else 0.0),
            yields=(
                member.yields[0] if is_first else member.inner_yields,
                member.yields[1] if is_last else member.inner_yields,
            ),
            line_load=load / ((end - start) * in_plane),
            kind=bar.kind,
        )


def _stiff_keys(keys: Entry) -> Entry:
    """For the piece between a joint and a pin at the face of its support. It stretches as its member does."""
    return {
        "area_factor": keys.get("area_factor", 1.0),
        "stiffness_factor": _STIFF * keys.get("stiffness_factor", 1.0),
        "shear_deformation": False,
        "model": "elastic",
    }


def _divide_for_loads(
    draft: ImportedFrame, bar: Bar, stations: Stations, gravity: Loads, faces: tuple[float, float]
) -> None:
    """A member's line load is uniform, so a joint goes under each point load and wherever the line load changes."""
    note, places = draft.findings.note, [along for along, _ in gravity.points[bar.name]]
    for stretch in gravity.stretches[bar.name]:
        steps = 1 if stretch.first == stretch.last else _LOAD_STEPS
        places += [stretch.start + (stretch.end - stretch.start) * step / steps for step in range(steps + 1)]
        if steps > 1:
            note(f"Sloping loads on frames {{}} become {steps} uniform steps with the same total.", bar.name)
    shortest = max(_SHORTEST_PIECE * bar.length, 2 * draft.tolerance)
    for along in places:
        nearest = min(abs(along - station) for station in stations)
        if nearest > shortest and faces[0] + shortest < along < faces[1] - shortest:
            _divide(draft, bar, stations, along)
        elif nearest > draft.tolerance:
            note("On frames {}, a load very near a joint or a rigid zone is spread over its piece.", bar.name)
