"""From each story's stiffness and damping to braces, dampers and a `Design`: what Tokyay's methods share."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dampframe.analysis import viscous_sizing
from dampframe.assessment.devices.steel_cost import added_steel
from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, warn
from dampframe.basics.phrases import named_stories
from dampframe.basics.units import Kind
from dampframe.design.motion_based import equations, hysteretic, retrofit
from dampframe.design.motion_based.frame_stiffness import analysed_stiffness, stiffness_from_members
from dampframe.design.motion_based.retrofit import Additions, Bracing, MotionBasedRetrofit
from dampframe.design.result import Design, DesignCheck, Step
from dampframe.design.sizing.tables import device_tables
from dampframe.design.story_totals import story_totals
from dampframe.structure.assembly import assemble
from dampframe.structure.kinds.viscous import ViscousOptions
from dampframe.structure.layout import Layout
from dampframe.study.design.motion_based import BracedDesign, DampedDesign
from dampframe.study.loader import Study
from dampframe.study.plausible import plausible
from dampframe.workflows.methods.motion_inputs import DesignDemand, LinearBuilding, design_demand, design_level

CONVERSION_WARNING = (
    "Eq. 5.4 equates hysteretic and viscous dampers in a steady cycle at the drift limit, which an earthquake is not. "
    "In Tokyay's study such dampers let the roof move 1.8 to 3.3 times as far as allowed. Trust only the histories."
)
_FRAME_NOTES = {
    "analysis": "The frame's own stiffness is its story shear over its drift, under forces of mass times height.",
    "members": "The frame's own stiffness is that of Eqs. 4.4 and 4.5.",
    "ignored": "The frame's own stiffness is not counted, and braces and dampers are sized as if on rigid supports.",
}
_AMPLITUDE = (
    "That amplitude is the roof's with every story at its drift limit. The damping is that which the linear "
    "coefficients c give the shear building, and each story's sum of C is in proportion to its c."
)
_EQ_6_1 = ("c = 4 Fy (mu - 1)/(pi Omega u mu), at the dampers' own mu", "Eq. 6.1")
_REFITS = 3


def thesis_step(name: str, label: str, value: float | Array, kind: Kind, equation: str = "", where: str = "") -> Step:
    """A step whose source is a place in the thesis."""
    plain = value.tolist() if isinstance(value, np.ndarray) else float(value)
    return Step(name, label, plain, kind, equation, f"Tokyay, {where}" if where else "")


def study_bracing(table: BracedDesign, layout: Layout) -> Bracing | None:
    """The braces that the design is to size; None in a shear building that does not describe them."""
    if layout.floors.basement_stories:
        raise InputError("this method does not take `building.basement_stories`; describe the stories above ground")
    if layout.frames and table.braces:
        raise InputError("braces: has no effect with frames, whose `devices` of kind 'brace' are sized; remove it")
    if layout.frames:
        return retrofit.bracing_of(layout)
    if (braces := table.braces) is None:
        if table.price:
            raise InputError("price: a shear building's braces have no weight without `design.braces`; add that")
        return None
    steel = plausible("steel_modulus", braces.modulus), plausible("yield_stress", braces.yield_stress)
    return retrofit.chevrons(layout.floors.story_heights, braces.bay_width, braces.pairs, *steel)


def steel_steps(table: BracedDesign, before: Layout, built: MotionBasedRetrofit) -> tuple[list[Step], list[str]]:
    """The weight and cost of what was added, and what they leave out."""
    bracing = study_bracing(table, before)
    if bracing is None or built.brace_areas is None:
        return [], []
    steel = added_steel(before, built.structure, bracing, built.brace_areas)
    weighed = all(bay.kind.is_weighed for bays in retrofit.waiting(before) for bay in bays)
    note = "The method takes braces as equally strong in tension and compression, and weighs no connections."
    if isinstance(table, DampedDesign) and not (before.frames and weighed):
        note += " The dampers have no dimensions, so that neither weight nor cost includes them."
    return steel.steps(table.price.prices() if table.price else None), [note]


@dataclass(frozen=True, eq=False)
class BracingDesign:
    """A study on its way from a drift limit to braces and dampers."""

    study: Study
    table: DampedDesign
    layout: Layout

    @cached_property
    def model(self) -> LinearBuilding:
        study_bracing(self.table, self.layout)
        return LinearBuilding(self.study, assemble(self.layout))

    @cached_property
    def limits(self) -> Array:
        return design_level(self.study, self.table)[1]

    @cached_property
    def demand(self) -> DesignDemand | None:
        return design_demand(self.study, self.table, design_level(self.study, self.table)[0])

    def needed_demand(self) -> DesignDemand:
        if self.demand is None:
            raise InputError("there is no earthquake to design for; add [hazard.spectrum] or [[records]] to the study")
        return self.demand

    @cached_property
    def frame(self) -> Array:
        """The stiffness that is counted as already there."""
        if self.table.frame_stiffness == "ignored":
            return np.zeros(len(self.limits))
        if self.table.frame_stiffness == "analysis":
            return analysed_stiffness(self.layout)
        if (stiffness := stiffness_from_members(self.layout)) is None:
            raise InputError('frame_stiffness: "members" needs regular frames, and no others; choose "analysis"')
        return stiffness + story_totals(self.layout).stiffness

    def design(
        self, method: str, stiffness: Array, viscous: Array, steps: Sequence[Step], notes: Sequence[str]
    ) -> Design:
        """The design that gives each story this whole `stiffness`, and this `viscous` coefficient or its like."""
        table, model = self.table, self.model
        stiffness = np.maximum(stiffness, self.frame)
        period = float(model.modes(stiffness).periods[0])
        wanted, built = self._build(stiffness, viscous, period)
        dashpots = self._dashpots(built, stiffness, viscous)
        if dashpots:
            built = replace(built, structure=dashpots.structure, notes=(*built.notes, viscous_sizing.NOTE, _AMPLITUDE))
        drifts = self.demand.drift_ratios(model, stiffness, viscous) if self.demand else None
        by_story = list(self._story_steps(wanted, built, drifts))
        checks: list[DesignCheck] = []
        cautions = list(self._cautions(stiffness, built, drifts))
        if table.damper_share:
            reached = hysteretic.equivalent_coefficients(wanted, period, self.limits * model.heights)
            by_story.append(thesis_step("equivalent_coefficient", "Equivalent c", reached, Kind.DAMPING, *_EQ_6_1))
            checks.append(hysteretic.equivalence(viscous, reached))
            cautions = [CONVERSION_WARNING, *self._shortfall(checks[0]), *cautions]
        for caution in cautions:
            warn(f"{self.study.path}: design: {caution}")
        steel, steel_notes = steel_steps(table, self.layout, built)
        totals = story_totals(built.structure)
        title = "Complex modes of the design's linear shear building"
        modes = model.damped_modes(stiffness, viscous).table(title, "design_modes")
        return Design(
            method=method,
            units=self.study.units,
            structure=built.structure,
            stiffness=totals.stiffness,
            yield_strength=totals.yield_strength,
            predicted={} if drifts is None or table.damper_share else {"drift_ratio": tuple(drifts.tolist())},
            drift_limit=float(self.limits[0]) if np.ptp(self.limits) == 0 else None,
            steps=(*steps, *by_story, *steel, *(dashpots.steps() if dashpots else ())),
            details=(modes, *device_tables(built.structure), *([dashpots.table()] if dashpots else ())),
            assumptions=(*notes, *self._notes(wanted), *cautions, *built.notes, *steel_notes),
            checks=tuple(checks),
        )

    def _build(self, stiffness: Array, viscous: Array, period: float) -> tuple[Additions, MotionBasedRetrofit]:
        """What is added to the stories, and the structure with it.

        Braces load the columns and the beams, and so change the part that the frame itself takes. So where that part
        comes from an analysis, the added stiffness k is corrected three times, and falls by at most a half in each:

            k <- k + (the stiffness wanted - that of the structure as built)
        """
        table, layout = self.table, self.layout
        wanted = self._split(stiffness - self.frame, viscous, period)
        if not layout.frames:
            return wanted, retrofit.into_shear_building(layout, wanted, study_bracing(table, layout))
        _, yielding, dashpots = retrofit.waiting(layout)
        if yielding and not table.damper_share:
            raise InputError(f"{yielding[0].name} has no size; add `damper_share` to have hysteretic dampers sized")
        if dashpots and table.damper_share:
            raise InputError(f"{dashpots[0].name} has no size, and `damper_share` asks for hysteretic dampers instead")
        rigid = table.frame_stiffness == "ignored"
        built = retrofit.into_frames(layout, wanted, self.study.units, rigid_supports=rigid)
        if table.frame_stiffness != "analysis":
            return wanted, built
        for _ in range(_REFITS):
            added = wanted.brace_stiffness + wanted.damper_stiffness
            corrected = added + stiffness - analysed_stiffness(built.structure)
            added = np.where(added > 0, np.maximum(corrected, added / 2), 0.0)
            wanted = self._split(added, viscous, period)
            built = retrofit.into_frames(layout, wanted, self.study.units, rigid_supports=False)
        return wanted, built

    def _dashpots(
        self, built: MotionBasedRetrofit, stiffness: Array, viscous: Array
    ) -> viscous_sizing.SizedViscous | None:
        """Dampers that are nonlinear or have a spring, which damp the frames as `viscous` does the shear building."""
        if retrofit.has_plain_dashpots(self.layout):
            return None
        if not viscous.any():
            raise InputError("no damping is asked of the viscous dampers; ask for some, or remove them")
        modes = self.model.modes(stiffness)
        ratio = equations.damping_ratio(self.model.masses, modes.shapes[0], modes.periods[0], viscous)
        sizing = viscous_sizing.ViscousSizing(built.structure, ViscousOptions())
        return sizing.sized(ratio, float(self.limits @ self.model.heights), viscous)

    def _split(self, added: Array, viscous: Array, period: float) -> Additions:
        """The `added` stiffness as braces beside dashpots, or shared between braces and hysteretic dampers."""
        table = self.table
        amplitudes = self.limits * self.model.heights
        none = np.zeros(len(added))
        if not table.damper_share:
            return Additions(added, none, none, viscous)
        stiffness = table.damper_share * added
        strength = table.damper_strength or hysteretic.strengths(
            viscous, stiffness, period, amplitudes, table.ductility
        )
        # A story has dampers only if it gets both a stiffness and a strength.
        has_dampers = (stiffness > 0) & (np.array(strength) > 0)
        stiffness = np.where(has_dampers, stiffness, 0.0)
        return Additions(added - stiffness, stiffness, np.where(has_dampers, strength, 0.0), none)

    def _story_steps(self, wanted: Additions, built: MotionBasedRetrofit, drifts: Array | None) -> Iterator[Step]:
        table, members = self.table, stiffness_from_members(self.layout)
        yield thesis_step("frame_stiffness", "Frame k", self.frame, Kind.STIFFNESS)
        if members is not None:
            equation = "the sum of 12 E Ic/(h^3 (1 + r)), with 2 r for an outer column"
            yield thesis_step("member_stiffness", "Members k", members, Kind.STIFFNESS, equation, "Eqs. 4.4, 4.5")
        yield thesis_step("brace_stiffness", "Brace k", wanted.brace_stiffness, Kind.STIFFNESS)
        if built.brace_areas is not None:
            equation = "A = k L/(2 E cos^2) for one pair, on rigid supports"
            yield thesis_step("brace_area", "Brace area", built.brace_areas, Kind.AREA, equation, "Eq. 5.2")
        if table.damper_share:
            source = () if table.damper_strength else ("Fy = pi Omega u/4 mu/(mu - 1) c", "Eq. 5.4")
            yield thesis_step("damper_stiffness", "Damper k", wanted.damper_stiffness, Kind.STIFFNESS)
            yield thesis_step("damper_strength", "Damper Fy", wanted.damper_strength, Kind.FORCE, *source)
        yield thesis_step("built_stiffness", "Built k", analysed_stiffness(built.structure), Kind.STIFFNESS)
        if drifts is not None:
            yield thesis_step("linear_drift_ratio", "Linear drift", drifts, Kind.RATIO)

    def _shortfall(self, check: DesignCheck) -> Iterator[str]:
        if check.demand > check.limit:
            yield (
                "Even in that cycle the dampers dissipate less than the design needs (compare 'Equivalent c' with c); "
                "raise `damper_share`, bring their ductility nearer to 2, or design for less damping."
            )

    def _cautions(self, stiffness: Array, built: MotionBasedRetrofit, drifts: Array | None) -> Iterator[str]:
        if drifts is not None and (use := drifts / self.limits).max() > 1.02:
            yield (
                f"Even the linear model's drift is {use.max():.2f} times the limit in story {use.argmax() + 1}; "
                'method = "stiffness" brings every story to it.'
            )
        if (self.table.damper_share or 0) > 0.5:
            yield "The dampers are stiffer than the braces; the thesis advises against it, since they get replaced."
        ratios = analysed_stiffness(built.structure) / stiffness
        if ratios.min() < 0.9:
            yield (
                f"As built, story {ratios.argmin() + 1} has only {ratios.min():.0%} of the stiffness that it needs; "
                'frame_stiffness = "analysis" makes up for that.'
            )

    def _notes(self, wanted: Additions) -> Iterator[str]:
        spec = self.study.spec
        levels = self.study.spec.hazard.levels
        yield (
            "The design takes the building as a linear shear building with viscous dampers; 'Linear drift' is that "
            f"model's. Its own damping of {100 * spec.damping.ratio:g}% is counted in full, and 'Built k' is the "
            "structure's story shear over its drift."
        )
        if levels:
            yield f"The design is for the hazard level {levels[design_level(self.study, self.table)[0]].name}."
        if self.demand:
            yield self.demand.note
        if self.layout.frames or self.table.frame_stiffness == "ignored":
            yield _FRAME_NOTES[self.table.frame_stiffness]
        if idle := (np.flatnonzero(wanted.brace_stiffness + wanted.damper_stiffness == 0) + 1).tolist():
            yield f"The frame alone is stiff enough in {named_stories(idle)}, where no stiffness is added."
        if any(wanted.brace_stiffness) and self.layout.frames:
            yield "The story totals of the dampers include the braces, which yield too."
        if self.table.damper_share and not (self.table.ductility or self.table.damper_strength):
            yield (
                "The ductility in Eq. 5.4 is the one that the dampers reach at the drift limit. Where no strength "
                "then dissipates enough, they get the one that dissipates most, at a ductility of 2."
            )
