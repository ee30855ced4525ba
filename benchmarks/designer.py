"""The figures of docs/designer.md.

    DAMPFRAME_REFERENCE_DATA=FOLDER python benchmarks/designer.py frames RESULTS [NAME ...]
    python benchmarks/designer.py optimum RESULTS

`frames` designs twenty frames, and runs each under real records of earthquakes that no design sees. `optimum` sets
three small designs against differential evolution's. Each case is kept in the folder RESULTS, and is not run again.
They take about 25 and 8 minutes of one core.
"""

import one_thread  # noqa: F401  # isort: skip

import argparse
import json
import os
import pickle
import time
import warnings
from functools import cache, partial
from pathlib import Path

import numpy as np
from designer_frames import drawn, known
from scipy.optimize import differential_evolution

from dampframe import load_study, run_design, study_from_dict
from dampframe.basics.errors import AnalysisError, InputError
from dampframe.basics.files import write_atomically
from dampframe.jobs import Runner
from dampframe.motions.matching import match_spectrum
from dampframe.motions.p695 import p695_components
from dampframe.motions.reading import read_record
from dampframe.motions.scaling import fit_to_spectrum, spectral_ratios
from dampframe.search.assumed import completed
from dampframe.search.loop import search
from dampframe.search.members import stacked
from dampframe.search.motions import MotionChoice, shortened
from dampframe.search.profile import Profile
from dampframe.search.trial import Sizes
from dampframe.study.motions import suites_from
from dampframe.workflows.history.run import history_of
from dampframe.workflows.methods.performance import sized_by_statics
from dampframe.workflows.methods.performance.judge import DesignJudge
from dampframe.workflows.project import Project

OTHER_EVENTS = ("denali", "erzi", "gazli", "irpinia", "nahanni")  # of the near-field set, and not of the far-field
FILES = {
    "elcentro/elcentro_NS_full.dat": {"units": "g"},
    "taft/Taft_N021E.csv": {"units": "cm/s2"},
    "hachinohe/HACHNS.dat": {"units": "cm/s2"},
    "calitri/Calitri_f200HzDirX.txt": {"units": "g", "dt": 0.005},
    **{f"sac_la/la{number}.dat": {"units": "cm/s2", "dt": 0.02, "wrapped": True} for number in (19, 20)},
}
EVALUATIONS = 320


class InProcess(Runner):
    """Runs each job here, so that the processor time is that of the design, and not of starting workers."""

    def feed(self, take, total):
        return enumerate(job.run() for job in iter(take, None))


@cache
def other_records():
    near = (each for each in p695_components("near_field") if each.origin.event.lower().startswith(OTHER_EVENTS))
    files = (read_record(reference_data() / "records" / name, **options) for name, options in FILES.items())
    return [shortened(record) for record in (*(each.record for each in near), *files)]


def reference_data():
    return Path(os.environ["DAMPFRAME_REFERENCE_DATA"])


def scaled_records(spectrum, period):
    """Each is fitted in amplitude from 0.2 to 2 T; then all, so that their mean meets the spectrum from 0.8 to 2 T."""
    fitted = fit_to_spectrum(other_records(), spectrum, (0.2 * period, 2 * period))
    factor = 1 / mean_share(fitted, spectrum, 0.8 * period, 2 * period)
    return [record.scaled(factor) for record in fitted]


def matched_records(spectrum, folder):
    """The same records, each matched from 0.1 to 6 s. Those of a shape of spectrum are kept in the folder."""
    ordinates = spectrum.acceleration([0.1, 0.3, 0.5, 0.7, 1, 3, 6])
    level = float(ordinates[0])
    path = folder / ("shape " + " ".join(f"{ordinate / level:.3f}" for ordinate in ordinates) + ".pickle")
    if not path.exists():
        matched = [match_spectrum(each, spectrum, (0.1, min(6, 0.49 * each.duration))) for each in other_records()]
        write_atomically(path, pickle.dumps([record.scaled(1 / level) for record in matched]))
    return [record.scaled(level) for record in pickle.loads(path.read_bytes())]


def mean_share(records, spectrum, shortest, longest):
    return float(np.mean([spectral_ratios(record, spectrum, (shortest, longest), 30) for record in records]))


def drift_usages(project, records):
    """Drift over its limit, by level, record and story. A collapse counts with the collapse drift."""
    suites = suites_from(project.study, records, project.analyses.modes().first_period)
    levels = history_of(project, suites, keep_series=False).levels
    collapsed = np.full(project.building.stories, project.study.spec.analysis.collapse_drift)
    drifts = [
        [run.response.peak.drift_ratio if run.response else collapsed for run in each.histories] for each in levels
    ]
    lost = [run.record for each in levels for run in each.histories if not run.response]
    return np.divide(drifts, np.array([each.drift_limits for each in levels])[:, None]), lost


def under_other_records(path):
    project = Project(study := load_study(path), InProcess())
    period, spectrum = project.analyses.modes().first_period, study.spec.hazard.spectrum.spectrum()
    scaled = scaled_records(spectrum, period)
    found = {
        "period": period,
        "scaled_over_spectrum_at_3_to_5_periods": mean_share(scaled, spectrum, 3 * period, 5 * period),
    }
    for name, records in (("scaled", scaled), ("matched", matched_records(spectrum, path.parent))):
        usages, lost = drift_usages(project, records)
        found[f"{name}_mean"] = float(usages.mean(axis=1).max())
        found[f"{name}_median"] = float(np.median(usages, axis=1).max())
        found[f"{name}_lost"] = lost
    return found


def designed(study, output):
    before = time.process_time()
    design = run_design(study, output, runner=InProcess(), force=True)
    found = {"stories": len(design.structure.weights), "seconds": time.process_time() - before}
    return found | {step.name: step.value for step in design.steps} | {"findings": design.assumptions[:6]}


def small_studies():
    common = {
        "format": 1,
        "units": "kN-m",
        "building": {"story_heights": [3.6] * 3, "floor_masses": "150 t", "materials": {"yield_stress": "345 MPa"}},
        "hazard": {"spectrum": {"code": "ec8", "a_g": "0.25 g", "ground_type": "C"}},
        "records": [{"seeds": list(range(1, 8)), "trim": [0, 12], "scale": 1.3}],
        "design": {"method": "performance"},
        "checks": {"drift_limit": "0.8%", "records_govern": True},
    }
    frame = {"count": 2, "bays": [6], "base": "pinned", "gravity_share": "15%", "devices": [{"kind": "brb", "bays": 1}]}
    given = frame | {"columns": [{"section": "HEM300"}], "beams": [{"section": "HEB400"}]}
    new = frame | {"columns": [{"section": "HEB"}], "beams": [{"section": "IPE"}]}
    low = common["building"] | {"story_heights": [3.6] * 2}
    springs = {"stiffness": [6e4, 5e4, 4e4], "yield_strength": [700, 600, 400]}
    bare = {key: value for key, value in common["building"].items() if key != "materials"}
    yield "shear building", common | {"shear_model": springs, "building": bare}
    yield "given frame", common | {"frames": [given]}
    yield "new frame", common | {"frames": [new], "building": low}


def against_evolution(data):
    """Both have the same judge, prices and rules. Evolution is not told the search's result."""
    with InProcess() as runner:
        study, _ = completed(study_from_dict(data))
        problem = sized_by_statics(study, DesignJudge(runner, MotionChoice(study)))
        found = search(problem, lambda _: None)
        count, profile, held, runs = len(problem.groups), Profile(problem.groups, is_smooth=True), [np.inf], []

        def cost(unknowns):
            strengths = profile.allowed(problem.start.strengths * np.exp(unknowns[:count]))
            steps = stacked(problem.ladders, np.round(unknowns[count + 1 :]).astype(int).tolist())
            sizes = Sizes(strengths, unknowns[count], steps)
            try:
                if (price := problem.cost(sizes)) >= min(held):
                    return price
                runs.append(price)
                trial = problem.trial(sizes)
            except (InputError, AnalysisError):
                return 1e12
            held.extend([price] * trial.holds)
            return price if trial.holds else 1.02 * price * max(trial.usage, 1.0) ** 2

        bounds = [(-2.0, 1.0)] * count + [problem.stretches]
        for ladder, step in zip(problem.ladders, problem.start.steps, strict=True):
            bounds.append((max(step - 4, 0), min(step + 5, ladder.last)))
        options = {"popsize": 5, "maxiter": 200, "tol": 1e-3, "polish": False, "seed": 1}
        differential_evolution(cost, bounds, callback=lambda *_, **__: len(runs) >= EVALUATIONS, **options)
    ours = {"cost": found.best.cost, "holds": found.best.holds, "trials": len(found.trials)}
    return ours | {"evolved_cost": min(held), "evolved_trials": len(runs), "ratio": found.best.cost / min(held)}


def kept(path, compute):
    if not path.exists():
        try:
            found = compute()
        except (InputError, AnalysisError) as error:
            found = {"refused": str(error)}
        path.write_text(json.dumps(found), encoding="utf-8")
    found = json.loads(path.read_text(encoding="utf-8"))
    cells = (f"{key} {value:.3g}" if isinstance(value, float) else f"{key} {value}" for key, value in found.items())
    print(path.stem, *cells, sep="\n  ", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", choices=("frames", "optimum"))
    parser.add_argument("results", type=Path)
    parser.add_argument("names", nargs="*", help="the beginnings of the cases' names")
    options = parser.parse_args()
    options.results.mkdir(parents=True, exist_ok=True)
    warnings.simplefilter("ignore")
    cases = dict(small_studies() if options.part == "optimum" else [*drawn(), *known(reference_data())])
    for name in (each for beginning in options.names or [""] for each in cases if each.startswith(beginning)):
        path = options.results / f"{name}.toml"
        if options.part == "optimum":
            kept(path.with_suffix(".json"), partial(against_evolution, cases[name]))
            continue
        kept(path.with_suffix(".json"), partial(designed, cases[name], path))
        if path.exists():
            kept(path.with_suffix(".others.json"), partial(under_other_records, path))


if __name__ == "__main__":
    main()
