"""The checks of a building: its response against the limits, and the analyses against what must hold in any."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from operator import attrgetter

import numpy as np
from numpy.typing import ArrayLike

from dampframe.analysis.results import HistoryResponse, Response
from dampframe.assessment.coverage.entries import Gap
from dampframe.assessment.coverage.parts import BUILDING
from dampframe.assessment.histories.element_demands import device_ductility, end_names, yielding_ends
from dampframe.assessment.histories.frame_tables import FrameRows, drift_places
from dampframe.assessment.statistics import STATISTIC_NAMES
from dampframe.assessment.suite import DemandReader, SuiteResponse
from dampframe.assessment.verdict import Check, Covers, Usage
from dampframe.basics.arrays import Array
from dampframe.basics.phrases import at_level, counted, listed
from dampframe.basics.units import Kind
from dampframe.structure.building import Building
from dampframe.structure.floor_geometry import unframed_corner
from dampframe.structure.laws import Viscous, Yielding, yield_deformations

CLOSURE_LIMIT = 1e-6
REACTION_LIMIT = 1e-4
ENOUGH_RECORDS = 7


@dataclass(frozen=True)
class ResponseLimits:
    """The limits that hold at every hazard level. None is no limit."""

    residual_drift: float | None = None
    hinge_ductility: float | None = None
    hinge_rotation: float | None = None
    eta: tuple[float, ...] | None = None
    elastic_frame: bool = False


@dataclass(frozen=True)
class StaticPeak:
    """The peaks that pushovers predict, whose envelope stands in for the histories of a study without records.

    Without `responses`, `basis` says why; `is_unbounded` if the capacity never meets the demand.
    """

    responses: tuple[Response, ...]
    basis: str
    is_unbounded: bool = False


@dataclass(frozen=True, eq=False)
class Criterion:
    """A demand with a limit for each of its `places`, NaN where there is none.

    It is read `of_peak` if a pushover has it too, and else `of_history`.
    """

    name: str
    label: str
    kind: Kind
    places: Sequence[str]
    limits: ArrayLike
    of_peak: Callable[[Response], Array] | None = None
    of_history: DemandReader | None = None
    covers: Covers = field(default_factory=dict)


def response_checks(
    building: Building, suite: SuiteResponse, limits: ResponseLimits, static: StaticPeak
) -> list[Check]:
    """One level's checks of all that has a limit."""
    checks = [judge(criterion, suite, static) for criterion in _criteria(building, suite, limits)]
    return [replace(check, remark=_few_records(suite)) if check.name == "drift" else check for check in checks]


def response_gaps(building: Building, limits: ResponseLimits) -> Iterator[Gap]:
    """What `response_checks` leaves out for other reasons than the usual ones."""
    if not limits.residual_drift:
        reason = "it is a matter of repair, and checks.residual_drift_limit sets no limit"
        yield Gap("residual_drift", [BUILDING], reason, "not_applicable")
    sliding = [device for device in building.devices if device.kind == "friction" or isinstance(device.law, Viscous)]
    unlimited = [device.name for device in sliding if not (device.stroke or device.ductility_capacity)]
    yield Gap("deformation", unlimited, "set their `stroke`")
    springs = building.story_springs
    if limits.elastic_frame and springs and np.isnan(yield_deformations(springs, np.nan)).all():
        reason = "the energy method assumes that they stay elastic; give shear_model.yield_strength"
        yield Gap("strength", _stories(building), reason)


def idle_limits(building: Building, limits: ResponseLimits) -> Iterator[str]:
    """A sentence for each limit that the study gives and this model cannot use."""
    for name, limit in (("hinge_ductility", limits.hinge_ductility), ("hinge_rotation", limits.hinge_rotation)):
        if limit and np.isnan(yielding_ends(building)).all():
            yield f"checks.{name}_limit has no effect, since no member end of this model can yield"


def _few_records(suite: SuiteResponse) -> str:
    count = suite.record_count
    if not 0 < count < ENOUGH_RECORDS or (suite.statistic == "maximum" and count > 1):
        return ""
    taken = "one record" if count == 1 else f"the {STATISTIC_NAMES[suite.statistic]} of {count} records"
    remedy = "add records" if count == 1 else 'add records, or set checks.statistic = "maximum"'
    return (
        f"The checks rest on {taken}. Records scatter widely, and codes ask for {ENOUGH_RECORDS} or more before a mean "
        f"may be used; {remedy}."
    )


def _stories(building: Building) -> list[str]:
    return [f"story {number}" for number in range(1, building.stories + 1)]


def _criteria(building: Building, suite: SuiteResponse, limits: ResponseLimits) -> Iterator[Criterion]:
    stories = _stories(building)
    yield from _drift_criteria(building, suite, limits)
    if limits.eta:
        covers = {"wear": [device.name for device in building.devices]}
        yield Criterion(
            "eta", "Dampers' eta", Kind.NUMBER, stories, limits.eta, of_history=attrgetter("eta"), covers=covers
        )
    yield from _device_criteria(building)
    yield from _hinge_criteria(building, limits)


def _drift_criteria(building: Building, suite: SuiteResponse, limits: ResponseLimits) -> Iterator[Criterion]:
    """In a whole building they hold at each frame, which under records is the check of its torsion too."""
    places = drift_places(building)
    rows = FrameRows(building) if building.is_whole else None

    def peak(response: Response) -> Array:
        return rows(response.frame_drift_ratio) if rows else response.drift_ratio

    def residual(response: HistoryResponse) -> Array:
        return rows(response.frame_residual_drift_ratio) if rows else response.residual_drift_ratio

    if suite.drift_limits:
        covers = {"drift": [BUILDING]}
        if rows and suite.histories and not unframed_corner(building):
            covers["torsion"] = [BUILDING]
        allowed = rows(suite.drift_limits) if rows else suite.drift_limits
        yield Criterion("drift", "Peak story drift", Kind.RATIO, places, allowed, peak, covers=covers)
    if limit := limits.residual_drift:
        label, covers = "Residual story drift", {"residual_drift": [BUILDING]}
        yield Criterion("residual_drift", label, Kind.RATIO, places, limit, of_history=residual, covers=covers)


def _device_criteria(building: Building) -> Iterator[Criterion]:
    devices = building.devices
    names = [device.name for device in devices]
    yields = np.array([isinstance(device.law, Yielding) for device in devices], dtype=bool)
    ductility = Criterion(
        "device_ductility",
        "Device ductility",
        Kind.NUMBER,
        names,
        np.where(yields, [device.ductility_capacity or np.nan for device in devices], np.nan),
        of_peak=lambda peak: device_ductility(devices, peak),
    )
    cumulative = Criterion(
        "device_cumulative_ductility",
        "Device cumulative ductility",
        Kind.NUMBER,
        names,
        np.where(yields, [device.cumulative_capacity or np.nan for device in devices], np.nan),
        of_history=lambda response: response.device_cumulative_ductility,
    )
    stroke = Criterion(
        "device_stroke",
        "Viscous dampers' stroke",
        Kind.DIMENSION,
        names,
        [device.stroke or np.nan for device in devices],
        of_history=lambda response: response.peak.device_deformation,
    )
    for criterion, failure in ((ductility, "deformation"), (cumulative, "wear"), (stroke, "deformation")):
        if limited := [names[index] for index in np.flatnonzero(np.isfinite(criterion.limits))]:
            yield replace(criterion, covers={failure: limited})


def _hinge_criteria(building: Building, limits: ResponseLimits) -> Iterator[Criterion]:
    hinges, ends = yielding_ends(building).ravel(), end_names(building)
    covers = {"rotation": [member.name for member in building.members]}
    elastic = "Frame stays elastic (ductility)"
    wanted = (
        ("hinge_ductility", "Hinge ductility", Kind.NUMBER, limits.hinge_ductility, "member_ductility"),
        ("hinge_rotation", "Hinge rotation", Kind.ROTATION, limits.hinge_rotation, "member_rotation"),
        ("frame_elastic", elastic, Kind.NUMBER, float(limits.elastic_frame), "member_ductility"),
    )
    for name, label, kind, limit, demand in wanted:
        if limit and np.isfinite(hinges).any():
            yield Criterion(name, label, kind, ends, limit * hinges, attrgetter(demand), covers=covers)
    yield_drifts = yield_deformations(building.story_springs, np.nan)
    if limits.elastic_frame and np.isfinite(yield_drifts).any():
        at_yield = yield_drifts / building.floors.story_heights
        stories = _stories(building)
        yield Criterion(
            "frame_elastic",
            elastic,
            Kind.NUMBER,
            stories,
            limits=np.where(np.isfinite(at_yield), 1.0, np.nan),
            of_peak=lambda peak: peak.drift_ratio / at_yield,
            covers={"strength": stories},
        )


def judge(criterion: Criterion, suite: SuiteResponse, static: StaticPeak) -> Check:
    """The check on the suite's statistic, or without histories on the largest of the pushovers' peaks."""
    of_peak, counts = criterion.of_peak, suite.counts
    largest = runs = None  # only histories have them
    if suite.histories:
        read = criterion.of_history or (lambda response: of_peak(response.peak))  # type: ignore[misc]
        found, runs = suite.statistics(read), suite.by_record(read)
        demands = getattr(found, suite.statistic)
        largest = found.maximum if counts.ok > 1 and suite.statistic != "maximum" else None
        basis = suite.basis if demands is not None else str(counts)
        is_unbounded = demands is None and counts.collapsed > 0
    elif of_peak:
        demands = np.abs([of_peak(peak) for peak in static.responses]).max(axis=0) if static.responses else None
        basis, is_unbounded = static.basis, static.is_unbounded
    else:
        demands, basis, is_unbounded = None, "needs records", False

    limits = np.broadcast_to(np.asarray(criterion.limits, dtype=float), len(criterion.places))
    check = Check(criterion.name, criterion.label, None, float(np.nanmin(limits)), criterion.kind, suite.level)
    check = replace(check, basis=basis, is_unbounded=is_unbounded, complete=not counts.unknown, covers=criterion.covers)
    if demands is None:
        return check
    ratios = demands.ravel() / limits
    worst = int(np.argmax(np.where(np.isfinite(limits), ratios, -np.inf)))
    return replace(
        check,
        demand=float(demands.flat[worst]),
        limit=float(limits[worst]),
        where=criterion.places[worst],
        largest=None if largest is None else float(largest.ravel()[limits == limits[worst]].max()),
        usage=Usage(criterion.places, ratios, None if runs is None else runs / limits),
    )


def run_checks(suites: Sequence[SuiteResponse]) -> list[Check]:
    """That no run collapsed, that every run gave an answer, and that the energy balance closed in each.

    A search's trial keeps no balance, and so lacks that check.
    """
    runs = [(history.record + at_level(suite.level), history) for suite in suites for history in suite.histories]
    if not runs:
        return []
    basis = counted(len(runs), "run")
    collapsed = [name for name, history in runs if history.status == "collapsed"]
    lost = [name for name, history in runs if history.status in ("not_converged", "failed")]
    lost += [name for name, history in runs if history.response and history.message]  # a trial's, which was hopeless
    errors = [(history.response.closure_error, name) for name, history in runs if history.response]
    error, name = errors[int(np.argmax([error for error, _ in errors]))] if errors else (None, "")

    def that_none(check_name: str, label: str, names: list[str]) -> Check:
        return Check(check_name, label, len(names), 0, Kind.NUMBER, where=listed(names), basis=basis)

    checks = [
        replace(that_none("collapse", "Runs that collapsed", collapsed), complete=not lost),
        that_none("runs_completed", "Runs without an answer", lost),
    ]
    is_trial = bool(errors) and all(np.isnan(response.energy.input) for suite in suites for response in suite.responses)
    if not is_trial:
        label, source = "Energy closure error", "the runs that ended ok"
        checks.append(Check("energy_closure", label, error, CLOSURE_LIMIT, Kind.NUMBER, where=name, basis=source))
    return checks


def reaction_check(reaction: float, weight: float, shown_weight: str) -> Check:
    """That the supports carry the building's weight."""
    label, basis = "Base reactions off the weight", f"gravity analysis; the weight is {shown_weight}"
    return Check("base_reaction", label, abs(reaction / weight - 1), REACTION_LIMIT, Kind.NUMBER, basis=basis)
