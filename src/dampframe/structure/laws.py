"""Force-deformation laws of devices, stories and hinges. For a hinge, read moment and rotation."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from dampframe.basics.arrays import Array

Point = tuple[float, float]  # a deformation and a force


@dataclass(frozen=True)
class Elastic:
    stiffness: float


@dataclass(frozen=True)
class Yielding:
    """What every law with a yield point has."""

    stiffness: float
    yield_strength: float

    @property
    def yield_deformation(self) -> float:
        return self.yield_strength / self.stiffness


@dataclass(frozen=True)
class Bilinear(Yielding):
    """Kinematic hardening (Steel01). The strength in compression is `compression_factor` times that in tension."""

    hardening: float = 0.0
    compression_factor: float = 1.0


@dataclass(frozen=True)
class Smooth(Yielding):
    """Menegotto-Pinto (Steel02). `sharpness` is R0; `isotropic` is a1 = a3 with a2 = a4 = 1, and has no cap."""

    hardening: float = 0.01
    sharpness: float = 20.0
    isotropic: float = 0.0


@dataclass(frozen=True)
class Saturating(Yielding):
    """Yields at `yield_strength` and hardens with cumulative plastic deformation toward `upper_strength`.

    The gap between the two closes by the factor e with each `saturation` yield deformations of plastic travel.
    """

    upper_strength: float
    saturation: float = 20.0


@dataclass(frozen=True)
class Combined(Yielding):
    """Kinematic and isotropic hardening together (Voce and Chaboche), beside a spring that gives the slope `hardening`.

    It is elastic up to `elastic_share` of the yield strength. The rest comes as the elastic range shifts, by the
    factor e in each `rounding` yield deformations of plastic travel. The range also grows by up to `isotropic_gain`
    times the yield strength, by the factor e in each `saturation`. Compression yields at `compression_factor` times
    the yield strength. The properties are in yield strengths.
    """

    hardening: float = 0.01
    elastic_share: float = 0.6
    rounding: float = 1.5
    isotropic_gain: float = 0.2
    saturation: float = 20.0
    compression_factor: float = 1.0

    @property
    def centre(self) -> float:
        return (1 - self.compression_factor) / 2

    @property
    def elastic_limit(self) -> float:
        return self.elastic_share * (1 - self.centre)

    @property
    def most_shift(self) -> float:
        return (1 - self.elastic_share) * (1 - self.centre)

    @property
    def most_growth(self) -> float:
        return self.isotropic_gain * (1 - self.centre)


@dataclass(frozen=True)
class RestrainedSide:
    """How a `Restrained` law hardens on one side. Slopes are over the elastic one, and the rest in yield points.

    In the symbols of Steel4, in this order: b_k, R_0, r_1, r_2; f_u, R_u; b_i, b_l, rho_i, R_i, l_yp.
    """

    kinematic: float
    sharpness: float
    sharpness_lost: float
    half_lost_at: float
    ultimate: float
    ultimate_sharpness: float
    isotropic: float = 0.0
    last_isotropic: float = 0.0
    saturation: float = 1.0
    saturation_sharpness: float = 3.0
    plateau: float = 1.0


@dataclass(frozen=True)
class Restrained(Yielding):
    """A buckling-restrained brace as Zsarnóczay and Vigh calibrated it to tests: Steel4, harder in compression.

    It hardens with its plastic travel. If it `is_backbone`, it is their envelope of such cycles, for a single push.
    """

    core_area: float
    is_backbone: bool = False

    @property
    def hardening(self) -> float:
        """The mean of the two sides' kinematic slopes, over the elastic one."""
        return sum(side.kinematic for side in self.sides) / 2

    @property
    def sides(self) -> tuple[RestrainedSide, RestrainedSide]:
        """Tension and compression, confirmed in Zsarnóczay's models. Cores above 20,000 mm2 harden as that one."""
        if self.is_backbone:
            return RestrainedSide(0.045, 25.0, 0.01, 0.15, 1.65, 5.0), RestrainedSide(0.065, 25.0, 0.01, 0.15, 2.5, 5.0)
        size = min(math.sqrt(self.core_area / 0.005), 2.0)  # the core's width over that of one of 5000 mm2
        tension = RestrainedSide(
            kinematic=0.005,
            sharpness=25.0,
            sharpness_lost=0.91,
            half_lost_at=0.1,
            ultimate=1.65,
            ultimate_sharpness=2.0,
            isotropic=0.003 - 0.0005 * size,
            last_isotropic=0.0001,
            saturation=0.25 + 0.05 * size,
        )
        compression = replace(
            tension,
            kinematic=0.03 - 0.005 * size,
            sharpness_lost=0.89,
            half_lost_at=0.02,
            ultimate=2.4,
            isotropic=0.005 + 0.001 * size,
            last_isotropic=0.0004 - 0.00007 * size,
        )
        return tension, compression


@dataclass(frozen=True)
class Wen(Yielding):
    """The Bouc-Wen law of SAP2000's Plastic (Wen) link."""

    hardening: float = 0.0
    exponent: float = 2.0


@dataclass(frozen=True)
class Viscous:
    """Force = coefficient x velocity^exponent in N and m/s, in series with a spring if `series_stiffness` is given."""

    coefficient: float
    exponent: float = 1.0
    series_stiffness: float | None = None


@dataclass(frozen=True)
class Cracking:
    """An RC end that cracks and never yields: bilinear, unloading toward the origin."""

    stiffness: float
    cracking_strength: float
    cracked_ratio: float


@dataclass(frozen=True)
class Degrading:
    """An RC hinge: trilinear, origin-oriented until it yields, then unloading at Ky mu^-exponent and peak-oriented.

    `yield_strengths` are for positive and negative deformation. `secant_ratio` is the secant stiffness at yield, and
    `hardening` the slope after it, both over `stiffness`. With `peaks`, one for each sign, that slope starts there.
    With `takeda` it unloads more steeply, and has loops before it yields too; see `rc_loops`.
    """

    stiffness: float
    cracking_strength: float
    yield_strengths: tuple[float, float]
    secant_ratio: float
    hardening: float
    peaks: tuple[Point, ...] = ()
    unloading_exponent: float = 0.5
    takeda: bool = False

    @property
    def yield_deformations(self) -> tuple[float, float]:
        positive, negative = (strength / (self.secant_ratio * self.stiffness) for strength in self.yield_strengths)
        return positive, negative


@dataclass(frozen=True)
class Backbone:
    """One side of a `Deteriorating` law, as sizes. The ratios are over the yield strength.

    `plastic_deformation` runs from yield to the cap, and `post_capping_deformation` from there to zero force. At the
    whole `ultimate_deformation` the force drops to nothing.
    """

    yield_strength: float
    capping_ratio: float
    plastic_deformation: float
    post_capping_deformation: float
    residual_ratio: float
    ultimate_deformation: float

    @property
    def capping_strength(self) -> float:
        return self.capping_ratio * self.yield_strength

    @property
    def hardening_stiffness(self) -> float:
        return (self.capping_strength - self.yield_strength) / self.plastic_deformation


@dataclass(frozen=True)
class Deteriorating:
    """The law of Ibarra, Medina and Krawinkler, with bilinear or `peak_oriented` loops.

    Each excursion takes the share E/(capacity - all E so far) off the strength, the falling branch and the stiffness,
    E being its work. The three energies are those capacities, and may be infinite. `outside` tells where the member
    is unlike the tests from which its values were derived.
    """

    stiffness: float
    backbones: tuple[Backbone, Backbone]
    peak_oriented: bool
    strength_energy: float
    capping_energy: float
    stiffness_energy: float
    outside: tuple[str, ...] = ()

    @property
    def yield_strengths(self) -> tuple[float, float]:
        return self.backbones[0].yield_strength, self.backbones[1].yield_strength

    @property
    def yield_deformations(self) -> tuple[float, float]:
        return self.yield_strengths[0] / self.stiffness, self.yield_strengths[1] / self.stiffness


LASTING_STIFFNESS = 1e-6  # of a deteriorating law's: a spring beside it, which holds a joint whose hinges all broke


@dataclass(frozen=True)
class Strut:
    """A masonry strut, which takes compression only. All its values are sizes, without a sign.

    Its envelope runs straight from cracking to the `peak` and to the `residual` point, each a shortening and a force,
    and is level after. It unloads along `stiffness`, and is then slack until it has shortened as far again. `slack`
    is the shortening at which it first bears.
    """

    stiffness: float
    cracking_strength: float
    peak: tuple[float, float]
    residual: tuple[float, float]
    slack: float = 0.0

    @property
    def envelope(self) -> tuple[tuple[float, float], ...]:
        return (self.cracking_strength / self.stiffness, self.cracking_strength), self.peak, self.residual


DeviceLaw = Elastic | Bilinear | Smooth | Saturating | Combined | Restrained | Wen | Viscous
Law = DeviceLaw | Strut | Cracking | Degrading | Deteriorating


def yield_deformations(laws: Iterable[Law], missing: float = math.inf) -> Array:
    """Each law's, and `missing` for a law without a yield point."""
    return np.array([law.yield_deformation if isinstance(law, Yielding) else missing for law in laws], dtype=float)


def slopes_between(corners: Iterable[tuple[float, float]]) -> list[float]:
    """The stiffness of each straight part of a backbone, from its corners as deformation and force."""
    return [(y2 - y1) / (x2 - x1) for (x1, y1), (x2, y2) in pairwise(corners)]
