"""The strength distribution that makes eta equal in all stories, and the approximate ones beside it.

Find the dampers' strengths Q_2 ... Q_n for which std(eta) / mean(eta) <= tolerance, with Q_1 and all stiffnesses given.
eta_i is story i's hysteretic energy over its Q_i times its yield drift, from histories by `analysis.shear_solver`.
`design.energy.exact` states the search.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import get_args

import numpy as np

from dampframe.analysis.excitation import Excitation, excitation, step_in_words
from dampframe.analysis.shear_solver import ShearResponse, ShearRun, ShearSolver
from dampframe.assessment.energy.distributions import AgainstExact, Damage
from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, warn
from dampframe.basics.phrases import named_stories
from dampframe.design.energy import exact
from dampframe.design.energy.balance import Balance, BareFrame, Distribution, Earthquake
from dampframe.design.energy.equations import whole_distribution
from dampframe.design.energy.modal import damage_spectrum
from dampframe.jobs import Runner
from dampframe.motions.energy import fit_bilinear
from dampframe.motions.reading import ReadOptions
from dampframe.motions.record import Record
from dampframe.motions.suites import Motions
from dampframe.study.loader import Study
from dampframe.study.motions import load_suites
from dampframe.study.plan import refuse_whole
from dampframe.workflows.history.run import require_records
from dampframe.workflows.methods.energy_inputs import bare_frame
from dampframe.workflows.optimize.model import ShearModel, shear_model
from dampframe.workflows.optimize.optimum import STUDY, CrossCheck, Optimum, OptimumStatus
from dampframe.workflows.optimize.result import OptimizeResult
from dampframe.workflows.project import Project, opened


def run_optimize(
    study: Study | str | Path,
    *,
    runner: Runner | None = None,
    records: Motions | None = None,
    reading: ReadOptions | None = None,
    cross_check: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> OptimizeResult:
    """Find the exact distribution for each record, and for the mean of each hazard level's records.

    The dampers' stiffness and the first story's strength stay those of the study. `records` are files, folders or
    globs that replace the study's, and are read as `reading` says. With `cross_check`, a pattern search looks for each
    optimum again. `progress` is told how many searches are done, and of how many.
    """
    with opened(study, runner) as project:
        refuse_whole(project.study.spec, "optimize: the stories' strengths")
        require_records(project.study, records)
        model = shear_model(project)
        if 0 in model.dampers.yield_strength:
            story = model.dampers.yield_strength.index(0) + 1
            raise InputError(
                f"story {story} has no hysteretic dampers, so no eta; give it some by [dampers] or [design]"
            )
        suites = load_suites(project.study, model.period, records, reading)
        groups: list[tuple[str, Sequence[Record]]] = [(suite.level, [one]) for suite in suites for one in suite.records]
        singles = len(groups)
        groups += [(suite.level, suite.records) for suite in suites if len(suite.records) > 1]
        optima: list[Optimum] = []
        for level, motions in groups:
            optima.append(DistributionSearch(project, model, motions).optimum(level, cross_check=cross_check))
            if progress:
                progress(len(optima), len(groups))
        for optimum in optima:
            for remark in optimum.remarks:
                warn(f"{optimum.label}: {remark}")
        notes = [*_notes(project, model), *model.notes, *(note for suite in suites for note in suite.notes)]
        notes += project.design.notes()
        return OptimizeResult(
            project.study.units, tuple(optima[:singles]), tuple(optima[singles:]), tuple(dict.fromkeys(notes))
        )


@dataclass(frozen=True, eq=False)
class DistributionSearch:
    """A shear building under some records. With more than one, every response is their mean."""

    project: Project
    model: ShearModel
    records: Sequence[Record]

    @cached_property
    def _solver(self) -> ShearSolver:
        return ShearSolver(self.model.building, self.project.study.spec.analysis.collapse_drift)

    @cached_property
    def _excitations(self) -> list[Excitation]:
        settings = self.project.study.spec.analysis.history_settings()
        return [excitation(record, settings, self.model.period) for record in self.records]

    @cached_property
    def _frame(self) -> BareFrame:
        return bare_frame(self.model.building, getattr(self.project.study.spec.design, "frame_period", None))

    @cached_property
    def _stiffness(self) -> Array:
        return np.array(self.model.dampers.stiffness)

    def _runs(self, strength: Array) -> list[ShearRun]:
        return [self._solver.run(motion, self.model.damping, yield_strength=strength) for motion in self._excitations]

    def _responses(self, strength: Array) -> list[ShearResponse]:
        """One for each record, or none at all if any history gave no answer."""
        responses = [run.response for run in self._runs(strength) if run.response]
        return responses if len(responses) == len(self.records) else []

    def _respond(self, strength: Array) -> tuple[Array, Array] | None:
        if not (responses := self._responses(strength)):
            return None
        eta, ductility = np.mean([(response.eta, response.ductility) for response in responses], axis=0)
        return eta, ductility

    def _damage(self, strength: Array) -> Damage | None:
        if not (responses := self._responses(strength)):
            return None
        coefficients = strength / self._frame.carried_weights
        stiffness_ratios = self._stiffness / self._frame.stiffness
        alpha_bar = whole_distribution(coefficients / coefficients[0], stiffness_ratios)
        by_record = [
            (response.eta, np.maximum(response.ductility - 1, 0), response.peak_drift_ratio) for response in responses
        ]
        eta, plastic_ductility, peak_drift_ratio = np.mean(by_record, axis=0)
        return Damage(alpha_bar, strength, eta, plastic_ductility, peak_drift_ratio)

    def optimum(self, level: str = "", *, cross_check: bool = False) -> Optimum:
        """The exact distribution with the others beside it, or why there is none."""
        start = np.array(self.model.dampers.yield_strength)
        tolerance = self.project.study.spec.optimize.tolerance
        found = exact.equalize(self._respond, start, tolerance)
        name = self.records[0].name if len(self.records) == 1 else f"mean of {len(self.records)} records"
        damage = self._damage(found.strength)
        if damage is None or not damage.eta.all() or damage.cov_eta > tolerance:
            status, message = self._why_not(found.strength, damage)
            return Optimum(name, level, status, message, found.method, found.trials)
        return Optimum(
            record=name,
            level=level,
            status="ok",
            message="",
            method=found.method,
            trials=found.trials,
            exact=damage,
            compared=self._compared({STUDY: start, **self._approximations(damage)}, damage),
            frame_yields_in=self._stories_that_yield(damage),
            cross_check=self._cross_check(start, found.strength, tolerance) if cross_check else None,
        )

    def _compared(self, strengths: dict[str, Array], exact_damage: Damage) -> dict[str, AgainstExact | None]:
        damages = {name: self._damage(strength) for name, strength in strengths.items()}
        return {name: AgainstExact(damage, exact_damage) if damage else None for name, damage in damages.items()}

    def _stories_that_yield(self, damage: Damage) -> tuple[int, ...]:
        frame_ductility = damage.peak_drift_ratio * self._frame.heights / self._frame.yield_drift
        return tuple((np.flatnonzero(frame_ductility > 1) + 1).tolist())

    def _cross_check(self, start: Array, optimum: Array, tolerance: float) -> CrossCheck:
        again = exact.pattern_search(self._respond, start, tolerance)
        damage = self._damage(again.strength)
        difference = float(np.abs(again.strength / optimum - 1).max())
        return CrossCheck(damage.cov_eta if damage else np.nan, difference, again.trials)

    def _why_not(self, strength: Array, damage: Damage | None) -> tuple[OptimumStatus, str]:
        if damage is None:
            runs = zip(self.records, self._runs(strength), strict=True)
            record, run = next((record, run) for record, run in runs if not run.response)
            status: OptimumStatus = "collapsed" if run.status == "collapsed" else "not_converged"
            return status, f"no optimum, for no trial ran to its end: under {record.name}, {run.message}"
        if not damage.eta.any():
            drift = damage.peak_drift_ratio[0] * self._frame.heights[0]
            use = drift * self._stiffness[0] / strength[0]
            return "elastic", (
                f"no optimum exists, for the dampers never yield: those of story 1 reach {use:.0%} of their strength. "
                "Weaken them, or scale the record up"
            )
        if not damage.eta.all():
            stories = named_stories(np.flatnonzero(damage.eta == 0) + 1)
            return "not_found", f"no optimum was found: at best, the dampers never yield in {stories}"
        return "not_found", (
            f"no optimum was found: the least COV of eta is {100 * damage.cov_eta:.2g}%, above optimize.tolerance"
        )

    def _approximations(self, exact_damage: Damage) -> dict[str, Array]:
        """The strengths of each published distribution, at the study's first-story strength."""
        spec, frame = self.project.study.spec, self._frame
        predominant_period = spec.hazard.energy.T_G or fit_bilinear(self.records).corner_period
        spectrum = damage_spectrum(self.records, spec.damping.ratio, bare_frame(self.model.building).period)
        earthquake = Earthquake(None, predominant_period, band_energy=spectrum)
        ductility = np.mean(self.project.design.predicted.get("plastic_ductility", exact_damage.plastic_ductility))
        coefficient = self.model.dampers.yield_strength[0] / frame.carried_weights[0]
        strengths = {}
        for name in get_args(Distribution):
            balance = Balance(frame, earthquake, self._stiffness / frame.stiffness, name)
            strengths[name] = balance.strength(coefficient, balance.alpha_bar(float(ductility)))
        return strengths


def _notes(project: Project, model: ShearModel) -> list[str]:
    spec = project.study.spec
    step = step_in_words(spec.analysis.history_settings())
    predominant = "as typed" if spec.hazard.energy.T_G else "from the record's bilinear spectrum"
    ductility = "that the design predicts" if project.design.method == "energy" else "of the exact distribution"
    return [
        "The dampers' stiffness and the first story's strength are the study's. The other strengths are changed until "
        "the COV of eta (standard deviation over mean, over the stories) is at most "
        f"{100 * spec.optimize.tolerance:g}%.",
        f"Histories are those of the compiled shear-building solver, {'with' if model.building.p_delta else 'without'} "
        f"P-delta, at a step of at most {step}.",
        f"'{STUDY}' is the study's own distribution. 'donaire2020' takes the modes' energies from the record, with the "
        f"T_max of the mu {ductility}. 'benavent2011' takes T_G {predominant}. 'ai' takes the period with dampers.",
    ]
