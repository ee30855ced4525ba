"""The Japanese equivalent linearization, which Mukoyama et al. use in steps 6 and 7.

They cite the method and do not state it. Here each part's damping follows their Eq. 4 at its own ductility, and is
weighted by its secant strain energy. Not checked against the source that they cite.
"""

import numpy as np

from dampframe.analysis.results import Pushover, Response
from dampframe.assessment.capacity.curve import (
    CapacityCurve,
    SpectralDemand,
    between_steps,
    displacement_of,
    period_of,
    spectral_acceleration,
)
from dampframe.basics.arrays import Array
from dampframe.design.displacement.equations import DamperDamping, damper_damping, frame_damping, spectrum_reduction
from dampframe.motions.design_spectra import DesignSpectrum
from dampframe.structure.building import Building
from dampframe.structure.laws import Bilinear, Law, yield_deformations

_damper_damping = np.vectorize(damper_damping, otypes=[float], excluded={1})


def _frame_damping(ductility: Array) -> Array:
    """Most ends are elastic in most steps, and need no call of their own."""
    damping = np.full(ductility.shape, frame_damping(0.0))
    yielded = ductility > 1
    damping[yielded] = [frame_damping(at_end) for at_end in ductility[yielded].tolist()]
    return damping


def yield_ductility(laws: tuple[Law, ...], deformation: Array) -> Array:
    """Each law's deformation (step, law) over its yield deformation; zero for a law without a yield point."""
    pulled = yield_deformations(laws)
    pushed = pulled * [law.compression_factor if isinstance(law, Bilinear) else 1.0 for law in laws]
    return np.where(deformation >= 0, deformation / pulled, -deformation / pushed)


def damping_by_step(building: Building, push: Pushover, reading: DamperDamping = "root") -> Array:
    """h_1eq at each step of a push of `building`, which is the variant that was pushed.

        h_1eq = h0 + sum((h - h0) W) / W_total

    h is the damping of a member end or a device, and W its secant strain energy. W_total is half of each story's shear
    times its drift. What is neither a yielded member end, a device nor the bending of a device's supports has the
    frame's elastic h0 = 5%.
    """
    response = push.response
    elastic = frame_damping(0.0)
    drift = np.diff(response.floor_displacement, prepend=0.0)
    total_energy = (response.story_shear * drift).sum(axis=1) / 2

    device_energy = _secant_energy(response.device_force, response.device_deformation) * building.device_counts
    ductility = yield_ductility(tuple(device.law for device in building.devices), response.device_deformation)
    surplus = ((_damper_damping(ductility, reading) - elastic) * device_energy).sum(axis=1)

    if building.story_springs:
        story_damping = _frame_damping(yield_ductility(building.story_springs, drift))
        surplus += ((story_damping - elastic) * response.story_shear_frame * drift / 2).sum(axis=1)
    else:
        counts = np.array([[frame.count] for frame in building.frames for _ in frame.members])
        end_energy = _secant_energy(response.member_moment, response.member_rotation) * counts
        in_frame = np.array([[member.supports is None] for member in building.members])
        end_damping = np.where(in_frame, _frame_damping(_rotation_ductility(response)), 0.0)
        surplus += ((end_damping - elastic) * end_energy).sum(axis=(1, 2))

    damping = elastic + surplus[1:] / total_energy[1:]  # step 0 has no energy, and takes the next one's
    return np.concatenate([damping[:1], damping])


def linearization_demand(
    curve: CapacityCurve, spectrum: DesignSpectrum, damping: Array, position: float
) -> SpectralDemand:
    """The spectrum at the secant period, reduced by Eq. 5 for the `damping` of each step."""
    period = period_of(*curve.at(position))
    ratio = float(between_steps(damping, position))
    acceleration = spectrum_reduction(ratio) * spectral_acceleration(spectrum, period)
    return SpectralDemand(displacement_of(acceleration, period), period, ratio)


def _secant_energy(force: Array, deformation: Array) -> Array:
    """Half of force times deformation, both from the state under gravity."""
    return np.maximum((force - force[0]) * (deformation - deformation[0]) / 2, 0.0)


def _rotation_ductility(response: Response) -> Array:
    """Each end's rotation over that at which it first yielded.

    For a hinge this is its ductility. That of a fiber member is one of strain, which grows much faster.
    """
    rotation, ductility = np.abs(response.member_rotation), np.abs(response.member_ductility)
    result = np.zeros_like(rotation)
    for member, end in np.argwhere(ductility.max(axis=0) > 1):
        rotations, ductilities = rotation[:, member, end], ductility[:, member, end]
        first = int(np.argmax(ductilities > 1))
        around = slice(max(first - 1, 0), first + 1)
        at_yield = np.interp(1.0, ductilities[around], rotations[around])
        result[first:, member, end] = np.minimum(rotations[first:] / max(at_yield, 1e-12), ductilities[first:])
    return result
