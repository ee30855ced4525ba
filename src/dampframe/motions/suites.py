"""The records of files, folders, globs and archives, each under a name of its own."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path

import numpy as np

from dampframe.basics.errors import InputError, warn
from dampframe.basics.phrases import at_level
from dampframe.motions.finding import FoundFiles, find_records
from dampframe.motions.formats import peer_search
from dampframe.motions.formats.contents import NotARecordError
from dampframe.motions.formats.origin import RecordOrigin
from dampframe.motions.formats.peer_search import Listed
from dampframe.motions.pairs import paired
from dampframe.motions.reading import ReadOptions, RecordFile, open_record_file
from dampframe.motions.record import Record
from dampframe.motions.twins import raw_twins
from dampframe.textfiles import archives

Motions = str | Path | Record | Sequence[str | Path | Record]


@dataclass(frozen=True, eq=False)
class Component:
    """A record, and what a selection needs to know of it. `channel` is None in a file that has only one.

    `label` is the header's name for its direction.
    """

    record: Record
    origin: RecordOrigin
    channel: int | None = None
    vertical: bool = False
    label: str = ""


def read_records(paths: Motions, options: ReadOptions) -> tuple[list[Record], list[str]]:
    """The records that the paths name, and notes of what a folder, a glob or an archive holds besides."""
    components, notes = read_all(paths, options)
    return [component.record for component in components], notes


def read_all(paths: Motions, options: ReadOptions, *, for_pairs: bool = False) -> tuple[list[Component], list[str]]:
    """`read_components` of each path. A `Record` among them is checked, and has no origin."""
    components, notes = [], []
    for path in [paths] if isinstance(paths, str | Path | Record) else paths:
        if isinstance(path, Record):
            components.append(Component(_checked(path), RecordOrigin()))
            continue
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"records: a {type(path).__name__} is no record; give a file, or Record(name, dt, values)")
        found, remarks = read_components(Path(path), options, for_pairs=for_pairs)
        components += found
        notes += remarks
    return components, notes


def read_components(
    path: Path, options: ReadOptions, *, as_pool: bool = False, for_pairs: bool = False
) -> tuple[list[Component], list[str]]:
    """A file's record, or the horizontal records of a suite. To a pool a single file gives what it gives to a suite.

    `for_pairs`, any file gives both of its horizontal channels.
    """
    found = find_records(path)
    files, others = _opened(found, options)
    listed = _listed(found, options)

    def is_vertical(file: RecordFile, number: int) -> bool:
        return file.is_vertical(number) or bool((entry := listed.get(_key(file.path))) and entry.vertical)

    def channels(file: RecordFile) -> list[int]:
        if for_pairs:
            return file.for_a_pair()
        return file.for_a_suite() if as_pool or not found.is_one_file else [file.chosen()]

    taken = [(file, number) for file in files for number in channels(file)]
    is_suite = as_pool or not found.is_one_file or len(taken) > 1
    twins = raw_twins(taken)
    taken = [file_channel for file_channel in taken if file_channel not in twins]
    others += dict.fromkeys(f"{file.path.name} (there corrected too)" for file, _ in twins)
    verticals = [file_channel for file_channel in taken if is_vertical(*file_channel)]
    asked_for = options.vertical or not is_suite or (found.is_glob and verticals == taken and not as_pool)
    notes = [f"Not taken as records from {path.name}: {', '.join(others)}."] if others else []
    if verticals and not asked_for:
        taken = [file_channel for file_channel in taken if file_channel not in verticals]
        names = ", ".join(file.name(number) for file, number in verticals)
        notes.append(f"Vertical components left out of {path.name}: {names}. `vertical = true` keeps them.")
    if not taken and not as_pool:
        raise InputError(f"{path}: no horizontal record was found there; check the path. {' '.join(notes)}")
    components = []
    for file, number in taken:
        entry = listed.get(_key(file.path))
        origin = replace(file.origin, usable_period=entry.usable_period) if entry else file.origin
        channel = number if len(file.contents.channels) > 1 else None
        label = file.contents.channels[number - 1].label
        components.append(Component(file.record(number), origin, channel, is_vertical(file, number), label))
    if listed and not as_pool:
        components, note = _with_peer_factors(components, listed, path, options)
        notes += note
    return components, notes


def _opened(found: FoundFiles, options: ReadOptions) -> tuple[list[RecordFile], list[str]]:
    """The files that hold records, and the names of the others."""
    files, others = [], [file.name for file in found.others]
    for path in found.records:
        try:
            files.append(open_record_file(path, options))
        except NotARecordError as error:
            if found.is_one_file:
                raise
            reason = str(error).removeprefix(str(path))
            others.append(f"{path.name} (a spectrum)" if "spectr" in reason else path.name)
    return files, others


def _key(file: Path) -> Path:
    return file.parent / file.name.lower()


def _listed(found: FoundFiles, options: ReadOptions) -> dict[Path, Listed]:
    """What PEER's search results say of the files beside them. They must be sound only if their factors apply."""
    listed: dict[Path, Listed] = {}
    for table in found.search_results:
        try:
            listed |= {table.parent / name: entry for name, entry in peer_search.read_search_results(table).items()}
        except InputError:
            if _applies_factors(table, options):
                raise
    if options.peer_factors and not listed:
        raise InputError(f"{found.records[0].parent}: has no _SearchResults.csv of PEER's; remove `peer_factors`")
    if not listed and any(_applies_factors(table, options) for table in found.search_results):
        raise InputError(f"{found.search_results[0]}: lists no record; get the download again")
    return listed


def _applies_factors(inside: Path, options: ReadOptions) -> bool:
    """`inside` is a file of the download."""
    return archives.is_archive(archives.holder_of(inside)[0]) if options.peer_factors is None else options.peer_factors


def _with_peer_factors(
    components: list[Component], listed: dict[Path, Listed], path: Path, options: ReadOptions
) -> tuple[list[Component], list[str]]:
    if all(entry.factor == 1 for entry in listed.values()):
        return components, []
    if not _applies_factors(next(iter(listed)), options):
        return components, [
            f"The records of {path.name} are as recorded: the scale factors in PEER's _SearchResults.csv are not "
            "applied. `peer_factors = true` in a study applies them."
        ]
    scaled = []
    for component in components:
        record = component.record
        if (entry := listed.get(_key(Path(record.source)))) is None:
            raise InputError(
                f"{record.source}: has no scale factor in _SearchResults.csv; remove the file, or set "
                "`peer_factors = false`"
            )
        fitted = f", which is for the {entry.ordinate} spectrum" if entry.ordinate else ""
        record = record.scaled(entry.factor).changed(f"scaled by the factor of PEER's search{fitted}")
        scaled.append(replace(component, record=record))
    if any(entry.ordinate.upper() == "SRSS" for entry in listed.values()):
        warn(
            f"{path}: PEER's factors fit the SRSS of two components to its target, so one component has about 70% of "
            'that; to meet the study\'s spectrum, add scale = { spectrum = "cover" }'
        )
    return scaled, []


def _checked(record: Record) -> Record:
    """A record made in Python, whose values may be any sequence of numbers."""
    try:
        values = np.array(record.acceleration, dtype=float)
        step = float(record.dt)
    except (TypeError, ValueError) as error:
        raise InputError(f"record '{record.name}': its dt and accelerations must be numbers, in s and m/s2") from error
    if values.ndim != 1 or len(values) < 2 or not np.isfinite(values).all() or not 0 < step <= 1:
        raise InputError(f"record '{record.name}': needs a dt of 0 to 1 s, and one row of finite accelerations in m/s2")
    if not (record.angle is None or (isinstance(record.angle, Real) and math.isfinite(record.angle))):
        raise InputError(f"record '{record.name}': its angle must be a number, in degrees")
    first = replace(record, name=str(record.name), dt=step, acceleration=values)
    if record.across is None:
        return first
    if not isinstance(record.across, Record) or record.across.across:
        raise InputError(f"record '{record.name}': `across` must be the Record of one component")
    return paired(first, _checked(record.across), first.name)


def unique_names(records: Sequence[Record]) -> list[Record]:
    """The records, with (2), (3) and so on after a name that is taken. Letter case does not tell names apart."""
    taken: set[str] = set()
    named = []
    for record in records:
        name, copy = record.name, 1
        while name.casefold() in taken:
            copy += 1
            name = f"{record.name} ({copy})"
        taken.add(name.casefold())
        named.append(replace(record, name=name))
    return named


def describe(records: Sequence[Record], level: str = "") -> list[str]:
    """What was done to the records, with the factor on each. Those with the same history share a sentence."""
    groups: dict[tuple[str, ...], list[str]] = {}
    for record in records:
        factor = "" if record.scale == 1 else f" (times {record.scale:.4g})"
        groups.setdefault(record.notes, []).append(record.name + factor)
    sentences = []
    for notes, names in groups.items():
        noun = "Records" if len(names) > 1 else "Record"
        history = "; ".join(notes) or "as given"
        sentences.append(f"{noun} {', '.join(names)}{at_level(level)}: {history}.")
    return sentences
