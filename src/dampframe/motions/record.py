"""Ground acceleration: one horizontal component, or a pair of them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from dampframe.basics.arrays import Array


@dataclass(frozen=True, eq=False)
class Record:
    """Ground acceleration in m/s2 at equal steps of `dt` seconds, the first sample at time zero.

    `scale` is the factor that has been applied to the source's values, and `notes` tell what else was done to them.

    A pair, for a whole building, has its second component `across` the first, a quarter turn counter-clockwise.
    `angle` is the first one's direction, in degrees counter-clockwise from the plan's x. Without it a pair lies along
    the plan's x and y, and a single component is run along each of the building's own axes.
    """

    name: str
    dt: float
    acceleration: Array
    scale: float = 1.0
    source: str = ""
    notes: tuple[str, ...] = ()
    across: "Record | None" = None
    angle: float | None = None

    @property
    def components(self) -> tuple["Record", ...]:
        """Each of a pair's two by itself, or else this record."""
        return (replace(self, across=None), self.across) if self.across else (self,)

    def along(self, direction: float) -> Array:
        """The ground's acceleration along a `direction`, in degrees counter-clockwise from the plan's x."""
        turn = math.radians(direction - (self.angle or 0.0))
        cos, sin = round(math.cos(turn), 15), round(math.sin(turn), 15)
        return cos * self.acceleration + (sin * self.across.acceleration if self.across else 0.0)

    @property
    def duration(self) -> float:
        return (len(self.acceleration) - 1) * self.dt

    def scaled(self, factor: float) -> "Record":
        """This record times `factor`: both components of a pair."""
        across = self.across and self.across.scaled(factor)
        return replace(self, acceleration=self.acceleration * factor, scale=self.scale * factor, across=across)

    def by_component(self, change: Callable[["Record"], "Record"]) -> "Record":
        """This record with a `change` made to each component alone. A pair gets the notes of both changes."""
        if self.across is None:
            return change(self)
        first, second = (change(replace(component, notes=())) for component in self.components)
        added = [
            one if one == other else f"{one} (across: {other})"
            for one, other in zip(first.notes, second.notes, strict=True)
        ]
        return replace(first, notes=(*self.notes, *added), across=second)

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
    moves = velocity[:-1] * dt + (2 * before + after) * dt**2 / 6
    return velocity, np.concatenate([[0.0], np.cumsum(moves)])
