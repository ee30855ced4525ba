"""The types of device in a building: what a maker builds alike."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, replace

from dampframe.structure.assembly import assemble
from dampframe.structure.bays import Bay, bays_of
from dampframe.structure.frame import Device
from dampframe.structure.laws import Elastic
from dampframe.structure.layout import Layout


@dataclass(frozen=True)
class DeviceType:
    """`count` equal devices, known by their `mark`. `indices` are their places among `Building.devices`.

    Devices of a general frame or a shear building have no `bays`, and `device` is all that is known of them.
    """

    mark: str
    kind: str
    count: int
    device: Device
    indices: tuple[int, ...]
    bays: tuple[Bay, ...]


def family(bay: Bay) -> Hashable:
    """What devices must share to become one type: all but their size. Their length and their supports may differ."""
    placement = bay.placement
    behaviour = placement.hysteresis, placement.capacity, placement.overstrength
    of_its_kind = placement.options if bay.kind.yields else placement.size.exponent
    return placement.kind, bay.is_axial, behaviour, placement.limits, of_its_kind


def device_types(layout: Layout) -> list[DeviceType]:
    """The types of the devices that have a size, from the lowest story up. Elastic springs are no devices."""
    building = assemble(layout)
    bays = {name: bay for bay in bays_of(layout) if bay.placement.size for name in bay.device_names}
    found: dict[Hashable, list[int]] = {}
    devices, counts = building.devices, building.device_counts
    for index, device in sorted(enumerate(devices), key=lambda pair: pair[1].story):
        if bay := bays.get(device.name):
            found.setdefault((family(bay), bay.placement.size), []).append(index)
        elif not isinstance(device.law, Elastic):
            found.setdefault(replace(device, name="", story=0, start="", end=""), []).append(index)
    types, numbers = [], Counter[str]()
    for indices in found.values():
        first = devices[indices[0]]
        here = {bay.name: bay for index in indices if (bay := bays.get(devices[index].name))}
        numbers[first.kind] += 1
        mark = f"{first.kind.replace('_', ' ').upper()}-{numbers[first.kind]}"
        count = sum(counts[index] for index in indices)
        types.append(DeviceType(mark, first.kind, count, first, tuple(indices), tuple(here.values())))
    return types
