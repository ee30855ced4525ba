"""The model's equations and elements as arrays: what turns an engine's raw output into results.

All elements have linear geometry, so one constant matrix B, the `compatibility`, gives for the displacements u:

    v = B u        the elements' basic deformations
    B' q           the nodal forces of their basic forces q
    K = B' k B     the stiffness, from their basic stiffnesses k
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from dampframe.basics.arrays import Array, Indices
from dampframe.basics.errors import MechanismError
from dampframe.mesh.elements import Discretization, Part
from dampframe.mesh.nodes import ROTATION, Numbering, X
from dampframe.mesh.plan_arrays import PlanArrays, plan_arrays
from dampframe.structure.building import Building, Floors

_CUT_HEIGHT = 0.25  # story shears are taken at this share of the story, below any damper's spring
_SINGULAR = 1e-13


@dataclass(frozen=True, eq=False)
class Mesh:
    """Element i has the tag i + 1. An equation of -1 is fixed. Forces and stiffnesses are those of all frames.

    `equation_nodes` has each equation's node tag and direction. `gravity_load` includes the members' line loads.
    `shear_share` (story, element, 3) turns basic forces into story shear.

    A whole building has a `plan`. Its `floor_tags`, `floor_equations` and `shear_share` are those along one axis.
    """

    equation_names: tuple[str, ...]
    equation_nodes: Indices
    mass: Array
    gravity_load: Array
    floor_tags: Indices
    floor_equations: Indices
    floor_masses: Array
    story_heights: Array
    element_equations: Indices
    element_compatibility: Array
    elastic_stiffness: Array
    parts: Indices
    stories: Indices
    counts: Array
    shear_share: Array
    plan: PlanArrays | None = None

    def along(self, axis: int) -> "Mesh":
        """The same mesh, as it is pushed along x (0) or y (1). A plane one has x alone."""
        return self if axis == (self.plan.axis if self.plan else 0) else self.across

    @cached_property
    def across(self) -> "Mesh":
        """The same mesh of a whole building, along its other axis."""
        assert self.plan
        return _looking_along(self, replace(self.plan, axis=1 - self.plan.axis))

    def held_across(self) -> "Mesh":
        """The plane mesh that is left if the floors can move along the axis alone."""
        if not self.plan:
            return self
        held = np.delete(self.plan.equations, self.plan.axis, axis=0)
        kept = ~np.isin(np.arange(len(self.mass)), held)
        numbers = np.where(kept, np.cumsum(kept) - 1, -1)
        numbers = np.append(numbers, -1)  # so that -1, a fixed equation, stays -1
        return replace(
            self,
            equation_names=tuple(name for name, stays in zip(self.equation_names, kept, strict=True) if stays),
            equation_nodes=self.equation_nodes[kept],
            mass=self.mass[kept],
            gravity_load=self.gravity_load[kept],
            floor_equations=numbers[self.floor_equations],
            element_equations=numbers[self.element_equations],
            plan=None,
        )

    @cached_property
    def compatibility(self) -> Any:
        """The sparse matrix from displacements to all elements' basic deformations."""
        shape = self.element_compatibility.shape
        rows = np.broadcast_to(np.arange(3 * shape[0]).reshape(-1, 3, 1), shape)
        columns = np.broadcast_to(self.element_equations[:, None, :], shape)
        used = (columns >= 0) & (self.element_compatibility != 0)
        entries = (self.element_compatibility[used], (rows[used], columns[used]))
        return sparse.csr_matrix(entries, shape=(3 * shape[0], len(self.mass)))

    @property
    def horizontal(self) -> Array:
        """One for each equation that the ground's movement along the axis drives."""
        if self.plan:
            return np.asarray(self.plan.influences[self.plan.axis])
        return np.asarray(self.equation_nodes[:, 1] == X, dtype=float)

    @property
    def driven_masses(self) -> Array:
        """(equation, component): the masses that each component of the ground's movement drives."""
        influences = self.plan.influences[:2] if self.plan else self.horizontal[None]
        return np.asarray((self.mass * influences).T)

    @property
    def floor_unknowns(self) -> Indices:
        """The floors' equations; in a whole building all along x, then along y, then in twist."""
        return self.plan.equations.ravel() if self.plan else self.floor_equations

    @property
    def floor_unknown_tags(self) -> Indices:
        """The ground's node, and then those of the `floor_unknowns`."""
        return np.append(self.floor_tags[0], self.plan.tags[:, 1:]) if self.plan else self.floor_tags

    @cached_property
    def floor_selection(self) -> Any:
        """The sparse matrix that picks the `floor_unknowns` from all equations."""
        free = np.flatnonzero(self.floor_unknowns >= 0)
        entries = np.ones(len(free)), (free, self.floor_unknowns[free])
        return sparse.csr_matrix(entries, shape=(len(self.floor_unknowns), len(self.mass)))

    def deformations(self, displacements: Array) -> Array:
        """(..., element, 3) from (..., equation)."""
        flat = self.compatibility @ displacements.reshape(-1, len(self.mass)).T
        return np.ascontiguousarray(flat.T).reshape(*displacements.shape[:-1], -1, 3)

    def at_floors(self, values: Array) -> Array:
        """(..., floor) from (..., equation); zero at a floor that the ground holds."""
        return np.where(self.floor_equations >= 0, values[..., self.floor_equations], 0.0)

    def from_floors(self, values: Array) -> Array:
        """(..., equation) from (..., floor)."""
        free = self.floor_equations >= 0
        placing = np.equal.outer(self.floor_equations[free], np.arange(len(self.mass)))  # (floor, equation)
        return values[..., free] @ placing

    def story_shear(self, forces: Array, part: Part) -> Array:
        """(..., story) from basic forces (..., element, 3)."""
        shears = np.zeros((*forces.shape[:-2], len(self.story_heights)))
        for elements, component, share in self._shear_terms[part]:
            shears += forces[..., elements, component] @ share
        return shears

    @cached_property
    def _shear_terms(self) -> dict[Part, list[tuple[slice, int, Array]]]:
        """`shear_share` for each part and component, cut down to the run of elements that have any."""
        terms: dict[Part, list[tuple[slice, int, Array]]] = {part: [] for part in Part}
        for part in Part:
            of_part = self.shear_share.T * (self.parts == part)[:, None]  # (component, element, story)
            for component, share in enumerate(of_part):
                acting = np.flatnonzero(share.any(axis=1))
                if acting.size:
                    elements = slice(acting[0], acting[-1] + 1)
                    terms[part].append((elements, component, share[elements].copy()))
        return terms

    def assemble(self, stiffness: Array) -> Any:
        """The sparse stiffness matrix from the elements' basic ones."""
        count = len(stiffness)
        blocks = sparse.bsr_matrix((stiffness, np.arange(count), np.arange(count + 1)), shape=(3 * count, 3 * count))
        return (self.compatibility.T @ blocks.tocsr() @ self.compatibility).tocsc()


def _looking_along(mesh: Mesh, plan: PlanArrays) -> Mesh:
    share = plan.plane_shear_share * plan.directions[:, plan.axis, None]
    tags, equations = plan.tags[plan.axis], plan.equations[plan.axis]
    return replace(mesh, floor_tags=tags, floor_equations=equations, shear_share=share, plan=plan)


def _shear_share(floors: Floors, end_levels: Array, compatibility: Array) -> Array:
    """(story, element, 3): by virtual work, the basic deformations if all above a cut in the story sways by 1.

    `end_levels` (element, end) are the heights of their nodes.
    """
    cuts = np.array(floors.levels) - (1 - _CUT_HEIGHT) * np.array(floors.story_heights)
    is_above = end_levels > cuts[:, None, None]  # (story, element, end)
    by_sway_of_end = compatibility[:, :, [0, 3]]
    return np.asarray(np.einsum("sen,ebn->seb", is_above.astype(float), by_sway_of_end))


def make_mesh(building: Building, parts: Discretization, numbering: Numbering) -> Mesh:
    nodes, elements = parts.nodes.all, parts.elements
    ends = np.array([element.nodes for element in elements], dtype=np.int64).reshape(-1, 2)
    compatibility = np.array([element.compatibility for element in elements]).reshape(-1, 3, 6)

    loads = np.array([node.load for node in nodes])
    for member in parts.members:
        loads[list(member.nodes)] += member.nodal_loads

    def by_equation(values: Array) -> Array:
        free = numbering.equations >= 0
        return np.bincount(numbering.equations[free], values[free], len(numbering.owners)).astype(float)

    levels = np.array([node.level for node in nodes])
    owner_nodes, owner_directions = numbering.owners.T
    motions = ("horizontally", "vertically", "by rotation")
    mesh = Mesh(
        equation_names=tuple(f"{nodes[node].name} can move {motions[way]}" for node, way in numbering.owners),
        equation_nodes=np.column_stack([numbering.tags[owner_nodes], owner_directions]),
        mass=by_equation(np.array([node.mass for node in nodes])),
        gravity_load=by_equation(loads),
        floor_tags=numbering.tags[parts.floors],
        floor_equations=numbering.equations[parts.floors[1:], X],
        floor_masses=np.array(building.floor_masses),
        story_heights=np.array(building.floors.story_heights),
        element_equations=numbering.equations[ends].reshape(-1, 6),
        element_compatibility=compatibility,
        elastic_stiffness=np.array([element.stiffness for element in elements]).reshape(-1, 3, 3),
        parts=np.array([element.part for element in elements], dtype=np.int64),
        stories=np.array([element.story for element in elements], dtype=np.int64),
        counts=np.array([element.count for element in elements], dtype=float),
        shear_share=_shear_share(building.floors, levels[ends], compatibility),
    )
    if not parts.rigid_floors:
        return mesh
    plan = plan_arrays(building, parts, parts.rigid_floors, numbering, mesh.shear_share)
    return _looking_along(_with_floor_springs(mesh, parts, numbering), plan)


def _with_floor_springs(mesh: Mesh, parts: Discretization, numbering: Numbering) -> Mesh:
    springs = parts.floor_springs
    equations = np.full((len(springs), 6), -1)
    compatibility, stiffness = np.zeros((len(springs), 3, 6)), np.zeros((len(springs), 3, 3))
    for row, spring in enumerate(springs):
        equations[row, : len(spring.nodes)] = numbering.equations[list(spring.nodes), X]
        compatibility[row, 0, : len(spring.nodes)] = spring.factors
        stiffness[row, 0, 0] = spring.stiffness
    added: dict[str, Any] = {
        "element_equations": equations,
        "element_compatibility": compatibility,
        "elastic_stiffness": stiffness,
        "parts": [Part.FLOOR if spring.axis is None else Part.P_DELTA for spring in springs],
        "stories": [spring.story for spring in springs],
        "counts": np.ones(len(springs)),
    }
    longer: dict[str, Any] = {name: np.concatenate([getattr(mesh, name), values]) for name, values in added.items()}
    return replace(mesh, **longer)


def elastic_gravity_forces(mesh: Mesh, fixed_end_forces: Array, idle: Indices) -> Array:
    """The elements' basic forces q under gravity, to first order and without the `idle` ones.

    With the fixed-end forces q0, K u = gravity - B' q0 and q = k B u + q0. Raises `MechanismError` if the structure
    is one.
    """
    basic = mesh.elastic_stiffness * (mesh.parts != Part.P_DELTA)[:, None, None]
    basic[idle] = 0.0
    stiffness = mesh.assemble(basic)
    _refuse_mechanism(mesh, stiffness)
    load = mesh.gravity_load - mesh.compatibility.T @ fixed_end_forces.ravel()
    displacements = splu(stiffness).solve(load)
    return np.einsum("eij,ej->ei", basic, mesh.deformations(displacements)) + fixed_end_forces


def _refuse_mechanism(mesh: Mesh, stiffness: Any) -> None:
    """Finds the softest movement x by inverse iteration on the matrix S, which is K scaled to a unit diagonal.

    It is a mechanism if x' S x is at the level of round-off. The error names the equation that moves most in it.
    """
    diagonal = stiffness.diagonal()
    if (diagonal > 0).all():
        scale = sparse.diags(diagonal**-0.5)
        scaled = scale @ stiffness @ scale
        factors = splu((scaled + _SINGULAR * sparse.identity(len(diagonal))).tocsc())
        shape = np.random.default_rng(0).uniform(0.5, 1, len(diagonal))
        for _ in range(4):
            shape = factors.solve(shape)
            shape /= np.linalg.norm(shape)
        if shape @ scaled @ shape > _SINGULAR:
            return
        weights = np.where(mesh.equation_nodes[:, 1] == ROTATION, 1e-3, 1.0)  # a sway tells more than a rotation
        movement = np.abs(scale @ shape) * weights
    else:
        movement = (diagonal <= 0).astype(float)
    raise MechanismError(
        f"frames: the structure is a mechanism: {mesh.equation_names[int(np.argmax(movement))]} without resistance; "
        "remove a release, fix the base, or add a member or brace there"
    )
