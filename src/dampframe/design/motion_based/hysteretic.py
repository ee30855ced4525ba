"""Tokyay's hysteretic dampers in place of viscous ones, story by story. `amplitudes` are the allowed drifts."""

from collections.abc import Sequence

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.units import Kind
from dampframe.design.motion_based import equations
from dampframe.design.motion_based.retrofit import Additions
from dampframe.design.result import DesignCheck


def strengths(
    viscous: Array, stiffness: Array, period: float, amplitudes: Array, ductility: float | None
) -> Sequence[float]:
    """Eq. 5.4, at the given `ductility` or else at the one that the dampers reach."""
    rows = zip(viscous, stiffness, amplitudes, strict=True)
    if ductility:
        return [equations.hysteretic_strength(c, period, drift, ductility) for c, _, drift in rows]
    return [equations.consistent_strength(c, k, period, drift) for c, k, drift in rows]


def equivalent_coefficients(wanted: Additions, period: float, amplitudes: Array) -> Array:
    """Eq. 6.1."""
    rows = zip(wanted.damper_strength, wanted.damper_stiffness, amplitudes, strict=True)
    return np.array([equations.equivalent_coefficient(force, k, period, drift) for force, k, drift in rows])


def equivalence(needed: Array, reached: Array) -> DesignCheck:
    """The viscous coefficient that the design needs, against the one that the dampers stand for, in the worst story."""
    shares = np.divide(reached, needed, out=np.full(len(needed), np.inf), where=needed > 0)
    story = int(np.argmin(shares))
    demand, limit = (float(f"{values[story]:.9g}") for values in (needed, reached))
    label = "Viscous coefficient, against the hysteretic dampers' equivalent"
    return DesignCheck("equivalent_damping", label, demand, limit, Kind.DAMPING, f"story {story + 1}")
