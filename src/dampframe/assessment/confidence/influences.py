"""Which assumptions move a result most, judged from the result itself.

The measure is the share of the response that rests on each: of the input energy for damping and the laws, of a story's
stiffness for P-delta, and the standard error of the mean drift for the choice of records. It ranks the assumptions; it
is no sensitivity analysis.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import itemgetter

import numpy as np

from dampframe.assessment.suite import SuiteResponse, peak_drift
from dampframe.basics.units import GRAVITY
from dampframe.structure.building import Building

_LEAST_SHARE = 0.02
_ENERGIES = {
    "viscous": ("Inherent damping dissipates", r"^Damping"),
    "frame_hysteretic": (
        "The frame's own yielding and cracking dissipate",
        r"^(RC hinge|Steel hinges|Hinges of|Fiber members|RC fiber|EI of|The stories that yield|Steel members that)"
        r"|\b(Takeda|IMK|[Bb]ar slip)\b",
    ),
    "damper_hysteretic": ("The yielding dampers dissipate", r"^(In histories|The story dampers|The panels|BRB cores)"),
    "damper_viscous": ("The viscous dampers dissipate", r"^Viscous dampers"),
}


@dataclass(frozen=True)
class Influence:
    """Why the `notes` matter, and the `share` of the response that rests on them."""

    reason: str
    share: float
    notes: tuple[str, ...]


def influences(
    building: Building, suites: Sequence[SuiteResponse], period: float, notes: Sequence[str]
) -> list[Influence]:
    """The greatest first. `period` is the first one."""
    found, left = [], list(notes)
    greatest_first = sorted(_shares(building, suites, period), key=itemgetter(1), reverse=True)
    for reason, share, pattern in greatest_first:
        if share >= _LEAST_SHARE and (own := tuple(note for note in left if re.search(pattern, note))):
            found.append(Influence(reason, share, own))
            left = [note for note in left if note not in own]
    return found


def _shares(building: Building, suites: Sequence[SuiteResponse], period: float) -> Iterator[tuple[str, float, str]]:
    responses = [response for suite in suites for response in suite.responses]
    if total := sum(float(response.energy.input) for response in responses):
        for term, (words, pattern) in _ENERGIES.items():
            share = sum(float(getattr(response.energy, term)) for response in responses) / total
            yield f"{words} {share:.0%} of the input energy", share, pattern
    by_suite = [[peak_drift(response).max() for response in suite.responses] for suite in suites]
    drifts = max(by_suite, key=sum, default=[])
    if len(drifts) > 1 and np.mean(drifts):
        share = float(np.std(drifts, ddof=1) / np.mean(drifts) / np.sqrt(len(drifts)))
        yield f"The choice of records leaves the mean drift uncertain by {share:.0%}", share, r"^Records? "
    elif drifts:
        yield "All rests on a single record", 1.0, r"^Records? "
    # The stability coefficient m g/(k h) = g/(omega^2 h), for a straight first mode.
    equivalent_height = 2 / 3 * building.floors.levels[-1]
    share = GRAVITY * (period / (2 * np.pi)) ** 2 / equivalent_height
    yield f"Gravity acting on the drifts is worth about {share:.0%} of the elastic stiffness", share, r"^P-delta"
