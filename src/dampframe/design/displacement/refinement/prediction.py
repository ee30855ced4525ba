"""What the analyses of a trial design tell the next one."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from dampframe.basics.arrays import Array


@dataclass(frozen=True)
class Oscillator:
    """The equivalent oscillator of the LB push, where its worst story reaches the drift that is aimed at.

    `acceleration` is the A1* that it has there, `damper_acceleration` the dampers' part of it, and `needed` what Eqs. 5
    and 6 ask for: None if the spectrum does not reach `displacement`. The yield drifts are D1*/H1* when half of the
    beams' hinges, or of the dampers, have yielded: None if the push ends first.
    """

    mass: float
    height: float
    displacement: float
    damping: float
    acceleration: float
    damper_acceleration: float
    needed: float | None
    frame_yield_drift: float | None
    damper_yield_drift: float | None


@dataclass(frozen=True)
class MemberForces:
    """Step 7's demand on a member, with its allowance: each end's moment, and the least and the greatest compression.

    `gravity` is the compression before the push. `shear_usage` is shear over strength, or zero without hoops.
    """

    moments: tuple[float, float]
    compressions: tuple[float, float]
    gravity: float
    shear_usage: float = 0.0

    def envelope(self, other: "MemberForces") -> "MemberForces":
        start, end = map(max, self.moments, other.moments)
        compressions = (*self.compressions, *other.compressions)
        return replace(self, moments=(start, end), compressions=(min(compressions), max(compressions)))


@dataclass(frozen=True, eq=False)
class Needs:
    """What a pass is sized for, beside its strength. `forces` are by the members' names, and the rest by story.

    `most_strength` is the greatest Q_yDL that the beams can hold. `least_arm` is the least plastic moment over Q_yDU
    with which a damper's steel column stays elastic.
    """

    forces: Mapping[str, MemberForces]
    most_strength: Array
    least_arm: Array

    @classmethod
    def of_forces(cls, forces: Mapping[str, MemberForces], stories: int) -> "Needs":
        return cls(forces, np.full(stories, np.inf), np.zeros(stories))

    def envelope(self, other: "Needs") -> "Needs":
        larger = {name: forces.envelope(self.forces.get(name, forces)) for name, forces in other.forces.items()}
        most_strength = np.minimum(self.most_strength, other.most_strength)
        return Needs({**self.forces, **larger}, most_strength, np.maximum(self.least_arm, other.least_arm))


@dataclass(frozen=True, eq=False)
class Shaking:
    """What histories add to the pushovers, by story.

    `pushed` are the drift ratios of the adaptive LB push, as `run` reads it. `bounds` are the histories' with their
    margin, and `wear` is the same of the devices' demand over capacity. `usage` is the largest of the three, each
    over its limit.
    """

    pushed: Array
    bounds: Array
    wear: Array
    usage: Array


@dataclass(frozen=True, eq=False)
class Prediction:
    """`drifts` are the stories' at the performance point, higher modes included, or None if the push has no such point.

    `shape` is the same, or else that where the worst story reaches the aim. `lack` is the A1* that is needed there over
    that which the structure has, in the worst push. `forces` are by the members' names.
    With `shaking`, the `drifts` are those of the histories, and `lack` follows its usage.
    """

    drifts: Array | None
    shape: Array
    lack: float
    oscillator: Oscillator
    forces: Mapping[str, MemberForces]
    shaking: Shaking | None = None

    @property
    def worst(self) -> float:
        """The largest story drift ratio."""
        return np.inf if self.drifts is None else float(self.drifts.max())

    @property
    def held(self) -> Array | None:
        """The drift ratios that are held to the aim."""
        return self.shaking.bounds if self.shaking else self.drifts
