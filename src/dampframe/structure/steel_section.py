"""A steel section: its shape, and its properties about the axis that the frame bends it on."""

from dataclasses import dataclass
from typing import Literal

from dampframe.basics.errors import InputError

Axis = Literal["strong", "weak"]
STEEL_MODULUS = 205e9
MODULUS_OVER_SHEAR_MODULUS = 2.6  # of steel, whose Poisson's ratio is 0.3


@dataclass(frozen=True)
class Shape:
    """An I or a box. A rolled shape has `tabulated` values: A, then I and Z on each axis.

    Its `fillet` is what each corner takes from the flat width of the plates: in an I, the root radius.
    """

    depth: float
    width: float
    web: float
    flange: float
    box: bool = False
    fillet: float = 0.0
    tabulated: tuple[float, float, float, float, float] | None = None

    def __post_init__(self) -> None:
        webs = 2 * self.web if self.box else self.web
        if not (0 < 2 * self.flange < self.depth and 0 < webs < self.width):
            raise InputError(
                "the plates do not fit in the section; the order is depth, width, web thickness, flange thickness"
            )


@dataclass(frozen=True)
class SteelSection:
    """A steel section about the axis that the frame bends it on.

    `plates` are rectangles (from, to, width) across the depth, measured from the centre, for fiber members.
    `least_radius` is the radius of gyration about the weak axis, and the slendernesses are bf/2tf and h/tw.
    It stands for `count` members of its `shape` side by side.
    """

    name: str
    depth: float
    area: float
    inertia: float
    plastic_modulus: float
    shear_area: float
    plates: tuple[tuple[float, float, float], ...]
    yield_stress: float
    modulus: float = STEEL_MODULUS
    hardening: float = 0.01
    least_radius: float = 0.0
    flange_slenderness: float = 0.0
    web_slenderness: float = 0.0
    wide_flange: bool = False  # an I on its strong axis
    shape: Shape | None = None
    axis: Axis = "strong"
    count: int = 1

    @property
    def shear_modulus(self) -> float:
        return self.modulus / MODULUS_OVER_SHEAR_MODULUS
