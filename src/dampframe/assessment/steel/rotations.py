"""The plastic rotations that ASCE 41-17 and EC8-3 allow steel members. SI units; compression is positive.

ASCE 41's beams and compact columns are confirmed in open implementations. Its other columns, its cap of 0.07 rad and
EC8-3's table are from memory.
"""

import numpy as np

from dampframe.assessment.acceptance import asce41, ec8
from dampframe.assessment.steel import aisc360, ec3
from dampframe.assessment.steel.profile import profile_of
from dampframe.structure.sections import SteelSection

# Multiples of theta_y, at each code's three limit states
_COMPACT_BEAMS = (1.0, 9.0, 11.0)
_SLENDER_BEAMS = (0.25, 3.0, 4.0)
_BY_SECTION_CLASS = {1: (1.0, 6.0, 8.0), 2: (0.25, 2.0, 3.0)}


def steel_beam_plastic_rotation(section: SteelSection, rotation_at_yield: float, limit_state: str) -> float:
    """Table 9-7.1, between a compact and a slender section by the worse of flange and web.

    Its limits of slenderness are those of AISC 341 for highly and moderately ductile members, which a box has too.
    """
    profile = profile_of(section)
    compact_flange, compact_web = aisc360.ductile_limits(profile, 0.0, highly=True)
    slender_flange, slender_web = aisc360.ductile_limits(profile, 0.0, highly=False)
    toward_slender = max(
        np.interp(aisc360.flange_slenderness(profile), (compact_flange, slender_flange), (0, 1)),
        np.interp(aisc360.web_slenderness(profile), (compact_web, slender_web), (0, 1)),
    )
    state = asce41.LIMIT_STATES.index(limit_state)
    multiple = np.interp(toward_slender, (0, 1), (_COMPACT_BEAMS[state], _SLENDER_BEAMS[state]))
    return float(multiple) * rotation_at_yield


def steel_column_plastic_rotation(section: SteelSection, axial_share: float, length: float, limit_state: str) -> float:
    """Table 9-7.1 for an I on its strong axis: 0.5 a, 0.75 b and b, under gravity's share of the squash load.

    Above 0.6 of it, none. A section that is not compact takes the lesser of both sets of equations, where the table
    interpolates.
    """
    if axial_share > 0.6:
        return 0.0
    share = max(axial_share, 0.0)
    root = np.sqrt(section.modulus / section.yield_stress)
    free = 1 - share  # 1 - PG/Pye
    lateral = length / section.least_radius  # L/ry
    web = section.web_slenderness  # h/tw
    flange = section.flange_slenderness  # bf/2tf
    a = min(0.8 * free**2.2 / (0.1 * lateral + 0.8 * web) - 0.0035, 0.07)
    b = min(7.4 * free**2.3 / (0.5 * lateral + 2.9 * web) - 0.006, 0.07)
    compact_web = 2.45 * (1 - 0.71 * share) if share < 0.2 else max(0.77 * (2.93 - share), 1.49)
    if flange > 0.30 * root or web > compact_web * root:
        a = min(a, 1.2 * free**1.2 / (1.4 * lateral + 0.1 * web + 0.9 * flange) - 0.0023)
        b = min(b, 2.5 * free**1.8 / (0.1 * lateral + 0.2 * web + 2.7 * flange) - 0.0097)
    allowed = {"IO": 0.5 * a, "LS": 0.75 * b, "CP": b}
    return max(0.0, float(allowed[limit_state]))


def steel_plastic_rotation(
    section: SteelSection, axial_share: float, rotation_at_yield: float, limit_state: str
) -> float:
    """EC8-3, Table B.1. It allows none in a section of class 3 or 4, or above 0.3 of the squash load."""
    profile = profile_of(section)
    number = ec3.section_class(profile, axial_share * profile.squash_load)
    if number not in _BY_SECTION_CLASS or axial_share > 0.3:
        return 0.0
    return _BY_SECTION_CLASS[number][ec8.LIMIT_STATES.index(limit_state)] * rotation_at_yield
