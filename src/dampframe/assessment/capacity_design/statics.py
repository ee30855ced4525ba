"""The frame's forces when all its devices reach their upper bound, as AISC 341 asks of braced frames.

The devices and the infills are taken out, and the floors are held horizontally. With K the stiffness of what is left,
B the devices' rows of the compatibility matrix, and q their forces with the signs that a sway gives them:

    K u = gravity - B' q

No brace then props a beam, and no softness of a beam sheds a brace's force. The moments of drift are left out.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np
from scipy.sparse.linalg import splu

from dampframe.analysis.response import response
from dampframe.analysis.results import Response
from dampframe.assessment.capacity_design.collectors import with_collector_forces
from dampframe.assessment.capacity_design.device_forces import DeviceForces, largest_sizes
from dampframe.basics.arrays import Array
from dampframe.mesh.elements import Part
from dampframe.mesh.model import Model
from dampframe.mesh.state import State
from dampframe.structure.building import Building
from dampframe.structure.floor_geometry import places
from dampframe.structure.laws import Elastic
from dampframe.structure.plan import PARALLEL

_LEFT_STIFFNESS = 1e-9  # of the stiffest element: holds a joint that only devices meet
_IDLE = 1e-3  # of a story's drift: a device that deforms less takes no part in a sway


def capacity_statics(
    building: Building, model: Model, forces: DeviceForces, peaks: Sequence[Response]
) -> tuple[Response, ...]:
    """Gravity alone; and if anything braces the frame, gravity with a sway to the right, and with one to the left.

    A whole building sways between its frames' directions, so that the devices of crossing frames act at once.
    Braces that stay elastic load the beams with their largest force in the `peaks`.
    """
    frame = _HeldFrame(model)
    states = [frame.under(np.zeros(len(building.devices)))]
    members = building.members
    is_brace = np.array([member.role == "brace" and not member.supports for member in members], dtype=bool)
    if not (building.devices or is_brace.any()):
        return tuple(states)
    largest = largest_sizes([peak.member_axial for peak in peaks], len(members))
    is_spring = [isinstance(device.law, Elastic) for device in building.devices]
    for swayed, sway in product(map(frame.swayed, _sway_angles(building)), (1, -1)):
        # q: the sway tells which devices are stretched, and which are pressed.
        is_moved = np.abs(swayed.device_deformation) > _IDLE * model.mesh.story_heights.min()
        is_stretched = sway * swayed.device_deformation > 0
        device_forces = is_moved * np.where(is_stretched, forces.tension, -forces.compression)
        state = frame.under(device_forces)

        # Elastic braces and springs stay in K, where held floors leave them idle. They get the analyses' forces.
        brace_forces = sway * np.sign(swayed.member_axial) * largest
        state = replace(
            state,
            member_axial=np.where(is_brace, brace_forces, state.member_axial),
            device_force=np.where(is_spring, device_forces, state.device_force),
        )
        states.append(with_collector_forces(building, model, state))
    return tuple(states)


def _sway_angles(building: Building) -> list[float]:
    """From the building's x. A frame's devices change their sign where the sway passes square to it, so one sway in
    each sector between those directions, and its opposite, give every combination."""
    if not building.is_whole:
        return [0.0]
    squares = np.unique([round((place.angle + 90) % 180, 6) for place in places(building)])
    sectors = np.diff(squares, append=squares[0] + 180)
    middles = squares + sectors / 2
    is_wide = (sectors > PARALLEL) | (sectors == sectors.max())
    return [float(angle) for angle in middles[is_wide]]


class _HeldFrame:
    """The elastic frame without its dampers, its infills and P-delta, and with its floors held."""

    def __init__(self, model: Model) -> None:
        mesh = model.mesh
        self._model = model
        self._is_damper = np.array([not isinstance(law, Elastic) for law in model.device_laws], dtype=bool)
        self._dampers = np.arange(len(mesh.counts))[model.devices][self._is_damper]

        # Each element's own stiffness (element, 3, 3), for its axial force and its two end moments.
        is_structure = mesh.parts != Part.P_DELTA
        self._basic = mesh.elastic_stiffness * is_structure[:, None, None]
        self._basic[model.struts.all] = 0.0
        stiffest = self._basic[: model.member_count, 0, 0].max()
        self._basic[self._dampers, 0, 0] = _LEFT_STIFFNESS * stiffest

        self._stiffness = mesh.assemble(self._basic)
        self._free = np.setdiff1d(np.arange(len(mesh.mass)), mesh.floor_unknowns)
        of_free = self._stiffness[self._free][:, self._free]
        self._factors = splu(of_free.tocsc()) if self._free.size else None

    def swayed(self, angle: float) -> Response:
        """A drift ratio of one in all stories, at this angle from x, without gravity."""
        mesh = self._model.mesh
        can_sway = mesh.floor_equations >= 0
        floors = np.cumsum(mesh.story_heights * can_sway)
        held = mesh.from_floors(floors) * math.cos(math.radians(angle))
        if mesh.plan:
            held += mesh.across.from_floors(floors) * math.sin(math.radians(angle))
        state = self._solved(-self._stiffness @ held, np.zeros(self._basic.shape[:2]), held)
        return response(self._model, state, loaded=False)

    def under(self, device_forces: Array) -> Response:
        """Gravity, and these forces in one frame's dampers."""
        mesh, members = self._model.mesh, self._model.members
        fixed = np.zeros(self._basic.shape[:2])
        fixed_end_moments = members.transverse_load * members.length**2 / 12
        fixed[: len(members.length), 1:] = np.outer(fixed_end_moments, [-1, 1])
        fixed[self._dampers, 0] = device_forces[self._is_damper] * mesh.counts[self._dampers]
        loads = mesh.gravity_load - mesh.compatibility.T @ fixed.ravel()
        return response(self._model, self._solved(loads, fixed, np.zeros(len(loads))))

    def _solved(self, loads: Array, fixed_forces: Array, held: Array) -> State:
        """u from K u = `loads`, with the floors at `held`; and the elements' forces k B u + `fixed_forces`."""
        displacements = held.copy()
        if self._factors:
            displacements[self._free] = self._factors.solve(loads[self._free])
        elastic = np.einsum("eij,ej->ei", self._basic, self._model.mesh.deformations(displacements))
        return State(displacements, elastic + fixed_forces, np.zeros(0))
