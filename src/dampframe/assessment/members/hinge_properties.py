"""The table of each hinge's properties."""

import numpy as np

from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind
from dampframe.mesh.model import Model
from dampframe.structure.hinges import end_laws
from dampframe.structure.laws import Degrading, Deteriorating, Law, Yielding


def hinge_table(model: Model) -> Table | None:
    """The ends of hinge members that can yield, as the engines get them. None if there is none."""
    rows = [
        (element.member.end_names[side], law, index, model.members.yield_rotations[index, side])
        for index, (element, laws) in enumerate(zip(model.member_elements, model.end_laws, strict=True))
        for side, law in enumerate(laws)
        if np.isfinite(model.members.yield_rotations[index, side]).all()
    ]
    if not rows:
        return None
    names, laws, indices, by_end = zip(*rows, strict=True)
    members, rotations = list(indices), np.array(by_end)
    moments = np.array([_yield_moments(law) for law in laws])
    columns = [
        Column("Member end", list(names)),
        Column("Axial force under gravity", -model.members.axial_load[members], Kind.FORCE),
        Column("Elastic 6EI/L per rad", 1 / model.members.span_flexibility[members], Kind.MOMENT),
        Column("Cracking moment", [_cracking_moment(law) for law in laws], Kind.MOMENT),
        Column("Positive yield moment", moments[:, 0], Kind.MOMENT),
        Column("Negative yield moment", moments[:, 1], Kind.MOMENT),
        Column("Positive yield rotation", rotations[:, 0], Kind.ROTATION),
        Column("Negative yield rotation", rotations[:, 1], Kind.ROTATION),
        *_beyond_yield(model),
    ]
    note = (
        "For one frame. A positive moment puts a beam's bottom or a column's right face in tension, and axial force is "
        "positive in tension. Rotations are chord rotations, with their elastic part. In a wall, and in an RC "
        "member with a pinned or free end, L is twice the shear span."
    )
    return Table("hinge_properties", "Properties of the hinges", columns, note)


def _beyond_yield(model: Model) -> list[Column]:
    """The columns that only some laws fill, from each hinge's law for its whole span."""
    rows = []
    for index, element in enumerate(model.member_elements):
        load = model.members.axial_load[index]
        for side in range(len(model.end_laws[index])):
            if np.isfinite(model.members.yield_rotations[index, side]).all():
                laws = end_laws(element.member.at_end(side), element.span, load, element.shear_span)
                rows.append(_cells(laws[side]))
    headings = dict.fromkeys(heading for row in rows for heading in row)
    return [Column(name, [row.get((name, kind)) for row in rows], kind) for name, kind in headings]


def _cells(law: Law) -> dict[tuple[str, Kind], float]:
    cells: dict[tuple[str, Kind], float] = {}
    for side, sign in enumerate(("Positive", "Negative")):
        if isinstance(law, Degrading) and law.peaks:
            cells[f"{sign} peak moment", Kind.MOMENT] = law.peaks[side][1]
            cells[f"{sign} peak rotation", Kind.ROTATION] = law.peaks[side][0]
        elif isinstance(law, Deteriorating):
            backbone = law.backbones[side]
            cells[f"{sign} peak moment", Kind.MOMENT] = backbone.capping_strength
            cells[f"{sign} plastic rotation", Kind.ROTATION] = backbone.plastic_deformation
            cells[f"{sign} post-capping rotation", Kind.ROTATION] = backbone.post_capping_deformation
    if isinstance(law, Deteriorating):
        cells["Residual ratio", Kind.NUMBER] = law.backbones[0].residual_ratio
        cells["Deterioration Lambda", Kind.ROTATION] = 2 * law.strength_energy / sum(law.yield_strengths)
    return cells


def _cracking_moment(law: Law) -> float | None:
    """A wall, which is cracked from the start, has none."""
    return law.cracking_strength if isinstance(law, Degrading) and law.secant_ratio < 1 else None


def _yield_moments(law: Law) -> tuple[float, float]:
    return (law.yield_strength,) * 2 if isinstance(law, Yielding) else getattr(law, "yield_strengths")  # noqa: B009
