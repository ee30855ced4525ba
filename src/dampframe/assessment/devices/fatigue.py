"""The check of the devices' fatigue."""

from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter

import numpy as np

from dampframe.assessment.checks import Criterion, StaticPeak, judge
from dampframe.assessment.coverage.entries import Gap
from dampframe.assessment.suite import SuiteResponse
from dampframe.assessment.verdict import Check
from dampframe.basics.units import Kind
from dampframe.structure.frame import Device
from dampframe.structure.laws import Yielding

_LABEL = "Device fatigue damage"


def fatigue_checks(
    devices: Sequence[Device], suites: Sequence[SuiteResponse], limit: float | None
) -> tuple[list[Check], list[Gap]]:
    """Miner's sum at each level against the `limit`, by default 1; and the devices that a given limit misses."""
    without = [device.name for device in devices if isinstance(device.law, Yielding) and not device.fatigue]
    gap = Gap("wear", without, "checks.fatigue_limit needs a curve; set their `fatigue_exponent` and its range")
    allowed = [(limit or 1.0) if device.fatigue else np.nan for device in devices]
    names = [device.name for device in devices]
    covers = {"wear": [device.name for device in devices if device.fatigue]}
    damage = attrgetter("device_fatigue_damage")
    criterion = Criterion("device_fatigue", _LABEL, Kind.NUMBER, names, allowed, of_history=damage, covers=covers)
    checks = [judge(criterion, suite, StaticPeak((), "")) for suite in suites if np.isfinite(allowed).any()]
    return list(map(_with_life, checks)), [gap] if limit else []


def _with_life(check: Check) -> Check:
    if not check.demand:
        return check
    return replace(check, basis=f"{check.basis}; the device would last {1 / check.demand:.3g} such earthquakes")
