"""The modal strength distribution of Donaire-Avila and Benavent-Climent (Metals, 2020)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.design.energy.equations import whole_distribution
from dampframe.design.lateral_forces import drift_matrix, story_shears
from dampframe.motions.record import Record
from dampframe.motions.spectra import elastic_spectra

BandEnergy = Callable[[float, float], float]
"""A motion's energy per unit mass that contributes to damage, averaged from one period to a longer one."""


@dataclass(frozen=True, eq=False)
class ElasticModes:
    """The modes of frame and dampers together, longest period first.

    `energy_shares` (mode, story) is psi of Eq. 22. `stiffness_ratios` is each mode's K: the dampers' strain energy
    over the frame's.
    """

    periods: Array
    effective_masses: Array
    energy_shares: Array
    stiffness_ratios: Array


def elastic_modes(masses: Array, frame_stiffness: Array, stiffness_ratio: Array) -> ElasticModes:
    """All modes of the shear building while its dampers are elastic.

    With the drift matrix D and the story stiffnesses k, they solve D' k D phi = omega^2 M phi. That is symmetric in
    the `vectors` sqrt(M) phi. Eq. 22 writes the dampers' strain energy with the modal story shears; the modal drifts
    give the same.
    """
    stiffness = frame_stiffness * (1 + stiffness_ratio)
    to_drifts = drift_matrix(len(masses)) / np.sqrt(masses)
    frequencies_squared, vectors = np.linalg.eigh(to_drifts.T * stiffness @ to_drifts)

    # Twice the strain energies, as (mode, story).
    drifts = vectors.T @ to_drifts.T
    in_frame = drifts**2 * frame_stiffness
    in_dampers = in_frame * stiffness_ratio
    in_all_dampers = in_dampers.sum(axis=1)
    return ElasticModes(
        periods=2 * np.pi / np.sqrt(frequencies_squared),
        effective_masses=(np.sqrt(masses) @ vectors) ** 2,
        energy_shares=in_dampers / in_all_dampers[:, None],
        stiffness_ratios=in_all_dampers / in_frame.sum(axis=1),
    )


def lengthened_period_ratio(stiffness_ratio: float, ductility: float) -> float:
    """T_max / T, Eq. A9: the time of a free cycle that reaches the plastic deformation ratio mu.

    With r = sqrt(1 + K), the frequency with dampers over that without, and the phase a at which the dampers yield:

        T_max/T = (a + r atan(cot(a)/r))/pi + 1/2

    The paper iterates on Eq. A10 for a. Energy conservation from A to B solves it: cot(a)^2 = 2 mu + mu^2/(1 + K).
    """
    frequency_ratio = math.sqrt(1 + stiffness_ratio)
    cotangent = math.sqrt(2 * ductility + (ductility / frequency_ratio) ** 2)
    until_yield = math.atan2(1, cotangent)
    while_yielding = frequency_ratio * math.atan(cotangent / frequency_ratio)
    return (until_yield + while_yielding) / math.pi + 0.5


def lengthened_periods(modes: ElasticModes, ductility: float) -> Array:
    """T_max of each mode."""
    return modes.periods * np.array([lengthened_period_ratio(ratio, ductility) for ratio in modes.stiffness_ratios])


def modal_energies(modes: ElasticModes, ductility: float, band_energy: BandEnergy) -> Array:
    """Each mode's term of Eq. 11: its effective mass times the energy between its T and its T_max."""
    bands = zip(modes.periods, lengthened_periods(modes, ductility), strict=True)
    return modes.effective_masses * [band_energy(*band) for band in bands]


def modal_distribution(masses: Array, frame_stiffness: Array, stiffness_ratio: Array, by_story: Array) -> Array:
    """alpha_bar, Eqs. 15 and 17, from each story's hysteretic energy E (Eq. 13), which may have any scale.

    For an equal eta, s_alpha is in proportion to sqrt(K fk E) over the mass that the story carries. Eq. 17 prints the
    factor in K under the root; Eq. 16, from which it comes, puts it outside.
    """
    coefficients = np.sqrt(stiffness_ratio * frame_stiffness * by_story) / story_shears(masses)
    return whole_distribution(coefficients / coefficients[0], stiffness_ratio)


def bilinear_band_energy(velocity: float, predominant_period: float) -> BandEnergy:
    """That of a design spectrum that rises in a straight line to `velocity` at T_G, and is level after it."""

    def integral(period: float) -> float:
        rising = min(period, predominant_period) ** 3 / (3 * predominant_period**2)
        level = max(period - predominant_period, 0)
        return velocity**2 / 2 * (rising + level)

    return _averaging(integral)


def tabulated_band_energy(periods: Array, energies: Array) -> BandEnergy:
    """That of a spectrum of energy per unit mass at rising periods, the first of which is zero."""
    from scipy.interpolate import make_interp_spline

    spline = make_interp_spline(periods, energies, k=1).antiderivative()
    return _averaging(lambda period: float(spline(period)))


def _averaging(integral: Callable[[float], float]) -> BandEnergy:
    """From the integral of a spectrum of energy, from zero to a period."""

    def band_energy(period: float, longest: float) -> float:
        longest = max(longest, period * (1 + 1e-4))
        return (integral(longest) - integral(period)) / (longest - period)

    return band_energy


def damage_spectrum(records: Sequence[Record], damping: float, frame_period: float) -> BandEnergy:
    """The records' mean elastic input energy, reduced by Donaire-Avila and Benavent-Climent (2020), Eq. 6.

    No T_max is longer than the bare frame's period, so the spectrum ends a little beyond that.
    """
    periods = np.geomspace(max(frame_period / 100, 0.005), min(1.5 * frame_period, 100.0), 400)
    energies = np.mean([elastic_spectra(record, periods, damping).v_d ** 2 / 2 for record in records], axis=0)
    return tabulated_band_energy(np.append(0.0, periods), np.append(0.0, energies))
