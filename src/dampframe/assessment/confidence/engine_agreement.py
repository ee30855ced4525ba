"""How far a run of the compiled engine lies from the same run in OpenSees, which is the reference."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dampframe.analysis.results import History
from dampframe.assessment.collapse.ida_curve import Curve
from dampframe.assessment.confidence.engine_difference import ALLOWANCE, SMALL, relative_difference
from dampframe.assessment.verdict import Check
from dampframe.basics.phrases import listed
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind

AGREEMENT_LIMIT = 0.005
_ROUND_OFF = 1e-6  # of the input energy


@dataclass(frozen=True, eq=False)
class EngineAgreement:
    """One record's history by both engines. The differences are None unless both runs ended "ok".

    `overturns` names the checks whose result a difference beyond the limit could change, if that has been tried.
    """

    level: str
    compiled: History
    opensees: History
    overturns: tuple[str, ...] | None = None

    @property
    def drift_difference(self) -> float | None:
        """The largest relative difference of any story's peak drift, in a whole building at any frame."""
        ours, theirs = self.compiled.response, self.opensees.response
        if not (ours and theirs):
            return None
        name = "frame_drift_ratio" if ours.peak.frame_drift_ratio.size else "drift_ratio"
        return relative_difference(getattr(ours.peak, name), getattr(theirs.peak, name))

    @property
    def energy_difference(self) -> float | None:
        """The largest relative difference of any device's dissipated energy."""
        ours, theirs = self.compiled.response, self.opensees.response
        if not (ours and theirs):
            return None
        return relative_difference(
            ours.device_energy, theirs.device_energy, _ROUND_OFF * abs(float(theirs.energy.input))
        )

    def check(self) -> Check:
        """It fails if only one engine finds a collapse, and has no data if either gives no answer."""
        statuses = (self.compiled.status, self.opensees.status)
        demand = None
        basis = f'"{statuses[0]}" in the compiled engine and "{statuses[1]}" in OpenSees'
        if statuses == ("ok", "ok"):
            demand = max(self.drift_difference or 0.0, self.energy_difference or 0.0)
            basis = "peak drifts and device energies"
        elif statuses == ("collapsed", "collapsed"):
            demand = 0.0
        check = Check(
            "engine_agreement",
            "Compiled engine against OpenSees",
            demand,
            AGREEMENT_LIMIT,
            Kind.RATIO,
            self.level,
            self.compiled.record,
            basis,
            is_unbounded=set(statuses) == {"ok", "collapsed"},
        )
        if self.overturns is None or demand is None:
            return check
        if self.overturns:
            doubt = (
                f"the engines differ by {demand:.2%} under {self.compiled.record}, which could change the result of "
                f"{listed(self.overturns, 3)}."
            )
            return replace(check, doubt=doubt, can_fail=False)
        basis += f"; no check changes its result if all runs are off by {ALLOWANCE:g} times the differences"
        return replace(check, limit=ALLOWANCE * demand, basis=basis)

    def document(self) -> dict[str, Any]:
        return {
            "record": self.compiled.record,
            "level": self.level,
            "scale": self.compiled.scale,
            "status": self.compiled.status,
            "opensees_status": self.opensees.status,
            "drift_difference": self.drift_difference,
            "energy_difference": self.energy_difference,
        }


def governing_history(histories: Sequence[History]) -> int:
    """The index of the run of the largest drift; if none ended "ok", of the first that collapsed, or else 0."""
    drifts = [history.response.peak.drift_ratio.max() if history.response else -1.0 for history in histories]
    return max(range(len(histories)), key=lambda index: (drifts[index], histories[index].status == "collapsed"))


def governing_point(curves: Sequence[Curve]) -> tuple[int, float]:
    """The index of the record that collapses first, and the highest intensity that it stands below that.

    If none collapses, it is the run of the largest drift.
    """
    ranked = []
    for index, curve in enumerate(curves):
        collapse = min((point.intensity for point in curve.points if point.status == "collapsed"), default=np.inf)
        stable = [point for point in curve.points if point.status == "ok" and point.intensity < collapse]
        point = max(stable, key=lambda run: run.intensity) if stable else curve.points[0]
        ranked.append((collapse, -(point.drift_ratio or 0.0), index, point.intensity))
    return min(ranked)[2:]


def agreement_document(agreements: Sequence[EngineAgreement]) -> dict[str, Any]:
    """The keys of a result's JSON document; none without a cross-check."""
    runs = [agreement.document() for agreement in agreements]
    checks = [agreement.check().document() for agreement in agreements]
    return {"cross_check": runs, "checks": checks} if agreements else {}


def agreement_tables(agreements: Sequence[EngineAgreement]) -> list[Table]:
    """One table, or none without a cross-check."""

    def drifts(histories: list[History]) -> list[float | None]:
        return [float(run.response.peak.drift_ratio.max()) if run.response else None for run in histories]

    compiled, opensees = (
        [agreement.compiled for agreement in agreements],
        [agreement.opensees for agreement in agreements],
    )
    levels = [agreement.level for agreement in agreements]
    columns = [
        *([Column("Level", levels)] if any(levels) else []),
        Column("Record", [run.record for run in compiled]),
        Column("Status", [run.status for run in compiled]),
        Column("Status in OpenSees", [run.status for run in opensees]),
        Column("Peak drift", drifts(compiled), Kind.RATIO),
        Column("Peak drift in OpenSees", drifts(opensees), Kind.RATIO),
        Column("Drifts differ by", [agreement.drift_difference for agreement in agreements], Kind.RATIO),
        Column("Device energies differ by", [agreement.energy_difference for agreement in agreements], Kind.RATIO),
        Column("Result", [agreement.check().status.replace("_", " ") for agreement in agreements]),
    ]
    note = (
        f"The differences are the largest of any story and any device, and may be {AGREEMENT_LIMIT:.1%}; in a "
        f"verdict also more, if they change no check's result. A value below {SMALL:.0%} of the largest of its kind is "
        "compared with that share."
    )
    return [Table("cross_check", "The governing record, run again in OpenSees", columns, note)] if agreements else []
