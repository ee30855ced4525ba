"""What the checks of members' rotation and shear assume, in sentences."""

from collections.abc import Iterator

from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.assessment.suite import SuiteResponse
from dampframe.mesh.model import Model
from dampframe.structure.sections import RcSection

CODE_NAMES = {"ec8-3": "EC8-3", "asce41": "ASCE 41", None: "Arakawa"}
STEEL_CODE_NAMES = {"aisc360": "AISC 360", "ec3": "EC3"}
FEWEST_FOR_A_MEAN = {"ec8-3": 7, "asce41": 11}

_SMOOTH = {
    "ec8-3": "Smooth bars multiply the ultimate rotation by 0.8, which includes the factor for no detailing.",
    "asce41": "Smooth bars need twice the length to develop, and their hooks count for nothing. Elsewhere they count "
    "as ribbed ones: their anchorage in the joints is not checked.",
}
_LAPS = {
    "ec8-3": "A lap lowers the rotation limit at its column's foot, by A.3.2.2.",
    "asce41": "A lap controls a column's foot if it is shorter than ACI 318's development length, or if its bars "
    "cannot yield once it has lost 2d/3 in the hinge.",
}
_JACKETS = {
    "ec8-3": "A jacketed member has 0.9 of its shear strength in one piece. Through the floors it has 1.05 of its "
    "yield rotation, and no confidence factor.",
    "asce41": "A jacketed member has 0.9 of its shear strength in one piece, as in EC8-3.",
    None: "A jacketed member has 0.9 of its shear strength in one piece, as in EC8-3.",
}
_WRAPS = {
    "ec8-3": "Wraps add shear strength by A.4.4.2, up to the crushing of the web. Closed ones also raise the ultimate "
    "rotation, and clamp laps of ribbed bars.",
    "asce41": "Wraps add shear strength by ACI 440.2R. They get no credit for confinement, or for clamping laps.",
    None: "Arakawa's formula gives wraps no credit; set checks.code.",
}


def member_check_notes(model: Model, acceptance: Acceptance, suite: SuiteResponse) -> Iterator[str]:
    yield _code(acceptance)
    sections = [
        element.member.section for element in model.member_elements if isinstance(element.member.section, RcSection)
    ]
    if sections:
        yield from _old_and_strengthened(sections, acceptance)
    if model.walls and not acceptance.code:
        yield "A wall's shear strength is not Arakawa's, but that of ACI 318, without a safety factor."
    if model.walls:
        yield "A slender wall's shear in a static analysis is multiplied by ACI 318's factor for the higher modes."
    if suite.histories:
        yield "In a history, a column's shear strength is that under its least compression in the run."
    if acceptance.code and suite.histories:
        name, fewest = CODE_NAMES[acceptance.code], FEWEST_FOR_A_MEAN[acceptance.code]
        yield f"{name} takes the mean of {fewest} records or more, and the maximum of fewer."


def _code(acceptance: Acceptance) -> str:
    factor = f"a confidence factor of {acceptance.confidence_factor:g}"
    if acceptance.code == "ec8-3":
        concrete, steel = acceptance.partial_factors
        return (
            f"EC8-3 is applied to primary members. Strengths are divided by {factor}, and "
            f"for shear also by {concrete:g} (concrete) and {steel:g} (steel). Hoops without `seismic_detailing` "
            "confine nothing, and the ultimate rotation is then divided by 1.2."
        )
    if acceptance.code == "asce41":
        return (
            f"ASCE 41-17 is applied to primary members. Limits are divided by {factor}. A "
            "rotation's limit is the model's yield rotation plus the plastic rotation that the code allows."
        )
    return (
        f"Shear strength is Arakawa's minimum (0.053), with the wider of the hoops' spacings and {factor}. It does "
        "not fall with ductility, and misses shear failure after yield; for an old building, set checks.code."
    )


def _old_and_strengthened(sections: list[RcSection], acceptance: Acceptance) -> Iterator[str]:
    if code := acceptance.code:
        yield "Bars are taken as ribbed and continuous, except where `bar_surface` or `lap_length` says otherwise."
        if any(section.smooth_bars for section in sections):
            yield _SMOOTH[code]
        if any(section.lap for section in sections):
            yield _LAPS[code]
    if any(section.jacket for section in sections):
        yield _JACKETS[code]
    if any(section.wrap for section in sections):
        yield _WRAPS[code]
