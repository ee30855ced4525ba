"""Chooses and scales a study's records by a code's rule."""

import math
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np

from dampframe.analysis.results import Modes
from dampframe.basics.errors import InputError, suggestion, warn
from dampframe.basics.files import path_from
from dampframe.jobs import Runner
from dampframe.motions.design_spectra import pair_measure_of
from dampframe.motions.reading import ReadOptions
from dampframe.motions.scaling import PeriodRange
from dampframe.motions.selection.pool import Candidate, read_pool
from dampframe.motions.selection.rules import RULES, Rule
from dampframe.motions.selection.suite import Request, select
from dampframe.study.loader import Study
from dampframe.study.record_pairs import own_x
from dampframe.workflows.project import Project, opened
from dampframe.workflows.selection.result import SelectionResult

_MOST_RECORDS = 100
_MODAL_MASS = 0.9


def run_select(
    study: Study | str | Path,
    pool: str | Path | Sequence[str | Path] = "far_field",
    *,
    rule: str | None = None,
    count: int | None = None,
    min_scale: float = 0.25,
    max_scale: float = 4.0,
    per_event: int = 3,
    period: float | None = None,
    reading: ReadOptions | None = None,
    runner: Runner | None = None,
) -> SelectionResult:
    """The `count` records of `pool` whose scaled mean meets `rule` and lies nearest to the study's spectrum.

    `pool` names folders, zips, globs, files or sets of FEMA P695. `period` replaces the building's first, in s.
    A whole building gets pairs, each with one factor.
    """
    with opened(study, runner) as project:
        loaded, table = project.study, project.study.spec.hazard.spectrum
        if table is None:
            raise InputError(f"{loaded.path}: hazard.spectrum: is missing; add the spectrum to select records for")
        name = (rule or (table.code if table.code in RULES else "ec8")).lower()
        if name not in RULES:
            raise InputError(f"--rule: there is no rule '{rule}'; {suggestion(name, RULES)}")
        count = RULES[name].usual if count is None else count
        _check(RULES[name], count, (min_scale, max_scale), per_event, period)
        options = reading or ReadOptions()
        sources = [pool] if isinstance(pool, str | Path) else pool
        in_pairs = own_x(loaded.spec) is not None
        candidates, notes = read_pool(sources, options, in_pairs=in_pairs)
        if in_pairs and not candidates:
            raise InputError(f"--from: there is no pair of components to choose from. {' '.join(notes)}")
        periods, origin = _periods(project, RULES[name], period)
    applied = RULES[name] if rule else replace(RULES[name], pairs=pair_measure_of(table.spectrum()))
    request = Request(table.spectrum(), applied, periods, count, (min_scale, max_scale), per_event)
    selection = select(candidates, request)
    if not rule and name != table.code:
        notes.append(f"The rule of {RULES[name].title} is the default for this spectrum; --rule chooses another.")
    chosen = zip(selection.chosen, selection.scales, strict=True)
    tables = [_table(candidate, scale, options, loaded) for candidate, scale in chosen]
    selected = loaded.with_values({"records": tables})
    return SelectionResult(loaded.units, selected, name, request, selection, len(candidates), (origin, *notes))


def _check(rule: Rule, count: int, limits: tuple[float, float], per_event: int, period: float | None) -> None:
    if not 1 <= count <= _MOST_RECORDS:
        raise InputError(f"--count is {count}; give 1 to {_MOST_RECORDS}")
    if not 1e-3 <= limits[0] <= limits[1] <= 1e3:
        raise InputError(f"--min-scale and --max-scale are {limits[0]:g} and {limits[1]:g}; give two like 0.25 and 4")
    if per_event < 1:
        raise InputError(f"--per-event is {per_event}; give 1 or more")
    if period is not None and not 0.02 <= period <= 20:
        raise InputError(f"--period is {period:g}; give the building's first period in s, from 0.02 to 20")
    if count < rule.least:
        warn(f"{rule.title} asks for at least {rule.least} records, and --count is {count}")
    if per_event > (rule.most_of_one_event or math.inf):
        warn(f"{rule.title} allows {rule.most_of_one_event} records of one earthquake, and --per-event is {per_event}")


def _periods(project: Project, rule: Rule, given: float | None) -> tuple[PeriodRange, str]:
    """The rule's range of periods, and a sentence on where it comes from."""
    low, high = rule.periods
    if given:
        return (low * given, high * given), f"The periods are {low:g} to {high:g} times {given:.3g} s, as given."
    try:
        modes = project.analyses.modes()
    except InputError as error:
        raise InputError(f"{error}\nTo select records without the building's modes, give --period") from error
    first, stiffer = max(modes.first_period, *modes.axis_periods), min(modes.first_period, *modes.axis_periods)
    origin = f"The periods are {low:g} to {high:g} times the building's first, {first:.3g} s with its dampers"
    if modes.is_whole:
        origin = (
            f"The periods are from {low:g} times the first along the building's stiffer axis, {stiffer:.3g} s, to "
            f"{high:g} times its longest in sway, {first:.3g} s, with its dampers"
        )
    shortest, last = low * stiffer, _mode_that_brings_the_mass(modes)
    if rule.reaches_higher_modes and modes.periods[last] < shortest:
        shortest = float(modes.periods[last])
        origin += f", and down to the mode that brings {_MODAL_MASS:.0%} of the mass"
    return (shortest, high * first), f"{origin}. Select again if the design changes that period."


def _mode_that_brings_the_mass(modes: Modes) -> int:
    """The index of the last that is needed along either axis."""
    axes = [modes.mass_ratios, modes.mass_ratios_y] if modes.is_whole else [modes.mass_ratios]
    last = max(int(np.searchsorted(np.cumsum(ratios), _MODAL_MASS)) for ratios in axes)
    return min(last, len(modes.periods) - 1)


def _table(candidate: Candidate, scale: float, options: ReadOptions, study: Study) -> dict[str, Any]:
    """The `[[records]]` of one record."""
    if candidate.p695:
        return {"p695": candidate.p695, "only": candidate.record.name, "scale": scale}
    keys = {key: value for key, value in asdict(options).items() if key in ("units", "dt", "wrapped")}
    file = path_from(study.path.parent, Path(candidate.record.source))
    across = candidate.record.across
    if across and across.source != candidate.record.source:
        keys = {"across": path_from(study.path.parent, Path(across.source))} | keys
    keys |= {"channel": candidate.channel, "across_channel": candidate.across_channel}
    given = {key: value for key, value in keys.items() if value}
    return {"file": file, **given, "scale": scale}
