"""Expands a layout into the building that is analysed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from dampframe.basics import limits
from dampframe.basics.errors import InputError
from dampframe.structure.bays import Bay
from dampframe.structure.building import Building, Floors
from dampframe.structure.connections import with_connections
from dampframe.structure.frame import Device, Frame
from dampframe.structure.grid import FloorShare, FrameDraft
from dampframe.structure.laws import Bilinear, Viscous
from dampframe.structure.layout import GridFrame, Layout, StoryDampers
from dampframe.structure.strengthening import with_jacket_weights
from dampframe.structure.walls import with_walls

SHORTEST_MEMBER = 1e-3


def assemble(layout: Layout) -> Building:
    """The layout as joints, members and devices. Placements without a size are left out."""
    return with_jacket_weights(assemble_without_jacket_weights(layout))


def assemble_without_jacket_weights(layout: Layout) -> Building:
    """The building whose masses and loads are those that the study gives."""
    floors = [_floor_loads(layout, floor, weight) for floor, weight in enumerate(_unplaced_weights(layout), 1)]
    frames = tuple(
        _expanded(frame, layout.floors, floors) if isinstance(frame, GridFrame) else frame for frame in layout.frames
    )
    limits.refuse_above(
        limits.MEMBERS, sum(len(frame.members) for frame in frames), "members", "give identical frames a `count`"
    )
    building = Building(
        floors=replace(layout.floors, masses=tuple(floor.own_mass for floor in floors)),
        leaning_loads=tuple(floor.leaning_load for floor in floors),
        frames=frames if layout.rigid_floors else tuple(_tied_at_one_joint(frame) for frame in frames),
        story_springs=layout.story_springs,
        story_devices=tuple(_story_devices(layout.story_dampers)) if layout.story_dampers else (),
        p_delta=layout.p_delta,
    )
    building = with_connections(with_walls(building))
    for frame in building.frames:
        _check_lengths(frame)
    return building


@dataclass(frozen=True)
class _FloorLoads:
    """Where one floor's weight and mass go. `shares` are those of the regular frames that reach it, by their names."""

    shares: dict[str, FloorShare]
    leaning_load: float
    own_mass: float


def _grids(layout: Layout) -> list[GridFrame]:
    return [frame for frame in layout.frames if isinstance(frame, GridFrame)]


def _unplaced_weights(layout: Layout) -> list[float]:
    """Each floor's weight, less the loads that the study puts on joints and members."""
    general = tuple(frame for frame in layout.frames if isinstance(frame, Frame))
    on_general = Building(layout.floors, (0.0,) * len(layout.weights), general).floor_weights
    weights = []
    for floor, (whole, placed) in enumerate(zip(layout.weights, on_general, strict=True), 1):
        on_grids = sum(grid.count * grid.loads_on(floor) for grid in _grids(layout))
        weights.append(max(0.0, whole - placed - on_grids))
    return weights


def _floor_loads(layout: Layout, floor: int, unplaced: float) -> _FloorLoads:
    """Each regular frame carries its share of the `unplaced` weight, and the rest stands on the leaning column.

    A rigid floor keeps its horizontal mass, and any other spreads it equally over those frames. The vertical mass
    follows all the weight that a frame carries.
    """
    whole, mass = layout.weights[floor - 1], layout.floors.masses[floor - 1]
    reaching = [grid for grid in _grids(layout) if _top(grid) >= floor]
    count = sum(grid.count for grid in reaching)
    mass_share = 0.0 if layout.rigid_floors or not count else 1 / count
    has_beam_loads = any(grid.loads_on(floor) for grid in _grids(layout))

    def share_of(grid: GridFrame) -> FloorShare:
        share = grid.share_of(floor)
        weight = share * unplaced
        of_whole = (weight + grid.loads_on(floor)) / whole if whole and has_beam_loads else share
        vertical_mass = of_whole * mass if layout.vertical_mass else 0.0
        return FloorShare(weight, mass_share * mass, vertical_mass)

    leaning_share = 1 - sum(grid.count * grid.share_of(floor) for grid in reaching)
    return _FloorLoads(
        shares={grid.name: share_of(grid) for grid in reaching},
        leaning_load=unplaced * leaning_share if leaning_share > 1e-9 else 0.0,
        own_mass=0.0 if mass_share else mass,
    )


def _expanded(grid: GridFrame, floors: Floors, loads: Sequence[_FloorLoads]) -> Frame:
    draft = FrameDraft(grid, floors)
    for placement in sorted(grid.placements, key=lambda placement: (placement.story, placement.bay)):
        bay = Bay(grid, placement, floors)
        try:
            bay.kind.set_into(draft, bay)
        except InputError as error:
            raise InputError(f"{bay.name}: {error}") from error
    return draft.finish([floor.shares[grid.name] for floor in loads[: _top(grid)]])


def _top(grid: GridFrame) -> int:
    return max(story for story, _ in grid.columns)


def _tied_at_one_joint(frame: Frame) -> Frame:
    """The frame with only the leftmost joint of each floor on that floor."""
    leftmost = {joint.floor: joint.name for joint in sorted(frame.joints, key=lambda joint: joint.x)[::-1]}
    kept = set(leftmost.values())
    return replace(
        frame, joints=tuple(joint if joint.name in kept else replace(joint, floor=None) for joint in frame.joints)
    )


def _check_lengths(frame: Frame) -> None:
    for member, length in zip(frame.members, frame.member_lengths, strict=True):
        zones = member.start.rigid_zone + member.end.rigid_zone
        if length < SHORTEST_MEMBER:
            raise InputError(f"{member.name}: has no length; its two joints must be at least 1 mm apart")
        if length - zones < SHORTEST_MEMBER:
            raise InputError(
                f"{member.name}: its rigid zones, {zones:.4g} m together, take up its whole length of {length:.4g} m; "
                "check the dimensions and their units, or do without rigid zones"
            )
        if length - zones - member.start.stub - member.end.stub < SHORTEST_MEMBER:
            raise InputError(
                f"{member.name}: is {length:.4g} m long, too short for its reduced section; give it `rbs.cut = 0`"
            )


def _story_devices(dampers: StoryDampers) -> Iterator[Device]:
    for story, (stiffness, strength) in enumerate(zip(dampers.stiffness, dampers.yield_strength, strict=True), 1):
        if stiffness:
            upper = dampers.upper_strength[story - 1] if dampers.upper_strength else None
            yield Device(
                f"story {story}, dampers",
                "damper",
                story,
                f"floor {story - 1}",
                f"floor {story}",
                dampers.hysteresis.device_law(stiffness, strength, upper),
                "x",
                bounds=(Bilinear(stiffness, strength), Bilinear(stiffness, upper)) if upper else None,
                ductility_capacity=dampers.capacity.ductility,
                cumulative_capacity=dampers.capacity.cumulative,
                fatigue=dampers.capacity.fatigue and dampers.capacity.fatigue.of_deformation(None),
            )
    for story, coefficient in enumerate(dampers.viscous, 1):
        if coefficient:
            series = dampers.series_stiffness[story - 1] if dampers.series_stiffness else None
            law = Viscous(coefficient, dampers.viscous_exponent, series)
            yield Device(
                f"story {story}, viscous dampers", "viscous", story, f"floor {story - 1}", f"floor {story}", law, "x"
            )
