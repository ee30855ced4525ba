"""Another program's model as the contents of a study file."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from string import ascii_uppercase

from dampframe.basics import limits
from dampframe.basics.errors import InputError, suggestion
from dampframe.exchange.etabs.reading import read_etabs
from dampframe.exchange.findings import ImportFindings
from dampframe.exchange.loading import Loading, has_p_delta, loading_of
from dampframe.exchange.plane import floors
from dampframe.exchange.plane.damping import imported_damping
from dampframe.exchange.plane.draft import Entry, ImportedFrame, Point, rounded
from dampframe.exchange.plane.drafting import Drafting, frames_of
from dampframe.exchange.plane.frames import PlaneFrame, merged
from dampframe.exchange.plane.hinges import Yielding
from dampframe.exchange.plane.static import lateral_case
from dampframe.exchange.sap2000.reading import read_sap2000
from dampframe.exchange.spatial import weights
from dampframe.exchange.spatial.cut import Cut, Plane, axis_line
from dampframe.exchange.spatial.cutting import Cutting, Framed
from dampframe.exchange.spatial.floor_bodies import LEAST_MASS, column_torsion
from dampframe.exchange.spatial.insertions import judge_insertions
from dampframe.exchange.spatial.lines import main_angle, off_axes
from dampframe.exchange.spatial.model import SpatialModel
from dampframe.exchange.spatial.planes import chosen_axis, one_frame
from dampframe.exchange.spatial.slabs import slab_outlines
from dampframe.exchange.spatial.soil import gather_springs
from dampframe.exchange.spatial.walls import add_walls
from dampframe.study.schema import FORMAT
from dampframe.textfiles import read_text

_CHOICES = {"direction": ("x", "y", "both"), "frames": ("regular", "general"), "members": ("hinge", "elastic")}
_BINARY = {".edb": "in ETABS choose File > Export > ETABS .e2k Text File", ".sdb": "export it as a .s2k text file"}


@dataclass(frozen=True)
class Choices:
    """The flags of `dampframe import`."""

    gravity: Mapping[str, float] | None = None
    lateral: str | None = None
    direction: str | None = None
    frames: str | None = None
    members: str | None = None

    def __post_init__(self) -> None:
        for flag, known in _CHOICES.items():
            if (value := getattr(self, flag)) not in (None, *known):
                raise InputError(f"--{flag}: '{value}' is not known; {suggestion(str(value), known)}")
        if self.lateral and self.direction == "both":
            raise InputError("--lateral: a load pattern acts in one direction; import x or y, or type a [static] case")


@dataclass(frozen=True, eq=False)
class ImportedModel:
    """The study's `data`, with its `frames` in the same order. `masses` and `weights` are all that the file has, and
    `levels` the heights of the base and the floors there. A 3D model is `framed`."""

    data: Entry
    frames: list[PlaneFrame]
    cut: Cut
    levels: list[float]
    masses: weights.Lumps
    weights: weights.Lumps
    framed: Framed | None = None


def read_model(path: Path, encoding: str | None = None) -> tuple[SpatialModel, ImportFindings]:
    """The program is told by the file's text, and only failing that by its name."""
    if path.suffix.lower() in _BINARY:
        raise InputError(f"{path}: is the program's own binary file; {_BINARY[path.suffix.lower()]}")
    text = read_text(path, words_matter=False, largest=limits.MODEL_FILE, encoding=encoding)
    words = re.sub(r"(?m)^[ \t]*(\$|File ).*$", "", text)
    if not (encoding or words.isascii()):
        text = read_text(path, largest=limits.MODEL_FILE, remedy="give its --encoding, like gbk, cp1254 or cp949")
    is_etabs = path.suffix.lower() in (".e2k", ".$et") or re.search(r'(?im)^[ \t]*PROGRAM[ \t]+"ETABS', text)
    model, findings = (read_etabs if is_etabs and not re.search(r"(?m)^TABLE:", text) else read_sap2000)(path, text)
    add_walls(findings, model)
    gather_springs(findings, model)
    return model, findings


def convert(findings: ImportFindings, model: SpatialModel, choices: Choices) -> ImportedModel:
    """Raises one `InputError` that lists all that would change the results and is not supported."""
    outlines = slab_outlines(findings, model)
    judge_insertions(findings, model)
    axis, is_spatial = chosen_axis(findings, model, choices.direction)
    loading = loading_of(findings, model, outlines, choices.gravity, axis, is_spatial=is_spatial)
    is_plane_sap2000 = model.program == "SAP2000" and not is_spatial
    yielding = _yielding(findings, model, choices.members, "elastic" if is_plane_sap2000 else "hinge")
    blank = ImportedFrame(
        findings, model, axis_line(axis or 0), is_plane_sap2000 and choices.frames != "regular", axis is None
    )
    framed = None
    if is_spatial:
        findings.stop_if_refused()
        cutting = Cutting(model, outlines, loading.masses, loading.gravity, float(loading.weights.amounts.sum()))
        framed = cutting.whole(findings, choices.frames) if axis is None else cutting.one_direction(findings, axis)
        drafting = Drafting(framed.cut, framed.gravity, yielding, levels=framed.levels, seats=framed.seats)
    else:
        drafting = Drafting(one_frame(findings, model, axis or 0), loading.gravity, yielding, loading.seismic)
    drafts, damping = _drafts(drafting, blank)
    findings.stop_if_refused()

    everything = _all_joints(blank, framed) if framed else drafts[0][1]
    stories = floors.stories_of(everything, framed.levels) if framed else floors.find_stories(everything)
    pattern, forces = ("", []) if axis is None else lateral_case(everything, stories, choices.lateral, loading.factors)
    for name in (name for name in model.patterns if name not in (*loading.factors, *model.masses.patterns, pattern)):
        findings.note("The load patterns {} are not imported.", name)
    findings.stop_if_refused()

    limits.refuse_above(limits.STORIES, len(stories.floors), "stories", f"check the heights in {findings.path}")
    own = [(draft, floors.stories_of(draft, framed.levels) if framed else stories) for _, draft in drafts]
    frames = frames_of(findings, own, choices.frames)
    for frame, (plane, _) in zip(frames, drafts, strict=True):
        frame.positions = [plane.position]
    frames = frames if axis is None else merged(frames)
    building = _building(model, stories, framed, frames[0])
    entries = _frame_entries(model, frames, framed)
    if framed and axis is not None:
        _add_leaning_weight(building, entries, framed, loading)
    sections = _used_sections(blank, entries)
    if any(section["kind"] in ("rc", "wall") for section in sections.values()):
        building["member_models"] = "tested"
    title = model.title
    if is_spatial and axis is not None:
        title += f", direction {'xy'[axis]}"
    data = {
        "format": FORMAT,
        "title": title,
        "units": model.units.name,
        "building": building,
        "sections": sections,
        "frames": entries,
        "static": {"floor_forces": forces} if forces else {},
        "damping": damping,
        "analysis": {"p_delta": has_p_delta(findings, model, loading.factors)},
    }
    data = {key: value for key, value in data.items() if value}
    levels = [stories.base, *(floor.z for floor in stories.floors)]
    return ImportedModel(data, frames, drafting.cut, levels, loading.masses, loading.weights, framed)


def _yielding(findings: ImportFindings, model: SpatialModel, asked: str | None, default: Yielding) -> Yielding:
    has_hinges = any(bar.hinges for bar in model.bars.values())
    yielding: Yielding = "assigned" if has_hinges else default
    if asked == "hinge":
        yielding = "hinge"
    elif asked == "elastic":
        yielding = "elastic"
    notes = {
        "elastic": "Members are elastic; --members hinge lets those yield whose sections have a strength.",
        "assigned": "Only the ends that have hinges in the file may yield; --members hinge lets all.",
        "hinge": "Members may yield at both ends, with the file's specified strengths; --members elastic forbids that.",
    }
    findings.note(notes[yielding])
    return yielding


def _drafts(drafting: Drafting, blank: ImportedFrame) -> tuple[list[tuple[Plane, ImportedFrame]], Entry]:
    """Each frame's, and the study's `[damping]`."""
    drafts = drafting.drafts(blank)
    members_yield = any(any(piece.yields) for _, draft in drafts for piece in draft.members.values())
    damping = imported_damping(blank, members_yield=members_yield)
    for plane, draft in drafts:
        drafting.finish(plane, draft, damping)
    if not drafting.levels:
        floors.judge_constraints(drafts[0][1])
    return [*drafts, *drafting.floor_springs(blank)], damping.table


def _all_joints(blank: ImportedFrame, framed: Framed) -> ImportedFrame:
    """A draft without members, on which the loads of a 3D model's static case find their floors."""
    points = {}
    for name, node in blank.model.nodes.items():
        fixed = blank.directions(node.fixed) | ({"x"} if node in framed.levels.held else set())
        points[name] = Point(name, blank.line.along(node.place), node.place[2], fixed)
    return replace(blank, points=points)


def _building(model: SpatialModel, stories: floors.Stories, framed: Framed | None, first: PlaneFrame) -> Entry:
    building: Entry = {"story_heights": stories.heights}
    masses = [body.size for body in framed.bodies] if framed else first.floor_masses
    building |= {"floor_masses": [max(mass, LEAST_MASS * max(masses)) for mass in masses]} if any(masses) else {}
    if framed and framed.cut.axis is None:
        digits = len(str(round(1 / model.tolerance)))
        building["mass_centre"] = [[round(each, digits) for each in body.centre] for body in framed.bodies]
        building["floor_inertia"] = rounded([body.inertia for body in framed.bodies], 6)
        building["column_torsion"] = rounded(column_torsion(model, framed.cut, framed.levels), 4)
    building["floor_weights"] = 0
    if basements := sum(floor.held for floor in stories.floors):
        building["basement_stories"] = basements
    if not stories.rigid:
        building["rigid_floors"] = False
    return building


def _frame_entries(model: SpatialModel, frames: Sequence[PlaneFrame], framed: Framed | None) -> list[Entry]:
    """Those of a whole building are X1, X2, ... along its first axis, Y1, ... along the other, and S1, ... askew."""
    if not framed:
        return [frame.entry() for frame in frames]
    if framed.cut.axis is not None:
        names = (ascii_uppercase[n] if n < len(ascii_uppercase) else str(n + 1) for n in range(len(frames)))
        return [
            {"name": name, "count": len(each.positions)} | each.entry()
            for name, each in zip(names, frames, strict=True)
        ]
    main, counts, entries = main_angle(model), Counter[str](), []
    for frame in frames:
        angle = frame.place.angle
        letter = "S" if off_axes(angle, main) > 0.1 else "XY"[round((angle - main) / 90) % 2]
        counts[letter] += 1
        position = [round(each, 7) for each in frame.place.position]
        entries.append({"name": f"{letter}{counts[letter]}", "position": position, "angle": angle} | frame.entry())
    return entries


def _add_leaning_weight(building: Entry, frames: list[Entry], framed: Framed, loading: Loading) -> None:
    """What walls across the direction carry is on no frame, and leans on all."""
    if any(bar.kind == "wall" for bar in framed.cut.carried):
        building["floor_weights"] = loading.weights.by_level(framed.levels.heights).sum(axis=1)[1:].clip(0).tolist()
        for frame in (frame for frame in frames if "bays" in frame):
            frame["gravity_share"] = 0


def _used_sections(draft: ImportedFrame, frames: list[Entry]) -> dict[str, Entry]:
    kinds = ("members", "columns", "beams", "braces")
    members = [entry for frame in frames for kind in kinds for entry in frame.get(kind, ())]
    used = {name for entry in members for name in (entry.get("section"), *entry.get("end_sections", ()))}
    return {name: rounded(entry, 9 if draft.exact else 6) for name, entry in draft.sections.items() if name in used}
