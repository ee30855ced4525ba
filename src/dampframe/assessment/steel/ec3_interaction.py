"""Axial force and bending together by EN 1993-1-1:2005: the section by 6.2.9, and the member by 6.3.3 and Annex B.

`axial` is always an axial force over its strength (n), and `bending` a moment over its strength (m). `uniformity` is
Cm. Annex B's kyy and kzy are confirmed in an open implementation; the section's rules and kzz are from memory.
"""

import numpy as np

from dampframe.assessment.steel.ec3 import EurocodeStrengths, lateral_moment, reaches_plastic_moment
from dampframe.assessment.steel.profile import Demand, Interplay, Values


def section_ratio(strength: EurocodeStrengths, axial: Values, bending: Values, is_plastic: Values) -> Values:
    """Eqs. 6.36 to 6.39 in classes 1 and 2, each solved so that its limit is 1; and else n + m.

    strong axis    m <= min(1, (1 - n) / (1 - a / 2))        a is the web's share of the area
    weak axis      m <= 1 - (max(0, n - a) / (1 - a))^2
    """
    share = strength.web_share
    strong = np.maximum(bending, axial + (1 - share / 2) * bending)
    weak = np.maximum(axial, bending + (np.maximum(axial - share, 0.0) / (1 - share)) ** 2)
    plastic = np.where(strength.is_weak, weak, strong)
    return np.where(is_plastic, plastic, axial + bending)


def in_plane_factor(strength: EurocodeStrengths, axial: Values, uniformity: Values, is_plastic: Values) -> Values:
    """Table B.1: kyy, or kzz of an I on its weak axis, with lambda up to 1.

    In classes 1 and 2, kyy = Cm (1 + (lambda - 0.2) n) and kzz = Cm (1 + (2 lambda - 0.6) n). Else both are
    Cm (1 + 0.6 lambda n).
    """
    slenderness = np.minimum(strength.in_plane_slenderness, 1.0)
    plastic = np.where(strength.is_weak, 2 * slenderness - 0.6, slenderness - 0.2)
    growth = np.where(is_plastic, plastic, 0.6 * slenderness)
    return uniformity * (1 + growth * np.minimum(axial, 1.0))


def twisting_factor(strength: EurocodeStrengths, axial: Values, uniformity: Values, is_plastic: Values) -> Values:
    """Table B.2, for an I that can twist: kzy = 1 - 0.1 lambda_z n / (CmLT - 0.25), with 0.05 in classes 3 and 4."""
    slenderness = strength.lateral_slenderness
    slope = np.where(is_plastic, 0.1, 0.05) * np.minimum(slenderness, 1.0)
    factor = 1 - slope * np.minimum(axial, 1.0) / (uniformity - 0.25)
    return np.where(is_plastic & (slenderness < 0.4), np.minimum(factor, 0.6 + slenderness), factor)


def interplay(strength: EurocodeStrengths, demand: Demand) -> Interplay:
    """The largest of the section's ratio, and of Eqs. 6.54, 6.61 and 6.62. The class follows the axial force."""
    compression = np.maximum(demand.compression, 0.0)
    is_plastic = reaches_plastic_moment(strength, compression)
    elastic = np.where(compression <= strength.elastic_up_to, strength.elastic_moment, strength.effective_moment)
    section = np.where(is_plastic, strength.plastic_moment, elastic)  # W fy

    # Eq. 6.54: M / Mb,Rd
    lateral = lateral_moment(section, demand.gradient * strength.critical_moment, strength.imperfection)
    tipping = demand.lateral_moment / lateral
    bending = np.maximum(demand.moment / section, tipping)

    # Eq. 6.61, buckling in the frame's plane: ny + kyy m
    n_y = compression / strength.in_plane
    k_yy = in_plane_factor(strength, n_y, demand.uniformity, is_plastic)
    in_plane = n_y + k_yy * bending

    # Eq. 6.62, buckling out of it: nz + kzy m, by Table B.1 if it cannot twist, and by the worse table if it can
    n_z = compression / strength.lateral
    elastic_share = np.where(strength.is_weak, 1.0, 0.8)
    k_rigid = np.where(is_plastic, 0.6, elastic_share) * k_yy
    k_twisting = strength.can_twist * twisting_factor(strength, n_z, demand.lateral_uniformity, is_plastic)
    sideways = n_z + np.maximum(k_rigid * bending, k_twisting * tipping)

    # 6.2.9: the end sections
    is_compressed = demand.compression >= 0
    gross = np.where(is_compressed & ~is_plastic, strength.squash, strength.tension)
    ends = section_ratio(strength, np.abs(demand.compression) / gross, demand.moment / section, is_plastic)

    ratio = np.maximum(np.maximum(ends, tipping), np.maximum(in_plane, sideways))
    axial_strength = np.where(is_compressed, strength.compression, strength.tension)
    return Interplay(ratio, axial_strength, section, lateral)
