"""The springs of joints among a model's elements, and what follows from their rotations."""

from dataclasses import dataclass, field

import numpy as np

from dampframe.basics.arrays import Array, Indices
from dampframe.structure.joint_springs import JointSpring


@dataclass(frozen=True, eq=False)
class JointElements:
    """Each of the `springs` is a run of elements side by side, from its entry of `firsts` on.

    Results are for all `joint_count` beam-column joints, with zeros where there is no spring; without any, empty.
    """

    springs: tuple[JointSpring, ...] = ()
    firsts: Indices = field(default_factory=lambda: np.zeros(0, np.int64))
    joint_count: int = 0

    def elements(self, *, in_concrete: bool = False) -> Indices:
        """All their elements, or only those `in_concrete`."""
        runs = zip(self.firsts, self.springs, strict=True)
        chosen = (
            range(first, first + len(spring.laws)) for first, spring in runs if not (in_concrete and spring.is_steel)
        )
        return np.array([element for run in chosen for element in run], dtype=np.int64)

    def distortions(self, deformations: Array) -> Array:
        """(..., joint) from the basic deformations (..., element, 3)."""
        return self._by_joint(deformations[..., self.firsts, 0] / [spring.lever_share for spring in self.springs])

    def energies(self, dissipated: Array) -> Array:
        """(joint,) from (element,)."""
        runs = zip(self.firsts, self.springs, strict=True)
        by_spring = [dissipated[first : first + len(spring.laws)].sum() for first, spring in runs]
        return self._by_joint(np.array(by_spring))

    def _by_joint(self, values: Array) -> Array:
        spread = np.zeros((*values.shape[:-1], self.joint_count if self.springs else 0))
        spread[..., [spring.index for spring in self.springs]] = values
        return spread
