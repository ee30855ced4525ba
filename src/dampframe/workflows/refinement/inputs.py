"""What the displacement method takes from a study."""

import math
from dataclasses import dataclass

from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.basics.errors import InputError
from dampframe.design.displacement.catalogue import PAPER_CATALOGUE, CatalogueEntry, read_catalogue
from dampframe.design.displacement.strength import Target
from dampframe.motions.design_spectra import DesignSpectrum
from dampframe.structure.layout import GridFrame, Layout
from dampframe.structure.sections import WallSection
from dampframe.study.design.displacement import DisplacementDesign
from dampframe.study.loader import Study
from dampframe.study.schema import StudyFile
from dampframe.study.structure import layout_of
from dampframe.workflows.refinement.shaking import MOST_PUSHED, ShakingRules


@dataclass(frozen=True)
class DisplacementInputs:
    """Without a `catalogue` the dampers are made to measure."""

    spec: StudyFile
    table: DisplacementDesign
    layout: Layout
    spectrum: DesignSpectrum
    target: Target
    catalogue: tuple[CatalogueEntry, ...] | None

    @property
    def aim(self) -> float:
        """The drift ratio that a refined design's worst story may reach."""
        return self.table.drift_limit * (1 - self.table.drift_margin)

    @property
    def acceptance(self) -> Acceptance:
        return self.spec.acceptance(self.spec.hazard.level_names[0])

    @property
    def shaking_rules(self) -> ShakingRules:
        checks = self.spec.checks
        most_pushed = math.inf if checks.records_govern else MOST_PUSHED * self.table.drift_limit
        return ShakingRules(checks.statistic, self.aim, most_pushed)


def displacement_inputs(study: Study) -> DisplacementInputs:
    table, hazard = study.spec.design, study.spec.hazard
    assert isinstance(table, DisplacementDesign)
    layout = layout_of(study)
    grids = (frame for frame in layout.frames if isinstance(frame, GridFrame))
    if any(isinstance(column.section, WallSection) for grid in grids for column in grid.columns.values()):
        raise InputError(
            f'{study.path}: design.method: "displacement" is for moment frames, and this building has walls; use '
            '"performance"'
        )
    target = Target(
        table.drift_limit,
        table.frame_yield_drift,
        table.damper_yield_drift,
        table.strength_ratio,
        table.equivalent_height,
        table.damper_damping,
    )
    with study.naming_errors():
        if hazard.spectrum is None:
            raise InputError('hazard.spectrum: is missing; the displacement method needs one, like code = "japan"')
        if table.equivalent_height and table.equivalent_height > layout.floors.levels[-1]:
            raise InputError("design.equivalent_height: lies above the roof; check its unit, or leave it to Eq. 1")
        catalogue = read_catalogue(table.catalogue or PAPER_CATALOGUE) if table.sizing == "catalogue" else None
        return DisplacementInputs(study.spec, table, layout, hazard.spectrum.spectrum(), target, catalogue)
