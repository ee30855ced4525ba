"""A model as the arrays that the compiled code works on."""

from typing import Any

import numpy as np

from dampframe.basics.arrays import Array, Indices
from dampframe.compiled import records
from dampframe.compiled.lanes import LANES, packed
from dampframe.compiled.law_table import LawTable
from dampframe.mesh.model import Model
from dampframe.structure import hinges
from dampframe.structure.laws import Elastic, Viscous

_ENTRIES = {"axial": (0, 0), "start": (1, 1), "coupling": (1, 2), "end": (2, 2)}


def equations_at_rest(model: Model, positions: Indices) -> records.Equations:
    mesh = model.mesh
    equations = records.Equations(*np.zeros((len(records.Equations._fields), positions[-1] + 1)))
    equations.mass[:] = -1.0
    driven = zip((equations.driven_mass, equations.driven_across), mesh.driven_masses.T, strict=False)
    for target, values in ((equations.mass, mesh.mass), (equations.gravity, mesh.gravity_load), *driven):
        target[positions[:-1]] = values
    return equations


def elements_at_rest(model: Model, positions: Indices, compatibility: Array, fixed: int) -> tuple[Any, LawTable]:
    """The `records.ELEMENT`s, and the table of laws that they point into. Idle ones fill up the last pack.

    Their equations lie at the `positions` (element, 6), of which `fixed` stands for all fixed ones.
    """
    count = len(model.names)
    filled = np.zeros(-(-count // LANES) * LANES, records.ELEMENT)
    elements = filled[:count]
    table = _describe(model, elements)
    for number in range(6):
        term = filled[f"term_{number}"]
        term["equation"] = fixed + np.arange(len(filled)) % LANES
        np.copyto(term["equation"][:count], positions[:, number], "unsafe", positions[:, number] != fixed)
        term["axial"][:count], term["start"][:count], term["end"][:count] = compatibility[:, :, number].T
    for name in ("start_range", "end_range"):
        filled[name][filled["kind"] == records.LINEAR] = -np.inf, np.inf

    elements["trial"]["tangent"] = elements["elastic"]
    members = elements[: model.member_count]
    hinge = (members["kind"] == records.HINGED) * members["count"] / model.members.flexibility
    members["trial"]["start_tangent"] = members["trial"]["end_tangent"] = hinge
    own, cross = members["own_flexibility"] * hinge, members["cross_flexibility"] * hinge
    members["trial"]["inverse"] = 1 / ((1 + own) ** 2 - cross**2)
    elements["committed"] = elements["trial"]
    return filled, table


def make_frame(equations: records.Equations, elements: Any, laws: LawTable) -> records.CompiledFrame:
    """A frame with its own copies of these."""
    run = np.zeros(1, records.RUN)
    run["matrix_rate"], run["has_damping_tangents"] = np.nan, (laws.entries["damping_tangent"] >= 0).any()
    move, residual = np.zeros((2, len(equations.mass) - 1 + LANES))
    load, correction, unit_response = np.zeros((3, len(equations.mass)))
    equations, packs = records.Equations(*np.array(equations)), packed(elements, records.PACK)
    return records.CompiledFrame(
        run, equations, packs, laws.states.copy(), move, load, residual, correction, unit_response
    )


def _describe(model: Model, elements: Any) -> LawTable:
    """Gives the `elements` their kinds, stiffnesses and laws."""
    mesh, members = model.mesh, model.members
    elements["count"] = mesh.counts
    for name, (row, column) in _ENTRIES.items():
        elements["elastic"][name] = mesh.elastic_stiffness[:, row, column]
    of_members, counts = elements[: model.member_count], mesh.counts[: model.member_count]
    of_members["load_rotation"] = members.transverse_load / counts * members.length**2 * members.flexibility / 4
    rigidities = np.array([hinges.shear_rigidity(each.member) or np.inf for each in model.member_elements])
    shear = 1 / (rigidities * members.length)
    of_members["own_flexibility"] = (shear + members.flexibility) / counts
    of_members["cross_flexibility"] = (shear - members.flexibility) / counts
    for side, name in enumerate(("start_gauge", "end_gauge")):
        of_members[name] = [each.span / each.length if each.continues[side] else 1.0 for each in model.member_elements]

    hinged = [index for index, laws in enumerate(model.end_laws) if laws]
    springs = {}
    for index, spring in enumerate(model.springs, model.member_count):
        if isinstance(spring.law, Viscous):
            dashpot = elements[index]
            dashpot["kind"], dashpot["exponent"] = records.DASHPOT, spring.law.exponent
            dashpot["coefficient"] = spring.count * spring.law.coefficient
        elif type(spring.law) is not Elastic:
            springs[index] = spring.law
            elements["elastic"]["axial"][index] = spring.count * spring.law.stiffness
    table = LawTable([*(law for index in hinged for law in model.end_laws[index]), *springs.values()])
    elements["kind"][hinged], elements["kind"][list(springs)] = records.HINGED, records.SPRING
    ends = table.entries[: 2 * len(hinged)]
    elements["start_law"][hinged], elements["end_law"][hinged] = ends[::2], ends[1::2]
    elements["start_law"][list(springs)] = table.entries[len(ends) :]
    return table


def as_matrices(stiffness: Any) -> Array:
    """(element, 3, 3) from `records.STIFFNESS`."""
    matrices = np.zeros((len(stiffness), 3, 3))
    for name, (row, column) in _ENTRIES.items():
        matrices[:, row, column] = matrices[:, column, row] = stiffness[name]
    return matrices
