"""Tokyay's strength-based design (section 4.2), from the study to sized braces."""

from dataclasses import replace

import numpy as np

from dampframe.basics.errors import InputError, quietly, warn
from dampframe.basics.units import GRAVITY, Kind, UnitSystem
from dampframe.design.lateral_forces import System, story_shears
from dampframe.design.motion_based import equations, retrofit
from dampframe.design.motion_based.retrofit import Additions, MotionBasedRetrofit
from dampframe.design.result import Design, Step
from dampframe.design.sizing.stories import size_for_strength
from dampframe.design.sizing.tables import device_tables
from dampframe.design.story_totals import TOTALS_NOTE, story_totals
from dampframe.jobs import Runner
from dampframe.structure.assembly import assemble
from dampframe.structure.layout import Layout
from dampframe.study.design.motion_based import StrengthDesign
from dampframe.study.loader import Study
from dampframe.study.overrides import at_key
from dampframe.study.structure import layout_of
from dampframe.workflows.building_analyses import BuildingAnalyses
from dampframe.workflows.methods.bracing import steel_steps, study_bracing, thesis_step
from dampframe.workflows.methods.code_forces import CodeForces, LateralForces

_SETTLED = 1e-3  # the growth of the base shear in one pass, as a share of itself
_MOST_PASSES = 20
_CODE_NOTE = (
    "The code's forces have no accidental torsion and no redundancy factor; give those as `load_factor`. Whether the "
    "code allows lateral forces for this building, and this R or q for its system, is not checked."
)


def design(study: Study, runner: Runner) -> Design:
    """The braces or dampers that carry the code's story shears alone.

    ASCE 7's coefficient Cs depends on the period T, and T on the sizes. So the design is the fixed point of

        Cs <- Cs(T(sizes for Cs))

    from the longest period that the code allows. Larger forces stiffen the building, which asks for larger forces, and
    the passes end when Cs grows no more. Eurocode 8's forces do not depend on the sizes, so one pass settles them.
    """
    table = study.spec.design
    assert isinstance(table, StrengthDesign)
    layout = layout_of(study)
    masses = assemble(layout).floor_masses
    system = table.system or _system_of(layout)
    code = CodeForces(table, study.spec.hazard, masses, layout.floors.story_heights, system)
    with study.naming_errors(), at_key("design"):
        forces = code.forces()
        if table.base_shear_coefficient:
            return _design_for(forces, table, layout, study.units)
        for _ in range(_MOST_PASSES):
            with quietly():
                trial = _design_for(forces, table, layout, study.units)
            before = forces
            forces = code.forces(_first_period(trial, runner))
            if forces.coefficient < (1 + _SETTLED) * before.coefficient:
                break
        else:
            raise InputError("design: the code's base shear does not settle; give `base_shear_coefficient`")
        found = _design_for(forces, table, layout, study.units)
    period = _first_period(found, runner)
    for caution in forces.cautions:
        warn(f"{study.path}: design: {caution}")
    return replace(
        found,
        steps=(*found.steps, Step("built_period", "First period as built", period, Kind.TIME)),
        assumptions=(*found.assumptions, _CODE_NOTE, *forces.cautions),
    )


def _first_period(found: Design, runner: Runner) -> float:
    return BuildingAnalyses(assemble(found.structure), runner).modes().first_period


def _system_of(layout: Layout) -> System:
    kinds = {placement.kind for _, placement in layout.placed}
    if kinds == {"brb"}:
        return "brb"
    return "eccentric" if kinds == {"shear_link"} else "other"


def _design_for(forces: LateralForces, table: StrengthDesign, layout: Layout, units: UnitSystem) -> Design:
    if (bracing := study_bracing(table, layout)) is None:
        raise InputError("braces: is missing; for a shear building give their `bay_width` and `yield_stress`")
    _, dampers, dashpots = retrofit.waiting(layout)
    beside_braces = [bay for bay in dampers if bracing[bay.placement.story - 1]]
    if unsized := [*dashpots, *beside_braces]:
        raise InputError(
            f"{unsized[0].name} has no size, and this method sizes only braces, or yielding dampers in a story "
            "without them; give it one"
        )
    weight = GRAVITY * sum(assemble(layout).floor_masses)
    shears = table.factor_on_shears * forces.coefficient * weight * story_shears(forces.shares)
    stories = np.arange(len(shears)) + 1
    has_dampers = np.isin(stories, [bay.placement.story for bay in dampers])
    brace_shears = shears * ~has_dampers
    retrofit.require_braces(bracing, brace_shears)
    areas = np.array(
        [
            equations.area_for_shear(braces, shear, table.stress_factor)
            for braces, shear in zip(bracing, brace_shears, strict=True)
        ]
    )
    stiffness = np.array(list(map(equations.brace_stiffness, bracing, areas)))
    if layout.frames:
        yield_strengths = shears / table.stress_factor
        sized, notes = size_for_strength(layout, dampers, yield_strengths.tolist(), units)
        built = MotionBasedRetrofit(retrofit.with_brace_areas(sized, areas, units), areas, notes or (TOTALS_NOTE,))
    else:
        none = np.zeros(len(areas))
        built = retrofit.into_shear_building(layout, Additions(stiffness, none, none, none), bracing)
    steel, steel_notes = steel_steps(table, layout, built)
    totals = story_totals(built.structure)
    shear_equation = f"V = {table.factor_on_shears:g} x {forces.coefficient:.4g} W, spread over the floors"
    area_equation = f"A = V/(2 cos {table.stress_factor:g} fy) for one pair"
    steps = (
        thesis_step("weight", "Weight", weight, Kind.FORCE, "W = g sum(m)"),
        *forces.steps,
        thesis_step("story_shear", "Story shear", shears, Kind.FORCE, shear_equation, "section 4.2"),
        thesis_step("brace_area", "Brace area", areas, Kind.AREA, area_equation, "Eqs. 4.1, 4.2"),
        thesis_step(
            "brace_stiffness", "Brace k", stiffness, Kind.STIFFNESS, "k = 2 A E cos^2/L for one pair", "Eq. 4.3"
        ),
    )
    note = (
        f"The {'devices' if dampers else 'braces'} alone carry the shears of {forces.note}. The method does not look "
        "at drift. The braces' angle is taken from the horizontal."
    )
    return Design(
        method="strength",
        units=units,
        structure=built.structure,
        stiffness=totals.stiffness,
        yield_strength=totals.yield_strength,
        steps=(*steps, *steel),
        details=device_tables(built.structure),
        assumptions=(note, *built.notes, *steel_notes),
    )
