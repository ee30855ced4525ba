"""Step 5: the beams' design moments, and bars that meet them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind, UnitSystem
from dampframe.design.displacement.bars import reinforced
from dampframe.design.displacement.mechanism import BareFrames, Span
from dampframe.structure.building import Floors
from dampframe.structure.hinges import yield_moments
from dampframe.structure.kinds import KINDS
from dampframe.structure.layout import GridFrame
from dampframe.structure.sections import RcSection
from dampframe.structure.strengths import missing_strength


def joint_moments(grids: Sequence[GridFrame], floors: Floors) -> Array:
    """On each floor, the largest beam moment that balances the damper columns at Q_yDL, at the centre of their joint.

    A damper column bends antisymmetrically over its story. The two parts of the beam share its moment by their
    stiffness: equally at mid-span, and else the shorter part takes more.
    """
    joints: dict[tuple[int, str, int, float], float] = defaultdict(float)
    for grid in grids:
        for placement in grid.placements:
            if not KINDS[placement.kind].is_column:
                continue
            moment = placement.size.lower_strength * floors.story_heights[placement.story - 1] / 2
            for floor in (placement.story - 1, placement.story):
                joints[floor, grid.name, placement.bay, placement.position] += moment
    moments = np.zeros(len(floors.story_heights) + 1)
    for (floor, _, _, position), moment in joints.items():
        moments[floor] = max(moments[floor], moment * max(position, 1 - position))
    return moments[1:]


def design_moments(bare: BareFrames, from_limit_analysis: Array, from_joints: Array) -> Array:
    """The yield moment that each floor's beams need: the larger of the two, more where a line load asks for it."""
    moments = np.maximum(from_limit_analysis, from_joints)
    for beam in bare.beams:
        floor = beam.level - 1
        moments[floor] = max(moments[floor], beam.strength_for(from_limit_analysis[floor]))
    return np.asarray(moments)


def reinforce(grids: Sequence[GridFrame], bare: BareFrames, moments: Array, units: UnitSystem) -> list[GridFrame]:
    """The frames with bars in each beam above ground that has none."""
    beams = {grid.name: dict(grid.beams) for grid in grids}
    for span in bare.beams:
        member = span.ends[0]
        missing = missing_strength(member.section)
        if not (missing and (any(span.resists) or member.model != "elastic")):
            continue
        try:
            if missing != "bars" or not isinstance(member.section, RcSection):
                raise InputError(f"limit analysis needs its strength; give '{member.section.name}' a `{missing}`")
            section = reinforced(member.section, moments[span.level - 1], units)
        except InputError as error:
            raise InputError(f"{member.name}: {error}") from error
        key = span.level, span.place
        beams[span.frame][key] = replace(beams[span.frame][key], section=section)
    return [replace(grid, beams=beams[grid.name]) for grid in grids]


def beam_table(before: BareFrames, after: BareFrames, moments: Array) -> Table:
    """Each floor's sections with their bars, and their strength against the design moment."""
    rows = sorted(
        {_row(old, new) for old, new in zip(before.beams, after.beams, strict=True) if any(new.resists)},
    )
    floors, sections, bars, origins, strengths = zip(*rows, strict=True)
    demands = [float(moments[floor - 1]) for floor in floors]
    margins = [strength / demand if demand else None for strength, demand in zip(strengths, demands, strict=True)]
    columns = [
        Column("Floor", floors),
        Column("Section", sections),
        Column("Bars", bars),
        Column("Origin", origins),
        Column("Design moment", demands, Kind.MOMENT),
        Column("Yield moment", strengths, Kind.MOMENT),
        Column("Margin", margins, Kind.NUMBER),
    ]
    note = "Floor 1 lies on top of story 1. Bars are those of each face; the margin is yield over design moment."
    return Table("beam_bars", "Beams at the hinges", columns, note)


def _row(before: Span, after: Span) -> tuple[int, str, str, str, float]:
    member = after.ends[0]
    section = member.section
    origin = "chosen" if missing_strength(before.ends[0].section) else "given"
    bars = section.bars if isinstance(section, RcSection) else ""
    return after.level, section.name, bars, origin, min(yield_moments(member, 0.0))
