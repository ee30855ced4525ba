"""What the designs for a drift limit start from: the structure as a linear shear building, and the earthquake."""

import math
from dataclasses import dataclass, replace

import numpy as np

from dampframe.analysis.complex_modes import ComplexModes, complex_modes
from dampframe.analysis.excitation import excitation
from dampframe.analysis.results import Modes
from dampframe.analysis.shear_linear import shear_damping, shear_modes
from dampframe.analysis.shear_solver import ShearSolver
from dampframe.assessment.statistics import STATISTIC_NAMES, statistic_of
from dampframe.basics.arrays import Array
from dampframe.basics.errors import AnalysisError, InputError, suggestion
from dampframe.design.damping_reduction import REDUCTIONS
from dampframe.design.lateral_forces import drift_matrix
from dampframe.design.motion_based import equations
from dampframe.mesh.damping import DampingCoefficients
from dampframe.motions.design_spectra import DesignSpectrum
from dampframe.motions.record import Record
from dampframe.motions.spectra import elastic_spectra
from dampframe.structure.assembly import assemble
from dampframe.structure.building import Building, Floors
from dampframe.structure.laws import Elastic
from dampframe.structure.layout import Layout, StoryDampers
from dampframe.study.design.motion_based import DampedDesign
from dampframe.study.design.viscous import ViscousDesign
from dampframe.study.loader import Study
from dampframe.study.motions import level_spectra, load_suites

_MOST_DAMPING = 0.30


@dataclass(frozen=True, eq=False)
class LinearBuilding:
    """The study's floors on linear story springs and dashpots of any size, with the study's own damping."""

    study: Study
    bare: Building

    @property
    def masses(self) -> Array:
        return np.array(self.bare.floor_masses)

    @property
    def heights(self) -> Array:
        return np.array(self.bare.floors.story_heights)

    @property
    def lost_stiffness(self) -> Array:
        """What P-delta takes from each story."""
        return -np.array(self.bare.p_delta_stiffness)

    def building(self, stiffness: Array, viscous: Array | None = None) -> Building:
        zeros = (0.0,) * len(stiffness)
        layout = Layout(
            Floors(self.bare.floors.story_heights, self.bare.floor_masses),
            self.bare.floor_weights,
            story_springs=tuple(map(Elastic, stiffness.tolist())),
            story_dampers=None if viscous is None else StoryDampers(zeros, zeros, viscous=tuple(viscous.tolist())),
            p_delta=self.bare.p_delta,
        )
        return assemble(layout)

    def modes(self, stiffness: Array) -> Modes:
        return shear_modes(self.building(stiffness))

    def own_damping(self, stiffness: Array) -> DampingCoefficients:
        return shear_damping(self.building(stiffness), replace(self.study.spec.damping.damping(), acts_on="all"))

    def damped_modes(self, stiffness: Array, viscous: Array) -> ComplexModes:
        """The modes of M u'' + C u' + K u = 0, for the stories' stiffnesses k in N/m and dashpots c in N s/m.

            K = B' diag(k - P/h) B
            C = a0 M + B' diag(c + a1 k) B

        B turns the floors' displacements into drifts, and P/h is the `lost_stiffness`. The study's own damping is
        Rayleigh's a0 and a1, or a matrix that is added to C.
        """
        own = self.own_damping(stiffness)
        to_drifts = drift_matrix(len(stiffness))
        mass_matrix = np.diag(self.masses)
        story_damping = viscous + own.stiffness * stiffness
        damping_matrix = own.mass * mass_matrix + to_drifts.T * story_damping @ to_drifts
        if own.floor_matrix is not None:
            damping_matrix += own.floor_matrix
        stiffness_matrix = to_drifts.T * (stiffness - self.lost_stiffness) @ to_drifts
        return complex_modes(mass_matrix, damping_matrix, stiffness_matrix)

    def coefficients(self, stiffness: Array, total: float) -> Array:
        """The viscous coefficient, alike in all stories, that brings the first mode's damping ratio to `total`."""
        modes, added = self.modes(stiffness), self.dampers_ratio(total)
        coefficient = equations.coefficient_for_damping(self.masses, modes.shapes[0], modes.periods[0], added)
        return np.full(len(stiffness), coefficient)

    def dampers_ratio(self, total: float) -> float:
        """What the dampers must add to the structure's own damping."""
        own = self.study.spec.damping.ratio
        if total < own:
            raise InputError(
                f"damping_ratio: {total:.1%} is less than the structure's own {own:.1%}, which it includes; "
                "raise it, or lower damping.ratio"
            )
        return total - own


@dataclass(frozen=True, eq=False)
class SpectrumDemand:
    """A design spectrum, reduced for damping by the rule of its `code`."""

    spectrum: DesignSpectrum
    code: str

    @property
    def note(self) -> str:
        return f"{self.source} Drifts combine the undamped modes, each with its damping, by SRSS."

    @property
    def source(self) -> str:
        return (
            f"The design is for the {self.spectrum.description}, times {REDUCTIONS[self.code][0]} for a damping h of "
            f"up to {_MOST_DAMPING:.0%}."
        )

    def displacements(self, periods: Array, damping: float) -> Array:
        """Sd = eta Sa (T/2 pi)^2 in m, where eta is the code's reduction of the 5% spectrum Sa for the `damping`."""
        reduction_rule = REDUCTIONS[self.code][1]
        reduction = reduction_rule(min(damping, _MOST_DAMPING), periods, self.spectrum.corner_period)
        return reduction * self.spectrum.acceleration(periods) * (periods / (2 * math.pi)) ** 2

    def drift_ratios(self, model: LinearBuilding, stiffness: Array, viscous: Array) -> Array:
        """The SRSS over the undamped modes of Gamma Sd(T, xi) (phi_i - phi_i-1), over the height of story i.

        A mode's damping ratio xi is the structure's own, plus what the dashpots give in that mode's shape phi.
        """
        modes = model.modes(stiffness)
        own_damping = model.study.spec.damping.ratio
        squares = np.zeros(len(stiffness))
        for period, shape, participation in zip(modes.periods, modes.shapes, modes.participation, strict=True):
            damping = own_damping + equations.damping_ratio(model.masses, shape, period, viscous)
            amplitude = participation * self.displacements(np.array([period]), damping)
            drifts = amplitude * np.diff(shape, prepend=0.0)
            squares += drifts**2
        return np.sqrt(squares) / model.heights


@dataclass(frozen=True, eq=False)
class RecordsDemand:
    """Records, and the statistic over them that the study checks."""

    records: tuple[Record, ...]
    study: Study

    @property
    def note(self) -> str:
        return self.source

    @property
    def source(self) -> str:
        statistic = STATISTIC_NAMES[self.study.spec.checks.statistic]
        names = self.records[0].name if len(self.records) == 1 else f"{statistic} of {len(self.records)} records"
        return f"The design is for the study's own records ({names}), whatever records `--record` then runs."

    def displacements(self, periods: Array, damping: float) -> Array:
        return self._statistic([elastic_spectra(record, periods, damping).sd for record in self.records])

    def drift_ratios(self, model: LinearBuilding, stiffness: Array, viscous: Array) -> Array:
        solver = ShearSolver(model.building(stiffness, viscous), math.inf)
        own = model.own_damping(stiffness)
        period = float(model.modes(stiffness).periods[0])
        settings = self.study.spec.analysis.history_settings()
        peaks = []
        for record in self.records:
            run = solver.run(excitation(record, settings, period), own)
            if run.response is None:
                raise AnalysisError(f"the design's linear history under '{record.name}' failed: {run.message}")
            peaks.append(run.response.peak_drift_ratio)
        return self._statistic(peaks)

    def _statistic(self, values: list[Array]) -> Array:
        return statistic_of(values, self.study.spec.checks.statistic)


DesignDemand = SpectrumDemand | RecordsDemand


def level_index(study: Study, level: str | None) -> int:
    """That of a hazard level, by default the first."""
    names = [hazard_level.name for hazard_level in study.spec.hazard.levels]
    if level is not None and level not in names:
        raise InputError(f"level: there is no hazard level '{level}'; {suggestion(level, names)}")
    return 0 if level is None else names.index(level)


def design_level(study: Study, table: DampedDesign) -> tuple[int, Array]:
    """The index of the hazard level to design for, and each story's drift limit."""
    levels = study.spec.hazard.levels
    index = level_index(study, table.level)
    limit = table.drift_limit or (levels and levels[index].drift_limit) or study.spec.checks.drift_limit
    if not limit:
        raise InputError("drift_limit: is missing; add it here, or to the hazard level")
    stories = len(study.spec.building.story_heights)
    return index, np.ones(stories) * limit


def design_demand(study: Study, table: DampedDesign | ViscousDesign, level: int) -> DesignDemand | None:
    """The earthquake of a hazard level; None if the study has neither a spectrum nor records."""
    spectrum = study.spec.hazard.spectrum
    if spectrum and table.demand != "records":
        code = spectrum.code if spectrum.code in REDUCTIONS else "other"
        return SpectrumDemand(list(level_spectra(study).values())[level], code)
    if table.demand == "spectrum":
        raise InputError('demand: the study has no [hazard.spectrum]; add one, or choose "records"')
    if study.spec.records:
        return RecordsDemand(load_suites(study, None)[level].records, study)
    if table.demand == "records":
        raise InputError("demand: the study has no [[records]]; add some")
    return None
