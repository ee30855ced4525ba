"""Steps 1 to 3: from a drift limit to the strength that frames and dampers need."""

from collections.abc import Sequence
from dataclasses import dataclass

from dampframe.basics.units import Kind
from dampframe.design.displacement import equations
from dampframe.design.result import Step
from dampframe.motions.design_spectra import DesignSpectrum

PAPER = "Mukoyama et al."


@dataclass(frozen=True)
class Target:
    """What the designer assumes: R_limit*, R_yf*, R_yd*, and r_Q and H1* where they are not to be derived."""

    drift_limit: float
    frame_yield_drift: float = 1 / 150
    damper_yield_drift: float = 1 / 500
    strength_ratio: float | None = None
    equivalent_height: float | None = None
    damper_damping: equations.DamperDamping = "root"


@dataclass(frozen=True)
class StrengthDemand:
    """The base shears Q_1yd* and Q_1yf*, and the steps that led to them."""

    dampers: float
    frames: float
    steps: tuple[Step, ...]


def strength_demand(
    masses: Sequence[float], levels: Sequence[float], spectrum: DesignSpectrum, target: Target, counted_ratio: float
) -> StrengthDemand:
    """Eqs. 1 to 7. `counted_ratio`, damper columns over RC columns, is r_Q unless the target gives one."""
    mass = equations.equivalent_mass(masses, levels)
    computed_height = equations.equivalent_height(masses, levels)
    height = target.equivalent_height or computed_height
    ratio = target.strength_ratio or counted_ratio
    displacement = target.drift_limit * height
    of_frames = equations.frame_damping(target.drift_limit / target.frame_yield_drift)
    of_dampers = equations.damper_damping(target.drift_limit / target.damper_yield_drift, target.damper_damping)
    damping = equations.equivalent_damping(of_frames, of_dampers, ratio)
    period = equations.secant_period(spectrum, damping, displacement)
    acceleration = equations.yield_acceleration(period, displacement)
    dampers, frames = equations.split_strength(mass * acceleration, ratio)

    by_equation_1 = "sum(m H^2) / sum(m H)"
    heights = [("equivalent_height", "Equivalent height H1*", height, Kind.LENGTH, by_equation_1, "Eq. 1")]
    if target.equivalent_height:
        heights = [
            ("computed_height", "Equivalent height, not used", computed_height, Kind.LENGTH, by_equation_1, "Eq. 1"),
            ("equivalent_height", "Equivalent height H1*", height, Kind.LENGTH, "given", "step 1"),
        ]
    counted = "given" if target.strength_ratio else "damper columns / RC columns"
    root = "sqrt" if target.damper_damping == "root" else ""
    for_frames, for_dampers = "0.2 (1 - sqrt(Ryf*/Rlimit*)) + 0.05", f"1.2/pi (1 - {root}(Ryd*/Rlimit*))"
    rows = [
        ("equivalent_mass", "Equivalent mass M1*", mass, Kind.MASS, "sum(m H)^2 / sum(m H^2)", "Eq. 1"),
        *heights,
        ("strength_ratio", "Strength ratio rQ", ratio, Kind.NUMBER, counted, "step 1"),
        ("frame_yield_drift", "Frames' yield drift Ryf*", target.frame_yield_drift, Kind.RATIO, "assumed", "step 1"),
        ("damper_yield_drift", "Dampers' yield drift Ryd*", target.damper_yield_drift, Kind.RATIO, "assumed", "step 1"),
        ("drift_limit", "Drift limit Rlimit*", target.drift_limit, Kind.RATIO, "given", "step 2"),
        ("target_displacement", "Target displacement D1*", displacement, Kind.LENGTH, "Rlimit* H1*", "step 2"),
        ("frame_damping", "Frames' damping heqf", of_frames, Kind.RATIO, for_frames, "Eq. 4"),
        ("damper_damping", "Dampers' damping heqd", of_dampers, Kind.RATIO, for_dampers, "Eq. 4"),
        ("equivalent_damping", "Equivalent damping h1eq", damping, Kind.RATIO, "(heqf + rQ heqd) / (1 + rQ)", "Eq. 3"),
        ("secant_period", "Secant period T1eq", period, Kind.TIME, "1.5 / (1 + 10 h1eq) SD(T1eq) = D1*", "Eq. 5"),
        ("yield_acceleration", "Acceleration A1y*", acceleration, Kind.ACCELERATION, "(2 pi/T1eq)^2 D1*", "Eq. 6"),
        ("strength_demand", "Strength demand Q1y*", mass * acceleration, Kind.FORCE, "M1* A1y*", "Eq. 6"),
        ("damper_demand", "Dampers' part Q1yd*", dampers, Kind.FORCE, "rQ / (1 + rQ) Q1y*", "Eq. 7"),
        ("frame_demand", "Frames' part Q1yf*", frames, Kind.FORCE, "1 / (1 + rQ) Q1y*", "Eq. 7"),
    ]
    steps = (Step(name, label, value, kind, how, f"{PAPER}, {place}") for name, label, value, kind, how, place in rows)
    return StrengthDemand(dampers, frames, tuple(steps))
