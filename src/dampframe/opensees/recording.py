"""Reads every step of a history through binary recorders, which cost a tenth of what polling does."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from dampframe.basics.arrays import Array, Indices
from dampframe.mesh.damping import DampingCoefficients, stiffness_factors
from dampframe.mesh.model import Model
from dampframe.mesh.state import State, Steps, by_component
from dampframe.opensees import fibers
from dampframe.opensees.commands import Argument
from dampframe.opensees.engine import LoadedOpenSees


class DampingForces:
    """The forces of stiffness-proportional damping, stretch by stretch: q = beta k B v in each element.

    A step is solved with the tangent of the step before; OpenSees would report the force with the new one.
    `initial` and `settled` are the elements' basic stiffnesses before and after gravity.
    """

    def __init__(self, model: Model, damping: DampingCoefficients, initial: Array, settled: Array) -> None:
        self._mesh = model.mesh
        self._factor = stiffness_factors(model, damping)[:, None]
        damped = np.flatnonzero(self._factor)
        self.changing = np.intersect1d(damped, model.inelastic) if damping.tangent else damped[:0]
        """The elements whose tangent must be recorded."""
        self._constant = np.setdiff1d(damped, self.changing)
        self._constant_stiffness, self._last_tangents = initial[self._constant], settled[self.changing]

    def of(self, velocities: Array, tangents: Array) -> Array:
        """(step, element, 3), from the tangents of the `changing` elements at the end of each step."""
        rates = self._factor * self._mesh.deformations(velocities)
        before = np.concatenate([self._last_tangents[None], tangents[:-1]])
        self._last_tangents = tangents[-1]
        forces = np.zeros_like(rates)
        forces[:, self.changing] = np.einsum("teij,tej->tei", before, rates[:, self.changing])
        by_element = rates[:, self._constant].swapaxes(0, 1)
        forces[:, self._constant] = (by_element @ self._constant_stiffness).swapaxes(0, 1)
        return forces


class Recorders:
    """Records a stretch of steps at a time into `folder`, so that neither disk nor memory grows with the record."""

    def __init__(self, engine: LoadedOpenSees, folder: Path, damping: DampingForces) -> None:
        self._engine, self._folder, self._damping = engine, folder, damping
        self._requests: dict[str, tuple[int, tuple[Argument, ...]]] = {}
        """By a file's name: the values in each of its rows, and the recorder's arguments."""
        self._request_nodes()

        everything = np.arange(engine.model.frame_element_count)
        self._is_member = engine.model.bends[everything]
        self._request_elements("member_forces", everything[self._is_member], 3, "basicForce")
        self._request_elements("spring_forces", everything[~self._is_member], 1, "basicForce")

        changing = damping.changing
        self._tangent_is_member = self._is_member[changing]
        self._request_elements("member_tangents", changing[self._tangent_is_member], 9, "basicStiffness")
        self._request_elements("spring_tangents", changing[~self._tangent_is_member], 1, "basicStiffness")
        self._section_columns = self._request_end_sections()

    def _request_nodes(self) -> None:
        mesh = self._engine.model.mesh
        node_tags, ways = mesh.equation_nodes.T
        for way in range(3):
            tags = node_tags[ways == way].tolist()
            for quantity in ("disp", "vel"):
                self._requests[f"{quantity}{way}"] = (len(tags), ("Node", "-node", *tags, "-dof", way + 1, quantity))
        floors = mesh.floor_unknown_tags[1:].tolist()
        self._requests["accel"] = (1 + len(floors), ("Node", "-time", "-node", *floors, "-dof", 1, "accel"))

    def _request_elements(self, name: str, indices: Indices, width: int, response: str) -> None:
        tags = (indices + 1).tolist()
        self._requests[name] = (width * len(tags), ("Element", "-ele", *tags, response))

    def _request_end_sections(self) -> Indices:
        """Gives the columns of each fiber member's strain and curvature. A section with shear has a third one."""
        tags = (self._engine.model.members.fiber + 1).tolist()
        deformations = [self._engine.ops.eleResponse(tag, "section", "1", "deformation") for tag in tags]
        widths = np.array([len(values) for values in deformations], dtype=np.int64)
        for end, point in enumerate((1, fibers.POINTS)):
            request = ("Element", "-ele", *tags, "section", str(point), "deformation")
            self._requests[f"sections{end}"] = (int(widths.sum()), request)
        firsts = np.cumsum(widths) - widths
        return np.asarray(firsts[:, None] + np.arange(2))

    @contextmanager
    def recording(self) -> Iterator[None]:
        ops = self._engine.ops
        for name, (width, (kind, *request)) in self._requests.items():
            (self._folder / name).unlink(missing_ok=True)
            if width:
                ops.recorder(kind, "-binary", str(self._folder / name), *request)
        try:
            yield
        finally:
            ops.remove("recorders")

    def read(self, at_least: int) -> Steps:
        """The last stretch, of which `at_least` so many steps are known to have been taken."""
        tables = {name: self._table(name, width) for name, (width, _) in self._requests.items() if width}
        count = len(tables["accel"])
        if count < at_least or any(len(table) != count for table in tables.values()):
            raise OSError(errno.ENOSPC, "OpenSees's output was cut short; is the disk full?", str(self._folder))
        tables |= {name: np.zeros((count, 0)) for name in self._requests if name not in tables}

        forces = np.zeros((count, len(self._engine.model.names), 3))
        forces[:, np.flatnonzero(self._is_member)] = tables["member_forces"].reshape(count, -1, 3)
        forces[:, np.flatnonzero(~self._is_member), 0] = tables["spring_forces"]
        tangents = np.zeros((count, len(self._tangent_is_member), 3, 3))
        tangents[:, self._tangent_is_member] = tables["member_tangents"].reshape(count, -1, 3, 3)
        tangents[:, ~self._tangent_is_member, 0, 0] = tables["spring_tangents"]
        sections = np.stack([tables[f"sections{end}"][:, self._section_columns] for end in range(2)], axis=2)
        displacements = np.hstack([tables[f"disp{way}"] for way in range(3)])
        velocities = np.hstack([tables[f"vel{way}"] for way in range(3)])
        self._engine.model.fill_floor_forces(forces, displacements)
        time = tables["accel"][:, 0]
        accelerations = tables["accel"][:, 1:]
        deformations = by_component(self._engine.model.mesh.deformations(displacements))
        state = State(displacements, by_component(forces), sections)
        damping = self._damping.of(velocities, tangents)
        return Steps(time, state, velocities, accelerations, deformations, by_component(damping))

    def _table(self, name: str, width: int) -> Array:
        """Each row is its doubles and a line feed."""
        path = self._folder / name
        row = np.dtype([("values", np.float64, (width,)), ("end", np.uint8)])
        return np.array(np.fromfile(path, dtype=row)["values"]) if path.exists() else np.zeros((0, width))
