"""The structure without the tuned dampers, as a spring for each story."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dampframe.analysis.results import EngineName
from dampframe.basics.arrays import Array
from dampframe.basics.errors import MechanismError
from dampframe.structure.assembly import assemble
from dampframe.tuning.sizes.parts import TunedPart, keeping_devices, without_parts
from dampframe.workflows.methods.energy_inputs import bare_shear_building
from dampframe.workflows.project import Project

_TOKEN = 0.01  # of the dampers' stiffness


@dataclass(frozen=True, eq=False)
class FrameSprings:
    """Each story's `stiffness` and `strength`. If it does not stand by itself, these are tokens."""

    stiffness: Array
    strength: Array
    stands: bool

    def shear_at(self, drifts: Array) -> Array:
        return np.asarray(np.minimum(self.stiffness * drifts, self.strength))


def bare_frame(project: Project, parts: Sequence[TunedPart], engine: EngineName) -> FrameSprings:
    rest = keeping_devices(assemble(without_parts(project.design.structure, parts)))
    try:
        springs = bare_shear_building(rest, project.runner, engine)[0].story_springs
    except MechanismError:
        stiffness = np.full(rest.stories, _TOKEN * max(project.design.stiffness))
        return FrameSprings(stiffness, np.full(rest.stories, np.inf), stands=False)
    stiffness = np.array([spring.stiffness for spring in springs])
    strength = np.array([getattr(spring, "yield_strength", np.inf) for spring in springs])
    return FrameSprings(stiffness, strength, stands=True)
