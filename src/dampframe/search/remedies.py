"""When no design exists: larger changes to the study, tried one upon the other until there is one."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from typing import Any

from dampframe.basics.errors import AnalysisError, InputError
from dampframe.basics.phrases import listed
from dampframe.basics.units import Kind
from dampframe.search.sizes.draft import numbers
from dampframe.search.sizes.steel import heavier_shape
from dampframe.search.trial import Trial
from dampframe.structure.assembly import assemble
from dampframe.structure.layout import GridFrame, Placement
from dampframe.structure.sections import RcSection, SteelSection
from dampframe.structure.steel_shapes import is_family_name
from dampframe.study.loader import Study
from dampframe.study.structure import layout_of

_HELPS = 0.9  # a change is kept if it leaves less than this of the excess; a larger section always, as one step
_GROWTH, _SIZE_STEP = 1.15, 0.05  # of an RC section's dimensions, which are rounded up to this step
_STEEL_GROWTH = 1.4  # of a steel section's plastic modulus
_HEAVIER_FAMILIES = {"IPE": "HEA", "HEA": "HEB", "HEB": "HEM"}
_ROUNDS_OF_SECTIONS = 3


@dataclass(frozen=True)
class Change:
    """The changed `study`, and the change in `words`."""

    study: Study
    words: str


@dataclass(frozen=True, eq=False)
class Attempt:
    """Some `changes` in words, the `study` that has them, and the `trial` that came nearest to the limits with them."""

    changes: tuple[str, ...]
    trial: Trial
    study: Study

    @property
    def works(self) -> bool:
        return self.trial.is_within_limits

    @property
    def excess(self) -> float:
        return sum(self.trial.excesses.values()) if self.trial.is_complete else math.inf


Remedy = Callable[[Study, Trial], Change | None]
"""The change to a study of which this trial came nearest; None if it does not apply."""


def attempts(
    study: Study, failing: Trial, solve: Callable[[Study], Trial], own: Sequence[Remedy] = ()
) -> Iterator[Attempt]:
    """From the smallest change to the largest, after a caller's `own`. `solve` searches a study briefly.

    It ends with a change that works. If others were made before that one, it is tried alone too.
    """

    def attempt(remedy: Remedy, so_far: Attempt) -> Attempt | None:
        try:
            change = remedy(so_far.study, so_far.trial)
            return Attempt((*so_far.changes, change.words), solve(change.study), change.study) if change else None
        except (InputError, AnalysisError):
            return None

    so_far = unchanged = Attempt((), failing, study)
    sections = (larger_beams, larger_columns)
    for remedy in (*own, larger_devices, more_bays, *sections * _ROUNDS_OF_SECTIONS):
        if not (made := attempt(remedy, so_far)):
            continue
        yield made
        if made.works:
            if so_far.changes and remedy not in sections and (alone := attempt(remedy, unchanged)):
                yield alone
            return
        if remedy in sections or _helps(made, so_far):
            so_far = made


def _helps(made: Attempt, before: Attempt) -> bool:
    """Whether it lessens the excess; or that of the drift, though the stronger design may load the members more."""
    drift, earlier_drift = (attempt.trial.excesses.get("drift", 0.0) for attempt in (made, before))
    lessens_drift = made.trial.is_complete and drift < _HELPS * earlier_drift
    return lessens_drift or not made.excess > _HELPS * before.excess


def strengthening(study: Study, failing: Trial) -> Change | None:
    if not study.spec.frames or getattr(study.spec.design, "strengthen", True):
        return None
    sections = {member.section for member in assemble(layout_of(study)).members if not member.supports}
    tables = study.spec.sections
    shapes = (
        getattr(tables.get(each.name), "shape", None) or each.name
        for each in sections
        if isinstance(each, SteelSection)
    )
    if all(map(is_family_name, shapes)) and not any(getattr(each, "layers", ()) for each in sections):
        return None
    return Change(study.with_values({"design.strengthen": True}), "design.strengthen = true")


def larger_devices(study: Study, failing: Trial) -> Change | None:
    """Only the limits that the user has set are raised."""
    keys = {
        f"frames[{frame}].devices[{number}].{key}": 2 * limit / study.units.bare_factor(kind)
        for frame, table in enumerate(study.spec.frames, 1)
        for number, entry in enumerate(table.devices, 1)
        for key, kind in (("max_area", Kind.AREA), ("max_strength", Kind.FORCE))
        if (limit := getattr(entry, key, None))
    }
    names = " and ".join(sorted({f"`{key.rpartition('.')[2]}`" for key in keys}))
    return Change(study.with_values(keys), f"twice the devices' {names}") if keys else None


def more_bays(study: Study, failing: Trial) -> Change | None:
    """Each story's devices in all free bays of the frames that have some; or if there are none, of the other frames."""
    layout = layout_of(study)
    grids = {number: frame for number, frame in enumerate(layout.frames) if isinstance(frame, GridFrame)}
    typed = {
        placement.story: _typed_keys(study, number, placement)
        for number, grid in grids.items()
        for placement in grid.placements
    }
    roomy = {number: grid for number, grid in grids.items() if _in_free_bays(grid, typed)}
    roomy = {number: grid for number, grid in roomy.items() if grid.placements} or roomy
    if not roomy:
        return None
    keys = {
        f"frames[{number + 1}].devices": [*study.data["frames"][number].get("devices", ()), *_in_free_bays(grid, typed)]
        for number, grid in roomy.items()
    }
    frames = "frames" if len(roomy) > 1 else "frame"
    words = f"dampers in every bay of {frames} {listed(grid.name for grid in roomy.values())}"
    return Change(study.with_values(keys), words)


def _typed_keys(study: Study, frame: int, placement: Placement) -> dict[str, Any]:
    """All that the study's entries say of this device."""
    keys: dict[str, Any] = {}
    for typed, entry in zip(study.data["frames"][frame]["devices"], study.spec.frames[frame].devices, strict=True):
        stories, bays = entry.stories or [placement.story], entry.bays or [placement.bay]  # type: ignore[attr-defined]
        if placement.story in stories and placement.bay in bays and typed["kind"] == placement.kind:
            keys |= typed
    return keys


def _in_free_bays(grid: GridFrame, typed: Mapping[int, dict[str, Any]]) -> list[dict[str, Any]]:
    """Entries that put each story's `typed` device into the bays that have none."""
    taken = {(placement.story, placement.bay) for placement in grid.placements}
    entries = []
    for story in sorted(typed):
        if free := [bay for floor, bay in sorted(grid.beams) if floor == story and (floor, bay) not in taken]:
            entries.append((story, typed[story] | {"bays": free}))
    alike = groupby(entries, itemgetter(1))
    return [entry | {"stories": numbers([story for story, _ in stories])} for entry, stories in alike]


def larger_beams(study: Study, failing: Trial) -> Change | None:
    return _larger(study, "beams") if _fails_in(failing, "beam", "support", "") else None


def larger_columns(study: Study, failing: Trial) -> Change | None:
    return _larger(study, "columns") if _fails_in(failing, "column", "joint", "support", "") else None


def _fails_in(trial: Trial, *roles: str) -> bool:
    return not trial.is_complete or any(use.place.role in roles for use in trial.uses if use.ratio > 1)


def _larger(study: Study, key: str) -> Change | None:
    keys: dict[str, Any] = {}
    words = []
    tables = dict(study.data.get("sections", {}))
    grids = (each for each in layout_of(study).frames if isinstance(each, GridFrame))
    members = (each for grid in grids for place, each in getattr(grid, key).items() if place[0])
    for name, section in {each.section.name: each.section for each in members}.items():
        table = tables.get(name, {})
        if isinstance(section, RcSection) and table and "layers" not in table:
            sizes = [_SIZE_STEP * math.ceil(_GROWTH * each / _SIZE_STEP) for each in (section.width, section.depth)]
            width, depth = (round(each / study.units.bare_factor(Kind.LENGTH), 6) for each in sizes)
            tables[name] = table | {"width": width, "depth": depth}
            words.append(f"{name} of {' x '.join(study.units.show(each, Kind.DIMENSION) for each in sizes)}")
        elif isinstance(section, SteelSection) and (heavier := _heavier(table.get("shape", name), section, key[:-1])):
            if table:
                plates = ("depth", "width", "web", "flange")
                tables[name] = {own: value for own, value in table.items() if own not in plates} | {"shape": heavier}
            else:
                keys |= _renamed(study, key, name, heavier)
            words.append(f"{heavier} for {table.get('shape', name)}")
    if not words:
        return None
    return Change(study.with_values(keys | {"sections": tables or None}), f"larger {key} ({', '.join(words)})")


def _heavier(name: str, section: SteelSection, role: str) -> str | None:
    if not is_family_name(name):
        return heavier_shape(section, _STEEL_GROWTH, role)
    return "W" if name.upper().startswith("W") and name[1:] else _HEAVIER_FAMILIES.get(name.upper())


def _renamed(study: Study, key: str, name: str, new: str) -> dict[str, str]:
    return {
        f"frames[{frame}].{key}[{number}].section": new
        for frame, table in enumerate(study.data["frames"], 1)
        for number, entry in enumerate(table.get(key, ()), 1)
        if entry.get("section") == name
    }
