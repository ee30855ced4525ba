"""A building as a SAP2000 model in the XZ plane: its elastic members, with its devices as links."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from scipy.cluster.hierarchy import DisjointSet

from dampframe.basics.units import Kind, UnitSystem
from dampframe.exchange.plane.draft import unused
from dampframe.exchange.sap2000 import tables
from dampframe.exchange.sap2000.link_rows import link_law
from dampframe.exchange.sap2000.text import Value, plain_name, tables_text
from dampframe.structure.building import Building
from dampframe.structure.elastic_struts import elastic_struts
from dampframe.structure.frame import Device, Frame, Joint, Member, MemberEnd
from dampframe.structure.hinges import axial_rigidity, flexural_rigidity, shear_rigidity
from dampframe.structure.member_rules import DEFAULT_RULES
from dampframe.structure.sections import MODULUS_OVER_SHEAR_MODULUS, STEEL_MODULUS, GeneralSection
from dampframe.structure.walls import is_wall

_VERSION = "25.2.0"
_GAP = 3.0  # m between frames that stand side by side
_GRAVITY = "GRAVITY"
_BUILT_UP = {"friction", "tadas", "adas", "slit"}
_LINK_FREEDOMS = {"axial": "U1", "y": "U1", "x": "U2", "rotation": "R3"}  # a link without length points up


def s2k_text(title: str, building: Building, units: UnitSystem) -> tuple[str, list[str]]:
    """The file, and a sentence for each thing that it changes or loses."""
    writer = _Writer(building, units)
    writer.add_header(title)
    left = 0.0
    for frame in (*(building.frames or [_stick(building)]), *_leaning_column(building)):
        places = [joint.x for joint in frame.joints]
        writer.add_frame(replace(frame, devices=(*frame.devices, *elastic_struts(frame))), left - min(places))
        left += max(places) - min(places) + _GAP
    writer.add_cases()
    return tables_text("written by dampframe", writer.tables), list(dict.fromkeys(_notes(building) + writer.notes))


def _notes(building: Building) -> list[str]:
    models = {member.model for member in building.members}
    counts = ", ".join(f"{frame.name} by {frame.count}" for frame in building.frames if frame.count > 1)
    has_own_rules = any(member.rules != DEFAULT_RULES for member in building.members)
    has_fibers = "fiber" in models
    has_walls = any(map(is_wall, building.members))
    conditional = {
        "Members are elastic: their hinges and strengths are not exported.": bool(models - {"elastic"}),
        "Takeda's loops and the IMK hinges' loss of strength are lost; cracking and bar slip stay in EI "
        "alone.": has_own_rules,
        "Friction and steel plate dampers become links that yield at their slip force or strength; their bolts, "
        "strokes and plates are not exported.": bool({device.kind for device in building.devices} & _BUILT_UP),
        "Fiber members get the mean EI and EA that they have under gravity, so the periods differ "
        "a little.": has_fibers,
        "Walls become frame members on their centre lines, with the model's cracked EI.": has_walls,
        "The frames stand side by side in one plane, tied by a diaphragm at each floor.": len(building.frames) > 1,
        f"Identical frames become one, with sections, links, masses and loads multiplied: {counts}.": bool(counts),
        "The shear building is a stack of shear links, whose joints move only horizontally.": not building.frames,
        "The gravity that no frame carries is left out.": any(building.leaning_loads) and not building.p_delta,
        f"The case MODAL starts from the P-delta case {_GRAVITY}; a pinned column carries any gravity that no frame "
        "does. SAP2000 adds each member's own P-delta, which dampframe does not.": building.p_delta,
        "Each masonry infill becomes two linear links of half its strut's stiffness. That keeps the periods, but they "
        "take tension and never crack, so the file is not fit for a pushover or a history.": bool(building.infills),
        "Records, damping, and the devices' bounds, capacities and fatigue curves are not exported.": True,
        "Such files have been read back by dampframe, but not opened in SAP2000: compare the periods there.": True,
    }
    return [note for note, holds in conditional.items() if holds]


def _stack(building: Building) -> tuple[Joint, ...]:
    """A joint on the ground and one on each floor, none of which turns."""
    ground = Joint("floor 0", 0.0, 0.0, fixed=("x", "y", "rotation"))
    levels = enumerate(building.floors.levels, 1)
    return ground, *(Joint(f"floor {floor}", 0.0, level, floor, ("rotation",)) for floor, level in levels)


def _stick(building: Building) -> Frame:
    joints = tuple(replace(joint, fixed=(*joint.fixed, "y")) for joint in _stack(building))
    springs = [Device(f"story {n}", "spring", n, "", "", law, "x") for n, law in enumerate(building.story_springs, 1)]
    devices = tuple(
        replace(device, start=joints[device.story - 1].name, end=joints[device.story].name)
        for device in (*springs, *building.story_devices)
    )
    return Frame("shear building", joints, (), devices)


def _leaning_column(building: Building) -> list[Frame]:
    if not (building.p_delta and any(building.leaning_loads)):
        return []
    loads = (0.0, *building.leaning_loads)
    joints = tuple(replace(joint, load=load) for joint, load in zip(_stack(building), loads, strict=True))
    section = GeneralSection("leaning column", STEEL_MODULUS, area=10.0, inertia=1.0)
    ends = [MemberEnd(joint.name, released=True) for joint in joints]
    members = tuple(Member(section.name, "column", n, *pair, section) for n, pair in enumerate(pairwise(ends), 1))
    return [Frame(section.name, joints, members)]


def _tied_once(frame: Frame) -> Iterator[Device]:
    """The devices without the ties that a diaphragm, two supports or another device already make."""
    together = DisjointSet([(joint.name, way) for joint in frame.joints for way in ("x", "y", "rotation")])
    for joint in frame.joints:
        holds: list[tuple[str | int, str]] = [("ground", way) for way in joint.rigidly_fixed]
        if joint.floor is not None:
            holds.append((joint.floor, "x"))
        for holder, way in holds:
            together.add((holder, way, "holder"))
            together.merge((holder, way, "holder"), (joint.name, way))
    for device in frame.devices:
        ties = [way for way in device.ties if together.merge((device.start, way), (device.end, way))]
        yield replace(device, ties=tuple(ties))


class _Writer:
    """Joints, frames and links are numbered from 1; sections and link properties keep their names."""

    def __init__(self, building: Building, units: UnitSystem) -> None:
        self._building, self._units = building, units
        self.tables: dict[str, list[dict[str, Value]]] = defaultdict(list)
        self.notes: list[str] = []
        self._definitions: dict[tuple[Value, ...], str] = {}
        self._names: set[str] = set()
        self._floors: set[int] = set()

    def _add(self, table: str, **fields: Value) -> None:
        self.tables[table].append(fields)

    def _bare(self, value: float, kind: Kind) -> float:
        return value / self._units.bare_factor(kind)

    def _define(self, name: str, *properties: float) -> tuple[str, bool]:
        """A name for these properties, and whether it is new. SAP2000's names ignore case."""
        key = (name, *(f"{value:.12g}" for value in properties))
        if is_new := key not in self._definitions:
            self._definitions[key] = unused(plain_name(name).upper()[:60] or "UNNAMED", self._names)
            self._names.add(self._definitions[key])
        return self._definitions[key], is_new

    def add_header(self, title: str) -> None:
        force = next(name for name, unit in tables.FORCE_UNITS.items() if unit == self._units.force)
        units = f"{force}, {self._units.length}, {'F' if self._units.force == 'kip' else 'C'}"
        self._add(tables.CONTROL, ProgramName="SAP2000", Version=_VERSION, CurrUnits=units)
        self._add(tables.ACTIVE, UX=True, UY=False, UZ=True, RX=False, RY=True, RZ=False)
        self._add(tables.PROJECT, Item="Model Name", Data=title)
        self._add("COORDINATE SYSTEMS", Name="GLOBAL", Type="Cartesian", X=0, Y=0, Z=0, AboutZ=0, AboutY=0, AboutX=0)

    def add_frame(self, frame: Frame, shift: float) -> None:
        turning = {end.joint for member in frame.members for end in member.ends if not end.released}
        turning |= {name for link in frame.devices if "rotation" in link.ties for name in (link.start, link.end)}
        labels = {}
        for joint in frame.joints:
            fixed = joint.fixed if joint.name in turning else (*joint.fixed, "rotation")
            labels[joint.name] = self._add_joint(replace(joint, x=joint.x + shift, fixed=fixed), frame.count)
        places = {joint.name: (joint.x, joint.y) for joint in frame.joints}
        for member in frame.members:
            start, end = member.start.joint, member.end.joint
            self._add_member(member, labels[start], labels[end], math.dist(places[start], places[end]), frame.count)
        for device in _tied_once(frame):
            self._add_link(device, labels[device.start], labels[device.end], frame.count)

    def _add_joint(self, joint: Joint, count: int) -> int:
        label, floors = len(self.tables[tables.JOINTS]) + 1, self._building.floors
        x, z = (self._bare(value, Kind.LENGTH) for value in (joint.x, joint.y))
        self._add(
            tables.JOINTS, Joint=label, CoordSys="GLOBAL", CoordType="Cartesian", XorR=x, Y=0, Z=z, SpecialJt=False
        )
        horizontal, vertical, rotary = (count * mass for mass in joint.mass)
        in_basement = joint.floor is not None and joint.floor <= floors.basement_stories
        if joint.floor is not None and not in_basement:
            diaphragm = f"FLOOR{joint.floor}"
            if joint.floor not in self._floors:
                self._add(tables.DIAPHRAGMS, Name=diaphragm, CoordSys="GLOBAL", Axis="Z", MultiLevel=False)
                self._floors.add(joint.floor)
                horizontal += floors.masses[joint.floor - 1]
            self._add(tables.CONSTRAINED, Joint=label, Constraint=diaphragm)
        if springs := dict(joint.springs):
            u1, u3 = (self._bare(count * springs.get(way, 0.0), Kind.STIFFNESS) for way in ("x", "y"))
            r2 = self._bare(count * springs.get("rotation", 0.0), Kind.MOMENT)
            self._add(tables.SPRINGS, Joint=label, CoordSys="GLOBAL", U1=u1, U2=0, U3=u3, R1=0, R2=r2, R3=0)
        if (held := joint.rigidly_fixed) or in_basement:
            u1, u3, r2 = "x" in held or in_basement, "y" in held, "rotation" in held
            self._add(tables.RESTRAINTS, Joint=label, U1=u1, U2=False, U3=u3, R1=False, R2=r2, R3=False)
        if horizontal or vertical or rotary:
            masses = {"Mass1": self._bare(horizontal, Kind.MASS), "Mass2": 0, "Mass3": self._bare(vertical, Kind.MASS)}
            inertias = {"MMI1": 0, "MMI2": self._bare(rotary, Kind.ROTARY_MASS), "MMI3": 0}
            self._add(tables.JOINT_MASSES, Joint=label, CoordSys="GLOBAL", **masses, **inertias)
        if joint.load:
            forces = {"F1": 0, "F2": 0, "F3": -self._bare(count * joint.load, Kind.FORCE), "M1": 0, "M2": 0, "M3": 0}
            self._add(tables.JOINT_LOADS, Joint=label, LoadPat=_GRAVITY, CoordSys="GLOBAL", **forces)
        return label

    def _add_member(self, member: Member, start: int, end: int, length: float, count: int) -> None:
        label = len(self.tables[tables.FRAMES]) + 1
        zones = [0.0 if member_end.released else member_end.rigid_zone for member_end in member.ends]
        section = self._section(member, count, length / (length - sum(zones)))
        self._add(tables.FRAMES, Frame=label, JointI=start, JointJ=end, IsCurved=False)
        self._add(tables.FRAME_SECTIONS, Frame=label, AutoSelect="N.A.", AnalSect=section, MatProp="Default")
        self._add(tables.MESHES, Frame=label, AutoMesh=False)
        if any(zones):
            first, last = (self._bare(zone, Kind.LENGTH) for zone in zones)
            self._add(tables.OFFSETS, Frame=label, Type="User", LengthI=first, LengthJ=last, RigidFactor=1)
            self.notes.append(
                "SAP2000's rigid zones stretch axially, so the areas of members that have them are multiplied by the "
                "whole length over the flexible one."
            )
        if member.start.released or member.end.released:
            releases = {
                force + side: force == "M3" and member_end.released
                for side, member_end in zip("IJ", member.ends, strict=True)
                for force in ("P", "V2", "V3", "T", "M2", "M3")
            }
            self._add(tables.RELEASES, Frame=label, **releases, PartialFix=False)
        if load := self._bare(count * member.line_load, Kind.STIFFNESS):
            kind = {"CoordSys": "GLOBAL", "Type": "Force", "Dir": "Gravity", "DistType": "RelDist"}
            extent = {"RelDistA": 0, "RelDistB": 1, "FOverLA": load, "FOverLB": load}
            self._add(tables.LINE_LOADS, Frame=label, LoadPat=_GRAVITY, **kind, **extent)

    def _section(self, member: Member, count: int, stretch: float) -> str:
        """A general section without weight. Out of the plane, which is not active, it is as it is in the plane."""
        section = member.section
        shear_modulus = section.shear_modulus or section.modulus / MODULUS_OVER_SHEAR_MODULUS
        material, is_new = self._define("material", section.modulus, shear_modulus)
        if is_new:
            modulus, shear = (self._bare(value, Kind.STRESS) for value in (section.modulus, shear_modulus))
            self._add(tables.MATERIALS, Material=material, Type="Other", SymType="Isotropic", TempDepend=False)
            elastic = {"E1": modulus, "G12": shear, "U12": modulus / (2 * shear) - 1, "A1": 0}
            self._add(tables.MECHANICAL, Material=material, UnitWeight=0, UnitMass=0, **elastic)
        area = self._bare(count * axial_rigidity(member) / section.modulus * stretch, Kind.AREA)
        inertia = self._bare(count * flexural_rigidity(member) / section.modulus, Kind.INERTIA)
        shear_area = self._bare(count * (shear_rigidity(member) or 0.0) / shear_modulus, Kind.AREA)
        name, is_new = self._define(section.name, section.modulus, shear_modulus, area, inertia, shear_area)
        if is_new:
            depth = self._bare(section.depth, Kind.LENGTH) or math.sqrt(area)
            shape = {
                "t3": depth,
                "t2": area / depth,
                "Area": area,
                "TorsConst": inertia,
                "I33": inertia,
                "I22": inertia,
            }
            shears = {"AS2": shear_area, "AS3": shear_area}
            self._add(tables.SECTIONS, SectionName=name, Material=material, Shape="General", **shape, **shears)
        return name

    def _add_link(self, device: Device, start: int, end: int, count: int) -> None:
        label = len(self.tables[tables.LINKS]) + 1
        name, _ = self._define(device.name, label)
        kind, fields, note = link_law(device.law, count, self._units)
        table, freedom = tables.LINK_TYPES[kind], _LINK_FREEDOMS[device.direction]
        self._add(tables.LINKS, Link=label, JointI=start, JointJ=end)
        self._add(tables.LINK_ASSIGNMENTS, Link=label, LinkProp=name, LinkFDProp="None")
        self._add(tables.LINK_PROPERTIES, Link=name, LinkType=kind, Mass=0, Weight=0, DefLength=1, DefArea=1)
        self._add(table, Link=name, DOF=freedom, Fixed=False, **fields, **({"DJ": 0} if freedom == "U2" else {}))
        for direction in device.ties:
            self._add(table, Link=name, DOF=_LINK_FREEDOMS[direction], Fixed=True)
        if note:
            self.notes.append(note)

    def add_cases(self) -> None:
        p_delta = self._building.p_delta
        self._add(tables.PATTERNS, LoadPat=_GRAVITY, DesignType="Dead", SelfWtMult=0)
        self._add(tables.MASS_SOURCE, MassSource="MSSSRC1", Elements=True, Masses=True, Loads=False, IsDefault=True)
        self._add(tables.CASES, Case=_GRAVITY, Type="NonStatic" if p_delta else "LinStatic", InitialCond="Zero")
        self._add(tables.CASES, Case="MODAL", Type="LinModal", InitialCond=_GRAVITY if p_delta else "Zero")
        self._add(tables.STATIC_LOADS, Case=_GRAVITY, LoadType="Load pattern", LoadName=_GRAVITY, LoadSF=1)
        if p_delta:
            self._add(tables.NONLINEAR_STATIC, Case=_GRAVITY, GeoNonLin="P-Delta")
        self._add(tables.MODAL, Case="MODAL", ModeType="Eigen", MaxNumModes=12, MinNumModes=1)
