"""A whole building's centres of mass and of stiffness, as `check` and the report show them."""

from dataclasses import replace

import numpy as np

from dampframe.analysis.centres import FloorCentres, floor_centres
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind
from dampframe.structure.building import Building
from dampframe.structure.plan import AXES


def own_centres(building: Building, *, is_mechanism: bool = False) -> FloorCentres:
    """The centres without the accidental eccentricity. A mechanism has none of stiffness."""
    floors = replace(building.floors, plan=replace(building.floors.plan, accidental_eccentricity=0.0))
    return floor_centres(replace(building, floors=floors), with_stiffness=not is_mechanism)


def centres_table(building: Building) -> Table:
    centres = own_centres(building)

    def by_axis(heading: str, points: Array) -> list[Column]:
        return [
            Column(
                f"{heading}, {axis}",
                [round(value, 3) + 0.0 if np.isfinite(value) else None for value in values],
                Kind.LENGTH,
            )
            for axis, values in zip(AXES, points.T.tolist(), strict=True)
        ]

    columns = [
        Column("Floor", list(range(1, building.stories + 1))),
        *by_axis("Centre of stiffness", centres.stiffness),
        *by_axis("Eccentricity", centres.mass - centres.stiffness),
    ]
    note = (
        "A force at a floor's centre of stiffness does not turn that floor while all is elastic, the dampers included. "
        "The eccentricity is from there to the mass centre, without the accidental one."
    )
    return Table("input_centres", "Centres of stiffness in plan", columns, note)
