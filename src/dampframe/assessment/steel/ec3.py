"""The strength of I sections and boxes by EN 1993-1-1:2005, with the slender plates of EN 1993-1-5.

SI units; `SteelProfile` has the symbols. The partial factors gamma_M0 and gamma_M1 have their recommended value of 1.
The classes, 6.3.1, 6.3.2.2, and EN 1993-1-5's rho, k_sigma and chi_w are confirmed in open implementations, which
docs/steel.md names. All else is from memory.
"""

import math
from typing import NamedTuple

import numpy as np

from dampframe.assessment.steel.profile import (
    Lengths,
    SteelProfile,
    Strip,
    Values,
    effective_modulus,
    euler_load,
    lateral_load,
    neutral_axis,
    torsion_constant,
    torsional_load,
    warping_constant,
)

IMPERFECTIONS = {"a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
_OUTSTAND_LIMITS, _INTERNAL_LIMITS = (9, 10, 14), (33, 38, 42)  # of c / t epsilon in compression, classes 1 to 3
_STOCKY_BEAM = 0.4  # lambda_LT,0


def epsilon(profile: SteelProfile) -> float:
    """sqrt(235/fy), with fy in MPa."""
    return math.sqrt(235e6 / profile.yield_stress)


def flange_slenderness(profile: SteelProfile) -> float:
    """Table 5.2: c / t."""
    return profile.flange_flat / profile.flange


def web_slenderness(profile: SteelProfile) -> float:
    """Table 5.2: c / t."""
    return profile.web_height / profile.web


def class_limits(profile: SteelProfile, compression: Values, number: int) -> tuple[float, Values]:
    """Table 5.2: the greatest c / t of flange and web in class 1, 2 or 3, in bending beside a `compression`.

    An I on its weak axis has the same limits: its flanges' tips count as uniformly compressed.
    """
    flange = (_INTERNAL_LIMITS if profile.is_box else _OUTSTAND_LIMITS)[number - 1]
    compression = np.maximum(compression, 0.0)
    if number == 3:
        stress_ratio = np.minimum(2 * compression / profile.squash_load - 1, 1.0)  # psi, as the outer fibre yields
        web = 42 / (0.67 + 0.33 * stress_ratio)
    else:
        web_load = profile.web_area * profile.yield_stress
        compressed = np.minimum(0.5 + 0.5 * compression / web_load, 1.0)  # alpha
        web = (396 if number == 1 else 456) / (13 * compressed - 1)
    return flange * epsilon(profile), web * epsilon(profile)


def section_class(profile: SteelProfile, compression: float) -> int:
    """The class, 1 to 4, in bending beside a `compression`."""
    for number in (1, 2, 3):
        flange, web = class_limits(profile, compression, number)
        if flange_slenderness(profile) <= flange and web_slenderness(profile) <= web:
            return number
    return 4


def ductile_limits(profile: SteelProfile, compression: Values, *, highly: bool) -> tuple[float, Values]:
    """The greatest c / t of flange and web in a member that yields: those of class 1, or of class 2."""
    return class_limits(profile, compression, 1 if highly else 2)


def _greatest_compression(profile: SteelProfile, number: int) -> float:
    """`class_limits` solved for the compression up to which the section is of class 2 or 3, or better."""
    flange, web = class_limits(profile, 0.0, number)
    if flange_slenderness(profile) > flange or web_slenderness(profile) > web:
        return -math.inf
    slenderness = web_slenderness(profile) / epsilon(profile)
    if slenderness <= _INTERNAL_LIMITS[number - 1]:
        return math.inf
    if number == 3:
        stress_ratio = (42 / slenderness - 0.67) / 0.33  # psi
        return (stress_ratio + 1) / 2 * profile.squash_load
    compressed = (456 / slenderness + 1) / 13  # alpha
    return (2 * compressed - 1) * profile.webs * profile.web_height * profile.web * profile.yield_stress


def outstand_share(slenderness: float) -> float:
    """EN 1993-1-5, Eq. 4.3: rho of an outstand in uniform compression, from c / t epsilon."""
    plate = slenderness / (28.4 * math.sqrt(0.43))  # lambda_p, with k_sigma = 0.43
    return 1.0 if plate <= 0.748 else min(1.0, (plate - 0.188) / plate**2)


def internal_share(slenderness: float, stress_ratio: float = 1.0) -> float:
    """EN 1993-1-5, Eq. 4.2 and Table 4.1: rho of a plate between two others, at psi = 1 or from 0 to -1."""
    coefficient = 4.0 if stress_ratio == 1 else 7.81 - 6.29 * stress_ratio + 9.78 * stress_ratio**2  # k_sigma
    plate = slenderness / (28.4 * math.sqrt(coefficient))  # lambda_p
    is_stocky = plate <= 0.5 + math.sqrt(0.085 - 0.055 * stress_ratio)
    return 1.0 if is_stocky else min(1.0, (plate - 0.055 * (3 + stress_ratio)) / plate**2)


def _lost_flange(profile: SteelProfile) -> float:
    """The area that one compressed flange of class 4 loses."""
    slenderness = flange_slenderness(profile) / epsilon(profile)
    class_3_limit = _INTERNAL_LIMITS[2] if profile.is_box else _OUTSTAND_LIMITS[2]
    if slenderness <= class_3_limit:
        return 0.0
    flat = profile.flange_flat * profile.flange
    if profile.is_box:
        return flat * (1 - internal_share(slenderness))
    return 2 * flat * (1 - outstand_share(slenderness))


def effective_area(profile: SteelProfile) -> float:
    """Aeff in uniform compression: the whole area, unless a plate is then of class 4."""
    slenderness = web_slenderness(profile) / epsilon(profile)
    share = internal_share(slenderness) if slenderness > _INTERNAL_LIMITS[2] else 1.0
    lost_webs = (1 - share) * profile.webs * profile.web_height * profile.web
    return profile.area - 2 * _lost_flange(profile) - lost_webs


def effective_moment(profile: SteelProfile) -> float:
    """Weff fy in bending alone. The web's stresses are those with the effective flange (EN 1993-1-5, 4.4(3))."""
    if profile.is_weak:
        return profile.yield_moment
    flange = Strip(_lost_flange(profile), profile.flange_distance / 2, profile.flange)
    axis = neutral_axis(profile, [flange])
    compressed = min(profile.web_height / 2 - axis, profile.web_height)
    stress_ratio = 1 - profile.web_height / compressed  # psi
    share = internal_share(web_slenderness(profile) / epsilon(profile), stress_ratio)  # rho
    height = (1 - share) * compressed
    level = axis + 0.6 * share * compressed + height / 2  # of the middle of what the web loses
    web = Strip(profile.webs * profile.web * height, level, height)
    return profile.yield_stress * effective_modulus(profile, [flange, web])


def buckling_curves(profile: SteelProfile) -> str:
    """Table 6.2, below S460: the curves about the strong and the weak axis. An HSS counts as cold-formed."""
    if profile.is_box:
        is_stocky = max(profile.width / profile.flange, profile.depth / profile.web) < 30  # its welds may be thick
        return "cc" if profile.is_rolled or is_stocky else "bb"
    if not profile.is_rolled:
        return "bc" if profile.flange <= 0.040 else "cd"
    if profile.flange > 0.100:
        return "dd"
    return "ab" if profile.depth / profile.width > 1.2 and profile.flange <= 0.040 else "bc"


def lateral_curve(profile: SteelProfile) -> str:
    """Table 6.4."""
    if profile.is_box:
        return "d"
    is_narrow = profile.depth / profile.width > 2
    if profile.is_rolled:
        return "b" if is_narrow else "a"
    return "d" if is_narrow else "c"


def reduction_factor(slenderness: Values, imperfection: Values) -> Values:
    """Eqs. 6.49 and 6.56: chi, from the relative slenderness lambda and the buckling curve's alpha."""
    phi = 0.5 * (1 + imperfection * (slenderness - 0.2) + slenderness**2)
    return np.minimum(1.0, 1 / (phi + np.sqrt(phi**2 - slenderness**2)))


def critical_moment(profile: SteelProfile, length: float) -> float:
    """Mcr under a uniform moment: Nz sqrt(Iw / Iz + G It / Nz)."""
    if not profile.can_tip:
        return math.inf
    load = euler_load(profile, profile.lateral_inertia, length)
    warping = warping_constant(profile) / profile.lateral_inertia
    return load * math.sqrt(warping + profile.shear_modulus * torsion_constant(profile) / load)


def lateral_moment(moment: Values, critical: Values, imperfection: Values) -> Values:
    """6.3.2.2: Mb,Rd from the section's `moment` W fy and the `critical` one. A stocky beam does not buckle."""
    slenderness = np.sqrt(moment / critical)
    return moment * np.where(slenderness <= _STOCKY_BEAM, 1.0, reduction_factor(slenderness, imperfection))


def stable_length(profile: SteelProfile) -> float:
    """Eq. 6.68: 35 epsilon iz, over which a plastic hinge is stable whatever the moment's gradient."""
    return 35 * epsilon(profile) * profile.lateral_radius if profile.can_tip else math.inf


def shear_strength(profile: SteelProfile) -> float:
    """6.2.6 with eta = 1: Av fy / sqrt(3), or what EN 1993-1-5, 5.3 leaves a slender web without stiffeners."""
    stress = profile.yield_stress / math.sqrt(3)
    height = profile.depth - 2 * profile.flange
    flanges = 2 * profile.width * profile.flange
    webs = profile.webs * height * profile.web
    if profile.is_weak:
        return math.nan if why_not(profile) else stress * flanges
    slenderness = height / profile.web / epsilon(profile)
    if slenderness > 72:
        plate = slenderness / 86.4  # lambda_w, of which chi_w = 0.83 / lambda_w
        return stress * webs * 0.83 / plate
    if not profile.is_rolled:
        return stress * webs
    if profile.is_box:
        return stress * profile.area * profile.depth / (profile.width + profile.depth)
    shear_area = profile.area - flanges + (profile.web + 2 * profile.fillet) * profile.flange
    return stress * max(webs, shear_area)


def why_not(profile: SteelProfile) -> str:
    """The reason why these formulas are not meant for this section, if there is one."""
    if profile.is_weak and _lost_flange(profile):
        return (
            'they are of class 4 and bent about their weak axis; thicken their flanges, or set checks.steel = "aisc360"'
        )
    return ""


class EurocodeStrengths(NamedTuple):
    """Of one member, or of many as arrays. Pairs are in the frame's plane, and out of it (`lateral`)."""

    tension: Values
    squash: Values  # Aeff fy
    in_plane: Values  # Nb,Rd
    lateral: Values
    in_plane_slenderness: Values
    lateral_slenderness: Values
    plastic_moment: Values
    elastic_moment: Values
    effective_moment: Values
    plastic_up_to: Values  # the compression up to which it is of class 1 or 2
    elastic_up_to: Values  # and of class 3
    critical_moment: Values  # at C1 = 1
    imperfection: Values  # of lateral-torsional buckling
    web_share: Values  # a of 6.2.9.1
    is_weak: Values
    can_twist: Values

    @property
    def compression(self) -> Values:
        return np.minimum(self.in_plane, self.lateral)


def strengths(profile: SteelProfile, lengths: Lengths) -> EurocodeStrengths:
    """Torsional buckling takes the curve of the weak axis (6.3.1.4), and counts as out of the plane."""
    squash = effective_area(profile) * profile.yield_stress
    strong, weak = (IMPERFECTIONS[curve] for curve in buckling_curves(profile))
    own, other = (weak, strong) if profile.is_weak else (strong, weak)
    in_plane = math.sqrt(squash / euler_load(profile, profile.inertia, lengths.in_plane))
    sideways = math.sqrt(squash / lateral_load(profile, lengths))
    twisting = math.sqrt(squash / torsional_load(profile, lengths))
    return EurocodeStrengths(
        tension=profile.squash_load,
        squash=squash,
        in_plane=squash * reduction_factor(in_plane, own),
        lateral=squash * min(reduction_factor(sideways, other), reduction_factor(twisting, weak)),
        in_plane_slenderness=in_plane,
        lateral_slenderness=max(sideways, twisting),
        plastic_moment=profile.plastic_moment,
        elastic_moment=profile.yield_moment,
        effective_moment=effective_moment(profile),
        plastic_up_to=_greatest_compression(profile, 2),
        elastic_up_to=_greatest_compression(profile, 3),
        critical_moment=critical_moment(profile, lengths.unbraced),
        imperfection=IMPERFECTIONS[lateral_curve(profile)],
        web_share=min(0.5, 1 - 2 * profile.width * profile.flange / profile.area),
        is_weak=profile.is_weak,
        can_twist=profile.can_tip and not profile.is_box,
    )


def reaches_plastic_moment(strength: EurocodeStrengths, compression: Values) -> Values:
    """Whether the section is of class 1 or 2."""
    return compression <= strength.plastic_up_to
