"""What the energy method takes from a study: the bare frame as a shear building, and the earthquake."""

import numpy as np

from dampframe.analysis.results import EngineName
from dampframe.analysis.shear_linear import shear_modes
from dampframe.basics.errors import InputError, warn
from dampframe.basics.phrases import at_level
from dampframe.design.energy.balance import BareFrame, Earthquake
from dampframe.design.energy.modal import damage_spectrum
from dampframe.jobs import Runner
from dampframe.structure.building import Building, Floors
from dampframe.structure.kinds import KINDS
from dampframe.structure.laws import Bilinear, Elastic, Yielding, yield_deformations
from dampframe.study.design.energy import EnergyDesign
from dampframe.study.loader import Study
from dampframe.study.motions import energy_hazard, load_suites
from dampframe.workflows.building_analyses import BuildingAnalyses
from dampframe.workflows.condense import condense


def bare_shear_building(
    building: Building, runner: Runner, engine: EngineName = "opensees"
) -> tuple[Building, list[str]]:
    """The building without its dampers as a shear building, and the assumptions. Only frames are analysed.

    A story that yields in the pushover gets a bilinear spring through its yield point, so k = Q_y/delta_y. Any other
    keeps its elastic stiffness, times the mean of k over the elastic stiffness in the stories that yield.
    """
    if building.floors.basement_stories:
        raise InputError(
            "building.basement_stories: the energy method has no basements; model the stories above ground"
        )
    if not building.frames:
        return building.variant("bare"), []
    condensed = condense(BuildingAnalyses(building, runner, engine))
    secant_ratios = [
        story.yield_strength / story.yield_drift / story.stiffness
        for story in condensed.stories
        if story.yield_strength and story.yield_drift
    ]
    softening = float(np.mean(secant_ratios)) if secant_ratios else 1.0
    springs = tuple(
        Bilinear(story.yield_strength / story.yield_drift, story.yield_strength, max(story.hardening or 0.0, 0.0))
        if story.yield_strength and story.yield_drift
        else Elastic(softening * story.stiffness)
        for story in condensed.stories
    )
    for number, spring in enumerate(springs, 1):
        if not 0 < spring.stiffness < np.inf:
            raise InputError(f"frames: story {number} does not act as a shear spring, which the energy method needs")
    notes = [*condensed.notes(), "A story's first hinge may form before the yield point of its bilinear curve."]
    if softening < 0.995:
        notes.append(
            f"The frame's stiffness is taken as yield strength over yield drift, on average {softening:.0%} of the "
            "elastic one; a story without a yield point takes that average. Devices are sized on the uncracked frame, "
            "so those on beams that crack will be softer, and yield less, than the shear building's."
        )
    floors = Floors(building.floors.story_heights, building.floor_masses)
    return Building(floors, building.floor_weights, story_springs=springs, p_delta=building.p_delta), notes


def refuse_dampers_in_the_frame(building: Building) -> None:
    """A device that stays in the bare frame and counts toward the dampers' story totals would act twice."""
    for device in building.devices:
        in_beam = device.kind in KINDS and KINDS[device.kind].is_part_of_frame
        in_totals = isinstance(device.law, Yielding) and (in_beam or device.direction != "y")
        if in_totals and not device.removable:
            raise InputError(
                f"frames: {device.name} is a piece of the frame, so the shear building would count it both as frame "
                "and as damper; use dampers that the frame stands without, or give the sizes and check them with "
                "`dampframe run`"
            )


def bare_frame(building: Building, period: float | None = None) -> BareFrame:
    """A shear building's story springs as the method's main structure. `period` stands in for its own."""
    springs = building.story_springs
    first_order = Building(building.floors, building.leaning_loads, story_springs=springs)
    return BareFrame(
        masses=np.array(building.floor_masses),
        heights=np.array(building.floors.story_heights),
        stiffness=np.array([spring.stiffness for spring in springs]),
        yield_drift=yield_deformations(springs),
        period=period or float(shear_modes(first_order).periods[0]),
    )


def design_earthquake(
    study: Study, table: EnergyDesign, frame_period: float, period: float | None
) -> tuple[Earthquake, list[str]]:
    """`[hazard.energy]`, with what the design needs and is not typed there from the first hazard level's records.

    `period` is the first one with dampers, if it is known before the design.
    """
    typed = study.spec.hazard.energy
    uses = {"V_D": True, "T_G": table.distribution in ("benavent2011", "donaire2020")}
    uses |= dict.fromkeys(("T_NH", "I_D", "proximity"), table.cycles == "manfredi")
    if idle := [key for key, used in uses.items() if not used and getattr(typed, key)]:
        warn(f"{study.path}: hazard.energy: with this `distribution` and `cycles` the design uses no {', '.join(idle)}")
    missing = [key for key, used in uses.items() if used and getattr(typed, key) is None]
    if missing and not study.spec.records:
        others = ""
        if missing != ["proximity"]:
            others = ", or add [[records]] to derive all but the proximity from; --record does not change the design"
        raise InputError(f"hazard.energy: this design needs {', '.join(missing)}; type the missing values in{others}")
    if "proximity" in missing:
        raise InputError(
            'hazard.energy.proximity: is needed for Manfredi\'s n_eq, and no file tells it; give "near" or "far", '
            'or set design.cycles = "akiyama"'
        )
    notes = []
    if table.distribution == "donaire2020" and typed.V_D and typed.T_G:
        notes.append(
            "The modes' energies are those of a spectrum that rises linearly to V_D at T_G and is level after."
        )
    if not missing:
        return Earthquake(typed.V_D, typed.T_G, typed.T_NH, typed.I_D, typed.proximity), notes

    suite = load_suites(study, period)[0]
    found = energy_hazard(study, suite.records)
    damping = study.spec.damping.ratio
    notes.append(f"The design's records{at_level(suite.level)}: {', '.join(record.name for record in suite.records)}.")
    spectrum = None
    if not typed.V_D or (table.distribution == "donaire2020" and not typed.T_G):
        spectrum = damage_spectrum(suite.records, damping, frame_period)
        from_records = [] if typed.V_D else ["V_D"]
        if table.distribution == "donaire2020":
            from_records.append("each mode's energy")
        notes.append(
            f"The records give {' and '.join(from_records)}: their mean elastic input energy at {100 * damping:g}% "
            "damping, averaged from the period with dampers to its T_max, and reduced by Akiyama's V_D/V_E."
        )
    if not typed.V_D and len(suite.records) == 1:
        notes.append("One record's spectrum has valleys, and a design that lies in one is unsafe; several are better.")
    derived = {"T_G": table.distribution == "benavent2011", "T_NH": uses["T_NH"], "I_D": uses["I_D"]}
    notes += [note for key, note in found.notes.items() if derived[key]]
    predominant = found.T_G if derived["T_G"] else typed.T_G
    return Earthquake(typed.V_D, predominant, found.T_NH, found.I_D, typed.proximity, spectrum), notes
