"""The modelling assumptions and defaults that a layout holds, as sentences for the user."""

from collections import Counter
from collections.abc import Iterable, Iterator

from dampframe.basics.phrases import counted, listed, percentages
from dampframe.basics.units import SI, Kind, UnitSystem
from dampframe.structure.assembly import assemble
from dampframe.structure.bays import Bay, bays_of
from dampframe.structure.building import Building
from dampframe.structure.connection_notes import connection_notes
from dampframe.structure.imk.hinge import deteriorates
from dampframe.structure.infill_notes import infill_notes
from dampframe.structure.laws import Bilinear
from dampframe.structure.layout import GridFrame, Layout
from dampframe.structure.plan_notes import plan_notes
from dampframe.structure.reinforcement import has_odd_pair
from dampframe.structure.sections import RcSection, SteelSection
from dampframe.structure.transfers import planted_columns
from dampframe.structure.walls import is_wall


def layout_notes(layout: Layout, units: UnitSystem = SI) -> list[str]:
    """Each assumption of the structure's description that moves a result."""
    building = assemble(layout)
    notes = [*_floors(layout, building, units), *plan_notes(building)]
    for frame in layout.frames:
        if isinstance(frame, GridFrame):
            notes.append(_grid(frame))
    notes += [*_members(building), *_materials(building, units), *_after_yield(building, units)]
    notes += _supports(building)
    notes += connection_notes(building)
    notes += infill_notes(building.infills)
    for bay in bays_of(layout):
        notes += _device(bay, units) if bay.placement.size and bay.kind.yields else []
    if layout.story_dampers and any(layout.story_dampers.stiffness):
        notes.append(f"The story dampers follow {layout.story_dampers.hysteresis.in_words()}.")
    return list(dict.fromkeys(notes))


def _span(values: Iterable[float], kind: Kind, units: UnitSystem) -> str:
    ordered = sorted(values)
    return " to ".join(dict.fromkeys(units.show(value, kind) for value in (ordered[0], ordered[-1])))


def _floors(layout: Layout, building: Building, units: UnitSystem) -> Iterator[str]:
    weight, leaning = sum(building.floor_weights), sum(building.leaning_loads)
    if not weight:
        yield "No gravity acts."
    elif layout.frames:
        carried = 1 - leaning / weight
        yield f"The floors weigh {units.show(weight, Kind.FORCE)}, of which the frames carry {carried:.0%}."
    if layout.frames and layout.rigid_floors:
        yield "Floors are rigid in their plane, and tie all frames together."
    elif layout.frames:
        yield "Floors are not rigid: beams change length, and the frames are tied at their left ends."
    if layout.vertical_mass:
        yield "Regular frames carry their share of the floors' masses vertically too."
    if layout.floors.basement_stories:
        yield f"The ground holds floors up to number {layout.floors.basement_stories} horizontally."


def _grid(frame: GridFrame) -> str:
    zones = "rigid zones of half the depth met less a quarter of the member's own" if frame.rigid_zones else ""
    members = (*frame.columns.values(), *frame.beams.values())
    if given := sum(member.rigid_zones is not None for member in members):
        others = f" (the others have {zones or 'none'})" if given < len(members) else ""
        zones = f"the rigid zones that are given for {given} members{others}"
    if frame.panel_zones:
        zones = f"joints that deform in shear; any others have {zones or 'no rigid zones'}"
    is_sprung = any(column.base_springs for column in frame.columns.values())
    bases = f"{frame.base} bases, but for their springs," if is_sprung else f"{frame.base} bases"
    where = "at its joints by tributary length" if frame.gravity == "joints" else "along its beams"
    floors = range(1, max(story for story, _ in frame.columns) + 1)
    shares = [100 * frame.share_of(floor) for floor in floors]
    least, most = f"{min(shares):.3g}%", f"{max(shares):.3g}%"
    loaded = "its members' own loads, and " if any(map(frame.loads_on, floors)) else ""
    weight = "the rest of each floor's weight" if loaded else "each floor's weight"
    copies = "" if frame.plan else f" ({frame.count} in the building)"
    return (
        f"Frame {frame.name}{copies} has {bases} and {zones or 'no rigid zones'}. "
        f"It carries {loaded}{' to '.join(dict.fromkeys((least, most)))} of {weight}, {where}."
    )


def _members(building: Building) -> Iterator[str]:
    members = [member for member in building.members if not member.supports]
    if not members:
        return
    counts = Counter(f"{member.model} {'wall' if is_wall(member) else member.role}" for member in members)
    yield f"The frames as drawn have {', '.join(counted(count, name) for name, count in counts.items())}."
    for role in dict.fromkeys(member.role for member in members):
        group = [member for member in members if member.role == role]
        if factors := {member.stiffness_factor for member in group if member.model != "fiber"} - {1.0}:
            yield f"EI of some or all {role}s is multiplied by {_span(factors, Kind.NUMBER, SI)}."
        if factors := {member.area_factor for member in group if member.model != "fiber"} - {1.0}:
            yield f"EA of some or all {role}s is multiplied by {_span(factors, Kind.NUMBER, SI)}."
        if factors := {member.shear_factor for member in group if member.shear_deformation} - {1.0}:
            yield f"The shear stiffness of some or all {role}s is multiplied by {_span(factors, Kind.NUMBER, SI)}."
        ends = [end for member in group if member.model == "hinge" for end in member.ends if not end.released]
        if elastic := sum(not end.yields for end in ends):
            yield f"{elastic} of the {len(ends)} ends of hinge {role}s are not allowed to yield."
    if rigid := sum(not (member.shear_deformation and member.section.shear_area) for member in members):
        yield f"{rigid} of the {len(members)} members have no shear deformation."


def _supports(building: Building) -> Iterator[str]:
    if sprung := sum(bool(joint.springs) for frame in building.frames for joint in frame.joints):
        yield (
            f"Linear springs carry {counted(sprung, 'joint')} of the frames as drawn. They hold in tension "
            "too, and have the frame's damping. Drifts include what the springs give."
        )
    if planted := [column.name for frame in building.frames for column in planted_columns(frame)]:
        yield (
            f"Beams carry the columns at {listed(planted)}. They must stay elastic under gravity. Vertical shaking, "
            "which codes ask for in such beams, is not analysed."
        )


def _materials(building: Building, units: UnitSystem) -> Iterator[str]:
    def span(values: Iterable[float], kind: Kind = Kind.STRESS) -> str:
        return _span(values, kind, units)

    sections = [member.section for member in building.members]
    if concrete := [section for section in sections if isinstance(section, RcSection)]:
        yield (
            f"Concrete has a strength of {span(section.concrete_strength for section in concrete)} and a modulus of "
            f"{span(section.modulus for section in concrete)}, on the gross section."
        )
    if reinforced := [section for section in concrete if section.layers]:
        covers = (section.depth / 2 - max(abs(bars.offset) for bars in section.layers) for section in reinforced)
        yield (
            "A count of bars is that on each face of a beam, or all round a column. The outer bars' centres lie "
            f"{span(covers, Kind.DIMENSION)} below the face."
        )
    columns = {member.section.name: member.section for member in building.members if member.role == "column"}
    if square := [name for name, column in columns.items() if isinstance(column, RcSection) and has_odd_pair(column)]:
        yield (
            f"The bars of the square columns {', '.join(square)} leave a pair over. It is set on the two side faces, "
            "which gives the lower bending strength; if the drawing differs, give `top_bars` and `bottom_bars`."
        )
    if moduli := [section.modulus for section in sections if isinstance(section, SteelSection)]:
        yield f"Steel members have a modulus of {span(moduli)}, and do not buckle."


def _after_yield(building: Building, units: UnitSystem) -> Iterator[str]:
    if slopes := [law.hardening for law in building.story_springs if isinstance(law, Bilinear)]:
        yield f"The stories that yield are bilinear, with {percentages(slopes)} hardening."
    slopes = [
        member.section.hardening if member.model == "fiber" or member.hardening is None else member.hardening
        for member in building.members
        if member.model != "elastic" and isinstance(member.section, SteelSection) and not deteriorates(member)
    ]
    if slopes:
        yield f"Steel members that yield have {percentages(slopes)} hardening."
    fibers = [
        member.section
        for member in building.members
        if member.model == "fiber" and isinstance(member.section, RcSection)
    ]
    if fibers:
        laws = " or ".join(sorted({section.bar_law for section in fibers}))
        hardening = percentages(section.bar_hardening for section in fibers)
        yield f"Bars in fiber members follow {laws} with {hardening} hardening."
    if hooped := [section for section in fibers if not section.core]:
        yield (
            f"Their hoops yield at {_span((section.hoop_strength for section in hooped), Kind.STRESS, units)}, and lie "
            f"{_span((section.hoop_spacing for section in hooped), Kind.DIMENSION, units)} apart."
        )


def _device(bay: Bay, units: UnitSystem) -> Iterator[str]:
    placement, kind = bay.placement, bay.kind
    yield f"In histories {kind.name}s follow {placement.hysteresis.in_words()}."
    yield from kind.notes(placement, placement.size, units)
    if defaults := kind.strains or kind.ductilities:
        peak, cumulative = defaults
        unit = "rad" if kind.strains else "yield deformations"
        assumed = []
        if placement.capacity.ductility is None:
            assumed.append(f"{peak:g} {unit} at the peak")
        if placement.capacity.cumulative is None:
            assumed.append(f"{cumulative:g} {unit} of cumulative plastic deformation")
        if assumed:
            capacity = " and ".join(assumed)
            yield f"The capacity of {kind.name}s is assumed as {capacity}; replace it with the maker's figures."
