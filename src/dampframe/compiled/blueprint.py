"""What the engine works out once for a model, and uses for each of its analyses."""

from functools import lru_cache

import numpy as np
from scipy import sparse

from dampframe.basics.arrays import Array, Indices
from dampframe.compiled import sparsity
from dampframe.compiled.frame import elements_at_rest, equations_at_rest, make_frame
from dampframe.compiled.records import CompiledFrame, System
from dampframe.mesh.model import Model

_MANY_PRODUCTS = 200  # for each element: an elimination then takes longer than the iterations that it spares
_SOFTEST = 0.1  # of an element's stiffness, in the matrix by which the fill is weighed


class Blueprint:
    """A model's `elements` at rest and the `positions` of its equations. Frames and systems are handed out anew."""

    def __init__(self, model: Model) -> None:
        self._mesh = mesh = model.mesh
        equations, compatibility = sparsity.merged_terms(mesh)
        self.positions = sparsity.order(mesh, equations)
        self._equations, self._of_elements = equations_at_rest(model, self.positions), self.positions[equations]
        self.elements, self._laws = elements_at_rest(model, self._of_elements, compatibility, self.positions[-1])
        self._systems: dict[tuple[bytes, float | None], System] = {}

    def frame(self) -> CompiledFrame:
        """It points into this blueprint's laws, and so must not outlive it."""
        return make_frame(self._equations, self.elements, self._laws)

    def exact_system(self, floor_matrix: Array | None) -> System:
        """With the dashpots of the `floor_matrix`, if there are any."""
        return self._system(floor_matrix, None)

    def quick_system(self, floor_matrix: Array | None, time_step: float | None) -> System:
        """The best for a history with this step, or without one for statics.

        In a large whole building an elimination takes as long as many iterations. Its factors are then renewed less
        often, and in a history they lack their smallest blocks. Newton's method takes more steps to the same residual.
        """
        is_dear = len(self.exact_system(None).targets) > _MANY_PRODUCTS * len(self._of_elements)
        if is_dear and self._mesh.plan:
            return self._system(floor_matrix, time_step)._replace(is_exact=False)
        return self.exact_system(floor_matrix)

    def _system(self, floor_matrix: Array | None, time_step: float | None) -> System:
        key = b"" if floor_matrix is None else floor_matrix.tobytes(), time_step
        if key not in self._systems:
            floors = self.positions[self._mesh.floor_unknowns]
            fill = None if time_step is None else self._weighty_fill(time_step)
            size = int(self.positions[-1])
            self._systems[key] = sparsity.make_system(size, self._of_elements, floors, floor_matrix, fill)
        return sparsity.with_room(self._systems[key])

    def _weighty_fill(self, time_step: float) -> Indices:
        """That of K + 4 M/dt^2. Uneven softening, as by yield, brings out what a regular building's symmetry hides."""
        mesh = self._mesh
        softening = np.random.default_rng(0).uniform(_SOFTEST, 1.0, (len(mesh.parts), 3)) ** 0.5
        stiffness = mesh.assemble(softening[:, :, None] * mesh.elastic_stiffness * softening[:, None, :])
        return sparsity.weighty_fill((stiffness + sparse.diags(4 * mesh.mass / time_step**2)).tocsc(), self.positions)


@lru_cache(maxsize=1)  # a suite's records share their model
def blueprint_of(model: Model) -> Blueprint:
    return Blueprint(model)
