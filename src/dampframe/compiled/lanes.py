"""The elements lie in packs of `LANES`, so that one vector instruction serves several of them.

A pack holds the first number of each of its elements' records, then the second of each, and so on. Compiled code still
reads an element as a record: see `kernels.packs`. This module does not import numba.
"""

from typing import Any

import numpy as np

from dampframe.basics.arrays import Array

LANES = 16
NUMBER_BYTES = 8
_LINE_BYTES = 64  # of the processor's cache


def spread(record: Any) -> Any:
    """The layout of a pack, from that of one element's `record`, whose numbers all have `NUMBER_BYTES`."""
    if not record.names:
        return record
    formats, offsets = zip(*((spread(kind), LANES * offset) for kind, offset in record.fields.values()), strict=True)
    layout = {"names": record.names, "formats": formats, "offsets": offsets, "itemsize": LANES * record.itemsize}
    return np.dtype(layout, align=True)  # type: ignore[call-overload]


def packed(records: Any, layout: Any) -> Any:
    """The `records` in packs of this `layout`. Their number is a multiple of `LANES`."""
    packs = aligned_zeros(len(records) // LANES, layout)
    _numbers(packs)[...] = records.view(np.int64).reshape(len(packs), LANES, -1)
    return packs


def unpacked(packs: Any, record: Any) -> Any:
    """A copy of the elements' records."""
    return _numbers(packs).copy().reshape(-1).view(record)


def floats_of(part: Any) -> Array:
    """A copy, as (element, number), of a part of the packs that has only floats."""
    numbers = part[:, None].view(float).reshape(len(part), -1, LANES)
    return np.asarray(numbers.transpose(0, 2, 1).reshape(len(part) * LANES, -1).copy())


def aligned_zeros(count: int, record: Any) -> Any:
    """Records that start at a line of the processor's cache, so that no vector lies across two."""
    room = np.zeros(count * record.itemsize + _LINE_BYTES, np.uint8)
    return room[-room.ctypes.data % _LINE_BYTES :][: count * record.itemsize].view(record)


def _numbers(packs: Any) -> Any:
    """A view as (pack, lane, number)."""
    return packs.view(np.int64).reshape(len(packs), -1, LANES).transpose(0, 2, 1)
