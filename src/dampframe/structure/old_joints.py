"""The moment-rotation line of an RC joint without hoops, after O'Reilly (2016), who fitted it for smooth hooked bars.

hc is the column's depth and hb the beam's; jd is the beam's lever arm, H the story's height and N the compression
from the column above. The principal tension is pt = kappa sqrt(fc), in MPa. Confirmed in open code, but for roofs.
"""

import math
from typing import Literal

from dampframe.structure.laws import Point
from dampframe.structure.sections import RcSection

JointPlace = Literal["interior", "exterior", "roof"]

# The rotation and kappa: at cracking, at the peak's end, and at last.
_INTERIOR = ((0.0002, 0.29), (0.009, 0.42), (0.020, 0.42))
_EXTERIOR = ((0.0002, 0.132), (0.0132, 0.132), (0.027, 0.053))


def joint_corners(
    place: JointPlace, column: RcSection, beam: RcSection, height: float, compression: float
) -> tuple[Point, ...]:
    """M = pt bj hc (H jd/(H - jd)) (r + sqrt(r^2 + 1 + N/(pt bj hc))), with r = hb/2hc, or 0 in an interior joint.

    At a roof 2 jd takes the place of the term with H.
    """
    area = joint_width(column, beam) * column.depth
    arm = lever_arm(beam)
    lever = 2 * arm if place == "roof" else height * arm / (height - arm)
    r = 0.0 if place == "interior" else beam.depth / (2 * column.depth)

    def moment(kappa: float) -> float:
        principal_stress = kappa * math.sqrt(column.concrete_strength / 1e6) * 1e6
        tension = principal_stress * area
        prestress = max(compression, 0.0) / tension
        return tension * lever * (r + math.sqrt(r**2 + 1 + prestress))

    corners = _INTERIOR if place == "interior" else _EXTERIOR
    return tuple((rotation, moment(kappa)) for rotation, kappa in corners)


def joint_width(column: RcSection, beam: RcSection) -> float:
    """bj: the wider member's width, up to the narrower one's plus hc/2."""
    narrow, wide = sorted((column.width, beam.width))
    return min(wide, narrow + column.depth / 2)


def lever_arm(beam: RcSection) -> float:
    """jd = 0.9 d, with the mean d of the two faces."""
    if not (beam.face_area(1) and beam.face_area(-1)):
        return 0.9 * (beam.depth - beam.cover)
    return 0.9 * (beam.effective_depth(1) + beam.effective_depth(-1)) / 2
