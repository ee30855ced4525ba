"""The figures of docs/tuning.md.

    python benchmarks/tuning.py examples [NAME[@LIMIT] ...]   tune the examples; the ten-story one with its bars
    python benchmarks/tuning.py optimum [LIMIT ...]           the total strength against differential evolution's
    python benchmarks/tuning.py thesis [CASE ...]             Tokyay's building; needs DAMPFRAME_REFERENCE_DATA

--cache FOLDER keeps finished histories. Each part takes up to twenty minutes of one core.
"""

import argparse
import os
import sys
import time
import warnings
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
from scipy.optimize import differential_evolution
from tokyay_table import la_record

from dampframe.analysis.excitation import excitation
from dampframe.analysis.shear_solver import ShearSolver
from dampframe.assessment.suite import peak_drift
from dampframe.basics.errors import DampframeWarning
from dampframe.jobs import Runner
from dampframe.mesh.damping import DampingCoefficients
from dampframe.study.loader import load_study
from dampframe.tuning import run_tune
from dampframe.workflows.installation.examples import example_path

EXAMPLES = ("waffle6", "rc10")
KIP, INCH = 4448.2216, 0.0254


def examples(runner, names):
    for case in names or EXAMPLES:
        name, _, limit = case.partition("@")
        study = load_study(example_path(name)).with_values({"tune.members": name == "rc10"})
        result = run_tune(study, runner=runner, drift_limit=limit or None, progress=print)
        print(case, result.headline, *result.findings(), sep="\n  ")
        print(f"  strengths {np.round(result.after.strength / 1e3)} kN")


def evolved(result):
    """The least total strength by differential evolution, which shares only the solver and the records with tune."""
    start, trial = result.before, result.after
    building, spec = start.project.building, result.study.spec
    limits, yield_drift = np.array(trial.history.level().drift_limits), start.strength / start.stiffness
    solver, masses = ShearSolver(building, 1.0), np.array(building.floor_masses)
    period = trial.project.analyses.modes().periods[0]
    settings = replace(spec.analysis.history_settings(), free_vibration=2.0)
    motions = [excitation(record, settings, period) for record in trial.suites[0].records]
    drifts = (np.eye(building.stories) - np.eye(building.stories, k=-1)) / np.sqrt(masses)
    frame = np.array([spring.stiffness for spring in building.story_springs])

    stories, most = building.stories, spec.tune.max_stiffness_ratio

    def cost(unknowns):
        strengths = unknowns[:stories]
        stiffness = strengths / yield_drift
        if most:  # each story has a factor of its own on its yield drift, which tune has not
            stiffness = np.minimum(stiffness / np.exp(unknowns[stories:]), frame * most)
        frequency = np.sqrt(np.linalg.eigvalsh(drifts.T * (frame + stiffness) @ drifts)[0])
        damping = DampingCoefficients(mass=2 * spec.damping.ratio * frequency)
        runs = [solver.run(each, damping, stiffness=stiffness, yield_strength=strengths) for each in motions]
        usage = np.max(np.mean([run.response.peak_drift_ratio for run in runs], axis=0) / limits)
        return strengths.sum() + (usage > 1) * start.strength.sum() * (0.01 + 10 * (usage - 1))

    bounds = [(0, 2 * start.strength.max())] * stories + [np.log([1 / 64, 3])] * (stories if most else 0)
    return differential_evolution(
        cost, bounds, maxiter=200, popsize=90 // len(bounds), tol=1e-3, recombination=0.9, seed=1, polish=False
    )


def optimum(runner, limits):
    for limit, most in product(limits or ("0.75%", "0.4%"), (None, 3.4)):
        study = load_study(example_path("waffle6")).with_values(
            {"tune.max_stiffness_ratio": most, "tune.confidence": "50%"}
        )
        clock = time.process_time()
        result = run_tune(study, runner=runner, drift_limit=limit)
        tuned, middle = result.after.strength.sum(), time.process_time()
        best = evolved(result)
        print(
            f"limit {limit}, max_stiffness_ratio {most}: tune {tuned / 1e3:.0f} kN in {middle - clock:.0f} s "
            f"({result.headline}); evolution {best.fun / 1e3:.0f} kN in {time.process_time() - middle:.0f} s and "
            f"{best.nfev} designs; ratio {tuned / best.fun:.3f}",
            np.round(result.after.strength / 1e3),
            np.round(best.x[: len(result.after.strength)] / 1e3),
            sep="\n  ",
        )


def thesis(runner, cases):
    if not os.environ.get("DAMPFRAME_REFERENCE_DATA"):
        sys.exit("this needs real records: set DAMPFRAME_REFERENCE_DATA to the folder that holds them")
    folder = Path(os.environ["DAMPFRAME_REFERENCE_DATA"]).resolve() / "records"
    la = [la_record(folder / "sac_la", number) for number in range(1, 21)]
    study = load_study(example_path("tokyay_sweep")).with_values({"sweep": None, "tune.devices": "wen"})
    study = study.with_values({"records": la[::2], "tune.check_records": la[1::2]})
    changes = {"drift": {"building.materials.yield_stress": None}, "members": {}}
    for case in cases or changes:
        result = run_tune(study.with_values(changes[case]), runner=runner, progress=print)
        after = result.after
        print(case, result.headline, *result.findings(), sep="\n  ")
        print("  strength [kip]", np.round(after.strength / KIP), "stiffness [kip/in]", end=" ")
        print(np.round(after.stiffness * INCH / KIP), "ratio", np.round(after.stiffness / result.frame_stiffness, 2))
        for label, trial in zip(
            ("before", "after", "before, set aside", "after, set aside"),
            (result.before, after, *(result.checked or ())),
            strict=False,
        ):
            for suite in trial.history.levels:
                worst = np.max([peak_drift(run) for run in suite.responses], axis=1)
                mean = np.mean([peak_drift(run) for run in suite.responses], axis=0)
                within = np.sum(worst <= suite.drift_limits[0])
                print(f"  {label}, {suite.level}: mean {np.round(100 * mean, 3)}%, worst {worst.max():.2%}, ", end="")
                print(f"{within} within the limit of {suite.counts}")
        print("  ", *(row for table in result.frame_demands() for row in table.text_rows(result.units)), sep="\n  ")


if __name__ == "__main__":
    parts = {"examples": examples, "optimum": optimum, "thesis": thesis}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", choices=parts)
    parser.add_argument("cases", nargs="*")
    parser.add_argument("--cache", type=Path)
    parser.add_argument("--jobs", type=int)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", DampframeWarning)
    with Runner(arguments.jobs, cache=arguments.cache) as shared:
        parts[arguments.part](shared, arguments.cases)
