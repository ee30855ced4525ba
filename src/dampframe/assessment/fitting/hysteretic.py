"""Fits the hysteretic laws, through the compiled engine's own functions.

The law is led along the test's deformations, and its parameters p minimize |`Loops.residuals`|^2 within their ranges,
by bounded least squares from three starts. The unknowns are x = 1 + ln((p + shift) / (least p + shift)): logarithms
make the steps in all parameters alike, and the shift serves those that may be zero.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from dampframe.assessment.fitting.loops import Loops
from dampframe.basics.arrays import Array
from dampframe.structure.devices import LAW_PARAMETERS, Hysteresis, HystereticLaw
from dampframe.structure.laws import Wen, Yielding

LOADED_AT_START = 0.2  # of the peak force
_WEN_STEPS, _MOST_STEPS = 300, 12_000  # in an amplitude, and in all: only Wen's law depends on the step


@dataclass(frozen=True)
class _Range:
    """Where a parameter is searched, which is within what a study takes; and where each search starts."""

    least: float
    most: float
    starts: tuple[float, float, float]


_SHAPES = {
    "hardening": _Range(0.0, 0.6, (0.02, 0.005, 0.05)),
    "sharpness": _Range(5.0, 50.0, (20.0, 12.0, 30.0)),
    "isotropic": _Range(0.0, 0.5, (0.01, 0.04, 0.001)),
    "saturation": _Range(0.5, 5000.0, (20.0, 100.0, 5.0)),
    "exponent": _Range(1.0, 50.0, (2.0, 1.2, 6.0)),
    "elastic_share": _Range(0.5, 1.0, (0.6, 0.52, 0.8)),
    "rounding": _Range(0.05, 10.0, (1.5, 0.7, 3.0)),
    "isotropic_gain": _Range(0.0, 3.0, (0.2, 0.6, 0.05)),
    "compression_factor": _Range(0.7, 1.4, (1.0, 1.0, 1.0)),
    "upper_strength": _Range(1.0, 10.0, (1.3, 1.8, 1.1)),  # over the yield strength
}


def law_of(name: HystereticLaw, parameters: dict[str, float]) -> Yielding:
    """The law that these keys of a study give."""
    shape = {key: parameters[key] for key in LAW_PARAMETERS[name]}
    law = Hysteresis(name, **shape).device_law(
        parameters["stiffness"], parameters["yield_strength"], parameters.get("upper_strength")
    )
    assert isinstance(law, Yielding)
    return law


def starts_loaded(loops: Loops) -> bool:
    return bool(abs(loops.force[0]) > LOADED_AT_START * loops.peak)


def from_rest(loops: Loops, law: Yielding) -> Array:
    """The test's deformations, measured from where the device was at rest."""
    if starts_loaded(loops):
        return np.asarray(loops.deformation - loops.deformation.min() - loops.amplitude)
    return np.asarray(loops.deformation - loops.deformation[0] + loops.force[0] / law.stiffness)


def response(loops: Loops, law: Yielding) -> Array:
    """The law's force at each point. A test that starts under load is taken to follow a cycle like its first."""
    from dampframe.compiled.paths import forces_along

    path = from_rest(loops, law)
    cycle_before = path[loops.turns[1:3]] if starts_loaded(loops) else np.zeros(0)
    path = np.r_[0.0, cycle_before, path]
    steps = np.ones(len(path) - 1, dtype=int)
    if isinstance(law, Wen):
        moves = np.abs(np.diff(path))
        longest_step = max(loops.amplitude / _WEN_STEPS, moves.sum() / _MOST_STEPS)
        steps += (moves / longest_step).astype(int)
    places = np.r_[0, np.cumsum(steps)]
    divided = np.interp(np.arange(places[-1] + 1), places, path)
    of_test = places[-len(loops.force) :]
    return forces_along(law, divided)[of_test]


def _unloading_stiffness(loops: Loops) -> float:
    """The median secant over the first half of the peak force that each long half cycle gives up."""
    secants = []
    for first, last in pairwise(loops.turns):
        given_up = np.abs(loops.force[first : last + 1] - loops.force[first])
        moved = np.abs(loops.deformation[first : last + 1] - loops.deformation[first])
        past_half = np.flatnonzero(given_up > loops.peak / 2)
        if len(past_half):
            point = past_half[0]
            secants.append(given_up[point] / max(moved[point], 1e-3 * loops.amplitude))
    return float(np.median(secants)) if secants else 0.0


def least_squares_from(starts: list[Array], residuals: Callable[[Array], Array], bounds: tuple[Array, Array]) -> Array:
    """The best of the minima that are found from each start."""
    from scipy.optimize import least_squares

    found = (
        least_squares(residuals, np.clip(start, *bounds), bounds=bounds, diff_step=1e-5, ftol=1e-5, max_nfev=60)
        for start in starts
    )
    return np.asarray(min(found, key=lambda minimum: minimum.cost).x)


def _ranges(loops: Loops, name: HystereticLaw) -> dict[str, _Range]:
    secant = loops.peak / loops.amplitude
    stiffness = max(_unloading_stiffness(loops), 1.5 * secant)
    ranges = {
        "stiffness": _Range(secant / 2, 2e3 * secant, (stiffness, 1.3 * stiffness, stiffness)),
        "yield_strength": _Range(
            0.01 * loops.peak, 1.5 * loops.peak, (0.7 * loops.peak, 0.5 * loops.peak, 0.9 * loops.peak)
        ),
        **{key: _SHAPES[key] for key in LAW_PARAMETERS[name]},
    }
    if name == "saturating":
        ranges["upper_strength"] = _SHAPES["upper_strength"]
    return ranges


def fit_hysteretic(loops: Loops, name: HystereticLaw, *, symmetric: bool) -> dict[str, float]:
    """The keys of the law that is nearest to the loops, in SI."""
    loops = loops.thinned
    ranges = _ranges(loops, name)
    fixed = {"compression_factor": 1.0} if symmetric and "compression_factor" in ranges else {}
    ranges = {key: span for key, span in ranges.items() if key not in fixed}
    shifts = np.array([0.0 if span.least else span.starts[0] for span in ranges.values()])
    by_parameter = np.array([(span.least, span.most, *span.starts) for span in ranges.values()])
    least, most, *starts = np.log(by_parameter.T + shifts)

    def parameters(logs: Array) -> dict[str, float]:
        searched = np.maximum(np.exp(logs - 1 + least) - shifts, 0.0)
        values = dict(zip(ranges, searched.tolist(), strict=True)) | fixed
        if "upper_strength" in values:
            values["upper_strength"] *= values["yield_strength"]
        return values

    best = least_squares_from(
        [start - least + 1 for start in starts],
        lambda logs: loops.residuals(response(loops, law_of(name, parameters(logs)))),
        (np.ones(len(least)), most - least + 1),
    )
    return {key: round(value, 5) if key in _SHAPES else value for key, value in parameters(best).items()}
