"""Writes artificial motions for a study's design spectrum."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from dampframe.basics.errors import InputError
from dampframe.basics.files import refuse_existing, write_atomically
from dampframe.basics.tables import Column, Presentable, Table, with_g
from dampframe.basics.units import SI, Kind, UnitSystem
from dampframe.motions.design_spectra import DesignSpectrum, read_spectrum
from dampframe.motions.matching import MATCHED_PERIODS, SpectralMisfit, misfit
from dampframe.motions.measures import measure
from dampframe.motions.record import Record
from dampframe.motions.scaling import PeriodRange
from dampframe.motions.synthesis import ACROSS_SEED, synthesize
from dampframe.motions.writing import at2_text
from dampframe.study.loader import Study, load_study
from dampframe.study.record_pairs import own_x


@dataclass(frozen=True, eq=False)
class SynthesisResult(Presentable):
    """The motions, each with its seed and its misfit. A motion's `source` is its file, if one was written."""

    units: UnitSystem
    spectrum: DesignSpectrum
    records: tuple[Record, ...]
    seeds: tuple[int, ...]
    misfits: tuple[SpectralMisfit, ...]
    in_pairs: bool = False

    def layout(self) -> list[Table]:
        measures = [measure(record) for record in self.records]
        columns = [
            Column("File", [record.source or None for record in self.records]),
            Column("Seed", self.seeds),
            *with_g(Column("PGA", [one.pga for one in measures], Kind.ACCELERATION)),
            Column("PGV", [one.pgv for one in measures], Kind.VELOCITY),
            Column("Significant duration", [one.significant_duration for one in measures], Kind.TIME),
            Column("Largest misfit", [one.largest for one in self.misfits], Kind.RATIO),
            Column("Mean misfit", [one.mean for one in self.misfits], Kind.RATIO),
        ]
        return [Table("motions", "Artificial motions", columns)]

    def document(self) -> dict[str, Any]:
        return {"records": self.layout()[0].row_documents()}

    def notes(self) -> list[str]:
        first = self.records[0]
        shortest, longest = self.misfits[0].periods
        notes = [
            f"The target is the {self.spectrum.description}, at 5% damping, from {shortest:g} to {longest:g} s.",
            f"Each motion lasts {first.duration:g} s at steps of {first.dt:g} s. Its phases are random; its envelope "
            "rises over the first tenth and decays over the second half.",
        ]
        if self.in_pairs:
            notes.append("Each component of a pair matches the whole spectrum, and has phases of its own.")
        return notes


def run_synthesize(
    target: Study | DesignSpectrum | str | Path,
    prefix: str | Path | None = None,
    *,
    count: int = 3,
    seed: int = 1,
    duration: float = 30.0,
    dt: float = 0.01,
    periods: PeriodRange = MATCHED_PERIODS,
    units: str | None = None,
    force: bool = False,
    pairs: bool = False,
) -> SynthesisResult:
    """`count` motions with seeds from `seed` up, written to `<prefix>_<seed>.at2` if there is a prefix.

    `target` is a spectrum, a study, or the file of a tabulated spectrum, whose unit `units` gives if it has none.
    With `pairs`, and for a whole building, each motion has two components, whose files end in `_x` and `_y`.
    """
    if not 1 <= count <= 1000:
        raise InputError(f"--count is {count}; give 1 to 1000")
    if isinstance(target, str | Path) and Path(target).suffix.lower() == ".toml" and not units:
        target = load_study(target)
    spectrum, system = _target(target, units)
    pairs = pairs or (isinstance(target, Study) and own_x(target.spec) is not None)
    seed_offsets = {"_x": 0, "_y": ACROSS_SEED} if pairs else {"": 0}
    endings = {}  # of the files' names, by each component's seed
    for motion_seed in range(seed, seed + count):
        for axis, offset in seed_offsets.items():
            endings[motion_seed + offset] = f"{motion_seed}{axis}"
    seeds = tuple(endings)
    paths = {} if prefix is None else {number: Path(f"{prefix}_{ending}.at2") for number, ending in endings.items()}
    refuse_existing(paths.values(), force=force)
    records = []
    for number in seeds:
        record = synthesize(spectrum, number, duration=duration, dt=dt, periods=periods)
        if path := paths.get(number):
            write_atomically(path, at2_text(record))
            record = replace(record, name=path.stem, source=str(path))
        records.append(record)
    misfits = tuple(misfit(record, spectrum, periods) for record in records)
    return SynthesisResult(system, spectrum, tuple(records), seeds, misfits, pairs)


def _target(target: Study | DesignSpectrum | str | Path, units: str | None) -> tuple[DesignSpectrum, UnitSystem]:
    if isinstance(target, str | Path) and Path(target).suffix.lower() != ".toml":
        return read_spectrum(Path(target), units), SI
    if units:
        raise InputError("--units applies only to the file of a tabulated spectrum; remove it")
    assert not isinstance(target, str | Path)
    if not isinstance(target, Study):
        return target, SI
    if target.spec.hazard.spectrum is None:
        raise InputError(f"{target.path}: hazard.spectrum: is missing; add the spectrum that the motions are to match")
    return target.spec.hazard.spectrum.spectrum(), target.units
