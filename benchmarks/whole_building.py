"""How the time and the memory of a whole building's analyses and checks grow with the number of its members.

    python benchmarks/whole_building.py [--pairs 11] [--seconds 8] [--no-checks] [--sizes 5x6 10x8 20x12]

A size is stories x frames. Half of the frames run each way, on a square grid, and share all their columns. They are
steel moment frames, with buckling-restrained braces in those of the perimeter. The pairs are made of the seven shipped
records, which `--seconds` cuts short. Each size runs in a new process, with one worker: its histories, and then the
pushovers and checks of `run`. Times are processor times, and the memory is the sum of the two processes' peaks.
A taller building has more steps, since its free vibration lasts ten periods.
"""

import one_thread  # noqa: F401

# isort: split
import argparse
import itertools
import resource
import subprocess
import sys
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import psutil

from dampframe.basics.errors import DampframeWarning
from dampframe.jobs import Runner
from dampframe.jobs.local import dismiss_idle
from dampframe.motions.record import Record
from dampframe.study.loader import Study, study_from_dict
from dampframe.workflows.full_run.judging import analyse_and_judge
from dampframe.workflows.history.run import history_job, history_of, suites_of
from dampframe.workflows.project import Project

RECORDS = sorted((Path(__file__).parents[1] / "records").rglob("japan_soil2_*.at2"), key=lambda path: path.name)
BAY = 6.0


def whole_building(stories: int, frames: int, pairs: int) -> Study:
    lines = frames // 2
    width = BAY * (lines - 1)
    tables: list[dict[str, Any]] = []
    for angle, line in itertools.product((0, 90), range(lines)):
        braces = [{"kind": "brb", "bays": 1, "core_area": f"{60 * stories * lines} mm2"}]
        tables.append(
            {
                "name": f"{'XY'[angle > 0]}{line + 1}",
                "position": [BAY * line, 0] if angle else [0, BAY * line],
                "angle": angle,
                "bays": [BAY] * (lines - 1),
                "gravity": "beams",
                "columns": [{"section": "HSS22x22x7/8"}],
                "beams": [{"section": "W21x62"}],
                "devices": braces if line in (0, lines - 1) else [],
            }
        )
    building = {"stories": stories, "story_heights": 3.6, "floor_masses": f"{0.7 * (width + 2) ** 2} t"}
    chosen = itertools.islice(itertools.combinations(map(str, RECORDS), 2), pairs)
    return study_from_dict(
        {
            "format": 1,
            "units": "kN-m",
            "building": building | {"mass_centre": [0.55 * width] * 2, "materials": {"yield_stress": "345 MPa"}},
            "frames": tables,
            "hazard": {"spectrum": {"code": "japan", "soil_type": 2}},
            "damping": {"ratio": 0.02},
            "analysis": {"engine": "compiled", "p_delta": True, "time_step": 0.01},
            "checks": {"drift_limit": "2%"},
            "records": [{"file": along, "across": across} for along, across in chosen],
        }
    )


def cut(record: Record, seconds: float) -> Record:
    across = record.across and cut(record.across, seconds)
    return replace(record, acceleration=record.acceleration[: round(seconds / record.dt)], across=across)


def processor_time() -> float:
    """Of this process and its workers, alive or ended."""
    process = psutil.Process()
    return sum(sum(each.cpu_times()[:4]) for each in (process, *process.children(recursive=True)))


def measure(size: str, options: argparse.Namespace) -> str:
    stories, frames = map(int, size.split("x"))
    study = whole_building(stories, frames, options.pairs)
    with Runner(jobs=1) as runner:
        project = Project(study.with_values({"analysis.free_vibration": 0}) if options.seconds else study, runner)
        suites = suites_of(project)
        if options.seconds:
            suites = tuple(
                replace(each, records=tuple(cut(r, options.seconds) for r in each.records)) for each in suites
            )
        prepared = processor_time()
        history = history_of(project, suites, keep_series=False)
        shaken = processor_time()
        if not options.no_checks:
            analyse_and_judge(project, suites, history=history)
        judged = processor_time()
        steps = sum(history_job(project, record).excitation.steps for suite in suites for record in suite.records)
    dismiss_idle(keep=0)
    memory = sum(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)) / 1e3
    members, ended = len(project.building.members), [run.history.status for run in history.runs].count("ok")
    each_step = 1e6 * (shaken - prepared) / steps / members
    return (
        f"{size}, {members} members: start, model and modes {prepared:.1f} s; {ended} of {len(history.runs)} histories "
        f"ok in {shaken - prepared:.1f} s, {steps} steps, {each_step:.2f} us a member and step; "
        f"pushovers and checks {judged - shaken:.1f} s; {memory:.0f} MB"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--pairs", type=int, default=11)
    parser.add_argument("--seconds", type=float)
    parser.add_argument("--no-checks", action="store_true", help="nor pushovers")
    parser.add_argument("--sizes", nargs="+", default=["5x6", "10x8", "20x12"])
    options = parser.parse_args()
    warnings.simplefilter("ignore", DampframeWarning)
    if len(options.sizes) == 1:
        print(measure(options.sizes[0], options), flush=True)
        return
    for size in options.sizes:
        subprocess.run([sys.executable, *sys.argv, "--sizes", size], check=True)


if __name__ == "__main__":
    main()
