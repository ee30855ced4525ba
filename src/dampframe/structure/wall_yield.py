"""A wall's first yield, and its cracked stiffness. SI units; compression is positive.

    theta_y = phi_y (Lv + av z)/3 + 0.0013 + phi_y db fy/(8 sqrt(fc))        EC8-3, from memory
    EI      = M1 Lv/(3 theta_y)                                              as in TBDY-2018

M1 and phi_y are those of first yield. av is 1 if the wall cracks in shear before that, and else 0.
"""

from dataclasses import replace
from typing import Any, NamedTuple

from dampframe.structure.section_moments import yield_state
from dampframe.structure.sections import WallSection
from dampframe.structure.yield_rotation import ASSUMED_BAR_DIAMETER, cracking_shear_stress, slip_rotation

SHEAR_ROTATION = 0.0013


class WallYield(NamedTuple):
    moment: float
    curvature: float


def first_yield(wall: WallSection, compression: float) -> WallYield:
    """Panagiotakos and Fardis (2001), with each end's bars at their centroid and the web's spread between them."""
    depth = wall.depth_to_end_bars
    area = wall.width * depth
    ratios = wall.end_area / area, wall.end_area / area, wall.web_area / area
    materials = replace(wall, bar_strength=wall.tension_strength)
    stress = max(compression, 0.0) / area
    cover = wall.end_length / 2 / depth
    curvature, _, moment = yield_state(materials, wall.modulus, ratios, cover, stress)
    return WallYield(float(moment * area * depth), float(curvature / depth))


def cracking_shear(wall: WallSection, compression: float) -> float:
    """The shear at which diagonal cracks form, by Eurocode 2."""
    depth = wall.depth_to_end_bars
    area = wall.width * depth
    axial_stress = max(compression, 0.0) / wall.area
    shear_stress = cracking_shear_stress(depth, wall.end_area / area, wall.concrete_strength, axial_stress)
    return area * float(shear_stress)


def chord_rotation(curvature: Any, shear_span: Any, tension_shift: Any, slip: Any) -> Any:
    """theta_y, for numbers or arrays: bending, shear and the bars' `slip`. The `tension_shift` is av z."""
    return curvature * (shear_span + tension_shift) / 3 + SHEAR_ROTATION + slip


def yield_rotation(wall: WallSection, compression: float, shear_span: float) -> float:
    """`chord_rotation`, from the section's own yield point."""
    state = first_yield(wall, compression)
    cracks_in_shear = cracking_shear(wall, compression) < state.moment / shear_span
    diameter = wall.end_diameter or ASSUMED_BAR_DIAMETER
    slip = slip_rotation(state.curvature, diameter, wall.tension_strength, wall.concrete_strength)
    tension_shift = wall.LEVER_SHARE * wall.depth if cracks_in_shear else 0.0
    return float(chord_rotation(state.curvature, shear_span, tension_shift, slip))


def stiffness_ratio(wall: WallSection, compression: float, shear_span: float, shear_rigidity: float | None) -> float:
    """EI over the gross one. What the member's own `shear_rigidity`, G As, gives of theta_y is not counted twice."""
    moment = first_yield(wall, compression).moment
    elastic_shear = min(moment / (shear_span * shear_rigidity), SHEAR_ROTATION) if shear_rigidity else 0.0
    rotation = yield_rotation(wall, compression, shear_span) - elastic_shear
    rigidity = moment * shear_span / (3 * rotation)
    return min(rigidity / (wall.modulus * wall.inertia), 1.0)
