"""What passes between a model's RC member ends and a code's rules. Arrays run over the ends, each bent both ways."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from dampframe.assessment.acceptance.rc_end import RcEnd, Values
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column

_THICKEST_WRAP = 0.005  # of all plies


@dataclass(frozen=True, eq=False)
class ModelEnds:
    """The ends' `sections`, and how the model has them.

    Beyond its `yield_rotation` the model's rotation is plastic. `yield_shear` is the section's moment over the shear
    span, under gravity.
    """

    sections: RcEnd
    is_column: Values
    can_yield: Values
    is_fixed: Values
    yield_rotation: Array
    yield_shear: Array

    def shortened(self, shear_spans: Array, is_held: Values) -> "ModelEnds":
        """Those of a short piece of each member. One that `is_held` by a low infill bends above it and its lap."""
        laps = np.where(is_held, 0.0, self.sections.lap_length)
        sections = replace(self.sections, shear_span=shear_spans, lap_length=laps)
        return replace(self, sections=sections, yield_shear=self.yield_shear * self.sections.shear_span / shear_spans)

    def with_most_plies(self) -> "ModelEnds":
        """With each wrap as thick as one can be built."""
        given = self.sections.wrap_thickness
        thickest = np.where(given > 0, np.maximum(given, _THICKEST_WRAP), 0.0)
        return replace(self, sections=replace(self.sections, wrap_thickness=thickest))


@dataclass(frozen=True, eq=False)
class EndDemands:
    """The chord `rotation`, the member's `shear`, and its `least` and `most` compression, which are zero in beams."""

    rotation: Array
    shear: Array
    least: Array
    most: Array


@dataclass(frozen=True, eq=False)
class Working:
    """A `limit` at each end, NaN where there is none. `steps` gives what it is made of, in the order of a check by
    hand, and `formula` tells how. A rule that counts wraps also gives the limits `with_most_plies`."""

    limit: Array
    steps: Callable[[], Iterator[Column]]
    formula: str
    with_most_plies: Callable[[], Array] | None = None

    @classmethod
    def without_limits(cls, count: int) -> "Working":
        return cls(np.full(count, np.nan), lambda: iter(()), "")


def only_where(applies: Values, values: Values) -> Values:
    """A step of a working, with blank cells at the ends to which it does not apply."""
    return np.where(applies, values, np.nan)


@dataclass(frozen=True, eq=False)
class LoadingCase:
    """One way in which a response loads all members, told in `words`, with the limits that RC ends then have.

    `rotations` are by member, end and sign, and NaN where this case has none of its own. `shears` are by member.
    """

    words: str
    rotations: Array
    shears: Array
    rc_rotation: Working
    rc_shear: Working
