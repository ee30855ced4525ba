"""Benavent-Climent's energy-based design, from the study to sized devices."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, quietly, warn
from dampframe.design.energy import equations, procedure
from dampframe.design.energy.balance import Balance, BareFrame, EnergyPrediction
from dampframe.design.energy.modal import elastic_modes
from dampframe.design.energy.procedure import DesignLimits
from dampframe.design.energy.steps import design_steps, modal_tables
from dampframe.design.result import Design
from dampframe.design.sizing.stories import size_devices
from dampframe.jobs import Runner
from dampframe.structure.assembly import assemble
from dampframe.structure.devices import DeviceCapacity
from dampframe.structure.laws import Viscous
from dampframe.structure.layout import Layout, StoryDampers
from dampframe.study.design.energy import EnergyDesign
from dampframe.study.loader import Study
from dampframe.study.overrides import at_key
from dampframe.study.structure import layout_of
from dampframe.workflows.methods.energy_inputs import (
    bare_frame,
    bare_shear_building,
    design_earthquake,
    refuse_dampers_in_the_frame,
)

_REALISTIC_RATIO = 20.0  # K, the dampers' stiffness over the frame's
_LARGEST_CHECKED_MU = 16.0
_STEEPEST_ALPHA_BAR = 4.0
_PERIODS_APART = 0.2  # between `frame_period` and the model's, as a share of the model's


def design(study: Study, runner: Runner) -> Design:
    """The dampers for the study's drift limit, or the response to its base shear coefficient."""
    table = study.spec.design
    assert isinstance(table, EnergyDesign)
    layout = layout_of(study)
    with study.naming_errors():
        building = assemble(layout)
        refuse_dampers_in_the_frame(building)
        shear_building, frame_notes = bare_shear_building(building, runner)
        if any(isinstance(device.law, Viscous) for device in building.devices):
            frame_notes.append("The energy balance leaves out the viscous dampers; the histories have them.")
        model = bare_frame(shear_building)
        stiffness_ratio = _stiffness_ratio(table)
        period_with_dampers = None
        if stiffness_ratio is not None:
            period_with_dampers = float(elastic_modes(model.masses, model.stiffness, stiffness_ratio).periods[0])
        earthquake, hazard_notes = design_earthquake(study, table, model.period, period_with_dampers)
        if table.frame_period and not 0.01 < table.frame_period / model.period < 100:
            raise InputError(
                f"design.frame_period: is {table.frame_period:.3g} s, but the model itself gives {model.period:.3g} s; "
                "correct it, or check the units of the masses and the stiffnesses"
            )
        frame = replace(model, period=table.frame_period or model.period)
        stiffness_ratio = np.ones(len(frame.masses)) if stiffness_ratio is None else stiffness_ratio
        balance = Balance(frame, earthquake, stiffness_ratio, table.distribution, table.cycles)
        limits = procedure.limits_of(layout, table.drift_limit, table.yield_deformation_ratio, table.eta_capacity)
        with at_key("design"), _pointing_to_retrofit(layout, table):
            found = _solve(table, balance, limits, partial(_can_build, layout))
            stiffness = tuple(found.balance.stiffness.tolist())
            strength = tuple(found.yield_strength.tolist())
            capacity = DeviceCapacity(cumulative=_common(table.eta_capacity))
            dampers = StoryDampers(stiffness, strength, capacity=capacity)
            structure, tables, sizing_notes = size_devices(layout, dampers, study.units)
    cautions = list(_cautions(table, model, found, limits))
    for caution in cautions:
        warn(f"{study.path}: design: {caution}")
    stories = len(strength)
    return Design(
        method="energy",
        units=study.units,
        structure=structure,
        stiffness=stiffness,
        yield_strength=strength,
        predicted={
            "drift_ratio": tuple(found.drift_ratio.tolist()),
            "plastic_ductility": (found.ductility,) * stories,
            "eta": (found.eta,) * stories,
        },
        drift_limit=_common(table.drift_limit),
        steps=design_steps(found, limits, strength_given=table.drift_limit is None),
        details=(*(modal_tables(found) if table.distribution == "donaire2020" else ()), *tables),
        assumptions=(*_assumptions(study, table, found, limits), *cautions, *hazard_notes, *frame_notes, *sizing_notes),
    )


def _common(by_story: tuple[float, ...] | None) -> float | None:
    return by_story[0] if by_story and len(set(by_story)) == 1 else None


def _stiffness_ratio(table: EnergyDesign) -> Array | None:
    """K, unless the design is to find it."""
    if table.plastic_ductility:
        return None
    if table.stiffness_ratio:
        return np.array(table.stiffness_ratio)
    return equations.optimum_stiffness_ratio(np.array(table.yield_deformation_ratio))


def _can_build(layout: Layout, found: EnergyPrediction) -> bool:
    dampers = StoryDampers(tuple(found.balance.stiffness.tolist()), tuple(found.yield_strength.tolist()))
    try:
        with quietly():
            size_devices(layout, dampers)
    except InputError:
        return False
    return True


@contextmanager
def _pointing_to_retrofit(layout: Layout, table: EnergyDesign) -> Iterator[None]:
    """Names the method for frames that yield, where keeping one elastic is what cannot be done."""
    try:
        yield
    except InputError as error:
        stuck = "no device gives" in str(error) or "(Eq. 7)" in str(error)
        if not (stuck and layout.frames and table.drift_limit):
            raise
        raise InputError(
            f"{error}\n  This method keeps the frame elastic. To let it yield, keep only `drift_limit` in [design] and "
            'set method = "retrofit", which designs for [hazard.spectrum]'
        ) from error


def _solve(
    table: EnergyDesign, balance: Balance, limits: DesignLimits, can_build: procedure.CanBuild
) -> EnergyPrediction:
    if table.base_shear_coefficient:
        return balance.predict(table.base_shear_coefficient)
    if table.plastic_ductility:
        return procedure.stiffness_for_ductility(balance, limits, table.plastic_ductility, can_build)
    return procedure.strength_for_drift(balance, limits, can_build)


def _cautions(table: EnergyDesign, model: BareFrame, found: EnergyPrediction, limits: DesignLimits) -> Iterator[str]:
    """What the user should look at."""
    for breach in procedure.breaches(found, limits):
        yield f"With this strength {breach}."
    if not found.ductility:
        yield (
            "The dampers stay elastic, and so dissipate nothing; the drifts are those of an elastic building. They "
            f"would yield at a base_shear_coefficient below {found.balance.never_yielding_coefficient:.3g}."
        )
    elif table.cycles == "manfredi" and found.reduction <= 1:
        yield (
            f"R = {found.reduction:.3g}, and Eq. 34 needs more than 1: dampers this strong yield little or stay "
            "elastic. n_eq is taken as 1, and the prediction lies outside the method's range."
        )
    story = int(np.argmax(limits.drift_use(found)))
    if table.drift_limit and model.yield_drift[story] < limits.drift_ratio[story] * model.heights[story]:
        yield (
            f"The frame yields before the drift limit in story {story + 1}, and the method keeps it elastic (Eq. 7): "
            "its yield drift takes the limit's place."
        )
    if (stiffest := found.balance.stiffness_ratio.max()) > _REALISTIC_RATIO:
        yield f"A stiffness ratio of {stiffest:.3g} is hard to build; the published designs keep it below 20."
    if table.distribution == "benavent2011" and (steepest := found.alpha_bar.max()) > _STEEPEST_ALPHA_BAR:
        yield f"Eq. 23, which is meant for low buildings, gives an alpha_bar of {steepest:.3g}; use 'donaire2020'."
    if found.ductility > _LARGEST_CHECKED_MU:
        yield (
            f"mu = {found.ductility:.3g} and eta = {found.eta:.3g} ask much of the dampers, and the published "
            f"designs end at mu = {_LARGEST_CHECKED_MU:g}. Stronger or softer dampers lower both."
        )
    if table.frame_period and abs(table.frame_period / model.period - 1) > _PERIODS_APART:
        yield f"frame_period is {table.frame_period:.3g} s, but the model itself would give {model.period:.3g} s."
    if table.yield_deformation_ratio and np.isinf(limits.allowed_yield_drift(model)).all():
        yield "yield_deformation_ratio is not checked (Eq. 43): there is no frame yield strength and no drift limit."


def _assumptions(study: Study, table: EnergyDesign, found: EnergyPrediction, limits: DesignLimits) -> Iterator[str]:
    frame, hazard = found.balance.frame, study.spec.hazard
    p_delta = " Its equations leave out P-delta." if study.spec.analysis.p_delta else ""
    yield (
        "The method takes the building as a shear building whose frame stays elastic, whose dampers are "
        f"elastic-perfectly plastic, and whose stories all reach the same mu and eta.{p_delta}"
    )
    cycles = {
        "manfredi": f"Manfredi's rule for {hazard.energy.proximity}-field motions",
        "akiyama": "Akiyama's rule, with the first story's r_q",
        "akiyama-degrading": "Akiyama's rule for degrading loops, with the first story's r_q",
    }
    yield f"The strength follows the distribution '{table.distribution}', and n_eq {cycles[table.cycles]}."
    if hazard.energy.V_D:
        levels = " The report compares the prediction with the first hazard level." if len(hazard.levels) > 1 else ""
        yield f"V_D is used as typed, whatever the period.{levels}"
    if table.frame_period:
        yield "The period without dampers is frame_period, not the model's."
    if table.plastic_ductility:
        yield "K is the least, alike in all stories, at which the dampers reach plastic_ductility at the drift limit."
    elif not table.stiffness_ratio:
        yield "K follows from yield_deformation_ratio at the optimum strength ratio (Eq. 22)."
    if table.drift_limit:
        by_eta, by_drift = limits.eta_use(found), limits.drift_use(found)
        what, use = ("dampers' capacity", by_eta) if by_eta.max() > by_drift.max() else ("drift", by_drift)
        yield f"The {what} in story {np.argmax(use) + 1} sets the strength."
    if np.isinf(frame.yield_drift).any():
        stand_in = "; the drift limit stands for it in Eq. 43" if table.drift_limit else ""
        yield f"Where the frame has no yield drift, nothing shows that it stays elastic (Eq. 7){stand_in}."
    if np.isinf(limits.eta).any():
        yield "Where the dampers have no capacity, eta is not checked (Eq. 10); design.eta_capacity gives one."
    yield "The predicted eta is not on the safe side: in histories one story may take three times as much."
