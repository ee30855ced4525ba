"""The keys that describe a device's law, shared by `[dampers]` and the devices of frames."""

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, WithJsonSchema

from dampframe.basics.errors import InputError
from dampframe.basics.units import SI, Kind, UnitSystem, to_si, unit_factor
from dampframe.structure.devices import LAW_PARAMETERS, DeviceCapacity, Hysteresis, HystereticLaw
from dampframe.structure.fatigue import FatigueCurve
from dampframe.study.fields import Length, Number, Positive, PositiveRatio, Ratio, StudyTable
from dampframe.study.magnitudes import computable

_LONGEST_RANGE = 10.0
AtLeastOne = Annotated[Number, Field(ge=1)]
VelocityExponent = Annotated[Number, Field(ge=0.1, le=2)]


def _with_power(value: Any) -> tuple[float, float] | None:
    """The coefficient in SI and the exponent of a text like "800 kN (s/m)^0.4" or "800 kN/(m/s)^0.4"."""
    unit = r"(?:/\s*\((\w+)/s(?:ec)?\)|[*·-]?\s*\(s(?:ec)?/(\w+)\))"
    if not (match := re.fullmatch(rf"(.+?)\s*{unit}\s*(?:\^|\*\*)\s*(\d(?:\.\d+)?)\s*", str(value))):
        return None
    length = unit_factor(match[2] or match[3], Kind.LENGTH)
    exponent = float(match[4])
    return to_si(match[1], Kind.FORCE, None) / length**exponent, exponent


def _coefficient(value: Any) -> float | str:
    written = _with_power(value)
    if computable(written[0] if written else to_si(value, Kind.DAMPING, SI), Kind.DAMPING) < 0:
        raise InputError("must not be negative")
    return value if isinstance(value, str) else float(value)


# Stays as written, since its unit depends on the exponent.
Coefficient = Annotated[
    Any,
    AfterValidator(_coefficient),
    WithJsonSchema({"title": Kind.DAMPING.description, "type": ["number", "string"], "minimum": 0}),
]


def viscous_coefficient(value: float | str, exponent: float, units: UnitSystem) -> float:
    """A coefficient in N and m/s. A bare number is in the study's force over (length/s)^exponent."""
    if written := _with_power(value):
        if written[1] != exponent:
            raise InputError(
                f"the unit of '{value}' does not fit a `viscous_exponent` of {exponent:g}; make them agree"
            )
        return written[0]
    if isinstance(value, str) and exponent != 1:
        raise InputError(
            f"the unit of '{value}' fits only a linear damper; with an exponent of {exponent:g} write a bare number, "
            f"in {units.force}/({units.length}/s)^{exponent:g}, or a unit like 'kN (s/m)^{exponent:g}'"
        )
    return to_si(value, Kind.DAMPING, units) * units.bare_factor(Kind.LENGTH) ** (1 - exponent)


class LawKeys(StudyTable):
    """A hysteretic device's law and capacities."""

    hardening: Ratio | None = None
    """The slope after yield over the elastic one. Default: 2% for "steel02", 1% for "combined", else none."""
    sharpness: Annotated[Number, Field(ge=5, le=50)] | None = None
    """R0 of "steel02": the larger, the sharper the turn at yield. Default: 20."""
    isotropic: Ratio | None = None
    """a1 and a3 of "steel02", its isotropic hardening, which has no cap. Default: none."""
    saturation: Positive | None = None
    """Of "saturating" and "combined": the plastic travel, in yield deformations, that closes the gap to the hardened
    strength by the factor e. Default: 20."""
    exponent: Annotated[Number, Field(ge=1, le=50)] | None = None
    """Of "wen": the larger, the sharper the turn at yield. Default: 2."""
    elastic_share: Annotated[Number, Field(ge=0.5, le=1)] | None = None
    """Of "combined": where the curve leaves the elastic line, over the yield strength. Default: 0.6."""
    rounding: Annotated[Number, Field(ge=0.05, le=10)] | None = None
    """Of "combined": the plastic travel, in yield deformations, that closes the gap from there to the yield strength by
    the factor e. Default: 1.5."""
    isotropic_gain: Annotated[Number, Field(ge=0, le=3)] | None = None
    """Of "combined": the strength that cycling adds in the end, over the yield strength. Default: 0.2."""
    compression_factor: Annotated[Number, Field(ge=0.7, le=1.4)] | None = None
    """Of "combined": the yield strength in the negative direction over that in the positive one. Default: 1."""
    ductility_capacity: AtLeastOne | None = None
    """The largest deformation that a device can take, in yield deformations."""
    cumulative_capacity: Positive | None = None
    """The cumulative plastic deformation that a device can take, in yield deformations."""
    fatigue_strain: PositiveRatio | None = None
    """The range of strain, peak to peak, that breaks a device in one cycle; the strain is that of the results' tables.
    Default: 14% in a BRB's core, with the exponent -0.4. Other devices are not checked for fatigue."""
    fatigue_deformation: Length | None = None
    """In place of `fatigue_strain`: that range as the whole device's deformation."""
    fatigue_exponent: Annotated[Number, Field(ge=-1, le=-0.1)] | None = None
    """m, like -0.5: a device breaks after (range/range that breaks it in one cycle)^(1/m) cycles."""

    def hysteresis(self, law: Literal[HystereticLaw, "brb"]) -> Hysteresis:
        names = dict.fromkeys(name for names in LAW_PARAMETERS.values() for name in names)
        given: dict[str, Any] = {name: value for name in names if (value := getattr(self, name)) is not None}
        for name in given:
            if name not in LAW_PARAMETERS[law]:
                raise InputError(f"`{name}` has no effect on the law '{law}'; remove it, or choose another `law`")
        return Hysteresis(law, **{"hardening": {"steel02": 0.02, "combined": 0.01}.get(law, 0.0)} | given)

    def capacity(self) -> DeviceCapacity:
        return DeviceCapacity(self.ductility_capacity, self.cumulative_capacity, self._fatigue())

    def _fatigue(self) -> FatigueCurve | None:
        ranges = [given for given in (self.fatigue_strain, self.fatigue_deformation) if given]
        if not (ranges or self.fatigue_exponent):
            return None
        if len(ranges) != 1 or not self.fatigue_exponent:
            raise InputError(
                "a fatigue curve needs `fatigue_exponent`, and one of `fatigue_strain` and `fatigue_deformation`"
            )
        if ranges[0] > _LONGEST_RANGE:
            raise InputError(f'`fatigue_deformation` is {ranges[0]:g} m; write it with its unit, like "300 mm"')
        return FatigueCurve(ranges[0], self.fatigue_exponent, is_strain=bool(self.fatigue_strain))


def capacity_keys(capacity: DeviceCapacity, units: UnitSystem) -> dict[str, float | None]:
    """The inverse of `LawKeys.capacity`, in bare numbers."""
    keys = {"ductility_capacity": capacity.ductility, "cumulative_capacity": capacity.cumulative}
    if curve := capacity.fatigue:
        key, unit = (
            ("fatigue_strain", 1.0) if curve.is_strain else ("fatigue_deformation", units.bare_factor(Kind.LENGTH))
        )
        keys |= {key: curve.breaking_range / unit, "fatigue_exponent": curve.exponent}
    return keys
