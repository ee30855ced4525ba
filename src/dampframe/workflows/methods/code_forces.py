"""The lateral forces that the strength method designs for: by a given coefficient, ASCE 7, or Eurocode 8."""

from dataclasses import dataclass

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, suggestion
from dampframe.basics.phrases import at_level
from dampframe.basics.units import GRAVITY, Kind
from dampframe.design import lateral_forces as codes
from dampframe.design.lateral_forces import System
from dampframe.design.result import Step
from dampframe.motions.design_spectra import CodeSpectrum
from dampframe.study.design.motion_based import StrengthDesign
from dampframe.study.hazard import AsceSpectrumTable, EurocodeSpectrumTable, HazardTable

_ASCE, _EC8 = "ASCE 7-16", "EN 1998-1"
_EC8_TALLEST = 40.0  # m, up to which its formula for the period holds
_SYSTEMS = {"brb": "frames with BRBs", "eccentric": "eccentric braces", "moment": "steel moment frames"}


@dataclass(frozen=True)
class LateralForces:
    """The base shear over the weight, and each floor's share of it. `cautions` tell where the code's rule ends."""

    coefficient: float
    shares: Array
    note: str
    steps: tuple[Step, ...] = ()
    cautions: tuple[str, ...] = ()


@dataclass(frozen=True)
class CodeForces:
    """What the codes need to know of a study. `system` chooses the formula for the approximate period."""

    table: StrengthDesign
    hazard: HazardTable
    masses: tuple[float, ...]
    story_heights: tuple[float, ...]
    system: System

    def forces(self, computed_period: float | None = None) -> LateralForces:
        """Only ASCE 7 uses the `computed_period`. Without one it takes the longest that it allows."""
        if self.table.R:
            return self._asce7(self.table.R, self.table.period or computed_period)
        if self.table.q:
            return self._ec8(self.table.q)
        assert self.table.base_shear_coefficient
        if self.table.pattern == "triangular":
            exponent, note = 1.0, "floor forces in proportion to mass times height"
        else:
            exponent, note = 0.0, "floor forces in proportion to mass"
        shares = codes.power_forces(self.masses, self.story_heights, exponent)
        return LateralForces(self.table.base_shear_coefficient, shares, note)

    def _level(self) -> tuple[str, float]:
        """The hazard level's name, and its factor on the spectrum."""
        factors = {level.name: level.factor_on_spectrum for level in self.hazard.levels}
        if self.table.level and self.table.level not in factors:
            raise InputError(
                f"level: no hazard level is named '{self.table.level}'; {suggestion(self.table.level, factors)}"
            )
        name = self.table.level or next(iter(factors), "")
        return name, factors.get(name, 1.0)

    def _asce7(self, r: float, computed: float | None) -> LateralForces:
        """The equivalent lateral forces of ASCE 7-16, 12.8, with accelerations in g and periods in s.

        The period is the `computed` one, held between the approximate period Ta and Cu Ta. A period that the study
        gives is held below Cu Ta only. The hazard level's factor applies to S_DS and S_D1, and not to S_1.
        """
        table, spectrum = self.table, self.hazard.spectrum
        if not isinstance(spectrum, AsceSpectrumTable):
            raise InputError(
                'R: needs a [hazard.spectrum] with code = "asce7"; add one, or give `base_shear_coefficient`'
            )
        level, factor = self._level()
        s_ds = factor * spectrum.S_DS / GRAVITY
        s_d1 = factor * spectrum.S_D1 / GRAVITY
        approximate = codes.asce7_approximate_period(sum(self.story_heights), self.system)
        longest = codes.asce7_period_cap(s_d1) * approximate
        as_built = max(computed or longest, approximate)
        period = min(table.period or as_built, longest)
        importance = table.importance_factor
        s_1 = (table.S_1 or 0.0) / GRAVITY
        coefficient = codes.asce7_coefficient(
            period, s_ds=s_ds, s_d1=s_d1, long_period=spectrum.T_L, r=r, importance=importance, s_1=s_1
        )
        exponent = table.k or codes.asce7_exponent(period)
        formula = "Ta = {:g} (h in ft)^{:g}".format(*codes.ASCE7_PERIOD_FACTORS[self.system]) + self._for_system()
        chosen = f"given, at most Cu Ta = {longest:.3g} s" if table.period else "as built, within Ta and Cu Ta"
        equation = "Cs = min(S_DS, S_D1/T, S_D1 T_L/T^2) Ie/R, at least 0.044 S_DS Ie and 0.01"
        if s_1 >= 0.6:
            equation += "; by S_1 too"
        steps = (
            Step("approximate_period", "Approximate period", approximate, Kind.TIME, formula, f"{_ASCE}, 12.8.2.1"),
            Step("period", "Period for the forces", period, Kind.TIME, chosen, f"{_ASCE}, 12.8.2"),
            _coefficient_step(coefficient, equation, f"{_ASCE}, 12.8.1.1"),
            Step("exponent", "Exponent k", exponent, Kind.NUMBER, "F in proportion to w h^k", f"{_ASCE}, 12.8.3"),
        )
        note = (
            f"the equivalent lateral forces of ASCE 7{at_level(level)}, with S_DS = {s_ds:.3g} g, S_D1 = {s_d1:.3g} g, "
            f"R = {r:g} and Ie = {importance:g}"
        )
        if not table.S_1:
            note += ", taking S_1 as below 0.6 g (else give `S_1`)"
        return LateralForces(coefficient, codes.power_forces(self.masses, self.story_heights, exponent), note, steps)

    def _ec8(self, q: float) -> LateralForces:
        """The lateral force method of EN 1998-1, 4.3.3.2: the base shear is Fb = lambda Sd(T1) m.

        Sd is the design spectrum in m/s2, m the whole mass, and lambda the `mass_factor`.
        """
        table, given = self.table, self.hazard.spectrum
        if not isinstance(given, EurocodeSpectrumTable):
            raise InputError(
                'q: needs a [hazard.spectrum] with code = "ec8"; add one, or give `base_shear_coefficient`'
            )
        level, factor = self._level()
        elastic = given.spectrum()
        height = sum(self.story_heights)
        assert isinstance(elastic, CodeSpectrum)
        period = table.period or codes.ec8_approximate_period(height, self.system)
        corners = elastic.plateau_start, elastic.corner_period, elastic.long_period
        design = factor * codes.ec8_design_acceleration(
            period, a_g=given.a_g, plateau=elastic.plateau, corners=corners, q=q
        )
        mass_factor = codes.ec8_mass_factor(period, elastic.corner_period, len(self.masses))
        coefficient = mass_factor * design / GRAVITY
        formula = f"T1 = {codes.EC8_PERIOD_FACTORS[self.system]:g} H^0.75{self._for_system()}"
        reduced = f"Sd(T1), with the lower bound {codes.EC8_LOWER_BOUND:g} a_g"
        steps = (
            Step("period", "Period for the forces", period, Kind.TIME, "given" if table.period else formula, _EC8),
            Step("design_acceleration", "Design acceleration", design, Kind.ACCELERATION, reduced, f"{_EC8}, 3.2.2.5"),
            _coefficient_step(coefficient, f"Fb/W = {mass_factor:g} Sd/g", f"{_EC8}, 4.3.3.2.2"),
        )
        cautions = []
        longest = min(4 * elastic.corner_period, 2.0)
        if period > longest:
            cautions.append(
                f"Eurocode 8 allows its lateral forces up to a period of {longest:g} s, not {period:.3g} s."
            )
        if height > _EC8_TALLEST and not table.period:
            cautions.append(
                f"Eurocode 8's formula for the period ends at a height of {_EC8_TALLEST:g} m; give `period`."
            )
        note = f"the lateral forces of Eurocode 8{at_level(level)}, with q = {q:g}, in proportion to mass times height"
        shares = codes.triangular_forces(self.masses, self.story_heights)
        return LateralForces(coefficient, shares, note, steps, tuple(cautions))

    def _for_system(self) -> str:
        return f", for {_SYSTEMS.get(self.system, 'other systems')}"


def _coefficient_step(coefficient: float, equation: str, source: str) -> Step:
    return Step("base_shear_coefficient", "Base shear coefficient", coefficient, Kind.NUMBER, equation, source)
