"""What the devices of each story add up to.

A device's lever c is its deformation at a unit drift: cos(theta) of a brace. By virtual work a story has the strength
sum(c Qy), and the viscous coefficient sum(c^(1 + alpha) C). `TOTALS_NOTE` says how its stiffness is measured.
"""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind
from dampframe.design.elastic_frame import ElasticResponse, elastic_response
from dampframe.design.lateral_forces import triangular_forces
from dampframe.structure.assembly import assemble
from dampframe.structure.bays import Bay, bays_of
from dampframe.structure.building import Building
from dampframe.structure.frame import Device
from dampframe.structure.laws import Viscous, Yielding
from dampframe.structure.layout import Layout, StoryDampers

TOTALS_NOTE = (
    "A story's damper stiffness is its dampers' shear over its drift, in a first-order elastic analysis of the "
    "uncracked frames under floor forces proportional to mass times height. It includes the flexibility of the "
    "supporting braces, the beams and the columns. The yield strength is that of the devices, resolved horizontally."
)


def story_totals(layout: Layout) -> StoryDampers:
    """Each story's stiffness and yield strength from the yielding devices that have a size.

    `viscous` holds the horizontal coefficients of the viscous ones, if they share one exponent. A device of a general
    frame that acts vertically has no known part in the story's shear, and is left out. A whole building's devices
    act in several directions, so it has no totals, and these are empty.
    """
    stories = len(layout.weights)
    if not layout.frames:
        return layout.story_dampers or StoryDampers((0.0,) * stories, (0.0,) * stories)
    if layout.is_whole:
        return StoryDampers((), ())
    building = assemble(layout)
    levers = _levers(layout, building)
    counts = np.zeros((stories, len(levers)))  # how many of each device each story has
    for index, (device, count) in enumerate(zip(building.devices, building.device_counts, strict=True)):
        counts[device.story - 1, index] = count
    laws = [device.law for device in building.devices]
    strengths = np.array([law.yield_strength if isinstance(law, Yielding) else 0.0 for law in laws])
    strength = counts @ (strengths * levers)
    stiffness = np.zeros(stories)
    if np.any(strengths * levers):
        response = elastic_response(building, _pattern(building))
        of_yielding = _shears(layout, building, response, levers) * (strengths > 0)
        np.divide(counts @ of_yielding, response.drifts, out=stiffness, where=response.drifts != 0)
    exponents = {law.exponent for law in laws if isinstance(law, Viscous)}
    exponent, viscous = 1.0, ()
    if len(exponents) == 1:
        exponent = exponents.pop()
        coefficients = np.array([law.coefficient if isinstance(law, Viscous) else 0.0 for law in laws])
        horizontal = coefficients * levers ** (1 + exponent)
        viscous = tuple((counts @ horizontal).tolist())
    return StoryDampers(tuple(stiffness.tolist()), tuple(strength.tolist()), viscous=viscous, viscous_exponent=exponent)


def frame_totals(layout: Layout) -> tuple[Table, ...]:
    """In a whole building, a table of the yielding devices' strength in each story of each frame, if it has any."""
    if not layout.is_whole:
        return ()
    building = assemble(layout)
    totals = defaultdict[tuple[str, int], float](float)
    owners = [frame.name for frame in building.frames for _ in frame.devices]
    for frame, device, lever in zip(owners, building.devices, _levers(layout, building), strict=True):
        if isinstance(device.law, Yielding):
            totals[frame, device.story] += lever * device.law.yield_strength
    columns = [
        Column("Frame", [frame for frame, _ in totals]),
        Column("Story", [story for _, story in totals]),
        Column("Yield strength", list(totals.values()), Kind.FORCE),
    ]
    note = "Horizontal, in the frame's plane."
    return (Table("frame_dampers", "Dampers, totals by frame and story", columns, note),) if totals else ()


def _pattern(building: Building) -> Array:
    basement, heights = building.floors.basement_stories, building.floors.story_heights
    return np.r_[np.zeros(basement), triangular_forces(building.floor_masses[basement:], heights[basement:])]


def _not_axial(layout: Layout) -> dict[str, Bay]:
    return {bay.name: bay for bay in bays_of(layout) if not bay.is_axial}


def _shears(layout: Layout, building: Building, response: ElasticResponse, levers: Array) -> Array:
    """The story shear in each device, positive against a sway to the right."""
    bays = _not_axial(layout)
    forces: dict[str | None, list[float]] = defaultdict(list)
    for member, force in zip(building.members, response.member_forces, strict=True):
        forces[member.supports].append(force)
    shears = []
    for (device, run, rise), shear in zip(_spans(building), response.device_forces * levers, strict=True):
        if bay := bays.get(device.name):
            shears.append(bay.kind.story_shear(bay, shear / bay.lever, forces[device.name]))
        elif abs(run * rise) > 1e-3:
            shears.append(shear * np.sign(run * rise))
        else:  # a general frame does not tell which of two coincident joints hangs from the floor above
            shears.append(abs(shear))
    return np.array(shears)


def _levers(layout: Layout, building: Building) -> Array:
    """The size of each device's deformation at a unit drift."""
    bays = _not_axial(layout)

    def lever(device: Device, run: float, rise: float) -> float:
        if device.direction == "axial":
            return abs(run) / math.hypot(run, rise)
        if device.name in bays:
            return bays[device.name].lever
        return 1.0 if device.direction == "x" else 0.0

    return np.array([lever(device, run, rise) for device, run, rise in _spans(building)])


def _spans(building: Building) -> Iterator[tuple[Device, float, float]]:
    """Each device with the run and the rise from its start to its end."""
    for frame in building.frames:
        joints = {joint.name: joint for joint in frame.joints}
        for device in frame.devices:
            start, end = joints[device.start], joints[device.end]
            yield device, end.x - start.x, end.y - start.y
