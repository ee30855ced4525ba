"""A first estimate of each story's damper strength: the capacity spectrum method, used backward.

The stories' target drifts give the floors' displacements u. With the floors' masses m, the equivalent oscillator has

    D* = sum(m u^2)/sum(m u)        M* = sum(m u)^2/sum(m u^2)

Its strength A* is that at which the spectrum asks for the displacement D*. Floor forces f of any pattern have that
strength if they do the work sum(f u) = A* sum(m u). Of their story shears, the dampers take what the frame cannot.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.design.lateral_forces import story_shears
from dampframe.design.retrofit.story_curves import StoryCurves

_SHARES = np.linspace(0.0, 1.0, 26)  # of D*: the points of the capacity curve
_ACCELERATIONS = (0.02, 200.0)  # m/s2, between which A* is sought
_SHAPE_ITERATIONS = 4


@dataclass(frozen=True, eq=False)
class Estimate:
    """The equivalent oscillator at the target drifts, and what its `acceleration` asks of each story."""

    displacement: float
    effective_mass: float
    acceleration: float
    story_shears: Array
    frame_shears: Array

    @property
    def period(self) -> float:
        """The secant one."""
        return float(2 * np.pi * np.sqrt(self.displacement / self.acceleration))

    @property
    def damper_strengths(self) -> Array:
        return np.maximum(self.story_shears - self.frame_shears, 0.0)


@dataclass(frozen=True, eq=False)
class StoryTargets:
    """The stories' masses and heights, their target drift ratios, and those at which their dampers yield.

    A basement's stories have a target of zero.
    """

    masses: Array
    heights: Array
    drift_ratios: Array
    yield_ratios: Array


def first_estimate(
    target: StoryTargets, frame: StoryCurves, patterns: Sequence[Array], demand: Callable[[Array, Array], float]
) -> Estimate:
    """The least strength whose capacity curve ends at the displacement that `demand` asks of that curve.

    Each story is as strong as the worst of the `patterns` of floor forces asks, that of the displaced shape included.
    """
    from scipy.optimize import brentq

    def surplus(log_acceleration: float) -> float:
        estimate, drifts = _at_acceleration(target, frame, patterns, np.exp(log_acceleration))
        return estimate.displacement - demand(*_capacity_curve(target, frame, estimate, drifts))

    least, most = np.log(_ACCELERATIONS)
    if surplus(least) >= 0:
        found = least
    elif surplus(most) < 0:
        found = most
    else:
        found = brentq(surplus, least, most, xtol=1e-3)
    return _at_acceleration(target, frame, patterns, np.exp(found))[0]


def _at_acceleration(
    target: StoryTargets, frame: StoryCurves, patterns: Sequence[Array], acceleration: float
) -> tuple[Estimate, Array]:
    """The estimate and its drift ratios. A story whose frame is strong enough drifts less than its target."""
    masses, drifts = target.masses, target.drift_ratios
    for _ in range(_SHAPE_ITERATIONS):
        shape = np.cumsum(drifts * target.heights)
        work = acceleration * (masses @ shape)
        by_pattern = [story_shears(forces) * work / (forces @ shape) for forces in (masses * shape, *patterns)]
        shears = np.max(by_pattern, axis=0)
        drifts = frame.drifts_under(shears, target.drift_ratios)
    estimate = Estimate(
        displacement=float(masses @ shape**2 / (masses @ shape)),
        effective_mass=float((masses @ shape) ** 2 / (masses @ shape**2)),
        acceleration=acceleration,
        story_shears=shears,
        frame_shears=frame.at(target.drift_ratios),
    )
    return estimate, drifts


def _capacity_curve(target: StoryTargets, frame: StoryCurves, estimate: Estimate, drifts: Array) -> tuple[Array, Array]:
    """Displacements and accelerations, as all drifts grow in proportion. The second follow the story shears' work."""
    strengths = np.where(drifts < target.drift_ratios, 0.0, estimate.damper_strengths)
    ductility = np.divide(drifts, target.yield_ratios, out=np.zeros_like(drifts), where=drifts > 0)
    shears = [frame.at(share * drifts) + strengths * np.minimum(share * ductility, 1) for share in _SHARES]
    works = np.array(shears) @ (drifts * target.heights)
    return estimate.displacement * _SHARES, estimate.acceleration * works / works[-1]
