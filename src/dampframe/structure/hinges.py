"""The moment-rotation laws of a member's ends, for the one-component model.

Each law is that of the whole member in antisymmetric bending, so its initial stiffness is 6EI/L. A positive moment
puts a beam's bottom face, or a column's right face, in tension.
"""

import numpy as np

from dampframe.arrays import Array
from dampframe.errors import InputError
from dampframe.structure import rc_formulas
from dampframe.structure.frame import Member
from dampframe.structure.laws import Bilinear, Cracking, Degrading, Elastic
from dampframe.structure.sections import MODULUS_OVER_SHEAR_MODULUS, RcSection, SteelSection

EndLaw = Elastic | Bilinear | Cracking | Degrading

RC_HARDENING = 0.001
GENERAL_HARDENING = 0.01
CRACKED_COLUMN_RATIO = 0.2  # Mukoyama et al., section 3.1.3
_MOST_CRACKING_SHARE = 0.9  # of My: keeps the envelope rising in a section with very few bars
_SECANT_RATIO_RANGE = (0.02, 0.9)


def flexural_rigidity(member: Member) -> float:
    """EI, with the member's stiffness factor."""
    factor = 1.0 if member.model == "fiber" else member.stiffness_factor
    return factor * member.section.modulus * member.section.inertia


def shear_rigidity(member: Member) -> float | None:
    """G As, or None if the member does not deform in shear."""
    section = member.section
    if not member.shear_deformation or not section.shear_area:
        return None
    return (section.shear_modulus or section.modulus / MODULUS_OVER_SHEAR_MODULUS) * section.shear_area


def bending_flexibility(member: Member, clear_length: float) -> Array:
    """The elastic rotations of both ends from the chord, under a unit moment at each; shear included."""
    flexibility = clear_length / (6 * flexural_rigidity(member)) * np.array([[2.0, -1.0], [-1.0, 2.0]])
    shear = shear_rigidity(member)
    return flexibility + 1 / (shear * clear_length) if shear else flexibility


def yield_moments(member: Member, axial_load: float) -> tuple[float, float]:
    """The positive and the negative yield moment under a compressive `axial_load`, which only columns feel."""
    section = member.section
    axial_load = 0.0 if member.role == "beam" else axial_load
    if isinstance(section, RcSection):
        if not (section.face_area(1) and section.face_area(-1)):
            raise InputError(f"the section '{section.name}' needs bars on both faces to yield; give its `bars`")
        return _rc_yield_moment(member, section, -1, axial_load), _rc_yield_moment(member, section, 1, axial_load)
    if isinstance(section, SteelSection):
        share = abs(axial_load) / (section.area * section.yield_stress)
        if share >= 1:
            raise InputError(f"gravity is {share:.2f} times its squash load; enlarge it, or check the masses' unit")
        # AISC 360, Eqs. H1-1a and H1-1b, for the cross-section.
        moment = section.plastic_modulus * section.yield_stress * min(1 - share / 2, 9 / 8 * (1 - share))
        return moment, moment
    if section.yield_moment is None:
        raise InputError(f"the section '{section.name}' has no `yield_moment`; give one, or make the member elastic")
    return section.yield_moment, section.yield_moment


def end_laws(member: Member, clear_length: float, axial_load: float) -> tuple[EndLaw, EndLaw]:
    """The laws of a hinge member's start and end under a compressive `axial_load` from gravity."""
    stiffness = 6 * flexural_rigidity(member) / clear_length
    section = member.section
    hinge: EndLaw
    plain: EndLaw
    if isinstance(section, RcSection):
        hinge = _rc_hinge(member, section, clear_length, axial_load)
        ratio = _cracked_ratio(hinge) if member.role == "beam" else CRACKED_COLUMN_RATIO
        plain = Cracking(stiffness, hinge.cracking_strength, ratio)
    else:
        default = section.hardening if isinstance(section, SteelSection) else GENERAL_HARDENING
        hardening = default if member.hardening is None else member.hardening
        hinge, plain = Bilinear(stiffness, yield_moments(member, axial_load)[0], hardening), Elastic(stiffness)
    start, end = (Elastic(stiffness) if end.released else hinge if end.yields else plain for end in member.ends)
    return start, end


def yield_rotations(law: EndLaw) -> tuple[float, float] | None:
    """The positive and the negative yield rotation, or None for an end that cannot yield."""
    if isinstance(law, Degrading):
        positive, negative = (moment / (law.secant_ratio * law.stiffness) for moment in law.yield_strengths)
        return positive, negative
    return (law.yield_deformation, law.yield_deformation) if isinstance(law, Bilinear) else None


def nominal_yield_rotations(
    member: Member, section: RcSection, clear_length: float, axial_load: float
) -> tuple[float, float] | None:
    """Those of an RC member taken as a hinge member, or None where the formulas do not reach."""
    try:
        return yield_rotations(_rc_hinge(member, section, clear_length, axial_load))
    except InputError:
        return None


def on_segment(law: EndLaw, share: float) -> EndLaw:
    """The law that gives a piece of a member, `share` of its length, the whole member's inelastic end rotation.

    A beam is cut where a brace meets it, and that must not stiffen its hinges.
    """

    def ratio(whole: float) -> float:
        return whole * share / (1 - whole + whole * share)

    stiffness = law.stiffness / share
    match law:
        case Degrading():
            return Degrading(
                stiffness, law.cracking_strength, law.yield_strengths, ratio(law.secant_ratio), ratio(law.hardening)
            )
        case Cracking():
            return Cracking(stiffness, law.cracking_strength, ratio(law.cracked_ratio))
        case Bilinear():
            return Bilinear(stiffness, law.yield_strength, ratio(law.hardening))
    return Elastic(stiffness)


def shear_span_ratio(section: RcSection, clear_length: float) -> float:
    """a/D in antisymmetric bending."""
    return clear_length / 2 / section.depth


def _rc_yield_moment(member: Member, section: RcSection, side: int, axial_load: float) -> float:
    if member.role == "beam":
        depth = section.effective_depth(side)
        return rc_formulas.beam_yield_moment(section.face_area(side), section.bar_strength, depth)
    return rc_formulas.column_yield_moment(
        width=section.width,
        depth=section.depth,
        strength=section.concrete_strength,
        tension_area=_outer_area(section, side),
        total_area=sum(layer.area for layer in section.layers),
        bar_strength=section.bar_strength,
        axial_load=axial_load,
    )


def _outer_area(section: RcSection, side: int) -> float:
    """A column's tension bars are its outermost layer: those along its sides do not count."""
    outermost = max(side * layer.offset for layer in section.layers)
    return sum(layer.area for layer in section.layers if side * layer.offset > outermost - 1e-6)


def _rc_hinge(member: Member, section: RcSection, clear_length: float, axial_load: float) -> Degrading:
    strengths = yield_moments(member, axial_load)
    if member.role == "beam":
        axial_load = 0.0
        bars = (section.face_area(1) + section.face_area(-1)) / 2
        depth = (section.effective_depth(1) + section.effective_depth(-1)) / 2
    else:
        bars = (_outer_area(section, 1) + _outer_area(section, -1)) / 2
        depth = section.depth / 2 + max(layer.offset for layer in section.layers)
    secant_ratio = rc_formulas.secant_yield_ratio(
        modular_ratio=section.bar_modulus / section.modulus,
        tension_ratio=bars / section.area,
        shear_span_ratio=min(max(shear_span_ratio(section, clear_length), 1), 5),
        axial_ratio=axial_load / (section.area * section.concrete_strength),
        depth_ratio=depth / section.depth,
    )
    cracking = rc_formulas.cracking_moment(section.width, section.depth, section.concrete_strength, axial_load)
    return Degrading(
        stiffness=6 * flexural_rigidity(member) / clear_length,
        cracking_strength=min(max(cracking, 0.01 * min(strengths)), _MOST_CRACKING_SHARE * min(strengths)),
        yield_strengths=strengths,
        secant_ratio=min(max(secant_ratio, _SECANT_RATIO_RANGE[0]), _SECANT_RATIO_RANGE[1]),
        hardening=RC_HARDENING if member.hardening is None else member.hardening,
    )


def _cracked_ratio(hinge: Degrading) -> float:
    """The hinge's slope from cracking to yield, over its initial one."""
    strength = sum(hinge.yield_strengths) / 2
    return (strength - hinge.cracking_strength) / (strength / hinge.secant_ratio - hinge.cracking_strength)
