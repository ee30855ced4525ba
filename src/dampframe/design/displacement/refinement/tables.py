"""The tables of a refined design."""

import math
from collections.abc import Iterator

import numpy as np

from dampframe.basics.tables import Column, Quantity, Table, story_column
from dampframe.basics.units import Kind
from dampframe.design.displacement.refinement.end_bars import LEFT_AT_HINGE, EndUsage
from dampframe.design.displacement.refinement.passes import Pass, Refinement
from dampframe.structure.sections import RcSection


def comparison(refinement: Refinement) -> Iterator[Table]:
    """The paper's first pass beside the last: as a whole, by story, and all passes between."""
    yield _first_and_last(refinement)
    yield _stories(refinement)
    made, is_shaken = refinement.passes, bool(refinement.chosen.prediction.shaking)
    columns = [
        Column("Pass", range(1, len(made) + 1)),
        Column("Frames' base shear", [each.sized.frame_shears[0] for each in made], Kind.FORCE),
        Column("Sum of QyDL, story 1", [each.sized.dampers[0] for each in made], Kind.FORCE),
        Column("Worst drift", [_worst(each) for each in made], Kind.RATIO),
        Column("In story", [_worst_story(each) for each in made]),
        *([Column("Usage", [_usage(each) for each in made], Kind.NUMBER)] if is_shaken else []),
        Column("Step 7, demand / strength", [each.end_ratio for each in made], Kind.NUMBER),
        Column("Chosen", [each is refinement.chosen for each in made]),
    ]
    note = "A pass without a drift had no performance point."
    if is_shaken:
        note = (
            "A pass without a drift had no performance point, or collapsed in a history. Usage is the largest of the "
            "drift with its margin, the devices' usage and the LB pushover's drift, each over its limit."
        )
    note += " The lightest that meets the drift gets bars for its own forces in the last passes, and is chosen."
    yield Table("refinement_passes", "Passes", columns, note)


def _usage(each: Pass) -> float | None:
    return None if each.prediction.drifts is None else each.usage


def _worst_story(each: Pass) -> int:
    found = each.prediction
    return int((found.shape if found.drifts is None else found.drifts).argmax()) + 1


def _worst(each: Pass) -> float | None:
    return each.prediction.worst if math.isfinite(each.prediction.worst) else None


def _first_and_last(refinement: Refinement) -> Table:
    assumed = {step.name: float(np.asarray(step.value)) for step in refinement.paper.steps}

    def measured(each: Pass) -> list[tuple[str, str, float | None, Kind]]:
        found = each.prediction.oscillator
        ratio = found.damper_acceleration / (found.acceleration - found.damper_acceleration)
        return [
            ("Frames' yield drift Ryf*", "frame_yield_drift", found.frame_yield_drift, Kind.RATIO),
            ("Dampers' yield drift Ryd*", "damper_yield_drift", found.damper_yield_drift, Kind.RATIO),
            ("Strength ratio rQ", "strength_ratio", ratio, Kind.NUMBER),
            ("Equivalent mass M1*", "equivalent_mass", found.mass, Kind.MASS),
            ("Equivalent height H1*", "equivalent_height", found.height, Kind.LENGTH),
            ("Target displacement D1*", "target_displacement", found.displacement, Kind.LENGTH),
            ("Equivalent damping h1eq", "equivalent_damping", found.damping, Kind.RATIO),
            ("A1* needed", "yield_acceleration", found.needed, Kind.ACCELERATION),
            ("A1* reached", "", found.acceleration, Kind.ACCELERATION),
            ("Worst story drift", "drift_limit", _worst(each), Kind.RATIO),
            ("Steel in dampers", "", each.sized.steel[0], Kind.FORCE),
            ("Steel in bars", "", each.sized.steel[1], Kind.FORCE),
        ]

    def cell(value: float | None, kind: Kind) -> Quantity | None:
        return None if value is None else Quantity(value, kind)

    first, last = measured(refinement.passes[0]), measured(refinement.chosen)
    columns = [
        Column("Quantity", [label for label, *_ in first]),
        Column("The paper assumes", [cell(assumed.get(name), kind) for _, name, _, kind in first]),
        Column("First pass", [cell(value, kind) for *_, value, kind in first]),
        Column("Last pass", [cell(value, kind) for *_, value, kind in last]),
    ]
    note = (
        "The first pass is the paper's design, in all allowed places, as far as sizes and bars fit. Both passes are "
        "read from their adaptive LB pushover, where the worst story reaches the drift that is aimed at. The worst "
        "story drift is the one that the "
    ) + (
        "design's own histories give. They decide, so the A1* that is reached may differ from that which Eq. 6 needs."
        if refinement.chosen.prediction.shaking
        else "pushovers predict."
    )
    return Table("refinement", "The paper's first pass and the last", columns, note)


def _stories(refinement: Refinement) -> Table:
    stories = len(refinement.chosen.sized.moments)
    columns = [story_column(stories)]
    for name, each in (("First", refinement.passes[0]), ("Last", refinement.chosen)):
        sized, drifts = each.sized, each.prediction.drifts
        counts = [
            sum(grid.count for grid in sized.grids for placement in grid.placements if placement.story == story)
            for story in range(1, stories + 1)
        ]
        columns += [
            Column(f"{name}: dampers", counts),
            Column(f"{name}: sum of QyDL", sized.dampers, Kind.FORCE),
            Column(f"{name}: beam moment", sized.moments, Kind.MOMENT),
            Column(f"{name}: drift", [None] * stories if drifts is None else drifts, Kind.RATIO),
        ]
    return Table("refinement_stories", "The first and the last pass, by story", columns)


def end_bars(last: Pass) -> Iterator[Table]:
    """Step 7's bars. Ends of one level and frame that have the same bars share a row, which shows the worst."""
    ends = [end for end in last.ends if isinstance(end.member.section, RcSection)]
    note = "The moment is step 7's demand with its allowances, at the face."
    if beams := [end for end in ends if end.member.role == "beam" and end.member.ends[end.side].at_device]:
        yield _end_table("damper_end_bars", "Beam ends at dampers", ("Floor", "Bays"), beams, note)
    if columns := [end for end in ends if end.member.role == "column"]:
        note += " The ratio counts the axial force too. A hinge has no moment here, and its ratio is that of "
        note += f"{LEFT_AT_HINGE:.0%} of its yield moment."
        yield _end_table("column_bars", "Column ends", ("Story", "Lines"), columns, note)


def _end_table(name: str, title: str, headings: tuple[str, str], ends: list[EndUsage], note: str) -> Table:
    rows: dict[tuple[int, str, str, str, bool], list[EndUsage]] = {}
    for end in sorted(ends, key=lambda each: each.member.story):
        section = end.member.section
        assert isinstance(section, RcSection)
        key = end.member.story, end.frame, section.name, section.bars, end.member.can_yield(end.side)
        rows.setdefault(key, []).append(end)
    groups = list(rows.values())
    columns = [
        Column(headings[0], [row[0] for row in rows]),
        Column("Frame", [row[1] for row in rows]),
        Column(headings[1], [", ".join(map(str, sorted({end.place for end in group}))) for group in groups]),
        Column("Section", [row[2] for row in rows]),
        Column("Bars", [row[3] for row in rows]),
        Column(
            "Moment", [None if row[4] else max(end.moment for end in group) for row, group in rows.items()], Kind.MOMENT
        ),
        Column("Demand / strength", [max(end.ratio for end in group) for group in groups], Kind.NUMBER),
    ]
    return Table(name, f"Step 7: {title.lower()}", columns, note)
