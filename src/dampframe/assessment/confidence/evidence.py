"""Whether the model and its histories are evidence enough for a verdict of "passed"."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dampframe.assessment.checks import StaticPeak
from dampframe.assessment.coverage.entries import Gap
from dampframe.assessment.coverage.parts import BUILDING
from dampframe.assessment.suite import SuiteResponse, peak_drift
from dampframe.assessment.verdict import Check, Usage
from dampframe.basics.arrays import Array
from dampframe.basics.errors import warn
from dampframe.basics.phrases import at_level
from dampframe.basics.units import GRAVITY, Kind, UnitSystem
from dampframe.motions.design_spectra import DesignSpectrum
from dampframe.motions.pairs import count_motions
from dampframe.motions.record import Record
from dampframe.motions.scaling import spectral_ratios
from dampframe.structure.building import Building

PERIOD_RANGE = (0.8, 2.0)  # times the first period, which lengthens as the building yields
LEAST_SPECTRUM_SHARE = 0.8
MOST_PUSHOVER_EXCESS = 1.3  # times the drift limit
SETTLING_RECORDS = 11  # as many as ASCE 7 asks for
LEAST_MASS_SHARE = 0.7  # of the weight that it carries
_SLIGHT_WEIGHT = 0.05  # of the building's
_RECORDS = {"records": [BUILDING]}
_PERIODS = 16
_INTENDED = "If this is intended, set checks.records_govern = true."
_PERCENTILES = {"median": 50, "p84": 84, "maximum": 100}


def spectrum_share(records: Sequence[Record], spectrum: DesignSpectrum, first_period: float, statistic: str) -> float:
    """The records' 5% spectra over the design spectrum: for each a mean over the periods, and then their statistic."""
    periods = (PERIOD_RANGE[0] * first_period, PERIOD_RANGE[1] * first_period)
    shares = [spectral_ratios(record, spectrum, periods, _PERIODS).mean() for record in records]
    return float(np.percentile(shares, _PERCENTILES[statistic]) if statistic in _PERCENTILES else np.mean(shares))


def records_check(
    records: Sequence[Record], spectrum: DesignSpectrum | None, first_period: float, suite: SuiteResponse
) -> Check | None:
    """That the records are not well below the study's own spectrum. None if there is nothing to compare."""
    if not (records and spectrum):
        return None
    low, high = (factor * first_period for factor in PERIOD_RANGE)
    share = spectrum_share(records, spectrum, first_period, suite.statistic)
    label, where = "Records' shortfall from the spectrum", f"{low:.3g} to {high:.3g} s"
    limit = round(1 - LEAST_SPECTRUM_SHARE, 9)
    check = Check("records_match_spectrum", label, max(0.0, 1 - share), limit, Kind.RATIO, suite.level, where)
    check = replace(check, basis=suite.basis, covers=_RECORDS)
    if share >= LEAST_SPECTRUM_SHARE:
        return check
    doubt = (
        f"The records have only {share:.0%} of the study's design spectrum from {where}, around the building's "
        'periods, so they do not show that it meets its limits. Scale them with scale = { spectrum = "cover" }'
        f"{', or give this level its own `spectrum_factor`' if suite.level else ''}. {_INTENDED}"
    )
    return replace(check, doubt=doubt, can_fail=False)


def pushover_check(suite: SuiteResponse, static: StaticPeak, last_drifts: Sequence[Array] = ()) -> Check | None:
    """That the pushover does not predict a drift well past a limit that the records meet. None if they do not.

    `last_drifts` are those at which pushes ended before their performance points: the prediction is at least that.
    """
    drifts = suite.value(peak_drift) if suite.histories and suite.drift_limits else None
    if drifts is None or (drifts > np.array(suite.drift_limits)).any():
        return None
    label = "Pushover's drift over the drift limit"
    check = Check("pushover_drift", label, None, MOST_PUSHOVER_EXCESS, Kind.NUMBER, suite.level, basis=static.basis)
    check = replace(check, covers=_RECORDS)
    if static.is_unbounded:
        doubt = f"The records meet the drift limit, but the building gives way under its spectrum: {static.basis}."
        return _doubted(check, doubt, suite)
    at_peaks = [peak.drift_ratio for peak in static.responses]
    predicted = np.abs([np.zeros_like(drifts), *last_drifts, *at_peaks]).max(axis=0)
    ratios = predicted / np.array(suite.drift_limits)
    if not static.responses and ratios.max() <= MOST_PUSHOVER_EXCESS:
        return None
    stories = [f"story {number}" for number in range(1, len(ratios) + 1)]
    worst = int(np.argmax(ratios))
    usage = Usage(stories, ratios / MOST_PUSHOVER_EXCESS)
    check = replace(check, demand=float(ratios[worst]), where=stories[worst], usage=usage, can_fail=False)
    if ratios[worst] <= MOST_PUSHOVER_EXCESS:
        return check
    at_least = "at least " if last_drifts else ""
    doubt = (
        f"The pushover predicts a drift of {at_least}{predicted[worst]:.2%} in "
        f"{stories[worst]}, {ratios[worst]:.2f} times the limit, where the records give {drifts[worst]:.2%}."
    )
    return _doubted(check, doubt, suite)


def _doubted(check: Check, finding: str, suite: SuiteResponse) -> Check | None:
    """A push in one shape is the rougher of the two analyses. It cannot unsettle a full suite that all stood."""
    count = count_motions(history.record for history in suite.histories)
    if count >= SETTLING_RECORDS and suite.counts.ok == suite.counts.total:
        warn(f"{finding} The verdict rests on the {count} records{at_level(suite.level)}.")
        return None
    remedy = f"Find out which is right: use {SETTLING_RECORDS} or more records that match the spectrum, or add dampers."
    return replace(check, doubt=f"{finding} {remedy} {_INTENDED}", can_fail=False)


def waived(check: Check) -> Gap:
    """What the verdict says in place of a doubt that the study has set aside."""
    finding = check.doubt.split(". ")[0].removeprefix("The ")
    return Gap("records", [BUILDING], f"checks.records_govern accepts that the {finding}", "waived")


def mass_check(building: Building, units: UnitSystem) -> Check:
    """That the mass above each story is not far below the weight above it, as when dead loads are left out of it."""
    first = building.floors.basement_stories
    masses = _above_each_story(building.floor_masses)[first:]
    weights = _above_each_story(building.floor_weights)[first:]
    missing = weights - GRAVITY * masses
    matters = missing > _SLIGHT_WEIGHT * weights[0]
    shortfalls = np.divide(missing, weights, out=np.zeros(len(weights)), where=matters)
    worst = int(np.argmax(shortfalls.round(3)))
    limit = round(1 - LEAST_MASS_SHARE, 9)
    where = f"above story {first + worst + 1}" if worst else "the whole building"
    label, basis = "Seismic mass's shortfall from the weight", "the study's masses and loads"
    check = Check("seismic_mass", label, float(shortfalls[worst]), limit, Kind.RATIO, "", where, basis)
    doubt = (
        f"The mass of {units.show(masses[worst], Kind.MASS)} ({where}) is only {1 - shortfalls[worst]:.0%} of the "
        f"{units.show(weights[worst], Kind.FORCE)} of weight, so the earthquake's forces are too small. Put the dead "
        "loads into building.floor_masses, or import the model again with --mass. If this is intended, give the reason "
        "in checks.waive.building_mass."
    )
    check = replace(check, can_fail=False, covers={"mass": [BUILDING]})
    return replace(check, doubt=doubt) if shortfalls[worst] > limit else check


def _above_each_story(by_floor: Sequence[float]) -> Array:
    return np.cumsum(by_floor[::-1])[::-1]
