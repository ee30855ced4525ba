"""Tested one-bay RC frames with masonry infills, as the FRESCO database lists them."""

import csv
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from dampframe.analysis.response import combine
from dampframe.analysis.results import Pushover
from dampframe.assessment.acceptance.rules import Acceptance, Code
from dampframe.assessment.acceptance.usage import LIMIT_STATES, member_usage
from dampframe.assessment.capacity.curve import SpectralDemand
from dampframe.assessment.capacity.peaks import Peak, PeakPrediction
from dampframe.assessment.coverage.account import verdict_of
from dampframe.assessment.coverage.parts import parts_of
from dampframe.assessment.verdict import Verdict
from dampframe.jobs import Runner
from dampframe.study.loader import Study, study_from_dict
from dampframe.study.motions import level_spectra
from dampframe.workflows.full_run.analyses import Analyses
from dampframe.workflows.full_run.chapters import CHAPTERS
from dampframe.workflows.full_run.infill_chapter import with_infill_bounds
from dampframe.workflows.full_run.result import Chapter
from dampframe.workflows.history.run import history_of, suites_of
from dampframe.workflows.project import Project
from dampframe.workflows.pushover.result import PushedModel, PushoverResult
from dampframe.workflows.pushover.run import run_pushover

LAST_DRIFT = 0.025
_STEPS = 250
# By the database's comments these have more bays than their rows describe; 120 has no result.
_UNFIT = ("8", "9", "120")
# Model-labelled: the database's words on their failure name a shear failure of a column.
_SHEAR_FAILURES = (*range(22, 31), 65, 121, 122, 123, 126, 127, 128, 129, 168, 178, 179, 183)


@dataclass(frozen=True)
class InfilledSpecimen:
    """A row of the database, in mm, kN and MPa."""

    row: dict[str, str]

    def __getitem__(self, key: str) -> float:
        return float(self.row[key])

    @property
    def entry(self) -> int:
        return int(self.row["entry_id"])

    @property
    def prism_strength(self) -> float:
        """Zero if none is given."""
        return self["inf_assembly_compressive_strength_height"]

    @property
    def thickness(self) -> float:
        """An infill whose cracks are described in English bond has headers, and so is as thick as a brick is long."""
        if "English bond" in self.row["lcl_crack_pattern"]:
            return self["inf_ul"]
        return self["inf_ut"] * (2 if self.row["inf_type"] == "two_wythe" else 1)

    @property
    def drift_at_peak(self) -> float:
        """No further than the test went, or than the push goes."""
        return min(self["glb_drift_at_peak_lateral_load"], self["glb_peak_lateral_drift"] or math.inf, LAST_DRIFT)

    @property
    def failed_in_shear(self) -> bool:
        return self.entry in _SHEAR_FAILURES

    def study(self, **infill: Any) -> Study:
        """The frame with `strut = "prism"`, or with these keys of its infill."""
        rules = {"strength": "section", "hysteresis": "takeda"}
        strut = infill or {"strut": "prism", "compressive_strength": f"{self.prism_strength} MPa"}
        frame = {
            "bays": [self["frm_l"] - self["col_h"]],
            "gravity_share": 0,
            "columns": [{"section": "C", "load": self["inp_column_vertical_load"], **rules}],
            "beams": [{"section": "B", "line_load": self["inp_beam_vertical_load"] / 1e3, **rules}],
            "infills": [{"thickness": self.thickness, **strut}],
        }
        steel = f"{self['fy']} MPa"
        materials = {"concrete_strength": f"{self['fc']} MPa", "bar_strength": steel, "hoop_strength": steel}
        building = {"story_heights": [self["frm_h"] - self["bm_h"] / 2], "floor_masses": "150 t", "floor_weights": [0]}
        return study_from_dict(
            {
                "format": 1,
                "units": "kN-mm",
                "building": building | {"materials": materials},
                "sections": {"C": self._section("col", "col_d", "top"), "B": self._section("bm", "bm_t", "left")},
                "frames": [frame],
                "analysis": {"engine": "compiled"},
                "pushover": {"pattern": "uniform", "roof_drift": LAST_DRIFT, "steps": _STEPS},
            }
        )

    def pushes(self, runner: Runner, **infill: Any) -> dict[str, PushedModel]:
        """By label: "nominal", and "lb" and "ub" if the infill has bounds."""
        return dict(run_pushover(self.study(**infill), runner=runner).models)

    def column_shear_ratio(self, pushed: PushedModel, code: Code) -> float:
        """The columns' shear over their strength at the drift of the test's peak, with no partial factors; NaN without
        hoops."""
        state = self._peak(pushed).response
        rules = Acceptance(code, LIMIT_STATES[code][-1], partial_factors=(1.0, 1.0))
        is_column = [member.role == "column" for member in pushed.building.members]
        return float(member_usage(pushed.building, state, rules).shear[is_column].max())

    def verdict(self, pushes: Mapping[str, PushedModel], code: Code, runner: Runner) -> Verdict:
        """That of `run` with this code and its defaults, if the drift of the test's peak were the performance point.

        The tests shook nothing out of plane, so the spectrum is slight.
        """
        spectrum = {"code": "ec8", "a_g": "0.01 g", "ground_type": "A"}
        keys = {"checks.code": code, "hazard.spectrum": spectrum, "pushover.direction": "both"}
        project = Project(self.study().with_values(keys), runner)
        suites, spectra = suites_of(project), level_spectra(project.study)
        history = history_of(project, suites)

        def chapters_of(version: Project) -> list[Chapter]:
            """The frame is symmetric, so one push serves both ways."""
            push = next(pushed for pushed in pushes.values() if pushed.building.infills == version.building.infills)
            stopped = replace(push, predictions=(PeakPrediction(push.method, "", self._peak(push)),))
            pushover = PushoverResult(project.study.units, {"nominal": stopped}, spectra, ())
            analyses = Analyses(version, pushover, history, suites)
            return [chapter for write in CHAPTERS if (chapter := write(analyses))]

        chapters = with_infill_bounds(project, chapters_of(project), chapters_of)
        checks = [check for chapter in chapters for check in chapter.checks]
        gaps = [gap for chapter in chapters for gap in chapter.gaps]
        return verdict_of(parts_of(project.building), checks, gaps, [""], project.study.spec.coverage_rules())

    def _peak(self, pushed: PushedModel) -> Peak:
        """The push at the drift of the test's peak, which no spectrum asks for."""
        push = pushed.pushover
        step = int(np.argmin(np.abs(push.response.drift_ratio[:, 0] - self.drift_at_peak)))
        state = combine(lambda values: values[0][step], [push.response])
        d_star, a_star, shear = (float(curve[step]) for curve in (push.d_star, push.a_star, push.base_shear))
        return Peak(step, d_star, a_star, shear, state, SpectralDemand(d_star, math.nan))

    def peak_ratio(self, push: Pushover) -> float:
        """The model's peak shear over the test's."""
        return float(push.base_shear.max() / 1e3 / self["glb_peak_lateral_load"])

    def stiffness_ratio(self, push: Pushover) -> float:
        """The model's first slope over the test's initial stiffness, or NaN if none is given."""
        tested = self["glb_initial_stiffness"]
        return float(push.base_shear[1] / push.roof_displacement[1] / 1e3 / tested) if tested else math.nan

    def _section(self, member: str, width: str, end: str) -> dict[str, Any]:
        """Of "col" or "bm". `width` is the database's key, and `end` names the end whose hoops are taken."""
        (corner_area, corner_diameter), (top, _), (middle, _), (bottom, _) = (
            _bars(self.row[f"{member}_long_reinf_{place}"]) for place in ("corner", "top", "mid", "bot")
        )
        between = _hoops(self.row[f"{member}_trans_mid_reinf"])
        at_end = _hoops(self.row[f"{member}_trans_crit_{end}_reinf"]) or between
        hoop_diameter = at_end[0] if at_end else 0
        depth = self[f"{member}_h"]
        cover = self[f"{member}_cover"] + hoop_diameter + corner_diameter / 2
        arm = depth / 2 - cover
        areas = ((arm, corner_area / 2 + top), (0.0, middle), (-arm, corner_area / 2 + bottom))
        layers = [{"offset": offset, "area": area} for offset, area in areas if area]
        section = {"kind": "rc", "width": self[width], "depth": depth, "cover": cover, "layers": layers}
        if at_end:
            spacings = "/".join(f"{spacing:g}" for _, spacing in filter(None, (at_end, between)))
            section["hoops"] = f"Ø{hoop_diameter:g}/{spacings} mm"
        return section


def solid_frames(file: Path) -> list[InfilledSpecimen]:
    """Those with an infill and no opening."""
    with file.open(encoding="utf-8", newline="") as stream:
        rows = list(csv.DictReader(stream))[1:]
    solid = [row for row in rows if row["inf_type"] != "none" and row["inf_opn_type"] == "none"]
    return [InfilledSpecimen(row) for row in solid if row["entry_id"] not in _UNFIT]


def median_and_scatter(ratios: list[float]) -> tuple[float, float, float]:
    """The median, and the 16% and the 84% value: some rows have evident errors, which would rule a variance."""
    median, low, high = np.nanpercentile(ratios, [50, 16, 84]).tolist()
    return median, low, high


def _bars(text: str) -> tuple[float, float]:
    """The area and the diameter of bars like 4#12."""
    count, diameter = map(float, text.split("#"))
    return count * math.pi * diameter**2 / 4, diameter


def _hoops(text: str) -> tuple[float, float] | None:
    """The diameter and the spacing of hoops like #6@90."""
    diameter, spacing = map(float, re.split("[#@]", text)[1:])
    return (diameter, spacing) if diameter else None
