"""The equations of Zsarnóczay's steel law (Steel4 of OpenSees, without its memory of earlier branches).

They are in units of the yield point, so the elastic slope is 1. Each constant is a pair: tension, then compression.
A branch of Menegotto and Pinto leaves the last turn along the elastic line, and bends at its `corner` into a hardening
line, which in turn bends into the ultimate strength at the strain `limit`. Plastic travel moves the corner out.

The compiled engine compiles these functions as they are, and `adjusted_strengths` runs them as plain Python.
"""

from dataclasses import asdict
from typing import Any

from dampframe.structure.laws import Restrained

_AT_REST = 2e-12  # round-off under gravity does not choose the first direction
_STATE = ("strain", "stress", "heading", "turn_strain", "turn_stress", "centre", "offset", "isotropic_offset")
_CORNERS = ("first_corner", "corner_strain", "corner_stress", "limit", "travel", "slip", "origin", "most", "least")


def constants(law: Restrained) -> dict[str, Any]:
    tension, compression = (asdict(side) for side in law.sides)
    return {name: (tension[name], compression[name]) for name in tension}


def at_rest() -> dict[str, Any]:
    """`heading` is 1 toward tension and -1 toward compression. `centre` is the stress from which a corner is measured.

    `travel` is the plastic travel of the finished branches, and `slip` that of this one, from its `first_corner`.
    The two offsets keep the elastic range whole at a turn, although the two sides harden differently.
    `origin` is the strain that was spent beyond the limits, and `most` and `least` are the extreme strains.
    """
    return dict.fromkeys((*_STATE, *_CORNERS), 0.0)


def rounded(slope: float, reach: float, sharpness: float) -> float:
    """Menegotto and Pinto: the secant of a line of this `slope` that levels off where `reach` is 1.

    It is slope/(1 + |reach|^R)^(1/R), with the `sharpness` R.
    """
    if abs(reach) > 1:  # the same, written so that the power cannot overflow
        return float(slope / abs(reach) / (1 + abs(reach) ** -sharpness) ** (1 / sharpness))
    return float(slope / (1 + abs(reach) ** sharpness) ** (1 / sharpness))


def isotropic_gain(law: Any, side: int, travel: float) -> float:
    """The strength gained by a plastic `travel`: none on the yield plateau, then fast, then slowly."""
    beyond = max(travel - law.plateau[side], 0.0)
    first, last = law.isotropic[side], law.last_isotropic[side]
    saturating = rounded(first - last, first * beyond / law.saturation[side], law.saturation_sharpness[side])
    return float(beyond * (last + saturating))


def corner_stress(law: Any, state: Any, slip: float) -> float:
    """Where the branch's elastic line meets its hardening line."""
    side = 0 if state.heading > 0 else 1
    strength = 1 + isotropic_gain(law, side, state.travel + slip) + state.offset + state.isotropic_offset
    from_zero = state.heading * state.centre + strength
    return float(state.heading * min(from_zero, law.ultimate[side]))


def turn_back(law: Any, state: Any) -> None:
    """Ends the branch at the last step's point, and begins the opposite one."""
    before = state.heading
    old, new = (0, 1) if before > 0 else (1, 0)

    # The elastic line through the turn meets the old branch's asymptote at the stress `met`.
    if before * (state.strain - state.corner_strain) < 0:
        met = state.corner_stress
    elif before * (state.strain - state.limit) < 0:
        on_line = state.corner_stress + law.kinematic[old] * (state.strain - state.corner_strain)
        met = state.stress + (on_line - state.stress) / (1 - law.kinematic[old])
    else:
        met = before * law.ultimate[old]
    if before * (state.strain - state.limit) >= 0:
        state.origin += state.strain - state.limit
    state.centre += met - state.corner_stress + before * state.offset

    # The new branch starts here.
    state.heading = -before
    state.turn_strain, state.turn_stress = state.strain, state.stress
    state.travel += state.slip
    state.isotropic_offset += isotropic_gain(law, old, state.travel) - isotropic_gain(law, new, state.travel)
    pulled, pushed = law.kinematic[0], law.kinematic[1]
    plastic_strain = state.strain - state.stress - state.origin
    state.offset = plastic_strain * (pulled - pushed) / ((1 - pulled) * (1 - pushed))
    state.most = max(state.most, state.strain)
    state.least = min(state.least, state.strain)
    state.first_corner = state.strain + corner_stress(law, state, 0.0) - state.stress


def follow_branch(law: Any, state: Any, strain: float) -> None:
    """Moves the state to this strain on its branch."""
    side = 0 if state.heading > 0 else 1
    slope = law.kinematic[side]

    # The branch's two bends: at the corner, and at the ultimate strength.
    state.slip = max(state.heading * (strain - state.first_corner), 0.0)
    state.corner_stress = corner_stress(law, state, state.slip)
    state.corner_strain = state.turn_strain + state.corner_stress - state.turn_stress
    state.limit = state.corner_strain + (state.heading * law.ultimate[side] - state.corner_stress) / slope

    # The corner is the rounder, the farther the steel has been strained this way: R = R0 (1 - r1 xi/(r2 + xi)).
    farthest = state.most if state.heading > 0 else state.least
    excursion = abs(farthest - state.first_corner)
    lost = law.sharpness_lost[side] * excursion / (law.half_lost_at[side] + excursion)
    sharpness = law.sharpness[side] * (1 - lost)

    # The stress is that of two curves side by side, each of which levels off at one bend.
    moved = strain - state.turn_strain
    hardening = rounded(slope, moved / (state.limit - state.turn_strain), law.ultimate_sharpness[side])
    yielding = rounded(1 - slope, moved / (state.corner_strain - state.turn_strain), sharpness)
    state.strain = strain
    state.stress = state.turn_stress + (hardening + yielding) * moved


def choose_branch(law: Any, state: Any, strain: float) -> bool:
    """Begins the branch that leads to this strain, unless the state is on it. False while the law is at rest."""
    if state.heading == 0:
        if abs(strain) < _AT_REST:
            return False
        state.heading = state.first_corner = 1.0 if strain > 0 else -1.0
        state.most, state.least = max(state.heading, 0.0), min(state.heading, 0.0)
    elif (strain - state.strain) * state.heading < 0:
        turn_back(law, state)
    return True


EQUATIONS = (rounded, isotropic_gain, corner_stress, turn_back, follow_branch, choose_branch)
