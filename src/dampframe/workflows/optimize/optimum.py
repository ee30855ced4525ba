"""What one search of `optimize` finds."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from typing import Any, Literal

import numpy as np

from dampframe.assessment.energy.distributions import AgainstExact, Damage
from dampframe.basics.phrases import named_stories

OptimumStatus = Literal["ok", "elastic", "not_found", "collapsed", "not_converged"]
STUDY = "study"
_SAME_OPTIMUM = 0.02


@dataclass(frozen=True)
class CrossCheck:
    """The pattern search's COV of eta, the largest share by which its strengths differ, and its trials."""

    cov_eta: float
    difference: float
    trials: int


@dataclass(frozen=True, eq=False)
class Optimum:
    """The search for one record, or for the mean of several.

    Only the status "ok" has an `exact` distribution; for the others `message` says why not. `compared` holds the
    approximate distributions by name, None for one whose history collapsed or did not converge.
    """

    record: str
    level: str
    status: OptimumStatus
    message: str
    method: str
    trials: int
    exact: Damage | None = None
    compared: Mapping[str, AgainstExact | None] = field(default_factory=dict)
    frame_yields_in: tuple[int, ...] = ()
    cross_check: CrossCheck | None = None

    @property
    def label(self) -> str:
        return f"{self.record}, {self.level}" if self.level else self.record

    @property
    def remarks(self) -> list[str]:
        """What the numbers alone do not say."""
        remarks = [self.message] if self.message else []
        if self.frame_yields_in:
            remarks.append(f"with the exact distribution the frame yields in {named_stories(self.frame_yields_in)}")
        for name, other in self.compared.items():
            if other is None:
                remarks.append(f"with the distribution '{name}' the history collapsed or did not converge")
            elif name == STUDY and not other.damage.eta.all():
                stories = np.flatnonzero(other.damage.eta == 0) + 1
                remarks.append(f"the study's own dampers never yield in {named_stories(stories)}")
        if self.cross_check and self.cross_check.difference > _SAME_OPTIMUM:
            remarks.append(
                f"the pattern search ends at strengths up to {self.cross_check.difference:.0%} away, with a COV of eta "
                f"of {self.cross_check.cov_eta:.1%}; if that is small, the optimum is not unique"
            )
        return remarks

    def document(self) -> dict[str, Any]:
        nothing = dict.fromkeys([*(part.name for part in fields(Damage)), "cov_eta", "cov_mu"])
        return {
            "record": self.record,
            "level": self.level,
            "status": self.status,
            "message": "; ".join(self.remarks),
            **(self.exact.document() if self.exact else nothing),
            "method": self.method,
            "trials": self.trials,
            "cross_check": self.cross_check and asdict(self.cross_check),
            "distributions": {name: other and other.document() for name, other in self.compared.items()},
        }
