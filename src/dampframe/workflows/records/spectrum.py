"""Response and energy spectra of a record, or of a suite with its mean."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError
from dampframe.basics.tables import Column, Presentable, Table, with_g
from dampframe.basics.units import Kind, UnitSystem
from dampframe.jobs import Runner
from dampframe.motions.design_spectra import DesignSpectrum, pair_measure_of
from dampframe.motions.energy import SMOOTHING_DAMPING, BilinearSpectrum, fit_bilinear
from dampframe.motions.inelastic import DuctilitySpectra, ductility_spectra
from dampframe.motions.pair_spectra import SHORT_NAMES, PairMeasure, held_to_target, pair_spectrum
from dampframe.motions.pairs import components_of
from dampframe.motions.reading import ReadOptions
from dampframe.motions.record import Record
from dampframe.motions.spectra import Spectra, elastic_spectra
from dampframe.workflows.records.measures import Motions, gather

# In s: from 0.02 in steps of 0.01, from 0.2 in steps of 0.025, and from 1 to 5 in steps of 0.1.
DEFAULT_PERIODS = np.concatenate([np.arange(2, 20) / 100, np.arange(8, 40) / 40, np.arange(10, 51) / 10])

ELASTIC_SPECTRA = {
    "sd": ("Sd", Kind.LENGTH),
    "psv": ("pSv", Kind.VELOCITY),
    "psa": ("pSa", Kind.ACCELERATION),
    "v_e": ("V_E", Kind.VELOCITY),
    "v_d": ("V_D", Kind.VELOCITY),
}
_OF_PAIRS: dict[PairMeasure, str] = {"geometric_mean": "Geometric mean", "srss": "SRSS", "rotd100": "RotD100"}
_INELASTIC = {
    "yield_acceleration": ("Yield force over mass", Kind.ACCELERATION),
    "strength_reduction": ("Strength reduction", Kind.NUMBER),
    "sd": ("Peak displacement", Kind.LENGTH),
    "v_e": ("V_E", Kind.VELOCITY),
    "v_h": ("V_H", Kind.VELOCITY),
}


@dataclass(frozen=True, eq=False)
class SpectrumResult(Presentable):
    """Each record's spectra. `inelastic` is empty without a ductility; `target` is a study's design spectrum.

    Where there are `pairs`, `records` has their components, and the single ones.
    """

    units: UnitSystem
    records: tuple[Record, ...]
    elastic: tuple[Spectra, ...]
    inelastic: tuple[DuctilitySpectra, ...]
    bilinear: BilinearSpectrum
    target: DesignSpectrum | None
    assumptions: tuple[str, ...]
    pairs: tuple[Record, ...] = ()

    @property
    def periods(self) -> Array:
        return self.elastic[0].periods

    def mean(self, name: str, *, inelastic: bool = False) -> Array:
        """The records' mean of a spectrum such as "psa"."""
        return np.mean([getattr(one, name) for one in (self.inelastic if inelastic else self.elastic)], axis=0)

    @cached_property
    def of_pairs(self) -> dict[PairMeasure, Array]:
        """The pseudo-accelerations by pair and period, for each way to combine two components."""
        damping = self.elastic[0].damping
        return {
            measure: np.array([pair_spectrum(pair, self.periods, measure, damping) for pair in self.pairs])
            for measure in (_OF_PAIRS if self.pairs else ())
        }

    def held_to_target(self) -> dict[str, Array]:
        """What the target's code sets against it, by the pair's name."""
        measure = pair_measure_of(self.target)
        damping = self.elastic[0].damping
        return {pair.name: held_to_target(pair, self.periods, measure, damping) for pair in self.pairs}

    def _pairs_table(self) -> Table:
        means = {_OF_PAIRS[measure]: values.mean(axis=0) for measure, values in self.of_pairs.items()}
        columns = [Column("Period", self.periods, Kind.TIME)]
        columns += [Column(f"{heading} pSa", values, Kind.ACCELERATION) for heading, values in means.items()]
        note = "RotD100 is the largest response in any direction."
        if self.target:
            held = np.mean(list(self.held_to_target().values()), axis=0)
            columns.append(Column("Over the target", held / self.target.acceleration(self.periods), Kind.RATIO))
            note += f" What a pair sets against the target is its {SHORT_NAMES[pair_measure_of(self.target)]}."
        whose = _whose(self.pairs, "pairs")
        return Table("pairs", f"Spectra of both components together: {whose}", columns, note)

    def document(self) -> dict[str, Any]:
        document: dict[str, Any] = {"periods": self.periods, "damping": self.elastic[0].damping}
        document |= {name: self.mean(name) for name in ELASTIC_SPECTRA} | {"bilinear": asdict(self.bilinear)}
        if self.target:
            document["target_psa"] = self.target.acceleration(self.periods)
        if self.inelastic:
            means = {name: self.mean(name, inelastic=True) for name in _INELASTIC}
            document["inelastic"] = {"ductility": self.inelastic[0].ductility, **means}
        document["records"] = [
            {"record": record.name, **{name: getattr(spectra, name) for name in ELASTIC_SPECTRA}}
            for record, spectra in zip(self.records, self.elastic, strict=True)
        ]
        if self.pairs:
            document["pairs"] = [
                {"record": pair.name, **{measure: values[number] for measure, values in self.of_pairs.items()}}
                for number, pair in enumerate(self.pairs)
            ]
        return document

    def layout(self) -> list[Table]:
        whose = _whose(self.records, "components" if self.pairs else "records")
        periods = Column("Period", self.periods, Kind.TIME)
        columns = [
            periods,
            *(Column(heading, self.mean(name), kind) for name, (heading, kind) in ELASTIC_SPECTRA.items()),
        ]
        if self.target:
            columns.insert(4, Column("Target pSa", self.target.acceleration(self.periods), Kind.ACCELERATION))
        columns += [in_g for column in columns for in_g in with_g(column)[1:]]
        tables = [Table("elastic", f"Elastic spectra at {100 * self.elastic[0].damping:g}% damping: {whose}", columns)]
        if self.pairs:
            tables.append(self._pairs_table())
        if self.inelastic:
            means = [Column(title, self.mean(name, inelastic=True), kind) for name, (title, kind) in _INELASTIC.items()]
            title = f"Spectra for a ductility of {self.inelastic[0].ductility:g}: {whose}"
            tables.append(Table("inelastic", title, [periods, *means], "V_H is the hysteretic energy as a velocity."))
        fit = [
            Column("V_D", [self.bilinear.plateau], Kind.VELOCITY),
            Column("T_G", [self.bilinear.corner_period], Kind.TIME),
        ]
        return [*tables, Table("bilinear", "Bilinear design spectrum of V_D", fit)]

    def notes(self) -> list[str]:
        return [
            *self.assumptions,
            "Peaks between samples and after the record's end count. V_E is the relative input energy as a velocity, "
            "and V_D is V_E/(1 + 3h + 1.2 sqrt(h)).",
            f"The bilinear spectrum covers, from 0.05 to 4 s, the mean V_D that follows from V_E at "
            f"{SMOOTHING_DAMPING:.0%} damping, which stands for a structure that yields.",
        ]


def _whose(records: tuple[Record, ...], plural: str) -> str:
    return records[0].name if len(records) == 1 else f"the mean of {len(records)} {plural}"


def run_spectrum(
    motions: Motions,
    reading: ReadOptions | None = None,
    *,
    periods: ArrayLike | None = None,
    damping: float = 0.05,
    ductility: float | None = None,
    hardening: float = 0.0,
    trim: tuple[float, float] | None = None,
    baseline: bool = False,
    level: str | None = None,
    runner: Runner | None = None,
    pairs: bool = False,
) -> SpectrumResult:
    """The spectra of records, of the files, folders or globs that hold them, or of a study's.

    With `pairs`, files are paired as for a whole building, and each pair has its spectra too.
    """
    if hardening and ductility is None:
        raise InputError("--hardening has no effect without --ductility; give both")
    suite, units = gather(motions, reading, trim=trim, baseline=baseline, level=level, runner=runner, pairs=pairs)
    records = tuple(components_of(suite.records))
    periods = DEFAULT_PERIODS if periods is None else periods
    elastic = tuple(elastic_spectra(record, periods, damping) for record in records)
    notes = list(suite.notes)
    inelastic: tuple[DuctilitySpectra, ...] = ()
    if ductility is not None:
        inelastic = tuple(ductility_spectra(record, periods, ductility, damping, hardening) for record in records)
        notes.append(
            f"The yielding oscillators are bilinear with {100 * hardening:g}% hardening. Where several strengths give "
            "the ductility, the largest is taken."
        )
    target = suite.spectrum if damping == 0.05 else None
    if suite.spectrum:
        notes.append(
            f"The target is the {target.description}." if target else "The target is shown only at 5% damping."
        )
    both = tuple(record for record in suite.records if record.across)
    return SpectrumResult(
        units, records, elastic, inelastic, fit_bilinear(records, damping), target, tuple(notes), both
    )
