"""Other ways to meet the limits than the one that a line has taken. Each gives a branch, or None if it cannot pay."""

from collections.abc import Callable
from dataclasses import replace

from dampframe.search.line import Line

Alternative = Callable[[Line], Line | None]

_STIFFER = 1.45  # the factor on new members' capacity
_WEAKER_DAMPERS = 0.6  # the least that such members are hoped to leave of the dampers' strength
_OUT_OF_REACH = 1.06  # a usage that the dampers alone have not brought down
_TIGHTER = 0.8  # the factor on the drift that is aimed at


def leaning_on_dampers(line: Line) -> Line | None:
    """Stronger dampers, for members whose force is too great and that cannot be changed."""
    if not (line.dampers_may_relieve and line.problem.groups):
        return None
    other = line.branch()
    other.leans_on_dampers = True
    other.follow(line.trials[-1], is_shaping=True)
    changes_nothing = other.sizes.is_like(line.sizes) and not line.leans_on_dampers
    return None if changes_nothing else other


def stiffer_frame(line: Line) -> Line | None:
    """Heavier new members than their strength needs, and so weaker dampers."""
    ladders, sizes = line.problem.ladders, line.sizes
    is_open = [ladder.stiffens and ladder.nature == "new" for ladder in ladders]
    if not (sizes.strengths.any() and any(is_open)):
        return None
    other = line.branch()
    heavier = [ladder.scaled(step, _STIFFER) for ladder, step in zip(ladders, sizes.steps, strict=True)]
    other.floors.raise_to([step if may_grow else 0 for step, may_grow in zip(heavier, is_open, strict=True)])
    other.sizes = replace(sizes, steps=other.floors.lifted(sizes.steps))

    cost = line.promised_cost
    for_members = other.promised_cost - cost
    saved_on_dampers = cost - line.problem.cost(replace(sizes, strengths=_WEAKER_DAMPERS * sizes.strengths))
    return other if for_members < saved_on_dampers or line.usage.max() > _OUT_OF_REACH else None


def less_drift(line: Line) -> Line | None:
    """Stronger dampers than the drift limit needs, and so fewer members to strengthen."""
    chosen = zip(line.problem.ladders, line.sizes.steps, strict=True)
    strengthens = any(step and ladder.nature == "strengthening" for ladder, step in chosen)
    if not (line.problem.groups and strengthens):
        return None
    other = line.branch()
    other.tightness *= _TIGHTER * min(float(line.usage.max()), 1.0)
    other.follow(line.trials[-1], is_shaping=True)
    return other


def fewer_bays(line: Line) -> Line | None:
    """Fewer devices, each of them larger."""
    problem = line.problem.with_fewer_bays(line.sizes)
    return line.branch(problem) if problem else None


def no_dampers(line: Line) -> Line | None:
    """None at all, in place of the smallest in every story."""
    chosen = zip(line.problem.groups, line.sizes.strengths, strict=True)
    are_tokens = all(group.optional and strength <= 1.01 * group.least for group, strength in chosen)
    if not (are_tokens and line.sizes.strengths.any()):
        return None
    other = line.branch()
    other.sizes = replace(line.sizes, strengths=0 * line.sizes.strengths)
    return other


ALTERNATIVES: tuple[Alternative, ...] = (leaning_on_dampers, stiffer_frame, less_drift, no_dampers, fewer_bays)
