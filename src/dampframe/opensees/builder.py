"""Turns a model into OpenSees commands."""

from collections import defaultdict

import numpy as np

from dampframe.basics.arrays import Array, Indices
from dampframe.mesh.elements import MemberElement, Spring
from dampframe.mesh.model import Model
from dampframe.opensees import fibers
from dampframe.opensees.commands import COMMENT, HEADING, Command, CommandList
from dampframe.opensees.materials import material
from dampframe.structure import hinges
from dampframe.structure.laws import Law

GRAVITY_PATTERN = 1


def model_commands(model: Model) -> tuple[Command, ...]:
    """The commands that build the model. Element i has the tag i + 1, but for the floors' springs."""
    commands = CommandList()
    commands.add("wipe")
    commands.add("model", "basic", "-ndm", 2, "-ndf", 3)
    _add_nodes(commands, model)
    commands.add(HEADING, "Members")
    for element, laws, slip in zip(model.member_elements, model.end_laws, model.members.slip, strict=True):
        _add_member(commands, element, model.numbering.tags, laws, slip)
    commands.add(HEADING, "Devices, and the springs of stories and joints")
    for spring in model.springs:
        _add_spring(commands, spring, model.numbering.tags)
    if model.stubs:
        commands.add(HEADING, "Elastic stubs: from the joints to the reduced beam sections, and the arms of walls")
    for stub in model.stubs:
        _add_member(commands, stub, model.numbering.tags, (), np.zeros(2))
    if model.floor_springs:
        _add_floor_springs(commands, model)
    return tuple(commands.commands)


def _add_floor_springs(commands: CommandList, model: Model) -> None:
    """OpenSees has no spring between more than two nodes, so each is made of springs between pairs. With the factors a,

    k (sum of a_i u_i)^2 = sum over pairs of -k a_i a_j (u_i - u_j)^2 + sum of k a_i (sum of a) u_i^2
    """
    commands.add(HEADING, "The floors' levers, P-delta and the columns' torsion, as springs between pairs of nodes")
    ground = int(model.mesh.floor_tags[0])
    pairs = defaultdict[tuple[int, int], float](float)
    for spring in model.floor_springs:
        terms = sorted(zip(model.numbering.tags[list(spring.nodes)].tolist(), spring.factors, strict=True))
        for number, (tag, factor) in enumerate(terms):
            pairs[ground, tag] += spring.stiffness * factor * sum(spring.factors)
            for other, other_factor in terms[:number]:
                pairs[other, tag] -= spring.stiffness * factor * other_factor
    for (first, second), stiffness in pairs.items():
        if stiffness and first != second:
            tag = commands.material("Elastic", stiffness)
            commands.add("element", "zeroLength", commands.new_tag("element"), first, second, "-mat", tag, "-dir", 1)


def _add_nodes(commands: CommandList, model: Model) -> None:
    numbering, tags = model.numbering, model.numbering.tags
    commands.add(HEADING, "Joints and floors, with their supports and masses")
    for index, node in enumerate(model.nodes):
        commands.add(COMMENT, node.name)
        commands.add("node", tags[index], *map(float, node.position))
        if (fixed := numbering.equations[index] < 0).any():
            commands.add("fix", tags[index], *map(int, fixed))
        if node.mass.any():
            commands.add("mass", tags[index], *node.mass)
    commands.add(HEADING, "Rigid floors, pins and other ties")
    for index, equations in enumerate(numbering.equations):
        tied: dict[int, list[int]] = {}
        for direction, equation in enumerate(equations):
            if equation >= 0 and numbering.owners[equation, 0] != index:
                tied.setdefault(numbering.owners[equation, 0], []).append(direction + 1)
        for owner, directions in tied.items():
            commands.add("equalDOF", tags[owner], tags[index], *directions)


def _add_member(
    commands: CommandList, element: MemberElement, tags: Indices, laws: tuple[Law, ...], slip: Array
) -> None:
    member, count = element.member, element.count
    section = member.section
    commands.add(COMMENT, member.name)
    offsets = ("-jntOffset", *element.offsets) if any(element.offsets) else ()
    geometry = commands.define("geomTransf", "Linear", *offsets)
    head = (commands.new_tag("element"), *tags[list(element.nodes)])
    shear = hinges.shear_rigidity(member)  # G As
    modulus = section.modulus
    area_factor = 1.0 if member.model == "fiber" else member.area_factor
    area = count * (section.area * area_factor)
    inertia = count * hinges.flexural_rigidity(member) / modulus
    if member.model == "elastic" and not shear:
        commands.add("element", "elasticBeamColumn", *head, area, modulus, inertia, geometry)
        return

    shear_part = (commands.material("Elastic", count * shear), "Vy") if shear else ()
    if member.model == "fiber":
        integration = fibers.integration(commands, element, shear_part, slip)
    else:
        # Simpson's rule with an elastic middle is the one-component model: each end section's curvature is
        # 6/L times the member's end rotation in antisymmetric bending.
        shear_properties = (count * shear / area, 1.0) if shear else ()
        sections = [commands.define("section", "Elastic", modulus, area, inertia, *shear_properties)] * 3
        for side, law in enumerate(laws):
            gauge = (element.span if element.continues[side] else element.length) / 6
            bending = material(commands, law, count=count, gauge=gauge)
            axial = commands.material("Elastic", modulus * area)
            sections[2 * side] = commands.define("section", "Aggregator", axial, "P", bending, "Mz", *shear_part)
        places, weights = (0.0, 0.5, 1.0), (1 / 6, 4 / 6, 1 / 6)
        integration = commands.define("beamIntegration", "UserDefined", 3, *sections, *places, *weights)
    commands.add("element", "forceBeamColumn", *head, geometry, integration, "-iter", 20, 1e-12)


def _add_spring(commands: CommandList, spring: Spring, tags: Indices) -> None:
    commands.add(COMMENT, spring.name)
    tag = material(commands, spring.law, count=spring.count, gauge=spring.length if spring.direction is None else 1.0)
    head = (commands.new_tag("element"), *tags[list(spring.nodes)])
    rayleigh = () if spring.is_viscous_part else ("-doRayleigh", 1)
    if spring.direction is None:
        commands.add("element", "Truss", *head, 1.0, tag, *rayleigh)
    else:
        commands.add("element", "zeroLength", *head, "-mat", tag, "-dir", spring.direction + 1, *rayleigh)


def gravity_commands(model: Model) -> tuple[Command, ...]:
    loads = CommandList()
    for tag, node in zip(model.numbering.tags, model.nodes, strict=True):
        if node.load.any():
            loads.add("load", tag, *node.load)
    for tag, member in enumerate(model.member_elements, 1):
        if member.transverse_load:
            loads.add("eleLoad", "-ele", tag, "-type", "-beamUniform", member.transverse_load)
    pattern = (("timeSeries", "Linear", GRAVITY_PATTERN), ("pattern", "Plain", GRAVITY_PATTERN, GRAVITY_PATTERN))
    return ((HEADING, "Gravity loads"), *pattern, *loads.commands) if loads.commands else ()
