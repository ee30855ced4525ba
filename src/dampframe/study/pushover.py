"""`[pushover]` and `[static]`."""

from typing import Annotated, Literal, Self, TypeVar

from pydantic import AfterValidator, Field, model_validator

from dampframe.assessment.capacity.curve import Method
from dampframe.basics import limits
from dampframe.basics.errors import InputError
from dampframe.basics.units import Kind
from dampframe.study.fields import (
    Count,
    Force,
    Length,
    OneOrMore,
    PerStory,
    Positive,
    PositiveRatio,
    RelativePath,
    StudyTable,
    Time,
    quantity,
)

T = TypeVar("T")
FixedPattern = Literal["uniform", "triangular", "first_mode", "ai"]
Pattern = Literal["adaptive", FixedPattern, "user"]
ModelName = Literal["nominal", "lb", "ub", "bare"]


def _once_each(values: tuple[T, ...]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(values))


SignedForce = Annotated[float, quantity(Kind.FORCE)]


class ReplayTable(StudyTable):
    """A test whose roof displacements a further push follows, under the pattern of a cyclic push."""

    file: RelativePath
    """A table of the roof's displacement, and of the base shear if the model is to be compared with it."""
    units: str | None = None
    """Like "kN-mm", or "mm" without forces. Default: those in the file's headings."""
    columns: Annotated[tuple[str | int, ...], Field(min_length=1, max_length=2)] | None = None
    """The headings or numbers of those two columns. Default: found from the headings."""


class PushoverTable(StudyTable):
    """The pushovers: each of `models`, under each `pattern`, in each `direction`."""

    pattern: Annotated[OneOrMore[Pattern], AfterValidator(_once_each)] | None = None
    """One pattern of floor forces, or a list. "adaptive" is DB-MAP, "uniform" follows mass, "triangular" mass times
    height, "first_mode" mass times that mode, "ai" Japan's Ai distribution, and "user" `floor_forces`.
    Default: "adaptive", or "user" if `floor_forces` is given."""
    floor_forces: PerStory[Annotated[SignedForce, Field(ge=0)]] | None = None
    """The floor forces of the pattern "user". Only their proportions count."""
    ai_period: Time | None = None
    """The period of the pattern "ai". Default: the first period of the model."""
    direction: Literal["right", "left", "both"] = "right"
    """Which way the frame is pushed."""
    models: Annotated[OneOrMore[ModelName], AfterValidator(_once_each)] | None = None
    """The dampers and infills at their lower bound, upper bound or nominal strength, or the dampers left out.
    Default: the first three if an infill has bounds, "lb" and "ub" if a damper has, and else "nominal"."""
    roof_drift: PositiveRatio | None = None
    """The roof displacement at which a push ends, over the height above ground. Default: 2%, and further if needed
    to pass 1.5 times every predicted peak."""
    roof_displacement: Length | None = None
    """In place of `roof_drift`."""
    steps: Annotated[Count, Field(ge=10, le=limits.PUSHOVER_STEPS)] = 200
    """Steps to the end of a push, or to the largest amplitude of a cyclic one."""
    cycle_drifts: OneOrMore[PositiveRatio] | None = None
    """Amplitudes of roof drift ratio. Adds a cyclic push of each model, under the first fixed `pattern` or else
    under "first_mode"."""
    cycles: Annotated[Count, Field(le=100)] = 1
    """Full cycles at each amplitude of `cycle_drifts`."""
    replay: ReplayTable | None = None
    method: Method | None = None
    """The capacity spectrum method whose performance point is checked; all four are shown. Default: "n2" with
    Eurocode 8 and the codes that follow it, "fema440" with ASCE's, China's and India's, and else "linearization"."""
    atc40_type: Literal["A", "B", "C"] = "B"
    """ATC-40's structural behavior type: "A" for full and stable loops, "B" for average, "C" for pinched ones."""

    @property
    def patterns(self) -> tuple[Pattern, ...]:
        return self.pattern or ("user" if self.floor_forces else "adaptive",)

    @property
    def cyclic_pattern(self) -> Pattern:
        return next((pattern for pattern in self.patterns if pattern != "adaptive"), "first_mode")

    @model_validator(mode="after")
    def _each_key_has_an_effect(self) -> Self:
        if self.roof_drift and self.roof_displacement:
            raise InputError("give `roof_drift` or `roof_displacement`, not both")
        if "user" in self.patterns and not any(self.floor_forces or ()):
            raise InputError("the pattern 'user' needs `floor_forces`, and one of them above zero")
        if self.floor_forces and "user" not in self.patterns:
            raise InputError("`floor_forces` would have no effect; add 'user' to `pattern`, or remove them")
        if self.ai_period and "ai" not in self.patterns:
            raise InputError("`ai_period` would have no effect; add 'ai' to `pattern`, or remove it")
        if "cycles" in self.model_fields_set and not self.cycle_drifts:
            raise InputError("`cycles` needs the amplitudes, such as cycle_drifts = ['0.5%', '1%']")
        return self


class StaticTable(StudyTable):
    """The linear analyses: a static case if forces are given, and a response spectrum one if there is a spectrum."""

    floor_forces: PerStory[SignedForce] | None = None
    """The lateral force on each floor, positive to the right."""
    base_shear: Force | None = None
    """In place of `floor_forces`: their sum, which `pattern` spreads over the floors."""
    base_shear_coefficient: Positive | None = None
    """In place of `base_shear`: its ratio to the weight of the floor masses above ground."""
    pattern: FixedPattern = "triangular"
    """How the base shear is spread; see `[pushover]`."""
    ai_period: Time | None = None
    """The period of the pattern "ai". Default: the first period of the model."""
    model: Literal["nominal", "bare"] = "nominal"
    """With the dampers at their elastic stiffness, or without them."""

    @model_validator(mode="after")
    def _one_load(self) -> Self:
        loads = [key for key in ("floor_forces", "base_shear", "base_shear_coefficient") if getattr(self, key)]
        if len(loads) > 1:
            raise InputError(f"give one of `{'` and `'.join(loads)}`")
        if self.floor_forces and not any(self.floor_forces):
            raise InputError("all `floor_forces` are zero; give a force, or remove the key")
        if "pattern" in self.model_fields_set and not (self.base_shear or self.base_shear_coefficient):
            raise InputError("`pattern` spreads a `base_shear` or a `base_shear_coefficient`; give one, or remove it")
        if self.ai_period and self.pattern != "ai":
            raise InputError("`ai_period` would have no effect; set pattern = 'ai', or remove it")
        return self
