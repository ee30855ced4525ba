"""Laws as OpenSees materials."""

from dataclasses import replace

from dampframe.opensees.commands import Argument, CommandList
from dampframe.opensees.dashpots import dashpot
from dampframe.structure.laws import (
    LASTING_STIFFNESS,
    Bilinear,
    Combined,
    Cracking,
    Degrading,
    Deteriorating,
    Elastic,
    Law,
    Restrained,
    Saturating,
    Smooth,
    Strut,
    Viscous,
    Wen,
)
from dampframe.structure.rc_loops import LoopParts, loop_parts

_FAR = 1e4  # yield deformations: the last point of an envelope, which nothing reaches
_LEAST_HARDENING = 1e-11  # keeps the matrix of a pushed mechanism from being exactly singular
_STRUT_BOND = 1e-7  # of the cracking strength: the material needs some strength in tension
_NO_DETERIORATION = 1e12  # a Lambda; zero would do only with some exponents


def material(commands: CommandList, law: Law, *, count: float = 1, gauge: float = 1.0) -> int:
    """The tag of a material whose stress is `count` times the law's force, and whose strain is deformation/`gauge`."""
    if isinstance(law, Viscous):
        return dashpot(commands, law, count, gauge)
    modulus = count * law.stiffness * gauge
    if isinstance(law, Bilinear | Smooth | Combined | Wen):
        law = replace(law, hardening=max(law.hardening, _LEAST_HARDENING))
    match law:
        case Elastic():
            return commands.material("Elastic", modulus)
        case Bilinear() if law.compression_factor == 1:
            return commands.material("Steel01", count * law.yield_strength, modulus, law.hardening)
        case Bilinear():
            strain = law.yield_deformation / gauge
            plastic = commands.material(
                "ElasticPP", (1 - law.hardening) * modulus, strain, -law.compression_factor * strain
            )
            return commands.material("Parallel", plastic, commands.material("Elastic", law.hardening * modulus))
        case Smooth():
            transition = (law.sharpness, 0.925, 0.15)  # R0, cR1, cR2
            isotropic = (law.isotropic, 1.0, law.isotropic, 1.0)  # a1 to a4
            strength = count * law.yield_strength
            return commands.material("Steel02", strength, modulus, law.hardening, *transition, *isotropic)
        case Saturating():
            return _saturating(commands, law, count, gauge)
        case Combined():
            return _combined(commands, law, count, gauge)
        case Restrained():
            return _restrained(commands, law, count, gauge)
        case Wen():
            hardening = (law.hardening, 0.0, 2.0)  # linear; then none that is nonlinear, and its exponent
            shape = (law.exponent, 0.5, 0.5)  # eta, beta, gamma
            iteration = (1e-12, 100)
            strength = count * law.yield_strength
            return commands.material("BoucWenOriginal", modulus, strength, *hardening, *shape, *iteration)
        case Cracking():
            strength = count * law.cracking_strength
            far = (_FAR * strength / modulus, strength * (1 + law.cracked_ratio * (_FAR - 1)))
            return _origin_oriented(commands, modulus, [[(strength / modulus, strength), far]] * 2)
        case Strut():
            return _strut(commands, law, count, gauge)
        case Degrading():
            return _degrading(commands, law, count, gauge)
        case Deteriorating():
            return _deteriorating(commands, law, count, gauge)


def _saturating(commands: CommandList, law: Saturating, count: float, gauge: float) -> int:
    """Voce's isotropic hardening, whose plateau is exact. Its tolerance is absolute, hence the unit strength."""
    strain = law.yield_deformation / gauge
    gain = law.upper_strength / law.yield_strength - 1
    isotropic = (gain, 1 / (law.saturation * strain), 0.0, 1.0)  # QInf, b, DInf, a
    no_backstress = (1, 0.0, 1.0)  # their number, C, gamma
    unit = commands.material("UVCuniaxial", 1 / strain, 1.0, *isotropic, *no_backstress)
    return commands.material("Parallel", unit, "-factors", float(count * law.yield_strength))


def _strut(commands: CommandList, law: Strut, count: float, gauge: float) -> int:
    """Plastic in compression. In tension it is all damage, which leaves the gap open."""
    strains = [shortening / gauge for shortening, _ in law.envelope]
    stresses = [count * force for _, force in law.envelope]
    bond = _STRUT_BOND * stresses[0]
    # T is tension and C compression; e has the points' strains, s their stresses, and d their damage.
    tables: list[Argument] = []
    tables += ["-Te", 0.0, _STRUT_BOND * strains[0], strains[0]]
    tables += ["-Ts", 0.0, bond, bond]
    tables += ["-Td", 0.0, 0.0, 1 - _STRUT_BOND]
    tables += ["-Ce", 0.0, *strains, 2 * strains[-1]]
    tables += ["-Cs", 0.0, *stresses, stresses[-1]]
    strut = commands.material("ASDConcrete1D", count * law.stiffness * gauge, *tables, "-tangent")
    return commands.material("InitStrainMaterial", strut, law.slack / gauge) if law.slack else strut


def _combined(commands: CommandList, law: Combined, count: float, gauge: float) -> int:
    """UVCuniaxial at a unit strength. To move its centre, it starts strained, and a constant force takes that back.

    Its return mapping never lets the stress cross zero, so it is wrong for an `elastic_share` below one half.
    """
    strain = law.yield_deformation / gauge
    strength = float(count * law.yield_strength)
    isotropic = (law.most_growth, 1 / (law.saturation * strain), 0.0, 1.0)  # QInf, b, DInf, a
    kinematic = (1, law.most_shift / (law.rounding * strain), 1 / (law.rounding * strain))  # one backstress: C, gamma
    plastic = commands.material("UVCuniaxial", 1 / strain, law.elastic_limit, *isotropic, *kinematic)
    spring = commands.material("Elastic", 1 / strain)
    part = (1 - law.hardening) * strength
    if not law.centre:
        return commands.material("Parallel", plastic, spring, "-factors", part, law.hardening * strength)
    plastic = commands.material("InitStrainMaterial", plastic, -law.centre * strain)
    strained = commands.material("InitStrainMaterial", spring, law.centre * strain)
    return commands.material("Parallel", plastic, strained, spring, "-factors", part, part, strength - 2 * part)


def _restrained(commands: CommandList, law: Restrained, count: float, gauge: float) -> int:
    """Steel4 without its memory of earlier branches, which rejected iterations would change."""
    strength = float(count * law.yield_strength)
    kinematic: list[float] = []
    isotropic: list[float] = []
    ultimate: list[float] = []
    for side in law.sides:
        kinematic += [side.kinematic, side.sharpness, side.sharpness_lost, side.half_lost_at]
        isotropic += [side.isotropic, side.saturation, side.last_isotropic, side.saturation_sharpness]
        ultimate += [side.ultimate * strength, side.ultimate_sharpness]
    isotropic.insert(4, law.sides[0].plateau)
    rules: tuple[Argument, ...] = ("-asym", "-kin", *kinematic, "-iso", *isotropic, "-ult", *ultimate, "-mem", 0)
    return commands.material("Steel4", strength, count * law.stiffness * gauge, *rules)


def _origin_oriented(commands: CommandList, modulus: float, envelopes: list[list[tuple[float, float]]]) -> int:
    """A positive and a negative envelope of (strain, stress) magnitudes, each unloading along its own secant.

    This is pure damage. OriginCentered would remember the peaks of rejected iterations, and Hysteretic jumps where a
    step crosses zero from a stiff side to a softer one.
    """
    arguments: list[Argument] = []
    for side, points in zip("TC", envelopes, strict=True):
        arguments += [f"-{side}e", 0.0, *(strain for strain, _ in points)]
        arguments += [f"-{side}s", 0.0, *(stress for _, stress in points)]
        damages = [max(0.0, 1 - stress / (modulus * strain)) for strain, stress in points]
        arguments += [f"-{side}d", 0.0, *damages]
    return commands.material("ASDConcrete1D", modulus, *arguments, "-tangent")


def _degrading(commands: CommandList, law: Degrading, count: float, gauge: float) -> int:
    """The two springs of `rc_loops`. One Hysteretic would measure ductility from cracking, and create energy."""
    parts = loop_parts(law)
    loops = _loop_spring(commands, law, parts, count, gauge)
    return commands.material("Parallel", loops, _surplus_spring(commands, law, parts, count, gauge))


def _loop_spring(commands: CommandList, law: Degrading, parts: LoopParts, count: float, gauge: float) -> int:
    """Peak-oriented through the corners of each side, without pinching or damage."""
    positive: list[float] = []
    negative: list[float] = []
    for envelope, sign, corners in zip((positive, negative), (1, -1), parts.corners, strict=True):
        last, strength = corners[-1]
        far = (_FAR * last, strength + law.hardening * law.stiffness * (_FAR - 1) * last)
        for deformation, force in (*corners, far):
            envelope += [sign * (count * force), sign * (deformation / gauge)]
    if len(parts.corners[0]) <= 2:
        return commands.material("Hysteretic", *positive, *negative, 1.0, 1.0, 0.0, 0.0, law.unloading_exponent)
    rules = ("-pinch", 1.0, 1.0, "-damage", 0.0, 0.0, "-beta", law.unloading_exponent)
    return commands.material("HystereticSM", "-posEnv", *positive, "-negEnv", *negative, *rules)


def _surplus_spring(commands: CommandList, law: Degrading, parts: LoopParts, count: float, gauge: float) -> int:
    """Origin-oriented, with what the uncracked member has beyond the other spring."""
    cracking = law.cracking_strength / law.stiffness
    stiffness = law.stiffness - parts.stiffness
    envelopes = []
    for corners, lasting in zip(parts.corners, parts.lasting, strict=True):
        (first, _), (last, _) = corners[0], corners[-1]
        points = ((cracking, stiffness * cracking), (first, lasting), (_FAR * last, lasting))
        envelopes.append([(deformation / gauge, count * force) for deformation, force in points])
    return _origin_oriented(commands, count * stiffness * gauge, envelopes)


def _deteriorating(commands: CommandList, law: Deteriorating, count: float, gauge: float) -> int:
    """Lambda is a deformation, and so is divided by the gauge too. OpenSees multiplies it by the positive strength."""
    backbones: list[float] = []
    for side in law.backbones:
        lengths = (side.plastic_deformation, side.post_capping_deformation, side.ultimate_deformation)
        backbones += [*(length / gauge for length in lengths), count * side.yield_strength]
        backbones += [side.capping_ratio, side.residual_ratio]
    energies = [law.strength_energy, law.capping_energy, law.stiffness_energy]
    if law.peak_oriented:
        energies.append(law.stiffness_energy)  # it has one for reloading, and one for unloading
    lambdas = [min(energy / law.yield_strengths[0], _NO_DETERIORATION) / gauge for energy in energies]
    modulus = count * law.stiffness * gauge
    kind = "IMKPeakOriented" if law.peak_oriented else "IMKBilin"
    exponents = [1.0] * len(lambdas)  # c
    rates = (1.0, 1.0)  # D+ and D-
    hinge = commands.material(kind, modulus, *backbones, *lambdas, *exponents, *rates)
    return commands.material("Parallel", hinge, commands.material("Elastic", LASTING_STIFFNESS * modulus))
