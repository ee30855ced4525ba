"""Pieces of sentences that messages, notes and captions share."""

from collections.abc import Iterable


def listed(names: Iterable[str], most: int = 3) -> str:
    """The first few of some names, and how many more there are."""
    names = list(names)
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def counted(count: int, noun: str) -> str:
    """Like "1 joint", or "3 joints"."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def named_stories(numbers: Iterable[int]) -> str:
    """Like "story 2", or "stories 2, 3"."""
    texts = [str(number) for number in numbers]
    return f"{'story' if len(texts) == 1 else 'stories'} {', '.join(texts)}"


def at_level(level: str) -> str:
    """What follows a noun to name its hazard level; nothing in a study that names none."""
    return f" at {level}" if level else ""


def percentages(ratios: Iterable[float]) -> str:
    """The different ratios, like "1% or 3%"."""
    return " or ".join(f"{100 * ratio:.3g}%" for ratio in sorted(set(ratios)))


def in_ranges(numbers: Iterable[int]) -> str:
    """Different whole numbers, like "1-4, 7"."""
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and number == runs[-1][-1] + 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
