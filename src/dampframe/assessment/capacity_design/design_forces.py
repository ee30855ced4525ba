"""The forces for what stays with the engineer: each device's connections, and each foundation."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from dampframe.analysis.results import Response
from dampframe.assessment.capacity_design.device_forces import DeviceForces
from dampframe.assessment.histories.element_demands import member_envelope
from dampframe.assessment.loadings import Loading, Loadings, peak_of
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind
from dampframe.mesh.elements import Element
from dampframe.mesh.model import Model
from dampframe.structure.building import Building
from dampframe.structure.laws import Elastic
from dampframe.structure.shared_columns import FrameJoint, shared_joints

_ROUND_OFF = 1e-7  # of the largest reaction


class _FrameSupport(NamedTuple):
    """`load` is the gravity that reaches it directly. The `ends` that meet it are (index, element, side)."""

    name: str
    load: float
    ends: list[tuple[int, Element, int]]


def connection_table(building: Building, model: Model, forces: DeviceForces, loadings: Loadings) -> Table | None:
    """Each damper's upper-bound forces, and those at the ends of the members that hold it."""
    rows: list[tuple[Any, ...]] = []
    for index, device in enumerate(building.devices):
        if isinstance(device.law, Elastic):
            continue
        stroke = forces.deformation[index] or None
        if device.direction == "axial":
            rows.append((device.name, forces.tension[index], forces.compression[index], None, None, stroke))
        else:
            rows.append((device.name, 0.0, 0.0, forces.compression[index], None, stroke))
    least, greatest = _extremes([_basic_forces(model, loading) for loading in loadings.all])
    for index, element in enumerate(model.member_elements):
        if element.member.supports:
            at_ends = np.maximum(-least[index, 1:], greatest[index, 1:])
            bends = not all(end.released for end in element.member.ends)
            bending = (at_ends.sum() / element.length, at_ends.max()) if bends else (None, None)
            tension = max(greatest[index, 0], 0.0)
            compression = max(-least[index, 0], 0.0)
            rows.append((element.name, tension, compression, *bending, None))
    if not rows:
        return None
    names, tensions, compressions, shears, moments, strokes = zip(*rows, strict=True)
    columns = [
        Column("Device, or member that holds one", names),
        Column("Tension", [force or None for force in tensions], Kind.FORCE),
        Column("Compression", [force or None for force in compressions], Kind.FORCE),
        Column("Shear", shears, Kind.FORCE),
        Column("Moment", moments, Kind.MOMENT),
        Column("Peak deformation", strokes, Kind.DIMENSION),
    ]
    note = "Of one device, without safety factors: its upper bound, or the largest of any analysis if that is more."
    return Table("connection_forces", "Design forces for the devices' connections", columns, note)


def foundation_table(building: Building, model: Model, loadings: Loadings) -> Table | None:
    """The extreme reactions of each support. One that frames share has one row, with its whole vertical force."""
    ranges = [_with_moment_sums(model, loading) for loading in loadings.all]
    groups = _shared_supports(building, model)
    if not groups:
        return None
    names = [" = ".join(support.name for support in group) for group in groups]
    values = np.array([_reactions(model, group, ranges) for group in groups])
    is_real = np.abs(values) > _ROUND_OFF * np.abs(values).max()
    at_rest, greatest, least, shear, moment, shear_across, moment_across = (values * is_real).T
    columns = [
        Column("Support", names),
        Column("Greatest compression", greatest, Kind.FORCE),
        Column("Least compression", least, Kind.FORCE),
        Column("Shear", shear, Kind.FORCE),
        Column("Moment", moment, Kind.MOMENT),
    ]
    if loadings.statics:
        columns.append(Column("Compression under gravity", at_rest, Kind.FORCE))
    note = (
        f"Of one frame, without safety factors: the {loadings.basis}. A negative compression is uplift. The extremes "
        "do not act together, and in a history the peaks of all that meets at a support are added."
    )
    if building.is_whole:
        for heading, sizes, kind in (
            ("Shear across", shear_across, Kind.FORCE),
            ("Moment across", moment_across, Kind.MOMENT),
        ):
            cells = [size if len(group) > 1 else None for size, group in zip(sizes, groups, strict=True)]
            columns.append(Column(heading, cells, kind))
        note += (
            " A support that frames share has its shear and moment in the first one's plane, and across in the other's."
            " Where nothing is modelled across, those are blank: they are not known, and not zero."
        )
    return Table("foundation_forces", "Design forces for the foundations", columns, note)


def _reactions(model: Model, group: list[_FrameSupport], ranges: Sequence[tuple[Array, Array]]) -> tuple[float, ...]:
    """The compression under gravity, its greatest and its least; the shear and moment in the first frame, and across.

    A reaction is a sum R = sum(c q) over the elements' forces q, of which each loading gives a range. So

        greatest R = sum(c q_high where c > 0) + sum(c q_low where c < 0)

    and the least is the other way round.
    """
    # c by element, force and reaction. The reactions are the vertical one, and then each frame's shear and moment.
    terms = np.zeros((len(model.names), 4, 1 + 2 * max(len(group), 2)))
    for plane, support in enumerate(group):
        shear, vertical, moment = 1 + 2 * plane, 0, 2 + 2 * plane
        for index, element, side in support.ends:
            terms[index][:, [shear, vertical, moment]] += _reaction_terms(element, side)
    terms[: model.member_count, 0] /= model.members.whole_axial[:, None]

    # The terms of all other elements are zero.
    meeting = sorted({index for support in group for index, _, _ in support.ends})
    terms = terms[meeting]
    ranges = [(low[meeting], high[meeting]) for low, high in ranges]

    positive, negative = np.maximum(terms, 0.0), np.minimum(terms, 0.0)
    lows = [np.tensordot(low, positive) + np.tensordot(high, negative) for low, high in ranges]
    highs = [np.tensordot(high, positive) + np.tensordot(low, negative) for low, high in ranges]
    least, greatest = np.min(lows, axis=0), np.max(highs, axis=0)

    load = sum(support.load for support in group)
    at_rest = highs[0][0] + load  # the first of the statics is gravity alone
    by_frame = np.maximum(greatest, -least)[1:].reshape(-1, 2)
    in_plane, across = by_frame[0], by_frame[1:].max(axis=0)
    return at_rest, greatest[0] + load, least[0] + load, *in_plane, *across


def _reaction_terms(element: Element, side: int) -> Array:
    """(force, direction) at one end, for the forces of `_with_moment_sums`. The far moment is the sum less the near."""
    terms = np.vstack([element.compatibility[:, 3 * side : 3 * side + 3], np.zeros(3)])
    near, far = 1 + side, 2 - side
    terms[3] = terms[far]
    terms[near] -= terms[far]
    terms[far] = 0.0
    return terms


def _with_moment_sums(model: Model, loading: Loading) -> tuple[Array, Array]:
    """`_basic_forces`, and fourth the sum of both end moments. In a wall, which bends one way, that is far less than
    the sum of their peaks, so a history's follows from its peak shear."""
    low, high = _basic_forces(model, loading)
    sums = high[:, 1] + high[:, 2]
    if isinstance(loading, Response):
        return np.column_stack([low, sums]), np.column_stack([high, sums])
    members = slice(model.member_count)
    sums[members] = np.minimum(sums[members], np.abs(loading.peak.member_shear) * model.members.length)
    return np.column_stack([low, -sums]), np.column_stack([high, sums])


def _extremes(ranges: Sequence[tuple[Array, Array]]) -> tuple[Array, Array]:
    return np.min([low for low, _ in ranges], axis=0), np.max([high for _, high in ranges], axis=0)


def _basic_forces(model: Model, loading: Loading) -> tuple[Array, Array]:
    """The least and the greatest basic forces (element, 3) in one frame."""
    is_state = isinstance(loading, Response)
    peak, envelope = peak_of(loading), member_envelope(loading)
    high = np.zeros((len(model.names), 3))
    high[: model.member_count, 1:] = peak.member_moment
    high[model.devices, 0] = peak.device_force
    low = high.copy() if is_state else -high
    low[: model.member_count, 0] = envelope.least_axial
    high[: model.member_count, 0] = envelope.greatest_axial
    if model.struts.elements.size:
        # An infill's struts only push. In a state one of the two does; in a history either may, or neither.
        shears = np.outer(peak.infill_shear, [1, -1] if is_state else [1, 1])
        low[model.struts.elements, 0] = -np.maximum(shears, 0.0) / model.struts.levers[:, None]
        high[model.struts.elements, 0] = low[model.struts.elements, 0] * is_state
    return low, high


def _shared_supports(building: Building, model: Model) -> list[list[_FrameSupport]]:
    """The supports, with those at one point together."""
    first_of = {joint: group[0] for group in shared_joints(building) for joint in group}
    groups = defaultdict(list)
    for joint, support in _supports(building, model):
        groups[first_of.get(joint, joint)].append(support)
    return list(groups.values())


def _supports(building: Building, model: Model) -> Iterator[tuple[FrameJoint, _FrameSupport]]:
    elements: list[Element] = [*model.member_elements, *model.springs]
    index_of = {name: index for index, name in enumerate(model.names)}
    struts = iter(model.struts.elements.tolist())
    for number, frame in enumerate(building.frames):
        joints = {joint.name: joint for joint in frame.joints}
        pieces = [(index_of[member.name], (member.start.joint, member.end.joint)) for member in frame.members]
        pieces += [(index_of[device.name], (device.start, device.end)) for device in frame.devices]
        pieces += [pair for infill in frame.infills for pair in zip(next(struts), infill.struts, strict=True)]
        for joint in (joint for joint in frame.joints if joint.fixed):
            ends = [(index, elements[index], pair.index(joint.name)) for index, pair in pieces if joint.name in pair]
            load = joint.load
            for member in frame.members:
                start, end = joints[member.start.joint], joints[member.end.joint]
                if joint in (start, end):
                    load += member.line_load * start.distance_to(end) / 2
            yield (number, joint.name), _FrameSupport(f"frame {frame.name}, {joint.name}", load, ends)
