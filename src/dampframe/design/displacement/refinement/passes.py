"""The passes of a refined design: each is a sized structure, and what its analyses predict."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from dampframe.basics.arrays import Array
from dampframe.design.displacement.refinement.end_bars import EndUsage, end_usages
from dampframe.design.displacement.refinement.prediction import MemberForces, Prediction
from dampframe.design.displacement.refinement.sizing import SizedStructure, Sizer
from dampframe.design.displacement.strength import StrengthDemand

LEAST_STRENGTH = 0.5  # of the paper's
STRENGTH_POWER = 1.5  # on a drift over the aim, for the strength that lacks
_WITHOUT_A_PEAK = 1.05  # the least usage of a pass that has no performance point


@dataclass(frozen=True, eq=False)
class Pass:
    """`aim` is the drift ratio that no story may exceed."""

    sized: SizedStructure
    prediction: Prediction
    aim: float

    @property
    def forces(self) -> Mapping[str, MemberForces]:
        return self.prediction.forces

    @property
    def story_usage(self) -> Array:
        """Each story's drift over the aim; or with histories, its usage. Without a drift, the strength that lacks."""
        found = self.prediction
        if found.shaking:
            return found.shaking.usage
        if found.drifts is None:
            return found.shape / found.shape.max() * max(found.lack, _WITHOUT_A_PEAK)
        return found.drifts / self.aim

    @property
    def usage(self) -> float:
        """That of the worst story."""
        return float(self.story_usage.max())

    @property
    def governing(self) -> tuple[int, Literal["drift", "devices", "pushover"]]:
        """The index of the worst story, and what gives its usage."""
        story, shaking = int(self.story_usage.argmax()), self.prediction.shaking
        if not shaking or shaking.usage[story] == shaking.bounds[story] / self.aim:
            return story, "drift"
        return story, "devices" if shaking.usage[story] == shaking.wear[story] else "pushover"

    @cached_property
    def ends(self) -> list[EndUsage]:
        return list(end_usages(self.sized.building, self.forces))

    @property
    def end_ratio(self) -> float:
        """Step 7's demand over strength, at the worst end."""
        return max((end.ratio for end in self.ends), default=0.0)


@dataclass(frozen=True, eq=False)
class Refinement:
    """The `paper`'s steps 1 to 3, all `passes` from the paper's on, and the one that is `chosen`."""

    sizer: Sizer
    paper: StrengthDemand
    passes: tuple[Pass, ...]
    chosen: Pass
