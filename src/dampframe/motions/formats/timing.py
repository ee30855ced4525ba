"""What a column of times says about the step."""

import numpy as np
from numpy.typing import NDArray

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError


def is_time(column: Array) -> bool:
    """Whether a column rises as times do, a few faulty rows aside."""
    steps = np.diff(column)
    if not len(steps) or column[-1] <= column[0]:
        return False
    faults_allowed = 0.05 * len(steps) + (1 if len(steps) > 8 else 0)
    return bool(np.sum(steps < 0) <= faults_allowed and np.mean(steps > 0) > 0.3)


def even_step(times: Array, lines: NDArray[np.int32]) -> float | None:
    """The step, or None if the steps differ by more than the rounding of the printed times. Refuses gaps."""
    _refuse_falling(times, lines)
    _refuse_gaps(times, lines)
    steps = np.diff(times)
    step = float(times[-1] - times[0]) / len(steps)
    rounding = _last_printed_place(times)
    tolerance = max(0.02 * step, 1.01 * rounding if rounding < 0.45 * step else 0.0)
    off_even = times - times[0] - step * np.arange(len(times))
    if np.abs(off_even).max() > tolerance:
        return None
    # The step that was meant is likely to have two digits, or to be that of a whole number of samples a second.
    slack = min(tolerance, 2 * np.ptp(steps) + 1e-9) / len(steps)
    simple = (float(f"{step:.2g}"), 1 / max(1, round(1 / step)), float(f"{step:.9g}"))
    return next((value for value in simple if abs(value - step) <= slack), step)


def _last_printed_place(times: Array) -> float:
    """0.01 for times with two decimals; zero for more than seven."""
    for digits in range(8):
        if np.abs(np.round(times, digits) - times).max() < 1e-9:
            return 10.0**-digits
    return 0.0


def _refuse_falling(times: Array, lines: NDArray[np.int32]) -> None:
    falling = np.flatnonzero(np.diff(times) <= 0)
    if len(falling):
        row = falling[0] + 1
        raise InputError(
            f"line {lines[row]}: the time {times[row]:g} follows {times[row - 1]:g}; times must rise. "
            "Mend the row, or remove the time column and give the step with --dt (`dt` in a study)"
        )


def _refuse_gaps(times: Array, lines: NDArray[np.int32]) -> None:
    """Among even steps any long one is a gap; among uneven steps only a very long one."""
    steps = np.diff(times)
    usual = float(np.median(steps))
    long = steps > 1.5 * usual * (1 + 1e-6)
    few_are_long = long.sum() <= max(1, 0.05 * len(steps))
    others_even = np.ptp(steps[~long]) < 0.3 * usual
    gaps = np.flatnonzero(long if few_are_long and others_even else steps > max(0.25, 20 * usual))
    if len(gaps):
        row = gaps[0] + 1
        raise InputError(
            f"line {lines[row]}: a gap from {times[row - 1]:g} to {times[row]:g} s, where the step "
            f"is {usual:.4g} s; restore the missing rows"
        )
