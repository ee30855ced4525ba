"""Viscous dampers for a damping ratio of the first mode.

Each damper is replaced by the linear dashpot that dissipates as much in a steady cycle. With rigid supports that gives
FEMA 273's Eqs. 9-27 to 9-29 and their usual extension to F = C v^alpha:

    xi = sum(lambda C (phi_r cos theta)^(1 + alpha)) / (2 pi A^(1 - alpha) omega^(2 - alpha) sum(m phi^2))

A spring in series takes part of the motion from the dashpot, and stiffens the building. Both are kept here, for the
dampers' own springs and for the braces, beams and columns that hold them. With the levers L, the supports'
flexibility F, the shape phi, the roof's amplitude A and the dashpots' strokes u, these are repeated until they settle:

    Z = diag(i lambda C omega^alpha u^(alpha - 1) / pi)        the equivalent dashpots' complex stiffness
    X = (I + F Z)^-1 L,    u = A |X phi|                       their deformations
    K* = L' Z X                                                what they add to the floors' stiffness K
    (K + Re K*) phi = omega^2 M phi

Then xi = phi' Im(K*) phi / (2 omega^2 phi' M phi). As C grows, xi rises to a peak and falls, for the dashpots lock.
"""

import math
from dataclasses import dataclass

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError

_ITERATIONS, _SETTLED = 500, 1e-8
_GROWTH = 1.25


def energy_factor(exponent: float) -> float:
    """lambda = 2^(2 + alpha) Gamma(1 + alpha/2)^2/Gamma(2 + alpha), which is pi for a linear damper.

    A cycle of the amplitude u dissipates lambda C omega^alpha u^(1 + alpha).
    """
    return 2 ** (2 + exponent) * math.gamma(1 + exponent / 2) ** 2 / math.gamma(2 + exponent)


@dataclass(frozen=True, eq=False)
class Resonance:
    """A steady cycle in the first mode. `shape` is 1 at the roof; `strokes` are the dashpots' amplitudes."""

    frequency: float
    shape: Array
    damping_ratio: float
    strokes: Array

    @property
    def period(self) -> float:
        return 2 * math.pi / self.frequency


@dataclass(frozen=True, eq=False)
class DampedFloors:
    """Floors with the `stiffness` matrix that they have while the dampers are idle.

    `levers` (damper, floor) are then the dampers' deformations for unit displacements of the floors. `flexibility`
    (damper, damper) is that of the springs and supports, with the floors held. A damper stands for all its copies.
    """

    masses: Array
    stiffness: Array
    levers: Array
    flexibility: Array
    exponents: Array

    def mode(self, added_stiffness: Array | float = 0.0) -> tuple[float, Array]:
        """The first circular frequency and shape."""
        roots = np.sqrt(self.masses)
        squares, vectors = np.linalg.eigh((self.stiffness + added_stiffness) / np.outer(roots, roots))
        if squares[0] <= 0:
            raise InputError("the structure has no lateral stiffness left under its weight; stiffen it")
        shape = vectors[:, 0] / roots
        return math.sqrt(squares[0]), shape / shape[-1]

    def resonance(self, coefficients: Array, amplitude: float) -> Resonance:
        """The cycle with this amplitude at the roof, and the damping ratio that the dampers add in it."""
        lambdas = np.array([energy_factor(exponent) for exponent in self.exponents])
        factors = lambdas / math.pi * coefficients
        frequency, shape = self.mode()
        least_stroke = 1e-9 * amplitude
        strokes = np.abs(self.levers @ shape) * amplitude + least_stroke
        for _ in range(_ITERATIONS):
            dashpots = 1j * factors * frequency**self.exponents * strokes ** (self.exponents - 1)  # Z
            moves = np.linalg.solve(np.eye(len(strokes)) + self.flexibility * dashpots, self.levers)  # X
            complex_stiffness = self.levers.T @ (dashpots[:, None] * moves)  # K*
            new_frequency, new_shape = self.mode(complex_stiffness.real)
            new_strokes = np.abs(moves @ shape) * amplitude + least_stroke

            of_strokes = np.abs(new_strokes - strokes).max() / amplitude
            of_shape = np.abs(new_shape - shape).max()
            of_frequency = abs(new_frequency / frequency - 1)
            if max(of_strokes, of_shape, of_frequency) < _SETTLED:
                loss = shape @ complex_stiffness.imag @ shape
                damping_ratio = loss / (2 * frequency**2 * self.masses @ shape**2)
                return Resonance(frequency, shape, damping_ratio, strokes)

            # Only a part of each change is taken, so that the iteration does not swing.
            frequency = (frequency + new_frequency) / 2
            shape = (shape + new_shape) / 2
            strokes *= (new_strokes / strokes) ** (1 / np.maximum(self.exponents, 1))
        raise InputError(
            "the dampers lock, and no steady cycle is found; ask for less damping, or stiffen their supports"
        )

    def scale_for_damping(self, given: Array, shares: Array, amplitude: float, ratio: float) -> float:
        """The least factor s for which the coefficients `given` + s `shares` add this damping ratio.

        s starts at a sixteenth of what rigid supports would need, and grows by a quarter until the ratio is passed.
        Brent's method then finds it. If the damping falls before that, it has peaked below the ratio.
        """
        from scipy.optimize import brentq

        def reached(scale: float) -> float:
            return self.resonance(given + scale * shares, amplitude).damping_ratio

        if (present := reached(0.0)) >= ratio:
            raise InputError(
                f"the dampers that have a size add {present:.1%} of damping, and only {ratio:.1%} is asked of all; "
                "raise `damping_ratio`, or remove the dampers without a size"
            )
        rigid = DampedFloors(self.masses, self.stiffness, self.levers, 0 * self.flexibility, self.exponents)
        low, most = 0.0, present
        on_rigid_supports = (ratio - present) / rigid.resonance(shares, amplitude).damping_ratio
        high = on_rigid_supports / 16  # well below any peak
        while (found := reached(high)) < ratio:
            if found <= most:
                raise InputError(
                    f"the dampers can add about {most:.1%} of damping at most, and {ratio:.1%} is asked: larger "
                    "ones only stretch their supports. Raise `series_stiffness` or `brace_area`, put dampers in more "
                    "bays, or lower `damping_ratio`"
                )
            low, most, high = high, found, _GROWTH * high
        return float(brentq(lambda scale: reached(scale) - ratio, low, high, rtol=1e-7))
