"""`[tune]`."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from dampframe.basics.errors import InputError
from dampframe.structure.kinds import KINDS
from dampframe.study.building import ForceOrZero
from dampframe.study.fields import (
    Count,
    Flag,
    Force,
    OneOrMore,
    PerStory,
    Positive,
    PositiveRatio,
    RelativePath,
    StudyTable,
)
from dampframe.study.records import RecordTable

TunedKind: TypeAlias = Literal[*KINDS, "link"]  # type: ignore[valid-type]


class TuneTable(StudyTable):
    """What `tune` may change. The drift limit and the statistic are those of `[checks]` and of the hazard
    levels; a device's capacities and size limits are given with the device."""

    devices: OneOrMore[TunedKind] | None = None
    """The kinds of device to resize; "link" is a device of a general frame. The others stay as they are, and count as
    frame. Default: all that yield; or if none does, the viscous dampers."""
    members: Flag = False
    """Whether the bars of RC beams and columns change too. The search then seeks the least steel in dampers and bars
    together, and not the least damper strength."""
    confidence: Annotated[PositiveRatio, Field(ge=0.5, lt=1)] = 0.95
    """The confidence that the mean of very many records like the study's would meet each limit too. The design keeps a
    margin for that, which grows with the records' scatter and shrinks with their number. 50% is no margin."""
    min_strength: PerStory[ForceOrZero] | None = None
    """The least story shear at yield of the resized dampers; if only viscous ones are resized, their force. Default:
    a story may lose them."""
    max_strength: PerStory[Force] | None = None
    """The most. Default: as the devices' size limits allow, up to 30 times the starting design's strongest story."""
    min_stiffness_ratio: PerStory[Positive] | None = None
    """The least story stiffness of the resized dampers over that of the frame. Default: no bound."""
    max_stiffness_ratio: PerStory[Positive] | None = None
    """The most. Default: a story's dampers are no stiffer than at the start, or than their new strength makes them at
    their old yield drift."""
    keep_yield_drift: Flag = False
    """Whether the dampers keep their yield drift, as far as the bounds on the stiffness ratio allow. Otherwise, if
    they have a capacity or `max_stiffness_ratio` is given, all yield drifts get one factor from 1/64 to 3."""
    eta_capacity: PerStory[Positive] | None = None
    """The most that a story's eta may be. Default: the design's."""
    sizing: Literal["catalogue", "panel"] | None = None
    """Whether damper columns come from a catalogue or are made to measure. Default: "catalogue" if this table names
    one or the design uses one."""
    catalogue: RelativePath | None = None
    """A CSV file of damper columns, as for the displacement method. Default: the design's, or else its paper's."""
    passes: Annotated[Count, Field(ge=2, le=30)] = 6
    """The most passes over the records: that of the starting design, and those in OpenSees. More than two are run
    only for fiber members, or if OpenSees does not confirm the compiled engine's design."""
    trials: Annotated[Count, Field(ge=2, le=300)] = 30
    """The most designs that the search analyses with the compiled engine; ten times as many in a shear building."""
    advice: Flag = True
    """Whether, if no design meets the target, larger changes are tried: other bars, more bays, larger sections."""
    check_records: tuple[RecordTable, ...] = ()
    """Records, given like `[[records]]`, that the search never sees and that only check its result."""
    check_motions: Annotated[int, Field(ge=0, le=100, strict=True)] = 7
    """Without `check_records`: the number of motions that are synthesized for `[hazard.spectrum]` in their place."""

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        for name in ("strength", "stiffness_ratio"):
            pairs = zip(getattr(self, f"min_{name}") or (), getattr(self, f"max_{name}") or (), strict=False)
            for story, (least, most) in enumerate(pairs, 1):
                if least > most:
                    raise InputError(f"story {story}: `min_{name}` lies above `max_{name}`; swap them, or correct one")
        if self.catalogue and self.sizing == "panel":
            raise InputError("`catalogue` has no effect with sizing = 'panel'; remove one of the two")
        return self
