"""Masonry infills, each as two diagonal struts that take compression only.

The formulas of the Italian strut agree with two open implementations, and those of FEMA 273 with its text. The
reduction for openings was not checked against its source.

H is the story's height. hw, Lw, dw and theta are the clear panel's height, length, diagonal and slope, and t is its
thickness. All is in SI units.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal

from dampframe.structure.laws import Strut

StrutRule = Literal["italian", "fema273", "prism"]

DRIFTS = (0.0018, 0.0046, 0.0188)  # at cracking, at the peak, and where the residual strength is reached
CRACKING_SHARE, RESIDUAL_SHARE = 0.8, 0.1
COLUMN_SHARE = 0.5
WIDEST_OPENING = 0.6
BOUNDS = (0.65, 1.5)  # factors on an infill's strength
MODULUS_PER_STRENGTH = 550  # FEMA 273
_LEAST_SOFTENING = 1.05  # the shortening at the peak over that on the first slope
_POISSON = 0.2


@dataclass(frozen=True)
class Masonry:
    """An infill's thickness, its strengths in vertical compression, bed-joint sliding and diagonal tension, and its
    vertical, horizontal and shear moduli."""

    thickness: float
    compressive_strength: float
    sliding_strength: float
    diagonal_strength: float
    modulus: float
    horizontal_modulus: float
    shear_modulus: float
    vertical_stress: float = 0.0


# The three hollow-clay infills of Hak et al.
MASONRIES = {
    "weak": Masonry(0.08, 2.02e6, 0.44e6, 0.55e6, 1873e6, 991e6, 1089e6),
    "medium": Masonry(0.24, 1.50e6, 0.25e6, 0.31e6, 1873e6, 991e6, 1089e6),
    "strong": Masonry(0.30, 3.51e6, 0.30e6, 0.36e6, 3240e6, 1050e6, 1296e6),
}


@dataclass(frozen=True)
class Panel:
    """A bay between centre lines, the infill's clear size in it, and the mean EI of its two columns."""

    bay_width: float
    story_height: float
    length: float
    height: float
    column_rigidity: float

    @property
    def slope(self) -> float:
        """Of the clear diagonal."""
        return math.atan2(self.height, self.length)

    @property
    def diagonal(self) -> float:
        return math.hypot(self.length, self.height)

    @property
    def lever(self) -> float:
        """The cosine of a strut of the model, which runs from joint to joint."""
        return self.bay_width / math.hypot(self.bay_width, self.story_height)


@dataclass(frozen=True)
class SolidStrut:
    """The strut of an infill without an opening. `mode` names what limits its axial `strength`.

    A rule that gives no axial `stiffness` leaves it to the drift at cracking.
    """

    relative_stiffness: float
    width: float
    strength: float
    mode: str
    stiffness: float | None = None


@dataclass(frozen=True)
class Face:
    """What decides whether an infill falls out of its plane. `weight` and a typed `strength` are per area."""

    weight: float
    compressive_strength: float
    leaves: int = 1
    strength: float | None = None


@dataclass(frozen=True)
class Infill:
    """An infill in one bay of one frame. Its `corners` are joints: bottom left, bottom right, top left, top right.

    Each of its two struts follows `law`. `column_share` of a strut's horizontal force is added to the shear of the two
    column ends that it bears on. `opening` is a share of its area. Above an infill that stops below the beam, the
    columns are free over `free_height`. `bounds` are the factors on the strength of an infill that has such models.

    `upper_strength` is the most that the infill may carry horizontally. It bears on the columns' `contact_length`.
    """

    name: str
    story: int
    bay: int
    corners: tuple[str, str, str, str]
    law: Strut
    panel: Panel
    thickness: float
    solid: SolidStrut
    rule: StrutRule = "italian"
    opening: float = 0.0
    column_share: float = COLUMN_SHARE
    free_height: float = 0.0
    bounds: tuple[float, float] | None = None
    upper_strength: float = 0.0
    contact_length: float = 0.0
    face: Face | None = None

    def at_bound(self, *, upper: bool) -> "Infill":
        """This infill at its lower or upper bound, or as it is if it has none."""
        if not self.bounds:
            return self
        factor = self.bounds[upper]
        law = scaled_law(self.law, factor)
        return replace(self, law=law, bounds=None, upper_strength=factor * self.bearing_strength)

    @property
    def bearing_strength(self) -> float:
        """H, for which the columns are checked: the `upper_strength`, unless that has an analysis of its own."""
        return self.upper_strength / self.bounds[1] if self.bounds else self.upper_strength

    @property
    def struts(self) -> tuple[tuple[str, str], tuple[str, str]]:
        """The foot and the head of the strut that resists a sway to the right, and of the other."""
        bottom_left, bottom_right, top_left, top_right = self.corners
        return (bottom_right, top_left), (bottom_left, top_right)

    @property
    def drifts(self) -> tuple[float, ...]:
        """The drift ratios at the three corners of its envelope."""
        return tuple(shortening / (self.panel.story_height * self.panel.lever) for shortening, _ in self.law.envelope)


def diagonal_modulus(masonry: Masonry, slope: float) -> float:
    """Em of an orthotropic infill along its diagonal, from its horizontal, vertical and shear moduli:

    1/Em = cos^4/Eh + sin^4/Ev + sin^2 cos^2 (1/G - 2 nu/Ev)
    """
    cos2, sin2 = math.cos(slope) ** 2, math.sin(slope) ** 2
    coupling = 1 / masonry.shear_modulus - 2 * _POISSON / masonry.modulus
    horizontal = cos2**2 / masonry.horizontal_modulus
    vertical = sin2**2 / masonry.modulus
    return 1 / (horizontal + vertical + sin2 * cos2 * coupling)


def relative_stiffness(panel: Panel, modulus: float, thickness: float) -> float:
    """Stafford Smith's lambda H = H (Em t sin(2 theta)/(4 EI hw))^(1/4), for a column's EI: FEMA 273, Eq. 7-15."""
    ratio = modulus * thickness * math.sin(2 * panel.slope) / (4 * panel.column_rigidity * panel.height)
    return float(panel.story_height * ratio**0.25)


def failure_stresses(masonry: Masonry, slope: float, relative: float) -> dict[str, float]:
    """The Italian strut's stress at each of its four failures, for the `relative` stiffness lambda H.

    With the strengths fv in compression, fu in sliding and fs in diagonal tension, and the vertical stress sigma:

        centre      1.16 fv tan(theta) / (K1 + K2 lambda H)
        corners     1.12 fv sin(theta) cos(theta) / (K1 (lambda H)^-0.12 + K2 (lambda H)^0.88)
        sliding     ((1.2 sin(theta) + 0.45 cos(theta)) fu + 0.3 sigma) dw/w
        diagonal    (0.6 fs + 0.3 sigma) dw/w
    """
    k1, k2 = _width_constants(relative)
    sin, cos = math.sin(slope), math.cos(slope)
    slenderness = 1 / (k1 / relative + k2)  # dw/w
    crushing = masonry.compressive_strength
    friction = 0.3 * masonry.vertical_stress
    return {
        "crushing at the centre": 1.16 * crushing * sin / cos / (k1 + k2 * relative),
        "crushing at the corners": 1.12 * crushing * sin * cos / (k1 * relative**-0.12 + k2 * relative**0.88),
        "sliding": ((1.2 * sin + 0.45 * cos) * masonry.sliding_strength + friction) * slenderness,
        "diagonal cracking": (0.6 * masonry.diagonal_strength + friction) * slenderness,
    }


def _width_constants(relative: float) -> tuple[float, float]:
    """K1 and K2, by lambda H."""
    if relative < 3.14:
        return 1.3, -0.178
    if relative <= 7.85:
        return 0.707, 0.010
    return 0.47, 0.04


def italian_strut(panel: Panel, masonry: Masonry) -> SolidStrut:
    """The strut of Decanini and co-workers: the width dw (K1/(lambda H) + K2), at the least of four stresses."""
    relative = relative_stiffness(panel, diagonal_modulus(masonry, panel.slope), masonry.thickness)
    k1, k2 = _width_constants(relative)
    width = panel.diagonal * (k1 / relative + k2)
    stresses = failure_stresses(masonry, panel.slope, relative)
    mode = min(stresses, key=lambda failure: stresses[failure])
    return SolidStrut(relative, width, stresses[mode] * width * masonry.thickness, mode)


def with_elastic_stiffness(solid: SolidStrut, panel: Panel, masonry: Masonry) -> SolidStrut:
    """The Italian strut with the stiffness Em w t/dw of its own width."""
    rigidity = diagonal_modulus(masonry, panel.slope) * solid.width * masonry.thickness
    return replace(solid, stiffness=rigidity / panel.diagonal)


def fema273_strut(panel: Panel, thickness: float, modulus: float, shear_strength: float) -> SolidStrut:
    """FEMA 273, Eq. 7-14: the width 0.175 (lambda H)^-0.4 dw. The horizontal strength is that of a bed joint."""
    relative = relative_stiffness(panel, modulus, thickness)
    width = 0.175 * relative**-0.4 * panel.diagonal
    bed_joint_strength = thickness * panel.length * shear_strength
    stiffness = modulus * width * thickness / panel.diagonal
    return SolidStrut(relative, width, bed_joint_strength / panel.lever, "sliding", stiffness)


def contact_length(panel: Panel, thickness: float, modulus: float) -> float:
    """The length of column that a strut bears on: FEMA 273's width, measured along the column."""
    width = fema273_strut(panel, thickness, modulus, shear_strength=0.0).width
    return min(width / math.cos(panel.slope), panel.height)


def opening_factor(opening: float) -> float:
    """Al-Chaar's factor on a strut's strength and stiffness, for an opening of this share of the infill's area."""
    return 0.6 * opening**2 - 1.6 * opening + 1


def strut_law(
    panel: Panel, solid: SolidStrut, drifts: tuple[float, float, float], residual: float, rule: StrutRule
) -> Strut:
    """The envelope through 80% of the strength, all of it and the `residual` share, at the three `drifts`.

    Where the rule gives a stiffness, that sets the first drift. With FEMA's, the other two keep their distances from
    it. With the Italian one they stay, unless the infill is too soft for them.
    """
    strength = solid.strength
    cracking_strength = CRACKING_SHARE * strength
    cracking, peak, last = (drift * panel.story_height * panel.lever for drift in drifts)  # the strut's shortenings
    if solid.stiffness:
        change = cracking_strength / solid.stiffness - cracking
        shift = change if rule == "fema273" else max(change, 0.0) / CRACKING_SHARE
        cracking, peak, last = cracking + change, peak + shift, last + shift
    return Strut(cracking_strength / cracking, cracking_strength, (peak, strength), (last, residual * strength))


def with_opening(law: Strut, opening: float) -> Strut:
    """Weaker and softer alike."""
    factor = opening_factor(opening)
    peak, residual = ((shortening, factor * force) for shortening, force in (law.peak, law.residual))
    return Strut(factor * law.stiffness, factor * law.cracking_strength, peak, residual)


def scaled_law(law: Strut, factor: float) -> Strut:
    """With all forces times `factor`, and the same stiffness. The peak moves only if the first slope would pass it."""
    strength = factor * law.peak[1]
    shift = max(_LEAST_SOFTENING * strength / law.stiffness - law.peak[0], 0.0)
    peak, residual = ((shortening + shift, factor * force) for shortening, force in (law.peak, law.residual))
    return Strut(law.stiffness, factor * law.cracking_strength, peak, residual)
