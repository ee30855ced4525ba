"""The weight and the cost of the steel that a design adds (Tokyay 2002, chapter 6)."""

from collections.abc import Sequence
from dataclasses import dataclass

from dampframe.basics.arrays import Array
from dampframe.basics.units import Kind
from dampframe.design.motion_based.equations import EqualBraces
from dampframe.design.result import Step
from dampframe.design.sizing.stories import with_placements
from dampframe.design.sizing.tables import STEEL_UNIT_WEIGHT, steel_weight
from dampframe.structure.bays import bays_of
from dampframe.structure.layout import Layout

_SOURCE = "Tokyay, section 6.1"


@dataclass(frozen=True)
class Prices:
    """Of a newton of the braces' steel and of the dampers', in any currency."""

    braces: float
    dampers: float


@dataclass(frozen=True)
class Steel:
    """The weight of the plain braces, and that of the dampers with their supports."""

    braces: float
    dampers: float

    def steps(self, prices: Prices | None) -> list[Step]:
        """The weights, and with `prices` the cost, as steps of a design."""
        steps = [Step("brace_weight", "Steel in the braces", self.braces, Kind.FORCE, "W = gamma sum(A L)", _SOURCE)]
        if self.dampers:
            steps.append(Step("damper_weight", "Steel in the dampers", self.dampers, Kind.FORCE))
        if prices:
            cost = prices.braces * self.braces + prices.dampers * self.dampers
            steps.append(Step("cost", "Cost of the steel", cost, Kind.NUMBER, "C = p W", _SOURCE))
        return steps


def added_steel(before: Layout, after: Layout, bracing: Sequence[Sequence[EqualBraces]], areas: Array) -> Steel:
    """What a design adds, between work points. A damper without dimensions has no weight."""
    volume = sum(
        area * brace.count * brace.length for braces, area in zip(bracing, areas, strict=True) for brace in braces
    )
    without = with_placements(after, {bay.name: None for bay in bays_of(after) if bay.kind.is_bracing})
    given = with_placements(before, {bay.name: None for bay in bays_of(before) if bay.kind.is_bracing})
    return Steel(float(volume * STEEL_UNIT_WEIGHT), steel_weight(without) - steel_weight(given))
