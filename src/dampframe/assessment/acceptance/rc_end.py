"""What the codes' equations need to know of an RC member's end. SI units; compression is positive."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import Any, Self, TypeVar

import numpy as np

from dampframe.basics.tables import Column
from dampframe.basics.units import MPA, Kind
from dampframe.structure import jackets, laps, wraps
from dampframe.structure.hoops import core_size, cross_legs
from dampframe.structure.sections import Hoops, RcSection

Values = Any
"""A number, or an array of them: the equations serve one end and all ends alike."""
End = TypeVar("End", bound="RcEnd")


@dataclass(frozen=True)
class RcEnd:
    """An end that is bent one way, with the symbols that the equations use."""

    width: Values  # b
    depth: Values  # h
    effective_depth: Values  # d
    compression_cover: Values  # d', to the centre of the bars
    shear_span: Values  # Lv = M/V
    concrete_strength: Values  # fc
    concrete_modulus: Values  # Ec
    bar_strength: Values  # fy
    bar_modulus: Values  # Es
    bar_diameter: Values  # db
    tension: Values  # As, the area of the bars in tension
    compression: Values  # As'
    web: Values  # the area of the bars between those
    hoop_area: Values  # Asw, of all legs of a set
    hoop_strength: Values  # fyw
    hoop_spacing: Values  # s
    middle_spacing: Values  # s between the member's ends
    confinement: Values  # EC8-3's alpha; zero unless the hoops are `seismic`
    seismic: Values
    smooth: Values = False
    lap_length: Values = 0.0  # lo; zero without a lap at this end
    lap_diameter: Values = 1.0  # db in the lap
    lap_hooks: Values = True
    development_length: Values = 1.0  # ACI 318's ld
    held_by_hoops: Values = 0.0  # the lap's alpha_l
    held_by_wrap: Values = 0.0  # the same, of a wrap
    has_jacket: Values = False
    is_enlarged: Values = False  # by a jacket that goes through the floors
    is_wrapped_round: Values = False  # and not with a U
    wrap_thickness: Values = 0.0  # tf, of all plies; zero without a wrap
    wrap_modulus: Values = 0.0  # Ef
    wrap_strength: Values = 0.0  # ffu
    wrap_radius: Values = 0.0  # R, of the corners
    wrap_height: Values = 1.0
    wrap_share: Values = 0.0  # the wrap's alpha
    wrap_pressure: Values = 0.0  # rho_f f

    @property
    def area(self) -> Values:
        return self.width * self.depth

    @property
    def effective_area(self) -> Values:
        return self.width * self.effective_depth

    @property
    def lever_arm(self) -> Values:
        """z = d - d'."""
        return self.effective_depth - self.compression_cover

    @property
    def root_strength(self) -> Values:
        """sqrt(fc) with fc in MPa, as a stress in Pa."""
        return np.sqrt(self.concrete_strength * MPA)

    @property
    def hoop_ratio(self) -> Values:
        """Asw/(b s): EC8-3's rho_sx, and ASCE 41's rho_t."""
        return self.hoop_area / (self.width * self.hoop_spacing)

    @property
    def bar_area(self) -> Values:
        return self.tension + self.compression + self.web

    @property
    def is_lapped(self) -> Values:
        return np.greater(self.lap_length, 0)

    @property
    def has_ribbed_lap(self) -> Values:
        return self.is_lapped & np.logical_not(self.smooth)

    @property
    def jacket_factor(self) -> Values:
        """On the shear strength."""
        return np.where(self.has_jacket, jackets.SHEAR_FACTOR, 1.0)

    @property
    def middle(self) -> "RcEnd":
        """The same section with the hoops that lie between the member's ends."""
        return replace(self, hoop_spacing=self.middle_spacing)

    def axial_ratio(self, axial_load: Values) -> Values:
        """nu = N/(b h fc)."""
        return axial_load / (self.area * self.concrete_strength)

    def size_steps(self, axial_load: Values) -> Iterator[Column]:
        """What every check by hand starts from."""
        yield Column("b", self.width, Kind.DIMENSION)
        yield Column("h", self.depth, Kind.DIMENSION)
        yield Column("d", self.effective_depth, Kind.DIMENSION)
        yield Column("Lv", self.shear_span, Kind.DIMENSION)
        yield Column("N", axial_load, Kind.FORCE)
        yield Column("fc", self.concrete_strength, Kind.STRESS)

    def shear_steps(self, axial_load: Values) -> Iterator[Column]:
        """Those, and the hoops."""
        yield from self.size_steps(axial_load)
        yield Column("Asw", self.hoop_area, Kind.AREA)
        yield Column("fyw", self.hoop_strength, Kind.STRESS)
        yield Column("s", self.hoop_spacing, Kind.DIMENSION)

    def divided(self, concrete: Values, steel: Values) -> Self:
        """With its strengths divided by these factors."""
        return replace(
            self,
            concrete_strength=self.concrete_strength / concrete,
            bar_strength=self.bar_strength / steel,
            hoop_strength=self.hoop_strength / steel,
        )


def rc_end(section: RcSection, hoops: Hoops, shear_span: float, sign: int, *, is_beam: bool) -> RcEnd:
    """For a moment of this sign. A beam's tension bars lie in a face's outer quarter, a column's its outer row."""
    if is_beam:
        areas = {side: section.face_area(side) for side in (1, -1)}
        depths = {side: section.effective_depth(side) for side in (1, -1)}
    else:
        areas = {side: section.outer_area(side) for side in (1, -1)}
        depths = {side: section.depth / 2 + max(side * layer.offset for layer in section.layers) for side in (1, -1)}
    return RcEnd(
        width=section.width,
        depth=section.depth,
        effective_depth=depths[-sign],
        compression_cover=section.depth - depths[sign],
        shear_span=shear_span,
        concrete_strength=section.concrete_strength,
        concrete_modulus=section.modulus,
        bar_strength=section.bar_strength,
        bar_modulus=section.bar_modulus,
        bar_diameter=max(section.layers, key=lambda layer: -sign * layer.offset).diameter,
        tension=areas[-sign],
        compression=areas[sign],
        web=max(0.0, sum(layer.area for layer in section.layers) - sum(areas.values())),
        hoop_area=hoops.area,
        hoop_strength=hoops.strength,
        hoop_spacing=hoops.spacing,
        middle_spacing=hoops.middle_spacing,
        confinement=_confinement(section, hoops) if hoops.seismic else 0.0,
        seismic=hoops.seismic,
        smooth=section.smooth_bars,
        has_jacket=bool(section.jacket),
        is_enlarged=section.is_enlarged,
        **_lap(section),
        **_wrap(section),
    )


def _lap(section: RcSection) -> dict[str, Values]:
    if not (section.lap and section.is_at_lap):
        return {}
    return {
        "lap_length": section.lap.length,
        "lap_diameter": laps.largest_diameter(section),
        "lap_hooks": section.lap.hooks,
        "development_length": laps.development_length(section),
        "held_by_hoops": laps.held_by_hoops(section),
        "held_by_wrap": laps.held_by_wrap(section),
    }


def _wrap(section: RcSection) -> dict[str, Values]:
    if not (wrap := section.wrap):
        return {"wrap_height": section.depth}
    return {
        "is_wrapped_round": wrap.is_closed,
        "wrap_thickness": wrap.thickness,
        "wrap_modulus": wrap.modulus,
        "wrap_strength": wrap.strength,
        "wrap_radius": wrap.corner_radius,
        "wrap_height": wrap.height or section.depth,
        "wrap_share": wraps.confined_share(section),
        "wrap_pressure": wraps.nominal_pressure(section),
    }


def stacked(ends: list[End]) -> End:
    """Many ends of one class as one of arrays."""
    kind: Any = type(ends[0]) if ends else RcEnd
    return kind(*(np.array([getattr(end, field.name) for end in ends]) for field in fields(kind)))


def confinement_effectiveness(spacing: float, core_width: float, core_depth: float, gaps_squared: float) -> float:
    """EC8-3, Eq. A.2, confirmed: alpha = (1 - s/(2 b0)) (1 - s/(2 h0)) (1 - sum(bi^2)/(6 b0 h0)).

    `gaps_squared` is sum(bi^2), of the distances between the bars that hoops hold.
    """
    across = max(1 - spacing / (2 * core_width), 0.0)
    along = max(1 - spacing / (2 * core_depth), 0.0)
    in_section = max(1 - gaps_squared / (6 * core_width * core_depth), 0.0)
    return across * along * in_section


def _confinement(section: RcSection, hoops: Hoops) -> float:
    """Each leg holds a bar at both its ends, and the legs are evenly spaced."""
    across, along = section.width - 2 * section.cover, section.depth - 2 * section.cover
    # The sum of the squared gaps between held bars, on each pair of faces.
    on_width = 2 * across**2 / (hoops.legs - 1)
    on_depth = 2 * along**2 / (cross_legs(section, hoops) - 1)
    gaps_squared = on_width + on_depth
    return confinement_effectiveness(hoops.spacing, *core_size(section, hoops), gaps_squared)
