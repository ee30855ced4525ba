"""Beams, columns, braces and supports under what the devices can deliver, against statics by hand."""

import math

import pytest
from run_studies import SHEAR, write_study

from dampframe.basics.errors import InputError
from dampframe.workflows.full_run.run import run_study

pytestmark = pytest.mark.filterwarnings("ignore::dampframe.DampframeWarning")
BAY, STORY, MASS = 8.0, 3.0, 40e3
SINE, COSINE = 0.6, 0.8  # of a chevron's leg, 5 m long
CORE = 2000e-6 * 250e6
TENSION, COMPRESSION = 1.2 * 1.3 * CORE, 1.2 * 1.3 * 1.1 * CORE
BRB = {
    "kind": "brb",
    "bays": 1,
    "core_area": "2000 mm2",
    "yield_stress": "250 MPa",
    "ry": 1.2,
    "omega": 1.3,
    "beta": 1.1,
}
# H-300x150x6x10 by its plates
AREA, PLASTIC = 2 * 0.15 * 0.01 + 0.28 * 0.006, 0.15 * 0.01 * 0.29 + 0.006 * 0.28**2 / 4
PINNED = {
    "format": 1,
    "units": "kN-m",
    "building": {"story_heights": [STORY], "floor_masses": MASS / 1e3, "materials": {"yield_stress": "350 MPa"}},
    "analysis": {"free_vibration": 0.2, "engine": "compiled"},
    "pushover": {"steps": 20, "roof_drift": "1%"},
    "checks": {"drift_limit": "2%"},
    "records": SHEAR["records"],
}


def frame(*devices, bays=1, beam="H-300x150x6x10", **beam_keys):
    beams = [{"section": beam, "releases": "both", **beam_keys}]
    columns = [{"section": "H-300x300x12x20"}]
    return [{"bays": [BAY] * bays, "base": "pinned", "columns": columns, "beams": beams, "devices": list(devices)}]


@pytest.fixture
def run(tmp_path, runner):
    return lambda **tables: run_study(write_study(tmp_path, PINNED, **tables), runner=runner)


def rows(result, chapter, table):
    """By the first cell of each row."""
    columns = result.to_json()[chapter][table]
    return {row[0]: dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)}


def check(result, name):
    (found,) = (each for each in result.checks if each.name == name)
    return found


def test_a_chevron_crushes_and_bends_a_light_beam_that_the_rigid_floor_spares(run):
    result = run(frames=frame(BRB | {"arrangement": "chevron"}))
    axial, moment = (TENSION + COMPRESSION) * COSINE / 2, (COMPRESSION - TENSION) * SINE * BAY / 4
    beam = rows(result, "beams_and_braces", "beam_spans")["frame A, floor 1, bay 1, left part"]
    assert (abs(beam["axial_force"]), beam["span_moment"]) == pytest.approx((axial, -moment), rel=1e-4)
    assert (beam["largest_tension"], beam["largest_compression"]) == pytest.approx((axial, axial), rel=1e-4)
    by_hand = axial / (AREA * 350e6) + 8 / 9 * moment / (PLASTIC * 350e6)  # AISC 360, Eq. H1-1a
    assert check(result, "beam_span").demand == pytest.approx(by_hand, rel=2e-3)
    assert abs(result.history.runs[0].history.response.peak.member_axial[2]) < 1.0


def test_the_beams_beside_a_braced_bay_collect_its_force(run):
    """A diagonal's head is at line 2. The slab feeds each bay a third, or else the braced bay all."""
    result = run(frames=frame(BRB, bays=3))
    force = COMPRESSION * BAY / math.hypot(BAY, STORY)
    beams = rows(result, "beams_and_braces", "beam_spans")
    found = [abs(beams[f"frame A, floor 1, bay {bay}"]["axial_force"]) for bay in (1, 2, 3)]
    assert found == pytest.approx([force, 2 / 3 * force, force / 3], rel=1e-4)


def test_a_column_takes_the_braces_of_all_stories_above_it_however_weak_the_record(run):
    building = PINNED["building"] | {"story_heights": [STORY] * 3}
    result = run(building=building, frames=frame(BRB | {"arrangement": "chevron"}, beam="H-600x300x12x20"))
    # The two chevrons above stand on it, and all three lift their beams by (C - T) sin, half of it at each end.
    by_hand = 3 * MASS * 9.80665 / 2 + 2 * COMPRESSION * SINE - 3 * (COMPRESSION - TENSION) * SINE / 2
    column = rows(result, "columns", "column_axial")["frame A, story 1, line 2"]
    assert -column["least_axial_force"] == pytest.approx(by_hand, rel=1e-3)
    support = rows(result, "design_forces", "foundation_forces")["frame A, floor 0, line 2"]
    assert support["greatest_compression"] == pytest.approx(by_hand + COMPRESSION * SINE, rel=1e-3)
    assert support["shear"] == pytest.approx(COMPRESSION * COSINE, rel=1e-2)
    assert support["moment"] == 0
    brace = rows(result, "design_forces", "connection_forces")["frame A, story 1, bay 1, BRB, left"]
    assert (brace["tension"], brace["compression"]) == pytest.approx((TENSION, COMPRESSION))


@pytest.mark.parametrize(("releases", "share"), [("both", 1 / 8), ("none", 1 / 16)])
def test_a_beam_breaks_in_its_span_under_gravity(run, releases, share):
    """With hinges at its ends it collapses at w L^2/16 = Mp."""
    frames = frame(line_load=45, releases=releases)
    found = check(run(frames=[frames[0] | {"base": "fixed"}]), "beam_span")
    assert found.demand == pytest.approx(share * 45e3 * BAY**2 / (PLASTIC * 350e6), rel=0.01)


@pytest.mark.parametrize(
    ("device", "force"),
    [
        ({"kind": "friction", "slip_force": 900}, 1.3 * 900e3),
        ({"kind": "friction", "arrangement": "horizontal", "slip_force": 900}, 1.3 * 900e3 / (2 * COSINE)),
        (
            {
                "kind": "wen",
                "arrangement": "horizontal",
                "stiffness": 1e5,
                "yield_strength": 700,
                "upper_strength": 999,
            },
            999e3 / (2 * COSINE),
        ),
    ],
)
def test_a_typed_brace_must_carry_its_device(run, device, force):
    result = run(frames=frame(device | {"bays": 1, "brace_area": "1500 mm2"}, beam="H-600x300x12x20"))
    found = check(result, "brace_strength")
    assert found.demand == pytest.approx(force / (1500e-6 * 350e6), rel=1e-3)
    assert (found.status, result.verdict.outcome) == ("failed", "failed")
    assert "Give it more area" in found.remark


def test_a_brace_buckles_only_if_it_has_a_shape(run):
    device = {"kind": "friction", "bays": 1, "slip_force": 200}
    area, inertia = 0.1**2 - 0.088**2, (0.1**4 - 0.088**4) / 12
    by_area = run(frames=frame(device | {"brace_area": area}))
    assert check(by_area, "brace_strength").passed
    assert "braces (buckling)" in by_area.verdict.headline
    by_shape = run(frames=frame(device | {"brace_section": "BOX-100x100x6x6"}))
    euler = math.pi**2 * 205e9 * inertia / (BAY**2 + STORY**2)
    assert check(by_shape, "brace_strength").demand == pytest.approx(1.3 * 200e3 / (0.9 * 0.877 * euler), rel=1e-3)
    with pytest.raises(InputError, match="`brace_area` or `brace_section`, not both"):
        run(frames=frame(device | {"brace_section": "BOX-100x100x6x6", "brace_area": area}))


def test_a_viscous_damper_loads_its_braces_with_its_peak_force_and_has_a_stroke(run):
    device = {"kind": "viscous", "arrangement": "horizontal", "bays": 1, "viscous_coefficient": 3000}
    frames = frame(device | {"brace_area": "300 mm2", "brace_steel": "235 MPa", "stroke": "2 mm"})
    result = run(frames=[frames[0] | {"base": "fixed"}])
    peak = result.history.runs[0].history.response.peak
    assert check(result, "brace_strength").demand == pytest.approx(
        peak.device_force[0] / (2 * COSINE) / (300e-6 * 235e6), rel=1e-3
    )
    assert check(result, "device_stroke").demand == peak.device_deformation[0]


def test_a_check_that_loses_a_push_is_in_doubt_and_says_which(run):
    hazard = {"spectrum": {"code": "ec8", "a_g": "0.5 g", "ground_type": "C"}}
    strong = frame(BRB | {"core_area": "450 mm2"}, beam="H-600x300x12x20")
    tables = {"frames": strong, "hazard": hazard, "checks": {"drift_limit": "2%", "records_govern": True}}
    short = run(**tables, pushover={"steps": 20, "roof_drift": "0.05%"})
    assert short.verdict.outcome == "open"
    assert "the pushover 'UB, adaptive' ends before the histories' drift" in check(short, "column_axial").doubt
    # Without a performance point, a push that goes as far as the histories still gives its forces.
    reached = short.history.runs[0].history.response.peak.drift_ratio[0]
    enough = run(**tables, pushover={"steps": 20, "roof_drift": 1.05 * reached})
    assert not any(model.peak_at() for model in enough.pushover.models.values() if model.variant == "lb")
    assert check(enough, "column_axial").passed


def test_shear_follows_the_whole_section_where_a_hinge_counts_the_outer_bars_alone(run):
    layers = [{"offset": offset, "bars": bars} for offset, bars in ((0.25, "3Ø20"), (0.0, "6Ø20"), (-0.25, "3Ø20"))]
    sections = {
        "C": {"kind": "rc", "width": 0.3, "depth": 0.6, "cover": 0.05, "hoops": "Ø8/200", "layers": layers},
        "B": {"kind": "rc", "width": 0.5, "depth": 1.0, "bars": "10Ø25", "hoops": "4Ø12/100"},
    }
    materials = {"concrete_strength": "25 MPa", "bar_strength": "400 MPa", "hoop_strength": "250 MPa"}
    frames = [{"bays": [6], "rigid_zones": False, "columns": [{"section": "C"}], "beams": [{"section": "B"}]}]
    building = {"story_heights": [STORY], "floor_masses": 100, "floor_weights": 0, "materials": materials}
    records = [SHEAR["records"][0] | {"scale": 4}]
    result = run(building=building, sections=sections, frames=frames, records=records)
    assert result.history.runs[0].history.response.peak.member_ductility[0].min() > 2
    # Without axial force the neutral axis lies 143 mm deep, and all bars yield. Three displace 21 MPa of concrete.
    bars, block = math.pi * 0.01**2, 0.85 * 0.143
    moment = 0.85 * 25e6 * 0.3 * block * (0.3 - block / 2) + 3 * bars * (400e6 - 21e6 + 400e6) * 0.25
    demands = rows(result, "members", "member_shears")
    # The push of the beam adds compression to one column, and so some strength.
    assert 1.0 <= demands["frame A, story 1, line 1"]["demand"] / (2 * moment / STORY) < 1.08


def test_a_column_near_its_buckling_load_gets_no_credit_for_its_hinges(run):
    """It is then checked by Eq. H1-1a as it stands."""
    columns = [{"section": "H-200x200x8x12", "load": 1000}]
    frames = [{"bays": [BAY], "columns": columns, "beams": [{"section": "H-600x300x12x20"}]}]
    result = run(frames=frames, records=[SHEAR["records"][0] | {"scale": 0.2}])
    row = rows(result, "steel", "steel_members")["frame A, story 1, line 1"]
    moment = result.history.runs[0].history.response.peak.member_moment[0].max()
    assert row["axial_force"] > 0.5 * row["axial_strength"]
    by_hand = row["axial_force"] / row["axial_strength"] + 8 / 9 * moment / row["section_strength"]
    assert row["ratio"] == pytest.approx(by_hand, rel=0.01)


def test_advice_names_the_stroke_and_a_story_mechanism(run):
    device = {"kind": "friction", "bays": 1, "slip_force": 20, "brace_area": "2000 mm2", "stroke": "1 mm"}
    columns = [{"section": "H-150x150x7x10"}]
    frames = [{"bays": [BAY], "columns": columns, "beams": [{"section": "H-600x300x12x20"}], "devices": [device]}]
    result = run(frames=frames, records=[SHEAR["records"][0] | {"scale": 3}])
    assert "has a `stroke` of 1 mm" in check(result, "device_ductility").remark
    assert "All columns of story 1 yield at both ends" in check(result, "drift").remark


def test_weights_alone_give_the_masses(run):
    building = {"story_heights": [STORY], "floor_weights": "100 kip", "materials": {"yield_stress": "350 MPa"}}
    result = run(building=building, frames=frame(BRB, line_load="1 kip/ft"))
    assert result.building.floor_masses == pytest.approx([100e3 * 0.45359237])
    assert result.building.members[-1].line_load == pytest.approx(14593.9)


def test_the_confidence_factor_divides_every_strength_of_the_frame(run):
    frames = frame(BRB | {"arrangement": "chevron"})
    known, doubted = (run(frames=frames, checks={"drift_limit": "2%", "confidence_factor": f}) for f in (1, 1.35))
    for name in ("beam_span", "column_axial", "non_hinge_ends", "member_shear"):
        assert check(doubted, name).demand == pytest.approx(1.35 * check(known, name).demand)


def test_the_statics_harden_a_brb_to_the_records_mean_and_its_connections_to_the_worst(run):
    """One wild record among calm ones: the mean strain stays where omega and beta have their defaults."""
    brb = {key: BRB[key] for key in ("kind", "bays", "yield_stress")} | {
        "core_area": "450 mm2",
        "arrangement": "chevron",
    }
    brb |= {"hardening": 0.001}
    records = [SHEAR["records"][0] | {"name": f"r{n}", "scale": scale} for n, scale in enumerate((0.1, 0.1, 0.1, 5))]
    result = run(frames=frame(brb), records=records)
    tension, compression = 1.1 * 1.4 * 450e-6 * 250e6, 1.1 * 1.1 * 1.4 * 450e-6 * 250e6
    beam = rows(result, "beams_and_braces", "beam_spans")["frame A, floor 1, bay 1, left part"]
    assert abs(beam["axial_force"]) == pytest.approx((tension + compression) * COSINE / 2, rel=1e-4)
    brace = rows(result, "design_forces", "connection_forces")["frame A, story 1, bay 1, BRB, left"]
    assert brace["compression"] > 1.05 * compression
