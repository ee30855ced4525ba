"""The bending moments along a whole member, and the codes' factors for their shape.

A moment is positive where it sags. The first axis of each array is the state of loading.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dampframe.basics.arrays import Array

LEAST_UNIFORMITY = 0.4
_STATIONS = 17  # along a segment, its quarter points among them
_INSET = 1e-9  # m, to be on the right side of a jump in the moment
_NO_MOMENT = 1e-9


def moment_gradient(largest: Array, quarter: Array, middle: Array, three_quarters: Array) -> Array:
    """AISC 360, Eq. F1-1, confirmed: Cb = 12.5 Mmax / (2.5 Mmax + 3 MA + 4 MB + 3 MC), from the moments' sizes.

    It serves as Eurocode's C1 too.
    """
    weighted = 2.5 * largest + 3 * quarter + 4 * middle + 3 * three_quarters
    return np.maximum(12.5 * largest / np.maximum(weighted, _NO_MOMENT), 1.0)


def gradient_under_a_slab(worse_end: Array, other_end: Array, middle: Array) -> Array:
    """Yura's Cb of a beam whose top flange is held all along: AISC 360's commentary on F1, from memory.

    Cb = 3 - 2/3 M1 / M0 - 8/3 Mcl / (M0 + M1). M0 hogs most, and a sagging M1 is left out of the sum.
    """
    worse_end = np.minimum(worse_end, -_NO_MOMENT)
    both = worse_end + np.minimum(other_end, 0.0)
    return np.maximum(3 - 2 / 3 * other_end / worse_end - 8 / 3 * middle / both, 1.0)


def uniformity(largest: Array, in_span: Array) -> Array:
    """Cm = 0.2 + 0.8 Ms / M, after EN 1993-1-1, Table B.3. Under end moments alone that is 0.6 + 0.4 psi."""
    return np.clip(0.2 + 0.8 * in_span / np.maximum(largest, _NO_MOMENT), LEAST_UNIFORMITY, 1.0)


@dataclass(frozen=True, eq=False)
class Diagram:
    """From the moments at the pieces' `ends` (state, piece, end), which lie at `bounds`, and each piece's line load."""

    ends: Array
    bounds: Array
    loads: Array

    @cached_property
    def _lengths(self) -> Array:
        return np.diff(self.bounds)

    def at(self, distances: Array) -> Array:
        """(state, distance): M = M1 (1 - u) + M2 u + w L^2 u (1 - u) / 2, at the share u of a piece's length L."""
        piece = np.clip(np.searchsorted(self.bounds, distances) - 1, 0, len(self.loads) - 1)
        length = self._lengths[piece]
        share = (distances - self.bounds[piece]) / length
        line = self.ends[:, piece, 0] * (1 - share) + self.ends[:, piece, 1] * share
        parabola = self.loads[piece] * length**2 * share * (1 - share) / 2
        return np.asarray(line + parabola)

    def peaks(self, margins: Array) -> Array:
        """(state, piece): the size of the moment where the shear is zero, if that is beyond `margins` from the ends."""
        start = self.ends[..., 0]
        rise = self.ends[..., 1] - self.ends[..., 0]
        bulge = self.loads * self._lengths**2
        share = 0.5 + rise / np.where(bulge == 0, np.nan, bulge)  # the u at which dM/du = 0
        from_start = share * self._lengths
        from_end = (1 - share) * self._lengths
        is_inside = (from_start > margins[:, 0]) & (from_end > margins[:, 1])
        moment = start + rise * share + bulge * share * (1 - share) / 2
        return np.where(is_inside, np.abs(moment), 0.0)

    def middle(self) -> Array:
        """The size of the moment at mid-length."""
        either_side = self.bounds[-1] / 2 + np.array([-_INSET, _INSET])
        return np.asarray(np.abs(self.at(either_side)).max(axis=1))

    def lateral(self, start: float, end: float, *, slab: bool) -> tuple[Array, Array]:
        """Between two braces: the largest moment that compresses a free flange, and its Cb."""
        joints = self.bounds[(self.bounds > start) & (self.bounds < end)]
        stations = np.linspace(start + _INSET, end - _INSET, _STATIONS)
        moments = self.at(np.concatenate([stations, joints - _INSET, joints + _INSET]))
        first, quarter, middle, three_quarters, last = moments[:, : _STATIONS : _STATIONS // 4].T
        if not slab:
            largest = np.abs(moments).max(axis=1)
            return largest, moment_gradient(largest, np.abs(quarter), np.abs(middle), np.abs(three_quarters))
        hogging = np.maximum(-moments.min(axis=1), 0.0)
        worse, other = np.minimum(first, last), np.maximum(first, last)
        hogs_at_an_end = (hogging > _NO_MOMENT) & (-worse >= 0.999 * hogging)
        return hogging, np.where(hogs_at_an_end, gradient_under_a_slab(worse, other, middle), 1.0)
