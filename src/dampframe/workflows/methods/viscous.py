"""Viscous dampers for a damping ratio, from the study to their coefficients."""

import numpy as np

from dampframe.analysis.viscous_sizing import NOTE, ViscousSizing
from dampframe.basics.errors import InputError
from dampframe.design.result import Design
from dampframe.design.sizing.tables import device_tables
from dampframe.design.story_totals import story_totals
from dampframe.jobs import Runner
from dampframe.structure.bays import bays_of
from dampframe.structure.kinds.viscous import ViscousOptions
from dampframe.study.design.viscous import ViscousDesign
from dampframe.study.loader import Study
from dampframe.study.overrides import at_key
from dampframe.study.structure import layout_of
from dampframe.workflows.methods.motion_inputs import design_demand, level_index

_PASSES = 4  # the dampers' springs shorten the period, and so change the amplitude


def design(study: Study, runner: Runner) -> Design:
    """The dampers that bring the first mode's damping to `damping_ratio`.

    Nonlinear dampers give a damping that depends on the roof's amplitude. Unless the study gives that, it is the first
    mode's peak, for the floors' masses m and the shape phi with 1 on the roof:

        u = Gamma Sd(T, damping_ratio), with Gamma = sum(m phi)/sum(m phi^2)

    Each pass sizes the dampers for u, and takes T and phi again with them.
    """
    table, layout = study.spec.design, layout_of(study)
    assert isinstance(table, ViscousDesign)
    with study.naming_errors(), at_key("design"):
        if waiting := [bay.name for bay in bays_of(layout) if bay.kind.yields and not bay.placement.size]:
            raise InputError(f"{waiting[0]} has no size, and this method sizes only viscous dampers; give it one")
        own = study.spec.damping.ratio
        added_damping = table.damping_ratio - own
        if added_damping <= 0:
            raise InputError(f"damping_ratio: includes the structure's own {own:.1%}, and must be larger than that")
        height = sum(layout.floors.story_heights)
        if (table.roof_displacement or 0.0) >= study.spec.analysis.collapse_drift * height:
            raise InputError(
                f"roof_displacement: is {table.roof_displacement:g} m, at which a building {height:g} m high has "
                'collapsed (analysis.collapse_drift); write it with its unit, like "100 mm"'
            )
        sizing = ViscousSizing(layout, ViscousOptions(table.viscous_exponent, table.series_stiffness))
        story_shares = sizing.modal_story_shears() if table.distribution == "story_shear" else None
        masses = sizing.floors.masses
        frequency, shape = sizing.floors.mode()
        demand = None if table.roof_displacement else design_demand(study, table, level_index(study, table.level))
        amplitude = table.roof_displacement or height / 100
        origin = []
        if not (demand or table.roof_displacement):
            if (sizing.floors.exponents != 1).any():
                raise InputError(
                    "roof_displacement: nonlinear dampers need it; or add [hazard.spectrum] or [[records]]"
                )
            origin = ["Without an earthquake, the dampers' forces are shown for a roof drift of 1%."]
        for _ in range(_PASSES if demand else 1):
            if demand:
                period = 2 * np.pi / frequency
                spectral_displacement = demand.displacements(np.array([period]), table.damping_ratio)[0]
                participation = masses @ shape / (masses @ shape**2)
                amplitude = float(participation * spectral_displacement)
                origin = [demand.source, "The roof amplitude is the first mode's peak at the whole damping."]
            sized = sizing.sized(added_damping, amplitude, story_shares)
            frequency, shape = sized.cycle.frequency, sized.cycle.shape
    spread = "are all alike" if story_shares is None else "follow the first mode's story shears"
    notes = (NOTE, *origin, f"The sized dampers {spread}. The structure's own {own:.1%} of damping counts in full.")
    totals = story_totals(sized.structure)
    tables = (*device_tables(sized.structure), sized.table())
    return Design(
        "viscous",
        study.units,
        sized.structure,
        totals.stiffness,
        totals.yield_strength,
        steps=tuple(sized.steps()),
        details=tables,
        assumptions=notes,
    )
