"""An RC hinge's law as the two springs, side by side, that both engines run.

One is peak-oriented, and unloads at its first stiffness times (peak/first corner)^-exponent. The other is the surplus
of the less cracked member up to that corner, and is origin-oriented. Neither can create energy.
"""

from dataclasses import dataclass

from dampframe.basics.roots import bisected
from dampframe.structure.laws import Degrading, Point

LASTING_SURPLUS = 1e-3  # of the force at the first corner: a damage law cannot fall to nothing
_PAST_CRACKING = 1.05  # the first corner's least deformation over that at cracking


@dataclass(frozen=True)
class LoopParts:
    """The peak-oriented spring: its first `stiffness`, and its `corners` on the positive and the negative side.

    The surplus is elastic up to the law's cracking, falls to `lasting` at the first corner, and stays there.
    """

    stiffness: float
    corners: tuple[tuple[Point, ...], ...]
    lasting: tuple[float, ...]


def loop_parts(law: Degrading) -> LoopParts:
    takeda_secant = _takeda_secant(law) if law.takeda else None
    sides, lasting = [], []
    for side, strength in enumerate(law.yield_strengths):
        corners = [(law.yield_deformations[side], strength)]
        if takeda_secant:
            corners.insert(0, _on_cracked_branch(law, strength, takeda_secant))
        if law.peaks:
            corners.append(law.peaks[side])
        _, first_force = corners[0]
        surplus = LASTING_SURPLUS * first_force
        sides.append(tuple((deformation, force - surplus) for deformation, force in corners))
        lasting.append(surplus)
    first_secant = takeda_secant or law.secant_ratio * law.stiffness
    return LoopParts((1 - LASTING_SURPLUS) * first_secant, tuple(sides), tuple(lasting))


def _on_cracked_branch(law: Degrading, strength: float, secant: float) -> Point:
    """The point between cracking and yield that has this secant stiffness."""
    cracking = law.cracking_strength / law.stiffness
    yielding = strength / (law.secant_ratio * law.stiffness)
    slope = (strength - law.cracking_strength) / (yielding - cracking)
    deformation = (law.cracking_strength - slope * cracking) / (secant - slope)
    return deformation, secant * deformation


def _takeda_secant(law: Degrading) -> float | None:
    """The secant at the first corner with which the unloading slope at yield is Takeda's (Mc + My)/(theta_c + theta_y).

    The corner lies on the cracked branch. If none gives that much, it lies just past cracking. None if the slope
    would then be less than the secant at yield: the yield point is then the first corner.
    """
    yield_secant = law.secant_ratio * law.stiffness

    def unloading_at_yield(strength: float, secant: float) -> float:
        corner, _ = _on_cracked_branch(law, strength, secant)
        corner_over_yield = corner * yield_secant / strength
        return float(secant * corner_over_yield**law.unloading_exponent)

    mean_strength = sum(law.yield_strengths) / 2
    cracking_rotation = law.cracking_strength / law.stiffness
    yield_rotation = mean_strength / yield_secant
    takedas_slope = (law.cracking_strength + mean_strength) / (cracking_rotation + yield_rotation)

    def is_too_soft(secant: float) -> bool:
        return unloading_at_yield(mean_strength, secant) < takedas_slope

    stiffest = law.stiffness / _PAST_CRACKING
    if stiffest <= yield_secant:
        return None
    _, secant = bisected(is_too_soft, yield_secant, stiffest, halvings=50)
    is_steeper = all(unloading_at_yield(strength, secant) > yield_secant for strength in law.yield_strengths)
    return secant if is_steeper else None
