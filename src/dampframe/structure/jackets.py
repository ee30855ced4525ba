"""Jackets of reinforced concrete: the jacketed section, and the concrete and steel that it takes."""

from dataclasses import replace

from dampframe.basics.errors import InputError
from dampframe.structure.devices import STEEL_DENSITY as STEEL_DENSITY
from dampframe.structure.frame import Role
from dampframe.structure.hoops import set_volume, with_hoops
from dampframe.structure.reinforcement import with_named_bars
from dampframe.structure.sections import Jacket, RcSection

CONCRETE_DENSITY = 2500.0  # kg/m3, with its bars

# EC8-3, A.4.2.2: a jacketed member against one that is cast in one piece. Confirmed in open code.
SHEAR_FACTOR, YIELD_ROTATION_FACTOR = 0.9, 1.05


def jacketed(section: RcSection, jacket: Jacket, role: Role) -> RcSection:
    """The section with this jacket, in place of any that it has.

    Through the floors, it is one piece with the jacket's size, concrete, hoops and bars (EC8-3, A.4.2.2). The old bars
    follow those in `layers`, with the area that gives their own yield force. A jacket that stops at the floors leaves
    the old section as it is, and only lends it its hoops.
    """
    old = section.original or section
    if old.wrap:
        raise InputError("has both a `jacket` and `frp`, which no rule covers; remove one, or set it to false")
    if not (old.layers and old.bar_strength):
        raise InputError("a `jacket` needs the `bars` and the `bar_strength` of the section inside it; give them")
    shell = _shell(old, jacket, role)
    if not jacket.through_floors:
        return replace(with_hoops(old, jacket.hoops), jacket=jacket, original=old)
    worth = min(old.bar_strength / jacket.bar_strength, 1.0)
    inner = (replace(layer, area=worth * layer.area) for layer in old.layers)
    return replace(
        shell, layers=(*shell.layers, *inner), bars=f"{shell.bars} round {old.bars}", jacket=jacket, original=old
    )


def outer_size(section: RcSection) -> tuple[float, float]:
    """Width and depth over the jacket, if there is one."""
    old = section.original or section
    added = 2 * section.jacket.thickness if section.jacket else 0.0
    return old.width + added, old.depth + added


def added_area(section: RcSection) -> float:
    """That of the jacket: its concrete per length of member."""
    width, depth = outer_size(section)
    return width * depth - (section.original or section).area


def steel_area(section: RcSection, role: Role) -> float:
    """The volume of the jacket's bars and hoops per length of member, without laps and hooks.

    Hoops with two spacings have the closer one over half the length.
    """
    if not (section.jacket and section.original):
        return 0.0
    shell = _shell(section.original, section.jacket, role)
    hoops = section.jacket.hoops
    sets_a_metre = (1 / hoops.spacing + 1 / hoops.middle_spacing) / 2
    return sum(layer.area for layer in shell.layers) + sets_a_metre * set_volume(shell, hoops)


def _shell(old: RcSection, jacket: Jacket, role: Role) -> RcSection:
    """A section of the outer size, with the jacket's materials, bars and hoops alone."""
    plain = RcSection(
        f"{old.name} in a jacket",
        old.width + 2 * jacket.thickness,
        old.depth + 2 * jacket.thickness,
        jacket.concrete_strength,
        jacket.bar_strength,
        jacket.cover,
        bar_modulus=old.bar_modulus,
        bar_hardening=old.bar_hardening,
        bar_law=old.bar_law,
        concrete_tension=old.concrete_tension,
    )
    shell = with_hoops(with_named_bars(plain, jacket.bars, role), jacket.hoops)
    radius = max(layer.diameter for layer in shell.layers) / 2
    if not radius + jacket.hoops.diameter <= jacket.cover <= jacket.thickness - radius:
        raise InputError(
            f"the jacket's bars and hoops do not fit into its {1e3 * jacket.thickness:g} mm with their centres "
            f"{1e3 * jacket.cover:g} mm below its face; change `jacket.thickness` or `jacket.cover`"
        )
    return shell
