"""Devices as the engineer specifies them, before they are set into a bay."""

import math
from dataclasses import dataclass
from typing import Literal

from dampframe.structure.fatigue import FatigueCurve
from dampframe.structure.laws import Bilinear, Combined, DeviceLaw, Restrained, Saturating, Smooth, Wen
from dampframe.structure.sections import SteelSection

Arrangement = Literal["diagonal", "reverse_diagonal", "chevron", "v", "x", "horizontal"]

HystereticLaw = Literal["steel01", "steel02", "saturating", "wen", "combined"]
LAW_PARAMETERS: dict[str, tuple[str, ...]] = {
    "steel01": ("hardening",),
    "steel02": ("hardening", "sharpness", "isotropic"),
    "saturating": ("saturation",),
    "wen": ("hardening", "exponent"),
    "combined": ("hardening", "elastic_share", "rounding", "isotropic_gain", "saturation", "compression_factor"),
    "brb": (),
}
PANEL_HEIGHT = 0.6
STEEL_DENSITY = 7850.0  # kg/m3
SUPPORT_STEEL = 325e6  # the yield stress of the members that hold a device, unless the study gives one
CORE_SHARE, CORE_STRESS = 0.6, 235e6
_TRANSITION_SHARE, _TRANSITION_AREA, _END_AREA = 0.1, 2.0, 5.0
LONGEST_CORE = 1 - _TRANSITION_SHARE


@dataclass(frozen=True)
class Hysteresis:
    """Which law a device follows in histories, apart from its stiffness and strength."""

    law: Literal[HystereticLaw, "brb"] = "steel01"
    hardening: float = 0.0
    sharpness: float = 20.0
    isotropic: float = 0.0
    saturation: float = 20.0
    exponent: float = 2.0
    elastic_share: float = Combined.elastic_share
    rounding: float = Combined.rounding
    isotropic_gain: float = Combined.isotropic_gain
    compression_factor: float = 1.0

    def device_law(
        self, stiffness: float, strength: float, upper_strength: float | None = None, *, area: float | None = None
    ) -> DeviceLaw:
        """This law at a stiffness and strength. Only "saturating" uses `upper_strength`, and "brb" the `area`."""
        match self.law:
            case "brb":
                assert area
                return Restrained(stiffness, strength, area)
            case "steel01":
                return Bilinear(stiffness, strength, self.hardening)
            case "steel02":
                return Smooth(stiffness, strength, self.hardening, self.sharpness, self.isotropic)
            case "saturating":
                return Saturating(stiffness, strength, upper_strength or strength, self.saturation)
            case "wen":
                return Wen(stiffness, strength, self.hardening, self.exponent)
            case "combined":
                return Combined(stiffness, strength, **{key: getattr(self, key) for key in LAW_PARAMETERS["combined"]})

    def in_words(self) -> str:
        hardening = f"{100 * self.hardening:g}% hardening"
        return {
            "steel01": f"a bilinear law with {hardening}",
            "steel02": f"Menegotto and Pinto's law with {hardening}, R0 = {self.sharpness:g} and an "
            f"isotropic hardening of {self.isotropic:g}",
            "saturating": "a law that hardens from the lower toward the upper strength, closing the gap by the "
            f"factor e in each {self.saturation:g} yield deformations of plastic travel",
            "brb": "Zsarnóczay and Vigh's law of tested braces, which hardens with its plastic travel, and more in "
            "compression; a push of the nominal model in one direction follows their envelope of such cycles",
            "wen": f"Wen's law with {hardening} and the exponent {self.exponent:g}",
            "combined": f"a law of combined hardening with {hardening}: elastic to {self.elastic_share:.0%} of the "
            f"yield strength, rounded over {self.rounding:g} yield deformations, growing by {self.isotropic_gain:.0%} "
            f"over {self.saturation:g}, and {self.compression_factor:g} times as strong in compression",
        }[self.law]


@dataclass(frozen=True)
class DamperColumn:
    """A steel column with a shear panel at mid-height. `section` holds both columns of a pair, side by side."""

    name: str
    section: SteelSection
    panel_area: float
    panel_thickness: float
    panel_height: float
    yield_stress: float = 205e6
    upper_stress: float = 300e6

    @property
    def lower_strength(self) -> float:
        """Q_yDL: the panel's shear at first yield, by von Mises."""
        return self.panel_area * self.yield_stress / math.sqrt(3)

    @property
    def upper_strength(self) -> float:
        """Q_yDU: the same once its steel has hardened."""
        return self.panel_area * self.upper_stress / math.sqrt(3)

    @property
    def panel_stiffness(self) -> float:
        return self.section.shear_modulus * self.panel_area / self.panel_height


@dataclass(frozen=True)
class Brace:
    """A buckling-restrained brace's core, or a plain brace. Its axial stiffness is `stiffness_factor` E A / L."""

    area: float
    yield_stress: float
    stiffness_factor: float = 1.0


@dataclass(frozen=True)
class LinkSize:
    """A device known by its stiffness and strength alone, along its own axis."""

    stiffness: float
    yield_strength: float


@dataclass(frozen=True)
class ShearLink:
    """The middle `length` of a beam, whose web of `shear_area` yields in shear."""

    length: float
    shear_area: float
    yield_stress: float

    @property
    def yield_strength(self) -> float:
        return self.shear_area * self.yield_stress / math.sqrt(3)


@dataclass(frozen=True)
class Overstrength:
    """AISC 341's factors on a core's strength: Ry on the material, omega for hardening, beta in compression."""

    material: float = 1.1
    hardening: float = 1.4
    compression: float = 1.1


@dataclass(frozen=True)
class Core:
    """What a BRB's adjusted strengths follow from. An `omega` or `beta` that is not given follows its strain."""

    area: float
    ry: float
    omega: float | None = None
    beta: float | None = None


@dataclass(frozen=True)
class DeviceCapacity:
    """The peak and the cumulative plastic deformation that a device can take, in yield deformations; and its life."""

    ductility: float | None = None
    cumulative: float | None = None
    fatigue: FatigueCurve | None = None


@dataclass(frozen=True)
class SizeLimits:
    """What sizing may choose. `max_area` bounds a core, a plain brace or a supporting brace."""

    max_strength: float = math.inf
    max_area: float = 0.1
    min_core_share: float = 0.1
    max_core_share: float = 0.85
    min_depth: float = 0.2
    max_depth: float = 1.2
    min_yield_stress: float = 80e6
    max_yield_stress: float = 460e6


def stiffness_factor(core_share: float) -> float:
    """KF = L / sum(Lj Asc / Aj) of a BRB whose core yields over `core_share` of the length between work points.

    Transitions of twice the core's area take a tenth of the length, and ends of five times its area the rest.
    """
    transitions = _TRANSITION_SHARE / _TRANSITION_AREA
    ends = (LONGEST_CORE - core_share) / _END_AREA
    return 1 / (core_share + transitions + ends)


def core_share(factor: float) -> float:
    """The inverse of `stiffness_factor`."""
    return (1 / factor - 1 / stiffness_factor(0)) / (1 - 1 / _END_AREA)


def core_volume_factor(share: float) -> float:
    """The volume of a BRB's core with its transitions and ends, over the core's area times the whole length."""
    return share + _TRANSITION_SHARE * _TRANSITION_AREA + (LONGEST_CORE - share) * _END_AREA
