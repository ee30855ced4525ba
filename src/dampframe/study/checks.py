"""`[checks]`."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from dampframe.assessment.acceptance.notes import FEWEST_FOR_A_MEAN
from dampframe.assessment.acceptance.rules import PARTIAL_FACTORS, Acceptance, Code, SteelCode
from dampframe.assessment.acceptance.usage import LIMIT_STATES
from dampframe.assessment.checks import ResponseLimits
from dampframe.assessment.coverage.kinds import MODES
from dampframe.assessment.statistics import Statistic
from dampframe.basics.errors import InputError, suggestion
from dampframe.basics.units import Kind
from dampframe.study.fields import Flag, PerStory, Positive, PositiveRatio, StudyTable, quantity


def _plausible_rotation(value: float) -> float:
    if value >= 0.5:
        raise InputError(f"{value:g} rad is more than any hinge takes; write it like 0.02, '1/50' or '1.2 deg'")
    return value


def _waivers(reasons: dict[str, str]) -> dict[str, str]:
    for mode, reason in reasons.items():
        if mode not in MODES:
            raise InputError(f"'{mode}' is no way to fail; {suggestion(mode, MODES)}")
        if mode == "building_drift":
            raise InputError("the drift cannot be waived; give checks.drift_limit")
        if not reason.strip():
            raise InputError(f"`{mode}` needs a reason, which the report prints")
    return {mode: " ".join(reason.split()) for mode, reason in reasons.items()}


Rotation = Annotated[float, quantity(Kind.ROTATION), Field(gt=0), AfterValidator(_plausible_rotation)]
LimitState = Literal["DL", "SD", "NC", "IO", "LS", "CP"]
Factor = Annotated[Positive, Field(ge=1, le=2)]


class ChecksTable(StudyTable):
    """The limits that `run` checks, at every hazard level. A device's capacities are given with the device."""

    statistic: Statistic = "mean"
    """The statistic over the records that is checked and tabulated; "p84" is the 84% value. Default: the mean;
    but under a `code`, the maximum of fewer than 7 records (ASCE 41: 11)."""
    drift_limit: PerStory[PositiveRatio] | None = None
    """The peak story drift ratio allowed, where a hazard level has no limit of its own. Default: the design's."""
    residual_drift_limit: PositiveRatio | None = None
    """The story drift ratio that may remain after a record. Default: not checked."""
    hinge_ductility_limit: Positive | None = None
    """The peak rotation of a hinge over its yield rotation; in a fiber member, the steel's strain over its yield
    strain. Default: not checked."""
    hinge_rotation_limit: Rotation | None = None
    """The peak chord rotation at a member end that can yield, its elastic part included. Default: not checked."""
    fatigue_limit: Annotated[Positive, Field(le=1)] | None = None
    """Miner's sum allowed in a device that has a fatigue curve; "1/3" asks for three such earthquakes. Default: 1."""
    behaviour_factor: Annotated[Positive, Field(ge=1)] | None = None
    """The code's behaviour factor q. With it, `run` reports the energy-based q of Tulei and Cretu from the histories
    and the pushovers, and checks that of the histories against it. Default: not computed."""

    code: Code | None = None
    """Checks each member end's rotation and each member's shear by Eurocode 8, part 3, or by ASCE 41-17. Default: only
    the shear of RC members with `hoops`, by Arakawa's formula."""
    limit_state: LimitState | None = None
    """The code's limit state, where a hazard level has none of its own. Default: "SD" for EC8-3, "LS" for ASCE 41."""
    confidence_factor: Factor = 1.0
    """For what is not known of the building. EC8-3 divides the materials' strengths by 1.35, 1.2 or 1.0 at knowledge
    levels 1, 2 and 3. Otherwise it divides the limits: for ASCE 41, give 1 over the knowledge factor."""
    partial_factors: tuple[Factor, Factor] = PARTIAL_FACTORS
    """EC8-3: those of concrete and of steel, which also divide the strengths in the check of shear."""
    steel: SteelCode | None = None
    """The code of steel members' strength and buckling: AISC 360 or Eurocode 3. Default: "ec3" with code = "ec8-3",
    and else "aisc360"."""
    complete: Flag | None = None
    """Whether a way to fail that lacks data leaves the verdict open. Otherwise the headline names what is left out.
    Default: true with a `code`."""
    waive: Annotated[dict[str, str], AfterValidator(_waivers)] = Field(default_factory=dict)
    """Ways to fail that need no check, each with the reason, like `{ joint_shear = "the joints get haunches" }`. A
    waiver sets aside a lack of data or a doubt, and never a check that fails."""
    records_govern: Flag = False
    """Says that the verdict is meant to rest on the records, although they lie well below `[hazard.spectrum]`, or the
    pushover predicts a drift well past the limit or a shear failure."""

    @model_validator(mode="after")
    def _keys_fit_the_code(self) -> Self:
        self.acceptance("", self.limit_state)
        if "partial_factors" in self.model_fields_set and self.code != "ec8-3":
            raise InputError('`partial_factors` has no effect unless code = "ec8-3"; remove it')
        return self

    def acceptance(self, level: str, limit_state: str | None) -> Acceptance:
        """The members' rules at a hazard level, which may have its own `limit_state`, or be named like one."""
        states = LIMIT_STATES[self.code] if self.code else ()
        if limit_state and limit_state not in states:
            owner = next(code for code, states in LIMIT_STATES.items() if limit_state in states)
            remedy = f"use {', '.join(states)}" if states else f'set checks.code = "{owner}"'
            raise InputError(f"the limit state '{limit_state}' belongs to the code '{owner}'; {remedy}")
        named = level.strip().upper() if level.strip().upper() in states else None
        state = limit_state or named or self.limit_state or (states[1] if states else "")
        steel = self.steel or ("ec3" if self.code == "ec8-3" else "aisc360")
        return Acceptance(self.code, state, self.confidence_factor, self.partial_factors, steel)

    def statistic_of(self, records: int) -> Statistic:
        """The `statistic` that the study gives, or else the code's for so many records."""
        if self.code and "statistic" not in self.model_fields_set and records < FEWEST_FOR_A_MEAN[self.code]:
            return "maximum"
        return self.statistic

    def limits(self, eta: tuple[float, ...] | None, *, elastic_frame: bool = False) -> ResponseLimits:
        """Those of this table, with the two that a design or a tuning sets."""
        return ResponseLimits(
            self.residual_drift_limit, self.hinge_ductility_limit, self.hinge_rotation_limit, eta, elastic_frame
        )
