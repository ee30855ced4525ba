"""`method = "performance"` on small buildings, under a short pulse."""

import math
from dataclasses import replace

import pytest
from run_studies import SHEAR, pulses, write_study

from dampframe import DampframeWarning, InputError, Runner, load_study, run_design, run_study
from dampframe.search.assumed import completed
from dampframe.search.motions import MotionChoice
from dampframe.search.open_problem import OpenProblem
from dampframe.structure.bays import bays_of
from dampframe.structure.steel_shapes import named_shape
from dampframe.study.structure import layout_of
from dampframe.workflows.methods.performance import sized_by_statics
from dampframe.workflows.methods.performance.judge import DesignJudge

pytestmark = pytest.mark.filterwarnings("ignore::dampframe.DampframeWarning")

FRAME = {
    "name": "A",
    "bays": [6.0],
    "base": "pinned",
    "gravity_share": "20%",
    "columns": [{"section": "HEB"}],
    "beams": [{"section": "HEA"}],
    "devices": [{"kind": "brb", "bays": 1}],
}
MATERIALS = {"yield_stress": "345 MPa", "concrete_strength": "30 MPa", "bar_strength": 5e5, "hoop_strength": 5e5}
OPEN = {
    "format": 1,
    "units": "kN-m",
    "building": {"story_heights": [3.6], "floor_masses": [150], "materials": MATERIALS},
    "frames": [FRAME],
    "design": {"method": "performance"},
    "checks": {"drift_limit": "0.6%"},
    "pushover": {"steps": 20},
    "analysis": {"free_vibration": 1.0},
    "records": pulses(a=1.5),
}
CONCRETE = {"C": {"kind": "rc", "width": 0.45, "depth": 0.45}, "B": {"kind": "rc", "width": 0.3, "depth": 0.55}}
OF_CONCRETE = FRAME | {"base": "fixed", "columns": [{"section": "C"}], "beams": [{"section": "B"}]}


def designed(folder, runner, **tables):
    """The design, and `run` on the study that it writes."""
    design = run_design(write_study(folder, OPEN, **tables), folder / "designed.toml", runner=runner)
    written = load_study(folder / "designed.toml")
    assert written.spec.design is None
    assert written.spec.checks.complete
    return design, run_study(written, runner=runner)


def usage(run, name):
    return max(check.demand / check.limit for check in run.checks if check.name == name)


def test_a_pinned_steel_frame_gets_all_its_sizes_and_just_passes(tmp_path, runner):
    _, run = designed(tmp_path, runner, frames=[FRAME | {"beams": [{"section": "HEA", "releases": "both"}]}])
    assert run.passed
    assert 0.85 < usage(run, "drift") <= 1


def test_a_new_concrete_frame_gets_bars_and_hoops(tmp_path, runner):
    _, run = designed(tmp_path, runner, sections=CONCRETE, frames=[OF_CONCRETE])
    assert run.passed
    assert all(member.section.layers and member.section.hoops for member in run.building.members)


def test_an_old_frame_has_no_design_until_it_may_be_strengthened(tmp_path, runner):
    old = {"bars": "8Ø20", "hoops": "Ø6/300", "concrete_strength": "16 MPa", "hoop_strength": "220 MPa"}
    sections = {"C": CONCRETE["C"] | old, "B": CONCRETE["B"] | old | {"bars": "4Ø20"}}
    tables = {"sections": sections, "frames": [OF_CONCRETE], "building": OPEN["building"] | {"story_heights": [2.8]}}
    refused = run_design(write_study(tmp_path, OPEN, **tables), runner=runner)
    assert refused.assumptions[0].startswith("NO DESIGN")
    assert any("A design exists with design.strengthen = true" in each for each in refused.assumptions)
    _, run = designed(tmp_path, runner, design=OPEN["design"] | {"strengthen": True}, **tables)
    assert run.passed
    assert any(member.section.wrap or member.section.jacket for member in run.building.members)


def test_the_report_lists_a_designs_jackets_and_wraps_once(tmp_path, cli):
    old = {"bars": "8Ø20", "hoops": "Ø6/300", "concrete_strength": "16 MPa", "hoop_strength": "220 MPa"}
    sections = {"C": CONCRETE["C"] | old, "B": CONCRETE["B"] | old | {"bars": "4Ø20"}}
    write_study(tmp_path, OPEN, sections=sections, frames=[OF_CONCRETE], design=OPEN["design"] | {"strengthen": True})
    assert cli("run", "study.toml", "--jobs", "1").code == 0
    names = {path.stem for path in (tmp_path / "study-results" / "tables").iterdir()}
    assert names & {"jackets", "wraps"}
    assert not names & {"jackets-2", "wraps-2"}


@pytest.mark.parametrize("dampers", ["yielding", "viscous"])
def test_a_shear_building_is_designed_by_the_command(dampers, tmp_path, cli):
    write_study(tmp_path, SHEAR, dampers=None, design={"method": "performance", "story_dampers": dampers})
    assert cli("design", "study.toml", "--jobs", "1").code == 0
    text = (tmp_path / "study-designed.toml").read_text(encoding="utf-8")
    assert "# PASSED" in text
    assert ("viscous_coefficient" in text) == (dampers == "viscous")
    assert cli("design", "study.toml").code == 2


def test_in_plan_the_frame_near_the_mass_gets_the_stronger_braces(tmp_path, runner):
    pinned = FRAME | {"columns": [{"section": "BOX-300x300x12x12"}], "beams": [{"section": "HEA", "releases": "both"}]}
    places = {"A": ([0, 0], 0), "B": ([0, 6], 0), "far": ([0, 0], 90), "near": ([6, 0], 90)}
    frames = [pinned | {"name": name, "position": at, "angle": angle} for name, (at, angle) in places.items()]
    design, run = designed(tmp_path, runner, frames=frames, building=OPEN["building"] | {"mass_centre": [4.5, 3]})
    areas = {bay.frame.name: bay.placement.size.area for bay in bays_of(design.structure)}
    assert run.passed
    assert areas["near"] > 1.2 * areas["far"]


@pytest.mark.parametrize("kind", ["friction", "viscous", "tadas", "adas", "slit", "shear_link", "damper_column", "wen"])
def test_every_kind_of_device_gets_a_size_that_follows_its_strength(kind, tmp_path):
    problem = OpenProblem(write_study(tmp_path, OPEN, frames=[FRAME | {"devices": [{"kind": kind, "bays": 1}]}]), None)
    start = problem.start
    ratings = []
    for factor in (1, 2):
        study, _ = problem.build(type(start)(factor * start.strengths, 1.0, start.steps))
        (bay,) = bays_of(layout_of(study))
        ratings.append(bay.kind.rating(bay))
    assert ratings[1] == pytest.approx(2 * ratings[0], rel=0.06)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"records": None}, "needs an earthquake"),
        ({"checks": None}, "checks.drift_limit: is missing"),
        ({"frames": [FRAME | {"devices": [{"kind": "wen", "bays": 1}]}]}, "set their `ductility_capacity`"),
    ],
)
def test_what_no_size_can_give_is_asked_for(tables, words, tmp_path, runner):
    with pytest.raises(InputError, match=words):
        run_design(write_study(tmp_path, OPEN, **tables), runner=runner)


def test_a_tall_frame_with_viscous_dampers_starts_stiff_enough_to_stand(tmp_path, runner):
    building = OPEN["building"] | {"story_heights": [3.5] * 12, "floor_masses": 250}
    frame = FRAME | {"beams": [{"section": "W"}], "columns": [{"section": "W14"}], "base": "fixed", "count": 2}
    frame["devices"] = [{"kind": "viscous", "bays": 1}]
    study, _ = completed(write_study(tmp_path, OPEN, building=building, frames=[frame], analysis={"p_delta": True}))
    judge = DesignJudge(runner, MotionChoice(study))
    problem = sized_by_statics(study, judge)
    period = judge.modes(problem.build(problem.start)[0]).first_period
    stability = 9.81 * period**2 / (4 * math.pi**2 * 0.7 * 42)
    assert any(problem.least_steps)
    assert 0.07 < stability <= 0.1


def test_each_heavier_beam_of_a_moment_frame_is_stiffer(tmp_path):
    problem = OpenProblem(write_study(tmp_path, OPEN, frames=[FRAME | {"beams": [{"section": "W"}]}]), None)
    (ladder,) = (each for each in problem.ladders if each.name.endswith("bay 1") and each.kind == "section")
    inertias = [named_shape(step.label.split(",")[0]).tabulated[1] for step in ladder.steps]
    assert len(inertias) > 20
    assert inertias == sorted(inertias)


def test_every_step_of_welded_members_and_their_doublers_can_be_read_back(tmp_path):
    welded = {"columns": [{"section": "BOX-500x500x28x28"}], "beams": [{"section": "H-700x300x13x24"}]}
    study = write_study(tmp_path, OPEN, frames=[FRAME | welded], design=OPEN["design"] | {"strengthen": True})
    problem = OpenProblem(study, None)
    for step in range(max(ladder.last for ladder in problem.ladders) + 1):
        steps = tuple(min(step, ladder.last) for ladder in problem.ladders)
        (frame,) = layout_of(problem.build(replace(problem.start, steps=steps))[0]).frames
    beam = frame.beams[1, 1].section.shape
    assert beam.depth > 1.0
    assert beam.flange < 0.06


def test_a_second_search_finds_its_analyses_in_the_cache(tmp_path):
    study = write_study(tmp_path, SHEAR, dampers=None, design={"method": "performance"})
    texts, stored = [], []
    for _ in range(2):
        with Runner(jobs=1, cache=tmp_path / "cache") as runner:
            texts.append(run_design(study, runner=runner).study_text)
            computed = runner._started is not None
        stored.append({path for path in (tmp_path / "cache").rglob("*") if path.is_file()})
    assert texts[0] == texts[1]
    assert stored[0] == stored[1] != set()
    assert not computed


def test_a_design_that_needs_no_dampers_says_so(tmp_path, runner):
    frame = FRAME | {"base": "fixed", "columns": [{"section": "HEM300"}], "beams": [{"section": "HEB300"}]}
    study = write_study(tmp_path, OPEN, frames=[frame], records=pulses(a=0.5), checks={"drift_limit": "2%"})
    with pytest.warns(DampframeWarning, match="none of the dampers that were offered"):
        design = run_design(study, runner=runner)
    assert not list(bays_of(design.structure))
