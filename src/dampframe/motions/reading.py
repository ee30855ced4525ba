"""Reads a record of any known format."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from dampframe.basics import limits
from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, warn
from dampframe.basics.units import GRAVITY, Kind, unit_factor
from dampframe.motions.directions import are_square
from dampframe.motions.formats import america, europe, in_blocks, japan, peer, plain, side_by_side
from dampframe.motions.formats.contents import Channel, Contents, NotARecordError, ReadOptions, is_named_vertical
from dampframe.motions.formats.origin import RecordOrigin, origin_of
from dampframe.motions.record import Record
from dampframe.textfiles import plain_characters, read_data

__all__ = ["ReadOptions", "RecordFile", "open_record_file", "read_record"]

_READERS = (
    japan.read_knet,
    japan.read_jma,
    europe.read_esm,
    europe.read_itaca,
    america.read_cosmos,
    america.read_csmip,
    america.read_smc,
    side_by_side.read_cwb,
    side_by_side.read_unam,
    side_by_side.read_turkish,
    in_blocks.read_bhrc,
    in_blocks.read_renadic,
    in_blocks.read_geonet,
    peer.read_at2,
)
_OTHER_MOTIONS = {".vt2": "velocity", ".vel": "velocity", ".dt2": "displacement", ".dis": "displacement"}
_PLAIN_SUFFIXES = {".at2", ".txt", ".dat", ".csv", ".tsv", ".acc", ".asc", ".v2", ".v2c", ".smc", ".prn", ".th"}
_PLAIN_SUFFIXES |= {".v1", ".v1a", ".v2a", ".xlsx"}
_PLAUSIBLE_PEAKS_IN_G = (0.005, 2.5)
_STEPS = (1e-5, 0.2)


def read_record(
    path: str | Path,
    *,
    dt: float | None = None,
    units: str | None = None,
    channel: int | None = None,
    wrapped: bool = False,
) -> Record:
    """One channel of a ground motion file, whose format is recognised by its content.

    Give `dt` (s), `units` and `channel` (from 1) where the file does not settle them, and `wrapped` for rows of
    one series that could be taken for channels. Nothing is guessed: what stays open is an `InputError`.
    """
    file = open_record_file(Path(path), ReadOptions(dt, units, channel, wrapped))
    return file.record(file.chosen())


@dataclass(frozen=True, eq=False)
class RecordFile:
    """A file that has been read, whose channels count from 1."""

    path: Path
    options: ReadOptions
    contents: Contents
    origin: RecordOrigin

    def chosen(self) -> int:
        """The channel that the options name, or the only one."""
        channels, number = self.contents.channels, self.options.channel
        if number is None and len(channels) == 1:
            return 1
        if number is not None and 1 <= number <= len(channels):
            return number
        cause = f"has {len(channels)} channels" if number is None else f"has no channel {number}"
        raise InputError(f"{self.path}: {cause}; choose among {self._listed()} with --channel (`channel` in a study)")

    def _listed(self) -> str:
        entries = []
        for number, channel in enumerate(self.contents.channels[:12], 1):
            words = [channel.label] if channel.label else []
            if channel.vertical:
                words.append("vertical")
            entries.append(f"{number} ({', '.join(words)})" if words else str(number))
        return ", ".join(entries)

    def for_a_pair(self) -> list[int]:
        """All channels, if the file tells which two are one instrument's horizontal ones; otherwise the chosen one."""
        channels = self.contents.channels
        if self.options.channel is not None or len(channels) == 1:
            return [self.chosen()]
        level = [channel.label for channel in channels if not channel.vertical]
        if len(level) == 2 and (len(channels) == 3 or (len(channels) == 2 and are_square(*level))):
            return list(range(1, len(channels) + 1))
        raise InputError(
            f"{self.path}: does not tell which of its channels {self._listed()} are a horizontal pair; in a study "
            "name them with `channel` and `across_channel`, or take one alone with `channel` (--channel)"
        )

    def for_a_suite(self) -> list[int]:
        """All three components of one instrument, if the file tells which is vertical; otherwise the chosen one."""
        verticals = [channel.vertical for channel in self.contents.channels]
        is_one_instrument = len(verticals) == 3 and sum(verticals) == 1
        return [1, 2, 3] if is_one_instrument and self.options.channel is None else [self.chosen()]

    def is_vertical(self, number: int) -> bool:
        channels = self.contents.channels
        is_plain = self.contents.format in plain.FORMATS or not channels[0].label
        return channels[number - 1].vertical or (len(channels) == 1 and is_plain and is_named_vertical(self.path.name))

    def name(self, number: int) -> str:
        name = self.path.stem if self.path.suffix.lower() in _PLAIN_SUFFIXES else self.path.name
        channels = self.contents.channels
        if len(channels) == 1:
            return name
        label = channels[number - 1].label or f"channel {number}"
        return f"{name} {label}"

    def record(self, number: int) -> Record:
        """That channel in SI. Its doubts are given as warnings."""
        path = self.path
        contents = self.contents
        channel = self.contents.channels[number - 1]
        try:
            unit, factor = _unit(channel, self.options.units)
            step, values, timing = _even_samples(channel, self.options.dt)
        except InputError as error:
            raise InputError(f"{path}: {error}") from error
        peak = float(np.abs(values).max()) * factor / GRAVITY
        if peak == 0:
            raise InputError(f"{path}: holds only zeros; check the file and the channel")
        doubts = [*contents.warnings, *self._direction_doubts(number)]
        if not _PLAUSIBLE_PEAKS_IN_G[0] <= peak <= _PLAUSIBLE_PEAKS_IN_G[1]:
            doubts.append(f"read in {unit}, its peak is {peak:.3g} g, implausible for a strong motion; check the unit")
        for doubt in doubts:
            warn(f"{path}: {doubt}")
        notes = [f"read as {contents.format}, in {unit}", *contents.notes, *timing]
        if len(contents.channels) > 1:
            notes.append(f"channel {number} of {len(contents.channels)}")
        return Record(self.name(number), step, values * factor, source=str(path), notes=tuple(notes))

    def _direction_doubts(self, number: int) -> list[str]:
        channels = self.contents.channels
        channel = channels[number - 1]
        if self.is_vertical(number):
            what = f"channel '{channel.label}' is" if channel.vertical else "its name says that it is"
            return [f"{what} vertical, but records are applied horizontally"]
        untold = len(channels) == 3 and not any(one.vertical for one in channels)
        if untold and channel is min(channels, key=lambda one: float(one.values.std())):
            return [f"channel {number} is the weakest of three, so it may be the vertical one; the file does not say"]
        return []


def open_record_file(path: Path, options: ReadOptions) -> RecordFile:
    """Raises `NotARecordError` if it plainly holds something else."""
    text = read_data(path, words_matter=False)
    try:
        if not text or text.isspace():
            raise InputError("is empty; check the path")
        if motion := _OTHER_MOTIONS.get(path.suffix.lower()):
            raise NotARecordError(f"holds {motion}, as its suffix says; give the record's acceleration file")
        _refuse_length(max(text.count("\n") - 1000, _least_samples(text)))
        lines = plain_characters(text).split("\n")
        contents = next(filter(None, (reader(lines) for reader in _READERS)), None) or plain.read_plain(lines, options)
    except InputError as error:
        raise type(error)(f"{path}: {error}") from error
    return RecordFile(path, options, contents, origin_of(lines))


def _least_samples(text: str) -> int:
    """A bound that spares parsing a huge file: no format has more than twelve numbers for each sample."""
    return text.count(".") // 12


def _refuse_length(samples: float) -> None:
    limits.refuse_above(limits.RECORD_SAMPLES, samples, "samples", "cut the file to the strong motion")


def _unit(channel: Channel, given: str | None) -> tuple[str, float]:
    unit = channel.unit or given
    if unit is None:
        raise InputError(
            f"does not state its unit (its peak is {np.abs(channel.values).max():.4g}); "
            "give it with --units (`units` in a study), such as g, m/s2 or cm/s2"
        )
    factor = unit_factor(unit, Kind.ACCELERATION)
    if given and not math.isclose(factor, unit_factor(given, Kind.ACCELERATION)):
        raise InputError(f"states that it is in {unit}, not {given}; remove --units (`units` in a study)")
    return unit, factor


def _even_samples(channel: Channel, given: float | None) -> tuple[float, Array, tuple[str, ...]]:
    """The step, the values at it, and a note if they were resampled."""
    _refuse_length(len(channel.values))
    if len(channel.values) < 2:
        raise InputError("has only one sample; check the file")
    step = channel.dt or given
    if step is None and channel.times is not None:
        step = _round_step(float(np.median(np.diff(np.unique(channel.times)))))
    if step is None:
        raise InputError("does not state its time step; give it in seconds with --dt (`dt` in a study)")
    if not _STEPS[0] <= step <= _STEPS[1]:
        raise InputError(
            f"a time step of {step:g} s is outside {_STEPS[0]:g} to {_STEPS[1]:g} s; "
            "times, and --dt (`dt` in a study), are in seconds"
        )
    if given is not None and not math.isclose(step, given, rel_tol=1e-3):
        raise InputError(
            f"has a time step of {step:g} s, not {given:g} s; remove --dt (`dt` in a study). "
            "To change the speed of a record, use `time_scale`"
        )
    if channel.times is None:
        return step, channel.values, ()
    times = channel.times - channel.times[0]
    _refuse_length(times[-1] / step)
    samples = math.floor(times[-1] / step + 1e-6) + 1
    values = np.interp(np.arange(samples) * step, times, channel.values)
    if len(values) < 2:
        raise InputError(f"is shorter than one step of {step:g} s; give a shorter one with --dt (`dt` in a study)")
    steps = np.diff(times)
    note = f"{len(times)} samples at uneven steps of {steps.min():.3g} to {steps.max():.3g} s resampled at {step:g} s"
    return step, values, (note,)


def _round_step(usual: float) -> float:
    """The longest of 1, 2 and 5 times a power of ten that is no more than half the usual step."""
    decade = 10.0 ** math.floor(math.log10(max(usual / 2, 1e-9)) + 1e-6)
    longest = usual / 2 * (1 + 1e-6)
    size = next((size for size in (5, 2) if size * decade <= longest), 1)
    return float(f"{decade * size:.1g}")
