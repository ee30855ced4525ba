"""Whether the records shake a whole building enough along each of its axes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dampframe.assessment.confidence.evidence import LEAST_SPECTRUM_SHARE, spectrum_share
from dampframe.assessment.coverage.parts import BUILDING
from dampframe.assessment.suite import SuiteResponse
from dampframe.assessment.verdict import Check
from dampframe.basics.units import Kind
from dampframe.motions.design_spectra import DesignSpectrum
from dampframe.motions.record import Record
from dampframe.structure.plan import AXES


def axis_share(
    records: Sequence[Record], spectrum: DesignSpectrum, direction: float, period: float, statistic: str
) -> float:
    """The records' share of the design spectrum around a period, as it acts along a direction in plan.

    A code may set its spectrum against a pair's strongest direction, which neither component reaches. So this is the
    code's own share, times that of the components along the direction over the mean of those along it and across it.
    Single components count only where they act along it.
    """

    def components(turn: float) -> list[Record]:
        along = ((record, record.along(direction + turn)) for record in records)
        return [Record(record.name, record.dt, values) for record, values in along if np.any(values)]

    def share(chosen: Sequence[Record]) -> float:
        return spectrum_share(chosen, spectrum, period, statistic) if chosen else 0.0

    own = share(components(0.0))
    if not (own and any(record.across for record in records)):
        return own
    across = share(components(90.0))
    return share(records) * 2 * own / (own + across)


def direction_check(
    records: Sequence[Record],
    spectrum: DesignSpectrum,
    axis_angle: float,
    periods: Sequence[float],
    suite: SuiteResponse,
) -> Check:
    """That the records are not well below the spectrum along either axis, around the period of that axis."""
    shares = [
        axis_share(records, spectrum, axis_angle + 90 * axis, period, suite.statistic)
        for axis, period in enumerate(periods)
    ]
    axis = int(np.argmin(shares))
    limit = round(1 - LEAST_SPECTRUM_SHARE, 9)
    label = "Records' shortfall along one axis"
    where = f"along {AXES[axis]}, around {periods[axis]:.3g} s"
    check = Check("records_along_axes", label, max(0.0, 1 - shares[axis]), limit, Kind.RATIO, suite.level, where)
    doubt = (
        f"The records have only {shares[axis]:.0%} of the study's design spectrum {where}, so they do not show that "
        "the building meets its limits that way. Scale them up, or turn half of the pairs with `angle = 90`. "
        "If this is intended, set checks.records_govern = true."
    )
    check = replace(check, basis=suite.basis, covers={"records": [BUILDING]}, can_fail=False)
    return replace(check, doubt=doubt) if shares[axis] < LEAST_SPECTRUM_SHARE else check
