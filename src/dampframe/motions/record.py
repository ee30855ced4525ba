"""One component of ground acceleration."""

from dataclasses import dataclass, replace

import numpy as np

from dampframe.arrays import Array


@dataclass(frozen=True, eq=False)
class Record:
    """Ground acceleration in m/s2 at equal steps of `dt` seconds, the first sample at time zero.

    `scale` is the factor that has been applied to the source's values, and `notes` tell what else was done to them.
    """

    name: str
    dt: float
    acceleration: Array
    scale: float = 1.0
    source: str = ""
    notes: tuple[str, ...] = ()

    @property
    def duration(self) -> float:
        return (len(self.acceleration) - 1) * self.dt

    def scaled(self, factor: float) -> "Record":
        """This record times `factor`."""
        return Record(self.name, self.dt, self.acceleration * factor, self.scale * factor, self.source, self.notes)

    def changed(self, note: str, acceleration: Array | None = None) -> "Record":
        """This record with one more note, and with other values if they are given."""
        values = self.acceleration if acceleration is None else acceleration
        return replace(self, acceleration=values, notes=(*self.notes, note))

    @property
    def times(self) -> Array:
        return np.arange(len(self.acceleration), dtype=float) * self.dt

    @property
    def velocity(self) -> Array:
        """Ground velocity in m/s, from rest."""
        return integrate(self.acceleration, self.dt)[0]

    @property
    def displacement(self) -> Array:
        """Ground displacement in m, from rest."""
        return integrate(self.acceleration, self.dt)[1]


def integrate(acceleration: Array, dt: float) -> tuple[Array, Array]:
    """Velocity and displacement from rest, exact for an acceleration that is linear between samples."""
    before, after = acceleration[:-1], acceleration[1:]
    velocity = np.concatenate([[0.0], np.cumsum(before + after) * dt / 2])
    return velocity, np.concatenate([[0.0], np.cumsum(velocity[:-1] * dt + (2 * before + after) * dt**2 / 6)])
