from dataclasses import replace

import numpy as np
import pytest
from run_studies import SHEAR, pulses, write_study

from dampframe import run_study, run_synthesize
from dampframe.assessment.suite import peak_drift
from dampframe.basics.errors import InputError
from dampframe.study.loader import load_study, study_from_dict
from dampframe.tuning import run_tune
from dampframe.tuning.sizes.dampers import Dampers
from dampframe.workflows.history import run as history
from dampframe.workflows.history.run import run_history

RECORD = SHEAR["records"][0]


def drifts_of(study, runner, level=None):
    return run_history(study, runner=runner, keep_series=False).level(level).value(peak_drift)


def test_one_story_gets_the_strength_that_bisection_on_opensees_finds(tmp_path, runner):
    study = write_study(
        tmp_path,
        building={"story_heights": [4.0], "floor_masses": [100]},
        shear_model={"stiffness": 15000},
        dampers={"stiffness": 100000, "yield_strength": 400},
    )
    result = run_tune(study, runner=runner)
    weak, strong = 1.0, 400.0
    for _ in range(11):
        middle = (weak + strong) / 2
        trial = study.with_values({"dampers.stiffness": 250 * middle, "dampers.yield_strength": middle})
        weak, strong = (middle, strong) if drifts_of(trial, runner)[0] > 0.01 else (weak, middle)
    assert result.passed
    assert result.after.strength[0] == pytest.approx(strong * 1e3, rel=0.02)
    assert result.after.strength / result.after.stiffness == pytest.approx([0.004])


def test_the_written_study_gives_the_verdicts_drifts_from_another_folder(tmp_path, runner):
    study = write_study(tmp_path, records=pulses(a=1, b=-0.7, c=1.2), title='Two "stories"\nand é')
    result = run_tune(study, tmp_path / "new/deep/tuned.toml", runner=runner, drift_limit="0.6%", statistic="maximum")
    written = load_study(tmp_path / "new/deep/tuned.toml")
    runs = run_history(written, runner=runner, keep_series=False).level()
    largest = np.max([peak_drift(run) for run in runs.responses], axis=0)
    assert largest.tolist() == result.after.drifts[0].tolist()
    assert 0.0054 <= largest.max() <= 0.006
    assert written.data["checks"] == {"drift_limit": "0.6%", "statistic": "maximum"}
    assert written.data["records"][0]["file"] == "../../pulse.txt"
    assert all(written.data[key] == study.data[key] for key in ("title", "building", "shear_model", "pushover"))


def test_the_harder_of_two_levels_governs(tmp_path, runner):
    levels = [{"name": "low", "scale": 0.5, "drift_limit": "1%"}, {"name": "high", "scale": 2, "drift_limit": "1.5%"}]
    result = run_tune(write_study(tmp_path, hazard={"levels": levels}, checks=None), runner=runner)
    assert drifts_of(result.study, runner, "low").max() < 0.009
    assert 0.0135 <= drifts_of(result.study, runner, "high").max() <= 0.015
    assert result.binding[0].startswith("Binding: 'Peak story drift' at high")


def test_a_capacity_binds_before_the_drift(tmp_path, runner):
    study = write_study(tmp_path, dampers=SHEAR["dampers"] | {"cumulative_capacity": 12}, tune={"min_strength": 20})
    result = run_tune(study, runner=runner)
    (run,) = run_history(result.study, runner=runner, keep_series=False).level().responses
    assert 11 < run.device_cumulative_ductility.max() <= 12
    assert peak_drift(run).max() < 0.009
    assert any("Binding: 'Device cumulative ductility'" in sentence for sentence in result.binding)


def test_equal_bounds_hold_the_stiffness(tmp_path, runner):
    study = write_study(tmp_path, tune={"min_stiffness_ratio": [3, 2], "max_stiffness_ratio": [3, 2]})
    result = run_tune(study, runner=runner, drift_limit=0.007)
    assert result.passed
    assert result.study.data["dampers"]["stiffness"] == pytest.approx([60000, 40000], rel=1e-3)


def test_a_free_yield_drift_saves_strength_within_the_stiffness_ratio(tmp_path, runner):
    study = write_study(
        tmp_path, dampers={"stiffness": [80000, 50000], "yield_strength": [800, 500]}, tune={"max_stiffness_ratio": 5}
    )
    free = run_tune(study, runner=runner)
    kept = run_tune(study.with_values({"tune.keep_yield_drift": True}), runner=runner)
    assert (free.passed, kept.passed) == (True, True)
    assert free.after.strength.sum() < 0.9 * kept.after.strength.sum()
    assert np.all(free.after.stiffness <= 1.001 * 5 * 20e6)
    assert any("no capacity limits it" in sentence for sentence in free.findings())


def test_a_target_out_of_reach_names_its_bound_and_marks_the_file(tmp_path, runner):
    study = write_study(tmp_path, tune={"max_strength": 60})
    result = run_tune(study, tmp_path / "tuned.toml", runner=runner, drift_limit="0.2%")
    assert not result.passed
    assert result.after.strength.max() == pytest.approx(60e3)  # the stronger start breaks the bound
    assert any("can be no stronger within tune.max_strength" in sentence for sentence in result.binding)
    assert not any("Binding" in sentence or "no weaker" in sentence for sentence in result.findings())
    assert result.after.drift_usage == pytest.approx(min(each.drift_usage for each in result.trials[1:]), rel=1e-6)
    assert [(each.changes, each.works) for each in result.advice] == [(("no tune.max_strength",), True)]
    assert drifts_of(tmp_path / "tuned-advised.toml", runner).max() <= 0.002
    assert "# FAILED" in (tmp_path / "tuned.toml").read_text(encoding="utf-8")


def test_the_design_keeps_students_bound_on_the_mean_below_the_limit(tmp_path, runner):
    building = {"story_heights": [4.0], "floor_masses": [100]}
    tables = {"shear_model": {"stiffness": 15000}, "dampers": {"stiffness": 100000, "yield_strength": 400}}
    study = write_study(tmp_path, building=building, records=pulses(a=1, b=-0.9, c=1.1, d=1.2), **tables)
    result = run_tune(study, runner=runner)
    drifts = [peak_drift(run)[0] for run in result.after.history.level().responses]
    bound = np.mean(drifts) + 2.353 * np.std(drifts, ddof=1) / 2  # from a table of t: 95%, three degrees of freedom
    assert 0.0097 < bound <= 0.01
    assert np.mean(drifts) < 0.009
    assert (result.headline, result.outcome) == ("TARGET MET", "passed")

    capped = run_tune(study.with_values({"tune.max_strength": 0.9e-3 * result.after.strength[0]}), runner=runner)
    assert (capped.passed, capped.outcome) == (True, "open")
    assert "WITHOUT the margin" in capped.headline


def test_a_check_that_only_run_makes_binds_too(tmp_path, runner):
    checks = {"drift_limit": "2%", "residual_drift_limit": "0.05%"}
    study = write_study(tmp_path, shear_model={"stiffness": 20000, "yield_strength": 250}, checks=checks)
    free = run_tune(study.with_values({"checks.residual_drift_limit": None}), runner=runner)
    assert not run_study(free.study.with_values({"checks": checks}), runner=runner).passed
    assert run_study(run_tune(study, runner=runner).study, runner=runner).passed


def test_viscous_dampers_get_the_damping_that_holds_resonance_to_the_limit(tmp_path, runner):
    np.savetxt(tmp_path / "sine.txt", np.sin(4 * np.pi * np.arange(601) * 0.01), fmt="%.6f")
    omega, limit = 4 * np.pi, 0.004
    study = write_study(
        tmp_path,
        building={"story_heights": [4.0], "floor_masses": [100]},
        shear_model={"stiffness": 100 * omega**2},
        dampers={"viscous_coefficient": 1500},
        damping={"ratio": 0},
        checks={"drift_limit": limit},
        records=[RECORD | {"file": "sine.txt"}],
    )
    result = run_tune(study, runner=runner)
    assert result.passed
    # At resonance the dampers alone balance the ground's force: C omega u = m a.
    assert result.study.data["dampers"]["viscous_coefficient"] == pytest.approx([100 / (omega * 4 * limit)], rel=0.02)


def test_motions_are_synthesized_for_the_spectrum_and_do_not_move_the_design(tmp_path, runner):
    hazard = {"spectrum": {"code": "ec8", "a_g": "0.15 g", "ground_type": "B"}}
    study = write_study(tmp_path, hazard=hazard, tune={"check_motions": 1, "passes": 2})
    run_synthesize(study, tmp_path / "motion", count=1, seed=1001)
    study = study.with_values({"records": [{"file": "motion_1001.at2"}]})
    result = run_tune(study, runner=runner)
    assert [record.name for record in result.checked[1].suites[0].records] == ["seed 1002"]
    alone = run_tune(study.with_values({"tune.check_motions": 0}), runner=runner)
    assert alone.checked is None
    assert alone.after.strength.tolist() == result.after.strength.tolist()


def test_records_far_below_the_spectrum_never_meet_the_target(tmp_path, runner):
    hazard = {"spectrum": {"code": "ec8", "a_g": "0.3 g", "ground_type": "B"}}
    study = write_study(tmp_path, hazard=hazard, records=pulses(weak=0.05), tune={"check_motions": 0})
    result = run_tune(study, tmp_path / "tuned.toml", runner=runner)
    assert (result.passed, result.outcome) == (False, "open")
    assert "TARGET MET" not in (tmp_path / "tuned.toml").read_text(encoding="utf-8")
    assert result.after.strength.tolist() == result.before.strength.tolist()
    assert any("design spectrum" in sentence for sentence in result.findings())


def test_a_frame_that_needs_no_dampers_gets_none(tmp_path, runner):
    result = run_tune(write_study(tmp_path), runner=runner, drift_limit="5%")
    assert result.passed
    assert result.study.data["dampers"]["yield_strength"] == [0, 0]


def test_a_start_that_collapses_is_made_stronger_and_the_median_hides_no_collapse(tmp_path, runner):
    study = write_study(
        tmp_path,
        analysis={"free_vibration": 2.0, "collapse_drift": "1.5%"},
        records=pulses(a=0.3, b=0.4, c=3),
        checks={"drift_limit": "1%", "statistic": "median"},
        tune={"confidence": "50%"},
    )
    result = run_tune(study, runner=runner)
    assert result.before.history.collapses
    assert result.before.drifts[0].max() < 0.01
    assert not result.before.passed
    assert result.passed
    assert run_history(result.study, runner=runner, keep_series=False).level().counts.ok == 3


def test_a_run_without_an_answer_never_meets_the_target(tmp_path, runner, monkeypatch):
    def losing(job, answer):
        return replace(answer, status="not_converged", response=None) if job.record == "b" else answer

    monkeypatch.setattr(history, "as_history", losing)
    result = run_tune(
        write_study(tmp_path, records=pulses(a=1, b=0.5), tune={"passes": 3, "advice": False}), runner=runner
    )
    assert len(result.trials) > 1
    assert not result.passed
    assert result.failures
    assert "Every run must reach its end" in result.binding[0]


def test_a_design_that_cannot_be_built_ends_the_search_and_keeps_the_best(tmp_path, runner, monkeypatch):
    def refuse(*_):
        raise InputError("no such device")

    monkeypatch.setattr(Dampers, "sized", refuse)
    result = run_tune(write_study(tmp_path), runner=runner)
    assert result.after.study is result.before.study
    assert "no such device" in result.binding[-1]


def test_records_set_aside_check_the_result_and_do_not_move_it(tmp_path, runner):
    alone = run_tune(write_study(tmp_path), runner=runner)
    study = write_study(tmp_path, tune={"check_records": [RECORD | {"name": "slow", "time_scale": 1.5}]})
    result = run_tune(study, runner=runner)
    assert result.after.strength.tolist() == alone.after.strength.tolist()
    slow = result.study.with_values({"records": study.data["tune"]["check_records"]})
    assert result.checked[1].drifts[0] == pytest.approx(drifts_of(slow, runner), rel=1e-5)
    assert (result.passed, result.checked[1].passed, result.outcome) == (True, False, "open")


def test_an_energy_design_hands_on_its_limits_by_story(tmp_path, runner):
    design = {"method": "energy", "stiffness_ratio": 10, "drift_limit": ["0.6%", "0.4%"], "eta_capacity": 500}
    hazard = {"energy": {"V_D": "50 cm/s", "T_G": 0.5, "T_NH": 0.6, "I_D": 9, "proximity": "far"}}
    study = write_study(tmp_path, dampers=None, checks=None, design=design, hazard=hazard)
    result = run_tune(study, runner=runner)
    assert result.study.spec.design is None
    assert result.study.spec.tune.eta_capacity == (500, 500)
    assert 0.9 <= max(drifts_of(result.study, runner) / [0.006, 0.004]) <= 1


@pytest.mark.parametrize(
    ("tables", "options", "words"),
    [
        ({"checks": None}, {}, "no drift limit"),
        ({"records": None}, {}, "no records"),
        ({"dampers": None}, {}, "no yielding dampers"),
        ({}, {"drift_limit": "0.75"}, "75%"),
        ({}, {"drift_limit": "much"}, "--drift-limit"),
        ({"hazard": {"levels": [{"name": "a", "drift_limit": "1%"}]}}, {"drift_limit": "2%"}, "no effect"),
        ({"tune": {"devices": "brb"}}, {}, "tune.devices"),
        ({"tune": {"members": True}}, {}, "tune.members"),
        ({"tune": {"check_records": pulses(again=2)}}, {}, "checks nothing"),
        ({"tune": {"check_records": [{"file": "lost.at2"}]}}, {}, r"tune.check_records\[1\]"),
        ({}, {"output": "pulse.txt"}, "--force"),
        ({}, {"output": "study.toml", "force": True}, "the study itself"),
    ],
)
def test_refusals(tmp_path, monkeypatch, runner, tables, options, words):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=words):
        run_tune(write_study(tmp_path, **tables), runner=runner, **options)


def test_crossed_bounds_are_refused():
    with pytest.raises(InputError, match="story 2: `min_strength` lies above"):
        study_from_dict(SHEAR | {"tune": {"min_strength": [1, 9], "max_strength": 5}})
