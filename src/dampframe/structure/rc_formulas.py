"""The formulas of Japanese RC practice that Mukoyama et al. rely on. SI units; compression is positive.

    b, D, d    width, depth, and depth to the tension bars       Fc, fy    strengths of the concrete and the bars
    at, ag     areas of the tension bars, and of all bars        N         axial load

Sugano's ratio and the cracking stress are confirmed in the manual of midas iGen. The bars' areas, and My up to
N = 0.4 b D Fc, are confirmed in open implementations. The rest is unconfirmed.
"""

import math

from dampframe.basics.errors import InputError

BAR_AREAS = {
    name: area * 1e-6
    for name, area in {
        "D10": 71.33, "D13": 126.7, "D16": 198.6, "D19": 286.5, "D22": 387.1, "D25": 506.7,
        "D29": 642.4, "D32": 794.2, "D35": 956.6, "D38": 1140.0, "D41": 1340.0,
    }.items()
}  # fmt: skip


def concrete_modulus(strength: float) -> float:
    """Ec = 33500 (gamma/24)^2 (Fc/60)^(1/3) MPa, for ordinary concrete of 23 kN/m3."""
    return 33500e6 * (23 / 24) ** 2 * math.cbrt(strength / 60e6)


def cracking_stress(strength: float) -> float:
    """0.56 sqrt(Fc), in MPa."""
    return 0.56e6 * math.sqrt(strength / 1e6)


def cracking_moment(width: float, depth: float, strength: float, axial_load: float) -> float:
    """Mc = 0.56 sqrt(Fc) b D^2/6 + N D/6."""
    return cracking_stress(strength) * width * depth**2 / 6 + axial_load * depth / 6


def beam_yield_moment(tension_area: float, bar_strength: float, effective_depth: float) -> float:
    """My = 0.9 at fy d."""
    return 0.9 * tension_area * bar_strength * effective_depth


def column_yield_moment(
    *,
    width: float,
    depth: float,
    strength: float,
    tension_area: float,
    total_area: float,
    bar_strength: float,
    axial_load: float,
) -> float:
    """My of a column, with the balanced load Nb = 0.4 b D Fc and the squash load Nmax = b D Fc + ag fy:

    0.8 at fy D + 0.4 N D                                   in tension
    0.8 at fy D + 0.5 N D (1 - N/(b D Fc))                  up to Nb
    (0.8 at fy D + 0.12 b D^2 Fc) (Nmax - N)/(Nmax - Nb)    above it
    """
    concrete_force = width * depth * strength
    of_bars = 0.8 * tension_area * bar_strength * depth
    least = -of_bars / (0.4 * depth)
    balanced = 0.4 * concrete_force
    squash = concrete_force + total_area * bar_strength
    if not least < axial_load < squash:
        raise InputError(
            f"its gravity load of {axial_load / 1e3:.0f} kN lies outside the {least / 1e3:.0f} to {squash / 1e3:.0f} "
            "kN that the section can carry; enlarge the section, or check the masses and their unit"
        )
    if axial_load < 0:
        return of_bars + 0.4 * axial_load * depth
    if axial_load <= balanced:
        return of_bars + 0.5 * axial_load * depth * (1 - axial_load / concrete_force)
    return (of_bars + 0.12 * concrete_force * depth) * (squash - axial_load) / (squash - balanced)


def secant_yield_ratio(
    *, modular_ratio: float, tension_ratio: float, shear_span_ratio: float, axial_ratio: float, depth_ratio: float
) -> float:
    """Sugano's alpha_y, the secant stiffness at yield over the elastic one:

        (0.043 + 1.64 n pt + 0.043 a/D + 0.33 eta) (d/D)^2      for a/D from 2 to 5
        (-0.0836 + 0.159 a/D + 0.169 eta) (d/D)^2               for a/D from 1 to 2

    The arguments are, in order: n = Es/Ec, pt = at/(b D), a/D with the shear span a, eta = N/(b D Fc), and d/D.
    """
    if not 1 <= shear_span_ratio <= 5:
        raise InputError(f"Sugano's ratio holds for a shear span of 1 to 5 depths, not {shear_span_ratio:.2f}")
    if shear_span_ratio >= 2:
        ratio = 0.043 + 1.64 * modular_ratio * tension_ratio + 0.043 * shear_span_ratio + 0.33 * axial_ratio
    else:
        ratio = -0.0836 + 0.159 * shear_span_ratio + 0.169 * axial_ratio
    return ratio * depth_ratio**2
