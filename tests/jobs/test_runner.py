import errno
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import psutil
import pytest
from sample_jobs import Act, Square, is_gone, starts, wait_until

from dampframe.basics import limits
from dampframe.basics.errors import AnalysisError, DampframeError, DampframeWarning, InputError
from dampframe.jobs import JobFailure, Runner, fingerprint, worker
from dampframe.jobs import runner as runner_module
from dampframe.jobs.job import ImportJob
from dampframe.jobs.local import LocalMachine
from dampframe.motions.record import Record
from dampframe.structure.laws import Bilinear, Wen


@pytest.fixture
def diary(tmp_path):
    (tmp_path / "diary").mkdir()
    return tmp_path / "diary"


def squares(diary, count):
    return [Square(number, str(diary)) for number in range(count)]


def numbers(results):
    return [result.item() for result in results]


def test_results_keep_the_order_of_the_jobs_whichever_ends_first(diary):
    (diary / "hold0").touch()

    def release_the_first(progress):
        if progress.done == 3:
            (diary / "hold0").unlink(missing_ok=True)

    with Runner(2, progress=release_the_first) as runner:
        assert numbers(runner.run(squares(diary, 4))) == [0, 1, 4, 9]
    assert os.getpid() not in {pid for _, pid in starts(diary)}


def test_workers_use_one_thread():
    with Runner(1) as runner:
        assert runner.one(Act("threads")) == 1


def test_what_a_job_prints_goes_to_the_log_alone(capfd):
    with Runner(1) as runner:
        runner.run([Act("print"), Act(), Act("flood")])
    assert capfd.readouterr() == ("", "")
    assert runner.log.startswith("== print\nto descriptor 1\nto descriptor 2\nfrom Python\n\n== flood\nfirst\n")
    assert runner.log.endswith("again\nlast\n")
    assert len(runner.log) < 2 * worker.LOG_BYTES


def test_the_log_of_a_long_suite_is_bounded(monkeypatch):
    monkeypatch.setattr(runner_module, "LOG_CHARACTERS", 120)
    with Runner(1) as runner:
        runner.run([Act("print")] * 5)
    assert runner.log.count("== print") == 2
    assert "3 earlier jobs" in runner.log


def test_a_job_that_ends_its_process_fails_alone_with_the_end_of_its_log():
    with Runner(1) as runner:
        before, failure, after = runner.run([Square(2), Act("exit"), Square(3)])
    assert numbers([before, after]) == [4, 9]
    assert (failure.label, failure.reason) == ("exit", "crashed")
    assert "EXIT(255)" in failure.message and failure.message.endswith("FATAL: no such node")


def test_opensees_calling_exit_does_not_end_the_caller(capfd):
    with Runner(1) as runner, pytest.raises(AnalysisError, match=r"(?s)zero length: the worker process died.*length"):
        runner.one(Act("zero length"))
    assert capfd.readouterr() == ("", "")


def test_errors_keep_their_type_and_are_not_cached(tmp_path):
    with Runner(1, cache=tmp_path) as runner:
        with pytest.raises(InputError, match=r"^the story is too soft$"):
            runner.one(Act("refuse"))
        assert runner.run([Act("fault")]) == [JobFailure("fault", "error", "KeyError: 'tag'")]
    assert "Traceback" in runner.log
    assert not list(tmp_path.iterdir())


def test_the_time_limit_stops_one_job_and_its_process(diary):
    (diary / "hold0").touch()
    with Runner(1, time_limit=1.5) as runner:
        failure, result = runner.run(squares(diary, 2))
    assert (failure.reason, result.item()) == ("time_limit", 1)
    assert is_gone(dict(starts(diary))[0])


def test_a_killed_worker_is_replaced_and_its_job_run_again(diary):
    (diary / "hold1").touch()

    def kill_once(_):
        if (diary / "hold1").exists() and (pid := dict(starts(diary)).get(1)):
            psutil.Process(pid).kill()
            (diary / "hold1").unlink()

    with Runner(1, progress=kill_once) as runner:
        assert numbers(runner.run(squares(diary, 3))) == [0, 1, 4]
    assert [number for number, _ in starts(diary)] == [0, 1, 1, 2]


def test_workers_are_recycled(monkeypatch):
    monkeypatch.setattr(worker, "CALLS_PER_PROCESS", 2)
    with Runner(1) as runner:
        pids = runner.run([Act()] * 4)
    assert max(map(pids.count, pids)) == 2


def test_a_stream_takes_jobs_only_as_it_needs_them_and_stops_them_when_left(diary):
    taken = []
    (diary / "hold1").touch()

    def jobs():
        for job in squares(diary, 50):
            taken.append(job)
            yield job

    with Runner(1) as runner:
        stream = runner.stream(jobs())
        assert next(stream)[0] == 0
        pid = wait_until(lambda: dict(starts(diary)).get(1))
        stream.close()
        wait_until(lambda: is_gone(pid))
        assert runner.one(Square(5)) == 25
    assert len(taken) == 2


def test_the_jobs_of_a_stream_may_come_from_the_same_runner():
    with Runner(1) as runner:
        jobs = (Square(int(runner.one(Square(number)).item())) for number in (2, 3))
        assert numbers(runner.run(jobs)) == [16, 81]


def test_too_many_jobs_are_refused_before_any_runs(diary):
    with Runner(1) as runner, pytest.raises(InputError, match="100,001 analyses are more than the limit"):
        runner.run([Square(1, str(diary))] * (limits.JOBS + 1))
    assert not starts(diary)


def test_only_missing_and_damaged_entries_are_computed(diary, tmp_path):
    cache, reports = tmp_path / "cache", []
    with Runner(1, cache=cache, progress=reports.append) as runner:
        runner.run(squares(diary, 5))
        files = [cache / f"{fingerprint.job_key(job)[:40]}.npz" for job in squares(diary, 5)]
        assert np.load(files[2], allow_pickle=False)["0"] == 4
        files[0].write_bytes(files[0].read_bytes()[:-100])
        files[1].write_bytes(files[4].read_bytes())
        files[2].write_bytes(files[2].read_bytes().replace(np.float64(4).tobytes(), np.float64(5).tobytes()))
        assert numbers(runner.run(squares(diary, 6))) == [0, 1, 4, 9, 16, 25]
    assert [number for number, _ in starts(diary)[5:]] == [0, 1, 2, 5]
    assert (reports[-1].done, reports[-1].reused, reports[-1].finished) == (6, 2, True)


def test_workers_start_early_unless_the_cache_may_hold_all_jobs(diary, tmp_path, monkeypatch):
    seen, execute = [], LocalMachine.execute
    monkeypatch.setattr(LocalMachine, "execute", lambda self, job, *more: seen.append(job) or execute(self, job, *more))
    for _ in range(2):
        with Runner(1, cache=tmp_path / "cache") as runner:
            runner.start_early("json")
            assert numbers(runner.run(squares(diary, 2))) == [0, 1]
    assert seen == [ImportJob(("json",)), *squares(diary, 2)]
    assert len(list((tmp_path / "cache").glob("*.npz"))) == 2


def test_a_cached_job_repeats_its_warning_and_its_log(tmp_path):
    seen = []
    for _ in range(2):
        with Runner(1, cache=tmp_path) as runner, pytest.warns(DampframeWarning, match="story 3"):
            seen.append((runner.run([Act("warn"), Act("print")]), runner.log))
    assert seen[0] == seen[1]


def test_any_change_of_input_or_software_changes_the_key(monkeypatch):
    record = Record("A", 0.01, np.array([0.0, 1.0]))
    inputs = [
        record,
        replace(record, dt=np.nextafter(0.01, 1)),
        replace(record, acceleration=np.array([0.0, np.nextafter(1, 2)])),
        replace(record, acceleration=np.array([[0.0, 1.0]])),
        Bilinear(1.0, 2.0, 0.0, 2.0),
        Wen(1.0, 2.0, 0.0, 2.0),
        ((1, 2), 3),
        (1, (2, 3)),
        ("a", "b"),
        ("a','b",),
        None,
        "None",
    ]
    keys = {fingerprint.job_key(Square(each)) for each in inputs}
    assert len(keys) == len(inputs)
    assert fingerprint.job_key(Square(replace(record, dt=np.float64(0.01)))) in keys
    monkeypatch.setitem(fingerprint.software(), "openseespy", "0.1")
    assert fingerprint.job_key(Square(record)) not in keys


def test_two_runs_share_a_cache(diary, tmp_path):
    def run(_):
        with Runner(1, cache=tmp_path / "cache") as runner:
            return numbers(runner.run(squares(diary, 30)))

    expected = [number**2 for number in range(30)]
    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(run, range(2))) == [expected, expected]
    computed = len(starts(diary))
    assert run(2) == expected
    assert len(starts(diary)) == computed
    assert len(list((tmp_path / "cache").iterdir())) == 30


def test_a_full_disk_stops_the_suite(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with Runner(1, cache=tmp_path) as runner, pytest.raises(DampframeError, match="the disk is full"):
        runner.run([Square(1), Square(2)])


def test_a_script_needs_no_main_guard_and_may_define_its_own_job(tmp_path):
    (tmp_path / "script.py").write_text(
        "import dataclasses, sys\n"
        "from dampframe.jobs import Runner\n"
        "@dataclasses.dataclass(frozen=True)\n"
        "class Version:\n"
        "    label = 'version'\n"
        "    def run(self) -> bool:\n"
        "        from dampframe.opensees.loading import load_opensees\n"
        "        return bool(load_opensees().version())\n"
        "print('once', Runner().one(Version()), 'openseespy' in sys.modules)\n"
    )
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout, done.stderr) == (0, "once True False\n", "")
