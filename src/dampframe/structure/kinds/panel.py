"""A welded steel column with a shear panel, proportioned for a strength and a stiffness. SI units.

Q_yDL and Q_yDU are the panel's area times its lower and its upper yield stress over sqrt(3), as in Mukoyama et al.
"""

import math

from dampframe.basics.errors import InputError
from dampframe.basics.roots import bisected
from dampframe.structure.devices import DamperColumn
from dampframe.structure.kinds.base import SUPPORT_MARGIN, Bay, column_steel
from dampframe.structure.steel_shapes import Shape, steel_section, welded_name

THINNEST_PLATE = 0.006
MOST_THICKENING = 3.0
_FLANGE_SLENDERNESS = 10
_WEB_SLENDERNESS = 60
_THICKEST_FLANGE = 0.15  # of the depth
# Of the clear height, from a column's end to its point of zero moment: the stiffer beam draws more than half.
_LEVER_IN_STORY_1, _LEVER = 0.7, 0.65


def holds_its_panel(bay: Bay, column: DamperColumn) -> bool:
    """Whether the column carries the moment at its ends, and the shear, when its panel reaches Q_yDU."""
    section, force = column.section, column.upper_strength
    lever = (_LEVER_IN_STORY_1 if bay.placement.story == 1 else _LEVER) * bay.clear_height
    bending_stress = force * lever / section.plastic_modulus
    shear_stress = force * math.sqrt(3) / section.shear_area  # as von Mises' stress
    return max(bending_stress, shear_stress) <= section.yield_stress


def _lower_stress(bay: Bay) -> float:
    return bay.placement.yield_stress or DamperColumn.yield_stress


def _least_plates(bay: Bay, strength: float, depth: float) -> tuple[float, float]:
    """The thinnest web and flange that stay elastic at Q_yDU, in m, for the depth d and the allowed stress f.

    The web takes the shear, t_w >= sqrt(3) Q_yDU / (f d), and is no thinner than the panel. The flanges take the moment
    Q_yDU h / 2 at the ends of the clear height h, and are ten times as wide as thick.
    """
    upper_strength = strength * bay.placement.upper_stress / _lower_stress(bay)
    allowed_stress = column_steel(bay.placement) / SUPPORT_MARGIN

    for_shear = upper_strength * math.sqrt(3) / (allowed_stress * depth)
    panel_thickness = strength * math.sqrt(3) / (_lower_stress(bay) * depth)
    web = max(for_shear, panel_thickness, depth / _WEB_SLENDERNESS, THINNEST_PLATE)

    end_moment = upper_strength * bay.clear_height / 2
    flange_area = end_moment / (allowed_stress * depth * (1 - _THICKEST_FLANGE) ** 2)
    flange = math.sqrt(flange_area / _FLANGE_SLENDERNESS)
    return web, max(flange, web)


def _column(bay: Bay, strength: float, depth: float, thickening: float, step: float) -> DamperColumn:
    """The column with its least plates times `thickening`, each dimension rounded up to `step`."""

    def rounded_up(size: float) -> float:
        return step * math.ceil(size / step - 1e-6)

    placement = bay.placement
    web, flange = _least_plates(bay, strength, depth)
    shape = Shape(
        depth=rounded_up(depth),
        width=rounded_up(_FLANGE_SLENDERNESS * flange),
        web=rounded_up(thickening * web),
        flange=rounded_up(min(thickening * flange, 2 * _THICKEST_FLANGE * depth)),
    )
    section = steel_section(welded_name(shape), shape, yield_stress=column_steel(placement), modulus=placement.modulus)
    panel_area = strength * math.sqrt(3) / _lower_stress(bay)
    return DamperColumn(
        name=section.name,
        section=section,
        panel_area=panel_area,
        panel_thickness=max(panel_area / shape.depth, THINNEST_PLATE),
        panel_height=placement.panel_height,
        yield_stress=_lower_stress(bay),
        upper_stress=placement.upper_stress,
    )


def _least_depth(bay: Bay, strength: float) -> float:
    """The first of 101 depths within the limits at which the flanges are not too thick."""
    limits = bay.placement.limits
    if bay.placement.panel_height >= bay.clear_height:
        raise InputError("its panel is as high as the story's clear height; lower `panel_height`, or check its unit")
    for step in range(101):
        depth = limits.min_depth + step / 100 * (limits.max_depth - limits.min_depth)
        _, flange = _least_plates(bay, strength, depth)
        if flange <= _THICKEST_FLANGE * depth:
            return depth
    raise InputError("no column within `max_depth` can carry its panel's strength; raise that, or add damper columns")


def own_yield_drift(bay: Bay, column: DamperColumn) -> float:
    """The drift at Q_yDL between rigid beams: the panel's shear, and the column's bending and shear."""
    section, clear = column.section, bay.clear_height
    bending = clear**3 / (12 * section.modulus * section.inertia)
    shear = (clear - column.panel_height) / (section.shear_modulus * section.shear_area)
    return column.lower_strength * (1 / column.panel_stiffness + bending + shear)


def panel_for_strength(bay: Bay, strength: float) -> DamperColumn:
    """A damper column with this Q_yDL, whose panel is about 60 times as wide as thick, with the least plates."""
    panel_width = math.sqrt(_WEB_SLENDERNESS * strength * math.sqrt(3) / _lower_stress(bay))
    usual_depth = 0.05 * math.ceil(panel_width / 0.05)
    depth = min(max(usual_depth, _least_depth(bay, strength)), bay.placement.limits.max_depth)
    return _column(bay, strength, depth, thickening=1, step=1e-3)


def panel_for_drift(bay: Bay, strength: float, drift: float) -> DamperColumn:
    """The damper column with this Q_yDL whose `own_yield_drift` is nearest to `drift`.

    It grows stiffer first by depth, as its growth runs from 0 to 1, and then by thicker plates, from 1 to 2. The growth
    is found by bisection.
    """
    least, most = _least_depth(bay, strength), bay.placement.limits.max_depth

    def column(growth: float, step: float) -> DamperColumn:
        depth = least + min(growth, 1) * (most - least)
        thickening = 1 + max(growth - 1, 0) * (MOST_THICKENING - 1)
        return _column(bay, strength, depth, thickening, step)

    def is_too_soft(growth: float) -> bool:
        return own_yield_drift(bay, column(growth, step=1e-7)) > drift

    growth, _ = bisected(is_too_soft, 0.0, 2.0, halvings=20)
    return column(growth, step=1e-4)
