"""Hoops as a drawing shows them."""

import re
import unicodedata
from dataclasses import replace

from dampframe.basics.errors import InputError
from dampframe.structure.reinforcement import bar_area
from dampframe.structure.sections import Hoops, RcSection

_FORMS = "write it like 'Ø8/200', '4-D13@100' (four legs), '#3@6in' or 'Ø10/100/200' (at the ends, and between them)"
_UNITS = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, '"': 0.0254}
_LEAST_BARE_SPACING = 50  # mm; a smaller bare number is as likely centimetres or inches
_SPACINGS = (0.02, 1.0)
_LARGEST_BAR, _MOST_LEGS = 520e-6, 16  # a bar of 25 mm
_NUMBER = r"\d+(?:\.\d+)?"
_ROUND = "[øφ⌀∅ф]"
_HOOPS = re.compile(
    r"(?:(?P<legs>\d{1,2})(?:\s*legs?\s*|\s*[-x×]\s*|\s+|(?=\D\s*\d)))?"
    rf"(?:(?P<named>[d#])\s*(?P<number>\d+)|(?:{_ROUND}|[rthy])\s*(?P<after>{_NUMBER})(?:\s*mm)?"
    rf"|(?P<before>{_NUMBER})\s*(?:mm|{_ROUND}))"
    rf"\s*(?:[@/-]|at)\s*(?P<spacing>{_NUMBER})(?:\s*/\s*(?P<other>{_NUMBER}))?\s*(?P<unit>mm|cm|m|in|\")?\.?"
    r"\s*(?:c/c|o\.?c\.?)?(?:\s*\((?P<bracket>\d{1,2})(?:\s*legs?)?\)|[,\s]\s*(?P<last>\d{1,2})\s*legs?)?"
)


def parse_hoops(text: str, strength: float = 0.0) -> Hoops:
    """Hoops such as "Ø8/200", of a steel that yields at `strength`. A count is that of the legs; by default two."""
    plain = re.sub("[–—−]", "-", unicodedata.normalize("NFKC", re.sub("[”″]", '"', text))).strip().lower()
    match = _HOOPS.fullmatch(plain)
    counts = {int(match[key]) for key in ("legs", "bracket", "last") if match[key]} if match else set()
    if not match or len(counts) > 1:
        raise InputError(f"'{text}' does not name hoops; {_FORMS}")
    legs = counts.pop() if counts else 2
    if legs < 2:
        raise InputError(f"'{text}': the count is that of the legs, and one closed hoop has two; {_FORMS}")
    numbers = sorted(float(spacing) for spacing in (match["spacing"], match["other"] or match["spacing"]))
    if not match["unit"] and numbers[0] < _LEAST_BARE_SPACING:
        raise InputError(
            f"'{text}': a spacing of {numbers[0]:g} may be in cm or in inches; add 'cm', 'in' or 'mm' to it"
        )
    spacings = [number * _UNITS[match["unit"] or "mm"] for number in numbers]
    if spacings[0] < _SPACINGS[0] or spacings[1] > _SPACINGS[1]:
        raise InputError(f"'{text}': hoops lie 20 to 1000 mm apart; check the spacing and its unit")
    diameter = match["after"] or match["before"]
    size = match["named"].upper() + match["number"] if match["named"] else f"{diameter}mm"
    if bar_area(size) > _LARGEST_BAR or legs > _MOST_LEGS:
        raise InputError(f"'{text}' reads as {legs} legs of {size}, which no member has; {_FORMS}")
    return Hoops(text.strip(), bar_area(size), legs, spacings[0], spacings[1], strength)


def core_size(section: RcSection, hoops: Hoops) -> tuple[float, float]:
    """The core's width and depth, to the hoops' centre lines."""
    largest_bar = max((layer.diameter for layer in section.layers), default=0.0)
    reach = largest_bar + hoops.diameter  # beyond the bars' centres, on both sides together
    return section.width - 2 * section.cover + reach, section.depth - 2 * section.cover + reach


def cross_legs(section: RcSection, hoops: Hoops) -> int:
    """The legs that run across the frame: as many as in its plane, but no more than there are rows of bars to hold."""
    return max(2, min(hoops.legs, len({layer.offset for layer in section.layers})))


def set_volume(section: RcSection, hoops: Hoops) -> float:
    """The steel in one set of hoops, without hooks, in m3."""
    width, depth = core_size(section, hoops)
    return hoops.bar_area * (hoops.legs * depth + cross_legs(section, hoops) * width)


def with_hoops(section: RcSection, hoops: Hoops) -> RcSection:
    """The section with these hoops, which also confine the core of a fiber member."""
    width, depth = core_size(section, hoops)
    ratio = set_volume(section, hoops) / (width * depth * hoops.spacing)
    return replace(section, hoops=hoops, hoop_ratio=ratio, hoop_strength=hoops.strength, hoop_spacing=hoops.spacing)
