"""The largest force that each chevron or V of braces puts on its beam in the histories."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from dampframe.analysis.results import History
from dampframe.arrays import Array
from dampframe.structure.building import Building
from dampframe.structure.chevrons import BracePair
from dampframe.tables import Column, Table
from dampframe.units import Kind


class UnbalancedForces:
    """Takes the runs one by one, while their time series are at hand: the two braces' peaks do not give this force."""

    def __init__(self, building: Building, pairs: Sequence[BracePair]) -> None:
        self._pairs = pairs
        self._columns = {device.name: index for index, device in enumerate(building.devices)}
        self._largest: dict[str, Array] = {}
        self._runs: Counter[str] = Counter()

    def add(self, level: str, history: History) -> None:
        if not (self._pairs and history.response and history.response.series):
            return
        forces: Any = history.response.series.device_force
        upward = [pair.unbalanced(*(forces[:, self._columns[name]] for name in pair.devices)) for pair in self._pairs]
        peaks = np.array([np.max(upward, axis=1), -np.min(upward, axis=1)])
        self._largest[level] = np.maximum(self._largest.get(level, 0.0), peaks)
        self._runs[level] += 1

    def tables(self, levels: Sequence[str]) -> tuple[Table, ...]:
        """One table, or none if there is no pair or no run."""
        levels = [level for level in levels if level in self._largest]
        if not levels:
            return ()
        pairs = [pair for _ in levels for pair in self._pairs]
        upward, downward = np.hstack([self._largest[level] for level in levels])
        columns = [
            Column("Braces", [pair.name for pair in pairs]),
            *([Column("Level", [level for level in levels for _ in self._pairs])] if levels[0] else []),
            Column("Beam", [pair.beam for pair in pairs]),
            Column("Upward", upward, Kind.FORCE),
            Column("Downward", downward, Kind.FORCE),
            Column("Runs", [self._runs[level] for level in levels for _ in self._pairs], Kind.NUMBER),
        ]
        note = "The largest of the runs that ended ok, the braces' share of gravity included."
        return (
            Table("history_unbalanced", "Unbalanced forces of chevron and V braces in the histories", columns, note),
        )
