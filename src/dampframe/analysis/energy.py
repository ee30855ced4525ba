"""The energy balance, summed from the recorded steps.

Each term is the trapezoidal work of its own forces, as the step was solved with them. Average acceleration is
trapezoidal too, so the terms close to the solver's tolerance, and to no better if one of them is wrong.
"""

import numpy as np

from dampframe.analysis.member_ends import simply_supported_rotations
from dampframe.analysis.response import combine, response
from dampframe.analysis.results import Energy, Response
from dampframe.analysis.sums import by_rows
from dampframe.analysis.unloading import SoftenedEnds
from dampframe.basics.arrays import Array
from dampframe.mesh.damping import DampingCoefficients, mass_factors
from dampframe.mesh.elements import Part
from dampframe.mesh.model import Model
from dampframe.mesh.state import State, Steps


class EnergyAccount:
    """Takes a history stretch by stretch.

    `initial` are the elements' basic stiffnesses before gravity. Recoverable energy is what
    an element would give back along its initial stiffness, and a softened hinge along its unloading one.
    """

    def __init__(self, model: Model, damping: DampingCoefficients, start: State, initial: Array) -> None:
        mesh = model.mesh
        self._model, self._damping = model, damping
        flexibility = np.linalg.pinv(initial, rcond=1e-14, hermitian=True) * (mesh.parts != Part.P_DELTA)[:, None, None]
        flexibility[model.struts.all, 0, 0] = 0.5 / mesh.elastic_stiffness[model.struts.all, 0, 0]
        self._flexibility = flexibility.transpose(1, 2, 0).copy()
        is_strut = np.isin(np.arange(len(mesh.parts)), model.struts.all)
        dissipates = np.isin(np.arange(len(mesh.parts)), model.inelastic)
        is_viscous = np.isin(np.arange(len(mesh.parts)), model.viscous)
        accounts = {
            "frame_hysteretic": dissipates & (mesh.parts == Part.FRAME) & ~is_strut,
            "infill_hysteretic": is_strut,
            "damper_hysteretic": dissipates & (mesh.parts == Part.DAMPER) & ~is_viscous,
            "damper_viscous": is_viscous,
        }
        self._account_names, self._accounts = list(accounts), np.array(list(accounts.values()), dtype=float).T
        self._dissipates, self._is_p_delta = dissipates, (mesh.parts == Part.P_DELTA).astype(float)

        self._massive = massive = np.flatnonzero(mesh.mass)  # most equations have no mass
        self._inertia, self._masses = mesh.driven_masses[massive], mesh.mass[massive]
        self._damped_masses = self._masses * mass_factors(model, damping)[massive]
        self._last_ground, self._ground_velocity, self._last_momentum = np.zeros((3, self._inertia.shape[1]))
        self._last_time, self._last_displacements = 0.0, start.displacements
        deformations = mesh.deformations(start.displacements)
        self._of_elements = _Work(start.forces, deformations)
        self._of_stiffness_damping = _Work(np.zeros_like(start.forces), deformations)
        self._of_velocities = _Work(np.zeros(len(massive)), start.displacements[massive])
        self._softened = SoftenedEnds(model)
        self._stored_at_start = self._stored(start.forces[None], response(model, combine(np.array, [start])))[0]
        self._work, self._all = np.zeros(len(mesh.parts)), np.ones(len(mesh.parts))
        self._sums = dict.fromkeys(("input", "gravity", "mass", "stiffness", "modal", "absolute"), 0.0)
        self._stretches = [Energy(*np.zeros((13, 1)))]

        self.dissipated = np.zeros(len(mesh.parts))
        """By element, so far."""
        self.peak_stored = self._stored_at_start
        self.gravity_strain_energy = float(self._stored_at_start.sum()) + _line_load_energy(model, start.forces)

    @property
    def energy(self) -> Energy:
        return combine(np.concatenate, self._stretches)

    def add(self, steps: Steps, result: Response, ground: Array) -> None:
        """`ground` is the ground's acceleration (step, component)."""
        mesh, damping = self._model.mesh, self._damping
        displacements, last, inertia = steps.state.displacements, self._last_displacements, self._inertia
        of_masses, velocities = displacements[:, self._massive], steps.velocities[:, self._massive]
        moves = _changes(last[self._massive], of_masses)
        mean_ground = _means(self._last_ground, ground)
        durations = _changes(np.array(self._last_time), steps.time)

        work = self._of_elements.in_each_step(steps.state.forces, steps.deformations)
        stored = self._stored(steps.state.forces, result)
        dissipated = np.cumsum(work @ self._accounts, axis=0) - stored @ self._accounts
        dissipated += (self._work + self._stored_at_start) @ self._accounts

        # Seen from a fixed point, the supports do the work: the force that they pass on, times the ground's movement.
        ground_velocities = self._ground_velocity + np.cumsum(mean_ground * durations[:, None], axis=0)
        relative_momenta = velocities @ inertia
        momenta = relative_momenta + ground_velocities * inertia.sum(axis=0)
        impulses = _changes(self._last_momentum, momenta)
        kinetic = velocities**2 @ self._masses / 2

        modal = np.zeros(len(durations))
        if damping.floor_matrix is not None:
            floors = mesh.floor_selection
            floor_moves = _changes(floors @ last, displacements @ floors.T)  # their mean velocities times the durations
            modal = _dot(floor_moves @ damping.floor_matrix, floor_moves) / durations
        increments = {
            "input": -_dot(mean_ground, moves @ inertia),
            "gravity": _changes(last @ mesh.gravity_load, displacements @ mesh.gravity_load) - work @ self._is_p_delta,
            "mass": self._of_velocities.in_each_step(velocities, of_masses) @ self._damped_masses,
            "stiffness": self._of_stiffness_damping.in_each_step(steps.damping_forces, steps.deformations) @ self._all,
            "modal": modal,
            "absolute": _dot(impulses, _means(self._ground_velocity, ground_velocities)),
        }
        sums = {name: self._sums[name] + np.cumsum(values) for name, values in increments.items()}
        self._stretches.append(
            Energy(
                input=sums["input"],
                gravity=sums["gravity"],
                kinetic=kinetic,
                viscous_mass=sums["mass"],
                viscous_stiffness=sums["stiffness"],
                viscous_modal=sums["modal"],
                elastic=stored @ self._all - self._stored_at_start.sum(),
                input_absolute=sums["absolute"],
                kinetic_absolute=kinetic + _dot(ground_velocities, relative_momenta + momenta) / 2,
                **dict(zip(self._account_names, dissipated.T, strict=True)),
            )
        )

        self._sums = {name: float(values[-1]) for name, values in sums.items()}
        self._work = self._work + np.ones(len(work)) @ work
        self.dissipated = (self._work - stored[-1] + self._stored_at_start) * self._dissipates
        self.peak_stored = np.maximum(self.peak_stored, stored.max(axis=0))
        self._last_time, self._last_ground, self._ground_velocity = steps.time[-1], ground[-1], ground_velocities[-1]
        self._last_displacements, self._last_momentum = displacements[-1].copy(), momenta[-1]

    def _stored(self, forces: Array, result: Response) -> Array:
        from dampframe.analysis.sums.work import fill_stored

        stored = np.empty(forces.shape[:2])
        fill_stored(by_rows(forces), self._flexibility, stored)
        self._softened.add_stored(stored, result)
        return stored


class DeviceAccount:
    """What the checks of a design need of an `EnergyAccount`: the energy that each device has dissipated.

    All else is NaN.
    """

    def __init__(self, model: Model, start: State, initial: Array) -> None:
        self._devices = devices = model.devices
        self._dissipates = np.isin(np.arange(len(model.names)), model.inelastic)[devices]
        self._flexibility = np.linalg.pinv(initial[devices], rcond=1e-14, hermitian=True)
        self._of_devices = _Work(start.forces[devices], model.mesh.deformations(start.displacements)[devices])
        self._work, self._first_forces = np.zeros(len(self._dissipates)), start.forces[devices]
        self._last_forces = self._first_forces
        self.energy = Energy(*np.full((13, 1), np.nan))
        self.peak_stored = np.full(len(model.names), np.nan)
        self.gravity_strain_energy = np.nan

    @property
    def dissipated(self) -> Array:
        """By element, so far."""
        dissipated = np.full_like(self.peak_stored, np.nan)
        stored = self._stored(self._last_forces) - self._stored(self._first_forces)
        dissipated[self._devices] = (self._work - stored) * self._dissipates
        return dissipated

    def add(self, steps: Steps, result: Response, ground: Array) -> None:
        forces = steps.state.forces[:, self._devices]
        self._work += self._of_devices.in_each_step(forces, steps.deformations[:, self._devices]).sum(axis=0)
        self._last_forces = forces[-1].copy()

    def _stored(self, forces: Array) -> Array:
        return np.asarray(np.einsum("ei,eij,ej->e", forces, self._flexibility, forces) / 2)


class _Work:
    """The work of some forces on their movements, which are (item) or (item, component) and start as given."""

    def __init__(self, forces: Array, movements: Array) -> None:
        self._last = [by_rows(each[None])[:, 0].copy() for each in (forces, movements)]

    def in_each_step(self, forces: Array, movements: Array) -> Array:
        """(step, item), for the steps that follow those of the last call."""
        from dampframe.analysis.sums.work import fill_work

        work, forces, movements = np.empty(forces.shape[:2]), by_rows(forces), by_rows(movements)
        fill_work(forces, movements, self._last[0], self._last[1], work)
        self._last = [forces[:, -1].copy(), movements[:, -1].copy()]
        return work


def _means(before: Array, values: Array) -> Array:
    """The mean of each step's two ends."""
    means = np.empty_like(values)
    means[0] = before + values[0]
    np.add(values[1:], values[:-1], out=means[1:])
    means *= 0.5
    return means


def _changes(before: Array, values: Array) -> Array:
    """The change in each step."""
    changes = np.empty_like(values)
    changes[0] = values[0] - before
    np.subtract(values[1:], values[:-1], out=changes[1:])
    return changes


def _dot(first: Array, second: Array) -> Array:
    return np.asarray(np.einsum("...i,...i->...", first, second))


def _line_load_energy(model: Model, forces: Array) -> float:
    """What line loads add to the members' bending energy, beyond that of the end moments alone."""
    members, rotations = model.members, simply_supported_rotations(model)
    own = members.transverse_load * members.length**2 * rotations[:, 0] / 10
    return float((forces[: model.member_count, 1:] * rotations).sum() + own.sum())
