"""The checks of masonry infills in their plane and out of it, and the table of the columns that they bear on."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from dampframe.analysis.results import Response
from dampframe.assessment.acceptance.shear_demand import ShearDemand
from dampframe.assessment.cells import finite_cells
from dampframe.assessment.checks import Criterion, StaticPeak, judge
from dampframe.assessment.loadings import Loading, peak_of
from dampframe.assessment.suite import SuiteResponse
from dampframe.assessment.verdict import Check
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import GRAVITY, MPA, Kind
from dampframe.mesh.model import Model
from dampframe.structure.building import Building
from dampframe.structure.infills import Infill, opening_factor

_LIMITED_DAMAGE = ("DL", "IO")


def arching_strength(prism_strength: float, thickness: float, height: float) -> float:
    """q = 1.95 fm^0.35 t^1.59/h^2.96, in MPa and m: the pressure on a sound infill that is held on four sides (Ricci,
    Di Domenico and Verderame, from memory)."""
    return float(1.95 * (prism_strength / MPA) ** 0.35 * thickness**1.59 / height**2.96 * MPA)


def damage_factor(slenderness: Array, racking: Array) -> Array:
    """R = (1.21 - 0.05 min(h/t, 20.4)) (racking in %)^-0.89, at most 1: what racking leaves of q (the same authors)."""
    percent = np.maximum(100 * np.abs(racking), 1e-6)
    at_one_percent = 1.21 - 0.05 * np.minimum(slenderness, 20.4)
    return np.asarray(np.minimum(at_one_percent * percent**-0.89, 1.0))


def can_be_checked_out_of_plane(infill: Infill) -> bool:
    """An infill that stops below the beam does not arch."""
    return bool(infill.face and (infill.face.strength or not infill.free_height))


class InfillLimits:
    """A building's infills at one hazard level.

    `ground_acceleration` is the spectrum's, which serves pushovers. `ground_peaks` are those of the histories' records.
    """

    def __init__(
        self, building: Building, limit_state: str, ground_acceleration: float, ground_peaks: Mapping[Loading, float]
    ) -> None:
        self._ground_peaks = ground_peaks
        infills = building.infills
        self._names = [infill.name for infill in infills]
        corner = 1 if limit_state in _LIMITED_DAMAGE else 2  # of its backbone: the peak, or the end of the fall
        self._racking_limits = np.array([infill.drifts[corner] for infill in infills])
        self._stories = np.array([infill.story for infill in infills])
        self._weights, self._sound, self._slenderness, typed = np.array([_face_values(infill) for infill in infills]).T
        self._is_typed = typed.astype(bool)

        # A pushover has no accelerations. There a floor at the height z of H takes a_g (1 + 2 z/H).
        levels = np.array([0.0, *building.floors.levels])
        heights = np.maximum(levels - levels[building.floors.basement_stories], 0.0)
        self._static_accelerations = ground_acceleration * (1 + 2 * heights / heights[-1])

    def checks(self, suite: SuiteResponse, static: StaticPeak) -> Iterator[Check]:
        in_plane = Criterion(
            "infill_in_plane", "Racking of infills", Kind.RATIO, self._names, self._racking_limits, _racking
        )
        advice = "Stiffen the story whose infills are racked too far, or part them from the frame and omit them."
        yield _covering(judge(in_plane, suite, static), "in_plane", self._names, advice)
        checked = np.isfinite(self._sound)
        if checked.any():
            label, limits = "Infills out of plane, pressure over strength", np.where(checked, 1.0, np.nan)
            face = Criterion("infill_out_of_plane", label, Kind.NUMBER, self._names, limits, self._ratios, self._ratios)
            advice = (
                "Infills may fall out of their plane. Give their real `weight`; or tie or mesh them, and give their "
                "`out_of_plane_strength`. Less drift helps too."
            )
            names = [name for name, is_checked in zip(self._names, checked, strict=True) if is_checked]
            yield _covering(judge(face, suite, static), "out_of_plane", names, advice)

    def table(self, responses: Sequence[Loading]) -> Table:
        """Each infill's demands and limits."""
        values = np.array([(self._accelerations(run), *self._face(run), _racking(run)) for run in responses])
        _, all_pressures, all_strengths, all_racking = values.swapaxes(0, 1)  # each by response and infill
        worst = np.argmax(np.nan_to_num(all_pressures / all_strengths), axis=0)
        accelerations, pressures, strengths, racking = values[worst, :, np.arange(len(worst))].T
        columns = [
            Column("Infill", [name.removesuffix(", infill") for name in self._names]),
            Column("Largest racking", all_racking.max(axis=0), Kind.RATIO),
            Column("Racking limit", self._racking_limits, Kind.RATIO),
            Column("h/t", self._slenderness, Kind.NUMBER),
            Column("Weight", self._weights, Kind.STRESS),
            Column("Acceleration", accelerations, Kind.ACCELERATION),
            Column("Pressure", pressures, Kind.STRESS),
            Column("Sound strength", finite_cells(self._sound), Kind.STRESS),
            Column("Racking", racking, Kind.RATIO),
            Column("Strength", finite_cells(strengths), Kind.STRESS),
            Column("Worst ratio", finite_cells(pressures / strengths), Kind.NUMBER),
        ]
        note = "From the acceleration on, the values are those of the run or push that is worst out of plane."
        return Table("infill_limits", "Infills against their limits", columns, note)

    def _accelerations(self, response: Loading) -> Array:
        """The larger of those below and above each infill."""
        floors = self._static_accelerations
        if not isinstance(response, Response):
            floors = np.array([self._ground_peaks[response], *response.peak_floor_acceleration])
        return np.asarray(np.maximum(floors[self._stories - 1], floors[self._stories]))

    def _face(self, response: Loading) -> tuple[Array, Array]:
        """The pressure w a/g on each infill, and its strength R q. A strength that is typed loses nothing."""
        left = np.where(self._is_typed, 1.0, damage_factor(self._slenderness, _racking(response)))
        return self._weights * self._accelerations(response) / GRAVITY, self._sound * left

    def _ratios(self, response: Loading) -> Array:
        pressures, strengths = self._face(response)
        return np.asarray(np.nan_to_num(pressures / strengths))


def bearing_table(model: Model, responses: Sequence[Loading]) -> Table:
    """How the shear of each column beside an infill comes about, in the run or push where it is largest."""
    demand, rows = ShearDemand(model), []
    for side in zip(*map(demand.beside_infills, responses), strict=True):
        for column in np.flatnonzero(side[0].walls >= 0).tolist():
            rows.append((column, side[int(np.argmax([of_run.shears[column] for of_run in side]))]))
    rows.sort(key=lambda row: row[0])
    infills = [model.struts.walls[bearing.walls[column]] for column, bearing in rows]

    def cells(name: str) -> list[float | None]:
        return finite_cells(np.array([getattr(bearing, name)[column] for column, bearing in rows]))

    columns = [
        Column("Column", [model.names[column] for column, _ in rows]),
        Column("Infill in bay", [infill.bay for infill in infills]),
        Column("Infill's strength H", [infill.bearing_strength for infill in infills], Kind.FORCE),
        Column("Shear span", cells("shear_spans"), Kind.DIMENSION),
        Column("Own shear", cells("own_shears"), Kind.FORCE),
        Column("From the infill", cells("wall_forces"), Kind.FORCE),
        Column("Plastic shear", cells("plastic_shears"), Kind.FORCE),
        Column("Demand", cells("shears"), Kind.FORCE),
        Column("Added rotation", cells("added_rotations"), Kind.ROTATION),
    ]
    note = "The demand is the own shear and the infill's, up to the plastic shear; it is the largest of any run."
    return Table("infill_columns", "Columns beside infills", columns, note)


def _racking(response: Loading) -> Array:
    return np.abs(peak_of(response).infill_drift)


def _face_values(infill: Infill) -> tuple[float, float, float, bool]:
    """Its weight, its sound strength or NaN, a leaf's h/t, and whether the strength is typed."""
    face = infill.face
    assert face
    leaf = infill.thickness / face.leaves
    height = infill.panel.height
    of_one_leaf = arching_strength(face.compressive_strength, leaf, height)
    arching = face.leaves * opening_factor(infill.opening) * of_one_leaf
    strength = (face.strength or arching) if can_be_checked_out_of_plane(infill) else np.nan
    return face.weight, strength, height / leaf, bool(face.strength)


def _covering(check: Check, failure: str, names: Sequence[str], advice: str) -> Check:
    return replace(check, covers={failure: names}, remark=advice if check.status == "failed" else "")
