"""`refine` with `motions`, held against OpenSees and against motions that the design has not seen."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from refined_studies import open_study

from dampframe import run_design, run_study
from dampframe.assessment.capacity import design_push
from dampframe.assessment.members.columns import column_usage
from dampframe.assessment.verdict import Check
from dampframe.basics.errors import AnalysisError, InputError
from dampframe.basics.units import Kind
from dampframe.motions.synthesis import synthesize
from dampframe.structure.hinges import yield_moments
from dampframe.workflows.building_analyses import BuildingAnalyses
from dampframe.workflows.project import Project
from dampframe.workflows.refinement import shaking
from dampframe.workflows.refinement.advice import NoDesignError
from dampframe.workflows.refinement.next_step import with_next_step

LIMIT, COUNT = 1 / 90, 5
STUDENT = 2.132  # one-sided, 95%, four degrees of freedom
RECORDS = Path(__file__).parents[2] / "records"
SHAKEN = {
    "design.motions": COUNT,
    "records": [{"file": [str(RECORDS / "japan_soil2_*.at2"), str(RECORDS / "further" / "japan_soil2_*.at2")]}],
    "analysis.free_vibration": 1,
}


def shaken_study(values=None):
    return open_study(SHAKEN | (values or {}))


def own_runs(project, engine="compiled"):
    """The design's motions as the manual describes them."""
    spec = project.study.spec
    motions = [synthesize(spec.hazard.spectrum.spectrum(), 2001 + number) for number in range(COUNT)]
    settings = replace(spec.analysis.history_settings(), keep_series=False)
    return BuildingAnalyses(project.building, project.runner, engine).histories(
        motions, spec.damping.damping(), settings
    )


def drifts_of(histories):
    return np.array([each.response.peak.drift_ratio for each in histories])


def checks_of(result):
    return {check.name: check for check in result.checks}


@pytest.fixture(scope="module")
def project(runner):
    return Project(shaken_study(), runner)


def test_the_predicted_drifts_and_their_margin_are_those_of_opensees(project):
    design, drifts = project.design, drifts_of(own_runs(project, "opensees"))
    assert design.predicted["drift_ratio"] == pytest.approx(drifts.mean(axis=0), rel=1e-3)
    bounds = drifts.mean(axis=0) + STUDENT * drifts.std(axis=0, ddof=1) / COUNT**0.5
    held = checks_of(design)["predicted_drift"]
    assert 0.999 * bounds.max() <= held.demand <= LIMIT
    assert held.demand == max(design.document()["steps"]["drift_with_margin"]) < 1.05 * bounds.max()
    assert any("5 motions of 30 s" in each and "seeds from 2001" in each for each in design.assumptions)


def test_the_studys_records_do_not_move_the_design(project, runner):
    without = run_design(open_study({"design.motions": COUNT}), runner=runner)
    assert without.structure == project.design.structure


def test_damping_that_the_pushovers_ignore_is_counted_as_far_as_run_accepts(runner):
    damped = {"damping": {"ratio": 0.1}}
    pushed = run_design(open_study(damped), runner=runner)
    bounded, free = (
        run_study(shaken_study(damped | {"checks.records_govern": govern}), runner=runner) for govern in (False, True)
    )
    assert bounded.verdict.outcome == free.verdict.outcome == "passed"
    assert 1.1 < checks_of(bounded)["pushover_drift"].demand <= 1.3
    assert any("the LB pushover's drift is at" in each for each in bounded.design.assumptions)
    strengths = [each.document()["steps"]["pushed_strength"] for each in (pushed, bounded.design, free.design)]
    assert strengths[0] > strengths[1] > strengths[2]


def test_a_devices_capacity_is_kept(runner):
    brittle = {"frames[1].devices[1].ductility_capacity": 14}
    pushed, shaken = (run_study(shaken_study(brittle | {"design.motions": n}), runner=runner) for n in (0, COUNT))
    assert not checks_of(pushed)["device_ductility"].passed
    assert shaken.verdict.outcome == "passed"
    assert any("the devices' ductility is at" in each for each in shaken.design.assumptions)


def test_a_capacity_that_nothing_meets_is_named(runner, monkeypatch):
    monkeypatch.setattr("dampframe.workflows.refinement.advice.MOST_TRIES", 0)
    device = {"kind": "damper_column", "bays": 2, "ductility_capacity": 1.5}
    with pytest.raises(NoDesignError, match=r"the devices of story \d need [\d.]+ times their capacity"):
        run_design(shaken_study({"frames[1].devices": [device]}), runner=runner)


def test_the_design_holds_the_statistic_that_the_study_checks(runner):
    project = Project(shaken_study({"checks.statistic": "maximum"}), runner)
    largest = drifts_of(own_runs(project)).max(axis=0)
    assert project.design.predicted["drift_ratio"] == pytest.approx(largest, rel=1e-6)
    assert largest.max() <= LIMIT


@pytest.mark.filterwarnings("ignore:.*not below analysis.collapse_drift")
def test_a_pass_that_collapses_is_no_design(project, runner):
    collapse = 0.9 * drifts_of(own_runs(project)).max()
    stronger = Project(shaken_study({"analysis.collapse_drift": collapse}), runner)
    assert [each.status for each in own_runs(stronger)] == ["ok"] * COUNT


def test_step_7_covers_the_histories_where_the_pushovers_fall_short(runner, monkeypatch):
    for name in ("BEAM_ALLOWANCE", "COLUMN_ALLOWANCE", "AXIAL_ALLOWANCE"):
        monkeypatch.setattr(design_push, name, 0.3)
    monkeypatch.setattr("dampframe.workflows.refinement.problem.span_needs", lambda *_: None)  # nor do the statics help

    def usages(project):
        model, runs = project.analyses.model(), [each.response for each in own_runs(project)]
        moments = np.max([each.peak.member_moment for each in runs], axis=0)
        at_dampers = [
            moments[index, side] / min(yield_moments(member.at_end(side), 0.0))
            for index, member in enumerate(project.building.members)
            for side in (0, 1)
            if member.role == "beam" and member.ends[side].at_device
        ]
        return max(at_dampers), np.nanmax([column_usage(model, each).demand for each in runs])

    assert min(usages(Project(open_study(), runner))) > 1
    assert max(usages(Project(shaken_study(), runner))) <= 1


def test_a_history_without_an_answer_stops_the_design(runner, monkeypatch):
    histories = BuildingAnalyses.histories

    def one_lost(*arguments):
        first, *others = histories(*arguments)
        return [replace(first, status="not_converged", message="stuck at 3 s", response=None), *others]

    monkeypatch.setattr(BuildingAnalyses, "histories", one_lost)
    with pytest.raises(AnalysisError, match=r"design.motions.*stuck at 3 s.*`motions = 0`"):
        run_design(shaken_study(), runner=runner)


def test_a_failed_drift_names_the_motions_only_where_they_are_not_used(project, runner):
    failed = Check("drift", "Peak story drift", 1.1 * LIMIT, LIMIT, Kind.RATIO)
    assert "under its own motions" in (remark := with_next_step(failed, project).remark)
    assert "design.motions" not in remark
    advised = f"design.motions = {shaking.ADVISED_MOTIONS}"
    assert advised in with_next_step(failed, Project(open_study(), runner)).remark


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"design.refine": False}, "`motions` has no effect without refine"),
        ({"design.motions": 2}, "design.motions: so few motions show no scatter"),
        ({"design.motions": True}, "design.motions"),
        ({"design.motions": 500}, "design.motions"),
    ],
)
def test_a_wrong_number_of_motions_is_refused(values, message):
    with pytest.raises(InputError, match=message):
        shaken_study(values)
