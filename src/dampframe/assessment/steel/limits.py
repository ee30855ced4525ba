"""What the codes allow a steel beam or column in rotation and in shear."""

import math
from dataclasses import dataclass

from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.assessment.steel import rotations
from dampframe.assessment.steel.codes import RULES
from dampframe.assessment.steel.profile import profile_of
from dampframe.mesh.elements import MemberElement
from dampframe.structure.frame import Member
from dampframe.structure.interaction import steel_moment_share
from dampframe.structure.sections import SteelSection


@dataclass(frozen=True)
class SteelLimits:
    """`yield_moment` is that under gravity. A limit that no formula gives is NaN."""

    yield_moment: float
    plastic_rotation: float
    shear_strength: float


def lacks_rotation_limit(member: Member, rules: Acceptance) -> bool:
    """Whether the code has no formula for it: ASCE 41's for columns are fitted to I sections on their strong axis."""
    is_other_shape = isinstance(member.section, SteelSection) and not member.section.wide_flange
    return rules.code == "asce41" and member.role == "column" and is_other_shape


def steel_limits(element: MemberElement, section: SteelSection, axial_load: float, rules: Acceptance) -> SteelLimits:
    """Under the compression `axial_load` from gravity. Without a code, rotation has no limit."""
    is_column = element.member.role == "column"
    share = axial_load / (section.area * section.yield_stress) if is_column else 0.0
    moment = section.plastic_modulus * section.yield_stress * float(steel_moment_share(abs(share)))
    at_yield = moment * element.shear_span / (3 * section.modulus * section.inertia)  # theta_y = My Lv/(3 E I)
    if rules.code is None or lacks_rotation_limit(element.member, rules):
        plastic = math.nan
    elif rules.code == "ec8-3":
        plastic = rotations.steel_plastic_rotation(section, share, at_yield, rules.limit_state)
    elif is_column:
        plastic = rotations.steel_column_plastic_rotation(section, share, element.clear_span, rules.limit_state)
    else:
        plastic = rotations.steel_beam_plastic_rotation(section, at_yield, rules.limit_state)
    shear = section.count * RULES[rules.steel].shear_strength(profile_of(section))
    return SteelLimits(moment, plastic / rules.confidence_factor, shear / rules.confidence_factor)
