"""Step 4 of a refined design: which of the allowed places get a damper, and of what size."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.basics.units import SI
from dampframe.design.displacement.catalogue import CatalogueEntry
from dampframe.design.displacement.refinement.prediction import Needs
from dampframe.design.displacement.selection import at_yield_drift, bay_strengths, story_sums
from dampframe.structure.bays import Bay
from dampframe.structure.building import Floors
from dampframe.structure.devices import DamperColumn
from dampframe.structure.kinds.panel import panel_for_strength
from dampframe.structure.layout import GridFrame, Placement
from dampframe.structure.steel_shapes import named_shape, side_by_side, steel_section, welded_name

PLACES_NOTE = (
    "A story uses the fewest of its allowed places that cover its dampers' demand closely. One damper takes more of it "
    "than a bay of the frames carries only where further places would be wasteful. Places are taken from the middle of "
    "a frame outward, in mirrored pairs, and in all like frames at once. A damper stands on one in the story below, "
    "wherever that place is allowed."
)
_WEAKEST_PANEL = 0.02  # of one bay's shear: a made-to-measure damper never vanishes
_THICKEST_FLANGE, _FLANGE_STEPS = 0.05, 60
_SURPLUS = 0.06  # over the demand: with no more, further places are not tried
_CROWDED = 1.2  # how much more the strength of few strong dampers counts
Rank = tuple[float, int]
Place = tuple[Rank, Bay]


def steel_arm(size: DamperColumn) -> float:
    """The steel column's plastic moment over its panel's Q_yDU."""
    return size.section.plastic_modulus * size.section.yield_stress / size.upper_strength


@lru_cache(maxsize=256)
def with_arm(size: DamperColumn, arm: float) -> DamperColumn:
    """The damper with flanges that give it this `steel_arm`: its own, or welded ones, first thicker and then wider."""
    if steel_arm(size) >= arm:
        return size
    count, _, name = size.section.name.rpartition(" x ")
    shape, steel = replace(named_shape(name), fillet=0.0, tabulated=None), size.section
    thickest = max(shape.flange, min(_THICKEST_FLANGE, shape.depth / 6))
    for step in range(1, _FLANGE_STEPS):
        flange = round(shape.flange + 0.002 * step, 3)
        width = shape.width + 5 * max(0.0, flange - thickest)
        grown = replace(shape, flange=min(flange, thickest), width=round(width, 3))
        single = steel_section(welded_name(grown), grown, yield_stress=steel.yield_stress, modulus=steel.modulus)
        section = side_by_side(single, int(count or 1))
        sturdier = replace(size, name=section.name if size.name == steel.name else size.name, section=section)
        if steel_arm(sturdier) >= arm:
            break
    return sturdier


@dataclass(frozen=True)
class OtherDamper:
    """A bay's sized dampers that are no columns, with their Q_yDL."""

    placement: Placement
    lower_strength: float


Size = DamperColumn | OtherDamper


class DamperPlaces:
    """The places of dampers without a size, by story and in the order in which they are taken."""

    def __init__(
        self, grids: Sequence[GridFrame], floors: Floors, catalogue: Sequence[CatalogueEntry] | None, yield_drift: float
    ) -> None:
        self._grids, self._catalogue, self._yield_drift = grids, catalogue, yield_drift
        stories = len(floors.story_heights)
        self._given = story_sums(grids, floors)[1]
        self._open: list[list[Place]] = [[] for _ in range(stories)]
        self._sizes: dict[Placement, list[DamperColumn]] = {}
        for number, grid in enumerate(grids):
            for placement in (each for each in grid.placements if not each.size):
                rank = abs(placement.bay - (len(grid.bays) + 1) / 2), number
                self._open[placement.story - 1].append((rank, Bay(grid, placement, floors)))

    def filled(self, demands: Array, needs: Needs, bay_shears: Array | None) -> list[GridFrame]:
        """The frames with dampers for each story's demand on the sum of Q_yDL, or as strong as they can be.

        `bay_shears` are what one bay of the frames carries. Without them every place is used, as in the paper.
        """
        chosen: dict[tuple[str, Placement], Placement] = {}
        above: set[Rank] = set()
        for story in reversed(range(len(demands))):
            rest, places = max(0.0, float(demands[story] - self._given[story])), self._open[story]
            if bay_shears is None:
                each = rest / max(1, _count(places))
                sizes = [self._size(bay, each, np.inf) for _, bay in places]
            else:
                places, sizes = self._fewest(places, above, rest, float(bay_shears[story]), needs.most_strength[story])
            for (_, bay), size in zip(places, sizes, strict=True):
                chosen[bay.frame.name, bay.placement] = (
                    size.placement
                    if isinstance(size, OtherDamper)
                    else replace(bay.placement, size=with_arm(size, float(needs.least_arm[story])))
                )
            above = {rank for rank, _ in places}

        def placements(grid: GridFrame) -> tuple[Placement, ...]:
            every = (chosen.get((grid.name, each), each) for each in grid.placements)
            return tuple(each for each in every if each.size)

        return [replace(grid, placements=placements(grid)) for grid in self._grids]

    def with_arms_by_type(self, grids: Sequence[GridFrame], arms: Array) -> list[GridFrame]:
        """Grouping goes by the panels, and may take a story's thicker flanges away. Each chosen type gets them back."""
        given = {each.size for grid in self._grids for each in grid.placements}
        needed: dict[DamperColumn, float] = {}
        for each in (each for grid in grids for each in grid.placements):
            if isinstance(each.size, DamperColumn) and each.size not in given:
                needed[each.size] = max(needed.get(each.size, 0.0), float(arms[each.story - 1]))

        def sturdy(each: Placement) -> Placement:
            return replace(each, size=with_arm(each.size, needed[each.size])) if each.size in needed else each

        return [replace(grid, placements=tuple(map(sturdy, grid.placements))) for grid in grids]

    def _fewest(
        self, allowed: list[Place], above: set[Rank], demand: float, bay_shear: float, most: float
    ) -> tuple[list[Place], list[Size]]:
        """The places that a story uses, and their sizes. If no number of them covers the demand, all."""
        ranks = sorted({rank for rank, _ in allowed})
        places: list[Place] = []
        sizes: list[Size] = []
        covering = []
        for count in range(int(demand > 0), len(ranks) + 1):
            places = [place for place in allowed if place[0] in above.union(ranks[:count])]
            sizes = self._sizes_for(places, max(demand, _WEAKEST_PANEL * bay_shear), most)
            total = sum(bay.frame.count * size.lower_strength for (_, bay), size in zip(places, sizes, strict=True))
            if total >= demand:
                is_spread = count == len(ranks) or demand <= _count(places) * bay_shear
                covering.append((total * (1.0 if is_spread else _CROWDED), places, sizes))
                if is_spread and total <= demand * (1 + _SURPLUS):
                    break
        return min(covering, key=lambda each: each[0], default=(0.0, places, sizes))[1:]

    def _sizes_for(self, places: list[Place], demand: float, most: float) -> list[Size]:
        """Equal shares; then the outer places get the next weaker size, as long as the demand stays covered."""
        sizes = [self._size(bay, demand / _count(places), most) for _, bay in places]
        for rank in sorted({rank for rank, _ in places}, reverse=True) if self._catalogue else ():
            weaker = [
                self._weaker(bay, size) if own == rank else size for (own, bay), size in zip(places, sizes, strict=True)
            ]
            if (
                sum(bay.frame.count * each.lower_strength for (_, bay), each in zip(places, weaker, strict=True))
                >= demand
            ):
                sizes = weaker
        return sizes

    def _weaker(self, bay: Bay, size: Size) -> Size:
        if isinstance(size, OtherDamper):
            return size
        sizes = self._allowed(bay)
        return sizes[max(0, sizes.index(size) - 1)]

    def _size(self, bay: Bay, needed: float, most: float) -> Size:
        """The weakest size that covers `needed` and is not above `most`, or else the strongest below that."""
        if not bay.kind.is_column:
            most = min(most, 0.999 * bay.placement.limits.max_strength * bay.lever * len(bay.device_names))
            sized = at_yield_drift(bay, min(needed, most), self._yield_drift, SI)
            return OtherDamper(sized, bay_strengths(replace(bay, placement=sized))[0])
        most = min(most, bay.placement.limits.max_strength)
        if self._catalogue is None:
            return _made(bay, min(max(needed, 1.0) * (1 + 1e-9), most))
        sizes = self._allowed(bay)
        sizes = [size for size in sizes if size.lower_strength <= most] or sizes[:1]
        return next((size for size in sizes if size.lower_strength >= needed), sizes[-1])

    def _allowed(self, bay: Bay) -> list[DamperColumn]:
        placement, limits = bay.placement, bay.placement.limits
        if placement not in self._sizes:
            self._sizes[placement] = [
                size
                for size in (entry.column(placement) for entry in self._catalogue or ())
                if size.lower_strength <= limits.max_strength
                and limits.min_depth <= size.section.depth <= limits.max_depth
            ]
        if not self._sizes[placement]:
            raise InputError(
                f"{bay.name}: each size of the catalogue breaks its `max_strength`, `min_depth` or `max_depth`; "
                "relax those"
            )
        return self._sizes[placement]


def _count(places: Sequence[Place]) -> int:
    return sum(bay.frame.count for _, bay in places)


def _made(bay: Bay, strength: float) -> DamperColumn:
    """Made to measure; weaker if no damper within the bay's limits has this strength."""
    for _ in range(40):
        try:
            return panel_for_strength(bay, strength)
        except InputError as error:
            fault, strength = error, 0.9 * strength
    raise InputError(f"{bay.name}: {fault}")
