"""One push of one model, as an object and a JSON document."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from dampframe.analysis.results import HistoryResponse, Pushover, YieldEvent
from dampframe.assessment.capacity.construction import Construction
from dampframe.assessment.capacity.curve import Method
from dampframe.assessment.capacity.peaks import CapacitySpectrum, Peak, PeakPrediction
from dampframe.structure.building import Building, Variant
from dampframe.structure.frame import END_NAMES

_MODEL_NAMES = {"lb": "LB", "ub": "UB", "nominal": "Nominal", "bare": "Bare"}


@dataclass(frozen=True)
class Cycle:
    """A full cycle from zero roof displacement back to it. `work` is that of the floor forces."""

    amplitude: float
    greatest_shear: float
    least_shear: float
    work: float


@dataclass(frozen=True, eq=False)
class PushedModel:
    """One push of `building`, which is the `variant` of the study's. `direction` is "right", "left" or "cyclic".

    `method` is the capacity spectrum method whose peak is checked. A whole building's push has an `axis`, "x" or "y",
    along which "right" is positive.
    """

    variant: Variant
    pattern: str
    direction: str
    building: Building
    targets: tuple[float, ...]
    pushover: Pushover
    capacity: CapacitySpectrum | None = None
    predictions: tuple[PeakPrediction, ...] = ()
    method: Method = "linearization"
    axis: str = ""

    @property
    def model_name(self) -> str:
        return _MODEL_NAMES[self.variant]

    @property
    def model_and_pattern(self) -> str:
        return f"{self.model_name}, {self.pattern.replace('_', ' ')}"

    @property
    def title(self) -> str:
        if self.axis:
            sense = {"right": "along +", "left": "along -", "cyclic": "cyclic along "}[self.direction]
            return f"{self.model_and_pattern}, {sense}{self.axis}"
        return self.model_and_pattern + ("" if self.direction == "right" else f", {self.direction}")

    @property
    def peak(self) -> Peak | None:
        """The peak by equivalent linearization at the first hazard level."""
        return self.peak_by("linearization")

    def peak_at(self, level: str | None = None) -> Peak | None:
        """The peak that is checked: that of its `method` at a hazard level, by default the first."""
        return self.peak_by(self.method, level)

    def peak_by(self, method: Method, level: str | None = None) -> Peak | None:
        """A method's peak at a hazard level, by default the first. None if there is no performance point."""
        found = self.prediction(method, level)
        return found.peak if found else None

    def roof_peak_of(self, history: HistoryResponse) -> float:
        """A history's largest roof displacement along the axis of this push."""
        return float((history.peak.across_displacement if self.axis == "y" else history.peak.floor_displacement)[-1])

    def prediction(self, method: Method, level: str | None = None) -> PeakPrediction | None:
        """A method's answer with its construction, at a hazard level, by default the first."""
        for prediction in self.predictions:
            if prediction.method == method and level in (None, prediction.level):
                return prediction
        return None

    @property
    def failed(self) -> bool:
        """Whether the analysis stopped short while the structure still had its strength."""
        return not self.pushover.completed and not (self.capacity and self.capacity.failure)

    @property
    def outcome(self) -> str:
        ending = "reached its end" if self.pushover.completed else f"stopped short: {self.pushover.message}"
        if self.capacity and self.capacity.failure:
            step, cause = self.capacity.failure
            return f"{cause} at step {step}; the push {ending}"
        return ending

    @property
    def cycles(self) -> list[Cycle]:
        """The cycles that were completed. One ends where the roof comes back to zero from its second side.

        The work is the sum of F du over the floors and the steps, by the trapezoidal rule.
        """
        if self.direction != "cyclic":
            return []
        push = self.pushover
        roof = push.roof_displacement * np.sign(self.targets[0])  # positive on the side that is pushed first
        amplitudes = self.targets[::3]  # a cycle has three targets: one side, the other, and zero
        round_off = 1e-6 * abs(min(amplitudes, key=abs))
        on_second_side = roof < -round_off
        returns = np.flatnonzero(on_second_side[:-1] & ~on_second_side[1:]) + 1
        mean_forces = (push.floor_force[1:] + push.floor_force[:-1]) / 2
        movements = np.diff(push.response.floor_displacement, axis=0)
        step_work = (mean_forces * movements).sum(axis=1)
        cycles = []
        for first, last in pairwise([0, *returns]):
            shear = push.base_shear[first : last + 1]
            cycles.append(
                Cycle(
                    amplitude=float(roof[first:last].max()),
                    greatest_shear=float(shear.max()),
                    least_shear=float(shear.min()),
                    work=float(step_work[first:last].sum()),
                )
            )
        return cycles

    def place(self, event: YieldEvent) -> str:
        """The member end or the device of an event, in words."""
        if event.end is None:
            return event.name
        role = next(member.role for member in self.building.members if member.name == event.name)
        return f"{event.name}, {END_NAMES[role][event.end]}{' end' if role == 'beam' else ''}"

    def document(self) -> dict[str, Any]:
        push = self.pushover
        return {
            "model": self.variant,
            "pattern": self.pattern,
            "direction": self.direction,
            "engine": push.engine,
            "completed": push.completed,
            "outcome": self.outcome,
            "d_star": push.d_star,
            "a_star": push.a_star,
            "a_star_frame": push.a_star_frame,
            "a_star_damper": push.a_star_damper,
            "roof_displacement": push.roof_displacement,
            "base_shear": push.base_shear,
            "drift_ratio": push.response.drift_ratio,
            "story_shear": push.response.story_shear,
            "yield_sequence": [{"step": event.step, "place": self.place(event)} for event in push.events],
            "method": self.method,
            "performance_points": [_prediction_document(prediction) for prediction in self.predictions],
            "cycles": [vars(cycle) for cycle in self.cycles],
            **({"axis": self.axis, "floor_twist": push.response.floor_twist} if self.axis else {}),
        }


def _prediction_document(prediction: PeakPrediction) -> dict[str, Any]:
    peak = prediction.peak
    names = ("step", "d_star", "a_star", "roof_displacement", "base_shear", "drift_ratio")
    return {
        "method": prediction.method,
        "level": prediction.level,
        "found": peak is not None,
        "remark": prediction.remark,
        **{name: peak and getattr(peak, name) for name in names},
        **{name: peak and getattr(peak.demand, name) for name in ("period", "damping", "ductility")},
        **(
            {"frame_drift_ratio": np.abs(by_frame)}
            if peak and (by_frame := peak.response.frame_drift_ratio).size
            else {}
        ),
        "construction": prediction.construction and _construction_document(prediction.construction),
    }


def _construction_document(built: Construction) -> dict[str, Any]:
    return {
        "m_star": built.mass,
        "gamma": built.participation,
        "yield_strength": built.yield_strength,
        "yield_displacement": built.yield_point and built.yield_point[0],
        "displacement": built.point.displacement,
        "reduction": built.reduction,
        "idealized": built.idealized,
    }
