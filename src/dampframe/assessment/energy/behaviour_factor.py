"""The behaviour factor q from strain energies (Tulei and Cretu, Eq. 6), for a history and for a pushover."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dampframe.analysis.results import HistoryResponse, Pushover, Series
from dampframe.assessment.suite import SuiteResponse
from dampframe.basics.arrays import Array
from dampframe.structure.building import Building
from dampframe.structure.laws import yield_deformations

MECHANISM_SLOPE = 0.10


def behaviour_factor(strain_energy: float, first_yield_energy: float) -> float:
    """q = sqrt(E_el-pl / E_el,c) (Eq. 6): all strain energy, stored and dissipated, over that at first yield."""
    return math.sqrt(strain_energy / first_yield_energy)


@dataclass(frozen=True)
class Factor:
    """The two energies of Eq. 6, without gravity's. If `first_yield_energy` is None, `remark` says why."""

    strain_energy: float
    first_yield_energy: float | None
    remark: str = ""

    @property
    def is_elastic(self) -> bool:
        return self.remark == _ELASTIC

    @property
    def value(self) -> float | None:
        """q; 1 for a structure that stays elastic, and so reduces no force."""
        if self.first_yield_energy is None:
            return 1.0 if self.is_elastic else None
        return behaviour_factor(self.strain_energy, self.first_yield_energy)


_ELASTIC = "nothing yields"
_UNDER_GRAVITY = "gravity alone causes yielding"


def _ductilities(building: Building, floors: Array, devices: Array, members: Array) -> Array:
    """Deformation over yield deformation (step, part) of the story springs, the devices and the member ends."""
    laws = [*building.story_springs, *(device.law for device in building.devices)]
    at_yield = yield_deformations(laws)
    drifts = np.diff(floors, prepend=0.0)[:, : len(building.story_springs)]
    of_laws = np.abs(np.column_stack([drifts, devices])) / at_yield
    return np.column_stack([of_laws, members.reshape(len(floors), -1)])


def history_factor(building: Building, series: Series) -> Factor:
    """The largest strain energy of a history, and the strain energy at the instant when the first part yields."""
    energy = series.energy
    strain = energy.elastic + energy.hysteretic
    parts = _ductilities(building, series.floor_displacement, series.device_deformation, series.member_ductility)
    largest = parts.max(axis=1)
    most_energy = float(strain.max())
    step = int(np.argmax(largest >= 1))  # 0 also if nothing ever yields
    if step == 0:
        return Factor(most_energy, None, _UNDER_GRAVITY if largest[0] >= 1 else _ELASTIC)
    # The root of an elastic energy grows as the deformation does.
    around = slice(step - 1, step + 1)
    root = np.interp(1.0, largest[around], np.sqrt(np.maximum(strain[around], 0.0)))
    if not root:
        return Factor(most_energy, None, _UNDER_GRAVITY)
    return Factor(most_energy, float(root**2))


def suite_factor(suite: SuiteResponse, factors: Sequence[float | None]) -> float | None:
    """The suite's statistic of each history's q. It has no value if a run that ended "ok" has none."""
    known: dict[HistoryResponse, float] = {}
    for history, factor in zip(suite.histories, factors, strict=True):
        if not history.response:
            continue
        if factor is None:
            return None
        known[history.response] = factor
    value = suite.value(known.__getitem__)
    return None if value is None else float(value)


class PushoverEnergy:
    """The work of the floor forces along a push in one direction, with the point of first yield put into the curve.

    That point is extrapolated from the two steps before it, so that it does not depend on the size of the steps.
    """

    def __init__(self, building: Building, pushover: Pushover) -> None:
        response = pushover.response
        floors, forces = response.floor_displacement, pushover.floor_force
        parts = _ductilities(building, floors, response.device_deformation, response.member_ductility)
        self._step = step = int(np.argmax(parts.max(axis=1) >= 1))
        self._remark = _UNDER_GRAVITY if parts[0].max() >= 1 else _ELASTIC
        self._first: float | None = None
        if step == 1:
            self._remark = "the first step already yields; raise pushover.steps"
        elif step > 1:
            onward = _share_to_first_yield(parts, np.abs(floors[:, -1]), step)
            floors = _extrapolated(floors, step, onward)
            forces = _extrapolated(forces, step, onward)
        self.roof = np.abs(floors[:, -1])
        self._shear = np.abs(forces.sum(axis=1))
        self._floors, self._forces = floors, forces
        if step > 1:
            self._first = float(self.roof[step])

    @property
    def first_yield(self) -> float | None:
        """The roof displacement at first yield."""
        return self._first

    @property
    def mechanism(self) -> float | None:
        """The roof displacement from which the slope of the base shear is at most `MECHANISM_SLOPE` of the first."""
        moves = np.diff(self.roof)
        real = moves > 1e-9 * self.roof[-1]
        slopes = np.diff(self._shear)[real] / moves[real]
        flat = np.flatnonzero(slopes <= MECHANISM_SLOPE * slopes[:1])
        return float(self.roof[:-1][real][flat[0]]) if self._first and flat.size else None

    def factor(self, roof: float) -> Factor | None:
        """Eq. 6 at a roof displacement; None beyond the end of the push."""
        if roof > self.roof[-1] * (1 + 1e-5):
            return None
        if self._first is None:
            return Factor(self._work(roof), None, self._remark)
        if roof < self._first:
            return Factor(self._work(roof), None, _ELASTIC)
        return Factor(self._work(roof), self._work(self._first))

    def _work(self, roof: float) -> float:
        """The integral of sum(F du) over the floors, by the trapezoidal rule, up to this roof displacement."""

        def up_to_roof(values: Array) -> Array:
            at_roof = [np.interp(roof, self.roof, of_floor) for of_floor in values.T]
            return np.vstack([values[self.roof < roof], at_roof])

        forces = up_to_roof(self._forces)
        mean_forces = (forces[1:] + forces[:-1]) / 2
        moves = np.diff(up_to_roof(self._floors), axis=0)
        return float((mean_forces * moves).sum())


def _share_to_first_yield(ductilities: Array, roof: Array, step: int) -> float:
    """By what share of itself the last elastic step goes on until a part yields, which is within `step`."""
    before, last = ductilities[step - 2], ductilities[step - 1]
    with np.errstate(divide="ignore"):
        to_yield = (1 - last) / np.maximum(last - before, 0.0)
    to_next_step = (roof[step] - roof[step - 1]) / (roof[step - 1] - roof[step - 2])
    return float(min(to_yield.min(), to_next_step))


def _extrapolated(values: Array, step: int, onward: float) -> Array:
    """The values with one more row before `step`, which carries on the step before by this share of it."""
    before, last = values[step - 2], values[step - 1]
    return np.insert(values, step, last + onward * (last - before), axis=0)
