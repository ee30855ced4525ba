"""A model's walls in a response: their demands, and what a code allows them.

A hinge region at a floor is two hinges of the model, at the head of one story and the foot of the next. Each is
checked for the plastic rotation of both.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from dampframe.analysis.results import Response
from dampframe.assessment.acceptance.overstrength import HingeOverstrength
from dampframe.assessment.acceptance.rc_end import stacked
from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.assessment.acceptance.walls import asce41_walls, ec8_walls
from dampframe.assessment.acceptance.walls.wall_end import WallDemands, wall_end
from dampframe.assessment.acceptance.working import Working, only_where
from dampframe.assessment.coverage.entries import Gap
from dampframe.assessment.histories.element_demands import member_envelope
from dampframe.assessment.loadings import Loading, peak_of
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column
from dampframe.basics.units import Kind
from dampframe.mesh.elements import MemberElement
from dampframe.mesh.model import Model
from dampframe.structure import hinges, wall_yield
from dampframe.structure.frame import Member
from dampframe.structure.sections import WallSection
from dampframe.structure.strengths import missing_strength
from dampframe.structure.walls import WholeWall, is_wall_typed_as_column

SQUAT = 2.0  # height over length
_AS_COLUMN = 'they have the proportions of walls, which no rule for columns covers; give their sections kind = "wall"'
_SLIDING = "they are less than twice as high as long, and no rule here covers the sliding of squat walls; check it"
_LAP = "no rule here covers the rotation of a wall whose bars are lapped at its foot; check it"
_DEMAND = (
    " Lv is the greater end moment over the shear, and at most the height above. The demand is `Shear` x omega, which "
    "stands for the higher modes that a static analysis lacks."
)


def shear_amplification(stories: int, slenderness: float) -> float:
    """ACI 318-19's omega_v, from memory: of a static analysis's shear, in a wall of this height over its length."""
    if slenderness < SQUAT:
        return 1.0
    if stories <= 6:
        return 0.9 + stories / 10
    return min(1.3 + stories / 30, 1.8)


@dataclass(frozen=True, eq=False)
class WallCase:
    """Arrays run over the walls, their two ends and both signs of the moment."""

    rotations: Array
    shears: Array
    rotation: Working
    shear: Working


class WallLimits:
    """The wall `members` that can be checked, which are at `indices` of the model's. Without a code, their shear is
    checked as ASCE 41 does it."""

    def __init__(self, model: Model, acceptance: Acceptance) -> None:
        self._model, self._acceptance = model, acceptance
        self._rules = ec8_walls if acceptance.code == "ec8-3" else asce41_walls
        elements = model.member_elements
        places = [
            (index, wall, foot)
            for wall in model.walls
            for index, foot in zip(wall.members, wall.feet, strict=True)
            if not _lacking_key(elements[index].member)
        ]
        self.indices = np.array([index for index, _, _ in places], dtype=np.int64)
        self.members = [elements[index].member for index in self.indices]
        self.has_rotation = np.zeros((len(places), 2), dtype=bool)
        if not places:
            return
        self._overstrength = HingeOverstrength(model)
        self._heights_above = np.array([wall.top - foot for _, wall, foot in places])
        self._amplifications = np.array([self._amplification(wall, index) for index, wall, _ in places])
        sections = [
            (_section(elements[index].member, side), wall) for index, wall, _ in places for side in (0, 0, 1, 1)
        ]
        self._ends = stacked([wall_end(section, wall.height) for section, wall in sections])
        yields = np.array([self._model_yields(index) for index, _, _ in places])
        self._yield_rotations, self._strength_ratios = yields[:, 0], yields[:, 1]
        self._can_yield = np.array([[member.can_yield(side) for side in (0, 1)] for member in self.members])
        is_lapped = np.array([[bool(_section(member, 0).lap), False] for member in self.members])
        self.has_rotation = self._can_yield & ~is_lapped & bool(acceptance.code)
        stacked_pairs = {pair for wall in model.walls for pair in pairwise(wall.members)}
        self._stands_on_last = [False, *(pair in stacked_pairs for pair in pairwise(self.indices.tolist()))]

    def gaps(self) -> Iterator[Gap]:
        """Also those of walls that are typed as columns."""
        members = [element.member for element in self._model.member_elements]
        for way in ("rotation", "shear"):
            yield Gap(way, [member.name for member in members if is_wall_typed_as_column(member)], _AS_COLUMN)
        for wall in self._model.walls:
            for member in (members[index] for index in wall.members):
                if wall.height / member.section.depth < SQUAT:
                    yield Gap("sliding", [member.name], _SLIDING)
                else:
                    yield Gap("sliding", [member.name], "they are at least twice as high as long", "not_applicable")
                if key := _lacking_key(member):
                    ways = ("shear", "rotation") if self._acceptance.code else ("shear",)
                    yield from (Gap(way, [member.name], f"give their sections `{key}`") for way in ways)
                elif self._acceptance.code and member.can_yield(0) and _section(member, 0).lap:
                    yield Gap("rotation", [member.name], _LAP)

    def case(self, response: Loading) -> WallCase:
        """In a history, or in one static state with gravity."""
        envelope, peak, walls = member_envelope(response), peak_of(response), self.indices
        lengths = self._model.members.length[walls]
        shears = np.abs(peak.member_shear[walls])
        moments = np.abs(peak.member_moment[walls]).max(axis=-1)
        spans = np.clip(moments / np.maximum(shears, 1e-3), lengths / 2, self._heights_above)  # Lv = M/V
        # The sections' added moments act over the shear span, where that is longer than the story.
        added_shears = self._overstrength.added_shear(response)[walls] * np.minimum(lengths / spans, 1.0)
        shears = shears + added_shears
        amplifications = self._amplifications if isinstance(response, Response) else np.ones(len(walls))

        by_sign = np.stack([envelope.greatest_rotation, -envelope.least_rotation], axis=-1)
        turned = np.maximum(by_sign[walls], 0.0)
        plastic = np.maximum(turned - self._yield_rotations, 0.0) * self._can_yield[..., None]
        demands = WallDemands(
            yield_rotation=self._yield_rotations.ravel(),
            elastic_share=np.minimum(turned / self._yield_rotations, 1.0).ravel(),
            plastic=self._of_hinge_regions(plastic).ravel(),
            strength_ratio=self._strength_ratios.ravel(),
            shear=np.repeat(shears * amplifications, 4),
            least=np.repeat(np.maximum(-envelope.greatest_axial[walls], 0.0), 4),
            most=np.repeat(np.maximum(-envelope.least_axial[walls], 0.0), 4),
        )
        ends = replace(self._ends, shear_span=np.repeat(spans, 4))
        rotations = np.zeros_like(demands.shear)
        rotation = Working.without_limits(len(demands.shear))
        if self._acceptance.code:
            rotations, rotation = self._rules.rotation(ends, demands, self._acceptance)
            rotation = replace(rotation, limit=only_where(np.repeat(self.has_rotation, 2), rotation.limit))
        shear = self._rules.shear(ends, demands, self._acceptance)

        def shear_steps() -> Iterator[Column]:
            yield from shear.steps()
            yield Column("Shear", np.repeat(shears, 4), Kind.FORCE)
            yield Column("omega", np.repeat(amplifications, 4), Kind.NUMBER)

        return WallCase(rotations, demands.shear, rotation, Working(shear.limit, shear_steps, shear.formula + _DEMAND))

    def _of_hinge_regions(self, plastic: Array) -> Array:
        """From the ends' own (wall, end, sign). A fiber wall yields along its story, which all counts at both ends."""
        is_fiber = np.array([member.model == "fiber" for member in self.members])
        whole = plastic + is_fiber[:, None, None] * plastic[:, ::-1]
        upper = np.flatnonzero(self._stands_on_last)
        whole[upper, 0] += plastic[upper - 1, 1]
        whole[upper - 1, 1] += plastic[upper, 0]
        return np.asarray(whole)

    def _amplification(self, wall: WholeWall, index: int) -> float:
        return shear_amplification(wall.stories, wall.height / self._model.member_elements[index].member.section.depth)

    def _model_yields(self, index: int) -> tuple[Array, Array]:
        """By end and sign: the rotation at which the model yields, and that moment over the one of first yield."""
        element = self._model.member_elements[index]
        members = self._model.members
        load = float(members.axial_load[index])
        moments = np.array([hinges.yield_moments(element.member.at_end(side), load) for side in (0, 1)])
        flexibility = members.span_flexibility[index] + _cracking_flexibility(element, load)
        first = [[wall_yield.first_yield(_section(element.member, side), load).moment] for side in (0, 1)]
        return moments * flexibility, moments / first


def _cracking_flexibility(element: MemberElement, axial_load: float) -> float:
    """What cracks add to an end's rotation in a fiber wall, whose elastic part is counted on the gross section.

    theta/M = (phi_y/My - 1/EI) L (1/2 - L/(6 Lv)) for a moment that falls to zero over Lv, and L/6 at least.
    """
    if element.member.model != "fiber":
        return 0.0
    state = wall_yield.first_yield(_section(element.member, 0), axial_load)
    cracked = state.curvature / state.moment
    gross = 1 / hinges.flexural_rigidity(element.member)
    moment_shape = max(1 / 2 - element.length / (6 * element.shear_span), 1 / 6)
    return max(cracked - gross, 0.0) * element.length * moment_shape


def _section(member: Member, side: int) -> WallSection:
    section = member.at_end(side).section
    assert isinstance(section, WallSection)
    return section


def _lacking_key(member: Member) -> str | None:
    foot, head = _section(member, 0), _section(member, 1)
    if key := missing_strength(foot) or missing_strength(head):
        return key
    if foot.horizontal_ratio is None or head.horizontal_ratio is None:
        return "horizontal_ratio"
    return None
