"""What the model assumes of masonry infills, in sentences."""

from collections.abc import Iterator, Sequence

from dampframe.basics.phrases import percentages
from dampframe.structure.infills import MODULUS_PER_STRENGTH, Infill


def infill_notes(infills: Sequence[Infill]) -> Iterator[str]:
    if not infills:
        return
    rules = {
        "italian": "the Italian strut's four failures",
        "fema273": "FEMA 273's strut",
        "prism": "the rule of Huang, Burton and Sattar",
    }
    sources = dict.fromkeys(
        "the typed strength" if infill.solid.mode == "typed" else rules[infill.rule] for infill in infills
    )
    cracking, peak, last = (percentages({round(infill.drifts[at], 4) for infill in infills}) for at in range(3))
    residual = percentages({round(infill.law.residual[1] / infill.law.peak[1], 6) for infill in infills})
    share = percentages({round(infill.law.cracking_strength / infill.law.peak[1], 6) for infill in infills})
    yield (
        f"Each masonry infill is two struts between its joints that take compression only, with the strength of "
        f"{' or '.join(sources)}. A strut cracks at {share} of it and a drift of {cracking}, peaks at "
        f"{peak}, and keeps {residual} from {last} on. It unloads along its first slope, and is then slack."
    )
    yield (
        "The infills are built after the frame, carry no gravity, and add no mass: the floors' masses must include "
        "them. They stay in the bare frame, and the modes take them as uncracked."
    )
    column_share = percentages({infill.column_share for infill in infills})
    yield (
        f"A column's shear includes {column_share} of the horizontal force of "
        "the strut that bears on its end (`column_share`)."
    )
    if any(infill.rule == "prism" for infill in infills):
        yield f"An infill with no `modulus` and no named `masonry` has {MODULUS_PER_STRENGTH} times its prism strength."
    if any(infill.rule == "italian" and infill.solid.mode != "typed" for infill in infills):
        yield (
            "Frames with the Italian strut carry less than tested ones, with a named masonry about half, which can "
            'hide a soft story; strut = "prism" is closer.'
        )
    if bounds := sorted({infill.bounds for infill in infills if infill.bounds}):
        factors = "; ".join(f"{lower:g} and {upper:g}" for lower, upper in bounds)
        yield f"At their lower and upper `bounds`, infills have {factors} times their strength, and the same stiffness."
    if any(infill.free_height for infill in infills):
        yield (
            "An infill that stops below the beam acts in series with the free part of a column, whose moments, under a "
            "tenth of its squash load, limit the struts. The column has no hinge at the infill's top, so the model's "
            "own shear and rotation are too low there; the checks take those of the short column."
        )
    if any(infill.opening for infill in infills):
        yield "An opening of the share r of an infill multiplies its strength and stiffness by 1 - 1.6 r + 0.6 r^2."
