"""The moment-rotation laws of a member's ends, for the one-component model.

Each law is that of the whole member in antisymmetric bending, so its initial stiffness is 6EI/L. A positive moment
puts a beam's bottom face, or a column's right face, in tension.
"""

from dataclasses import replace

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.structure import laps, rc_formulas, section_moments, wall_yield, yield_rotation
from dampframe.structure.frame import Member, MemberEnd
from dampframe.structure.imk.hinge import deteriorates, imk_law
from dampframe.structure.interaction import steel_moment_share
from dampframe.structure.laws import Backbone, Bilinear, Cracking, Degrading, Deteriorating, Elastic, Point
from dampframe.structure.sections import MODULUS_OVER_SHEAR_MODULUS, RcSection, SteelSection, WallSection
from dampframe.structure.strength_models import WHOLE_SECTION, strength_model

EndLaw = Elastic | Bilinear | Cracking | Degrading | Deteriorating

RC_HARDENING = 0.001
GENERAL_HARDENING = 0.01
CRACKED_COLUMN_RATIO = 0.2  # Mukoyama et al., section 3.1.3
_MOST_CRACKING_SHARE = 0.9  # of My: keeps the envelope rising in a section with very few bars
_LEAST_SECANT_RATIO, _MOST_SECANT_RATIO = 0.02, 0.9
_LEAST_PEAK_DUCTILITY = 2.0  # keeps the unloading from the peak steeper than its secant


def flexural_rigidity(member: Member) -> float:
    """EI, with the member's stiffness factor."""
    factor = 1.0 if member.model == "fiber" else member.stiffness_factor
    return factor * member.section.modulus * member.section.inertia


def axial_rigidity(member: Member) -> float:
    """EA, with the member's area factor."""
    factor = 1.0 if member.model == "fiber" else member.area_factor
    return factor * member.section.modulus * member.section.area


def shear_rigidity(member: Member) -> float | None:
    """G As, or None if the member does not deform in shear."""
    section = member.section
    if not member.shear_deformation or not section.shear_area:
        return None
    share = member.shear_factor * (yield_rotation.CRACKED_SHEAR_SHARE if slips(member) else 1.0)
    shear_modulus = section.shear_modulus or section.modulus / MODULUS_OVER_SHEAR_MODULUS
    return share * shear_modulus * section.shear_area


def slips(member: Member) -> bool:
    """Whether it is an RC fiber member with bar slip."""
    return member.rules.bar_slip and member.model == "fiber" and isinstance(member.section, RcSection)


def bending_flexibility(member: Member, clear_length: float) -> Array:
    """The elastic rotations of both ends from the chord, under a unit moment at each, in rad/(N m).

    They are L/(6 EI) [[2, -1], [-1, 2]] in bending, and shear adds 1/(G As L) to all four.
    """
    flexibility = clear_length / (6 * flexural_rigidity(member)) * np.array([[2.0, -1.0], [-1.0, 2.0]])
    shear = shear_rigidity(member)
    return flexibility + 1 / (shear * clear_length) if shear else flexibility


def yield_moments(member: Member, axial_load: float) -> tuple[float, float]:
    """The positive and the negative yield moment under a compressive `axial_load`, which only columns feel."""
    section = member.section
    axial_load = 0.0 if member.role == "beam" else axial_load
    if deteriorates(member) and member.rules.imk.yield_moment:
        return member.rules.imk.yield_moment
    if isinstance(section, RcSection):
        if not (section.face_area(1) and section.face_area(-1)):
            raise InputError(f"the section '{section.name}' needs bars on both faces to yield; give its `bars`")
        moment_of = strength_model(member).moment
        return moment_of(section, member.role, axial_load, 1), moment_of(section, member.role, axial_load, -1)
    if isinstance(section, SteelSection):
        share = abs(axial_load) / (section.area * section.yield_stress)
        if share >= 1:
            raise InputError(f"gravity is {share:.2f} times its squash load; enlarge it, or check the masses' unit")
        moment = section.plastic_modulus * section.yield_stress * float(steel_moment_share(share))
        return moment, moment
    if section.yield_moment is None:
        raise InputError(f"the section '{section.name}' has no `yield_moment`; give one, or make the member elastic")
    return section.yield_moment, section.yield_moment


def end_laws(member: Member, clear_length: float, axial_load: float, shear_span: float = 0.0) -> tuple[EndLaw, EndLaw]:
    """The laws of a hinge member's start and end under a compressive `axial_load` from gravity.

    The `shear_span` is by default half the length.
    """
    stiffness = 6 * flexural_rigidity(member) / clear_length
    section = member.section
    hinge: EndLaw
    plain: EndLaw
    if deteriorates(member):
        strengths = yield_moments(member, axial_load)
        hinge = imk_law(member, stiffness, strengths, clear_length, shear_span or clear_length / 2, axial_load)
        plain = Elastic(stiffness)
    elif isinstance(section, WallSection):
        hinge, plain = _wall_hinge(member, stiffness, axial_load), Elastic(stiffness)
    elif isinstance(section, RcSection):
        hinge = _rc_hinge(member, section, clear_length, axial_load)
        ratio = _cracked_ratio(hinge) if member.role == "beam" else CRACKED_COLUMN_RATIO
        plain = Cracking(stiffness, hinge.cracking_strength, ratio)
    else:
        default = section.hardening if isinstance(section, SteelSection) else GENERAL_HARDENING
        hardening = default if member.hardening is None else member.hardening
        hinge = Bilinear(stiffness, yield_moments(member, axial_load)[0], hardening)
        plain = Elastic(stiffness)

    def law_at(end: MemberEnd) -> EndLaw:
        if end.released:
            return Elastic(stiffness)
        return hinge if end.yields else plain

    return law_at(member.start), law_at(member.end)


def yield_rotations(law: EndLaw) -> tuple[float, float] | None:
    """The positive and the negative yield rotation, or None for an end that cannot yield."""
    if isinstance(law, Degrading | Deteriorating):
        return law.yield_deformations
    return (law.yield_deformation, law.yield_deformation) if isinstance(law, Bilinear) else None


def nominal_yield_rotations(
    member: Member, section: RcSection, clear_length: float, axial_load: float
) -> tuple[float, float] | None:
    """Those of an RC member taken as a hinge member, or None where the formulas do not reach."""
    try:
        if isinstance(section, WallSection):
            rigidity = cracked_wall_ratio(member, axial_load) * section.modulus * section.inertia
            positive, negative = (
                moment * clear_length / (6 * rigidity) for moment in yield_moments(member, axial_load)
            )
            return positive, negative
        return yield_rotations(_rc_hinge(member, section, clear_length, axial_load))
    except InputError:
        return None


def cracked_wall_ratio(member: Member, axial_load: float) -> float:
    """A wall's secant EI at yield over its gross one."""
    assert isinstance(member.section, WallSection) and member.rules.shear_span
    section_moments.nominal_moment(member.section, axial_load, 1)  # refuses a load that it cannot carry
    return wall_yield.stiffness_ratio(member.section, axial_load, member.rules.shear_span, shear_rigidity(member))


def cracked_wall(member: Member, axial_load: float) -> Member:
    """A hinge wall with its secant stiffness at yield, unless the study gives it one. Other members stay."""
    if not isinstance(member.section, WallSection) or member.model != "hinge" or member.rules.keeps_stiffness:
        return member
    return replace(member, stiffness_factor=cracked_wall_ratio(member, axial_load))


def on_segment(law: EndLaw, share: float) -> EndLaw:
    """The law that gives a piece of a member, `share` of its length, the whole member's inelastic end rotation.

    A beam is cut where a brace meets it, and that must not stiffen its hinges. The piece has the stiffness k/s, for
    the whole's k and the share s. So under a moment M it turns by M (1 - s)/k less than the whole does, and a slope
    r k of the whole becomes r s/(1 - r + r s) times the piece's own stiffness.
    """

    stiffness = law.stiffness / share
    elsewhere = (1 - share) / law.stiffness  # the flexibility of the other pieces

    def ratio(whole: float) -> float:
        return whole * share / (1 - whole + whole * share)

    def shorter(backbone: Backbone) -> Backbone:
        return replace(
            backbone,
            plastic_deformation=backbone.plastic_deformation * (1 - elsewhere * backbone.hardening_stiffness),
            post_capping_deformation=backbone.post_capping_deformation + elsewhere * backbone.capping_strength,
        )

    match law:
        case Degrading():
            peaks = tuple((rotation - elsewhere * moment, moment) for rotation, moment in law.peaks)
            secant_ratio, hardening = ratio(law.secant_ratio), ratio(law.hardening)
            return replace(law, stiffness=stiffness, secant_ratio=secant_ratio, hardening=hardening, peaks=peaks)
        case Deteriorating():
            return replace(law, stiffness=stiffness, backbones=(shorter(law.backbones[0]), shorter(law.backbones[1])))
        case Cracking():
            return Cracking(stiffness, law.cracking_strength, ratio(law.cracked_ratio))
        case Bilinear():
            return Bilinear(stiffness, law.yield_strength, ratio(law.hardening))
    return Elastic(stiffness)


def shear_span_ratio(section: RcSection, clear_length: float) -> float:
    """a/D in antisymmetric bending."""
    return clear_length / 2 / section.depth


def _sugano_ratio(member: Member, section: RcSection, clear_length: float, axial_load: float) -> float:
    """A beam counts the bars of a face, and a column its outermost row. Outside Sugano's range, its nearest a/D."""
    if member.role == "beam":
        bars = (section.face_area(1) + section.face_area(-1)) / 2
        depth = (section.effective_depth(1) + section.effective_depth(-1)) / 2
    else:
        bars = (section.outer_area(1) + section.outer_area(-1)) / 2
        depth = section.depth / 2 + max(layer.offset for layer in section.layers)
    return rc_formulas.secant_yield_ratio(
        modular_ratio=section.bar_modulus / section.modulus,
        tension_ratio=bars / section.area,
        shear_span_ratio=min(max(shear_span_ratio(section, clear_length), 1), 5),
        axial_ratio=axial_load / (section.area * section.concrete_strength),
        depth_ratio=depth / section.depth,
    )


def _rc_hinge(member: Member, section: RcSection, clear_length: float, axial_load: float) -> Degrading:
    """Elastic to cracking, then straight to yield. The secant there is EC8-3's for a whole section, else Sugano's."""
    strengths = yield_moments(member, axial_load)
    axial_load = 0.0 if member.role == "beam" else axial_load
    is_whole_section = strength_model(member) is WHOLE_SECTION
    if is_whole_section:
        flexibility = yield_rotation.yield_flexibility(section, axial_load, clear_length / 2, shear_rigidity(member))
        secant_ratio = clear_length / (6 * section.modulus * section.inertia * flexibility)
    else:
        secant_ratio = _sugano_ratio(member, section, clear_length, axial_load)
    cracking = rc_formulas.cracking_moment(section.width, section.depth, section.concrete_strength, axial_load)
    weaker = min(strengths)
    hinge = Degrading(
        stiffness=6 * flexural_rigidity(member) / clear_length,
        cracking_strength=min(max(cracking, 0.01 * weaker), _MOST_CRACKING_SHARE * weaker),
        yield_strengths=strengths,
        secant_ratio=min(max(secant_ratio, _LEAST_SECANT_RATIO), _MOST_SECANT_RATIO),
        hardening=RC_HARDENING if member.hardening is None else member.hardening,
        unloading_exponent=member.rules.exponent,
        takeda=member.rules.hysteresis == "takeda",
    )
    return replace(hinge, peaks=_peaks(hinge, section, clear_length, axial_load)) if is_whole_section else hinge


def _wall_hinge(member: Member, stiffness: float, axial_load: float) -> Degrading:
    """The wall is cracked already, so the law is straight up to yield, and its cracking point is no corner."""
    strengths = yield_moments(member, axial_load)
    return Degrading(
        stiffness=stiffness,
        cracking_strength=min(strengths) / 2,
        yield_strengths=strengths,
        secant_ratio=1.0,
        hardening=RC_HARDENING if member.hardening is None else member.hardening,
        unloading_exponent=member.rules.exponent,
    )


def _peaks(hinge: Degrading, section: RcSection, clear_length: float, axial_load: float) -> tuple[Point, ...]:
    """A tested member is strongest about when its cover spalls."""
    axial_ratio = section_moments.axial_ratio(section, axial_load)
    ratio = max(section_moments.peak_ratio(axial_ratio, section.concrete_strength), 1.0)
    ratio = laps.peak_ratio(section, ratio)
    spalling = section_moments.spalling_rotation(axial_ratio, shear_span_ratio(section, clear_length))
    return tuple(
        (max(spalling, _LEAST_PEAK_DUCTILITY * rotation), ratio * moment)
        for rotation, moment in zip(hinge.yield_deformations, hinge.yield_strengths, strict=True)
    )


def _cracked_ratio(hinge: Degrading) -> float:
    """The hinge's slope from cracking to yield, over its initial one."""
    strength = sum(hinge.yield_strengths) / 2
    return (strength - hinge.cracking_strength) / (strength / hinge.secant_ratio - hinge.cracking_strength)
