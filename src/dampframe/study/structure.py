"""The structure that a study describes."""

from dataclasses import replace
from string import ascii_uppercase

from dampframe.basics import limits
from dampframe.basics.errors import InputError, suggestion, warn
from dampframe.basics.units import GRAVITY, Kind
from dampframe.structure.assembly import assemble_without_jacket_weights
from dampframe.structure.bays import bays_of
from dampframe.structure.building import Building, Floors
from dampframe.structure.connection_notes import idle_connections
from dampframe.structure.frame import Frame
from dampframe.structure.joint_springs import joint_springs
from dampframe.structure.kinds import warn_of_sizes
from dampframe.structure.laws import Elastic
from dampframe.structure.layout import GridFrame, Layout
from dampframe.study.frames import GeneralFrameTable
from dampframe.study.general import general_frame
from dampframe.study.infills import frame_infills
from dampframe.study.laws import LawKeys
from dampframe.study.loader import Study
from dampframe.study.members import SectionLibrary
from dampframe.study.overrides import at_key
from dampframe.study.placements import placements, with_design_drift
from dampframe.study.plan import check_plan, floor_plan, with_tributary_shares
from dampframe.study.plan_slips import plan_slips
from dampframe.study.regular import RegularEntry, grid_frame, regular_entry
from dampframe.study.schema import StudyFile
from dampframe.study.slips.building import building_slips
from dampframe.study.slips.loading import loading_slips

_STORY_HEIGHTS = (0.05, 50.0)  # m


def layout_of(study: Study) -> Layout:
    """The study's structure, checked. Devices without a size stay so, and `[dampers]` is not yet applied."""
    spec, table = study.spec, study.spec.building
    stories = len(table.story_heights)
    with study.naming_errors():
        masses = table.floor_masses or _masses_of_weights(spec) or (0.0,) * stories
        floors = Floors(table.story_heights, masses, table.basement_stories, floor_plan(spec))
        _refuse_idle_keys(study)
        _refuse_too_many_members(study)
        for height in table.story_heights:
            if not _STORY_HEIGHTS[0] <= height <= _STORY_HEIGHTS[1]:
                raise InputError(
                    f"building.story_heights: a story is {height:g} m high; check `units`, or add the unit"
                )
        layout = Layout(
            floors,
            weights=(0.0,) * stories,
            frames=_frames(study, floors),
            story_springs=spec.shear_model.springs() if spec.shear_model else (),
            p_delta=spec.analysis.p_delta,
            rigid_floors=table.rigid_floors,
            vertical_mass=table.vertical_mass,
        )
        with at_key("frames"):
            weightless = assemble_without_jacket_weights(layout)
            joint_springs(weightless)  # refuses a joint that no spring fits
        _check_floors(weightless)
        _refuse_devices_within_a_floor(weightless)
        if weightless.is_whole:
            check_plan(weightless)
    for slip in plan_slips(weightless, study.units) if weightless.is_whole else ():
        warn(f"{study.path}: {slip}")
    for sentence in idle_connections(weightless):
        warn(f"{study.path}: frames: {sentence}")
    warn_of_sizes(bays_of(layout))
    for key, cause in spec.damping.idle_keys():
        warn(f"{study.path}: damping.{key}: has no effect with {cause}")
    for key, limit in spec.drift_limits_past_collapse().items():
        warn(
            f"{study.path}: {key}: {limit:g} is {100 * limit:g}%, which is not below analysis.collapse_drift and so "
            f"limits nothing; for {limit:g}% write '{limit:g}%'"
        )
    for slip in (*study.typing_slips().values(), *building_slips(study, weightless), *loading_slips(spec)):
        warn(f"{study.path}: {slip}")
    weights = table.floor_weights or tuple(GRAVITY * mass for mass in weightless.floor_masses)
    _warn_of_heavy_line_loads(study, weights, weightless.floor_weights)
    return replace(layout, weights=tuple(map(max, weights, weightless.floor_weights)))


def _masses_of_weights(spec: StudyFile) -> tuple[float, ...]:
    """The floors' weights over g, if the study gives no mass anywhere."""
    holders = ("columns", "beams", "joints", "members")
    entries = [entry for frame in spec.frames for key in holders for entry in getattr(frame, key, ())]
    if any(getattr(entry, key, 0.0) for entry in entries for key in ("mass", "line_mass")):
        return ()
    return tuple(weight / GRAVITY for weight in spec.building.floor_weights or ())


def _refuse_idle_keys(study: Study) -> None:
    spec = study.spec
    if spec.shear_model:
        given = spec.building.model_fields_set & {"rigid_floors", "vertical_mass", "materials", "member_models"}
        idle = [f"building.{name}" for name in sorted(given)]
        if spec.sections:
            idle.append("sections")
        if idle:
            raise InputError(f"{idle[0]}: has no effect on a [shear_model]; remove it")
        return
    if spec.damping.stiffness == "initial" and any(getattr(frame, "infills", ()) for frame in spec.frames):
        raise InputError(
            'damping.stiffness: with "initial", the strut of an infill would pass viscous force while it is slack; '
            'use "tangent", or model = "modal"'
        )
    if spec.building.vertical_mass and all(isinstance(frame, GeneralFrameTable) for frame in spec.frames):
        raise InputError("building.vertical_mass: has no effect on general frames; give it at their joints")
    device_keys = {*LawKeys.model_fields, "law", "upper_strength", "series_stiffness"}
    if spec.dampers and (idle := sorted(spec.dampers.model_fields_set & device_keys)):
        raise InputError(f"dampers.{idle[0]}: has no effect with frames, whose `devices` have their own; set it there")


def _default_name(number: int) -> str:
    return ascii_uppercase[number - 1] if number <= len(ascii_uppercase) else str(number)


def _refuse_too_many_members(study: Study) -> None:
    """Counts the places of members before any is made: a few lines with `like` can ask for millions."""
    stories, members = len(study.spec.building.story_heights), 0
    bays: dict[str | None, int] = {}
    for number, table in enumerate(study.spec.frames, 1):
        if isinstance(table, GeneralFrameTable):
            members += len(table.members)
        else:
            own = len(table.bays or ()) or bays.get(table.like, 0)
            bays[table.name or _default_name(number)] = own
            members += stories * (2 * own + 1)  # a beam in each bay, and a column on each line
    with at_key("frames"):
        limits.refuse_above(limits.MEMBERS, members, "members", "give identical frames a `count`, or model fewer bays")


def _frames(study: Study, floors: Floors) -> tuple[GridFrame | Frame, ...]:
    library = SectionLibrary(study.spec)
    frames: dict[str, GridFrame | Frame] = {}
    regular: dict[str, RegularEntry] = {}
    names: list[str] = []
    faults: list[str] = []
    for number, table in enumerate(study.spec.frames, 1):
        key = f"frames[{number}]"
        name = table.name or _default_name(number)
        try:
            if name in names:
                raise InputError(f"{key}.name: two frames are named '{name}'; give each its own")
            names.append(name)
            if isinstance(table, GeneralFrameTable):
                frames[name] = general_frame(name, key, table, floors, library, study.units)
                continue
            if table.like and table.like not in regular:
                remedy = suggestion(table.like, regular)
                raise InputError(f"{key}.like: no earlier regular frame is named '{table.like}'; {remedy}")
            entry = regular[name] = regular_entry(key, table, regular[table.like] if table.like else None)
            grid = grid_frame(name, entry, floors, library)
            grid = replace(grid, infills=frame_infills(f"{key}.infills", table.infills, grid, floors))
            placed = placements(entry, grid, floors, library, study.units)
            frames[name] = replace(grid, placements=with_design_drift(placed, study.spec))
        except InputError as error:
            faults.append(str(error))
    if faults := list(dict.fromkeys(faults)):
        raise InputError(faults[0] if len(faults) == 1 else f"{len(faults)} faults\n  " + "\n  ".join(faults))
    if unused := [name for name in study.spec.sections if name not in library.used]:
        warn(f"{study.path}: sections: no member uses {', '.join(unused)}")
    for key, model in library.idle_keys():
        warn(f"{study.path}: frames: `{key}` has no effect on the {model} members that it is given for")
    if idle := library.idle_fiber_keys():
        warn(f"{study.path}: {', '.join(idle)}: no effect, since only fiber members use such keys")
    shares = _gravity_shares(regular, len(floors.story_heights))
    frames = {
        name: replace(frame, gravity_share=shares[name]) if isinstance(frame, GridFrame) else frame
        for name, frame in frames.items()
    }
    open_shares = [name for name, entry in regular.items() if entry.table.gravity_share is None]
    return tuple(with_tributary_shares(frames, open_shares).values())


def _gravity_shares(regular: dict[str, RegularEntry], stories: int) -> dict[str, tuple[float, ...]]:
    """By frame and floor, the share of the weight on one copy. Frames that give none divide the rest evenly."""
    tables = {name: entry.table for name, entry in regular.items()}
    given = [
        sum(table.count * table.gravity_share[floor] for table in tables.values() if table.gravity_share)
        for floor in range(stories)
    ]
    if max(given) > 1 + 1e-9:
        floor = f" of floor {given.index(max(given)) + 1}" if len(set(given)) > 1 else ""
        raise InputError(
            f"frames: `gravity_share` times `count` adds up to {max(given):.1%} of the weight{floor}; "
            "it is the share of one frame"
        )
    others = sum(table.count for table in tables.values() if table.gravity_share is None)
    return {
        name: table.gravity_share or tuple(max(0.0, 1 - taken) / others for taken in given)
        for name, table in tables.items()
    }


def _warn_of_heavy_line_loads(study: Study, weights: tuple[float, ...], loads: tuple[float, ...]) -> None:
    if not any(beams.line_load for frame in study.spec.frames for beams in getattr(frame, "beams", ())):
        return
    over = [floor for floor, weight in enumerate(weights) if weight and loads[floor] > 1.02 * weight]
    if over:
        load = study.units.show(loads[over[0]], Kind.FORCE)
        weight = study.units.show(weights[over[0]], Kind.FORCE)
        warn(
            f"{study.path}: frames: the `line_load`s on floor {over[0] + 1} add up to {load}, and the floor weighs "
            f"only {weight}; the loads are used, but check them and the floor's mass"
        )


def _check_floors(building: Building) -> None:
    met = {joint.floor for frame in building.frames for joint in frame.joints}
    for floor, mass in enumerate(building.floor_masses, 1):
        if building.frames and floor not in met:
            raise InputError(
                f"frames: no joint moves with floor {floor}, {building.floors.levels[floor - 1]:g} m above the base; "
                f"give story {floor} columns, or correct building.story_heights"
            )
        if not mass and floor > building.floors.basement_stories:
            raise InputError(f"building.floor_masses: is missing, and no joint or member gives floor {floor} a mass")


def _refuse_devices_within_a_floor(building: Building) -> None:
    for frame in building.frames:
        floors = {joint.name: joint.floor for joint in frame.joints}
        for device in frame.devices:
            rigid = floors[device.start] and floors[device.start] == floors[device.end]
            if rigid and device.direction == "axial" and not isinstance(device.law, Elastic):
                raise InputError(
                    f"{device.name}: both its joints move with the floor, so it never deforms; "
                    "give one `on_floor = false`"
                )
