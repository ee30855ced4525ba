"""Frames as entries of a study: general ones, and like ones merged into one with a count."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from dampframe.exchange.plane.draft import DIRECTIONS, Entry, ImportedFrame, Point, rounded
from dampframe.exchange.plane.floors import Stories
from dampframe.structure.plan import FramePlace

_NEAR_A_FLOOR = 0.025  # of the tallest story: a joint this near must say whether it moves with the floor
_LOADS = ("load", "line_load")
_LIKE_LOADS = 0.01
_NAMES = ("name", "start", "end", "supports")


@dataclass(eq=False)
class PlaneFrame:
    """`cells` are its joints, members and devices by their place, and `entry` makes the study's table of them.

    `positions` are those of all such frames, and `irregular` tells why it is a general frame. `floor_masses` are
    what it leaves to the building's table. It has none of the joints that its draft has `within_columns`.
    """

    cells: dict[Any, Entry]
    entry: Callable[[], Entry]
    place: FramePlace
    positions: list[float] = field(default_factory=list)
    irregular: str = ""
    floor_masses: list[float] = field(default_factory=list)
    within_columns: set[str] = field(default_factory=set)


def general_frame(draft: ImportedFrame, stories: Stories) -> PlaneFrame:
    def place(name: str) -> tuple[int, int]:
        return round(draft.points[name].x / draft.tolerance), round(draft.points[name].z / draft.tolerance)

    linked = {link[end] for link in draft.devices.values() if "direction" in link for end in ("start", "end")}
    tables = {
        "joints": [_joint(point, stories, draft.tolerance, is_linked=point.name in linked) for point in stories.points],
        "members": [
            {"name": name, "start": piece.start.name, "end": piece.end.name, **piece.entry(("start", "end"))}
            for name, piece in draft.members.items()
        ],
        "devices": [{"name": name, **entry} for name, entry in draft.devices.items()],
    }
    cells: dict[Any, Entry] = {}
    for kind, entries in tables.items():
        for entry in entries:
            joints = [entry["name"]] if kind == "joints" else [entry["start"], entry["end"]]
            key = (kind, *map(place, joints))
            cells[(*key, entry["name"]) if key in cells else key] = entry
    return PlaneFrame(cells, lambda: {kind: entries for kind, entries in tables.items() if entries}, draft.line)


def _joint(point: Point, stories: Stories, tolerance: float, *, is_linked: bool) -> Entry:
    floor = min(stories.floors, key=lambda floor: (point not in floor.tied, abs(floor.z - point.z)))
    gap, tied = abs(floor.z - point.z), point in floor.tied
    fixed = [way for way in DIRECTIONS if way in point.fixed and not (tied and way == "x")]
    entry: Entry = {"name": point.name, "x": point.x, "y": point.z - stories.base, "fixed": fixed}
    masses = [0.0 if way in fixed else mass for way, mass in zip(DIRECTIONS, point.mass, strict=True)]
    if floor.loose and point is floor.tied[0]:
        masses[0] += sum(loose.mass[0] for loose in floor.loose)
    entry |= dict(zip(("mass", "vertical_mass", "rotary_mass"), masses, strict=True)) | {"load": point.load}
    entry["springs"] = {
        key: stiffness for key, stiffness in point.spring_keys.items() if key != "horizontal" or "x" not in point.fixed
    }
    entry = {key: value for key, value in entry.items() if value or key in ("x", "y")}
    if tied:
        return entry if gap < tolerance / 2 else entry | {"on_floor": True}
    # Without rigid floors dampframe itself lets go of all joints of a level but the leftmost.
    is_plain = not stories.rigid and gap < tolerance / 2 and point.x > floor.tied[0].x + tolerance
    if "x" not in fixed and gap < _NEAR_A_FLOOR * max(stories.heights) and (is_linked or not is_plain):
        entry["on_floor"] = False
    return entry


def merged(frames: Sequence[PlaneFrame]) -> list[PlaneFrame]:
    """Frames that are alike, with loads within 1%, become one that has their mean loads."""
    groups: list[list[PlaneFrame]] = []
    for frame in frames:
        group = next((group for group in groups if _are_alike(group[0], frame)), None)
        if group:
            group.append(frame)
        else:
            groups.append([frame])
    for first, *others in groups:
        for place, cell in first.cells.items() if others else ():
            for key in (key for key in _LOADS if key in cell):
                total = cell[key] + sum(other.cells[place][key] for other in others)
                cell[key] = total / (1 + len(others))
        first.positions += [position for other in others for position in other.positions]
    return [group[0] for group in groups]


def _are_alike(first: PlaneFrame, second: PlaneFrame) -> bool:
    def same(key: str, mine: Any, its: Any) -> bool:
        if key in _LOADS:
            return math.isclose(mine, its, rel_tol=_LIKE_LOADS)
        return key in _NAMES or mine == its or rounded(mine, 5) == rounded(its, 5)

    return first.cells.keys() == second.cells.keys() and all(
        cell.keys() == (other := second.cells[place]).keys() and all(same(key, cell[key], other[key]) for key in cell)
        for place, cell in first.cells.items()
    )
