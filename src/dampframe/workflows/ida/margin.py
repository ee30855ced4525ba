"""From an IDA's collapse intensities to the collapse margin ratio and the quantities of FEMA P695."""

from collections.abc import Sequence
from statistics import geometric_mean

import numpy as np

from dampframe.analysis.settings import PushoverSettings
from dampframe.assessment.collapse import collapse_margin as p695
from dampframe.assessment.collapse.collapse_margin import CollapseMargin, P695Quantities
from dampframe.assessment.collapse.fragility import RecordCapacity
from dampframe.assessment.collapse.ida_curve import COLLAPSE, Curve, LimitState
from dampframe.basics.phrases import at_level
from dampframe.basics.units import GRAVITY
from dampframe.motions.pair_spectra import pair_spectrum
from dampframe.motions.record import Record
from dampframe.structure.laws import Yielding
from dampframe.study.motions import level_spectra
from dampframe.workflows.patterns import height_above_ground, pattern_forces
from dampframe.workflows.project import Project

OWN_RECORDS = "the records as the study scales them"
_PUSH_STEPS = 400


def p695_set(project: Project, *, replaced: bool) -> str | None:
    """The name of the P695 set, if the records are all of one and as it has them but for their scale.

    P695's quantities rest on a pushover in one plane, so a whole building has none.
    """
    tables = project.study.spec.records
    if replaced or len(tables) != 1 or project.building.is_whole:
        return None
    (table,) = tables
    changed = table.only or table.trim or table.time_scale or (table.scale and table.scale.spectrum == "match")
    return None if changed else table.p695


def collapse_margin(
    project: Project,
    records: Sequence[Record],
    curves: Sequence[Curve],
    period: float,
    p695_name: str | None,
    states: Sequence[LimitState],
) -> CollapseMargin:
    """Each record's collapse is told in Sa(`period`), whatever it was scaled by.

    A lognormal median of those is also that of P695, which scales the whole set by its own median.
    """
    own = [float(pair_spectrum(record, [period], "geometric_mean")[0]) for record in records]

    def median(curves: Sequence[Curve], state: LimitState = COLLAPSE) -> float | None:
        capacities = []
        for curve, record, sa in zip(curves, records, own, strict=True):
            found, run = curve.capacity(state), curve.points[0]
            factor = sa * run.scale / record.scale / run.intensity  # Sa for each unit of the intensity
            capacities.append(RecordCapacity(factor * found.lower, factor * found.upper))
        return p695.median_capacity(capacities)

    in_doubt = any(curve.has_unknown_runs for curve in curves)
    at_worst = median([curve.unknown_as_collapsed() for curve in curves]) if in_doubt else None
    of_dampers = next((median(curves, state) for state in states if state.demand == "damper_usage"), None)
    category = project.study.spec.ida.p695.design_category
    spectra = level_spectra(project.study)
    reference, basis = geometric_mean(own), OWN_RECORDS
    if category and p695_name:
        reference = GRAVITY * p695.maximum_considered(period, category)
        basis = f"the MCE of design category {category}"
    elif spectra:
        reference, level = max(
            (float(spectrum.acceleration([period])[0]), level) for level, spectrum in spectra.items()
        )
        basis = f"the study's spectrum{at_level(level)}"
    return CollapseMargin(period, median(curves), at_worst, reference, basis, of_dampers)


def p695_quantities(
    project: Project, margin: CollapseMargin, p695_name: str, *, has_unknown_runs: bool = False
) -> P695Quantities | None:
    """Pushes the building in its first mode for the ductility. None if that push finds no first step.

    mu_T = delta_u/delta_y,eff, and the adjusted margin is ACMR = SSF(T, mu_T) x CMR. One building is acceptable if that
    reaches the ACMR at which collapse has a probability of 20%.
    """
    spec, modes, building = project.study.spec, project.analyses.modes(), project.building
    table, limit = spec.ida.p695, spec.analysis.collapse_drift
    forces = tuple(pattern_forces(project.analyses, "nominal", "first_mode", None)[0].tolist())
    settings = PushoverSettings((limit * height_above_ground(building),), forces, _PUSH_STEPS)
    push = project.analyses.pushovers({"P695": ("nominal", settings)})["P695"]
    shear, ultimate, has_failed = p695.ultimate_displacement(push, limit)
    if not shear > 0:
        return None
    masses = np.array(building.floor_masses)
    period = max(margin.period, modes.first_period)
    yielding = p695.effective_yield_displacement(shear, masses, modes.first_shape, period)
    ductility = ultimate / yielding
    category = table.design_category or p695.LOWEST_CATEGORY
    shape_factor = p695.spectral_shape_factor(margin.period, ductility, category, near_field=p695_name != "far_field")
    uncertainty = p695.total_uncertainty(table.ratings, ductility)
    acceptable_10 = p695.acceptable_ratio(uncertainty, 0.1)
    acceptable_20 = p695.acceptable_ratio(uncertainty, 0.2)
    adjusted = shape_factor * margin.ratio if margin.ratio and margin.basis != OWN_RECORDS else None
    needed = acceptable_20 / shape_factor
    verdict = _verdict(project, margin, needed, has_unknown_runs=has_unknown_runs) if table.design_category else None
    return P695Quantities(
        peak_base_shear=shear,
        overstrength=table.design_base_shear and shear / table.design_base_shear,
        yield_displacement=yielding,
        ultimate_displacement=ultimate,
        ductility=ductility,
        ductility_is_lower_bound=not has_failed,
        spectral_shape_factor=shape_factor,
        total_uncertainty=uncertainty,
        acceptable_ratio_10=acceptable_10,
        acceptable_ratio_20=acceptable_20,
        adjusted_ratio=adjusted,
        collapse_probability=adjusted and p695.collapse_probability(adjusted, uncertainty),
        acceptable=verdict,
    )


def _verdict(project: Project, margin: CollapseMargin, needed: float, *, has_unknown_runs: bool) -> bool | None:
    """Whether the margin is the one `needed`. It is not said to be while an unknown run, a broken damper or members
    that never lose strength may be what gives it."""
    if not margin.ratio:
        return None
    if margin.ratio < needed:
        return False
    if has_unknown_runs and not margin.ratio_at_worst:
        return None  # taken as collapses, they leave no median at all
    least = margin.ratio_at_worst or margin.ratio
    if _has_yielding_devices(project):
        least = min(least, margin.ratio_at_damper_capacity or 0.0)
    is_sure = least >= needed and project.analyses.model().deteriorates
    return True if is_sure else None


def _has_yielding_devices(project: Project) -> bool:
    return any(isinstance(device.law, Yielding) for device in project.building.devices)


def margin_notes(project: Project, margin: CollapseMargin, p695_name: str | None) -> list[str]:
    spec = project.study.spec
    notes = [f"The collapse margin is the median Sa({margin.period:.3g} s) at collapse over that of {margin.basis}."]
    if project.building.is_whole:
        return [*notes, "FEMA P695's adjusted margin and its verdict are not given for a whole building."]
    if not p695_name:
        if "p695" in spec.ida.model_fields_set:
            notes.append("`ida.p695` is not used: the records are not one unchanged set of FEMA P695.")
        return notes
    ratings = ", ".join(spec.ida.p695.ratings)
    notes.append(f"P695's uncertainty takes the ratings {ratings} for design rules, test data and model.")
    if not spec.ida.period:
        notes.append("P695 asks for the code's period Cu Ta, and the first mode's is used; give it as `ida.period`.")
    if not spec.ida.p695.design_category:
        notes.append(
            "Without `ida.p695.design_category`, the spectral shape factor is that of the categories up to Dmin, the "
            "study's spectrum stands for the MCE, and no verdict is given."
        )
    if not project.analyses.model().deteriorates:
        notes.append('No member loses strength, so the margin is not called acceptable; see `hysteresis = "imk"`.')
    if _has_yielding_devices(project):
        notes.append(
            "Dampers never break in the model. The margin is called acceptable only if the study gives their "
            "capacities, and it still is when the first device to pass one counts as a collapse."
        )
    return notes
