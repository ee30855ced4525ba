"""Runs a model in OpenSees and reads its state. For worker processes only."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import AnalysisError
from dampframe.mesh.model import Model
from dampframe.mesh.state import State
from dampframe.opensees import fibers, solving
from dampframe.opensees.builder import gravity_commands, model_commands
from dampframe.opensees.commands import COMMENT, HEADING, Command
from dampframe.opensees.loading import load_opensees


class LoadedOpenSees:
    """OpenSees with one model in it. OpenSees has global state: a new engine ends the one before."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.ops = load_opensees()
        self.run(model_commands(model))

    def run(self, commands: Iterable[Command]) -> None:
        for name, *arguments in commands:
            if name not in (COMMENT, HEADING):
                try:
                    getattr(self.ops, str(name))(*arguments)
                except self.ops.OpenSeesError as error:
                    raise AnalysisError(f"OpenSees refused the command {name} {arguments[:12]}; see its log") from error

    def apply_gravity(self) -> None:
        if not self.model.has_gravity:
            return
        self.run(gravity_commands(self.model))
        stepper = Stepper(self, "Static", solving.ladder(solving.gravity_force(self.model)), ("LoadControl", 0.0))

        def load(share: float) -> int:
            self.ops.integrator("LoadControl", share)
            return int(self.ops.analyze(1))

        for _ in range(solving.GRAVITY_STEPS):
            if not stepper.advance(load, 1 / solving.GRAVITY_STEPS):
                raise AnalysisError(
                    f"the structure found no equilibrium beyond {self.ops.getTime():.0%} of its gravity load; "
                    "check the sections, and the masses and their unit"
                )
        self.ops.loadConst("-time", 0.0)

    def state(self) -> State:
        ops, model = self.ops, self.model
        forces = np.zeros((len(model.names), 3))
        for index in range(model.frame_element_count):
            values = ops.basicForce(index + 1)
            forces[index, : len(values)] = values
        sections = [
            ops.eleResponse(int(index) + 1, "section", str(point), "deformation")[:2]
            for index in model.members.fiber
            for point in (1, fibers.POINTS)
        ]
        displacements = self.displacements()
        model.fill_floor_forces(forces, displacements)
        return State(displacements, forces, np.array(sections).reshape(-1, 2, 2))

    def displacements(self) -> Array:
        return np.array([self.ops.nodeDisp(tag, way + 1) for tag, way in self.model.mesh.equation_nodes.tolist()])

    def tangents(self) -> Array:
        """The elements' basic stiffnesses (element, 3, 3), as OpenSees has them now."""
        tangents = self.model.mesh.elastic_stiffness.copy()
        count = self.model.frame_element_count
        for index, bends in enumerate(self.model.bends[:count]):
            values = self.ops.eleResponse(index + 1, "basicStiffness")
            size = 3 if bends else 1
            tangents[index, :size, :size] = np.reshape(values, (size, size))
        return tangents

    def initial_stiffness(self) -> Array:
        """The basic stiffnesses, to be asked for before any load.

        The hinges' damage law differentiates numerically, which is a little off at exactly zero strain. Their exact
        stiffness, which OpenSees also damps with, is the elastic one.
        """
        stiffness = self.tangents()
        inelastic = self.model.inelastic
        hinged = np.setdiff1d(inelastic[inelastic < self.model.member_count], self.model.members.fiber)
        hinged = np.concatenate([hinged, self.model.joint_springs.elements()])
        stiffness[hinged] = self.model.mesh.elastic_stiffness[hinged]
        return stiffness

    def vertical_reaction(self) -> float:
        self.ops.reactions()
        return float(sum(self.ops.nodeReaction(tag, 2) for tag in self.model.supports.tolist()))


class Stepper:
    """Takes the steps of one analysis, with other algorithms and then substeps where the usual way fails.

    Each rung of the ladder is tried in turn. If none converges, the step is cut into `SUBDIVISIONS` parts, each of
    which climbs the ladder again, and so on down to the `DEEPEST_SUBDIVISION`.
    """

    def __init__(
        self, engine: LoadedOpenSees, kind: str, ladder: Sequence[solving.Strategy], integrator: Command
    ) -> None:
        self._engine = engine
        self._ladder = ladder
        self._rung = 0
        engine.run(solving.analysis_commands(kind, self._ladder[0], integrator))

    def advance(self, attempt: Callable[[float], int], size: float, *, has_failed: bool = False) -> bool:
        """Whether `attempt`, which returns OpenSees's code, got through a step of `size`.

        With `has_failed` the usual way has been tried on this step. If the step fails, some substeps may stand.
        """
        done = self._climb(attempt, size, first_rung=1 if has_failed else 0, depth=0)
        self._use(0)
        return done

    def _climb(self, attempt: Callable[[float], int], size: float, *, first_rung: int, depth: int) -> bool:
        for rung in range(first_rung, len(self._ladder)):
            self._use(rung)
            if attempt(size) == 0:
                return True
        return depth < solving.DEEPEST_SUBDIVISION and all(
            self._climb(attempt, size / solving.SUBDIVISIONS, first_rung=0, depth=depth + 1)
            for _ in range(solving.SUBDIVISIONS)
        )

    def _use(self, rung: int) -> None:
        """Gives only those of the rung's commands that are not in force."""
        self._engine.run(command for command in self._ladder[rung] if command not in self._ladder[self._rung])
        self._rung = rung
