"""The four capacity spectrum methods, on curves whose answers follow by hand."""

import math
from functools import partial

import numpy as np
import pytest

from dampframe.assessment.capacity import atc40, fema440, n2
from dampframe.assessment.capacity.curve import CapacityCurve, SpectralDemand, performance_point
from dampframe.assessment.capacity.linearization import linearization_demand, yield_ductility
from dampframe.motions.design_spectra import TabulatedSpectrum, asce7_spectrum
from dampframe.structure.laws import Bilinear, Elastic

SPECTRUM = asce7_spectrum(10.0, 6.0, 8.0)  # a plateau of 10 m/s2 up to 0.6 s, then 6/T


def bilinear(period, strength, hardening=0.0, ductility=20):
    ductilities = np.linspace(0, ductility, 4 * ductility + 1)
    acceleration = strength * np.minimum(ductilities, 1 + hardening * (ductilities - 1))
    return CapacityCurve(ductilities * strength * (period / (2 * math.pi)) ** 2, acceleration)


def demands(curve):
    return {
        "linearization": partial(linearization_demand, curve, SPECTRUM, np.full(len(curve.displacement), 0.05)),
        "n2": partial(n2.n2_demand, curve, SPECTRUM),
        "atc40": partial(atc40.atc40_demand, curve, SPECTRUM, "A"),
        "fema440": partial(fema440.fema440_demand, curve, SPECTRUM),
    }


@pytest.mark.parametrize("method", ["linearization", "n2", "atc40", "fema440"])
@pytest.mark.parametrize(("period", "acceleration"), [(0.3, 10.0), (1.5, 4.0)])
@pytest.mark.parametrize("strength", [12.0, 1000.0], ids=["late", "within the first step"])
def test_an_elastic_oscillator_meets_the_elastic_spectrum(method, period, acceleration, strength):
    curve = bilinear(period, strength)
    point = performance_point(curve, demands(curve)[method])
    assert point.acceleration == pytest.approx(acceleration, rel=3e-3)  # the codes' fits give 0.998 at 5%
    assert point.demand.period == pytest.approx(period)


@pytest.mark.parametrize("method", ["linearization", "n2", "atc40", "fema440"])
def test_a_short_weak_curve_has_no_performance_point(method):
    curve = bilinear(1.0, 0.5, ductility=3)
    assert performance_point(curve, demands(curve)[method]) is None


def test_the_first_of_several_crossings_is_the_point():
    curve = CapacityCurve(np.arange(6.0), np.arange(6.0))
    point = performance_point(curve, lambda position: SpectralDemand(1.5 if position < 3 else 4.5, 1.0))
    assert point.displacement == pytest.approx(1.5)


def test_n2_gives_equal_displacements_at_long_periods():
    curve = bilinear(1.2, 1.0)
    assert performance_point(curve, demands(curve)["n2"]).displacement == pytest.approx(5 * (1.2 / 2 / math.pi) ** 2)


def test_n2_amplifies_short_periods():
    curve = bilinear(0.3, 2.5)  # q = 4, so mu = 1 + 3 x 0.6/0.3
    assert performance_point(curve, demands(curve)["n2"]).demand.ductility == pytest.approx(7)


def test_n2_does_not_depend_on_how_far_the_push_went():
    curves = [bilinear(0.5, 3.0, 0.1, ductility) for ductility in (6, 30)]
    short, long = (performance_point(curve, demands(curve)["n2"]).displacement for curve in curves)
    assert short == pytest.approx(long)


def test_n2_idealizes_a_falling_curve_at_its_greatest_strength():
    curve = CapacityCurve(np.array([0, 1, 3, 5.0]), np.array([0, 2, 3, 2.6]))
    assert n2.idealized_yield(curve, 2.5) == pytest.approx((2 * (3 - 6 / 3), 3))


def test_the_bilinear_curve_of_equal_area():
    curve = CapacityCurve(np.array([0, 1, 2, 4.0]), np.array([0, 4, 6, 7.0]))
    corner = curve.bilinear_yield(3)
    assert 4 * corner**2 / 2 + (4 * corner + 7) / 2 * (4 - corner) == pytest.approx(2 + 5 + 13)


@pytest.mark.parametrize(
    ("hysteretic", "expected"),
    [(0.05, (10, 8, 7)), (0.15, (20, 15, 10)), (0.25, (28, 22, 13)), (0.35, (35, 26, 17)), (0.45, (40, 29, 20))],
)
def test_atc40_effective_damping_of_the_three_types(hysteretic, expected):
    found = [100 * atc40.effective_damping(hysteretic / 0.637, behavior) for behavior in "ABC"]
    assert found == pytest.approx(expected, abs=0.51)


def test_atc40_reductions_stop_at_their_least_values():
    assert atc40.reductions(0.10, "A") == pytest.approx((0.776, 0.828), abs=1e-3)
    assert [atc40.reductions(0.45, behavior) for behavior in "ABC"] == [(0.33, 0.50), (0.44, 0.56), (0.56, 0.67)]


def test_atc40_plateau_runs_past_the_corner_period():
    found = [atc40.reduced_acceleration(SPECTRUM, period, 0.45, "A") for period in (0.5, 0.8, 2.0)]
    assert found == pytest.approx([3.3, 3.3, 1.5])


def test_atc40_keeps_a_tabulated_spectrum_whole_at_five_per_cent():
    spectrum = TabulatedSpectrum((0.0, 0.2, 0.5, 1.0, 3.0), (3.0, 9.0, 4.0, 6.0, 1.0))
    found = [atc40.reduced_acceleration(spectrum, period, 0.05, "B") for period in spectrum.periods]
    assert found == pytest.approx(spectrum.accelerations, rel=3e-3)


@pytest.mark.parametrize(
    ("ductility", "damping", "ratio"), [(0.5, 5, 1), (2, 8.8, 1.162), (5, 20.28, 1.8), (8, 20.59, 2.175)]
)
def test_fema440_in_each_range_of_ductility(ductility, damping, ratio):
    assert 100 * fema440.effective_damping(ductility) == pytest.approx(damping, abs=0.01)
    assert fema440.period_ratio(ductility) == pytest.approx(ratio, abs=1e-3)


def test_fema440_point_of_an_oscillator_made_to_reach_a_ductility_of_two():
    effective = 1.162
    displacement = 6 / effective / (4 / (5.6 - math.log(8.8))) * (effective / (2 * math.pi)) ** 2
    curve = bilinear(1.0, displacement / 2 * (2 * math.pi) ** 2)
    point = performance_point(curve, demands(curve)["fema440"])
    assert (point.demand.ductility, point.demand.remark) == (pytest.approx(2), "")


def test_fema440_says_when_it_is_outside_its_fit():
    curve = bilinear(2.5, 0.5, hardening=0.4)
    remark = performance_point(curve, demands(curve)["fema440"]).demand.remark
    assert "2.50 s" in remark
    assert "40%" in remark


def test_a_brace_is_less_ductile_in_compression():
    laws = (Bilinear(10.0, 1.0, compression_factor=1.25), Elastic(5.0))
    assert yield_ductility(laws, np.array([[0.5, 9.0], [-0.5, -9.0]])) == pytest.approx(np.array([[5, 0], [4, 0]]))
