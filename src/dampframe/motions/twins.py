"""Agencies give a motion both as recorded and corrected. A suite must count it once."""

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import quietly
from dampframe.motions.reading import RecordFile
from dampframe.motions.record import Record

FileChannel = tuple[RecordFile, int]

_LIKE_PEAKS = 2.0  # the largest ratio of the two peaks
_LIKE_SHAPES = 0.9  # the least correlation


def raw_twins(channels: list[FileChannel]) -> list[FileChannel]:
    """The uncorrected channels whose motion is also there corrected: under the same name, or with the same shape."""
    raw = [channel for channel in channels if channel[0].contents.is_uncorrected]
    corrected = [channel for channel in channels if channel not in raw]
    if not (raw and corrected):
        return []
    with quietly():
        records = {(file, number): file.record(number) for file, number in channels}
    return [
        twin
        for twin in raw
        if any(
            _name(twin) == _name(channel) or _is_one_motion(records[twin], records[channel]) for channel in corrected
        )
    ]


def _name(channel: FileChannel) -> tuple[str, str]:
    file, number = channel
    return str(file.path.with_suffix("")).casefold(), file.contents.channels[number - 1].label.casefold()


def _is_one_motion(raw: Record, corrected: Record) -> bool:
    """Correction filters a motion, and may resample it, trim it, or pad its start."""
    from scipy.signal import correlate

    if not 1 / _LIKE_PEAKS < np.ptp(raw.acceleration) / np.ptp(corrected.acceleration) < _LIKE_PEAKS:
        return False
    step = max(raw.dt, corrected.dt)
    first, second = _about_its_mean(raw, step), _about_its_mean(corrected, step)
    best = np.abs(correlate(first, second)).max()
    return bool(best > _LIKE_SHAPES * np.linalg.norm(first) * np.linalg.norm(second))


def _about_its_mean(record: Record, step: float) -> Array:
    values = np.interp(np.arange(0.0, record.duration + step / 2, step), record.times, record.acceleration)
    return np.asarray(values - values.mean())
