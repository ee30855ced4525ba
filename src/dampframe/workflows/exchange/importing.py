"""Turns an ETABS or SAP2000 model into a study."""

import re
import tomllib
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from dampframe.analysis.results import Modes
from dampframe.basics.errors import AnalysisError, InputError, quietly, warn
from dampframe.basics.files import refuse_existing, write_atomically
from dampframe.basics.tables import Column, Presentable, Table, story_column
from dampframe.basics.units import Kind, UnitSystem
from dampframe.exchange.conversion import Choices, convert, read_model
from dampframe.exchange.spatial.weights import chosen_mass, gravity_factors
from dampframe.exchange.study_text import study_text
from dampframe.exchange.summary import ImportSummary, summarize
from dampframe.jobs import Runner
from dampframe.structure.building import Building
from dampframe.structure.plan import FloorPlan
from dampframe.study.loader import Study, study_from_dict
from dampframe.study.slips.building import missing_mass
from dampframe.workflows.modal import mass_columns
from dampframe.workflows.project import opened

_SHOWN_MODES = 6
_REMARKS = {
    "building": "floor_weights = 0 adds no gravity to that on the joints and members. Without it, each floor weighs at "
    "least its mass times g, which matters for P-delta.",
    "sections": "Members of a general section are elastic, unless you give it a yield_moment.",
    "joints": "y is the height above the base. Masses hold the members' own, and do not follow changes of sections.",
    "columns": "Later entries add to earlier ones. Loads and masses do not follow changes of sections.",
    "devices": "The model's links, and the springs of its floors.",
    "braces": "The building's own. They stay elastic, and are checked for their strength and for buckling.",
    "static": "For `dampframe static`.",
}
_RECORDS = """
# To design dampers, give a regular frame a line like devices = [{ kind = "brb", bays = 1 }], and add a [design].
# For `dampframe history` and `dampframe run`, name the ground motions:
# [[records]]
# file = "elcentro.at2"
"""


@dataclass(frozen=True, eq=False)
class ImportResult(Presentable):
    """The `study` and its `text`, with the `file` if one was written. `skipped` has the file's tables by their kind."""

    units: UnitSystem
    study: Study
    text: str
    file: Path | None
    building: Building
    modes: Modes
    skipped: Mapping[str, list[str]]
    assumptions: tuple[str, ...]
    summary: ImportSummary | None = None

    def document(self) -> dict[str, Any]:
        building = self.building
        return {
            "file": self.file and str(self.file),
            "story_heights": building.floors.story_heights,
            "floor_masses": building.floor_masses,
            "floor_weights": building.floor_weights,
            "periods": self.modes.periods,
            "mass_ratios": self.modes.mass_ratios,
            **({"mass_ratios_y": self.modes.mass_ratios_y} if self.modes.is_whole else {}),
            **({"mass_ratios_twist": self.modes.mass_ratios_twist} if self.modes.is_whole else {}),
            "skipped": [table for tables in self.skipped.values() for table in tables],
            **(self.summary.document(building) if self.summary else {}),
        }

    def layout(self) -> list[Table]:
        building, periods = self.building, self.modes.periods[:_SHOWN_MODES]
        stories = [
            story_column(building.stories),
            Column("Height", building.floors.story_heights, Kind.LENGTH),
            Column("Floor mass", building.floor_masses, Kind.MASS),
            Column("Gravity load", building.floor_weights, Kind.FORCE),
        ]
        modes = [story_column(len(periods), "Mode"), Column("Period", periods, Kind.TIME)]
        modes += mass_columns(self.modes, _SHOWN_MODES)
        skipped = [
            Column("Kind", list(self.skipped)),
            Column("Tables", ["; ".join(tables) for tables in self.skipped.values()]),
        ]
        counts = f"Joints: {sum(len(frame.joints) for frame in building.frames)}, members: {len(building.members)}"
        summary, torsion = self.summary, self.summary and self.summary.torsion
        return [
            *([Table("skipped", "Not imported", skipped)] if self.skipped else []),
            Table("stories", "Stories", stories, f"{counts}, devices: {len(building.devices)}."),
            *([summary.balance(building), summary.frames(building)] if summary else []),
            *([torsion.table()] if torsion else []),
            *([summary.fidelity.table()] if summary and summary.fidelity else []),
            Table("modes", "Modes", modes, "Compare these with the model's own before you go on."),
        ]


def run_import(
    model: str | Path,
    output: str | Path | None = None,
    *,
    runner: Runner | None = None,
    gravity: Mapping[str, float] | None = None,
    lateral: str | None = None,
    force: bool = False,
    direction: str | None = None,
    frames: str | None = None,
    members: str | None = None,
    mass: Mapping[str, float] | None = None,
    encoding: str | None = None,
) -> ImportResult:
    """Read an ETABS or SAP2000 text model, check its study by finding the modes, and write that to `output`, if any.

    `gravity` has the factor of each load pattern that acts as gravity, and `lateral` names that of the static case.
    A 3D model needs a `direction`: "both" for the whole building, or "x" or "y". `frames` may be "regular" or
    "general", and `members` "hinge" or "elastic".
    `mass` has the factors of the patterns that give the mass, in place of the mass source's. `encoding` is the file's.
    """
    path, file = Path(model), None if output is None else Path(output)
    if file and file.suffix.lower() != ".toml":
        raise InputError(f"{file}: a study's name must end in .toml")
    refuse_existing([file] if file else [], force=force)
    choices = Choices(gravity, lateral, direction and direction.lower(), frames, members)
    spatial, findings = read_model(path, encoding)
    if mass is not None:
        spatial.masses = chosen_mass(findings, spatial, mass)
    imported = convert(findings, spatial, choices)
    try:
        study = study_from_dict(tomllib.loads(study_text(imported.data)), file or path.with_suffix(".toml"))
        with warnings.catch_warnings(), opened(study, runner) as project:
            warnings.filterwarnings("ignore", ".*the seismic mass")  # said below, with the import's own remedy
            building, modes = project.building, project.analyses.modes()
    except (InputError, AnalysisError) as error:
        remedy = "" if members == "elastic" else "\nIf a member's strength is at fault, try --members elastic."
        raise type(error)(
            f"{path}: gives a study that cannot be used, so none was written:\n{error}{remedy}"
        ) from error
    summary = summarize(findings, spatial, imported, building)
    cautions = findings.cautions + summary.cautions()
    if summary.torsion and summary.torsion.cautions():
        imported.data["building"]["twists"] = True
        with quietly():
            study = study_from_dict(tomllib.loads(study_text(imported.data)), study.path)
        building = replace(building, floors=replace(building.floors, plan=FloorPlan(twists=True)))
    if shortfall := missing_mass(building, study.units):
        flags = _mass_flags(gravity_factors(findings, spatial, gravity))
        cautions.insert(0, f"{shortfall}. The mass is {spatial.masses.describe()}; to count all gravity, add {flags}")
    for caution in cautions:
        warn(f"{path}: {caution}")
    remarks = [
        f"Imported from the {spatial.program} model {path.name}.",
        *(f"Warning: {caution}." for caution in cautions),
    ]
    remarks += [*findings.notes, *([f"Not imported: {'; '.join(spatial.skipped)}."] if spatial.skipped else [])]
    text = study_text(imported.data, remarks, _REMARKS) + _RECORDS
    if file:
        write_atomically(file, text)
    notes = tuple(findings.notes)
    return ImportResult(study.units, study, text, file, building, modes, spatial.skipped, notes, summary)


def _mass_flags(factors: Mapping[str, float]) -> str:
    choices = (f"{name}={factor:g}" for name, factor in factors.items())
    return " ".join(
        f"--mass {choice}" if re.fullmatch(r"[\w=.+-]+", choice) else f'--mass "{choice}"' for choice in choices
    )
