"""The drifts and the columns' forces that a retrofit design must keep to, as its passes find them."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from dampframe.assessment.members.retrofit_limits import MemberDrifts, axial_limits, member_drifts
from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.design.retrofit.columns import ColumnForces
from dampframe.jobs import Runner
from dampframe.structure.building import Building
from dampframe.study.design.retrofit import RetrofitDesign
from dampframe.study.loader import Study
from dampframe.study.motions import level_spectra
from dampframe.workflows.methods.retrofit.pushes import GuidedPush, Pushed, guided_pushes

WIDEST_TARGET = 0.03  # of a story that has neither a drift limit nor a member that fails before it
_BEYOND = 1.15  # how far past a pass's drifts its members and columns are looked at
_TOLERATED = 0.005  # of the room between a column's two limits, which are on the safe side by more than that
_BOTH_WAYS = (1, -1)


class FrameLimits:
    """Arrays are (level, story). `targets` are the least of the `drift_limits` and the `members`' own drifts.

    `curves` are those of the frame as it stands, and `bare_columns` its columns' forces, if those are to be held.
    """

    def __init__(self, study: Study, table: RetrofitDesign, building: Building, runner: Runner) -> None:
        self._spec, self._table, self._runner = study.spec, table, runner
        if not (spectra := level_spectra(study)):
            raise InputError('hazard.spectrum: is missing; the retrofit method needs one, like code = "ec8"')
        self.levels, self.spectra = list(spectra), list(spectra.values())
        own = {level.name: level.drift_limit for level in study.spec.hazard.levels}
        typed = [own.get(level) or table.drift_limit or study.spec.checks.drift_limit or np.inf for level in spectra]
        self.drift_limits = np.array([np.broadcast_to(limit, building.stories) for limit in typed])
        moving = np.arange(building.stories) >= building.floors.basement_stories
        self._ceilings = np.where(np.isfinite(self.drift_limits), self.drift_limits, WIDEST_TARGET) * moving
        self.targets = self._ceilings.copy()
        self.members: list[MemberDrifts | None] = [None] * len(spectra)

        signs = _BOTH_WAYS if building.members else (1,)
        pushes = guided_pushes(building, self.targets.max(axis=0), runner, signs, steps=30)
        self.curves = pushes[0].curves
        self._renew_targets(pushes)
        if not (np.isfinite(self.drift_limits).any() or any(self.members)):
            raise InputError(
                "design.drift_limit: is missing, and no member has a limit to design for; give it, or `checks.code`"
            )
        if any(self.members):
            pushes = guided_pushes(building, self.targets.max(axis=0), runner, signs)
        self.bare_columns = self._columns(pushes, {})

    def renew(
        self, building: Building, pushed: Pushed, shears: Mapping[str, float]
    ) -> tuple[ColumnForces | None, bool]:
        """After a pass with these bays' strengths: its columns' forces, and whether the dampers overload one.

        The braces change the columns' axial forces, and with them the members' limits, so the `targets` move too.
        A member's share of a story's drift depends on the stories beside it, so each push's own shape is looked at.
        """
        if not (self.bare_columns or any(self.members)):
            return None, False
        strongest = building.variant("ub")
        pushes = self._pushed_past(strongest, pushed.drift_ratios)
        if any(self.members):
            own_shapes = [push for drifts in pushed.by_push for push in self._pushed_past(strongest, drifts)]
            self._renew_targets(pushes + own_shapes)
        if not (self.bare_columns and (columns := self._columns(pushes, shears))):
            return None, False
        allowed = np.maximum(self.bare_columns.excess, 0.0) + _TOLERATED
        return columns, bool((columns.excess > allowed).any())

    def _pushed_past(self, building: Building, drifts: Array) -> list[GuidedPush]:
        widest = self.targets.max(axis=0)
        reached = _BEYOND * np.clip(drifts.max(axis=0), 0.1 * widest, widest)
        return guided_pushes(building, reached, self._runner, _BOTH_WAYS, steps=12)

    def _renew_targets(self, pushes: list[GuidedPush]) -> None:
        """The first push reaches furthest. A story in which no member fails is sound up to its drift there."""
        if not (self._table.member_limits and pushes[0].building.members):
            return
        responses, limits = [each.push.response for each in pushes], self._spec.checks.limits(None)
        reached = np.abs(responses[0].drift_ratio[-1])
        for index, level in enumerate(self.levels):
            if found := member_drifts(pushes[0].model, responses, self._spec.acceptance(level), limits):
                sound = np.maximum(self.targets[index], reached)
                allowed = np.where(np.isfinite(found.drift_ratios), found.drift_ratios, sound)
                self.targets[index] = np.minimum(allowed, self._ceilings[index])
                before = (self.members[index] or found).first
                first = tuple(new or old for new, old in zip(found.first, before, strict=True))
                self.members[index] = replace(found, first=first)

    def _columns(self, pushes: list[GuidedPush], shears: Mapping[str, float]) -> ColumnForces | None:
        if not (self._table.hold_columns and pushes[0].building.members):
            return None
        model, responses = pushes[0].model, [each.push.response for each in pushes]
        rows, limits = axial_limits(model, responses)
        forces = np.array([[each.member_axial.min(axis=0), each.member_axial.max(axis=0)] for each in responses])
        return ColumnForces([model.names[row] for row in rows], shears, forces[..., rows], limits) if rows else None
