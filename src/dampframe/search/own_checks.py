"""What a search asks of a design beside the checks of `run`. Each rule counts only where a size can meet it."""

from collections.abc import Iterator, Sequence

import numpy as np

from dampframe.assessment.loadings import Loadings
from dampframe.assessment.members.columns import REMARKED_STRENGTH, column_usages
from dampframe.assessment.verdict import Check, Usage
from dampframe.basics.arrays import Array
from dampframe.basics.units import Kind
from dampframe.mesh.model import Model
from dampframe.structure.strengths import least_yield_moment

STRONG_COLUMNS = 1.2
COLLAPSE_SHARE = 0.75

RULES_OF_MEMBERS = ("strong_columns_rule", "overstated_columns")


def member_rules(model: Model, every_level: Sequence[Loadings]) -> Iterator[Check]:
    if not model.member_count:
        return
    names = model.names[: model.member_count]
    yield _check("strong_columns_rule", "Beams' over columns' strength", names, _beams_over_columns(model))
    yield _check("overstated_columns", "Columns that the model overstates", names, _overstated(model, every_level))


def _overstated(model: Model, every_level: Sequence[Loadings]) -> Array:
    """For each column, r = 0.75 M / MR at its worst hinge, with MR the strength that its axial force then leaves.

    A column that frames share yields in both planes at once, whatever its size. Its M / MR is the sum of the two
    planes', so it is allowed twice as much. MR falls to nothing at the axial limits, so 2 r / (1 + r) is returned.
    """
    loadings = [loading for level in every_level for loading in level.all]
    ratios = REMARKED_STRENGTH * np.fmax.reduce([usage.overstated for usage in column_usages(model, loadings)], axis=0)
    ratios[[index for group in model.shared_columns for index in group]] /= 2
    return np.asarray(2 * ratios / (1 + ratios))


def largest_drift(every_level: Sequence[Loadings], collapse_drift: float) -> Iterator[Check]:
    """No run is to come near a collapse, which no statistic foretells."""
    drifts = [response.peak.drift_ratio for loadings in every_level for response in loadings.suite.responses]
    if drifts:
        ratios = np.max(drifts, axis=0) / (COLLAPSE_SHARE * collapse_drift)
        stories = [f"story {number}" for number in range(1, len(ratios) + 1)]
        yield _check("largest_drift", "Largest drift of any run", stories, ratios)


def _beams_over_columns(model: Model) -> Array:
    """For each column, the worse of its joints below the roof: 1.2 sum(Mb)/sum(Mc), under gravity's axial force."""

    def strength(index: int, side: int) -> float:
        return least_yield_moment(model.member_elements[index].member.at_end(side), model.members.axial_load[index])

    ratios = np.full(model.member_count, np.nan)
    for joint in (each for each in model.joints if len(each.column_ends) == 2):
        beams = sum(strength(beam, side) for _, beam, side in joint.beam_ends)
        columns = sum(strength(column, side) for column, side in joint.column_ends)
        for column, _ in joint.column_ends:
            ratios[column] = np.fmax(ratios[column], STRONG_COLUMNS * beams / max(columns, 0.1 * beams))
    return ratios


def _check(name: str, label: str, places: Sequence[str], ratios: Array) -> Check:
    return Check(name, label, None, 1.0, Kind.NUMBER, usage=Usage(places, ratios))
