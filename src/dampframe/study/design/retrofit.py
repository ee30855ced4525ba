"""`[design]` with the retrofit method."""

from typing import Annotated, Literal

from pydantic import Field

from dampframe.study.design.own_motions import MotionCount
from dampframe.study.fields import Flag, PerStory, Positive, PositiveRatio, StudyTable


class RetrofitDesign(StudyTable):
    """Yielding dampers for an existing frame, which may yield too, found by pushovers against `[hazard.spectrum]`."""

    method: Literal["retrofit"]
    """Selects this method."""
    drift_limit: PerStory[PositiveRatio] | None = None
    """The story drift ratio to design for, where a hazard level has no limit of its own. Default:
    `checks.drift_limit`, or the members' limits alone."""
    damper_ductility: Annotated[Positive, Field(ge=1.5, le=50)] = 5.0
    """A story's target drift over the drift at which its devices yield, as nearly as they can be built. A larger
    value gives stiffer devices. Unless it is given, up to 12 is tried where the columns cannot carry the dampers."""
    motions: MotionCount = 7
    """How many motions are synthesized to correct the design for the higher modes; 0 for pushovers alone. A frame with
    fiber members gets none unless this is given. They are judged by `checks.statistic`. The study's own records are
    never used."""
    member_limits: Flag = True
    """Whether a story's target drift is also kept below that at which one of its members fails its check."""
    hold_columns: Flag = True
    """Whether the dampers are kept so weak, or so shared among the bays, that the columns beside them pass
    `column_axial`. With false the design meets its drifts, and `run` shows which columns to strengthen."""
