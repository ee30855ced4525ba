"""Slips in the stories, the masses and the order of lists."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from dampframe.assessment.confidence.evidence import mass_check
from dampframe.basics.units import GRAVITY, Kind, UnitSystem, format_number
from dampframe.structure.building import Building
from dampframe.structure.frame import Frame
from dampframe.study.loader import Study
from dampframe.study.slips.members import member_slips

_LOWEST_STORY, _TALLEST_STORY, _TALLEST_USUAL_STORY = 1.8, 20.0, 8.0  # m
_USUAL_STORY = (2.2, 6.5)
_FLOOR_MASS = (500.0, 5e7)  # kg
_MASS_PER_FRAME_LENGTH = (20.0, 5e5)  # kg/m; offices have about 1e3 to 1e5
_HEAVIEST_SPECIMEN = 3e4  # kg a floor
_LENGTH_UNITS = {"m": 1.0, "ft": 0.3048, "in": 0.0254, "cm": 0.01, "mm": 0.001}


def building_slips(study: Study, building: Building) -> Iterator[str]:
    """`building` is the study's structure as described, with or without its dampers.

    The height and the mass of a single oscillator stand for no building, and are not questioned.
    """
    if (building.frames or building.stories > 1) and not _is_specimen(building):
        yield from _heights(study, building)
        yield from _masses(study, building)
    yield from _weights(study, building)
    yield from _columns(building)
    yield from _story_lists(study)
    yield from member_slips(building)


def _is_specimen(building: Building) -> bool:
    """Low and light throughout, as a model on a shaking table."""
    return max(building.floors.story_heights) < _USUAL_STORY[0] and max(building.floor_masses) < _HEAVIEST_SPECIMEN


def bare_mass(units: UnitSystem) -> str:
    """What a mass without a unit means."""
    size = units.bare_factor(Kind.MASS)
    amount = "1 kg" if size == 1 else f"{format_number(size / 1e3)} t"
    example = '"560 kip/g"' if units.force == "kip" else '"250 t"'
    return f"in {units.name} a bare mass of 1 is {amount}, so write masses with their unit, like {example}"


def _heights(study: Study, building: Building) -> Iterator[str]:
    key, units = "building.story_heights", study.units
    all_heights = building.floors.story_heights
    heights = all_heights[building.floors.basement_stories :]
    typed = study.data["building"]["story_heights"]
    rises = [upper - lower for lower, upper in pairwise(all_heights)]
    if "story_heights" in study.typing_slips():
        return
    if rises and all_heights[-1] > _USUAL_STORY[1] - 1 and all(map(_is_usual, rises)):
        shown = (all_heights[0], *rises[:5])
        meant = ", ".join(format_number(height / units.bare_factor(Kind.LENGTH)) for height in shown)
        if len(rises) > 5:
            meant += ", ..."
        highest = units.show(all_heights[-1], Kind.LENGTH)
        yield (
            f"{key}: the stories grow up to {highest}, as the floors' elevations would; "
            f"give each story's own height, from floor to floor: [{meant}]"
        )
    elif units.length == "m" and _has_decimal_commas(typed):
        meant = ", ".join(f"{whole}.{part}" for whole, part in zip(typed[:12:2], typed[1:12:2], strict=True))
        yield f"{key}: lists {len(typed)} stories; if it was typed with decimal commas, write points: [{meant}]"
    elif min(heights) < _LOWEST_STORY or max(heights) > _TALLEST_STORY or median(heights) > _TALLEST_USUAL_STORY:
        odd = min(heights) if min(heights) < _LOWEST_STORY else max(heights)
        number = odd / units.bare_factor(Kind.LENGTH)
        unit = next((name for name, size in _LENGTH_UNITS.items() if _is_usual(number * size)), None)
        remedy = (
            f"in {units.name} a bare length of 1 is 1 {units.length}, so if {number:g} {unit} is meant write "
            f'"{number:g} {unit}", and check the other lengths too'
            if unit
            else "check the number and its unit"
        )
        yield f"{key}: story {all_heights.index(odd) + 1} is {odd:.3g} m high; {remedy}"


def _is_usual(height: float) -> bool:
    return _USUAL_STORY[0] <= height <= _USUAL_STORY[1]


def _has_decimal_commas(typed: object) -> bool:
    """Whole metres that make sense in pairs, and alone have a story of 1 m or go up and down by 2 m or more."""
    if not isinstance(typed, list) or len(typed) % 2 or not all(isinstance(number, int) for number in typed):
        return False
    jumps = sum(abs(upper - lower) >= 2 for lower, upper in pairwise(typed))
    could_be_metres = all(2 <= whole <= 6 for whole in typed[::2])
    could_be_stories = all(1 < number < 10 for number in typed) and jumps < 3
    return could_be_metres and not could_be_stories


def _masses(study: Study, building: Building) -> Iterator[str]:
    masses = building.floor_masses[building.floors.basement_stories :]
    least, most = _FLOOR_MASS
    length = sum(frame.count * _length(frame) for frame in building.frames)
    size = "a floor"
    if length > 2:
        least = _MASS_PER_FRAME_LENGTH[0] * length
        most = min(most, _MASS_PER_FRAME_LENGTH[1] * length)
        size = f"a floor on {length:.3g} m of frames"
    key = "building.floor_masses" if study.spec.building.floor_masses else "frames"
    if max(masses) > most:
        slip = "a weight typed as a mass" if study.units.force == "kip" else "kg typed for t, or a weight for a mass"
        yield (
            f"{key}: {format_number(max(masses) / 1e3)} t is far too heavy for {size}; the likely slip is the unit "
            f"({slip}): {bare_mass(study.units)}"
        )
    elif max(masses) < least:
        yield (
            f"{key}: {format_number(max(masses))} kg is far too light for {size}; the likely slip is the unit "
            f"(t are meant, and kg are read): {bare_mass(study.units)}"
        )


def _length(frame: Frame) -> float:
    positions = [joint.x for joint in frame.joints]
    return max(positions) - min(positions)


def _weights(study: Study, building: Building) -> Iterator[str]:
    given = study.spec.building.floor_weights or (0.0,) * building.stories
    ratio = sum(given) / (GRAVITY * sum(building.floor_masses))
    if ratio > 5:
        yield (
            f"building.floor_weights: the floors weigh {ratio:.3g} times their masses times g; check the unit of both: "
            f"{bare_mass(study.units)}"
        )
    elif not _is_specimen(building):
        outside = tuple(max(whole - carried, 0.0) for whole, carried in zip(given, building.floor_weights, strict=True))
        if shortfall := missing_mass(replace(building, leaning_loads=outside), study.units):
            yield f"building.floor_masses: {shortfall}; give the mass of all dead loads, and of the code's live load"


def missing_mass(building: Building, units: UnitSystem) -> str:
    """What the verdict would find of a mass that is too small for the weight; empty if it is not."""
    return mass_check(building, units).doubt.split(". ")[0].replace("The mass", "the seismic mass")


def _columns(building: Building) -> Iterator[str]:
    for frame in building.frames:
        stories: dict[int, list[float]] = {}
        for member in frame.members:
            if member.role == "column" and not member.supports and member.story > building.floors.basement_stories:
                stories.setdefault(member.story, []).append(member.section.modulus * member.section.inertia)
        slenderest = [min(stories[story]) for story in sorted(stories)]
        rigidities = [max(stories[story]) for story in sorted(stories)]
        # Both must grow: a setback drops the light outer columns, and a model may have rigid stubs.
        if _grows_upward(slenderest, rises=1) and _grows_upward(rigidities, rises=1):
            yield (
                f"frames: the columns of frame {frame.name} grow upward, to {rigidities[-1] / rigidities[0]:.2g} times "
                "the EI of the lowest; they may be listed from the top down, but story 1 is the lowest"
            )
            return


def _story_lists(study: Study) -> Iterator[str]:
    for table in ("shear_model", "dampers"):
        for key in ("stiffness", "yield_strength"):
            values: Sequence[float] = getattr(getattr(study.spec, table), key, None) or ()
            if _grows_upward(values, rises=2):
                yield (
                    f"{table}.{key}: grows upward, to {values[-1] / values[0]:.2g} times that of story 1; it may be "
                    "listed from the top down, but lists start at the bottom"
                )


def _grows_upward(values: Sequence[float], *, rises: int) -> bool:
    """Whether the values never fall, rise by a tenth in so many places, and end half as large again."""
    if len(values) < 2 or not all(values):
        return False
    ratios = [upper / lower for lower, upper in pairwise(values)]
    never_falls = min(ratios) > 0.99
    rises_often = sum(ratio > 1.1 for ratio in ratios) >= rises
    return never_falls and rises_often and values[-1] > 1.5 * values[0]
