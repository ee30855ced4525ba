"""Each beam along its span, under gravity and what the devices put on it.

An end that can yield may give way until the span breaks, in a mechanism with a third hinge at the share s of the span.
With M0 the moment there if such ends were pins, Ms the strength there and Ma, Mb the ends' strengths the other way:

    M = M0 Ms / (Ms + (1 - s) Ma + s Mb)

The ratio is the factor by which M and the axial force N together exceed the section's N-M curve. A beam that
carries a column is no span between two supports, so its ends may not give way.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np

from dampframe.analysis.response import SAGGING
from dampframe.analysis.results import Response
from dampframe.assessment.histories.element_demands import whole_beams
from dampframe.assessment.loadings import Loading, Loadings, factor_in_words
from dampframe.assessment.verdict import Check
from dampframe.basics.arrays import Array
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind, UnitSystem
from dampframe.mesh.model import Model
from dampframe.structure.building import Building
from dampframe.structure.interaction import Interaction, interaction
from dampframe.structure.sections import SteelSection
from dampframe.structure.transfers import carrying_beams

_LABEL = "Beams, axial force and span moment over strength"
_STATIONS = np.linspace(0, 1, 12)  # along each piece; each half has the bars of its end
_SIDES = (_STATIONS > 0.5).astype(int)
_SIGNS = (1, -1)


@dataclass(frozen=True)
class SpanDemand:
    """A piece of a beam at its worst place: the ratio, the tension, and the moment with its sign."""

    ratio: float
    tension: float
    moment: float
    curve: Interaction


class BeamSpans:
    """The whole beams of a model whose strength is known, each as its pieces from the left."""

    def __init__(self, building: Building, model: Model) -> None:
        self._model = model
        self._carrying = {beam.name for frame in building.frames for beam in carrying_beams(frame)}
        self._curves: dict[int, tuple[Interaction, Interaction]] = {}
        for index, member in enumerate(building.members):
            if member.role == "beam":
                halves = (member if member.ends[side].stub else member.at_end(side) for side in (0, 1))
                start, end = (interaction(half.section) for half in halves)
                if start and end:
                    self._curves[index] = start, end
        self._runs = [run for run in whole_beams(building, model) if all(piece in self._curves for piece in run)]
        self._strengths = {  # end, and positive or negative moment
            index: np.array([curve.moment(0.0, _SIGNS) for curve in curves]) for index, curves in self._curves.items()
        }

    @property
    def pieces(self) -> list[int]:
        return [piece for run in self._runs for piece in run]

    def demands(self, state: Response) -> dict[int, SpanDemand]:
        """By piece, in one static state."""
        return {piece: demand for run in self._runs for piece, demand in self._of_run(run, state)}

    def _of_run(self, run: list[int], state: Response) -> Iterator[tuple[int, SpanDemand]]:
        free_moments, of_ends = self._with_ends_released(run, state)
        for piece, moments, end_strengths in zip(run, free_moments, of_ends, strict=True):
            tension = float(state.member_axial[piece])
            strengths = self._strengths[piece][_SIDES]  # Ms (station, sign)
            found = []
            for column, sign in enumerate(_SIGNS):
                usages = np.maximum(sign * moments, 0.0) / (strengths[:, column] + end_strengths[:, column])
                worst = int(np.argmax(usages))
                moment = sign * float(usages[worst] * strengths[worst, column])
                curve = self._curves[piece][_SIDES[worst]]
                found.append(SpanDemand(curve.usage(-tension, moment), tension, moment, curve))
            yield piece, max(found, key=lambda demand: demand.ratio)

    def _with_ends_released(self, run: list[int], state: Response) -> tuple[Array, Array]:
        """M0 (piece, station), and (1 - s) Ma + s Mb (piece, station, sign) of the ends that may give way."""
        elements = self._model.member_elements
        lengths = self._model.members.length[run]
        distances = np.cumsum(lengths)[:, None] + np.outer(lengths, _STATIONS - 1)
        shares = distances / lengths.sum()  # s
        free_moments = np.array([self._moments(piece, state) for piece in run])
        end_strengths = np.zeros((*free_moments.shape, 2))
        may_give_way = self._carrying.isdisjoint(elements[piece].name for piece in run)
        for piece, side, weights in ((run[0], 0, 1 - shares), (run[-1], 1, shares)):
            member = elements[piece].member
            if may_give_way and member.can_yield(side):
                free_moments -= weights * SAGGING[side] * state.member_moment[piece, side]
                if hinge := interaction(member.at_end(side).section):
                    end_strengths += weights[..., None] * hinge.moment(0.0, _SIGNS[::-1])
        return free_moments, end_strengths

    def _moments(self, piece: int, state: Response) -> Array:
        """The sagging moment at the stations."""
        element = self._model.member_elements[piece]
        start, end = SAGGING * state.member_moment[piece]
        load = -element.transverse_load / element.count
        line = start + (end - start) * _STATIONS
        parabola = load * element.length**2 * _STATIONS * (1 - _STATIONS) / 2
        return np.asarray(line + parabola)


def span_check(
    building: Building,
    model: Model,
    loadings: Loadings,
    units: UnitSystem,
    confidence_factor: float = 1.0,
    awaiting_bars: Collection[str] = (),
) -> tuple[Check, Table] | None:
    """The check `beam_span` on the statics, with its table. None if no beam has a known strength.

    A piece that is `awaiting_bars` at a device is left out if it needs them.
    """
    spans, names = BeamSpans(building, model), model.names[: model.member_count]
    demands = {state: spans.demands(state) for state in loadings.statics}

    def worst_of(piece: int) -> SpanDemand:
        return max((by_piece[piece] for by_piece in demands.values()), key=lambda demand: demand.ratio)

    def needs_its_bars(piece: int) -> bool:
        return names[piece] in awaiting_bars and confidence_factor * worst_of(piece).ratio > 1

    if not (pieces := [piece for piece in spans.pieces if not needs_its_bars(piece)]):
        return None

    def ratios_in(loading: Loading) -> Array:
        ratios = np.full(len(names), np.nan)
        if isinstance(loading, Response) and loading in demands:
            ratios[pieces] = [demands[loading][piece].ratio for piece in pieces]
        return ratios

    check = loadings.check(
        "beam_span", _LABEL, names, ratios_in, {"span": [names[piece] for piece in pieces]}, confidence_factor
    )
    assert check.usage
    is_swayed = len(loadings.statics) > 1
    basis = "statics, with the devices at their upper bound" if is_swayed else "statics, under gravity"
    basis += factor_in_words(confidence_factor)
    check = replace(check, basis=basis, complete=check.complete or not is_swayed, usage=replace(check.usage, runs=None))
    worst = {piece: worst_of(piece) for piece in pieces}
    if check.status == "failed":
        piece = names.index(check.where)
        check = replace(check, remark=_failure(building, piece, worst[piece], units))
    tensions = np.array([[by_piece[piece].tension for piece in pieces] for by_piece in demands.values()])
    return check, _table(names, worst, tensions, confidence_factor)


def _failure(building: Building, piece: int, demand: SpanDemand, units: UnitSystem) -> str:
    member = building.members[piece]
    strength = units.show(float(demand.curve.moment(0.0, demand.moment)), Kind.MOMENT)
    loads = [f"a span moment of {units.show(abs(demand.moment), Kind.MOMENT)}, where it has {strength}"]
    remedy = (
        "Give it a heavier section" if isinstance(member.section, SteelSection) else "Give it more bars or a `jacket`"
    )
    if abs(demand.tension) > 1e-6 * demand.curve.tension_limit:
        way = "tension" if demand.tension > 0 else "compression"
        limit = demand.curve.tension_limit if demand.tension > 0 else demand.curve.compression_limit
        force = units.show(abs(demand.tension), Kind.FORCE)
        loads.insert(0, f"{force} of {way}, where it has {units.show(limit, Kind.FORCE)}")
        if building.devices:
            remedy += ", or spread the devices over more bays"
    return f"The beam at {member.name} takes {', and '.join(loads)}. {remedy}."


def _table(names: tuple[str, ...], worst: dict[int, SpanDemand], tensions: Array, confidence_factor: float) -> Table:
    """`tensions` are by static state and piece."""
    demands = worst.values()
    limits = [span.curve.tension_limit if span.tension >= 0 else -span.curve.compression_limit for span in demands]
    columns = [
        Column("Member", [names[piece] for piece in worst]),
        Column("Axial force", [span.tension for span in demands], Kind.FORCE),
        Column("Axial strength", limits, Kind.FORCE),
        Column("Span moment", [span.moment for span in demands], Kind.MOMENT),
        Column("Bending strength", [float(span.curve.moment(0.0, span.moment)) for span in demands], Kind.MOMENT),
        Column(
            "Moment on the curve",
            [abs(span.moment) / span.ratio if span.ratio else 0.0 for span in demands],
            Kind.MOMENT,
        ),
        Column("Checked ratio", [confidence_factor * span.ratio for span in demands], Kind.NUMBER),
        Column("Largest tension", tensions.max(axis=0, initial=0.0), Kind.FORCE),
        Column("Largest compression", (-tensions).max(axis=0, initial=0.0), Kind.FORCE),
    ]
    note = (
        "Tension and sagging are positive. Each strength is that of the cross-section under this force alone, and the "
        "ratio is that of both together: scaled down by it, they lie on the N-M curve. It includes the confidence "
        "factor. Ends that can yield take their share of the moment first, unless the beam carries a column. The "
        "largest forces are those of any state: design the collectors and their connections for them."
    )
    return Table("beam_spans", "Beams under gravity and the devices' upper-bound forces", columns, note)
