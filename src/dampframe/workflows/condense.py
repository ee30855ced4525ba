"""The bare frame of a study as a shear building."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from dampframe.analysis.settings import PushoverSettings
from dampframe.assessment.capacity.condensation import FITTED_DRIFT, StoryFit, fit_stories
from dampframe.assessment.capacity.peaks import strength_loss_step
from dampframe.basics.errors import AnalysisError
from dampframe.basics.phrases import named_stories
from dampframe.basics.tables import Column, Presentable, Table, story_column
from dampframe.basics.units import SI, Kind, UnitSystem
from dampframe.jobs import Runner
from dampframe.structure.assembly import assemble
from dampframe.structure.assumptions import layout_notes
from dampframe.structure.laws import Bilinear, Elastic
from dampframe.study.loader import Study
from dampframe.study.plan import refuse_whole
from dampframe.study.structure import layout_of
from dampframe.workflows.building_analyses import BuildingAnalyses
from dampframe.workflows.patterns import height_above_ground, pattern_forces
from dampframe.workflows.project import opened

_STEPS = 300


@dataclass(frozen=True)
class Condensation(Presentable):
    """The bare frame's `stories` as springs, from the bottom up, and its first `period`.

    `stiffness` is the initial one, and infinite in a basement. `yield_strength` and `yield_drift` (a length) are the
    corner of a bilinear fit, and None for a story that never yields. In a frame that cracks, the corner lies to the
    right of the initial slope.
    """

    units: UnitSystem
    stories: tuple[StoryFit, ...]
    period: float
    assumptions: tuple[str, ...] = ()

    @property
    def stiffness(self) -> tuple[float, ...]:
        return tuple(story.stiffness for story in self.stories)

    @property
    def yield_strength(self) -> tuple[float | None, ...]:
        return tuple(story.yield_strength for story in self.stories)

    @property
    def yield_drift(self) -> tuple[float | None, ...]:
        return tuple(story.yield_drift for story in self.stories)

    @property
    def greatest_shear(self) -> tuple[float | None, ...]:
        return tuple(story.greatest_shear for story in self.stories)

    def document(self) -> dict[str, Any]:
        by_story = {key: [getattr(story, key) for story in self.stories] for key in vars(self.stories[0])}
        return {"period": self.period, **by_story}

    def layout(self) -> list[Table]:
        columns = [
            story_column(len(self.stories)),
            Column("Stiffness", [value if np.isfinite(value) else None for value in self.stiffness], Kind.STIFFNESS),
            Column("Yield strength", self.yield_strength, Kind.FORCE),
            Column("Yield drift", self.yield_drift, Kind.LENGTH),
            Column("Hardening", [story.hardening for story in self.stories], Kind.RATIO),
            Column("Greatest shear", self.greatest_shear, Kind.FORCE),
        ]
        note = f"Its first period is {self.units.show(self.period, Kind.TIME)}."
        return [Table("shear_building", "The bare frame as a shear building", columns, note)]


def run_condense(study: Study | str | Path, *, runner: Runner | None = None) -> Condensation:
    """Story stiffness, yield strength and yield drift of the study's frame without its dampers."""
    with opened(study, runner) as project:
        refuse_whole(project.study.spec, "condense: the springs of a shear building")
        study, layout = project.study, layout_of(project.study)
        adds_only_dampers = getattr(study.spec.design, "method", None) in ("energy", "retrofit")
        if adds_only_dampers and all(placement.kind != "shear_link" for _, placement in layout.placed):
            analyses = BuildingAnalyses(assemble(layout), project.runner, study.spec.analysis.engine)
            notes = layout_notes(layout, study.units)
        else:
            analyses, notes = project.analyses, project.design.notes()
        found = condense(analyses, units=study.units)
        return replace(found, assumptions=(*found.assumptions, *analyses.notes(), *notes))


def condense(analyses: BuildingAnalyses, *, units: UnitSystem = SI) -> Condensation:
    """The bare frame's story springs, by a pushover in its first mode. A shear building has its own."""
    building = analyses.building.variant("bare")
    period = analyses.modes("bare").first_period
    if building.story_springs:
        return Condensation(units, tuple(_own_spring(spring) for spring in building.story_springs), period)
    forces, words = pattern_forces(analyses, "bare", "first_mode")
    roof_target = FITTED_DRIFT * height_above_ground(building)
    settings = PushoverSettings((roof_target,), tuple(forces.tolist()), _STEPS)
    push = analyses.pushovers({"bare": ("bare", settings)})["bare"]
    far_enough = np.abs(push.response.drift_ratio).max() >= FITTED_DRIFT or strength_loss_step(push) is not None
    if not (push.completed or far_enough):
        raise AnalysisError(f"the bare frame cannot be condensed, for its pushover stopped short: {push.message}")
    elastic = analyses.linear("bare").static(forces)
    stories = fit_stories(building, elastic, push)
    notes = [
        f"The bare frame is condensed under floor forces {words}. A story's stiffness is its elastic shear over its "
        f"drift, without P-delta. Its yield point is the corner of a bilinear curve of equal area, up to a story drift "
        f"of {FITTED_DRIFT:.0%}, whose first line is the secant at 60% of the yield strength."
    ]
    if not push.completed:
        notes.append(f"The push that condenses the frame stopped short: {push.message}")
    if never := [n for n, story in enumerate(stories, 1) if story.greatest_shear and not story.yield_strength]:
        notes.append(
            f"No yield point is reached in {named_stories(never)} in that "
            "push; the strength there is at least the greatest shear."
        )
    return Condensation(units, stories, period, tuple(notes))


def _own_spring(spring: Elastic | Bilinear) -> StoryFit:
    if isinstance(spring, Elastic):
        return StoryFit(spring.stiffness, None)
    return StoryFit(spring.stiffness, None, spring.yield_strength, spring.yield_deformation, spring.hardening)
