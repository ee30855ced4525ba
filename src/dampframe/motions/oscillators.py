"""Compiled oscillators of unit mass. Importing this module imports numba.

    u'' + 2 zeta omega u' + f(u) = -a(t)        u in m; the ground's acceleration a in m/s2, linear between samples

An elastic one has f = omega^2 u. Its exact state after a step is linear in (u, v, a at the start, a at the end), and
`to_u` and `to_v` hold those four coefficients. A peak inside a step is that of the cubic through the step's ends.
"""

import math

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.compiling.jit import cached

_LONGEST_PHASE = 0.6  # radians in a step; a cubic then finds a peak inside the step to 0.03%


@cached()
def _exact_step(omega: float, damping: float, step: float, u: float, v: float, start: float, end: float) -> tuple:
    """Displacement and velocity after a step over which the ground acceleration runs from `start` to `end`."""
    damped = omega * math.sqrt(1 - damping**2)
    # The forced part is offset + rate t.
    rate = -(end - start) / step / omega**2
    offset = -start / omega**2 - 2 * damping * rate / omega
    # The free part makes up the rest of the first state, with these amplitudes.
    cosine = u - offset
    sine = (v - rate + damping * omega * cosine) / damped
    decay = math.exp(-damping * omega * step)
    c = decay * math.cos(damped * step)
    s = decay * math.sin(damped * step)
    free = cosine * c + sine * s
    free_velocity = damped * (sine * c - cosine * s) - damping * omega * free
    return free + offset + rate * step, free_velocity + rate


@cached()
def _peak_inside(u0: float, v0: float, u1: float, v1: float, step: float) -> tuple:
    """The turning point of the cubic through a step's ends, whose velocities differ in sign, and where it lies."""
    # u(x) = u0 + step v0 x + b x^2 + c x^3, for x from 0 to 1
    b = 3 * (u1 - u0) - step * (2 * v0 + v1)
    c = 2 * (u0 - u1) + step * (v0 + v1)
    root = math.sqrt(max(b * b - 3 * c * step * v0, 0.0))
    divisor = math.copysign(root, v0) - b
    x = min(1.0, max(0.0, step * v0 / divisor)) if divisor else 0.0
    return u0 + x * (step * v0 + x * (b + x * c)), x


@cached()
def _step_coefficients(omega: float, damping: float, step: float) -> tuple:
    """`to_u` and `to_v`: the state after a step, for a unit value of each of u, v, and a at its start and its end."""
    to_u, to_v = np.empty(4), np.empty(4)
    to_u[0], to_v[0] = _exact_step(omega, damping, step, 1.0, 0.0, 0.0, 0.0)
    to_u[1], to_v[1] = _exact_step(omega, damping, step, 0.0, 1.0, 0.0, 0.0)
    to_u[2], to_v[2] = _exact_step(omega, damping, step, 0.0, 0.0, 1.0, 0.0)
    to_u[3], to_v[3] = _exact_step(omega, damping, step, 0.0, 0.0, 0.0, 1.0)
    return to_u, to_v


@cached()
def _parts(period: float, dt: float) -> int:
    """Into how many steps the time between two samples is cut."""
    return math.ceil(2 * math.pi / period * dt / _LONGEST_PHASE)


@cached()
def _free_peak(omega: float, damping: float, u: float, v: float) -> tuple:
    """The largest displacement of a free vibration from this state, and its time."""
    damped = omega * math.sqrt(1 - damping**2)
    phase_of_turn = math.atan2(v * damped, omega**2 * u + damping * omega * v) % math.pi
    wait = phase_of_turn / damped
    turn = _exact_step(omega, damping, wait, u, v, 0.0, 0.0)[0] if wait else u
    return (turn, wait) if abs(turn) > abs(u) else (u, 0.0)


@cached(fastmath={"contract"})
def elastic_peaks(ground: Array, dt: float, periods: Array, damping: float, floors: Array) -> tuple:
    """For each period: the signed peak displacement, its time, and the relative input energy at the end; and as rows
    of period index, displacement and time, all turning points beyond that period's entry of `floors`.

    The solution is exact for a ground acceleration that is linear between samples (Nigam and Jennings).
    Peaks between samples, and in the free vibration after the record, count. The input energy, in J/kg, is integrated
    by parts, and the equation of motion gives the integral of u over a step h:

        E = -integral of a v dt = -a u at the end + integral of a' u dt
        integral of u dt = -(mean a h + dv + 2 zeta omega du) / omega^2
    """
    peaks, times, energies = np.zeros(len(periods)), np.zeros(len(periods)), np.zeros(len(periods))
    beyond = [0.0 for _ in range(0)]
    first = 0
    while first < len(periods):
        # Neighbours with the same step advance side by side, which lets the processor take several at once.
        parts, count = _parts(periods[first], dt), 1
        while first + count < len(periods) and _parts(periods[first + count], dt) == parts:
            count += 1
        step = dt / parts
        to_u, to_v = np.empty((4, count)), np.empty((4, count))
        omega, drag = np.zeros(count), np.zeros(count)
        u, v = np.zeros(count), np.zeros(count)
        u_old, v_old = np.zeros(count), np.zeros(count)
        work = np.zeros(count)  # the integral of a' u dt, times dt omega^2
        thresholds = np.zeros(count)  # a turning point below this is of no interest
        for one in range(count):
            omega[one] = 2 * math.pi / periods[first + one]
            drag[one] = 2 * damping * omega[one]
            own_to_u, own_to_v = _step_coefficients(omega[one], damping, step)
            for row in range(4):
                to_u[row, one], to_v[row, one] = own_to_u[row], own_to_v[row]
        for sample in range(len(ground) - 1):
            change = ground[sample + 1] - ground[sample]
            for part in range(parts):
                start = ground[sample] + change * part / parts
                end = start + change / parts
                turning = 0  # counted without a branch, so that the loop stays vectorized
                for one in range(count):
                    u0, v0 = u[one], v[one]
                    u1 = to_u[0, one] * u0 + to_u[1, one] * v0 + to_u[2, one] * start + to_u[3, one] * end
                    v1 = to_v[0, one] * u0 + to_v[1, one] * v0 + to_v[2, one] * start + to_v[3, one] * end
                    work[one] -= change * ((start + end) / 2 * step + v1 - v0 + drag[one] * (u1 - u0))
                    turning += (abs(u0) + abs(v0) * step > thresholds[one]) & (v0 * v1 <= 0)
                    u_old[one], v_old[one] = u0, v0
                    u[one], v[one] = u1, v1
                for one in range(count if turning else 0):
                    reach = abs(u_old[one]) + abs(v_old[one]) * step
                    if reach > thresholds[one] and v_old[one] * v[one] <= 0:
                        turn, x = _peak_inside(u_old[one], v_old[one], u[one], v[one], step)
                        index = first + one
                        time = sample * dt + (part + x) * step
                        if abs(turn) > abs(peaks[index]):
                            peaks[index], times[index] = turn, time
                            thresholds[one] = min(abs(turn), floors[index])
                        if abs(turn) > floors[index]:
                            beyond.extend([float(index), turn, time])

        # The record has ended, and the oscillators swing on freely.
        for one in range(count):
            index = first + one
            energies[index] = max(0.0, work[one] / (dt * omega[one] ** 2) - ground[-1] * u[one])
            free, delay = _free_peak(omega[one], damping, u[one], v[one])
            if abs(free) > abs(peaks[index]):
                peaks[index] = free
                times[index] = (len(ground) - 1) * dt + delay
        first += count
    return peaks, times, energies, np.array(beyond).reshape(-1, 3)


@cached()
def _advanced(to_u: Array, to_v: Array, u: float, v: float, start: float, end: float) -> tuple:
    """`_exact_step`, by its coefficients."""
    new_u = to_u[0] * u + to_u[1] * v + (to_u[2] * start + to_u[3] * end)
    new_v = to_v[0] * u + to_v[1] * v + (to_v[2] * start + to_v[3] * end)
    return new_u, new_v


@cached()
def orbit_peaks(first: Array, second: Array, dt: float, periods: Array, damping: float) -> Array:
    """For each period: the largest distance from rest of an oscillator that two components shake at right angles.

    The squared distance swings twice a period, so the steps are those of half the period. The free vibration after
    the record has its largest distance within half a damped period.
    """
    peaks = np.zeros(len(periods))
    last = len(first) - 1
    for index, period in enumerate(periods):
        parts = _parts(period / 2, dt)
        step = dt / parts
        to_u, to_v = _step_coefficients(2 * math.pi / period, damping, step)
        free_samples = math.ceil(period / 2 / math.sqrt(1 - damping**2) / dt)
        ux = vx = uy = vy = 0.0
        square = rate = largest = 0.0  # the squared distance, its rate of change, and its peak
        for sample in range(last + free_samples):
            ground_x = ground_y = change_x = change_y = 0.0
            if sample < last:
                ground_x, ground_y = first[sample], second[sample]
                change_x = (first[sample + 1] - ground_x) / parts
                change_y = (second[sample + 1] - ground_y) / parts
            for _ in range(parts):
                ux, vx = _advanced(to_u, to_v, ux, vx, ground_x, ground_x + change_x)
                uy, vy = _advanced(to_u, to_v, uy, vy, ground_y, ground_y + change_y)
                ground_x += change_x
                ground_y += change_y
                square_before, rate_before = square, rate
                square = ux * ux + uy * uy
                rate = 2 * (ux * vx + uy * vy)
                largest = max(largest, square)
                if rate_before > 0 >= rate:
                    inside = _peak_inside(square_before, rate_before, square, rate, step)[0]
                    largest = max(largest, inside)
        peaks[index] = math.sqrt(largest)
    return peaks


@cached()
def bilinear_response(
    ground: Array, dt: float, period: float, damping: float, strength: float, hardening: float
) -> tuple:
    """Peak displacement, input energy and hysteretic energy, by average acceleration at 100 steps a period or more.

    The law is bilinear with kinematic hardening: a linear spring k_l beside an elastic-plastic one with the force f.
    `strength` is their yield force over the mass, in m/s2. With the damping c, a step h moves by du:

        (4/h^2 + 2 c/h + k_l) du + df = 4 v/h - 2 (mean a + k_l u + f)

    That is solved as elastic, and again with f at its limit if it passes that. So no step iterates.
    """
    omega = 2 * math.pi / period
    parts = math.ceil(100 * dt / period)
    step = dt / parts
    linear = hardening * omega**2
    yielding = (1 - hardening) * omega**2
    limit = (1 - hardening) * strength
    viscous = 2 * damping * omega
    dynamic = 4 / step**2 + 2 * viscous / step + linear
    elastic_flexibility = 1 / (dynamic + yielding)
    plastic_flexibility = 1 / dynamic
    u = v = force = peak = supplied = dissipated = 0.0
    last = len(ground) - 1
    for sample in range(last + math.ceil(2 * period / dt)):
        start = change = 0.0  # in the two periods of free vibration
        if sample < last:
            start = ground[sample]
            change = (ground[sample + 1] - start) / parts
        for part in range(parts):
            mean = start + change * (part + 0.5)
            load = 4 / step * v - 2 * (mean + linear * u + force)
            move = load * elastic_flexibility
            trial = force + yielding * move
            if abs(trial) > limit:
                trial = math.copysign(limit, trial)
                move = (load - (trial - force)) * plastic_flexibility
                slip = move - (trial - force) / yielding
                dissipated += limit * abs(slip)
            supplied -= mean * move
            u += move
            v = 2 / step * move - v
            force = trial
            peak = max(peak, abs(u))
    return peak, supplied, dissipated
