"""Longitudinal bars as engineers write them, and their places in a section."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from dampframe.basics.errors import InputError
from dampframe.basics.units import INCH
from dampframe.structure.member_rules import Role
from dampframe.structure.rc_formulas import BAR_AREAS
from dampframe.structure.sections import BarLayer, RcSection

_US_AREAS = {3: 0.11, 4: 0.20, 5: 0.31, 6: 0.44, 7: 0.60, 8: 0.79, 9: 1.00, 10: 1.27, 11: 1.56, 14: 2.25, 18: 4.00}
_FORMS = "write it like '10-D29' (JIS), '8-20mm' or '8Ø20' (diameter), or '6-#8' (US)"


def round_area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


def round_diameter(area: float) -> float:
    return math.sqrt(4 * area / math.pi)


def bar_area(size: str) -> float:
    """The area of one bar: "D29" (JIS G 3112), "20mm" (a diameter) or "#8" (ASTM A615)."""
    if size in BAR_AREAS:
        return BAR_AREAS[size]
    if (match := re.fullmatch(r"#(\d{1,2})", size)) and int(match[1]) in _US_AREAS:
        return _US_AREAS[int(match[1])] * INCH**2
    if (match := re.fullmatch(r"(\d{1,2}(?:\.\d+)?)mm", size)) and float(match[1]) > 0:
        return round_area(float(match[1]) / 1e3)
    raise InputError(
        f"'{size}' is not a bar size; use {', '.join(BAR_AREAS)}, a diameter like '20mm', "
        f"or {', '.join(f'#{number}' for number in _US_AREAS)}"
    )


def parse_bars(text: str) -> tuple[int | None, str]:
    """The count, if there is one, and the size in the spelling that `bar_area` takes."""
    plain = re.sub("[–—−]", "-", unicodedata.normalize("NFKC", text)).strip()
    match = re.fullmatch(
        r"(?:(\d{1,3})(?:\s*[-x×]\s*|\s+|(?=[^\d.m])))?(?:([Dd#])\s*(\d+)|[ØøΦφ⌀∅ϕФф]\s*([\d.]+)|([\d.]+)\s*mm)", plain
    )
    if not match or (match[1] and int(match[1]) == 0):
        raise InputError(f"'{text}' does not name bars; {_FORMS}")
    count, series, number, after_sign, before_mm = match.groups()
    size = series.upper() + number if series else f"{after_sign or before_mm}mm"
    bar_area(size)  # refuses an unknown size
    return int(count) if count else None, size


def _groups(bars: str) -> list[str]:
    return unicodedata.normalize("NFKC", bars).split("+")


def each_bar(bars: str) -> list[float]:
    """The area of each bar of "10-D29" or "4Ø16+2Ø12", the largest first."""
    areas = []
    for group in _groups(bars):
        count, size = parse_bars(group)
        if count is None:
            raise InputError(f"'{group.strip()}' does not say how many bars; {_FORMS}")
        areas += count * [bar_area(size)]
    return sorted(areas, reverse=True)


def total_area(bars: str) -> float:
    """The area of bars such as "10-D29" or "4Ø16+2Ø12"."""
    return math.fsum(each_bar(bars))


def is_size_alone(bars: str) -> bool:
    """Whether the text names a size without a count, like "D29"."""
    return len(_groups(bars)) == 1 and parse_bars(bars)[0] is None


def bar_layer(offset: float, areas: Sequence[float]) -> BarLayer:
    """Bars of these areas at one depth."""
    return BarLayer(offset, math.fsum(areas), round_diameter(max(areas)))


def with_bars(section: RcSection, count: int, size: str, role: Role = "beam") -> RcSection:
    """The section with `count` bars of one size."""
    return with_named_bars(section, f"{count}-{size}", role)


def with_named_bars(section: RcSection, bars: str, role: Role) -> RcSection:
    """The section with these bars on each face of a beam, or all round a column."""
    areas = each_bar(bars)
    reach = section.depth / 2 - section.cover
    rows = [areas, areas] if role == "beam" else _column_rows(areas, is_wide=section.width > section.depth)
    gaps = len(rows) - 1
    offsets = [reach * (1 - 2 * number / gaps) for number in range(len(rows))]
    layers = map(bar_layer, offsets, rows)
    name = "+".join(f"{count}-{size}" for count, size in map(parse_bars, _groups(bars)))
    return replace(section, layers=tuple(layers), bars=name)


def has_odd_pair(column: RcSection) -> bool:
    """Whether the column is square, and its count of bars all round does not say which two faces have more."""
    counted = re.fullmatch(r"\d+-[^\s+]+(\+\d+-[^\s+]+)*", column.bars)
    return bool(counted) and column.width == column.depth and len(each_bar(column.bars)) % 4 == 2


def _column_rows(areas: list[float], *, is_wide: bool) -> list[list[float]]:
    """A column's bars, row by row across its depth.

    The corners take the largest size of which there are four. The other bars, at their mean area, are shared equally by
    the four faces. A pair that is left over goes to the longer faces; in a square column to the sides, which is weaker.
    """
    corner = next((area for area in areas if areas.count(area) >= 4), None)
    if corner is None or any(areas.count(area) % 2 for area in areas):
        raise InputError(
            f"these {len(areas)} bars cannot be set symmetrically round a column, which takes four equal bars for its "
            "corners and pairs of any size; give `top_bars` and `bottom_bars` for its two faces, or `layers`"
        )
    others = len(areas) - 4
    mean = corner if len(set(areas)) == 1 else (math.fsum(areas) - 4 * corner) / others
    each_face, odd_pair = divmod(others // 2, 2)
    in_a_face = in_a_side = each_face  # between the corners
    if is_wide:
        in_a_face += odd_pair
    else:
        in_a_side += odd_pair
    face = [corner, corner] + [mean] * in_a_face
    side_rows = [[mean, mean] for _ in range(in_a_side)]
    return [face, *side_rows, face]
