"""`method = "retrofit"` on small buildings."""

import re

import numpy as np
import pytest
from infill_studies import infilled
from static_studies import oscillator

from dampframe import DampframeWarning, InputError, run_condense, run_design, run_pushover, run_study

EC8 = {"code": "ec8", "a_g": "0.3 g", "ground_type": "C"}
DESIGN = {"method": "retrofit", "drift_limit": "0.8%", "motions": 0}


def old_frame(changes=None, *, kind="brb", walls=(), bays=(5, 5), **device):
    base = {"design": DESIGN, "hazard.spectrum": EC8, "analysis": {"engine": "compiled", "p_delta": True}}
    frame = {"frames[1].infills": list(walls), "frames[1].devices": [{"kind": kind, "bays": [1, 2], **device}]}
    return infilled(base | frame, stories=3, bays=bays).with_values(changes or {})


def pushed_drifts(study, runner):
    """The larger of both bounds."""
    return np.max([each.peak_at().drift_ratio for each in run_pushover(study, runner=runner).models.values()], axis=0)


def test_one_story_gets_the_strength_that_n2_gives_by_hand(runner):
    """At 0.04 m the frame has 160 kN, and the damper yields at 0.008 m. Past T_C, N2 keeps the elastic displacement."""
    spectrum = {"code": "ec8", "a_g": "0.2 g", "ground_type": "A"}
    design = DESIGN | {"drift_limit": "1%"}
    study = oscillator().with_values({"dampers": None, "design": design, "hazard.spectrum": spectrum})
    (damper,) = run_design(study, runner=runner).yield_strength
    strength, area = 160e3 + damper, 160e3 * 0.02 + damper * 0.036
    period = 2 * np.pi * np.sqrt(1e5 * 2 * (0.04 - area / strength) / strength)
    assert period > 0.4
    assert 0.955 < 2.5 * 0.2 * 9.80665 * 0.4 * period / (2 * np.pi) ** 2 / 0.04 <= 1.005


@pytest.mark.parametrize("kind", ["brb", "tadas"])
def test_a_smooth_profile_reaches_the_limit_with_any_kind_that_yields(kind, runner):
    """The top story has the least that the profile allows, half of the story below, and so drifts less."""
    study = old_frame(kind=kind)
    design = run_design(study, runner=runner)
    first, second, top = design.yield_strength
    assert 0.8 * second <= first <= 2 * second
    assert top == pytest.approx(second / 2, rel=0.01)
    assert min(design.predicted["drift_ratio"][:2]) > 0.85 * 0.008
    assert 0.9 * 0.008 < pushed_drifts(study, runner).max() <= 0.008


def test_under_strong_walls_only_the_open_story_gets_dampers(runner):
    walls = [{"masonry": "strong", "stories": "2-3", "strength": "900 kN"}]
    study = old_frame(walls=walls)
    design = run_design(study, runner=runner)
    assert design.yield_strength[0] > 0 == design.yield_strength[1] == design.yield_strength[2]
    assert 0.9 * 0.008 < pushed_drifts(study, runner)[0] <= 0.008


def test_a_members_limit_can_set_the_target_alone(runner):
    study = old_frame({"design.drift_limit": None, "checks.hinge_rotation_limit": 0.008})
    (check,) = (each for each in run_study(study, runner=runner).checks if each.name == "hinge_rotation")
    assert 0.8 * 0.008 < check.demand <= 0.008


def test_the_columns_hold_the_dampers_and_the_design_says_so(runner):
    changes = {"design.drift_limit": "0.4%", "design.damper_ductility": 4, "sections.C.bars": "4Ø14"}
    study = old_frame(changes, bays=(2.5, 5), arrangement="chevron").with_values({"frames[1].devices[1].bays": 1})

    def checks(each):
        return {check.name: check for check in run_study(each, runner=runner).checks}

    with pytest.warns(DampframeWarning, match="the columns cannot carry stronger dampers"):
        held = checks(study)
    assert held["retrofit_target"].status == "failed"
    assert held["column_axial"].status != "failed"
    assert checks(study.with_values({"design.hold_columns": False}))["column_axial"].status == "failed"


def test_a_story_without_a_place_for_dampers_is_named(runner):
    with pytest.warns(DampframeWarning, match="Add devices without a size in stor.* 2"):
        design = run_design(old_frame(stories=1), runner=runner)
    assert design.checks[0].demand > 1


def test_a_frame_that_is_good_enough_gets_no_dampers(runner):
    with pytest.warns(DampframeWarning, match="as it stands"):
        design = run_design(old_frame({"hazard.spectrum.a_g": "0.05 g"}), runner=runner)
    assert not any(design.yield_strength)


def test_every_level_is_met_in_the_pushovers_and_in_the_designs_own_histories(runner):
    """The stories do not harden, so each pushover puts all its plastic drift into one of them."""
    changes = {"dampers": None, "building.story_heights": [3] * 6, "shear_model.stiffness": 60000}
    changes |= {"shear_model.yield_strength": [900, 850, 750, 620, 460, 260], "design": DESIGN | {"motions": 3}}
    levels = [{"name": "often", "spectrum_factor": 0.4, "drift_limit": "0.5%"}, {"name": "rare", "drift_limit": "1.5%"}]
    design = run_design(
        oscillator().with_values(changes | {"hazard": {"spectrum": EC8, "levels": levels}}), runner=runner
    )
    drifts = design.details[0].document()
    for level, limit in (("often", 0.005), ("rare", 0.015)):
        assert max(*drifts[f"with_dampers_{level}"], *drifts[f"mean_of_histories_{level}"]) <= limit
    assert design.checks[0].demand <= 1


def test_the_energy_method_points_here_when_the_frame_cannot_stay_elastic(runner):
    energy = {
        "method": "energy",
        "stiffness_ratio": 2,
        "drift_limit": "1.5%",
        "cycles": "akiyama",
        "distribution": "ai",
    }
    study = old_frame({"design": energy, "hazard.energy.V_D": "2.5 m/s"})
    with pytest.raises(InputError, match='method = "retrofit"') as raised:
        run_design(study, runner=runner)
    advised = float(re.search(r"stiffness_ratio of ([\d.]+) gives a design", str(raised.value))[1])
    assert any(run_design(study.with_values({"design.stiffness_ratio": advised}), runner=runner).yield_strength)
    assert run_condense(study, runner=runner).yield_strength[0] > 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"hazard.spectrum": None}, "hazard.spectrum: is missing"),
        ({"design.drift_limit": None}, "design.drift_limit: is missing"),
        ({"frames[1].devices": None}, "no device to size"),
        ({"frames[1].devices[1].kind": "viscous"}, "sizes only devices that yield"),
        ({"design.motions": 1}, "at least 3"),
    ],
)
def test_what_it_lacks_is_named(changes, message, runner):
    with pytest.raises(InputError, match=message):
        run_design(old_frame(changes), runner=runner)
