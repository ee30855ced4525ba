"""Slips in the damping and in the strength of the earthquake."""

from collections.abc import Iterator

import numpy as np

from dampframe.basics.units import GRAVITY
from dampframe.motions.design_spectra import CodeSpectrum
from dampframe.study.hazard import SpectrumTable
from dampframe.study.schema import StudyFile

_DAMPING = (0.002, 0.2)
_WEAKEST = 0.01  # g
_STRONGEST = {"a_g": 1.0, "S_DS": 4.0, "S_D1": 3.0, "pga": 2.0, "sa": 6.0, "peak": 6.0}  # g
_STRONGEST |= {"S_S": 4.0, "S_1": 3.0}
_VELOCITY = (0.02, 6.0)  # m/s
_CORNERS = {"T_C_star": (0.1, 0.8), "T_g": (0.1, 2.0)}  # s
_LATEST_CORNER = 2.0  # s


def loading_slips(spec: StudyFile) -> Iterator[str]:
    yield from _damping(spec.damping.ratio)
    yield from _spectrum(spec)
    yield from _velocity("hazard.energy.V_D", spec.hazard.energy.V_D)
    scales = {f"records[{n}].scale": table.scale for n, table in enumerate(spec.records, 1)}
    scales |= {f"hazard.levels[{n}].scale": level.scale for n, level in enumerate(spec.hazard.levels, 1)}
    for key, scale in scales.items():
        if scale:
            yield from _acceleration(f"{key}.pga", scale.pga, _STRONGEST["pga"])
            yield from _acceleration(f"{key}.sa", scale.sa, _STRONGEST["sa"])
            yield from _velocity(f"{key}.pgv", scale.pgv)
            yield from _velocity(f"{key}.V_D", scale.V_D)


def _damping(ratio: float) -> Iterator[str]:
    usual = f"damping.ratio: is {100 * ratio:g}% of critical, where a structure's own damping is about 1 to 5%"
    if ratio > _DAMPING[1]:
        yield f'{usual}; a bare number is a share, so write "{ratio:g}%" or "{10 * ratio:g}%" if that is meant'
    elif 0 < ratio < _DAMPING[0]:
        yield f'{usual}; if the share {100 * ratio:g} is meant, write "{1e4 * ratio:g}%"'


def _spectrum(spec: StudyFile) -> Iterator[str]:
    table = spec.hazard.spectrum
    if table is None:
        return
    slips = [
        slip
        for key in ("a_g", "S_DS", "S_D1", "S_S", "S_1")
        for slip in _acceleration(f"hazard.spectrum.{key}", getattr(table, key, None), _STRONGEST[key])
    ]
    peak = float(np.max(table.spectrum().acceleration(np.geomspace(0.05, 4, 60))))
    yield from slips or _acceleration("hazard.spectrum: its peak", peak, _STRONGEST["peak"])
    yield from () if slips else _corner(table)


def _corner(table: SpectrumTable) -> Iterator[str]:
    """The period at which a code's plateau ends."""
    for key, (least, most) in _CORNERS.items():
        if (period := getattr(table, key, None)) and not least <= period <= most:
            yield (
                f"hazard.spectrum.{key}: {period:g} s is outside the {least:g} to {most:g} s that sites have; "
                "check its decimal point"
            )
            return
    spectrum = table.spectrum()
    if isinstance(spectrum, CodeSpectrum) and spectrum.corner_period > _LATEST_CORNER:
        yield (
            f"hazard.spectrum: its plateau lasts until {spectrum.corner_period:.3g} s, longer than on the softest "
            "ground of the codes; check the corner periods, and whether two values have changed places"
        )


def _acceleration(key: str, value: float | None, strongest: float) -> Iterator[str]:
    in_g = (value or 0.0) / GRAVITY
    if in_g > strongest:
        unit = "m/s2" if in_g < strongest * GRAVITY else "cm/s2"
        yield f"{key}: {in_g:.3g} g is stronger than any design earthquake; {in_g:.3g} {unit} may be meant"
    elif 0 < in_g < _WEAKEST:
        yield f"{key}: {in_g:.2g} g is weaker than any design earthquake; check its unit, since g may be meant"


def _velocity(key: str, value: float | None) -> Iterator[str]:
    if value and not _VELOCITY[0] <= value <= _VELOCITY[1]:
        yield (
            f"{key}: {value:.3g} m/s is far outside the range of design earthquakes; a bare number is in the study's "
            'units, so write it with its own, like "65 cm/s"'
        )
