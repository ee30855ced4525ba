"""The trading stage on problems whose optimum is known, with formulas in place of analyses."""

from itertools import product

import numpy as np
import pytest

from dampframe.assessment.verdict import Check, Verdict
from dampframe.basics.errors import InputError
from dampframe.basics.units import Kind
from dampframe.search.problem import DamperGroup, Problem
from dampframe.search.sizes.ladder import Ladder, Rung
from dampframe.search.trading.descent import trade
from dampframe.search.trial import Findings, Sizes, Trial
from dampframe.search.usage import Place, Use

WEIGHTS = np.array([9.0, 4.0, 1.0])
DRIFT = Check("drift", "Drift", None, 1.0, Kind.NUMBER)


class Formula(Problem):
    """`usage` gives that of each story, or one of the whole building. A ladder's step costs its capacity."""

    least_saving = 0.001

    def __init__(self, usage, stories=3, ladders=(), **group):
        group = {"least": 0.01, "most": 100.0, "offset": 0.5, "optional": False} | group
        self.usage, self.ladders = usage, ladders
        self.groups = [DamperGroup(story, "", **group) for story in range(stories)]

    def values(self, sizes):
        return np.r_[
            sizes.strengths, [each.steps[at].capacity for each, at in zip(self.ladders, sizes.steps, strict=True)]
        ]

    def cost(self, sizes):
        return self.values(sizes).sum()

    def trial(self, sizes):
        usage = self.usage(self.values(sizes))
        places = [Place("", story) for story in range(len(usage))] if np.ndim(usage) else [Place("")]
        uses = tuple(Use(DRIFT, *each) for each in zip(places, np.ravel(usage), strict=True))
        return Trial(sizes, self.cost(sizes), Findings(None, Verdict((DRIFT,)), uses))


def traded(problem, start=25.0, steps=(), most=60, ties=()):
    first = problem.trial(Sizes(np.full(len(problem.groups), start), 1.0, steps))
    return trade(problem, first, [first], lambda _: None, most, ties)


def flexibility(values):
    return np.sum(WEIGHTS / values)


def test_reaches_the_lagrange_optimum():
    # The least sum of x with sum(w / x) = 1 is (sum of the roots of w)^2 = 36. Equal x would need 3 x 14 = 42.
    best, settled = traded(Formula(flexibility))
    assert best.holds
    assert settled
    assert best.cost == pytest.approx(36, rel=0.005)


def test_a_catalogue_gives_the_optimum_of_all_its_combinations():
    sizes = (3.7, 5.3, 6.4, 8.2, 10.6, 12.8, 19.0, 25.0)
    least = min(sum(each) for each in product(sizes, repeat=3) if flexibility(np.array(each)) <= 1)
    problem = Formula(flexibility, least=sizes[0], most=sizes[-1], offered=sizes)
    problem.restarts = 6
    best, _ = traded(problem)
    assert set(best.sizes.strengths) <= set(sizes)
    assert best.cost == pytest.approx(least)


def test_dampers_are_traded_against_the_members_that_stiffen():
    # With 9/x + 4/y = 1, the least sum has x = 15 and y = 10.
    rungs = [Rung("", capacity) for capacity in (5.0, 7.0, 10.0, 14.0, 20.0, 28.0)]
    ladder = Ladder("bars", "", frozenset(), frozenset(), rungs, stiffens=True)
    best, _ = traded(Formula(lambda values: np.sum(WEIGHTS[:2] / values), 1, [ladder]), steps=(5,))
    assert best.sizes.steps == (2,)
    assert best.sizes.strengths == pytest.approx([15], rel=0.01)


def test_tied_stories_stay_alike():
    # With 9/x + 5/y = 1, the least x + 2 y is (3 + root of 10)^2 = 37.97.
    best, _ = traded(Formula(flexibility), ties=[[0], [1, 2]])
    assert best.sizes.strengths[1] == best.sizes.strengths[2]
    assert best.cost == pytest.approx(37.97, rel=0.005)


def test_a_story_that_needs_nothing_gets_nothing_and_none_lies_in_a_gap():
    best, _ = traded(Formula(lambda strengths: np.array([11, 1.5, 0.5]) / (1 + strengths), least=2.0, optional=True))
    assert best.sizes.strengths == pytest.approx([10, 2, 0], rel=0.005)


def test_without_a_solution_the_story_that_fails_gets_all_that_it_may():
    best, _ = traded(Formula(lambda strengths: np.array([150, 20, 5]) / strengths))
    assert not best.holds
    assert best.sizes.strengths[0] == pytest.approx(100)
    assert best.usage == pytest.approx(1.5)


def test_the_floor_holds():
    best, _ = traded(Formula(lambda strengths: WEIGHTS / strengths, least=5.0))
    assert best.sizes.strengths == pytest.approx([9, 5, 5], rel=0.005)


def test_it_says_when_its_trials_ran_out_and_goes_round_what_cannot_be_built():
    def usage(strengths):
        if strengths[2] < 8:
            raise InputError("too small")
        return flexibility(strengths)

    assert not traded(Formula(flexibility), most=2)[1]
    best, _ = traded(Formula(usage))
    assert best.holds
    assert best.cost < 42  # that of equal stories
