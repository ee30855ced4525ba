"""Carries out a `scale` of the study file."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from dampframe.basics.errors import InputError, warn
from dampframe.basics.units import GRAVITY, Kind, UnitSystem
from dampframe.motions import scaling
from dampframe.motions.design_spectra import DesignSpectrum, pair_measure_of
from dampframe.motions.energy import band_damage_velocity, damage_velocity
from dampframe.motions.matching import MATCHED_PERIODS, match_spectrum
from dampframe.motions.measures import measure, peak_acceleration
from dampframe.motions.pair_spectra import IN_WORDS, PairMeasure, held_to_target
from dampframe.motions.pairs import of_both
from dampframe.motions.record import Record
from dampframe.study.records import ScaleTable

_USUAL_FACTORS = (0.1, 10.0)


def scaled_as_one(scales: Mapping[int, ScaleTable], sizes: Mapping[int, int]) -> list[list[int]]:
    """The numbers of the tables of each suite, given each table's scale and its number of records.

    Tables with the same "cover" are one suite. `together` keeps to its table, as for the two components of a motion,
    unless a table has a single record, which has no mean of its own.
    """
    alike: dict[tuple[object, ...], list[int]] = {}
    for number, scale in scales.items():
        settings = dict(scale) | {"share": scale.share or 1.0}
        alike.setdefault(tuple(settings.values()), []).append(number)
    suites = []
    for numbers in alike.values():
        scale = scales[numbers[0]]
        has_lone_record = any(sizes[number] == 1 for number in numbers)
        is_one = scale.spectrum == "cover" or (scale.together and has_lone_record)
        suites += [numbers] if is_one else [[number] for number in numbers]
    return sorted(suites)


@dataclass(frozen=True)
class Scaler:
    """What a scaling may need of the study and the building. `axis_periods` are a whole building's along x and y."""

    spectrum: DesignSpectrum | None
    first_period: float | None
    damping: float
    units: UnitSystem
    axis_periods: tuple[float, ...] = ()

    def apply(self, scale: ScaleTable, records: Sequence[Record]) -> list[Record]:
        """The records scaled, each with a note of the rule."""
        if scale.factor is not None:
            return [record.scaled(scale.factor) for record in records]
        if scale.spectrum == "match":
            return [match_spectrum(record, self._target(), scale.periods or MATCHED_PERIODS) for record in records]
        if scale.spectrum in ("fit", "cover"):
            scaled, rule = self._to_range(scale, records)
        else:
            measure_of, target, rule = self._measure(scale)
            of_record = measure_of if scale.spectrum else partial(of_both, measure=measure_of)
            scaled = scaling.scale_to(records, of_record, target, together=scale.together)
        for record in scaled:
            if not _USUAL_FACTORS[0] <= abs(record.scale) <= _USUAL_FACTORS[1]:
                warn(f"the record '{record.name}' is scaled by {record.scale:.3g} to {rule}; check both units")
        how = "scaled by one factor, the mean" if scale.together else "scaled"
        by = IN_WORDS[self._pair_measure] if scale.spectrum else "the geometric mean of its two components"
        note = f"{how} to {rule}"
        return [record.changed(f"{note}, a pair by {by}" if record.across else note) for record in scaled]

    @property
    def _pair_measure(self) -> PairMeasure:
        return pair_measure_of(self.spectrum)

    def _measure(self, scale: ScaleTable) -> tuple[Callable[[Record], float], float, str]:
        """The measure, its target and their description."""
        if scale.pga:
            return peak_acceleration, scale.pga, f"a PGA of {scale.pga / GRAVITY:.4g} g"
        if scale.pgv:
            return lambda record: measure(record).pgv, scale.pgv, f"a PGV of {self._velocity(scale.pgv)}"
        if scale.V_D and (band := scale.periods):
            rule = f"a V_D of {self._velocity(scale.V_D)}, averaged from {band[0]:.3g} to {band[1]:.3g} s"
            return lambda record: band_damage_velocity(record, band, self.damping), scale.V_D, rule
        period = scale.period or self._first_period("period")
        if scale.V_D:
            rule = f"a V_D of {self._velocity(scale.V_D)} at {period:.3g} s, from V_E at 10% damping"
            return lambda record: damage_velocity(record, period, self.damping)[0], scale.V_D, rule
        target = scale.sa or float(self._target().acceleration(period))
        rule = f"a 5% pSa of {target / GRAVITY:.4g} g at {period:.3g} s"
        return lambda record: held_to_target(record, period, self._pair_measure)[0], target, rule

    def _to_range(self, scale: ScaleTable, records: Sequence[Record]) -> tuple[list[Record], str]:
        target = self._target()
        periods = scale.periods or self._usual_range()
        where = f"the {target.description} from {periods[0]:.3g} to {periods[1]:.3g} s"
        fitted = scaling.fit_to_spectrum(records, target, periods, together=scale.together)
        if scale.spectrum == "fit":
            return fitted, f"fit {where}"
        share = scale.share or 1.0
        return scaling.cover_spectrum(fitted, target, periods, share), f"cover {share:.0%} of {where} as a suite"

    def _usual_range(self) -> tuple[float, float]:
        """From 0.2 to 2 times the first period: in a whole building, that of either axis."""
        periods = (self._first_period("periods"), *self.axis_periods)
        return 0.2 * min(periods), 2 * max(periods)

    def _velocity(self, value: float) -> str:
        return self.units.show(value, Kind.VELOCITY)

    def _target(self) -> DesignSpectrum:
        if self.spectrum is None:
            raise InputError("scale.spectrum: the study has no [hazard.spectrum] to scale to; add one")
        return self.spectrum

    def _first_period(self, key: str) -> float:
        if self.first_period is None:
            raise InputError(f"scale: the building's first period is not known at this stage; give `{key}`")
        return self.first_period
