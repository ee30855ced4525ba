"""The largest force that each device can deliver."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dampframe.analysis.results import Response
from dampframe.basics.arrays import Array
from dampframe.structure.adjusted_strengths import adjusted_strengths
from dampframe.structure.frame import Device
from dampframe.structure.laws import Yielding


@dataclass(frozen=True, eq=False)
class DeviceForces:
    """Sizes, in the order of `Building.devices`. `deformation` is the largest that the analyses gave."""

    tension: Array
    compression: Array
    deformation: Array


def upper_bound_forces(
    devices: Sequence[Device], peaks: Sequence[Response], hardened_to: Array | None = None
) -> DeviceForces:
    """Each device's upper-bound strength, or its largest force in any of the `peaks` if that is more.

    A viscous damper has no strength, and so has that force alone. A BRB hardens up to its deformation in
    `hardened_to`, by default its largest.
    """
    forces = largest_sizes([peak.device_force for peak in peaks], len(devices))
    deformations = largest_sizes([peak.device_deformation for peak in peaks], len(devices))
    reached = deformations if hardened_to is None else hardened_to
    strengths = [_strengths(device, deformation) for device, deformation in zip(devices, reached, strict=True)]
    in_tension, in_compression = np.reshape(strengths, (-1, 2)).T
    # A peak has no sign. It is taken for compression, and tension keeps its proportion to that.
    compression = np.maximum(in_compression, forces)
    shares = np.divide(in_tension, in_compression, out=np.ones(len(devices)), where=in_compression > 0)
    return DeviceForces(shares * compression, compression, deformations)


def largest_sizes(by_analysis: Sequence[Array], count: int) -> Array:
    """Of `count` quantities in any of the analyses; zero if there is none."""
    return np.asarray(np.abs([np.zeros(count), *by_analysis]).max(axis=0))


def _strengths(device: Device, deformation: float) -> tuple[float, float]:
    """In tension and in compression."""
    if device.bounds:
        return adjusted_strengths(device, float(deformation))
    strength = device.law.yield_strength if isinstance(device.law, Yielding) else 0.0
    return strength, strength
