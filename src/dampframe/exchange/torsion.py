"""How much a 3D building twists, which its plane frames on common floors cannot show."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse.linalg import splu

from dampframe.basics.arrays import Array
from dampframe.basics.phrases import named_stories
from dampframe.basics.tables import Column, Table, story_column
from dampframe.basics.units import Kind
from dampframe.design.lateral_forces import story_shears
from dampframe.mesh.elements import Part
from dampframe.mesh.model import build_model
from dampframe.structure.building import Building

EDGE_LIMIT = 1.1


@dataclass(frozen=True, eq=False)
class Resistance:
    """The `stiffness` (frame, story) of each single frame of one direction, at its `positions` across it."""

    positions: Array
    stiffness: Array

    @property
    def centre(self) -> Array:
        return np.asarray(self.positions @ self.stiffness / self.stiffness.sum(axis=0))

    @property
    def arms(self) -> Array:
        """(frame, story), from the centre."""
        return np.subtract.outer(self.positions, self.centre)

    @property
    def twisting(self) -> Array:
        """Each story's stiffness against rotation about the centre."""
        return np.asarray((self.stiffness * self.arms**2).sum(axis=0))


@dataclass(frozen=True, eq=False)
class Torsion:
    """By story, across the direction. `mass_centre` is the line of the story's shear, and `gyration` the radius of
    gyration of the floor on top of it. `edge_ratio` is the largest drift of a frame over that without twisting."""

    across: str
    mass_centre: Array
    stiffness_centre: Array
    torsional_radius: Array
    gyration: Array
    edge_ratio: Array
    counts_crossing_frames: bool

    @property
    def eccentricity(self) -> Array:
        return np.asarray(self.mass_centre - self.stiffness_centre)

    def document(self) -> dict[str, Array]:
        keys = ("mass_centre", "stiffness_centre", "eccentricity", "torsional_radius", "gyration", "edge_ratio")
        return {key: getattr(self, key) for key in keys}

    def table(self) -> Table:
        lengths = {
            f"Centre of mass, {self.across}": self.mass_centre,
            f"Centre of stiffness, {self.across}": self.stiffness_centre,
            "Eccentricity": self.eccentricity,
            "Torsional radius": self.torsional_radius,
            "Radius of gyration": self.gyration,
        }
        columns = [Column(heading, values.round(4) + 0.0, Kind.LENGTH) for heading, values in lengths.items()]
        note = "The edge ratio is the largest drift of a frame with twisting, over that of this study, which has none."
        note += "" if self.counts_crossing_frames else " The other direction's frames cannot be read, and do not count."
        edge = Column("Edge ratio", self.edge_ratio, Kind.NUMBER)
        return Table("torsion", "Eccentricity", [story_column(len(self.edge_ratio)), *columns, edge], note)

    def cautions(self) -> list[str]:
        found = []
        if (twisted := np.flatnonzero(self.edge_ratio > EDGE_LIMIT)).size:
            found.append(
                f"torsion matters in {named_stories(twisted + 1)}: the outer frame drifts up to "
                f"{self.edge_ratio.max():.2f} times as much as this study shows; import with "
                "--direction both, or `run` leaves torsion as not checked"
            )
        if (soft := np.flatnonzero(self.torsional_radius < self.gyration)).size:
            found.append(
                f"torsion matters in {named_stories(soft + 1)}: the torsional radius is below the radius of gyration, "
                "so the building twists more easily than it sways; import with --direction both"
            )
        return found


def _lateral_forces(building: Building) -> Array:
    return np.asarray(np.multiply(building.floor_masses, building.floors.levels))


def resistance(building: Building, positions: Sequence[Sequence[float]]) -> Resistance:
    """A frame's stiffness is its story shear over the drift, under forces that grow with mass and height.

    Its sign is left out, since the shear reverses below a floor that walls or springs hold.
    """
    mesh = build_model(building).mesh
    basic = mesh.elastic_stiffness * (mesh.parts != Part.P_DELTA)[:, None, None]
    displacements = splu(mesh.assemble(basic)).solve(mesh.from_floors(_lateral_forces(building)))
    shears = np.einsum("seb,ebc,ec->es", mesh.shear_share, basic, mesh.deformations(displacements))
    owners = [number for number, frame in enumerate(building.frames) for _ in frame.members]
    owners += [number for number, frame in enumerate(building.frames) for _ in frame.devices]
    drifts = np.abs(np.diff(mesh.at_floors(displacements), prepend=0.0))
    belongs = np.eye(len(building.frames))[owners].T  # (frame, element)
    frame_shears = belongs @ shears[: len(owners)]
    sways = drifts > 0
    stiffness = np.abs(frame_shears / np.where(sways, drifts, np.inf))
    stiffness = np.where(sways, stiffness, 1e30)  # a story that the ground holds
    rows = [stiffness[number] / len(copies) for number, copies in enumerate(positions) for _ in copies]
    return Resistance(np.concatenate(positions), np.array(rows))


def torsion(
    building: Building, axis: int, along: Resistance, crossing: Resistance | None, masses: Array, lumps: Array
) -> Torsion:
    """Each story as a rigid floor on springs. A frame's stiffness k lies at d from the centre of stiffness.

        eccentricity       e = the line of the story's shear, from that centre
        torsional radius   r^2 = sum(k d^2) of both directions/sum(k) of this one
        edge ratio         1 + the largest e d/r^2

    `masses` are (floor, lump), and `lumps` has each one's X, Y and own squared radius of gyration.
    """
    places, own_squares = lumps[:, :2], lumps[:, 2]
    floor_masses = masses.sum(axis=1)
    centres = masses @ places / floor_masses[:, None]
    squares = ((places - centres[:, None]) ** 2).sum(axis=-1) + own_squares
    rotary_masses = (masses * squares).sum(axis=1)
    gyration = np.sqrt(np.maximum(rotary_masses / floor_masses, 0.0))

    forces = _lateral_forces(building)
    shear_line = story_shears(forces * centres[:, 1 - axis]) / story_shears(forces)
    eccentricity = shear_line - along.centre
    twisting = along.twisting + (crossing.twisting if crossing else 0.0)
    radius = np.sqrt(np.maximum(twisting / along.stiffness.sum(axis=0), 1e-12))
    added_drifts = along.arms * eccentricity / radius**2
    edge_ratio = 1 + np.where(along.stiffness != 0, added_drifts, 0.0).max(axis=0)
    return Torsion("YX"[axis], shear_line, along.centre, radius, gyration, edge_ratio, crossing is not None)
