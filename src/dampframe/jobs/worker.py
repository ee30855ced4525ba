"""A child process in which OpenSees may keep its global state, print, crash and call `exit()`."""

import multiprocessing
import os
import pickle
import re
import shutil
import signal
import sys
import tempfile
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, CancelledError, Future, wait
from pathlib import Path
from typing import Any, TypeVar

import loky
import psutil

from dampframe.basics.errors import AnalysisError
from dampframe.compiling import machine_code

T = TypeVar("T")

CALLS_PER_PROCESS = 100  # OpenSees leaks a little with every model
LOG_BYTES = 8_000
_POLL = 0.1
_BUSY = "compiling"
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS", "NUMBA_NUM_THREADS"), "1"
)
_STARTING = threading.Lock()


class WorkerDied(AnalysisError):
    """The process ended in the middle of a call."""


class OutOfTime(AnalysisError):
    """A call passed its time limit."""


class Worker:
    """Runs one call at a time. Its process starts with the first call, and anew after a call that it did not survive.

    The process works in a scratch folder, so a call must not rely on a relative path.
    """

    def __init__(self) -> None:
        self._scratch = tempfile.TemporaryDirectory(prefix="dampframe-", ignore_cleanup_errors=True)
        self._folder = Path(self._scratch.name)
        self._executor: Any = None
        self._calls = 0

    def call(
        self, function: Callable[[Any], T], argument: Any, *, time_limit: float | None, cancelled: Callable[[], bool]
    ) -> T:
        """`function(argument)` in the process. Once `cancelled()` is true, it is killed: `CancelledError`."""
        # loky renews a process that a large building has made grow, and takes that for a leak.
        warnings.filterwarnings("ignore", "A worker was restarted while some jobs", UserWarning, "loky")
        if self._calls >= CALLS_PER_PROCESS:
            self._kill()
        self._folder.mkdir(mode=0o700, exist_ok=True)  # a cleaner of temporary files may have been here
        (self._folder / "log").write_bytes(b"")
        (self._folder / _BUSY).unlink(missing_ok=True)
        try:
            if self._executor is None:
                self._await(self._start((function, type(argument))), None, cancelled)
            self._calls += 1
            self._await(self._executor.submit(_answer, function, argument, self._folder), time_limit, cancelled)
        except BaseException as error:
            self._kill()
            if isinstance(error, BrokenExecutor):
                how = re.search(r"\{(\w+\(-?\d+\))\}", str(error))
                raise WorkerDied(
                    "the worker process died" + (f" with {how[1].replace('UNKNOWN', 'EXIT')}" if how else "")
                ) from error
            raise
        answer: T = pickle.loads((self._folder / "answer").read_bytes())
        return answer

    def log(self) -> str:
        """What the last call printed; of a long text, the start and the end."""
        with (self._folder / "log").open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            if size <= LOG_BYTES:
                text = file.read()
            else:
                text = file.read(LOG_BYTES // 2) + f"\n[{size - LOG_BYTES:,} bytes left out]\n".encode()
                file.seek(size - LOG_BYTES // 2)
                text += file.read()
        return text.decode(errors="replace").replace("Process 0 Terminating", "").strip()

    def close(self) -> None:
        """End the process and remove its files."""
        self._kill()
        self._scratch.cleanup()

    def notice(self) -> str:
        """What the process is compiling, if it is."""
        try:
            return (self._folder / _BUSY).read_text(encoding="utf-8", errors="replace")
        except OSError:
            return ""

    def _await(self, future: Future[Any], time_limit: float | None, cancelled: Callable[[], bool]) -> None:
        """The time that goes into compiling does not count toward the limit."""
        spent, last = 0.0, time.monotonic()
        while not wait([future], _POLL).done:
            now = time.monotonic()
            if not (self._folder / _BUSY).exists():
                spent += min(now - last, 20 * _POLL)  # a longer gap means that the machine slept
            last = now
            if cancelled():
                raise CancelledError
            if time_limit is not None and spent > time_limit:
                raise OutOfTime(f"stopped at the time limit of {time_limit:g} s; raise analysis.time_limit")
        future.result()

    def _kill(self) -> None:
        executor, self._executor, self._calls = self._executor, None, 0
        if executor is not None:
            executor.shutdown(kill_workers=True)

    def _start(self, names: tuple[Any, ...]) -> Future[Any]:
        """Starts the process and has it import these functions and classes, which no time limit counts."""
        with _STARTING:
            self._executor = loky.ProcessPoolExecutor(
                1,
                initializer=_settle,
                initargs=(self._folder, os.getpid()),
                env=_ONE_THREAD | machine_code.environment(),
            )
            # A Dask worker is a daemon, which may have no children lest it orphan them; ours ends with its parent.
            parent = multiprocessing.current_process()
            was_daemon, parent.daemon = parent.daemon, False
            # The child inherits this mask, so that Ctrl-C cannot make it print a traceback while it starts.
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT}) if sys.platform != "win32" else set()
            try:
                ready: Future[Any] = self._executor.submit(len, names)
                return ready
            finally:
                parent.daemon = was_daemon
                if sys.platform != "win32":
                    signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _settle(folder: Path, parent: int) -> None:
    """In the child: print to the log, leave Ctrl-C to the parent, and do not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    log = os.open(folder / "log", os.O_WRONLY | os.O_APPEND | os.O_CREAT)
    for descriptor in (1, 2):
        os.dup2(log, descriptor)
    sys.stdout = sys.stderr = os.fdopen(log, "w", buffering=1, encoding="utf-8", errors="replace")
    os.chdir(folder)
    machine_code.busy_file = folder / _BUSY
    tempfile.tempdir = str(folder)  # so that a killed call leaves no files behind
    threading.Thread(target=_end_with, args=(parent, folder), daemon=True).start()


def _end_with(parent: int, folder: Path) -> None:
    try:
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.5)
    except psutil.NoSuchProcess:
        pass
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)


def _answer(function: Callable[[Any], Any], argument: Any, folder: Path) -> None:
    """In the child. The answer goes by file: a process killed halfway through a pipe would hang its reader."""
    answer = pickle.dumps(function(argument))
    sys.stdout.flush()
    (folder / "answer").write_bytes(answer)
