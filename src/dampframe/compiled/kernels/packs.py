"""Reads an element of a pack as a record. `compiled.lanes` describes the packs.

The same field of consecutive elements lies side by side. So a loop `for lane in range(LANES)` compiles to vector
instructions, as long as it calls no law, and reads and writes its own pack alone.
"""

# mypy: disable-error-code="call-arg"
# An intrinsic is called without its first argument.

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from dampframe.compiled.lanes import LANES, NUMBER_BYTES
from dampframe.compiled.records import TERM
from dampframe.compiling.jit import inner

_TERM_BYTES = LANES * TERM.itemsize
_BYTES = ir.IntType(8).as_pointer()


@inner
def element_of(pack: Any, lane: int) -> Any:
    return _shifted(pack, lane * NUMBER_BYTES)


@inner
def term_of(element: Any, number: int) -> Any:
    """One of its six `records.TERM`s."""
    return _shifted(element.term_0, number * _TERM_BYTES)


@intrinsic
def _shifted(_: Any, record: Any, offset: Any) -> Any:
    """The record that starts so many bytes later."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = builder.gep(builder.bitcast(arguments[0], _BYTES), [arguments[1]], inbounds=True)
        return builder.bitcast(address, arguments[0].type)

    return record(record, types.int64), generate


@intrinsic
def copy_part(_: Any, target: Any, source: Any) -> Any:
    """Gives one part of a pack the values of another, in all its lanes."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        size = ir.IntType(64)(source.size)
        copy = builder.module.declare_intrinsic("llvm.memcpy", [_BYTES, _BYTES, size.type])
        builder.call(copy, [*(builder.bitcast(each, _BYTES) for each in arguments), size, ir.IntType(1)(0)])
        return context.get_dummy_value()

    return types.none(source, source), generate
