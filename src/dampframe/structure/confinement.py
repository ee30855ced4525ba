"""Stress-strain curves of the cover and the confined core, by the modified Kent-Park model."""

import math

from dampframe.structure.sections import ConcreteCurve, RcSection


def shell_curve(section: RcSection, gauge_length: float) -> ConcreteCurve:
    """A closed wrap holds the cover, which then follows the core."""
    if section.wrap and section.wrap.is_closed:
        return section.shell or core_curve(section, gauge_length)
    return section.shell or _kent_park(section, 0.0, gauge_length)


def core_curve(section: RcSection, gauge_length: float) -> ConcreteCurve:
    return section.core or _kent_park(section, section.hoop_ratio, gauge_length)


def tensile_strength(section: RcSection) -> float:
    """0.33 sqrt(Fc), in MPa."""
    return 0.33e6 * math.sqrt(section.concrete_strength / 1e6)


def _kent_park(section: RcSection, hoop_ratio: float, gauge_length: float) -> ConcreteCurve:
    """The modified Kent-Park curve, confirmed in open implementations.

    The hoops have the volume ratio rho_s, the strength fyh and the spacing s, round a core of the width bc. The curve
    peaks at K Fc, has lost half of that at the strain e50, and keeps 20%:

        K = 1 + rho_s fyh/Fc        e50 = (3 + 0.29 Fc)/(145 Fc - 1000) + 0.75 rho_s sqrt(bc/s), with Fc in MPa

    The peak strain is 2 K Fc/Ec, not 0.002 K, so that fiber and hinge members start from the same modulus.

    Concrete crushes over about the section's depth, but in the model within one `gauge_length`. The falling branch is
    stretched by their ratio, which keeps the energy of crushing whatever the member's length.
    """
    gain = 1 + hoop_ratio * section.hoop_strength / section.concrete_strength
    strength = gain * section.concrete_strength
    peak_strain = 2 * gain * section.concrete_strength / section.modulus

    megapascals = max(section.concrete_strength / 1e6, 10.0)
    core_width = min(section.width, section.depth) - 2 * section.cover
    unconfined = (3 + 0.29 * megapascals) / (145 * megapascals - 1000)
    by_hoops = 0.75 * hoop_ratio * math.sqrt(core_width / section.hoop_spacing)
    half_strength_strain = unconfined + by_hoops

    stretch = max(1.0, section.depth / gauge_length)
    fall_to_half = max(half_strength_strain - 0.002 * gain, 0.0005) * stretch
    residual_strain = peak_strain + 1.6 * fall_to_half
    return ConcreteCurve(strength, peak_strain, 0.2 * strength, residual_strain)
