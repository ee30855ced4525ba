"""A project as a shear building that the compiled solver can run."""

from dataclasses import dataclass, replace

from dampframe.analysis.shear_linear import shear_damping, shear_modes
from dampframe.analysis.viscous import acts_on_devices
from dampframe.basics.errors import InputError, warn
from dampframe.design.story_totals import story_totals
from dampframe.mesh.damping import DampingCoefficients
from dampframe.structure.assembly import assemble
from dampframe.structure.building import Building
from dampframe.structure.devices import Hysteresis
from dampframe.structure.frame import Device
from dampframe.structure.laws import Bilinear, Viscous, Yielding
from dampframe.structure.layout import Layout, StoryDampers
from dampframe.workflows.methods.energy_inputs import bare_shear_building, refuse_dampers_in_the_frame
from dampframe.workflows.project import Project


@dataclass(frozen=True, eq=False)
class ShearModel:
    """The shear building with its bilinear `dampers`, its damping and first period, and what was assumed."""

    building: Building
    dampers: StoryDampers
    damping: DampingCoefficients
    period: float
    notes: tuple[str, ...]


def shear_model(project: Project) -> ShearModel:
    """Frames are condensed. Dampers become story totals with a bilinear law, of the devices' least hardening ratio."""
    whole = project.building
    refuse_dampers_in_the_frame(whole)
    bare, notes = bare_shear_building(whole, project.runner)
    devices = [device for device in whole.devices if device.removable]
    _refuse_other_laws(devices)
    if any(isinstance(device.law, Viscous) and device.law.series_stiffness for device in devices):
        notes.append("The viscous dampers' springs in series are taken as rigid.")

    laws = [device.law for device in devices if isinstance(device.law, Yielding)]
    hardening = min((getattr(law, "hardening", 0.0) for law in laws), default=0.0)
    if any(not isinstance(law, Bilinear) or law.hardening != hardening for law in laws):
        notes.append(
            f"The search takes the dampers as bilinear with {hardening:.1%} hardening, which their law is not."
        )
        warn(f"{project.study.path}: {notes[-1]} Check the result with `dampframe run`.")
    if whole.frames:
        notes.append("The result is that of the shear building; in the frames themselves eta will be less even.")

    totals = story_totals(project.design.structure)
    dampers = StoryDampers(
        totals.stiffness, totals.yield_strength, Hysteresis(hardening=hardening), viscous=totals.viscous
    )
    building = assemble(Layout(bare.floors, bare.floor_weights, (), bare.story_springs, dampers, bare.p_delta))
    damping = _damping(project, building)
    period = float(shear_modes(building).periods[0])
    return ShearModel(building, dampers, damping, period, (*notes, damping.note))


def _refuse_other_laws(devices: list[Device]) -> None:
    for device in devices:
        is_linear_viscous = isinstance(device.law, Viscous) and device.law.exponent == 1
        if not (isinstance(device.law, Yielding) or is_linear_viscous):
            raise InputError(f"{device.name}: the search takes only yielding dampers and linear viscous ones")


def _damping(project: Project, shear_building: Building) -> DampingCoefficients:
    """It acts on the same parts as in the study's own building."""
    asked = project.study.spec.damping.damping()
    try:
        on_same_parts = replace(asked, acts_on="all" if acts_on_devices(asked, project.building) else "frame")
        return shear_damping(shear_building, on_same_parts)
    except InputError:  # the stories' springs alone cannot give the ratio, so the default damps the dampers too
        return shear_damping(shear_building, asked)
