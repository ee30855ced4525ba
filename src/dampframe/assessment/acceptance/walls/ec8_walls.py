"""Walls by Eurocode 8, part 3, Annex A, from memory. SI units; compression is positive."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dampframe.assessment.acceptance import ec8
from dampframe.assessment.acceptance.rc_end import Values
from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.assessment.acceptance.walls.wall_end import WallDemands, WallEnd
from dampframe.assessment.acceptance.working import Working
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column
from dampframe.basics.units import MPA, Kind
from dampframe.structure import wall_yield
from dampframe.structure.yield_rotation import slip_rotation

WALL_FACTOR = 0.58
_ROTATION = (
    "theta_y = phi_y (Lv + av z)/3 + 0.0013 + phi_y db fy/(8 sqrt(fc)), with z = 0.8 h. theta_um = 0.58 x 0.016 x "
    "0.3^nu (fc omega'/omega)^0.225 min(9, Lv/h)^0.35 x hoops, with fc in MPa, and theta_u = theta_um x detailing/1.5. "
    "The limit is theta_y at DL, 0.75 theta_u at SD, and theta_u at NC. The demand is theta_y M/My + the plastic "
    "rotation, with My at first yield. In the limit, strengths are divided by the confidence factor."
)
_SHEAR = (
    "The limit is (VN + k (Vc + Vw))/1.15, and at most `Crushing`. VN = (h - x) N/(2 Lv), with N up to 0.55 b d fc; "
    "Vc = 0.16 max(0.5, 100 rho)(1 - 0.16 min(5, Lv/h)) sqrt(fc) b d, in MPa; Vw = rho_w b z fyw; k = 1 - 0.05 min(5, "
    "mu_pl). Crushing = 0.85 (1 - 0.06 min(5, mu_pl))(1 + 1.8 min(0.15, N/(b d fc)))(1 + 0.25 max(1.75, 100 rho))(1 - "
    "0.2 min(2, Lv/h)) sqrt(fc) b z/1.15. Strengths are divided by the confidence factor and the partial factors."
)


def yield_rotation(end: WallEnd, axial_load: Values) -> Values:
    """theta_y = phi_y (Lv + av z)/3 + 0.0013 + phi_y db fy/(8 sqrt(fc)), from the section's own yield point."""
    curvature, _, moment = ec8.yield_point(end, axial_load)
    cracks_in_shear = ec8.cracking_shear(end, axial_load) < moment / end.shear_span  # av
    tension_shift = np.where(cracks_in_shear, end.lever_arm, 0.0)
    slip = slip_rotation(curvature, end.bar_diameter, end.bar_strength, end.concrete_strength)
    return wall_yield.chord_rotation(curvature, end.shear_span, tension_shift, slip)


def mean_ultimate_rotation(end: WallEnd, axial_load: Values) -> Values:
    """Eq. A.1 without gamma_el, times 0.58."""
    return WALL_FACTOR * ec8.mean_ultimate_rotation(_in_end_hoops(end), axial_load)


def ultimate_rotation(end: WallEnd, axial_load: Values) -> Values:
    """theta_u, with its safety factor."""
    return mean_ultimate_rotation(end, axial_load) * ec8.detailing_factor(end) / ec8.ROTATION_FACTOR


def crushing_stress(
    concrete_strength: Values, axial_ratio: Values, bar_ratio: Values, span_ratio: Values, plastic_ductility: Values
) -> Values:
    """Eq. A.15: VR,max over bw z, from N/(Ac fc), rho_tot, Lv/h and mu_pl."""
    cyclic = 1 - 0.06 * np.minimum(5, plastic_ductility)
    axial = 1 + 1.8 * np.minimum(0.15, axial_ratio)
    bars = 1 + 0.25 * np.maximum(1.75, 100 * bar_ratio)
    slenderness = 1 - 0.2 * np.minimum(2, span_ratio)
    return 0.85 * cyclic * axial * bars * slenderness * np.sqrt(concrete_strength * MPA) / ec8.SHEAR_FACTOR


def chord_rotation(end: WallEnd, demands: WallDemands, axial_load: Values) -> Values:
    """The demand: theta_y M/My over the wall's shear span, with My at first yield, and the model's plastic rotation."""
    return demands.elastic_share * demands.strength_ratio * yield_rotation(end, axial_load) + demands.plastic


def rotation(ends: WallEnd, demands: WallDemands, rules: Acceptance) -> tuple[Array, Working]:
    """The demand and its limit, under the most compression."""
    end = ends.divided(rules.confidence_factor, rules.confidence_factor)
    load = demands.most
    at_yield, ultimate = yield_rotation(end, load), ultimate_rotation(end, load)

    def steps() -> Iterator[Column]:
        pressed, pulled = ec8.mechanical_ratios(end)
        yield from end.size_steps(load)
        yield Column("fy", end.bar_strength, Kind.STRESS)
        yield Column("nu", end.axial_ratio(load), Kind.NUMBER)
        yield Column("omega tension", pulled, Kind.NUMBER)
        yield Column("omega compression", pressed, Kind.NUMBER)
        yield Column("Hoops", ec8.hoop_factor(_in_end_hoops(end)), Kind.NUMBER)
        yield Column("theta_um", mean_ultimate_rotation(end, load), Kind.ROTATION)
        yield Column("Detailing", ec8.detailing_factor(end), Kind.NUMBER)
        yield Column("theta_u", ultimate, Kind.ROTATION)
        yield Column("phi_y h", ec8.yield_point(end, load)[0] * end.depth, Kind.NUMBER)
        yield Column("theta_y", at_yield, Kind.ROTATION)
        yield Column("M/My", demands.elastic_share * demands.strength_ratio, Kind.NUMBER)
        yield Column("Plastic rotation", demands.plastic, Kind.ROTATION)

    limit = {"DL": at_yield, "SD": 0.75 * ultimate, "NC": ultimate}[rules.limit_state]
    return chord_rotation(ends, demands, load), Working(limit, steps, _ROTATION)


def shear(ends: WallEnd, demands: WallDemands, rules: Acceptance) -> Working:
    """Eq. A.12 under the least compression, up to the crushing of the web."""
    known = ends.divided(rules.confidence_factor, rules.confidence_factor)
    load = demands.least
    plastic = np.maximum(chord_rotation(ends, demands, load) / yield_rotation(known, load) - 1, 0.0)
    _, zone, _ = ec8.yield_point(known, load)
    end = known.divided(*rules.partial_factors)
    bars = end.bar_area / end.effective_area
    axial = load / (end.effective_area * end.concrete_strength)
    stress = crushing_stress(end.concrete_strength, axial, bars, end.shear_span / end.depth, plastic)
    crushing = stress * end.width * end.lever_arm

    def steps() -> Iterator[Column]:
        yield from end.size_steps(load)
        yield Column("rho_w", end.hoop_ratio, Kind.RATIO)
        yield Column("fyw", end.hoop_strength, Kind.STRESS)
        yield Column("z", end.lever_arm, Kind.DIMENSION)
        yield Column("x", zone, Kind.DIMENSION)
        yield Column("rho", bars, Kind.RATIO)
        yield Column("mu_pl", plastic, Kind.NUMBER)
        for name, part in zip(("VN", "Vc", "Vw"), ec8.shear_parts(end, load, zone), strict=True):
            yield Column(name, part, Kind.FORCE)
        yield Column("k", ec8.cyclic_factor(plastic), Kind.NUMBER)
        yield Column("Crushing", crushing, Kind.FORCE)

    return Working(np.minimum(ec8.shear_strength(end, load, zone, plastic), crushing), steps, _SHEAR)


def _in_end_hoops(end: WallEnd) -> WallEnd:
    """With the hoops that confine it in the place of the horizontal bars."""
    return replace(end, hoop_area=end.end_hoop_ratio * end.width * end.hoop_spacing)
