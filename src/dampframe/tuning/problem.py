"""A study with given sizes as a problem of the search: what may change, and what it costs."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from dampframe.analysis.results import EngineName
from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, quietly
from dampframe.compiled.scope import lacking
from dampframe.design.sizing.bar_weight import bar_weight
from dampframe.design.sizing.grouping import grouped
from dampframe.design.sizing.tables import steel_weight
from dampframe.search.problem import StudyProblem
from dampframe.search.profile import Profile
from dampframe.search.strengths import on_offer
from dampframe.search.study_file import study_with, sweeps_the_design
from dampframe.search.trial import Sizes
from dampframe.structure.layout import Layout
from dampframe.study.loader import Study
from dampframe.study.structure import layout_of
from dampframe.tuning.judge import SuitesOf, TuningJudge
from dampframe.tuning.sizes.bare_frame import bare_frame
from dampframe.tuning.sizes.bars import BarGroup, bar_groups, with_bars
from dampframe.tuning.sizes.dampers import Dampers
from dampframe.tuning.sizes.parts import TunedPart, parts_of
from dampframe.tuning.sizes.ranges import Ranges, StoryDamperGroup
from dampframe.tuning.sizes.viscous import has_viscous, story_forces, viscous_groups, with_viscous_scaled
from dampframe.tuning.target import catalogue_of
from dampframe.tuning.trial import TuningTrial
from dampframe.workflows.history.run import drift_limits, suites_of
from dampframe.workflows.project import Project

YIELDING, VISCOUS = "dampers", "viscous dampers"
_RESTARTS = 6  # for each story beyond the second, as far as the trials last
_FRAME_SHARE = 0.3  # dampers much weaker than this share of the frame's shear hardly change the response


class TuningProblem(StudyProblem):
    """That of the user's `project`, whose study with some keys changed is `base`. `given` is that with its sizes given.

    The `groups` are the stories' yielding dampers, and then their viscous ones. With `bars` the cost is the weight of
    the steel, and else the dampers' strength. `lacking` names what keeps the model from the compiled engine, if any.
    """

    groups: Sequence[StoryDamperGroup]
    judge: TuningJudge
    aim, least_saving = 0.994, 0.003
    compares, free_rounds, trades = False, 0, True  # trading does the work of the other two

    def __init__(self, project: Project, changes: Mapping[str, Any]) -> None:
        study, layout = project.study, project.design.structure
        with quietly():
            self._as_written = layout_of(study)
        parts, self._tunes_viscous = _tuned_parts(project, self._as_written)
        catalogue, catalogue_keys = catalogue_of(study, parts)
        sweep_keys = {"sweep": None} if sweeps_the_design(study) else {}
        self.project, self.base = project, study.with_values({**changes, **catalogue_keys, **sweep_keys})
        self.given = study_with(self.base, self._as_written, layout)
        self.table = table = self.base.spec.tune

        self.lacking = lacking(project.analyses.model())
        self.quickest: EngineName = "opensees" if self.lacking else "compiled"
        frame = bare_frame(project, parts, self.quickest)
        if not frame.stands and (table.min_stiffness_ratio or table.max_stiffness_ratio):
            raise InputError("tune: the frame has no stiffness without its dampers; remove the bounds on the ratio")
        self.dampers = Dampers(layout, parts, frame, table, catalogue, study.units)
        self.judge = TuningJudge(project.runner, self.dampers, "compiled")
        if self.lacking and lacking(self.judge.project(self.given).analyses.model()):  # not even its twin
            self.judge = replace(self.judge, engine="opensees")

        drifts = self._allowed_drifts()
        self._velocities = 2 * np.pi / project.analyses.modes().first_period * drifts
        self.groups = self._groups(_FRAME_SHARE * frame.shear_at(drifts))
        self.bars = _tuned_bars(project)
        self.ladders = [group.ladder for group in self.bars]
        self.stretches = self.dampers.stretches
        self.restarts = _RESTARTS * max(len(self.groups) - 2, 0)
        self.types = self._types_in_a_family()

        strengths = np.array([group.start for group in self.groups])
        self._as_given = Sizes(strengths, 1.0, tuple(group.first_step for group in self.bars))
        allowed = on_offer(self.groups, Profile(self.groups, is_smooth=False).allowed(strengths), upward=False)
        self.start = replace(self._as_given, strengths=allowed)
        tuned_steel = sum(part.steel for part in parts) + sum(group.weight(group.first_step) for group in self.bars)
        self._other_steel = steel_weight(layout) + bar_weight(project.building) - tuned_steel

    def cost(self, sizes: Sizes) -> float:
        """Before any grouping into types."""
        if not self.bars:
            return float(sizes.strengths.sum())
        of_bars = sum(group.weight(step) for group, step in zip(self.bars, sizes.steps, strict=True))
        of_dampers = self.dampers.steel(self._by_story(sizes, YIELDING), sizes.stretch)
        return of_bars + of_dampers + self._other_steel

    def build(self, sizes: Sizes) -> tuple[Study, float]:
        layout = self.dampers.sized(self._by_story(sizes, YIELDING), sizes.stretch)
        if self._tunes_viscous:
            forces, at_start = self._by_story(sizes, VISCOUS), self._by_story(self._as_given, VISCOUS)
            layout = with_viscous_scaled(layout, (forces / np.where(at_start, at_start, 1.0)).tolist())
        if self.bars:
            layout = with_bars(layout, self.bars, sizes.steps)
        layout = grouped(layout, self.base.spec.schedule.max_types)
        return study_with(self.base, self._as_written, layout), self.cost(sizes)

    def trial(self, sizes: Sizes) -> TuningTrial:
        sizes = replace(sizes, stretch=float(np.clip(sizes.stretch, *self.stretches)))
        return self._analysed(self.build(sizes)[0], sizes, self.judge)

    def first(self, engine: EngineName) -> TuningTrial:
        """The starting design as it is given, which may break the bounds."""
        return self._analysed(self.given, self._as_given, replace(self.judge, engine=engine))

    def again(self, trial: TuningTrial, engine: EngineName, suites: SuitesOf = suites_of) -> TuningTrial:
        """The same design in another engine, or under other records."""
        return self._analysed(trial.study, trial.sizes, replace(self.judge, engine=engine, suites=suites))

    def in_opensees(self) -> "TuningProblem":
        other = copy.copy(self)
        other.judge = replace(self.judge, engine="opensees")
        return other

    def may_choose(self, trial: TuningTrial) -> bool:
        """Any design but a starting one that breaks a limit on size or stiffness."""
        return not trial.is_start or (trial.is_within_bounds and all(group.allows_start for group in self.groups))

    def _analysed(self, study: Study, sizes: Sizes, judge: TuningJudge) -> TuningTrial:
        findings = judge.findings(study)
        project: Project = findings.analyses.analyses[0].project
        layout = project.design.structure
        stiffness, strength = self.dampers.totals(layout)
        viscous = story_forces(layout, self._velocities) * self._tunes_viscous
        as_built = np.array([(viscous if group.stack == VISCOUS else strength)[group.story] for group in self.groups])
        cost = steel_weight(layout) + bar_weight(project.building) if self.bars else float(as_built.sum())
        sizes = replace(sizes, strengths=as_built)
        return TuningTrial(sizes, cost, findings, judge.engine, stiffness, strength, viscous, study is self.given)

    def _by_story(self, sizes: Sizes, stack: str) -> Array:
        strengths = np.zeros(len(self._velocities))
        for group, strength in zip(self.groups, sizes.strengths, strict=True):
            if group.stack == stack:
                strengths[group.story] = strength
        return strengths

    def _allowed_drifts(self) -> Array:
        """Each story's, as a length, at the level with the least limit."""
        given = Project(self.given, self.project.runner)
        limits = np.array([drift_limits(given, level) for level in self.base.spec.hazard.level_names])
        return np.asarray(limits.min(axis=0) * self.dampers.layout.floors.story_heights)

    def _groups(self, offsets: Array) -> list[StoryDamperGroup]:
        """The bounds on strength are those of the yielding dampers, if any are tuned."""
        groups, layout, table = list(self.dampers.groups(YIELDING, offsets)), self.dampers.layout, self.table
        if self._tunes_viscous:
            least, most = (None, None) if groups else (table.min_strength, table.max_strength)
            ranges = Ranges(VISCOUS, story_forces(layout, self._velocities), least, most, offsets / 2, self.base.units)
            groups += viscous_groups(layout, ranges)
        return groups

    def _types_in_a_family(self) -> int | None:
        most, families = self.base.spec.schedule.max_types, {group.family for group in self.groups}
        return max(most // len(families), 1) if most and families and self.dampers.layout.frames else None


def _tuned_parts(project: Project, as_written: Layout) -> tuple[Sequence[TunedPart], bool]:
    """The yielding dampers to resize, and whether the viscous ones are resized."""
    table, layout = project.study.spec.tune, project.design.structure
    parts, viscous = parts_of(layout, as_written), has_viscous(layout)
    if not (parts or viscous or table.members):
        raise InputError(
            "there are no yielding dampers to resize, and no viscous ones; add [design] or [dampers], or devices to "
            "a frame"
        )
    if table.devices and project.study.spec.shear_model and table.devices != ("viscous",):
        raise InputError("tune.devices: in a [shear_model] only 'viscous' can be named; else remove the key")
    present = [*dict.fromkeys(part.kind for part in parts if part.kind), *["viscous"] * viscous]
    if absent := [kind for kind in table.devices or () if kind not in present]:
        raise InputError(f"tune.devices: the building has no '{absent[0]}'; it has {', '.join(present) or 'none'}")
    with_viscous = "viscous" in table.devices if table.devices else viscous and not parts
    parts = [part for part in parts if not table.devices or part.kind in table.devices]
    if table.members and (with_viscous or not all(part.bay and part.bay.kind.is_weighed for part in parts)):
        raise InputError(
            "tune.members: seeks the least steel, but the weight of viscous dampers, friction dampers and links is not "
            "known; name other kinds in tune.devices, or remove the key"
        )
    return parts, with_viscous


def _tuned_bars(project: Project) -> list[BarGroup]:
    if not project.study.spec.tune.members:
        return []
    compression = -project.analyses.linear().gravity.member_axial
    if not (groups := bar_groups(project.design.structure, project.building, compression)):
        raise InputError(
            "tune.members: no RC beam or column of a regular frame has its bars as a number of one size, like "
            '"8-D25"; give them so, or remove the key'
        )
    return groups
