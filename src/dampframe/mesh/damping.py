"""The structure's own damping, as coefficients on a model."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from dampframe.basics.arrays import Array, Indices
from dampframe.mesh.elements import Part
from dampframe.mesh.model import Model


@dataclass(frozen=True, eq=False)
class DampingCoefficients:
    """C = `mass` M + `stiffness` K + `floor_matrix`, which acts on the floors' horizontal velocities.

    K is the last committed tangent or the initial stiffness, without P-delta, of the frame alone or `on_devices` too.
    `first_mode_ratio` is what this gives the first complex mode, and `ratio_with_dampers` with linear viscous devices.

    In a whole building these coefficients hold along x, and those `across` along y. The `floor_matrix` then acts on
    all of `Mesh.floor_unknowns`.
    """

    mass: float = 0.0
    stiffness: float = 0.0
    tangent: bool = True
    on_devices: bool = False
    floor_matrix: Array | None = None
    note: str = ""
    first_mode_ratio: float = 0.0
    ratio_with_dampers: float = 0.0
    across: "DampingCoefficients | None" = None

    @property
    def mean_mass(self) -> float:
        """The factor on the masses that move along neither axis: in twist, and up and down."""
        return (self.mass + self.across.mass) / 2 if self.across else self.mass


def mass_factors(model: Model, damping: DampingCoefficients) -> Array:
    """Each equation's factor on its mass."""
    factors = np.full(len(model.mesh.mass), damping.mean_mass)
    if damping.across and model.mesh.plan:
        for equations, of_axis in zip(model.mesh.plan.equations, (damping, damping.across), strict=False):
            factors[equations[equations >= 0]] = of_axis.mass
    return factors


def stiffness_factors(model: Model, damping: DampingCoefficients) -> Array:
    """Each element's factor on its stiffness. A skew frame takes cos^2 of that along x, and sin^2 of that along y."""

    def along(of_axis: DampingCoefficients) -> Array:
        factors = np.zeros(len(model.names))
        factors[damped_elements(model, on_devices=of_axis.on_devices)] = of_axis.stiffness
        return factors

    if not (damping.across and model.mesh.plan):
        return along(damping)
    cos, sin = model.mesh.plan.directions.T
    return np.asarray(cos**2 * along(damping) + sin**2 * along(damping.across))


def floor_dashpots(model: Model, damping: DampingCoefficients) -> Array | None:
    """What an engine puts on the floors, beside `mean_mass` on all masses; None if there is nothing."""
    if not damping.across:
        return damping.floor_matrix
    mesh = model.mesh
    beyond_mean = mass_factors(model, damping) - damping.mean_mass
    return np.diag(mesh.floor_selection @ (mesh.mass * beyond_mean))


def damping_matrix(model: Model, damping: DampingCoefficients, stiffness: Array) -> Any:
    """The sparse matrix C, from all elements' basic stiffnesses."""
    mesh = model.mesh
    matrix = mesh.assemble(stiffness * stiffness_factors(model, damping)[:, None, None])
    matrix = matrix + sparse.diags(mesh.mass * mass_factors(model, damping))
    if damping.floor_matrix is not None:
        matrix = matrix + mesh.floor_selection.T @ sparse.csr_matrix(damping.floor_matrix) @ mesh.floor_selection
    return matrix.tocsc()


def damped_elements(model: Model, *, on_devices: bool) -> Indices:
    """The elements that take stiffness-proportional damping.

    An RC joint takes none. It is all but rigid until it cracks, and that stiffness would lock it afterward.
    """
    parts = (Part.FRAME, Part.DAMPER) if on_devices else (Part.FRAME,)
    undamped = np.concatenate([model.viscous, model.joint_springs.elements(in_concrete=True)])
    return np.setdiff1d(np.flatnonzero(np.isin(model.mesh.parts, parts)), undamped)


def damped_stiffness(model: Model, stiffness: Array, *, on_devices: bool) -> Any:
    """The sparse matrix that stiffness-proportional damping follows, from all elements' basic stiffnesses."""
    damped = np.zeros_like(stiffness)
    elements = damped_elements(model, on_devices=on_devices)
    damped[elements] = stiffness[elements]
    return model.mesh.assemble(damped)
