"""What spares a history work: updated or incomplete factors, a trial's fewer sums, and its early end."""

from dataclasses import replace

import numpy as np
import pytest
from plan_studies import eccentric_building, sweeps

from dampframe import study_from_dict
from dampframe.analysis.pushover import PushoverJob
from dampframe.analysis.settings import PushoverSettings
from dampframe.assessment.checks import run_checks
from dampframe.compiled import blueprint, sparsity
from dampframe.compiled.driver import CompiledDriver
from dampframe.study.motions import Suite
from dampframe.workflows.history.run import history_job, history_of
from dampframe.workflows.project import Project

pytestmark = pytest.mark.filterwarnings("ignore::dampframe.DampframeWarning")


@pytest.fixture(scope="module")
def job(runner):
    return history_job(Project(study_from_dict(eccentric_building()), runner), sweeps(35))


@pytest.fixture(scope="module")
def whole(job):
    return job.run().response


def test_updated_factors_take_the_iterations_of_new_ones(job, monkeypatch):
    def shaken(few):
        monkeypatch.setattr(sparsity, "_few_updates", lambda *_: few)
        engine, motion = CompiledDriver(replace(job.model)), job.excitation
        engine.apply_gravity()
        list(engine.shake(job.damping, motion.time_step, motion.ground))
        return engine.state().displacements, engine._run["iterations"], engine._run["factorings"]

    (expected, iterations, factorings), updated = shaken(0), shaken(1000)
    assert updated[0] == pytest.approx(expected, abs=1e-9 * np.abs(expected).max())
    assert updated[1] == pytest.approx(iterations, abs=2)
    assert updated[2] < factorings / 10


@pytest.mark.parametrize(("least_fill", "falls_back"), [(1e-3, False), (np.inf, True)])
def test_incomplete_factors_lead_to_the_same_equilibrium(job, whole, monkeypatch, least_fill, falls_back):
    monkeypatch.setattr(blueprint, "_MANY_PRODUCTS", 0)
    monkeypatch.setattr(sparsity, "_LEAST_FILL", least_fill)
    job = replace(job, model=replace(job.model))
    plan = blueprint.blueprint_of(job.model)
    quick = plan.quick_system(None, job.excitation.time_step)
    assert len(quick.rows) < len(plan.exact_system(None).rows)

    asked, exact_system = [], plan.exact_system
    monkeypatch.setattr(plan, "exact_system", lambda dashpots: asked.append(dashpots) or exact_system(dashpots))
    history = job.run()
    assert any(dashpots is not None for dashpots in asked) == falls_back  # only a history has them
    assert history.recovered_steps == 0 and history.response.closure_error < 1e-6
    assert history.response.peak.frame_drift_ratio == pytest.approx(whole.peak.frame_drift_ratio, rel=1e-6)
    assert history.response.device_energy == pytest.approx(whole.device_energy, rel=1e-6)


def test_factors_that_lag_push_a_building_as_exact_ones_do(job, monkeypatch):
    def pushed():
        settings, masses = PushoverSettings((0.15,), steps=15), job.model.mesh.floor_masses
        return PushoverJob("", replace(job.model), settings, masses, np.array([0.5, 1.0]), "compiled").run()

    exact = pushed()
    monkeypatch.setattr(blueprint, "_MANY_PRODUCTS", 0)
    lagging = pushed()
    assert lagging.completed and lagging.events
    assert lagging.base_shear == pytest.approx(exact.base_shear, rel=1e-6)


def test_a_trial_has_the_demands_of_a_whole_run_and_no_balance(job, whole):
    trial = replace(job, settings=replace(job.settings, keep_balance=False, keep_series=False)).run().response
    assert whole.device_eta.min() > 1
    for name in ("device_energy", "eta", "device_cumulative_ductility", "residual_drift_ratio"):
        assert getattr(trial, name) == pytest.approx(getattr(whole, name), rel=1e-9)
    for name in ("axial", "shear", "moment", "rotation", "ductility"):
        assert getattr(trial.peak, f"member_{name}") == pytest.approx(getattr(whole.peak, f"member_{name}"), rel=1e-9)
    for name in ("least_axial", "greatest_axial", "least_rotation", "greatest_moment"):
        assert getattr(trial.members, name) == pytest.approx(getattr(whole.members, name), rel=1e-9)
    assert np.array_equal(trial.members.worst_moment, whole.members.worst_moment)
    assert np.isnan([trial.closure_error, trial.energy.input, *trial.member_energy]).all()


@pytest.mark.parametrize(
    ("statistic", "times_the_limit", "stops"),
    [
        ("maximum", 1.9, False),
        ("maximum", 2.1, True),
        ("mean", 2.9, False),  # the two other records could still bring the mean below the limit
        ("mean", 3.1, True),
        ("median", 10, False),
    ],
)
def test_a_trial_stops_only_once_it_cannot_pass(runner, whole, statistic, times_the_limit, stops):
    checks = {"drift_limit": whole.peak.drift_ratio.max() / times_the_limit, "statistic": statistic}
    project = Project(study_from_dict(eccentric_building() | {"checks": checks}), runner)
    weak = [replace(sweeps(35).scaled(0.01), name=name) for name in "ab"]
    (level,) = history_of(project, [Suite("", None, (sweeps(35), *weak))], keep_series=False, is_trial=True).levels
    assert [bool(each.message) for each in level.histories] == [stops, False, False]
    found = {check.name: check.status for check in run_checks([level])}
    assert "energy_closure" not in found
    assert (found["runs_completed"] == "passed") != stops
