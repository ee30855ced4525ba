"""Steps 6 and 7 of a refined design: its drifts from the LB push, and its members' forces from all pushes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property, partial

import numpy as np

from dampframe.analysis.results import Pushover, Response
from dampframe.assessment.acceptance.usage import MemberLimits
from dampframe.assessment.capacity.curve import CapacityCurve, between_steps, performance_point
from dampframe.assessment.capacity.higher_modes import higher_mode_drifts
from dampframe.assessment.capacity.linearization import damping_by_step, linearization_demand, yield_ductility
from dampframe.assessment.capacity.peaks import strength_loss_step
from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.design.displacement import equations
from dampframe.design.displacement.refinement.prediction import MemberForces, Oscillator, Prediction
from dampframe.motions.design_spectra import DesignSpectrum
from dampframe.structure.building import Building
from dampframe.structure.frame import Member

LOW_FORCES, LOWEST_FORCES = 1 / 6, 1 / 2  # of the building's height: added to each floor's in two patterns of force
OVERSHOOT = 1.25  # the strongest of a suite of matched motions, over their mean
BEAM_ALLOWANCE, COLUMN_ALLOWANCE, FOUNDATION_ALLOWANCE, AXIAL_ALLOWANCE = 1.15, 1.25, 1.5, 1.1

NOTES = (
    "The pushovers' drift is the largest at three performance points, by equivalent linearization: those of LB in "
    f"the adaptive push and under floor forces m (H + Htop/{1 / LOW_FORCES:g}), and that of UB under m H. The last is "
    "combined with modes 2 to 4 of a shear building with the push's secant stiffnesses, as the root of the sum of "
    "squares. Where [damping] gives less than 5%, the difference is taken off h1eq; more than 5% earns nothing.",
    "Step 7's demand is the largest in the UB pushes, both ways: adaptive, and under floor forces m H and "
    f"m (H + Htop/{1 / LOWEST_FORCES:g}), up to {OVERSHOOT:g} times the design's D1*. "
    "For higher modes, moments and shears are "
    "multiplied by the square of the story's drift with them over that without, and by "
    f"{BEAM_ALLOWANCE:g} in a beam, {COLUMN_ALLOWANCE:g} in any column and {FOUNDATION_ALLOWANCE:g} in a foundation "
    f"beam. The seismic axial forces are multiplied by {AXIAL_ALLOWANCE:g}. These factors are ours, chosen from time "
    "histories under matched motions.",
)


def prediction(
    adaptive: "DesignPush", fixed: Sequence["DesignPush"], upper: Sequence[Pushover], limits: MemberLimits
) -> Prediction:
    """From the `adaptive` LB push, those under `fixed` forces (the last with higher modes), and all of the UB model.

    `limits` give that model's shear strengths.
    """
    read = [adaptive, *fixed]
    peaks = [each.peak_drifts for each in read]
    drifts = None if any(peak is None for peak in peaks) else np.max(np.array(peaks), axis=0)
    shape = np.max([each.drifts_at_aim for each in read], axis=0) if drifts is None else drifts
    lack = max((each.oscillator.needed or 0.0) / each.oscillator.acceleration for each in read)
    reach = OVERSHOOT * adaptive.oscillator.displacement
    return Prediction(
        drifts, shape, lack, adaptive.oscillator, _forces(adaptive.building, upper, reach, fixed[-1].growth, limits)
    )


@dataclass(frozen=True, eq=False)
class DesignPush:
    """A push of `building` to the right, against the drift ratio `aim`. `own_damping` is the study's ratio."""

    building: Building
    push: Pushover
    spectrum: DesignSpectrum
    aim: float
    own_damping: float
    reading: equations.DamperDamping = "root"
    has_higher_modes: bool = True

    @property
    def peak_drifts(self) -> Array | None:
        """The story drift ratios at the performance point, if there is one."""
        point = performance_point(self._curve, partial(linearization_demand, self._curve, self.spectrum, self._damping))
        return between_steps(self._drifts, point.position) if point else None

    @property
    def drifts_at_aim(self) -> Array:
        return between_steps(self._drifts, self._position)

    @property
    def growth(self) -> Array:
        """Each story's drift with the higher modes over that without."""
        return np.asarray(self.drifts_at_aim / between_steps(self._first_mode, self._position))

    @cached_property
    def _sound(self) -> slice:
        return slice(strength_loss_step(self.push))

    @cached_property
    def _curve(self) -> CapacityCurve:
        return CapacityCurve(self.push.d_star[self._sound], self.push.a_star[self._sound])

    @cached_property
    def _damping(self) -> Array:
        """h_1eq at each step. Eq. 4 starts from 5%: what the study has less is taken off."""
        lacking = max(0.0, equations.frame_damping(0.0) - self.own_damping)
        return damping_by_step(self.building, self.push, self.reading)[self._sound] - lacking

    @cached_property
    def _first_mode(self) -> Array:
        return np.abs(self.push.response.drift_ratio[self._sound])

    @cached_property
    def _higher_modes(self) -> Array:
        """Their drift ratios, for the stiffness and the damping where the first mode alone reaches the aim."""
        position, heights = _reaching(self._first_mode, self.aim), np.array(self.building.floors.story_heights)
        shears = self.push.response.story_shear
        stiffnesses = between_steps(shears - shears[0], position) / (
            between_steps(self._first_mode, position) * heights
        )
        reduction = equations.spectrum_reduction(float(between_steps(self._damping, position)))
        masses = np.array(self.building.floor_masses)
        return higher_mode_drifts(masses, np.abs(stiffnesses), self.spectrum, reduction) / heights

    @cached_property
    def _drifts(self) -> Array:
        higher = np.minimum(self._higher_modes, 0.9 * self.aim) if self.has_higher_modes else 0.0
        return np.asarray(np.hypot(self._first_mode, higher))

    @cached_property
    def _position(self) -> float:
        return _reaching(self._drifts, self.aim)

    @cached_property
    def oscillator(self) -> Oscillator:
        push, building, position = self.push, self.building, self._position
        masses, floors = np.array(building.floor_masses), between_steps(push.response.floor_displacement, position)
        height = float(masses * floors @ building.floors.levels / (masses @ floors))
        displacement, acceleration = self._curve.at(position)
        damping = float(between_steps(self._damping, position))
        try:
            period = equations.secant_period(self.spectrum, damping, displacement)
        except InputError:
            needed = None
        else:
            needed = equations.yield_acceleration(period, displacement)
        laws = tuple(device.law for device in building.devices)
        hinges = [[each.role == "beam" and each.can_yield(side) for side in (0, 1)] for each in building.members]
        ductilities = np.abs(push.response.member_ductility)[:, np.array(hinges)]
        return Oscillator(
            mass=float((masses @ floors) ** 2 / (masses @ floors**2)),
            height=height,
            displacement=displacement,
            damping=damping,
            acceleration=acceleration,
            damper_acceleration=float(between_steps(push.a_star_damper, position)),
            needed=needed,
            frame_yield_drift=self._half_yielded(ductilities, height),
            damper_yield_drift=self._half_yielded(yield_ductility(laws, push.response.device_deformation), height),
        )

    def _half_yielded(self, ductilities: Array, height: float) -> float | None:
        middle = np.median(ductilities, axis=1) if ductilities.size else np.zeros(1)
        if middle.max() < 1:
            return None
        return float(between_steps(self.push.d_star, _reaching(middle[:, None], 1.0))) / height


def _forces(
    building: Building, pushes: Sequence[Pushover], reach: float, growth: Array, limits: MemberLimits
) -> dict[str, MemberForces]:
    """The largest forces up to the displacement `reach`, with the allowances for higher modes."""
    moments: list[Array] = []
    compressions: list[Array] = []
    members, shears = building.members, np.zeros(len(building.members))
    for push in pushes:
        position = _reaching(np.abs(push.d_star)[:, None], reach)
        there = Response(
            **{each.name: between_steps(getattr(push.response, each.name), position) for each in fields(Response)}
        )
        moments += [*push.response.member_moment[: math.ceil(position)], there.member_moment]
        compressions += [*-push.response.member_axial[: math.ceil(position)], -there.member_axial]
        shears = np.fmax(shears, limits.usage(there).shear)
    allowances = [_allowance(member) for member in members]
    factors = growth[[max(each.story, 1) - 1 for each in members]] ** 2 * allowances
    largest, gravity = np.abs(moments).max(axis=0) * factors[:, None], compressions[0]
    least, most = (gravity + AXIAL_ALLOWANCE * (pick(compressions, axis=0) - gravity) for pick in (np.min, np.max))
    rows = np.column_stack([largest, least, most, gravity, shears * factors]).tolist()
    return {
        member.name: MemberForces((start, end), (low, high), load, shear)
        for member, (start, end, low, high, load, shear) in zip(members, rows, strict=True)
    }


def _allowance(member: Member) -> float:
    if member.role == "column":
        return COLUMN_ALLOWANCE
    return BEAM_ALLOWANCE if member.story else FOUNDATION_ALLOWANCE


def _reaching(values: Array, level: float) -> float:
    """The position at which the first of the `values` (step, place) reaches `level`, or else the last step."""
    largest = values.max(axis=1)
    if largest.max() < level:
        return float(len(values) - 1)
    step = max(1, int(np.argmax(largest >= level)))
    return step - 1 + float(np.interp(level, largest[step - 1 : step + 1], [0, 1]))
