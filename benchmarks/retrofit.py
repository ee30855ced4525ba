"""Retrofits twelve old frames with the method's defaults, and runs each under twelve motions that it has not seen.

python benchmarks/retrofit.py [--jobs N] [--motions N] [--real]
"""

import argparse
from dataclasses import replace

import numpy as np
from old_frames import old_frame

from dampframe.basics.units import GRAVITY
from dampframe.design.sizing.tables import steel_weight
from dampframe.jobs import Runner
from dampframe.motions.design_spectra import eurocode_spectrum
from dampframe.motions.p695 import p695_components
from dampframe.motions.scaling import fit_to_spectrum
from dampframe.motions.synthesis import synthesize
from dampframe.search.motions import shortened
from dampframe.workflows.project import opened

WEAK, MEDIUM = {"masonry": "weak"}, {"masonry": "medium", "opening": "10%"}
OPEN = {"open_stories": [1], "first_height": 3.6}
FRAMES = {
    "3, no walls": {"stories": 3, "bays": (5, 5), "ground": 0.25, "limit": "1.2%"},
    "3, open ground story": {"stories": 3, "bays": (4, 5, 4), "walls": MEDIUM, **OPEN, "ground": 0.25},
    "4, no walls, friction": {"stories": 4, "bays": (5, 4, 5), "ground": 0.2, "device": {"kind": "friction"}},
    "4, walls": {"stories": 4, "bays": (5, 5, 5), "walls": WEAK, "ground": 0.3},
    "5, no walls": {"stories": 5, "bays": (4, 4, 4), "ground": 0.3, "limit": "1.5%"},
    "5, open ground story": {"stories": 5, "bays": (5, 4, 5), "walls": MEDIUM, **OPEN, "ground": 0.25},
    "6, walls": {"stories": 6, "bays": (4.5, 4.5, 4.5), "walls": MEDIUM, "ground": 0.25, "limit": "0.8%"},
    "6, open third story": {"stories": 6, "bays": (5, 5), "walls": MEDIUM, "open_stories": [3], "ground": 0.25},
    "7, no walls, chevrons": {"stories": 7, "bays": (5, 5, 5), "ground": 0.2, "device": {"arrangement": "chevron"}},
    "7, open ground story": {"stories": 7, "bays": (4, 4, 4), "walls": WEAK, **OPEN, "ground": 0.3, "limit": "1.2%"},
    "8, no walls": {"stories": 8, "bays": (4.5, 4.5, 4.5), "ground": 0.25},
    "8, open ground story": {"stories": 8, "bays": (5, 4, 5), "walls": MEDIUM, **OPEN, "ground": 0.3},
}


def real_records(spectrum, period):
    """One component of each of FEMA P695's 22 far-field pairs, fitted to the spectrum from 0.2 to 2 periods."""
    records = [shortened(each.record) for each in p695_components("far_field")[::2]]
    return fit_to_spectrum(records, spectrum, (0.2 * period, 2 * period))


def mean_drift(spec, analyses, records):
    """That of the worst story; infinite after a collapse."""
    settings = replace(spec.analysis.history_settings(), free_vibration=0.0, keep_series=False)
    runs = analyses.histories(records, spec.damping.damping(), settings)
    if not all(run.response for run in runs):
        return np.inf
    return np.mean([run.response.peak.drift_ratio for run in runs], axis=0).max()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--motions", type=int, default=7, help="design.motions; 0 for pushovers alone")
    parser.add_argument("--real", action="store_true", help="real records in place of the synthesized motions")
    arguments = parser.parse_args()
    unseen = [synthesize(eurocode_spectrum(GRAVITY, "C"), seed) for seed in range(13, 25)]
    print("Stories | a_g | Limit | As built, pushover | Steel | Largest mean drift over the limit")
    ratios = []
    with Runner(jobs=arguments.jobs) as runner:
        for name, frame in FRAMES.items():
            with opened(old_frame(**frame).with_values({"design.motions": arguments.motions}), runner) as project:
                spec, design = project.study.spec, project.design
                records = [record.scaled(frame["ground"]) for record in unseen]
                if arguments.real:
                    records = real_records(spec.hazard.spectrum.spectrum(), project.analyses.modes().first_period)
                ratios.append(mean_drift(spec, project.analyses, records) / design.drift_limit)
            before = design.details[0].document()["as_built"]
            before = "no point" if before[0] is None else f"{max(before):.1%}"
            steel = f"{steel_weight(design.structure) / GRAVITY / 1000:.1f} t"
            print(
                f"{name} | {frame['ground']} g | {design.drift_limit:.1%} | {before} | {steel} | {ratios[-1]:.0%}",
                flush=True,
            )
    within = sum(0.7 <= ratio <= 1.05 for ratio in ratios)
    print(f"{within} of {len(ratios)} within 70 to 105%; the largest is {max(ratios):.0%}")


if __name__ == "__main__":
    main()
