"""Two horizontal components as one record, and a single one as two runs of a whole building."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from statistics import geometric_mean

import numpy as np

from dampframe.basics import limits
from dampframe.basics.errors import warn
from dampframe.motions.record import Record

_ALONG = (", along x", ", along y")
_ONE_MOTION = 0.99  # the correlation from which two components are one


def paired(first: Record, second: Record, name: str | None = None) -> Record:
    """`first` with `second` across it. They start together, at the finer step, and the shorter one is then at rest."""
    step, duration = min(first.dt, second.dt), max(first.duration, second.duration)
    limits.refuse_above(limits.RECORD_SAMPLES, duration / step, f"samples in the pair of '{first.name}'", "trim it")
    samples = math.ceil(duration / step - 1e-6) + 1
    first, second = _on_steps(first, step, samples), _on_steps(second, step, samples)
    one, other = first.acceleration, second.acceleration
    if abs(one @ other) > _ONE_MOTION * np.linalg.norm(one) * np.linalg.norm(other):
        warn(
            f"the records '{first.name}' and '{second.name}' are one motion, so their pair shakes along one line "
            "only; give the recording's other component"
        )
    notes = tuple(dict.fromkeys((*first.notes, *second.notes)))
    return replace(first, name=name or pair_name(first.name, second.name), notes=notes, across=second)


def _on_steps(record: Record, step: float, samples: int) -> Record:
    if not math.isclose(record.dt, step, rel_tol=1e-9):
        times = np.arange(int(record.duration / step + 1e-6) + 1) * step
        values = np.interp(times, record.times, record.acceleration)
        record = record.changed(f"one component resampled from steps of {record.dt:g} s to {step:g} s", values)
    if missing := samples - len(record.acceleration):
        record = record.changed("the shorter component continued at rest", np.pad(record.acceleration, (0, missing)))
    return replace(record, dt=step)


def pair_name(first: str, second: str) -> str:
    """Both names, with what they have in common said once: MUL009 and MUL279 give MUL009+279."""
    one, other = (re.findall(r"(?s)\d+|[^\W\d_]+|.", name) for name in (first, second))
    start = _alike(one, other)
    end = _alike(one[start:][::-1], other[start:][::-1])
    own = one[: len(one) - end]
    others = other[start : len(other) - end]
    if not (others and own[start:]):
        return first if first == second else f"{first}+{second}"
    return "".join([*own, "+", *others, *one[len(one) - end :]])


def _alike(one: list[str], other: list[str]) -> int:
    """How many words they begin with in common."""
    for count, (word, other_word) in enumerate(zip(one, other, strict=False)):
        if word != other_word:
            return count
    return min(len(one), len(other))


def of_both(record: Record, measure: Callable[[Record], float]) -> float:
    """A component's measure, such as its PGA, or the geometric mean of a pair's two."""
    values = [measure(component) for component in record.components]
    return geometric_mean(values) if len(values) > 1 and all(values) else min(values)


def along_both_axes(record: Record, axis_angle: float) -> list[Record]:
    """A whole building's runs of a record: one of a pair, and of a single component one along each of its axes.

    `axis_angle` is that of the building's own x, in degrees. A record's own `angle` takes its place.
    """
    if record.across or record.name.endswith(_ALONG):
        return [record]
    angle = axis_angle if record.angle is None else record.angle
    return [replace(record, name=record.name + along, angle=angle + 90 * turn) for turn, along in enumerate(_ALONG)]


def motion_of(run: str) -> str:
    """The name of the record that a run is of. The two runs of a single component have the same."""
    return run.removesuffix(_ALONG[0]).removesuffix(_ALONG[1])


def motions_of(runs: Iterable[Record]) -> list[Record]:
    """The records that these runs are of."""
    return [replace(run, name=motion_of(run.name)) for run in runs if not run.name.endswith(_ALONG[1])]


def components_of(runs: Iterable[Record]) -> list[Record]:
    """Each component of these runs once, by itself."""
    return [
        replace(component, name=f"{record.name}, {place}") if record.across else component
        for record in motions_of(runs)
        for place, component in zip(("first", "second"), record.components, strict=False)
    ]


def count_motions(runs: Iterable[str]) -> int:
    """How many records the runs of these names are of."""
    return sum(not run.endswith(_ALONG[1]) for run in runs)
