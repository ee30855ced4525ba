"""The strength of a section under axial force and bending together. Compression is positive here.

A positive moment puts a beam's bottom face, or a column's right face, in tension. It is taken about the centre.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from dampframe.basics.arrays import Array
from dampframe.structure.sections import RcSection, Section, SteelSection

CRUSHING_STRAIN = 0.003
BLOCK_STRESS = 0.85  # of the concrete's strength
_POINTS = 129


@dataclass(frozen=True, eq=False)
class Interaction:
    """The greatest `positive` and `negative` moment, both as sizes, at `compressions` that are evenly spaced from the
    strength in tension to that in compression. Where unequal faces leave a sign without strength, it has zero."""

    compressions: Array
    positive: Array
    negative: Array

    @property
    def tension_limit(self) -> float:
        return -float(self.compressions[0])

    @property
    def compression_limit(self) -> float:
        return float(self.compressions[-1])

    def moment(self, compression: ArrayLike, sign: ArrayLike = 1) -> Array:
        """The size of the moment of this sign that the section carries beside the compression; zero past its limits."""
        forces = np.asarray(compression, dtype=float)
        positive = np.interp(forces, self.compressions, self.positive, left=0, right=0)
        negative = np.interp(forces, self.compressions, self.negative, left=0, right=0)
        return np.where(np.greater_equal(sign, 0), positive, negative)

    def usage(self, compression: float, moment: float) -> float:
        """The factor by which both forces must be divided to lie on the curve. Above 1 they exceed the strength."""
        axial = max(compression / self.compression_limit, -compression / self.tension_limit)

        # The curve on this moment's side, closed down to the axis at both ends.
        forces = np.concatenate([self.compressions[:1], self.compressions, self.compressions[-1:]])
        moments = np.concatenate([[0.0], self.positive if moment >= 0 else self.negative, [0.0]])

        # This changes sign where the curve crosses the ray from the origin through the two forces.
        side = forces * abs(moment) - moments * compression
        crossings = np.flatnonzero((side[:-1] < 0) & (side[1:] >= 0))
        if not moment or not crossings.size:
            return axial
        first = crossings[0]
        share = side[first] / (side[first] - side[first + 1])
        reached = moments[first] + share * (moments[first + 1] - moments[first])
        return max(axial, float(abs(moment) / reached)) if reached > 0 else axial


@lru_cache(maxsize=4096)
def interaction(section: Section, buckling_length: float = 0.0) -> Interaction | None:
    """The section's curve, or None if the study does not give its strength. A steel member may buckle."""
    if isinstance(section, RcSection) and section.layers and section.bar_strength:
        return _rc_curve(section)
    if isinstance(section, SteelSection) and section.yield_stress:
        return _steel_curve(section, buckling_length)
    return None


def _rc_curve(section: RcSection) -> Interaction:
    tension = section.tension_strength * sum(layer.area for layer in section.layers)
    forces = np.linspace(-tension, squash_load(section), _POINTS)
    positive = np.interp(forces, *_rc_points(section, 1))
    negative = np.interp(forces, *_rc_points(section, -1))
    return Interaction(forces, np.maximum(positive, 0.0), np.maximum(negative, 0.0))


def _steel_curve(section: SteelSection, buckling_length: float) -> Interaction:
    tension = section.area * section.yield_stress
    compression = buckling_load(section, buckling_length)
    forces = np.linspace(-tension, compression, 4 * _POINTS)
    shares = np.maximum(forces / compression, -forces / tension)
    moments = section.plastic_modulus * section.yield_stress * steel_moment_share(shares)
    return Interaction(forces, moments, moments)


def block_depth_ratio(concrete_strength: float) -> float:
    """ACI 318's beta_1: 0.85 up to 28 MPa, then 0.05 less for each 7 MPa, and at least 0.65."""
    return min(0.85, max(0.65, 0.85 - 0.05 * (concrete_strength - 28e6) / 7e6))


def squash_load(section: RcSection) -> float:
    """0.85 fc (Ag - As) + fy As. Bars count with no more stress than they have when the concrete crushes."""
    bars = sum(layer.area for layer in section.layers)
    stress = min(section.bar_strength, section.bar_modulus * CRUSHING_STRAIN)
    lacking_force, _ = _weaker_core(section, section.depth)
    concrete = section.concrete_strength * (section.area - bars) - lacking_force
    return float(BLOCK_STRESS * concrete + stress * bars)


def buckling_load(section: SteelSection, length: float) -> float:
    """Flexural buckling about the weak axis, between pins `length` apart: AISC 360, Eqs. E3-2 to E3-4.

    With Fe = pi^2 E/(L/r)^2, the critical stress is 0.658^(Fy/Fe) Fy up to Fy/Fe = 2.25, and 0.877 Fe beyond.
    Confirmed in open implementations.
    """
    radius = section.least_radius or math.sqrt(section.inertia / section.area)
    slenderness = length / radius
    yield_over_euler = section.yield_stress * slenderness**2 / (math.pi**2 * section.modulus)
    critical_over_yield = 0.658**yield_over_euler if yield_over_euler <= 2.25 else 0.877 / yield_over_euler
    return float(section.area * section.yield_stress * critical_over_yield)


def steel_moment_share(axial_share: ArrayLike) -> Array:
    """M over Mp beside the share p of the axial strength: AISC 360, Eqs. H1-1a and H1-1b.

    It is 1 - p/2 up to p = 0.2, and then 9/8 (1 - p). Confirmed in open implementations.
    """
    share = np.asarray(axial_share, dtype=float)
    return np.maximum(np.minimum(1 - share / 2, 9 / 8 * (1 - share)), 0.0)


def _axis_depths(section: RcSection) -> Array:
    """Depths of the neutral axis below the compressed face: close within the section, and then far beyond it."""
    return section.depth * np.concatenate([np.linspace(1e-6, 1.6, 320), np.geomspace(1.62, 1e3, 80)])


@lru_cache(maxsize=4096)
def _rc_points(section: RcSection, sign: int) -> tuple[Array, Array]:
    """Compression and moment at each of `_axis_depths`, by plane sections. Agrees with concreteproperties.

    With the neutral axis at the depth c, a block of 0.85 fc is a = beta_1 c deep. A bar at the depth y has the strain
    0.003 (1 - y/c), is elastic-plastic with the stress fs, and displaces the block's concrete:

        N = 0.85 fc b a + sum(As fs)        M = 0.85 fc b a (h - a)/2 + sum(As fs (h/2 - y))
    """
    depths = _axis_depths(section)
    block = np.minimum(block_depth_ratio(section.concrete_strength) * depths, section.depth)
    block_stress = BLOCK_STRESS * section.concrete_strength
    concrete = block_stress * section.width * block

    # The bars' forces, as (depth of the axis, layer).
    arms = sign * np.array([layer.offset for layer in section.layers])
    areas = np.array([layer.area for layer in section.layers])
    thickness = np.array([layer.diameter or section.depth / 25 for layer in section.layers])
    below_face = section.depth / 2 - arms
    strains = CRUSHING_STRAIN * (1 - below_face / depths[:, None])
    stresses = np.clip(section.bar_modulus * strains, -section.tension_strength, section.bar_strength)
    within_block = np.clip((block[:, None] - below_face) / thickness + 0.5, 0, 1)
    bars = areas * (stresses - block_stress * within_block)

    lacking_force, lacking_moment = _weaker_core(section, block)
    forces = concrete + bars.sum(axis=1) - BLOCK_STRESS * lacking_force
    moments = concrete * (section.depth - block) / 2 + bars @ arms - BLOCK_STRESS * lacking_moment
    return np.maximum.accumulate(forces), moments


def _weaker_core(section: RcSection, block: ArrayLike) -> tuple[Array, Array]:
    """The force and the moment that a block of this depth lacks, where it reaches the old concrete inside a jacket."""
    old = section.original if section.original and section.is_enlarged else section
    jacket_thickness = (section.depth - old.depth) / 2
    reach = np.clip(np.subtract(block, jacket_thickness), 0.0, old.depth)
    lacking_strength = max(section.concrete_strength - old.concrete_strength, 0.0)
    force = lacking_strength * old.width * reach
    return force, force * (old.depth - reach) / 2
