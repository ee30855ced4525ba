"""Steel members: a shape of an open family, a heavier one for a given member, and doubler plates."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

from dampframe.assessment.acceptance.rules import SteelCode
from dampframe.assessment.steel.codes import RULES
from dampframe.assessment.steel.profile import profile_of
from dampframe.basics.errors import InputError
from dampframe.search.sizes.built_alike import WholeMember, ladder_of, whole_length
from dampframe.search.sizes.draft import Draft, millimetres
from dampframe.search.sizes.ladder import Ladder, Rung, rising
from dampframe.structure.devices import STEEL_DENSITY
from dampframe.structure.steel_section import Shape, SteelSection
from dampframe.structure.steel_shapes import family_shapes, named_shape, steel_section, welded_name

_OF_A_MEMBER = (
    *("steel_members", "steel_slenderness", "column_axial", "beam_span", "non_hinge_ends", "member_shear"),
    *("member_rotation", "brace_strength", "rbs_face_moment", "strong_columns_rule", "overstated_columns"),
    *("steel_beam_buckling", "steel_column_buckling"),
)
_OF_A_PANEL = ("panel_zone_shear", "panel_zone_distortion")
_CAPACITY = 1.25  # a shape's strength grows about with this power of its area
_COLUMN_SERIES = ("W8x", "W10x", "W12x", "W14x")
_HEAVIER_SERIES = {"IPE": ("IPE", "HEA", "HEM"), "HEA": ("HEA", "HEB", "HEM"), "HEB": ("HEB", "HEM"), "HEM": ("HEM",)}
_WELDED_STEPS = 10
_COLUMN_GROWTH, _BEAM_GROWTH = (1.0, 1.12), (1.045, 1.08)  # of a welded shape's outline and plates, from step to step
_OUTLINE_STEP, _PLATE_ROUNDING = 0.025, 0.001
_DEEPEST = 1.6  # times the given depth
_DOUBLERS = (0.0, 0.5, 0.75, 1.0)  # of the web's thickness
_PLATE_STEP, _THINNEST_DOUBLER = 0.002, 0.006
_THICKEST_DOUBLER = 0.2  # of the column's depth
_LATERAL_BRACES, _BRACE_TONNES = 2.0, 0.02  # m, the most between those of a beam; and the steel in one
_BRACED = ", with lateral braces"


def open_steel(members: Sequence[WholeMember], family: str, code: SteelCode) -> Iterator[Ladder]:
    """New members that are alike. A beam is at least what gravity needs, and has lateral braces if it can hinge."""
    first = members[0]
    sections = _of_family(family, first.section, first.role, code, is_pinned=first.is_pinned)
    if first.role == "beam":
        moment, rigidity = (max(getattr(m, key) for m in members) for key in ("gravity_moment", "gravity_rigidity"))
        enough = (
            s for s in sections if s.plastic_modulus * s.yield_stress >= moment and s.modulus * s.inertia >= rigidity
        )
        sections = list(enough) or sections[-1:]

    is_braced = _can_be_braced(first) and not first.is_pinned

    def write(section: SteelSection, draft: Draft) -> None:
        _give(members, section, draft, was_open=True)
        draft.take("Steel members", steel=_tonnes(section.area, members))
        if is_braced:
            _brace(members, draft)

    steps = [
        Rung(each.name + _BRACED * is_braced, each.area**_CAPACITY, partial(write, each), each.area)
        for each in sections
    ]
    doublers = (_doublers(members, "new"),) if first.role == "column" else ()
    yield ladder_of(members, "section", _OF_A_MEMBER, steps, stiffens=not first.is_pinned, backs=doublers)
    yield from doublers


def heavier_steel(members: Sequence[WholeMember]) -> Iterator[Ladder]:
    """A given member as it is; a beam with lateral braces; and then heavier shapes of its series."""
    member = members[0]
    own: SteelSection = member.section
    is_braced = _can_be_braced(member)

    def write(section: SteelSection, draft: Draft) -> None:
        if is_braced:
            _brace(members, draft)
        if section is not own:
            _give(members, section, draft, was_open=False)
        added = _tonnes(section.area - own.area, members)
        draft.take("Strengthened steel members", steel=added, member=sum(each.count for each in members))

    steps = [Rung("", own.area**_CAPACITY, lambda _: None, own.area)]
    for each in [own] * is_braced + _heavier(own, member.role):
        label = f"{each.name} for {own.name}" if each is not own else own.name
        steps.append(
            Rung(
                label + _BRACED * is_braced,
                each.area**_CAPACITY * (1 + 0.1 * is_braced),
                partial(write, each),
                each.area,
            )
        )
    has_panel = member.role == "column" and not member.first.detailing.doubler
    doublers = (_doublers(members, "strengthening"),) if has_panel else ()
    checks = {*_OF_A_MEMBER, *(() if doublers else _OF_A_PANEL)} - {"strong_columns_rule"}
    more = {"nature": "strengthening", "stiffens": not member.is_pinned, "backs": doublers}
    yield ladder_of(members, "heavier section", checks, steps, **more)
    yield from doublers


def heavier_shape(section: SteelSection, factor: float, role: str) -> str | None:
    """The lightest of its series with this factor on its plastic modulus, if there is one."""
    wanted = factor * section.plastic_modulus
    return next((shape.name for shape in _heavier(section, role) if shape.plastic_modulus >= wanted), None)


def _can_be_braced(member: WholeMember) -> bool:
    return member.role == "beam" and member.section.wide_flange and not member.first.detailing.unbraced_length


def _brace(beams: Sequence[WholeMember], draft: Draft) -> None:
    for beam in beams:
        lengths = math.ceil(beam.length / _LATERAL_BRACES - 1e-9)
        draft.give([beam.slot], unbraced_length=millimetres(beam.length / lengths))
        draft.take("Lateral braces", steel=beam.count * (lengths - 1) * _BRACE_TONNES)


def _tonnes(area: float, members: Sequence[WholeMember]) -> float:
    return STEEL_DENSITY * area * whole_length(members) / 1e3


def _give(members: Sequence[WholeMember], section: SteelSection, draft: Draft, *, was_open: bool) -> None:
    name = draft.section_of_shape(members[0].section.name, section.name, was_open=was_open)
    draft.give((each.slot for each in members), section=name)
    draft.chosen["section", members[0].name] = section


def _like(name: str, model: SteelSection) -> SteelSection:
    return steel_section(
        name, named_shape(name), yield_stress=model.yield_stress, modulus=model.modulus, axis=model.axis
    )


def _is_stocky(section: SteelSection, code: SteelCode, *, highly: bool) -> bool:
    rules, profile = RULES[code], profile_of(section)
    flange, web = rules.ductile_limits(profile, 0.0, highly=highly)
    return bool(rules.flange_slenderness(profile) <= flange and rules.web_slenderness(profile) <= web)


def _strong(section: SteelSection) -> SteelSection:
    """About its strong axis, so that a column which two frames share has the same ladder in both."""
    assert section.shape
    return steel_section(section.name, section.shape, yield_stress=section.yield_stress, modulus=section.modulus)


@cache
def _of_family(family: str, model: SteelSection, role: str, code: SteelCode, *, is_pinned: bool) -> list[SteelSection]:
    """Beams that can hinge are as stocky as the `code` asks for a large rotation, and all else for a moderate one.

    Of all W shapes, those are offered in which more steel gives more strength against buckling; and to a moment
    frame's beam, more stiffness too.
    """
    sections, is_any_depth = [_like(name, model) for name in family_shapes(family)], family.strip().upper() == "W"
    if model.yield_stress:
        highly = not is_pinned and (role == "beam" or is_any_depth)
        sections = [each for each in sections if _is_stocky(_strong(each), code, highly=highly)] or sections
    if not is_any_depth:
        return rising(sections, lambda each: each.area)
    if role == "beam" and not is_pinned:
        return rising(sections, lambda each: each.area, _against_buckling, lambda each: each.inertia)
    if role != "beam":
        sections = [each for each in sections if each.name.startswith(_COLUMN_SERIES)]
    return rising(sections, lambda each: each.area, _against_buckling)


def _against_buckling(section: SteelSection) -> float:
    return _strong(section).plastic_modulus * section.least_radius


@cache
def _heavier(own: SteelSection, role: str) -> list[SteelSection]:
    """Rolled shapes of its depth or its series; or welded ones of its kind."""
    assert own.shape
    series = _series(own)
    names = [name for family in series for name in family_shapes(family)] if series else _welded(own.shape, role)
    sections = (_like(name, own) for name in names)
    depths = own.shape.depth, _DEEPEST * own.shape.depth
    heavier = [each for each in sections if each.area > own.area and depths[0] <= _strong(each).depth <= depths[1]]
    return rising([own, *heavier], lambda each: each.area, lambda each: _strong(each).plastic_modulus)[1:]


def _welded(shape: Shape, role: str) -> Iterator[str]:
    """A column keeps its outline, to stand on the one below, and gets thicker plates. A beam grows deeper too."""
    outline_growth, plate_growth = _BEAM_GROWTH if role == "beam" else _COLUMN_GROWTH

    def grown(size: float, factor: float, step: float) -> float:
        return size if factor == 1 else round(step * math.ceil(size * factor / step - 1e-9), 6)

    for power in range(1, _WELDED_STEPS + 1):
        depth, width = (grown(size, outline_growth**power, _OUTLINE_STEP) for size in (shape.depth, shape.width))
        web, flange = (grown(size, plate_growth**power, _PLATE_ROUNDING) for size in (shape.web, shape.flange))
        try:
            yield welded_name(replace(shape, depth=depth, width=width, web=web, flange=flange))
        except InputError:  # the plates fill the outline
            return


def _series(own: SteelSection) -> tuple[str, ...]:
    """The families of a rolled I that are as heavy as its own, or heavier."""
    for family in ("W", *_HEAVIER_SERIES) if own.shape and own.shape.tabulated and not own.shape.box else ():
        if name := next((each for each in family_shapes(family) if named_shape(each) == own.shape), None):
            return _HEAVIER_SERIES.get(family) or (re.split("x", name)[0],)
    return ()


def _doublers(members: Sequence[WholeMember], nature: str) -> Ladder:
    """Up to the thickness of the web, which is the most that Eurocode 3 counts."""

    def write(share: float, draft: Draft) -> None:
        if not share:
            return
        column = draft.chosen.get(("section", members[0].name), members[0].section)
        webs = column.shear_area / column.depth
        wanted = min(share * webs, _THICKEST_DOUBLER * column.depth)
        thickness = max(_PLATE_STEP * math.ceil(wanted / _PLATE_STEP), _THINNEST_DOUBLER)
        count = sum(each.count or 1 for each in members)
        draft.give((each.slot for each in members), doubler=millimetres(thickness))
        draft.take("Doubler plates", steel=count * STEEL_DENSITY * thickness * column.depth**2 / 1e3, member=count / 2)

    labels = ["", *(f"{share:.0%} of the web" for share in _DOUBLERS[1:])]
    steps = [
        Rung(label, 1 + 0.8 * share, partial(write, share)) for label, share in zip(labels, _DOUBLERS, strict=True)
    ]
    return ladder_of(members, "doubler", _OF_A_PANEL, steps, nature=nature)
