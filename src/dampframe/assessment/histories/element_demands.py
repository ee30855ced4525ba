"""What a history asks of each device and of each hinge. A value that an element does not have is NaN."""

from collections.abc import Iterator, Sequence

import numpy as np

from dampframe.analysis.member_envelope import MemberEnvelope, envelope_of_state
from dampframe.analysis.results import HistoryResponse, Response
from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.basics.units import Kind
from dampframe.mesh.model import Model
from dampframe.structure.building import Building
from dampframe.structure.frame import Device
from dampframe.structure.laws import DeviceLaw, Viscous, Yielding, yield_deformations

DEVICE_DEMANDS = {
    "force": ("Peak force", Kind.FORCE),
    "strength_ratio": ("Qmax / QyDL", Kind.NUMBER),
    "deformation": ("Peak deformation", Kind.DIMENSION),
    "strain": ("Peak strain", Kind.RATIO),
    "ductility": ("Ductility", Kind.NUMBER),
    "cumulative_ductility": ("Cumulative ductility", Kind.NUMBER),
    "eta": ("eta", Kind.NUMBER),
    "energy": ("Energy", Kind.ENERGY),
    "velocity": ("Peak velocity", Kind.VELOCITY),
    "fatigue_damage": ("Fatigue damage", Kind.NUMBER),
}


def _numbers(values: Sequence[float | None]) -> Array:
    return np.array(values, dtype=float)


def _strength(law: DeviceLaw) -> float | None:
    return law.yield_strength if isinstance(law, Yielding) else None


def device_ductility(devices: Sequence[Device], peak: Response) -> Array:
    """Each device's peak deformation over its yield deformation."""
    return np.abs(peak.device_deformation) / yield_deformations((device.law for device in devices), np.nan)


def device_demands(devices: Sequence[Device], response: HistoryResponse) -> dict[str, Array]:
    """The values of `DEVICE_DEMANDS` by device. QyDL is the lower-bound strength, or without bounds the only one."""
    peak = response.peak
    strengths = _numbers([_strength(device.bounds[0] if device.bounds else device.law) for device in devices])
    yields = np.isfinite(strengths)
    return {
        "force": peak.device_force,
        "strength_ratio": peak.device_force / strengths,
        "deformation": peak.device_deformation,
        "strain": peak.device_deformation / _numbers([device.gauge_length or None for device in devices]),
        "ductility": device_ductility(devices, peak),
        "cumulative_ductility": np.where(yields, response.device_cumulative_ductility, np.nan),
        "eta": np.where(yields, response.device_eta, np.nan),
        "energy": response.device_energy,
        "velocity": _numbers(
            [_velocity(device.law, force) for device, force in zip(devices, peak.device_force, strict=True)]
        ),
        "fatigue_damage": fatigue_damage(devices, response),
    }


def _velocity(law: DeviceLaw, force: float) -> float | None:
    """A dashpot's, which its force gives exactly."""
    return (force / law.coefficient) ** (1 / law.exponent) if isinstance(law, Viscous) else None


def fatigue_damage(devices: Sequence[Device], response: HistoryResponse) -> Array:
    """Miner's sum of each device that has a fatigue curve. Results of earlier versions have none."""
    damage = response.device_fatigue_damage
    return np.where([bool(device.fatigue) for device in devices], damage if damage.size else np.nan, np.nan)


def member_envelope(response: Response | HistoryResponse) -> MemberEnvelope:
    """That of a history, or of one static state."""
    if isinstance(response, Response):
        return envelope_of_state(response.member_axial, response.member_moment, response.member_rotation)
    if response.members is None:
        raise InputError("this history was saved without the signs of its members' forces; run it again")
    return response.members


def yielding_ends(building: Building) -> Array:
    """1 at each member end that can yield, and NaN at the others: a factor that leaves only the hinges."""
    ends = [1.0 if member.can_yield(side) else np.nan for member in building.members for side in (0, 1)]
    return np.reshape(ends, (-1, 2))


def end_names(building: Building) -> list[str]:
    """The names of all member ends, in the order of a flattened (member, end) array."""
    return [name for member in building.members for name in member.end_names]


def whole_beams(building: Building, model: Model) -> Iterator[list[int]]:
    """The pieces of each whole beam, from the left, as indices of `Building.members`."""
    first = 0
    for frame in building.frames:
        beams = {index: member for index, member in enumerate(frame.members, first) if member.role == "beam"}
        following = {
            member.start.joint: index for index, member in beams.items() if model.member_elements[index].continues[0]
        }
        for index in (index for index in beams if not model.member_elements[index].continues[0]):
            run = [index]
            while model.member_elements[run[-1]].continues[1] and beams[run[-1]].end.joint in following:
                run.append(following[beams[run[-1]].end.joint])
            yield run
        first += len(frame.members)


def story_maxima(building: Building, by_device: Array) -> Array:
    """The largest value among each story's devices, and zero in a story without any."""
    maxima = np.zeros(building.stories)
    np.fmax.at(maxima, np.array([device.story - 1 for device in building.devices], dtype=int), by_device)
    return maxima


def device_wear(building: Building, response: HistoryResponse) -> Array:
    """Each story's largest demand over a device's capacity, of the peak and the cumulative ductility."""
    devices = building.devices
    peak = device_ductility(devices, response.peak) / [device.ductility_capacity or np.inf for device in devices]
    cumulative = response.device_cumulative_ductility / [device.cumulative_capacity or np.inf for device in devices]
    return story_maxima(building, np.fmax(peak, cumulative))
