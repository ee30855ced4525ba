"""The remedies that only the displacement method has. The search has those for bays and for larger sections."""

import math
from typing import Any

from dampframe.design.displacement.refinement.passes import Pass
from dampframe.search.remedies import Change
from dampframe.search.trial import Trial
from dampframe.structure.hoops import parse_hoops
from dampframe.structure.rc_formulas import BAR_AREAS
from dampframe.structure.reinforcement import is_size_alone, parse_bars
from dampframe.study.loader import Study
from dampframe.study.sections import RcSectionTable

_WIDTH_STEP, _MOST_WIDENING = 0.05, 1.3
_CLOSEST_HOOPS, _SPACING_STEP = 0.1, 0.025  # the first is also the least distance between their legs


def made_to_measure(study: Study, failing: Trial) -> Change | None:
    """Dampers beyond the end of the catalogue."""
    if getattr(study.spec.design, "sizing", "") == "panel":
        return None
    keys = {"design.sizing": "panel"} | ({"design.catalogue": None} if "catalogue" in study.data["design"] else {})
    return _change(study, keys, "dampers made to measure")


def open_bars(study: Study, failing: Trial) -> Change | None:
    """Leaves to the design the bars of the sections that are too weak, or for the drift those of the beams.

    It chooses a JIS size itself, and of any other size only the number.
    """
    made: Pass = failing.findings.analyses
    names = {*_failing_sections(failing, "step_7"), *_failing_sections(failing, "strong_columns")}
    if made.usage > 1:
        names = {beam.ends[0].section.name for beam in made.sized.bare.beams}
    keys: dict[str, Any] = {}
    for name, table in _rc_tables(study).items():
        size = parse_bars(table.bars)[1] if table.bars and "+" not in table.bars else None
        if name in names and (size is None or size in BAR_AREAS):
            given = (key for key in ("bars", "top_bars", "bottom_bars", "layers") if getattr(table, key))
            keys |= {f"sections.{name}.{key}": None for key in given}
        elif name in names and not is_size_alone(table.bars or ""):
            keys[f"sections.{name}.bars"] = size
    return _change(study, keys, "bars left to the design")


def more_hoops(study: Study, failing: Trial) -> Change | None:
    """Closer hoops, and then more legs. The concrete carries a part of the shear, so they grow faster than it."""
    keys, ratios = {}, _failing_sections(failing, "shear")
    for name, table in _rc_tables(study).items():
        if name not in ratios or not table.hoops:
            continue
        hoops = parse_hoops(table.hoops)
        legs_per_length = hoops.legs / hoops.middle_spacing * min(ratios[name], 1.6) ** 3
        most_legs = int(table.width / _CLOSEST_HOOPS)
        legs = max(hoops.legs, min(math.ceil(legs_per_length * _CLOSEST_HOOPS), most_legs))
        spacing = _SPACING_STEP * math.floor(legs / legs_per_length / _SPACING_STEP)
        spacing = min(hoops.spacing, max(_CLOSEST_HOOPS, spacing))
        if legs > hoops.legs or not math.isclose(spacing, hoops.middle_spacing):
            named = (size for size, area in BAR_AREAS.items() if area == hoops.bar_area)
            size = next(named, f"{1e3 * hoops.diameter:.4g}mm")
            keys[f"sections.{name}.hoops"] = f"{legs}-{size}@{1e3 * spacing:.0f}mm"
    return _change(study, keys, "more hoops")


def wider_foundation(study: Study, failing: Trial) -> Change | None:
    """For foundation beams that cannot hold their dampers with any bars."""
    keys, tables = {}, _rc_tables(study)
    for use in sorted(failing.uses, key=lambda use: use.ratio):
        if use.place.role == "foundation" and (name := use.place.part) in tables:
            steps = math.ceil(tables[name].width * min(use.ratio, _MOST_WIDENING) / _WIDTH_STEP)
            keys[f"sections.{name}.width"] = f"{1e3 * _WIDTH_STEP * steps:.0f} mm"
    return _change(study, keys, "wider foundation beams")


def _failing_sections(failing: Trial, check: str) -> dict[str, float]:
    """By name, each with its worst ratio."""
    uses = sorted(failing.uses, key=lambda use: use.ratio)
    return {use.place.part: use.ratio for use in uses if use.check.name == check}


def _rc_tables(study: Study) -> dict[str, RcSectionTable]:
    return {name: table for name, table in study.spec.sections.items() if isinstance(table, RcSectionTable)}


def _change(study: Study, keys: dict[str, Any], words: str) -> Change | None:
    return Change(study.with_values(keys), words) if keys else None
