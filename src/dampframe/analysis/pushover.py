"""Pushover under control of the roof's displacement: fixed patterns, cyclic, and mode-adaptive (DB-MAP)."""

import math
from dataclasses import dataclass

import numpy as np

from dampframe import limits
from dampframe.analysis.response import combine, response
from dampframe.analysis.results import Pushover, Response, YieldEvent
from dampframe.analysis.settings import PushoverSettings
from dampframe.arrays import Array
from dampframe.errors import InputError
from dampframe.opensees.builder import Model
from dampframe.opensees.engine import Engine, State, Stepper
from dampframe.opensees.solving import LATERAL_PATTERN, push_ladder
from dampframe.structure.laws import Yielding
from dampframe.units import GRAVITY

_SHAPE_TOLERANCE = 0.002
_MOST_CORRECTIONS = 200
# OpenSees takes the reference load to be the residual at a load factor one higher, which holds the change of pattern
# too. A pattern of this many times the weight drowns that.
_PATTERN_SIZE = 1e4


@dataclass(frozen=True, eq=False)
class PushoverJob:
    """`first_shape`, the first mode at the floors, starts an adaptive push."""

    label: str
    model: Model
    settings: PushoverSettings
    floor_masses: Array
    first_shape: Array

    def __post_init__(self) -> None:
        if self.settings.pattern == "adaptive" and len(self.settings.targets) > 1:
            raise InputError(
                "pushover: a cyclic pushover needs a fixed pattern, not the adaptive one; name a `pattern`"
            )
        if not any(self.settings.targets):
            raise InputError("pushover: the target displacement is zero; give one")
        travel = np.abs(np.diff(self.settings.targets, prepend=0.0)).sum()
        limits.refuse_above(limits.PUSHOVER_STEPS, travel / self._step, "pushover steps", "lower pushover.steps")

    @property
    def _step(self) -> float:
        return max(map(abs, self.settings.targets)) / self.settings.steps

    def run(self) -> Pushover:
        engine = Engine(self.model)
        engine.apply_gravity()
        states, forces = [engine.state()], [np.zeros(len(self.floor_masses))]
        adaptive = isinstance(self.settings.pattern, str)
        pattern = self.floor_masses * self.first_shape if adaptive else np.array(self.settings.pattern, dtype=float)
        pusher = _Pusher(engine, self.floor_masses, pattern)
        message = ""
        for increment in self._increments():
            if not pusher.push(increment):
                message = "no equilibrium was found"
            elif adaptive and not pusher.follow_shape():
                message = "the forces no longer settled into proportion with mass times displacement"
            if message:
                roof = self.model.mesh.at_floors(states[-1].displacements - states[0].displacements)[-1]
                message += f" beyond a roof displacement of {roof:.4g} m (step {len(states) - 1})"
                break
            states.append(engine.state())
            forces.append(pusher.forces)
        return self._result(states, np.array(forces), message)

    def _increments(self) -> list[float]:
        increments = []
        for distance in np.diff(self.settings.targets, prepend=0.0):
            steps = math.ceil(abs(distance) / self._step - 1e-9)
            increments += [float(distance) / max(steps, 1)] * steps
        if len(self.settings.targets) == 1:  # a first step short enough to be elastic, even in concrete
            increments[:1] = [increments[0] / 20, increments[0] * 19 / 20]
        return increments

    def _result(self, states: list[State], forces: Array, message: str) -> Pushover:
        result = response(self.model, combine(np.array, states), origin=states[0])
        displacements = result.floor_displacement
        damper_shear = result.story_shear_damper - result.story_shear_damper[0]
        moved = displacements @ self.floor_masses

        def equivalent(values: Array) -> Array:
            """Mukoyama et al., Eqs. 10 and 12."""
            return np.divide((displacements * values).sum(axis=1), moved, out=np.zeros(len(moved)), where=moved != 0)

        a_star, a_star_damper = equivalent(forces), equivalent(-np.diff(damper_shear, append=0.0))
        return Pushover(
            completed=not message,
            message=message,
            response=result,
            floor_force=forces,
            d_star=equivalent(displacements * self.floor_masses),
            a_star=a_star,
            a_star_frame=a_star - a_star_damper,
            a_star_damper=a_star_damper,
            events=_yield_events(self.model, result),
        )


class _Pusher:
    """Holds the load pattern, and moves the roof."""

    def __init__(self, engine: Engine, masses: Array, pattern: Array) -> None:
        self._engine, self._ops, self._masses = engine, engine.ops, masses
        mesh = engine.model.mesh
        self._tags = mesh.floor_tags[1:].tolist()
        self._free = mesh.floor_equations >= 0
        self._weight = GRAVITY * float(masses.sum())
        self._origin = self._floor_displacements()
        self._ops.timeSeries("Linear", LATERAL_PATTERN)
        self._load(pattern)
        control = ("DisplacementControl", self._tags[-1], 1, 0.0)
        self._stepper = Stepper(engine, "Static", push_ladder(self._weight), control)

    @property
    def forces(self) -> Array:
        return float(self._ops.getTime()) * self._pattern

    def push(self, increment: float) -> bool:
        def attempt(size: float) -> int:
            self._ops.integrator("DisplacementControl", self._tags[-1], 1, size)
            return int(self._ops.analyze(1))

        return self._stepper.advance(attempt, increment)

    def follow_shape(self) -> bool:
        """Renews the pattern, the roof at rest, until it is mass times displacement: the secant first mode."""
        for _ in range(_MOST_CORRECTIONS):
            wanted = self._masses * (self._floor_displacements() - self._origin)
            loaded = wanted != 0
            ratios = self._pattern[loaded] / wanted[loaded]
            if np.ptp(ratios) <= _SHAPE_TOLERANCE * abs(ratios.mean()):
                return True
            self._ops.remove("loadPattern", LATERAL_PATTERN)
            self._load(wanted * np.sign(wanted.sum()))
            if not self.push(0.0):
                return False
        return False

    def _load(self, pattern: Array) -> None:
        pattern = pattern * self._free
        self._pattern = pattern * _PATTERN_SIZE * self._weight / np.abs(pattern).sum()
        self._ops.pattern("Plain", LATERAL_PATTERN, LATERAL_PATTERN)
        for tag, force in zip(self._tags, self._pattern.tolist(), strict=True):
            self._ops.load(tag, force, 0.0, 0.0)

    def _floor_displacements(self) -> Array:
        return np.array([self._ops.nodeDisp(tag, 1) for tag in self._tags])


def _yield_events(model: Model, result: Response) -> tuple[YieldEvent, ...]:
    """In the order of yielding, which within one step is found by interpolation."""
    ductilities: list[tuple[str, int | None, Array]] = [
        (model.names[member], end, result.member_ductility[:, member, end])
        for member in range(model.member_count)
        for end in range(2)
    ]
    drifts = result.drift_ratio * model.mesh.story_heights
    deformations = np.hstack([result.device_deformation, drifts[:, : len(model.story_laws)]]).T
    laws = (*model.device_laws, *model.story_laws)
    for name, law, deformation in zip(model.names[model.member_count :], laws, deformations, strict=False):
        if isinstance(law, Yielding):
            ductilities.append((name, None, np.abs(deformation) / law.yield_deformation))
    events = []
    for name, end, ductility in ductilities:
        if (ductility >= 1).any():
            step = int(np.argmax(ductility >= 1))
            within = (1 - ductility[step - 1]) / (ductility[step] - ductility[step - 1]) if step else 0.0
            events.append((step + round(within, 6) / 2, YieldEvent(step, name, end)))
    return tuple(event for _, event in sorted(events, key=lambda pair: pair[0]))
