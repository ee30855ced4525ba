"""Sampling and distances, for what is spread over an area or a line and goes to the nearest member."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from dampframe.basics.arrays import Array

_MOST_PAIRS = 500_000  # of a point and a segment, in memory at once


def cell_centres(polygon: Any, counts: Sequence[float] | Array) -> Array:
    """(cell, 2): the centres that lie in a polygon, of a grid over its bounds with these `counts` in x and y."""
    left, bottom, right, top = polygon.bounds
    xs = left + (right - left) * (np.arange(counts[0]) + 0.5) / counts[0]
    ys = bottom + (top - bottom) * (np.arange(counts[1]) + 0.5) / counts[1]
    centres = np.reshape(np.meshgrid(xs, ys), (2, -1)).T
    return np.asarray(centres[shapely.contains_xy(polygon, *centres.T)])


def in_batches(points: Array, segments: int) -> list[Array]:
    """The points in parts that are small enough to be measured against so many segments."""
    return np.array_split(points, 1 + len(points) * segments // _MOST_PAIRS)


def nearest_on_segments(offsets: Array, chords: Array, first: float = 0.0) -> tuple[Array, Array]:
    """For points p and the segments t c, with t from `first` to 1: the nearest t = p.c/c.c, and the distance |p - t c|.

    `offsets` are p (..., segment, axis), and `chords` are c (segment, axis). A chord of zero is a point.
    """
    squared_lengths = np.maximum((chords**2).sum(axis=-1), 1e-30)
    shares = np.clip((offsets * chords).sum(axis=-1) / squared_lengths, first, 1)
    return shares, np.linalg.norm(offsets - shares[..., None] * chords, axis=-1)
