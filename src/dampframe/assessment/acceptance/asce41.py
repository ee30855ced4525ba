"""ASCE 41-17's plastic rotations and shear strengths of RC beams and columns, as primary members.

SI units, but that fc is in MPa under a root. N is the axial load, positive in compression. `RcEnd` has the other
symbols. The standard's text was not at hand:

- Confirmed in open implementations, which docs/member-checks.md names: Tables 10-7 and 10-8 with the cap of 0.0075,
  Eq. 10-3, the wide hoops, and ACI 318's shear.
- From memory: when a lap controls, its limits at IO, LS and CP, and what a wrap adds.
"""

import numpy as np

from dampframe.assessment.acceptance import wrap_shear
from dampframe.assessment.acceptance.rc_end import RcEnd, Values
from dampframe.basics.arrays import Array
from dampframe.basics.units import MPA
from dampframe.structure import laps
from dampframe.structure.interaction import BLOCK_STRESS, CRUSHING_STRAIN, block_depth_ratio

LIMIT_STATES = ("IO", "LS", "CP")
# Table 10-7 by conforming hoops (no, yes), (rho - rho')/rho_bal (0, 0.5), V/(b d sqrt(fc)) (0.25, 0.5), limit state
_BEAMS = np.array(
    [
        [[[0.005, 0.02, 0.03], [0.0015, 0.01, 0.015]], [[0.005, 0.01, 0.015], [0.0015, 0.005, 0.01]]],
        [[[0.010, 0.025, 0.05], [0.005, 0.02, 0.04]], [[0.005, 0.02, 0.03], [0.005, 0.015, 0.02]]],
    ]
)
_LEAST_HOOP_RATIO = 0.0005


def column_shear_parts(end: RcEnd, axial_load: Values) -> tuple[Values, Values, Values]:
    """Eq. 10-3, with d = 0.8 h: what the concrete and the hoops carry. Then what a wrap adds.

    Vc = 0.5 sqrt(fc)/(M/(V d)) sqrt(1 + N/(0.5 sqrt(fc) Ag)) 0.8 Ag      M/(V d) within 2 to 4
    Vs = alpha Asw fyw d/s                                                alpha from 1 to 0 over s/d = 0.75 to 1
    """
    depth = 0.8 * end.depth
    cracking_stress = 0.5 * end.root_strength
    span_ratio = np.clip(end.shear_span / depth, 2, 4)
    axial_gain = np.sqrt(1 + axial_load / (cracking_stress * end.area))
    concrete = cracking_stress / span_ratio * axial_gain * 0.8 * end.area

    effectiveness = np.interp(end.hoop_spacing / depth, (0.75, 1.0), (1.0, 0.0))
    hoops = effectiveness * end.hoop_area * end.hoop_strength * depth / end.hoop_spacing
    return concrete, hoops, _wrap_shear(end, depth, hoops)


def cyclic_factor(ductility: Values) -> Values:
    """Eq. 10-3: k_nl, which falls from 1 to 0.7 as the ductility goes from 2 to 6."""
    return np.interp(ductility, (2, 6), (1.0, 0.7))


def column_shear_strength(end: RcEnd, axial_load: Values, ductility: Values) -> Values:
    """Eq. 10-3: k_nl (Vc + Vs + Vf)."""
    return end.jacket_factor * cyclic_factor(ductility) * sum(column_shear_parts(end, axial_load))


def _wrap_shear(end: RcEnd, depth: Values, hoops: Values) -> Values:
    """ACI 440.2R: hoops and wrap together carry no more than 0.66 sqrt(fc) b d."""
    if not np.any(end.wrap_thickness):
        return np.zeros_like(hoops)
    room = np.maximum(0.66 * end.root_strength * end.width * depth - hoops, 0.0)
    return np.minimum(wrap_shear.aci_shear(end, depth), room)


def hoop_shear(end: RcEnd) -> Values:
    """ACI 318's Vs = Asw fyw d/s, up to 0.66 sqrt(fc) b d.

    Hoops farther apart than d/2 count with the factor 2 (1 - s/d) (section 10.3.4).
    """
    spacing_ratio = end.hoop_spacing / end.effective_depth
    effectiveness = np.clip(2 * (1 - spacing_ratio), 0.0, 1.0)
    at_yield = effectiveness * end.hoop_area * end.hoop_strength / spacing_ratio
    return np.minimum(at_yield, 0.66 * end.root_strength * end.effective_area)


def beam_shear_parts(end: RcEnd, axial_load: Values = 0.0) -> tuple[Values, Values, Values]:
    """ACI 318-19, Table 22.5.5.1, nominal: what the concrete and the hoops carry. Then what a wrap adds.

    Vc = (c sqrt(fc) + min(N/(6 Ag), 0.05 fc)) b d, up to 0.42 sqrt(fc) b d
    c = 0.17 with the least hoops that the code asks for, and else 0.66 lambda_s rho_w^(1/3)
    lambda_s = sqrt(2/(1 + 0.004 d)), up to 1, with d in mm
    """
    root_strength = end.root_strength
    has_least_hoops = end.hoop_ratio * end.hoop_strength >= np.maximum(0.062 * root_strength, 0.35 * MPA)
    size_effect = np.minimum(np.sqrt(2 / (1 + 4 * end.effective_depth)), 1)
    tension_ratio = end.tension / end.effective_area
    coefficient = np.where(has_least_hoops, 0.17, 0.66 * size_effect * np.cbrt(tension_ratio))
    by_axial_load = np.minimum(axial_load / (6 * end.area), 0.05 * end.concrete_strength)
    stress = np.minimum(coefficient * root_strength + by_axial_load, 0.42 * root_strength)

    hoops = hoop_shear(end)
    return stress * end.effective_area, hoops, _wrap_shear(end, end.effective_depth, hoops)


def beam_shear_strength(end: RcEnd, axial_load: Values = 0.0) -> Values:
    return end.jacket_factor * sum(beam_shear_parts(end, axial_load))


def column_parameters(end: RcEnd, axial_share: Values, shear_share: Values) -> tuple[Values, Values]:
    """Table 10-8's plastic rotations without deficient splices. nu = N/(Ag fc) is the `axial_share`, and the
    `shear_share` Vy/V0 is the shear at yield over the strength.

    a = 0.042 - 0.043 nu + 0.63 rho_t - 0.023 max(0.2, Vy/V0), at least 0
    b = 0.5/(5 + nu fc/(0.8 rho_t fyw)) - 0.01, at least a; it fades away from nu = 0.5 to 0.7

    rho_t counts up to 0.0175, or 0.0075 without seismic hoops. Below 0.0005, both are zero.
    """
    hoop_ratio = np.minimum(end.hoop_ratio, np.where(end.seismic, 0.0175, 0.0075))
    a = 0.042 - 0.043 * axial_share + 0.63 * hoop_ratio - 0.023 * np.maximum(0.2, shear_share)
    a = np.maximum(a, 0.0)

    axial_stress = np.minimum(axial_share, 0.5) * end.concrete_strength
    load_over_hoops = axial_stress / (0.8 * hoop_ratio * end.hoop_strength)
    fading = np.interp(axial_share, (0.5, 0.7), (1.0, 0.0))
    b = np.maximum((0.5 / (5 + load_over_hoops) - 0.01) * fading, a)

    is_covered = end.hoop_ratio >= _LEAST_HOOP_RATIO
    return np.where(is_covered, a, 0.0), np.where(is_covered, b, 0.0)


def lap_controls(end: RcEnd) -> Values:
    """Section 10.3.5: a lap is too short if it is under ld, or if its bars cannot yield once it has lost 2d/3."""
    in_hinge = laps.developed_share(end.lap_length - 2 / 3 * end.effective_depth, end.development_length)
    return end.is_lapped & ((end.lap_length < end.development_length) | (in_hinge < 1))


def lap_parameters(end: RcEnd, axial_share: Values) -> tuple[Values, Values]:
    """Table 10-8's plastic rotations where a lap controls, with rho_t up to 0.0075:

    a = rho_t fyw/(8 rho_l fy), up to 0.025; zero unless two sets of hoops are sure to cross the lap
    b = 0.012 - 0.085 nu + 12 rho_t, from a to 0.06
    """
    hoop_ratio = np.minimum(end.hoop_ratio, 0.0075)
    bar_ratio = end.bar_area / end.effective_area
    clamped = np.minimum(hoop_ratio * end.hoop_strength / (8 * bar_ratio * end.bar_strength), 0.025)
    a = np.where(end.lap_length >= 2 * end.hoop_spacing, clamped, 0.0)
    b = np.clip(0.012 - 0.085 * axial_share + 12 * hoop_ratio, a, 0.06)
    return a, b


def table_axial_ratio(end: RcEnd, axial_load: Values, limit_state: str) -> Values:
    """Table 10-8 takes N/(Ag fc) as at least 0.1 for LS and CP."""
    return np.maximum(end.axial_ratio(axial_load), 0.0 if limit_state == "IO" else 0.1)


def column_plastic_rotation(end: RcEnd, axial_load: Values, shear_share: Values, limit_state: str) -> Values:
    """Table 10-8: 0.15 a up to 0.005 at IO, 0.5 b at LS, and 0.7 b at CP. Where a lap controls, nothing at IO."""
    axial_share = table_axial_ratio(end, axial_load, limit_state)
    by_lap = lap_controls(end)
    a, b = column_parameters(end, axial_share, shear_share)
    if limit_state == "IO":
        return np.where(by_lap, 0.0, np.minimum(0.15 * a, 0.005))
    _, lap_b = lap_parameters(end, axial_share)
    least_b: Values = np.where(by_lap, np.minimum(b, lap_b), b)
    return (0.5 if limit_state == "LS" else 0.7) * least_b


def _balanced_ratio(end: RcEnd) -> Values:
    """rho_bal = 0.85 beta_1 fc/fy x eps_cu Es/(eps_cu Es + fy): the bars that yield just as the concrete crushes."""
    stress_at_crushing = CRUSHING_STRAIN * end.bar_modulus
    block = BLOCK_STRESS * np.vectorize(block_depth_ratio, otypes=[float])(end.concrete_strength)
    strength_ratio = block * end.concrete_strength / end.bar_strength
    return strength_ratio * stress_at_crushing / (stress_at_crushing + end.bar_strength)


def beam_conditions(end: RcEnd, shear: Values) -> tuple[Values, Values, Values]:
    """What Table 10-7 is entered with: (rho - rho')/rho_bal, V/(b d sqrt(fc)), and whether the hoops conform.

    They do if they are d/3 apart or closer, and carry 3/4 of the shear.
    """
    bar_ratio = (end.tension - end.compression) / end.effective_area / _balanced_ratio(end)
    stress_ratio = shear / (end.effective_area * end.root_strength)
    conforms = (end.hoop_spacing <= end.effective_depth / 3) & (hoop_shear(end) >= 0.75 * shear)
    return bar_ratio, stress_ratio, conforms


def beam_plastic_rotation(end: RcEnd, shear: Values, limit_state: str) -> Values:
    """Table 10-7, for beams that are controlled by flexure."""
    bar_ratio, stress_ratio, conforms = beam_conditions(end, shear)
    bars = np.interp(bar_ratio, (0.0, 0.5), (0.0, 1.0))
    stress = np.interp(stress_ratio, (0.25, 0.5), (0.0, 1.0))
    corners = _BEAMS[np.asarray(conforms, dtype=int), ..., LIMIT_STATES.index(limit_state)]
    return between_corners(corners, bars, stress)


def between_corners(corners: Array, down: Values, across: Values) -> Values:
    """A value between four entries (..., row, column) of a table, at these shares of the way from the first."""
    first_row = corners[..., 0, 0] * (1 - across) + corners[..., 0, 1] * across
    second_row = corners[..., 1, 0] * (1 - across) + corners[..., 1, 1] * across
    return first_row * (1 - down) + second_row * down
