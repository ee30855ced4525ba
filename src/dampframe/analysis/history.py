"""Newmark histories."""

from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dampframe.analysis.collapse import CollapseWatch
from dampframe.analysis.energy import DeviceAccount, EnergyAccount
from dampframe.analysis.engines import start_engine
from dampframe.analysis.excitation import Excitation
from dampframe.analysis.response import stretch_response
from dampframe.analysis.results import EngineName, History, HistoryResponse, Response, Status
from dampframe.analysis.settings import HistorySettings
from dampframe.analysis.tally import Tally
from dampframe.basics.arrays import Array
from dampframe.mesh.damping import DampingCoefficients
from dampframe.mesh.model import Model
from dampframe.mesh.state import State, Steps

_QUICK = 2_500_000  # elements times steps, which the compiled engine takes in about a second
_MOST_DOUBLES = 50_000  # devices times steps
_DEVICE_SERIES = ("device_force", "device_deformation")


@dataclass(frozen=True, eq=False)
class HistoryJob:
    """One record on one model. The residual drift is a mean over the last periods of the free vibration."""

    record: str
    scale: float
    model: Model
    damping: DampingCoefficients
    excitation: Excitation
    settings: HistorySettings
    engine: EngineName = "opensees"

    @property
    def label(self) -> str:
        return self.record

    @property
    def is_quick(self) -> bool:
        """Whether the run can be repeated while the user waits."""
        return self.engine == "compiled" and len(self.model.names) * self.excitation.steps <= _QUICK

    def run(self) -> History:
        engine = start_engine(self.model, self.engine, for_balance=self.settings.keep_balance)
        motion = self.excitation
        initial = engine.initial_stiffness()
        engine.apply_gravity()
        start = engine.state()
        account = self._account(start, initial)
        tally = Tally(self.model, start, motion, self.settings)
        watch = CollapseWatch(self.model, self.settings.collapse_drift)
        by_step = self.settings.keep_balance or self.settings.keep_series or self.settings.keep_members

        def ended(status: Status, message: str) -> History:
            return History(
                self.record, self.scale, status, message, motion.time_step, engine.progress()[2], None, self.engine
            )

        with closing(engine.shake(self.damping, motion.time_step, motion.ground)) as stretches:
            for steps in stretches:
                ground = motion.at(steps.time)
                result = stretch_response(self.model, steps, start, members_by_step=by_step)
                if collapse := watch.passed_limit(steps, result):
                    return ended("collapsed", collapse)
                tally.add(steps, result, ground)
                account.add(steps, result, ground)
                if hopeless := self._hopeless(steps, result):
                    return replace(ended("ok", hopeless), response=tally.response(account))
        taken, time, recovered = engine.progress()
        if watch.runaway and (taken < motion.steps or self.model.deteriorates):
            return ended("collapsed", watch.runaway)
        if taken < motion.steps:
            where = f"at {time:.2f} s of {motion.time_step * motion.steps:.2f} s"
            return ended(
                "not_converged", f"no algorithm or substep converged {where}; try a shorter analysis.time_step"
            )
        found = _compact(tally.response(account))
        return History(self.record, self.scale, "ok", "", motion.time_step, recovered, found, self.engine)

    def _account(self, start: State, initial: Array) -> EnergyAccount | DeviceAccount:
        if self.settings.keep_balance:
            return EnergyAccount(self.model, self.damping, start, initial)
        return DeviceAccount(self.model, start, initial)

    def _hopeless(self, steps: Steps, result: Response) -> str:
        """Why a trial stops after this stretch, if it does."""
        limits = self.settings.hopeless_drifts
        if limits is None or not (passed := np.abs(result.drift_ratio).max(axis=0) > limits).any():
            return ""
        story = int(passed.argmax())
        cause = f"story {story + 1} had passed a drift of {100 * limits[story]:.3g}%"
        return f"stopped at {steps.time[-1]:.2f} s, since {cause}; its demands are lower bounds"


def without_series(history: History) -> History:
    return replace(history, response=history.response and replace(history.response, series=None))


def _compact(found: HistoryResponse) -> HistoryResponse:
    """Large series of devices are kept in single precision, like the members'. The peaks and sums are not."""
    series = found.series
    if series is None or series.device_force.size <= _MOST_DOUBLES:
        return found
    single: dict[str, Any] = {name: getattr(series, name).astype(np.float32) for name in _DEVICE_SERIES}
    return replace(found, series=replace(series, **single))
