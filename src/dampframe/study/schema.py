"""The top level of the study file. Each table has a module of its own."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.assessment.coverage.account import CoverageRules
from dampframe.basics.errors import InputError
from dampframe.study.analysis import AnalysisTable, DampingTable
from dampframe.study.building import BuildingTable, DampersTable, ShearModelTable
from dampframe.study.checks import ChecksTable
from dampframe.study.design.displacement import DisplacementDesign
from dampframe.study.design.energy import EnergyDesign, OptimizeTable
from dampframe.study.design.motion_based import MotionDesign, StiffnessDesign, StrengthDesign
from dampframe.study.design.performance import PerformanceDesign
from dampframe.study.design.retrofit import RetrofitDesign
from dampframe.study.design.viscous import ViscousDesign
from dampframe.study.fields import StudyTable
from dampframe.study.frames import FrameTable
from dampframe.study.hazard import HazardTable
from dampframe.study.ida import IdaTable
from dampframe.study.pushover import PushoverTable, StaticTable
from dampframe.study.records import RecordTable
from dampframe.study.schedule import ScheduleTable
from dampframe.study.sections import SectionTable
from dampframe.study.sweep import SweepTable
from dampframe.study.tune import TuneTable

FORMAT = 1

DesignTable = Annotated[
    PerformanceDesign
    | DisplacementDesign
    | EnergyDesign
    | StrengthDesign
    | StiffnessDesign
    | MotionDesign
    | RetrofitDesign
    | ViscousDesign,
    Field(discriminator="method"),
]


class StudyFile(StudyTable):
    """A study: one building, its hazard, how its dampers are found, and how it is analysed."""

    format: Literal[1]
    """The version of the file's format."""
    title: str = ""
    """Heads the report; the file's name without it."""
    units: Literal["kN-m", "kN-cm", "kN-mm", "N-m", "N-mm", "kip-in", "kip-ft"]
    """The units of bare numbers and of printed tables. Mass is force s2/length."""
    building: BuildingTable
    shear_model: ShearModelTable | None = None
    sections: dict[str, SectionTable] = Field(default_factory=dict)
    frames: tuple[FrameTable, ...] = ()
    dampers: DampersTable | None = None
    design: DesignTable | None = None
    schedule: ScheduleTable = Field(default_factory=ScheduleTable)
    hazard: HazardTable = Field(default_factory=HazardTable)
    records: tuple[RecordTable, ...] = ()
    damping: DampingTable = Field(default_factory=DampingTable)
    analysis: AnalysisTable = Field(default_factory=AnalysisTable)
    static: StaticTable | None = None
    pushover: PushoverTable = Field(default_factory=PushoverTable)
    checks: ChecksTable = Field(default_factory=ChecksTable)
    optimize: OptimizeTable = Field(default_factory=OptimizeTable)
    ida: IdaTable = Field(default_factory=IdaTable)
    sweep: SweepTable | None = None
    tune: TuneTable = Field(default_factory=TuneTable)

    def coverage_rules(self) -> CoverageRules:
        complete = self.checks.complete
        by_default = bool(self.checks.code) or isinstance(self.design, PerformanceDesign)
        return CoverageRules(by_default if complete is None else complete, self.checks.waive)

    def acceptance(self, level: str = "") -> Acceptance:
        """The rules for the members at the hazard level of this name."""
        own = next((table.limit_state for table in self.hazard.levels if table.name == level), None)
        return self.checks.acceptance(level, own)

    def drift_limits_past_collapse(self) -> dict[str, float]:
        """The limits, by key, that no standing building can pass. Most likely a percentage lacks its sign."""
        limits = {
            "design.drift_limit": getattr(self.design, "drift_limit", None),
            "checks.drift_limit": self.checks.drift_limit,
            "checks.residual_drift_limit": self.checks.residual_drift_limit,
            **{f"hazard.levels[{n}].drift_limit": level.drift_limit for n, level in enumerate(self.hazard.levels, 1)},
        }
        largest = {key: max(limit) if isinstance(limit, tuple) else limit for key, limit in limits.items()}
        return {key: limit for key, limit in largest.items() if limit and limit >= self.analysis.collapse_drift}

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        if bool(self.frames) == (self.shear_model is not None):
            raise InputError("a study has either [shear_model] or [[frames]]; give one of the two")
        if isinstance(self.design, DisplacementDesign) and any(getattr(frame, "infills", ()) for frame in self.frames):
            raise InputError('the displacement method designs frames without `infills`; remove them, or use "retrofit"')
        if self.dampers and self.design:
            raise InputError("[dampers] gives what [design] would find; keep one of the two")
        if self.frames and self.design and "story_dampers" in self.design.model_fields_set:
            raise InputError("design.story_dampers is for a [shear_model]; frames have their own `devices`")
        if self.checks.code and not self.frames:
            raise InputError("checks.code checks members, and a [shear_model] has none; remove it, or give [[frames]]")
        for number, level in enumerate(self.hazard.levels, 1):
            try:
                self.acceptance(level.name)
            except InputError as error:
                raise InputError(f"hazard.levels[{number}].limit_state: {error}") from error
        return self
