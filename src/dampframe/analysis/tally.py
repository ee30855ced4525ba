"""Peaks, series and totals of a history, gathered stretch by stretch."""

from dataclasses import fields

import numpy as np

from dampframe.analysis import member_series
from dampframe.analysis.energy import DeviceAccount, EnergyAccount
from dampframe.analysis.excitation import Excitation
from dampframe.analysis.fatigue import FatigueCount
from dampframe.analysis.joint_forces import JointTally
from dampframe.analysis.member_envelope import WorstEnds
from dampframe.analysis.response import combine, response
from dampframe.analysis.results import IN_PLAN, Energy, HistoryResponse, Response, Series
from dampframe.analysis.settings import HistorySettings
from dampframe.analysis.sums import by_rows
from dampframe.basics.arrays import Array
from dampframe.mesh.elements import Part
from dampframe.mesh.model import Model
from dampframe.mesh.rigid_floors import TWIST
from dampframe.mesh.state import State, Steps
from dampframe.structure.laws import Yielding, yield_deformations

_SERIES = ("floor_displacement", "story_shear_frame", "story_shear_damper", "device_force", "device_deformation")


class Tally:
    def __init__(self, model: Model, start: State, excitation: Excitation, settings: HistorySettings) -> None:
        self._model, self._keep_series, self._origin = model, settings.keep_series, start.displacements
        self._members: dict[str, list[Array]] | None = {} if settings.keep_members and model.member_count else None
        self._free_from = (excitation.steps - excitation.free_steps) * excitation.time_step
        laws = [law if isinstance(law, Yielding) else None for law in model.device_laws]
        self._stiffness = np.array([law.stiffness if law else np.inf for law in laws])
        self._yield_deformation = yield_deformations(model.device_laws)
        self._yield_work = np.array([law.yield_strength * law.yield_deformation if law else 0.0 for law in laws])

        at_rest = response(model, combine(np.array, [start]), origin=start)
        names = [each.name for each in fields(Response) if model.mesh.plan or each.name not in IN_PLAN]
        self._extremes = {name: _Extremes(getattr(at_rest, name)) for name in names}
        self._worst_ends, self._joints = WorstEnds(model), JointTally(model)
        self._add_forces(start.forces[None])
        self._peak_acceleration = np.zeros(len(model.mesh.story_heights))
        self._plastic = self._plastic_deformation(at_rest)[0]
        self._plastic_travel = np.zeros(len(laws))
        self._fatigue = FatigueCount(model.fatigue_curves)
        self._fatigue.add(at_rest)
        self._series: dict[str, list[Array]] = {}
        ground = np.zeros_like(excitation.at(np.zeros(1)))
        self._keep(at_rest, np.zeros(1), ground, np.zeros((1, ground.size, len(self._peak_acceleration))))
        self._keep_members(at_rest, start.displacements[None])

    def add(self, steps: Steps, result: Response, ground: Array) -> None:
        """`ground` is the ground's acceleration (step, component)."""
        for name, extremes in self._extremes.items():
            extremes.add(getattr(result, name))
        self._add_forces(steps.state.forces)
        accelerations = steps.floor_accelerations.reshape(len(ground), -1, len(self._peak_acceleration)).copy()
        accelerations[:, : ground.shape[1]] += ground[:, :, None]
        self._peak_acceleration = np.maximum(self._peak_acceleration, self._largest(accelerations))
        plastic = self._plastic_deformation(result)
        self._plastic_travel += np.abs(np.diff(plastic, axis=0, prepend=self._plastic[None])).sum(axis=0)
        self._plastic = plastic[-1]
        self._fatigue.add(result)
        self._keep(result, steps.time, ground, accelerations)
        self._keep_members(result, steps.state.displacements)

    def response(self, account: EnergyAccount | DeviceAccount) -> HistoryResponse:
        model, mesh, energy = self._model, self._model.mesh, account.energy
        series = {name: np.concatenate(parts) for name, parts in self._series.items()}
        kept = {name: np.concatenate(parts) for name, parts in (self._members or {}).items()}
        of_members = member_series.member_series(model, kept) if kept else None
        members, devices = slice(model.member_count), model.devices

        def by_story(values: Array, elements: slice = slice(None)) -> Array:
            stories = np.clip(mesh.stories[elements], 1, len(mesh.story_heights)) - 1
            return np.bincount(stories, values, len(mesh.story_heights)).astype(float)

        in_frame = mesh.parts == Part.FRAME
        in_frame[model.struts.all] = False
        device_energy = account.dissipated[devices]
        capacity = self._yield_work * mesh.counts[devices]
        hysteretic = np.maximum(device_energy, 0.0) * (capacity > 0)
        drifts = series.get(
            "frame_drift_ratio", np.diff(series["floor_displacement"], prepend=0.0) / mesh.story_heights
        )
        left = residual(series["time"], drifts.reshape(len(drifts), -1), self._free_from).reshape(-1, drifts.shape[-1])
        extremes = {name: each.values for name, each in self._extremes.items()}
        return HistoryResponse(
            peak=Response(**{name: np.abs(values).max(axis=0) for name, values in extremes.items()}),
            peak_floor_acceleration=self._peak_acceleration,
            residual_drift_ratio=left.max(axis=0),
            frame_residual_drift_ratio=left if mesh.plan else np.zeros(0),
            energy=combine(lambda values: np.array(values[0][-1]), [energy]),
            closure_error=closure_error(energy),
            peak_elastic_energy=float(energy.elastic.max()),
            gravity_strain_energy=account.gravity_strain_energy,
            member_energy=account.dissipated[members],
            member_peak_elastic_energy=account.peak_stored[members],
            device_energy=device_energy,
            story_frame_energy=by_story(account.dissipated * in_frame),
            infill_energy=account.dissipated[model.struts.elements].sum(axis=1),
            story_damper_energy=by_story(account.dissipated * (mesh.parts == Part.DAMPER)),
            eta=_ratio(by_story(hysteretic, devices), by_story(capacity, devices)),
            device_eta=_ratio(hysteretic, capacity),
            device_cumulative_ductility=self._plastic_travel / self._yield_deformation,
            device_fatigue_damage=self._fatigue.damage(),
            members=self._worst_ends.envelope(
                *(extremes[f"member_{name}"] for name in ("axial", "moment", "rotation"))
            ),
            joint_states=self._joints.states(),
            joint_energy=model.joint_springs.energies(account.dissipated),
            series=Series(**series, energy=energy, members=of_members) if self._keep_series else None,
        )

    def _add_forces(self, forces: Array) -> None:
        forces = by_rows(forces)
        self._worst_ends.add(forces)
        self._joints.add(forces)

    def _largest(self, accelerations: Array) -> Array:
        """Each floor's peak of (step, way, floor), along any frame. A twist without inertia has no acceleration."""
        mesh = self._model.mesh
        if not mesh.plan:
            return np.asarray(np.abs(accelerations[:, 0]).max(axis=0))
        accelerations[:, TWIST] *= mesh.plan.at_floors(mesh.mass)[TWIST] > 0
        return np.asarray((np.abs(mesh.plan.along_frames(accelerations)).max(axis=0) * mesh.plan.stands).max(axis=0))

    def _plastic_deformation(self, result: Response) -> Array:
        return result.device_deformation - result.device_force / self._stiffness

    def _keep(self, result: Response, time: Array, ground: Array, accelerations: Array) -> None:
        values = {"time": time, "floor_displacement": result.floor_displacement}
        if self._keep_series:
            values |= {name: getattr(result, name) for name in (*_SERIES, "infill_shear", "infill_drift")}
            values |= {"ground_acceleration": ground[:, 0], "floor_acceleration": accelerations[:, 0]}
            values["member_ductility"] = result.member_ductility.max(axis=(1, 2), initial=0.0)
        if self._model.mesh.plan:
            values |= {name: getattr(result, name) for name in IN_PLAN}
            values |= {"across_ground": ground[:, 1], "across_acceleration": accelerations[:, 1]}
        for name, value in values.items():
            self._series.setdefault(name, []).append(value.copy())  # a view would keep the whole stretch alive

    def _keep_members(self, result: Response, displacements: Array) -> None:
        if self._members is not None:
            values = {name: getattr(result, name) for name in member_series.FIELDS}
            values["joint_displacement"] = member_series.joint_displacements(self._model, displacements - self._origin)
            for name, value in values.items():
                self._members.setdefault(name, []).append(value.astype(np.float32))


class _Extremes:
    """The least and the greatest of each entry of a `Response`'s array, starting from its `first` step."""

    def __init__(self, first: Array) -> None:
        self._shape, self._both = first.shape[1:], np.array([by_rows(first)[:, 0]] * 2)

    @property
    def values(self) -> Array:
        """Both, along the first axis."""
        return self._both.transpose(0, 2, 1).reshape(2, *self._shape)

    def add(self, values: Array) -> None:
        from dampframe.analysis.sums.members import widen

        widen(by_rows(values), self._both)


def closure_error(energy: Energy) -> float:
    """The largest imbalance over the largest input. NaN if the terms were not summed."""
    return 0.0 if energy.input.max() <= 0 else float(np.abs(energy.imbalance).max() / energy.input.max())


def residual(time: Array, drifts: Array, free_from: float) -> Array:
    """The size of the drift that the free vibration swings about: a Hann-weighted mean over its second half.

    The last value alone would hold whatever vibration is left. Without free vibration there is nothing else.
    """
    start = (free_from + time[-1]) / 2
    late = time > start
    if late.sum() < 4:
        return np.abs(drifts[-1])
    weights = np.sin(np.pi * (time[late] - start) / (time[-1] - start)) ** 2 * np.gradient(time[late])
    return np.abs(weights @ drifts[late] / weights.sum())


def _ratio(above: Array, below: Array) -> Array:
    return np.divide(above, below, out=np.zeros(len(above)), where=below > 0)
