"""Sets a device into its bay: its laws, the joints that it acts between, and the elastic members that hold it."""

from collections.abc import Iterable
from dataclasses import replace

from dampframe.errors import InputError, warn
from dampframe.structure.bays import Bay
from dampframe.structure.devices import (
    Brace,
    DamperColumn,
    DeviceCapacity,
    DeviceKind,
    Link,
    ShearLink,
    core_share,
)
from dampframe.structure.frame import Device, Joint, Member, MemberEnd
from dampframe.structure.grid import FrameDraft
from dampframe.structure.laws import Bilinear, DeviceLaw, Viscous, Yielding
from dampframe.structure.sections import MODULUS_OVER_SHEAR_MODULUS, GeneralSection, SteelSection

# Where the study gives no capacity: peak and cumulative, in yield deformations and in radians of shear strain.
DEFAULT_DUCTILITIES: dict[DeviceKind, tuple[float, float]] = {"brb": (20, 200), "brace": (10, 200)}
DEFAULT_STRAINS: dict[DeviceKind, tuple[float, float]] = {"damper_column": (0.10, 2.0), "shear_link": (0.08, 1.0)}


def set_into(draft: FrameDraft, bay: Bay) -> None:
    """Add a placement's devices. One without a size only splits the beams that it will meet."""
    try:
        if bay.placement.kind == "damper_column":
            _damper_column(draft, bay)
        elif bay.placement.kind == "shear_link":
            _shear_link(draft, bay)
        elif bay.is_axial:
            _diagonals(draft, bay)
        else:
            _on_chevron(draft, bay)
    except InputError as error:
        raise InputError(f"{bay.name}: {error}") from error


def device_of(bay: Bay) -> Device:
    """One of a sized placement's devices, not yet between joints."""
    placement, size = bay.placement, bay.placement.size
    law: DeviceLaw
    bounds, gauge = None, None
    match size:
        case DamperColumn():
            stiffness, gauge = size.panel_stiffness, size.panel_height
            law = placement.hysteresis.device_law(stiffness, size.lower_strength, size.upper_strength)
            bounds = Bilinear(stiffness, size.lower_strength), Bilinear(stiffness, size.upper_strength)
        case Brace():
            stiffness = size.stiffness_factor * placement.modulus * size.area / bay.leg_length
            strength, gauge = size.area * size.yield_stress, bay.leg_length
            law = placement.hysteresis.device_law(stiffness, strength)
            if placement.kind == "brb":
                factors = placement.overstrength
                upper = Bilinear(stiffness, factors.material * factors.hardening * strength, 0.0, factors.compression)
                bounds, gauge = (Bilinear(stiffness, strength), upper), gauge * core_share(size.stiffness_factor)
        case ShearLink():
            stiffness, gauge = (
                placement.modulus / MODULUS_OVER_SHEAR_MODULUS * size.shear_area / size.length,
                size.length,
            )
            law = placement.hysteresis.device_law(stiffness, size.yield_strength)
        case Link():
            law = placement.hysteresis.device_law(size.stiffness, size.yield_strength)
        case _:
            assert isinstance(size, Viscous)
            law = size
    default = DeviceCapacity(*DEFAULT_DUCTILITIES.get(placement.kind, ()))
    if placement.kind in DEFAULT_STRAINS and isinstance(law, Yielding) and gauge:
        default = DeviceCapacity(
            *(strain * gauge / law.yield_deformation for strain in DEFAULT_STRAINS[placement.kind])
        )
    return Device(
        bay.name,
        placement.kind,
        placement.story,
        "",
        "",
        law,
        bounds=bounds,
        gauge_length=gauge,
        ductility_capacity=placement.capacity.ductility or default.ductility,
        cumulative_capacity=placement.capacity.cumulative or default.cumulative,
    )


def warn_of_long_links(bays: Iterable[Bay]) -> None:
    """Warn of shear links longer than 1.6 Mp/Vp, which would yield in bending too, as their model cannot."""
    long = []
    for bay in bays:
        link, beam = bay.placement.size, bay.frame.beams.get((bay.placement.story, bay.placement.bay))
        if isinstance(link, ShearLink) and beam and isinstance(beam.section, SteelSection):
            plastic_moment = beam.section.plastic_modulus * link.yield_stress
            long += [bay.place] * (link.length > 1.6 * plastic_moment / link.yield_strength)
    if long:
        more = f" and {len(long) - 1} more are" if long[1:] else " is"
        warn(
            f"the shear link in {long[0]}{more} longer than 1.6 Mp/Vp, and would yield in bending too, which is not "
            "modelled; shorten `length`, or use a stronger beam"
        )


def _leg_joints(draft: FrameDraft, bay: Bay) -> list[tuple[str, str]]:
    story, number = bay.placement.story, bay.placement.bay
    return [(draft.attach(story - 1, number, foot), draft.attach(story, number, head)) for _, foot, head in bay.legs]


def _diagonals(draft: FrameDraft, bay: Bay) -> None:
    for name, (foot, head) in zip(bay.device_names, _leg_joints(draft, bay), strict=True):
        if bay.placement.size:
            draft.devices.append(replace(device_of(bay), name=name, start=foot, end=head))


def _add_braces(draft: FrameDraft, bay: Bay, joints: list[tuple[str, str]]) -> None:
    area = bay.placement.brace_area
    if area is None:
        raise InputError("give `brace_area`, the area of each elastic brace that holds it")
    section = GeneralSection("elastic brace", bay.placement.modulus, area, area**2 / 12)
    for (label, _, _), pair in zip(bay.legs, joints, strict=True):
        foot, head = (MemberEnd(joint, released=True, yields=False) for joint in pair)
        name = f"{bay.name}{label} brace"
        draft.supports.append(
            Member(name, "brace", bay.placement.story, foot, head, section, shear_deformation=False, supports=bay.name)
        )


def _on_chevron(draft: FrameDraft, bay: Bay) -> None:
    joints = _leg_joints(draft, bay)
    if bay.placement.size:
        beam = joints[0][1]
        apex = draft.twin(beam, f"{bay.name}, apex")
        _add_braces(draft, bay, [(foot, apex) for foot, _ in joints])
        draft.devices.append(replace(device_of(bay), start=apex, end=beam, direction="x"))


def _shear_link(draft: FrameDraft, bay: Bay) -> None:
    if bay.link_length > 0.8 * bay.width:
        raise InputError("the link takes up more than 80% of its bay; shorten `length`, or check its unit")
    joints = _leg_joints(draft, bay)
    if bay.placement.size:
        left, right = draft.part_beam(bay.placement.story, bay.placement.bay)
        _add_braces(draft, bay, joints)
        link = replace(device_of(bay), start=left, end=right, direction="y", ties=("x", "rotation"), removable=False)
        draft.devices.append(link)


def _damper_column(draft: FrameDraft, bay: Bay) -> None:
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
        raise InputError("its panel is as high as the story's clear height; lower `panel_height`, or check its unit")
    below, above = (f"{bay.name}, {side} the panel" for side in ("below", "above"))
    draft.joints[below] = Joint(below, draft.joints[foot].x, draft.joints[foot].y + zones[0] + clear / 2)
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
    draft.devices.append(replace(device_of(bay), start=below, end=above, direction="x", ties=("y", "rotation")))
