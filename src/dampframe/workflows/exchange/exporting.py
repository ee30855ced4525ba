"""Writes a study's building for another program: a stand-alone OpenSeesPy script, or a SAP2000 text file."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dampframe.analysis.linear import LinearJob
from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, suggestion, warn
from dampframe.basics.files import refuse_existing, write_atomically
from dampframe.basics.tables import Column, Presentable, Table, story_column
from dampframe.basics.units import Kind, UnitSystem
from dampframe.exchange.sap2000.fiber_members import with_equivalent_sections
from dampframe.exchange.sap2000.text import has_other_script, plain_name
from dampframe.exchange.sap2000.writing import s2k_text
from dampframe.exchange.script import script_text
from dampframe.jobs import Runner
from dampframe.mesh.model import with_cracked_members
from dampframe.structure.equivalent_beams import with_equivalent_beams
from dampframe.study.loader import Study
from dampframe.study.plan import refuse_whole
from dampframe.workflows.history.run import suites_of
from dampframe.workflows.project import Project, opened

SUFFIXES = {"openseespy": (".py",), "s2k": (".s2k", ".$2k")}
_SHOWN_MODES = 3


@dataclass(frozen=True, eq=False)
class ExportResult(Presentable):
    """The exported `text`, with the `file` if one was written. `periods` are dampframe's, to compare with."""

    units: UnitSystem
    text: str
    file: Path | None
    periods: Array
    assumptions: tuple[str, ...]

    def document(self) -> dict[str, Any]:
        return {"file": self.file and str(self.file), "periods": self.periods}

    def layout(self) -> list[Table]:
        periods = self.periods[:_SHOWN_MODES]
        columns = [story_column(len(periods), "Mode"), Column("Period", periods, Kind.TIME)]
        return [Table("modes", "Periods to compare the exported model with", columns)]


def run_export(
    study: Study | str | Path,
    output: str | Path | None = None,
    *,
    to: str,
    runner: Runner | None = None,
    force: bool = False,
) -> ExportResult:
    """The building with its dampers sized, `to` "openseespy" or "s2k", written to `output` if that is given."""
    if to not in SUFFIXES:
        raise InputError(f"--to: '{to}' is not a format; {suggestion(to, SUFFIXES)}")
    file = None if output is None else Path(output)
    if file and file.suffix.lower() not in SUFFIXES[to]:
        raise InputError(f"{file}: the name of an export to {to} must end in {' or '.join(SUFFIXES[to])}")
    refuse_existing([file] if file else [], force=force)
    with opened(study, runner) as project:
        if to == "s2k":
            refuse_whole(project.study.spec, "--to s2k: the frames of such a file", "export --to openseespy, or ")
        units, periods = project.study.units, project.analyses.modes().periods
        text, notes = _s2k(project) if to == "s2k" else _script(project)
    if file:
        write_atomically(file, text)
    return ExportResult(units, text, file, periods, tuple(notes))


def _s2k(project: Project) -> tuple[str, list[str]]:
    building, model = project.building, project.analyses.model()
    building = with_cracked_members(building, model)
    if len(model.members.fiber):
        gravity = project.runner.one(LinearJob("gravity, nominal model", model))
        building = with_equivalent_sections(building, model, gravity.stiffness)
    has_connections = bool(model.joint_springs.springs) or any(
        end.stub for member in building.members for end in member.ends
    )
    building = with_equivalent_beams(building, model.joint_springs.springs)
    names = [
        project.study.title,
        *(frame.name for frame in building.frames),
        *(device.name for device in building.devices),
    ]
    names += [member.section.name for member in building.members]
    if name := next(filter(has_other_script, names), None):
        warn(
            f"an .s2k file takes Latin letters only, so others are written as their Unicode numbers: '{name}' becomes "
            f"'{plain_name(name)}'; use Latin letters in the title and the names to keep them readable"
        )
    text, notes = s2k_text(project.study.title, building, project.study.units)
    lost = (
        "Joints are rigid and flanges whole: the flexibility of panel zones and reduced beam sections is in a lower EI "
        "of their beams, so the periods differ by about 1%. Their strengths are not exported."
    )
    return text, [lost, *notes] if has_connections else notes


def _script(project: Project) -> tuple[str, list[str]]:
    spec, analyses = project.study.spec, project.analyses
    damping, suites = analyses.damping(spec.damping.damping()), suites_of(project)
    jobs = [
        (suite.level, job)
        for suite in suites
        for job in analyses.history_jobs(suite.records, spec.damping.damping(), spec.analysis.history_settings())
    ]
    holds = f"The script holds its records, scaled; histories: {len(jobs)}."
    notes = [
        holds if jobs else "The study has no records, so the script only prints the periods.",
        damping.note,
        *dict.fromkeys(note for suite in suites for note in suite.notes),
        *analyses.notes(),
        *project.design.notes(),
    ]
    title, collapse = project.study.title, spec.analysis.collapse_drift
    return script_text(
        title, analyses.linear().settled_model, damping, jobs, collapse_drift=collapse, notes=notes
    ), notes
