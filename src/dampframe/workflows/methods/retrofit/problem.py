"""The retrofit method as a problem of the search: the least sum of story damper strengths that meets the targets."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from dampframe.assessment.capacity.curve import CapacityCurve
from dampframe.assessment.capacity.n2 import n2_demand
from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, MechanismError
from dampframe.design.lateral_forces import ai_forces
from dampframe.design.retrofit import devices
from dampframe.design.retrofit.columns import held_shares
from dampframe.design.retrofit.estimate import Estimate, StoryTargets, first_estimate
from dampframe.design.sizing.grouping import grouped
from dampframe.design.story_totals import story_totals
from dampframe.jobs import Runner
from dampframe.search.problem import DamperGroup, Problem
from dampframe.search.profile import Profile
from dampframe.search.trial import Sizes
from dampframe.structure.assembly import assemble
from dampframe.structure.building import Building
from dampframe.structure.layout import Layout
from dampframe.study.design.retrofit import RetrofitDesign
from dampframe.study.loader import Study
from dampframe.workflows.methods.retrofit.judge import RetrofitPass, findings, shake
from dampframe.workflows.methods.retrofit.limits import FrameLimits
from dampframe.workflows.methods.retrofit.pushes import Pushed, performance_drifts, study_patterns

_LEAST_STRENGTH, _MOST_STRENGTH = 0.03, 30.0  # of a story's dampers, over the shear that the first estimate gives it
_BEYOND_HELD = 0.1  # of that shear
_LEAST_FRAME = 0.1  # of that shear: what even a pinned frame is taken to resist, when the search sizes its steps
_SHARINGS = 3  # the most in one pass, while a column turns out to be overloaded


class Retrofit(Problem):
    """Each story with a place for devices is one group. The `governing` level asks for the strongest building.

    `passes` are all trials so far, and `refusal` tells of a device that was beyond its largest size.
    """

    is_smooth = True
    aim = 0.99  # of the usage's square root

    def __init__(self, study: Study, table: RetrofitDesign, layout: Layout, runner: Runner) -> None:
        self.study, self.table, self._layout, self._runner = study, table, layout, runner
        self.passes: list[RetrofitPass] = []
        self.refusal: InputError | None = None
        self.bays = devices.open_bays(layout)
        self._existing = assemble(layout).variant("lb")
        self.limits = FrameLimits(study, table, self._existing, runner)
        self._columns = self.limits.bare_columns
        is_slow = any(member.model == "fiber" for member in self._existing.members)
        self.motions = 0 if is_slow and "motions" not in table.model_fields_set else table.motions

        estimates = [self._estimate(level) for level in range(len(self.limits.spectra))]
        self.governing = int(np.argmax([estimate.acceleration for estimate in estimates]))
        self.estimate = estimates[self.governing]
        self._yield_ratios = self.limits.targets[self.governing] / table.damper_ductility
        self._yield_drifts = self._yield_ratios * layout.floors.story_heights
        self._overstrength = devices.overstrengths(self.bays, self._yield_drifts)

        self.open_stories = devices.open_stories(layout)
        self.groups = [self._group(story) for story in self.open_stories]
        wanted = self.estimate.damper_strengths[self.open_stories]
        self.start = Sizes(Profile(self.groups, is_smooth=self.is_smooth).allowed(wanted))

    def cost(self, sizes: Sizes) -> float:
        return float(sizes.strengths.sum())

    def trial(self, sizes: Sizes) -> RetrofitPass:
        """Build the devices, push the building, see what its members and columns allow then, and shake it."""
        asked = np.zeros(self._existing.stories)
        asked[self.open_stories] = sizes.strengths
        for _ in range(_SHARINGS):
            layout, strengths, bay_shears = self._built(asked)
            building = assemble(layout)
            pushed = self._push(building)
            self._columns, overloads = self.limits.renew(building, pushed, bay_shears)
            if not overloads:
                break
        held = strengths < 0.99 * asked
        is_held = bool(held.any())
        self.groups = [self._group(story, strengths[story] if held[story] else None) for story in self.open_stories]

        targets = self.limits.targets.copy()
        is_hopeless = not pushed.has_points or (is_held and not pushed.meets(targets))
        shaken = None
        if self.motions and not is_hopeless:
            shaken = shake(self.study.spec, building, self.motions, self._runner)

        built = Sizes(strengths[self.open_stories])
        curves = self.limits.curves.with_dampers(strengths, self._yield_ratios)
        trial = RetrofitPass(
            sizes=built,
            cost=self.cost(built),
            findings=findings(self.study, targets, curves, self.open_stories, pushed, shaken),
            layout=layout,
            strengths=strengths,
            targets=targets,
            pushed=pushed,
            shaken=shaken,
            columns=self._columns,
            is_held=is_held,
            overloads_columns=overloads,
        )
        self.passes.append(trial)
        return replace(trial, sizes=self._grown_from(trial))

    def _grown_from(self, trial: RetrofitPass) -> Sizes:
        """The smallest devices may be stronger than was asked. A story that fails grows from what they give."""
        if not self.bays:
            return trial.sizes
        empty = {bay.name: 0.0 for bay in self.bays}
        without = devices.with_devices(self._layout, empty, self._yield_drifts, self.study.units)
        added = np.subtract(story_totals(trial.layout).yield_strength, story_totals(without).yield_strength)
        strengths = np.where(trial.story_usage > 1, np.maximum(added, trial.strengths), trial.strengths)
        return Sizes(strengths[self.open_stories])

    @cached_property
    def as_built(self) -> Pushed | None:
        """Without new dampers; None for a frame that cannot stand so."""
        try:
            return self._push(assemble(self._layout))
        except MechanismError:
            return None

    @property
    def pushes_upper_bound(self) -> bool:
        """There a story may take the drift that its stronger neighbours shed. `run` checks members in that push too."""
        return not self.motions or any(self.limits.members)

    def _group(self, story: int, held_at: float | None = None) -> DamperGroup:
        """A story that the columns have `held_at` some strength may ask for only a little more in the next pass."""
        needed = self.estimate.story_shears
        return DamperGroup(
            story,
            stack=devices.stack_of(self._layout, story),
            least=_LEAST_STRENGTH * needed[story],
            most=_MOST_STRENGTH * needed.max() if held_at is None else held_at + _BEYOND_HELD * needed[story],
            offset=max(self.estimate.frame_shears[story], _LEAST_FRAME * needed[story]),
            optional=True,
        )

    def _estimate(self, level: int) -> Estimate:
        """A first round finds the period that the Ai distribution needs."""
        targets, spectrum, curves = self.limits.targets[level], self.limits.spectra[level], self.limits.curves
        masses, heights = np.array(self._existing.floor_masses), np.array(self._existing.floors.story_heights)
        target = StoryTargets(masses, heights, targets, targets / self.table.damper_ductility)

        def demand(displacements: Array, accelerations: Array) -> float:
            return n2_demand(CapacityCurve(displacements, accelerations), spectrum, len(displacements) - 1).displacement

        period = first_estimate(target, curves, [], demand).period
        return first_estimate(target, curves, [*self._higher_modes(period), *self._fixed_patterns], demand)

    @cached_property
    def _fixed_patterns(self) -> list[Array]:
        try:
            patterns = study_patterns(self.study.spec, self._existing, self._runner).values()
        except MechanismError:
            return []
        return [forces for forces in patterns if forces is not None]

    def _higher_modes(self, period: float) -> list[Array]:
        """The floor forces that stand in for them where no histories are run."""
        basement = self._layout.floors.basement_stories
        forces = ai_forces(self._existing.floor_masses[basement:], period)
        return [] if self.motions else [np.r_[np.zeros(basement), forces]]

    def _push(self, building: Building) -> Pushed:
        bounds = [building.variant("lb")]
        has_bounds = any(each.bounds for each in building.devices) or any(each.bounds for each in building.infills)
        if self.pushes_upper_bound and has_bounds:
            bounds.append(building.variant("ub"))
        further = self._higher_modes(self.estimate.period)
        spectra, targets = self.limits.spectra, self.limits.targets
        return performance_drifts(self.study.spec, bounds, spectra, targets, further, self._runner)

    def _built(self, strengths: Array) -> tuple[Layout, Array, dict[str, float]]:
        """The layout, the strengths that the columns let it have, and each bay's."""
        if not self._layout.frames:
            return devices.with_story_dampers(self._layout, strengths, self._yield_drifts), strengths, {}
        shears = devices.equal_shares(self.bays, strengths)
        if self._columns:
            shears = held_shares(self.bays, strengths, self.estimate.story_shears, self._columns, self._overstrength)
        try:
            layout = devices.with_devices(self._layout, shears, self._yield_drifts, self.study.units)
        except InputError as error:
            self.refusal = error
            raise
        built = np.zeros(len(strengths))
        for bay in self.bays:
            built[bay.placement.story - 1] += bay.frame.count * shears[bay.name]
        return grouped(layout, self.study.spec.schedule.max_types), built, shears
