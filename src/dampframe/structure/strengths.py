"""Whether a section has a known strength. An elastic member needs none, and a stress that is not given is zero."""

import math

from dampframe.basics.errors import InputError
from dampframe.structure.frame import Member
from dampframe.structure.hinges import yield_moments
from dampframe.structure.sections import RcSection, Section, SteelSection


def missing_strength(section: Section) -> str | None:
    """The study's key that the section needs to have a yield moment, or None if it has one."""
    if isinstance(section, RcSection):
        if not section.bar_strength:
            return "bar_strength"
        return None if section.layers else "bars"
    if isinstance(section, SteelSection):
        return None if section.yield_stress else "yield_stress"
    return None if section.yield_moment else "yield_moment"


def least_yield_moment(member: Member, axial_load: float) -> float:
    """The smaller of the two: NaN if the section has no known strength, and zero if `axial_load` alone uses it up."""
    if missing_strength(member.section):
        return math.nan
    try:
        return min(yield_moments(member, axial_load))
    except InputError:
        return 0.0
