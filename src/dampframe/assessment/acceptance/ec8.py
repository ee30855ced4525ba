"""Eurocode 8, part 3 (2005), Annex A: RC beams and columns as primary members.

SI units, but that fc and fy are in MPa under a root or a power. N is the axial load, positive in compression. `RcEnd`
has the other symbols. The code's text was not at hand:

- Confirmed in open implementations, which docs/member-checks.md names: the yield point, the cracking shear, Eqs. A.1,
  A.10a, A.12 and A.16, Ac = b d, gamma_el, and the 3/4 at SD.
- From memory: Eq. A.3, the factors for detailing and smooth bars, laps, the confinement by wraps, and the struts.
"""

from dataclasses import replace

import numpy as np

from dampframe.assessment.acceptance.rc_end import RcEnd, Values
from dampframe.basics.units import MPA
from dampframe.structure import jackets, laps, wraps
from dampframe.structure.section_moments import yield_state
from dampframe.structure.yield_rotation import cracking_shear_stress, shear_rotation

LIMIT_STATES = ("DL", "SD", "NC")
ROTATION_FACTOR, PLASTIC_FACTOR, SHEAR_FACTOR = 1.5, 1.8, 1.15  # gamma_el


def yield_point(end: RcEnd, axial_load: Values) -> tuple[Values, Values, Values]:
    """phi_y, the depth x of the compression zone, and My, at yield of steel or concrete (Panagiotakos and Fardis)."""
    depth, area = end.effective_depth, end.effective_area
    bar_ratios = (end.tension / area, end.compression / area, end.web / area)
    cover_ratio = end.compression_cover / depth
    # These come as phi_y d, x/d and My/(b d^2).
    curvature, zone, moment = yield_state(end, end.concrete_modulus, bar_ratios, cover_ratio, axial_load / area)
    return curvature / depth, zone * depth, area * depth * moment


def cracking_shear(end: RcEnd, axial_load: Values) -> Values:
    """Eurocode 2, Eq. 6.2: the shear that a member carries without hoops, with no partial factor."""
    tension_ratio = end.tension / end.effective_area
    axial_stress = axial_load / end.area
    shear_stress = cracking_shear_stress(end.effective_depth, tension_ratio, end.concrete_strength, axial_stress)
    return shear_stress * end.effective_area


def yield_rotation(end: RcEnd, curvature: Values, cracks_in_shear: Values, lap_weakening: Values = 1.0) -> Values:
    """Eq. A.10a: theta_y = phi_y (Lv + av z)/3 + 0.0014 (1 + 1.5 h/Lv) + phi_y db fy/(8 sqrt(fc)).

    av is 1 if the end `cracks_in_shear` before it yields. `lap_weakening` is My in a lap over My outside it.
    """
    bending = curvature * (end.shear_span + cracks_in_shear * end.lever_arm) / 3
    shear = shear_rotation(end.depth, end.shear_span) * lap_weakening
    slip = curvature * end.bar_diameter * end.bar_strength / MPA / (8 * np.sqrt(end.concrete_strength / MPA))
    return bending + shear + slip


def yield_rotation_under(end: RcEnd, axial_load: Values) -> Values:
    """`yield_rotation` from the section's own yield point, in its lap or its jacket."""
    spliced = within_lap(end)
    curvature, _, moment = yield_point(spliced, axial_load)
    weakening = 1.0 if spliced is end else np.minimum(moment / yield_point(end, axial_load)[2], 1.0)
    cracks_in_shear = cracking_shear(end, axial_load) < moment / end.shear_span
    jacket = np.where(end.is_enlarged, jackets.YIELD_ROTATION_FACTOR, 1.0)
    return jacket * yield_rotation(spliced, curvature, cracks_in_shear, weakening)


def yield_lap_length(end: RcEnd) -> Values:
    """loy = 0.3 db fy/sqrt(fc), or 0.2 in a closed wrap: the lap that lets ribbed bars yield."""
    return laps.yield_length(end.lap_diameter, end.bar_strength, end.concrete_strength, end.is_wrapped_round)


def ultimate_lap_length(end: RcEnd) -> Values:
    """lou = db fy/((1.05 + 14.5 alpha_l rho_sx fyw/fc) sqrt(fc)): the lap that leaves the whole plastic rotation.

    A wrap clamps with its own alpha_l rho_f ffe/fc.
    """
    by_hoops = end.held_by_hoops * end.hoop_ratio * end.hoop_strength / end.concrete_strength
    by_wrap = end.held_by_wrap * wraps.effective_pressure(end.wrap_pressure, end.concrete_strength)
    clamping = laps.clamping(by_hoops, by_wrap)
    return laps.ultimate_length(end.lap_diameter, end.bar_strength, end.concrete_strength, clamping)


def within_lap(end: RcEnd) -> RcEnd:
    """A.3.2.4: in a lap of ribbed bars, both bars of a pair take compression, and those in tension reach fy lo/loy."""
    is_lapped = end.has_ribbed_lap
    if not np.any(is_lapped):
        return end
    developed = np.minimum(end.lap_length / yield_lap_length(end), 1.0)
    bar_strength = np.where(is_lapped, developed, 1.0) * end.bar_strength
    return replace(end, bar_strength=bar_strength, compression=_compressed_bars(end))


def _compressed_bars(end: RcEnd) -> Values:
    """As', which a lap of ribbed bars doubles."""
    return np.where(end.has_ribbed_lap, 2, 1) * end.compression


def covers_lap(end: RcEnd) -> Values:
    """Smooth bars need hooks, and a lap of 15 diameters or more that ends short of the point of zero moment."""
    is_long_enough = end.lap_length >= laps.SHORTEST_HOOKED_LAP * end.lap_diameter - 1e-9
    is_in_range = end.lap_hooks & is_long_enough & (end.lap_length < end.shear_span)
    return np.logical_not(end.is_lapped & end.smooth) | is_in_range


def mechanical_ratios(end: RcEnd) -> tuple[Values, Values]:
    """omega' and omega: As fy/(b d fc) of the bars in compression, and of all others; each at least 0.01."""
    per_area = end.bar_strength / (end.effective_area * end.concrete_strength)
    in_compression = end.compression * per_area
    in_tension = (end.tension + end.web) * per_area
    return np.maximum(0.01, in_compression), np.maximum(0.01, in_tension)


def hoop_factor(end: RcEnd) -> Values:
    """25^(alpha rho_sx fyw/fc)."""
    return 25 ** (end.confinement * end.hoop_ratio * end.hoop_strength / end.concrete_strength)


def wrap_factor(end: RcEnd) -> Values:
    """25^(alpha rho_f ffe/fc)."""
    return wraps.rotation_factor(end.wrap_share, end.wrap_pressure, end.concrete_strength)


def detailing_factor(end: RcEnd) -> Values:
    """1/1.2 without seismic detailing. Continuous smooth bars have 0.8 in all, and lapped ones 1/1.2 beside their
    hooks' factor."""
    undetailed = 1 / laps.WITHOUT_DETAILING
    ribbed = np.where(end.seismic, 1.0, undetailed)
    smooth = np.where(end.is_lapped, undetailed, 0.8)
    return np.where(end.smooth, smooth, ribbed)


def mean_ultimate_rotation(end: RcEnd, axial_load: Values) -> Values:
    """Eq. A.1 without gamma_el, for continuous ribbed bars and seismic detailing:

    theta_um = 0.016 x 0.3^nu (fc omega'/omega)^0.225 min(9, Lv/h)^0.35 x `hoop_factor` x `wrap_factor`
    """
    pressed, pulled = mechanical_ratios(end)
    return (
        0.016
        * 0.3 ** end.axial_ratio(axial_load)
        * (end.concrete_strength / MPA * pressed / pulled) ** 0.225
        * _slenderness(end, end.shear_span)
        * hoop_factor(end)
        * wrap_factor(end)
    )


def plastic_rotation(end: RcEnd, axial_load: Values) -> Values:
    """Eq. A.3, for ribbed bars. Its mean is multiplied by the `detailing_factor`, and divided by gamma_el = 1.8:

    theta_pl = 0.0145 x 0.25^nu (omega'/omega)^0.3 fc^0.2 min(9, Lv/h)^0.35 x `hoop_factor` x `wrap_factor`
    """
    pressed, pulled = mechanical_ratios(replace(end, compression=_compressed_bars(end)))
    mean = (
        0.0145
        * 0.25 ** end.axial_ratio(axial_load)
        * (pressed / pulled) ** 0.3
        * (end.concrete_strength / MPA) ** 0.2
        * _slenderness(end, end.shear_span)
        * hoop_factor(end)
        * wrap_factor(end)
    )
    return mean * detailing_factor(end) / PLASTIC_FACTOR


def ultimate_rotation(end: RcEnd, axial_load: Values) -> Values:
    """A.3.2.2: theta_u, with its safety factor. A lap never gives more than continuous bars would.

    continuous bars       theta_um x `detailing_factor`/1.5
    smooth, hooked lap    the same with Lv - lo for Lv, times 0.019 (10 + min(40, lo/db))
    ribbed lap            theta_y + theta_pl min(1, lo/lou)
    """
    continuous = mean_ultimate_rotation(end, axial_load) * detailing_factor(end) / ROTATION_FACTOR
    if not np.any(end.is_lapped):
        return continuous

    span_above_lap = np.maximum(end.shear_span - end.lap_length, 0.0)
    shortening = _slenderness(end, span_above_lap) / _slenderness(end, end.shear_span)
    smooth = continuous * shortening * laps.hooked_factor(end.lap_length, end.lap_diameter)

    plastic_share = np.minimum(end.lap_length / ultimate_lap_length(end), 1.0)
    ribbed = yield_rotation_under(end, axial_load) + plastic_share * plastic_rotation(end, axial_load)

    lapped = np.where(end.smooth, smooth, np.minimum(ribbed, continuous))
    return np.where(end.is_lapped, lapped, continuous)


def rotation_limit(end: RcEnd, axial_load: Values, limit_state: str) -> Values:
    """The chord rotation allowed: theta_y at DL, 3/4 theta_u at SD, and theta_u at NC."""
    if limit_state == "DL":
        return yield_rotation_under(end, axial_load)
    return ultimate_rotation(end, axial_load) * (0.75 if limit_state == "SD" else 1.0)


def _slenderness(end: RcEnd, shear_span: Values) -> Values:
    """min(9, Lv/h)^0.35, for the shear span Lv and the depth h."""
    return np.minimum(9, shear_span / end.depth) ** 0.35


def shear_parts(end: RcEnd, axial_load: Values, zone_depth: Values) -> tuple[Values, Values, Values]:
    """Eq. A.12: what the axial load, the concrete and the hoops carry. x is the `zone_depth`, and Ac = b d.

    VN = (h - x)/(2 Lv) min(N, 0.55 Ac fc)
    Vc = 0.16 max(0.5, 100 rho_tot) (1 - 0.16 min(5, Lv/h)) sqrt(fc) Ac
    Vw = Asw fyw z/s
    """
    area = end.effective_area
    strut_slope = np.maximum(end.depth - zone_depth, 0) / (2 * end.shear_span)
    strut = strut_slope * np.minimum(axial_load, 0.55 * area * end.concrete_strength)

    bar_percentage = np.maximum(0.5, 100 * end.bar_area / area)
    slenderness = 1 - 0.16 * np.minimum(5, end.shear_span / end.depth)
    concrete = 0.16 * bar_percentage * slenderness * end.root_strength * area

    hoops = end.hoop_area * end.hoop_strength * end.lever_arm / end.hoop_spacing
    return strut, concrete, hoops


def cyclic_factor(plastic_ductility: Values) -> Values:
    """Eq. A.12: k = 1 - 0.05 min(5, mu_pl), where mu_pl = theta/theta_y - 1."""
    return 1 - 0.05 * np.minimum(5, plastic_ductility)


def shear_strength(
    end: RcEnd, axial_load: Values, zone_depth: Values, plastic_ductility: Values, wrap: Values = 0.0
) -> Values:
    """Eq. A.12: the cyclic shear strength VR = (VN + k (Vc + Vw + Vf))/1.15. Vf is what a `wrap` carries."""
    strut, concrete, hoops = shear_parts(end, axial_load, zone_depth)
    degraded = cyclic_factor(plastic_ductility) * (concrete + hoops + wrap)
    return end.jacket_factor * (strut + degraded) / SHEAR_FACTOR


def strut_strength(end: RcEnd) -> Values:
    """Eurocode 2, Eq. 6.9, with struts at 45 degrees: 0.5 b z x 0.6 (1 - fc/250 MPa) fc."""
    return 0.5 * end.width * end.lever_arm * 0.6 * (1 - end.concrete_strength / (250 * MPA)) * end.concrete_strength


def web_crushing_strength(end: RcEnd, axial_load: Values, plastic_ductility: Values) -> Values:
    """Eq. A.16, which limits the shear of a column whose shear span is two depths or less. tan delta = h/(2 Lv).

    VR,max = 4/7 (1 - 0.02 min(5, mu_pl)) (1 + 1.35 N/(Ac fc)) (1 + 45 rho_tot) sqrt(min(40, fc)) b z sin(2 delta)/1.15
    """
    cyclic = 1 - 0.02 * np.minimum(5, plastic_ductility)
    axial = 1 + 1.35 * axial_load / (end.effective_area * end.concrete_strength)
    bars = 1 + 45 * (end.bar_area / end.effective_area)
    root_strength = np.sqrt(np.minimum(40 * MPA, end.concrete_strength) * MPA)
    stress = 4 / 7 * (axial * bars) * root_strength
    diagonal = np.arctan(end.depth / (2 * end.shear_span))
    return cyclic * stress * end.width * end.lever_arm * np.sin(2 * diagonal) / SHEAR_FACTOR
