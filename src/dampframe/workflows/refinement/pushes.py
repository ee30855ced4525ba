"""The pushovers of one trial design, as one job that returns what they predict: the cache keeps no more than that."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dampframe.analysis.pushover import PushoverJob
from dampframe.analysis.results import EngineName, Pushover
from dampframe.analysis.settings import PushoverSettings
from dampframe.assessment.acceptance.rules import Acceptance
from dampframe.assessment.acceptance.usage import MemberLimits
from dampframe.assessment.capacity.design_push import LOW_FORCES, LOWEST_FORCES, DesignPush, prediction
from dampframe.basics.errors import AnalysisError
from dampframe.compiled.scope import lacking
from dampframe.design.displacement.equations import DamperDamping
from dampframe.design.displacement.refinement.prediction import Prediction
from dampframe.mesh.model import Model, build_model
from dampframe.motions.design_spectra import DesignSpectrum
from dampframe.structure.building import Building, Variant

_REACH = 1.5  # the roof's drift ratio at the end of a push, over the aim
_STEPS = 30
# Each push: its model, its direction, and what its floor forces m (H + x height) have for x. None is the adaptive push.
_PUSHES: tuple[tuple[Variant, int, float | None], ...] = (
    ("lb", 1, None),
    ("lb", 1, LOW_FORCES),
    *(("ub", sign, share) for share in (0.0, LOWEST_FORCES, None) for sign in (1, -1)),
)


@dataclass(frozen=True, eq=False)
class TrialPushesJob:
    """The fields are those of `DesignPush`. The adaptive LB push is returned too if histories `follow`."""

    building: Building
    spectrum: DesignSpectrum
    aim: float
    own_damping: float
    reading: DamperDamping
    acceptance: Acceptance
    follow: bool

    @property
    def label(self) -> str:
        return "design, pushovers"

    @property
    def is_light(self) -> bool:
        return not any(map(lacking, self._models.values()))

    @cached_property
    def _models(self) -> dict[Variant, Model]:
        return {"lb": build_model(self.building.variant("lb")), "ub": build_model(self.building.variant("ub"))}

    def run(self) -> tuple[Prediction, Pushover | None]:
        pushes = [self._push(self._models[variant], sign, share) for variant, sign, share in _PUSHES]
        adaptive, *fixed = (self.read(number, push) for number, push in enumerate(pushes[:3]))
        limits = MemberLimits(self._models["ub"], self.acceptance)
        return prediction(adaptive, fixed, pushes[2:], limits), pushes[0] if self.follow else None

    def read(self, number: int, push: Pushover) -> DesignPush:
        """The push of this number against the spectrum. The first is the adaptive LB push."""
        variant, _, share = _PUSHES[number]
        building = self.building.variant(variant)
        return DesignPush(building, push, self.spectrum, self.aim, self.own_damping, self.reading, share == 0)

    def _push(self, model: Model, sign: int, share: float | None) -> Pushover:
        masses, levels = np.array(self.building.floor_masses), np.array(self.building.floors.levels)
        settings = PushoverSettings((sign * _REACH * self.aim * levels[-1],), steps=_STEPS)
        if share is not None:
            settings = replace(settings, pattern=tuple((masses * (levels + share * levels[-1])).tolist()))
        engine: EngineName = "opensees" if lacking(model) else "compiled"
        push = PushoverJob(self.label, model, settings, masses, levels, engine).run()
        if np.abs(push.response.drift_ratio).max() < self.aim:
            raise AnalysisError(f"design.refine: the pushover of a trial design stopped short: {push.message}")
        return push
