"""The parts of the search that need no analysis."""

from itertools import product

import numpy as np
import pytest

from dampframe.assessment.verdict import Check, Verdict
from dampframe.basics.units import Kind
from dampframe.search.alternatives import no_dampers
from dampframe.search.line import Line
from dampframe.search.motions import covered_periods
from dampframe.search.problem import DamperGroup, Problem
from dampframe.search.profile import Profile, smoothed, types_of
from dampframe.search.sizes.ladder import Ladder, Rung
from dampframe.search.strengths import Slopes, on_offer
from dampframe.search.trial import Findings, Sizes, Trial
from dampframe.search.usage import Place, Use


def stack(count, **keys):
    return [DamperGroup(story, "", 1.0, 1e4, 20.0, optional=True, **keys) for story in range(count)]


@pytest.mark.parametrize(
    ("wanted", "built"),
    [([100, 40, 90, 10], [100, 90, 90, 45]), ([10, 100, 60], [80, 100, 60]), ([90, 60, 40], [90, 60, 40])],
)
def test_a_profile_has_no_dip_no_weak_story_and_no_steep_fall(wanted, built):
    assert smoothed(np.array(wanted, dtype=float)) == pytest.approx(built)


def test_dampers_are_left_out_only_from_the_top_down():
    allowed = Profile(stack(4), is_smooth=True).allowed(np.array([50.0, 0.0, 40.0, 0.0]))
    assert allowed == pytest.approx([50, 40, 40, 0])


def test_the_types_add_the_least_strength_of_all_choices():
    strengths = np.array([100.0, 93, 71, 66, 40, 21, 18])
    tied = Profile(stack(7), is_smooth=False, ties=types_of(stack(7), strengths, 3)).allowed(strengths)
    choices = ([100, *others] for others in product(strengths, repeat=2))
    least = min(sum(min(size for size in sizes if size >= each) for each in strengths) for sizes in choices)
    assert (len(set(tied)), tied.sum()) == (3, least)


def test_the_strengths_reach_their_limits_where_stories_shed_their_drift():
    groups, needed = stack(4), np.array([400.0, 300, 200, 80])
    slopes, strengths = Slopes(groups), np.full(4, 150.0)
    for _ in range(8):
        logs = np.log((strengths + 20) / (needed + 20))
        usage = np.exp(-2.5 * (logs - logs.mean()) - 0.5 * logs.mean())
        slopes.learn(strengths, usage)
        strengths = slopes.next_strengths(strengths, usage, Profile(groups, is_smooth=False).allowed)
    assert strengths == pytest.approx(needed, rel=0.02)


def test_a_growing_design_takes_the_next_size_of_its_catalogue():
    groups, wanted = stack(3, offered=(10.0, 20.0, 40.0)), np.array([11.0, 20.0, 0.0])
    assert on_offer(groups, wanted, upward=True).tolist() == [20, 20, 0]
    assert on_offer(groups, wanted, upward=False).tolist() == [10, 20, 0]


@pytest.mark.parametrize(("period", "covered"), [(2.0, [0.4, 4.0]), (1.0, [0.3, 2.0]), (0.3, [0.21, 0.6])])
def test_the_periods_that_the_records_cover(period, covered):
    assert covered_periods(period, period) == covered


def test_no_story_has_less_than_half_of_any_above_it():
    assert smoothed(np.array([1.0, 1, 1, 1, 1, 100])) == pytest.approx([50, 50, 51.2, 64, 80, 100])


class Frame(Problem):
    """One story, whose beam holds at any step. Its lightest step lets the story drift far, whatever the dampers."""

    groups = (DamperGroup(0, "", 1.0, 1e4, 20.0, optional=False),)
    steps = tuple(Rung(str(step), 1.0 + step) for step in range(3))
    ladders = (Ladder("section", "beam", frozenset({"beam"}), frozenset(), steps, stories={0}, stiffens=True),)
    start = Sizes(np.array([100.0]), steps=(1,))

    def cost(self, sizes):
        return sizes.strengths.sum() + 10 * sizes.steps[0]

    def recheck(self, trial, steps):
        return trial.uses

    def trial(self, sizes):
        drift = 0.985 * 120 / (sizes.strengths[0] + 20) if sizes.steps[0] else 2.0
        check = Check("drift", "Drift", drift, 1.0, Kind.RATIO)
        findings = Findings(None, Verdict((check,)), (Use(check, Place("story 1", 0), drift),))
        return Trial(sizes, self.cost(sizes), findings)


def test_a_lighter_member_that_loses_the_drift_is_taken_back_and_the_dampers_are_not_blamed():
    line = Line(Frame(), lambda _: None)
    trials = [line.advance() for _ in range(3)]
    assert [trial.sizes.steps for trial in trials] == [(1,), (0,), (1,)]
    assert trials[2].sizes.strengths == pytest.approx([100])


def test_a_story_that_its_type_raises_leaves_no_weak_story_above_it():
    profile = Profile(stack(4, least_of_below=0.7), is_smooth=True, ties=[[0, 1], [2, 3]])
    assert profile.allowed(np.array([100.0, 70, 49, 35])) == pytest.approx([100, 100, 70, 70])


def test_dampers_that_are_all_of_the_least_size_are_tried_without():
    problem = Frame()
    problem.groups, problem.start = stack(2), Sizes(np.array([1.0, 1.0]), steps=(1,))
    assert not no_dampers(Line(problem, lambda _: None)).sizes.strengths.any()
    problem.start = Sizes(np.array([2.0, 1.0]), steps=(1,))
    assert no_dampers(Line(problem, lambda _: None)) is None
