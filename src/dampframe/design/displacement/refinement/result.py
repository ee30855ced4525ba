"""A refined design as a `Design`: its last pass step by step, and the paper's first pass beside it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from dampframe.basics.units import Kind, UnitSystem
from dampframe.design.displacement.bars import BARS_NOTE, COLUMN_BARS_NOTE
from dampframe.design.displacement.beams import beam_table
from dampframe.design.displacement.refinement import tables
from dampframe.design.displacement.refinement.end_bars import LEFT_AT_HINGE, STRONG_COLUMNS, USUAL_BAR, is_open
from dampframe.design.displacement.refinement.passes import LEAST_STRENGTH, Pass, Refinement
from dampframe.design.displacement.refinement.places import PLACES_NOTE
from dampframe.design.displacement.refinement.sizing import FOOT_LEVER
from dampframe.design.displacement.review import review
from dampframe.design.displacement.selection import other_kinds_notes, story_sums
from dampframe.design.displacement.strength import PAPER
from dampframe.design.result import Design, DesignCheck, Step
from dampframe.design.sizing.tables import device_tables
from dampframe.design.story_totals import TOTALS_NOTE, story_totals
from dampframe.structure.frame import END_NAMES
from dampframe.structure.kinds import KINDS

_PUSH = "LB pushover"
_NEAR_THE_AIM = 0.96


def refined_design(refinement: Refinement, drift_limit: float, notes: Sequence[str], units: UnitSystem) -> Design:
    """The design of a refinement whose last pass is one. `notes` tell how the analyses were read."""
    last = refinement.chosen
    sized, drifts, held = last.sized, last.prediction.drifts, last.prediction.held
    assert drifts is not None
    assert held is not None
    reviewed, totals = review(sized.bare, float(sized.frame_shears[0])), story_totals(sized.layout)
    end = max(last.ends, key=lambda each: each.ratio)
    checks = (
        DesignCheck(
            "predicted_drift",
            "Drift predicted by the design" + ", with its margin" * bool(last.prediction.shaking),
            float(held.max()),
            drift_limit,
            Kind.RATIO,
            f"story {held.argmax() + 1}",
        ),
        DesignCheck(
            "step_7",
            "Step 7: demand over strength",
            end.ratio,
            1.0,
            Kind.NUMBER,
            f"{end.member.name}, {END_NAMES[end.member.role][end.side]}",
        ),
        *(check for check in reviewed.checks if check.name == "strong_columns"),
    )
    return Design(
        method="displacement",
        units=units,
        structure=sized.layout,
        stiffness=totals.stiffness,
        yield_strength=totals.yield_strength,
        predicted={"drift_ratio": tuple(drifts.tolist())},
        drift_limit=drift_limit,
        steps=(*_oscillator_steps(last, drift_limit), *reviewed.steps, *_story_steps(last)),
        details=(
            *tables.comparison(refinement),
            *device_tables(sized.layout),
            beam_table(refinement.sizer.unsized, sized.bare, sized.moments),
            *tables.end_bars(last),
            *reviewed.tables,
        ),
        assumptions=(*notes, *_assumptions(refinement, drift_limit), TOTALS_NOTE),
        checks=checks,
    )


def _oscillator_steps(last: Pass, drift_limit: float) -> Iterator[Step]:
    found = last.prediction.oscillator
    dampers, frames = found.damper_acceleration, found.acceleration - found.damper_acceleration
    period = found.needed and 2 * math.pi * math.sqrt(found.displacement / found.needed)
    half = "D1*/H1* when half have yielded"
    rows = [
        ("drift_limit", "Drift limit Rlimit*", drift_limit, Kind.RATIO, "given", "step 2"),
        ("drift_aim", "Drift aimed at", last.aim, Kind.RATIO, "Rlimit* (1 - drift_margin)", "refinement"),
        ("equivalent_mass", "Equivalent mass M1*", found.mass, Kind.MASS, "sum(m d)^2 / sum(m d^2)", _PUSH),
        ("equivalent_height", "Equivalent height H1*", found.height, Kind.LENGTH, "sum(m d H) / sum(m d)", _PUSH),
        ("strength_ratio", "Strength ratio rQ", dampers / frames, Kind.NUMBER, "A1d* / A1f*", _PUSH),
        ("frame_yield_drift", "Frames' yield drift Ryf*", found.frame_yield_drift, Kind.RATIO, half, _PUSH),
        ("damper_yield_drift", "Dampers' yield drift Ryd*", found.damper_yield_drift, Kind.RATIO, half, _PUSH),
        (
            "target_displacement",
            "Target displacement D1*",
            found.displacement,
            Kind.LENGTH,
            "worst story at the aim",
            _PUSH,
        ),
        ("equivalent_damping", "Equivalent damping h1eq", found.damping, Kind.RATIO, "Eq. 4 for each part", _PUSH),
        (
            "secant_period",
            "Secant period T1eq",
            period,
            Kind.TIME,
            "1.5 / (1 + 10 h1eq) SD(T1eq) = D1*",
            f"{PAPER}, Eq. 5",
        ),
        (
            "yield_acceleration",
            "Acceleration A1y*",
            found.needed,
            Kind.ACCELERATION,
            "(2 pi/T1eq)^2 D1*",
            f"{PAPER}, Eq. 6",
        ),
        (
            "strength_demand",
            "Strength demand Q1y*",
            found.needed and found.mass * found.needed,
            Kind.FORCE,
            "M1* A1y*",
            f"{PAPER}, Eq. 6",
        ),
        ("pushed_strength", "Strength at D1*", found.mass * found.acceleration, Kind.FORCE, "M1* A1*", _PUSH),
    ]
    for name, label, value, kind, equation, source in rows:
        if value is not None:
            yield Step(name, label, value, kind, equation, source)


def _story_steps(last: Pass) -> Iterator[Step]:
    sized = last.sized
    _, lower, upper = story_sums(sized.grids, sized.layout.floors)
    step = Step("lower_strength", "Sum of QyDL", lower.tolist(), Kind.FORCE, "of the places in use", f"{PAPER}, step 4")
    yield step
    yield replace(step, name="upper_strength", label="Sum of QyDU", value=upper.tolist())
    how = "what the passes ask of the story, less its dampers' QyDL"
    yield Step("frame_shear", "Frames' shear", sized.frame_shears.tolist(), Kind.FORCE, how, "refinement")
    how = "half of the frames' V h below and above the floor / sum(L/Ln), as far as the bars fit"
    yield Step("design_moment", "Design moment", sized.moments.tolist(), Kind.MOMENT, how, f"{PAPER}, step 5")
    if shaking := last.prediction.shaking:
        own = "the design's own histories"
        how = "at the performance point of the adaptive LB push"
        yield Step("pushed_drift", "Pushover's drift", shaking.pushed.tolist(), Kind.RATIO, how, "step 6")
        how = "the predicted drift plus the margin for its scatter"
        yield Step("drift_with_margin", "Drift with margin", shaking.bounds.tolist(), Kind.RATIO, how, own)
        how = "the larger of peak and cumulative ductility over capacity, with its margin"
        yield Step("device_usage", "Devices' usage", shaking.wear.tolist(), Kind.NUMBER, how, own)


def _assumptions(refinement: Refinement, drift_limit: float) -> Iterator[str]:
    last, given, ratio = refinement.chosen, refinement.sizer.grids, refinement.sizer.ratio
    yield (
        f"After the paper's first pass, the dampers are sized for {ratio:.3g} times the frames' strength, "
        "and for more where the beams cannot have enough bars. The beams' moments follow the story shears, and "
        f"strength moves to the stories that drift most. It is at least {LEAST_STRENGTH:.0%} of the first pass's."
    )
    if (first := next(each.value for each in refinement.paper.steps if each.name == "drift_limit")) != drift_limit:
        yield (
            "The spectrum does not reach the paper's target displacement, so the first pass is made for a drift limit "
            f"of {float(np.asarray(first)):.2%}."
        )
    if shear := max(forces.shear_usage for forces in last.forces.values()):
        yield f"Members with hoops use up to {shear:.0%} of their shear strength, with step 7's allowances."
    if full := (np.flatnonzero(last.sized.reached < 1) + 1).tolist():
        yield f"The beams are as strong as the study lets them be on {_floors(full)}."
    story, what = last.governing
    if what != "drift":
        nearest = "the devices' ductility" if what == "devices" else "the LB pushover's drift"
        yield (
            f"In story {story + 1}, {nearest} is at {last.usage:.0%} of what it may be, and so is nearer to its "
            "limit than the histories' drift."
        )
    if last.usage < _NEAR_THE_AIM and story + 1 in (least := refinement.sizer.floors_with_least_bars(last.sized)):
        yield f"The design stays below its aim, though its beams have only the least bars on {_floors(least)}."
    if any(not placement.size for grid in given for placement in grid.placements):
        yield PLACES_NOTE
    if any(KINDS[each.kind].is_column and not each.size for grid in given for each in grid.placements):
        yield (
            "Where step 7 finds that a chosen damper's steel column would yield, it gets thicker and then wider "
            "flanges around the same panel. The table of damper columns names the section."
        )
    yield from other_kinds_notes(given, last.sized.layout, refinement.sizer.yield_drift)
    yield BARS_NOTE
    if any(is_open(column) for grid in given for column in grid.columns.values()):
        yield (
            f"{COLUMN_BARS_NOTE} Unless it is named, their size is about 1/{1 / USUAL_BAR:g} of the column's width, or "
            f"larger if that is not enough. The feet yield at the frames' shear times {FOOT_LEVER:.0%} of story 1's "
            f"clear height, and their axial force leaves at least {LEFT_AT_HINGE:.0%} of it. Every other end carries "
            "step 7's moment with the least and the greatest axial force. At a joint the columns are at least "
            f"{STRONG_COLUMNS:g} times as strong as the beams, as far as their bars fit."
        )
        if (spare := refinement.sizer.column_spare) > 1:
            yield f"For a tall frame's higher modes, the columns' bars are chosen for {spare:g} times step 7's moment."


def _floors(floors: Sequence[int]) -> str:
    return f"floor{'s' * (len(floors) > 1)} {', '.join(map(str, floors))}"
