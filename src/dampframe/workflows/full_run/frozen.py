"""A building with other members, under the responses of the one that was analysed. No history or push is run.

Axial forces are taken as they were. But the sway turns a hinge whatever its section. So its rotation stays, and with
k its stiffness and My its yield moment, its moment grows by the factor

    f = min(k theta, My) / min(k0 theta, My0)

That leaves out what a device puts on a beam, and the part of a column's moment that the beams at its joint can give
it. Those stay as they were.

The statics are computed anew. Runs that did not reach their end are left out.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dampframe.analysis.results import HistoryResponse, Response
from dampframe.assessment.suite import SuiteResponse
from dampframe.basics.arrays import Array
from dampframe.mesh.model import Model
from dampframe.structure.strengths import least_yield_moment
from dampframe.workflows.full_run.analyses import Analyses
from dampframe.workflows.project import Project
from dampframe.workflows.pushover.result import PushedModel


class _Resized:
    """Responses of the `old` model, as they would be in the `new` one."""

    def __init__(self, old: Model, new: Model) -> None:
        self._lengths = new.members.length
        self._strength, self._rotation = np.ones((2, new.member_count, 2))  # new over old, at yield
        self._from_beams = np.zeros((new.member_count, 2))
        for joint in old.joints:
            beams = np.nansum([_at_yield(old, beam, side)[0] for _, beam, side in joint.beam_ends])
            for end in joint.column_ends:
                self._from_beams[end] = beams / len(joint.column_ends)
        for index, pair in enumerate(zip(old.member_elements, new.member_elements, strict=True)):
            member = pair[1].member
            is_changed = (member.section, member.ends) != (pair[0].member.section, pair[0].member.ends)
            for side in (0, 1) if is_changed and member.model == "hinge" else ():
                if member.ends[side].at_device:
                    self._from_beams[index, side] = np.inf
                if member.can_yield(side):
                    (moment, rotation), (new_moment, new_rotation) = (_at_yield(m, index, side) for m in (old, new))
                    if moment > 0 and new_moment > 0:
                        self._strength[index, side] = new_moment / moment
                        self._rotation[index, side] = new_rotation / rotation

    def state(self, state: Response) -> Response:
        factors = self._factors(state)
        moments = state.member_moment * factors
        added = (np.abs(moments) - np.abs(state.member_moment)).sum(axis=1) / self._lengths
        shears = np.sign(state.member_shear) * np.maximum(np.abs(state.member_shear) + added, 0.0)
        is_elastic = (np.abs(state.member_ductility) < 1) & (self._from_beams > 0)
        ductility = state.member_ductility * np.where(is_elastic, factors / self._strength, 1 / self._rotation)
        return replace(state, member_moment=moments, member_shear=shears, member_ductility=ductility)

    def history(self, response: HistoryResponse) -> HistoryResponse:
        factors, envelope = self._factors(response.peak), response.members
        if envelope and envelope.least_moment.size:
            names = ("least_moment", "greatest_moment", "worst_moment")
            envelope = replace(envelope, **{name: getattr(envelope, name) * factors for name in names})
        return replace(response, peak=self.state(response.peak), members=envelope)

    def _factors(self, state: Response) -> Array:
        ductility = np.maximum(np.abs(state.member_ductility), 1e-9)
        factors = self._strength * np.minimum(ductility / self._rotation, 1) / np.minimum(ductility, 1)
        by_sway = np.maximum(1 - self._from_beams / np.maximum(np.abs(state.member_moment), 1e-9), 0.0)
        return np.asarray(1 + by_sway * (factors - 1))


def _at_yield(model: Model, index: int, side: int) -> tuple[float, float]:
    member = model.member_elements[index].member.at_end(side)
    moment = least_yield_moment(member, model.members.axial_load[index])
    return moment, float(model.members.yield_rotations[index, side].min())


@dataclass(frozen=True)
class _Frozen(Analyses):
    earlier: Analyses
    resized: _Resized

    @cached_property
    def both_ways(self) -> tuple[list[PushedModel], str]:
        return self.earlier.both_ways

    def _pushed(self, suite: SuiteResponse, pushes: list[PushedModel]) -> tuple[list[Response], list[str]]:
        states, lost = self.earlier._pushed(self.earlier.history.level(suite.level), pushes)
        return [self.resized.state(state) for state in states], lost


def frozen(earlier: Analyses, project: Project) -> Analyses:
    """The `project` must have the members and the devices of the `earlier` one, in other sizes."""
    resized = _Resized(earlier.project.analyses.model(), project.analyses.model())
    runs = tuple(
        replace(run, history=replace(run.history, response=resized.history(run.history.response)))
        for run in earlier.history.runs
        if run.history.response
    )
    levels = tuple(
        replace(suite, histories=tuple(run.history for run in runs if run.level == suite.level))
        for suite in earlier.history.levels
    )
    history = replace(earlier.history, building=project.building, runs=runs, levels=levels)
    return _Frozen(project, earlier.pushover, history, earlier.suites, earlier, resized)
