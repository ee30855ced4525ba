"""Two shaking-table models and three waffle-slab prototypes with metallic dampers. Equations 41 and 42 of the first
paper and Equation 17 of the second are read as [the method's page](energy-design.md) explains. The second test's
alpha_bar takes a bilinear spectrum, with the T_G that the first paper gives for the same table motion. Of the 14
designs of each prototype, the one whose period lies farthest from the printed one is shown. T_max is set against the
iteration that Appendix B prescribes.
"""

import csv
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from scipy.optimize import brentq

from dampframe.basics.units import Kind
from dampframe.design.energy.modal import lengthened_period_ratio
from dampframe.design.result import Design
from dampframe.study.loader import Study, study_from_dict
from dampframe.validation.case import Bench, ComparedValue
from dampframe.workflows.project import run_design

TITLE = "Energy-based design"
SOURCE = (
    'Benavent-Climent, "Energy-based design of non-traditional structures incorporating hysteretic dampers"; '
    "Donaire-Avila and Benavent-Climent, Metals, 2020"
)

# Table 1 of the 2020 paper: stiffness in kN/cm, mass in kN s2/cm, the bare period.
_PROTOTYPES = {
    3: ([510, 569, 571], [2.56, 2.56, 2.22], "0.94 s"),
    6: ([1636, 1518, 1141, 1126, 1120, 1071], [3.89] * 5 + [3.51], "1.38 s"),
    9: ([3259, 2803, 2707, 2206, 2191, 2149, 1618, 1572, 1523], [5.68] * 8 + [5.24], "1.81 s"),
}
RECORDS: dict[str, dict[str, Any]] = {
    "El Centro": {"file": "records/elcentro/elcentro_NS_full.dat", "units": "g"},
    "Kobe": {"file": "records/kobe/kob.ns", "units": "cm/s2"},
    "Taft": {"file": "records/taft/Taft_N021E.csv", "units": "cm/s2"},
    "Hachinohe": {"file": "records/hachinohe/HACHNS.dat", "units": "cm/s2"},
    "Tolmezzo": {"file": "records/tolmezzo/RSN125_FRIULI.A_A-TMZ000.AT2"},
    "Calitri": {"file": "records/calitri/Calitri_f200HzDirX.txt", "units": "g", "dt": 0.005},
}


def published_designs() -> list[dict[str, Any]]:
    """The 42 rows of Tables 2 to 4 of the 2020 paper, each with its record's values from Appendix A. V_D is in cm/s."""
    with Path(__file__).with_name("energy_designs.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    kinds = {"stories": int, "record": str, "proximity": str}
    return [{key: kinds.get(key, float)(text) for key, text in row.items()} for row in rows]


def prototype_study(row: dict[str, Any], record_file: Path | None = None) -> Study:
    """One row as a study with its printed K and strength, and with its record, scaled as printed, if given."""
    stiffness, masses, _ = _PROTOTYPES[row["stories"]]
    records = []
    if record_file:
        records = [RECORDS[row["record"]] | {"file": str(record_file), "name": row["record"], "scale": row["scale"]}]
    return study_from_dict(
        {
            "format": 1,
            "units": "kN-cm",
            "building": {"story_heights": [350] + [310] * (len(masses) - 1), "floor_masses": masses},
            "shear_model": {"stiffness": stiffness},
            "hazard": {"energy": {key: row[key] for key in ("V_D", "T_G", "T_NH", "I_D", "proximity")}},
            "design": {"method": "energy", "stiffness_ratio": row["K"], "base_shear_coefficient": row["s_alpha_1"]},
            "damping": {"ratio": 0.05, "model": "mass"},
            "records": records,
        }
    )


def step_values(design: Design) -> dict[str, Any]:
    """A design's intermediate values by name."""
    return dict(design.to_json()["steps"])


def compare(bench: Bench) -> Iterator[ComparedValue]:
    yield from _shaking_tables(bench)
    rows = published_designs()
    for table, (stories, (_, _, period)) in enumerate(_PROTOTYPES.items(), 2):
        designs = [
            (row, step_values(run_design(prototype_study(row), runner=bench.runner)))
            for row in rows
            if row["stories"] == stories
        ]
        misses = [abs(steps["period"] - row["T_1"]) for row, steps in designs]
        row, steps = designs[misses.index(max(misses))]
        name = f"{stories} stories, period"
        yield ComparedValue(
            f"{name} without dampers", period, steps["frame_period"], "0.005 s", Kind.TIME, "2020, Table 1"
        )
        name = f"{name} with dampers, {row['record']}"
        source = f"2020, Table {table}"
        yield ComparedValue(name, f"{row['T_1']:.2f} s", steps["period"], "0.01 s", Kind.TIME, source)
    for ratio, ductility in ((6.6, 5.7), (10.0, 1.0)):
        yield ComparedValue(
            f"T_max / T for K = {ratio:g}, mu = {ductility:g}",
            round(_iterated_period_ratio(ratio, ductility), 4),
            lengthened_period_ratio(ratio, ductility),
            1e-4,
            source="2020, Eqs. A8 to A10",
            unpublished=True,
        )
    for row in rows:
        if row["stories"] == 6 and row["record"] in ("El Centro", "Kobe", "Taft", "Hachinohe"):
            yield _derived_velocity(bench, row)


def _shaking_tables(bench: Bench) -> Iterator[ComparedValue]:
    study = bench.study("energy_frame_test.toml")
    drift = run_design(study, runner=bench.runner).predicted["drift_ratio"][0] * study.spec.building.story_heights[0]
    yield ComparedValue("Frame on the shaking table, predicted drift of story 1", "0.83 cm", drift, 0.02, Kind.LENGTH)
    document = run_design(bench.study("energy_slab_test.toml"), runner=bench.runner).to_json()
    name, source = "Waffle slab on the shaking table", "2020, section 5.5"
    for mode, shares in enumerate(((0.594, 0.406), (0.428, 0.572)), 1):
        for story, share in enumerate(shares):
            computed = document["details"]["energy_shares"][f"psi_{mode}"][story]
            yield ComparedValue(
                f"{name}, psi of mode {mode} in story {story + 1}", share, computed, "0.001", source=source
            )
    yield ComparedValue(f"{name}, alpha_bar of story 2", 1.22, document["steps"]["alpha_bar"][1], 0.02, source=source)


def _iterated_period_ratio(stiffness_ratio: float, ductility: float) -> float:
    ratio = math.sqrt(1 + stiffness_ratio)

    def turned(alpha: float) -> float:
        return math.atan(1 / (ratio * math.tan(alpha * math.pi / 2)))

    def reached(alpha: float) -> float:
        angle = turned(alpha)
        tangent = math.tan(alpha * math.pi / 2)
        return ratio**2 * (math.cos(angle) - 1) + ratio * math.sin(angle) / tangent

    alpha = brentq(lambda trial: reached(trial) - ductility, 1e-6, 1 - 1e-6)
    return float(alpha / 2 + ratio * turned(alpha) / math.pi + 0.5)


def _derived_velocity(bench: Bench, row: dict[str, Any]) -> ComparedValue:
    needs, computed = RECORDS[row["record"]]["file"], None
    if file := bench.file(needs):
        study = prototype_study(row, file).with_values({"hazard.energy.V_D": None, "hazard.energy.T_G": None})
        computed = step_values(run_design(study, runner=bench.runner))["v_d"]
    name = f"6 stories, V_D from the record {row['record']}"
    return ComparedValue(name, f"{row['V_D']:g} cm/s", computed, 0.05, Kind.VELOCITY, "2020, Table 3", needs)
