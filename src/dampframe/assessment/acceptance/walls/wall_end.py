"""What the codes' equations need to know of a wall's end section. SI units; compression is positive."""

from dataclasses import dataclass

from dampframe.assessment.acceptance.rc_end import RcEnd, Values, confinement_effectiveness
from dampframe.basics.arrays import Array
from dampframe.structure.hoops import core_size
from dampframe.structure.sections import WallSection
from dampframe.structure.yield_rotation import ASSUMED_BAR_DIAMETER


@dataclass(frozen=True)
class WallEnd(RcEnd):
    """Its `tension` and `compression` bars are those of its ends, and its hoops the horizontal bars.

    `height` is that of the whole wall. `end_hoop_ratio` is rho_sx of the hoops round its ends, which have the
    `confinement`. It `is_confined` if they are enough for ASCE 41.
    """

    height: Values = 0.0
    end_hoop_ratio: Values = 0.0
    is_confined: Values = False

    @property
    def lever_arm(self) -> Values:
        return WallSection.LEVER_SHARE * self.depth


@dataclass(frozen=True, eq=False)
class WallDemands:
    """At each end, bent each way. The model's rotation is `elastic_share` of its `yield_rotation`, plus `plastic`.

    Its yield moment is `strength_ratio` times that of first yield. `least` and `most` are compressions, and zero in
    tension.
    """

    yield_rotation: Array
    elastic_share: Array
    plastic: Array
    strength_ratio: Array
    shear: Array
    least: Array
    most: Array


def wall_end(wall: WallSection, height: float) -> WallEnd:
    """Its shear span is the `height`, until a response gives one."""
    hoops = wall.end_hoops if wall.end_hoops and wall.end_hoops.seismic else None
    return WallEnd(
        width=wall.width,
        depth=wall.depth,
        effective_depth=wall.depth_to_end_bars,
        compression_cover=wall.end_length / 2,
        shear_span=height,
        concrete_strength=wall.concrete_strength,
        concrete_modulus=wall.modulus,
        bar_strength=wall.tension_strength,
        bar_modulus=wall.bar_modulus,
        bar_diameter=wall.end_diameter or ASSUMED_BAR_DIAMETER,
        tension=wall.end_area,
        compression=wall.end_area,
        web=wall.web_area,
        hoop_area=(wall.horizontal_ratio or 0.0) * wall.width,
        hoop_strength=wall.horizontal_strength,
        hoop_spacing=1.0,
        middle_spacing=1.0,
        confinement=_confinement(wall) if hoops else 0.0,
        seismic=bool(hoops),
        smooth=wall.smooth_bars,
        height=height,
        end_hoop_ratio=2 * hoops.bar_area / (wall.width * hoops.spacing) if hoops else 0.0,
        is_confined=bool(hoops) and _is_confined(wall),
    )


def _confinement(wall: WallSection) -> float:
    """EC8-3's alpha. Two legs run along the wall, and those across it are evenly spaced."""
    hoops = wall.end_hoops
    assert hoops
    across, along = wall.width - 2 * wall.cover, wall.end_length - 2 * wall.cover
    gaps_squared = 2 * across**2 + 2 * along**2 / (hoops.legs - 1)
    return confinement_effectiveness(hoops.spacing, *core_size(wall.end_zone, hoops), gaps_squared)


def _is_confined(wall: WallSection) -> bool:
    """Hoops at 8 db or closer, with 75% of ACI 318's Ash = 0.09 s bc fc/fyt each way."""
    hoops = wall.end_hoops
    assert hoops
    across, along = core_size(wall.end_zone, hoops)
    ratio = min(2 * hoops.bar_area / across, hoops.area / along) / hoops.spacing
    is_close = hoops.spacing <= 8 * (wall.end_diameter or ASSUMED_BAR_DIAMETER) + 1e-9
    return is_close and ratio >= 0.75 * 0.09 * wall.concrete_strength / hoops.strength
