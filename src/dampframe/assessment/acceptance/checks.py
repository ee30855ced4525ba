"""The checks `member_rotation` and `member_shear`, with their tables and their assumptions."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import compress
from operator import attrgetter

import numpy as np

from dampframe.analysis.results import HistoryResponse, Response
from dampframe.assessment.acceptance.advice import Adviser
from dampframe.assessment.acceptance.notes import CODE_NAMES, STEEL_CODE_NAMES, member_check_notes
from dampframe.assessment.acceptance.pushed_shear import FEWEST_RECORDS, with_pushed_shear
from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.assessment.acceptance.usage import MemberLimits, MemberUsage
from dampframe.assessment.acceptance.working_tables import working_tables
from dampframe.assessment.checks import Criterion, StaticPeak, judge
from dampframe.assessment.coverage.entries import Gap
from dampframe.assessment.histories.element_demands import whole_beams, yielding_ends
from dampframe.assessment.loadings import Loading, Loadings
from dampframe.assessment.suite import SuiteResponse
from dampframe.assessment.verdict import Check, Covers
from dampframe.basics.arrays import Array
from dampframe.basics.phrases import at_level
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind
from dampframe.mesh.model import Model
from dampframe.structure.building import Building
from dampframe.structure.frame import Member
from dampframe.structure.sections import RcSection, SteelSection, WallSection

_RATIOS = {"member_rotation": attrgetter("rotation"), "member_shear": attrgetter("shear")}


@dataclass(frozen=True)
class MemberFindings:
    """One level's checks, what they leave out, a table by story, and long tables by member. `usages` are those of the
    runs or pushes that were checked."""

    checks: list[Check] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    details: list[Table] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    usages: list[MemberUsage] = field(default_factory=list)


def member_checks(
    building: Building,
    model: Model,
    acceptance: Acceptance,
    loadings: Loadings,
    static: StaticPeak,
    *,
    records_govern: bool = False,
) -> MemberFindings:
    """On the suite's statistic, or else on the pushovers. No shear is taken below that of the statics."""
    limits, suite, members = MemberLimits(model, acceptance), loadings.suite, building.members
    names = [member.name for member in members]
    ends = [name for member in members for name in member.end_names]
    has_rotation, has_shear = limits.checked()
    found = MemberFindings(gaps=list(_gaps(building, model, limits, acceptance)))
    by_statics = [limits.usage(state) for state in loadings.statics]

    @cache
    def usage_of(response: Loading) -> MemberUsage:
        return _with_worst_shear([limits.usage(response), *by_statics])

    rule = CODE_NAMES[acceptance.code]
    hinges = np.isfinite(yielding_ends(building))
    covers: dict[str, Covers] = {
        "member_rotation": {"rotation": list(compress(names, (has_rotation | ~hinges).all(axis=1)))},
        "member_shear": {"shear": list(compress(names, has_shear))},
    }
    shear_rule = _shear_rules(acceptance, list(compress(members, has_shear)))
    wanted = (
        ("member_rotation", f"Chord rotation over its limit ({rule}, {acceptance.limit_state})", ends, has_rotation),
        ("member_shear", f"Shear over strength ({shear_rule})", names, has_shear),
    )
    criteria = [
        replace(_criterion(name, label, places, mask, _RATIOS[name], usage_of), covers=covers[name])
        for name, label, places, mask in wanted
        if mask.any()
    ]
    responses: list[Loading] = [*(suite.responses if suite.histories else static.responses)]
    adviser = Adviser(building, limits, acceptance, responses, loadings.statics)
    found.checks.extend(adviser.with_advice(judge(criterion, suite, static)) for criterion in criteria)
    if not found.checks:
        return found
    if acceptance.code and 0 < suite.record_count < FEWEST_RECORDS:
        remark = f"{rule} asks for {FEWEST_RECORDS} records at least{at_level(suite.level)}."
        last = found.checks[-1]
        found.checks[-1] = replace(last, remark=f"{last.remark} {remark}".strip())
    if responses:
        shown = [
            check if check.usage else _of_runs_that_stood(criterion, suite)
            for check, criterion in zip(found.checks, criteria, strict=True)
        ]
        found.tables.extend(_by_story(model, shown))
        found.usages.extend(map(usage_of, responses))
        found.details.extend(_by_member(found.usages, shown))
        runs = [history.record for history in suite.histories if history.response] or ["a pushover"] * len(responses)
        statics = [("statics", state) for state in loadings.statics]
        found.details.extend(working_tables(limits, list(zip(runs, responses, strict=True)), statics))
    if suite.histories and has_shear.any():
        pushed = [limits.usage(state).shear for state in loadings.pushed]
        found.checks[-1] = with_pushed_shear(
            found.checks[-1], pushed, suite.record_count, records_govern=records_govern
        )
    if any(isinstance(member.section, RcSection) for member in compress(members, has_shear)) or acceptance.code:
        found.notes.extend(member_check_notes(model, acceptance, suite))
    return found


def _gaps(building: Building, model: Model, limits: MemberLimits, acceptance: Acceptance) -> Iterator[Gap]:
    yield from limits.gaps
    for key, names in limits.lacking.items():
        if key != "kind":
            yield Gap("shear", names, f"give their sections `{key}`")
    links = {joint for device in building.devices if device.direction == "y" for joint in (device.start, device.end)}
    halves = [member.name for member in building.members if links & {end.joint for end in member.ends}]
    unchecked = set(halves) - set(compress(model.names, limits.checked()[1]))
    yield Gap("shear", unchecked, "the shear of a link is that of its device", "not_applicable")
    lacking = {name for names in limits.lacking.values() for name in names}
    unloaded = [name for name in _unloaded_beams(building, model) if name not in lacking | unchecked]
    yield Gap("shear", unloaded, 'they carry no load; give their `line_load`, or their frame gravity = "beams"')


def _unloaded_beams(building: Building, model: Model) -> Iterator[str]:
    """Those with no load anywhere in their span."""
    members = building.members
    loaded_joints = {(frame.name, joint.name) for frame in building.frames for joint in frame.joints if joint.load}
    frames = [frame.name for frame in building.frames for _ in frame.members]
    for run in whole_beams(building, model):
        has_point_load = any((frames[piece], members[piece].start.joint) in loaded_joints for piece in run[1:])
        if not (has_point_load or any(members[piece].line_load for piece in run)):
            yield from (members[piece].name for piece in run)


def _with_worst_shear(usages: list[MemberUsage]) -> MemberUsage:
    """The first usage, with each member's shear from whichever is worst for it."""
    demands = np.array([usage.shear_demand for usage in usages])  # usage, member
    strengths = np.array([usage.shear_strength for usage in usages])
    worst = np.nan_to_num(demands / strengths).argmax(axis=0)
    members = np.arange(len(worst))
    return replace(usages[0], shear_demand=demands[worst, members], shear_strength=strengths[worst, members])


def _shear_rules(acceptance: Acceptance, members: list[Member]) -> str:
    if acceptance.code:
        return CODE_NAMES[acceptance.code]
    names = {SteelSection: STEEL_CODE_NAMES[acceptance.steel], WallSection: "ACI 318"}
    return ", ".join(dict.fromkeys(names.get(type(member.section), CODE_NAMES[None]) for member in members))


def _of_runs_that_stood(criterion: Criterion, suite: SuiteResponse) -> Check:
    """For the tables, where a collapse leaves the statistic without a value."""
    stood = replace(suite, histories=tuple(history for history in suite.histories if history.response))
    check = judge(criterion, stood, StaticPeak((), ""))
    return replace(check, basis=f"{check.basis}, of the {suite.counts.total}: those that stood")


def _criterion(
    name: str,
    label: str,
    places: list[str],
    mask: Array,
    ratio: Callable[[MemberUsage], Array],
    usage_of: Callable[..., MemberUsage],
) -> Criterion:
    def read(response: Response | HistoryResponse) -> Array:
        return np.nan_to_num(ratio(usage_of(response))).ravel()

    return Criterion(name, label, Kind.NUMBER, places, np.where(mask.ravel(), 1.0, np.nan), read, read)


def _by_story(model: Model, checks: list[Check]) -> Iterator[Table]:
    members = [element.member for element in model.member_elements]
    stories = sorted({member.story for member in members})
    columns = []
    for role in ("column", "beam"):
        in_stories = [[member.role == role and member.story == story for member in members] for story in stories]
        for check in checks:
            ratios = check.usage.ratios.reshape(len(members), -1) if check.usage else np.zeros((len(members), 0))
            parts = [ratios[in_story] for in_story in in_stories]
            cells = [float(np.nanmax(part)) if np.isfinite(part).any() else None for part in parts]
            if any(cell is not None for cell in cells):
                columns.append(Column(f"{role.title()} {check.name.removeprefix('member_')}", cells, Kind.NUMBER))
    if columns:
        note = f"The largest demand over its limit in each story ({checks[0].basis}). A story's beams lie above it."
        yield Table("member_ratios", "Members against their limits", [Column("Story", stories), *columns], note)


def _by_member(usages: list[MemberUsage], checks: list[Check]) -> Iterator[Table]:
    kinds = {
        "member_rotation": ("Member end", Kind.ROTATION, "rotation_demand", "rotation_limit", "Chord rotations"),
        "member_shear": ("Member", Kind.FORCE, "shear_demand", "shear_strength", "Shears"),
    }
    for check in checks:
        if not check.usage:
            continue
        heading, kind, *names, title = kinds[check.name]
        rows = np.flatnonzero(np.isfinite(check.usage.ratios))
        demands, limits = (np.array([getattr(usage, name).ravel()[rows] for usage in usages]) for name in names)
        worst = np.argmax(demands / limits, axis=0), np.arange(len(rows))
        columns = [
            Column(heading, [check.usage.places[row] for row in rows.tolist()]),
            Column("Demand", demands[worst], kind),
            Column("Limit", limits[worst], kind),
            Column("Worst ratio", demands[worst] / limits[worst], Kind.NUMBER),
            Column("Checked ratio", check.usage.ratios[rows], Kind.NUMBER),
        ]
        note = f"Demand and limit are those of the run or push with the worst ratio. Checked: {check.basis}."
        yield Table(f"{check.name}s", f"{title} against their limits", columns, note)
