"""Fits a viscous damper's coefficient and exponent, with and without a spring in series.

The law F = C |v|^alpha sign(v) is driven by the test's velocity, and minimizes |`Loops.residuals_by_travel`|^2.
"""

from dataclasses import dataclass

import numpy as np

from dampframe.assessment.fitting.hysteretic import least_squares_from
from dampframe.assessment.fitting.loops import Loops, noise_of
from dampframe.basics.arrays import Array, Indices
from dampframe.structure.laws import Viscous

_LEAST_STEPS, _MOST_STEPS = 100, 100_000  # in a half cycle, and in all
_EXPONENTS = (0.1, 2.0)


@dataclass(frozen=True, eq=False)
class Motion:
    """The test's `velocities` at even steps, its own `times`, and its first force."""

    times: Array
    even_times: Array
    velocities: Array
    first_force: float

    @classmethod
    def of(cls, times: Array, deformation: Array, loops: Loops) -> "Motion":
        """The deformation is put on even steps and differentiated. A coarse test then gets finer steps."""
        from scipy.interpolate import CubicSpline

        distinct, first = np.unique(times, return_index=True)
        step = max(float(np.median(np.diff(distinct))), np.ptp(times) / _MOST_STEPS)
        even = np.linspace(times[0], times[-1], 1 + round(np.ptp(times) / step))
        values = CubicSpline(distinct, deformation[first])(even)

        step = even[1] - even[0]
        turns = np.rint((times[loops.turns] - times[0]) / step).astype(int)
        lengths = np.diff(turns)
        moves = np.abs(np.diff(loops.deformation[loops.turns]))
        windows = _smoothing_windows(noise_of(deformation), lengths, moves)
        velocities = _smooth_velocities(values, step, turns, windows)

        wanted_division = int(_LEAST_STEPS / max(np.median(lengths), 1))
        division = max(1, min(wanted_division, _MOST_STEPS // len(even)))
        fine = np.linspace(even[0], even[-1], division * (len(even) - 1) + 1)
        return cls(times, fine, CubicSpline(even, velocities)(fine), float(loops.force[0]))

    def response(self, law: Viscous) -> Array:
        """The law's force at each of the test's points."""
        from dampframe.compiled.paths import viscous_forces

        forces = viscous_forces(law, self.velocities, self.even_times[1] - self.even_times[0], self.first_force)
        return np.interp(self.times, self.even_times, forces)


def _smoothing_windows(noise: float, lengths: Indices, moves: Array) -> Indices:
    """In points, for half cycles of these `lengths` in steps. Differences would magnify the gauge's noise.

    A window of n points leaves about 9/n^1.5 of the noise in a step's move; the aim is a hundredth of that move.
    """
    wanted = (900 * noise * lengths / np.maximum(moves, 1e-12)) ** (2 / 3)
    fitting = np.maximum(np.minimum(wanted, 0.7 * lengths), 4)
    return np.asarray(1 + 2 ** np.log2(fitting).astype(int))  # a few odd lengths, so that few filters are run


def _smooth_velocities(deformation: Array, step: float, turns: Indices, windows: Indices) -> Array:
    """By Savitzky and Golay's filter, with each half cycle's own window."""
    from scipy.signal import savgol_filter

    count = len(deformation)
    velocities = np.zeros(count)
    for window in np.unique(windows):
        smooth = savgol_filter(deformation, min(window, count), min(4, count - 1), deriv=1, delta=step)
        for leg in np.flatnonzero(windows == window):
            half_cycle = slice(turns[leg], turns[leg + 1] + 1)
            velocities[half_cycle] = smooth[half_cycle]
    return velocities


def fit_viscous(loops: Loops, motion: Motion, *, with_spring: bool) -> Viscous:
    """The viscous law that is nearest to the loops.

    The unknowns are the force at the greatest speed over the test's peak, the exponent, and `with_spring` the test's
    secant stiffness over the spring's.
    """
    speed = float(np.abs(motion.velocities).max())
    secant = loops.peak / loops.amplitude

    def law(unknowns: Array) -> Viscous:
        force = unknowns[0] * loops.peak
        exponent = round(float(unknowns[1]), 12)
        spring = float(secant / unknowns[2]) if with_spring else None
        return Viscous(float(force / speed**exponent), exponent, spring)

    count = 3 if with_spring else 2
    starts = [np.array(start[:count]) for start in ((1.0, 0.4, 0.1), (1.2, 1.0, 0.4))]
    least = np.array([0.05, _EXPONENTS[0], 1e-3])[:count]
    most = np.array([20.0, _EXPONENTS[1], 2.0])[:count]
    best = least_squares_from(
        starts, lambda unknowns: loops.residuals_by_travel(motion.response(law(unknowns))), (least, most)
    )
    best[1] = round(best[1], 3)  # since it is part of the coefficient's unit
    return law(best)
