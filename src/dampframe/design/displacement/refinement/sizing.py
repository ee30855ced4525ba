"""Steps 4, 5 and 7 of one pass: from the stories' strengths to the structure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.design.displacement import beams
from dampframe.design.displacement.bars import bars_for, beam_options, beam_strength, column_options
from dampframe.design.displacement.catalogue import CatalogueEntry
from dampframe.design.displacement.mechanism import BareFrames, MomentDistribution
from dampframe.design.displacement.procedure import regular_frames
from dampframe.design.displacement.refinement.end_bars import (
    EndUsage,
    damper_end_moments,
    is_open,
    strongest_damper_end,
    with_end_bars,
    with_feet,
)
from dampframe.design.displacement.refinement.places import DamperPlaces, steel_arm
from dampframe.design.displacement.refinement.prediction import MemberForces, Needs
from dampframe.design.displacement.selection import story_sums
from dampframe.design.displacement.strength import StrengthDemand
from dampframe.design.sizing.bar_weight import bar_weight
from dampframe.design.sizing.grouping import grouped
from dampframe.design.sizing.tables import steel_weight
from dampframe.structure.assembly import assemble
from dampframe.structure.bays import bays_of
from dampframe.structure.building import Building
from dampframe.structure.hinges import yield_moments
from dampframe.structure.kinds import KINDS
from dampframe.structure.layout import GridFrame, Layout
from dampframe.structure.sections import RcSection
from dampframe.structure.strengths import missing_strength

FOOT_LEVER = 0.6  # of the clear height of story 1: where its columns' moment is meant to change sign
_LEAST_FRAME_SHARE = 0.25
_SPARE_STEEL = 1.04  # on the moment of a damper's steel column


@dataclass(frozen=True, eq=False)
class SizedStructure:
    """A structure, and what it was sized for: by story the frames' and the dampers' shear, and by floor the hinges'
    moment. `reached` is the share of that moment that each floor's beams can have."""

    layout: Layout
    bare: BareFrames
    frame_shears: Array
    damper_shears: Array
    moments: Array
    reached: Array

    @property
    def grids(self) -> list[GridFrame]:
        return [frame for frame in self.layout.frames if isinstance(frame, GridFrame)]

    @cached_property
    def building(self) -> Building:
        return assemble(self.layout)

    @cached_property
    def steel(self) -> tuple[float, float]:
        """The weight of the dampers, and of the bars."""
        return steel_weight(self.layout), bar_weight(self.building)

    @property
    def dampers(self) -> Array:
        """Each story's sum of Q_yDL."""
        return story_sums(self.grids, self.layout.floors)[1]

    @property
    def strengths(self) -> Array:
        """What each story gets of the shear that it was sized for."""
        return np.asarray(self.frame_shears * _by_story(self.reached) + self.dampers)


class Sizer:
    """Sizes what a layout leaves open. What cannot be made strong enough is made as strong as it can be.

    After the paper's pass r_Q is `ratio`, as far as the beams' bars fit and the dampers reach. Columns get bars
    for `column_spare` times their moments.
    """

    def __init__(
        self,
        layout: Layout,
        grids: Sequence[GridFrame],
        catalogue: Sequence[CatalogueEntry] | None,
        most_types: int | None,
        yield_drift: float,
        ratio: float,
        column_spare: float,
    ) -> None:
        self._layout, self.grids = layout, grids
        self._most_types, self.yield_drift, self.ratio = most_types, yield_drift, ratio
        self.column_spare = column_spare
        self._places = DamperPlaces(grids, layout.floors, catalogue, yield_drift)
        self.unsized = BareFrames(layout, [_with_least_column_bars(grid) for grid in grids])
        self._bays = np.zeros(len(layout.weights))
        self._strongest = np.zeros(len(layout.weights))
        for span in self.unsized.beams:
            member = span.ends[0]
            if (missing := missing_strength(member.section)) not in (None, "bars"):
                raise InputError(
                    f"{member.name}: the design needs its strength; give '{member.section.name}' a `{missing}`"
                )
            if missing and isinstance(member.section, RcSection):
                strength = beam_strength(beam_options(member.section)[-1])
            else:
                strength = min(yield_moments(member, 0.0))
            share = span.count * sum(span.resists) / 2
            self._bays[span.level - 1] += share
            self._strongest[span.level - 1] += share * strength
        self._strongest /= np.maximum(self._bays, 1e-9)

    def first(self, demand: StrengthDemand, distribution: MomentDistribution) -> SizedStructure:
        """The paper's design, in all allowed places. Open columns get bars for their beams."""
        frames, dampers = demand.frames * self.unsized.shears, demand.dampers * self.unsized.shears
        grids = self._places.filled(dampers, Needs.of_forces({}, len(frames)), None)
        return self._sized(grids, frames, dampers, distribution, None)

    def next(self, strengths: Array, needs: Needs) -> SizedStructure:
        """The structure with these stories' strengths."""
        frames = strengths / (1 + self.ratio)
        _, bare = self._with_feet(self.grids, frames, {})
        moments = bare.beam_moments(frames[0], "story_shear", frames / frames[0])
        dampers = strengths - frames * _by_story(self._reached(moments))

        grids = self._places.filled(dampers, needs, frames / self._bays)
        if self._most_types:
            typed = grouped(replace(self._layout, frames=tuple(grids)), self._most_types)
            grids = self._places.with_arms_by_type(regular_frames(typed), needs.least_arm)

        _, lower_strengths, _ = story_sums(grids, self._layout.floors)
        frames = np.maximum(strengths - lower_strengths, _LEAST_FRAME_SHARE * strengths)
        return self._sized(grids, frames, dampers, "story_shear", needs.forces)

    def needs_of(self, sized: SizedStructure, forces: Mapping[str, MemberForces], ends: Sequence[EndUsage]) -> Needs:
        """What a structure's forces, and the usage of its ends under them, ask of the next one."""
        needs = Needs.of_forces(forces, len(sized.moments))
        dampers = {bay.name: bay.placement.size for bay in bays_of(sized.layout) if bay.kind.is_column}
        for end in ends:
            if size := dampers.get(end.member.supports or ""):
                story = end.member.story - 1
                needs.least_arm[story] = max(needs.least_arm[story], _SPARE_STEEL * end.ratio * steel_arm(size))
        return replace(needs, most_strength=self._held_strengths(sized, forces))

    def _held_strengths(self, sized: SizedStructure, forces: Mapping[str, MemberForces]) -> Array:
        """In each story whose beams cannot hold its dampers with any bars, the Q_yDL that they can hold."""
        held = np.full(len(sized.moments), np.inf)
        for given, grid in zip(self.grids, sized.grids, strict=True):
            columns = [placement for placement in grid.placements if KINDS[placement.kind].is_column]
            for (floor, bay), moment in damper_end_moments(grid, forces).items():
                strongest = strongest_damper_end(given.beams[floor, bay])
                for damper in columns if moment > strongest else ():
                    if damper.bay == bay and damper.story in (floor, floor + 1):
                        story = damper.story - 1
                        held[story] = min(held[story], damper.size.lower_strength * strongest / moment)
        return held

    def floors_with_least_bars(self, sized: SizedStructure) -> list[int]:
        """Those whose open beams all have the bars that they would get for no moment at all."""
        is_least: dict[int, bool] = {}
        for given, grid in zip(self.grids, sized.grids, strict=True):
            least = _with_hinge_bars(given, 0 * sized.moments).beams
            for place in (place for place, beam in given.beams.items() if place[0] and is_open(beam)):
                is_least[place[0]] = is_least.get(place[0], True) and grid.beams[place].section == least[place].section
        return sorted(floor for floor in is_least if is_least[floor])

    def _reached(self, moments: Array) -> Array:
        return np.minimum(1.0, self._strongest / np.maximum(moments, 1.0))

    def _with_feet(
        self, grids: Sequence[GridFrame], frames: Array, forces: Mapping[str, MemberForces]
    ) -> tuple[list[GridFrame], BareFrames]:
        if not any(is_open(column) for grid in grids for column in grid.columns.values()):
            return list(grids), self.unsized
        feet = [span for span in self.unsized.columns if span.level == 1]
        moment = FOOT_LEVER * frames[0] / sum(span.count / span.clear_length for span in feet)
        grids = [with_feet(grid, self.unsized, moment, forces) for grid in grids]
        return grids, BareFrames(self._layout, grids)

    def _sized(
        self,
        grids: Sequence[GridFrame],
        frames: Array,
        dampers: Array,
        distribution: MomentDistribution,
        forces: Mapping[str, MemberForces] | None,
    ) -> SizedStructure:
        grids, bare = self._with_feet(grids, frames, forces or {})
        from_limit_analysis = bare.beam_moments(frames[0], distribution, frames / frames[0])
        from_joints = beams.joint_moments(grids, self._layout.floors) * (forces is None)  # later, step 7 sees to these
        moments = beams.design_moments(bare, from_limit_analysis, from_joints)
        grids = [_with_hinge_bars(grid, moments) for grid in grids]
        bare = BareFrames(self._layout, grids)
        pairs = zip(self.grids, grids, strict=True)
        ended = [with_end_bars(given, grid, bare, forces or {}, self.column_spare) for given, grid in pairs]
        if forces is None:
            ended = [replace(grid, beams=plain.beams) for grid, plain in zip(ended, grids, strict=True)]
        layout = replace(self._layout, frames=tuple(ended))
        return SizedStructure(
            layout,
            BareFrames(layout, ended),
            frames,
            dampers,
            np.minimum(moments, self._strongest),
            self._reached(from_limit_analysis),
        )


def _by_story(by_floor: Array) -> Array:
    """The mean of the floors above and below each story; for story 1, of the floor above and full strength."""
    return np.asarray((by_floor + np.r_[1.0, by_floor[:-1]]) / 2)


def _with_least_column_bars(grid: GridFrame) -> GridFrame:
    columns = dict(grid.columns)
    for (story, line), column in grid.columns.items():
        if is_open(column) and isinstance(column.section, RcSection):
            if column.splice or getattr(columns.get((story + 1, line)), "splice", None):
                raise InputError(f"sections.{column.section.name}: a spliced column needs its `bars`; give them")
            columns[story, line] = replace(column, section=column_options(column.section)[0])
    return replace(grid, columns=columns)


def _with_hinge_bars(grid: GridFrame, moments: Array) -> GridFrame:
    members = dict(grid.beams)
    for (floor, bay), beam in grid.beams.items():
        if floor and is_open(beam) and isinstance(beam.section, RcSection):
            section = bars_for(beam.section, float(moments[floor - 1])) or beam_options(beam.section)[-1]
            members[floor, bay] = replace(beam, section=section)
    return replace(grid, beams=members)
