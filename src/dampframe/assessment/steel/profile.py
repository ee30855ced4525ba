"""A steel section as the codes' formulas see it, and what else those formulas take and give. SI units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from dampframe.structure.steel_section import MODULUS_OVER_SHEAR_MODULUS, Shape, SteelSection
from dampframe.structure.steel_shapes import shape_inertia, steel_section

Values = Any
"""A number, or an array of them."""


@dataclass(frozen=True)
class SteelProfile:
    """One member's section. `inertia` and the moduli are for bending in the frame's plane.

    A box is turned so that its webs lie in that plane. An I keeps its own flanges and web, even if it `is_weak`: bent
    about its weak axis. The `fillet` is what each corner takes from the plates' flat widths.
    """

    depth: float  # d
    width: float  # bf
    web: float  # tw
    flange: float  # tf
    fillet: float
    is_box: bool
    is_weak: bool
    area: float  # A
    inertia: float  # I, in the frame's plane
    lateral_inertia: float  # out of it: AISC's Iy, and Eurocode's Iz
    plastic_modulus: float  # Z
    yield_stress: float  # Fy
    modulus: float  # E

    @property
    def is_rolled(self) -> bool:
        return self.fillet > 0

    @property
    def can_tip(self) -> bool:
        """Whether it is stiffer in the frame's plane than across it, and so can buckle laterally under a moment."""
        return not self.is_weak and self.inertia > self.lateral_inertia * (1 + 1e-9)

    @property
    def webs(self) -> int:
        return 2 if self.is_box else 1

    @property
    def web_height(self) -> float:
        """Clear of the flanges and fillets: AISC's h, and Eurocode's c."""
        return self.depth - 2 * (self.flange + self.fillet)

    @property
    def web_area(self) -> float:
        """Of all webs, over the `web_height`."""
        return self.webs * self.web_height * self.web

    @property
    def flange_flat(self) -> float:
        """Eurocode's c: of a box between its corners, and of an I from the fillet to one tip."""
        if self.is_box:
            return self.width - 2 * (self.web + self.fillet)
        return (self.width - self.web) / 2 - self.fillet

    @property
    def flange_distance(self) -> float:
        """Between the flanges' centres, ho."""
        return self.depth - self.flange

    @property
    def elastic_modulus(self) -> float:
        """S, and Eurocode's Wel."""
        return 2 * self.inertia / (self.width if self.is_weak else self.depth)

    @property
    def lateral_radius(self) -> float:
        return math.sqrt(self.lateral_inertia / self.area)

    @property
    def squash_load(self) -> float:
        return self.area * self.yield_stress

    @property
    def plastic_moment(self) -> float:
        return self.plastic_modulus * self.yield_stress

    @property
    def yield_moment(self) -> float:
        return self.elastic_modulus * self.yield_stress

    @property
    def shear_modulus(self) -> float:
        return self.modulus / MODULUS_OVER_SHEAR_MODULUS


@dataclass(frozen=True)
class Lengths:
    """For buckling in the frame's plane, and between the braces against moving sideways and twisting.

    A `slab` holds the top flange of an I all along, so that it can buckle sideways only by twisting about that flange.
    """

    in_plane: float
    unbraced: float
    slab: bool = False


class Demand(NamedTuple):
    """What one member carries. `compression` is negative in tension, and the moments are sizes.

    `moment` is the largest, and `lateral_moment` the largest that compresses a flange which is free to buckle.
    `gradient` is Cb or C1 of the unbraced length. `uniformity` is Cm in the frame's plane, and `lateral_uniformity`
    Eurocode's CmLT.
    """

    compression: Values
    moment: Values
    lateral_moment: Values
    gradient: Values = 1.0
    uniformity: Values = 1.0
    lateral_uniformity: Values = 1.0


class Interplay(NamedTuple):
    """The `ratio` of a code's interaction formulas, and the strengths in it: against the axial force, of the section
    in bending, and against lateral-torsional buckling."""

    ratio: Values
    axial: Values
    section: Values
    lateral: Values


@lru_cache(maxsize=4096)
def profile_of(section: SteelSection) -> SteelProfile:
    """That of one of the section's `count` members."""
    shape = section.shape
    assert shape
    is_turned = section.axis == "weak"
    one = steel_section("", shape, yield_stress=section.yield_stress, axis=section.axis)
    return SteelProfile(
        *_plates(shape, turned=is_turned and shape.box),
        fillet=shape.fillet,
        is_box=shape.box,
        is_weak=is_turned and not shape.box,
        area=one.area,
        inertia=one.inertia,
        lateral_inertia=shape_inertia(shape, "strong" if is_turned else "weak"),
        plastic_modulus=one.plastic_modulus,
        yield_stress=section.yield_stress,
        modulus=section.modulus,
    )


def _plates(shape: Shape, *, turned: bool) -> tuple[float, float, float, float]:
    if turned:
        return shape.width, shape.depth, shape.flange, shape.web
    return shape.depth, shape.width, shape.web, shape.flange


def torsion_constant(profile: SteelProfile) -> float:
    """J. A box by Bredt's formula; an I as its plates, with El Darwish and Johnston's term for rolled fillets."""
    web, flange, fillet = profile.web, profile.flange, profile.fillet
    if profile.is_box:
        across, along = profile.width - web, profile.flange_distance
        return 2 * (across * along) ** 2 / (across / flange + along / web)
    short, long = sorted((flange, profile.width))
    of_flanges = 2 * (long - 0.63 * short) * short**3 / 3
    of_web = (profile.depth - 2 * flange) * web**3 / 3
    plates = of_flanges + of_web
    if not profile.is_rolled:
        return plates
    thin, round_ = web / flange, fillet / flange
    factor = -0.042 + 0.2204 * thin + 0.1355 * round_ - 0.0865 * round_ * thin - 0.0725 * thin**2
    circle = ((flange + fillet) ** 2 + web * (fillet + web / 4)) / (2 * fillet + flange)  # inscribed at the junction
    return plates + 2 * factor * circle**4


def warping_constant(profile: SteelProfile) -> float:
    """Cw = Iy ho^2 / 4 of an I. That of a box is neglected."""
    weak_inertia = profile.inertia if profile.is_weak else profile.lateral_inertia
    return 0.0 if profile.is_box else weak_inertia * profile.flange_distance**2 / 4


def euler_load(profile: SteelProfile, inertia: float, length: float) -> float:
    """pi^2 E I / L^2."""
    return math.pi**2 * profile.modulus * inertia / length**2


def lateral_load(profile: SteelProfile, lengths: Lengths) -> float:
    """The elastic load of flexural buckling out of the frame's plane, which a slab prevents."""
    return math.inf if lengths.slab else euler_load(profile, profile.lateral_inertia, lengths.unbraced)


def torsional_load(profile: SteelProfile, lengths: Lengths) -> float:
    """The elastic load of twisting about an axis at a from the centre: the top flange under a slab, or else a = 0.

    (pi^2 E (Cw + Iy a^2) / L^2 + G J) / (rx^2 + ry^2 + a^2), after Timoshenko and Gere; AISC 360, E4.
    """
    offset = profile.depth / 2 if lengths.slab else 0.0
    warping = warping_constant(profile) + profile.lateral_inertia * offset**2
    stiffness = euler_load(profile, warping, lengths.unbraced) + profile.shear_modulus * torsion_constant(profile)
    return stiffness / ((profile.inertia + profile.lateral_inertia) / profile.area + offset**2)


class Strip(NamedTuple):
    """A part of a plate that has buckled. Its centre is at `level` from the section's, toward the compressed side."""

    area: float
    level: float
    height: float


def neutral_axis(profile: SteelProfile, lost: Sequence[Strip]) -> float:
    """The level of the centroid of what is left."""
    area = profile.area - sum(strip.area for strip in lost)
    return -sum(strip.area * strip.level for strip in lost) / area


def effective_modulus(profile: SteelProfile, lost: Sequence[Strip]) -> float:
    """The elastic modulus of what is left, at its compressed face."""
    area = profile.area - sum(strip.area for strip in lost)
    axis = neutral_axis(profile, lost)
    lost_inertia = sum(strip.area * (strip.level**2 + strip.height**2 / 12) for strip in lost)
    inertia = profile.inertia - lost_inertia
    return (inertia - area * axis**2) / (profile.depth / 2 - axis)
