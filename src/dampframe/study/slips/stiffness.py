"""Slips that show in the elastic stiffness: the period against the height, and a device against its story."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse.linalg import splu

from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, quietly
from dampframe.basics.units import Kind
from dampframe.mesh.model import build_model
from dampframe.structure.building import Building
from dampframe.structure.laws import DeviceLaw, Viscous, Yielding
from dampframe.study.loader import Study
from dampframe.study.slips.building import bare_mass

_PERIOD_OVER_USUAL = (0.1, 4.0)
_ANY_PERIOD = (0.02, 10.0)  # of a single story, or of a frame without floors, as textbooks have them
_LEAST_SHARE, _LEAST_VISCOUS_SHARE = 0.02, 0.002  # of the story's stiffness
_LATEST_YIELD = 0.1  # of the story's height


@dataclass(frozen=True, eq=False)
class _Sway:
    """Rayleigh's estimate of the first period, and each story's shear over its drift."""

    period: float
    story_stiffness: Array


def stiffness_slips(study: Study, building: Building) -> Iterator[str]:
    """`building` has its dampers. One that cannot stand gives nothing here: the analysis refuses it, with the cause."""
    axes = (0, 1) if building.is_whole else (0,)
    if sways := [sway for axis in axes if (sway := _sway(building, axis))]:
        softest = _Sway(
            period=max(sway.period for sway in sways),
            story_stiffness=np.min([sway.story_stiffness for sway in sways], axis=0),
        )
        yield from _period(study, building, softest.period)
        if study.spec.design is None:
            yield from _devices(study, building, softest)


def usual_period(height: float) -> float:
    """0.075 H^0.75, in s and m: the customary first estimate for a moment frame."""
    return float(0.075 * height**0.75)


def _sway(building: Building, axis: int) -> _Sway | None:
    """Under a unit acceleration along the axis, the loads are f = M 1, and the displacements u solve K u = f.

    Rayleigh's quotient then gives the period T = 2 pi sqrt(u' M u/f' u). None if the building cannot stand.
    """
    try:
        with quietly():
            mesh = build_model(building).mesh.along(axis)
        loads = mesh.mass * mesh.horizontal
        moved = splu(mesh.assemble(mesh.elastic_stiffness)).solve(loads)
    except (InputError, RuntimeError):
        return None
    work = loads @ moved
    if not work > 0:
        return None
    floor_displacements = np.where(mesh.floor_equations >= 0, moved[mesh.floor_equations], 0.0)
    drifts = np.diff(floor_displacements, prepend=0.0)
    shears = np.cumsum(building.floor_masses[::-1])[::-1]
    stiffness = np.divide(shears, drifts, out=np.zeros(len(drifts)), where=drifts > 0)
    period = 2 * math.pi * math.sqrt(mesh.mass @ moved**2 / work)
    return _Sway(period, stiffness)


def _period(study: Study, building: Building, period: float) -> Iterator[str]:
    height = sum(building.floors.story_heights[building.floors.basement_stories :])
    usual = usual_period(height)
    least, most = (usual * ratio for ratio in _PERIOD_OVER_USUAL)
    if building.stories == 1 or not (study.spec.building.floor_masses or study.spec.building.rigid_floors):
        least, most = min(least, _ANY_PERIOD[0]), max(most, _ANY_PERIOD[1])
    if least <= period <= most:
        return
    masses, stiffnesses = ("large", "small") if period > most else ("small", "large")
    parts = "the sections" if building.frames else "the stiffnesses"
    yield (
        f"the first period is about {period:.2g} s, where a building {height:.3g} m high has about {usual:.2g} s; "
        f"likely a wrong unit makes the masses too {masses} or {parts} too {stiffnesses}: {bare_mass(study.units)}"
    )


def _devices(study: Study, building: Building, sway: _Sway) -> Iterator[str]:
    """One sentence, for the first device that its story would not notice."""
    heights, units = building.floors.story_heights, study.units
    devices = [
        (device, count)
        for device, count in zip(building.devices, building.device_counts, strict=True)
        if isinstance(device.law, Yielding | Viscous) and 1 <= device.story <= building.stories
    ]
    totals: dict[tuple[int, bool], float] = {}
    for device, count in devices:
        place = device.story, isinstance(device.law, Viscous)
        stiffness = _stiffness(device.law, heights[device.story - 1], sway.period)
        totals[place] = totals.get(place, 0.0) + count * stiffness
    for device, count in devices:
        law = device.law
        story_stiffness = sway.story_stiffness[device.story - 1]
        if not story_stiffness:
            continue
        share = totals[device.story, isinstance(law, Viscous)] / story_stiffness
        if isinstance(law, Viscous) and share < _LEAST_VISCOUS_SHARE:
            yield (
                f"{device.name}: at a drift of 1% the story's viscous dampers carry {100 * share:.1g}% of its shear; "
                f"check the unit of `viscous_coefficient` and of a spring in series: bare numbers are in {units.name}"
            )
            return
        if isinstance(law, Yielding):
            late = law.yield_deformation > _LATEST_YIELD * heights[device.story - 1]
            if share < _LEAST_SHARE or (late and count * law.stiffness < _LEAST_SHARE * story_stiffness):
                example = "kip/in" if units.force == "kip" else "kN/mm"
                yield (
                    f"{device.name}: its stiffness of {units.show(law.stiffness, Kind.STIFFNESS)} is far below the "
                    f"story's {units.show(story_stiffness, Kind.STIFFNESS)}, and it yields at "
                    f"{units.show(law.yield_deformation, Kind.LENGTH)}; likely a wrong unit: a bare stiffness is in "
                    f'{units.label(Kind.STIFFNESS)}, so write it with its own, like "120 {example}"'
                )
                return


def _stiffness(law: DeviceLaw, height: float, period: float) -> float:
    """Force over deformation; of a viscous damper, in cycles of 1% of the story's height."""
    if not isinstance(law, Viscous):
        return law.stiffness
    stroke = 0.01 * height
    velocity = 2 * math.pi / period * stroke
    dashpot = law.coefficient * velocity**law.exponent / stroke
    return float(min(dashpot, law.series_stiffness or math.inf))
