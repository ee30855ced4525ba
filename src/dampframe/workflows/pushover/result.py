"""The pushovers of a study, as objects and a JSON document."""

from dataclasses import dataclass
from typing import Any

from dampframe.basics.errors import InputError, suggestion
from dampframe.basics.tables import Presentable, Table
from dampframe.basics.units import UnitSystem
from dampframe.motions.design_spectra import DesignSpectrum
from dampframe.workflows.pushover import tables
from dampframe.workflows.pushover.pushed_model import PushedModel
from dampframe.workflows.pushover.replay import Replay

_EVENTS_SHOWN = 12


def main_pushes(result: "PushoverResult") -> list[PushedModel]:
    """Each model's push under the first pattern and in the first direction; of a whole building along each axis."""
    return [model for label, model in result.models.items() if label.removesuffix("_y") == model.variant]


@dataclass(frozen=True, eq=False)
class PushoverResult(Presentable):
    """The pushes by label, and the `spectra` of the hazard levels that they were set against.

    A label is the model's name ("lb", "ub", "nominal", "bare"), followed by the pattern unless it is the first, by
    "left" for the second direction, or by "cyclic". Those of a whole building along y end in "_y".
    `replay` is the push that follows a test, if there is one.
    """

    units: UnitSystem
    models: dict[str, PushedModel]
    spectra: dict[str, DesignSpectrum]
    assumptions: tuple[str, ...] = ()
    replay: Replay | None = None

    def model(self, label: str | None = None) -> PushedModel:
        """A push by its label, by default the first."""
        if label is not None and label not in self.models:
            raise InputError(f"there is no push '{label}'; {suggestion(label, self.models)}")
        return self.models[label or next(iter(self.models))]

    def level(self, name: str | None = None) -> str | None:
        """The name of a hazard level that has a spectrum, by default the first; None if there is no spectrum."""
        if name is not None and name not in self.spectra:
            raise InputError(f"there is no spectrum for the level '{name}'; {suggestion(name, self.spectra)}")
        return next(iter(self.spectra), None) if name is None else name

    @property
    def failures(self) -> list[str]:
        """A sentence for each push that stopped short before the structure had lost its strength."""
        remedy = "try another `pushover.steps`, or end the push sooner"
        stopped = [f"pushover '{model.title}' {model.outcome}" for model in self.models.values() if model.failed]
        if self.replay and not self.replay.pushover.completed:
            stopped.append(f"the replay of {self.replay.test.name} stopped short: {self.replay.pushover.message}")
        return [f"{sentence}; {remedy}" for sentence in stopped]

    def document(self) -> dict[str, Any]:
        replay = {"replay": self.replay.document()} if self.replay else {}
        return {"models": {label: model.document() for label, model in self.models.items()}, **replay}

    def layout(self) -> list[Table]:
        models = list(self.models.values())
        levels = list(self.spectra)
        every = [
            tables.summary(models),
            tables.performance_points(models, levels),
            tables.constructions(models, levels),
            *tables.drifts(models, levels),
            tables.yield_events(models, _EVENTS_SHOWN),
            tables.cycles(models),
            *([self.replay.table()] if self.replay else []),
        ]
        return [table for table in every if len(table.columns[0].cells)]

    def details(self) -> list[Table]:
        """The tables that are too long to print: every step of each push, and the whole sequence of yielding."""
        return [
            tables.yield_events(list(self.models.values()), None),
            *(tables.curve(label, model) for label, model in self.models.items()),
            *([self.replay.curve_table()] if self.replay else []),
        ]
