"""Artificial motions that match a design spectrum S(T).

    a(t) = e(t) sum over f of A(f) cos(2 pi f t + phase)        A(f) = B(f) S(1/f) / sqrt(f)

The phases are random, e is the `envelope`, and B passes the band of periods. `matching` then brings that motion to the
spectrum: by scaling, by four filterings, and by wavelets.
"""

import math

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.motions import matching
from dampframe.motions.design_spectra import DesignSpectrum
from dampframe.motions.pairs import paired
from dampframe.motions.record import Record
from dampframe.motions.scaling import PeriodRange, fit_to_spectrum

_RISE_END, _DECAY_START, _LEVEL_AT_END = 0.1, 0.5, 0.05
ACROSS_SEED = 1_000_000  # added to a pair's seed for its second component


def envelope(samples: int) -> Array:
    """A parabolic rise over a tenth of the duration, full strength to the half, then an exponential decay to zero."""
    share = np.linspace(0, 1, samples)
    rise = np.minimum(1, share / _RISE_END) ** 2
    decay = _LEVEL_AT_END ** np.maximum(0, (share - _DECAY_START) / (1 - _DECAY_START))
    fade_out = np.minimum(1, 50 * (1 - share))  # over the last 2%
    return rise * decay * fade_out


def _steady_noise(spectrum: DesignSpectrum, seed: int, samples: int, dt: float, band: PeriodRange) -> Array:
    """The sum of cosines, at any scale. B is a Butterworth filter of the fourth order at each end of the `band`."""
    shortest, longest = band
    frequencies = np.fft.rfftfreq(2 * samples, dt)[1:]
    cuts_high = 1 + (frequencies * shortest) ** 8
    cuts_low = 1 + (frequencies * longest) ** -8.0
    passed = 1 / np.sqrt(cuts_high * cuts_low)
    amplitudes = spectrum.acceleration(1 / frequencies) / np.sqrt(frequencies) * passed

    # NumPy promises a fixed stream for the bit generator's raw output, but not for its distributions.
    turns = np.random.PCG64(seed).random_raw(len(frequencies)) / 2.0**64
    phases = 2 * np.pi * turns
    transform = np.concatenate([[0], amplitudes * np.exp(1j * phases)])
    return np.fft.irfft(transform)[:samples]


def synthesize(
    spectrum: DesignSpectrum,
    seed: int,
    *,
    duration: float = 30.0,
    dt: float = 0.01,
    periods: PeriodRange = matching.MATCHED_PERIODS,
) -> Record:
    """Random phases under an envelope, matched over `periods`, and roughly for an octave to either side.

    The ground starts and ends at rest, at the same place. The same seed gives the same motion.
    """
    if seed < 0 or not 0 < dt < duration < math.inf:
        raise InputError("the seed must be zero or more, and the duration longer than a time step above zero")
    samples = round(duration / dt) + 1
    matching.refuse_unmatchable(dt, samples, periods)
    shortest, longest = periods
    wide = max(shortest / 2, 3 * dt), min(2 * longest, duration / 2)
    steady = _steady_noise(spectrum, seed, samples, dt, wide)
    window = envelope(samples)
    edges = np.minimum(1, window / _LEVEL_AT_END)
    values = fit_to_spectrum([Record("", dt, steady * window)], spectrum, periods)[0].acceleration
    for _ in range(4):
        values = edges * matching.filtered_toward(values, dt, spectrum, wide, smoothing=5)
    values = matching.add_wavelets(values, dt, spectrum, periods, np.sqrt(window))
    record = Record(f"seed {seed}", dt, values, notes=(f"synthesized with seed {seed} for the {spectrum.description}",))
    return matching.with_misfit(record, spectrum, periods)


def synthesize_pair(
    spectrum: DesignSpectrum,
    seed: int,
    *,
    duration: float = 30.0,
    dt: float = 0.01,
    periods: PeriodRange = matching.MATCHED_PERIODS,
) -> Record:
    """Two motions with independent phases, each matched to the whole spectrum. The first is that of `synthesize`."""
    first, second = (
        synthesize(spectrum, own_seed, duration=duration, dt=dt, periods=periods)
        for own_seed in (seed, seed + ACROSS_SEED)
    )
    return paired(first, second, first.name)
