"""A selected suite, and how it fits."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Presentable, Table
from dampframe.basics.units import Kind, UnitSystem
from dampframe.motions.pair_spectra import IN_WORDS
from dampframe.motions.record import Record
from dampframe.motions.scaling import spectral_ratios
from dampframe.motions.selection.suite import CHECKED_PERIODS, Request, Selection
from dampframe.study.loader import Study

_SHOWN_PERIODS = 12


@dataclass(frozen=True, eq=False)
class SelectionResult(Presentable):
    """`study` is the one that was given, with the chosen records as its `[[records]]`."""

    units: UnitSystem
    study: Study
    rule: str
    request: Request
    selection: Selection
    pool_size: int
    remarks: tuple[str, ...]

    @property
    def records(self) -> tuple[Record, ...]:
        """Scaled. Each one's `scale` is the whole factor on the motion as recorded."""
        pairs = zip(self.selection.chosen, self.selection.scales, strict=True)
        return tuple(candidate.record.scaled(scale * candidate.normalization) for candidate, scale in pairs)

    @property
    def in_pairs(self) -> bool:
        return self.selection.chosen[0].record.across is not None

    @property
    def periods(self) -> Array:
        return self.request.grid(CHECKED_PERIODS)

    @property
    def mean_over_target(self) -> Array:
        """At `periods`."""
        return np.asarray(self.selection.shares[:, 1:].mean(axis=0))

    @property
    def misfit(self) -> float:
        """The root mean square of the log of `mean_over_target`."""
        return float(np.sqrt(np.mean(np.log(self.mean_over_target) ** 2)))

    def _records_table(self) -> Table:
        chosen = self.selection.chosen
        shares = self.selection.shares[:, 1:]
        columns = [
            Column("Record", [candidate.record.name for candidate in chosen]),
            Column("Earthquake", [candidate.origin.event or None for candidate in chosen]),
            Column("Factor", [record.scale for record in self.records], Kind.NUMBER),
            Column("Misfit", np.sqrt(np.mean(np.log(shares) ** 2, axis=1)), Kind.RATIO),
        ]
        return Table(
            "records", f"{len(chosen)} {'pairs' if self.in_pairs else 'records'} chosen from {self.pool_size}", columns
        )

    def _rule_table(self) -> Table:
        rule, (shortest, longest) = self.request.rule, self.request.periods
        reached = rule.reached(self.mean_over_target, float(self.selection.shares[:, 0].mean()))
        columns = [
            Column("Quantity", list(rule.demands)),
            Column("Share of the target", reached, Kind.RATIO),
            Column("At least", list(rule.demands.values()), Kind.RATIO),
        ]
        note = f"The mean is at most {self.mean_over_target.max():.0%} of the target. Its misfit is {self.misfit:.1%}."
        return Table("rule", f"The rule of {rule.title}, from {shortest:.3g} to {longest:.3g} s", columns, note)

    def layout(self) -> list[Table]:
        shown = np.linspace(0, CHECKED_PERIODS - 1, _SHOWN_PERIODS).round().astype(int)
        periods, shares = self.periods[shown], self.mean_over_target[shown]
        target = self.request.spectrum.acceleration(periods)
        fit = [
            Column("Period", periods, Kind.TIME),
            Column("Target pSa", target, Kind.ACCELERATION),
            Column("Mean pSa", shares * target, Kind.ACCELERATION),
            Column("Mean over target", shares, Kind.RATIO),
        ]
        return [self._records_table(), Table("fit", "The mean spectrum", fit), self._rule_table()]

    def document(self) -> dict[str, Any]:
        records, demands = self._records_table().row_documents(), self._rule_table().row_documents()
        target = self.request.spectrum.acceleration(self.periods)
        return {
            "rule": self.rule,
            "records": [row | {"table": table} for row, table in zip(records, self.study.data["records"], strict=True)],
            "demands": demands,
            "misfit": self.misfit,
            "periods": self.periods,
            "target_psa": target,
            "mean_psa": target * self.mean_over_target,
        }

    def _pairs_note(self) -> str:
        request = self.request
        first, second = (
            np.mean([spectral_ratios(component, request.spectrum, request.periods, 50) for component in components])
            for components in zip(*(record.components for record in self.records), strict=True)
        )
        return (
            f"Both components of a pair get one factor. What is held to the target is {IN_WORDS[request.rule.pairs]}. "
            f"On average the first components, along x, have {first:.0%} of the target, and the second {second:.0%}."
        )

    def notes(self) -> list[str]:
        request, chosen = self.request, self.selection.chosen
        on_singles = "" if self.in_pairs else request.rule.remark_on_singles
        notes = [
            f"The target is the {request.spectrum.description}. A hazard level's factor comes on top of these.",
            *self.remarks,
            *self.selection.notes,
            f"Factors lie from {request.limits[0]:g} to {request.limits[1]:g}, on the motions as recorded. The suite "
            f"has one {'pair' if self.in_pairs else 'component'} of a recording, and at most {request.per_event} "
            "of one earthquake.",
            "A misfit is the root mean square of the log of a spectrum over the target. The suite with the least "
            "misfit of its mean is sought. Magnitude, distance and soil are not looked at.",
            f"{request.rule.remark} {on_singles}".strip(),
            self._pairs_note() if self.in_pairs else "",
        ]
        if any(candidate.p695 for candidate in chosen):
            notes.append("A study's P695 records come normalized, so their `scale` is the factor over P695's own.")
        if unknown := [candidate.record.name for candidate in chosen if not candidate.origin.event]:
            notes.append(f"No earthquake is named in {', '.join(unknown)}, so each file counts as one of its own.")
        return list(filter(None, notes))
