"""The limits that ASCE 41-17 sets a model's RC member ends, each with its working."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dampframe.assessment.acceptance import asce41
from dampframe.assessment.acceptance.rc_end import Values
from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.assessment.acceptance.working import EndDemands, ModelEnds, Working, only_where
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column
from dampframe.basics.units import Kind

_ROTATION = (
    "The limit is the model's theta_y, plus theta_pl over the confidence factor. A column's theta_pl is 0.15 a up to "
    "0.005 at IO, 0.5 b at LS and 0.7 b at CP (Table 10-8); for LS and CP, nu is at least 0.1. Where its lap controls, "
    "b is at most the lap's, and IO allows nothing. V0 is Vc + Vs, without a wrap. A beam's is interpolated in "
    "Table 10-7."
)
_SHEAR = (
    "The limit is jacket x k (Vc + Vs + Vf) over the confidence factor. A column has Eq. 10-3 with d = 0.8 h, and k "
    "falls from 1 to 0.7 as mu goes from 2 to 6. A beam has ACI 318-19's Vc. Vs = Asw fyw d/s, less for wide hoops. Vf "
    "is the wrap's, by ACI 440.2R."
)


def rotation(ends: ModelEnds, demands: EndDemands, rules: Acceptance) -> Working:
    """Under the most compression. The ratio of shears takes the strength under the least, and without a wrap."""
    end = ends.sections
    load = np.maximum(demands.most, 0.0)
    state = rules.limit_state
    unwrapped = replace(end, wrap_thickness=0.0)
    least_load = np.maximum(demands.least, 0.0)
    shear_share = ends.yield_shear / asce41.column_shear_strength(unwrapped, least_load, ductility=0.0)  # Vy/V0
    plastic: Values = np.where(
        ends.is_column,
        asce41.column_plastic_rotation(end, load, shear_share, state),
        asce41.beam_plastic_rotation(end, demands.shear, state),
    )

    def steps() -> Iterator[Column]:
        nu = asce41.table_axial_ratio(end, load, state)
        is_column = ends.is_column
        bars, stress, conforms = asce41.beam_conditions(end, demands.shear)
        _, lap_b = asce41.lap_parameters(end, nu)
        yield from end.size_steps(load)
        yield Column("nu", only_where(is_column, nu), Kind.NUMBER)
        yield Column("rho_t", only_where(is_column, end.hoop_ratio), Kind.RATIO)
        yield Column("fyw", only_where(is_column, end.hoop_strength), Kind.STRESS)
        yield Column("Vy/V0", only_where(is_column, shear_share), Kind.NUMBER)
        for name, value in zip("ab", asce41.column_parameters(end, nu, shear_share), strict=True):
            yield Column(f"Table's {name}", only_where(is_column, value), Kind.ROTATION)
        yield Column("lo", only_where(end.is_lapped, end.lap_length), Kind.DIMENSION)
        yield Column("ld", only_where(end.is_lapped, end.development_length), Kind.DIMENSION)
        yield Column("Lap's b", only_where(asce41.lap_controls(end), lap_b), Kind.ROTATION)
        yield Column("(rho - rho')/rho_bal", only_where(~is_column, bars), Kind.NUMBER)
        yield Column("V/(b d sqrt(fc))", only_where(~is_column, stress), Kind.NUMBER)
        yield Column("Conforming hoops", np.where(is_column, "", np.where(conforms, "yes", "no")))
        yield Column("theta_y", ends.yield_rotation, Kind.ROTATION)
        yield Column("theta_pl", plastic, Kind.ROTATION)

    limits = ends.yield_rotation + plastic / rules.confidence_factor
    return Working(only_where(has_rotation_limit(ends), limits), steps, _ROTATION)


def has_rotation_limit(ends: ModelEnds) -> Values:
    return ends.can_yield


def shear(ends: ModelEnds, demands: EndDemands, rules: Acceptance) -> Working:
    """In a column the lesser of the end, which weakens as it yields, and the middle. In a beam, the middle."""
    end, load = ends.sections, np.maximum(demands.least, 0.0)
    ductility = demands.rotation / ends.yield_rotation
    at_end = asce41.column_shear_strength(end, load, ductility)
    in_middle = asce41.column_shear_strength(end.middle, load, 0.0)
    as_beam = asce41.beam_shear_strength(end.middle)
    strengths: Values = np.where(ends.is_column, np.minimum(at_end, in_middle), as_beam)

    def steps() -> Iterator[Column]:
        is_end = ends.is_column & (at_end <= in_middle)
        place = replace(end, hoop_spacing=np.where(is_end, end.hoop_spacing, end.middle_spacing))
        parts = np.where(ends.is_column, asce41.column_shear_parts(place, load), asce41.beam_shear_parts(place))
        yield Column("Weakest at", np.where(is_end, "end", "middle"))
        yield from place.shear_steps(load)
        yield Column("mu", only_where(is_end, ductility), Kind.NUMBER)
        for name, part in zip(("Vc", "Vs", "Vf"), parts, strict=True):
            yield Column(name, part, Kind.FORCE)
        yield Column("k", asce41.cyclic_factor(np.where(is_end, ductility, 0.0)), Kind.NUMBER)
        yield Column("Jacket", end.jacket_factor, Kind.NUMBER)

    def with_most_plies() -> Array:
        return shear(ends.with_most_plies(), demands, rules).limit

    return Working(strengths / rules.confidence_factor, steps, _SHEAR, with_most_plies)
