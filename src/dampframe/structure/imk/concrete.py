"""RC members after Haselton et al. (2008). The regressions are confirmed in open implementations.

`nu` is N/(Ag fc), and `hoops` the legs' area over width times spacing. In the formulas fc is in MPa, and rotations are
in rad. The residual moment, the ultimate rotation and the tested ranges are from memory or our choice.
"""

from dampframe.structure import laps, wraps
from dampframe.structure.imk.parameters import Parameters, outside_ranges
from dampframe.structure.section_moments import axial_ratio, peak_ratio
from dampframe.structure.sections import RcSection

RESIDUAL_RATIO = 0.01
ULTIMATE_ROTATION = 0.4  # beyond the end of the falling branch


def plastic_rotation(nu: float, hoops: float, concrete_strength: float) -> float:
    """theta_p, short form, for bars that can slip: 0.13 x 1.55 x 0.13^nu (0.02 + 40 hoops)^0.65 x 0.57^(0.01 fc)."""
    of_hoops = (0.02 + 40 * hoops) ** 0.65
    of_concrete = 0.57 ** (0.01 * concrete_strength / 1e6)
    return float(0.13 * 1.55 * 0.13**nu * of_hoops * of_concrete)


def unequal_faces(pressed: float, tension: float) -> float:
    """(omega'/omega)^0.225 on theta_p, for the ratios As fy/(b d fc) of the bars in compression and in tension."""
    return float((max(0.01, pressed) / max(0.01, tension)) ** 0.225)


def post_capping_rotation(nu: float, hoops: float) -> float:
    """theta_pc = 0.76 x 0.031^nu (0.02 + 40 hoops)^1.02, at most 0.10."""
    return float(min(0.76 * 0.031**nu * (0.02 + 40 * hoops) ** 1.02, 0.10))


def gamma(nu: float, spacing_ratio: float) -> float:
    """The energy that the hinge can take, over My theta_y: 170.7 x 0.27^nu x 0.10^(s/d)."""
    return float(170.7 * 0.27**nu * 0.10**spacing_ratio)


def stiffness_ratio(nu: float, shear_span_ratio: float) -> float:
    """The secant EI at yield over the gross one: 0.30 (0.1 + nu)^0.8 (Ls/h)^0.72, within 0.2 to 0.6."""
    return float(min(max(0.30 * (0.1 + nu) ** 0.8 * shear_span_ratio**0.72, 0.2), 0.6))


def hoop_area_ratio(section: RcSection) -> float:
    """Without the hoops of a drawing, half of `hoop_ratio` is taken to lie in the frame's plane, over the core."""
    if section.hoops:
        return section.hoops.area / (section.width * section.hoops.spacing)
    return section.hoop_ratio / 2 * (1 - 2 * section.cover / section.width)


def _wrap_factor(section: RcSection) -> float:
    share, pressure = wraps.confined_share(section), wraps.nominal_pressure(section)
    return float(wraps.rotation_factor(share, pressure, section.concrete_strength))


def parameters(section: RcSection, compression: float, yield_rotation: float) -> Parameters:
    """Only strength deteriorates, as in the calibration. `yield_rotation` is the mean of both signs.

    The regressions know no laps, smooth bars or wraps: the plastic rotation takes EC8-3's factors for those.
    """
    nu = axial_ratio(section, compression)
    hoops = hoop_area_ratio(section)
    strength = section.concrete_strength
    depth = (section.effective_depth(1) + section.effective_depth(-1)) / 2
    spacing_ratio = section.hoop_spacing / depth
    concrete_force = section.width * depth * strength
    top = section.face_area(1) * section.bar_strength / concrete_force
    bottom = section.face_area(-1) * section.bar_strength / concrete_force

    of_detailing = laps.plastic_share(section) * _wrap_factor(section)
    plastic = plastic_rotation(nu, hoops, strength) * of_detailing
    post_capping = post_capping_rotation(nu, hoops)
    ranges = {
        "N/(Ag fc)": (nu, 0, 0.7),
        "fc in MPa": (strength / 1e6, 20, 120),
        "the hoops' area ratio": (hoops, 0.002, 0.02),
        "s/d": (spacing_ratio, 0.1, 0.6),
    }
    return Parameters(
        capping_ratio=laps.peak_ratio(section, peak_ratio(nu, strength)),
        plastic_rotation=(plastic * unequal_faces(top, bottom), plastic * unequal_faces(bottom, top)),
        post_capping_rotation=(post_capping, post_capping),
        ultimate_rotation=ULTIMATE_ROTATION,
        residual_ratio=RESIDUAL_RATIO,
        deterioration=gamma(nu, spacing_ratio) * yield_rotation,
        loops="peak_oriented",
        stiffness_share=float("inf"),
        outside=outside_ranges(ranges),
    )
