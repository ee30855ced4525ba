"""The limits that Eurocode 8, part 3, sets a model's RC member ends, each with its working."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dampframe.assessment.acceptance import ec8, wrap_shear
from dampframe.assessment.acceptance.rc_end import RcEnd, Values
from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.assessment.acceptance.working import EndDemands, ModelEnds, Working, only_where
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column
from dampframe.basics.units import Kind
from dampframe.structure import laps

_SHORT_COLUMN = 2.0  # shear span over depth
_ROTATION = (
    "theta_um = 0.016 x 0.3^nu (fc omega'/omega)^0.225 min(9, Lv/h)^0.35 x hoops x wrap, with fc in MPa. theta_u = "
    "theta_um x detailing/1.5. At a lap of smooth bars theta_um has Lv - lo for Lv, and theta_u also the lap factor "
    "0.019 (10 + min(40, lo/db)). At a lap of ribbed bars theta_u is at most theta_y + theta_pl lo/lou. The limit is "
    "theta_y at DL, 0.75 theta_u at SD, and theta_u at NC. Strengths are divided by the confidence factor, except in a "
    "jacket through the floors."
)
_SHEAR = (
    "The limit is jacket x (VN + k (Vc + Vw + Vf))/1.15, and at most `Crushing`. VN = (h - x) N/(2 Lv), with N up to "
    "0.55 b d fc; Vc = 0.16 max(0.5, 100 rho)(1 - 0.16 min(5, Lv/h)) sqrt(fc) b d, in MPa; Vw = Asw fyw z/s; k = 1 - "
    "0.05 min(5, mu_pl). A wrap's Vf is 2 tf zf fe, with tf up to the thickness that carries the most; at the end of a "
    "closed wrap it is tf z ffu/1.5. Strengths are divided by the confidence factor, except in a jacket through the "
    "floors, and by the partial factors."
)


def rotation(ends: ModelEnds, demands: EndDemands, rules: Acceptance) -> Working:
    """Under the least or the most compression, whichever allows less."""
    end = _known(ends.sections, rules)
    least = np.maximum(demands.least, 0.0)
    most = np.maximum(demands.most, 0.0)
    under_least = ec8.rotation_limit(end, least, rules.limit_state)
    under_most = ec8.rotation_limit(end, most, rules.limit_state)

    def steps() -> Iterator[Column]:
        governing_load = np.where(under_least < under_most, least, most)
        return _rotation_steps(end, governing_load)

    limit = np.minimum(under_least, under_most)
    return Working(only_where(has_rotation_limit(ends), limit), steps, _ROTATION)


def has_rotation_limit(ends: ModelEnds) -> Values:
    return ends.is_fixed & ec8.covers_lap(ends.sections)


def shear(ends: ModelEnds, demands: EndDemands, rules: Acceptance) -> Working:
    """The lesser of the end, which weakens as it yields, and the middle with its own hoops."""
    # The state of the end, mu_pl and x, comes from strengths without partial factors.
    known = _known(ends.sections, rules)
    load = np.maximum(demands.least, 0.0)
    plastic = np.maximum(demands.rotation / ec8.yield_rotation_under(known, load) - 1, 0.0)
    _, zone, _ = ec8.yield_point(ec8.within_lap(known), load)

    end = known.divided(*rules.partial_factors)
    tension = wrap_shear.tensile_strength(end.concrete_strength)
    wrap_in_hinge = wrap_in_middle = np.zeros_like(load)
    most_in_wrap = np.inf
    if np.any(end.wrap_thickness):
        wrap_in_hinge = wrap_shear.ec8_hinge_shear(end, tension)
        wrap_in_middle = wrap_shear.ec8_shear(end, tension)
        most_in_wrap = _most_in_wrap(end, load, zone, plastic)
    at_end = ec8.shear_strength(end, load, zone, plastic, wrap_in_hinge)
    in_middle = ec8.shear_strength(end.middle, load, zone, 0, wrap_in_middle)
    crushing = _crushing(end, ends.is_column, load, plastic, most_in_wrap)

    def steps() -> Iterator[Column]:
        is_middle = in_middle < at_end
        place = replace(end, hoop_spacing=np.where(is_middle, end.middle_spacing, end.hoop_spacing))
        ductility = np.where(is_middle, 0.0, plastic)
        yield Column("Weakest at", np.where(is_middle, "middle", "end"))
        yield from place.shear_steps(load)
        yield Column("z", end.lever_arm, Kind.DIMENSION)
        yield Column("x", zone, Kind.DIMENSION)
        yield Column("rho", end.bar_area / end.effective_area, Kind.RATIO)
        yield Column("mu_pl", ductility, Kind.NUMBER)
        for name, part in zip(("VN", "Vc", "Vw"), ec8.shear_parts(place, load, zone), strict=True):
            yield Column(name, part, Kind.FORCE)
        yield from _wrap_steps(end, tension, is_middle)
        yield Column("Vf", np.where(is_middle, wrap_in_middle, wrap_in_hinge), Kind.FORCE)
        yield Column("k", ec8.cyclic_factor(ductility), Kind.NUMBER)
        yield Column("Jacket", end.jacket_factor, Kind.NUMBER)
        yield Column("Crushing", crushing, Kind.FORCE)

    def with_most_plies() -> Array:
        return shear(ends.with_most_plies(), demands, rules).limit

    return Working(np.minimum(np.minimum(at_end, in_middle), crushing), steps, _SHEAR, with_most_plies)


def _known(end: RcEnd, rules: Acceptance) -> RcEnd:
    """The confidence factor is for old materials, and not for those of a jacket (A.4.2.2)."""
    factor = np.where(end.is_enlarged, 1.0, rules.confidence_factor)
    return end.divided(factor, factor)


def _most_in_wrap(end: RcEnd, load: Values, zone: Values, plastic: Values) -> Values:
    """A wrap adds strength until the web's struts crush, and takes none away."""
    at_end = ec8.shear_strength(end, load, zone, plastic)
    in_middle = ec8.shear_strength(end.middle, load, zone, 0)
    unwrapped = np.minimum(at_end, in_middle)
    return np.where(end.wrap_thickness > 0, np.maximum(ec8.strut_strength(end), unwrapped), np.inf)


def _wrap_steps(end: RcEnd, concrete_tension: Values, is_middle: Values) -> Iterator[Column]:
    sheet = wrap_shear.debonding(end, concrete_tension)
    has_wrap = end.wrap_thickness > 0
    peels = has_wrap & (is_middle | np.logical_not(end.is_wrapped_round))
    thickness = np.where(peels, sheet.thickness, end.wrap_thickness)
    yield Column("tf", only_where(has_wrap, thickness), Kind.DIMENSION)
    yield Column("zf", only_where(peels, sheet.height), Kind.DIMENSION)
    yield Column("fdd", only_where(peels, sheet.peeling), Kind.STRESS)
    yield Column("Le", only_where(peels, sheet.bonded), Kind.DIMENSION)
    yield Column("fe", only_where(peels, sheet.stress), Kind.STRESS)


def _crushing(end: RcEnd, is_column: Values, load: Values, plastic: Values, in_wrap: Values) -> Values:
    """The web limits a short column, and what a wrap can add to any member."""
    is_short = is_column & (end.shear_span <= _SHORT_COLUMN * end.depth)
    return np.where(is_short, end.jacket_factor * ec8.web_crushing_strength(end, load, plastic), in_wrap)


def _rotation_steps(end: RcEnd, load: Values) -> Iterator[Column]:
    pressed, pulled = ec8.mechanical_ratios(end)
    has_smooth_lap = end.is_lapped & end.smooth
    span = np.maximum(end.shear_span - np.where(has_smooth_lap, end.lap_length, 0.0), 0.0)
    lap_factor = laps.hooked_factor(end.lap_length, end.lap_diameter)
    yield from end.size_steps(load)
    yield Column("fy", end.bar_strength, Kind.STRESS)
    yield Column("nu", end.axial_ratio(load), Kind.NUMBER)
    yield Column("omega tension", pulled, Kind.NUMBER)
    yield Column("omega compression", pressed, Kind.NUMBER)
    yield Column("Hoops", ec8.hoop_factor(end), Kind.NUMBER)
    yield Column("Wrap", ec8.wrap_factor(end), Kind.NUMBER)
    yield Column("lo", only_where(end.is_lapped, end.lap_length), Kind.DIMENSION)
    yield Column("Lv - lo", only_where(has_smooth_lap, span), Kind.DIMENSION)
    yield Column("theta_um", ec8.mean_ultimate_rotation(replace(end, shear_span=span), load), Kind.ROTATION)
    yield Column("Detailing", ec8.detailing_factor(end), Kind.NUMBER)
    yield Column("Lap factor", only_where(has_smooth_lap, lap_factor), Kind.NUMBER)
    yield Column("theta_y", ec8.yield_rotation_under(end, load), Kind.ROTATION)
    yield Column("loy", only_where(end.has_ribbed_lap, ec8.yield_lap_length(end)), Kind.DIMENSION)
    yield Column("lou", only_where(end.has_ribbed_lap, ec8.ultimate_lap_length(end)), Kind.DIMENSION)
    yield Column("theta_pl", only_where(end.has_ribbed_lap, ec8.plastic_rotation(end, load)), Kind.ROTATION)
    yield Column("theta_u", ec8.ultimate_rotation(end, load), Kind.ROTATION)
