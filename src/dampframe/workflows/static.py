"""Linear analyses: a static case of lateral forces, and the response spectrum analysis."""

from dataclasses import dataclass, fields
from itertools import product
from pathlib import Path
from typing import Any, Literal

import numpy as np

from dampframe.analysis.results import IN_PLAN, Modes, Response
from dampframe.assessment.histories.frame_tables import FrameRows
from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, warn
from dampframe.basics.tables import Column, Presentable, Table, story_column
from dampframe.basics.units import GRAVITY, Kind, UnitSystem
from dampframe.jobs import Runner
from dampframe.structure.building import Building
from dampframe.structure.laws import Viscous
from dampframe.structure.plan import AXES
from dampframe.study.loader import Study
from dampframe.study.motions import level_spectra, spectrum_notes
from dampframe.study.pushover import StaticTable
from dampframe.workflows.modal import mass_columns
from dampframe.workflows.patterns import given_forces, pattern_forces
from dampframe.workflows.project import Project, opened

_COMBINATIONS: tuple[Literal["srss", "cqc"], ...] = ("srss", "cqc")
_LEAST_MASS = 0.9
_BY_AXIS = {Kind.LENGTH: ("floor_displacement", "across_displacement"), Kind.FORCE: ("story_shear", "across_shear")}
_MEMBER_SIGNS = (
    "Forces of one frame. Tension is positive; moments are counter-clockwise on the member, at the faces of the rigid "
    "zones. A column starts at the bottom, and a beam at the left. A beam in a rigid floor shows no axial force."
)


@dataclass(frozen=True, eq=False)
class LoadCase:
    """The response to one load. `kind` is "gravity", "static", "srss" or "cqc"; a spectrum's has a hazard `level`.

    On a whole building it acts `along` "x", "y", or "x and y". The response's own axis is x in all of them.
    """

    kind: str
    response: Response
    level: str = ""
    along: str = ""

    @property
    def title(self) -> str:
        names = {"gravity": "Gravity", "static": "Lateral forces"}
        name = names.get(self.kind, f"Spectrum, {self.kind.upper()}")
        return ", ".join(filter(None, (name, self.along and f"along {self.along}", self.level)))


@dataclass(frozen=True, eq=False)
class StaticResult(Presentable):
    """The load `cases` of `building`, each by itself. `accelerations` are the spectrum's by level, for each mode."""

    units: UnitSystem
    building: Building
    cases: tuple[LoadCase, ...]
    floor_forces: Array | None
    modes: Modes | None
    accelerations: dict[str, Array]
    assumptions: tuple[str, ...]

    def response(self, kind: str, level: str | None = None, along: str | None = None) -> Response:
        """The response of the first case of this kind, or of that at a hazard level, or `along` "x" or "y"."""
        for case in self.cases:
            if case.kind == kind and level in (None, case.level) and along in (None, case.along):
                return case.response
        raise InputError(f"there is no such load case; there are: {'; '.join(case.title for case in self.cases)}")

    def document(self) -> dict[str, Any]:
        is_whole = self.building.is_whole
        left_out = ("member_rotation", "member_ductility", *(() if is_whole else IN_PLAN))
        names = [field.name for field in fields(Response) if field.name not in left_out]
        return {
            "members": [member.name for member in self.building.members],
            "devices": [device.name for device in self.building.devices],
            **({"frames": [frame.name for frame in self.building.frames]} if is_whole else {}),
            "floor_forces": self.floor_forces,
            "periods": self.modes.periods if self.modes else None,
            "spectra": [{"level": level, "accelerations": values} for level, values in self.accelerations.items()],
            "cases": [
                {"kind": case.kind, "level": case.level, **{name: getattr(case.response, name) for name in names}}
                | ({"along": case.along} if is_whole else {})
                for case in self.cases
            ],
        }

    def layout(self) -> list[Table]:
        tables = [self._mode_table(self.modes)] if self.modes else []
        tables += self._plan_tables() if self.building.is_whole else [self._story_table()]
        if self.building.members:
            tables.append(self._member_table())
        if self.building.devices:
            columns = [
                *self._rows(self.cases, Column("Device", [device.name for device in self.building.devices])),
                Column("Force", _stacked(self.cases, "device_force"), Kind.FORCE),
                Column("Deformation", _stacked(self.cases, "device_deformation"), Kind.DIMENSION),
            ]
            tables.append(Table("static_devices", "Device forces", columns))
        return tables

    @staticmethod
    def _rows(cases: tuple[LoadCase, ...], items: Column) -> list[Column]:
        titles = [case.title for case in cases for _ in items.cells]
        return [Column("Case", titles), Column(items.heading, list(items.cells) * len(cases))]

    def _mode_table(self, modes: Modes) -> Table:
        columns = [
            story_column(len(modes.periods), "Mode"),
            Column("Period", modes.periods, Kind.TIME),
            *mass_columns(modes),
        ]
        for level, values in self.accelerations.items():
            columns.append(Column("Sa" + (f", {level}" if level else ""), values, Kind.ACCELERATION))
        return Table("static_modes", "Modes of the response spectrum analysis", columns)

    def _story_table(self) -> Table:
        cases = tuple(case for case in self.cases if case.kind != "gravity")
        columns = [
            *self._rows(cases, story_column(self.building.stories)),
            Column("Floor displacement", _stacked(cases, "floor_displacement"), Kind.LENGTH),
            Column("Drift ratio", _stacked(cases, "drift_ratio"), Kind.RATIO),
            Column("Story shear", _stacked(cases, "story_shear"), Kind.FORCE),
        ]
        if self.building.devices:
            columns.append(Column("Frame", _stacked(cases, "story_shear_frame"), Kind.FORCE))
            columns.append(Column("Dampers", _stacked(cases, "story_shear_damper"), Kind.FORCE))
        return Table("static_stories", "Stories", columns)

    def _plan_tables(self) -> list[Table]:
        cases = tuple(case for case in self.cases if case.kind != "gravity")
        largest = {kind: np.abs([_stacked(cases, name) for name in names]).max() for kind, names in _BY_AXIS.items()}
        columns = self._rows(cases, story_column(self.building.stories))
        for (kind, names), heading in zip(_BY_AXIS.items(), ("Displacement", "Shear"), strict=True):
            for axis, name in zip(AXES, names, strict=True):
                values = _stacked(cases, name)
                above_round_off = np.abs(values) > 1e-8 * largest[kind]
                columns.append(Column(f"{heading}, {axis}", values * above_round_off, kind))
        columns.append(Column("Twist", _stacked(cases, "floor_twist").round(12), Kind.ROTATION))
        columns.append(Column("Worst drift", _stacked(cases, "drift_ratio"), Kind.RATIO))
        note = "Displacements are those of the floors' mass centres. Twist is counter-clockwise."
        rows = FrameRows(self.building)
        frames, stories = rows.place_columns()
        ratios = np.concatenate([rows(case.response.frame_drift_ratio) for case in cases]).round(12)
        case_column, frame_column = self._rows(cases, frames)
        _, stories_column = self._rows(cases, stories)
        drifts = [case_column, frame_column, stories_column, Column("Drift ratio", ratios, Kind.RATIO)]
        return [Table("static_stories", "Stories", columns, note), Table("static_frames", "Drift by frame", drifts)]

    def _member_table(self) -> Table:
        columns = self._rows(self.cases, Column("Member", [member.name for member in self.building.members]))
        columns.append(Column("Axial force", _stacked(self.cases, "member_axial"), Kind.FORCE))
        columns.append(Column("Largest shear", np.abs(_stacked(self.cases, "member_shear")), Kind.FORCE))
        start, end = _stacked(self.cases, "member_moment").T
        columns += [Column("Moment at start", start, Kind.MOMENT), Column("Moment at end", end, Kind.MOMENT)]
        return Table("static_members", "Member forces", columns, _MEMBER_SIGNS)


def _stacked(cases: tuple[LoadCase, ...], name: str) -> Array:
    """One quantity of all cases, with round-off shown as zero."""
    values = np.concatenate([getattr(case.response, name) for case in cases])
    return np.where(np.abs(values) < 1e-10 * np.abs(values).max(), 0.0, values)


def run_static(study: Study | str | Path, *, runner: Runner | None = None) -> StaticResult:
    """The linear response to the forces of `[static]`, and to `[hazard.spectrum]` by SRSS and by CQC."""
    with opened(study, runner) as project:
        return static_of(project)


def static_of(project: Project) -> StaticResult:
    """`run_static` for a project that is open."""
    study, analyses = project.study, project.analyses
    table = study.spec.static or StaticTable()
    building = project.building.variant(table.model)
    spectra = level_spectra(study)
    notes = [
        f"The model is linear, with the stiffness after gravity, {'without' if table.model == 'bare' else 'with'} its "
        "dampers. Nothing cracks or yields, and no case includes another: add gravity for the total forces."
    ]
    forces = _floor_forces(project, table, notes, 0)
    if forces is None and not spectra:
        raise InputError(
            "there is no lateral load; give `floor_forces`, `base_shear` or `base_shear_coefficient` "
            "in [static], or a [hazard.spectrum]"
        )
    model = analyses.linear(table.model)
    cases = [LoadCase("gravity", model.gravity)] if np.any(model.gravity.member_axial) else []
    if forces is not None:
        cases.append(LoadCase("static", model.static(forces), along="x" if building.is_whole else ""))
    if building.is_whole and (across := _floor_forces(project, table, notes, 1)) is not None:
        cases.append(LoadCase("static", model.static(across, 1), along="y"))
        notes.append("The lateral forces act at the floors' centres of mass, along x and then along y.")
    modes, accelerations = None, {}
    if spectra:
        modes = analyses.modes(table.model)
        accelerations = {level: spectrum.acceleration(modes.periods) for level, spectrum in spectra.items()}
        directions = {"x and y": (0, 1), "x": (0,), "y": (1,)} if building.is_whole else {"": (0,)}
        for level, rule, along in product(accelerations, _COMBINATIONS, directions):
            response = model.response_spectrum(accelerations[level], rule, axes=directions[along])
            cases.append(LoadCase(rule, response, level, along))
        notes += [*spectrum_notes(spectra), _combination_note(modes)]
    if any(isinstance(device.law, Viscous) for device in building.devices):
        notes.append("Viscous dampers carry no static force, and their damping does not reduce the spectrum.")
    notes += [*analyses.notes(), *project.design.notes()]
    return StaticResult(study.units, building, tuple(cases), forces, modes, accelerations, tuple(dict.fromkeys(notes)))


def _floor_forces(project: Project, table: StaticTable, notes: list[str], axis: int) -> Array | None:
    if table.floor_forces:
        return given_forces("static", table.floor_forces, project.building)
    building = project.building
    weight = GRAVITY * sum(building.floor_masses[building.floors.basement_stories :])
    base_shear = table.base_shear or weight * (table.base_shear_coefficient or 0.0)
    if not base_shear:
        return None
    shares, words = pattern_forces(project.analyses, table.model, table.pattern, table.ai_period, axis)
    notes.append(f"A base shear of {project.study.units.show(base_shear, Kind.FORCE)} acts as floor forces {words}.")
    return base_shear * shares


def _combination_note(modes: Modes) -> str:
    mass = float(modes.mass_ratios.sum())
    if modes.is_whole:
        mass = min(mass, float(modes.mass_ratios_y.sum()))
    if mass < _LEAST_MASS:
        warn(f"the modes of the response spectrum analysis hold only {mass:.0%} of the mass; forces may be too low")
    note = (
        f"The spectrum is elastic and for 5% damping, with no behaviour factor. {len(modes.periods)} modes with "
        f"{mass:.1%} of the mass are combined, each quantity by itself; the results are peaks without a sign."
    )
    if modes.is_whole:
        note += (
            " The whole spectrum acts along x and along y, and their effects add by the root of the sum of squares. "
            "Go by CQC: SRSS errs where modes of sway and twist lie close."
        )
    return note
