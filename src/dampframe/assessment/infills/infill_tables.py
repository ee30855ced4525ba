"""The masonry infills as they were modelled, and what became of them."""

from collections.abc import Iterator, Sequence

import numpy as np

from dampframe.assessment.suite import SuiteResponse
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind
from dampframe.structure.building import Building
from dampframe.structure.infills import Infill
from dampframe.structure.short_columns import limited_by

_STATES = ("uncracked", "cracked", "past its peak", "at its residual strength")


def infill_properties(building: Building) -> Table:
    """A row for the infills of one frame and story that are alike."""
    groups: dict[tuple[object, ...], list[Infill]] = {}
    for frame in building.frames:
        for infill in frame.infills:
            groups.setdefault((frame.name, infill.story, infill.law, infill.solid, infill.opening), []).append(infill)
    infills = [group[0] for group in groups.values()]
    columns = [
        Column("Frame", [key[0] for key in groups]),
        Column("Story", [infill.story for infill in infills]),
        Column("Bays", [", ".join(str(infill.bay) for infill in group) for group in groups.values()]),
        Column("Thickness", [infill.thickness for infill in infills], Kind.DIMENSION),
        Column("Opening", [infill.opening for infill in infills], Kind.RATIO),
        Column("lambda H", [infill.solid.relative_stiffness for infill in infills], Kind.NUMBER),
        Column("Strut width", [infill.solid.width for infill in infills], Kind.DIMENSION),
        Column("Limited by", [limited_by(infill) for infill in infills]),
        Column("Strut strength", [infill.law.peak[1] for infill in infills], Kind.FORCE),
        Column("Horizontal strength", [infill.law.peak[1] * infill.panel.lever for infill in infills], Kind.FORCE),
        Column(
            "Horizontal stiffness", [infill.law.stiffness * infill.panel.lever**2 for infill in infills], Kind.STIFFNESS
        ),
    ]
    note = "For one infill. The width is that of the infill without its opening; strengths and stiffness include it."
    return Table("input_infills", "Masonry infills", columns, note)


def damage_state(infill: Infill, drift: float) -> str:
    """In words, after a peak racking of `drift`."""
    return _STATES[int(np.searchsorted(infill.drifts, abs(drift)))]


def infill_demands(building: Building, suite: SuiteResponse) -> Iterator[Table]:
    """Each infill's peaks in the histories, if there are infills."""
    infills: Sequence[Infill] = building.infills
    if not infills:
        return
    drifts = np.asarray(suite.value(lambda response: response.peak.infill_drift))
    energies = np.asarray(suite.value(lambda response: response.infill_energy))
    cracked = drifts > [infill.drifts[0] for infill in infills]
    columns = [
        Column("Infill", [infill.name.removesuffix(", infill") for infill in infills]),
        Column("Racking", drifts, Kind.RATIO),
        Column("State", [damage_state(infill, drift) for infill, drift in zip(infills, drifts, strict=True)]),
        Column("Shear", suite.value(lambda response: response.peak.infill_shear), Kind.FORCE),
        Column("Energy", np.where(cracked | (energies > 1e-3 * energies.max()), energies, 0.0), Kind.ENERGY),
    ]
    note = (
        "Racking is the story's drift ratio, less the tilt of the bay. Shear is that of one infill, energy that of all "
        "its copies in identical frames."
    )
    yield Table("history_infills", f"Masonry infills ({suite.basis})", columns, note)
