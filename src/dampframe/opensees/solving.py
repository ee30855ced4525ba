"""The commands that set up an analysis, and the ladder of algorithms for a step that does not converge."""

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.mesh.damping import DampingCoefficients, floor_dashpots, stiffness_factors
from dampframe.mesh.model import Model
from dampframe.opensees.commands import COMMENT, HEADING, Command, CommandList
from dampframe.opensees.dashpots import is_steep

LATERAL_PATTERN = 2
NEWMARK: Command = ("Newmark", 0.5, 0.25)  # gamma and beta of the average acceleration
GRAVITY_STEPS = 5
SUBDIVISIONS = 4
DEEPEST_SUBDIVISION = 4
_RESIDUAL_TOLERANCE = 1e-9  # of the force that drives the analysis
_LOOSE_RESIDUAL_TOLERANCE = 1e-7
_DISPLACEMENT_TOLERANCE = 1e-13  # m

Strategy = tuple[Command, ...]


def ladder(force: float, *, banded: bool = False, secant: bool = False) -> tuple[Strategy, ...]:
    """Ways to solve a step, the usual one first, for an analysis driven by loads of about `force`.

    The band solver fails on a matrix that is not positive definite, so it is only ever the first way.
    The last two use a solver that takes any matrix, and test the displacement increment, since round-off keeps the
    residual of a very short step above any fixed tolerance.

    Dashpots that give their `secant` converge surely, but only linearly. They get more iterations, first accelerated.
    """
    system = "BandSPD" if banded else "ProfileSPD"
    usual, *others = _ladder(force, system, ("NormDispIncr", _DISPLACEMENT_TOLERANCE))
    if not secant:
        return (usual, *others)
    test = ("test", "NormUnbalance", _RESIDUAL_TOLERANCE * float(force))
    accelerated = (("system", system), (*test, 100), ("algorithm", "KrylovNewton", "-maxDim", 1))
    plain = (("system", "ProfileSPD"), (*test, 400), ("algorithm", "Newton"))
    return (accelerated, plain, *others)


def push_ladder(force: float) -> tuple[Strategy, ...]:
    """The same under displacement control, where every way tests the residual.

    An error in the load factor moves nothing there, so a test of the displacement increment would accept any load.
    """
    return _ladder(force, "ProfileSPD", ("NormUnbalance", _LOOSE_RESIDUAL_TOLERANCE * float(force)))


def _ladder(force: float, usual_system: str, last_test: tuple[str, float]) -> tuple[Strategy, ...]:
    residual = _RESIDUAL_TOLERANCE * float(force)
    general = ("system", "UmfPack")
    return (
        (("system", usual_system), ("test", "NormUnbalance", residual, 12), ("algorithm", "Newton")),
        (("system", "ProfileSPD"), ("test", "NormUnbalance", residual, 40), ("algorithm", "KrylovNewton")),
        (general, ("test", *last_test, 30), ("algorithm", "NewtonLineSearch")),
        (
            general,
            ("test", *last_test, 300),
            ("algorithm", "KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", 20),
        ),
    )


def gravity_force(model: Model) -> float:
    """The `force` of the ladder under gravity."""
    return float(np.abs(model.mesh.gravity_load).sum() + 1.0)


def driving_force(model: Model, acceleration: Array) -> float:
    """The `force` of the ladder in a history: the mass times the peak ground acceleration."""
    return float(model.mesh.mass.sum() * max(np.abs(acceleration).max(), 1e-3))


def is_banded(model: Model, damping: DampingCoefficients) -> bool:
    """Whether a history uses the band solver. Modal damping couples all floors, and leaves no band."""
    return model.numbering.banded and damping.floor_matrix is None


def has_secants(model: Model) -> bool:
    """Whether a history's ladder is that for `secant` dashpots."""
    return any(is_steep(spring.law) for spring in model.springs)


def analysis_commands(kind: str, strategy: Strategy, integrator: Command) -> tuple[Command, ...]:
    """A new "Static" or "Transient" analysis. The nodes' tags are already in the best order."""
    setup = (("wipeAnalysis",), ("constraints", "Plain"), ("numberer", "Plain"))
    return (*setup, *strategy, ("integrator", *integrator), ("analysis", kind))


def damping_commands(model: Model, damping: DampingCoefficients) -> tuple[Command, ...]:
    """To be given after gravity.

    The `floor_matrix` becomes dashpots between the floors. OpenSees's own modal damping needs all its eigenvectors
    and a full system, since profile and band storage drop its terms.
    """
    commands = CommandList()
    commands.add(HEADING, "Damping")
    commands.add("rayleigh", damping.mean_mass, 0.0, 0.0, 0.0)
    by_element = stiffness_factors(model, damping)
    for region, factor in enumerate(np.unique(by_element[by_element > 0]), 1):
        factors = (0.0, factor) if damping.tangent else (factor, 0.0)
        elements = np.flatnonzero(by_element == factor)
        commands.add("region", region, "-eleOnly", *(elements + 1), "-rayleigh", 0.0, 0.0, *factors)
    if (dashpots := floor_dashpots(model, damping)) is not None:
        # A symmetric matrix C is a dashpot -C_ij between each two floors, and one of each row's sum to the ground.
        what = "What the masses' damping along x and y adds" if damping.across else "Modal damping"
        commands.add(COMMENT, f"{what}, as dashpots between the floors and to the ground")
        tag = 100 * len(model.names)  # above every material's and every element's tag
        floors = model.mesh.floor_unknown_tags
        for upper, row in enumerate(dashpots, 1):
            for lower, coefficient in enumerate([row.sum(), *-row[: upper - 1]]):
                if coefficient:
                    tag += 1
                    commands.add("uniaxialMaterial", "Elastic", tag, 0.0, coefficient)
                    commands.add("element", "zeroLength", tag, floors[lower], floors[upper], "-mat", tag, "-dir", 1)
    return tuple(commands.commands)


def shaking_commands(time_step: float, acceleration: Array) -> tuple[Command, ...]:
    return (
        (HEADING, "Ground motion"),
        ("timeSeries", "Path", LATERAL_PATTERN, "-dt", float(time_step), "-values", *acceleration.tolist()),
        ("pattern", "UniformExcitation", LATERAL_PATTERN, 1, "-accel", LATERAL_PATTERN),
    )


def two_way_shaking_commands(model: Model, time_step: float, acceleration: Array) -> tuple[Command, ...]:
    """A whole building's floors all move in OpenSees's x, so each component acts as the loads -m a on its own."""
    commands, mesh = CommandList(), model.mesh
    commands.add(HEADING, "Ground motion")
    for tag, (series, masses) in enumerate(zip(acceleration.T, mesh.driven_masses.T, strict=True), LATERAL_PATTERN):
        commands.add("timeSeries", "Path", tag, "-dt", float(time_step), "-values", *series.tolist())
        commands.add("pattern", "Plain", tag, tag)
        for equation in np.flatnonzero(masses):
            commands.add("load", mesh.equation_nodes[equation, 0], -masses[equation], 0.0, 0.0)
    return tuple(commands.commands)
