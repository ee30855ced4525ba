"""The laws of a model, with their constants and states in blocks of memory.

The engine calls a law by the address of its machine code. So each law is compiled alone, when a model first has it.
"""

import importlib
from collections.abc import Sequence
from functools import cache
from typing import Any

import numba
import numpy as np
from numba import carray

from dampframe.compiled.laws import MODULES, Values
from dampframe.compiled.records import LAW
from dampframe.compiling import jit

_Shape = tuple[tuple[str, int], ...]


class LawTable:
    """`entries` has a `records.LAW` for each law. `states` has two rows: the committed states and the trial ones.

    The entries hold addresses, which are good for as long as the table is kept.
    """

    def __init__(self, laws: Sequence[Any]) -> None:
        constants: list[float] = []
        states: list[float] = []
        known: dict[Any, tuple[int, int, list[float], int]] = {}
        rows = []
        for law in laws:
            if law not in known:
                name = MODULES[type(law)]
                own, state = _module(name).start(law)
                state = {"low": 0.0, "high": 0.0, **state}  # the engine looks for the elastic range at the front
                compiled, damping_tangent = _compiled(name, _shape(own), _shape(state))
                known[law] = compiled.address, len(constants), _flat(state), damping_tangent
                constants += _flat(own)
            address, first_constant, at_rest, damping_tangent = known[law]
            place = len(states) + damping_tangent if damping_tangent >= 0 else -1
            rows.append((address, 8 * first_constant, 8 * len(states), place))
            states += at_rest
        self._constants = np.array(constants, dtype=float)
        self.states = np.array([states, states], dtype=float)
        self.entries = np.array(rows, dtype=LAW)
        self.entries["constants"] += self._constants.ctypes.data


def _module(name: str) -> Any:
    return importlib.import_module(f"dampframe.compiled.laws.{name}")


def _shape(values: Values) -> _Shape:
    return tuple((name, len(value) if isinstance(value, tuple) else 0) for name, value in values.items())


def _flat(values: Values) -> list[float]:
    return [each for value in values.values() for each in (value if isinstance(value, tuple) else (value,))]


@cache
def _compiled(name: str, constants: _Shape, state: _Shape) -> tuple[Any, int]:
    """The law's machine code, and the place of `damping_tangent` in its state, or -1."""
    respond = _module(name).respond

    def call(law: Any, committed: Any, trial: Any, deformation: float) -> tuple[float, float]:
        states = carray(trial, 1)
        states[0] = carray(committed, 1)[0]
        states[0].low = states[0].high = 0.0
        return respond(carray(law, 1)[0], states[0], deformation)

    call.__name__ = call.__qualname__ = "_".join([name, *(str(size) for _, size in constants + state if size)])
    records = [
        np.dtype([(key, float, (size,)) if size else (key, float) for key, size in shape], align=True)
        for shape in (constants, state, state)
    ]
    pointers = [numba.types.CPointer(numba.from_dtype(record)) for record in records]
    signature = numba.types.UniTuple(numba.float64, 2)(*pointers, numba.float64)
    places = [key for key, size in state for _ in range(max(size, 1))]
    return jit.callback(call, signature), places.index("damping_tangent") if "damping_tangent" in places else -1
