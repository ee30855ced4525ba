"""Numbers as the cells of a table."""

import math
from collections.abc import Iterable


def finite_cells(values: Iterable[float]) -> list[float | None]:
    """With a blank for NaN, which is no value, and for infinity, which is no limit."""
    return [float(value) if math.isfinite(value) else None for value in values]
