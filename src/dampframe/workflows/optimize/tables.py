"""The tables of what `optimize` finds."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from dampframe.assessment.cells import finite_cells
from dampframe.assessment.energy.distributions import AgainstExact, Damage
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind
from dampframe.design.energy.exact import variation
from dampframe.workflows.optimize.optimum import Optimum


def searches(optima: Sequence[Optimum]) -> Table:
    def of_exact(value: Callable[[Damage], float]) -> list[float | None]:
        return [value(optimum.exact) if optimum.exact else None for optimum in optima]

    columns = [
        Column("Record", [optimum.label for optimum in optima]),
        Column("Status", [optimum.status for optimum in optima]),
        Column("eta", of_exact(lambda exact: exact.eta.mean()), Kind.NUMBER),
        Column("COV of eta", of_exact(lambda exact: exact.cov_eta), Kind.RATIO),
        Column("COV of mu", of_exact(lambda exact: exact.cov_mu), Kind.RATIO),
        Column("Peak drift", of_exact(lambda exact: exact.peak_drift_ratio.max()), Kind.RATIO),
        Column("Method", [optimum.method for optimum in optima]),
        Column("Trials", [optimum.trials for optimum in optima], Kind.NUMBER),
    ]
    if any(optimum.cross_check for optimum in optima):
        differences = [optimum.cross_check and optimum.cross_check.difference for optimum in optima]
        columns.append(Column("Pattern search differs by", differences, Kind.RATIO))
    note = " ".join(f"{optimum.label}: {remark}." for optimum in optima for remark in optimum.remarks)
    return Table("searches", "The search for equal eta", columns, note)


def stories(optima: Sequence[Optimum]) -> Table:
    found = [(optimum.label, optimum.exact) for optimum in optima if optimum.exact]

    def by_story(heading: str, name: str, kind: Kind) -> Column:
        return Column(heading, [value for _, exact in found for value in getattr(exact, name)], kind)

    columns = [
        Column("Record", [label for label, exact in found for _ in exact.eta]),
        Column("Story", [story + 1 for _, exact in found for story in range(len(exact.eta))]),
        by_story("alpha_bar", "alpha_bar", Kind.NUMBER),
        by_story("Yield strength", "yield_strength", Kind.FORCE),
        by_story("eta", "eta", Kind.NUMBER),
        by_story("mu", "plastic_ductility", Kind.NUMBER),
        by_story("Peak drift", "peak_drift_ratio", Kind.RATIO),
    ]
    note = "alpha_bar is the yield shear coefficient of frame and dampers over that of story 1."
    return Table("exact_distributions", "The exact distributions", columns, note)


def comparison(groups: Mapping[str, Sequence[AgainstExact]]) -> Table:
    """A row for each approximate distribution, over its runs."""

    def column(
        heading: str, part: Callable[[AgainstExact], Any], summary: Callable[[Array], Any], kind: Kind
    ) -> Column:
        values = [float(summary(np.array([part(run) for run in group]))) for group in groups.values()]
        return Column(heading, finite_cells(values), kind)

    def ratio(run: AgainstExact) -> Array:
        return run.ratio_to_exact

    columns = [
        Column("Distribution", list(groups)),
        Column("Runs", [len(group) for group in groups.values()], Kind.NUMBER),
        column("Least ratio", ratio, lambda ratios: ratios.mean(axis=0).min(), Kind.NUMBER),
        column("Greatest ratio", ratio, lambda ratios: ratios.mean(axis=0).max(), Kind.NUMBER),
        column("COV of ratio", ratio, variation, Kind.RATIO),
        column("COV of eta", lambda run: run.eta_ratio, variation, Kind.RATIO),
        column(
            "COV of mu",
            lambda run: run.damage.plastic_ductility,
            lambda mu: variation(mu.mean(axis=0)),
            Kind.RATIO,
        ),
        column("Median NMSE", lambda run: run.nmse, np.median, Kind.NUMBER),
        column("Peak drift", lambda run: run.damage.peak_drift_ratio, np.max, Kind.RATIO),
    ]
    note = (
        "The ratio is alpha_bar over the exact one; least and greatest are those of its mean over the runs. The "
        "COV of the ratio, and of eta over the exact eta, are over all stories and runs; that of mu is of its mean "
        "over the runs. NMSE compares the drifts with the exact distribution's: 1 is perfect, and 0.7 good."
    )
    return Table("distributions", "The approximate distributions against the exact ones", columns, note)
