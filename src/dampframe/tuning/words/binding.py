"""Says which limits the chosen design has reached, and why the search ended."""

from collections import defaultdict
from collections.abc import Iterator

from dampframe.basics.phrases import at_level, listed, named_stories
from dampframe.design.sizing.stories import TOLERANCE
from dampframe.search.usage import OF_DRIFT, Use
from dampframe.tuning.judge import STIFFNESS_BOUNDS
from dampframe.tuning.problem import YIELDING, TuningProblem
from dampframe.tuning.search import Tuning
from dampframe.tuning.trial import TuningTrial

BINDS = 0.97  # a limit binds if the design uses this much of it, the margin included


def binding_constraints(tuning: Tuning, problem: TuningProblem) -> Iterator[str]:
    """A sentence for each limit that binds the best design, or that it exceeds."""
    best = tuning.best
    if tuning.passes[0].has_weak_records:
        return
    if best.holds and not (best.sizes.strengths.any() or problem.bars):
        yield "Nothing binds: the structure meets the target without these dampers."
        return
    yield from dict.fromkeys(_governing(best))
    stories: dict[tuple[str, str], list[int]] = defaultdict(list)
    for name, story, reason in _at_bounds(best, problem):
        stories[name, reason].append(story + 1)
    for (name, reason), numbers in stories.items():
        yield f"The {name} of {named_stories(numbers)} {reason}."
    if tuning.refusal:
        yield f"The search ended early, since its next design could not be analysed: {tuning.refusal}"


def ending(tuning: Tuning) -> str:
    """Empty if there is nothing to say."""
    if tuning.passes[0].has_weak_records:
        return "Nothing was resized: a design that is tuned to such records would be too weak for the spectrum."
    if tuning.refusal or (tuning.settled and tuning.best.holds):
        return ""
    if tuning.settled:
        return "The search ended since it found no step that promised to come nearer; it is local, and proves nothing."
    name = "trials" if tuning.trials else "passes"
    hope = "find a lighter design" if tuning.best.holds else "meet the target"
    return f"All {len(tuning.trials or tuning.passes)} {name} were used; more (tune.{name}) may {hope}."


def _governing(best: TuningTrial) -> Iterator[str]:
    if lost := [*best.history.collapses, *best.history.failures]:
        yield f"Every run must reach its end, and in no design that was tried did they all: {listed(lost)}."
        return
    worst: dict[tuple[str, str], Use] = {}
    for use in sorted(best.uses, key=lambda use: -use.usage):
        if use.check.name not in STIFFNESS_BOUNDS:
            worst.setdefault((use.check.name, use.check.level), use)
    if not best.holds:
        yield from (f"Short of the margin: {_in_words(use)}." for use in worst.values() if use.ratio <= 1 < use.usage)
    elif best.usage >= BINDS:
        yield from (f"Binding: {_in_words(use)}." for use in worst.values() if use.usage >= BINDS)
    else:
        yield f"No check binds. The nearest to its limit: {_in_words(best.worst)}."


def _in_words(use: Use) -> str:
    where = f" in {use.place.name}" if use.place.name else ""
    margin = f", or {use.usage:.1%} with the margin" if use.margin else ""
    return f"'{use.check.label}'{at_level(use.check.level)} is at {use.ratio:.1%} of its limit{where}{margin}"


def _at_bounds(best: TuningTrial, problem: TuningProblem) -> Iterator[tuple[str, int, str]]:
    """The dampers' name, their story and their bound.

    An upper bound is named only for a story that needs more, and a lower one only if the dampers may not be left out.
    """
    needy, dampers = _needy_stories(best), problem.dampers
    for group, strength in zip(problem.groups, best.sizes.strengths, strict=True):
        if group.story in needy and strength >= 0.995 * group.most:
            yield str(group.stack), group.story, f"can be no stronger {group.ceiling}"
        elif best.holds and group.floor and not group.optional and strength <= 1.005 * group.least:
            yield str(group.stack), group.story, f"can be no weaker {group.floor}"
    if problem.groups and not best.holds:
        for story in sorted(needy - {group.story for group in problem.groups}):
            yield YIELDING, story, "can be no stronger than none: the starting design has no damper there to resize"
    for story, stiffness in enumerate(best.stiffness):
        if story in needy and stiffness >= (1 - TOLERANCE) * dampers.most_stiffness[story]:
            yield YIELDING, story, "can be no stiffer within tune.max_stiffness_ratio"
        elif 0 < stiffness <= (1 + TOLERANCE) * dampers.least_stiffness[story]:
            yield YIELDING, story, "can be no softer within tune.min_stiffness_ratio"


def _needy_stories(best: TuningTrial) -> set[int]:
    """Those in which a check that stronger dampers relieve is at its limit, or beyond it."""
    limit = BINDS if best.holds else 1.0
    stories = {use.place.story for use in best.uses if use.usage >= limit and use.check.name in OF_DRIFT}
    if None in stories or not best.is_complete:
        return set(range(len(best.strength)))
    return {story for story in stories if story is not None}
