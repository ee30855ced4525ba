"""Reads a record of any known format."""

import math
from pathlib import Path

import numpy as np

from dampframe import limits
from dampframe.arrays import Array
from dampframe.errors import InputError, warn
from dampframe.motions.formats import america, europe, japan, peer, plain
from dampframe.motions.formats.contents import Channel, Contents, ReadOptions
from dampframe.motions.record import Record
from dampframe.textfiles import plain_characters, read_text
from dampframe.units import GRAVITY, Kind, unit_factor

__all__ = ["ReadOptions", "read_record"]

_READERS = (
    japan.read_knet,
    japan.read_jma,
    europe.read_esm,
    europe.read_itaca,
    america.read_cosmos,
    america.read_csmip,
    america.read_smc,
    peer.read_at2,
)
_OTHER_MOTIONS = {".vt2": "velocity", ".vel": "velocity", ".dt2": "displacement", ".dis": "displacement"}
_PLAIN_SUFFIXES = {".at2", ".txt", ".dat", ".csv", ".tsv", ".acc", ".asc", ".v2", ".v2c", ".smc", ".prn", ".th"}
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
    path = Path(path)
    text = read_text(path, words_matter=False)
    try:
        contents = _contents(text, path, ReadOptions(dt, units, channel, wrapped))
        chosen = _choose(contents, channel)
        unit, factor = _unit(chosen, units)
        step, values, timing = _even_samples(chosen, dt)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    peak = float(np.abs(values).max()) * factor / GRAVITY
    if peak == 0:
        raise InputError(f"{path}: holds only zeros; check the file and the channel")
    warnings = list(contents.warnings)
    if not _PLAUSIBLE_PEAKS_IN_G[0] <= peak <= _PLAUSIBLE_PEAKS_IN_G[1]:
        warnings.append(f"read in {unit}, its peak is {peak:.3g} g, implausible for a strong motion; check the unit")
    if chosen.vertical:
        warnings.append(f"channel '{chosen.label}' is vertical, but records are applied horizontally")
    for warning in warnings:
        warn(f"{path}: {warning}")
    name = path.stem if path.suffix.lower() in _PLAIN_SUFFIXES else path.name
    notes = [f"read as {contents.format}, in {unit}", *contents.notes, *timing]
    if len(contents.channels) > 1:
        name = f"{name} {chosen.label or f'channel {channel}'}"
        notes.append(f"channel {channel} of {len(contents.channels)}")
    return Record(name, step, values * factor, source=str(path), notes=tuple(notes))


def _contents(text: str, path: Path, options: ReadOptions) -> Contents:
    if not text or text.isspace():
        raise InputError("is empty; check the path")
    if motion := _OTHER_MOTIONS.get(path.suffix.lower()):
        raise InputError(f"holds {motion}, as its suffix says; give the record's acceleration file")
    _refuse_length(max(text.count("\n") - 1000, _least_samples(text)))
    lines = plain_characters(text).split("\n")
    for reader in _READERS:
        if contents := reader(lines):
            return contents
    return plain.read_plain(lines, options)


def _least_samples(text: str) -> int:
    """A bound that spares parsing a huge file: no format has more than twelve numbers for each sample."""
    return text.count(".") // 12


def _refuse_length(samples: float) -> None:
    limits.refuse_above(limits.RECORD_SAMPLES, samples, "samples", "cut the file to the strong motion")


def _choose(contents: Contents, number: int | None) -> Channel:
    channels = contents.channels
    if number is None and len(channels) == 1:
        return channels[0]
    if number is not None and 1 <= number <= len(channels):
        return channels[number - 1]
    listed = ", ".join(f"{at} ({one.label})" if one.label else str(at) for at, one in enumerate(channels[:12], 1))
    cause = f"has {len(channels)} channels" if number is None else f"has no channel {number}"
    raise InputError(f"{cause}; choose among {listed} with --channel (`channel` in a study)")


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
    values = np.interp(np.arange(math.floor(times[-1] / step + 1e-6) + 1) * step, times, channel.values)
    if len(values) < 2:
        raise InputError(f"is shorter than one step of {step:g} s; give a shorter one with --dt (`dt` in a study)")
    steps = np.diff(times)
    note = f"{len(times)} samples at uneven steps of {steps.min():.3g} to {steps.max():.3g} s resampled at {step:g} s"
    return step, values, (note,)


def _round_step(usual: float) -> float:
    """The longest of 1, 2 and 5 times a power of ten that is no more than half the usual step."""
    decade = 10.0 ** math.floor(math.log10(max(usual / 2, 1e-9)) + 1e-6)
    return float(f"{decade * next((size for size in (5, 2) if size * decade <= usual / 2 * (1 + 1e-6)), 1):.1g}")
