"""New members of reinforced concrete: their bars, their hoops, and the hoops of their joints."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

from dampframe.basics.errors import InputError
from dampframe.design.displacement.bars import beam_options, beam_strength, column_options
from dampframe.search.sizes.built_alike import WholeMember, ladder_of, whole_length
from dampframe.search.sizes.draft import Draft
from dampframe.search.sizes.ladder import Ladder, Rung, rising
from dampframe.structure.devices import STEEL_DENSITY
from dampframe.structure.hoops import parse_hoops
from dampframe.structure.sections import Hoops, RcSection

OF_BARS = ("column_axial", "beam_span", "non_hinge_ends", "strong_columns_rule", "overstated_columns")
LEAST_HOOP_RATIO = 0.002
_WIDEST_LEGS, _CLOSEST_LEGS = 0.35, 0.08


@dataclass(frozen=True)
class BarSizes:
    """The bars and hoops that are usual in a country, and the hoops' spacings from the widest."""

    bars: tuple[str, ...]
    hoops: tuple[str, ...]
    spacings: tuple[str, ...]


METRIC = BarSizes(("16mm", "20mm", "25mm", "28mm", "32mm"), ("Ø8", "Ø10", "Ø12", "Ø16"), ("/150", "/100", "/75"))
JAPANESE = BarSizes(("D19", "D22", "D25", "D29", "D32", "D38"), ("D10", "D13", "D16"), ("@150", "@100", "@75"))
AMERICAN = BarSizes(("#6", "#7", "#8", "#9", "#10", "#11"), ("#3", "#4", "#5"), ("@6in", "@4in", "@3in"))


def open_bars(members: Sequence[WholeMember], sizes: BarSizes) -> Iterator[Ladder]:
    """A beam has at least what gravity needs. Its ends at damper columns, which may not yield, get their own bars."""
    first = members[0]
    sections = _reinforced(first.section, first.role, sizes)
    if first.role == "beam":
        moment = max(each.gravity_moment for each in members)
        sections = [each for each in sections if beam_strength(each) >= moment] or sections[-1:]
    at_dampers = [each for each in members if each.meets_damper_column and each.first.model == "hinge"]

    def write(section: RcSection, draft: Draft) -> None:
        draft.give((each.slot for each in members), bars=section.bars)
        draft.take("Bars", bars=_tonnes(_area(section), members))
        draft.chosen["bars", first.name] = section

    def write_at_dampers(section: RcSection, draft: Draft) -> None:
        own = draft.chosen["bars", first.name]
        section = max(section, own, key=_area)
        draft.give((each.slot for each in at_dampers), damper_bars=section.bars)
        draft.take("Bars", bars=_tonnes(_area(section) - _area(own), at_dampers) / 2)

    steps = [Rung(each.bars, _area(each), partial(write, each), _area(each)) for each in sections]
    yield ladder_of(members, "bars", OF_BARS, steps, stiffens=not first.is_pinned)
    if at_dampers:
        steps = [Rung(each.bars, _area(each), partial(write_at_dampers, each)) for each in sections]
        yield ladder_of(at_dampers, "bars at dampers", ["non_hinge_ends"], steps)


def open_hoops(members: Sequence[WholeMember], sizes: BarSizes) -> Ladder:
    """All members of one section get the same closed hoops, over their whole length."""
    section: RcSection = members[0].section

    def write(hoops: Hoops, draft: Draft) -> None:
        table = draft.data["sections"][section.name]
        table |= {"hoops": hoops.name, "seismic_detailing": True}
        for follows in ("hoop_ratio", "hoop_spacing"):
            table.pop(follows, None)
        draft.take("Hoops", bars=_tonnes(_hoop_area(hoops, section), members))

    steps = [Rung(each.name, _density(each) ** 0.7, partial(write, each)) for each in hoop_choices(section, sizes)]
    ladder = ladder_of(members, "hoops", ("member_shear", "member_rotation"), steps)
    return replace(ladder, name=f"section {section.name}")


def joint_hoops(columns: Sequence[WholeMember], sizes: BarSizes) -> Ladder:
    section: RcSection = columns[0].section

    def write(hoops: Hoops, draft: Draft) -> None:
        draft.give((each.slot for each in columns), joint_hoops=hoops.name)
        volume = _hoop_area(hoops, section) * section.depth * sum(each.count for each in columns)
        draft.take("Hoops", bars=STEEL_DENSITY * volume / 1e3)

    steps = [Rung(each.name, _density(each) ** 0.7, partial(write, each)) for each in hoop_choices(section, sizes)]
    return ladder_of(columns, "joint hoops", ("joint_shear", "joint_distortion"), steps)


def hoop_choices(section: RcSection, sizes: BarSizes) -> list[Hoops]:
    """From the lightest that keeps the least ratio, and that lies no further apart than a third of the depth."""
    counts = [n for n in (2, 3, 4, 6, 8) if section.width / n >= _CLOSEST_LEGS and section.width / n <= _WIDEST_LEGS]
    names = (f"{legs}-{size}{gap}" for gap, legs, size in product(sizes.spacings, counts or [2], sizes.hoops))
    choices = [parse_hoops(name.removeprefix("2-")) for name in names]
    enough = [
        each
        for each in choices
        if _density(each) >= LEAST_HOOP_RATIO * section.width and each.spacing <= max(section.depth / 3, 0.11)
    ]
    return rising(enough or choices, _density, least_rise=1.2)


def _reinforced(section: RcSection, role: str, sizes: BarSizes) -> list[RcSection]:
    """With the size of bar that the section names, or else with any."""
    found: list[RcSection] = []
    for size in [section.bars] if section.bars else sizes.bars:
        with suppress(InputError):
            found += (beam_options if role == "beam" else column_options)(replace(section, bars=size))
    if not found:
        raise InputError(f"sections.{section.name}: has no room for its least bars; enlarge it, or give its `bars`")
    few = [each for each in found if int(each.bars.split("-")[0]) <= (6 if role == "beam" else 16)]
    most = max(map(_area, few), default=0.0)
    return rising(few + [each for each in found if _area(each) > most], _area, least_rise=1.08)


def _area(section: RcSection) -> float:
    return sum(layer.area for layer in section.layers)


def _density(hoops: Hoops) -> float:
    return hoops.area / hoops.spacing


def _hoop_area(hoops: Hoops, section: RcSection) -> float:
    """The volume of the hoops in a length of member, over that length."""
    return _density(hoops) * (section.width + section.depth - 4 * section.cover)


def _tonnes(area: float, members: Sequence[WholeMember]) -> float:
    return STEEL_DENSITY * area * whole_length(members) / 1e3
