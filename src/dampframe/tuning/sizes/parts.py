"""The dampers that tuning may resize: story totals, the devices of a bay, or a link of a general frame."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from dampframe.basics.units import UnitSystem
from dampframe.design.displacement.catalogue import CatalogueEntry
from dampframe.design.displacement.refinement.places import with_arm
from dampframe.design.sizing.devices import fit
from dampframe.design.sizing.stories import with_placements
from dampframe.design.sizing.tables import STEEL_UNIT_WEIGHT
from dampframe.structure.bays import Bay, bays_of
from dampframe.structure.building import Building
from dampframe.structure.devices import DamperColumn
from dampframe.structure.frame import Device, Frame
from dampframe.structure.laws import Saturating, Yielding
from dampframe.structure.layout import Layout, Placement, StoryDampers


@dataclass(frozen=True)
class TunedPart:
    """Dampers of one `story`, from 0: their story shear at yield, and their yield `drift` between rigid joints.

    They are a `bay`'s, a `link`, or with neither a shear building's.
    """

    kind: str
    story: int
    strength: float
    drift: float
    has_capacity: bool
    bay: Bay | None = None
    link: Device | None = None

    @property
    def steel(self) -> float:
        """Their weight, with their supports."""
        if not (bay := self.bay):
            return 0.0
        return bay.frame.count * bay.kind.steel_volume(bay, bay.placement.size) * STEEL_UNIT_WEIGHT

    @property
    def has_catalogue(self) -> bool:
        """Whether a catalogue's entries are sizes of their kind."""
        return self.bay is not None and isinstance(self.bay.placement.size, DamperColumn)

    @property
    def rating(self) -> float:
        """The strength of one device along its axis; or where there are no types of device, of them all."""
        return self.bay.kind.rating(self.bay) if self.bay else self.strength

    def resized(self, scale: float, stretch: float, units: UnitSystem) -> "TunedPart":
        """With `scale` times the strength, and as near to `stretch` times the drift as the size limits allow.

        An `InputError` names the limit that forbids the strength.
        """
        strength, drift = scale * self.strength, stretch * self.drift
        if self.bay and scale:
            fitted = fit(self.bay, strength / self.bay.frame.count, drift, units)
            return replace(self, strength=strength, drift=fitted.drift, bay=_holding(self.bay, fitted.placement))
        return replace(self, strength=strength, drift=drift)

    def from_catalogue(self, entry: CatalogueEntry, arm: float) -> "TunedPart | None":
        """These damper columns in a catalogue's size, with at least this `steel_arm`, unless their limits forbid it."""
        assert self.bay
        placement = self.bay.placement
        size, limits = with_arm(entry.column(placement), arm), placement.limits
        if size.lower_strength > limits.max_strength or not limits.min_depth <= size.section.depth <= limits.max_depth:
            return None
        bay = _holding(self.bay, replace(placement, size=size))
        return replace(self, strength=bay.frame.count * size.lower_strength, drift=bay.kind.yield_drift(bay), bay=bay)


def strength_of(parts: Sequence[TunedPart]) -> float:
    return sum(part.strength for part in parts)


def _holding(bay: Bay, placement: Placement) -> Bay:
    return replace(bay, placement=placement)


def parts_of(layout: Layout, as_written: Layout) -> list[TunedPart]:
    """All yielding dampers of a designed `layout`. Supports keep an area that `as_written` gives an unsized device."""
    if dampers := layout.story_dampers:
        pairs = enumerate(zip(dampers.stiffness, dampers.yield_strength, strict=True))
        limited = bool(dampers.capacity.ductility or dampers.capacity.cumulative)
        return [
            TunedPart("", story, strength, strength / stiffness, limited)
            for story, (stiffness, strength) in pairs
            if strength
        ]
    supports = {bay.name: bay.placement.brace_area for bay in bays_of(as_written) if bay.placement.size is None}
    bays = (bay for bay in bays_of(layout) if bay.placement.size and bay.kind.yields)
    return [*(_bay_part(bay, supports.get(bay.name)) for bay in bays), *_link_parts(layout)]


def _bay_part(bay: Bay, brace_area: float | None) -> TunedPart:
    """Its placement takes over the steel and the panel's height of its size, so that a new size keeps them."""
    placement = bay.placement
    shear = bay.frame.count * bay.kind.rating(bay) * len(bay.device_names) * bay.lever
    kept = {key: getattr(placement.size, key, getattr(placement, key)) for key in ("yield_stress", "panel_height")}
    resizable = _holding(bay, replace(placement, brace_area=brace_area, **kept))
    drift = bay.kind.yield_drift(bay)
    return TunedPart(placement.kind, placement.story - 1, shear, drift, _has_capacity(bay.device), resizable)


def _has_capacity(device: Device) -> bool:
    return bool(device.ductility_capacity or device.cumulative_capacity)


def links_of(layout: Layout) -> Iterator[tuple[Device, int, float]]:
    """The general frames' dampers that resist sway, each with its count and its deformation at a unit drift."""
    for frame in (frame for frame in layout.frames if isinstance(frame, Frame)):
        places = {joint.name: complex(joint.x, joint.y) for joint in frame.joints}
        for link in frame.devices:
            span = places[link.end] - places[link.start]
            lever = abs(span.real) / abs(span) if link.direction == "axial" else float(link.direction == "x")
            if link.removable and lever > 1e-3:
                yield link, frame.count, lever


def _link_parts(layout: Layout) -> Iterator[TunedPart]:
    for link, count, lever in links_of(layout):
        if isinstance(link.law, Yielding):
            strength, drift = count * link.law.yield_strength * lever, link.law.yield_deformation / lever
            yield TunedPart("link", link.story - 1, strength, drift, _has_capacity(link), link=link)


def with_parts(layout: Layout, before: Sequence[TunedPart], after: Sequence[TunedPart]) -> Layout:
    """The layout whose parts `before` have become those `after`. A part without strength is left out."""
    if dampers := layout.story_dampers:
        return replace(layout, story_dampers=_story_dampers(dampers, after))
    placements = {part.bay.name: part.bay.placement if part.strength else None for part in after if part.bay}
    links = {
        old.link.name: _scaled(old.link, new.strength / old.strength, new.drift / old.drift)
        for old, new in zip(before, after, strict=True)
        if old.link
    }
    return with_links(with_placements(layout, placements), links)


def with_links(layout: Layout, links: Mapping[str, Device]) -> Layout:
    """With these devices in its general frames, in place of those of the same names."""

    def changed(frame: Frame) -> Frame:
        return replace(frame, devices=tuple(links.get(device.name, device) for device in frame.devices))

    frames = (changed(frame) if isinstance(frame, Frame) else frame for frame in layout.frames)
    return replace(layout, frames=tuple(frames))


def _story_dampers(dampers: StoryDampers, parts: Sequence[TunedPart]) -> StoryDampers:
    stiffness, strength, upper = list(dampers.stiffness), list(dampers.yield_strength), list(dampers.upper_strength)
    for part in parts:
        if upper:
            upper[part.story] *= part.strength / strength[part.story]
        stiffness[part.story], strength[part.story] = part.strength / part.drift, part.strength
    return replace(dampers, stiffness=tuple(stiffness), yield_strength=tuple(strength), upper_strength=tuple(upper))


def _scaled(link: Device, scale: float, stretch: float) -> Device:
    def scaled(law: Any) -> Any:
        law = replace(law, stiffness=law.stiffness * scale / stretch, yield_strength=law.yield_strength * scale)
        return replace(law, upper_strength=law.upper_strength * scale) if isinstance(law, Saturating) else law

    return replace(link, law=scaled(link.law), bounds=link.bounds and (scaled(link.bounds[0]), scaled(link.bounds[1])))


def without_parts(layout: Layout, parts: Sequence[TunedPart]) -> Layout:
    """What stays as it is: the frames with their other devices."""
    if not parts:
        return layout
    if not layout.frames:
        return replace(layout, story_dampers=None)
    layout = with_placements(layout, dict.fromkeys(part.bay.name for part in parts if part.bay))
    links = {part.link.name for part in parts if part.link}
    frames = tuple(
        keeping_devices(Building(layout.floors, (), (frame,)), but=links).variant("bare").frames[0]
        if isinstance(frame, Frame)
        else frame
        for frame in layout.frames
    )
    return replace(layout, frames=frames)


def keeping_devices(building: Building, but: Collection[str] = ()) -> Building:
    """The building whose bare variant keeps all its devices, `but` those named."""
    frames = tuple(
        replace(frame, devices=tuple(replace(each, removable=each.name in but) for each in frame.devices))
        for frame in building.frames
    )
    return replace(building, frames=frames)
