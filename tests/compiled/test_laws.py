"""Each compiled law against its OpenSees material, on random paths."""

from dataclasses import replace

import numpy as np
import pytest
from compiled_jobs import elastic_range, follow
from opensees_jobs import Cycling

from dampframe.compiled.laws import MODULES
from dampframe.structure import laws

K, FY = 2e8, 5e5
DY = FY / K


def degrading(r):
    strengths, ratio = (FY, r.uniform(1, 2.5) * FY), r.uniform(0.1, 0.5)
    law = laws.Degrading(K, r.uniform(0.05, 0.9) * FY, strengths, ratio, r.uniform(0, 0.01))
    peaks = tuple((r.uniform(2, 4) * each / (ratio * K), r.uniform(1, 1.25) * each) for each in strengths)
    rules = {"peaks": peaks * r.integers(2), "takeda": r.random() < 0.6, "unloading_exponent": r.uniform(0, 0.6)}
    return replace(law, **rules) if r.random() < 0.75 else law


def deteriorating(r):
    residual = r.choice([0.01, r.uniform(0.1, 0.5)])
    sides = [
        laws.Backbone(each, r.uniform(1, 1.3), r.uniform(1, 8) * DY, r.uniform(4, 20) * DY, residual, 20 * DY)
        for each in (FY, r.uniform(0.5, 2) * FY)
    ]
    energy = r.uniform(40, 300) * FY * DY
    return laws.Deteriorating(K, tuple(sides), r.random() < 0.5, energy, 0.9 * energy, r.choice([np.inf, 3 * energy]))


SAMPLES = {
    laws.Elastic: lambda r: laws.Elastic(r.uniform(0.1, 10) * K),
    laws.Bilinear: lambda r: laws.Bilinear(K, FY, r.choice([0, r.uniform(0, 0.1)]), r.choice([1, 1.2])),
    laws.Smooth: lambda r: laws.Smooth(K, FY, r.uniform(0, 0.05), r.uniform(5, 25), r.choice([0, r.uniform(0, 0.07)])),
    laws.Saturating: lambda r: laws.Saturating(K, FY, r.uniform(1, 2) * FY, r.uniform(2, 50)),
    laws.Combined: lambda r: laws.Combined(
        K, FY, r.choice([0, 0.03]), *r.uniform((0.5, 0.05, 0, 0.5), (1, 10, 1, 200)), r.choice([1, r.uniform(0.7, 1.4)])
    ),
    laws.Restrained: lambda r: laws.Restrained(K, FY, 10 ** r.uniform(-3.5, -1.5), r.random() < 0.25),
    laws.Wen: lambda r: laws.Wen(K, FY, r.uniform(0, 0.1), r.uniform(1, 10)),
    laws.Strut: lambda r: laws.Strut(
        K,
        FY,
        (r.uniform(1.5, 4) * DY, 1.25 * FY),
        (r.uniform(5, 12) * DY, r.uniform(0.01, 1) * FY),
        r.normal(0, DY / 9),
    ),
    laws.Cracking: lambda r: laws.Cracking(K, FY, r.uniform(0.03, 0.5)),
    laws.Degrading: degrading,
    laws.Deteriorating: deteriorating,
}


def random_path(random):
    """Growing and dying swings with small reversals in them, in steps of up to about a yield deformation."""
    size = DY * 10 ** random.uniform(-0.3, 1.4)
    peaks = size * random.uniform(-1, 1, 14) * random.choice([0.1, 0.5, 1], 14)
    legs = zip((0, *peaks), peaks, random.integers(2, 30, 14) + int(2 * size / DY), strict=False)
    return np.concatenate([np.linspace(start, end, steps)[1:] for start, end, steps in legs])


@pytest.mark.parametrize("kind", SAMPLES, ids=lambda kind: kind.__name__)
def test_a_law_gives_the_forces_of_its_opensees_material(runner, kind):
    random = np.random.default_rng(15)
    samples, paths = zip(*((SAMPLES[kind](random), random_path(random)) for _ in range(40)), strict=True)
    for law, path, expected in zip(samples, paths, runner.one(Cycling(samples, paths)), strict=True):
        assert np.abs(follow(law, path)[0] - expected).max() < 2e-6 * FY, law  # ASDConcrete1D is off by 1e-6


@pytest.mark.parametrize("kind", SAMPLES, ids=lambda kind: kind.__name__)
def test_a_tangent_is_the_slope_of_the_force_within_the_step(kind):
    random = np.random.default_rng(16)
    for _ in range(40):
        law, path = SAMPLES[kind](random), random_path(random)
        path = path[: random.integers(1, len(path))]
        forces, tangents = follow(law, path)
        nudged = follow(law, [*path[:-1], path[-1] + 1e-7 * DY])[0]
        assert (nudged[-1] - forces[-1]) / (1e-7 * DY) == pytest.approx(tangents[-1], abs=1e-5 * K), law


@pytest.mark.parametrize(
    "kind", [laws.Elastic, laws.Bilinear, laws.Cracking, laws.Degrading], ids=lambda kind: kind.__name__
)
def test_within_its_elastic_range_a_law_is_straight_and_remembers_nothing(kind):
    random, told = np.random.default_rng(17), 0
    for _ in range(120):
        law, path = SAMPLES[kind](random), random_path(random)
        before, after = np.split(path, [random.integers(1, len(path))])
        low, high = elastic_range(law, before).clip(-50 * DY, 50 * DY)
        if low < high:
            told += 1
            visits, last = low + (high - low) * np.array([1e-9, 1 - 1e-9, random.random()]), len(before) - 1
            forces, tangents = follow(law, path)
            expected = [*(forces[last] + tangents[last] * (visits - before[-1])), *forces[last + 1 :]]
            assert follow(law, [*before, *visits, *after])[0][last + 1 :] == pytest.approx(expected, abs=1e-9 * FY), law
    assert told >= 10


def test_each_sample_is_a_law_of_the_engine():
    assert set(SAMPLES) <= set(MODULES)
