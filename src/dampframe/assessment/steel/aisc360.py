"""The strength of I sections and boxes by AISC 360-16, and the plates that AISC 341-22 lets yield.

SI units. s is sqrt(E / Fy), and `SteelProfile` has the other symbols. Strengths are nominal, but that `strengths` takes
phi = 0.9 in compression. E3, E7 for rolled shapes, F2 to F7, G2 without buckling, H1, and AISC 341's limits for I
sections are confirmed in open implementations, which docs/steel.md names. All else is from memory.
"""

import math
from typing import NamedTuple

import numpy as np

from dampframe.assessment.steel.profile import (
    Demand,
    Interplay,
    Lengths,
    SteelProfile,
    Strip,
    Values,
    effective_modulus,
    euler_load,
    lateral_load,
    torsion_constant,
    torsional_load,
)

COMPRESSION_FACTOR = 0.9
_NO_BUCKLING = math.inf


def root(profile: SteelProfile) -> float:
    return math.sqrt(profile.modulus / profile.yield_stress)


def flange_slenderness(profile: SteelProfile) -> float:
    """B4.1: bf / 2 tf of an I, and b / t of a box."""
    return (profile.flange_flat if profile.is_box else profile.width / 2) / profile.flange


def web_slenderness(profile: SteelProfile) -> float:
    """B4.1: h / tw."""
    return profile.web_height / profile.web


def flange_coefficient(profile: SteelProfile) -> float:
    """Table B4.1: kc = 4 / sqrt(h / tw), from 0.35 to 0.76."""
    return min(max(4 / math.sqrt(web_slenderness(profile)), 0.35), 0.76)


def critical_stress(yield_stress: float, elastic_stress: float) -> float:
    """Eqs. E3-2 and E3-3: Fcr = 0.658^(Fy / Fe) Fy up to Fy / Fe = 2.25, and beyond that 0.877 Fe."""
    ratio = yield_stress / elastic_stress
    return float(0.658**ratio * yield_stress) if ratio <= 2.25 else 0.877 * elastic_stress


def effective_share(slenderness: float, limit: float, stress_share: float, c1: float, c2: float) -> float:
    """Eqs. E7-2 to E7-5: be / b = (1 - c1 q) q, with q = c2 (lambda_r / lambda) sqrt(Fy / Fcr).

    lambda_r is the `limit`, and Fcr / Fy the `stress_share`.
    """
    reach = limit / slenderness / math.sqrt(stress_share)
    return 1.0 if reach >= 1 else min(1.0, (1 - c1 * c2 * reach) * c2 * reach)


def effective_area(profile: SteelProfile, stress: float) -> float:
    """E7: Ae at the critical `stress`, with the limits of Table B4.1a and the factors of Table E7.1."""
    stress_share = stress / profile.yield_stress

    def lost_share(slenderness: float, limit: float, c1: float, c2: float) -> float:
        return 1 - effective_share(slenderness, limit * root(profile), stress_share, c1, c2)

    # lambda_r / s, c1 and c2
    stiffened = (1.40, 0.20, 1.38) if profile.is_box and profile.is_rolled else (1.49, 0.18, 1.31)
    outstand = (0.56 if profile.is_rolled else 0.64 * math.sqrt(flange_coefficient(profile)), 0.22, 1.49)
    flange_width, flange_plate = (profile.flange_flat, stiffened) if profile.is_box else (profile.width, outstand)
    lost_flanges = 2 * flange_width * profile.flange * lost_share(flange_slenderness(profile), *flange_plate)
    lost_webs = profile.web_area * lost_share(web_slenderness(profile), *stiffened)
    return profile.area - (lost_flanges + lost_webs)


def compressive_strength(profile: SteelProfile, lengths: Lengths) -> float:
    """E3, E4 and E7: Pn = Fcr Ae, in the weakest of flexural buckling about each axis and torsional buckling."""
    in_plane = euler_load(profile, profile.inertia, lengths.in_plane)
    elastic = min(in_plane, lateral_load(profile, lengths), torsional_load(profile, lengths))
    stress = critical_stress(profile.yield_stress, elastic / profile.area)
    return stress * effective_area(profile, stress)


def _between(value: float, limits: tuple[float, float], strengths: tuple[float, float]) -> float:
    """The straight line of chapter F, level outside its limits."""
    return float(np.interp(value, limits, strengths))


def _web_share(profile: SteelProfile) -> float:
    """Eq. F4-12: aw, the webs' area over that of one flange."""
    return profile.web_area / (profile.width * profile.flange)


def girder_factor(profile: SteelProfile) -> float:
    """Eq. F5-6: Rpg = 1 - aw / (1200 + 300 aw) (h / tw - 5.7 s), which is 1 unless the web is slender."""
    share = min(_web_share(profile), 10.0)
    excess = web_slenderness(profile) - 5.7 * root(profile)
    return min(1.0, 1 - share / (1200 + 300 * share) * excess)


def _web_moment(profile: SteelProfile) -> float:
    """What the web allows before Rpg: from Mp to Fy S as it gets less compact (Eqs. F2-1, F4-9 and F7-6)."""
    limits = (2.42 if profile.is_box else 3.76, 5.70)
    return _between(web_slenderness(profile) / root(profile), limits, (profile.plastic_moment, profile.yield_moment))


def _strong_axis_moment(profile: SteelProfile) -> float:
    """F3.2, F4.3 and F5.3: local buckling of an I's compressed flange. A slender one has 0.9 E kc S / lambda^2."""
    slenderness, coefficient = flange_slenderness(profile), flange_coefficient(profile)
    limit = 1.0 if profile.is_rolled else 0.95 * math.sqrt(coefficient / 0.7)
    if slenderness > limit * root(profile):
        return 0.9 * profile.modulus * coefficient * profile.elastic_modulus / slenderness**2
    return _between(slenderness / root(profile), (0.38, limit), (_web_moment(profile), 0.7 * profile.yield_moment))


def _weak_axis_moment(profile: SteelProfile) -> float:
    """F6: from Mp to 0.7 Fy S as the flange's lambda goes from 0.38 s to s, and beyond that 0.69 E S / lambda^2."""
    slenderness = flange_slenderness(profile)
    if slenderness > root(profile):
        return 0.69 * profile.modulus * profile.elastic_modulus / slenderness**2
    plastic = min(profile.plastic_moment, 1.6 * profile.yield_moment)
    return _between(slenderness / root(profile), (0.38, 1.0), (plastic, 0.7 * profile.yield_moment))


def _box_moment(profile: SteelProfile) -> float:
    """F7.2 and F7.3. A slender flange has Fy Se, with be = 1.92 t s (1 - 0.38 s t / b); 0.34 if it is welded."""
    slenderness = flange_slenderness(profile) / root(profile)
    limit, factor = (1.40, 0.38) if profile.is_rolled else (1.49, 0.34)
    if slenderness <= limit:
        flange = _between(slenderness, (1.12, limit), (profile.plastic_moment, profile.yield_moment))
    else:
        share = min(1.0, 1.92 / slenderness * (1 - factor / slenderness))
        lost = Strip((1 - share) * profile.flange_flat * profile.flange, profile.flange_distance / 2, profile.flange)
        flange = profile.yield_stress * effective_modulus(profile, [lost])
    if girder_factor(profile) < 1:
        flange = min(flange, 0.9 * 4.0 / slenderness**2 * profile.yield_moment)  # Eq. F7-9
    return min(flange, _web_moment(profile))


def section_moment(profile: SteelProfile) -> float:
    """Mn of a member that is fully braced: yielding, and local buckling of flange and web."""
    if profile.is_weak:
        return _weak_axis_moment(profile)
    return girder_factor(profile) * (_box_moment(profile) if profile.is_box else _strong_axis_moment(profile))


def _flange_radius(profile: SteelProfile) -> float:
    """rts of Eq. F2-7 beside a compact web, and else rt of Eq. F4-11."""
    if web_slenderness(profile) <= 3.76 * root(profile):
        return math.sqrt(profile.lateral_inertia * profile.flange_distance / (2 * profile.elastic_modulus))
    return profile.width / math.sqrt(12 * (1 + _web_share(profile) / 6))


def _box_stiffness(profile: SteelProfile) -> float:
    """E ry sqrt(J A), of Eqs. F7-11 to F7-13."""
    return profile.modulus * profile.lateral_radius * math.sqrt(torsion_constant(profile) * profile.area)


def stable_length(profile: SteelProfile) -> float:
    """Lp, up to which no moment makes it buckle sideways: Eqs. F2-5, F4-7 and F7-12."""
    if not profile.can_tip:
        return math.inf
    if profile.is_box:
        return 0.13 * _box_stiffness(profile) / profile.plastic_moment
    if web_slenderness(profile) <= 3.76 * root(profile):
        return 1.76 * profile.lateral_radius * root(profile)
    return 1.1 * _flange_radius(profile) * root(profile)


def _elastic_buckling(profile: SteelProfile, length: float) -> tuple[float, float]:
    """Lr of an I, and its moment of elastic lateral-torsional buckling over Lb (F2.2). With j = J / (S ho):

    Lr = 1.95 rts E / (0.7 Fy) sqrt(j + sqrt(j^2 + 6.76 (0.7 Fy / E)^2))
    Mn = S pi^2 E / (Lb / rts)^2 sqrt(1 + 0.078 j (Lb / rts)^2)
    """
    radius = _flange_radius(profile)
    strain = 0.7 * profile.yield_stress / profile.modulus
    is_girder = girder_factor(profile) < 1  # F5 counts no torsional stiffness
    j = 0.0 if is_girder else torsion_constant(profile) / (profile.elastic_modulus * profile.flange_distance)
    elastic_from = 1.95 * radius / strain * math.sqrt(j + math.sqrt(j**2 + 6.76 * strain**2))
    slenderness = length / radius
    stress = math.pi**2 * profile.modulus / slenderness**2 * math.sqrt(1 + 0.078 * j * slenderness**2)
    return elastic_from, stress * profile.elastic_modulus


def lateral_moment(profile: SteelProfile, length: float) -> float:
    """Mn of lateral-torsional buckling at Cb = 1: F2.2, F4.2, F5.2 and F7.4.

    From Lp to Lr it falls along a line to 0.7 Fy S. Beyond Lr it is elastic.
    """
    plastic_up_to = stable_length(profile)  # Lp
    if length <= plastic_up_to:
        return _NO_BUCKLING
    elastic_limit = 0.7 * profile.yield_moment
    if profile.is_box:
        plateau = profile.plastic_moment
        elastic_from = 2 * _box_stiffness(profile) / elastic_limit  # Lr
        elastic = 2 * _box_stiffness(profile) / length
    else:
        plateau = _web_moment(profile)
        elastic_from, elastic = _elastic_buckling(profile, length)
    if length > elastic_from:
        return girder_factor(profile) * elastic
    return girder_factor(profile) * _between(length, (plastic_up_to, elastic_from), (plateau, elastic_limit))


def shear_strength(profile: SteelProfile) -> float:
    """Vn = 0.6 Fy Aw Cv without stiffeners: G2.1 for the web of an I, G4 for a box, and G6 for flanges.

    Cv = 1.10 sqrt(kv) s / lambda, up to 1. Boxes and flanges also buckle elastically, at 1.51 kv (s / lambda)^2.
    """
    if profile.is_weak:
        area = 2 * profile.width * profile.flange
        slenderness = flange_slenderness(profile)
        coefficient = 1.2
    elif profile.is_box:
        area = 2 * profile.web_height * profile.web
        slenderness = web_slenderness(profile)
        coefficient = 5.0
    else:
        area = profile.depth * profile.web
        slenderness = web_slenderness(profile)
        coefficient = 5.34
    reach = math.sqrt(coefficient) * root(profile) / slenderness
    share = min(1.0, 1.10 * reach)
    if profile.is_weak or profile.is_box:
        share = min(share, 1.51 * reach**2)
    return 0.6 * profile.yield_stress * area * share


def why_not(profile: SteelProfile) -> str:
    """The reason why chapter F is not meant for this section, if there is one."""
    if profile.is_weak:
        return ""
    is_too_thin = web_slenderness(profile) > min(260.0, 0.40 * root(profile) ** 2)
    return "their webs are more slender than AISC 360 allows without stiffeners (F13.2)" if is_too_thin else ""


def ductile_limits(profile: SteelProfile, compression: Values, *, highly: bool) -> tuple[float, Values]:
    """AISC 341-22, Table D1.1b: the greatest `flange_slenderness` and `web_slenderness` of a member that yields."""
    share = np.maximum(compression, 0.0) / profile.squash_load  # Ca
    if highly:
        flange = 0.55 if profile.is_box else 0.30
        web = np.where(share <= 0.113, 2.45 * (1 - 1.04 * share), 2.26 * (1 - 0.38 * share))
    else:
        flange = 1.00 if profile.is_box else 0.38
        web = np.where(share <= 0.113, 3.76 * (1 - 3.05 * share), 2.61 * (1 - 0.49 * share))
    return flange * root(profile), np.maximum(web, 1.56) * root(profile)


class AiscStrengths(NamedTuple):
    """Of one member, or of many as arrays. `lateral` is at Cb = 1, and `euler` is Pe1 in the frame's plane."""

    compression: Values
    tension: Values
    section: Values
    lateral: Values
    euler: Values
    compactness: Values  # the larger of lambda / lambda_p in flange and web


def strengths(profile: SteelProfile, lengths: Lengths) -> AiscStrengths:
    return AiscStrengths(
        compression=COMPRESSION_FACTOR * compressive_strength(profile, lengths),
        tension=profile.squash_load,
        section=section_moment(profile),
        lateral=lateral_moment(profile, lengths.unbraced),
        euler=euler_load(profile, profile.inertia, lengths.in_plane),
        compactness=_compactness(profile),
    )


def _compactness(profile: SteelProfile) -> float:
    """Table B4.1b: the larger lambda / lambda_p. The web of an I on its weak axis is not bent."""
    flange_limit, web_limit = (1.12, 2.42) if profile.is_box else (0.38, 3.76)
    flange = flange_slenderness(profile) / flange_limit
    web = 0.0 if profile.is_weak else web_slenderness(profile) / web_limit
    return max(flange, web) / root(profile)


def reaches_plastic_moment(strength: AiscStrengths, compression: Values) -> Values:
    """Whether the section is compact (Table B4.1b), which does not depend on the axial force."""
    return strength.compactness <= 1


def bowing_factor(compression: Values, euler: Values, uniformity: Values) -> Values:
    """Eq. A-8-3: B1 = Cm / (1 - P / Pe1), at least 1."""
    return np.maximum(1.0, uniformity / (1 - np.maximum(compression, 0.0) / euler))


def interaction_ratio(axial: Values, bending: Values) -> Values:
    """Eqs. H1-1a and H1-1b, from Pr / Pc and Mr / Mc."""
    return np.where(axial >= 0.2, axial + 8 / 9 * bending, axial / 2 + bending)


def interplay(strength: AiscStrengths, demand: Demand) -> Interplay:
    """H1.1 and H1.2. Past the strength in compression B1 grows no more, so that the ratio stays finite."""
    axial_strength = np.where(demand.compression >= 0, strength.compression, strength.tension)  # Pc
    axial = np.abs(demand.compression) / axial_strength

    lateral_strength = demand.gradient * strength.lateral  # Cb Mn
    bending = np.maximum(demand.moment / strength.section, demand.lateral_moment / lateral_strength)
    bowing_load = np.minimum(demand.compression, strength.compression)
    bowing = bowing_factor(bowing_load, strength.euler, demand.uniformity)

    ratio = interaction_ratio(axial, bowing * bending)
    return Interplay(ratio, axial_strength, strength.section, lateral_strength)
