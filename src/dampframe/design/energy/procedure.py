"""Steps 2 to 6 of Benavent-Climent's procedure: the strength for a drift limit, and K and strength for a ductility.

A use is a demand over its limit. Each search is for the least root of one unknown:

    for a drift       the least s_alpha_1 at which no story's use of drift or of eta is above 1
    for a ductility   the least K at which mu is at most the one asked for, and no use of drift is above 1. Its
                      s_alpha_1 makes the worst story yield at its allowed drift over (mu + 1)

The result is a design if it also keeps Eq. 43. If it does not, the error names a value that gives one.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.design.energy.balance import Balance, BareFrame, EnergyPrediction
from dampframe.structure.layout import Layout

_SOFTEST, _STIFFEST = 1e-4, 100.0
_WEAKEST = 1e-6
_MARGIN = 1e-9
CanBuild = Callable[[EnergyPrediction], bool]  # whether real devices can give these totals: advice must lead to such


@dataclass(frozen=True, eq=False)
class DesignLimits:
    """Step 2, by story: the allowed drift ratio, nu, and the dampers' capacity eta_u. Infinite where there is none."""

    drift_ratio: Array
    yield_deformation_ratio: Array
    eta: Array

    def allowed_drift(self, frame: BareFrame) -> Array:
        """The drift limit as a length, and no more than keeps the frame elastic (Eq. 7)."""
        return np.minimum(self.drift_ratio * frame.heights, frame.yield_drift)

    def allowed_yield_drift(self, frame: BareFrame) -> Array:
        """The dampers' largest, Eq. 43. A frame with no known yield drift is elastic up to the drift limit at least."""
        elastic = np.where(np.isfinite(frame.yield_drift), frame.yield_drift, self.drift_ratio * frame.heights)
        return self.yield_deformation_ratio * elastic

    def drift_use(self, prediction: EnergyPrediction) -> Array:
        return prediction.drift / self.allowed_drift(prediction.balance.frame)

    def yield_drift_use(self, prediction: EnergyPrediction) -> Array:
        return prediction.yield_drift / self.allowed_yield_drift(prediction.balance.frame)

    def eta_use(self, prediction: EnergyPrediction) -> Array:
        return prediction.eta / self.eta


def _always(_: EnergyPrediction) -> bool:
    return True


def _is_design(found: EnergyPrediction | str, can_build: CanBuild) -> bool:
    return not isinstance(found, str) and can_build(found)


def strength_for_drift(balance: Balance, limits: DesignLimits, can_build: CanBuild = _always) -> EnergyPrediction:
    """Steps 4 to 6: the weakest dampers that keep every story's drift, and eta, within the limits.

    The paper checks eta afterwards. Here, dampers that would pass their capacity are made stronger.
    """
    _refuse_needless(balance, limits)
    found = _weakest(balance, limits)
    if isinstance(found, EnergyPrediction):
        return found
    remedy = _remedy(balance, limits, can_build)
    raise InputError(f"no design exists with a stiffness ratio of {balance.first_ratio:.3g}: {found}. {remedy}")


def _remedy(balance: Balance, limits: DesignLimits, can_build: CanBuild) -> str:
    """What gives a design where this stiffness ratio does not: stiffer dampers, or else Akiyama's n_eq."""

    def with_ratio(ratio: float) -> EnergyPrediction | str:
        stiffer = balance.stiffness_ratio * ratio / balance.first_ratio
        return _weakest(replace(balance, stiffness_ratio=stiffer), limits)

    ratio = _least_that_works(lambda trial: not isinstance(with_ratio(trial), str), balance.first_ratio, _STIFFEST)
    if not ratio:
        remedy = f"No stiffness_ratio up to {_STIFFEST:g} helps: stiffen the frame, or ease that limit"
    elif not _is_design(with_ratio(ratio), can_build):
        remedy = f"The method needs a stiffness_ratio of {ratio:g}, which no devices in these bays can give"
    else:
        alike = "" if np.ptp(balance.stiffness_ratio) == 0 else " in the first story, and the others in proportion,"
        return f"A stiffness_ratio of {ratio:g}{alike} gives a design"
    if balance.cycles == "manfredi" and _is_design(_weakest(replace(balance, cycles="akiyama"), limits), can_build):
        remedy += '. Manfredi\'s n_eq ends at R = 1; cycles = "akiyama" covers stronger dampers, and gives a design'
    return remedy


def stiffness_for_ductility(
    balance: Balance, limits: DesignLimits, ductility: float, can_build: CanBuild = _always
) -> EnergyPrediction:
    """The least K, alike in all stories, and the strength with which the drift limit is reached at this mu.

    Tables 2 to 4 of Donaire-Avila and Benavent-Climent hold such designs. The K of `balance` is not used.
    """
    _refuse_needless(replace(balance, stiffness_ratio=np.full(len(limits.eta), _SOFTEST)), limits)
    found = _softest(balance, limits, ductility)
    if isinstance(found, EnergyPrediction):
        return found
    usual = np.unique(np.round(np.geomspace(1, 50, 18), 1))
    others = sorted(usual, key=lambda other: abs(math.log(other / ductility)))
    other = next((other for other in others if _is_design(_softest(balance, limits, other), can_build)), None)
    remedy = f"A plastic_ductility of {other:g} gives a design" if other else "Stiffen the frame, or ease that limit"
    raise InputError(f"no design exists with a plastic ductility of {ductility:g}: {found}. {remedy}")


def required_coefficients(design: EnergyPrediction, limits: DesignLimits) -> Array:
    """s_alpha_1i of step 4: the s_alpha_1 that each story's drift asks for; zero where the bare frame would do."""
    predict = cache(design.balance.predict)
    uses = limits.drift_use(design)

    def required(story: int) -> float:
        if uses[story] > 1 - _MARGIN:  # it governs the design
            return design.coefficient
        low = _WEAKEST * design.coefficient
        found, _ = _first_root(lambda trial: limits.drift_use(predict(trial))[story] - 1, low, design.coefficient)
        return found if found > low else 0.0

    return np.array([required(story) for story in range(len(uses))])


def breaches(prediction: EnergyPrediction, limits: DesignLimits) -> list[str]:
    """Each limit that is passed, with its worst story."""
    frame = prediction.balance.frame
    found = []
    if story := _worst(use := limits.drift_use(prediction)):
        allowed = limits.allowed_drift(frame)[story - 1]
        limit = "the frame's yield drift (Eq. 7)" if allowed == frame.yield_drift[story - 1] else "the drift limit"
        drift = f"{prediction.drift_ratio[story - 1]:.3%}"
        most = f"{allowed / frame.heights[story - 1]:.3%}"
        amount = "slightly" if drift == most else f"{drift},"
        found.append(f"story {story} drifts {amount} more than {limit} of {most}{_others(use)}")
    if story := _worst(use := limits.yield_drift_use(prediction)):
        nu = limits.yield_deformation_ratio[story - 1]
        found.append(
            f"the dampers of story {story} yield at {use[story - 1] * nu:.3g} of the frame's yield drift, "
            f"more than the yield_deformation_ratio of {nu:g} (Eq. 43){_others(use)}"
        )
    if story := _worst(use := limits.eta_use(prediction)):
        found.append(
            f"the dampers of story {story} take an eta of {prediction.eta:.3g}, "
            f"more than their capacity of {limits.eta[story - 1]:g} (Eq. 10){_others(use)}"
        )
    return found


def _worst(use: Array) -> int | None:
    """The story that passes its limit the most, if any does."""
    return int(np.argmax(use)) + 1 if use.max() > 1 + _MARGIN else None


def _others(use: Array) -> str:
    count = int(np.sum(use > 1 + _MARGIN))
    return f", the worst of {count} such stories" if count > 1 else ""


def _refuse_needless(balance: Balance, limits: DesignLimits) -> None:
    bare = balance.predict(_WEAKEST * balance.greatest_coefficient)
    if limits.drift_use(bare).max() <= 1:
        raise InputError(
            f"the frame needs no dampers: with the weakest ones the method predicts drifts up to "
            f"{bare.drift_ratio.max():.3%}, and every story within its limit. "
            "Lower drift_limit, or give base_shear_coefficient in its place"
        )


def _weakest(balance: Balance, limits: DesignLimits) -> EnergyPrediction | str:
    """The design, or why there is none."""

    def excess(coefficient: float) -> float:
        prediction = balance.predict(coefficient)
        return max(limits.drift_use(prediction).max(), limits.eta_use(prediction).max()) - 1

    greatest = balance.greatest_coefficient * (1 - _MARGIN)
    coefficient, reached = _first_root(excess, _WEAKEST * greatest, greatest)
    prediction = balance.predict(coefficient)
    faults = " and ".join(breaches(prediction, limits))
    if not faults:
        return prediction
    which = "the least strength that meets the other limits" if reached else "the strength that does best"
    return f"at {which}, a base shear coefficient of {coefficient:.3g}, {faults}"


def _softest(balance: Balance, limits: DesignLimits, ductility: float) -> EnergyPrediction | str:
    """The design, or why there is none."""
    yield_drift = limits.allowed_drift(balance.frame) / (ductility + 1)

    def predict(ratio: float) -> EnergyPrediction:
        trial = replace(balance, stiffness_ratio=np.full(len(yield_drift), ratio))
        unit_strength = trial.strength(1.0, trial.alpha_bar(ductility))
        coefficient = (trial.stiffness * yield_drift / unit_strength).min()
        return trial.predict(min(coefficient, trial.greatest_coefficient * (1 - _MARGIN)))

    def excess(ratio: float) -> float:
        prediction = predict(ratio)
        return max(prediction.ductility / ductility, limits.drift_use(prediction).max()) - 1

    ratio, reached = _first_root(excess, _SOFTEST, _STIFFEST)
    prediction = predict(ratio)
    faults = " and ".join(breaches(prediction, limits))
    if reached and not faults:
        return prediction
    which = "that it needs" if reached else "that does best"
    return f"at the stiffness ratio {which}, {ratio:.3g}, {faults or f'mu is {prediction.ductility:.3g}'}"


def _first_root(excess: Callable[[float], float], low: float, high: float) -> tuple[float, bool]:
    """The least argument at which `excess` is not positive, or else where it is smallest; and which of the two it is.

    Drift falls with strength and then rises again, so a bracket is found by stepping up from below.
    """
    grid = np.concatenate([[low], np.geomspace(high / 300, high, 50)])
    values = []
    for index, argument in enumerate(grid):
        values.append(excess(argument))
        if values[-1] <= 0:
            if index == 0:
                return low, True
            return brentq(excess, grid[index - 1], argument, xtol=1e-14), True

    # It may still dip below zero between the neighbours of the best step.
    best = int(np.argmin(values))
    before = grid[max(best - 1, 0)]
    after = grid[min(best + 1, len(grid) - 1)]
    least = minimize_scalar(excess, bounds=(before, after), method="bounded")
    if least.fun <= 0:
        return brentq(excess, before, least.x, xtol=1e-14), True
    return float(least.x), False


def _least_that_works(works: Callable[[float], bool], low: float, high: float) -> float | None:
    """A round value a little above the least one for which `works` holds, found by bisection."""
    if low >= high or not works(high):
        return None
    while True:
        middle = float(f"{math.sqrt(low * high):.2g}")
        if not low < middle < high:  # two digits tell them apart no further
            return high
        if works(middle):
            high = middle
        else:
            low = middle


def limits_of(
    layout: Layout,
    drift: Sequence[float] | None,
    deformation_ratio: Sequence[float] | None,
    eta: Sequence[float] | None,
) -> DesignLimits:
    """The limits that are given, with the devices' own capacities where `eta` is not."""
    stories = len(layout.weights)
    of_devices = np.full(stories, np.inf)
    for _, placement in layout.placed:
        story = placement.story - 1
        of_devices[story] = min(of_devices[story], placement.capacity.cumulative or np.inf)
    return DesignLimits(
        drift_ratio=np.array(drift or [np.inf] * stories),
        yield_deformation_ratio=np.array(deformation_ratio or [1.0] * stories),
        eta=np.array(eta) if eta else of_devices,
    )
