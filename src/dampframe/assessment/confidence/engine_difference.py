"""How far the demands of two engines differ, and a run's demands if they were off by that much."""

from dataclasses import fields, is_dataclass, replace
from typing import Any

import numpy as np

from dampframe.analysis.results import HistoryResponse
from dampframe.basics.arrays import Array

SMALL = 0.01  # of the largest value of its kind: a smaller one is compared with this
ALLOWANCE = 2.0  # on the differences of the one run that was compared, for those of the others


def relative_difference(values: Array, reference: Array, least: float = 0.0) -> float:
    """The largest of any place. No value counts as smaller than `least`."""
    sizes = np.abs(reference)
    least_size = max(SMALL * sizes.max(initial=0.0), least, 1e-300)
    scale = np.maximum(sizes, least_size)
    return float((np.abs(values - reference) / scale).max(initial=0.0))


def shifted(
    response: HistoryResponse, ours: HistoryResponse, theirs: HistoryResponse, direction: int
) -> HistoryResponse:
    """Each kind of demand in `response` times (1 + ALLOWANCE d) ^ direction.

    d is the `relative_difference` of that kind between `ours` and `theirs`, another run in the two engines.
    """

    def shift(value: Any, one: Any, other: Any) -> Any:
        if is_dataclass(value) and not isinstance(value, type):
            parts = {
                name: shift(getattr(value, name), getattr(one, name, None), getattr(other, name, None))
                for name in (field.name for field in fields(value))
            }
            return replace(value, **parts)
        if not all(isinstance(demand, np.ndarray) for demand in (value, one, other)):
            return value
        return value * (1 + ALLOWANCE * relative_difference(one, other)) ** direction

    moved: HistoryResponse = shift(response, ours, theirs)
    return moved
