"""The story stiffness of the structure that is to be stiffened."""

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.design.elastic_frame import elastic_response
from dampframe.design.lateral_forces import story_shears, triangular_forces
from dampframe.design.motion_based.equations import column_stiffness
from dampframe.structure.assembly import assemble
from dampframe.structure.layout import GridFrame, GridMember, Layout


def analysed_stiffness(layout: Layout) -> Array:
    """Story shear over drift, with the devices that have a size, under floor forces in proportion to mass times height.

    It is zero for frames that are a mechanism.
    """
    building = assemble(layout)
    if not layout.frames:
        springs = np.array([spring.stiffness for spring in layout.story_springs])
        return springs + (layout.story_dampers.stiffness if layout.story_dampers else 0.0)
    forces = triangular_forces(building.floor_masses, layout.floors.story_heights)
    try:
        return story_shears(forces) / elastic_response(building, forces).drifts
    except InputError:
        return np.zeros(building.stories)


def stiffness_from_members(layout: Layout) -> Array | None:
    """The sum of Eqs. 4.4 and 4.5 over each story's columns, or None unless all frames are regular.

    As in the thesis's Appendix B, a column is held by the beams above it, and the first story is like any other.
    Beams that are pinned to a column do not hold it, and a column with a pinned end adds nothing.
    """
    grids = [frame for frame in layout.frames if isinstance(frame, GridFrame)]
    if not grids or len(grids) < len(layout.frames):
        return None
    heights = layout.floors.story_heights
    stiffness = np.zeros(len(heights))
    for frame in grids:
        for (story, line), column in frame.columns.items():
            if not any(column.released):
                held = _restraint(frame, story, line - 1, end=1) + _restraint(frame, story, line, end=0)
                stiffness[story - 1] += frame.count * column_stiffness(_rigidity(column), heights[story - 1], held)
    return stiffness


def _rigidity(member: GridMember) -> float:
    return member.stiffness_factor * member.section.modulus * member.section.inertia


def _restraint(frame: GridFrame, floor: int, bay: int, *, end: int) -> float:
    """A beam's EI/L at one end; half of it if the other end is pinned, since it then bends in single curvature."""
    beam = frame.beams.get((floor, bay))
    if beam is None or beam.released[end]:
        return 0.0
    restraint = _rigidity(beam) / frame.bays[bay - 1]
    return restraint / 2 if beam.released[1 - end] else restraint
