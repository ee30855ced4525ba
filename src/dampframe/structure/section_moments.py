"""An RC section's first yield, strength and peak, with all its bars. Compression is positive.

`sign` is that of the moment: +1 puts a beam's bottom face, or a column's right face, in tension.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from dampframe.basics.errors import InputError
from dampframe.structure.interaction import interaction
from dampframe.structure.sections import RcSection


class FirstYield(NamedTuple):
    moment: float
    curvature: float


def axial_ratio(section: RcSection, compression: float) -> float:
    """N/(Ag fc) as the regressions take it: zero in tension."""
    return max(compression, 0.0) / (section.area * section.concrete_strength)


def nominal_moment(section: RcSection, compression: float, sign: int) -> float:
    """The strength by plane sections, when the concrete reaches a strain of 0.003."""
    curve = interaction(section)
    assert curve is not None
    moment = float(curve.moment(compression, sign))
    if not moment > 0:
        raise InputError(
            f"its gravity load of {compression / 1e3:.0f} kN leaves the section no strength in bending (it carries "
            f"{-curve.tension_limit / 1e3:.0f} to {curve.compression_limit / 1e3:.0f} kN); enlarge the section, or "
            "check the masses and their unit"
        )
    return moment


def first_yield(section: RcSection, compression: float, sign: int) -> FirstYield:
    """Panagiotakos and Fardis (2001): the tension bars yield, or the concrete reaches a strain of 1.8 fc/Ec."""
    nominal_moment(section, compression, sign)  # refuses a load that the section cannot carry
    width, depth = section.width, section.effective_depth(-sign)
    area = width * depth
    cover = (section.depth - section.effective_depth(sign)) / depth
    tension = section.face_area(-sign) / area
    pressed = section.face_area(sign) / area
    web = sum(layer.area for layer in section.layers) / area - tension - pressed
    materials = replace(section, bar_strength=section.tension_strength)
    curvature, _, moment = yield_state(materials, section.modulus, (tension, pressed, web), cover, compression / area)
    return FirstYield(float(width * depth**2 * moment), float(curvature / depth))


def yield_state(
    materials: Any, modulus: Any, ratios: tuple[Any, Any, Any], cover: Any, stress: Any
) -> tuple[Any, Any, Any]:
    """`first_yield` for numbers or arrays: curvature times d, compression zone over d, and moment over b d2.

    `materials` has the bars' modulus and strength and the concrete's strength; `modulus` is the concrete's. `ratios`
    are the bars in tension, in compression and in the web over b d, `cover` is d'/d, and `stress` is N/(b d).
    With those ratios rho, rho' and rho_v, that cover delta, and n = Es/Ec:

        A = rho + rho' + rho_v        B = rho + rho' delta + rho_v (1 + delta) / 2
        xi = sqrt(n^2 A^2 + 2 n B) - n A

    Where the bars yield, A and B each gain N/(b d fy), and phi d = fy / (Es (1 - xi)). Where the concrete does, A loses
    N/(1.8 n b d fc), and phi d = 1.8 fc / (Ec xi). The smaller curvature governs, and gives

        My/(b d^2) = phi d (Ec xi^2/2 ((1 + delta)/2 - xi/3)
                            + Es/2 (1 - delta) ((1 - xi) rho + (xi - delta) rho' + rho_v (1 - delta)/6))

    Confirmed against streng 0.0.7."""
    tension, pressed, web = ratios
    fy, fc = materials.bar_strength, materials.concrete_strength
    bar_modulus = materials.bar_modulus
    n = bar_modulus / modulus
    a = tension + pressed + web
    b = tension + pressed * cover + web * (1 + cover) / 2

    def neutral_axis(a: Any, b: Any) -> Any:
        return np.sqrt((n * a) ** 2 + 2 * n * np.maximum(b, 0.0)) - n * a

    by_steel = neutral_axis(a + stress / fy, b + stress / fy)
    steel_yields = fy / (bar_modulus * (1 - by_steel))
    by_concrete = neutral_axis(a - stress / (1.8 * n * fc), b)
    concrete_yields = 1.8 * fc / (modulus * by_concrete)
    curvature = np.minimum(steel_yields, concrete_yields)
    axis = np.where(steel_yields <= concrete_yields, by_steel, by_concrete)

    # The moment about mid-depth, for a unit curvature.
    of_concrete = modulus * axis**2 / 2 * ((1 + cover) / 2 - axis / 3)
    strained_bars = (1 - axis) * tension + (axis - cover) * pressed + web * (1 - cover) / 6
    of_bars = bar_modulus / 2 * (1 - cover) * strained_bars
    return curvature, axis, curvature * (of_concrete + of_bars)


def peak_ratio(axial_ratio: float, concrete_strength: float) -> float:
    """Haselton et al.: Mc/My = 1.25 x 0.89^nu x 0.91^(0.01 fc), with fc in MPa. Confirmed in open implementations."""
    return float(1.25 * 0.89**axial_ratio * 0.91 ** (0.01 * concrete_strength / 1e6))


def spalling_rotation(axial_ratio: float, shear_span_ratio: float) -> float:
    """Berry and Eberhard (2003), from memory: the cover spalls at a drift of 1.6% (1 - nu) (1 + L/10D).

    L is the shear span, D the depth, and nu the `axial_ratio`.
    """
    return 0.016 * (1 - axial_ratio) * (1 + shear_span_ratio / 10)
