"""The middle of a beam that yields in shear, between eccentric braces."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from dampframe.basics.errors import InputError
from dampframe.basics.units import Kind, UnitSystem
from dampframe.structure.devices import ShearLink
from dampframe.structure.frame import Device
from dampframe.structure.grid import FrameDraft
from dampframe.structure.kinds.base import (
    BRACE_AREA,
    STIFFNESS,
    STRENGTH,
    Bare,
    Bay,
    DeviceKind,
    Fit,
    Legs,
    add_braces,
    fit_supports,
    leg_joints,
)
from dampframe.structure.layout import Placement
from dampframe.structure.sections import MODULUS_OVER_SHEAR_MODULUS, SteelSection

LINK_SHARE = 0.1  # of the bay


def link_length(bay: Bay) -> float:
    placement = bay.placement
    return float(placement.size.length if placement.size else placement.link_length or LINK_SHARE * bay.width)


def _shear_modulus(bay: Bay) -> float:
    return bay.placement.modulus / MODULUS_OVER_SHEAR_MODULUS


class ShearLinks(DeviceKind):
    name, strains = "shear link", (0.08, 1.0)
    is_part_of_frame = True
    cells = (
        ("Length", lambda _, size, device: size.length, Kind.LENGTH),
        ("Shear area", lambda _, size, device: size.shear_area, Kind.AREA),
        BRACE_AREA,
        STIFFNESS,
        STRENGTH,
    )

    def is_axial(self, bay: Bay) -> bool:
        return False

    def legs(self, bay: Bay) -> Legs:
        half = link_length(bay) / bay.width / 2
        return (", left", 0.0, 0.5 - half), (", right", 1.0, 0.5 + half)

    def lever(self, bay: Bay) -> float:
        return bay.width / bay.height

    def device(self, bay: Bay, size: ShearLink) -> Device:
        stiffness = _shear_modulus(bay) * size.shear_area / size.length
        return self.with_law(bay, bay.placement.hysteresis.device_law(stiffness, size.yield_strength), size.length)

    def fit(self, bay: Bay, force: float, drift: float) -> Fit:
        """The strength gives the web's area. Its yield distortion is the steel's, so the braces must suit the drift."""
        stress = bay.placement.yield_stress
        assert stress is not None
        yield_distortion = stress / math.sqrt(3) / _shear_modulus(bay)
        web_drift = yield_distortion * link_length(bay) / bay.lever
        area, braces_drift = fit_supports(bay, force * bay.lever, drift - web_drift)
        link = ShearLink(link_length(bay), force * math.sqrt(3) / stress, stress)
        return Fit(
            replace(bay.placement, size=link, brace_area=area),
            web_drift + braces_drift,
            "the largest brace (`max_area`); shorten the link's `length`, or stiffen the beam",
            "the smallest braces that stay elastic; raise the link's `length` or its `yield_stress`",
        )

    def story_shear(self, bay: Bay, force: float, brace_forces: Sequence[float]) -> float:
        left, right = brace_forces
        return (left - right) * bay.leg_run / bay.leg_length

    def keys(self, placement: Placement, size: ShearLink, bare: Bare) -> dict[str, Any]:
        return {"length": bare(size.length, Kind.LENGTH), "shear_area": bare(size.shear_area, Kind.AREA)}

    def notes(self, placement: Placement, size: ShearLink, units: UnitSystem) -> Iterator[str]:
        yield (
            f"Shear links yield in shear alone, at {units.show(size.yield_stress, Kind.STRESS)} / sqrt(3) on the web, "
            "and bend elastically with their beam's section. They and their braces are part of the bare frame."
        )

    def cautions(self, bays: Sequence[Bay]) -> Iterator[str]:
        """Links longer than 1.6 Mp/Vp would yield in bending too, as their model cannot."""
        long = []
        for bay in bays:
            link = bay.placement.size
            beam = bay.frame.beams.get((bay.placement.story, bay.placement.bay))
            if beam and isinstance(beam.section, SteelSection):
                plastic_moment = beam.section.plastic_modulus * link.yield_stress
                if link.length > 1.6 * plastic_moment / link.yield_strength:
                    long.append(bay.place)
        if long:
            more = f" and {len(long) - 1} more are" if long[1:] else " is"
            yield (
                f"the shear link in {long[0]}{more} longer than 1.6 Mp/Vp, and would yield in bending too, which is "
                "not modelled; shorten `length`, or use a stronger beam"
            )

    def set_into(self, draft: FrameDraft, bay: Bay) -> None:
        if link_length(bay) > 0.8 * bay.width:
            raise InputError("the link takes up more than 80% of its bay; shorten `length`, or check its unit")
        joints = leg_joints(draft, bay)
        if bay.placement.size:
            left, right = draft.part_beam(bay.placement.story, bay.placement.bay)
            add_braces(draft, bay, joints)
            link = replace(bay.device, start=left, end=right, direction="y", ties=("x", "rotation"), removable=False)
            draft.devices.append(link)
