"""Arakawa's shear strength of RC members, as Japanese practice has it. SI units; compression is positive."""

from collections.abc import Iterator

import numpy as np

from dampframe.assessment.acceptance.rc_end import RcEnd, Values
from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.assessment.acceptance.working import EndDemands, ModelEnds, Working
from dampframe.basics.tables import Column
from dampframe.basics.units import MPA, Kind

MEAN, MINIMUM = 0.068, 0.053
_SHEAR = (
    "The limit is jacket x (0.053 pt^0.23 (fc + 18)/(Lv/d + 0.12) + 0.85 sqrt(Asw fyw/(b s)) + 0.1 N/(b h)) 7 b d/8 "
    "over the confidence factor, in N and mm, with pt in per cent and Lv/d within 1 to 3."
)


def shear_strength(end: RcEnd, axial_load: Values, coefficient: float = MINIMUM) -> Values:
    """Confirmed in open implementations. In N and mm, with the `coefficient` k and j = 7d/8:

    Qsu = {k pt^0.23 (Fc + 18)/(M/Qd + 0.12) + 0.85 sqrt(pw fyw) + 0.1 sigma_0} b j

    pt = As/(b d) is in per cent, M/Qd = Lv/d within 1 to 3, pw = Asw/(b s) up to 0.012, and sigma_0 = N/(b h) up to
    0.4 Fc. Tension lowers the strength by the same term by which compression raises it.
    """
    bar_percentage = 100 * end.tension / end.effective_area
    span_ratio = np.clip(end.shear_span / end.effective_depth, 1, 3)
    concrete = coefficient * bar_percentage**0.23 * (end.concrete_strength + 18 * MPA) / (span_ratio + 0.12)
    hoops = 0.85 * np.sqrt(np.minimum(end.hoop_ratio, 0.012) * end.hoop_strength * MPA)
    axial = 0.1 * np.minimum(axial_load / end.area, 0.4 * end.concrete_strength)
    stress = np.maximum(concrete + axial, 0.0) + hoops
    return end.jacket_factor * stress * 7 / 8 * end.effective_area


def shear(ends: ModelEnds, demands: EndDemands, rules: Acceptance) -> Working:
    """With the wider of the hoops' spacings, and under the least compression."""
    end = ends.sections.middle

    def steps() -> Iterator[Column]:
        yield from end.shear_steps(demands.least)
        yield Column("pt", end.tension / end.effective_area, Kind.RATIO)
        yield Column("Jacket", end.jacket_factor, Kind.NUMBER)

    return Working(shear_strength(end, demands.least) / rules.confidence_factor, steps, _SHEAR)
