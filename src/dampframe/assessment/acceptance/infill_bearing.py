"""The short piece of a column that a masonry infill loads.

    V = min(V0 + m share H, Vp)        Vp = 1.1 (M+ + M-)/l

V0 is the column's own shear, H the infill's horizontal strength, and m the share of its strength that the infill has
reached. No column takes more than the Vp that hinges it at both ends of the length l (after EC8-1, 5.9, from memory).
l is the strut's contact length; or above an infill that stops below the beam, the free height, which takes all of H.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dampframe.assessment.histories.element_demands import member_envelope
from dampframe.assessment.loadings import Loading, peak_of
from dampframe.basics.arrays import Array, Indices
from dampframe.mesh.model import Model
from dampframe.structure.infills import Infill
from dampframe.structure.interaction import Interaction, interaction

HARDENING = 1.1  # EC8-1's gamma_Rd at medium ductility


@dataclass(frozen=True, eq=False)
class BearingDemand:
    """Arrays over the members, for the infills on one side of the columns. Without one, a member has no shear.

    `walls` are the infills' indices, or -1. The `shears` act over twice the `shear_spans`, and are made of the column's
    `own_shears` and the infill's `wall_forces`, up to the `plastic_shears`. A short column that hinges at the infill's
    top turns by `added_rotations` more than the model's column.
    """

    walls: Indices
    shear_spans: Array
    shears: Array
    added_rotations: Array
    own_shears: Array
    wall_forces: Array
    plastic_shears: Array


def reached_share(infills: Sequence[Infill], racking: Array) -> Array:
    """m: the largest share of its strength that each infill has carried on its way to this drift ratio."""
    cracking_drift, peak_drift = np.array([infill.drifts[:2] for infill in infills]).T
    at_cracking = np.array([infill.law.cracking_strength / infill.law.peak[1] for infill in infills])
    drift = np.abs(racking)
    uncracked = at_cracking * drift / cracking_drift
    cracked = at_cracking + (1 - at_cracking) * (drift - cracking_drift) / (peak_drift - cracking_drift)
    return np.asarray(np.minimum(np.where(drift < cracking_drift, uncracked, cracked), 1.0))


class Bearing:
    """The columns that have an infill on their right (`side` 0) or on their left (1)."""

    def __init__(self, model: Model, side: int) -> None:
        elements = model.member_elements
        self._all_infills = model.struts.walls
        self._infill_of = np.full(model.member_count, -1)
        for strut in (0, 1):  # a spliced column has one piece at a strut's foot, and the other at a head
            loaded_members = model.struts.bearing[:, strut, (strut + side + 1) % 2]
            self._infill_of[loaded_members] = np.arange(len(self._all_infills))
        self.columns = np.flatnonzero(self._infill_of >= 0)
        infills = [self._all_infills[index] for index in self._infill_of[self.columns]]

        self._is_short = np.array([infill.free_height > 0 for infill in infills])
        self._lengths = np.array([max(infill.contact_length, infill.free_height) for infill in infills])  # l
        shares = np.where(self._is_short, 1.0, [infill.column_share for infill in infills])
        self._forces = shares * [infill.bearing_strength for infill in infills]  # share H

        # The story's drift turns a chord of the length l more than one of the column's clear height.
        story_heights = np.array([infill.panel.story_height for infill in infills])
        clear_heights = np.array([infill.panel.height + infill.free_height for infill in infills])
        self._rotation_per_drift = story_heights * (1 / self._lengths - 1 / clear_heights)

        self._gravity = model.members.axial_load
        self._spans = np.array([element.shear_span for element in elements])
        self._spans[self.columns] = np.minimum(self._spans[self.columns], self._lengths / 2)
        self._curves: dict[Interaction | None, list[int]] = {}
        for row, index in enumerate(self.columns.tolist()):
            member = elements[index].member
            for curve in {interaction(member.at_end(end).section) for end in (0, 1)}:
                self._curves.setdefault(curve, []).append(row)

    def demand(self, response: Loading, own_shears: Array) -> BearingDemand:
        """`own_shears` are all members', without the infills."""
        drifts = peak_of(response).infill_drift
        infills = self._infill_of[self.columns]
        own = own_shears[self.columns]  # V0
        reached = reached_share(self._all_infills, drifts)[infills]  # m
        plastic = self._plastic_shears(response)  # Vp
        room = np.maximum(plastic - own, 0.0)
        # The struts of a short infill are limited by the column already, so there m is a share of the lesser force.
        forces = reached * np.where(self._is_short, np.minimum(self._forces, room), self._forces)
        shears = own + np.minimum(forces, room)

        hinges_at_infill = self._is_short & (self._forces >= room)
        added_rotations = np.where(hinges_at_infill, self._rotation_per_drift * np.abs(drifts[infills]), 0.0)

        by_member = np.zeros((5, len(self._infill_of)))
        by_member[:, self.columns] = shears, added_rotations, own, forces, plastic
        return BearingDemand(self._infill_of, self._spans, *by_member)

    def _plastic_shears(self, response: Loading) -> Array:
        """Vp at the most favourable axial force since gravity; infinite where the section's strength is unknown."""
        envelope = member_envelope(response)
        least = np.minimum(-envelope.greatest_axial, self._gravity)
        most = np.maximum(-envelope.least_axial, self._gravity)
        compressions = np.linspace(least, most, 5)[:, self.columns]
        moments = np.zeros(len(self.columns))
        for curve, rows in self._curves.items():
            if curve:
                both_ends = curve.moment(compressions[:, rows], 1) + curve.moment(compressions[:, rows], -1)
                moments[rows] = np.maximum(moments[rows], both_ends.max(axis=0))
            else:
                moments[rows] = np.inf
        return np.asarray(HARDENING * moments / self._lengths)
