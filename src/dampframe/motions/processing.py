"""Changes to a record's history: trimming, time scaling and baseline correction."""

import math
from dataclasses import replace

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, warn
from dampframe.motions.measures import peak_acceleration
from dampframe.motions.record import Record, integrate


def prepare(record: Record, span: tuple[float, float] | None, *, baseline: bool) -> Record:
    """Trim if there is a `span`, and then correct the baseline, since a cut leaves a drift of its own."""
    record = trim(record, *span) if span else record
    return correct_baseline(record) if baseline else record


def trim(record: Record, start: float, end: float) -> Record:
    """The samples from `start` to `end`, in s. Warns if that leaves out much of the shaking."""
    first = max(0, math.ceil(start / record.dt - 1e-6))
    past_last = max(0, math.floor(end / record.dt + 1e-6) + 1)
    whole = np.array([component.acceleration for component in record.components])
    kept = whole[:, first:past_last]
    if kept.shape[1] < 2 or not kept.any(axis=1).all():
        raise InputError(
            f"the record '{record.name}' lasts {record.duration:g} s and has no shaking from {start:g} to {end:g} s; "
            "change `trim`"
        )
    share = float(np.sum(kept**2) / np.sum(whole**2))
    if share < 0.9:
        warn(f"trimming keeps only {share:.0%} of the Arias intensity of the record '{record.name}'")
    last = first + kept.shape[1] - 1
    span = f"{first * record.dt:g} to {last * record.dt:g} s"
    if record.across:
        record = replace(record, across=replace(record.across, acceleration=kept[1].copy()))
    return record.changed(f"trimmed to {span}, with {share:.1%} of the Arias intensity", kept[0].copy())


def scale_time(record: Record, factor: float) -> Record:
    """The same accelerations at `factor` times the step."""
    if not 0.01 <= factor <= 10:
        raise InputError(f"a time scale of {factor:g} is outside 0.01 to 10; it is a factor on the time step")
    return record.by_component(lambda component: replace(component, dt=component.dt * factor)).changed(
        f"time scaled by {factor:g}"
    )


def correct_baseline(record: Record) -> Record:
    """Subtract the parabola that brings the ground back to rest where it began, with the least displacement."""
    if record.across:
        return record.by_component(correct_baseline)
    corrected = without_drift(record.acceleration, record.dt, np.ones(len(record.acceleration)), degree=2)
    change = np.abs(corrected - record.acceleration).max() / peak_acceleration(record)
    return record.changed(f"baseline corrected by a parabola of up to {change:.2%} of the PGA", corrected)


def without_drift(acceleration: Array, dt: float, window: Array, degree: int) -> Array:
    """`acceleration` less `window` times a polynomial, so that the ground ends at rest where it began.

    The shapes are `window` times Legendre's polynomials, and give the velocities v_k and the displacements d_k. Their
    weights w solve, for the record's own v and d:

        minimize    |d - sum(w_k d_k)|^2
        such that   sum(w_k v_k) = v  and  sum(w_k d_k) = d  at the last sample
    """
    polynomials = np.polynomial.legendre.legvander(np.linspace(-1, 1, len(acceleration)), degree).T
    shapes = polynomials * window
    motions = [integrate(shape, dt) for shape in shapes]
    shape_velocities = np.array([velocity for velocity, _ in motions])
    shape_displacements = np.array([displacement for _, displacement in motions])
    velocity, displacement = integrate(acceleration, dt)

    # Weights that meet the two conditions at the end.
    ends = np.array([shape_velocities[:, -1], shape_displacements[:, -1]])
    weights = np.linalg.lstsq(ends, [velocity[-1], displacement[-1]], rcond=None)[0]

    # The combinations that leave the end alone take away what they can of the remaining displacement.
    neutral = np.linalg.svd(ends)[2][2:]
    remaining = displacement - weights @ shape_displacements
    amounts = np.linalg.lstsq((neutral @ shape_displacements).T, remaining, rcond=None)[0]
    weights += amounts @ neutral
    return acceleration - weights @ shapes
