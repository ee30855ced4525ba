"""The members' results in each step, their extremes, and the energy that their cracks give back."""

import math

from dampframe.analysis import member_ends
from dampframe.analysis.member_ends import AXIAL, DUCTILITY, MOMENT, ROTATION, SHEAR, MemberTerms
from dampframe.basics.arrays import Array, Indices
from dampframe.compiling import jit

_largest_shear = jit.inner(member_ends.largest_shear)
_chord_rotation = jit.inner(member_ends.chord_rotation)
_ductility = jit.inner(member_ends.ductility)


@jit.cached(**jit.BARE)
def fill_members(forces: Array, deformations: Array, terms: MemberTerms, results: Array) -> None:
    """Fills `results` (result, step, member), at the places that `member_ends` names."""
    for step in range(results.shape[1]):
        _fill_row(forces, deformations, step, terms, results, step)


@jit.cached(**jit.BARE)
def widen_members(forces: Array, deformations: Array, terms: MemberTerms, room: Array, extremes: Array) -> None:
    """`widen` by the results of `fill_members`. They pass through `room` (result, 1, member), a step at a time."""
    for step in range(forces.shape[1]):
        _fill_row(forces, deformations, step, terms, room, 0)
        _widen(room, extremes)


@jit.inner
def _fill_row(forces: Array, deformations: Array, step: int, terms: MemberTerms, results: Array, row: int) -> None:
    """The results of one frame. Each loop writes one of them, so that it compiles to vector instructions."""
    count = len(terms.shares)
    for component in range(3):  # the axial force and the moments
        force, of_all_frames = results[AXIAL + component, row], forces[component, step]
        for member in range(count):
            force[member] = of_all_frames[member] * terms.shares[member]
    shear, at_start, at_end = results[SHEAR, row], results[MOMENT, row], results[MOMENT + 1, row]
    for member in range(count):
        both = at_start[member] + at_end[member]
        shear[member] = _largest_shear(both, terms.lengths[member], terms.load_shears[member])
    for end in range(2):
        near, far = results[MOMENT + end, row], results[MOMENT + 1 - end, row]
        rotation, ductility = results[ROTATION + end, row], results[DUCTILITY + end, row]
        for member in range(count):
            rotation[member] = _chord_rotation(
                deformations[1 + end, step, member],
                near[member],
                far[member],
                terms.near_flexibilities[end, member],
                terms.far_flexibilities[member],
                terms.load_rotations[end, member],
            )
        for member in range(count):
            ductility[member] = _ductility(rotation[member], terms.forward[end, member], terms.backward[end, member])


@jit.cached(**jit.BARE)
def widen(values: Array, extremes: Array) -> None:
    """Widens `extremes` (least or greatest, part, item) to hold all `values` (part, step, item)."""
    _widen(values, extremes)


@jit.inner
def _widen(values: Array, extremes: Array) -> None:
    for part in range(len(values)):
        least, greatest = extremes[0, part], extremes[1, part]
        for step in range(values.shape[1]):
            row = values[part, step]
            for item in range(len(row)):
                least[item] = row[item] if row[item] < least[item] else least[item]
                greatest[item] = row[item] if row[item] > greatest[item] else greatest[item]


@jit.cached(**jit.BARE)
def keep_worst_ends(forces: Array, places: Indices, constants: Array, inverse_strengths: Array, worst: Array) -> None:
    """Keeps in `worst` each column end's greatest share of its strength, with the axial force and the moment then.

    `places` has each end's member, its side and its section's table in `inverse_strengths` (table, level, sign). Its
    `constants` turn the basic forces into its axial force and its moment, turn that force into a level (scale and
    shift), and cap a positive and a negative moment.
    """
    top = inverse_strengths.shape[1] - 1.0
    for end in range(len(places)):
        member, side, table = places[end]
        of_axial, of_moment, scale, shift, positive_cap, negative_cap = constants[end]
        for step in range(forces.shape[1]):
            force, moment = of_axial * forces[0, step, member], of_moment * forces[1 + side, step, member]
            level = int(min(max(shift - force * scale, 0.0), top))
            size = abs(min(max(moment, -negative_cap), positive_cap))
            share = size * inverse_strengths[table, level, int(moment < 0)]
            if share > worst[end, 0]:
                worst[end, 0], worst[end, 1], worst[end, 2] = share, force, moment


@jit.cached(**jit.BARE)
def keep_worst_shared_ends(
    forces: Array,
    places: Indices,
    constants: Array,
    inverse_strengths: Array,
    groups: Indices,
    exponents: Array,
    worst: Array,
) -> None:
    """The same for ends of shared columns, whose shares in all frames combine as (sum of share^a)^(1/a).

    A row of `groups` lists the rows of `places` that act together, and -1 for none. `exponents` are (table, level).
    A row of `worst` has the combined share, the axial force, and the moment of each of its group.
    """
    top = inverse_strengths.shape[1] - 1.0
    for group in range(len(groups)):
        first = groups[group, 0]
        for step in range(forces.shape[1]):
            force, combined, exponent = constants[first, 0] * forces[0, step, places[first, 0]], 0.0, 1.0
            for attempt in range(2):  # the plain sum is an upper bound, and spares most steps the powers
                combined = 0.0
                for number in range(groups.shape[1]):
                    end = groups[group, number]
                    if end >= 0:
                        member, side, table = places[end]
                        _, of_moment, scale, shift, positive_cap, negative_cap = constants[end]
                        moment = of_moment * forces[1 + side, step, member]
                        level = int(min(max(shift - force * scale, 0.0), top))
                        size = abs(min(max(moment, -negative_cap), positive_cap))
                        share = size * inverse_strengths[table, level, int(moment < 0)]
                        exponent = exponents[table, level] if attempt and not number else exponent
                        combined += share**exponent if attempt else share
                combined = combined ** (1 / exponent) if attempt else combined
                if combined <= worst[group, 0]:
                    break
            if combined > worst[group, 0]:
                worst[group, 0], worst[group, 1] = combined, force
                for number in range(groups.shape[1]):
                    end = groups[group, number]
                    if end >= 0:
                        member, side, _ = places[end]
                        worst[group, 2 + number] = constants[end, 1] * forces[1 + side, step, member]


@jit.cached(**jit.BARE)
def add_crack_energy(
    moments: Array,
    rotations: Array,
    yield_rotations: Array,
    flexibilities: Array,
    weights: Array,
    peaks: Array,
    factors: Array,
    stored: Array,
) -> None:
    """Adds `factors` times the squared moment to `stored` (step, element), as `unloading._Cracks` describes.

    `peaks` are (moment or rotation, turn, end, member); `factors` and `yield_rotations` are (turn, end, member).
    """
    count = len(weights)
    for step in range(len(stored)):
        for end in range(2):
            moment, rotation = moments[end, step], rotations[end, step]
            for turn in range(2):
                sign, peak_moment, peak_rotation = 1.0 - 2 * turn, peaks[0, turn, end], peaks[1, turn, end]
                passing = 0  # most steps pass no peak, and this loop tells so at a vector's speed
                for i in range(count):
                    passing += (sign * moment[i] > peak_moment[i]) | (sign * rotation[i] > peak_rotation[i])
                for i in range(count if passing else 0):
                    if sign * moment[i] > peak_moment[i] or sign * rotation[i] > peak_rotation[i]:
                        peak_moment[i] = max(peak_moment[i], sign * moment[i])
                        peak_rotation[i] = peak = max(peak_rotation[i], sign * rotation[i])
                        recovered = math.sqrt(peak * min(peak, yield_rotations[turn, end, i]))
                        further = recovered / max(peak_moment[i], 1e-30) - flexibilities[i]
                        factors[turn, end, i] = weights[i] * max(further, 0.0)
            for i in range(count):
                forward, backward = factors[0, end, i], factors[1, end, i]
                stored[step, i] += moment[i] ** 2 * (forward if moment[i] > 0 else backward)
