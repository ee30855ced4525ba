"""Whether the frames, as reinforced, have the strength and the mechanism that the design assumes."""

from dataclasses import dataclass

from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind
from dampframe.design.displacement.mechanism import BareFrames
from dampframe.design.result import DesignCheck, Step

_SOURCE = "virtual work"


@dataclass(frozen=True)
class Review:
    """The checks, with the values and tables behind them."""

    checks: tuple[DesignCheck, ...]
    steps: tuple[Step, ...]
    tables: tuple[Table, ...]


def review(bare: BareFrames, base_shear: float) -> Review:
    """The frames' collapse load against Q_1yf*, and their columns against their beams."""
    mechanisms = bare.mechanisms()
    intended = mechanisms[0]
    weakest = min(mechanisms, key=lambda mechanism: mechanism.base_shear)
    steps = (
        Step(
            "mechanism_base_shear",
            "Base shear, beam mechanism",
            intended.base_shear,
            Kind.FORCE,
            "(Mfeet + sum(My L/Ln)) / arm",
            _SOURCE,
        ),
        Step(
            "least_base_shear", "Base shear, weakest mechanism", weakest.base_shear, Kind.FORCE, str(weakest), _SOURCE
        ),
    )
    label = "Q1yf* against the frames' collapse load"
    strength = DesignCheck("frame_strength", label, base_shear, weakest.base_shear, Kind.FORCE, f"sway of {weakest}")
    if not (worst := _worst_joints(bare)):
        return Review((strength,), steps, ())
    names, beams, columns = zip(*worst, strict=True)
    ratios = [beam / column for beam, column in zip(beams, columns, strict=True)]
    where = names[ratios.index(max(ratios))]
    joints = DesignCheck("strong_columns", "Beams' over columns' strength", max(ratios), 1.0, Kind.NUMBER, where)
    table = Table(
        "strong_columns",
        "Strong columns: each floor's worst joint",
        [
            Column("Joint", names),
            Column("Beams", beams, Kind.MOMENT),
            Column("Columns", columns, Kind.MOMENT),
            Column("Beams / columns", ratios, Kind.NUMBER),
        ],
        "Sums of yield moments at the joint's centre, the columns' under gravity alone. Joints at the top of a column "
        "line are exempt. No code's margin is applied.",
    )
    return Review((strength, joints), steps, (table,))


def _worst_joints(bare: BareFrames) -> list[tuple[str, float, float]]:
    """Floor by floor, the joint whose beams are strongest beside its columns: its name, and both sums of moments."""
    worst: dict[int, tuple[str, float, float]] = {}
    ratios: dict[int, float] = {}
    for floor, name, beams, columns in bare.joint_moments():
        if floor not in worst or beams / columns >= ratios[floor]:
            worst[floor] = name, beams, columns
            ratios[floor] = beams / columns
    return [worst[floor] for floor in sorted(worst)]
