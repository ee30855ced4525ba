"""What a study says of its plan: the frames' places and the floors' masses, checked."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from dampframe.basics.errors import InputError
from dampframe.structure import floor_geometry
from dampframe.structure.building import Building
from dampframe.structure.frame import Frame
from dampframe.structure.layout import GridFrame
from dampframe.structure.plan import PARALLEL, FloorPlan, FramePlace, axis_angle
from dampframe.structure.shared_columns import refuse_misfits
from dampframe.study.frames import FrameKeys
from dampframe.study.schema import StudyFile

_PLAN_KEYS = ("mass_centre", "floor_inertia", "accidental_eccentricity", "column_torsion")
_PLANE_METHODS = ("displacement", "energy", "strength", "stiffness", "motion", "retrofit", "viscous")
_OR_SIZED = 'give each device its size, use [design] method = "performance", or '


def floor_plan(spec: StudyFile) -> FloorPlan:
    """Refuses keys that do not fit a plane study, or a whole building."""
    table = spec.building
    placed = [frame.position is not None for frame in spec.frames]
    for number, frame in enumerate(spec.frames, 1):
        if frame.position is None and (any(placed) or "angle" in frame.model_fields_set):
            raise InputError(f"frames[{number}].position: is missing; in a whole building every frame needs its own")
        if frame.position is not None and frame.count != 1:
            raise InputError(f"frames[{number}].count: a placed frame stands once; repeat it with `like` instead")
    given = [key for key in _PLAN_KEYS if key in table.model_fields_set]
    if given and not any(placed):
        raise InputError(f"building.{given[0]}: has no effect in a plane study; give every frame a `position`")
    if any(placed) and not table.rigid_floors:
        raise InputError("building.rigid_floors: frames with a `position` are tied by rigid floors; remove this key")
    if any(placed) and table.twists:
        raise InputError("building.twists: is for a plane study, and this one's twist is analysed; remove it")
    if not table.floor_masses and (idle := [key for key in given if key in _PLAN_KEYS[:2]]):
        raise InputError(f"building.{idle[0]}: belongs to `floor_masses`, which is missing; give both, or neither")
    if spec.dampers:
        refuse_whole(spec, "dampers: story totals", _OR_SIZED)
    if spec.design and spec.design.method in _PLANE_METHODS:
        refuse_whole(spec, f"design.method: the equations of '{spec.design.method}'", _OR_SIZED)
    return FloorPlan(
        table.mass_centre or (),
        table.floor_inertia or (),
        table.accidental_eccentricity,
        column_torsion=table.column_torsion or (),
        twists=table.twists,
    )


def refuse_whole(spec: StudyFile, what: str, alternative: str = "") -> None:
    """Refuses a whole building for `what` holds in one plane only. That is a plural."""
    if any(frame.position is not None for frame in spec.frames):
        raise InputError(
            f"{what} hold in one direction without twist, and these frames have a `position`; {alternative}"
            "write a plane study of each direction"
        )


def frame_place(table: FrameKeys) -> FramePlace | None:
    return None if table.position is None else FramePlace(table.position, table.angle)


def with_tributary_shares(
    frames: Mapping[str, GridFrame | Frame], open_shares: list[str]
) -> dict[str, GridFrame | Frame]:
    """The placed frames. Those that are named divide the sum of their gravity shares by the slab nearest to each."""
    grids = [frame for name in open_shares if isinstance(frame := frames[name], GridFrame) and frame.plan]
    if not grids:
        return dict(frames)
    angle = axis_angle([frame.plan for frame in frames.values() if frame.plan])
    shares = np.array([grid.gravity_share for grid in grids])
    for floor, of_floor in enumerate(shares.T, 1):  # a view, through which `shares` is changed
        lines = {number: line for number, grid in enumerate(grids) if (line := _floor_line(grid, floor, angle))}
        if lines:
            ends = np.array(list(lines.values()))
            slab = floor_geometry.hull(ends.reshape(-1, 2))
            total = of_floor.sum()
            of_floor[:] = 0.0
            of_floor[list(lines)] = total * floor_geometry.tributary_shares(ends, slab)
    changed = (replace(grid, gravity_share=tuple(row)) for grid, row in zip(grids, shares.tolist(), strict=True))
    return {**frames, **{grid.name: grid for grid in changed}}


def _floor_line(grid: GridFrame, floor: int, angle: float) -> list[tuple[float, float]]:
    """The two ends of a frame's floor in the building's axes; none if it does not reach that floor."""
    assert grid.plan
    lines = [line for story, line in grid.columns if story == floor]
    lines += [bay + side for level, bay in grid.beams if level == floor for side in (0, 1)]
    if not lines:
        return []
    place = grid.plan.in_axes(angle)
    return [place.point(sum(grid.bays[: line - 1])) for line in (min(lines), max(lines))]


def check_plan(building: Building) -> None:
    """Refuses a story that its frames do not hold in both directions and against twist, and misfits among columns.

    When a floor moves by (u, v) and twists by theta, a frame at the angle a sways by u cos(a) + v sin(a) + r theta,
    where r is its arm. The frames hold the floor if their rows (cos(a), sin(a), r) have the rank 3.
    """
    refuse_misfits(building)
    places, stands = floor_geometry.places(building), floor_geometry.frame_stories(building)
    for story in range(building.floors.basement_stories, building.stories):
        present = [place for place, row in zip(places, stands, strict=True) if row[story]]
        if all(place.angle_to(present[0]) < PARALLEL for place in present):
            raise InputError(
                f"frames: all frames of story {story + 1} are parallel, so nothing holds it across them; add the "
                "frames of the other direction with their `angle` in degrees, or remove the positions for a plane study"
            )
        rows = np.array([(*place.direction, place.arm(present[0].position)) for place in present])
        frames_hold_twist = np.linalg.matrix_rank(rows, tol=1e-3) == 3
        columns_hold_twist = any(building.floors.plan.column_torsion[story : story + 1])
        if not (frames_hold_twist or columns_hold_twist):
            raise InputError(
                f"frames: the lines of all frames of story {story + 1} meet in one point, so nothing stops its twist; "
                "check each `position` and `angle`, or add a frame"
            )
