"""The whole structure that is analysed: floors, and either plane frames or a shear building."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import accumulate, islice
from typing import Literal

from dampframe.structure.frame import Device, Frame, Member
from dampframe.structure.infills import Infill
from dampframe.structure.laws import Bilinear, Elastic
from dampframe.structure.plan import FloorPlan, axis_angle

Variant = Literal["nominal", "lb", "ub", "bare"]


@dataclass(frozen=True)
class Floors:
    """Stories and the floors on top of them, from the bottom up.

    `masses` are horizontal, and come on top of those that joints carry. The floors of the lowest
    `basement_stories` are held horizontally by the ground.
    """

    story_heights: tuple[float, ...]
    masses: tuple[float, ...]
    basement_stories: int = 0
    plan: FloorPlan = field(default_factory=FloorPlan)

    @property
    def levels(self) -> tuple[float, ...]:
        """Each floor's height above the base."""
        return tuple(accumulate(self.story_heights))

    def nearest(self, y: float) -> int:
        """The floor nearest to a height, and of two the upper; 0 is the base."""
        levels = (0.0, *self.levels)
        above = min(bisect_left(levels, y), len(levels) - 1)
        if above and y - levels[above - 1] < abs(levels[above] - y):
            return above - 1
        return above


@dataclass(frozen=True)
class Building:
    """Plane frames on common floors, or a shear building. The frames are parallel, unless each has a `plan`.

    A shear building has `story_springs` for its bare structure, and `story_devices`, which act between the floors
    of their story whatever joints they name. `leaning_loads` are the floors' gravity loads that no frame carries.
    With `p_delta`, all gravity above a story acts on its drift.
    """

    floors: Floors
    leaning_loads: tuple[float, ...]
    frames: tuple[Frame, ...] = ()
    story_springs: tuple[Elastic | Bilinear, ...] = ()
    story_devices: tuple[Device, ...] = ()
    p_delta: bool = False

    @property
    def stories(self) -> int:
        return len(self.floors.story_heights)

    @property
    def is_whole(self) -> bool:
        """Whether its frames are placed in plan, so that each floor has two translations and a twist."""
        return any(frame.plan for frame in self.frames)

    @property
    def axis_angle(self) -> float:
        """The degrees from the plan's x to the building's own, along which results are given."""
        return axis_angle([frame.plan for frame in self.frames if frame.plan]) if self.is_whole else 0.0

    @property
    def members(self) -> tuple[Member, ...]:
        """The members of all frames, in the order that results list them."""
        return tuple(member for frame in self.frames for member in frame.members)

    @property
    def devices(self) -> tuple[Device, ...]:
        """All devices, in the order that results list them."""
        return (*(device for frame in self.frames for device in frame.devices), *self.story_devices)

    @property
    def infills(self) -> tuple[Infill, ...]:
        """The infills of all frames, in the order that results list them. They stay in the bare frame."""
        return tuple(infill for frame in self.frames for infill in frame.infills)

    @property
    def device_counts(self) -> tuple[int, ...]:
        """How many of each of `devices` the building has."""
        return (*(frame.count for frame in self.frames for _ in frame.devices), *(1 for _ in self.story_devices))

    @property
    def has_bounds(self) -> bool:
        return any(device.bounds for device in self.devices) or any(infill.bounds for infill in self.infills)

    @property
    def floor_masses(self) -> tuple[float, ...]:
        """Each floor's whole horizontal mass, with that of the joints nearest to it."""
        masses = [0.0, *self.floors.masses]
        for frame in self.frames:
            for joint in frame.joints:
                masses[self.floors.nearest(joint.y)] += frame.count * joint.mass[0]
        return tuple(masses[1:])

    @property
    def floor_weights(self) -> tuple[float, ...]:
        """Each floor's whole gravity load, inside and outside the frames."""
        weights = [0.0, *self.leaning_loads]
        for frame in self.frames:
            joints = {joint.name: joint for joint in frame.joints}
            for joint in frame.joints:
                weights[self.floors.nearest(joint.y)] += frame.count * joint.load
            for member in frame.members:
                start, end = joints[member.start.joint], joints[member.end.joint]
                half = member.line_load * start.distance_to(end) / 2
                for joint in (start, end):
                    weights[self.floors.nearest(joint.y)] += frame.count * half
        return tuple(weights[1:])

    @property
    def p_delta_stiffness(self) -> tuple[float, ...]:
        """Each story's loss of stiffness to the gravity above it, -W/h; zeros without P-delta."""
        weights = self.floor_weights if self.p_delta else (0.0,) * self.stories
        return tuple(-sum(weights[story:]) / height for story, height in enumerate(self.floors.story_heights))

    def with_members(self, members: Iterable[Member]) -> "Building":
        """This building with others in the places of its `members`."""
        rest = iter(members)
        frames = tuple(replace(frame, members=tuple(islice(rest, len(frame.members)))) for frame in self.frames)
        return replace(self, frames=frames)

    def variant(self, name: Variant) -> "Building":
        """This building with its devices and infills at their lower or upper bound, or without the devices."""
        if name == "nominal":
            return self
        if name == "bare":
            return replace(self, frames=tuple(bare_frame(frame) for frame in self.frames), story_devices=())

        def at_bound(device: Device) -> Device:
            if not device.bounds:
                return device
            lower, upper = device.bounds
            return replace(device, law=upper if name == "ub" else lower)

        def bounded(frame: Frame) -> Frame:
            infills = tuple(infill.at_bound(upper=name == "ub") for infill in frame.infills)
            return replace(frame, devices=tuple(map(at_bound, frame.devices)), infills=infills)

        frames = tuple(map(bounded, self.frames))
        return replace(self, frames=frames, story_devices=tuple(map(at_bound, self.story_devices)))


def bare_frame(frame: Frame) -> Frame:
    """The frame without its removable devices and what holds them."""
    devices = tuple(device for device in frame.devices if not device.removable)
    kept = {None, *(device.name for device in devices)}
    members = tuple(member for member in frame.members if member.supports in kept)
    used = {end.joint for member in members for end in member.ends}
    used |= {joint for device in devices for joint in (device.start, device.end)}
    joints = tuple(joint for joint in frame.joints if joint.name in used)
    return replace(frame, joints=joints, members=members, devices=devices)
