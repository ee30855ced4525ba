"""A study's ground motions: its records at each hazard level, and the energy hazard that they imply."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice
from statistics import fmean

from dampframe.basics.errors import InputError, warn
from dampframe.basics.phrases import at_level
from dampframe.basics.units import Kind
from dampframe.motions import processing
from dampframe.motions.design_spectra import DesignSpectrum, ScaledSpectrum
from dampframe.motions.energy import fit_bilinear
from dampframe.motions.measures import measure
from dampframe.motions.p695 import p695_records
from dampframe.motions.pairing import read_pairs
from dampframe.motions.pairs import components_of
from dampframe.motions.reading import ReadOptions
from dampframe.motions.record import Record
from dampframe.motions.suites import Motions, describe, read_records, unique_names
from dampframe.motions.synthesis import synthesize, synthesize_pair
from dampframe.study.hazard import LevelTable
from dampframe.study.loader import Study
from dampframe.study.overrides import at_key
from dampframe.study.record_pairs import as_runs, direction_notes, own_x, refuse_pair_keys, table_pairs
from dampframe.study.record_scaling import Scaler, scaled_as_one
from dampframe.study.records import RecordTable


@dataclass(frozen=True, eq=False)
class Suite:
    """One hazard level: its name (empty if the study names none), drift limit, scaled records and spectrum."""

    level: str
    drift_limit: float | None
    records: tuple[Record, ...]
    spectrum: DesignSpectrum | None = None
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class EnergyHazard:
    """`[hazard.energy]` with its gaps filled from the records. Without records, what was left out stays None.

    V_D is not here: it depends on how far the building's period lengthens, so the design finds it.
    `notes` say, by key, how each value was derived.
    """

    T_G: float | None
    T_NH: float | None
    I_D: float | None
    proximity: str | None
    notes: dict[str, str]


def level_spectra(study: Study) -> dict[str, DesignSpectrum]:
    """The design spectrum of each hazard level by its name, without reading any record. Empty if there is none."""
    hazard = study.spec.hazard
    if hazard.spectrum is None:
        return {}
    spectrum = hazard.spectrum.spectrum()
    factors = {level.name: level.factor_on_spectrum for level in hazard.levels} or {"": 1.0}
    return {name: spectrum if factor == 1 else ScaledSpectrum(spectrum, factor) for name, factor in factors.items()}


def spectrum_notes(spectra: dict[str, DesignSpectrum]) -> list[str]:
    """A sentence for each of `level_spectra`."""
    return [f"Spectrum{at_level(level)}: {spectrum.description}." for level, spectrum in spectra.items()]


def needs_first_period(study: Study) -> bool:
    """Whether a scaling of the study's records depends on the building's first period."""
    scales = [table.scale for table in study.spec.records] + [level.scale for level in study.spec.hazard.levels]
    return any(
        (scale.sa or scale.V_D or scale.spectrum not in (None, "match")) and not (scale.period or scale.periods)
        for scale in scales
        if scale
    )


def load_suites(
    study: Study,
    first_period: float | None,
    files: Motions | None = None,
    reading: ReadOptions | None = None,
    *,
    axis_periods: Sequence[float] = (),
) -> tuple[Suite, ...]:
    """The records at each hazard level. `first_period` serves scalings that name no period of their own.

    `files`, read with `reading`, replace the study's `[[records]]` and their scaling; the levels' scaling still holds.
    A whole building gets pairs, and a range of periods that reaches down to the shorter of its `axis_periods`.
    """
    is_whole = own_x(study.spec) is not None
    records: list[Record] = []
    notes: list[str] = []
    if files:
        records, notes = (read_pairs if is_whole else read_records)(files, reading or ReadOptions())
        if study.spec.records:
            notes.append("The records given with --record replace the study's, and do not take their `scale`.")
    elif reading not in (None, ReadOptions()):
        raise InputError("--dt, --units, --channel and --wrapped apply to --record; for a study's records set the keys")
    else:
        with study.naming_errors():
            records, notes = _own_records(
                study.spec.records, _scaler(study, first_period, axis_periods), is_whole=is_whole
            )
    return suites_from(study, unique_names(records), first_period, notes, axis_periods=axis_periods)


def _scaler(study: Study, first_period: float | None, axis_periods: Sequence[float]) -> Scaler:
    table = study.spec.hazard.spectrum
    spectrum = table.spectrum() if table else None
    return Scaler(spectrum, first_period, study.spec.damping.ratio, study.units, tuple(axis_periods))


def suites_from(
    study: Study,
    records: list[Record],
    first_period: float | None,
    notes: Sequence[str] = (),
    *,
    axis_periods: Sequence[float] = (),
) -> tuple[Suite, ...]:
    """These records, scaled for each of the study's hazard levels."""
    hazard, scaler = study.spec.hazard, _scaler(study, first_period, axis_periods)
    spectra, axis = level_spectra(study), own_x(study.spec)
    notes = [*notes, *direction_notes(records, axis)]
    if not hazard.levels:
        runs = tuple(as_runs(records, axis))
        return (Suite("", None, runs, spectra.get(""), (*notes, *describe(records))),)
    suites = []
    for number, level in enumerate(hazard.levels, 1):
        with study.naming_errors(), at_key(f"hazard.levels[{number}]"):
            scaled = _at_level(level, replace(scaler, spectrum=spectra.get(level.name)), records)
        level_notes = (*notes, *describe(scaled, level.name))
        runs = tuple(as_runs(scaled, axis))
        suites.append(Suite(level.name, level.drift_limit, runs, spectra.get(level.name), level_notes))
    return tuple(suites)


def _own_records(tables: Sequence[RecordTable], scaler: Scaler, *, is_whole: bool) -> tuple[list[Record], list[str]]:
    """The records of `[[records]]` in their order, each suite scaled as a whole."""
    found: dict[int, list[Record]] = {}
    notes: list[str] = []
    for number, table in enumerate(tables, 1):
        with at_key(f"records[{number}]"):
            found[number], skipped = _prepare(table, scaler.spectrum, is_whole=is_whole)
        notes += skipped
    scales = {number: table.scale for number, table in enumerate(tables, 1) if table.scale}
    suites = scaled_as_one(scales, {number: len(records) for number, records in found.items()})
    for numbers in suites:
        keys = ", ".join(f"records[{number}]" for number in numbers)
        unscaled = [record for number in numbers for record in found[number]]
        with at_key(keys):
            scaled = iter(scaler.apply(scales[numbers[0]], unscaled))
        for number in numbers:  # each table takes its own back
            found[number] = list(islice(scaled, len(found[number])))
        if len(numbers) > 1:
            notes.append(f"The tables {keys} have the same `scale`, and are scaled as one suite.")
    covering = [numbers[0] for numbers in suites if scales[numbers[0]].spectrum == "cover"]
    if len(covering) > 1:
        warn(
            f"records[{covering[0]}] and records[{covering[1]}] each cover the spectrum alone, since their `scale` "
            "differs; give them the same one to scale them as one suite"
        )
    return [record for records in found.values() for record in records], notes


@lru_cache(maxsize=64)
def _synthesized(spectrum: DesignSpectrum, seed: int, *, as_pair: bool) -> Record:
    return synthesize_pair(spectrum, seed) if as_pair else synthesize(spectrum, seed)


def _read(table: RecordTable, spectrum: DesignSpectrum | None, *, is_whole: bool) -> tuple[list[Record], list[str]]:
    """The table's records as its source has them, and notes of what is left out."""
    if table.seeds:
        if spectrum is None:
            raise InputError("seeds: the study has no [hazard.spectrum] to synthesize motions for; add one")
        return [_synthesized(spectrum, seed, as_pair=is_whole) for seed in table.seeds], []  # type: ignore[arg-type]
    options = ReadOptions(table.dt, table.units, table.channel, table.wrapped, table.vertical, table.peer_factors)
    if is_whole:
        return table_pairs(table, options)
    return (p695_records(table.p695, table.only), []) if table.p695 else read_records(table.files, options)


def _prepare(table: RecordTable, spectrum: DesignSpectrum | None, *, is_whole: bool) -> tuple[list[Record], list[str]]:
    if not is_whole:
        refuse_pair_keys(table)
    records, notes = _read(table, spectrum, is_whole=is_whole)
    records = [replace(record, angle=table.angle) for record in records]
    if table.name and len(records) == 1:
        records = [replace(records[0], name=table.name)]
    elif table.name:
        records = [replace(record, name=f"{table.name} {record.name}") for record in records]
    records = [processing.prepare(record, table.trim, baseline=table.baseline) for record in records]
    if table.time_scale:
        records = [processing.scale_time(record, table.time_scale) for record in records]
    return records, notes


def _at_level(level: LevelTable, scaler: Scaler, records: list[Record]) -> list[Record]:
    if not records:
        return []
    if level.scale:
        return scaler.apply(level.scale, records)
    return [record.scaled(level.factor_on_spectrum) for record in records]


def energy_hazard(study: Study, records: Sequence[Record]) -> EnergyHazard:
    """The values typed in `[hazard.energy]`, and the rest as means over `records`."""
    typed, records = study.spec.hazard.energy, components_of(records)
    values = {key: getattr(typed, key) for key in ("T_G", "T_NH", "I_D")}
    derivations = {
        "T_G": (
            lambda: fit_bilinear(records).corner_period,
            Kind.TIME,
            "the corner of the bilinear spectrum that covers their mean V_D",
        ),
        "T_NH": (
            lambda: fmean(measure(record).t_nh for record in records),
            Kind.TIME,
            "the mean corner period of their Newmark-Hall spectra",
        ),
        "I_D": (lambda: fmean(measure(record).i_d for record in records), Kind.NUMBER, "their mean"),
    }
    notes = {}
    for key, (derive, kind, method) in derivations.items():
        if values[key] is None and records:
            values[key] = derive()
            notes[key] = f"{key} = {study.units.show(values[key], kind)} is derived from the records: {method}."
    return EnergyHazard(**values, proximity=typed.proximity, notes=notes)
