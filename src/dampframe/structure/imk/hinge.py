"""A member's IMK hinge: the values that the study types, and the regressions for the rest."""

import math
from dataclasses import replace

from dampframe.basics.errors import InputError
from dampframe.structure.frame import Member
from dampframe.structure.imk import concrete, steel
from dampframe.structure.imk.parameters import Parameters
from dampframe.structure.laws import Backbone, Deteriorating
from dampframe.structure.member_rules import ImkValues, Pair
from dampframe.structure.section_moments import axial_ratio
from dampframe.structure.sections import RcSection, SteelSection

GENERAL_CAPPING_RATIO = 1.1


def deteriorates(member: Member) -> bool:
    return member.model == "hinge" and member.rules.hysteresis == "imk"


def cracked(member: Member, shear_span: float, compression: float) -> Member:
    """An RC member with its secant stiffness at yield, since the law has no cracking point.

    A `stiffness_factor` below 1 is taken to be that already. Any other, as for a slab, multiplies the regression's.
    """
    section = member.section
    if not (deteriorates(member) and isinstance(section, RcSection)) or member.stiffness_factor < 1:
        return member
    nu = 0.0 if member.role == "beam" else axial_ratio(section, compression)
    ratio = concrete.stiffness_ratio(nu, shear_span / section.depth)
    return replace(member, stiffness_factor=member.stiffness_factor * ratio)


def regression(member: Member, span: float, shear_span: float, compression: float, yield_rotation: float) -> Parameters:
    """What the section gives. For a general one that is only the defaults of its kind of loops."""
    section, typed = member.section, member.rules.imk
    compression = 0.0 if member.role == "beam" else compression
    if isinstance(section, RcSection):
        return concrete.parameters(section, compression, yield_rotation)
    if not isinstance(section, SteelSection):
        return _general(section.name, typed)
    unbraced_length = typed.unbraced_length or member.detailing.unbraced_length
    if member.role == "beam":
        ratios = steel.beam_ratios(section, shear_span, unbraced_length)
        found = steel.beam_parameters(ratios, reduced=member.is_reduced or bool(typed.flange_cut))
    else:
        axial = max(compression, 0.0) / (section.area * section.yield_stress)
        lateral = (unbraced_length or span) / section.least_radius
        found = steel.column_parameters(section.web_slenderness, lateral, axial)
    if section.wide_flange:
        return found
    return replace(found, outside=("the section is not an I on its strong axis", *found.outside))


def _general(name: str, typed: ImkValues) -> Parameters:
    if typed.missing:
        raise InputError(
            f"the general section '{name}' has no regression for hysteresis = \"imk\"; give "
            f"{' and '.join(f'`imk.{key}`' for key in typed.missing)}, or use an RC or steel section"
        )
    like_steel = Parameters(
        capping_ratio=GENERAL_CAPPING_RATIO,
        plastic_rotation=(0, 0),
        post_capping_rotation=(0, 0),
        ultimate_rotation=0.2,
        residual_ratio=0.4,
        deterioration=0.0,
        loops="bilinear",
    )
    if typed.loops != "peak_oriented":
        return like_steel
    return replace(
        like_steel,
        loops="peak_oriented",
        stiffness_share=math.inf,
        ultimate_rotation=concrete.ULTIMATE_ROTATION,
        residual_ratio=concrete.RESIDUAL_RATIO,
    )


def imk_law(
    member: Member, stiffness: float, strengths: Pair, span: float, shear_span: float, compression: float
) -> Deteriorating:
    """`strengths` are the section's yield moments; a steel hinge's effective ones are higher, by cyclic hardening."""
    section, typed = member.section, member.rules.imk
    if isinstance(section, SteelSection) and not typed.yield_moment:
        if member.is_reduced:
            moment = steel.reduced_yield_moment(strengths[0])
        elif member.role == "beam":
            moment = steel.beam_yield_moment(section, typed.flange_cut)
        else:
            moment = steel.column_yield_moment(strengths[0])
        strengths = moment, moment
    mean_strength = sum(strengths) / 2
    found = regression(member, span, shear_span, compression, mean_strength / stiffness)
    positive, negative = (
        Backbone(
            yield_strength=strengths[side],
            capping_ratio=typed.capping_ratio or found.capping_ratio,
            plastic_deformation=(typed.plastic_rotation or found.plastic_rotation)[side],
            post_capping_deformation=(typed.post_capping_rotation or found.post_capping_rotation)[side],
            residual_ratio=found.residual_ratio if typed.residual_ratio is None else typed.residual_ratio,
            ultimate_deformation=typed.ultimate_rotation or found.ultimate_rotation,
        )
        for side in (0, 1)
    )
    _check(positive, stiffness)
    _check(negative, stiffness)

    # Each energy that the hinge can take is its Lambda times My. A typed gamma stands for Lambda = gamma theta_y.
    from_gamma = typed.gamma * mean_strength / stiffness if typed.gamma else None
    energy = mean_strength * (typed.deterioration or from_gamma or found.deterioration)
    stiffness_energy = found.stiffness_share * energy
    if typed.stiffness_deterioration:
        stiffness_energy = mean_strength * typed.stiffness_deterioration
    return Deteriorating(
        stiffness=stiffness,
        backbones=(positive, negative),
        peak_oriented=(typed.loops or found.loops) == "peak_oriented",
        strength_energy=energy,
        capping_energy=found.capping_share * energy,
        stiffness_energy=stiffness_energy,
        outside=found.outside if typed.missing else (),
    )


def _check(backbone: Backbone, stiffness: float) -> None:
    if backbone.hardening_stiffness >= stiffness:
        raise InputError(
            f"its hinge would be stiffer after yield than before it, with a plastic rotation of "
            f"{backbone.plastic_deformation:.2g} rad; raise `imk.plastic_rotation`, or lower `imk.capping_ratio`"
        )
    if backbone.ultimate_deformation <= (rotation := backbone.yield_strength / stiffness):
        raise InputError(
            f"its hinge would break before it yields at {rotation:.2g} rad; raise `imk.ultimate_rotation`, or check "
            "the unit of its yield moment"
        )
