from dataclasses import replace

import numpy as np
import pytest
from run_studies import FRAME, write_study

from dampframe import run_study
from dampframe.assessment.suite import peak_drift
from dampframe.design.sizing.bar_weight import bar_weight
from dampframe.design.sizing.tables import steel_weight
from dampframe.design.sizing.types import device_types
from dampframe.search.remedies import larger_beams, larger_columns
from dampframe.search.sizes.steel import heavier_shape
from dampframe.structure.steel_shapes import named_shape, steel_section
from dampframe.tuning import run_tune
from dampframe.tuning.problem import TuningProblem
from dampframe.workflows.history.run import run_history
from dampframe.workflows.project import Project

STEEL = {key: value for key, value in FRAME.items() if key != "hazard"} | {
    "pushover": {"steps": 10, "roof_drift": "0.8%"}
}
BRB = {"kind": "brb", "arrangement": "chevron", "bays": 1}
CONCRETE = STEEL | {
    "building": FRAME["building"] | {"materials": {"concrete_strength": "30 MPa", "bar_strength": "400 MPa"}},
    "sections": {
        "C": {"kind": "rc", "width": 0.6, "depth": 0.6, "bars": "16-D29"},
        "G": {"kind": "rc", "width": 0.4, "depth": 0.7, "bars": "6-D29"},
    },
    "frames": [
        {
            "bays": [6.0],
            "gravity_share": "20%",
            "columns": [{"section": "C", "hinges": "none"}, {"stories": 1, "hinges": "bottom"}],
            "beams": [{"section": "G"}],
            "devices": [{"kind": "damper_column", "bays": 1, "section": "H-400x200x12x22", "panel_area": "800 mm2"}],
        }
    ],
    "dampers": None,
}


def drifts_of(study, runner):
    return run_history(study, runner=runner, keep_series=False).level().value(peak_drift)


def with_devices(*devices, **keys):
    return [FRAME["frames"][0] | {"devices": list(devices)} | keys]


def test_brbs_are_resized_within_their_largest_core(tmp_path, runner):
    frames = with_devices({"kind": "brb", "arrangement": "chevron", "bays": 1, "max_area": "2000 mm2"})
    study = write_study(tmp_path, STEEL, frames=frames)
    result = run_tune(study, tmp_path / "tuned.toml", runner=runner, drift_limit="0.6%")
    assert result.passed
    assert [each.engine for each in result.passes] == ["compiled", "opensees"]
    assert {each.engine for each in result.trials} == {"compiled"}
    assert drifts_of(tmp_path / "tuned.toml", runner).tolist() == result.after.drifts[0].tolist()
    assert 0.0054 <= result.after.drifts[0].max() <= 0.006
    assert "dampers" not in result.study.data

    failing = run_tune(result.study.with_values({"tune.advice": False}), runner=runner, drift_limit="0.02%")
    assert not failing.passed
    assert max(each["core_area"] for each in failing.study.data["frames"][0]["devices"]) <= 0.002
    assert any("max_area" in sentence for sentence in failing.binding)


def test_damper_columns_come_from_the_catalogue_and_the_beam_ends_are_compared(tmp_path, runner):
    rows = "".join(f"H-400x200x12x22,{area}\n" for area in (500, 1000, 1500, 2000, 3000))
    (tmp_path / "sizes.csv").write_text("section,panel area [mm2]\n" + rows)
    column = {"kind": "damper_column", "bays": 1, "section": "H-400x200x12x22", "panel_area": "800 mm2"}
    tables = {"frames": with_devices(column), "dampers": None, "tune": {"catalogue": "sizes.csv", "min_strength": 1}}
    result = run_tune(write_study(tmp_path, STEEL, **tables), runner=runner, drift_limit="1%")
    assert result.passed
    areas = {round(each["panel_area"] * 1e6) for each in result.study.data["frames"][0]["devices"]}
    assert areas <= {500, 1000, 1500, 2000, 3000}
    ends = next(table for table in result.details() if table.name == "beam_end_moments").document()
    building, (run,) = result.after.history.building, result.after.history.level().responses
    at_dampers = [[m.role == "beam" and end.at_device for end in m.ends] for m in building.members]
    assert max(ends["after"]) == run.peak.member_moment[np.array(at_dampers)].max()
    assert ends["after"] != ends["before"]


def test_only_the_named_kind_is_resized_within_the_stiffness_ratio(tmp_path, runner):
    brace = {"kind": "brace", "bays": 1, "area": "300 mm2", "yield_stress": "400 MPa"}
    link = {"kind": "wen", "bays": 1, "arrangement": "reverse_diagonal", "stiffness": 50000, "yield_strength": 100}
    tune = {"devices": "wen", "max_stiffness_ratio": 0.8}
    study = write_study(tmp_path, STEEL, frames=with_devices(brace, link), dampers=None, tune=tune)
    result = run_tune(study, runner=runner, drift_limit="1%")
    assert result.passed
    assert max(result.before.stiffness / result.frame_stiffness) > 1
    assert max(result.after.stiffness / result.frame_stiffness) <= 0.8 * 1.02
    braces = [each for each in result.study.data["frames"][0]["devices"] if each["kind"] == "brace"]
    assert [each["area"] for each in braces] == [0.0003, 0.0003]


def test_the_link_of_a_general_frame_that_cannot_stand_alone(tmp_path, runner):
    joints = [{"name": "a", "x": 0, "y": 0, "fixed": ["x", "y"]}, {"name": "b", "x": 4, "y": 0, "fixed": ["x", "y"]}]
    frame = {
        "joints": [*joints, {"name": "c", "x": 4, "y": 3}],
        "members": [{"start": "b", "end": "c", "section": "W14x257", "model": "elastic"}],
        "devices": [{"start": "a", "end": "c", "law": "steel02", "stiffness": 100000, "yield_strength": 500}],
    }
    building = {"story_heights": [3.0], "floor_masses": [100]}
    tables = {"building": building, "frames": [frame], "sections": None, "dampers": None, "damping": {"model": "mass"}}
    result = run_tune(write_study(tmp_path, STEEL, **tables), runner=runner, drift_limit="0.5%")
    (link,) = result.study.data["frames"][0]["devices"]
    assert result.passed
    assert 0.0045 <= drifts_of(result.study, runner)[0] <= 0.005
    assert link["yield_strength"] / link["stiffness"] == pytest.approx(0.005)
    assert result.after.strength[0] == pytest.approx(0.8 * 1e3 * link["yield_strength"])


def test_bars_and_dampers_are_tuned_for_less_steel_and_run_passes_with_the_ends_at_dampers(tmp_path, runner):
    study = write_study(tmp_path, CONCRETE, tune={"members": True, "trials": 12, "min_strength": 50})
    result = run_tune(study, tmp_path / "tuned.toml", runner=runner)
    run = run_study(tmp_path / "tuned.toml", runner=runner)
    assert run.passed
    assert not any("must be reinforced" in sentence for sentence in run.verdict.unchecked)
    assert bar_weight(run.building) + steel_weight(run.design.structure) == pytest.approx(result.after.cost)
    assert result.after.cost < 0.9 * result.before.cost
    assert result.after.usage > 0.9


def test_viscous_dampers_of_a_frame_keep_their_exponent_and_share_one_type(tmp_path, runner):
    damper = {"kind": "viscous", "bays": 1, "viscous_coefficient": 1500, "viscous_exponent": 0.5}
    tables = {
        "frames": with_devices(damper),
        "dampers": None,
        "schedule": {"max_types": 1},
        "tune": {"min_strength": 1},
    }
    result = run_tune(write_study(tmp_path, STEEL, **tables), runner=runner, drift_limit="0.6%")
    assert result.passed
    assert 0.0057 <= drifts_of(result.study, runner).max() <= 0.006
    assert {each["viscous_exponent"] for each in result.study.data["frames"][0]["devices"]} == {0.5}
    assert len({each["viscous_coefficient"] for each in result.study.data["frames"][0]["devices"]}) == 1
    assert len(device_types(result.after.project.design.structure)) == 1


def test_more_bays_are_advised_only_after_they_were_tried(tmp_path, runner):
    frames = with_devices(BRB | {"max_strength": 150}, bays=[6.0, 6.0, 6.0])
    study = write_study(tmp_path, STEEL, frames=frames, dampers={"stiffness": 40000, "yield_strength": 170})
    result = run_tune(study, tmp_path / "tuned.toml", runner=runner, drift_limit="0.3%")
    assert result.outcome == "failed"
    assert (result.advice[0].changes, result.advice[0].works) == (("twice the devices' `max_strength`",), False)
    assert (result.advice[-1].changes, result.advice[-1].works) == (("dampers in every bay of frame A",), True)
    assert run_study(result.advised, runner=runner).passed


def test_a_frame_of_fiber_members_is_searched_on_its_twin_and_then_as_it_is(tmp_path, runner):
    frames = with_devices(BRB, beams=[{"section": "beam", "model": "fiber"}])
    study = write_study(tmp_path, STEEL, frames=frames, tune={"passes": 3})
    result = run_tune(study, runner=runner, drift_limit="0.6%")
    assert result.passed
    assert {each.engine for each in result.trials} == {"compiled"}
    assert {each.engine for each in result.passes} == {"opensees"}
    assert result.after.strength.sum() < result.before.strength.sum()


@pytest.mark.parametrize(
    ("shape", "heavier"), [("W14x257", "W14x370"), ("IPE400", "IPE500"), ("H-400x200x8x13", "H-400x200x12x19")]
)
def test_the_next_shape_with_two_fifths_more_strength(shape, heavier):
    # Z in the tables: 487, 672 (W14x342) and 736 in3; 1307, 1702 (IPE450) and 2194 cm3.
    assert heavier_shape(steel_section(shape, named_shape(shape), yield_stress=345e6), 1.4, "column") == heavier


def test_larger_sections_are_proposed_only_for_what_fails(tmp_path, runner):
    study = write_study(tmp_path, CONCRETE, checks={"drift_limit": "0.1%"})
    problem = TuningProblem(Project(study, runner), {})
    failing = problem.first("compiled")
    beams = larger_beams(problem.given, failing).study.spec.sections
    assert (beams["G"].width, beams["G"].depth, beams["C"].depth) == pytest.approx((0.5, 0.85, 0.6))
    assert larger_columns(problem.given, failing).study.spec.sections["C"].depth == pytest.approx(0.7)
    assert larger_beams(problem.given, replace(failing, findings=replace(failing.findings, uses=()))) is None
