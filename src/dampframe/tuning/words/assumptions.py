"""What a tuning assumed, in words."""

from collections.abc import Iterator

from dampframe.assessment.confidence.margin import FEWEST_RECORDS
from dampframe.design.displacement.bars import BARS_NOTE, COLUMN_BARS_NOTE
from dampframe.design.sizing.bar_weight import BAR_WEIGHT_NOTE
from dampframe.design.story_totals import TOTALS_NOTE
from dampframe.search.sizes.built_alike import GRAVITY_FACTOR
from dampframe.structure.kinds import KINDS
from dampframe.study.motions import needs_first_period
from dampframe.tuning.problem import VISCOUS, YIELDING, TuningProblem
from dampframe.tuning.trial import TuningTrial


def assumptions(problem: TuningProblem, best: TuningTrial, set_aside: str) -> Iterator[str]:
    """`set_aside` says which records were."""
    spec, method = best.study.spec, problem.project.design.method
    origin = "the study's own dampers" if method == "given" else f"the design by the {method} method"
    aim = "steel in dampers and bars together" if problem.bars else "sum of the stories' damper strengths"
    yield f"Tuning starts from {origin}, and seeks the least {aim} with which every check of `run` is met."
    yield from _search(problem, best)
    if set_aside:
        yield set_aside
    if problem.dampers.parts:
        yield from _dampers(problem, best)
    if any(group.stack == VISCOUS for group in problem.groups):
        yield (
            "A story's viscous coefficients change together; their exponents, series springs and supports stay. Their "
            "strength is their horizontal force in a swing of the starting design's first period, at the drift limit."
        )
    if problem.bars:
        yield (
            "Like bars of a floor or story change together. Bars that are mixed, given in layers or by face, or "
            f"spliced stay as they are. A beam keeps at least {GRAVITY_FACTOR:g} times the fixed-end moment of its "
            "share of the floor's weight, and a column that can hinge above the base loses no bars. Beam ends at "
            f"damper columns get bars of their own. {COLUMN_BARS_NOTE} {BAR_WEIGHT_NOTE}"
        )
        yield BARS_NOTE
    elif spec.frames:
        yield "Members, their bars and all other devices stay as they are."
    if types := spec.schedule.max_types:
        yield f"Each design is grouped into at most {types} types of device (schedule.max_types) before it is analysed."
    if needs_first_period(best.study):
        yield "The records' scaling depends on the first period, so each design is run under factors of its own."
    if method != "given":
        yield "The tuned study has no [design], so `run` no longer checks that method's own conditions."
    if problem.project.study.spec.sweep and not spec.sweep:
        yield "The tuned study has no [sweep], since that varied the dampers or their design."
    yield from (f"Not checked, and so not tuned for: {each}" for each in best.verdict.unchecked)
    yield from best.history.notes()


def _search(problem: TuningProblem, best: TuningTrial) -> Iterator[str]:
    if problem.judge.engine == "opensees":
        how = "on the full model, in OpenSees"
    elif problem.lacking:
        how = "on the frame's twin with hinges in the compiled engine, and then on the full model in OpenSees"
    else:
        how = "on the full model, with the compiled engine"
    why = f" The compiled engine has no {problem.lacking}." if problem.lacking else ""
    yield (
        f"The search runs {how}. It is local, so a lighter design may exist. The verdict is that of `run` in "
        f"OpenSees.{why}"
    )
    if any(use.margin for use in best.uses):
        yield (
            f"The margin, at a confidence of {100 * problem.table.confidence:g}% (tune.confidence), is Student's t "
            "times the standard error of the statistic at each place. Where a check takes the largest run, the design "
            "holds a bound on the largest of as many other records. Both assume independent records and normal scatter."
            f" With fewer than {FEWEST_RECORDS} records, t is that for {FEWEST_RECORDS}, and the confidence is lower."
        )


def _dampers(problem: TuningProblem, best: TuningTrial) -> Iterator[str]:
    dampers, table = problem.dampers, problem.table
    groups = [group for group in problem.groups if group.stack == YIELDING]
    names: dict[str, str] = {"link": "general frames' link", **{key: kind.name for key, kind in KINDS.items()}}
    kinds = " and ".join(dict.fromkeys(f"{names.get(part.kind, 'damper')}s" for part in dampers.parts))
    if any(group.offered for group in groups):
        source = table.catalogue.name if table.catalogue else "the six sizes of Mukoyama et al., Table 1"
        yield (
            f"A story keeps its damper columns, or they all get the same size from {source}. Where the starting design "
            "has heavier flanges than the catalogue, so have the new sizes."
        )
    else:
        aim = "keep their yield drift" if best.stretch == 1 else f"get {best.stretch:.2g} times their yield drift"
        chosen = ", which the search chose (see tune.keep_yield_drift)" if problem.stretches != (1, 1) else ""
        capped = best.stretch < 1 and not table.max_stiffness_ratio
        yield (
            f"A story's {kinds} are resized together and {aim}{chosen}, as far as their size limits and the bounds on "
            "the stiffness ratio allow."
        ) + " The shorter yield drift takes their stiffness at most to that of the starting design." * capped
    if any(group.optional for group in groups):
        yield "A story that meets its limits without dampers loses them, unless tune.min_strength forbids it."
    if dampers.layout.frames:
        yield TOTALS_NOTE
        yield (
            "The stiffness ratio is the resized dampers' stiffness over that of the rest of the story, which is its "
            "yield strength over its yield drift in a pushover, or its elastic stiffness if it does not yield."
            if dampers.frame.stands
            else "The frame cannot stand without its dampers, so every story keeps some, and it has no stiffness ratio."
        )
