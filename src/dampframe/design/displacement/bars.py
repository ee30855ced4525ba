"""The bars that beams and columns may have, and those of a beam for a design moment."""

import math
from collections.abc import Iterable
from functools import lru_cache

from dampframe.basics.errors import InputError
from dampframe.basics.units import SI, Kind, UnitSystem
from dampframe.structure import rc_formulas
from dampframe.structure.frame import Role
from dampframe.structure.reinforcement import bar_area, round_diameter, with_bars
from dampframe.structure.sections import RcSection

LEAST_RATIO = 0.004
COLUMN_RATIOS = (0.008, 0.06)  # all bars over the gross area: the least and the most
_SIZES = ("D19", "D22", "D25", "D29", "D32", "D35", "D38", "D41")
_SIDE_COVER = 0.05  # to the surface of a corner bar: concrete and stirrup
_LEAST_GAP = 0.025
_MOST_ROWS = 2

BARS_NOTE = (
    "Chosen bars are the fewest for which My = 0.9 at fy d meets the design moment, the same on both faces, and at "
    f"least two and {LEAST_RATIO:.1%} of b d. They fit in at most two rows, 50 mm from the sides and 1.5 diameters "
    "(at least 25 mm) apart. d is the depth less `cover`, which must reach the centroid of both rows. "
    "Gravity moments, shear, bond and joints are not designed."
)
COLUMN_BARS_NOTE = (
    f"A column's chosen bars are one ring of at least eight, with {COLUMN_RATIOS[0]:.1%} to {COLUMN_RATIOS[1]:.0%} of "
    "its area, as far apart as a beam's."
)


def bars_in_a_row(width: float, size: str) -> int:
    """How many bars of a size fit side by side."""
    diameter = round_diameter(bar_area(size))
    gap = max(1.5 * diameter, _LEAST_GAP)
    return max(0, math.floor((width - 2 * _SIDE_COVER + gap) / (diameter + gap)))


def bars_for(section: RcSection, moment: float) -> RcSection | None:
    """A beam's section with bars for `moment`, or None if they do not fit.

    They have the size that the section names, or else the smallest JIS size that fits in one row, or else in two.
    """
    for rows in range(1, _MOST_ROWS + 1):
        for size in _sizes(section):
            if (count := _count(section, size, moment)) <= rows * _row(section.width, size):
                return with_bars(section, count, size)
    return None


def reinforced(section: RcSection, moment: float, units: UnitSystem = SI) -> RcSection:
    """`bars_for`, or an error that says what does not fit."""
    if chosen := bars_for(section, moment):
        return chosen
    size = _sizes(section)[-1]
    raise InputError(
        f"its design moment of {units.show(moment, Kind.MOMENT)} needs {_count(section, size, moment)}-{size} on each "
        f"face, but a row holds only {bars_in_a_row(section.width, size)} in the section '{section.name}', and a face "
        f"takes two rows; make it deeper or wider{', or name a larger bar' if section.bars else ''}"
    )


def beam_strength(section: RcSection) -> float:
    """The smaller yield moment of a beam with bars."""
    return min(
        rc_formulas.beam_yield_moment(section.face_area(side), section.bar_strength, section.effective_depth(side))
        for side in (1, -1)
    )


@lru_cache(maxsize=1024)
def beam_options(section: RcSection) -> tuple[RcSection, ...]:
    """A beam's section with each allowed number and size of bars, the lightest first. `bars` may name the size."""
    counts = (
        (count, size)
        for size in _sizes(section)
        for count in range(_count(section, size, 0.0), _MOST_ROWS * _row(section.width, size) + 1)
    )
    return _by_weight(section, counts, "beam")


@lru_cache(maxsize=1024)
def column_options(section: RcSection) -> tuple[RcSection, ...]:
    """A column's section with each allowed ring of bars, the lightest first. `bars` may name the size."""
    least, most = (ratio * section.area for ratio in COLUMN_RATIOS)
    counts = (
        (4 * gaps, size)
        for size in _sizes(section)
        for gaps in range(2, bars_in_a_row(min(section.width, section.depth), size))
        if least <= 4 * gaps * bar_area(size) <= most
    )
    return _by_weight(section, counts, "column")


def _by_weight(section: RcSection, counts: Iterable[tuple[int, str]], role: Role) -> tuple[RcSection, ...]:
    ordered = sorted(counts, key=lambda bars: bars[0] * bar_area(bars[1]))
    if not ordered:
        bars = f"bars of {section.bars}" if section.bars else "bars"
        raise InputError(f"sections.{section.name}: has no room for its least {bars}; enlarge it, or name another size")
    return tuple(with_bars(section, count, size, role) for count, size in ordered)


def _sizes(section: RcSection) -> tuple[str, ...]:
    return (section.bars,) if section.bars else _SIZES


def _row(width: float, size: str) -> int:
    """A row needs a bar in each corner."""
    return room if (room := bars_in_a_row(width, size)) >= 2 else 0


def _count(section: RcSection, size: str, moment: float) -> int:
    """The fewest bars on a face that give this moment by My = 0.9 at fy d, and the least ratio."""
    depth = section.depth - section.cover
    moment_per_area = rc_formulas.beam_yield_moment(1.0, section.bar_strength, depth)
    area = max(moment / moment_per_area, LEAST_RATIO * section.width * depth)
    return max(2, math.ceil(area / bar_area(size)))
