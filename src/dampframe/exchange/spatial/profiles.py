"""Materials and sections. Axis 2 runs along a section's depth, and axis 3 along its width."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from dampframe.basics.errors import InputError
from dampframe.basics.units import GRAVITY, Kind, UnitSystem
from dampframe.exchange.findings import Origin

Outline = Literal["rectangle", "I", "box", "pipe", "circle", "tee", "angle", "channel", "other"]

_FLANGES_IN_SHEAR = {"I": 5 / 3, "tee": 5 / 6, "angle": 1.0}  # times b t_f; a box and a channel have 2


@dataclass(frozen=True)
class Material:
    """`strength` is the compressive one of concrete, or the yield stress of steel; zero if the file has none."""

    kind: Literal["concrete", "steel", "other"]
    modulus: float
    shear_modulus: float
    unit_weight: float
    unit_mass: float
    strength: float = 0.0


@dataclass(frozen=True)
class Ties:
    """`legs` are by the axis that they run along."""

    area: float
    spacing: float
    legs: Mapping[int, int]
    strength: float


@dataclass(frozen=True)
class ColumnBars:
    """`counts` has the bars in one face, corners included, by the axis that the face runs along.

    `cover` reaches to their centres.
    """

    steel: Material
    cover: float
    counts: Mapping[int, int]
    area: float
    corner_area: float
    ties: Ties | None = None


@dataclass(frozen=True)
class BeamBars:
    """`covers` and each end's areas are for the top, then the bottom."""

    steel: Material
    covers: tuple[float, float]
    ends: tuple[tuple[float, float], tuple[float, float]]


@dataclass(frozen=True, eq=False)
class BarProfile:
    """A prismatic section. `inertia` is by the axis that it bends about, `shear_area` by that of the force.

    A value that the file does not give is NaN, and a dimension zero. `catalogue` is a rolled shape's name.
    `torsion` is the constant J, or zero.
    """

    origin: Origin
    name: str
    area: float
    inertia: Mapping[int, float]
    shear_area: Mapping[int, float]
    outline: Outline = "other"
    depth: float = 0.0
    width: float = 0.0
    web: float = 0.0
    flange: float = 0.0
    catalogue: str = ""
    bars: ColumnBars | BeamBars | None = None
    torsion: float = 0.0


def densities(weight: float | None, mass: float | None, units: UnitSystem) -> tuple[float, float]:
    """A material's weight and mass per volume. One that the file does not give follows from the other."""
    gravity = GRAVITY / units.bare_factor(Kind.LENGTH)
    if weight is None:
        weight = gravity * (mass or 0.0)
    if mass is None:
        mass = weight / gravity
    return weight, mass


def bar_cover(clear_cover: float, tie_area: float, bar_area: float) -> float:
    """From a face to the centres of the bars."""
    tie_diameter = math.sqrt(4 * max(tie_area, 0.0) / math.pi)
    bar_radius = math.sqrt(max(bar_area, 0.0) / math.pi)
    return clear_cover + tie_diameter + bar_radius


def drawn_profile(origin: Origin, name: str, outline: Outline, sizes: Sequence[float]) -> BarProfile:
    """The profile of these `sizes`: depth d, width b, web t_w and flange t_f. It has no fillets.

    The shear areas are the usual ones: A/1.2 of a rectangle, 0.9 A of a circle, and A/2 of a pipe. Of plates they are
    d t_w for each web along axis 2, and a multiple of b t_f along axis 3.
    """
    depth, width, web, flange = sizes
    solid = outline in ("rectangle", "circle")
    webs = 2 if outline in ("box", "pipe") else 1
    flanges = 1 if outline in ("tee", "angle") else 2
    fits = 0 < webs * web <= width and 0 < flanges * flange <= depth
    if min(depth, width) <= 0 or not (solid or fits):
        raise InputError("its dimensions must be above 0, and its plates must fit in it")
    if outline in ("circle", "pipe"):
        bore = 0.0 if solid else depth - 2 * web
        area = math.pi * (depth**2 - bore**2) / 4
        inertia = dict.fromkeys((2, 3), math.pi * (depth**4 - bore**4) / 64)
        shear_area = dict.fromkeys((2, 3), 0.9 * area if solid else area / 2)
    else:
        plates = _plates(outline, depth, width, web, flange)
        area = sum(plate.height * plate.width for plate in plates)
        inertia = {2: _inertia([plate.turned() for plate in plates]), 3: _inertia(plates)}
        if solid:
            shear_area = dict.fromkeys((2, 3), area / 1.2)
        else:
            shear_area = {2: webs * depth * web, 3: _FLANGES_IN_SHEAR.get(outline, 2.0) * flange * width}
    torsion = torsion_constant(outline, depth, width, web, flange)
    return BarProfile(origin, name, area, inertia, shear_area, outline, depth, width, web, flange, torsion=torsion)


def torsion_constant(outline: Outline, depth: float, width: float, web: float, flange: float) -> float:
    """Saint-Venant's J.

    round, with the bore d_i               pi (d^4 - d_i^4)/32
    a box, h by w on its centre lines      2 (h w)^2/(h/t_w + w/t_f), by Bredt's formula
    any other                              the sum over its plates
    """
    if outline in ("circle", "pipe"):
        bore = 0.0 if outline == "circle" else depth - 2 * web
        return math.pi * (depth**4 - bore**4) / 32
    if outline == "box":
        high, wide = depth - flange, width - web
        return 2 * (high * wide) ** 2 / (high / web + wide / flange)
    plates = _plates(outline, depth, width, web, flange)
    return sum(_rectangle_torsion(plate.height, plate.width) for plate in plates if plate.height and plate.width)


def _rectangle_torsion(height: float, width: float) -> float:
    """J = a b^3 (1/3 - 0.21 (b/a) (1 - (b/a)^4/12)), with a the longer side and b the shorter."""
    b, a = sorted((height, width))
    factor = 1 / 3 - 0.21 * b / a * (1 - (b / a) ** 4 / 12)
    return a * b**3 * factor


class _Rectangle(NamedTuple):
    bottom: float
    top: float
    left: float
    right: float

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def width(self) -> float:
        return self.right - self.left

    def turned(self) -> "_Rectangle":
        return _Rectangle(self.left, self.right, self.bottom, self.top)


def _plates(outline: Outline, depth: float, width: float, web: float, flange: float) -> list[_Rectangle]:
    """The flanges, and the webs between them. The lower flange of a tee or an angle has no thickness."""
    if outline == "rectangle":
        return [_Rectangle(0.0, depth, 0.0, width)]
    web_bottom = 0.0 if outline in ("tee", "angle") else flange
    web_top = depth - flange
    if outline in ("I", "tee"):
        web_lefts = [(width - web) / 2]
    elif outline == "box":
        web_lefts = [0.0, width - web]
    else:
        web_lefts = [0.0]
    flanges = [_Rectangle(0.0, web_bottom, 0.0, width), _Rectangle(web_top, depth, 0.0, width)]
    return flanges + [_Rectangle(web_bottom, web_top, left, left + web) for left in web_lefts]


def _inertia(plates: Sequence[_Rectangle]) -> float:
    """About the horizontal axis through the centroid: I_0 - S_0^2/A, from the moments about the height zero."""
    area = sum(plate.width * plate.height for plate in plates)
    first_moment = sum(plate.width * (plate.top**2 - plate.bottom**2) / 2 for plate in plates)
    second_moment = sum(plate.width * (plate.top**3 - plate.bottom**3) / 3 for plate in plates)
    return second_moment - first_moment**2 / area
