"""The root of a function in a bracket, for the steps that every command takes: scipy.optimize is slow to import."""

from collections.abc import Callable


def root(function: Callable[[float], float], low: float, high: float, tolerance: float = 1e-12) -> float:
    """Where a function that changes sign between `low` and `high` is zero, by Ridders's method.

    Each round at least halves the bracket, so a jump through zero is found too.
    """
    at_low, at_high = function(low), function(high)
    if at_low * at_high > 0:
        raise ValueError(f"the function does not change sign between {low} and {high}")
    while at_low and at_high and high - low > tolerance + 1e-15 * abs(high):
        middle = (low + high) / 2
        at_middle = function(middle)
        spread = (at_middle**2 - at_low * at_high) ** 0.5
        guess = (
            middle + (middle - low) * at_middle / spread * (1 if at_low > 0 else -1) if 0 < spread < 1e150 else middle
        )
        for place, value in ((middle, at_middle), (guess, function(guess))):
            if low < place < high and (value > 0) == (at_low > 0):
                low, at_low = place, value
            elif low < place < high:
                high, at_high = place, value
    return float(low if abs(at_low) < abs(at_high) else high)


def bisected(is_too_low: Callable[[float], bool], low: float, high: float, halvings: int) -> tuple[float, float]:
    """The bracket round the value at which `is_too_low` ceases to hold, after so many `halvings`."""
    for _ in range(halvings):
        middle = (low + high) / 2
        if is_too_low(middle):
            low = middle
        else:
            high = middle
    return low, high
