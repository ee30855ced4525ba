"""Frames designed with `refine`, and some with its `motions` too, under motions that the designs have not seen.

    python benchmarks/refine.py          the table of docs/displacement-design.md
    python benchmarks/refine.py rc10     models/rc10.toml under the 24 seeds after its own, and with `motions` too

The sections follow from the number of stories by one rule. A frame without a design takes the changes that the program
advises. Its own motions have seeds from 2001.
"""

import sys
import warnings
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from dampframe import DampframeWarning, Runner, load_study
from dampframe.assessment.members.columns import column_usage
from dampframe.design.sizing.bar_weight import bar_weight
from dampframe.design.sizing.tables import steel_weight
from dampframe.motions.synthesis import synthesize
from dampframe.structure.strengths import least_yield_moment
from dampframe.study.loader import study_from_dict
from dampframe.workflows.project import Project
from dampframe.workflows.refinement.advice import NoDesignError
from dampframe.workflows.refinement.shaking import ADVISED_MOTIONS

SEEDS = range(201, 213)
SPECTRA = {
    "Japan, soil 1": {"code": "japan", "soil_type": 1},
    "Japan, soil 2": {"code": "japan", "soil_type": 2},
    "EC8 C, 0.4 g": {"code": "ec8", "ground_type": "C", "a_g": "0.4 g"},
    "EC8 D, 0.3 g": {"code": "ec8", "ground_type": "D", "a_g": "0.3 g"},
}
OTHERWISE = {
    "": {},
    "fixed feet": {"frames[1].base": "fixed", "frames[1].beams": [{"section": "G"}], "sections.F": None},
    "Rayleigh damping": {"damping": None},
    "3% damping": {"damping.ratio": 0.03},
    "P-delta": {"analysis.p_delta": True},
    "one bay for dampers": {"frames[1].devices[1].bays": 2},
}
FRAMES = [  # stories, bays, 1 / limit, spectrum, and how it differs from the paper's model
    (4, 3, 100, "Japan, soil 1", ""),
    (4, 4, 120, "EC8 C, 0.4 g", "fixed feet"),
    (5, 3, 67, "EC8 D, 0.3 g", "P-delta"),
    (6, 4, 80, "Japan, soil 2", ""),
    (7, 3, 100, "EC8 C, 0.4 g", "Rayleigh damping"),
    (8, 3, 75, "Japan, soil 1", "3% damping"),
    (9, 4, 120, "EC8 D, 0.3 g", ""),
    (10, 3, 90, "Japan, soil 2", "fixed feet"),
    (12, 4, 110, "EC8 C, 0.4 g", ""),
    (14, 3, 67, "Japan, soil 2", "P-delta"),
    (16, 4, 120, "EC8 D, 0.3 g", "Rayleigh damping"),
    (18, 3, 100, "Japan, soil 1", ""),
    (20, 4, 100, "Japan, soil 2", ""),
    (7, 3, 110, "Japan, soil 2", "one bay for dampers"),  # the last two ask for too much
    (12, 3, 120, "Japan, soil 2", ""),
]
SHAKEN = FRAMES[:9:2]  # every second, up to twelve stories


def frame_study(stories, bays, limit, spectrum, otherwise):
    """Three like frames with bays of 7 m, 150 t on each bay's floor, and a place for a damper column in each bay."""
    column, width, depth = (round(20 * (a + b * stories)) / 20 for a, b in ((0.75, 0.025), (0.45, 0.015), (0.7, 0.015)))
    data = {
        "format": 1,
        "units": "kN-m",
        "building": {
            "story_heights": [4.2] + [3.2] * (stories - 1),
            "floor_masses": 150 * bays,
            "materials": {"concrete_strength": f"{27 + stories} MPa", "bar_strength": "429 MPa"},
        },
        "sections": {
            "C": {"kind": "rc", "width": column, "depth": column},
            "G": {"kind": "rc", "width": width, "depth": depth},
            "F": {"kind": "rc", "width": column, "depth": 2 * depth},
        },
        "frames": [
            {
                "count": 3,
                "bays": [7] * bays,
                "base": "pinned",
                "columns": [{"section": "C", "hinges": "none"}, {"stories": 1, "hinges": "bottom"}],
                "beams": [{"section": "G"}, {"floors": 0, "section": "F"}],
                "devices": [{"kind": "damper_column", "bays": f"1-{bays}"}],
            }
        ],
        "hazard": {"spectrum": SPECTRA[spectrum]},
        "design": {"method": "displacement", "drift_limit": f"1/{limit}", "refine": True},
        "damping": {"ratio": 0.05, "model": "stiffness", "reference": "bare"},
        "analysis": {"engine": "compiled"},
    }
    return study_from_dict(data, "frame.toml").with_values(OTHERWISE[otherwise])


@cache
def motions(spectrum, seeds):
    return [synthesize(spectrum, seed) for seed in seeds]


def judged(project, seeds):
    """The governing mean drift over the limit, and the largest usage in any run of an end that must not yield."""
    spec, analyses, members = project.study.spec, project.analyses, project.building.members
    records = motions(spec.hazard.spectrum.spectrum(), seeds)
    settings = replace(spec.analysis.history_settings(), free_vibration=1.0, keep_series=False)
    histories = analyses.histories(records, spec.damping.damping(), settings)
    if any(history.response is None for history in histories):
        return np.inf, np.inf
    peaks = [history.response.peak for history in histories]
    loads = analyses.model().members.axial_load
    strengths = [
        [np.nan if each.can_yield(side) else least_yield_moment(each.at_end(side), load) for side in (0, 1)]
        for each, load in zip(members, loads, strict=True)
    ]
    bending = np.nanmax([peak.member_moment / strengths for peak in peaks])
    columns = np.nanmax([column_usage(analyses.model(), history.response).ratio for history in histories])
    return np.mean([peak.drift_ratio for peak in peaks], axis=0).max() / spec.design.drift_limit, max(bending, columns)


def designed(study, runner):
    """The project, after any changes that the program advises, and those changes."""
    project = Project(study, runner)
    try:
        project.design  # noqa: B018
    except NoDesignError as error:
        return Project(study.with_values(error.changes), runner), error.changes
    return project, {}


def row(case, runner):
    pushed, changes = designed(frame_study(*case), runner)
    drift, ends = judged(pushed, SEEDS)
    shaken = ""
    if case in SHAKEN:
        project, _ = designed(frame_study(*case).with_values({"design.motions": ADVISED_MOTIONS}), runner)
        shaken_drift, shaken_ends = judged(project, SEEDS)
        shaken, ends = f"{shaken_drift:.1%}", max(ends, shaken_ends)
    steel = steel_weight(pushed.design.structure) + bar_weight(pushed.building)
    passes = len(pushed.design.document()["details"]["refinement_passes"]["pass"])
    stories, bays, limit, spectrum, otherwise = case
    return [
        *(stories, bays, f"1/{limit}", spectrum, otherwise),
        *(f"{steel / 1e3:.0f}", passes, f"{drift:.1%}", shaken, f"{ends:.2f}"),
        ", ".join(f"{key} = {value}" for key, value in changes.items()),
    ]


def main():
    warnings.simplefilter("ignore", DampframeWarning)
    with Runner() as runner:
        if sys.argv[1:] == ["rc10"]:
            study = load_study(Path(__file__).parents[1] / "models" / "rc10.toml")
            for count in (0, ADVISED_MOTIONS):
                project = Project(study.with_values({"design.motions": count}), runner)
                drift, ends = judged(project, range(8, 32))
                print(f"motions = {count}: governing mean drift {drift:.1%} of the limit; ends up to {ends:.2f}")
            return
        print(
            "| Stories | Bays | Limit | Spectrum | Model | Steel [kN] | Passes | Drift | With `motions` "
            "| Ends | Advice |"
        )
        for case in FRAMES:
            print("|", " | ".join(map(str, row(case, runner))), "|", flush=True)


if __name__ == "__main__":
    main()
