"""The check `joint_shear`: RC beam-column joints by EC8-3 or by ASCE 41."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from dampframe.assessment.acceptance.notes import CODE_NAMES
from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.assessment.joints import concrete
from dampframe.assessment.joints.demand import JointDemand
from dampframe.assessment.joints.distortion import DistortionLimit, distortion_findings
from dampframe.assessment.joints.rating import JointFindings, Rating, gaps_of, over, shear_findings, with_advice
from dampframe.assessment.loadings import Loadings
from dampframe.basics.arrays import Array
from dampframe.basics.units import Kind
from dampframe.mesh.model import Model
from dampframe.structure.detailing import PLAIN
from dampframe.structure.joints import BeamColumnJoint
from dampframe.structure.sections import Hoops, RcSection

_ADVICE = (
    "A joint that fails in shear needs hoops, more concrete, or less moment from its beams. Where the drawings show "
    "them, give the column below it `joint_hoops` and `transverse_beams`. Otherwise give that column a `jacket` "
    "through the floors, with `joint_hoops`, or lower the drift. A wrap on the column does not reach the joint."
)


@dataclass(frozen=True)
class RcJoint:
    """A joint has its `column`'s section. `beam_width` and `bar_distance`, between its two faces' bars, are those of
    the narrower and of the shallower beam."""

    number: int
    joint: BeamColumnJoint
    column: RcSection
    beam_width: float
    bar_distance: float
    hoops: Hoops | None
    has_transverse_beams: bool
    rules: Acceptance

    @property
    def concrete_strength(self) -> float:
        """Inside a jacket, the mean of the old and the new concrete by their areas."""
        column, old = self.column, self.column.original
        if old is None:
            return column.concrete_strength
        share = old.area / column.area
        return share * old.concrete_strength + (1 - share) * column.concrete_strength

    @property
    def has_two_beams(self) -> bool:
        return len(self.joint.beam_ends) == 2


class Ec8Joint(RcJoint):
    """The lesser of the strut's crushing and of what holds the diagonal tension: concrete and hoops, or hoops alone."""

    @property
    def width(self) -> float:
        return concrete.ec8_width(self.column.width, self.column.depth, self.beam_width)

    @property
    def depth(self) -> float:
        """Between the column's outer bars."""
        return _bar_distance(self.column)

    @property
    def design_strength(self) -> float:
        """fcd."""
        concrete_factor, _ = self.rules.partial_factors
        return self.concrete_strength / (self.rules.confidence_factor * concrete_factor)

    @property
    def hoop_force(self) -> float:
        """Ash fyw/s, for each length of the joint's height."""
        if self.hoops is None:
            return 0.0
        _, steel_factor = self.rules.partial_factors
        strength = self.hoops.strength / (self.rules.confidence_factor * steel_factor)
        return self.hoops.area * strength / self.hoops.spacing

    @property
    def is_confined(self) -> bool:
        """By beams on all four faces, each covering three quarters of it."""
        return self.has_two_beams and self.has_transverse_beams and self.beam_width >= 0.75 * self.column.width - 1e-9

    def rate(self, shear: Array, compression: Array, column_shear: Array) -> Rating:
        axial_stress = compression / self.column.area
        strut = self._crushing(shear, axial_stress)
        if self.is_confined:
            return strut
        tension = self._diagonal_tension(shear, axial_stress)
        if self.hoops:
            ties = self._hoops_alone(shear, axial_stress, column_shear)
            tension = _either(ties.ratio < tension.ratio, ties, tension)
        return _either(strut.ratio > tension.ratio, strut, tension)

    def _crushing(self, shear: Array, axial_stress: Array) -> Rating:
        efficiency = concrete.strut_efficiency(self.concrete_strength)
        stress = concrete.crushing_stress(self.design_strength, efficiency, axial_stress / self.design_strength)
        strength = self.width * self.depth * stress
        if not self.has_two_beams:
            strength *= concrete.EXTERIOR_SHARE
        return Rating(strength, over(shear, strength), np.full(len(shear), "crushing"))

    def _diagonal_tension(self, shear: Array, axial_stress: Array) -> Rating:
        area = self.width * self.depth
        tensile = concrete.tensile_strength(self.design_strength)
        hoop_stress = self.hoop_force / self.width
        strength = area * concrete.cracking_stress(tensile, axial_stress, hoop_stress)
        # Tension in the column may leave no strength at all. The ratio of the stresses stays finite then.
        in_tension = concrete.tension_usage(shear / area, tensile, axial_stress, hoop_stress)
        ratio = np.where(axial_stress < 0, in_tension, over(shear, strength))
        return Rating(strength, ratio, np.full(len(shear), "diagonal tension"))

    def _hoops_alone(self, shear: Array, axial_stress: Array, column_shear: Array) -> Rating:
        """They hold the force of the beams' bars, which is the joint's shear and the column's."""
        all_hoops = self.hoop_force * self.bar_distance
        strength = concrete.tie_strength(all_hoops, axial_stress / self.design_strength) - column_shear
        return Rating(strength, over(shear, strength), np.full(len(shear), "hoops"))

    def inputs(self) -> list[tuple[str, float | str, Kind | None]]:
        position = "interior" if self.has_two_beams else "exterior"
        return [
            ("Kind", "confined" if self.is_confined else position, None),
            ("bj", self.width, Kind.DIMENSION),
            ("hjc", self.depth, Kind.DIMENSION),
            ("Column area", self.column.area, Kind.AREA),
            ("fcd", self.design_strength, Kind.STRESS),
            ("Hoop stress", self.hoop_force / self.width, Kind.STRESS),
            ("hjw", self.bar_distance, Kind.DIMENSION),
        ]


class Asce41Joint(RcJoint):
    """Its strength does not depend on the axial force."""

    @property
    def width(self) -> float:
        return concrete.asce41_width(self.column.width, self.column.depth, self.beam_width)

    @property
    def kind(self) -> concrete.JointKind:
        """Where the column ends, two beams count as an exterior joint and one as a knee."""
        column_goes_on = len(self.joint.column_ends) == 2
        if column_goes_on:
            return "interior" if self.has_two_beams else "exterior"
        return "exterior" if self.has_two_beams else "knee"

    @property
    def gamma(self) -> int:
        conforms = self.hoops is not None and self.hoops.spacing <= self.column.depth / 2 + 1e-9
        return concrete.asce41_gamma(self.kind, conforms=conforms, has_transverse_beams=self.has_transverse_beams)

    def rate(self, shear: Array, compression: Array, column_shear: Array) -> Rating:
        stress = concrete.asce41_stress(self.gamma, self.concrete_strength) / self.rules.confidence_factor
        strength = np.full(len(shear), stress * self.width * self.column.depth)
        return Rating(strength, shear / strength, np.full(len(shear), f"gamma = {self.gamma}"))

    def inputs(self) -> list[tuple[str, float | str, Kind | None]]:
        return [
            ("Kind", self.kind, None),
            ("bj", self.width, Kind.DIMENSION),
            ("hc", self.column.depth, Kind.DIMENSION),
            ("fc", self.concrete_strength, Kind.STRESS),
        ]


def rc_joints(model: Model, rules: Acceptance) -> tuple[list[Ec8Joint | Asce41Joint], dict[str, str]]:
    """The joints that can be checked, and by name the reason why each of the others cannot."""
    members = [element.member for element in model.member_elements]
    found: list[Ec8Joint | Asce41Joint] = []
    reasons = {}
    for number, joint in enumerate(model.joints):
        column = members[joint.column].section
        if not isinstance(column, RcSection):
            continue
        sections = [members[beam].at_end(side).section for _, beam, side in joint.beam_ends]
        beams = [section for section in sections if isinstance(section, RcSection)]
        if not rules.code:
            reasons[joint.name] = "set checks.code"
        elif len(beams) < len(sections):
            reasons[joint.name] = "the codes' rules are for RC beams; give their beams an RC section"
        else:
            detailing = PLAIN if joint.below is None else members[joint.below].detailing
            sizes = min(beam.width for beam in beams), min(map(_bar_distance, beams))
            kind: type[Ec8Joint | Asce41Joint] = Ec8Joint if rules.code == "ec8-3" else Asce41Joint
            found.append(kind(number, joint, column, *sizes, detailing.joint_hoops, detailing.transverse_beams, rules))
    return found, reasons


def rc_joint_findings(model: Model, rules: Acceptance, demand: JointDemand, loadings: Loadings) -> JointFindings:
    """A joint with a spring passes on no more than the spring's strength, so its distortion is checked as well."""
    joints, reasons = rc_joints(model, rules)
    found = JointFindings(gaps=gaps_of(reasons))
    if not joints:
        return found
    label = f"Joint shear over strength ({CODE_NAMES[rules.code]})"
    found += shear_findings("joint_shear", label, "RC joints", joints, demand, loadings)
    peaks = model.joint_yield_distortions
    sprung = [
        DistortionLimit(joint.number, joint.joint, peaks[joint.number] / rules.confidence_factor)
        for joint in joints
        if np.isfinite(peaks[joint.number])
    ]
    if sprung:
        label = "Joint distortion over that at its peak strength"
        found += distortion_findings("joint_distortion", label, "RC joints", sprung, loadings)
    checks = [with_advice(check, _ADVICE) for check in found.checks]
    return replace(found, checks=checks, notes=list(_notes(joints, rules)))


def _notes(joints: Sequence[RcJoint], rules: Acceptance) -> Iterator[str]:
    yield (
        "An RC joint takes its beams' moments at the column's faces over 0.9 d, less the shear of the column above. "
        "Where a hinge has yielded, they rise to what the whole section carries. A slab's bars count only if they are "
        "among the beam's. Beams lie on the column's axis, and their bars are taken as anchored in the joint."
    )
    if bare := sum(not joint.hoops for joint in joints):
        yield f"{bare} of {len(joints)} RC joints have no hoops, since the column below has no `joint_hoops`."
    if plane := sum(not joint.has_transverse_beams for joint in joints):
        yield (
            f"{plane} of {len(joints)} RC joints are taken without beams across the frame, since the column below has "
            "no `transverse_beams`."
        )
    if any(joint.column.is_enlarged for joint in joints):
        yield "A jacket through the floors enlarges the joint on top, with the mean strength of both concretes by area."
    if rules.code == "ec8-3":
        yield (
            "Joints are checked for crushing by EN 1998-1, and for diagonal tension against 0.3 sqrt(fcd) with what "
            "their hoops add. Their strengths are divided by the confidence factor and the partial factors."
        )
    else:
        yield "Joints are checked as force-controlled, and their strength is divided by the confidence factor."


def _bar_distance(section: RcSection) -> float:
    offsets = [layer.offset for layer in section.layers]
    return max(offsets) - min(offsets) if len(set(offsets)) > 1 else section.depth - 2 * section.cover


def _either(condition: NDArray[np.bool_], first: Rating, second: Rating) -> Rating:
    return Rating(
        strength=np.where(condition, first.strength, second.strength),
        ratio=np.where(condition, first.ratio, second.ratio),
        rule=np.where(condition, first.rule, second.rule),
    )
