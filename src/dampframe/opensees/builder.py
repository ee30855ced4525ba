"""Turns a building into OpenSees commands."""

from dataclasses import dataclass

import numpy as np

from dampframe.arrays import Array, Indices
from dampframe.errors import InputError
from dampframe.opensees import fibers
from dampframe.opensees.commands import COMMENT, HEADING, Command, CommandList
from dampframe.opensees.elements import Discretization, MemberElement, Spring, discretize
from dampframe.opensees.materials import material
from dampframe.opensees.mesh import Mesh, elastic_gravity_forces, make_mesh
from dampframe.opensees.nodes import Y
from dampframe.structure import hinges
from dampframe.structure.building import Building
from dampframe.structure.laws import DeviceLaw
from dampframe.structure.sections import RcSection

GRAVITY_PATTERN = 1


@dataclass(frozen=True, eq=False)
class Members:
    """What results need to know of each member, as arrays over the members.

    `transverse_load` is that of all frames. `span_flexibility` is L/6EI of the whole beam or column, and `flexibility`
    that of this piece, both for one frame. `yield_rotations` (member, end, sign) are infinite where there is none.
    `outer_steel` has both offsets and the yield strain of each of the `fiber` members. `cracking` lists the RC members
    that soften; a fiber one among them has the yield rotations that it would have as a hinge member.
    """

    length: Array
    transverse_load: Array
    flexibility: Array
    span_flexibility: Array
    yield_rotations: Array
    axial_load: Array
    cracking: Indices
    fiber: Indices
    outer_steel: Array


@dataclass(frozen=True, eq=False)
class Model:
    """A building in OpenSees's terms: the commands that build it and that load it with gravity, and its map.

    `names` are the elements' (the members, the devices, then the stories' springs); element i has the tag i + 1.
    `inelastic` lists the elements that can dissipate, `viscous` those of viscous dampers,
    `supports` the nodes that are held vertically, and
    `vertical_equations` has a (frame, joint, equation) for each joint. `banded` tells that the band solver is
    quicker than the profile solver.
    """

    commands: tuple[Command, ...]
    gravity_commands: tuple[Command, ...]
    mesh: Mesh
    names: tuple[str, ...]
    members: Members
    device_laws: tuple[DeviceLaw, ...]
    story_laws: tuple[DeviceLaw, ...]
    inelastic: Indices
    viscous: Indices
    supports: Indices
    vertical_equations: tuple[tuple[str, str, int], ...]
    banded: bool

    @property
    def member_count(self) -> int:
        return len(self.members.length)

    @property
    def devices(self) -> slice:
        """The devices among the elements."""
        return slice(self.member_count, self.member_count + len(self.device_laws))


def build_model(building: Building) -> Model:
    """Raises an `InputError` for what OpenSees would answer by ending the process, or with a wrong number."""
    parts = discretize(building)
    numbering = parts.nodes.number()
    mesh = make_mesh(building, parts, numbering)
    if mesh.floor_equations[-1] < 0 or not (mesh.mass * mesh.horizontal).any():
        raise InputError("building: no mass can move; give `floor_masses`, and leave the roof free to sway")
    fixed_end_forces = np.zeros((len(parts.elements), 3))
    for index, member in enumerate(parts.members):
        fixed_end_forces[index, 1:] = member.transverse_load * member.length**2 / 12 * np.array([-1, 1])
    axial_loads = (
        -elastic_gravity_forces(mesh, fixed_end_forces)[: len(parts.members), 0] / mesh.counts[: len(parts.members)]
    )
    # Rounded, so that members that differ by round-off alone share their materials.
    axial_loads = np.array([float(f"{load:.10g}") for load in axial_loads.round(6)])

    commands = CommandList()
    commands.add("wipe")
    commands.add("model", "basic", "-ndm", 2, "-ndf", 3)
    parts.nodes.emit(commands, numbering)
    commands.add(HEADING, "Members")
    yield_rotations = np.full((len(parts.members), 2, 2), np.inf)
    for index, member in enumerate(parts.members):
        try:
            yield_rotations[index] = _add_member(commands, member, numbering.tags, axial_loads[index])
        except InputError as error:
            raise InputError(f"{member.name}: {error}") from error
    commands.add(HEADING, "Devices and story springs")
    for spring in parts.springs:
        _add_spring(commands, spring, numbering.tags)

    first_spring = len(parts.members)
    inelastic = [index for index, member in enumerate(parts.members) if member.member.model != "elastic"]
    inelastic += [index for index, spring in enumerate(parts.springs, first_spring) if spring.dissipates]
    viscous = [index for index, spring in enumerate(parts.springs, first_spring) if spring.is_viscous_part]
    return Model(
        commands=tuple(commands.commands),
        gravity_commands=_gravity_commands(parts, numbering.tags),
        mesh=mesh,
        names=tuple(element.name for element in parts.elements),
        members=_member_arrays(parts.members, yield_rotations, axial_loads),
        device_laws=tuple(device.law for device in building.devices),
        story_laws=building.story_springs,
        inelastic=np.array(inelastic, dtype=np.int64),
        viscous=np.array(viscous, dtype=np.int64),
        supports=numbering.tags[numbering.equations[:, Y] < 0],
        vertical_equations=tuple((*name, int(numbering.equations[node, Y])) for name, node in parts.joints.items()),
        banded=numbering.banded,
    )


def _add_member(commands: CommandList, element: MemberElement, tags: Indices, axial_load: float) -> Array:
    """Adds the element, and returns its yield rotations by end and sign."""
    member, count = element.member, element.count
    section = member.section
    commands.add(COMMENT, member.name)
    offsets = ("-jntOffset", *element.offsets) if any(element.offsets) else ()
    geometry = commands.define("geomTransf", "Linear", *offsets)
    head = (commands.new_tag("element"), *tags[list(element.nodes)])
    shear = hinges.shear_rigidity(member)
    rigidity = hinges.flexural_rigidity(member)
    properties = (section.modulus, count * section.area, count * rigidity / section.modulus)
    yield_rotations = np.full((2, 2), np.inf)
    if member.model == "elastic" and not shear:
        commands.add("element", "elasticBeamColumn", *head, properties[1], properties[0], properties[2], geometry)
        return yield_rotations

    shear_part = (commands.material("Elastic", count * shear), "Vy") if shear else ()
    if member.model == "fiber":
        tag = fibers.fiber_section(commands, section, count, element.length)
        if shear:
            tag = commands.define("section", "Aggregator", *shear_part, "-section", tag)
        integration = commands.define("beamIntegration", "Lobatto", tag, fibers.POINTS)
        if isinstance(section, RcSection):
            yield_rotations[:] = hinges.nominal_yield_rotations(member, section, element.span, axial_load) or np.inf
    else:
        # Simpson's rule with an elastic middle is the one-component model: each end section's curvature is
        # 6/L times the member's end rotation in antisymmetric bending.
        shear_properties = (count * shear / properties[1], 1.0) if shear else ()
        sections = [commands.define("section", "Elastic", *properties, *shear_properties)] * 3
        laws = hinges.end_laws(member, element.span, axial_load) if member.model == "hinge" else ()
        for side, law in enumerate(laws):
            yield_rotations[side] = hinges.yield_rotations(law) or np.inf
            share = element.length / element.span
            piece = hinges.on_segment(law, 1.0 if element.continues[side] else share)
            gauge = (element.span if element.continues[side] else element.length) / 6
            bending = material(commands, piece, count=count, gauge=gauge)
            axial = commands.material("Elastic", properties[0] * properties[1])
            sections[2 * side] = commands.define("section", "Aggregator", axial, "P", bending, "Mz", *shear_part)
        integration = commands.define(
            "beamIntegration", "UserDefined", 3, *sections, 0.0, 0.5, 1.0, 1 / 6, 4 / 6, 1 / 6
        )
    commands.add("element", "forceBeamColumn", *head, geometry, integration, "-iter", 20, 1e-12)
    return yield_rotations


def _add_spring(commands: CommandList, spring: Spring, tags: Indices) -> None:
    commands.add(COMMENT, spring.name)
    tag = material(commands, spring.law, count=spring.count, gauge=spring.length if spring.direction is None else 1.0)
    head = (commands.new_tag("element"), *tags[list(spring.nodes)])
    rayleigh = () if spring.is_viscous_part else ("-doRayleigh", 1)
    if spring.direction is None:
        commands.add("element", "Truss", *head, 1.0, tag, *rayleigh)
    else:
        commands.add("element", "zeroLength", *head, "-mat", tag, "-dir", spring.direction + 1, *rayleigh)


def _gravity_commands(parts: Discretization, tags: Indices) -> tuple[Command, ...]:
    loads = CommandList()
    for tag, node in zip(tags, parts.nodes.all, strict=True):
        if node.load.any():
            loads.add("load", tag, *node.load)
    for tag, member in enumerate(parts.members, 1):
        if member.transverse_load:
            loads.add("eleLoad", "-ele", tag, "-type", "-beamUniform", member.transverse_load)
    pattern = (("timeSeries", "Linear", GRAVITY_PATTERN), ("pattern", "Plain", GRAVITY_PATTERN, GRAVITY_PATTERN))
    return ((HEADING, "Gravity loads"), *pattern, *loads.commands) if loads.commands else ()


def _member_arrays(elements: list[MemberElement], yield_rotations: Array, axial_loads: Array) -> Members:
    rigidities = np.array([hinges.flexural_rigidity(element.member) for element in elements])
    lengths = np.array([element.length for element in elements])
    fiber = [index for index, element in enumerate(elements) if element.member.model == "fiber"]
    return Members(
        length=lengths,
        transverse_load=np.array([element.transverse_load for element in elements]),
        flexibility=lengths / (6 * rigidities),
        span_flexibility=np.array([element.span for element in elements]) / (6 * rigidities),
        yield_rotations=yield_rotations,
        axial_load=axial_loads,
        cracking=np.flatnonzero(
            [each.member.model != "elastic" and isinstance(each.member.section, RcSection) for each in elements]
        ),
        fiber=np.array(fiber, dtype=np.int64),
        outer_steel=np.array([fibers.outer_steel(elements[index].member.section) for index in fiber]).reshape(-1, 3),
    )
