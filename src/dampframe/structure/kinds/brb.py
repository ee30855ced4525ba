"""A buckling-restrained brace."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from dampframe.basics.phrases import listed
from dampframe.basics.units import Kind, UnitSystem
from dampframe.structure.adjusted_strengths import factors_at, tested_drift
from dampframe.structure.casings import MORTAR_DENSITY, Casing, casing_for
from dampframe.structure.devices import CORE_SHARE, STEEL_DENSITY, Brace, Core, core_share, core_volume_factor
from dampframe.structure.fatigue import BRB_CORE
from dampframe.structure.frame import Device
from dampframe.structure.kinds.base import ARRANGEMENT, LENGTH, STIFFNESS, STRENGTH, STRESS, Bare, Bay, Fit
from dampframe.structure.kinds.brace import Braces
from dampframe.structure.kinds.brb_cores import CORE_GRADES, LARGEST_CORE, SHORTEST_SHARE, SMALLEST_CORE, CoreRange
from dampframe.structure.laws import Bilinear, Yielding
from dampframe.structure.layout import Placement

_ROUNDING = 1e-6  # of sizes that were written to a study and read again


@dataclass(frozen=True)
class BrbOptions:
    """The keys that the study gives, and its largest `drift_limit`, which stands in for a `design_drift`."""

    omega: float | None = None
    beta: float | None = None
    design_drift: float | None = None
    min_area: float | None = None
    min_core_share: float | None = None
    drift_limit: float | None = None


def _options(placement: Placement) -> BrbOptions:
    return placement.options or BrbOptions()


def _cores(placement: Placement) -> CoreRange:
    options, limits = _options(placement), placement.limits
    return CoreRange(
        grades=(placement.yield_stress,) if placement.yield_stress else CORE_GRADES,
        least_area=options.min_area or min(SMALLEST_CORE, limits.max_area),
        most_area=limits.max_area,
        least_share=options.min_core_share or min(SHORTEST_SHARE, limits.max_core_share),
        most_share=limits.max_core_share,
    )


def _tested_drift(placement: Placement) -> float | None:
    """The story drift ratio at which the upper bound is taken. None if its factors do not follow the strain."""
    options = _options(placement)
    if placement.hysteresis.law != "brb" or (options.omega and options.beta):
        return None
    return tested_drift(options.design_drift or options.drift_limit)


def _tested_deformation(bay: Bay) -> float | None:
    drift = _tested_drift(bay.placement)
    return drift * bay.height * bay.lever if drift else None


def _upper(device: Device) -> Bilinear:
    upper = device.bounds and device.bounds[1]
    assert isinstance(upper, Bilinear)
    return upper


def _casing(bay: Bay, size: Brace, device: Device) -> Casing:
    compression = _upper(device).yield_strength * _upper(device).compression_factor
    return casing_for(size.area, compression, bay.leg_length, bay.placement.modulus)


def _tested_strain(bay: Bay, size: Brace, device: Device) -> float | None:
    deformation = _tested_deformation(bay)
    return deformation / device.gauge_length if deformation and device.gauge_length else None


def _omega(bay: Bay, size: Brace, device: Device) -> float | None:
    if not _tested_drift(bay.placement):
        return None
    expected = bay.placement.overstrength.material * size.area * size.yield_stress
    return _upper(device).yield_strength / expected


def _beta(bay: Bay, size: Brace, device: Device) -> float | None:
    return _upper(device).compression_factor if _tested_drift(bay.placement) else None


class Brbs(Braces):
    name, ductilities = "BRB", (20, 200)
    is_bracing, fatigue = False, BRB_CORE
    cells = (
        ARRANGEMENT,
        ("Core area", lambda _, size, device: size.area, Kind.AREA),
        LENGTH,
        ("Yield length", lambda _, size, device: device.gauge_length, Kind.LENGTH),
        STRESS,
        ("Stiffness factor", lambda _, size, device: size.stiffness_factor, Kind.NUMBER),
        STIFFNESS,
        STRENGTH,
        ("Strain for omega", _tested_strain, Kind.RATIO),
        ("Omega", _omega, Kind.NUMBER),
        ("Beta", _beta, Kind.NUMBER),
        ("Casing width", lambda *row: _casing(*row).width, Kind.DIMENSION),
    )

    def device(self, bay: Bay, size: Brace) -> Device:
        """Its lower bound yields at Fy Asc. Its upper one yields at omega Ry Fy Asc, and at beta times that in
        compression (AISC 341). Both are elastic-perfectly plastic."""
        device = super().device(bay, size)
        factors = bay.placement.overstrength
        options = _options(bay.placement)
        assert isinstance(device.law, Yielding)
        lower = Bilinear(device.law.stiffness, size.area * size.yield_stress)
        core = Core(size.area, factors.material, options.omega, options.beta)
        yield_length = bay.leg_length * core_share(size.stiffness_factor)
        omega, beta = factors.hardening, factors.compression
        if deformation := _tested_deformation(bay):
            omega, beta = factors_at(core, lower, yield_length, deformation)
        adjusted_tension = core.ry * omega * lower.yield_strength
        upper = Bilinear(lower.stiffness, adjusted_tension, hardening=0.0, compression_factor=beta)
        curve = bay.placement.capacity.fatigue or BRB_CORE
        if curve.is_strain:  # the core's own, without what the ends stretch
            core_flexibility = yield_length / (bay.placement.modulus * size.area)
            ends_flexibility = 1 / lower.stiffness - core_flexibility
            curve = replace(curve.of_deformation(yield_length), outer_flexibility=ends_flexibility)
        return replace(device, bounds=(lower, upper), gauge_length=yield_length, fatigue=curve, core=core)

    def fit(self, bay: Bay, force: float, drift: float) -> Fit:
        """A brace of the length L yields at the drift P L/(KF Asc E cos theta), which gives the core's KF Asc."""
        placement, cores = bay.placement, _cores(bay.placement)
        if own := placement.size:  # a size that the study gives may be resized from where it is
            own_share = max(core_share(own.stiffness_factor), placement.limits.min_core_share)
            least_share = min(cores.least_share, own_share)
            cores = replace(cores, least_area=min(cores.least_area, own.area), least_share=least_share)
        rigidity_times_drift = force * bay.leg_length / (placement.modulus * bay.lever)
        core = cores.nearest(force, rigidity_times_drift / drift)
        steel = f"of a {core.yield_stress / 1e6:.3g} MPa core"
        softest = f"the longest yielding length {steel}, {cores.most_share:.0%} of the brace; raise `yield_stress`"
        if core.area * core.yield_stress > force * (1 + _ROUNDING):
            softest = f"the smallest core, {cores.least_area * 1e6:.0f} mm2; use fewer braces, or lower `min_area`"
        return Fit(
            replace(placement, size=core),
            rigidity_times_drift / (core.stiffness_factor * core.area),
            f"the shortest yielding length {steel}, {cores.least_share:.0%} of the brace; "
            "lower `min_core_share` or `yield_stress`",
            softest,
        )

    def for_strength(self, bay: Bay, force: float) -> Placement:
        return replace(bay.placement, size=_cores(bay.placement).for_strength(force, CORE_SHARE))

    def made_to_order(self, placement: Placement) -> Placement:
        """The placement whose sizing keeps only to the limits that the study gives, and to a tenth of the length."""
        options = _options(placement)
        least = {"min_area": options.min_area or 1e-12, "min_core_share": placement.limits.min_core_share}
        return replace(placement, options=replace(options, **least))

    def keys(self, placement: Placement, size: Brace, bare: Bare) -> dict[str, Any]:
        options = _options(placement)
        return {
            "core_area": bare(size.area, Kind.AREA),
            "stiffness_factor": bare(size.stiffness_factor, Kind.NUMBER),
            "ry": placement.overstrength.material,
            "omega": options.omega,
            "beta": options.beta,
            "design_drift": options.design_drift,
            "min_area": bare(options.min_area, Kind.AREA),
            "min_core_share": options.min_core_share,
        }

    def notes(self, placement: Placement, size: Brace, units: UnitSystem) -> Iterator[str]:
        factors, options = placement.overstrength, _options(placement)
        hardening = f", omega = {factors.hardening:g} and beta = {factors.compression:g}"
        if drift := _tested_drift(placement):
            given = {"omega": options.omega, "beta": options.beta}
            hardening = "".join(f", {name} = {value:g}" for name, value in given.items() if value) + (
                f", and the {' and '.join(name for name in given if not given[name])} that their law reaches in "
                f"growing cycles up to a story drift of {100 * drift:.3g}%, the larger of 2% and twice the design "
                "drift (see the table of BRBs)"
            )
        yield (
            f"BRB cores yield at {units.show(size.yield_stress, Kind.STRESS)} in histories and in the lower-bound "
            f"model; the upper-bound one has Ry = {factors.material:g}{hardening}. Both bounds are elastic-perfectly "
            "plastic."
        )
        if not placement.capacity.fatigue:
            yield (
                f"The cores of BRBs break after N = (range of strain/{BRB_CORE.breaking_range:g})^"
                f"(1/{BRB_CORE.exponent:g}) cycles, after Zsarnóczay and Vigh; replace that with the maker's curve."
            )

    def sizing_notes(self, placement: Placement) -> Iterator[str]:
        cores = _cores(placement)
        yield (
            f"Sized BRBs have cores of at least {cores.least_area * 1e6:.0f} mm2, which yield over "
            f"{cores.least_share:.0%} to {cores.most_share:.0%} of the length between work points."
        )

    def cautions(self, bays: Sequence[Bay]) -> Iterator[str]:
        """Cores that makers are not known to offer."""
        faults: dict[str, list[str]] = {}
        for bay in bays:
            for fault in _unusual(bay.placement):
                faults.setdefault(fault, []).append(bay.place)
        for fault, places in faults.items():
            yield f"BRBs that may not be on offer ({listed(places, 1)}): {fault}"

    def steel_volume(self, bay: Bay, size: Brace) -> float:
        return super().steel_volume(bay, size) * core_volume_factor(core_share(size.stiffness_factor))

    def casing_mass(self, bay: Bay, size: Brace) -> float:
        """The tube and its mortar, over the whole length between work points."""
        casing = _casing(bay, size, bay.device)
        per_length = STEEL_DENSITY * casing.steel_area + MORTAR_DENSITY * (casing.hollow - size.area)
        return len(bay.legs) * bay.leg_length * per_length


def _unusual(placement: Placement) -> Iterator[str]:
    size, cores = placement.size, _cores(placement)
    if size.area < cores.least_area * (1 - _ROUNDING):
        yield f"the core is below {cores.least_area * 1e6:.0f} mm2; enlarge it, or give the maker's `min_area`"
    if size.area > LARGEST_CORE:
        yield f"the core is above {LARGEST_CORE * 1e6:.0f} mm2, where a maker's tables end; ask one, or add braces"
    if core_share(size.stiffness_factor) < cores.least_share - _ROUNDING:
        yield (
            f"less than {cores.least_share:.0%} of the brace yields, which strains the core more; lengthen that, or "
            "give the maker's `min_core_share`"
        )
