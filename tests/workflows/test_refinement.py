"""`refine = true`, held against analyses that the loop does not make itself."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from refined_studies import open_study

from dampframe import run_design, run_pushover, run_study
from dampframe.assessment.verdict import Check
from dampframe.basics.errors import InputError
from dampframe.basics.units import Kind
from dampframe.report import plot_damper_end_moments, plot_damper_shears
from dampframe.structure.assembly import assemble
from dampframe.structure.hinges import yield_moments
from dampframe.workflows.project import Project
from dampframe.workflows.refinement.advice import NoDesignError
from dampframe.workflows.refinement.next_step import with_next_step

LIMIT = 1 / 90
MOTIONS = {"file": str(Path(__file__).parents[2] / "records" / "japan_soil2_*.at2")}
GIVEN_COLUMNS = {"sections.C.bars": "24-D35"}
HEAVY_DAMPERS = {
    "building.story_heights": [4.2] + [3.2] * 7,
    "building.floor_masses": 450,
    "building.materials.concrete_strength": "35 MPa",
    "sections.C": {"kind": "rc", "width": 0.95, "depth": 0.95},
    "sections.G": {"kind": "rc", "width": 0.55, "depth": 0.8},
    "design.drift_limit": "1/110",
    "design.sizing": "panel",
}


@pytest.fixture(scope="module")
def result(runner):
    return run_study(open_study({"records": [MOTIONS], "analysis.free_vibration": 1}), runner=runner)


def table(design, name):
    return design.document()["details"][name]


def as_typed(error):
    """The changes that the error's text lists."""
    changes = {}
    for line in str(error).split("\n  ")[1:]:
        key, _, value = line.removeprefix("remove ").partition(" = ")
        changes[key] = tomllib.loads(f"value = {value}")["value"] if value else None
    return changes


def counts(design):
    (frame,) = design.structure.frames
    return [sum(frame.count for each in frame.placements if each.story == story) for story in range(1, 5)]


def test_the_design_passes_every_check_of_a_run(result):
    assert result.verdict.outcome == "passed"
    assert {"predicted_drift", "step_7", "non_hinge_ends", "column_axial"} <= {check.name for check in result.checks}


def test_the_chosen_pass_is_the_design(result):
    passes = table(result.design, "refinement_passes")
    (chosen,) = np.flatnonzero(passes["chosen"])
    assert chosen > 0
    assert passes["worst_drift"][chosen] == max(result.design.predicted["drift_ratio"]) <= LIMIT
    assert passes["step_7_demand_strength"][chosen] <= 1


@pytest.mark.parametrize("most", [1, 2])
def test_grouped_dampers_keep_the_flanges_that_step_7_asks_for(most, runner):
    study = open_study({"schedule.max_types": most, "records": [MOTIONS], "analysis.free_vibration": 1})
    result = run_study(study, runner=runner)
    assert len({each.size for each in result.design.structure.frames[0].placements}) <= most
    assert [check.passed for check in result.checks if check.name in ("step_7", "non_hinge_ends")] == [True, True]


def test_the_worst_story_of_the_lb_push_is_just_within_the_limit(result):
    assert 0.85 * LIMIT < result.pushover.models["lb"].peak.drift_ratio.max() <= 1.005 * LIMIT


@pytest.mark.filterwarnings("ignore::dampframe.basics.errors.DampframeWarning")
def test_the_first_pass_is_the_papers_design(runner):
    paper = open_study({**GIVEN_COLUMNS, "design.refine": False})
    design, refined = run_design(paper), run_design(open_study(GIVEN_COLUMNS), runner=runner)
    first, steps = table(refined, "refinement_stories"), design.document()["steps"]
    assert first["first_sum_of_qydl"] == pytest.approx(steps["lower_strength"])
    assert first["first_beam_moment"] == pytest.approx(steps["design_moment"])
    pushed = run_pushover(paper, runner=runner).models["lb"].peak.drift_ratio.max()
    assert pushed == pytest.approx(max(first["first_drift"]), rel=0.1)
    assert {column.section.bars for column in refined.structure.frames[0].columns.values()} == {"24-D35"}


def test_beam_ends_at_dampers_have_bars_for_the_dampers_upper_bound(result):
    beam = next(each for each in result.building.members if each.name == "frame A, floor 1, bay 2, left part")
    assert yield_moments(beam.at_end(1), 0)[0] > yield_moments(beam.at_end(0), 0)[0]
    assert max(result.to_json()["demands"]["beam_end_moments"]["demand_yield"]) < 1
    assert not any("must be reinforced" in sentence for sentence in result.verdict.unchecked)


def test_a_weaker_earthquake_needs_fewer_of_the_allowed_places(result, runner):
    mild = run_design(open_study({"hazard.spectrum.zone_factor": 0.35}), runner=runner)
    assert counts(mild)[0] < 9
    assert sum(counts(mild)) < sum(counts(result.design))
    for design in (mild, result.design):
        (frame,) = design.structure.frames
        places = {(each.story, each.bay) for each in frame.placements}
        assert all((story - 1, bay) in places for story, bay in places if story > 1)
        assert all((story, 4 - bay) in places for story, bay in places)


def test_the_story_that_drifts_most_gets_more_than_its_share(result):
    design = result.design
    assert np.argmax(design.predicted["drift_ratio"]) == 0
    steps, masses = design.document()["steps"], np.array(assemble(design.structure).floor_masses)
    strengths = np.add(steps["frame_shear"], steps["lower_strength"])
    shears = np.cumsum((masses * design.structure.floors.levels)[::-1])[::-1]
    assert (strengths / shears)[0] > 1.03 * (strengths / shears)[2]


def test_a_study_without_a_design_is_told_changes_that_give_one(runner):
    study = open_study({"sections.C.bars": "8-D22", "frames[1].devices": [{"kind": "damper_column", "bays": 2}]})
    with pytest.raises(
        NoDesignError, match=r"(?s)no design was found.*which were tried.*remove sections.C.bars"
    ) as error:
        run_design(study, runner=runner)
    design = run_design(study.with_values(as_typed(error.value)), runner=runner)
    assert all(check.demand <= check.limit for check in design.checks)


def test_a_foundation_beam_that_cannot_hold_its_dampers_is_widened(runner):
    narrow = {
        "sections.F": {"kind": "rc", "width": 0.25, "depth": 0.9, "bars": "D25"},
        "frames[1].base": "pinned",
        "frames[1].beams": [{"section": "G"}, {"floors": 0, "section": "F"}],
        "hazard.spectrum.zone_factor": 0.7,
    }
    with pytest.raises(NoDesignError, match=r"(?s)floor 0.*section F.*were tried") as error:
        run_design(open_study(narrow), runner=runner)
    assert as_typed(error.value) == error.value.changes
    assert any(key.startswith("sections.F.") for key in error.value.changes)


def test_a_damper_whose_steel_no_flanges_keep_elastic_is_relieved_by_the_beams(runner):
    study = open_study(HEAVY_DAMPERS)
    with pytest.raises(NoDesignError, match=r"(?s)damper column, lower half.*times its strength.*were tried") as error:
        run_design(study, runner=runner)
    assert "sections.G.depth" in error.value.changes
    design = run_design(study.with_values(error.value.changes), runner=runner)
    assert all(check.demand <= check.limit for check in design.checks)


def test_a_design_that_the_least_bars_keep_below_its_limit_says_so(result, runner):
    mild = run_design(open_study({"hazard.spectrum.zone_factor": 0.35}), runner=runner)
    assert max(mild.predicted["drift_ratio"]) < 0.8 * LIMIT
    assert mild.structure.frames[0].beams[1, 1].section.bars == "4-D25"  # 0.4% of b d is 3.2 bars
    for design, is_said in ((mild, True), (result.design, False)):
        assert any("have only the least bars on floors 1, 2, 3, 4" in each for each in design.assumptions) == is_said


def test_the_papers_method_names_a_change_that_it_has_tried():
    study = open_study(
        {**GIVEN_COLUMNS, "design.refine": False, "frames[1].devices[1].bays": 2, "design.strength_ratio": 1}
    )
    with pytest.raises(InputError, match=r'(?s)the catalogue ends.*were tried.*design.sizing = "panel"'):
        run_design(study)


@pytest.mark.filterwarnings("ignore::dampframe.basics.errors.DampframeWarning")
@pytest.mark.parametrize(("refine", "key"), [(False, "design.refine = true"), (True, 'design.drift_margin = "')])
def test_a_failed_drift_names_the_next_step(refine, key, runner):
    project = Project(open_study({**GIVEN_COLUMNS, "design.refine": refine}), runner)
    met, failed = (Check("drift", "Peak story drift", share * LIMIT, LIMIT, Kind.RATIO) for share in (0.9, 1.1))
    assert not with_next_step(met, project).remark
    assert key in with_next_step(failed, project).remark


def test_hoops_that_cannot_carry_the_shear_are_named(runner):
    study = open_study({"sections.G.hoops": "D13@200", "building.materials.hoop_strength": "295 MPa"})
    with pytest.raises(NoDesignError, match="times its shear strength") as error:
        run_design(study, runner=runner)
    assert "sections.G.hoops" in error.value.changes
    checks = run_study(study.with_values(error.value.changes), runner=runner).checks
    assert [check.passed for check in checks if "shear" in check.name] == [True]


def test_the_plots_of_step_7_show_the_analyses(result):
    left, right = Figure().subplots(1, 2)
    plot_damper_shears(result, left)
    plot_damper_end_moments(result, right)
    shears, moments = ({line.get_label(): line.get_xdata() for line in ax.lines} for ax in (left, right))
    assert shears["Pushover: LB"][0] == pytest.approx(1)
    assert shears["Pushover: UB"][0] == shears["Upper bound"][0] == pytest.approx(300 / 205)
    assert 1 < shears["Mean"][0] <= 300 / 205 + 0.01
    assert np.all(moments["Mean"] < moments["Strength"])


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"design.refine": False}, "set design.refine = true to have them chosen"),
        ({"design.refine": False, "design.drift_margin": "5%"}, "no effect without refine"),
        ({**GIVEN_COLUMNS, "frames[1].columns": [{"section": "C", "model": "fiber"}]}, "needs hinge members"),
        ({"sections.C.width": 0.2, "sections.C.bars": "D41"}, "sections.C: has no room for its least bars of D41"),
    ],
)
def test_what_cannot_be_refined_is_refused(values, message, runner):
    with pytest.raises(InputError, match=message):
        run_design(open_study(values), runner=runner)
