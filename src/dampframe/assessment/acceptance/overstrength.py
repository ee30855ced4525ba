"""The shear that an RC member takes because its sections are stronger than the hinges that stand for them.

A hinge by formula counts the outermost bars alone. Where it has yielded, the real section goes on along the same secant
up to the moment Ms of plane sections, with all its bars and the axial force that it then has. At the ductility mu:

    added moment = max(0, min(Ms, mu My) - M)        M: what the hinge carries
    added shear  = (added moments of both ends, in one sway) / length
"""

import numpy as np

from dampframe.assessment.histories.element_demands import member_envelope
from dampframe.assessment.loadings import Loading, peak_of
from dampframe.basics.arrays import Array
from dampframe.mesh.model import Model
from dampframe.structure.hinges import yield_moments
from dampframe.structure.interaction import Interaction, interaction
from dampframe.structure.sections import RcSection

_SIGNS = (1, -1)


class HingeOverstrength:
    """The hinges of a model's RC members beside their sections."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._yield_moments = np.zeros((model.member_count, 2, 2))  # member, end, and positive or negative moment
        ends: dict[Interaction, list[tuple[int, int]]] = {}
        for index, element in enumerate(model.member_elements):
            for side in (0, 1):
                member = element.member.at_end(side)
                is_rc_hinge = member.model == "hinge" and member.can_yield(side)
                if is_rc_hinge and isinstance(member.section, RcSection) and (curve := interaction(member.section)):
                    self._yield_moments[index, side] = yield_moments(member, model.members.axial_load[index])
                    ends.setdefault(curve, []).append((index, side))
        self._ends = {curve: np.transpose(places) for curve, places in ends.items()}
        self._is_column = np.array([element.member.role == "column" for element in model.member_elements])

    def added_shear(self, response: Loading) -> Array:
        """For each member, in a history or in one static state with gravity."""
        envelope, members = member_envelope(response), self._model.members
        rotations = np.stack([envelope.greatest_rotation, -envelope.least_rotation], axis=-1)
        on_secant = self._yield_moments * rotations / members.yield_rotations  # mu My
        sections = self._section_moments(-envelope.greatest_axial, -envelope.least_axial)  # Ms
        added = np.maximum(np.minimum(sections, on_secant) - self._hinge_moments(response), 0.0)
        # In a sway, one end sags and the other hogs.
        one_way = added[:, 0, 0] + added[:, 1, 1]
        other_way = added[:, 0, 1] + added[:, 1, 0]
        return np.asarray(np.maximum(one_way, other_way) / members.length)

    def strength_ratios(self, response: Loading) -> Array:
        """Ms over what each hinge can carry (member, end, sign): 1 at least, and 1 where there is no RC hinge."""
        envelope = member_envelope(response)
        hinges = self._hinge_moments(response)
        sections = self._section_moments(-envelope.greatest_axial, -envelope.least_axial)
        return np.asarray(np.maximum(sections / np.where(hinges > 0, hinges, np.inf), 1.0))

    def _hinge_moments(self, response: Loading) -> Array:
        """M: what each sign of a hinge has carried, and My at least.

        The peak moment has no sign, and is taken for the stronger one's.
        """
        peak_moments = np.abs(peak_of(response).member_moment)[..., None]
        stronger = self._yield_moments.max(axis=-1, keepdims=True)
        carried = peak_moments * self._yield_moments / np.maximum(stronger, 1e-9)
        return np.asarray(np.maximum(carried, self._yield_moments))

    def _section_moments(self, least: Array, most: Array) -> Array:
        """The greatest strength between two compressions, which only columns feel."""
        moments = np.zeros_like(self._yield_moments)
        compressions = np.linspace(least, most, 5) * self._is_column
        for curve, (members, sides) in self._ends.items():
            for column, sign in enumerate(_SIGNS):
                moments[members, sides, column] = curve.moment(compressions[:, members], sign).max(axis=0)
        return moments
