"""What strengthens an old building: wraps and jackets on its RC members, and ties for its infills."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from dampframe.basics.units import SI
from dampframe.search.sizes.built_alike import WholeMember, ladder_of, whole_length
from dampframe.search.sizes.draft import Draft, Slot, millimetres
from dampframe.search.sizes.ladder import Ladder, Rung
from dampframe.search.usage import part_of
from dampframe.structure.infills import Infill
from dampframe.structure.jackets import jacketed
from dampframe.structure.layout import GridFrame, Layout
from dampframe.structure.sections import RcSection
from dampframe.structure.strengthening import quantities
from dampframe.structure.wraps import wrapped
from dampframe.study.fields import Context
from dampframe.study.strengthening import FrpTable, JacketTable

SHEET = {"thickness": "0.165 mm", "modulus": "230 GPa", "strength": "3500 MPa"}
JACKET_MATERIALS = {"concrete_strength": "30 MPa", "bar_strength": "500 MPa"}

_CHECKS = (
    *("member_shear", "member_rotation", "column_axial", "beam_span", "non_hinge_ends", "overstated_columns"),
    *("joint_shear", "joint_distortion", "rc_column_rotation"),
)
_PLIES = ((1, 1.3), (2, 1.5), (4, 1.7))  # each with its capacity
# Thickness, the bars' diameter in mm, the hoops, those in the joint, and the capacity. No leg crosses the old member.
_JACKETS = (
    (0.075, 14, "Ø10/100", "Ø12/75", 2.2),
    (0.10, 16, "Ø12/100", "Ø16/75", 2.8),
    (0.125, 20, "Ø12/75", "Ø16/60", 3.6),
    (0.15, 20, "Ø14/75", "Ø16/50", 4.5),
    (0.20, 25, "Ø16/75", "Ø16/50", 6.0),
    (0.25, 28, "Ø16/50", "Ø16/50", 8.0),
)
_BAR_PITCH = 0.25
_TIES = (1e3, 1.5e3, 2e3, 3e3, 4e3, 6e3, 8e3, 12e3, 16e3, 24e3)  # the pressures that they may have to hold


def wrap_or_jacket(members: Sequence[WholeMember]) -> Ladder:
    """The member as it is, in more and more plies, and then in heavier and heavier jackets through the floors."""
    member = members[0]
    is_column = member.role == "column"
    steps = [Rung("", 1.0)]
    for plies, capacity in _PLIES:
        label = f"FRP wrap, {plies} {'ply' if plies == 1 else 'plies'}"
        steps.append(Rung(label, capacity, partial(_wrap, members, {"plies": plies, **SHEET})))
    for thickness, diameter, hoops, in_joint, capacity in _JACKETS:
        width, depth = (side + thickness for side in (member.section.width, member.section.depth))
        round_a_column = 4 * max(2, round((width + depth) / 2 / _BAR_PITCH))
        across_a_beam = max(2, round(width / _BAR_PITCH))
        bars = f"{round_a_column if is_column else across_a_beam}Ø{diameter}"
        keys = {"thickness": millimetres(thickness), "bars": bars, "hoops": hoops, **JACKET_MATERIALS}
        label = f"jacket of {keys['thickness']}, {bars}, {hoops}"
        if is_column:
            label += f", and {in_joint} in the joint"
        steps.append(Rung(label, capacity, partial(_jacket, members, keys, in_joint), bulk=thickness))
    return ladder_of(members, "wrap or jacket", _CHECKS, steps, nature="strengthening", stiffens=is_column)


def _wrap(members: Sequence[WholeMember], keys: dict[str, Any], draft: Draft) -> None:
    member = members[0]
    wrap = _table(FrpTable, keys).wrap(member.section.depth, member.first.role)
    draft.give((each.slot for each in members), frp=keys)
    _take("FRP wraps", members, wrapped(member.section, wrap), draft)


def _jacket(members: Sequence[WholeMember], keys: dict[str, Any], joint_hoops: str, draft: Draft) -> None:
    member = members[0]
    slots = [each.slot for each in members]
    draft.give(slots, jacket=keys)
    if member.role == "column":
        draft.give(slots, joint_hoops=joint_hoops)
    _take("Jackets", members, jacketed(member.section, _table(JacketTable, keys).jacket(), member.first.role), draft)


def _table(kind: Any, keys: dict[str, Any]) -> Any:
    return kind.model_validate(keys, context=Context(SI, None, Path()))


def _take(what: str, members: Sequence[WholeMember], section: RcSection, draft: Draft) -> None:
    taken = quantities(section, members[0].first.role, whole_length(members))
    draft.take(
        what,
        concrete=taken.concrete,
        bars=taken.steel / 1e3,
        sheet=taken.sheet,
        member=sum(each.count for each in members),
    )


def infill_ties(layout: Layout) -> Iterator[Ladder]:
    """For each infill whose strength out of its plane is not given: the pressure that ties or a mesh must hold."""
    for number, frame in enumerate(layout.frames):
        for infill in frame.infills if isinstance(frame, GridFrame) else ():
            if infill.face and not infill.face.strength:
                yield _ties_of(infill, Slot(number, "infills", infill.story, infill.bay), frame.count)


def _ties_of(infill: Infill, slot: Slot, count: int) -> Ladder:
    area = count * infill.panel.height * infill.panel.length
    steps = [Rung("", 0.7 * _TIES[0])]
    for pressure in _TIES:
        steps.append(Rung(f"ties or a mesh for {pressure / 1e3:g} kPa", pressure, partial(_tie, slot, pressure, area)))
    parts, checks = frozenset({part_of(infill.name)}), frozenset({"infill_out_of_plane"})
    return Ladder("ties", infill.name, parts, checks, steps, "strengthening")


def _tie(slot: Slot, pressure: float, area: float, draft: Draft) -> None:
    draft.give([slot], out_of_plane_strength=f"{pressure / 1e3:g} kPa")
    draft.take("Tied infills", mesh=area)
