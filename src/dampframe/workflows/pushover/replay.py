"""A pushover that follows the roof displacements of a test, and its loops against the test's."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from dampframe.analysis.results import Pushover
from dampframe.analysis.settings import PushoverSettings
from dampframe.assessment.fitting.cyclic_test import LoopMeasures, measure_loops, sound_length, turning_points
from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, warn
from dampframe.basics.tables import Column, Quantity, Table
from dampframe.basics.units import Kind
from dampframe.motions.cyclic_tests import CyclicTest, read_cyclic_test
from dampframe.study.overrides import at_key
from dampframe.workflows.patterns import height_above_ground
from dampframe.workflows.project import Project


@dataclass(frozen=True, eq=False)
class Replay:
    """The `test` and the push that follows it. Both measures are of the cycles before the test lost a fifth of its
    strength; they are None if it has no forces, and the model's also if the push stopped sooner."""

    test: CyclicTest
    pushover: Pushover
    measured: LoopMeasures | None = None
    modelled: LoopMeasures | None = None

    @property
    def ratios(self) -> LoopMeasures | None:
        """The model's measures over the test's."""
        return self.modelled.over(self.measured) if self.modelled and self.measured else None

    def document(self) -> dict[str, Any]:
        push = self.pushover
        by_source = {"test": self.measured, "model": self.modelled, "ratios": self.ratios}
        return {
            "name": self.test.name,
            "completed": push.completed,
            "message": push.message,
            "roof_displacement": push.roof_displacement,
            "base_shear": push.base_shear,
            **{key: measures and asdict(measures) for key, measures in by_source.items()},
        }

    def table(self) -> Table:
        own = self.modelled
        if not self.measured and len(self.pushover.base_shear) > 1:
            own = measure_loops(self.pushover.roof_displacement, self.pushover.base_shear)
        columns = [Column("Measure", ["Peak shear", "Secant stiffness at 75% of the peak", "Work of all cycles"])]
        kinds = (Kind.FORCE, Kind.STIFFNESS, Kind.ENERGY)
        for heading, measures in (("Test", self.measured), ("Model", own)):
            if measures:
                columns.append(Column(heading, list(map(Quantity, asdict(measures).values(), kinds))))
        if self.ratios:
            columns.append(Column("Model over test", list(asdict(self.ratios).values()), Kind.NUMBER))
        note = "Over the whole cycles before the test lost 20% of its strength." if self.measured else ""
        return Table("replay", f"Replay of {self.test.name}", columns, note)

    def curve_table(self) -> Table:
        push = self.pushover
        columns = [
            Column("Roof displacement", push.roof_displacement, Kind.LENGTH),
            Column("Base shear", push.base_shear, Kind.FORCE),
        ]
        return Table("replay_curve", f"Replay of {self.test.name}: the model's loops", columns)


def read_replayed_test(project: Project) -> CyclicTest | None:
    """The test that `[pushover.replay]` names, if it does."""
    table = project.study.spec.pushover.replay
    if table is None:
        return None
    if project.building.is_whole:
        raise InputError("pushover.replay: follows the test of a plane frame; remove it, or the frames' positions")
    columns = [str(column) for column in table.columns or ()]
    with at_key("pushover.replay"):
        try:
            test = read_cyclic_test(table.file, table.units, columns, needs_force=False)
        except InputError as error:
            message = str(error).replace("--units", "`units` (--replay-units)").replace("--columns", "`columns`")
            raise InputError(message) from error
        if test.is_material:
            raise InputError(f"{table.file}: holds strains and stresses; give the roof's displacement and base shear")
        if not 0 < np.abs(test.deformation).max() < height_above_ground(project.building) / 2:
            raise InputError(f"{table.file}: its displacements are all zero, or pass half the height; check their unit")
    return test


def replay(project: Project, test: CyclicTest, forces: Array) -> Replay:
    """Pushes the building with its dampers to each turning point of the test, under floor `forces` of these sizes."""
    moved, force, building = test.deformation, test.force, project.building
    sound = len(moved) if force is None else sound_length(moved, force)
    points = sorted({*turning_points(moved), sound - 1})
    steps = project.study.spec.pushover.steps
    settings = PushoverSettings(tuple(moved[points].tolist()), tuple(forces.tolist()), steps)
    push = project.analyses.pushovers({"replay": ("nominal", settings)})["replay"]
    if force is None:
        return Replay(test, push)
    if moved @ force < 0:
        warn(f"pushover.replay: the forces of {test.name} oppose its displacements; reverse the sign of one column")
    p_delta = -building.p_delta_stiffness[0] if building.stories == 1 else 0.0
    measured = measure_loops(moved[:sound], force[:sound], p_delta)
    # The push has steps of its own, so its end is matched to the test's by the length of the roof's path.
    sound_turns = moved[[point for point in points if point < sound]]
    travel = np.abs(np.diff(sound_turns, prepend=0.0)).sum()
    travelled = np.cumsum(np.abs(np.diff(push.roof_displacement, prepend=0.0)))
    end = int(np.searchsorted(travelled, travel * (1 - 1e-9))) + 1
    if end > len(travelled):
        return Replay(test, push, measured)
    modelled = measure_loops(push.roof_displacement[:end], push.base_shear[:end], p_delta)
    return Replay(test, push, measured, modelled)
