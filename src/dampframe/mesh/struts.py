"""The struts of masonry infills among a model's elements, and what follows from their forces."""

from dataclasses import dataclass, field

import numpy as np

from dampframe.basics.arrays import Array, Indices
from dampframe.mesh.elements import Spring
from dampframe.structure.building import Building
from dampframe.structure.infills import Infill
from dampframe.structure.laws import Strut


@dataclass(frozen=True, eq=False)
class Struts:
    """`elements` (infill, 2) are the strut that resists a sway to the right, and the other.

    `levers` are the struts' cosines, and `heights` the stories'. `bearing` (infill, strut, foot and head) has the
    column that each strut pushes against, to whose shear it adds the infill's `shares` of its horizontal force.
    """

    elements: Indices = field(default_factory=lambda: np.zeros((0, 2), np.int64))
    levers: Array = field(default_factory=lambda: np.zeros(0))
    heights: Array = field(default_factory=lambda: np.zeros(0))
    bearing: Indices = field(default_factory=lambda: np.zeros((0, 2, 2), np.int64))
    shares: Array = field(default_factory=lambda: np.zeros(0))
    walls: tuple[Infill, ...] = ()

    @property
    def all(self) -> Indices:
        return self.elements.ravel()

    def shears(self, forces: Array) -> Array:
        """Each infill's horizontal force (..., infill), positive against a sway to the right, from basic forces."""
        first = forces[..., self.elements[:, 0], 0]
        second = forces[..., self.elements[:, 1], 0]
        return np.asarray((second - first) * self.levers)

    def drifts(self, deformations: Array) -> Array:
        """Each infill's racking (..., infill) as a drift ratio: that of its story, less the tilt of its bay."""
        return self.shears(deformations) / (2 * self.levers**2 * self.heights)

    def with_bearing(self, member_shears: Array, infill_shears: Array) -> Array:
        """The members' shears (..., member); a column's is that of the end where the struts make it the larger."""
        if not self.elements.size:
            return member_shears
        ends = np.stack([member_shears, member_shears])
        to_the_right, to_the_left = np.maximum(infill_shears, 0.0), np.minimum(infill_shears, 0.0)
        for strut, pushes in enumerate((to_the_right, to_the_left)):
            for end in range(2):  # no two struts of one direction bear on the same column end
                ends[end][..., self.bearing[:, strut, end]] += self.shares * pushes
        return np.where(np.abs(ends[0]) >= np.abs(ends[1]), ends[0], ends[1])


def struts_of(building: Building, springs: list[Spring]) -> Struts:
    """The struts among the `springs`, which follow the members among the elements."""
    if not building.infills:
        return Struts()
    bearing, first = [], 0
    for frame in building.frames:
        columns = {
            (member.story, side, end.joint): number
            for number, member in enumerate(frame.members, first)
            for side, end in enumerate(member.ends)
            if member.role == "column" and not member.supports
        }
        for infill in frame.infills:
            bearing.append([[columns[infill.story, *end] for end in enumerate(strut)] for strut in infill.struts])
        first += len(frame.members)
    elements = [index for index, spring in enumerate(springs, first) if isinstance(spring.law, Strut)]
    return Struts(
        elements=np.array(elements, dtype=np.int64).reshape(-1, 2),
        levers=np.array([infill.panel.lever for infill in building.infills]),
        heights=np.array([infill.panel.story_height for infill in building.infills]),
        bearing=np.array(bearing, dtype=np.int64),
        shares=np.array([infill.column_share for infill in building.infills]),
        walls=building.infills,
    )
