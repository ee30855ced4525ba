"""An infill that stops below the beam, as struts from joint to joint.

The column that sways into the infill is held at the infill's top, and bends over the free height l above it. The struts
carry what that adds to a column of the clear height h, in series with the infill:

    strength   2 M (1/l - 1/h)            stiffness   12 EI (1/l^3 - 1/h^3)
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from dampframe.structure.infills import Infill, Panel, opening_factor, scaled_law
from dampframe.structure.interaction import interaction
from dampframe.structure.laws import Point, Strut
from dampframe.structure.sections import Section

AXIAL_SHARE = 0.1  # of the squash load: the compression under which M is taken


def infill_panel(clear: Panel, free_height: float) -> Panel:
    """The panel of the infill alone, as if its story ended with it."""
    return replace(clear, story_height=clear.story_height - free_height, height=clear.height - free_height)


def added_strength(columns: Sequence[Section], clear_height: float, free_height: float) -> float:
    """2 M (1/l - 1/h), in N, of the stronger column; without a limit if a section's strength is not known."""
    moment = max(_mean_strength(column) for column in columns)
    return 2 * moment * (1 / free_height - 1 / clear_height)


def _mean_strength(column: Section) -> float:
    """M, as the mean of both signs."""
    curve = interaction(column)
    if not curve:
        return math.inf
    compression = AXIAL_SHARE * curve.compression_limit
    return float(curve.moment(compression, sign=[1, -1]).mean())


def added_stiffness(rigidity: float, clear_height: float, free_height: float) -> float:
    """12 EI (1/l^3 - 1/h^3), in N/m: a column with fixed ends that bends over l, less one that bends over h."""
    return 12 * rigidity * (1 / free_height**3 - 1 / clear_height**3)


def limited_by(infill: Infill) -> str:
    """What sets the strength of its struts: the infill's own way to fail, or the columns above it."""
    own_lever = infill_panel(infill.panel, infill.free_height).lever
    own_shear = infill.solid.strength * opening_factor(infill.opening) * own_lever
    _, peak_force = infill.law.peak
    is_less = peak_force * infill.panel.lever < (1 - 1e-9) * own_shear
    return "bending of the short column" if infill.free_height and is_less else infill.solid.mode


def in_series(infill: Strut, clear: Panel, free_height: float, columns: Sequence[Section]) -> Strut:
    """The law of a strut across the whole story, from that of one across the `infill_panel`."""
    own_lever = infill_panel(clear, free_height).lever
    limit = added_strength(columns, clear.height, free_height) / own_lever
    _, peak_force = infill.peak
    limited = scaled_law(infill, min(limit / peak_force, 1.0))
    column_stiffness = added_stiffness(clear.column_rigidity, clear.height, free_height)

    def across_story(corner: Point, bending_force: float) -> Point:
        """A corner of the envelope, with the column's bending under a force of the infill's strut."""
        shortening, force = corner
        sway = shortening / own_lever + bending_force * own_lever / column_stiffness
        shear = force * own_lever
        return sway * clear.lever, shear / clear.lever

    cracking, peak, residual = limited.envelope
    shortening, cracking_strength = across_story(cracking, cracking[1])
    return Strut(
        cracking_strength / shortening,
        cracking_strength,
        across_story(peak, peak[1]),
        across_story(residual, peak[1]),  # the column stays bent past the peak
    )
