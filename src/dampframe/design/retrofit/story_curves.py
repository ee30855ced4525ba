"""Each story's shear against its drift, from a pushover in which all stories are made to drift alike.

Under floor forces alone a soft story takes all the drift, and nothing is learnt of the others. So the frame is pushed
beside a guide, a stack of springs far stiffer than itself, whose share of the shear is then left out.
"""

from dataclasses import dataclass, replace

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.units import GRAVITY
from dampframe.structure.building import Building
from dampframe.structure.frame import Device
from dampframe.structure.laws import Elastic

_GUIDE_SHEAR = 50.0  # times the building's weight, at the drifts that it leads to


def with_guide(building: Building, drift_ratios: Array) -> Building:
    """The building with a guide that a force on the roof deforms in proportion to these drift ratios."""
    floors, shear = building.floors, _GUIDE_SHEAR * GRAVITY * sum(building.floor_masses)
    guide = (
        Device(f"guide {story}", "spring", story, "", "", Elastic(shear / (ratio * height)), "x")
        for story, (ratio, height) in enumerate(zip(drift_ratios, floors.story_heights, strict=True), 1)
        if story > floors.basement_stories
    )
    return replace(building, story_devices=(*building.story_devices, *guide))


@dataclass(frozen=True, eq=False)
class StoryCurves:
    """Drift ratios and the shears that resist floor forces, both (step, story) and positive. P-delta is taken off."""

    drift_ratios: Array
    shears: Array

    @classmethod
    def beside_guide(cls, guided: Building, drift_ratios: Array, story_shears: Array, forces: Array) -> "StoryCurves":
        """From a push of `with_guide`, whose devices had these `forces`."""
        moving = guided.stories - guided.floors.basement_stories
        shears = story_shears + np.multiply(guided.p_delta_stiffness, guided.floors.story_heights) * drift_ratios
        shears[:, -moving:] -= forces[:, -moving:]
        sign = np.sign(drift_ratios[-1, -1])
        return cls(sign * drift_ratios, sign * (shears - shears[0]))

    def at(self, drift_ratios: Array) -> Array:
        """Each story's shear at its drift ratio."""
        stories = zip(drift_ratios, self.drift_ratios.T, self.shears.T, strict=True)
        return np.array([np.interp(drift, drifts, shears) for drift, drifts, shears in stories])

    def with_dampers(self, strengths: Array, yield_ratios: Array) -> "StoryCurves":
        """With elastic-perfectly plastic dampers in each story."""
        ductility = self.drift_ratios / np.where(yield_ratios > 0, yield_ratios, np.inf)
        return replace(self, shears=self.shears + strengths * np.minimum(ductility, 1.0))

    def strength_used(self, drift_ratios: Array, targets: Array) -> Array:
        """Each story's largest shear up to its drift ratio, over the largest up to its target; at most 1."""
        strongest = replace(self, shears=np.maximum.accumulate(self.shears))
        used, strength = strongest.at(np.minimum(drift_ratios, targets)), strongest.at(targets)
        return np.divide(used, strength, out=np.ones_like(used), where=strength > 0)

    def drifts_under(self, shears: Array, most: Array) -> Array:
        """The drift ratios at which the stories first carry these shears, but no more than `most`."""
        stories = zip(shears, np.maximum.accumulate(self.shears).T, self.drift_ratios.T, strict=True)
        return np.minimum([first_crossing(strongest, drifts, shear) for shear, strongest, drifts in stories], most)


def first_crossing(values: Array, places: Array, level: float) -> float:
    """The place at which `values` first pass `level`, between two steps; infinite if they never do."""
    beyond = np.flatnonzero(values > level)
    if not beyond.size:
        return np.inf
    around = slice(max(beyond[0] - 1, 0), beyond[0] + 1)
    return float(np.interp(level, values[around], places[around]))
