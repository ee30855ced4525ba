"""What a column of times says about the step."""

import numpy as np
from numpy.typing import NDArray

from dampframe.arrays import Array
from dampframe.errors import InputError


def is_time(column: Array) -> bool:
    """Whether a column rises as times do, a few faulty rows aside."""
    steps = np.diff(column)
    if not len(steps) or column[-1] <= column[0]:
        return False
    return bool(np.sum(steps < 0) <= 0.05 * len(steps) + (len(steps) > 8) and np.mean(steps > 0) > 0.3)


def even_step(times: Array, lines: NDArray[np.int32]) -> float | None:
    """The step, or None if the steps differ by more than the rounding of the printed times. Refuses gaps."""
    steps = np.diff(times)
    if len(back := np.flatnonzero(steps <= 0)):
        raise InputError(
            f"line {lines[back[0] + 1]}: the time {times[back[0] + 1]:g} follows {times[back[0]]:g}; times must rise. "
            "Mend the row, or remove the time column and give the step with --dt (`dt` in a study)"
        )
    usual = float(np.median(steps))
    long = steps > 1.5 * usual * (1 + 1e-6)
    others_even = np.ptp(steps[~long]) < 0.3 * usual and long.sum() <= max(1, 0.05 * len(steps))
    if len(gaps := np.flatnonzero(long if others_even else steps > max(0.25, 20 * usual))):
        raise InputError(
            f"line {lines[gaps[0] + 1]}: a gap from {times[gaps[0]]:g} to {times[gaps[0] + 1]:g} s, where the step "
            f"is {usual:.4g} s; restore the missing rows"
        )
    step = float(times[-1] - times[0]) / len(steps)
    printed = (10.0**-digits for digits in range(8) if np.abs(np.round(times, digits) - times).max() < 1e-9)
    rounding = next(printed, 0.0)
    tolerance = max(0.02 * step, 1.01 * rounding if rounding < 0.45 * step else 0.0)
    if np.abs(times - times[0] - step * np.arange(len(times))).max() > tolerance:
        return None
    slack = min(tolerance, 2 * np.ptp(steps) + 1e-9) / len(steps)
    simple = (float(f"{step:.2g}"), 1 / max(1, round(1 / step)), float(f"{step:.9g}"))
    return next((value for value in simple if abs(value - step) <= slack), step)
