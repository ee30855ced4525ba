"""Shakes and pushes a model in compiled code. Importing this module imports numba."""

from collections.abc import Generator

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import AnalysisError
from dampframe.basics.units import GRAVITY
from dampframe.compiled import lanes, records
from dampframe.compiled.blueprint import blueprint_of
from dampframe.compiled.frame import as_matrices
from dampframe.compiled.kernels.stepping import MOST_SUBSTEPS, advance
from dampframe.mesh.damping import DampingCoefficients, floor_dashpots, stiffness_factors
from dampframe.mesh.model import Model
from dampframe.mesh.state import State, Steps

_GRAVITY_STEPS = 5
_ITERATIONS = (40, 100, 300)
_TOLERANCE = 1e-9  # of the force that drives the analysis
_VALUES_A_STRETCH = 60_000  # elements times steps: small enough for the processor's cache
_LEAST_STRETCH = 20
_NO_GROUND = np.zeros((0, 2))


class CompiledDriver:
    """The compiled engine, as `analysis.engines.Engine` describes it."""

    def __init__(self, model: Model, for_balance: bool = True) -> None:
        self.model, self._for_balance = model, for_balance
        self._blueprint = blueprint_of(model)
        positions = self._blueprint.positions
        self._positions, self._floors = positions[:-1], positions[model.mesh.floor_equations]
        self._floor_unknowns = positions[model.mesh.floor_unknowns]
        self._frame = self._blueprint.frame()
        self._dashpots: Array | None = None
        self._system = self._blueprint.quick_system(None, None)
        self._run = self._frame.run[0]
        self._run["most_iterations"] = _ITERATIONS
        self._no_log = self._log(0)

    def initial_stiffness(self) -> Array:
        return as_matrices(self._blueprint.elements["elastic"][: len(self.model.names)])

    def apply_gravity(self) -> None:
        if not self.model.has_gravity:
            return
        self._begin(records.GRAVITY, np.abs(self.model.mesh.gravity_load).sum() + 1.0, 1 / _GRAVITY_STEPS)
        if not self._advance(self._no_log, _NO_GROUND, _GRAVITY_STEPS):
            raise AnalysisError(
                f"the structure found no equilibrium beyond {self._run['gravity_share']:.0%} of its gravity load; "
                "check the sections, and the masses and their unit"
            )

    def state(self) -> State:
        forces = lanes.floats_of(self._frame.packs["committed"]["force"])[: len(self.model.names)]
        return State(self._frame.equations.displacement[self._positions], forces, np.zeros((0, 2, 2)))

    def shake(
        self, damping: DampingCoefficients, time_step: float, acceleration: Array
    ) -> Generator[Steps, None, None]:
        force = self.model.mesh.mass.sum() * max(np.abs(acceleration).max(), 1e-3)
        self._begin(records.SHAKE, force, time_step)
        self._damp(damping)
        ground, last = np.zeros((len(acceleration), 2)), len(acceleration) - 1
        ground[:, : acceleration.ndim] = acceleration.reshape(len(ground), -1)
        self._dashpots = floor_dashpots(self.model, damping)
        self._system = self._blueprint.quick_system(self._dashpots, time_step)
        log = self._log(max(_LEAST_STRETCH, min(1000, _VALUES_A_STRETCH // len(self.model.names))))
        converged = True
        while converged and self._run["steps"] < last:
            self._run["rows"] = 0
            converged = self._advance(log, ground, last)
            if rows := int(self._run["rows"]):
                yield _steps(log, rows)

    def progress(self) -> tuple[int, float, int]:
        return int(self._run["steps"]), float(self._run["time"]), int(self._run["recovered"])

    def load_floors(self, pattern: Array) -> None:
        mesh, equations = self.model.mesh, self._frame.equations
        weight = GRAVITY * float(mesh.floor_masses.sum())
        if self._run["analysis"] != records.PUSH:
            self._begin(records.PUSH, weight, 0.0)
            on_roof = mesh.element_equations == mesh.floor_equations[-1]
            strains = (mesh.element_compatibility * on_roof[:, None, :]).sum(axis=2, keepdims=True)
            self._run["roof"] = self._floors[-1]
            self._run["roof_spring"] = abs((strains * (mesh.elastic_stiffness @ strains)).sum())
        pattern = pattern * (mesh.floor_equations >= 0)
        equations.pattern[self._floors] = pattern * weight / np.abs(pattern).sum()

    def push(self, increment: float) -> bool:
        self._restart(increment)
        return self._advance(self._no_log, _NO_GROUND, 1)

    def floor_forces(self) -> Array:
        return np.asarray(self._run["load_factor"] * self._frame.equations.pattern[self._floors])

    def floor_displacements(self) -> Array:
        return np.asarray(self._frame.equations.displacement[self._floors])

    def _advance(self, log: records.Log, ground: Array, last: int) -> bool:
        """Where inexact factors find no equilibrium, exact ones take the rest of these steps."""
        converged = advance(self._frame, self._system, log, ground, last)
        if not (converged or self._system.is_exact):
            converged = advance(self._frame, self._blueprint.exact_system(self._dashpots), log, ground, last)
            self._run["matrix_rate"] = np.nan
        return converged

    def _begin(self, analysis: int, force: float, step_size: float) -> None:
        run = self._run
        run["analysis"], run["tolerance"] = analysis, _TOLERANCE * force
        run["recovered"], run["time"], run["matrix_rate"] = 0, 0.0, np.nan
        self._restart(step_size)

    def _restart(self, step_size: float) -> None:
        """Makes the next step the first, and a whole one."""
        run = self._run
        run["steps"], run["step_size"] = 0, step_size
        run["done"], run["substep"], run["needs_recovery"] = 0, MOST_SUBSTEPS, False

    def _damp(self, damping: DampingCoefficients) -> None:
        self._run["mass_damping"], self._run["tangent_damping"] = damping.mean_mass, damping.tangent
        elements = lanes.unpacked(self._frame.packs, records.ELEMENT)
        elements["damping_factor"][: len(self.model.names)] = stiffness_factors(self.model, damping)
        stiffness = elements["committed"]["tangent"] if damping.tangent else elements["elastic"]
        for name in stiffness.dtype.names:
            elements["damping"][name] = elements["damping_factor"] * stiffness[name]
        self._frame = self._frame._replace(packs=lanes.packed(elements, records.PACK))

    def _log(self, rows: int) -> records.Log:
        equations, elements = len(self._positions), len(self.model.names)
        forces, deformations, *damping_forces = np.empty((2 + self._for_balance, 3, rows, elements))
        return records.Log(
            equations=self._positions.astype(np.uint64),
            floors=self._floor_unknowns.astype(np.uint64),
            time=np.empty(rows),
            displacements=np.empty((rows, equations)),
            velocities=np.empty((rows, equations if self._for_balance else 0)),
            floor_accelerations=np.empty((rows, len(self._floor_unknowns))),
            forces=forces,
            deformations=deformations,
            damping_forces=damping_forces[0] if damping_forces else np.empty((3, rows, 0)),
        )


def _steps(log: records.Log, rows: int) -> Steps:
    """The first `rows` of a log, which they share their memory with."""
    forces, deformations, damping_forces = (
        each[:, :rows].transpose(1, 2, 0) for each in (log.forces, log.deformations, log.damping_forces)
    )
    state = State(log.displacements[:rows], forces, np.zeros((rows, 0, 2, 2)))
    velocities, accelerations = log.velocities[:rows], log.floor_accelerations[:rows]
    return Steps(log.time[:rows], state, velocities, accelerations, deformations, damping_forces)
