"""The shear that a continuous FRP wrap carries, with its fibres across the member and a crack at 45 degrees.

SI units. tf is the thickness of all plies, Ef their modulus and ffu their strength. Each function gives zero for an end
without a wrap. EC8-3's debonding of a closed wrap is confirmed in an open implementation. That of a U, gamma_fd, the
hinge's rule and ACI 440.2R are from memory.
"""

from typing import NamedTuple

import numpy as np

from dampframe.assessment.acceptance.rc_end import RcEnd, Values
from dampframe.basics.units import MPA

DEBONDING_FACTOR = 1.5  # gamma_fd
_MM = 1e-3
_SINE_SHAPE = 1 - 2 / np.pi  # of the stress along the bonded length


def tensile_strength(concrete_strength: Values) -> Values:
    """Eurocode 2: fctm = 0.3 fc^(2/3), in MPa."""
    return 0.3 * (concrete_strength / MPA) ** (2 / 3) * MPA


class Debonding(NamedTuple):
    """The `thickness` tf that counts, the `height` z, the `peeling` stress fdd, the length Le that is `bonded`, and the
    effective `stress` fe."""

    thickness: Values
    height: Values
    peeling: Values
    bonded: Values
    stress: Values


def debonding(end: RcEnd, concrete_tension: Values) -> Debonding:
    """EC8-3, A.4.4.2. In N and mm, with z = 0.9 d or the height of a U:

    kb = sqrt(1.5/(1 + z/100))
    fdd = min(sqrt(0.6 Ef fctm kb/tf), ffu)/1.5       the stress at which it peels off
    Le = sqrt(Ef tf/sqrt(7.2 fctm kb))                the length that bonds
    U:      fe = fdd (1 - 0.363 Le/z)
    closed: fe = fdd (1 - 0.363 Le/2z) + 0.5 max(0, fR - fdd)(1 - Le/z), with fR = (0.2 + 1.6 R/b) ffu

    tf counts up to the thickness that carries the most.
    """
    height = np.minimum(0.9 * end.effective_depth, end.wrap_height) / _MM
    modulus = np.maximum(end.wrap_modulus / MPA, 1.0)
    strength = np.maximum(end.wrap_strength / MPA, 1.0)
    bond = concrete_tension / MPA * np.sqrt(1.5 / (1 + height / 100))  # fctm kb
    at_corners = (0.2 + 1.6 * end.wrap_radius / end.width) * strength  # fR

    def peeling_at(thickness: Values) -> Values:
        return np.minimum(np.sqrt(0.6 * modulus * bond / thickness), strength) / DEBONDING_FACTOR

    bonded_all_over = height**2 * np.sqrt(7.2 * bond) / modulus  # the tf at which Le = z
    best_share = np.where(end.is_wrapped_round, _best_bonded_share(peeling_at(bonded_all_over) / at_corners), 1.0)
    thickness = np.minimum(end.wrap_thickness / _MM, best_share**2 * bonded_all_over)

    peeling = peeling_at(np.maximum(thickness, 1e-9))  # fdd
    share = np.sqrt(thickness / bonded_all_over)  # Le/z
    in_a_u = peeling * (1 - _SINE_SHAPE * share)
    of_corners = np.maximum(at_corners - peeling, 0) * (1 - share) / 2
    closed = peeling * (1 - _SINE_SHAPE * share / 2) + of_corners
    stress = np.where(end.is_wrapped_round, closed, in_a_u)
    return Debonding(thickness * _MM, height * _MM, peeling * MPA, share * height * _MM, stress * MPA)


def _best_bonded_share(peeling_share: Values) -> Values:
    """The u = Le/z, up to 1, at which a closed wrap carries the most. `peeling_share` a is fdd/fR where Le = z.

    tf grows as u^2 and fdd falls as 1/u, so Vf goes with a u + (1 + 0.637 a) u^2 - u^3.
    """
    middle = 1 + (1 - _SINE_SHAPE) * peeling_share
    return np.minimum((middle + np.sqrt(middle**2 + 3 * peeling_share)) / 3, 1.0)


def ec8_shear(end: RcEnd, concrete_tension: Values) -> Values:
    """EC8-3, A.4.4.2: Vf = 2 tf z fe, where the sheet peels off."""
    sheet = debonding(end, concrete_tension)
    return 2 * sheet.thickness * sheet.height * sheet.stress


def ec8_hinge_shear(end: RcEnd, concrete_tension: Values) -> Values:
    """EC8-3, A.4.4.2: in a hinge a closed wrap adds 0.5 rho_f b z ffu/1.5 to the hoops' share; rho_f b = 2 tf."""
    closed = end.wrap_thickness * end.lever_arm * end.wrap_strength / DEBONDING_FACTOR
    return np.where(end.is_wrapped_round, closed, ec8_shear(end, concrete_tension))


def aci_shear(end: RcEnd, depth: Values) -> Values:
    """ACI 440.2R, 11.4: psi 2 tf Ef eps dfv, for the effective `depth` d. In N and mm:

    closed: psi = 0.95, dfv = d, and eps = min(0.004, 0.75 ffu/Ef)
    U:      psi = 0.85, dfv = d less what lies above the U, and eps is also at most k1 k2 Le/11900, with
            Le = 23300/(tf Ef)^0.58, k1 = (fc/27)^(2/3) and k2 = 1 - Le/dfv
    """
    rigidity = end.wrap_thickness * end.wrap_modulus
    strain = np.minimum(0.004, 0.75 * end.wrap_strength / np.maximum(end.wrap_modulus, 1.0))
    height = depth - (end.depth - end.wrap_height)  # dfv
    bonded = 23300 / np.maximum(rigidity / (MPA * _MM), 1.0) ** 0.58  # Le, in mm
    k1 = (end.concrete_strength / (27 * MPA)) ** (2 / 3)
    k2 = np.maximum(1 - bonded * _MM / height, 0)
    strain_in_a_u = np.minimum(strain, k1 * k2 * bonded / 11900)
    reduced_strain = np.where(end.is_wrapped_round, 0.95 * strain, 0.85 * strain_in_a_u)  # psi eps
    return 2 * rigidity * height * reduced_strain
