"""Walls by ASCE 41-17. SI units, but that fc is in MPa under a root; compression is positive.

The table and the shear strength are confirmed in dustin-cook/Opensees. The cap of 0.83 sqrt(fc) is from memory.
"""

from collections.abc import Iterator

import numpy as np

from dampframe.assessment.acceptance.asce41 import between_corners
from dampframe.assessment.acceptance.rc_end import Values
from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.assessment.acceptance.walls.wall_end import WallDemands, WallEnd
from dampframe.assessment.acceptance.working import Working
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column
from dampframe.basics.units import Kind

LEAST_HORIZONTAL_RATIO = 0.0015
_ROOT_PSI = 12.04  # in one root of a MPa
# By p of 0.1 and 0.25, and then by v of 4 and 6: the plastic rotation without confined ends, and with them.
_PLASTIC_ROTATIONS = {
    "IO": (((0.002, 0.002), (0.001, 0.001)), ((0.005, 0.004), (0.003, 0.0015))),
    "LS": (((0.008, 0.006), (0.003, 0.002)), ((0.015, 0.010), (0.009, 0.005))),
    "CP": (((0.015, 0.010), (0.005, 0.004)), ((0.020, 0.015), (0.012, 0.010))),
}
_ROTATION = (
    "The limit is the model's theta_y, plus theta_pl over the confidence factor. theta_pl is interpolated in the table "
    "of walls that flexure controls, on p = N/(b h fc) and on v = V/(b h sqrt(fc)) in psi. It is zero below a rho_w of "
    "0.15%. The demand is theta_y M/My + the plastic rotation."
)
_SHEAR = (
    "The limit is b h min(alpha_c sqrt(fc) + rho_w fyw, 0.83 sqrt(fc)) in MPa, over the confidence factor. alpha_c "
    "falls from 0.25 to 0.17 as the wall's height over its length goes from 1.5 to 2."
)


def plastic_rotation(axial_ratio: Values, shear_stress: Values, is_confined: Values, limit_state: str) -> Values:
    """Between the table's rows of p = N/(tw lw fc) and v = V/(tw lw sqrt(fc)) in psi, and no further."""
    rows = np.array(_PLASTIC_ROTATIONS[limit_state])[np.asarray(is_confined, dtype=int)]
    of_axial = np.clip((axial_ratio - 0.1) / 0.15, 0, 1)
    of_shear = np.clip((shear_stress - 4) / 2, 0, 1)
    return between_corners(rows, of_axial, of_shear)


def concrete_coefficient(end: WallEnd) -> Values:
    """alpha_c, which falls from 0.25 to 0.17 as the wall's height over its length goes from 1.5 to 2."""
    return np.interp(end.height / end.depth, (1.5, 2.0), (0.25, 0.17))


def shear_strength(end: WallEnd) -> Values:
    """ACI 318: Vn = tw lw (alpha_c sqrt(fc) + rho_t fy), up to 0.83 sqrt(fc) tw lw."""
    root_strength = end.root_strength
    concrete = concrete_coefficient(end) * root_strength
    horizontal_bars = end.hoop_ratio * end.hoop_strength
    return end.area * np.minimum(concrete + horizontal_bars, 0.83 * root_strength)


def rotation(end: WallEnd, demands: WallDemands, rules: Acceptance) -> tuple[Array, Working]:
    """The demand and its limit, under the most compression. Both ends have equal bars, so p is that of N alone."""
    axial = end.axial_ratio(demands.most)
    stress = _ROOT_PSI * demands.shear / (end.area * end.root_strength)
    may_yield = end.hoop_ratio >= LEAST_HORIZONTAL_RATIO - 1e-12
    plastic = np.where(may_yield, plastic_rotation(axial, stress, end.is_confined, rules.limit_state), 0.0)

    def steps() -> Iterator[Column]:
        yield from end.size_steps(demands.most)
        yield Column("rho_w", end.hoop_ratio, Kind.RATIO)
        yield Column("p", axial, Kind.NUMBER)
        yield Column("v", stress, Kind.NUMBER)
        yield Column("Confined ends", np.where(end.is_confined, "yes", "no").tolist())
        yield Column("theta_pl", plastic, Kind.ROTATION)
        yield Column("theta_y", demands.yield_rotation, Kind.ROTATION)
        yield Column("M/My", demands.elastic_share, Kind.NUMBER)
        yield Column("Plastic rotation", demands.plastic, Kind.ROTATION)

    limit = demands.yield_rotation + plastic / rules.confidence_factor
    demand = demands.elastic_share * demands.yield_rotation + demands.plastic
    return demand, Working(limit, steps, _ROTATION)


def shear(end: WallEnd, demands: WallDemands, rules: Acceptance) -> Working:
    """It depends on no demand."""

    def steps() -> Iterator[Column]:
        yield Column("b", end.width, Kind.DIMENSION)
        yield Column("h", end.depth, Kind.DIMENSION)
        yield Column("Height", end.height, Kind.DIMENSION)
        yield Column("fc", end.concrete_strength, Kind.STRESS)
        yield Column("alpha_c", concrete_coefficient(end), Kind.NUMBER)
        yield Column("rho_w", end.hoop_ratio, Kind.RATIO)
        yield Column("fyw", end.hoop_strength, Kind.STRESS)

    return Working(shear_strength(end) / rules.confidence_factor, steps, _SHEAR)
