"""The recipe that cuts a 3D model into frames, finds its floors, and carries its gravity to those frames."""

from dataclasses import dataclass, field

import numpy as np

from dampframe.basics.errors import InputError
from dampframe.exchange.findings import ImportFindings
from dampframe.exchange.spatial.cut import Cut
from dampframe.exchange.spatial.floor_bodies import at_corners, floor_bodies
from dampframe.exchange.spatial.framing import Framing, LoadPaths
from dampframe.exchange.spatial.levels import Levels, find_levels
from dampframe.exchange.spatial.lines import main_angle
from dampframe.exchange.spatial.loads import Loads
from dampframe.exchange.spatial.model import Node, SpatialModel
from dampframe.exchange.spatial.perched import judge_missing_stories, judge_perched
from dampframe.exchange.spatial.periods import spatial_periods
from dampframe.exchange.spatial.planes import parallel_frames
from dampframe.exchange.spatial.seats import Seat, caution_seated, find_seats, pass_on_loads
from dampframe.exchange.spatial.slabs import Outlines
from dampframe.exchange.spatial.takedown import take_down
from dampframe.exchange.spatial.weights import Lumps
from dampframe.exchange.spatial.whole import whole_cut
from dampframe.structure.floor_geometry import Body

_NEGLIGIBLE = 0.02  # of a period


@dataclass(frozen=True, eq=False)
class Framed:
    """A 3D model's frames and floors. `gravity` lies on those frames, and `seats` hold some of their columns."""

    cut: Cut
    levels: Levels
    bodies: list[Body]
    gravity: Loads
    seats: dict[Node, Seat] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Cutting:
    """`gravity` lies on the beams and the joints, and `weight` is all of it."""

    model: SpatialModel
    outlines: Outlines
    masses: Lumps
    gravity: Loads
    weight: float

    def one_direction(self, findings: ImportFindings, axis: int) -> Framed:
        """Columns on crossing beams are loads if they are light. If they are not, springs hold them."""
        trial = ImportFindings(findings.path)
        cut = parallel_frames(trial, self.model, axis)
        try:
            framed = self._parallel(trial, cut, {})
            trial.stop_if_refused()
        except InputError:
            seats = find_seats(findings, self.model, cut.perched, axis, self.gravity) if cut.perched else {}
            caution_seated(findings, cut.perched, seats)
            return self._parallel(findings, parallel_frames(findings, self.model, axis, seats), seats)
        findings.adopt(trial)
        return framed

    def whole(self, findings: ImportFindings, form: str | None) -> Framed:
        """`form` is "regular" or "general" if the user asks for such frames."""
        model, main = self.model, main_angle(self.model)
        paths = LoadPaths(model, main)
        plain, propped = paths.framing(propped=False), paths.framing(propped=True)
        met = {node for bar in propped.bars for node in model.nodes_on(bar)}
        met |= {node for link in model.links.values() for node in model.nodes_on(link)}
        if not met:
            findings.stop_if_refused()
            raise InputError(f"{findings.path}: has no column, wall or brace on a support; check the model")
        levels = find_levels(findings, model, met, (0, 1), self.outlines, self.masses)
        bodies = floor_bodies(model, at_corners(model, self.masses, self.outlines), levels)
        _note_inertia(findings, bodies, floor_bodies(model, self.masses, levels))
        framing = propped if form == "general" else self._chosen(findings, plain, propped, levels, bodies, form)
        cut = whole_cut(findings, model, framing, levels, main)
        return Framed(cut, levels, bodies, self._carried(findings, cut, levels, {}))

    def _chosen(
        self,
        findings: ImportFindings,
        plain: Framing,
        propped: Framing,
        levels: Levels,
        bodies: list[Body],
        form: str | None,
    ) -> Framing:
        """Beams from a column to a girder make general frames of both, so they count only where they matter."""
        if len(plain.bars) == len(propped.bars):
            return propped
        without, within = (
            spatial_periods(self.model, levels, bodies, framing.bars, with_beams_torsion=False)
            for framing in (plain, propped)
        )
        if without is None or within is None:
            return plain if form == "regular" else propped
        change = float(np.abs(without / within - 1).max())
        if change > _NEGLIGIBLE and form != "regular":
            findings.note(
                f"Beams from columns to girders shorten the periods by up to {change:.1%}, so they are in the frames. "
                "Those of such beams and girders are general; --frames regular leaves the beams out."
            )
            return propped
        left_out = (
            f"Leaving out the beams from columns to girders lengthens the periods by up to {change:.1%}, and they are "
            "not checked; --frames general keeps them"
        )
        if change > _NEGLIGIBLE:
            findings.caution(left_out)
        else:
            findings.note(f"{left_out}.")
        return plain

    def _parallel(self, findings: ImportFindings, cut: Cut, seats: dict[Node, Seat]) -> Framed:
        levels = find_levels(findings, self.model, cut.nodes(self.model), cut.axes, self.outlines, self.masses)
        bodies = floor_bodies(self.model, self.masses, levels)
        return Framed(cut, levels, bodies, self._carried(findings, cut, levels, seats), seats)

    def _carried(self, findings: ImportFindings, cut: Cut, levels: Levels, seats: dict[Node, Seat]) -> Loads:
        """Walls across a single direction keep what rests on them."""
        model, gravity = self.model, Loads()
        gravity.add(self.gravity, 1.0)
        walls = [bar for bar in cut.carried if bar.kind != "frame" and cut.axis is not None]
        held = cut.nodes(model) | {node for bar in walls for node in model.nodes_on(bar)}
        passing = take_down(findings, model, cut.carried, held, gravity)
        if seats:
            pass_on_loads(findings, model, seats, cut.carried, held, gravity)
        judge_perched(findings, model, cut.perched, passing, self.weight)
        judge_missing_stories(findings, cut.perched, self.masses, levels.heights)
        return gravity


def _note_inertia(findings: ImportFindings, bodies: list[Body], evenly: list[Body]) -> None:
    excess = max(
        (body.inertia / even.inertia - 1 for body, even in zip(bodies, evenly, strict=True) if even.inertia),
        default=0.0,
    )
    if excess > 0.005:
        values = ", ".join(f"{body.inertia:.4g}" for body in evenly)
        findings.note(
            f"The slabs' mass lies at the corners of their bays, as in a model whose slabs are not meshed finer. That "
            f"makes the rotary mass up to {excess:.0%} larger; even slabs have floor_inertia = [{values}]."
        )
