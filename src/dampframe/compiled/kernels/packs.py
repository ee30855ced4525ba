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

from dampframe.basics.arrays import Array
from dampframe.compiled.lanes import LANES, NUMBER_BYTES
from dampframe.compiled.records import TERM
from dampframe.compiling.jit import inner

_FIELD_BYTES = LANES * NUMBER_BYTES
_TERM_BYTES = LANES * TERM.itemsize
_BYTES = ir.IntType(8).as_pointer()


@inner
def element_of(pack: Any, lane: int) -> Any:
    return _shifted(pack, lane * NUMBER_BYTES)


@inner
def term_of(element: Any, number: int) -> Any:
    """One of its six `records.TERM`s."""
    return _shifted(element.term_0, number * _TERM_BYTES)


@inner
def write_basic(values: Array, row: int, first: int, basic: Any) -> None:
    """Puts a pack's `records.BASIC` into a `row` of `values` (component, row, element), from its `first` element on."""
    count = min(LANES, values.shape[2] - first)
    for component in range(3):
        _write_lanes(values[component, row, first:], _shifted(basic, component * _FIELD_BYTES), count)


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
        _copy(builder, *arguments, ir.IntType(64)(source.size))
        return context.get_dummy_value()

    return types.none(source, source), generate


@intrinsic
def _write_lanes(_: Any, values: Any, part: Any, count: Any) -> Any:
    """Copies a part's first number in `count` lanes. That of a full pack has a known size, and so needs no call."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        target, number = context.make_array(values)(context, builder, arguments[0]).data, ir.IntType(64)
        with builder.if_else(builder.icmp_signed("==", arguments[2], number(LANES))) as (is_full, is_last):
            with is_full:
                _copy(builder, target, arguments[1], number(_FIELD_BYTES))
            with is_last:
                _copy(builder, target, arguments[1], builder.mul(arguments[2], number(NUMBER_BYTES)))
        return context.get_dummy_value()

    return types.none(values, part, types.int64), generate


def _copy(builder: Any, target: Any, source: Any, size: Any) -> None:
    copy = builder.module.declare_intrinsic("llvm.memcpy", [_BYTES, _BYTES, size.type])
    builder.call(copy, [builder.bitcast(target, _BYTES), builder.bitcast(source, _BYTES), size, ir.IntType(1)(0)])
