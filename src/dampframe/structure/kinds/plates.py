"""Steel plates that yield in bending, between a beam and the apex of a chevron: TADAS, ADAS and slit dampers.

The formulas are those of beam theory between rigid end blocks. They are not confirmed in a publication; the tests
compare them with fiber models of one plate. A device has n plates of the width b, thickness t and height h.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.basics.units import Kind, UnitSystem
from dampframe.structure.frame import Device
from dampframe.structure.kinds.base import (
    BRACE_AREA,
    BRACES_PART,
    STIFFNESS,
    STRENGTH,
    STRESS,
    Bare,
    Bay,
    Cell,
    DeviceKind,
    Fit,
    fit_supports,
)
from dampframe.structure.laws import Bilinear
from dampframe.structure.layout import Placement
from dampframe.structure.sections import MODULUS_OVER_SHEAR_MODULUS

PLATE_STRESS = 235e6
THICKNESSES = tuple(mm / 1e3 for mm in (6, 8, 10, 12, 16, 20, 25, 30, 36, 40, 50))
MOST_PLATES = 80
_LOWEST, _STEP = 0.05, 1e-4
_PITCH = 1.5  # of plates or strips, over their depth in bending
_USUAL_COUNT = 8
_SHEAR_PART = 1.2 * MODULUS_OVER_SHEAR_MODULUS  # a strip's shear over its bending deflection is this times (b/h)^2


@dataclass(frozen=True)
class Plates:
    """`count` plates, or strips between slits. `width` is the greatest, and `height` the part that bends."""

    count: int
    width: float
    thickness: float
    height: float
    yield_stress: float


@dataclass(frozen=True)
class PlateOptions:
    """`neck_ratio` is a plate's least width over its greatest. Sizing keeps a `thickness` that is given."""

    neck_ratio: float = 0.0
    thickness: float | None = None
    max_height: float = 0.6


@dataclass(frozen=True, eq=False)
class _Designs:
    """Devices of one strength, one for each thickness and count. Only the `possible` ones keep their proportions.

    `deformation` is that at yield over the steel's yield strain. `oddness` is the sum of the squared logarithms of
    the proportions over the usual ones.
    """

    height: Array
    deformation: Array
    oddness: Array
    possible: NDArray[np.bool_]


def taper_flexibility(neck_ratio: float) -> float:
    """The tip's deflection, over P L^3/EI at the root, of a cantilever whose width falls linearly to `neck_ratio`.

    For that ratio r it is the integral of x^2/(r + (1 - r) x) from the tip, x = 0, to the root, x = 1.
    """
    if not neck_ratio:
        return 0.5
    taper = 1 - neck_ratio
    return 1 / (2 * taper) - neck_ratio / taper**2 - neck_ratio**2 * math.log(neck_ratio) / taper**3


def taper_shear(neck_ratio: float) -> float:
    """That cantilever's shear over its bending deflection, at a length of one thickness.

    A plate that tapers to nothing cannot be made, and would be infinitely soft in shear. Its formulas leave out the
    shear, and also the stiffening by a real neck, which is the larger of the two in plates of usual proportions.
    """
    if not neck_ratio:
        return 0.0
    return _SHEAR_PART / 12 * math.log(neck_ratio) / (neck_ratio - 1) / taper_flexibility(neck_ratio)


class _PlateDampers(DeviceKind):
    ductilities = (15, 200)
    counted = "plates"
    usual_slenderness = 8  # the height over the depth in bending

    def __init__(self) -> None:
        self.cells: tuple[Cell, ...] = (
            (self.counted.title(), lambda _, size, device: size.count, None),
            ("Width", lambda _, size, device: size.width, Kind.DIMENSION),
            ("Thickness", lambda _, size, device: size.thickness, Kind.DIMENSION),
            ("Height", lambda _, size, device: size.height, Kind.DIMENSION),
            STRESS,
            BRACE_AREA,
            STIFFNESS,
            STRENGTH,
        )

    def stiffness(self, size: Plates, placement: Placement) -> float:
        raise NotImplementedError

    def strength(self, size: Plates) -> float:
        """Fully plastic. Bending first yields at two thirds of its plastic strength."""
        raise NotImplementedError

    def _width(self, area: float, thickness: float, height: float) -> float:
        """The width at which one plate's strength is `area` times its yield stress."""
        raise NotImplementedError

    def _designs(self, bay: Bay, area: Array, thickness: Array, count: Array, deformation: float) -> _Designs:
        """Those whose yield deformation, over the steel's yield strain, is nearest to `deformation`."""
        raise NotImplementedError

    def support_factor(self, placement: Placement) -> float:
        return max(super().support_factor(placement), _upper_factor(placement))

    def device(self, bay: Bay, size: Plates) -> Device:
        stiffness = self.stiffness(size, bay.placement)
        strength = self.strength(size)
        device = self.with_law(bay, bay.placement.hysteresis.device_law(stiffness, strength), size.height)
        upper = Bilinear(stiffness, _upper_factor(bay.placement) * strength)
        return replace(device, bounds=(Bilinear(stiffness, strength), upper))

    def fit(self, bay: Bay, force: float, drift: float) -> Fit:
        """The plates take what braces of usual stiffness leave of the drift. The braces then make up the rest."""
        _, usual_braces = fit_supports(bay, force, BRACES_PART * drift)
        size = self._plates(bay, force, drift - usual_braces)
        own = self.strength(size) / self.stiffness(size, bay.placement)
        area, braces = fit_supports(bay, force, drift - own)
        return Fit(
            replace(bay.placement, size=size, brace_area=area),
            own + braces,
            f"the stockiest {self.counted} and their braces (`brace_area`, `max_area`); lower `yield_stress`",
            f"the most slender {self.counted} on the smallest braces; raise `max_height` or `yield_stress`",
        )

    def _plates(self, bay: Bay, force: float, deformation: float) -> Plates:
        """The plates of this strength that yield nearest to `deformation`; of several, the most usual.

        Every thickness and count is tried. The deformation gives each its height, within the limits of its
        proportions, and the strength then gives its width.
        """
        placement = bay.placement
        stress = placement.yield_stress or PLATE_STRESS
        given = placement.options.thickness
        thickness, count = np.meshgrid([given] if given else THICKNESSES, np.arange(1.0, MOST_PLATES + 1))
        area = force / (count * stress)  # one plate's strength over its yield stress
        wanted = max(deformation, 1e-6) * placement.modulus / stress
        designs = self._designs(bay, area, thickness, count, wanted)
        if not designs.possible.any():
            raise InputError(
                f"no {self.counted} of usual proportions have its strength and fit into the bay; change the number of "
                "devices, `thickness`, `max_height` or `yield_stress`"
            )

        miss = np.abs(np.log(designs.deformation / wanted))
        miss[~designs.possible] = np.inf
        is_nearest = miss <= miss.min() + 1e-9
        oddness = designs.oddness + np.log(count / _USUAL_COUNT) ** 2 / 4
        oddness[~is_nearest] = np.inf
        best = np.unravel_index(np.argmin(oddness), oddness.shape)

        # To a tenth of a millimetre. The width is rounded up, so that the strength is kept.
        height = _STEP * round(designs.height[best] / _STEP)
        needed_width = self._width(area[best], thickness[best], height)
        width = _STEP * math.ceil(needed_width / _STEP - 1e-3)
        return Plates(int(count[best]), round(width, 6), float(thickness[best]), round(height, 6), stress)

    def keys(self, placement: Placement, size: Plates, bare: Bare) -> dict[str, Any]:
        options = placement.options
        return {
            self.counted: size.count,
            **{key: bare(getattr(size, key), Kind.LENGTH) for key in ("width", "thickness", "height")},
            "neck_ratio": options.neck_ratio or None,
            "max_height": None
            if options.max_height == PlateOptions.max_height
            else bare(options.max_height, Kind.LENGTH),
            "ry": placement.overstrength.material,
            "omega": placement.overstrength.hardening,
        }

    def notes(self, placement: Placement, size: Plates, units: UnitSystem) -> Iterator[str]:
        factors = placement.overstrength
        yield (
            f"The {self.counted} of {self.name}s follow beam theory between rigid end blocks; bolted ends are softer. "
            f"Their strength is the fully plastic one at {units.show(size.yield_stress, Kind.STRESS)}, and in the "
            f"upper-bound model Ry = {factors.material:g} times omega = {factors.hardening:g} times that. The moment "
            "that their height puts on the beam and the braces is not modelled."
        )

    def sizing_notes(self, placement: Placement) -> Iterator[str]:
        yield f"Unless given, the braces under {self.name}s take {BRACES_PART:.0%} of the drift, if the plates allow."
        yield from super().sizing_notes(placement)

    def steel_volume(self, bay: Bay, size: Plates) -> float:
        """That of the rectangles that the plates are cut from."""
        return super().steel_volume(bay, size) + size.count * size.width * size.thickness * size.height


def _upper_factor(placement: Placement) -> float:
    return placement.overstrength.material * placement.overstrength.hardening


class Tadas(_PlateDampers):
    """Triangular plates, each a cantilever that bends about its weak axis."""

    name = "TADAS damper"
    cantilevers = 1  # in a plate's height

    def stiffness(self, size: Plates, placement: Placement) -> float:
        """n E b t^3/(6 h^3) for a triangle, and four times that for an X."""
        rigidity = size.count * placement.modulus * size.width * size.thickness**3 / 12
        neck = placement.options.neck_ratio
        shear = taper_shear(neck) * (self.cantilevers * size.thickness / size.height) ** 2
        return rigidity * self.cantilevers**2 / (taper_flexibility(neck) * size.height**3 * (1 + shear))

    def strength(self, size: Plates) -> float:
        """n fy b t^2/(4 h) for a triangle, and twice that for an X."""
        plastic_moment = size.count * size.yield_stress * size.width * size.thickness**2 / 4
        return plastic_moment * self.cantilevers / size.height

    def _width(self, area: float, thickness: float, height: float) -> float:
        return float(4 * area * height / (self.cantilevers * thickness**2))

    def _designs(self, bay: Bay, area: Array, thickness: Array, count: Array, deformation: float) -> _Designs:
        """The yield deformation over the yield strain is 3 f (h^2 + s (c t)^2)/(c t), whatever the width.

        c is the number of `cantilevers`, f the `taper_flexibility` and s the `taper_shear`. A plate is 5 to 20
        thicknesses high, and a quarter of its height to all of it wide.
        """
        options = bay.placement.options
        factor = 3 * taper_flexibility(options.neck_ratio) / (self.cantilevers * thickness)
        shear = taper_shear(options.neck_ratio) * (self.cantilevers * thickness) ** 2
        wanted = np.sqrt(np.maximum(deformation / factor - shear, 0.0))
        lowest = np.maximum(5 * thickness, _LOWEST)
        highest = np.minimum(20 * thickness, options.max_height)
        height = np.clip(wanted, lowest, highest)

        slenderness = height / thickness
        aspect = 4 * area / (self.cantilevers * thickness**2)  # width over height, usually a half
        fits_the_bay = count * _PITCH * thickness <= bay.width / 2
        return _Designs(
            height=height,
            deformation=factor * (height**2 + shear),
            oddness=np.log(slenderness / self.usual_slenderness) ** 2 + np.log(2 * aspect) ** 2,
            possible=(lowest <= highest) & (aspect >= 0.25) & (aspect <= 1) & fits_the_bay,
        )


class Adas(Tadas):
    """X-shaped plates, fixed at both ends: two cantilevers that meet at the neck."""

    name = "ADAS damper"
    cantilevers = 2
    usual_slenderness = 12


class Slits(_PlateDampers):
    """Straight strips, fixed at both ends, that bend in the plane of their plate."""

    name, counted = "slit damper", "strips"

    def stiffness(self, size: Plates, placement: Placement) -> float:
        """n E t b^3/h^3, less the shear deformation, which is a tenth of the whole at h = 5 b."""
        slenderness = size.height / size.width
        return size.count * placement.modulus * size.thickness / (slenderness * (slenderness**2 + _SHEAR_PART))

    def strength(self, size: Plates) -> float:
        """The lesser of n fy t b^2/(2 h) in bending and 2 n fy t b/(3 sqrt 3) in shear."""
        squash = size.count * size.yield_stress * size.thickness * size.width
        return squash * min(size.width / (2 * size.height), 2 / (3 * math.sqrt(3)))

    def _width(self, area: float, thickness: float, height: float) -> float:
        return math.sqrt(2 * area * height / thickness)

    def _designs(self, bay: Bay, area: Array, thickness: Array, count: Array, deformation: float) -> _Designs:
        """At the slenderness s = h/b, the strength in bending asks for b = u s and h = u s^2, with u = 2 `area`/t.

        The yield deformation over the yield strain is then u s (s^2 + `_SHEAR_PART`)/2, a cubic with one real root.
        A strip is 4 to 15 widths high, and 1 to 4 thicknesses wide.
        """
        unit = 2 * area / thickness
        root = math.sqrt(_SHEAR_PART / 3)
        wanted = 2 * root * np.sinh(np.arcsinh(deformation / (unit * root**3)) / 3)

        at_narrowest = thickness / unit
        at_lowest = np.sqrt(_LOWEST / unit)
        least = np.maximum(np.maximum(at_narrowest, at_lowest), 4)
        widest = np.minimum(4 * thickness, bay.width / (_PITCH * count))  # in two plates of half the bay's length
        at_highest = np.sqrt(bay.placement.options.max_height / unit)
        most = np.minimum(np.minimum(widest / unit, at_highest), 15)
        slenderness = np.clip(wanted, least, most)

        width = unit * slenderness  # usually two thicknesses
        return _Designs(
            height=unit * slenderness**2,
            deformation=unit / 2 * slenderness * (slenderness**2 + _SHEAR_PART),
            oddness=np.log(slenderness / self.usual_slenderness) ** 2 + np.log(width / (2 * thickness)) ** 2,
            possible=least <= most,
        )
