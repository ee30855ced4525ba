"""Turns a regular frame's `devices` into placements."""

from collections.abc import Sequence
from dataclasses import fields, replace
from itertools import product
from typing import Any

import numpy as np

from dampframe.basics.errors import InputError
from dampframe.basics.units import UnitSystem
from dampframe.structure.bays import Bay
from dampframe.structure.building import Floors
from dampframe.structure.devices import SUPPORT_STEEL, SizeLimits
from dampframe.structure.layout import GridFrame, Placement
from dampframe.structure.sections import SteelSection
from dampframe.study.devices.group import BraceKeys, DeviceGroup, HystereticGroup
from dampframe.study.members import SectionLibrary
from dampframe.study.overrides import Merged, at_key, chosen, merge
from dampframe.study.plausible import plausible
from dampframe.study.regular import RegularEntry
from dampframe.study.schema import StudyFile

_AREAS = (1e-6, 1.0)  # m2


def placements(
    entry: RegularEntry, frame: GridFrame, floors: Floors, library: SectionLibrary, units: UnitSystem
) -> tuple[Placement, ...]:
    """The frame's devices, from the bottom up."""
    groups: dict[tuple[int, int, str], Merged[Any]] = {}
    for number, group in enumerate(entry.table.devices, 1):
        key = f"{entry.key}.devices[{number}]"
        stories = chosen(group.stories, f"{key}.stories", len(floors.story_heights))
        bays = chosen(group.bays, f"{key}.bays", len(frame.bays))
        places = list(product(stories, bays, [group.kind]))
        if group.bays is None:
            places = [place for place in places if place in groups]
        if not places:
            raise InputError(f"{key}.bays: is missing, and no earlier entry puts a '{group.kind}' in these stories")
        merge(groups, places, group, key)
    found = []
    for (story, bay, _), merged in sorted(groups.items()):
        with at_key(merged.key):
            group = merged.table
            unsized = _unsized(merged.table, story, bay, library)
            if isinstance(merged.table, BraceKeys):
                unsized = _with_braces(unsized, merged.table, library)
            if unsized.brace_section:
                group = group.model_copy(update={"brace_area": unsized.brace_area})
            found.append(group.completed(Bay(frame, unsized, floors), library, units))
    return tuple(found)


def _with_braces(placement: Placement, keys: BraceKeys, library: SectionLibrary) -> Placement:
    """With the section and the steel of the braces that hold it."""
    steel = keys.brace_steel and plausible("yield_stress", keys.brace_steel)
    if keys.brace_section is None:
        typed = library.materials.yield_stress if placement.brace_area else None
        return replace(placement, support_steel=steel or typed)
    if placement.brace_area:
        raise InputError("give `brace_area` or `brace_section`, not both")
    section = library.section(keys.brace_section, "brace", placement.story, "elastic")
    if not isinstance(section, SteelSection):
        raise InputError(f"`brace_section`: '{section.name}' is not a steel section; name one, or give `brace_area`")
    section = replace(section, yield_stress=steel or section.yield_stress or SUPPORT_STEEL)
    return replace(placement, brace_area=section.area, brace_section=section, support_steel=section.yield_stress)


def _unsized(group: DeviceGroup, story: int, bay: int, library: SectionLibrary) -> Placement:
    """What all kinds have in common."""
    for key in ("core_area", "area", "brace_area", "shear_area", "panel_area", "max_area"):
        if (area := getattr(group, key, None)) and not _AREAS[0] <= area <= _AREAS[1]:
            raise InputError(
                f'`{key}` is {area:g} m2; a bare number is in the study\'s units, so write it like "2000 mm2"'
            )
    typed = {field.name: getattr(group, field.name, None) for field in fields(SizeLimits)}
    limits = SizeLimits(**{name: value for name, value in typed.items() if value})
    if limits.min_depth > limits.max_depth or limits.min_core_share > limits.max_core_share:
        raise InputError("a smallest size lies above the largest; give both limits")
    placement = Placement(
        group.kind,
        story,
        bay,
        getattr(group, "arrangement", "diagonal"),
        brace_area=getattr(group, "brace_area", None),
        modulus=plausible("steel_modulus", library.materials.steel_modulus),
        limits=limits,
    )
    if not isinstance(group, HystereticGroup):
        return placement
    stress = getattr(group, "yield_stress", None)
    return replace(
        placement,
        hysteresis=group.hysteresis(getattr(group, "law", "wen")),
        yield_stress=stress and plausible("yield_stress", stress),
        capacity=group.capacity(),
    )


def with_design_drift(placements: Sequence[Placement], spec: StudyFile) -> tuple[Placement, ...]:
    """BRBs whose law asks for a design drift, and that have none, take the study's largest drift limit."""
    tables = (spec.design, spec.checks, *spec.hazard.levels)
    limits = [float(np.max(limit)) for table in tables if (limit := getattr(table, "drift_limit", None))]
    return tuple(
        replace(placement, options=replace(placement.options, drift_limit=max(limits, default=None)))
        if placement.hysteresis.law == "brb"
        else placement
        for placement in placements
    )
