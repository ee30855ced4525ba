"""The check `steel_slenderness`: plates that yield must be stocky enough to do so without buckling."""

from dataclasses import replace

import numpy as np

from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.assessment.histories.element_demands import member_envelope, yielding_ends
from dampframe.assessment.loadings import Loadings, peak_of
from dampframe.assessment.steel.bracing import is_steel_member
from dampframe.assessment.steel.codes import RULES, SteelRules
from dampframe.assessment.steel.profile import profile_of
from dampframe.assessment.verdict import Check
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind
from dampframe.mesh.model import Model
from dampframe.structure.building import Building
from dampframe.structure.sections import SteelSection

MODERATE_ROTATION = 0.02  # rad: the plastic rotation beyond which the stricter limits hold
_LABEL = "Steel plates that yield, slenderness over its limit"
_LIMITS = {"aisc360": "moderately and highly ductile members in AISC 341", "ec3": "classes 2 and 1 in Eurocode 3"}
_COLUMNS = (
    ("Ratio", Kind.NUMBER),
    ("Ductility", Kind.NUMBER),
    ("Plastic rotation", Kind.ROTATION),
    ("Compression", Kind.FORCE),
    ("Flange", Kind.NUMBER),
    ("Flange limit", Kind.NUMBER),
    ("Web", Kind.NUMBER),
    ("Web limit", Kind.NUMBER),
)


def slenderness_ratio(ductility: Array, rotation: Array, moderate: Array, high: Array) -> Array:
    """Above 1 if it yields with plates past their `moderate` limit, or turns far with plates past the `high` one.

    `moderate` and `high` are slendernesses over their limits, and `rotation` is plastic.
    """
    return np.maximum(np.minimum(ductility, moderate), np.minimum(rotation / MODERATE_ROTATION, high))


def hinge_ductilities(building: Building, loadings: Loadings) -> Array:
    """(loading, member): the larger of each member's two ends, and zero where neither can yield."""
    peaks = [peak_of(loading) for loading in loadings.all]
    ends = np.abs([peak.member_ductility for peak in peaks]) * np.isfinite(yielding_ends(building))
    return np.asarray(ends.max(axis=2))


def slenderness_check(
    building: Building, model: Model, loadings: Loadings, acceptance: Acceptance
) -> tuple[Check, Table] | None:
    """The check and the table of its members, worst first; None without a steel member that can yield."""
    members, can_yield = building.members, np.isfinite(yielding_ends(building))
    hinged = [index for index, member in enumerate(members) if is_steel_member(member) and can_yield[index].any()]
    if not hinged:
        return None
    peaks = [peak_of(loading) for loading in loadings.all]
    ductility = hinge_ductilities(building, loadings)
    rotation = (np.abs([peak.member_rotation for peak in peaks]) * can_yield).max(axis=2)
    compression = np.maximum([-member_envelope(loading).least_axial for loading in loadings.all], 0.0)

    ratios, rows = np.full(ductility.shape, np.nan), {}
    for index in hinged:
        section = members[index].section
        assert isinstance(section, SteelSection)
        at_yield = model.members.yield_rotations[index].min()
        if not np.isfinite(at_yield):
            at_yield = section.plastic_modulus * section.yield_stress * model.members.span_flexibility[index]
        plastic = np.maximum(rotation[:, index] - at_yield, 0.0)
        values = _values(section, ductility[:, index], plastic, compression[:, index], RULES[acceptance.steel])
        ratios[:, index], rows[index] = values[0], values[:, values[0].argmax()]

    by_loading = {id(loading): row for loading, row in zip(loadings.all, ratios, strict=True)}
    places = [member.name for member in members]
    worst_first = sorted(hinged, key=lambda index: -rows[index][0])
    covers = {"slenderness": [places[index] for index in hinged]}
    check = loadings.check("steel_slenderness", _LABEL, places, lambda loading: by_loading[id(loading)], covers)
    if check.status == "failed":
        check = replace(check, remark=_advice(places[worst_first[0]], rows[worst_first[0]]))
    cells = np.transpose([rows[index] for index in worst_first])
    columns = [
        Column("Member", [places[index] for index in worst_first]),
        Column("Section", [members[index].section.name for index in worst_first]),
        *(Column(heading, column, kind) for (heading, kind), column in zip(_COLUMNS, cells, strict=True)),
    ]
    note = (
        f"Widths over thicknesses, against the limits of {_LIMITS[acceptance.steel]}. The stricter hold beyond a "
        f"plastic rotation of {MODERATE_ROTATION} rad. The ratio is at most the ductility."
    )
    return check, Table("steel_slenderness", "Plates of steel members with hinges", columns, note)


def _values(section: SteelSection, ductility: Array, rotation: Array, compression: Array, rules: SteelRules) -> Array:
    """(column, loading), in the order of `_COLUMNS`."""
    profile = profile_of(section)
    flange, web = rules.flange_slenderness(profile), rules.web_slenderness(profile)
    in_one_section = compression / section.count
    mild_flange, mild_web = rules.ductile_limits(profile, in_one_section, highly=False)
    strict_flange, strict_web = rules.ductile_limits(profile, in_one_section, highly=True)
    moderate = np.maximum(flange / mild_flange, web / mild_web)
    high = np.maximum(flange / strict_flange, web / strict_web)
    ratio = slenderness_ratio(ductility, rotation, moderate, high)

    is_strict = ratio > np.minimum(ductility, moderate)
    flange_limit = np.where(is_strict, strict_flange, mild_flange)
    web_limit = np.where(is_strict, strict_web, mild_web)
    return np.array(np.broadcast_arrays(ratio, ductility, rotation, compression, flange, flange_limit, web, web_limit))


def _advice(name: str, values: Array) -> str:
    flange, flange_limit, web, web_limit = values[-4:]
    if web / web_limit > flange / flange_limit:
        plate, slenderness, limit = "web", web, web_limit
    else:
        plate, slenderness, limit = "flange", flange, flange_limit
    return (
        f"The steel at {name} yields, and its {plate} is {slenderness:.1f} times as wide as thick, where {limit:.1f} "
        "is allowed. Give it a stockier section, or keep it elastic."
    )
