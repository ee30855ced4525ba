"""A test's loops: where it turns, where the device failed, and how far a fitted response is from it."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from dampframe.basics.arrays import Array, Indices

LOSS_AT_FAILURE = 0.2
_MOST_POINTS = 4000


def noise_of(values: Array) -> float:
    """The standard deviation of white noise on a smooth signal, from the median of its third differences.

    Their variance is 1 + 9 + 9 + 1 = 20 times the noise's, and a normal deviation is 1.4826 times the median size.
    """
    median_size = np.median(np.abs(np.diff(values, 3)))
    return float(1.4826 * median_size / math.sqrt(20))


def turning_points(deformation: Array, force: Array) -> Indices:
    """The first point, each reversal that is more than noise, and the last point.

    A short reversal is real if the force clearly follows it, as in the first elastic cycles of a coarse table.
    """
    amplitude = np.ptp(deformation) / 2
    least = float(np.clip(10 * noise_of(deformation), 0.005 * amplitude, 0.15 * amplitude))
    least_force = max(0.15 * np.abs(force).max(), 8 * noise_of(force))
    values, forces = deformation.tolist(), force.tolist()
    turns, heading, extreme = [0], 0.0, 0
    for index, value in enumerate(values):
        move = value - values[extreme]
        if heading * move > 0:
            extreme = index
            continue
        sense = math.copysign(1, move)
        force_follows = move and sense * (forces[index] - forces[extreme]) > least_force
        if abs(move) > least or force_follows:
            if heading:
                turns.append(extreme)
            heading, extreme = sense, index
    return np.array([*turns, len(values) - 1])


def without_jitter(deformation: Array, turns: Indices) -> Array:
    """The nearest path that turns only at `turns`. A law would take each jitter of the gauge for a reversal."""
    from scipy.optimize import isotonic_regression
    from scipy.signal import savgol_filter

    path, noise = deformation.copy(), noise_of(deformation)
    for first, last in pairwise(turns):
        leg = deformation[first : last + 1]
        # Where the noise is as large as a step, the outermost point would be the largest error, and not the turn.
        window = int(len(leg) * min(60 * noise / max(np.ptp(leg), 1e-30), 0.25))
        goes_backward = np.diff(leg) * (leg[-1] - leg[0]) < 0
        if window > 6 and np.mean(goes_backward) > 0.1:
            odd_window = window | 1
            leg = savgol_filter(leg, odd_window, 2)
        path[first : last + 1] = isotonic_regression(leg, increasing=bool(leg[-1] > leg[0])).x
    return path


def points_before_failure(deformation: Array, force: Array) -> int:
    """How many points come before the device failed; all, if it did not.

    It has failed in the first half cycle that is as long as an earlier one in its direction, and reaches a fifth less
    force, as do all after it. The test then counts up to the peak force of the half cycle before.
    """
    legs = list(pairwise(turning_points(deformation, force)))
    moves = np.array([deformation[last] - deformation[first] for first, last in legs])
    by_leg = [force[first : last + 1] for first, last in legs]
    forces = [np.sign(move) * of_leg for move, of_leg in zip(moves, by_leg, strict=True)]
    peaks = np.array([of_leg.max() for of_leg in forces])
    lengths = np.abs(moves)
    is_strong = peaks > peaks.max() / 2
    for leg in range(2, len(legs)):
        earlier = np.arange(leg % 2, leg, 2)
        no_longer = 0.9 * lengths[earlier] <= lengths[leg]
        alike = earlier[no_longer & is_strong[earlier]]
        is_long = lengths[leg] > lengths[:leg].max() / 4
        if not (is_long and alike.size):
            continue
        if peaks[leg::2].max() < (1 - LOSS_AT_FAILURE) * peaks[alike].max():
            return int(legs[leg - 1][0] + forces[leg - 1].argmax()) + 1
    return len(force)


@dataclass(frozen=True)
class LoopMisfit:
    """A response against the test. `peak` and `energy` are ratios to the test's.

    `force` is the root mean square of its error, over the peak force. `cycles` is that of the error in each cycle's
    energy, over that of the energies.
    """

    force: float
    cycles: float
    peak: float
    energy: float


@dataclass(frozen=True, eq=False)
class Loops:
    """Points of a test, on a `deformation` without jitter. A cycle runs from a turn to the next but one."""

    deformation: Array
    force: Array
    turns: Indices

    @classmethod
    def of(cls, deformation: Array, force: Array) -> "Loops":
        turns = turning_points(deformation, force)
        return cls(without_jitter(deformation, turns), force, turns)

    @cached_property
    def sample(self) -> Indices:
        """As many of the points as a fit needs, the turns among them."""
        return np.union1d(np.arange(0, len(self.force), 1 + len(self.force) // _MOST_POINTS), self.turns)

    @cached_property
    def thinned(self) -> "Loops":
        return Loops(self.deformation[self.sample], self.force[self.sample], np.searchsorted(self.sample, self.turns))

    @cached_property
    def peak(self) -> float:
        return float(np.abs(self.force).max())

    @cached_property
    def amplitude(self) -> float:
        return float(np.ptp(self.deformation) / 2)

    @cached_property
    def cycle_ends(self) -> Indices:
        return np.union1d(self.turns[::2], self.turns[-1:])

    def energies(self, force: Array) -> Array:
        """The work of a force in each cycle."""
        mean_force = (force[1:] + force[:-1]) / 2
        work = np.cumsum(np.r_[0.0, mean_force * np.diff(self.deformation)])
        return np.diff(work[self.cycle_ends])

    @cached_property
    def tested_energies(self) -> Array:
        return self.energies(self.force)

    @cached_property
    def _weights(self) -> Array:
        """By the length of loop that each point stands for, so that pauses and dense stretches do not count more."""
        steps = np.hypot(np.diff(self.deformation) / self.amplitude, np.diff(self.force) / self.peak)
        lengths = np.r_[steps, 0.0] + np.r_[0.0, steps]
        return np.asarray(np.sqrt(lengths / lengths.sum()))

    def _errors(self, force: Array) -> tuple[Array, Array]:
        energies = (self.energies(force) - self.tested_energies) / np.linalg.norm(self.tested_energies)
        return self._weights * (force - self.force) / self.peak, energies

    def residuals(self, force: Array) -> Array:
        """What a fit makes small: the errors of `LoopMisfit`, and at half weight those of the force at the turns."""
        tips = self.turns[1:]
        at_tips = (force - self.force)[tips] / (2 * self.peak * math.sqrt(len(tips)))
        return np.concatenate([*self._errors(force), at_tips])

    def residuals_by_travel(self, force: Array) -> Array:
        """The same for a viscous law, without the turns: there its force jumps, and the velocity is least sure."""
        steps = np.abs(np.gradient(self.deformation))
        weights = np.sqrt(steps / steps.sum())
        _, of_energies = self._errors(force)
        return np.r_[weights * (force - self.force) / self.peak, of_energies]

    def _smooth_peak(self, force: Array) -> float:
        """The peak without the noise on it, in a test that has the points to tell the two apart."""
        is_noisy = noise_of(self.force) > 0.003 * self.peak
        window = 1 + int(np.median(np.diff(self.turns))) // 20 if is_noisy else 1
        return float(np.abs(np.convolve(force, np.full(window, 1 / window), "valid")).max())

    def misfit(self, force: Array) -> LoopMisfit:
        force_errors, energy_errors = self._errors(force)
        return LoopMisfit(
            force=float(np.linalg.norm(force_errors)),
            cycles=float(np.linalg.norm(energy_errors)),
            peak=self._smooth_peak(force) / self._smooth_peak(self.force),
            energy=float(self.energies(force).sum() / self.tested_energies.sum()),
        )
