"""How near a strength distribution comes to the exact one: Donaire-Avila and Benavent-Climent (2020), section 4."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.design.energy.exact import variation


def normalized_mean_square_error(drifts: Array, exact: Array) -> float:
    """Eq. 23: NMSE = 1 - sum((drift - exact)^2)/sum((exact - its mean)^2), over the stories.

    It is 1 for a perfect fit, above 0.7 for a good one, and not a number if the exact drifts are alike.
    """
    spread = float(np.sum((exact - exact.mean()) ** 2))
    error = float(np.sum((drifts - exact) ** 2))
    return 1 - error / spread if spread else math.nan


@dataclass(frozen=True, eq=False)
class Damage:
    """Dampers of one strength distribution, and their response by story. `plastic_ductility` is mu of Eq. 24."""

    alpha_bar: Array
    yield_strength: Array
    eta: Array
    plastic_ductility: Array
    peak_drift_ratio: Array

    @property
    def cov_eta(self) -> float:
        return variation(self.eta)

    @property
    def cov_mu(self) -> float:
        return variation(self.plastic_ductility)

    def document(self) -> dict[str, Any]:
        return {**vars(self), "cov_eta": self.cov_eta, "cov_mu": self.cov_mu}


@dataclass(frozen=True, eq=False)
class AgainstExact:
    """An approximate distribution's response beside the exact one's, under the same motion."""

    damage: Damage
    exact: Damage

    @property
    def ratio_to_exact(self) -> Array:
        return self.damage.alpha_bar / self.exact.alpha_bar

    @property
    def eta_ratio(self) -> Array:
        return np.asarray(self.damage.eta / self.exact.eta.mean())

    @property
    def nmse(self) -> float:
        return normalized_mean_square_error(self.damage.peak_drift_ratio, self.exact.peak_drift_ratio)

    def document(self) -> dict[str, Any]:
        return {**self.damage.document(), "ratio_to_exact": self.ratio_to_exact, "nmse": self.nmse}
