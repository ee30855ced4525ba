"""The studies of benchmarks/designer.py: some that the method was developed on, and some drawn by a seeded rule."""

import math
import random
import tomllib

from old_frames import old_frame

from dampframe import study_from_dict
from dampframe.workflows.installation.examples import example_path

SEED = 1221
STORIES = (3, 3, 4, 4, 5, 6, 7, 10, 14, 20)
KINDS = ("brb", "friction", "viscous", "tadas", "adas", "slit", "shear_link", "damper_column", "wen")
SYSTEMS = ("new steel, moment", "new steel, pinned", "new RC", "old RC", "old steel")


def known(reference_data):
    paths = [example_path(name) for name in ("performance_steel4", "performance_three_dampers")]
    for path in [*paths, *sorted((reference_data / "cases" / "design").glob("*.toml"))]:
        data = tomllib.loads(path.read_text(encoding="utf-8"))
        if data["design"]["method"] != "performance":
            data["design"] = {"method": "performance", "strengthen": "frames" in data}
        yield path.stem, study_from_dict({key: data[key] for key in data if key not in ("sweep", "tune")}, path)


def drawn():
    """Each system twice and each kind once. The tall frames are of steel with BRBs or viscous dampers."""
    draw = random.Random(SEED)
    systems = draw.sample(SYSTEMS[2:] * 2 + SYSTEMS[:2], 8) + list(SYSTEMS[1::-1])
    kinds = [*draw.sample([each for each in KINDS if each != "viscous"], 8), "brb", "viscous"]
    for number, (stories, system, kind) in enumerate(zip(STORIES, systems, kinds, strict=True), 1):
        data = _frame(draw, stories, system, kind)
        yield f"{number:02} {system}, {kind}", study_from_dict(data)


def _frame(draw, stories, system, kind):
    bays = [draw.choice((5.0, 6.0, 7.0))] * (draw.choice((2, 3)) if stories < 10 else 2)
    ground, limit = draw.choice((0.2, 0.25, 0.3)), draw.choice(("0.75%", "1%", "1.5%"))
    device = {"kind": kind, "bays": f"1-{len(bays)}" if "RC" in system or stories >= 10 else 1}
    if kind == "wen":
        device |= {"ductility_capacity": 15, "cumulative_capacity": 300}
    if kind == "shear_link":
        device["yield_stress"] = "345 MPa"
    if system == "old RC":
        data = dict(old_frame(stories, [0.75 * each for each in bays], ground=ground, device={"kind": kind}).data)
        data["sections"] = {name: each | {"hoops": "Ø8/200"} for name, each in data["sections"].items()}
        data["building"]["materials"]["hoop_strength"] = "220 MPa"
        data["frames"][0]["devices"] = data["frames"][1]["devices"] = [device]
    else:
        data = _newer(draw, stories, system, bays, device)
        spectra = (
            {"code": "ec8", "a_g": f"{ground} g", "ground_type": draw.choice("BC")},
            {"code": "asce7", "S_DS": f"{3.2 * ground:.2f} g", "S_D1": f"{1.8 * ground:.2f} g"},
        )
        data["hazard"] = {"spectrum": draw.choice(spectra)}
    design = {"method": "performance", "strengthen": system.startswith("old")}
    return data | {"design": design, "checks": {"drift_limit": limit}}


def _newer(draw, stories, system, bays, device):
    mass = round(draw.uniform(0.6, 0.85) * sum(bays) * 15)  # t, on a floor 15 m deep
    frame = {"count": 2, "bays": bays, "gravity_share": "20%", "gravity": "beams", "devices": [device]}
    data = {"format": 1, "units": "kN-m", "frames": [frame], "analysis": {"p_delta": True}}
    materials = {"yield_stress": "345 MPa"}
    if system == "new RC":
        materials = {"concrete_strength": "30 MPa", "bar_strength": "500 MPa", "hoop_strength": "500 MPa"}
        side = 0.05 * math.ceil((0.45 + 0.03 * stories) / 0.05)
        data["sections"] = {
            "C": {"kind": "rc", "width": side, "depth": side},
            "B": {"kind": "rc", "width": 0.35, "depth": round(bays[0] / 10, 2)},
        }
        frame |= {"columns": [{"section": "C"}], "beams": [{"section": "B"}]}
    elif system == "old steel":
        column = "HEB300" if stories < 5 else "HEB360"
        frame |= {"base": "pinned", "columns": [{"section": column}], "beams": [{"section": "IPE400"}]}
    else:
        beam = {"section": "W"} | ({"releases": "both"} if "pinned" in system else {})
        frame |= {"base": "pinned" if "pinned" in system else "fixed", "columns": [{"section": "W14"}], "beams": [beam]}
    heights = [draw.choice((3.6, 4.2))] + [3.4] * (stories - 1)
    return data | {"building": {"story_heights": heights, "floor_masses": f"{mass} t", "materials": materials}}
