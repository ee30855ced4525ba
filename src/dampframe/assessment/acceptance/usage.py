"""Each member's rotation and shear in a response, against what the code allows it."""

from dataclasses import dataclass, fields
from itertools import product
from typing import NamedTuple

import numpy as np

from dampframe.analysis.results import HistoryResponse, Response
from dampframe.assessment.acceptance import arakawa, asce41, asce41_limits, ec8, ec8_limits
from dampframe.assessment.acceptance.rc_end import RcEnd, Values, rc_end, stacked
from dampframe.assessment.acceptance.rules import Acceptance, Code
from dampframe.assessment.acceptance.shear_demand import ShearDemand
from dampframe.assessment.acceptance.walls.limits import WallCase, WallLimits
from dampframe.assessment.acceptance.working import EndDemands, LoadingCase, ModelEnds, Working
from dampframe.assessment.coverage.entries import Gap
from dampframe.assessment.histories.element_demands import member_envelope
from dampframe.assessment.steel.limits import steel_limits
from dampframe.basics.arrays import Array
from dampframe.mesh.elements import MemberElement
from dampframe.mesh.model import Model, build_model
from dampframe.mesh.nodes import Y
from dampframe.structure.building import Building
from dampframe.structure.interaction import interaction
from dampframe.structure.sections import RcSection, SteelSection
from dampframe.structure.strengths import missing_strength
from dampframe.structure.walls import is_wall, is_wall_typed_as_column

LIMIT_STATES: dict[Code, tuple[str, ...]] = {"ec8-3": ec8.LIMIT_STATES, "asce41": asce41.LIMIT_STATES}
_UNCOVERED_LAP = (
    "EC8-3 has no rule for smooth bars in a lap that has no hooks, is shorter than 15 diameters, or reaches the point "
    'of zero moment; give these columns a `jacket` through the floors, or set checks.code = "asce41"'
)


@dataclass(frozen=True, eq=False)
class MemberUsage:
    """Chord rotations (member, end) and shears (member) beside their limits, which are NaN where nothing is checked."""

    rotation_demand: Array
    rotation_limit: Array
    shear_demand: Array
    shear_strength: Array

    @property
    def rotation(self) -> Array:
        return self.rotation_demand / self.rotation_limit

    @property
    def shear(self) -> Array:
        return self.shear_demand / self.shear_strength

    def or_worse(self, other: "MemberUsage") -> "MemberUsage":
        """With the other's rotations and shears where they are worse."""
        rotations, shears = other.rotation > self.rotation, other.shear > self.shear
        return MemberUsage(
            np.where(rotations, other.rotation_demand, self.rotation_demand),
            np.where(rotations, other.rotation_limit, self.rotation_limit),
            np.where(shears, other.shear_demand, self.shear_demand),
            np.where(shears, other.shear_strength, self.shear_strength),
        )


def member_usage(model: Model | Building, response: Response | HistoryResponse, acceptance: Acceptance) -> MemberUsage:
    """The usage in a history, or in one static state with gravity. For many responses, keep one `MemberLimits`."""
    return MemberLimits(build_model(model) if isinstance(model, Building) else model, acceptance).usage(response)


class _InModel(NamedTuple):
    """One entry of each array of `ModelEnds`."""

    is_column: bool
    can_yield: bool
    is_fixed: bool
    yield_rotation: float
    yield_shear: float


class MemberLimits:
    """A model's beams, columns and `walls` under a code. `lacking` names those that it cannot check, by the key that
    they need. `gaps` names those that lie outside the range of a rule.

    In a history, a column's rotation limit is that under its greatest compression, and its shear strength that under
    its least compression and at its greatest rotation.
    """

    def __init__(self, model: Model, acceptance: Acceptance) -> None:
        self._model, self._acceptance = model, acceptance
        self._shear_demand = ShearDemand(model)
        self.lacking: dict[str, list[str]] = {}
        shape = (model.member_count, 2, 2)  # member, end, and positive or negative moment
        self._steel_rotations, self._steel_shears = np.full(shape, np.nan), np.full(shape, np.nan)
        self._is_rc = np.zeros(shape, dtype=bool)
        ends: list[RcEnd] = []
        rows: list[_InModel] = []
        links = [spring for spring in model.springs if spring.dissipates and spring.direction == Y]
        link_nodes = {node for link in links for node in link.nodes}
        for index, element in enumerate(model.member_elements):
            member = element.member
            if member.role == "brace" or member.supports or link_nodes & set(element.nodes):
                continue
            if is_wall(member) or is_wall_typed_as_column(member):
                continue
            if key := _lacking_key(element):
                self.lacking.setdefault(key, []).append(member.name)
            elif isinstance(member.section, RcSection):
                self._is_rc[index] = True
                for side, sign in product((0, 1), (1, -1)):
                    end, row = self._rc(index, side, sign)
                    ends.append(end)
                    rows.append(row)
            elif isinstance(member.section, SteelSection):
                self._steel(index, member.section)
        *flags, yield_rotations, yield_shears = np.reshape(rows, (-1, len(_InModel._fields))).T
        is_column, can_yield, is_fixed = np.array(flags, dtype=bool)
        self._ends = ModelEnds(stacked(ends), is_column, can_yield, is_fixed, yield_rotations, yield_shears)
        self._members = np.nonzero(self._is_rc)[0]
        self.rc_members = [model.member_elements[index].member for index in self._members[::4]]
        self.walls = WallLimits(model, acceptance)
        self.gaps = [gap for gap in self.walls.gaps() if gap.parts]
        if ends and acceptance.code == "ec8-3":
            outside = self._members[is_fixed & ~ec8.covers_lap(self._ends.sections)]
            if names := [model.names[index] for index in np.unique(outside)]:
                self.gaps.append(Gap("rotation", names, _UNCOVERED_LAP))

    def checked(self) -> tuple[Array, Array]:
        """Whether each end's rotation (member, end) and each member's shear has a limit."""
        rotations = np.isfinite(self._steel_rotations)
        if self._acceptance.code and self.rc_members:
            code = ec8_limits if self._acceptance.code == "ec8-3" else asce41_limits
            rotations[self._is_rc] = code.has_rotation_limit(self._ends)
        ends = rotations.any(axis=-1)
        members = (self._is_rc | np.isfinite(self._steel_shears)).any(axis=(1, 2))
        ends[self.walls.indices], members[self.walls.indices] = self.walls.has_rotation, True
        return ends, members

    def usage(self, response: Response | HistoryResponse) -> MemberUsage:
        """The worst of the `cases`, for each end's rotation and each member's shear."""
        usage, *others = map(self._usage, self.cases(response))
        for other in others:
            usage = usage.or_worse(other)
        return self._with_walls(usage, self.walls.case(response)) if self.walls.members else usage

    def _with_walls(self, usage: MemberUsage, case: WallCase) -> MemberUsage:
        rotations = case.rotations.reshape(-1, 2, 2)  # wall, end, sign
        limits = case.rotation.limit.reshape(-1, 2, 2)
        strengths = case.shear.limit.reshape(-1, 4).min(axis=-1)
        of_walls = (*_of_worse_sign(rotations, limits), case.shears[::4], strengths)
        arrays = [getattr(usage, field.name).copy() for field in fields(usage)]
        for whole, part in zip(arrays, of_walls, strict=True):
            whole[self.walls.indices] = part
        return MemberUsage(*arrays)

    def cases(self, response: Response | HistoryResponse) -> list[LoadingCase]:
        """The members over their whole length. Then the columns over the short pieces that infills load."""
        envelope = member_envelope(response)
        rotations = np.maximum(np.stack([envelope.greatest_rotation, -envelope.least_rotation], axis=-1), 0.0)
        compressions = -np.array([envelope.greatest_axial, envelope.least_axial])
        least, most = compressions[:, self._members] * self._ends.is_column

        def case(words: str, ends: ModelEnds, rotations: Array, shears: Array, turned: Values) -> LoadingCase:
            demands = EndDemands(rotations[self._is_rc], shears[self._members], least, most)
            counted = np.where(turned[:, None, None], rotations, np.nan)
            return LoadingCase(
                words, counted, shears, self._rotation_working(ends, demands), self._shear_working(ends, demands)
            )

        cases = [case("", self._ends, rotations, self._shear_demand.along(response), np.ones(len(rotations), bool))]
        for piece in self._shear_demand.beside_infills(response):
            turned = piece.added_rotations > 0
            ends = self._ends.shortened(piece.shear_spans[self._members], turned[self._members])
            more = rotations + piece.added_rotations[:, None, None]
            cases.append(case("beside an infill", ends, more, piece.shears, turned))
        return cases

    def at_rc_ends(self, case: LoadingCase) -> tuple[Array, Array]:
        """Its rotations and its shears in the order of its workings."""
        return case.rotations[self._is_rc], case.shears[self._members]

    def _usage(self, case: LoadingCase) -> MemberUsage:
        limits, strengths = self._steel_rotations.copy(), self._steel_shears.copy()
        limits[self._is_rc], strengths[self._is_rc] = case.rc_rotation.limit, case.rc_shear.limit
        rotation, limit = _of_worse_sign(case.rotations, limits)
        return MemberUsage(rotation, limit, case.shears, strengths.min(axis=(1, 2), initial=np.inf))

    def _rotation_working(self, ends: ModelEnds, demands: EndDemands) -> Working:
        if not (self._acceptance.code and self.rc_members):
            return Working.without_limits(len(demands.rotation))
        rule = {"ec8-3": ec8_limits.rotation, "asce41": asce41_limits.rotation}[self._acceptance.code]
        return rule(ends, demands, self._acceptance)

    def _shear_working(self, ends: ModelEnds, demands: EndDemands) -> Working:
        if not self.rc_members:
            return Working.without_limits(0)
        rule = {None: arakawa.shear, "ec8-3": ec8_limits.shear, "asce41": asce41_limits.shear}[self._acceptance.code]
        return rule(ends, demands, self._acceptance)

    def _rc(self, index: int, side: int, sign: int) -> tuple[RcEnd, _InModel]:
        element = self._model.member_elements[index]
        member = element.member.at_end(side)
        hoops = getattr(element.member.section, "hoops", None)
        curve = interaction(member.section)
        assert isinstance(member.section, RcSection) and hoops and curve
        is_column = member.role == "column"
        gravity_load = self._model.members.axial_load[index] if is_column else 0.0
        moment = float(curve.moment(gravity_load, sign))
        in_model = _InModel(
            is_column=is_column,
            can_yield=member.can_yield(side),
            is_fixed=not member.ends[side].released,
            yield_rotation=self._model_yield_rotation(index, side, sign, moment),
            yield_shear=moment / element.shear_span,
        )
        return rc_end(member.section, hoops, element.shear_span, sign, is_beam=not is_column), in_model

    def _steel(self, index: int, section: SteelSection) -> None:
        element = self._model.member_elements[index]
        limits = steel_limits(element, section, float(self._model.members.axial_load[index]), self._acceptance)
        for side in (side for side in (0, 1) if element.member.can_yield(side)):
            elastic = self._model_yield_rotation(index, side, 1, limits.yield_moment)
            self._steel_rotations[index, side] = elastic + limits.plastic_rotation
        self._steel_shears[index] = limits.shear_strength

    def _model_yield_rotation(self, index: int, side: int, sign: int, moment: float) -> float:
        """The rotation beyond which the model's is plastic. An end without a hinge law is elastic up to `moment`."""
        members = self._model.members
        own = float(members.yield_rotations[index, side, int(sign < 0)])
        if np.isfinite(own):
            return own
        return max(moment * float(members.span_flexibility[index]), 1e-6)


def _of_worse_sign(rotations: Array, limits: Array) -> tuple[Array, Array]:
    """Both as (member, end), from (member, end, sign)."""
    worse = np.argmax(np.nan_to_num(rotations / limits, nan=-1.0), axis=-1)[..., None]
    return np.take_along_axis(rotations, worse, -1)[..., 0], np.take_along_axis(limits, worse, -1)[..., 0]


def _lacking_key(element: MemberElement) -> str | None:
    section = element.member.section
    if not isinstance(section, RcSection | SteelSection):
        return "kind"
    for side in (0, 1):
        if key := missing_strength(element.member.at_end(side).section):
            return key
    return "hoops" if isinstance(section, RcSection) and not section.hoops else None
