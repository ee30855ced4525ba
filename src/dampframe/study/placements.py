"""Turns a regular frame's `devices` into placements."""

from dataclasses import fields, replace
from itertools import product
from typing import Any

from dampframe.errors import InputError
from dampframe.structure import devices
from dampframe.structure.bays import Bay
from dampframe.structure.building import Floors
from dampframe.structure.devices import Brace, DamperColumn, Link, Overstrength, ShearLink, SizeLimits
from dampframe.structure.laws import Viscous
from dampframe.structure.layout import GridFrame, Placement
from dampframe.structure.sections import SteelSection
from dampframe.structure.steel_shapes import side_by_side
from dampframe.study.devices import (
    BraceGroup,
    BrbGroup,
    DamperColumnGroup,
    DeviceTable,
    HystereticGroup,
    ShearLinkGroup,
    ViscousGroup,
    WenGroup,
)
from dampframe.study.fields import StudyTable
from dampframe.study.laws import viscous_coefficient
from dampframe.study.members import SectionLibrary, plausible
from dampframe.study.overrides import Merged, at_key, chosen, merge
from dampframe.study.regular import RegularEntry
from dampframe.units import UnitSystem

_AREAS = (1e-6, 1.0)
_LOWEST_PANEL = 0.01
_SHORTEST_CORE = 0.025  # of the brace: the largest `stiffness_factor` that a study may give


def placements(
    entry: RegularEntry, frame: GridFrame, floors: Floors, library: SectionLibrary, units: UnitSystem
) -> tuple[Placement, ...]:
    """The frame's devices, from the bottom up."""
    groups: dict[tuple[int, int, str], Merged[Any]] = {}
    for number, group in enumerate(entry.table.devices, 1):
        key = f"{entry.key}.devices[{number}]"
        stories = chosen(group.stories, f"{key}.stories", len(floors.story_heights))
        places = list(product(stories, chosen(group.bays, f"{key}.bays", len(frame.bays)), [group.kind]))
        if group.bays is None:
            places = [place for place in places if place in groups]
        if not places:
            raise InputError(f"{key}.bays: is missing, and no earlier entry puts a '{group.kind}' in these stories")
        merge(groups, places, group, key)
    found = []
    for (story, bay, _), merged in sorted(groups.items()):
        with at_key(merged.key):
            empty = _unsized(merged.table, story, bay, library)
            found.append(_completed(merged.table, Bay(frame, empty, floors), library, units))
    return tuple(found)


def _unsized(group: DeviceTable, story: int, bay: int, library: SectionLibrary) -> Placement:
    """What all kinds have in common."""
    for key in ("core_area", "area", "brace_area", "shear_area", "panel_area", "max_area"):
        if (area := getattr(group, key, None)) and not _AREAS[0] <= area <= _AREAS[1]:
            raise InputError(
                f'`{key}` is {area:g} m2; a bare number is in the study\'s units, so write it like "2000 mm2"'
            )
    placement = Placement(
        group.kind,
        story,
        bay,
        getattr(group, "arrangement", "diagonal"),
        brace_area=getattr(group, "brace_area", None),
        modulus=plausible("steel_modulus", library.materials.steel_modulus),
    )
    if isinstance(group, WenGroup | ViscousGroup) and group.arrangement != "horizontal":
        _refuse(group, ("brace_area", "max_area"), 'unless `arrangement` is "horizontal"')
    if not isinstance(group, HystereticGroup):
        return placement
    given = {field.name: value for field in fields(SizeLimits) if (value := getattr(group, field.name, None))}
    limits = SizeLimits(**given)
    if limits.min_depth > limits.max_depth or limits.min_core_share > limits.max_core_share:
        raise InputError("a smallest size lies above the largest; give both limits")
    stress = getattr(group, "yield_stress", None)
    return replace(
        placement,
        hysteresis=group.hysteresis("wen" if isinstance(group, WenGroup) else group.law),
        yield_stress=stress and plausible("yield_stress", stress),
        capacity=group.capacity(),
        limits=limits,
    )


def _refuse(group: StudyTable, keys: tuple[str, ...], reason: str) -> None:
    for key in keys:
        if key in group.model_fields_set:
            raise InputError(f"`{key}` has no effect {reason}")


def _completed(group: DeviceTable, bay: Bay, library: SectionLibrary, units: UnitSystem) -> Placement:
    placement = bay.placement
    match group:
        case DamperColumnGroup():
            return _damper_column(group, placement, library)
        case BrbGroup():
            return _brb(group, bay)
        case ShearLinkGroup():
            return _shear_link(group, bay)
        case BraceGroup() if group.area:
            if group.yield_stress is None:
                raise InputError("a brace with an `area` needs its `yield_stress`")
            return replace(placement, size=Brace(group.area, group.yield_stress))
        case WenGroup() if group.stiffness or group.yield_strength:
            if not (group.stiffness and group.yield_strength):
                raise InputError("give both `stiffness` and `yield_strength`, or neither to have the links sized")
            return replace(placement, size=Link(group.stiffness, group.yield_strength))
        case ViscousGroup():
            if group.arrangement == "horizontal" and not group.brace_area:
                raise InputError("a horizontal damper needs `brace_area`, the area of each brace that holds it")
            if group.viscous_coefficient is None:
                _refuse(group, ("viscous_exponent", "series_stiffness"), "without `viscous_coefficient`")
                return placement
            coefficient = viscous_coefficient(group.viscous_coefficient, group.viscous_exponent, units)
            if not coefficient:
                raise InputError("`viscous_coefficient` must be greater than 0; leave these stories out of `stories`")
            return replace(placement, size=Viscous(coefficient, group.viscous_exponent, group.series_stiffness))
    return placement


def _damper_column(group: DamperColumnGroup, placement: Placement, library: SectionLibrary) -> Placement:
    lower = group.yield_stress or DamperColumn.yield_stress
    upper = plausible(
        "upper_stress", group.upper_stress or lower * DamperColumn.upper_stress / DamperColumn.yield_stress
    )
    if upper < lower:
        raise InputError("`upper_stress` must be at least `yield_stress`")
    height = group.panel_height or devices.PANEL_HEIGHT
    if height < _LOWEST_PANEL:
        raise InputError(f'`panel_height` is {height * 1e3:g} mm; write it with its unit, like "600 mm"')
    placement = replace(placement, position=group.position, yield_stress=lower, upper_stress=upper, panel_height=height)
    if group.section is None and group.panel_area is None:
        _refuse(group, ("columns", "panel_thickness"), "without `section` and `panel_area`")
        return placement
    if group.section is None or group.panel_area is None:
        raise InputError("give both `section` and `panel_area`, or neither to have the columns sized")
    column = library.section(group.section, "column", placement.story, "elastic")
    if not isinstance(column, SteelSection):
        raise InputError(f"a damper column's `section` must be steel, and '{group.section}' is not")
    section = side_by_side(replace(column, yield_stress=column.yield_stress or devices.SUPPORT_STEEL), group.columns)
    if group.panel_area > section.area:
        raise InputError('`panel_area` is more than the whole column\'s; check its unit, like "3700 mm2"')
    thickness = group.panel_thickness or group.panel_area / (group.columns * section.depth)
    size = DamperColumn(section.name, section, group.panel_area, thickness, height, lower, upper)
    return replace(placement, size=size)


def _brb(group: BrbGroup, bay: Bay) -> Placement:
    factors = Overstrength(group.ry, group.omega, group.beta)
    placement = replace(bay.placement, overstrength=factors)
    if group.core_area is None:
        _refuse(group, ("yield_length", "stiffness_factor"), "without `core_area`, since sizing finds it")
        return placement
    if group.yield_length and group.stiffness_factor:
        raise InputError("give `yield_length` or `stiffness_factor`, not both")
    share = group.yield_length / bay.leg_length if group.yield_length else devices.CORE_SHARE
    if share > devices.LONGEST_CORE:
        raise InputError(
            f"`yield_length` is {share:.0%} of the brace in story {placement.story}; at most 90% can yield"
        )
    if share < _SHORTEST_CORE:
        raise InputError(f"`yield_length` is {share:.2%} of the brace; it is a length, so check its unit")
    factor = group.stiffness_factor or devices.stiffness_factor(share)
    return replace(placement, size=Brace(group.core_area, group.yield_stress or devices.CORE_STRESS, factor))


def _shear_link(group: ShearLinkGroup, bay: Bay) -> Placement:
    beam = bay.frame.beams.get((bay.placement.story, bay.placement.bay))
    steel = beam.section if beam and isinstance(beam.section, SteelSection) else None
    stress = group.yield_stress or (steel.yield_stress if steel else None)
    if not stress:
        raise InputError("give the link's `yield_stress`, since its beam has none")
    placement = replace(bay.placement, yield_stress=stress, link_length=group.length)
    if group.brace_area is None:
        _refuse(group, ("shear_area",), "without `brace_area`, since sizing finds both")
        return placement
    area = group.shear_area or (steel.shear_area if steel else None)
    if area is None:
        raise InputError("give the link's `shear_area`, since its beam is not a steel section")
    return replace(placement, size=ShearLink(replace(bay, placement=placement).link_length, area, stress))
