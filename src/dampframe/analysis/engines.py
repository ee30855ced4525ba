"""What an analysis asks of an engine, and the engines that there are."""

from collections.abc import Generator
from dataclasses import replace
from functools import lru_cache
from typing import Protocol

import numpy as np

from dampframe.analysis.results import EngineName
from dampframe.basics.arrays import Array
from dampframe.basics.errors import AnalysisError
from dampframe.compiled.scope import lacking
from dampframe.mesh.damping import DampingCoefficients
from dampframe.mesh.model import Model
from dampframe.mesh.state import State, Steps
from dampframe.opensees.driver import OpenSeesDriver
from dampframe.structure.laws import Strut

_OUT_OF_REACH = 1.0  # m of slack


class Engine(Protocol):
    """One model, at first unloaded. Stiffnesses are the elements' basic ones (element, 3, 3)."""

    def initial_stiffness(self) -> Array: ...
    def apply_gravity(self) -> None: ...
    def state(self) -> State: ...

    def shake(
        self, damping: DampingCoefficients, time_step: float, acceleration: Array
    ) -> Generator[Steps, None, None]:
        """The history, stretch by stretch, for as long as it converges. `progress` then tells how far that was.

        A whole building's `acceleration` is (step, axis). A stretch's arrays may be overwritten by the next.
        """

    def progress(self) -> tuple[int, float, int]:
        """The whole steps of the history so far, its time, and how many steps needed another algorithm or substeps."""

    def load_floors(self, pattern: Array) -> None:
        """Sets the proportions of a pushover's floor forces, in place of those before."""

    def push(self, increment: float) -> bool:
        """Whether there is equilibrium with the roof this much farther."""

    def floor_forces(self) -> Array: ...
    def floor_displacements(self) -> Array: ...


def start_engine(model: Model, name: EngineName = "opensees", *, for_balance: bool = True) -> Engine:
    """OpenSees is for worker processes only.

    Unless they are `for_balance` of the energy, a history's steps may come without velocities and damping forces.
    """
    return _driver(with_infills_built(model, name), name, for_balance)


@lru_cache(maxsize=1)  # a suite's records share their model
def with_infills_built(model: Model, name: EngineName = "opensees") -> Model:
    """The model with its infills set into the frame as gravity leaves it, so that they carry none."""
    if not (model.struts.all.size and model.has_gravity):
        return model
    without = _driver(_with_slack(model, np.full(len(model.names), _OUT_OF_REACH)), name)
    without.apply_gravity()
    return settled_at(model, without.state().displacements)


def settled_at(model: Model, displacements: Array) -> Model:
    """The model whose struts just touch the frame at these displacements."""
    return _with_slack(model, -model.mesh.deformations(displacements)[:, 0])


def _with_slack(model: Model, slack: Array) -> Model:
    springs = tuple(
        replace(spring, law=replace(spring.law, slack=float(each))) if isinstance(spring.law, Strut) else spring
        for spring, each in zip(model.springs, slack[model.member_count :][: len(model.springs)], strict=True)
    )
    return replace(model, springs=springs)


def _driver(model: Model, name: EngineName, for_balance: bool = True) -> Engine:
    if name == "opensees":
        return OpenSeesDriver(model)
    if missing := lacking(model):
        raise AnalysisError(f"the compiled engine has no {missing}; use OpenSees")
    from dampframe.compiled.driver import CompiledDriver

    return CompiledDriver(model, for_balance)
