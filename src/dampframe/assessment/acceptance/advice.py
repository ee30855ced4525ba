"""What mends the member that fails its rotation or its shear by the most."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.assessment.acceptance.usage import MemberLimits
from dampframe.assessment.loadings import Loading
from dampframe.assessment.verdict import Check
from dampframe.structure.building import Building
from dampframe.structure.frame import Member
from dampframe.structure.sections import RcSection, WallSection


@dataclass(frozen=True, eq=False)
class Adviser:
    """For the checks that were made on these `responses`. The `statics` count for shear alone."""

    building: Building
    limits: MemberLimits
    acceptance: Acceptance
    responses: Sequence[Loading]
    statics: Sequence[Loading]

    def with_advice(self, check: Check) -> Check:
        """A failed check, with the remedy that fits its worst member."""
        member = next(
            (member for member in self.building.members if check.where in (member.name, *member.end_names)), None
        )
        if check.status != "failed" or member is None:
            return check
        if check.name == "member_shear":
            remedy = self._more_shear_strength(member, check.demand or np.inf)
        else:
            dampers = "stronger dampers" if self.building.devices else "dampers"
            remedy = (
                f"less drift, from {dampers}, or {self._more_rotation(member, member.end_names.index(check.where))}"
            )
        part = "wall" if isinstance(member.section, WallSection) else member.role
        return replace(check, remark=f"The {part} at {member.name} needs {remedy}.")

    def _more_shear_strength(self, member: Member, ratio: float) -> str:
        section = member.section
        if isinstance(section, WallSection):
            return "more horizontal bars, or more thickness where its web crushes"
        if not isinstance(section, RcSection):
            return "a thicker web"
        if section.jacket:
            return "closer hoops in its `jacket`, or a thicker one"
        if not section.wrap:
            return "closer `hoops`, or in an existing frame an `frp` wrap or a `jacket`"
        if not self.acceptance.code:
            return "a `checks.code`, without which its `frp` adds no strength"
        if (least := ratio * self._share_with_most_plies(member)) <= 1:
            return "more plies of `frp`"
        return f"a `jacket` in place of its `frp`: no number of plies brings its ratio below {least:.2f}"

    def _share_with_most_plies(self, member: Member) -> float:
        """The member's worst ratio of shear in the thickest wrap, over that in its own."""
        ratios = []
        for case in (case for loading in (*self.responses, *self.statics) for case in self.limits.cases(loading)):
            working = case.rc_shear
            shears = self.limits.at_rc_ends(case)[1]
            assert working.with_most_plies
            ratios.append([shears / working.with_most_plies(), shears / working.limit])
        by_member = np.reshape(ratios, (len(ratios), 2, len(self.limits.rc_members), -1))
        thickest, own = by_member[:, :, self.limits.rc_members.index(member)].max(axis=(0, -1))
        return float(thickest / own)

    def _more_rotation(self, member: Member, side: int) -> str:
        if isinstance(member.section, WallSection):
            return "closer seismic `end_hoops`"
        section = member.at_end(side).section
        if not isinstance(section, RcSection):
            return "a more compact section"
        if self._is_held_short(member, side):
            return "its full height to bend over: part the low infill from it, or build that up to the beam"
        if section.lap and section.is_at_lap:
            return "a `jacket` through the floors, whose bars bridge its lap"
        if self.acceptance.code == "asce41":
            return "more confinement: closer seismic `hoops`, or a `jacket`"
        return "more confinement: closer seismic `hoops`, a closed `frp` wrap or a `jacket`"

    def _is_held_short(self, member: Member, side: int) -> bool:
        """Whether this end's worst rotation is that above an infill that stops below the beam."""
        cases = [case for response in self.responses for case in self.limits.cases(response)]
        ratios = np.nan_to_num([self.limits.at_rc_ends(case)[0] / case.rc_rotation.limit for case in cases])
        at_end = ratios.reshape(len(cases), -1, 2, 2)[:, self.limits.rc_members.index(member), side]
        return bool(cases[int(at_end.max(axis=-1).argmax())].words)
