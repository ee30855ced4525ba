"""A record as both solvers apply it: from rest, at the analysis step, with free vibration at the end."""

import math
from dataclasses import dataclass

import numpy as np

from dampframe import limits
from dampframe.analysis.settings import HistorySettings
from dampframe.arrays import Array
from dampframe.motions.record import Record


@dataclass(frozen=True, eq=False)
class Excitation:
    """Ground acceleration at every analysis step from time zero. The last `free_steps` are at rest."""

    time_step: float
    acceleration: Array
    free_steps: int

    @property
    def steps(self) -> int:
        return len(self.acceleration) - 1


def excitation(record: Record, settings: HistorySettings, first_period: float) -> Excitation:
    """Interpolate the record at a step that divides its own, so that no sample, and no peak, is skipped.

    A record that does not start at zero gets a zero in front, since the structure starts at rest.
    """
    longest = settings.time_step or min(0.01, first_period / 40)
    parts = max(1, math.ceil(record.dt / longest - 1e-9))
    time_step = record.dt / parts
    free_time = max(5.0, 10 * first_period) if settings.free_vibration is None else settings.free_vibration
    limits.refuse_above(
        limits.TIME_STEPS,
        (record.duration + free_time) / time_step,
        f"time steps for the record '{record.name}'",
        "raise analysis.time_step, shorten analysis.free_vibration or trim the record",
    )
    free_steps = math.ceil(free_time / time_step - 1e-9)
    samples = np.concatenate([[0.0] if record.acceleration[0] else [], record.acceleration, [0.0]])
    shaking = np.interp(np.arange((len(samples) - 1) * parts + 1) / parts, np.arange(len(samples)), samples)
    return Excitation(time_step, np.concatenate([shaking, np.zeros(free_steps)]), free_steps)


def step_in_words(settings: HistorySettings) -> str:
    """The longest step that `excitation` takes."""
    return f"{settings.time_step:g} s" if settings.time_step else "0.01 s and a fortieth of the first period"
