"""Finds what is wrong with a study before any analysis is run."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from dampframe.analysis.excitation import excitation
from dampframe.analysis.shear_linear import shear_damping, shear_modes
from dampframe.basics.errors import MechanismError, noting
from dampframe.basics.tables import Presentable, Table
from dampframe.basics.units import UnitSystem
from dampframe.design.result import Design
from dampframe.jobs import Runner
from dampframe.structure.assembly import assemble
from dampframe.structure.building import Building
from dampframe.structure.layout import GridFrame, GridMember, Layout
from dampframe.structure.sections import RcSection, SteelSection
from dampframe.structure.steel_shapes import is_family_name
from dampframe.study.design.displacement import DisplacementDesign
from dampframe.study.design.performance import PerformanceDesign
from dampframe.study.input_tables import input_tables
from dampframe.study.loader import Study
from dampframe.study.motions import load_suites
from dampframe.study.structure import layout_of
from dampframe.workflows.project import opened


@dataclass(frozen=True, eq=False)
class CheckedStudy(Presentable):
    """A study in which no fault was found. Without a `design`, which needs an analysis, `building` has no dampers.

    `period` is an estimate of the first period, from the elastic stiffness. `warnings` question values that are valid.
    """

    title: str
    units: UnitSystem
    building: Building
    design: Design | None
    period: float | None
    inputs: tuple[Table, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...] = ()

    def document(self) -> dict[str, Any]:
        return {
            "title": self.title,
            "stories": self.building.stories,
            "members": len(self.building.members),
            "devices": len(self.building.devices),
            "elastic_period": self.period,
            "design": self.design and self.design.to_json(),
            "inputs": {table.name: table.document() for table in self.inputs},
            "warnings": self.warnings,
        }

    def layout(self) -> list[Table]:
        return [*self.inputs, *(self.design.layout() if self.design else ())]


class _NeedsAnalysisError(Exception):
    pass


class _NoAnalyses(Runner):
    def feed(self, *_: Any, **__: Any) -> Iterator[Any]:
        raise _NeedsAnalysisError


def check_study(study: Study | str | Path) -> CheckedStudy:
    """Validate a study, read its records, design it if that needs no analysis, and look for a mechanism.

    Starts no process. A fault raises an `InputError`.
    """
    noted: list[str] = []
    with noting(noted):
        checked = _checked(study)
    return replace(checked, warnings=tuple(dict.fromkeys(noted)))


def _shape_names(study: Study, building: Building) -> set[str]:
    names = {member.section.name for member in building.members if isinstance(member.section, SteelSection)}
    return {getattr(study.spec.sections.get(name), "shape", None) or name for name in names}


def _elastic_without_bars(layout: Layout) -> Layout:
    """An RC member has no hinges until the design has given it bars."""

    def changed(members: Mapping[tuple[int, int], GridMember]) -> dict[tuple[int, int], GridMember]:
        return {place: replace(each, model="elastic") if _lacks_bars(each) else each for place, each in members.items()}

    frames = (
        replace(each, columns=changed(each.columns), beams=changed(each.beams)) if isinstance(each, GridFrame) else each
        for each in layout.frames
    )
    return replace(layout, frames=tuple(frames))


def _lacks_bars(member: GridMember) -> bool:
    return isinstance(member.section, RcSection) and not member.section.layers


def _checked(study: Study | str | Path) -> CheckedStudy:
    with opened(study, _NoAnalyses()) as project:
        study, spec = project.as_given, project.as_given.spec
        design: Design | None
        period: float | None = None
        axis_periods: tuple[float, ...] = ()
        try:
            design, building, notes = project.design, project.building, project.design.notes()
        except _NeedsAnalysisError:
            layout = layout_of(study)
            designs_bars = isinstance(spec.design, DisplacementDesign | PerformanceDesign)
            design, building = None, assemble(_elastic_without_bars(layout) if designs_bars else layout)
            notes = [
                "The design needs an analysis, so the dampers are not sized yet, and the tables and the drawing "
                "leave them out; `dampframe design` sizes them."
            ]
            if any(map(is_family_name, _shape_names(study, building))):
                notes.append("A family of steel shapes is shown as a shape from its middle.")
            if designs_bars and any(getattr(member.section, "layers", None) == () for member in building.members):
                notes.append("Members whose bars are left to the design are shown as elastic.")
        try:
            modes = shear_modes(building)
            period, axis_periods = modes.first_period, modes.axis_periods
        except MechanismError:
            if design:
                raise
            notes.append("Without its dampers the frame is a mechanism; whether they hold it is not checked here.")
        if design:
            notes.append(shear_damping(building, spec.damping.damping()).note)
            notes += project.analyses.notes()
        suites = load_suites(study, period or 1.0, axis_periods=axis_periods)
        for record in (record for suite in suites for record in suite.records):
            excitation(record, spec.analysis.history_settings(), period or 1.0)
        estimate = f"is about {period:.3g} s, by the elastic stiffness" if period else "is taken as 1 s"
        notes.append(f"The first period {estimate}; `run` scales records at that of the analysed model.")
        inputs = tuple(input_tables(building, suites, is_mechanism=period is None))
        notes = list(dict.fromkeys([*notes, *(note for suite in suites for note in suite.notes)]))
        return CheckedStudy(study.title, study.units, building, design, period, inputs, tuple(notes))
