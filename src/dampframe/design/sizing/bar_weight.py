"""The weight of the longitudinal bars in RC members."""

from dampframe.design.sizing.tables import STEEL_UNIT_WEIGHT
from dampframe.structure.building import Building
from dampframe.structure.sections import RcSection, Section

BAR_WEIGHT_NOTE = (
    "The bars' weight is that of the longitudinal bars between the joints' centres, those of each member end over half "
    "of its member; without laps, anchorages and hoops, and without members whose bars are not given."
)


def weight_per_length(section: Section) -> float:
    """That of a section's longitudinal bars, in N/m."""
    return sum(layer.area for layer in section.layers) * STEEL_UNIT_WEIGHT if isinstance(section, RcSection) else 0.0


def member_lengths(building: Building) -> list[float]:
    """Each member's length between its joints, in all like frames together."""
    return [frame.count * length for frame in building.frames for length in frame.member_lengths]


def bar_weight(building: Building) -> float:
    """In N. See `BAR_WEIGHT_NOTE`."""
    pairs = zip(building.members, member_lengths(building), strict=True)
    return sum(
        length / 2 * weight_per_length(member.at_end(side).section) for member, length in pairs for side in (0, 1)
    )
