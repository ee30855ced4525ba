"""The periods of a 3D model as it is drawn: all its members, elastic, on rigid floors and without P-delta.

They tell by how much plane frames simplify it. With K the stiffness of all nodes, and u = A q their displacements from
the unknowns q, of which only the floors' have a mass M:

    F = the floors' rows and columns of (A' K A)^-1
    T = 2 pi sqrt(eigenvalue of M^(1/2) F M^(1/2))
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.exchange.spatial.levels import Levels
from dampframe.exchange.spatial.model import RZ, UX, UY, Bar, Link, Node, SpatialModel
from dampframe.exchange.spatial.offsets import Offsets
from dampframe.structure.floor_geometry import Body

MODES = 3
_SLACK = 0.01  # of a beam's torsion that is left out; with none, a slight kink would be a hinge
_STEADYING = 1e-13  # of a node's largest stiffness in translation, or in rotation: holds what could spin or swing


def spatial_periods(
    model: SpatialModel,
    levels: Levels,
    bodies: Sequence[Body],
    bars: Collection[Bar],
    axis: int | None = None,
    *,
    with_beams_torsion: bool = True,
) -> Array | None:
    """The longest, of these `bars` with all links and springs. Along an `axis`, the floors move along that alone.

    `bodies` are the floors' masses. None if a link acts other than along its axis, or a member's values are missing.
    """
    if any(set(link.properties.freedoms) - {"U1"} or link.start is link.end for link in model.links.values()):
        return None
    numbers = {node: number for number, node in enumerate(model.nodes.values())}
    stiffness = _stiffness(model, numbers, bars, with_beams_torsion=with_beams_torsion)
    largest = stiffness.diagonal().reshape(-1, 3).max(axis=1)  # of each node's translations, then of its rotations
    stiffness += sparse.diags(np.repeat(_STEADYING * largest, 3))
    ties, masses = _ties(model, numbers, levels, bodies, axis)
    stiffness = (ties.T @ stiffness @ ties).tocsc()
    diagonal = stiffness.diagonal()
    floors_are_held = diagonal[: len(masses)].all()
    if not (np.isfinite(diagonal).all() and floors_are_held):
        return None
    stiffness += sparse.diags(1.0 * (diagonal == 0))  # holds the nodes that no member meets
    return _longest_periods(stiffness.tocsc(), masses)


def _longest_periods(stiffness: Any, masses: Array) -> Array:
    """The first unknowns have the `masses`, and the others none."""
    factors = splu(stiffness, "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    unit_forces = np.eye(stiffness.shape[0], len(masses))
    flexibility = factors.solve(unit_forces)[: len(masses)]
    eigenvalues = np.linalg.eigvalsh(flexibility * np.sqrt(np.outer(masses, masses)))
    count = min(MODES, np.count_nonzero(masses))
    largest = np.maximum(eigenvalues[::-1][:count], 0.0)
    return np.asarray(2 * np.pi * np.sqrt(largest))


def _ties(
    model: SpatialModel, numbers: dict[Node, int], levels: Levels, bodies: Sequence[Body], axis: int | None
) -> tuple[Any, Array]:
    """The sparse matrix A, and the masses of the floors' unknowns, which come first.

    A floor moves by U, V and theta at its centre of mass. Its node at (x, y) from there has

        UX = U - y theta,   UY = V + x theta,   RZ = theta
    """
    ways = (UX, UY, RZ) if axis is None else (axis,)
    terms = []  # (row, column, value)
    tied = set(levels.held)
    masses: list[float] = []
    for floor, body in zip(levels.floors, bodies, strict=True):
        if floor.held:
            continue
        unknown = {way: column for column, way in enumerate(ways, len(masses))}
        masses += [body.inertia if way == RZ else body.size for way in ways]
        for node in floor.nodes - tied:
            first = 6 * numbers[node]
            terms += [(first + way, unknown[way], 1.0) for way in ways]
            if axis is None:
                x, y = np.subtract(node.place[:2], body.centre)
                terms += [(first + UX, unknown[RZ], -y), (first + UY, unknown[RZ], x)]
        tied |= floor.nodes

    free = []
    for node, number in numbers.items():
        in_floor = {UX, UY, RZ} if node in tied else set()
        free += [6 * number + way for way in set(range(6)) - node.fixed - model.inactive - in_floor]
    terms += [(freedom, column, 1.0) for column, freedom in enumerate(free, len(masses))]
    rows, columns, values = zip(*terms, strict=True)
    shape = 6 * len(numbers), len(masses) + len(free)
    return sparse.csr_matrix((values, (rows, columns)), shape=shape), np.array(masses)


def _stiffness(
    model: SpatialModel, numbers: dict[Node, int], bars: Collection[Bar], *, with_beams_torsion: bool
) -> Any:
    """K of the bars, the links and the springs, with six freedoms a node."""
    offsets = Offsets(model)
    pieces: list[_Element] = []
    for bar in bars:
        twists = with_beams_torsion or bar.kind == "arm" or bar.is_plumb
        pieces += _pieces(model, bar, offsets, twists=twists)
    pieces += [_strut(link) for link in model.links.values()]

    ends = np.array([[numbers[node] for node in piece.ends] for piece in pieces])
    freedoms = (6 * ends[..., None] + np.arange(6)).reshape(-1, 12)
    rows = np.repeat(freedoms, 12, axis=1).ravel()
    columns = np.tile(freedoms, 12).ravel()
    size = 6 * len(numbers)
    members = sparse.csr_matrix((_piece_stiffness(pieces).ravel(), (rows, columns)), shape=(size, size))
    springs = [node.spring(way) if node.springs else 0.0 for node in numbers for way in range(6)]
    return members + sparse.diags(springs)


class _Flexure(NamedTuple):
    """In one plane: EI, G As, and whether each end passes a moment."""

    bending: float = 0.0
    shear: float = np.inf
    start_fixed: bool = False
    end_fixed: bool = False


_NO_FLEXURE = _Flexure()


@dataclass(frozen=True, eq=False)
class _Element:
    """A link, or a bar from one node to the next. `axial` is EA, `torsional` GJ, and the `zones` are rigid."""

    ends: tuple[Node, Node]
    axes: Array
    length: float
    axial: float
    torsional: float = 0.0
    zones: Sequence[float] = (0.0, 0.0)
    about_3: _Flexure = _NO_FLEXURE
    about_2: _Flexure = _NO_FLEXURE


def _pieces(model: SpatialModel, bar: Bar, offsets: Offsets, *, twists: bool) -> Iterator[_Element]:
    try:
        end_offsets = offsets.of(bar) if bar.rigid_factor else (0.0, 0.0)
    except InputError:
        end_offsets = 0.0, 0.0
    start_zone, end_zone = (bar.rigid_factor * offset for offset in end_offsets)
    slides = bar.releases & {"PI", "PJ"}
    axial = 0.0 if slides else bar.material.modulus * bar.profile.area * bar.modifiers["area"]
    torsional = bar.torsional_rigidity * (1.0 if twists else _SLACK)
    axes = bar.axes
    for (start, first), (end, last) in pairwise(model.stations[bar]):
        length = max(end - start, model.tolerance)
        about_3, about_2 = (_flexure(bar, axis, first, last) for axis in (3, 2))
        zones = [
            start_zone if first is bar.start and about_3.start_fixed else 0.0,
            end_zone if last is bar.end and about_3.end_fixed else 0.0,
        ]
        if sum(zones) > 0.9 * length:
            zones = [min(zone, 0.45 * length) for zone in zones]
        yield _Element((first, last), axes, length, axial, torsional, zones, about_3, about_2)


def _flexure(bar: Bar, axis: int, first: Node, last: Node) -> _Flexure:
    """About a local axis, between two of the bar's nodes. Without a shear area it is rigid in shear."""
    across = 5 - axis  # the shear along 2 goes with bending about 3, and the reverse
    bending = bar.material.modulus * bar.profile.inertia[axis] * bar.modifiers[f"inertia{axis}"]
    shear = bar.material.shear_modulus * bar.profile.shear_area[across] * bar.modifiers[f"shear{across}"]
    return _Flexure(
        bending if bending > 0 else 0.0,
        shear if shear > 0 else np.inf,
        start_fixed=not (first is bar.start and f"M{axis}I" in bar.releases),
        end_fixed=not (last is bar.end and f"M{axis}J" in bar.releases),
    )


def _strut(link: Link) -> _Element:
    """With the stiffness that the study's modes give it, which for a viscous damper is none."""
    kind, stiffness = link.properties.kind, 0.0
    if axial := link.properties.freedoms.get("U1"):
        if kind == "linear" or not axial.nonlinear:
            stiffness = axial.values.get("effective_stiffness", 0.0)
        elif kind == "wen":
            stiffness = axial.values.get("stiffness", 0.0)
    chord = np.subtract(link.end.place, link.start.place)
    length = float(np.linalg.norm(chord))
    axes = np.zeros((3, 3))
    axes[0] = chord / length if length else (0.0, 0.0, 1.0)
    length = length or 1.0
    return _Element((link.start, link.end), axes, length, axial=stiffness * length)


def _piece_stiffness(pieces: Sequence[_Element]) -> Array:
    """(piece, 12, 12), as B' k B: B gives the basic deformations, and k is the stiffness against them.

    The six are the elongation, the twist, and the rotations of both ends from the chord about the axes 3 and 2. The
    twelve displacements are the start's translations and rotations, then the end's. The chord joins the inner ends of
    the rigid zones.
    """
    axes = np.array([piece.axes for piece in pieces])
    length, axial, torsional = np.array([(piece.length, piece.axial, piece.torsional) for piece in pieces]).T
    start_zone, end_zone = np.array([piece.zones for piece in pieces]).T
    clear = length - start_zone - end_zone
    along, none = axes[:, 0], np.zeros((len(pieces), 3))

    compatibility = np.zeros((len(pieces), 6, 12))
    basic = np.zeros((len(pieces), 6, 6))
    compatibility[:, 0] = np.hstack([-along, none, along, none])
    compatibility[:, 1] = np.hstack([none, -along, none, along])
    basic[:, 0, 0] = axial / length
    basic[:, 1, 1] = torsional / length
    for row, across, about, flexures in (
        (2, axes[:, 1], axes[:, 2], [piece.about_3 for piece in pieces]),
        (4, axes[:, 2], -axes[:, 1], [piece.about_2 for piece in pieces]),
    ):
        sway = np.hstack([-across, -start_zone[:, None] * about, across, -end_zone[:, None] * about])
        chord_rotation = sway / clear[:, None]
        compatibility[:, row] = np.hstack([none, about, none, none]) - chord_rotation
        compatibility[:, row + 1] = np.hstack([none, none, none, about]) - chord_rotation
        basic[:, row : row + 2, row : row + 2] = _bending_stiffness(flexures, clear)
    return np.asarray(compatibility.transpose(0, 2, 1) @ basic @ compatibility)


def _bending_stiffness(flexures: Sequence[_Flexure], length: Array) -> Array:
    """(piece, 2, 2): a Timoshenko beam's end moments per end rotation. With r = 6 EI/(G As L^2), it is the inverse of

        L/(6 EI) [[2 + r, r - 1], [r - 1, 2 + r]]

    from which a pin removes its row and its column.
    """
    bending, shear, start_fixed, end_fixed = np.array(flexures).T
    ratio = 6 * bending / (shear * length**2)
    direct = 2 + ratio
    cross = (ratio - 1) * start_fixed * end_fixed
    scale = 6 * bending / length / (direct**2 - cross**2)
    stiffness = np.empty((len(flexures), 2, 2))
    stiffness[:, 0, 0] = scale * direct * start_fixed
    stiffness[:, 1, 1] = scale * direct * end_fixed
    stiffness[:, 0, 1] = stiffness[:, 1, 0] = -scale * cross
    return stiffness
