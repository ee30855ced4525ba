"""Wide-flange beams after Lignos and Krawinkler (2011), and columns after Lignos et al. (2019).

theta_p is the plastic rotation up to the cap, theta_pc that from the cap to zero moment, and Lambda the energy that the
hinge can take over My; all in rad. Lb is the unbraced length, Ls the shear span, and Fy the expected yield stress.
The regressions are confirmed in open implementations. The tested ranges are from memory.
"""

import math
from typing import Literal, NamedTuple

from dampframe.basics.errors import InputError
from dampframe.structure.imk.parameters import Parameters, outside_ranges
from dampframe.structure.sections import SteelSection

BRACED_SLENDERNESS = 50.0  # Lb/ry of a beam whose bracing the study does not give
_DEPTH, _STRESS = 0.533, 355e6
_Group = Literal["rbs", "deep", "shallow"]


class BeamRatios(NamedTuple):
    """h/tw, bf/2tf, Lb/ry, Ls/d, d/533 mm and Fy/355 MPa."""

    web: float
    flange: float
    lateral: float
    span: float
    depth: float
    stress: float


# The constant and the ratios' powers for theta_p, theta_pc and Lambda.
_BEAMS: dict[_Group, tuple[tuple[float, ...], ...]] = {
    "rbs": (
        (0.19, -0.314, -0.100, -0.185, 0.113, -0.760, -0.070),
        (9.52, -0.513, -0.863, -0.108, 0, 0, -0.360),
        (585, -1.140, -0.632, -0.205, 0, 0, -0.391),
    ),
    "deep": (
        (0.318, -0.550, -0.345, -0.023, 0.090, -0.330, -0.130),
        (7.50, -0.610, -0.710, -0.110, 0, -0.161, -0.320),
        (536, -1.260, -0.525, -0.130, 0, 0, -0.291),
    ),
    "shallow": (
        (0.0865, -0.360, -0.140, 0, 0.340, -0.721, -0.230),
        (5.63, -0.565, -0.800, 0, 0, -0.280, -0.430),
        (495, -1.340, -0.595, 0, 0, 0, -0.360),
    ),
}
_RANGE_NAMES = ("h/tw", "bf/2tf", "Lb/ry", "Ls/d", "the depth in mm", "Fy in MPa")
_RBS_RANGES = ((21, 55), (4.5, 7.5), (20, 65), (2.3, 6.3), (533, 914), (262, 435))
_OTHER_RANGES = ((20, 55), (4, 8), (20, 80), (2.5, 7), (102, 914), (240, 450))


def _regression(ratios: BeamRatios, constant: float, *powers: float) -> float:
    """The constant times each ratio raised to its power."""
    return constant * math.prod(ratio**power for ratio, power in zip(ratios, powers, strict=True))


def beam_parameters(ratios: BeamRatios, *, reduced: bool) -> Parameters:
    """Of a beam with a `reduced` section at its hinge (RBS), or of any other."""
    group: _Group = "deep" if ratios.depth > 1 else "shallow"
    if reduced:
        group = "rbs"
    plastic, post_capping, deterioration = (_regression(ratios, *row) for row in _BEAMS[group])
    values = (*ratios[:4], 1e3 * _DEPTH * ratios.depth, _STRESS / 1e6 * ratios.stress)
    ranges = zip(_RANGE_NAMES, values, _RBS_RANGES if reduced else _OTHER_RANGES, strict=True)
    return Parameters(
        capping_ratio=1.09 if reduced else 1.11,
        plastic_rotation=(plastic, plastic),
        post_capping_rotation=(post_capping, post_capping),
        ultimate_rotation=0.2,
        residual_ratio=0.4,
        deterioration=deterioration,
        loops="bilinear",
        outside=outside_ranges({name: (value, *bounds) for name, value, bounds in ranges}),
    )


def column_parameters(web: float, lateral: float, axial: float) -> Parameters:
    """From w = h/tw, l = Lb/ry, and p, the gravity load over the squash load.

    theta_p  = 294 w^-1.7 l^-0.7 (1 - p)^1.6              at most 0.20
    theta_pc = 90 w^-0.8 l^-0.8 (1 - p)^2.5               at most 0.30
    Mc/My    = 12.5 w^-0.2 l^-0.4 (1 - p)^0.4             within 1 to 1.3
    Lambda   = 25500 w^-2.14 l^-0.53 (1 - p)^4.92         up to p = 0.35; at most 3
               268000 w^-2.30 l^-1.30 (1 - p)^1.19        above it; at most 3
    """
    left = 1 - axial
    plastic = min(294 * web**-1.7 * lateral**-0.7 * left**1.6, 0.20)
    post_capping = min(90 * web**-0.8 * lateral**-0.8 * left**2.5, 0.30)
    capping_ratio = 12.5 * web**-0.2 * lateral**-0.4 * left**0.4
    if axial <= 0.35:
        deterioration = 25500 * web**-2.14 * lateral**-0.53 * left**4.92
    else:
        deterioration = 268000 * web**-2.30 * lateral**-1.30 * left**1.19
    ranges = {"h/tw": (web, 3.71, 57.5), "Lb/ry": (lateral, 38.4, 120), "P/Py": (axial, 0, 0.75)}
    return Parameters(
        capping_ratio=min(max(capping_ratio, 1.0), 1.3),
        plastic_rotation=(plastic, plastic),
        post_capping_rotation=(post_capping, post_capping),
        ultimate_rotation=0.15,
        residual_ratio=0.5 - 0.4 * axial,
        deterioration=min(deterioration, 3.0),
        loops="bilinear",
        capping_share=0.9,
        stiffness_share=0.9,
        outside=outside_ranges(ranges),
    )


def beam_ratios(section: SteelSection, shear_span: float, unbraced_length: float | None) -> BeamRatios:
    lateral = unbraced_length / section.least_radius if unbraced_length else BRACED_SLENDERNESS
    return BeamRatios(
        web=section.web_slenderness,
        flange=section.flange_slenderness,
        lateral=lateral,
        span=shear_span / section.depth,
        depth=section.depth / _DEPTH,
        stress=section.yield_stress / _STRESS,
    )


def beam_yield_moment(section: SteelSection, flange_cut: float) -> float:
    """1.17 Mp; or 1.06 Mp of the reduced section, whose flanges have lost the share `flange_cut` of their width."""
    if not flange_cut:
        return 1.17 * section.plastic_modulus * section.yield_stress
    if not section.wide_flange:
        raise InputError("`imk.flange_cut` needs an I-section that bends on its strong axis; remove it")
    inner, outer, width = section.plates[-1]
    lost_modulus = flange_cut * width * (outer**2 - inner**2)
    plastic_modulus = section.plastic_modulus - lost_modulus
    return reduced_yield_moment(plastic_modulus * section.yield_stress)


def reduced_yield_moment(plastic_moment: float) -> float:
    """1.06 times the plastic moment in the middle of a cut."""
    return 1.06 * plastic_moment


def column_yield_moment(reduced_plastic_moment: float) -> float:
    """1.15 Mp (1 - p/2) up to p = 0.2, then 1.15 (9/8) Mp (1 - p): 1.15 times the plastic moment under the load."""
    return 1.15 * reduced_plastic_moment
