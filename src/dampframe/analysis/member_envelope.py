"""The members' extreme forces and rotations with their signs, and each column's worst concurrent N and M."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from dampframe.analysis.member_ends import SAGGING
from dampframe.basics.arrays import Array, Indices
from dampframe.mesh.elements import MemberElement
from dampframe.mesh.model import Model
from dampframe.structure.interaction import Interaction, interaction
from dampframe.structure.sections import SteelSection

LEAST_STRENGTH = 0.01  # of a section's greatest moment: what counts as left at and past its axial limits
_LEVELS = 1024  # of axial force, at which strengths are looked up


@dataclass(frozen=True, eq=False)
class MemberEnvelope:
    """Axial forces (member) are positive in tension. Moments and rotations (member, end) have the section's sign:
    positive with a beam's bottom face, or a column's right face, in tension.

    `worst_axial` and `worst_moment` acted together, in the step at which a column end's moment was the largest share
    of the strength that its axial force left it. They are zero in other members. In a shared column that share is
    the one of both planes together, and `worst_across` (member, end, other) has the moments of `acting_with` then.
    """

    least_axial: Array
    greatest_axial: Array
    least_rotation: Array
    greatest_rotation: Array
    worst_axial: Array
    worst_moment: Array
    least_moment: Array = field(default_factory=lambda: np.zeros(0))
    greatest_moment: Array = field(default_factory=lambda: np.zeros(0))
    worst_across: Array = field(default_factory=lambda: np.zeros(0))


def column_curve(element: MemberElement, side: int) -> Interaction | None:
    """The N-M strength at one end of a column of the frame. None for other members, and without a known strength."""
    member = element.member
    if member.role != "column" or member.supports:
        return None
    section = member.at_end(side).section
    return interaction(
        section, round(_buckling_length(element, section), 6) if isinstance(section, SteelSection) else 0.0
    )


def _buckling_length(element: MemberElement, section: SteelSection) -> float:
    """About its weak axis. Braces shorten that only until it buckles in the frame's plane instead."""
    braced = element.member.detailing.unbraced_length
    radius = (section.inertia / section.area) ** 0.5
    in_plane = element.clear_span * (section.least_radius or radius) / radius
    return max(braced, in_plane) if braced else element.clear_span


def hinge_strengths(element: MemberElement, side: int, curve: Interaction, gravity: float) -> Array:
    """The positive and the negative strength under the compression from `gravity`, if the end is a hinge.

    A moment above it comes from hardening and not from a change of axial force, and so does not count.
    """
    is_hinge = element.member.model == "hinge" and element.member.can_yield(side)
    return curve.moment(gravity, [1, -1]) if is_hinge else np.full(2, np.inf)


def acting_with(model: Model, group: Sequence[int], index: int, side: int) -> list[int]:
    """The others of a shared column's `group` whose moments count at this end of one.

    A hinge in another plane is at its strength by design, so it does not count against an end that cannot yield.
    """
    elements = model.member_elements
    yields = elements[index].member.can_yield(side)
    others = (other for other in group if other != index and column_curve(elements[other], side))
    return [other for other in others if yields or not elements[other].member.can_yield(side)]


def contour_exponent(element: MemberElement, curve: Interaction, compression: ArrayLike) -> Array:
    """The a in (Mx/MRx)^a + (My/MRy)^a = 1, from memory.

    Steel has 1 (AISC 360, H1.1). RC has 1 up to a tenth of its squash load, 1.5 at 0.7, and 2 at all of it
    (EN 1992-1-1, 5.8.9).
    """
    exponents = (1.0, 1.0, 1.0) if isinstance(element.member.section, SteelSection) else (1.0, 1.5, 2.0)
    return np.asarray(np.interp(np.divide(compression, curve.compression_limit), (0.1, 0.7, 1.0), exponents))


class WorstEnds:
    """Gathers each column end's worst concurrent forces from stretches of steps."""

    def __init__(self, model: Model) -> None:
        self._count = model.member_count
        self._places, self._constants, self._inverse_strengths = _column_ends(model)
        self._worst = np.tile([-1.0, 0.0, 0.0], (len(self._places), 1))  # share of the strength, axial force, moment
        self._groups, self._exponents = _shared_ends(model)
        self._worst_shared = np.tile([-1.0, 0.0, *[0.0] * self._groups.shape[1]], (len(self._groups), 1))

    def add(self, forces: Array) -> None:
        """Takes the basic forces of all frames, as (component, step, element)."""
        from dampframe.analysis.sums.members import keep_worst_ends, keep_worst_shared_ends

        tables = self._places, self._constants, self._inverse_strengths
        keep_worst_ends(forces, *tables, self._worst)
        if self._groups.size:
            keep_worst_shared_ends(forces, *tables, self._groups, self._exponents, self._worst_shared)

    def envelope(self, axial: Array, moments: Array, rotations: Array) -> MemberEnvelope:
        """With the least and the greatest values of a `Response`'s arrays, along their first axis."""
        moments, rotations = (np.sort(each * SAGGING, axis=0) for each in (moments, rotations))
        worst = np.zeros((2, self._count, 2))
        worst[:, self._places[:, 0], self._places[:, 1]] = self._worst[:, 1:].T
        if not self._groups.size:
            return MemberEnvelope(*axial, *rotations, *worst, *moments)
        members, sides = self._places[self._groups[:, 0], :2].T
        across = np.zeros((self._count, 2, self._groups.shape[1] - 1))
        worst[:, members, sides] = self._worst_shared[:, 1:3].T
        across[members, sides] = self._worst_shared[:, 3:]
        return replace(MemberEnvelope(*axial, *rotations, *worst, *moments), worst_across=across)


def envelope_of_state(axial: Array, moments: Array, rotations: Array) -> MemberEnvelope:
    """That of one state, in which all forces are concurrent."""
    turned, bent = rotations * SAGGING, moments * SAGGING
    return MemberEnvelope(axial, axial, turned, turned, np.column_stack([axial, axial]), bent, bent, bent)


@lru_cache(maxsize=1)  # a suite's records share their model
def _column_ends(model: Model) -> tuple[Indices, Array, Array]:
    """The places, the constants and the tables that `keep_worst_ends` takes."""
    tables: dict[Interaction, int] = {}
    places, constants = [], []
    for index, element in enumerate(model.member_elements):
        for side in (0, 1):
            if curve := column_curve(element, side):
                scale = (_LEVELS - 1) / (curve.compression_limit + curve.tension_limit)
                caps = hinge_strengths(element, side, curve, model.members.axial_load[index])
                places.append((index, side, tables.setdefault(curve, len(tables))))
                of_forces = model.members.whole_axial[index] / element.count, SAGGING[side] / element.count
                constants.append((*of_forces, scale, scale * curve.tension_limit + 0.5, *caps))
    inverse_strengths = np.reshape([_inverse_strengths(curve) for curve in tables], (-1, _LEVELS, 2))
    return np.array(places, np.int64).reshape(-1, 3), np.reshape(constants, (-1, 6)), inverse_strengths


@lru_cache(maxsize=1)
def _shared_ends(model: Model) -> tuple[Indices, Array]:
    """The groups and the exponents that `keep_worst_shared_ends` takes."""
    places, _, tables = _column_ends(model)
    rows = {(index, side): row for row, (index, side, _) in enumerate(places.tolist())} if model.shared_columns else {}
    width = max(map(len, model.shared_columns), default=0)
    groups = []
    exponents = np.ones(tables.shape[:2])
    for group in model.shared_columns:
        for index, side in ((index, side) for index in group for side in (0, 1) if (index, side) in rows):
            together = [rows[each, side] for each in (index, *acting_with(model, group, index, side))]
            groups.append(together + [-1] * (width - len(together)))
            element = model.member_elements[index]
            if curve := column_curve(element, side):
                forces = np.linspace(-curve.tension_limit, curve.compression_limit, _LEVELS)
                exponents[places[together[0], 2]] = contour_exponent(element, curve, forces)
    return np.array(groups, np.int64).reshape(len(groups), width), exponents


def _inverse_strengths(curve: Interaction) -> Array:
    """At each level of axial force, for a positive and then a negative moment."""
    forces = np.linspace(-curve.tension_limit, curve.compression_limit, _LEVELS)
    strengths = curve.moment(forces[:, None], np.array([1, -1]))
    return 1 / np.maximum(strengths, LEAST_STRENGTH * strengths.max())
