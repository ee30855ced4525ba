"""The tables of an incremental dynamic analysis."""

import math
from collections.abc import Mapping, Sequence

from dampframe.assessment.collapse.collapse_margin import CollapseMargin, P695Quantities
from dampframe.assessment.collapse.ida_curve import Curve
from dampframe.assessment.statistics import RunCounts, count_runs
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Quantity, Table, with_g
from dampframe.basics.units import GRAVITY, Kind
from dampframe.workflows.ida.fragilities import IntensityMeasure, StateFragility


def fragility_table(fragilities: Mapping[str, StateFragility], measure: IntensityMeasure) -> Table:
    rows, kind = list(fragilities.values()), measure.kind
    columns = [
        Column("Limit state", list(fragilities)),
        Column("Records reaching it", [f"{row.reached} of {len(row.capacities)}" for row in rows]),
        *with_g(Column("Median", [row.fit and row.fit.median for row in rows], kind)),
        Column("Dispersion", [row.fit and row.fit.dispersion for row in rows], Kind.NUMBER),
    ]
    note = "The dispersion is the standard deviation of the logarithm, from record to record alone."
    if any(row.in_doubt for row in rows):
        columns.append(Column("Records in doubt", [row.in_doubt for row in rows]))
        columns.append(Column("Median at worst", [row.worst_fit and row.worst_fit.median for row in rows], kind))
        note += " At worst, each run that did not converge or failed has reached the limit state."
    if any(row.remark for row in rows):
        columns.append(Column("Remark", [row.remark for row in rows]))
    return Table("fragility", f"Lognormal fragility in {measure.label}", columns, note)


def margin_table(margin: CollapseMargin, p695: P695Quantities | None, collapse: StateFragility) -> Table:
    sa = f"Sa({margin.period:.3g} s)"
    rows: dict[str, float | str | Quantity | None] = {
        f"Median {sa} at collapse [g]": margin.median and margin.median / GRAVITY,
        f"{sa} of {margin.basis} [g]": margin.reference / GRAVITY,
        "Collapse margin ratio, CMR": margin.ratio,
        "CMR if each run without a result is a collapse": margin.ratio_at_worst,
        "CMR if the first damper past its capacity is a collapse": margin.ratio_at_damper_capacity,
    }
    if p695:
        ductility = "Period-based ductility, at least" if p695.ductility_is_lower_bound else "Period-based ductility"
        verdicts = {True: "yes", False: "no", None: "open; see the assumptions"}
        rows |= {
            "Peak base shear": Quantity(p695.peak_base_shear, Kind.FORCE),
            "Overstrength": p695.overstrength,
            ductility: p695.ductility,
            "Spectral shape factor, SSF": p695.spectral_shape_factor,
            "Adjusted ratio, ACMR": p695.adjusted_ratio,
            "Total uncertainty": p695.total_uncertainty,
            "Probability of collapse": p695.collapse_probability and Quantity(p695.collapse_probability, Kind.RATIO),
            "Acceptable ACMR of one building (20%)": p695.acceptable_ratio_20,
            "Acceptable mean ACMR of a group (10%)": p695.acceptable_ratio_10,
            "Acceptable as one building": verdicts[p695.acceptable],
        }
    shown = {name: value for name, value in rows.items() if value is not None}
    note = "" if margin.median else "Too few records collapse to give a margin."
    if margin.median and 2 * collapse.reached < len(collapse.capacities):
        note = "Fewer than half of the records collapse, so the median is extrapolated."
    columns = [Column("Quantity", list(shown)), Column("Value", list(shown.values()))]
    title = "Collapse margin, after FEMA P695" if p695 else "Collapse margin"
    return Table("collapse_margin", title, columns, note)


def record_table(
    curves: Sequence[Curve], collapse: StateFragility, total: RunCounts, measure: IntensityMeasure
) -> Table:
    counts = [count_runs(point.status for point in curve.points) for curve in curves]
    columns = [
        Column("Record", [curve.record for curve in curves]),
        Column("Runs", [count.total for count in counts]),
        Column("Not converged", [count.not_converged for count in counts]),
        Column("Failed", [count.failed for count in counts]),
        *with_g(Column("Stands at", [capacity.lower or None for capacity in collapse.capacities], measure.kind)),
        *with_g(Column("Collapses at", [_finite(capacity.upper) for capacity in collapse.capacities], measure.kind)),
        Column("Largest scale", [curve.points[-1].scale for curve in curves], Kind.NUMBER),
    ]
    return Table("records", f"Records, by {measure.label}", columns, f"{total}.")


def capacity_table(
    curves: Sequence[Curve], fragilities: Mapping[str, StateFragility], measure: IntensityMeasure
) -> Table:
    rows = [
        (name, curve.record, capacity)
        for name, fragility in fragilities.items()
        for curve, capacity in zip(curves, fragility.capacities, strict=True)
    ]
    columns = [
        Column("Limit state", [name for name, _, _ in rows]),
        Column("Record", [record for _, record, _ in rows]),
        Column("Lower", [capacity.lower for _, _, capacity in rows], measure.kind),
        Column("Upper", [_finite(capacity.upper) for _, _, capacity in rows], measure.kind),
    ]
    note = "The state is reached between the two intensities. Without an upper one, it was not reached."
    return Table("capacities", f"{measure.label} at each limit state", columns, note)


def percentile_table(drift_ratios: Array, percentiles: Mapping[int, Array], measure: IntensityMeasure) -> Table:
    columns = [Column("Peak story drift", drift_ratios, Kind.RATIO)]
    for share, intensities in percentiles.items():
        columns.append(Column(f"{share}%", [_finite(intensity) for intensity in intensities], measure.kind))
    return Table("percentiles", f"{measure.label} by which a share of the records reach a drift", columns)


def run_table(curves: Sequence[Curve], measure: IntensityMeasure) -> Table:
    points = [point for curve in curves for point in curve.points]
    columns = [
        Column("Record", [curve.record for curve in curves for _ in curve.points]),
        *with_g(Column(measure.label, [point.intensity for point in points], measure.kind)),
        Column("Scale", [point.scale for point in points], Kind.NUMBER),
        Column("Status", [point.status for point in points]),
        Column("Peak story drift", [point.drift_ratio for point in points], Kind.RATIO),
        Column("Damper demand over capacity", [point.damper_usage for point in points], Kind.NUMBER),
        Column("Message", [point.message for point in points]),
    ]
    return Table("runs", "Runs", columns)


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
