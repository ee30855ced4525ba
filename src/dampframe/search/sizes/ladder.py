"""A size that goes in steps: places that are built alike, and their choices from the cheapest up."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any, Literal, TypeVar

from dampframe.search.usage import Use

T = TypeVar("T")


@dataclass(frozen=True)
class Rung:
    """One choice, by its `label`. The usage is expected to fall about as the `capacity` grows.

    What stands under a column has at least its `bulk`. `write` puts it into the draft of a study.
    """

    label: str
    capacity: float
    write: Callable[[Any], None] = lambda _: None
    bulk: float = 0.0


@dataclass(frozen=True, eq=False)
class Ladder:
    """A higher step of this `kind` of size relieves the `checks` at the `parts`, and is taken to bring them to `aim`.

    It `stands_on` other parts. A new member's size `stiffens` its `stories` of its `frames`,
    and so may what strengthens an old one.
    When a ladder that it `backs` has no higher step, this one has to grow in its place.
    """

    kind: str
    name: str
    parts: frozenset[str]
    checks: frozenset[str]
    steps: Sequence[Rung]
    nature: Literal["new", "strengthening"] = "new"
    stories: frozenset[int] = frozenset()
    frames: frozenset[str] = frozenset()
    stiffens: bool = False
    stands_on: frozenset[str] = frozenset()
    backs: tuple["Ladder", ...] = ()
    aim: float = 1.0

    @property
    def last(self) -> int:
        return len(self.steps) - 1

    def scaled(self, step: int, factor: float) -> int:
        """The lowest step with this factor on the capacity of another; or else the last."""
        wanted = factor * self.steps[step].capacity * (1 - 1e-9)
        return next((number for number, each in enumerate(self.steps) if each.capacity >= wanted), self.last)

    def carrying(self, bulk: float) -> int:
        """The lowest step that a column of this bulk may stand on."""
        enough = min(bulk, self.steps[-1].bulk)
        return next(number for number, each in enumerate(self.steps) if each.bulk >= enough)


class Claims:
    """Which ladder answers for each check at each part, or at a place within one."""

    def __init__(self, ladders: Sequence[Ladder]) -> None:
        self._numbers = {
            (check, part): number for number, each in enumerate(ladders) for check in each.checks for part in each.parts
        }

    def of(self, use: Use) -> int | None:
        check, place = use.check.name, use.place
        return self._numbers.get((check, place.name), self._numbers.get((check, place.part)))


def joined(ladders: Sequence[Ladder], shared: Iterable[Collection[str]]) -> list[Ladder]:
    """With one ladder for those of a kind whose parts are one column, which frames in plan have `shared`."""
    found = list(ladders)
    for names, kind in product(shared, ("section", "heavier section", "bars", "wrap or jacket")):
        alike = [each for each in found if each.kind == kind and not each.parts.isdisjoint(names)]
        if len(alike) > 1:
            found = [_as_one(alike) if each is alike[0] else each for each in found if each not in alike[1:]]
    return found


def _as_one(ladders: Sequence[Ladder]) -> Ladder:
    def write(steps: Sequence[Rung], draft: Any) -> None:
        for step in steps:
            step.write(draft)

    steps = [replace(each[0], write=partial(write, each)) for each in zip(*(e.steps for e in ladders), strict=False)]
    sets: dict[str, Any] = {
        key: frozenset().union(*(getattr(each, key) for each in ladders))
        for key in ("parts", "stories", "frames", "stands_on")
    }
    name, backs = "; ".join(each.name for each in ladders), tuple(back for each in ladders for back in each.backs)
    return replace(ladders[0], name=name, steps=steps, backs=backs, **sets)


def rising(choices: Sequence[T], *measures: Callable[[T], float], least_rise: float = 1.04) -> list[T]:
    """The choices by their first measure, without those that do not exceed the one before in every measure."""
    kept: list[T] = []
    for choice in sorted(choices, key=measures[0]):
        if not kept or all(measure(choice) >= least_rise * measure(kept[-1]) for measure in measures):
            kept.append(choice)
    return kept
