"""Newmark histories in OpenSees."""

import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from dampframe.analysis.energy import EnergyAccount
from dampframe.analysis.excitation import Excitation
from dampframe.analysis.response import response
from dampframe.analysis.results import History, Status
from dampframe.analysis.settings import HistorySettings
from dampframe.analysis.tally import Tally
from dampframe.analysis.viscous import DampingCoefficients
from dampframe.opensees import solving
from dampframe.opensees.builder import Model
from dampframe.opensees.commands import Command
from dampframe.opensees.engine import Engine, Stepper
from dampframe.opensees.recording import Recorders

_VALUES_A_STRETCH = 30_000  # elements times steps: small enough for the processor's cache


@dataclass(frozen=True, eq=False)
class HistoryJob:
    """One record on one model. The residual drift is a mean over the last periods of the free vibration."""

    record: str
    scale: float
    model: Model
    damping: DampingCoefficients
    excitation: Excitation
    settings: HistorySettings

    @property
    def label(self) -> str:
        return self.record

    @property
    def driving_force(self) -> float:
        """The scale of the solver's tolerance: the mass times the peak ground acceleration."""
        return float(self.model.mesh.mass.sum() * max(np.abs(self.excitation.acceleration).max(), 1e-3))

    @property
    def banded(self) -> bool:
        """Whether to use the band solver. Modal damping couples all floors, and leaves no band."""
        return self.model.banded and self.damping.floor_matrix is None

    def shaking_commands(self) -> tuple[Command, ...]:
        """The commands that follow gravity: damping and the ground's motion."""
        return (
            *self.damping.commands(self.model),
            *solving.shaking_commands(self.excitation.time_step, self.excitation.acceleration),
        )

    def run(self) -> History:
        engine = Engine(self.model)
        initial = engine.initial_stiffness()
        engine.apply_gravity()
        start = engine.state()
        account = EnergyAccount(self.model, self.damping, start, initial, engine.tangents())
        tally = Tally(self.model, start, self.excitation, keep_series=self.settings.keep_series)
        engine.run(self.shaking_commands())
        marcher = _Marcher(engine, self)
        times = self.excitation.time_step * np.arange(self.excitation.steps + 1)
        stretch = max(20, min(1000, _VALUES_A_STRETCH // len(self.model.names)))

        def ended(status: Status, message: str) -> History:
            return History(self.record, self.scale, status, message, self.excitation.time_step, marcher.recovered)

        with tempfile.TemporaryDirectory(prefix="dampframe-") as folder:
            recorders = Recorders(engine, Path(folder), account.changing)
            for first in range(0, self.excitation.steps, stretch):
                with recorders.recording():
                    converged = marcher.march(min(first + stretch, self.excitation.steps))
                if marcher.step > first or engine.ops.getTime() > times[first] * (1 + 1e-9):
                    steps = recorders.read(at_least=marcher.step - first)
                    ground = np.interp(steps.time, times, self.excitation.acceleration)
                    result = response(self.model, steps.state, origin=start)
                    if (beyond := np.argwhere(np.abs(result.drift_ratio) > self.settings.collapse_drift)).size:
                        step, story = beyond[0]
                        limit = f"{100 * self.settings.collapse_drift:g}%"
                        return ended(
                            "collapsed", f"story {story + 1} passed a drift of {limit} at {steps.time[step]:.2f} s"
                        )
                    tally.add(steps, result, ground)
                    account.add(steps, result, ground)
                if not converged:
                    return ended(
                        "not_converged",
                        f"no algorithm or substep converged at {engine.ops.getTime():.2f} s of {times[-1]:.2f} s; "
                        "try a shorter analysis.time_step",
                    )
        return History(
            self.record, self.scale, "ok", "", self.excitation.time_step, marcher.recovered, tally.response(account)
        )


class _Marcher:
    """Steps through time, in one call of OpenSees for as long as nothing fails."""

    def __init__(self, engine: Engine, job: HistoryJob) -> None:
        self._ops, self._time_step = engine.ops, job.excitation.time_step
        ladder = solving.ladder(job.driving_force, banded=job.banded)
        self._stepper = Stepper(engine, "Transient", ladder, solving.NEWMARK)
        self.step = 0
        self.recovered = 0

    def march(self, last: int) -> bool:
        """Whether step `last` was reached."""
        while self.step < last:
            if self._ops.analyze(last - self.step, self._time_step) == 0:
                self.step = last
                break
            self.step = round(self._ops.getTime() / self._time_step)
            if not self._stepper.advance(lambda size: self._ops.analyze(1, size), self._time_step, has_failed=True):
                return False
            self.step += 1
            self.recovered += 1
        return True
