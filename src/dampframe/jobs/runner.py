"""The one way to run jobs: those in the cache are read, and the others go to worker processes."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any, Protocol, Self, TypeVar

from dampframe.basics import limits
from dampframe.basics.errors import InputError, warn
from dampframe.jobs.cache import SMALL_BYTES, Cache
from dampframe.jobs.fingerprint import job_key
from dampframe.jobs.job import ImportJob, Job
from dampframe.jobs.outcome import JobFailure, JobOutcome, perform, unpack
from dampframe.jobs.progress import Progress

R = TypeVar("R")

LOG_CHARACTERS = 1_000_000
_HEARTBEAT = 0.25
_EARLY_WORKERS = 2
_FEW = 2  # light jobs, which are done before another worker has started


class Machines(Protocol):
    """Where jobs are executed."""

    most_slots: int

    def slots(self) -> int:
        """How many jobs can run at once just now."""

    def notice(self) -> str:
        """Why no job can run, if none can."""

    def execute(self, job: Job[Any], time_limit: float | None, cancelled: Callable[[], bool]) -> JobOutcome:
        """Run one job and wait for it. Many threads call this at once."""

    def close(self) -> None:
        """Let go of processes and connections."""


class Runner:
    """Runs jobs in worker processes, so that OpenSees is never in the caller's. Use it in a `with` block.

    `jobs` is how many run at once: by default one a core, or as many as the cluster has threads. `scheduler` is the
    address of a dask.distributed scheduler. Finished jobs are kept in the folder `cache`, and are not run again.
    A job is stopped after `time_limit` seconds. Unless asked, nothing is started before a job has to be computed.
    """

    def __init__(
        self,
        jobs: int | None = None,
        scheduler: str | None = None,
        cache: str | Path | None = None,
        time_limit: float | None = None,
        progress: Callable[[Progress], None] | None = None,
    ) -> None:
        if jobs is not None and jobs < 1:
            raise InputError(f"jobs: {jobs} worker processes cannot run anything; give 1 or more, or leave it out")
        if time_limit is not None and not time_limit > 0:
            raise InputError(f"time_limit: expected seconds above zero, not {time_limit}")
        self._jobs, self._scheduler, self._time_limit = jobs, scheduler, time_limit
        self._cache = None if cache is None else Cache(Path(cache))
        self._show = progress or (lambda _: None)
        self._started: tuple[Machines, ThreadPoolExecutor] | None = None
        self._batches: set[threading.Event] = set()
        self._ahead: dict[int, Future[JobOutcome]] = {}
        self._lock = threading.Lock()
        self._logs: deque[str] = deque()
        self._log_size = self._logs_dropped = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Stop the jobs that still run."""
        for cancelled in list(self._batches):
            cancelled.set()
        started, self._started = self._started, None
        if started:
            started[1].shutdown(cancel_futures=True)
            started[0].close()

    @property
    def log(self) -> str:
        """What the jobs printed, each under its label; of a very long log, the end."""
        dropped = [f"[the output of {self._logs_dropped} earlier jobs is left out]\n"] if self._logs_dropped else []
        return "\n".join([*dropped, *self._logs])

    @property
    def is_local(self) -> bool:
        """Whether the jobs run on this machine."""
        return self._scheduler is None

    def start_early(self, *modules: str) -> None:
        """Has workers start and import these modules, while the caller prepares its jobs.

        Not if the cache has entries, since it may hold them all.
        """
        if self.is_local and self._started is None and (self._cache is None or self._cache.is_empty):
            machines, threads = self._start()
            cancelled = threading.Event()
            self._batches.add(cancelled)
            for _ in range(min(machines.slots(), _EARLY_WORKERS)):
                threads.submit(machines.execute, ImportJob(modules), None, cancelled.is_set)

    @contextmanager
    def running_ahead(self, jobs: Sequence[Job[Any]]) -> Iterator[bool]:
        """Sets jobs going while the caller does other work, and tells whether any had to be computed.

        Within the block, `run` of the same objects waits for them. What still runs at its end is stopped.
        """
        cancelled = threading.Event()
        self._batches.add(cancelled)
        try:
            for job in jobs:
                key = job_key(job) if self._cache else ""
                if not (self._cache and self._cache.find(key)):
                    self._ahead[id(job)] = self._start()[1].submit(self._compute, job, key, cancelled)
            yield any(id(job) in self._ahead for job in jobs)
        finally:
            cancelled.set()
            self._batches.discard(cancelled)
            for job in jobs:
                self._ahead.pop(id(job), None)

    def one(self, job: Job[R]) -> R:
        """The job's result. A failure is raised."""
        (result,) = self.run([job])
        if isinstance(result, JobFailure):
            raise result.exception()
        return result

    def run(self, jobs: Iterable[Job[R]]) -> list[R | JobFailure]:
        """Each job's result or failure, in the order of the jobs."""
        results = dict(self.stream(jobs))
        return [results[index] for index in range(len(results))]

    def stream(self, jobs: Iterable[Job[R]], total: int | None = None) -> Iterator[tuple[int, R | JobFailure]]:
        """Each job's index with its result or failure, as they finish. Few jobs and results are held at once.

        Give the `total` of jobs that have no length, so that the time left can be shown.
        """
        total = len(jobs) if isinstance(jobs, Sized) else total
        _refuse_too_many(total or 0)
        remaining = iter(jobs)
        return self.feed(lambda: next(remaining, None), lambda: total)

    def feed(
        self, take: Callable[[], Job[R] | None], total: Callable[[], int | None]
    ) -> Iterator[tuple[int, R | JobFailure]]:
        """`stream` for jobs that depend on earlier results.

        `take` gives the next job, or None if there is none for now, and is asked again after each result.
        `total` estimates how many there will be in all.
        """
        progress, cancelled, indices = Progress(total()), threading.Event(), count()
        pending: dict[Future[JobOutcome], tuple[int, Job[R]]] = {}
        self._batches.add(cancelled)
        try:
            while True:
                if (not pending or len(pending) < self._window()) and (job := take()) is not None:
                    index = next(indices)
                    _refuse_too_many(index + 1)
                    key = job_key(job) if self._cache else ""
                    if ahead := self._ahead.pop(id(job), None):
                        pending[ahead] = index, job
                    elif kept := self._cache and self._cache.find(key):
                        yield index, self._receive(job, kept, progress, reused=True)
                    elif self._is_quicker_here(job, progress.total):
                        outcome = self._kept(job, key, JobOutcome(perform(job), ""))
                        yield index, self._receive(job, outcome, progress, reused=False)
                    else:
                        pending[self._start()[1].submit(self._compute, job, key, cancelled)] = index, job
                elif not pending:
                    return
                elif finished := wait(pending, _HEARTBEAT, FIRST_COMPLETED).done:
                    future = min(finished, key=lambda each: pending[each][0])
                    index, job = pending.pop(future)
                    yield index, self._receive(job, future.result(), progress, reused=False)
                progress.total = total()
                if pending:
                    progress.label, progress.notice = next(iter(pending.values()))[1].label, self._start()[0].notice()
                self._show(progress)
        finally:
            cancelled.set()
            self._batches.discard(cancelled)
            progress.finished = True
            self._show(progress)

    def _is_quicker_here(self, job: Job[Any], total: int | None) -> bool:
        """Whether to spare a light job the way to a worker, where it would have little company or a long wait."""
        is_free = self.is_local and self._time_limit is None
        has_little_gain = self._started is None or (total is not None and total <= _FEW)
        return is_free and has_little_gain and getattr(job, "is_light", False)

    def _start(self) -> tuple[Machines, ThreadPoolExecutor]:
        with self._lock:
            if self._started is None:
                machines = _machines(self._jobs, self._scheduler)
                self._started = machines, ThreadPoolExecutor(machines.most_slots, "dampframe-job")
            return self._started

    def _window(self) -> int:
        """A second job waits for each slot, so that no worker idles while a result is read."""
        return 2 * self._start()[0].slots()

    def _compute(self, job: Job[Any], key: str, cancelled: threading.Event) -> JobOutcome:
        """In a thread, which stores the result at once, whatever the caller is busy with."""
        if cancelled.is_set() or self._started is None:
            raise CancelledError
        return self._kept(job, key, self._started[0].execute(job, self._time_limit, cancelled.is_set))

    def _kept(self, job: Job[Any], key: str, outcome: JobOutcome) -> JobOutcome:
        if self._cache and isinstance(outcome.answer, bytes) and _is_worth_keeping(job, outcome.answer):
            self._cache.keep(key, outcome.answer, outcome.log)
        return outcome

    def _receive(self, job: Job[R], outcome: JobOutcome, progress: Progress, *, reused: bool) -> R | JobFailure:
        progress.count(reused=reused, failed=isinstance(outcome.answer, JobFailure))
        if outcome.log:
            self._note(f"== {job.label}\n{outcome.log}\n")
        if isinstance(outcome.answer, JobFailure):
            return outcome.answer
        result: R
        result, messages = unpack(job, outcome.answer)
        for message in messages:
            warn(message)
        return result

    def _note(self, text: str) -> None:
        with self._lock:
            self._logs.append(text)
            self._log_size += len(text)
            while self._log_size > LOG_CHARACTERS:
                self._log_size -= len(self._logs.popleft())
                self._logs_dropped += 1


def _is_worth_keeping(job: Job[Any], answer: bytes) -> bool:
    return len(answer) <= SMALL_BYTES or not getattr(job, "is_disposable", False)


def _machines(jobs: int | None, scheduler: str | None) -> Machines:
    if scheduler is None:
        from dampframe.jobs.local import LocalMachine

        return LocalMachine(jobs)
    from dampframe.jobs.cluster import Cluster

    return Cluster(scheduler, jobs)


def _refuse_too_many(jobs: int) -> None:
    limits.refuse_above(limits.JOBS, jobs, "analyses", "use fewer records, intensities or cases, or split the study")
