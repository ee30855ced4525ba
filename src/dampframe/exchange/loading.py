"""The gravity and the mass that an import takes from a model, and what it says of them."""

from collections.abc import Mapping
from dataclasses import dataclass

from dampframe.exchange.findings import ImportFindings
from dampframe.exchange.spatial import weights
from dampframe.exchange.spatial.loads import Loads, combination
from dampframe.exchange.spatial.loose_loads import hand_to_nearest
from dampframe.exchange.spatial.model import SpatialModel
from dampframe.exchange.spatial.slabs import Outlines, hand_to_beams


@dataclass(frozen=True, eq=False)
class Loading:
    """`gravity` has the load patterns at their `factors`, and `seismic` those of the mass source, on members and
    joints. `masses` and `weights` are all that the file has."""

    factors: dict[str, float]
    gravity: Loads
    seismic: Loads
    masses: weights.Lumps
    weights: weights.Lumps


def loading_of(
    findings: ImportFindings,
    model: SpatialModel,
    outlines: Outlines,
    chosen: Mapping[str, float] | None,
    axis: int | None,
    *,
    is_spatial: bool,
) -> Loading:
    """`chosen` are the factors of gravity's patterns, if the user gives them. A whole building has no `axis`."""
    factors = weights.gravity_factors(findings, model, chosen)
    gravity, seismic = (weights.combined(findings, model, each) for each in (factors, model.masses.patterns))
    _note_loads(findings, model, factors, is_spatial=is_spatial)
    masses = weights.horizontal_mass(model, seismic, axis)
    lumps = weights.lumped(model, masses, outlines), weights.lumped(model, gravity, outlines)
    for loads in (gravity, seismic):
        hand_to_nearest(model, loads)
    if is_spatial:
        hand_to_beams(findings, model, outlines, gravity)
        _note_slabs(findings, model, outlines)
    if axis is None and model.masses.added:
        for node in (node for node in model.nodes.values() if node.mass[0] != node.mass[1]):
            findings.caution("the joints {} have other masses in X than in Y, and get the mean of the two", node.name)
    return Loading(factors, gravity, seismic, *lumps)


def _note_loads(
    findings: ImportFindings, model: SpatialModel, factors: Mapping[str, float], *, is_spatial: bool
) -> None:
    note = findings.note
    where = "at the floors" if is_spatial else "at the joints"
    if is_spatial or not model.masses.vertical:
        where += ", horizontally"
    note(f"Mass is {model.masses.describe()}, lumped {where}; --mass chooses other load patterns.")
    note(f"Gravity is {combination(factors) or 'nothing'}; --gravity chooses other load patterns.")
    for flag, own in (("--gravity", factors), ("--mass", model.masses.patterns)):
        weighing = {name: factor for name, factor in own.items() if model.patterns[name].self_weight}
        if len(weighing) > 1 and (times := weights.self_weight(model, weighing)) > 1.5:
            findings.caution(f"{combination(weighing)} holds the self weight {times:g} times; choose with {flag}")
    has_both = any(bar.mass and bar.weight for bar in model.bars.values())
    if model.masses.elements and has_both and weights.self_weight(model, model.masses.patterns):
        note(f"The mass source counts the members twice, as elements and as self weight; so does {model.program}.")


def _note_slabs(findings: ImportFindings, model: SpatialModel, outlines: Outlines) -> None:
    for slab in outlines:
        findings.note("The slabs {} give their mass, and their weight to the nearest beams.", slab.name)
        if slab.bends:
            findings.caution(
                f"the slabs {{}} are shells that bend with the beams in {model.program}; here they do not, so "
                "the periods are longer: raise the beams' stiffness_factor to count them",
                slab.name,
            )


def has_p_delta(findings: ImportFindings, model: SpatialModel, factors: Mapping[str, float]) -> bool:
    for case in model.p_delta:
        findings.note(
            "P-delta is on, as in {}. It acts story by story, on the modes and the static case too; "
            f"set analysis.p_delta = false to compare with {model.program}'s cases that start unloaded.",
            case,
        )
    if model.p_delta_factors and model.p_delta_factors != factors:
        findings.note(
            f"{model.program} takes P-delta under {combination(model.p_delta_factors)}, and the study under its "
            "gravity; give that combination to --gravity to compare the periods."
        )
    return bool(model.p_delta)
