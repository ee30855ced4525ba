"""A fitted test, as tables, as keys for a study and as a JSON document."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from dampframe.assessment.fitting.hysteretic import starts_loaded
from dampframe.assessment.fitting.loops import LOSS_AT_FAILURE, Loops
from dampframe.assessment.fitting.ranking import FittedLaw
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Presentable, Table
from dampframe.basics.units import Kind, Measure, PowerLaw, UnitSystem
from dampframe.motions.cyclic_tests import CyclicTest

POOR_PEAK, POOR_ENERGY, POOR_FORCE = 0.05, 0.08, 0.10
_KINDS = {"stiffness": Kind.STIFFNESS, "series_stiffness": Kind.STIFFNESS}
_KINDS |= {"yield_strength": Kind.FORCE, "upper_strength": Kind.FORCE}
_RANKING = (
    "The force error is a root mean square, over the peak force. The cycle error is that of each cycle's energy. Laws "
    "are ranked by the sum of the two, with a small price on each parameter. Peak and energy are ratios to the test's."
)


@dataclass(frozen=True, eq=False, repr=False)
class FitResult(Presentable):
    """The laws that were fitted to a `test`, best first. `loops` are the part of it that was fitted."""

    units: UnitSystem
    test: CyclicTest
    loops: Loops
    fits: tuple[FittedLaw, ...]

    def __repr__(self) -> str:
        return f"<FitResult of {self.test.name!r}: {self.law}>"

    @property
    def law(self) -> str:
        """The name of the best law."""
        return self.fits[0].law

    @property
    def parameters(self) -> dict[str, float]:
        """The best law's keys, in SI. A material's stiffness and strengths are a modulus and stresses."""
        return self.fits[0].parameters

    @property
    def force(self) -> Array:
        """The best law's force at each point of the test. After the device's failure it fades."""
        return self.fits[0].force

    @property
    def kinds(self) -> tuple[Kind, Kind, Kind]:
        """What the deformation, the force and the work measure."""
        if self.test.is_material:
            return Kind.RATIO, Kind.STRESS, Kind.STRESS
        return Kind.DIMENSION, Kind.FORCE, Kind.ENERGY

    def study_keys(self) -> str:
        """The best law as TOML. Values carry their units, and so fit a study in any units."""
        best = self.fits[0]
        values = best.parameters | best.limits
        lines = [] if best.law == "viscous" else [f'law = "{best.law}"']
        if self.test.is_material:
            lines.append(f'yield_stress = "{self.units.show(values["yield_strength"], Kind.STRESS)}"')
            values = {key: value for key, value in values.items() if key not in _KINDS}
        for key, value in values.items():
            kind: Measure | None = _KINDS.get(key)
            if key == "viscous_coefficient":
                kind = PowerLaw(values["viscous_exponent"])
            if kind:
                lines.append(f'{key} = "{self.units.show(value, kind)}"')
            elif value or key != "cumulative_capacity":
                of_coupon = self.test.is_material and key in best.limits  # a whole brace would have less
                comment = "# the coupon had " if of_coupon else ""
                rounded = float(f"{value:.4g}")
                lines.append(f"{comment}{key} = {rounded:g}")
        return "\n".join(lines)

    def shortfall(self) -> str | None:
        """A sentence, if even the best law is far from the test."""
        misfit = self.fits[0].misfit
        follows = misfit.force <= POOR_FORCE * (2 if self.law == "viscous" else 1)  # its force jumps at each turn
        if abs(misfit.peak - 1) <= POOR_PEAK and abs(misfit.energy - 1) <= POOR_ENERGY and follows:
            return None
        return (
            f"{self.law} gives {misfit.peak:.0%} of the test's peak force and {misfit.energy:.0%} of its energy, and a "
            f"force error of {misfit.force:.0%}; look at the loops (--plot) before you use it. No law of dampframe's "
            "devices pinches, slips or loses strength"
        )

    def document(self) -> dict[str, Any]:
        def described(fit: FittedLaw) -> dict[str, Any]:
            misfit = fit.misfit
            ratios = {"peak_force_ratio": misfit.peak, "energy_ratio": misfit.energy}
            errors = {"force_error": misfit.force, "cycle_energy_error": misfit.cycles}
            return {"law": fit.law, "parameters": fit.parameters, "limits": fit.limits, **ratios, **errors}

        return {
            **described(self.fits[0]),
            "study_keys": self.study_keys(),
            "ranking": [described(fit) for fit in self.fits],
            "cycles": self._cycles().document(),
            "is_material": self.test.is_material,
            "fitted_points": len(self.loops.force),
            "fading_travel": self.fits[0].fading,
            "deformation": self.test.deformation,
            "force": self.force,
            "test_force": self.test.force,
            "time": self.test.time,
        }

    def layout(self) -> list[Table]:
        misfits = [fit.misfit for fit in self.fits]
        columns = [
            Column("Law", [fit.law for fit in self.fits]),
            Column("Force error", [misfit.force for misfit in misfits], Kind.RATIO),
            Column("Cycle error", [misfit.cycles for misfit in misfits], Kind.RATIO),
            Column("Peak force", [misfit.peak for misfit in misfits], Kind.RATIO),
            Column("Energy", [misfit.energy for misfit in misfits], Kind.RATIO),
        ]
        return [Table("fit_ranking", "Laws, best first", columns, _RANKING), self._cycles()]

    def _cycles(self) -> Table:
        loops, (length, force, work) = self.loops, self.kinds
        fitted = self.force[: len(loops.force)]
        spans = [slice(first, last + 1) for first, last in pairwise(loops.cycle_ends)]
        columns = [
            Column("Cycle", range(1, len(spans) + 1)),
            Column("Amplitude", [np.ptp(loops.deformation[span]) / 2 for span in spans], length),
            Column("Peak, test", [np.abs(loops.force[span]).max() for span in spans], force),
            Column("Peak, law", [np.abs(fitted[span]).max() for span in spans], force),
            Column("Work, test", loops.tested_energies, work),
            Column("Work, law", loops.energies(fitted), work),
        ]
        if self.test.time is not None and self.law == "viscous":
            speeds = [np.pi * np.ptp(loops.deformation[span]) / np.ptp(self.test.time[span]) for span in spans]
            columns.append(Column("Speed", speeds, Kind.VELOCITY))
        note = "A cycle runs from a reversal to the next but one; the first and the last may be incomplete."
        return Table("fit_cycles", f"Cycles of the test and of {self.law}", columns, note)

    def notes(self) -> list[str]:
        best = self.fits[0]
        notes = list(self.test.notes)
        fitted = len(self.loops.force)
        if best.fading:
            notes.append(
                f"The device lost over {LOSS_AT_FAILURE:.0%} of its strength, so only the first {fitted} of "
                f"{len(self.test.deformation)} points are fitted and counted; --whole fits all. Beyond them the "
                f"fitted force fades to nothing over a travel of {self.units.show(best.fading, self.kinds[0])}. That "
                "only describes the test: in an analysis the law keeps its strength, and the capacity's check fails."
            )
        if best.law == "viscous":
            return [*notes, "The coefficient and the exponent hold for the speeds and the temperature of this test."]
        if starts_loaded(self.loops):
            notes.append(
                "The test starts under load; it is taken to follow one cycle like its first, about its middle."
            )
        omega = best.limits["upper_strength"] / best.parameters["yield_strength"]
        notes += [
            "The lower bound is the yield strength. The upper one is the largest force of the test or the saturating "
            f"law, {omega:.3g} times as much. Neither includes the scatter between devices.",
            "The capacities are what this one specimen went through, in the fitted law's yield deformations, with no "
            "margin of safety. They hold only with this stiffness and yield strength.",
        ]
        if abs(best.parameters.get("compression_factor", 1) - 1) > 0.03:
            notes.append(
                "The law is stronger in one direction, and takes the test's positive one as tension, or as a sway to "
                "the right. If that comes from the test rig and not from the device, use --symmetric."
            )
        if self.test.is_material:
            modulus = self.units.show(best.parameters["stiffness"], Kind.STRESS)
            notes.append(
                f"The fitted modulus is {modulus}. A material's keys suit a device that is strained evenly, such as a "
                "BRB's core, and no device that bends."
            )
        return notes
