"""The unit of work that is sent to a worker process."""

import importlib
from dataclasses import dataclass
from typing import Protocol, TypeVar

Result_co = TypeVar("Result_co", covariant=True)


class Job(Protocol[Result_co]):
    """A frozen dataclass whose fields hold all that determines its result.

    Fields and results are made of dataclasses, tuples, strings, numbers, None and numpy arrays, and `run` has a
    return annotation, so that a job can be hashed and its result stored without pickle.

    A job with a true `is_disposable` is so quick that the cache keeps its result only if that is small.
    One with a true `is_light` is quick and needs no OpenSees, so it may be run in the caller's process.
    """

    @property
    def label(self) -> str:
        """What to call the job in progress bars and errors."""

    def run(self) -> Result_co:
        """Do the work. This may start OpenSees, and so belongs in a worker process."""


@dataclass(frozen=True)
class ImportJob:
    """Has a worker import the `modules` that later jobs need."""

    modules: tuple[str, ...]
    label = "starting a worker"

    def run(self) -> None:
        for module in self.modules:
            importlib.import_module(module)
