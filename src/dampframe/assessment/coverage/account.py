"""Sets the checks against the ways in which a building's parts can fail. What is left over was not checked."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from dampframe.assessment.coverage.entries import Coverage, Gap
from dampframe.assessment.coverage.kinds import KINDS
from dampframe.assessment.coverage.parts import BuildingPart
from dampframe.assessment.verdict import Check, Verdict


@dataclass(frozen=True)
class CoverageRules:
    """With `complete`, a way to fail that has no data leaves the verdict open. `waivers` are reasons by mode."""

    complete: bool
    waivers: Mapping[str, str]


def verdict_of(
    parts: Sequence[BuildingPart],
    checks: Sequence[Check],
    gaps: Sequence[Gap],
    levels: Sequence[str],
    rules: CoverageRules,
) -> Verdict:
    """A waiver sets aside a lack of data or a doubt, and never a failure."""
    coverage = []
    for kind in (kind for kind in KINDS if any(part.kind == kind for part in parts)):
        for failure in KINDS[kind].failures:
            names = [part.name for part in parts if part.kind == kind and failure in part.failures]
            entry = _account(kind, failure, names, checks, gaps, levels)
            if entry.status == "no_data" and entry.mode in rules.waivers:
                entry = replace(entry, status="waived", reason=rules.waivers[entry.mode])
            coverage.append(entry)
    waived = {entry.mode for entry in coverage if entry.status == "waived"}
    kinds = {part.name: part.kind for part in parts}

    def is_set_aside(check: Check) -> bool:
        modes = {f"{kinds[name]}_{way}" for way, names in check.covers.items() for name in names if name in kinds}
        return check.status == "no_data" and bool(modes) and modes <= waived

    return Verdict(tuple(check for check in checks if not is_set_aside(check)), tuple(coverage), rules.complete)


def _account(
    kind: str, failure: str, names: list[str], checks: Sequence[Check], gaps: Sequence[Gap], levels: Sequence[str]
) -> Coverage:
    """One way to fail of the parts `names`. A part is checked only if it is at every hazard level."""
    entry = Coverage(kind, failure, "not_applicable", total=len(names))
    if not names:
        return replace(entry, reason="there are none")
    if KINDS[kind].is_left_to_the_engineer:
        return replace(entry, status="not_covered", reason=KINDS[kind].failures[failure].remedy)
    wanted = set(names)
    covering = [check for check in checks if not wanted.isdisjoint(check.covers.get(failure, ()))]
    entry = replace(entry, checks=tuple(dict.fromkeys(check.name for check in covering)))

    explained: dict[str, Gap] = {}
    for gap in (gap for gap in gaps if gap.failure == failure):
        explained = dict.fromkeys(wanted.intersection(gap.parts), gap) | explained
    answered = [check for check in covering if check.status != "no_data"]
    checked = wanted.copy()
    for level in levels:
        checked &= {name for check in answered if check.level in ("", level) for name in check.covers[failure]}

    left: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))  # by status and reason
    for name in names:
        if name in explained:
            left[explained[name].status][explained[name].reason].append(name)
        elif name not in checked:
            left["no_data"][_why_not(kind, failure, name, covering)].append(name)
    for status in ("no_data", "waived"):
        if status in left:
            missed = tuple(name for of_reason in left[status].values() for name in of_reason)
            return replace(entry, status=status, left_out=missed, reason="; ".join(left[status]))  # type: ignore[arg-type]
    if checked - explained.keys():
        return replace(entry, status="checked")
    return replace(entry, reason="; ".join(left["not_applicable"]))


def _why_not(kind: str, failure: str, name: str, covering: Sequence[Check]) -> str:
    for check in covering:
        if check.status == "no_data" and name in check.covers[failure]:
            return f"the check '{check.name}' {'is in doubt' if check.doubt else 'lacks results'}"
    return KINDS[kind].failures[failure].remedy or "no check covers it"
