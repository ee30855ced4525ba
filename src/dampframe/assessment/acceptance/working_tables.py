"""Long tables that show how each RC member's limits come about, so that its verdict can be followed by hand."""

from collections.abc import Sequence

import numpy as np

from dampframe.analysis.results import HistoryResponse, Response
from dampframe.assessment.acceptance.usage import MemberLimits
from dampframe.assessment.acceptance.walls.limits import WallLimits
from dampframe.assessment.acceptance.working import Working
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind

Run = tuple[str, Response | HistoryResponse]
"""A response with its name."""

_WHICH = (
    "Each row is for the run or push, and for the sign of the moment, with the worst ratio. Compression is positive."
)


def working_tables(limits: MemberLimits, runs: Sequence[Run], statics: Sequence[Run] = ()) -> list[Table]:
    """One for the rotation of each end and one for the shear of each member. The `statics` count for shear alone."""
    of_frame = _frame_tables(limits, runs, statics) if runs and limits.rc_members else ()
    of_walls = _wall_tables(limits.walls, runs, statics) if runs and limits.walls.members else ()
    return [table for table in (*of_frame, *of_walls) if len(table.columns[0].cells)]


def _wall_tables(walls: WallLimits, runs: Sequence[Run], statics: Sequence[Run]) -> tuple[Table, Table]:
    cases = [(name, walls.case(response)) for name, response in (*runs, *statics)]
    rotations = [(name, case.rotations, case.rotation) for name, case in cases[: len(runs)]]
    shears = [(name, case.shears, case.shear) for name, case in cases]
    ends = Column("Wall end", [name for member in walls.members for name in member.end_names])
    members = Column("Wall", [member.name for member in walls.members])
    return (
        _table("wall_rotation", "How the walls' rotation limits come about", ends, Kind.ROTATION, rotations),
        _table("wall_shear", "How the walls' shear strengths come about", members, Kind.FORCE, shears),
    )


def _frame_tables(limits: MemberLimits, runs: Sequence[Run], statics: Sequence[Run]) -> tuple[Table, Table]:
    rotations, shears = [], []
    for number, (name, response) in enumerate((*runs, *statics)):
        for case in limits.cases(response):
            label = f"{name}, {case.words}" if case.words else name
            rotation, shear = limits.at_rc_ends(case)
            shears.append((label, shear, case.rc_shear))
            if number < len(runs):
                rotations.append((label, rotation, case.rc_rotation))
    ends = Column("Member end", [name for member in limits.rc_members for name in member.end_names])
    members = Column("Member", [member.name for member in limits.rc_members])
    return (
        _table("member_rotation", "How the RC rotation limits come about", ends, Kind.ROTATION, rotations),
        _table("member_shear", "How the RC shear strengths come about", members, Kind.FORCE, shears),
    )


def _table(name: str, title: str, places: Column, kind: Kind, runs: Sequence[tuple[str, Array, Working]]) -> Table:
    """Each place has several cases in each run: its signs, and for a member its ends too."""
    demands = np.array([demand for _, demand, _ in runs])
    limits = np.array([working.limit for _, _, working in runs])
    ratios = np.nan_to_num(demands / limits, nan=-1.0).reshape(len(runs), len(places.cells), -1)  # -1: no limit
    cases = ratios.shape[-1]
    by_place = ratios.swapaxes(0, 1).reshape(len(places.cells), -1)
    rows = np.flatnonzero(by_place.max(axis=1) >= 0)
    run, case = np.divmod(by_place[rows].argmax(axis=1), cases)
    worst = run, rows * cases + case  # of each place that has a limit, as an index of `demands`

    columns = [
        Column(places.heading, [places.cells[row] for row in rows.tolist()]),
        Column("Worst in", [runs[number][0] for number in run]),
        Column("Moment", np.where(case % 2, "negative", "positive").tolist()),
    ]
    for step in zip(*(working.steps() for _, _, working in runs), strict=True):
        cells = [_cell(value) for value in np.array([of_run.cells for of_run in step])[worst].tolist()]
        if any(cell is not None for cell in cells):
            columns.append(Column(step[0].heading, cells, step[0].kind))
    columns += [
        Column("Limit", limits[worst], kind),
        Column("Demand", demands[worst], kind),
        Column("Ratio", demands[worst] / limits[worst], Kind.NUMBER),
    ]
    return Table(f"{name}_working", title, columns, f"{_WHICH} {runs[0][2].formula}")


def _cell(value: float | str) -> float | str | None:
    """None for a step that does not apply."""
    if isinstance(value, str):
        return value or None
    return value if np.isfinite(value) else None
