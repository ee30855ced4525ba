"""A suite of real histories is disturbed in the middle, and then run again."""

import os
import re
import signal
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest
from sample_jobs import is_gone, wait_until
from sample_suite import write_study

from dampframe.workflows.ida.run import run_ida

pytestmark = [
    pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals"),
    pytest.mark.filterwarnings("ignore:percentiles and fragilities of fewer"),
]


@pytest.fixture
def study(tmp_path):
    return write_study(tmp_path, records=3)


@pytest.fixture
def running(study, tmp_path):
    """`dampframe ida` in a process group of its own, as a shell starts it."""
    (tmp_path / "scratch").mkdir()
    with (tmp_path / "err").open("w") as err:
        process = psutil.Popen(
            [sys.executable, "-m", "dampframe", "ida", study, "--jobs", "2"],
            cwd=tmp_path,
            env=os.environ | {"TMPDIR": str(tmp_path / "scratch")},
            stdout=subprocess.DEVNULL,
            stderr=err,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
    yield process
    with suppress(psutil.NoSuchProcess):
        process.kill()
    process.wait()


def entries(folder):
    """Each finished job's file, with what changes if it is written again."""
    return {file: (file.stat().st_ino, file.stat().st_mtime_ns) for file in folder.glob("study-results/cache/*.npz")}


def test_a_killed_worker_and_then_a_killed_main_process_lose_nothing(running, study, tmp_path, cli):
    wait_until(lambda: len(entries(tmp_path)) >= 6)
    victim = next(child for child in running.children() if "--process-name" in child.cmdline())
    victim.kill()
    count = len(entries(tmp_path))
    wait_until(lambda: len(entries(tmp_path)) >= count + 6)
    family = running.children(recursive=True)
    running.kill()
    assert running.wait() == -signal.SIGKILL
    wait_until(lambda: all(is_gone(process.pid) for process in family))
    finished = entries(tmp_path)

    resumed = cli("ida", study, "--json")
    assert resumed.code == 0
    assert resumed.json == run_ida(study).to_json()
    assert finished.items() < entries(tmp_path).items()
    assert int(re.search(r"(\d+) from the cache", resumed.err)[1]) == len(finished) - 1  # one is the gravity analysis


def test_ctrl_c_leaves_the_finished_jobs_and_nothing_else(running, tmp_path):
    wait_until(lambda: len(entries(tmp_path)) >= 4)
    family, finished = running.children(recursive=True), entries(tmp_path)
    os.killpg(running.pid, signal.SIGINT)
    assert running.wait(60) == 130
    wait_until(lambda: all(is_gone(process.pid) for process in family))
    assert finished.items() <= entries(tmp_path).items()
    said = [line for line in (tmp_path / "err").read_text().splitlines() if "so far" not in line]
    assert said[-1].startswith("stopped; finished analyses are kept in study-results/cache")
    assert not any("Traceback" in line or "leaked" in line for line in said)
    assert not list((tmp_path / "scratch").iterdir())
