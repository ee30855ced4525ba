"""Asks the compiled engine's laws directly, and a job that pretends to compile."""

import time
from dataclasses import dataclass

import numpy as np

from dampframe.compiled.kernels.elements import respond
from dampframe.compiled.law_table import LawTable
from dampframe.compiling import machine_code
from dampframe.compiling.jit import cached


@cached()
def _follow(law, first_row, row_bytes, path, forces, tangents):
    for step in range(len(path)):
        committed, trial = first_row + step % 2 * row_bytes, first_row + (1 - step % 2) * row_bytes
        respond(law, committed, trial, -2 * path[step])  # a rejected iteration must leave no trace
        forces[step], tangents[step] = respond(law, committed, trial, path[step])


def _followed(law, path):
    table, path = LawTable([law]), np.array(path, dtype=float)
    forces, tangents = np.zeros((2, len(path)))
    _follow(table.entries[0], table.states.ctypes.data, table.states.strides[0], path, forces, tangents)
    return forces, tangents, table.states[len(path) % 2]


def follow(law, path):
    """The compiled law's forces and tangents along a path of deformations."""
    return _followed(law, path)[:2]


def elastic_range(law, path):
    """The range that the compiled law tells at the end of a path."""
    return _followed(law, path)[2][:2]


@dataclass(frozen=True)
class SlowCompiling:
    label = "slow"

    def run(self) -> int:
        with machine_code.one_at_a_time("slow"):
            machine_code.announce("slowly")
            time.sleep(1.5)
        return 1
