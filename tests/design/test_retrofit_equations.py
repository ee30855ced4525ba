"""The parts of the retrofit method that need no analysis."""

import numpy as np
import pytest
from frame_studies import STEEL, study

from dampframe.design.retrofit.columns import ColumnForces, held_shares, influence
from dampframe.design.retrofit.estimate import StoryTargets, first_estimate
from dampframe.design.retrofit.story_curves import StoryCurves
from dampframe.structure.bays import bays_of
from dampframe.study.structure import layout_of
from dampframe.workflows.methods.retrofit.judge import Shaken, findings
from dampframe.workflows.methods.retrofit.pushes import Pushed

NAMES = [f"frame A, story {story}, line {line}" for story in (1, 2) for line in (1, 2, 3, 4)]


def bays(**device):
    return bays_of(layout_of(study(STEEL, devices=[{"kind": "brb", **device}])))


def test_one_story_needs_the_strength_that_a_period_gives_by_hand():
    """An elastic frame of 2000 kN/m, and a demand of 5 m/s2 on the secant: 100 t need 500 kN at 0.04 m."""
    frame = StoryCurves(np.array([[0.0], [0.02]]), np.array([[0.0], [160e3]]))
    target = StoryTargets(np.array([1e5]), np.array([4.0]), np.array([0.01]), np.array([0.002]))
    found = first_estimate(target, frame, [], lambda d, a: 5 * d[-1] / a[-1])
    assert (found.displacement, found.acceleration) == pytest.approx((0.04, 5), rel=2e-3)
    assert found.damper_strengths == pytest.approx([420e3], rel=3e-3)


def test_a_story_that_is_strong_enough_gets_no_damper():
    frame = StoryCurves(np.array([[0.0, 0.0], [0.01, 0.01]]), np.array([[0.0, 0.0], [2e5, 5e7]]))
    target = StoryTargets(np.full(2, 1e5), np.full(2, 3.0), np.full(2, 0.01), np.full(2, 0.002))
    found = first_estimate(target, frame, [], lambda d, a: 4 * d[-1] / a[-1])
    assert found.damper_strengths == pytest.approx([6e5, 0], rel=0.01)


def test_a_story_uses_all_its_strength_from_its_peak_on():
    """Infills of 300 kN peak at 0.2% and fall to 100 kN. With 100 kN of dampers that yield at 0.2%, the peak is 400."""
    frame = StoryCurves(np.outer([0, 0.002, 0.01], np.ones(3)), np.outer([0, 3e5, 1e5], np.ones(3)))
    braced = frame.with_dampers(np.full(3, 1e5), np.full(3, 0.002))
    assert braced.at(np.array([0.001, 0.002, 0.01])) == pytest.approx([2e5, 4e5, 2e5])
    assert braced.strength_used(np.array([0.001, 0.006, 0.02]), np.full(3, 0.01)) == pytest.approx([0.5, 1, 1])


@pytest.mark.parametrize(("statistic", "usage"), [("mean", 0.7 + 2.353 * 0.2 / 2), ("maximum", 1.0)])
def test_the_histories_are_judged_by_the_studys_statistic(statistic, usage):
    """Four runs use 0.6, 0.6, 0.6 and 1.0 of the target, so s = 0.2. Student's t is 2.353 at 95%, on s/sqrt(4)."""
    curves = StoryCurves(np.array([[0.0], [0.01]]), np.array([[0.0], [1e5]]))
    pushed = Pushed(np.full((1, 1, 1), 0.005), has_points=True)
    shaken = Shaken(np.reshape([0.006, 0.006, 0.006, 0.01], (1, 4, 1)), np.zeros((1, 4, 1)), collapsed=0.0)
    judged = study(STEEL).with_values({"checks.statistic": statistic})
    found = findings(judged, np.array([[0.01]]), curves, [0], pushed, shaken)
    assert max(use.usage for use in found.uses) == pytest.approx(np.sqrt(usage), rel=5e-4)  # the search takes roots


@pytest.mark.parametrize(("arrangement", "own"), [("diagonal", [0, -1]), ("chevron", [0, 0])])
def test_a_bay_pulls_one_column_line_and_pushes_the_other(arrangement, own):
    (bay,) = bays(stories=2, bays=1, arrangement=arrangement)
    assert influence([bay], NAMES, {bay.name: 1.5})[:, 0] == pytest.approx(1.5 * 3 / 6 * np.r_[1, -1, 0, 0, own, 0, 0])


@pytest.mark.parametrize(("tension", "expected"), [(400e3, [300, 300]), (100e3, [180, 420]), (40e3, [60, 220])])
def test_a_weak_column_moves_strength_to_another_bay_and_then_limits_it(tension, expected):
    """Line 1 may take `tension` less a reserve of 10 kN; line 4 has 300 kN more, or in the last case 80 kN more."""
    pair = bays(stories=2, bays=[1, 3], arrangement="chevron")
    greatest = np.full(8, 9e5)
    greatest[[0, 3]] = tension, tension + (3e5 if tension > 5e4 else 8e4)
    found = ColumnForces(NAMES, {}, np.zeros((2, 2, 8)), np.array([greatest - 1e6, greatest]))
    found.limits[0, 1:3], found.limits[1, 1:3] = -5e5, 5e5
    shares = held_shares(pair, np.array([0, 6e5, 0]), np.full(3, 1e6), found, {bay.name: 1.0 for bay in pair})
    assert list(shares.values()) == pytest.approx(1e3 * np.array(expected), rel=1e-6)
