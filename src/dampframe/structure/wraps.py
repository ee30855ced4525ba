"""Wraps of fibre-reinforced polymer (FRP): the wrapped section, its confinement, and the sheet that it takes.

The equations are those of Eurocode 8, part 3, A.4.4, from memory. They take numbers or arrays, in SI units.
tf is the thickness of all plies; ffu, Ef and eps_u are the sheet's strength, modulus and limit strain.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from dampframe.basics.errors import InputError
from dampframe.structure.sections import RcSection, Wrap

LIMIT_STRAINS = {"carbon": 0.015, "aramid": 0.015, "glass": 0.02}


def wrapped(section: RcSection, wrap: Wrap) -> RcSection:
    """The section in this wrap. Its stiffness and its bending strength stay, except at a lap."""
    if section.jacket:
        raise InputError("has both a `jacket` and `frp`, which no rule covers; remove one, or set it to false")
    if 2 * wrap.corner_radius > min(section.width, section.depth):
        raise InputError("`frp.corner_radius` is more than half the section's side; check its unit")
    if wrap.height is not None and not section.depth / 2 <= wrap.height <= section.depth:
        raise InputError("`frp.height` must lie between half the section's depth and all of it")
    return replace(section, wrap=wrap)


def sheet_area(section: RcSection) -> float:
    """That of all plies, per length of member, without overlaps."""
    if not section.wrap:
        return 0.0
    height = section.wrap.height
    girth = 2 * (section.width + section.depth) if height is None else section.width + 2 * height
    return section.wrap.plies * girth


def confined_share(section: RcSection) -> float:
    """alpha = 1 - ((b - 2R)^2 + (h - 2R)^2)/(3 b h), with the corners' radius R. A U confines nothing.

    Confirmed in TBDY-2018.
    """
    if not (section.wrap and section.wrap.is_closed):
        return 0.0
    flat_width = section.width - 2 * section.wrap.corner_radius
    flat_depth = section.depth - 2 * section.wrap.corner_radius
    return max(1 - (flat_width**2 + flat_depth**2) / (3 * section.area), 0.0)


def nominal_pressure(section: RcSection) -> float:
    """rho_f f, with rho_f = 2 tf/b and f = min(ffu, eps_u Ef)."""
    if not (wrap := section.wrap):
        return 0.0
    stress = min(wrap.strength, LIMIT_STRAINS[wrap.fibre] * wrap.modulus)
    return 2 * wrap.thickness / section.width * stress


def effective_pressure(pressure: Any, concrete_strength: Any) -> Any:
    """rho_f ffe/fc = p (1 - 0.7 p), with p = rho_f f/fc. Past its peak, more plies add nothing."""
    ratio = np.minimum(pressure / concrete_strength, 1 / 1.4)
    return ratio * (1 - 0.7 * ratio)


def rotation_factor(share: Any, pressure: Any, concrete_strength: Any) -> Any:
    """25^(alpha rho_f ffe/fc): by this the wrap multiplies the ultimate rotation."""
    return 25 ** (share * effective_pressure(pressure, concrete_strength))
