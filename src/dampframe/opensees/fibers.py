"""Fiber sections."""

import math
from dataclasses import replace

from dampframe.basics.arrays import Array
from dampframe.mesh.elements import MemberElement
from dampframe.opensees.commands import Argument, Command, CommandList, command
from dampframe.structure import confinement
from dampframe.structure.hoops import with_hoops
from dampframe.structure.sections import ConcreteCurve, RcSection, Section, SteelSection, WallSection

POINTS = 5
_END_POINTS = (0, POINTS - 1)
_PLACES = (0.0, 0.5 - math.sqrt(21) / 14, 0.5, 0.5 + math.sqrt(21) / 14, 1.0)  # Lobatto's
_WEIGHTS = (1 / 20, 49 / 180, 16 / 45, 49 / 180, 1 / 20)
_LAYERS_IN_DEPTH = 12
_LAYERS_IN_WALL = 36  # its compression zone is short
_TENSION_GONE_AT = 0.002


def integration(commands: CommandList, element: MemberElement, shear: tuple[Argument, ...], slip: Array) -> int:
    """The tag of a member's Lobatto rule. `shear` is its material and code, and `slip` its end springs' flexibility.

    Such a spring is one more point at its end, with an elastic section. That needs no further node. The joint that
    anchors the bars there also confines the cover beside it.
    """
    section = element.member.section
    count = element.count
    end_length = element.length / (POINTS * (POINTS - 1))

    def point(section: Section) -> int:
        tag = _fiber_section(commands, section, count, end_length)
        return commands.define("section", "Aggregator", *shear, "-section", tag) if shear else tag

    sections = [point(section)] * POINTS
    slipping = [side for side in (0, 1) if slip[side]]
    at_ends = [element.member.at_end(side).section for side in (0, 1)]
    if not slipping and at_ends == [section, section]:
        return commands.define("beamIntegration", "Lobatto", sections[0], POINTS)

    for side in (0, 1):
        if side not in slipping and at_ends[side] != section:
            sections[_END_POINTS[side]] = point(at_ends[side])  # a lap, or a reduced steel section
    for side in slipping:
        at_end = at_ends[side]
        assert isinstance(at_end, RcSection)
        at_joint = replace(at_end, shell=at_end.shell or confinement.core_curve(at_end, end_length))
        sections[_END_POINTS[side]] = point(at_joint)
        spring = commands.material("Elastic", count * element.length / slip[side])
        sections.append(commands.define("section", "Aggregator", spring, "Mz"))
    places = [*_PLACES, *(float(side) for side in slipping)]
    weights = [*_WEIGHTS, *(1.0 for _ in slipping)]
    return commands.define("beamIntegration", "UserDefined", len(sections), *sections, *places, *weights)


def _fiber_section(commands: CommandList, section: Section, count: int, end_length: float) -> int:
    """The tag of `count` such sections side by side."""
    if isinstance(section, WallSection):
        fibers = _wall_fibers(commands, section, count, end_length)
    elif isinstance(section, RcSection):
        fibers = _rc_fibers(commands, section, count, end_length)
    else:
        assert isinstance(section, SteelSection)
        steel = _steel(commands, "steel02", section.yield_stress, section.modulus, section.hardening)
        fibers = [_plate(steel, low, high, count * width, section.depth) for low, high, width in section.plates]
    return commands.define("section", "Fiber", "-noCentroid", parts=tuple(fibers))


def _rc_fibers(commands: CommandList, section: RcSection, count: int, end_length: float) -> list[Command]:
    """`end_length` is the share of the member that Lobatto's rule gives each end point."""
    core = _concrete(commands, section, confinement.core_curve(section, end_length))
    shell = _concrete(commands, section, confinement.shell_curve(section, end_length))
    bars = _steel(commands, section.bar_law, section.tension_strength, section.bar_modulus, section.bar_hardening)
    face = section.depth / 2
    edge = section.depth / 2 - section.cover
    core_width = section.width - 2 * section.cover
    # A plate is its material, the offsets from and to which it reaches, and its width.
    inside = [(core, -edge, edge, core_width)]
    if section.original and section.is_enlarged:
        old, reach = section.original, section.original.depth / 2
        in_new_hoops = replace(section, concrete_strength=old.concrete_strength, concrete_modulus=old.modulus)
        old_concrete = _concrete(commands, old, confinement.core_curve(in_new_hoops, end_length))
        inside = [
            (old_concrete, -reach, reach, old.width),
            (core, -reach, reach, core_width - old.width),
            (core, -edge, -reach, core_width),
            (core, reach, edge, core_width),
        ]
    plates = [
        *inside,
        (shell, -edge, edge, 2 * section.cover),
        (shell, -face, -edge, section.width),
        (shell, edge, face, section.width),
    ]
    return [
        *(_plate(tag, low, high, count * width, section.depth) for tag, low, high, width in plates),
        *(command("fiber", layer.offset, 0.0, count * layer.area, bars) for layer in section.layers),
    ]


def _wall_fibers(commands: CommandList, wall: WallSection, count: int, gauge_length: float) -> list[Command]:
    """Only `end_hoops` confine. All its concrete crushes over the length of an end."""
    zone = with_hoops(wall.end_zone, wall.end_hoops) if wall.end_hoops else wall.end_zone
    core = _concrete(commands, wall, confinement.core_curve(zone, gauge_length))
    plain = _concrete(commands, wall, confinement.shell_curve(zone, gauge_length))
    bars = _steel(commands, wall.bar_law, wall.tension_strength, wall.bar_modulus, wall.bar_hardening)
    face = wall.depth / 2
    edge = face - wall.cover  # where an end's core begins
    web = face - (wall.end_length - wall.cover)  # and where it ends
    end = [
        (core, web, edge, wall.width - 2 * wall.cover),
        (plain, web, edge, 2 * wall.cover),
        (plain, edge, face, wall.width),
    ]
    other_end = [(tag, -high, -low, width) for tag, low, high, width in end]
    plates = [(plain, -web, web, wall.width), *end, *other_end]
    return [
        *(_plate(tag, low, high, count * width, wall.depth, _LAYERS_IN_WALL) for tag, low, high, width in plates),
        *(command("fiber", layer.offset, 0.0, count * layer.area, bars) for layer in wall.layers),
    ]


def _plate(
    material: int, low: float, high: float, width: float, depth: float, in_depth: int = _LAYERS_IN_DEPTH
) -> Command:
    layers = max(2, round(in_depth * (high - low) / depth))
    return command("patch", "rect", material, layers, 1, low, -width / 2, high, width / 2)


def _steel(commands: CommandList, law: str, strength: float, modulus: float, hardening: float) -> int:
    if law == "steel01":
        return commands.material("Steel01", strength, modulus, hardening)
    return commands.material("Steel02", strength, modulus, hardening, 18.0, 0.925, 0.15)  # R0, cR1, cR2


def _concrete(commands: CommandList, section: RcSection, curve: ConcreteCurve) -> int:
    envelope = (-curve.strength, -curve.peak_strain, -curve.residual_strength, -curve.residual_strain)
    if not section.concrete_tension:
        return commands.material("Concrete01", *envelope)
    tension = confinement.tensile_strength(section)
    return commands.material("Concrete02", *envelope, 0.1, tension, tension / _TENSION_GONE_AT)
