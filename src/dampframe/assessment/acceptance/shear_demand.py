"""The shear that each member is checked for: the largest that its own strength and its neighbours can deliver."""

import numpy as np

from dampframe.assessment.acceptance.infill_bearing import Bearing, BearingDemand
from dampframe.assessment.acceptance.overstrength import HingeOverstrength
from dampframe.assessment.loadings import Loading, peak_of
from dampframe.basics.arrays import Array
from dampframe.mesh.model import Model


class ShearDemand:
    """The model's shears, with what the model is too kind to give. A response is a history, or a state with gravity."""

    def __init__(self, model: Model) -> None:
        self._overstrength = HingeOverstrength(model)
        self._lengths = model.members.length
        self._bearings = [Bearing(model, side) for side in (0, 1) if model.struts.walls]

    def along(self, response: Loading) -> Array:
        """Each member's shear over its whole length, without what infills add near a column's ends."""
        peak = peak_of(response)
        shears = np.abs(peak.member_shear)
        for bearing in self._bearings:
            columns = bearing.columns
            by_moments = np.abs(peak.member_moment[columns].sum(axis=-1)) / self._lengths[columns]
            shears[columns] = np.minimum(shears[columns], by_moments)
        return np.asarray(shears + self._overstrength.added_shear(response))

    def beside_infills(self, response: Loading) -> list[BearingDemand]:
        """The demands on the columns' short pieces, from the infills on their right and on their left; or none."""
        if not self._bearings:
            return []
        own_shears = self.along(response)
        return [bearing.demand(response, own_shears) for bearing in self._bearings]
