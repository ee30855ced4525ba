"""Changes a record's frequency content until its spectrum matches a target.

With the record's pseudo-acceleration S(T) and the target S_t(T), both at 5% damping:

1. Scale the record to the target.
2. Three times, multiply its Fourier amplitude at each period T by S_t(T) / S(T), smoothed. The phases stay.
3. Round after round, add a wavelet w_j(t) for each peak that is off target. Oscillator i has its peak u_i at the time
   t_i, and the target d_i = S_t (T_i / 2 pi)^2. It is linear, so wavelets of amplitudes b move that peak by C b:

       C_ij = sign(u_i) / d_i * integral of h_i(t_i - t) w_j(t) dt        h_i is its impulse response
       e_i = 1 - |u_i| / d_i                                              the error
       b = argmin |W (C b - e)|^2 + lambda |N b|^2                        damped least squares

   W weighs the large errors more, and N holds the norms of C's columns. Only a part of b is added, since peaks move
   in time. The round with the least `max |e| + 3 mean |e|` is kept.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dampframe.basics import limits
from dampframe.basics.arrays import Array, Indices
from dampframe.basics.errors import InputError, warn
from dampframe.motions.design_spectra import DesignSpectrum
from dampframe.motions.processing import without_drift
from dampframe.motions.record import Record
from dampframe.motions.scaling import PeriodRange, fit_to_spectrum, spectral_ratios
from dampframe.motions.spectra import elastic_spectra

MATCHED_PERIODS = (0.1, 4.0)
_DAMPING = 0.05
_PERIODS_PER_DECADE = 60
_WATCHED_PER_MATCHED = 6
_MOST_SAMPLES = 100_000
_ROUNDS = 40
_CLOSE_ENOUGH = 0.05
_RESTRAINT = 0.0005  # lambda
_GAIN = 0.6  # the part of b that is added
_LARGEST_MISFIT, _MEAN_MISFIT = 0.10, 0.03


@dataclass(frozen=True)
class SpectralMisfit:
    """The largest and the mean of |pSa/target - 1| over a range of periods."""

    periods: PeriodRange
    largest: float
    mean: float

    @property
    def acceptable(self) -> bool:
        return self.largest <= _LARGEST_MISFIT and self.mean <= _MEAN_MISFIT

    def __str__(self) -> str:
        return (
            f"within {self.largest:.1%} from {self.periods[0]:g} to {self.periods[1]:g} s, {self.mean:.1%} on average"
        )


def misfit(record: Record, spectrum: DesignSpectrum, periods: PeriodRange = MATCHED_PERIODS) -> SpectralMisfit:
    """Measured at 500 periods, spaced evenly on a log scale, and over both components of a pair."""
    ratios = np.array([spectral_ratios(component, spectrum, periods, 500) for component in record.components])
    errors = np.abs(ratios - 1)
    return SpectralMisfit(periods, float(errors.max()), float(errors.mean()))


def match_spectrum(record: Record, spectrum: DesignSpectrum, periods: PeriodRange = MATCHED_PERIODS) -> Record:
    """The record scaled, filtered and given small wavelets, so that it matches and ends at rest where it began.

    Each component of a pair is matched by itself.
    """
    if record.across:
        return record.by_component(lambda component: match_spectrum(component, spectrum, periods))
    refuse_unmatchable(record.dt, len(record.acceleration), periods)
    fitted = fit_to_spectrum([record], spectrum, periods)[0]
    window = _tapered_ends(record)
    values = fitted.acceleration
    for _ in range(3):
        values = filtered_toward(values, record.dt, spectrum, periods, smoothing=7)
    values = add_wavelets(values * window, record.dt, spectrum, periods, window)
    return with_misfit(fitted.changed(f"matched to the {spectrum.description}", values), spectrum, periods)


def _tapered_ends(record: Record) -> Array:
    """1 at each sample, but for a squared sine that leads from zero at both ends."""
    taper_length = min(0.5, record.duration / 20)
    to_nearer_end = np.minimum(record.times, record.duration - record.times)
    share_of_taper = np.clip(to_nearer_end / taper_length, 0, 1)
    return np.sin(np.pi / 2 * share_of_taper) ** 2


def refuse_unmatchable(dt: float, samples: int, periods: PeriodRange) -> None:
    limits.refuse_above(_MOST_SAMPLES, samples, "samples to match to a spectrum", "use a shorter record")
    if not 4 * dt * (1 - 1e-9) <= periods[0] < periods[1] <= samples * dt / 2:
        raise InputError(
            f"a record of {(samples - 1) * dt:g} s at steps of {dt:g} s can be matched only between {4 * dt:g} and "
            f"{samples * dt / 2:.3g} s, not from {periods[0]:g} to {periods[1]:g} s; change the range of periods"
        )


def with_misfit(record: Record, spectrum: DesignSpectrum, periods: PeriodRange) -> Record:
    """The record with a note of how well it matches. A poor match is a warning too."""
    found = misfit(record, spectrum, periods)
    if not found.acceptable:
        warn(f"the record '{record.name}' matches its spectrum only {found}; try another, or a narrower range")
    return record.changed(str(found))


def _grid(periods: PeriodRange, parts: int = 1) -> Array:
    """The periods that are matched, with each interval divided into `parts`."""
    shortest, longest = periods
    intervals = math.ceil(_PERIODS_PER_DECADE * math.log10(longest / shortest))
    return np.geomspace(shortest, longest, 1 + parts * intervals)


def filtered_toward(values: Array, dt: float, spectrum: DesignSpectrum, periods: PeriodRange, smoothing: int) -> Array:
    """Multiply the Fourier amplitudes by target over response, averaged over `smoothing` periods; phases stay.

    The factor returns to 1 within an octave outside the range.
    """
    grid = _grid(periods)
    response = elastic_spectra(Record("", dt, values), grid).psa
    log_gain = np.log(spectrum.acceleration(grid) / response)
    padded = np.pad(log_gain, smoothing // 2, mode="edge")
    log_gain = np.convolve(padded, np.ones(smoothing) / smoothing, mode="valid")

    length = 2 ** math.ceil(math.log2(2 * len(values)))  # zeros follow the record, so that it does not wrap round
    frequencies = np.fft.rfftfreq(length, dt)
    log_periods = -np.log(np.maximum(frequencies, 1e-9))
    with_octaves = np.log([grid[0] / 2, *grid, 2 * grid[-1]])
    factors = np.exp(np.interp(log_periods, with_octaves, [0, *log_gain, 0]))
    transform = np.fft.rfft(values, length)
    return np.fft.irfft(transform * factors, length)[: len(values)]


def add_wavelets(values: Array, dt: float, spectrum: DesignSpectrum, periods: PeriodRange, window: Array) -> Array:
    """Add a wavelet just before each peak that is off target, round after round, and keep the best result.

    Lesser peaks that pass the target count too; else each would take over as soon as the highest was lowered.
    So do the worst periods of a finer grid, since a spectrum has notches narrower than the regular one.
    """
    from dampframe.motions.oscillators import elastic_peaks

    grid = _grid(periods, _WATCHED_PER_MATCHED)
    regular = np.arange(len(grid)) % _WATCHED_PER_MATCHED == 0
    target = spectrum.acceleration(grid) * (grid / (2 * np.pi)) ** 2
    best, best_score = values, math.inf
    for _ in range(_ROUNDS):
        values = without_drift(values, dt, window, degree=4)
        peaks, times, _, beyond = elastic_peaks(values, float(dt), grid, _DAMPING, target)
        errors = np.abs(1 - np.abs(peaks) / target)
        score = errors.max() + 3 * errors.mean()
        if score < best_score:
            best, best_score = values, score
        if errors.max() < _CLOSE_ENOUGH:
            break
        is_local_worst = (errors >= np.roll(errors, 1)) & (errors >= np.roll(errors, -1))
        chosen = regular | (is_local_worst & (errors > _CLOSE_ENOUGH / 2))

        lesser_owners, lesser_peaks, lesser_times = _lesser_peaks(beyond, chosen, times, target, most=regular.sum())
        owners = np.concatenate([np.flatnonzero(chosen), lesser_owners])
        peaks = np.concatenate([peaks[chosen], lesser_peaks])
        times = np.concatenate([times[chosen], lesser_times])
        values = values + _correction(grid[owners], times, peaks, target[owners], dt, window)
    return best


def _lesser_peaks(
    beyond: Array, chosen: NDArray[np.bool_], peak_times: Array, target: Array, most: int
) -> tuple[Indices, Array, Array]:
    """Oscillator, displacement and time of the `chosen` ones' other turning points beyond the target, highest first."""
    owners = beyond[:, 0].astype(np.int64)
    turns, times = beyond[:, 1], beyond[:, 2]
    is_the_peak = times == peak_times[owners]
    lesser = np.flatnonzero(chosen[owners] & ~is_the_peak)
    over_target = np.abs(turns[lesser]) / target[owners[lesser]]
    highest = lesser[np.argsort(-over_target)[:most]]
    return owners[highest], turns[highest], times[highest]


def _impulses_and_wavelets(periods: Array, times: Array, dt: float, window: Array) -> tuple[Array, Array]:
    """(peak, sample): h_i(t_i - t) dt, and w_i(t).

    The wavelets are tapered cosines after Al Atik and Abrahamson (2010; not checked against the source). Each comes
    early by so much that its oscillator's response to it is greatest at t_i.
    """
    impulses, wavelets = np.zeros((2, len(periods), len(window)))
    for row, (period, time) in enumerate(zip(periods, times, strict=True)):
        omega = 2 * math.pi / period
        damped = omega * math.sqrt(1 - _DAMPING**2)
        width = 1.178 * period**0.93  # of the Gaussian taper, in s
        first = max(0, int((time - 20 * period) / dt))
        last = min(len(window), int((time + 4 * width) / dt))
        lead = time - np.arange(first, last) * dt

        since = np.maximum(lead, 0)
        decay = np.exp(-_DAMPING * omega * since)
        impulses[row, first:last] = -dt / damped * decay * np.sin(damped * since)

        from_centre = math.acos(_DAMPING) / damped - lead
        taper = np.exp(-np.minimum((from_centre / width) ** 2, 50))
        wavelets[row, first:last] = np.cos(damped * from_centre) * taper * window[first:last]
    return impulses, wavelets


def _correction(periods: Array, times: Array, peaks: Array, targets: Array, dt: float, window: Array) -> Array:
    """The sum of wavelets that moves each peak toward its target.

    The least squares are damped, since neighbouring oscillators answer almost alike.
    """
    impulses, wavelets = _impulses_and_wavelets(periods, times, dt, window)
    errors = 1 - np.abs(peaks) / targets
    weights = np.hypot(1, 2 * errors / _CLOSE_ENOUGH)
    weights /= np.sqrt(np.mean(weights**2))

    responses = impulses @ wavelets.T  # (peak, wavelet)
    influence = (np.sign(peaks) / targets)[:, None] * responses
    norms = np.linalg.norm(influence, axis=0) + 1e-300
    influence *= weights[:, None] / norms
    normal = influence.T @ influence + _RESTRAINT * np.eye(len(periods))
    amplitudes = np.linalg.solve(normal, influence.T @ (weights * errors))
    return _GAIN * amplitudes / norms @ wavelets
