"""The cheapest design near the anchor that the forecast allows: a small mixed-integer program.

Option o moves the coordinates by m_o, and adds the share c_o to the cost. It is taken with the weight w_o. Row r has
the slopes g_r, and may exceed its aim by t_r at a high price p_r, so that there is always an answer:

    minimize    sum of (c_o + 0.002 |m_o|) w_o  +  sum of p_r t_r
    subject to  sum of (g_r . m_o) w_o - t_r <= the room of row r
                sum of w_o <= 1                 over the options of each unknown
                sum of w_o <= a few             over the options that leap over a gap, beyond their reach
                w_o >= 0, t_r >= 0, and w_o is 0 or 1 if the option is whole

If all options are whole, a further row for each design that was tried forbids just its weights.
"""

from collections.abc import Sequence

import numpy as np

from dampframe.basics.arrays import Array, Indices
from dampframe.basics.errors import InputError
from dampframe.search.problem import Problem
from dampframe.search.trading.forecast import Observation, UsageForecast
from dampframe.search.trading.unknowns import SizeOption, Unknowns
from dampframe.search.trial import Sizes
from dampframe.search.usage import WEAR

_PRICE_OF_MOVING = 0.002
_PRICE_OF_EXCESS, _DRIFT_WEIGHT = 30.0, 3.0  # where not all can be met, other checks are given up before the drift
_FEWEST_LEAPS, _USUAL_GAP = 2, 0.15
_NO_WEAR = -10.0  # the change of y for dampers that are taken out
_SOLVER_LIMITS = {"mip_rel_gap": 0.02, "node_limit": 50}


def price_of_excess(check: str) -> float:
    """p, in designs' costs."""
    return _PRICE_OF_EXCESS * (_DRIFT_WEIGHT if check == "drift" else 1.0)


def best_step(
    problem: Problem,
    unknowns: Unknowns,
    anchor: Observation,
    forecast: UsageForecast,
    reach: Array,
    aims: Array,
    tried: Sequence[Array],
) -> Sizes:
    """Each coordinate has its `reach`, and each of the forecast's rows its aim. `tried` has designs' coordinates."""
    near = anchor.trial.sizes
    options, costs = _priced(problem, near, unknowns.options(near, reach))
    if not options:
        return near
    moves = np.array([unknowns.coordinates(option.sizes) - anchor.coordinates for option in options])
    lengths = np.abs(moves).max(axis=1)
    effects = forecast.slopes @ moves.T + _NO_WEAR * _ends_wear(problem, forecast, near, options)

    owners = np.array([option.unknown for option in options])
    of_each_unknown = owners == np.unique(owners)[:, None]
    is_whole = np.array([option.is_whole for option in options])
    is_leap = is_whole & (lengths > reach[owners])
    most_leaps = max(_FEWEST_LEAPS, round(reach.sum() / _USUAL_GAP))

    room = forecast.room(aims)
    worst_effects = sum(effects[:, own].max(axis=1, initial=0.0) for own in of_each_unknown)
    can_bind = worst_effects > room
    excess_prices = np.array([price_of_excess(row.check) for row in forecast.rows])
    earlier = [each - anchor.coordinates for each in tried] if is_whole.all() else []
    repeats, most_repeats = _no_repeats(moves, owners, earlier)
    weights = _solved(
        np.r_[costs + _PRICE_OF_MOVING * lengths, excess_prices[can_bind]],
        np.vstack([effects[can_bind], of_each_unknown, is_leap, repeats]),
        np.r_[room[can_bind], np.ones(len(of_each_unknown)), most_leaps, most_repeats],
        is_whole,
    )
    return unknowns.mixed(near, options, weights)


def _priced(problem: Problem, near: Sizes, options: Sequence[SizeOption]) -> tuple[list[SizeOption], Array]:
    """The options that can be built, and c of each."""
    possible, added = [], []
    present = problem.cost(near)
    for option in options:
        try:
            added.append(problem.cost(option.sizes) - present)
        except InputError:
            continue
        possible.append(option)
    return possible, np.divide(added, max([present, *added]) or 1.0)


def _ends_wear(problem: Problem, forecast: UsageForecast, near: Sizes, options: Sequence[SizeOption]) -> Array:
    """For each row and option: whether the row is the wear of dampers that the option takes out."""
    ends = np.zeros((len(forecast.rows), len(options)))
    for column, option in enumerate(options):
        for number in np.flatnonzero((near.strengths > 0) & (option.sizes.strengths == 0)).tolist():
            group = problem.groups[number]
            ends[:, column] += [row.check in WEAR and row.story == group.story for row in forecast.rows]
    return ends


def _no_repeats(moves: Array, owners: Indices, earlier: Sequence[Array]) -> tuple[Array, Array]:
    """Rows and bounds that keep the options from adding up to one of the `earlier` moves.

    The n options that make such a move count +1 and all others -1, and their sum must stay below n.
    """
    own_moves = moves[np.arange(len(owners)), owners]
    rows, bounds = [], []
    for move in earlier:
        is_part = np.isclose(own_moves, move[owners], atol=1e-4)
        if np.allclose(is_part @ moves, move, atol=1e-4):
            rows.append(np.where(is_part, 1.0, -1.0))
            bounds.append(is_part.sum() - 1.0)
    return np.reshape(rows, (len(rows), len(owners))), np.array(bounds)


def _solved(prices: Array, matrix: Array, bounds: Array, is_whole: Array) -> Array:
    """The weights w. The `prices` are those of w and then of t, and the first rows of the `matrix` each have a t."""
    from scipy.optimize import LinearConstraint, milp

    excesses = len(prices) - len(is_whole)
    limits = LinearConstraint(np.hstack([matrix, -np.eye(len(matrix), excesses)]), ub=bounds)
    integrality = np.r_[is_whole, np.zeros(excesses)]
    found = milp(prices, constraints=limits, integrality=integrality, options=dict(_SOLVER_LIMITS))
    if found.x is None:
        return np.zeros(len(is_whole))
    weights = found.x[: len(is_whole)]
    return np.where(is_whole, np.round(weights), weights)
