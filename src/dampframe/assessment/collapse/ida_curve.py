"""One record's curve of demand against intensity: where it reaches a limit state, and where to run it next.

A limit state's bracket is the last run below it, at the intensity a, and the first that reaches it, at b. The next run
is the first of these that applies:

1. Hunt: twice the highest intensity so far, until a run collapses.
2. Bracket: sqrt(a b) of the widest bracket with b / a > 1 + tolerance.
3. Fill: sqrt(a b) of the widest gap between two stable runs below collapse, with b / a > 1.5.

The record's capacity is interpolated between a and b if both runs have a demand. Otherwise it is the interval itself.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import numpy as np

from dampframe.analysis.results import Status
from dampframe.assessment.collapse.fragility import RecordCapacity
from dampframe.assessment.statistics import percentile
from dampframe.basics.arrays import Array

PERCENTILES = (16, 50, 84)
_WIDEST_GAP = 1.5
_UNKNOWN_IN_A_ROW = 2


@dataclass(frozen=True)
class IdaPoint:
    """One run. `drift_ratio` is the largest of any story, and `damper_usage` any device's largest demand over capacity.

    Only a run with the status "ok" has demands. `scale` is the factor on the record's source.
    """

    intensity: float
    status: Status
    scale: float = 1.0
    drift_ratio: float | None = None
    damper_usage: float | None = None
    message: str = ""

    @property
    def known(self) -> bool:
        """Whether the run says anything about the structure."""
        return self.status in ("ok", "collapsed")


@dataclass(frozen=True)
class LimitState:
    """Reached where the `demand` attains the `limit`, or the structure collapses. Without a demand it is collapse."""

    name: str
    demand: Literal["drift_ratio", "damper_usage"] | None = None
    limit: float = math.inf

    def value(self, point: IdaPoint) -> float:
        """The demand in a run that is ok."""
        return float(getattr(point, self.demand)) if self.demand else 0.0

    def reached(self, point: IdaPoint) -> bool:
        return point.status == "collapsed" or (point.status == "ok" and self.value(point) >= self.limit)


COLLAPSE = LimitState("collapse")
_AT_REST = IdaPoint(0.0, "ok", 0.0, 0.0, 0.0)
_BEYOND = IdaPoint(math.inf, "collapsed")


@dataclass(frozen=True)
class Curve:
    """A record's runs by rising intensity."""

    record: str
    points: tuple[IdaPoint, ...] = ()

    @property
    def has_unknown_runs(self) -> bool:
        return any(not point.known for point in self.points)

    def with_point(self, point: IdaPoint) -> "Curve":
        return Curve(self.record, tuple(sorted((*self.points, point), key=lambda run: run.intensity)))

    def unknown_as_collapsed(self) -> "Curve":
        """The worst that the runs without a result may hide."""
        return Curve(
            self.record, tuple(point if point.known else replace(point, status="collapsed") for point in self.points)
        )

    def bracket(self, state: LimitState) -> list[IdaPoint]:
        """The last run below the state, any runs without a result, and the first run that reaches it."""
        span = [_AT_REST]
        for point in self.points:
            if state.reached(point):
                return [*span, point]
            span = [point] if point.known else [*span, point]
        return [*span, _BEYOND]

    def capacity(self, state: LimitState, tolerance: float = math.inf) -> RecordCapacity:
        """Where the state is first reached: interpolated between two ok runs within `tolerance`, else their bracket."""
        below, *unknown, above = self.bracket(state)
        close = math.isinf(tolerance) or above.intensity <= below.intensity * (1 + tolerance)
        if above.status != "ok" or unknown or not close:
            return RecordCapacity(below.intensity, above.intensity)
        demands = [state.value(below), state.value(above)]
        intensity = float(np.interp(state.limit, demands, [below.intensity, above.intensity]))
        return RecordCapacity(intensity, intensity)


@dataclass(frozen=True)
class IntensitySearch:
    """Doubles the intensity up to collapse, then halves the brackets of the limit states, then fills wide gaps."""

    states: tuple[LimitState, ...]
    tolerance: float
    max_intensity: float = math.inf

    def next_intensity(self, curve: Curve, start: float) -> float | None:
        """The intensity of the next run, or None if the curve is complete."""
        if not curve.points:
            return min(start, self.max_intensity)
        below, *unknown, above = curve.bracket(COLLAPSE)
        highest = curve.points[-1].intensity
        is_hunting = above is _BEYOND and len(unknown) < _UNKNOWN_IN_A_ROW and highest < self.max_intensity
        if is_hunting:
            return min(2 * highest, self.max_intensity)
        if below is _AT_REST and sum(not point.known for point in curve.points) > _UNKNOWN_IN_A_ROW + 1:
            return None  # weaker shaking does not help, so the fault lies elsewhere
        return self._bracketing(curve) or _filling(curve, above.intensity)

    def _bracketing(self, curve: Curve) -> float | None:
        """Between two runs without a result nothing is tried: only the ends of a bracket are moved."""
        brackets = [curve.bracket(state) for state in self.states]
        ends = [pair for bracket in brackets for pair in (bracket[:2], bracket[-2:])]
        return _split_widest([(low, high) for low, high in ends if high is not _BEYOND], 1 + self.tolerance)


def _filling(curve: Curve, collapse_intensity: float) -> float | None:
    stable = [(low, high) for low, high in pairwise(curve.points) if low.status == high.status == "ok"]
    return _split_widest([(low, high) for low, high in stable if high.intensity < collapse_intensity], _WIDEST_GAP)


def _split_widest(pairs: Iterable[Sequence[IdaPoint]], allowed: float) -> float | None:
    """The geometric middle of the widest pair whose intensities are further apart than the ratio `allowed`."""
    wide = [(low.intensity, high.intensity) for low, high in pairs if high.intensity > allowed * low.intensity]
    if not wide:
        return None
    low, high = min(wide, key=lambda pair: round(pair[0] / pair[1], 9))
    return math.sqrt(low * high) if low else high / 2


def percentile_curves(curves: Sequence[Curve], drift_ratios: Iterable[float], tolerance: float) -> dict[int, Array]:
    """The intensity at which 16, 50 and 84% of the records have reached each drift ratio, or have collapsed.

    A collapsed curve runs flat from its last stable run. A value is NaN where curves that stopped early, or have runs
    without a result, leave it less certain than `tolerance`. A record without any result is left out.
    """
    curves = [curve for curve in curves if any(point.known for point in curve.points)] or curves
    states = [LimitState("", "drift_ratio", drift) for drift in drift_ratios]
    capacities = [[curve.capacity(state) for state in states] for curve in curves]
    lower = [[capacity.lower for capacity in row] for row in capacities]
    upper = [[capacity.upper for capacity in row] for row in capacities]
    found = {}
    for share in PERCENTILES:
        low, high = percentile(lower, share / 100), percentile(upper, share / 100)
        is_certain = high <= low * (1 + tolerance)
        found[share] = np.where(is_certain, low, np.nan)
    return found
