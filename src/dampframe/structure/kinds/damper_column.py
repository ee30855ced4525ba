"""A steel column with a shear panel."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from dampframe.basics.errors import InputError
from dampframe.basics.units import Kind, UnitSystem
from dampframe.structure.devices import DamperColumn
from dampframe.structure.frame import Device, Joint, Member, MemberEnd
from dampframe.structure.grid import FrameDraft
from dampframe.structure.kinds.base import STIFFNESS, SUPPORT_MARGIN, Bare, Bay, DeviceKind, Fit, Legs, column_steel
from dampframe.structure.kinds.panel import MOST_THICKENING, own_yield_drift, panel_for_drift, panel_for_strength
from dampframe.structure.laws import Bilinear
from dampframe.structure.layout import Placement


class DamperColumns(DeviceKind):
    name, strains = "damper column", (0.10, 2.0)
    is_column = True
    cells = (
        ("Column", lambda _, size, device: _column_name(size), None),
        ("Panel area", lambda _, size, device: size.panel_area, Kind.AREA),
        ("Panel thickness", lambda _, size, device: size.panel_thickness, Kind.DIMENSION),
        ("Panel stiffness", STIFFNESS[1], Kind.STIFFNESS),
        ("Q_yDL", lambda _, size, device: size.lower_strength, Kind.FORCE),
        ("Q_yDU", lambda _, size, device: size.upper_strength, Kind.FORCE),
    )

    def is_axial(self, bay: Bay) -> bool:
        return False

    def legs(self, bay: Bay) -> Legs:
        return ()

    def device(self, bay: Bay, size: DamperColumn) -> Device:
        stiffness, lower, upper = size.panel_stiffness, size.lower_strength, size.upper_strength
        device = self.with_law(bay, bay.placement.hysteresis.device_law(stiffness, lower, upper), size.panel_height)
        return replace(device, bounds=(Bilinear(stiffness, lower), Bilinear(stiffness, upper)))

    def fit(self, bay: Bay, force: float, drift: float) -> Fit:
        column = panel_for_drift(bay, force, drift)
        return Fit(
            replace(bay.placement, size=column),
            own_yield_drift(bay, column),
            f"the deepest column (`max_depth`) with plates {MOST_THICKENING:g} times as thick as strength needs; "
            "stiffen the beams, or lower `panel_height` or `yield_stress`",
            "the shallowest column that stays elastic (`min_depth`); raise `panel_height` or `yield_stress`",
        )

    def for_strength(self, bay: Bay, force: float) -> Placement:
        return replace(bay.placement, size=panel_for_strength(bay, force))

    def yield_drift(self, bay: Bay) -> float:
        return own_yield_drift(bay, bay.placement.size)

    def keys(self, placement: Placement, size: DamperColumn, bare: Bare) -> dict[str, Any]:
        count, _, name = size.section.name.partition(" x ")
        section: dict[str, Any] = {"section": size.section.name}
        if name and count.isdigit():  # a pair, as `side_by_side` names it
            section = {"section": name, "columns": int(count)}
        return {
            **section,
            "position": placement.position,
            "panel_area": bare(size.panel_area, Kind.AREA),
            "panel_thickness": bare(size.panel_thickness, Kind.LENGTH),
            "panel_height": bare(size.panel_height, Kind.LENGTH),
            "upper_stress": bare(size.upper_stress, Kind.STRESS),
        }

    def notes(self, placement: Placement, size: DamperColumn, units: UnitSystem) -> Iterator[str]:
        lower, upper = (units.show(stress, Kind.STRESS) for stress in (size.yield_stress, size.upper_stress))
        yield (
            f"Damper columns stand at {placement.position:.0%} of their bay. Their panels are "
            f"{units.show(size.panel_height, Kind.DIMENSION)} high, and elastic-perfectly plastic at {lower} and "
            f"{upper} in the lower- and upper-bound models. The beam ends that meet them do not yield."
        )

    def sizing_notes(self, placement: Placement) -> Iterator[str]:
        stress = column_steel(placement) / SUPPORT_MARGIN
        yield (
            f"Sized damper columns are welded H sections that stay below {stress / 1e6:.0f} MPa at Q_yDU; "
            "their panels' stiffeners and their axial force are not designed."
        )

    def steel_volume(self, bay: Bay, size: DamperColumn) -> float:
        return size.section.area * bay.height

    def set_into(self, draft: FrameDraft, bay: Bay) -> None:
        placement, size = bay.placement, bay.placement.size
        zone = size.section.depth / 2 if isinstance(size, DamperColumn) and bay.frame.rigid_zones else 0.0
        foot, head = (
            draft.attach(floor, placement.bay, placement.position, zone=zone, yields=False)
            for floor in (placement.story - 1, placement.story)
        )
        if not isinstance(size, DamperColumn):
            return
        clear, zones = bay.clear_height, bay.column_zones
        if size.panel_height >= clear:
            raise InputError(
                "its panel is as high as the story's clear height; lower `panel_height`, or check its unit"
            )
        below, above = (f"{bay.name}, {side} the panel" for side in ("below", "above"))
        base = draft.joints[foot]
        draft.joints[below] = Joint(below, base.x, base.y + zones[0] + clear / 2)
        draft.twin(below, above)
        # Over the panel's height the shear deformation is the device's, so the halves must not count it again.
        section = replace(size.section, shear_area=size.section.shear_area * clear / (clear - size.panel_height))
        halves = {
            "lower": (MemberEnd(foot, zones[0], yields=False), MemberEnd(below, yields=False)),
            "upper": (MemberEnd(above, yields=False), MemberEnd(head, zones[1], yields=False)),
        }
        for label, ends in halves.items():
            name = f"{bay.name}, {label} half"
            draft.supports.append(Member(name, "column", placement.story, *ends, section, supports=bay.name))
        draft.devices.append(replace(bay.device, start=below, end=above, direction="x", ties=("y", "rotation")))


def _column_name(size: DamperColumn) -> str:
    return size.name if size.name == size.section.name else f"{size.name} ({size.section.name})"
