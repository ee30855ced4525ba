"""A frame as a shear building: a bilinear spring for each story, fitted to a pushover."""

from dataclasses import dataclass

import numpy as np

from dampframe.analysis.results import Pushover, Response
from dampframe.basics.arrays import Array
from dampframe.structure.building import Building
from dampframe.structure.joint_springs import sprung_joints

FITTED_DRIFT = 0.03
_SECANT_SHARE = 0.6
_LEAST_DUCTILITY = 1.25
_EARLIEST_CORNER = 2 / 3  # of the drift at the story's first hinge


@dataclass(frozen=True)
class StoryFit:
    """A story's initial `stiffness`, and the corner and second slope of its bilinear curve if it yields.

    `yield_drift` is a length. `hardening` is the slope after yield over the slope before it.
    A story that never yields is at least as strong as its `greatest_shear`.
    """

    stiffness: float
    greatest_shear: float | None
    yield_strength: float | None = None
    yield_drift: float | None = None
    hardening: float | None = None


def bilinear_fit(drift: Array, shear: Array) -> tuple[float, float, float] | None:
    """Yield strength, yield drift and hardening of a rising curve from the origin; None if it has no clear corner.

    The first line is the secant at 60% of the yield strength, and the second ends where the curve does and gives the
    same area, as in ASCE 41 (not checked against its source). With the curve's end at (du, Vu), Vy is the first root of

        (Vy du + Vu (du - dy))/2 = area        dy = d(0.6 Vy)/0.6
    """
    from scipy.optimize import brentq

    area = float(np.sum(np.diff(drift) * (shear[1:] + shear[:-1]) / 2))
    end_drift, end_shear = float(drift[-1]), float(shear[-1])

    def corner_drift(strength: float) -> float:
        on_curve = np.interp(_SECANT_SHARE * strength, np.maximum.accumulate(shear), drift)
        return float(on_curve) / _SECANT_SHARE

    def spare_area(strength: float) -> float:
        return (strength * end_drift + end_shear * (end_drift - corner_drift(strength))) / 2 - area

    is_straight = area < 1.001 * end_shear * end_drift / 2
    if is_straight:
        return None
    trials = np.linspace(0.0, shear.max(), 101)
    enough = next((index for index, trial in enumerate(trials) if spare_area(trial) >= 0), None)
    strength = float(trials[-1] if enough is None else brentq(spare_area, trials[enough - 1], trials[enough]))
    yield_drift = corner_drift(strength)
    if end_drift < _LEAST_DUCTILITY * yield_drift:
        return None
    second_slope = (end_shear - strength) / (end_drift - yield_drift)
    return strength, yield_drift, second_slope * yield_drift / strength


def fit_stories(building: Building, elastic: Response, push: Pushover) -> tuple[StoryFit, ...]:
    """Each story's spring from a push to the right, up to its greatest shear or a drift ratio of 3%.

    The stiffness is that of the `elastic` response to the same forces. A story yields only if one of its columns,
    of the beams above or below it, or of its devices does. A corner that lies well before that is one of
    cracking, and no yield point.
    """
    fits = []
    for index, height in enumerate(building.floors.story_heights):
        if index < building.floors.basement_stories:
            fits.append(StoryFit(np.inf, None))
            continue
        drift = push.response.drift_ratio[:, index] * height
        shear = push.response.story_shear[:, index]
        shear = shear - shear[0]
        last = _last_fitted_step(drift, shear, height)
        first = _first_yield(building, push, index + 1)
        corner = bilinear_fit(drift[: last + 1], shear[: last + 1]) if first <= last else None
        if corner and corner[1] < _EARLIEST_CORNER * drift[max(int(first) - 1, 0)]:
            corner = None
        stiffness = elastic.story_shear[index] / (elastic.drift_ratio[index] * height)
        fits.append(StoryFit(float(stiffness), float(shear.max()), *(corner or ())))
    return tuple(fits)


def _last_fitted_step(drift: Array, shear: Array, height: float) -> int:
    """That of the largest drift, up to the fitted one, at which the story has 99% of its greatest shear."""
    is_within = np.maximum.accumulate(drift) <= FITTED_DRIFT * height
    shears = shear[: max(int(is_within.sum()), 2)]
    strong = np.flatnonzero(shears >= 0.99 * shears.max())
    return int(strong[np.argmax(drift[strong])])


def _first_yield(building: Building, push: Pushover, story: int) -> float:
    """The step, which is infinite if nothing in or around the story yields."""
    names = {device.name for device in building.devices if device.story == story}
    names |= {member.name for member in building.members if member.story == story}
    beams = [member for member in building.members if member.role == "beam"]
    names |= {beam.name for beam in beams if beam.story == story - 1}
    names |= {joint.name for joint in sprung_joints(building).values() if joint.story in (story - 1, story)}
    return min((event.step for event in push.events if event.name in names), default=np.inf)
