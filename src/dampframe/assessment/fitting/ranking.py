"""Fits every law to a test, and ranks them.

A law with n parameters, and the errors of `LoopMisfit`, scores (force + cycles) (1 + 0.03 n) + 0.0005 n.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import get_args

import numpy as np

from dampframe.assessment.fitting import hysteretic
from dampframe.assessment.fitting.loops import LoopMisfit, Loops, points_before_failure
from dampframe.assessment.fitting.viscous import Motion, fit_viscous
from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, suggestion
from dampframe.motions.cyclic_tests import CyclicTest
from dampframe.structure.devices import HystereticLaw

LAWS = (*get_args(HystereticLaw), "viscous")
PRICE_OF_A_PARAMETER = 0.03, 0.0005  # as a factor on the error, and added to it
_LEAST_DAMPING = 0.01


@dataclass(frozen=True, eq=False)
class FittedLaw:
    """A law with its `parameters`, which are keys of a study in SI, and its `force` at each of the test's points.

    `limits` are the keys for the upper bound and for the capacities that the test has shown. After a failure,
    which no analysis models, the force fades to nothing over the travel `fading`.
    """

    law: str
    parameters: dict[str, float]
    limits: dict[str, float]
    force: Array
    misfit: LoopMisfit
    fading: float | None = None

    @property
    def score(self) -> float:
        """The smaller the better. A law with more parameters must earn them, or it would win by fitting noise."""
        count = len(self.parameters)
        factor, added = PRICE_OF_A_PARAMETER
        error = self.misfit.force + self.misfit.cycles
        return error * (1 + count * factor) + count * added


def fit_laws(test: CyclicTest, law: str | None, *, symmetric: bool, whole: bool) -> tuple[Loops, list[FittedLaw]]:
    """The loops that were fitted, up to any failure unless the `whole` test is to count; and the laws, best first."""
    if law is not None and law not in LAWS:
        raise InputError(f"--law: there is no law '{law}'; {suggestion(law, LAWS)}")
    assert test.force is not None
    everything = Loops.of(test.deformation, test.force)
    _refuse_without_loops(everything)
    has_clock = test.time is not None and len(np.unique(test.time)) > len(test.time) / 10 + 5
    has_rate = has_clock and not test.is_material
    if law == "viscous" and not has_rate:
        raise InputError("a viscous law needs a column of time, beside those of deformation and force")
    # A viscous damper loses force whenever the test slows down.
    is_viscous = has_rate and (law == "viscous" or _turns_without_force(everything))
    count = len(test.force) if whole or is_viscous else points_before_failure(test.deformation, test.force)
    turns = np.r_[everything.turns[everything.turns < count - 1], count - 1]
    loops = Loops(everything.deformation[:count], test.force[:count], turns)
    names = (name for name in get_args(HystereticLaw) if law in (None, name))
    fits = [_hysteretic(loops, everything, name, symmetric=symmetric) for name in names]
    if has_rate and law in (None, "viscous"):
        fits.append(
            min((_viscous(test, loops, everything, spring=has_spring) for has_spring in (False, True)), key=_score)
        )
    return loops, sorted(fits, key=_score)


def _score(fit: FittedLaw) -> float:
    return fit.score


def _turns_without_force(loops: Loops) -> bool:
    """Whether most half cycles have lost a fifth of their peak force by their end, as a dashpot's have."""
    sizes, kept = np.abs(loops.force), []
    for first, last in pairwise(loops.turns[:-1]):
        peak = max(sizes[first : last + 1].max(), 1e-30)
        kept.append(sizes[last] / peak)
    return bool(np.median(kept) < 0.8)


def _refuse_without_loops(loops: Loops) -> None:
    if len(loops.turns) < 3 or not np.ptp(loops.force):
        raise InputError(
            "holds no loop: its deformation must turn back at least once, and its force change; check --columns"
        )
    if len(loops.turns) > len(loops.force) / 2:
        raise InputError("its deformation turns at most of its points; keep the rows in the order of the test")
    travel = np.abs(np.diff(loops.deformation)).sum()
    share = loops.tested_energies.sum() / (loops.peak * travel)
    if share < -_LEAST_DAMPING:
        raise InputError(
            "its loops run the wrong way round, and would create energy; either deformation and force are exchanged "
            "(name them with --columns), or one of them has the opposite sign, or the rows run backward"
        )
    if share < _LEAST_DAMPING:
        raise InputError("its loops hold almost no energy, so no yield point or damping can be fitted; check --columns")


def _hysteretic(loops: Loops, everything: Loops, name: HystereticLaw, *, symmetric: bool) -> FittedLaw:
    parameters = hysteretic.fit_hysteretic(loops, name, symmetric=symmetric)
    law = hysteretic.law_of(name, parameters)
    force, path = hysteretic.response(loops, law), hysteretic.from_rest(loops, law)
    plastic_travel = np.abs(np.diff(path - force / law.stiffness)).sum()
    limits = {
        "upper_strength": parameters.get("upper_strength", max(loops.peak, law.yield_strength)),
        "ductility_capacity": max(float(np.abs(path).max()) / law.yield_deformation, 1.0),
        "cumulative_capacity": float(plastic_travel) / law.yield_deformation,
    }
    if_unbroken = hysteretic.response(everything, law)[len(force) :]
    whole, fading = _after_failure(everything, np.r_[force, if_unbroken], len(force))
    return FittedLaw(name, parameters, limits, whole, loops.misfit(force), fading)


def _after_failure(everything: Loops, force: Array, count: int) -> tuple[Array, float | None]:
    """The force, fading evenly with the travel after the first `count` points; and the travel that fits that best."""
    if count == len(force):
        return force, None
    moves = np.abs(np.diff(everything.deformation[count - 1 :]))
    travel = np.r_[np.zeros(count), np.cumsum(moves)]

    def faded(over: float) -> Array:
        return np.asarray(force * np.maximum(1 - travel / over, 0.0))

    trials = np.geomspace(0.01 * everything.amplitude, 20 * travel[-1] + everything.amplitude, 100)
    fading = float(min(trials, key=lambda over: np.sum(everything.residuals(faded(over)) ** 2)))
    return faded(fading), fading


def _viscous(test: CyclicTest, loops: Loops, everything: Loops, *, spring: bool) -> FittedLaw:
    assert test.time is not None
    count = len(loops.force)
    law = fit_viscous(loops, Motion.of(test.time[:count], test.deformation[:count], loops), with_spring=spring)
    parameters = {"viscous_coefficient": law.coefficient, "viscous_exponent": law.exponent}
    parameters |= {"series_stiffness": law.series_stiffness} if law.series_stiffness else {}
    force, fading = _after_failure(everything, Motion.of(test.time, test.deformation, everything).response(law), count)
    return FittedLaw("viscous", parameters, {}, force, loops.misfit(force[:count]), fading)
