"""What the codes ask of a suite. docs/selection.md says what each rule was checked with."""

from dataclasses import dataclass

import numpy as np

from dampframe.basics.arrays import Array
from dampframe.motions.pair_spectra import PairMeasure


@dataclass(frozen=True)
class Rule:
    """The suite's mean spectrum must reach `share` of the target over `periods`, which are multiples of the first.

    With `holds_pga` its mean PGA must reach the target's, and with `holds_average` its spectrum must on average.
    `least` records are required, and `usual` taken by default. `pairs` is the spectrum that stands for a pair.
    """

    title: str
    least: int
    usual: int
    periods: tuple[float, float]
    share: float
    holds_pga: bool = False
    holds_average: bool = False
    reaches_higher_modes: bool = False
    most_of_one_event: int | None = None
    pairs: PairMeasure = "mean"
    remark: str = ""
    remark_on_singles: str = ""

    @property
    def demands(self) -> dict[str, float]:
        """Each quantity that the rule bounds, and its least share of the target."""
        demands = {"Mean spectrum at its lowest": self.share}
        if self.holds_pga:
            demands["Mean PGA"] = 1.0
        if self.holds_average:
            demands["Mean spectrum on average"] = 1.0
        return demands

    def reached(self, spectrum: Array, pga: float) -> list[float]:
        """The shares of `demands`, for a mean spectrum and a mean PGA over the target's."""
        shares = [float(spectrum.min())]
        if self.holds_pga:
            shares.append(pga)
        if self.holds_average:
            shares.append(float(spectrum.mean()))
        return shares

    def cover(self, spectra: Array, pgas: Array) -> Array:
        """For (record, period) and (record) shares of the target: columns whose means over a suite must reach 1."""
        columns = [spectra / self.share]
        if self.holds_pga:
            columns.append(pgas)
        if self.holds_average:
            columns.append(spectra.mean(axis=1))
        return np.column_stack(columns)


RULES = {
    "ec8": Rule("EN 1998-1", least=3, usual=7, periods=(0.2, 2.0), share=0.9, holds_pga=True),
    "asce7": Rule(
        "ASCE 7-16, chapter 16",
        least=11,
        usual=11,
        periods=(0.2, 2.0),
        share=0.9,
        holds_average=True,
        reaches_higher_modes=True,
        pairs="rotd100",
        remark="That chapter's target is the MCE_R spectrum, 1.5 times the design one: if [hazard.spectrum] is the "
        "design spectrum, add a hazard level with spectrum_factor = 1.5.",
        remark_on_singles="Each record is one component, held to the target by itself; the code holds the larger "
        "direction of a pair to it.",
    ),
    "tbdy2018": Rule("TBDY 2018", least=11, usual=11, periods=(0.2, 1.5), share=1.0, most_of_one_event=3, pairs="srss"),
}
