"""The least stiffness of a new frame. Statics alone would leave a tall one, with viscous dampers, too soft to stand.

An oscillator of period T and height h has the stability coefficient

    theta = P delta / (V h) = g T^2 / (4 pi^2 h)

Members grow until that is at most 0.1, with h as 0.7 of the building's height. In each round the beams or the columns
grow, whichever buys more stiffness for its price, and only in the stories that drift most in the first mode.
"""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

import numpy as np

from dampframe.analysis.results import Modes
from dampframe.basics.errors import MechanismError
from dampframe.basics.units import GRAVITY
from dampframe.search.members import stacked
from dampframe.search.problem import Problem
from dampframe.search.trial import Sizes

MOST_STABILITY_COEFFICIENT = 0.1
_HEIGHT_SHARE = 0.7
_GROWTH = 1.25  # of a member's capacity in one round
_SOFT = 0.75  # of the largest drift of the first mode
_MOST_ROUNDS = 30


def longest_period(height: float) -> float:
    """In s, of a building of this height in m."""
    return 2 * math.pi * math.sqrt(MOST_STABILITY_COEFFICIENT * _HEIGHT_SHARE * height / GRAVITY)


def stiff_enough(problem: Problem, heights: Sequence[float], modes_of: Callable[[Sizes], Modes]) -> tuple[int, ...]:
    """The start's steps, raised as far as the first period asks, or as far as the ladders go."""
    ladders, sizes = problem.ladders, problem.start
    new = [number for number, ladder in enumerate(ladders) if ladder.stiffens and ladder.nature == "new"]
    columns = [number for number in new if any(ladders[number].stands_on)]
    beams = [number for number in new if number not in columns]

    def grown(sizes: Sizes, numbers: Sequence[int], stories: Collection[int]) -> Sizes:
        steps = list(sizes.steps)
        for number in numbers:
            if not ladders[number].stories.isdisjoint(stories):
                steps[number] = ladders[number].scaled(steps[number], _GROWTH)
        return replace(sizes, steps=stacked(ladders, steps))

    def stiffness_for_price(choice: Sizes) -> float:
        try:
            gain = modes_of(choice).first_period ** -2 - modes.first_period**-2
        except MechanismError:  # a frame that barely stands may fall under the added weight
            return -math.inf
        return gain / max(problem.cost(choice) - problem.cost(sizes), 1e-9)

    for _ in range(_MOST_ROUNDS if new else 0):
        try:
            modes = modes_of(sizes)
        except MechanismError:
            choices = [grown(sizes, new, range(len(heights)))]
        else:
            if modes.first_period <= longest_period(sum(heights)):
                break
            choices = [grown(sizes, numbers, _soft_stories(modes, heights)) for numbers in (beams, columns)]
        choices = [choice for choice in choices if choice.steps != sizes.steps]
        if not choices:
            break
        sizes = max(choices, key=stiffness_for_price) if len(choices) > 1 else choices[0]
    return sizes.steps


def _soft_stories(modes: Modes, heights: Sequence[float]) -> set[int]:
    shape = modes.first_shape
    if modes.is_whole:
        shape = np.hypot(shape, modes.shapes_y[modes.first_lateral])
    drifts = np.abs(np.diff(shape, prepend=0.0)) / heights
    return set(np.flatnonzero(drifts >= _SOFT * drifts.max()).tolist())
