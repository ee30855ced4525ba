"""A refined design as a problem of the search.

Its sizes are the stories' whole strengths V, of frames and dampers together, and its cost is the weight of the dampers
and the bars. The `Sizer` turns V, and the forces of the most similar pass so far, into a structure. Each V moves by

    u = max(r^1.5, r_worst^1.5 min(1, (0.9 / f)^3))

r is the story's drift over the aim, so that r^1.5 is about the strength that it needs over that which it has. f is its
share of the strength over its share under floor forces m H. So a story that drifts little is lightened only down to
about f = 0.9, and then follows the worst: the higher modes would find a weaker one.

The search first looks at the drift alone. Its best design then gets bars for its own forces, and grows if it must.
"""

from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, quietly
from dampframe.design.displacement.procedure import counted_ratio, regular_frames
from dampframe.design.displacement.refinement.passes import LEAST_STRENGTH, STRENGTH_POWER, Pass, Refinement
from dampframe.design.displacement.refinement.prediction import Needs
from dampframe.design.displacement.refinement.sizing import SizedStructure, Sizer
from dampframe.design.displacement.strength import StrengthDemand, strength_demand
from dampframe.jobs import Runner
from dampframe.search.loop import grow, search
from dampframe.search.problem import DamperGroup, Problem
from dampframe.search.trial import Sizes, Trial, best_of
from dampframe.structure.assembly import assemble
from dampframe.study.loader import Study
from dampframe.workflows.refinement.inputs import DisplacementInputs, displacement_inputs
from dampframe.workflows.refinement.judge import findings_of, predicted, story_uses, weak_members
from dampframe.workflows.refinement.spans import span_needs

_USUAL_RATIO = 0.5  # r_Q, where the allowed places would give more
_FIRST_LIMITS = (1.0, 0.9, 0.8, 0.7, 0.6, 0.5)  # of the drift limit, for the paper's pass
_FIRST_STEP = (0.7, 1.6)  # the least and the greatest factor from the paper's strength to the search's start
_MOST_STRENGTH = 5.0  # of the paper's
_LEAST_SHARE, _SHARE_POWER = 0.9, 3
_TALL, _COLUMN_SPARE = 15, 1.15  # from so many stories, pushovers understate the columns' moments of higher modes
_MOST_REPEATS = 3  # of step 7, at one strength
_GROWING_ROUNDS = 4


def refinement_of(study: Study, runner: Runner) -> tuple[Refinement, Trial]:
    """All passes, and the best trial, whether or not that is a design."""
    with quietly():
        problem = RefinementProblem(study, runner)
        found = search(problem, lambda _: None)
        best = found.best
        if best.holds:
            problem.checks_members = True
            line = found.line.branch()
            line.sizes = best.sizes
            grow(line, _GROWING_ROUNDS)
            best = best_of(line.trials)
    return Refinement(problem.sizer, problem.paper, tuple(problem.passes), best.findings.analyses), best


class RefinementProblem(Problem):
    """It makes the paper's pass at once. `passes` grows with each structure that is analysed.

    A trial is judged by its drift alone, until the problem `checks_members`.
    """

    compares = False  # more strength only loads the members more
    aim, free_rounds, least_saving = 0.96, 2, 0.02

    def __init__(self, study: Study, runner: Runner) -> None:
        self._study, self._runner = study, runner
        self._inputs = inputs = displacement_inputs(study)
        grids, target = regular_frames(inputs.layout), inputs.target
        counted = counted_ratio(grids, target)
        ratio = target.strength_ratio or min(counted, _USUAL_RATIO)
        self.paper = _paper_demand(inputs, counted)
        is_tall = len(inputs.layout.weights) >= _TALL
        spare = _COLUMN_SPARE if is_tall and not inputs.table.motions else 1.0
        types = study.spec.schedule.max_types
        self.sizer = Sizer(inputs.layout, grids, inputs.catalogue, types, target.damper_yield_drift, ratio, spare)
        self._sized = cache(lambda sizes, needs: self.sizer.next(sizes.strengths, needs))
        self.checks_members = False
        self.passes: list[Pass] = []
        first = self._analysed(self.sizer.first(self.paper, inputs.table.beam_moments))

        shares = self.sizer.unsized.shears
        of_paper = (first.sized.frame_shears[0] + first.sized.damper_shears[0]) * shares
        self.groups = [
            DamperGroup(story, "", LEAST_STRENGTH * strength, _MOST_STRENGTH * strength, offset=0.0, optional=False)
            for story, strength in enumerate(of_paper)
        ]
        factor = np.clip(first.prediction.lack / self.aim, *_FIRST_STEP)
        self.start = Sizes(factor * first.sized.strengths[0] * shares)
        self._needs = {self.start: Needs.of_forces(first.forces, len(shares))}

    def cost(self, sizes: Sizes) -> float:
        return sum(self._sized(sizes, self._nearest_needs(sizes)).steel)

    def trial(self, sizes: Sizes) -> Trial:
        """Bars change the forces that they were sized for, so step 7 is repeated until they cover them."""
        needs = self._nearest_needs(sizes)
        for _ in range(_MOST_REPEATS + 1):
            needs = self._with_spans(sizes, needs) if self.checks_members else needs
            made = self._analysed(self._sized(sizes, needs))
            shown = self.sizer.needs_of(made.sized, made.forces, made.ends)
            needs = needs.envelope(shown)
            are_members_due = self.checks_members and made.usage <= 1
            if not are_members_due or made.end_ratio <= 1:
                break
        self._needs[sizes] = replace(shown, most_strength=needs.most_strength)

        uses = story_uses(self._usage(sizes.strengths, made.story_usage))
        uses += weak_members(made) if are_members_due else ()
        return Trial(sizes, sum(made.sized.steel), findings_of(self._study, uses, made))

    def _with_spans(self, sizes: Sizes, needs: Needs) -> Needs:
        """With what the beams' spans ask of the structure for these needs. That takes no pushover."""
        for _ in range(_MOST_REPEATS):
            if not (more := span_needs(self._sized(sizes, needs), self._inputs.acceptance.confidence_factor)):
                break
            needs = needs.envelope(more)
        return needs

    def _nearest_needs(self, sizes: Sizes) -> Needs:
        """Those that the trial with the most similar strengths has shown."""

        def distance(other: Sizes) -> float:
            return float(np.abs(np.log(other.strengths / sizes.strengths)).sum())

        return self._needs[min(reversed(self._needs), key=distance)]

    def _analysed(self, sized: SizedStructure) -> Pass:
        """Whole bars and a catalogue's steps often give a structure that has been analysed."""
        for earlier in self.passes[1:]:
            if earlier.sized.layout == sized.layout:
                return earlier
        self.passes.append(Pass(sized, predicted(self._inputs, sized.building, self._runner), self._inputs.aim))
        return self.passes[-1]

    def _usage(self, strengths: Array, drifts: Array) -> Array:
        """u of each story, from its V and its r. The mean of f, weighted by the stories' moments V h, is 1."""
        shares, heights = self.sizer.unsized.shears, self.sizer.unsized.heights
        factors = strengths / shares
        factors /= np.average(factors, weights=shares * heights)
        own = drifts**STRENGTH_POWER
        return np.maximum(own, own.max() * np.minimum(1.0, (_LEAST_SHARE / factors) ** _SHARE_POWER))


def _paper_demand(inputs: DisplacementInputs, counted: float) -> StrengthDemand:
    """Steps 1 to 3. A push has a smaller D1* than an inverted triangle, and less damping. So a spectrum that does not
    reach the paper's target may reach the real one, and the first pass is then made for a lower limit."""
    layout, target = inputs.layout, inputs.target
    demand = partial(strength_demand, assemble(layout).floor_masses, layout.floors.levels, inputs.spectrum)
    for share in _FIRST_LIMITS:
        with suppress(InputError):
            return demand(replace(target, drift_limit=share * target.drift_limit), counted)
    return demand(target, counted)
