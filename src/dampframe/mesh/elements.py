"""The elements of a model, each with its kinematics and its elastic stiffness."""

from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.mesh.nodes import Nodes
from dampframe.mesh.rigid_floors import FloorSpring, RigidFloors
from dampframe.structure.frame import Member
from dampframe.structure.laws import Elastic, Law


class Part(IntEnum):
    """To whose account an element's forces go."""

    FRAME = 0
    DAMPER = 1
    P_DELTA = 2
    FLOOR = 3


@dataclass(frozen=True, eq=False)
class Element:
    """`count` elements in parallel between two nodes.

    Its three basic deformations are `compatibility` times the nodes' six displacements: lengthening, and the end
    rotations from the chord. A spring uses the first alone. `stiffness` is elastic, for all `count` together.
    """

    name: str
    nodes: tuple[int, int]
    part: Part
    story: int
    count: int
    compatibility: Array
    stiffness: Array


@dataclass(frozen=True, eq=False)
class MemberElement(Element):
    """`length` is clear of rigid zones and stubs. `span` is that of the whole beam or column that it is a piece of, and
    `continues` tells at which ends it goes on. `transverse_load` is per length, along the member's own y axis.

    Hinge laws are those of a member of length `span` in antisymmetric bending. An RC member with a pinned or free end
    bends like half of such a member, so its `span` is twice its own.
    """

    member: Member
    length: float
    offsets: tuple[float, float, float, float]
    span: float
    continues: tuple[bool, bool]
    transverse_load: float
    shear_span: float
    clear_span: float

    @property
    def nodal_loads(self) -> Array:
        """(node, 3). Half of the transverse load reaches each face, and from there the node, across the rigid zone."""
        cos, sin = self.compatibility[0, 3:5]
        force = self.transverse_load * self.length / 2 * np.array([-sin, cos])
        along_x, along_y = force
        arms = self.offsets[:2], self.offsets[2:]
        return np.array([[along_x, along_y, x * along_y - y * along_x] for x, y in arms])

    @property
    def fixed_end_forces(self) -> Array:
        """The basic forces that the transverse load gives between fixed ends."""
        return self.transverse_load * self.length**2 / 12 * np.array([0.0, -1.0, 1.0])


@dataclass(frozen=True, eq=False)
class Spring(Element):
    """A law along the line between its nodes, `length` apart, or else in one `direction`."""

    law: Law
    length: float
    direction: int | None
    is_viscous_part: bool

    @property
    def dissipates(self) -> bool:
        return not isinstance(self.law, Elastic)


@dataclass(frozen=True, eq=False)
class Discretization:
    """`springs` are the devices, then a shear building's stories, P-delta, the dashpots' series springs, those of
    supports, the struts and the joints' springs. The elastic `stubs` of reduced beams and of walls' arms come last.

    `floors` starts with the ground; in a whole building they are those along x of its `rigid_floors`, whose springs
    follow all `elements`. Each frame's nodes start at its entry of `first_nodes`.
    """

    nodes: Nodes
    floors: list[int]
    joints: dict[tuple[str, str], int]
    members: list[MemberElement]
    springs: list[Spring]
    stubs: list[MemberElement] = field(default_factory=list)
    first_nodes: list[int] = field(default_factory=list)
    rigid_floors: RigidFloors | None = None

    @property
    def elements(self) -> list[Element]:
        return [*self.members, *self.springs, *self.stubs]

    @property
    def floor_springs(self) -> list[FloorSpring]:
        return self.rigid_floors.springs if self.rigid_floors else []
