"""Equations 1 to 8 of Mukoyama et al., in SI units. Floors run from the bottom up.

    m, H                  a floor's mass, and its height above the base
    R_limit, R_yf, R_yd   the drift ratio that is allowed, and those at which the frames and the dampers yield
    r_Q                   the dampers' strength over the frames'
    h                     a damping ratio

A star marks the oscillator that stands for the first mode.
"""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from dampframe.basics.errors import InputError
from dampframe.basics.roots import root
from dampframe.motions.design_spectra import DesignSpectrum

DamperDamping = Literal["root", "printed"]

LONGEST_PERIOD = 20.0
_PERIOD_STEP = 0.01


def equivalent_mass(masses: Sequence[float], levels: Sequence[float]) -> float:
    """M1* = sum(m H)^2/sum(m H^2), for a first mode that is an inverted triangle (Eq. 1)."""
    return float(np.dot(masses, levels) ** 2 / np.dot(masses, np.square(levels)))


def equivalent_height(masses: Sequence[float], levels: Sequence[float]) -> float:
    """H1* = sum(m H^2)/sum(m H), for the same mode (Eq. 1)."""
    return float(np.dot(masses, np.square(levels)) / np.dot(masses, levels))


def frame_damping(ductility: float) -> float:
    """h_eqf = 0.05 + 0.2 (1 - 1/sqrt(mu)) of an RC frame, with mu = R_limit/R_yf (Eq. 4); 5% until it yields."""
    return 0.05 + 0.2 * (1 - 1 / math.sqrt(max(ductility, 1.0)))


def damper_damping(ductility: float, reading: DamperDamping = "root") -> float:
    """h_eqd = 0.6 (2/pi) (1 - 1/sqrt(mu)) of the dampers, with mu = R_limit/R_yd (Eq. 4); zero until they yield.

    The paper prints 1 - 1/mu, but its example's 0.234 follows only from 1 - 1/sqrt(mu), the reading "root".
    """
    exponent = 0.5 if reading == "root" else 1.0
    return 0.6 * 2 / math.pi * (1 - math.pow(max(ductility, 1.0), -exponent))


def equivalent_damping(frame: float, damper: float, strength_ratio: float) -> float:
    """h_1eq = (h_eqf + r_Q h_eqd)/(1 + r_Q): the two, weighted by their strengths (Eq. 3)."""
    return (frame + strength_ratio * damper) / (1 + strength_ratio)


def spectrum_reduction(damping: float) -> float:
    """1.5/(1 + 10 h), the factor on a 5% spectrum for another damping ratio (Eq. 5)."""
    return 1.5 / (1 + 10 * damping)


def secant_period(spectrum: DesignSpectrum, damping: float, displacement: float) -> float:
    """T_1eq, at which the reduced spectrum's displacement is `displacement` (Eq. 5).

    Of several such periods this is the shortest, which asks for the most strength. Steps of 0.01 s bracket it.
    """

    def reached(period: float) -> float:
        acceleration = float(spectrum.acceleration([period])[0])
        return spectrum_reduction(damping) * acceleration * (period / (2 * math.pi)) ** 2

    largest = 0.0
    for step in range(round(LONGEST_PERIOD / _PERIOD_STEP)):
        start = step * _PERIOD_STEP
        end = (step + 1) * _PERIOD_STEP
        largest = max(largest, reached(end))
        if largest >= displacement:
            return root(lambda period: reached(period) - displacement, start, end)
    raise InputError(
        f"the spectrum cannot reach the target displacement of {displacement:.4g} m: at {damping:.1%} damping it "
        f"gives at most {largest:.4g} m up to {LONGEST_PERIOD:g} s, so the limit sets no strength; lower the limit, "
        "or check the spectrum and its unit"
    )


def yield_acceleration(period: float, displacement: float) -> float:
    """A_1y* = (2 pi/T_1eq)^2 D_1limit* (Eq. 6)."""
    return (2 * math.pi / period) ** 2 * displacement


def split_strength(strength: float, strength_ratio: float) -> tuple[float, float]:
    """The dampers' part Q_1yd* and the frame's part Q_1yf* of Q_1y* (Eq. 7)."""
    of_dampers = strength * strength_ratio / (1 + strength_ratio)
    of_frames = strength / (1 + strength_ratio)
    return of_dampers, of_frames
