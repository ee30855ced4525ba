"""The checks `panel_zone_shear` and `panel_zone_distortion` of steel columns."""

from dataclasses import dataclass, replace

import numpy as np

from dampframe.assessment.acceptance.notes import STEEL_CODE_NAMES
from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.assessment.histories.element_demands import member_envelope
from dampframe.assessment.joints import steel
from dampframe.assessment.joints.demand import JointDemand
from dampframe.assessment.joints.distortion import DistortionLimit, distortion_findings
from dampframe.assessment.joints.rating import JointFindings, Rating, gaps_of, over, shear_findings, with_advice
from dampframe.assessment.loadings import Loadings
from dampframe.basics.arrays import Array
from dampframe.basics.units import Kind
from dampframe.mesh.model import Model
from dampframe.structure.joints import BeamColumnJoint, lever_arm
from dampframe.structure.sections import RcSection, Section, SteelSection
from dampframe.structure.steel_section import Shape

_ADVICE = "A weak panel zone needs a `doubler` on the column below it, or a column with a thicker web."
_ON_CENTRE_LINES = " With `panel_zones = true` it may yield in the model, and its distortion is checked instead."
_ONE_DOUBLER = " Eurocode 3 counts a doubler up to the thickness of the web."


@dataclass(frozen=True)
class PanelZone:
    """A panel is part of its `column`, of this `shape`, and is as high as its deepest `beam`."""

    number: int
    joint: BeamColumnJoint
    column: SteelSection
    shape: Shape
    doubler: float
    beam: Section
    rules: Acceptance

    @property
    def yield_stress(self) -> float:
        return self.column.yield_stress / self.rules.confidence_factor

    @property
    def squash_load(self) -> float:
        return self.column.area * self.yield_stress

    @property
    def plate(self) -> tuple[float, float]:
        """The clear width and the thickness of a plate that lies in the frame's plane."""
        shape = self.shape
        if self.column.axis == "strong":
            return steel.clear_web_depth(shape), shape.web
        if shape.box:
            return shape.width - 2 * shape.web, shape.flange
        return shape.width, shape.flange

    @property
    def is_stocky(self) -> bool:
        """Whether it yields before it buckles. A doubler is welded to the web, and buckles with it."""
        width, thickness = self.plate
        limit = steel.slenderness_limit(self.rules.steel, self.column.yield_stress, self.column.modulus)
        if self.column.wide_flange:
            thickness += self.doubler
        return width / thickness <= limit

    @property
    def shear_area(self) -> float:
        """With its doubler. A box's two webs reach to the middle of its flanges."""
        column, shape = self.column, self.shape
        width, thickness = self.plate
        if column.wide_flange and self.rules.steel == "ec3":
            return steel.ec3_shear_area(shape, column.area, self.doubler)
        if column.wide_flange:
            return shape.depth * (thickness + self.doubler)
        if shape.box:
            across = shape.flange if column.axis == "strong" else shape.web
            return (column.depth - across) * (2 * thickness + self.doubler)
        return width * (2 * thickness + self.doubler) / 1.2  # an I's flanges, as rectangles in shear

    @property
    def flange_share(self) -> float:
        """What the flanges of an I on its strong axis add by bending."""
        if not self.column.wide_flange:
            return 0.0
        if self.rules.steel == "ec3":
            return steel.ec3_flange_share(self.shape, self.yield_stress, lever_arm(self.beam))
        return steel.aisc_flange_share(self.shape, self.yield_stress, self.beam.depth)

    def rate(self, shear: Array, compression: Array, column_shear: Array) -> Rating:
        axial_share = np.abs(compression) / self.squash_load
        if not self.column.wide_flange:
            strength = steel.plate_strength(self.shear_area, self.yield_stress, axial_share)
            rule = np.full(len(shear), "webs of a box" if self.shape.box else "flanges, weak axis")
        elif self.rules.steel == "ec3":
            strength = np.full(len(shear), steel.ec3_web_share(self.shear_area, self.yield_stress) + self.flange_share)
            rule = np.full(len(shear), "EN 1993-1-8, 6.2.6.1")
        else:
            factor = steel.aisc_axial_factor(axial_share)
            strength = factor * (steel.aisc_web_share(self.shear_area, self.yield_stress) + self.flange_share)
            rule = np.where(factor < 1, "J10-12", "J10-11")
        return Rating(strength, over(shear, strength), rule)

    def inputs(self) -> list[tuple[str, float | str, Kind | None]]:
        return [
            ("Column", self.column.name, None),
            ("Doubler", self.doubler, Kind.DIMENSION),
            ("Fy", self.yield_stress, Kind.STRESS),
            ("Shear area", self.shear_area, Kind.AREA),
            ("Flanges' share", self.flange_share, Kind.FORCE),
            ("Squash load", self.squash_load, Kind.FORCE),
        ]


def panel_zones(model: Model, rules: Acceptance) -> tuple[list[PanelZone], dict[str, str]]:
    """The panels that can be checked, and by name the reason why each of the others cannot."""
    members = [element.member for element in model.member_elements]
    found, reasons = [], {}
    for number, joint in enumerate(model.joints):
        column = members[joint.column].section
        if not isinstance(column, SteelSection):
            continue
        beams = [members[beam].section for _, beam, _ in joint.beam_ends]
        if not (column.yield_stress and column.shape):
            reasons[joint.name] = "give their columns' sections a `shape` and a `yield_stress`"
        elif any(isinstance(beam, RcSection) or not beam.depth for beam in beams):
            reasons[joint.name] = "give their beams a steel section, or a general one with a `depth`"
        else:
            doubler = 0.0 if joint.below is None else members[joint.below].detailing.doubler
            deepest = max(beams, key=lambda beam: beam.depth)
            found.append(PanelZone(number, joint, column, column.shape, doubler, deepest, rules))
    return found, reasons


def panel_zone_findings(model: Model, rules: Acceptance, demand: JointDemand, loadings: Loadings) -> JointFindings:
    """A panel with a spring is checked for its distortion, and any other for its shear.

    One that may buckle first is no stronger than if it yielded, so it can fail these checks, but has no data otherwise.
    """
    panels, reasons = panel_zones(model, rules)
    slender = "they may buckle in shear, which the rule leaves out; give the column a `doubler` or thicker plates"
    reasons |= {panel.joint.name: slender for panel in panels if not panel.is_stocky}
    found = JointFindings(gaps=gaps_of(reasons))
    yield_angles = model.joint_yield_distortions
    if rigid := [panel for panel in panels if np.isinf(yield_angles[panel.number])]:
        found += _of_rigid_panels(rigid, rules, demand, loadings)
    if sprung := [panel for panel in panels if np.isfinite(yield_angles[panel.number])]:
        found += _of_sprung_panels(sprung, yield_angles, rules, loadings)
    if panels:
        doubled = sum(panel.doubler > 0 for panel in panels)
        found.notes.append(
            f"{doubled} of {len(panels)} panel zones have a `doubler`, of the column's steel. All are taken with "
            "continuity plates at the beams' flanges. Those plates and the welds are not checked."
        )
    return found


def _of_rigid_panels(
    panels: list[PanelZone], rules: Acceptance, demand: JointDemand, loadings: Loadings
) -> JointFindings:
    label = f"Panel zone shear over strength ({STEEL_CODE_NAMES[rules.steel]})"
    found = shear_findings("panel_zone_shear", label, "Panel zones", panels, demand, loadings)
    advice = _ADVICE + (_ONE_DOUBLER if rules.steel == "ec3" else "") + _ON_CENTRE_LINES
    note = (
        "A panel zone without a spring takes its beams' moments at the column's faces over d - tf, less the mean "
        "shear of the columns above and below. Its strength includes the flanges' share, which it reaches after "
        "yielding moderately, and is divided by the confidence factor alone."
    )
    return replace(found, checks=[with_advice(check, advice) for check in found.checks], notes=[note])


def _of_sprung_panels(
    panels: list[PanelZone], yield_angles: Array, rules: Acceptance, loadings: Loadings
) -> JointFindings:
    """The limit is a multiple of gamma_y sqrt(1 - (P/Py)^2), over the confidence factor."""
    multiple = steel.allowed_distortion(rules)
    axial_forces = _largest_axial_forces(loadings)[[panel.joint.column for panel in panels]]
    axial_shares = axial_forces / [panel.squash_load for panel in panels]
    limits = []
    for panel, yield_share in zip(panels, steel.yield_share(axial_shares), strict=True):
        limit = multiple * yield_angles[panel.number] * yield_share / rules.confidence_factor
        limits.append(DistortionLimit(panel.number, panel.joint, limit))
    label = f"Panel zone distortion over {multiple:g} times that at yield"
    found = distortion_findings("panel_zone_distortion", label, "Panel zones", limits, loadings)
    note = (
        "A panel zone's distortion at yield is its spring's times sqrt(1 - (P/Py)^2), under the column's largest "
        "axial force, and is divided by the confidence factor."
    )
    return replace(found, checks=[with_advice(check, _ADVICE) for check in found.checks], notes=[note])


def _largest_axial_forces(loadings: Loadings) -> Array:
    envelopes = [member_envelope(loading) for loading in loadings.all]
    return np.asarray(
        np.max([np.maximum(-envelope.least_axial, envelope.greatest_axial) for envelope in envelopes], axis=0)
    )
