"""A building as the model that either engine runs."""

from collections import deque
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from dampframe.basics.arrays import Array, Indices
from dampframe.basics.errors import InputError
from dampframe.basics.shared import Shared
from dampframe.mesh.discretizing import discretize
from dampframe.mesh.elements import MemberElement, Spring
from dampframe.mesh.equations import Mesh, elastic_gravity_forces, make_mesh
from dampframe.mesh.joint_elements import JointElements
from dampframe.mesh.nodes import MeshNode, Numbering, Y
from dampframe.mesh.rigid_floors import FloorSpring
from dampframe.mesh.struts import Struts, struts_of
from dampframe.structure import hinges, yield_rotation
from dampframe.structure.building import Building
from dampframe.structure.fatigue import FatigueCurve
from dampframe.structure.imk.hinge import cracked, deteriorates
from dampframe.structure.joint_springs import JointSpring, joint_springs
from dampframe.structure.joints import BeamColumnJoint, beam_column_joints
from dampframe.structure.laws import DeviceLaw, Law
from dampframe.structure.sections import RcSection, Section, SteelSection
from dampframe.structure.shared_columns import shared_columns
from dampframe.structure.walls import WholeWall, whole_walls


@dataclass(frozen=True, eq=False)
class Members:
    """What results need to know of each member, as arrays over the members.

    `transverse_load` is that of all frames. `span_flexibility` is L/6EI of the whole beam or column, and `flexibility`
    that of this piece, both for one frame. `yield_rotations` (member, end, sign) are infinite where there is none.
    `outer_steel` has both offsets and the yield strain of each of the `fiber` members. `cracking` lists the RC members
    that soften; a fiber one among them has the yield rotations that it would have as a hinge member. `slip`
    (member, end) is the flexibility of the spring for bar slip in one frame, or zero. `whole_axial` turns an element's
    axial force into its member's: it is 1 but in a column that frames share. `axial_load` is the member's.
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
    slip: Array
    whole_axial: Array


@dataclass(frozen=True, eq=False)
class Model(Shared):
    """A building as nodes, elements and laws, which is all that an engine needs, and the arrays that map results back.

    `names` are the elements' (the members, the `springs` with the devices first, then the `stubs`). `end_laws` are
    each member's two hinge laws, if it has hinges. `joints` are those of beams and columns.
    `inelastic` lists the elements that can dissipate, `viscous` those of viscous dampers,
    `supports` the nodes that are held vertically, and
    `vertical_equations` has a (frame, joint, equation) for each joint, and `joint_equations` all three of each.

    A whole building's `floor_springs` come last among the elements. Each of its `shared_columns` lists the members
    that are one column.
    """

    nodes: tuple[MeshNode, ...]
    numbering: Numbering
    member_elements: tuple[MemberElement, ...]
    end_laws: tuple[tuple[Law, ...], ...]
    springs: tuple[Spring, ...]
    mesh: Mesh
    names: tuple[str, ...]
    members: Members
    device_laws: tuple[DeviceLaw, ...]
    story_laws: tuple[DeviceLaw, ...]
    inelastic: Indices
    viscous: Indices
    supports: Indices
    vertical_equations: tuple[tuple[str, str, int], ...]
    joint_equations: Indices
    struts: Struts
    fatigue_curves: tuple[FatigueCurve | None, ...]
    joints: tuple[BeamColumnJoint, ...] = ()
    joint_springs: JointElements = field(default_factory=JointElements)
    stubs: tuple[MemberElement, ...] = ()
    walls: tuple[WholeWall, ...] = ()
    floor_springs: tuple[FloorSpring, ...] = ()
    shared_columns: tuple[tuple[int, ...], ...] = ()

    def along(self, axis: int) -> "Model":
        """The same model, as it is pushed along x (0) or y (1)."""
        mesh = self.mesh.along(axis)
        return self if mesh is self.mesh else replace(self, mesh=mesh)

    @property
    def frame_element_count(self) -> int:
        """How many elements come before the `floor_springs`."""
        return len(self.names) - len(self.floor_springs)

    def fill_floor_forces(self, forces: Array, displacements: Array) -> None:
        """Puts those of the `floor_springs`, which are linear, into `forces` (..., element, 3)."""
        if self.floor_springs:
            first, mesh = self.frame_element_count, self.mesh
            deformations = (mesh.compatibility[3 * first :: 3] @ displacements.T).T
            forces[..., first:, 0] = deformations * mesh.elastic_stiffness[first:, 0, 0]

    @property
    def joint_yield_distortions(self) -> Array:
        """That of each joint's spring; infinite without one."""
        distortions = np.full(len(self.joints), np.inf)
        for spring in self.joint_springs.springs:
            distortions[spring.index] = spring.yield_distortion
        return distortions

    @property
    def bends(self) -> NDArray[np.bool_]:
        """Whether each element is a member or a stub, with three basic forces, and not a spring with one."""
        counts = self.member_count, len(self.springs), len(self.stubs), len(self.floor_springs)
        return np.repeat([True, False, True, False], counts)

    @property
    def member_count(self) -> int:
        return len(self.members.length)

    @property
    def deteriorates(self) -> bool:
        """Whether some hinge can lose its strength."""
        return any(deteriorates(element.member) for element in self.member_elements)

    @property
    def has_gravity(self) -> bool:
        return any(node.load.any() for node in self.nodes) or bool(self.members.transverse_load.any())

    @property
    def devices(self) -> slice:
        """The devices among the elements."""
        return slice(self.member_count, self.member_count + len(self.device_laws))


_recent: deque[tuple[Building, Model]] = deque(maxlen=2)  # several stages ask for the same building's


def build_model(building: Building) -> Model:
    """Raises an `InputError` for what an engine would answer by ending the process, or with a wrong number."""
    for known, model in list(_recent):
        if known is building:
            return model
    model = _build(building, joint_springs(building))
    # The stiffness of RC joints, walls and RC members with IMK hinges follows from the gravity that this model gives.
    softened = with_cracked_members(building, model)
    springs = joint_springs(building, model.members.axial_load)
    if softened is not building or springs != model.joint_springs.springs:
        model = _build(softened, springs)
    _recent.append((building, model))
    return model


def with_cracked_members(building: Building, model: Model) -> Building:
    """The building with the stiffness of its walls and RC members with IMK hinges, from the `model`'s gravity."""
    if not (model.deteriorates or model.walls):
        return building
    members = {
        member.name: hinges.cracked_wall(cracked(member, element.shear_span, float(load)), float(load))
        for member, element, load in zip(building.members, model.member_elements, model.members.axial_load, strict=True)
    }
    frames = tuple(
        replace(frame, members=tuple(members[member.name] for member in frame.members)) for frame in building.frames
    )
    return building if frames == building.frames else replace(building, frames=frames)


def _build(building: Building, springs: tuple[JointSpring, ...]) -> Model:
    parts = discretize(building, springs)
    numbering = parts.nodes.number()
    mesh = make_mesh(building, parts, numbering)
    if mesh.floor_equations[-1] < 0 or not (mesh.mass * mesh.horizontal).any():
        raise InputError("building: no mass can move; give `floor_masses`, and leave the roof free to sway")
    struts = struts_of(building, parts.springs)
    shared = tuple(shared_columns(building))
    whole_axial = _whole_axial(parts.members, shared)
    axial_loads = _axial_loads(mesh, parts.members, struts, whole_axial)

    end_laws = []
    yield_rotations = np.full((len(parts.members), 2, 2), np.inf)
    slip = np.zeros((len(parts.members), 2))
    for index, member in enumerate(parts.members):
        try:
            end_laws.append(_end_laws(member, axial_loads[index], yield_rotations[index]))
            slip[index] = [_slip(member, side, axial_loads[index]) for side in (0, 1)]
        except InputError as error:
            raise InputError(f"{member.name}: {error}") from error

    first_spring = len(parts.members)
    inelastic = [index for index, member in enumerate(parts.members) if member.member.model != "elastic"]
    inelastic += [index for index, spring in enumerate(parts.springs, first_spring) if spring.dissipates]
    viscous = [index for index, spring in enumerate(parts.springs, first_spring) if spring.is_viscous_part]
    joints = tuple(beam_column_joints(building))
    sizes = np.array([len(spring.laws) for spring in springs], dtype=np.int64)
    from_here_on = np.cumsum(sizes[::-1])[::-1]  # the joints' elements are the last of the springs
    firsts = first_spring + len(parts.springs) - from_here_on
    return Model(
        joints=joints,
        joint_springs=JointElements(springs, firsts, len(joints)),
        stubs=tuple(parts.stubs),
        walls=tuple(whole_walls(building)),
        floor_springs=tuple(parts.floor_springs),
        shared_columns=shared,
        nodes=tuple(parts.nodes.all),
        numbering=numbering,
        member_elements=tuple(parts.members),
        end_laws=tuple(end_laws),
        springs=tuple(parts.springs),
        struts=struts,
        mesh=mesh,
        names=(*(element.name for element in parts.elements), *(spring.name for spring in parts.floor_springs)),
        members=_member_arrays(parts.members, yield_rotations, axial_loads, slip, whole_axial),
        device_laws=tuple(device.law for device in building.devices),
        fatigue_curves=tuple(device.fatigue for device in building.devices),
        story_laws=building.story_springs,
        inelastic=np.array(inelastic, dtype=np.int64),
        viscous=np.array(viscous, dtype=np.int64),
        supports=numbering.tags[numbering.equations[:, Y] < 0],
        joint_equations=numbering.equations[list(parts.joints.values())],
        vertical_equations=tuple((*name, int(numbering.equations[node, Y])) for name, node in parts.joints.items()),
    )


def _axial_loads(mesh: Mesh, members: list[MemberElement], struts: Struts, whole_axial: Array) -> Array:
    """Each member's compression under gravity, in one frame, in N. The infills carry none of it."""
    fixed_end_forces = np.zeros((len(mesh.parts), 3))
    for index, member in enumerate(members):
        fixed_end_forces[index] = member.fixed_end_forces
    forces = elastic_gravity_forces(mesh, fixed_end_forces, idle=struts.all)
    tensions, counts = forces[: len(members), 0], mesh.counts[: len(members)]
    loads = -tensions / counts * whole_axial
    # Rounded, so that members that differ by round-off alone share their materials.
    return np.array([float(f"{load:.10g}") for load in loads.round(6)])


def _whole_axial(elements: list[MemberElement], shared: tuple[tuple[int, ...], ...]) -> Array:
    """The elements of a shared column lengthen alike, so each takes a fixed share of its axial force."""
    factors = np.ones(len(elements))
    for group in shared:
        stiffnesses = np.array([elements[index].stiffness[0, 0] for index in group])
        factors[list(group)] = stiffnesses.sum() / stiffnesses
    return factors


def _end_laws(element: MemberElement, axial_load: float, yield_rotations: Array) -> tuple[Law, ...]:
    """The laws of a hinge member's ends, each for this piece of its span. Fills in `yield_rotations` (end, sign)."""
    member, section = element.member, element.member.section
    if member.model == "fiber" and isinstance(section, RcSection):
        if not section.layers:
            raise InputError(f"the section '{section.name}' has no bars; give its `bars`")
        yield_rotations[:] = hinges.nominal_yield_rotations(member, section, element.span, axial_load) or np.inf
    elif member.model == "fiber" and not isinstance(section, SteelSection):
        raise InputError(f"the section '{section.name}' has no shape to cut into fibers; use a hinge or elastic model")
    if member.model != "hinge":
        return ()
    pieces = []
    for side in (0, 1):
        law = hinges.end_laws(member.at_end(side), element.span, axial_load, element.shear_span)[side]
        yield_rotations[side] = hinges.yield_rotations(law) or np.inf
        share = 1.0 if element.continues[side] else element.length / element.span
        pieces.append(hinges.on_segment(law, share))
    return tuple(pieces)


def _slip(element: MemberElement, side: int, axial_load: float) -> float:
    """Bars slip where they are anchored, and not where their member goes on."""
    member = element.member
    if not hinges.slips(member) or element.continues[side] or member.ends[side].released:
        return 0.0
    assert isinstance(member.section, RcSection)
    return yield_rotation.slip_flexibility(member.section, 0.0 if member.role == "beam" else axial_load)


def _member_arrays(
    elements: list[MemberElement], yield_rotations: Array, axial_loads: Array, slip: Array, whole_axial: Array
) -> Members:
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
            [
                element.member.model != "elastic" and isinstance(element.member.section, RcSection)
                for element in elements
            ]
        ),
        fiber=np.array(fiber, dtype=np.int64),
        outer_steel=np.array([_outer_steel(elements[index].member.section) for index in fiber]).reshape(-1, 3),
        slip=slip,
        whole_axial=whole_axial,
    )


def _outer_steel(section: Section) -> tuple[float, float, float]:
    """The offsets of the outermost steel on both sides, and its yield strain."""
    if isinstance(section, RcSection):
        offsets = [layer.offset for layer in section.layers]
        return min(offsets), max(offsets), section.bar_strength / section.bar_modulus
    assert isinstance(section, SteelSection)
    return -section.depth / 2, section.depth / 2, section.yield_stress / section.modulus
