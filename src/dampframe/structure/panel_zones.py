"""The shear force V in a steel column's panel zone against its distortion gamma, as the corners of a line.

dc, bf, tf, tw and I are the column's, db is the beam's depth, and t is tw with the doubler.
"""

from dampframe.basics.errors import InputError
from dampframe.structure.laws import Point
from dampframe.structure.steel_section import SteelSection

SHEAR_YIELD = 0.577  # over Fy, after von Mises
PLATE_HARDENING = 0.03


def panel_corners(column: SteelSection, doubler: float, beam_depth: float) -> tuple[Point, ...]:
    """From first yield on. The last slope continues."""
    corners = _i_panel(column, doubler, beam_depth) if column.wide_flange else _plate_panel(column, doubler)
    (_, at_yield), (_, hardened), *_ = corners
    if not at_yield < hardened:
        raise InputError(
            f"the flanges of '{column.name}' are too stout for the formula of a panel zone that is "
            f"{beam_depth * 1e3:.0f} mm deep; do without `panel_zones`"
        )
    return corners


def panel_stiffness(column: SteelSection, doubler: float, beam_depth: float) -> float:
    """K = V/gamma. In an I on its strong axis, shear G (dc - tf) t is in series with bending 12 E I/db^2."""
    shape = column.shape
    if not (column.wide_flange and shape):
        return column.shear_modulus * _plate_area(column, doubler)
    in_shear = column.shear_modulus * (shape.depth - shape.flange) * (shape.web + doubler)
    inertia = column.inertia + doubler * (shape.depth - 2 * shape.flange) ** 3 / 12
    in_bending = 12 * column.modulus * inertia / beam_depth**2
    return _in_series(in_shear, in_bending)


def _i_panel(column: SteelSection, doubler: float, beam_depth: float) -> tuple[Point, ...]:
    """Skiadopoulos, Elkady and Lignos (2021), confirmed in their models.

    With the areas W = (dc - tf) t and F = 2 tf (bf - tw), tau = 0.577 Fy, and the flanges' share r of the stiffness:

        V(gamma_y)   = tau W (0.58 r + 0.88)/(1 - r)
        V(4 gamma_y) = tau (1.10 W + (0.93 r + 0.015) F)
        V(6 gamma_y) = tau (1.15 W + (1.05 r + 0.02) F)
    """
    shape = column.shape
    assert shape is not None
    web = (shape.depth - shape.flange) * (shape.web + doubler)
    flanges = 2 * shape.flange * (shape.width - shape.web)

    stiffness = panel_stiffness(column, doubler, beam_depth)
    flanges_in_shear = 2 * column.shear_modulus * shape.width * shape.flange
    flanges_in_bending = 2 * column.modulus * shape.width * shape.flange**3 / beam_depth**2
    r = _in_series(flanges_in_shear, flanges_in_bending) / stiffness

    stress = SHEAR_YIELD * column.yield_stress
    at_yield = stress * web * (0.58 * r + 0.88) / (1 - r) if r < 1 else float("inf")
    at_four = stress * (1.10 * web + (0.93 * r + 0.015) * flanges)
    at_six = stress * (1.15 * web + (1.05 * r + 0.02) * flanges)
    gamma = at_yield / stiffness
    return (gamma, at_yield), (4 * gamma, at_four), (6 * gamma, at_six)


def _plate_panel(column: SteelSection, doubler: float) -> tuple[Point, ...]:
    """A box's two webs, or the flanges of an I on its weak axis: plates in pure shear, which then harden."""
    gamma = SHEAR_YIELD * column.yield_stress / column.shear_modulus
    at_yield = SHEAR_YIELD * column.yield_stress * _plate_area(column, doubler)
    return (gamma, at_yield), (4 * gamma, at_yield * (1 + 3 * PLATE_HARDENING))


def _plate_area(column: SteelSection, doubler: float) -> float:
    """Between the mid-planes of the plates that bound the panel."""
    shape = column.shape
    if shape is None or not shape.box:
        return column.shear_area + doubler * column.depth
    webs, flange = (shape.web, shape.flange) if column.axis == "strong" else (shape.flange, shape.web)
    return (column.depth - flange) * (2 * webs + doubler)


def _in_series(first: float, second: float) -> float:
    return first * second / (first + second)
