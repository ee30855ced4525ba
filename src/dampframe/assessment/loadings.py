"""All that loads the members at one hazard level, and the check of the largest demand among it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dampframe.analysis.results import HistoryResponse, Response
from dampframe.assessment.suite import SuiteResponse
from dampframe.assessment.verdict import Check, Covers, Usage
from dampframe.basics.arrays import Array
from dampframe.basics.phrases import counted
from dampframe.basics.units import Kind

Loading = Response | HistoryResponse
"""One static state with gravity, in which all forces act together; or a history's peaks and envelopes."""


def peak_of(loading: Loading) -> Response:
    """A static state itself, with its signs; or the sizes of a history's peaks."""
    return loading if isinstance(loading, Response) else loading.peak


def factor_in_words(confidence_factor: float) -> str:
    """What follows a check's basis."""
    return "" if confidence_factor == 1 else f", times the confidence factor of {confidence_factor:g}"


@dataclass(frozen=True, eq=False)
class Loadings:
    """The histories of the `suite`, the pushovers at their peaks (`pushed`), and the `statics`.

    The statics are gravity alone, and gravity with all devices at their upper bound, swayed each way with the floors
    held. They alone have the beams' axial forces, which rigid floors hide, and they leave out the moments of drift.
    Each of `lost` names a source of demand that gave no answer. States `on_the_way` are other steps of the pushes.
    """

    suite: SuiteResponse
    pushed: tuple[Response, ...] = ()
    statics: tuple[Response, ...] = ()
    lost: tuple[str, ...] = ()
    on_the_way: tuple[Response, ...] = ()

    @property
    def all(self) -> list[Loading]:
        return [*self.statics, *self.pushed, *self.on_the_way, *self.suite.responses]

    @property
    def basis(self) -> str:
        """What the largest demand is taken from."""
        if not (self.pushed or self.suite.histories):
            return "statics alone; needs a run or a predicted peak"
        sources = ["statics"] if self.statics else []
        if self.pushed:
            sources.append(counted(len(self.pushed), "pushover"))
        if self.suite.histories:
            counts = self.suite.counts
            sources.append(f"{counts.ok} of {counts.total} runs")
        *others, last = sources
        return f"largest of {', '.join(others)} and {last}" if others else f"largest of {last}"

    def check(
        self,
        name: str,
        label: str,
        places: Sequence[str],
        ratios_in: Callable[[Loading], Array],
        covers: Covers,
        confidence_factor: float = 1.0,
    ) -> Check:
        """The check of the largest demand over strength in any loading.

        `ratios_in` gives one for each of the `places`: NaN where nothing is checked, and infinity without any strength.
        A ratio above 1 fails even while a source of demand is missing. One below it cannot pass then.
        The `confidence_factor` multiplies the ratios, for strengths that do not yet have it.
        """
        by_loading = [np.ravel(ratios_in(loading)) for loading in self.all]
        ratios = confidence_factor * np.array(by_loading).reshape(-1, len(places))
        basis = self.basis + factor_in_words(confidence_factor)
        largest = np.fmax.reduce(ratios, axis=0, initial=np.nan)
        counts = self.suite.counts
        is_complete = counts.ok == counts.total and bool(self.pushed or counts.ok)
        doubt = f"A source of its demand is missing: {'; '.join(self.lost)}." if self.lost else ""
        check = Check(name, label, None, 1.0, Kind.NUMBER, self.suite.level, basis=basis, covers=covers)
        check = replace(check, complete=is_complete, doubt=doubt)
        if np.isnan(largest).all():
            return check
        worst = int(np.nanargmax(largest))
        of_runs = ratios[-counts.ok :] if counts.ok else None
        usage = Usage(places, largest, of_runs, is_largest=True)
        demand = float(largest[worst]) if np.isfinite(largest[worst]) else None
        return replace(check, demand=demand, is_unbounded=demand is None, where=places[worst], usage=usage)
