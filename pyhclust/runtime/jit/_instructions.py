"""The compiled forms of `_primitives`."""

import sys
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from pyhclust.runtime.jit import _primitives


def as_intrinsic(result: Any, emit: Callable[..., Any]) -> Callable[..., Any]:
    """`emit` gets the builder, the address of the element if there is one, and the other values."""

    def typed(_: Any, arguments: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            values = cgutils.unpack_tuple(builder, values[0])
            if values and isinstance(arguments[0], types.Array):
                array = context.make_array(arguments[0])(context, builder, values[0])
                values[:2] = [builder.gep(array.data, [values[1]])]
            value = emit(builder, *values)
            return context.get_dummy_value() if result is types.void else value

        return result(arguments), generate

    instruction = intrinsic(typed)
    return lambda *arguments: instruction(arguments)


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    kind = ir.FunctionType(result, [each.type for each in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


def _prefetch(builder: Any, address: Any) -> None:
    # The second-level cache can wait on many more lines at once than the first.
    for_reading, into_second_level, as_data = map(cgutils.int32_t, (0, 2, 1))
    address = builder.bitcast(address, cgutils.voidptr_t)
    _call(
        builder, "llvm.prefetch.p0", ir.VoidType(), address, for_reading, into_second_level, as_data
    )


def _choose(builder: Any, condition: Any, if_true: Any, if_false: Any) -> Any:
    return builder.select(condition, if_true, if_false)


def _log(builder: Any, value: Any) -> Any:
    return _call(builder, "llvm.log.f64", value.type, value)


def _exp(builder: Any, value: Any) -> Any:
    return _call(builder, "llvm.exp.f64", value.type, value)


def _leading_power(builder: Any, value: Any) -> Any:
    bits = ir.IntType(64)
    exponent = builder.and_(builder.bitcast(value, bits), bits(0x7FF << 52))
    return builder.bitcast(exponent, value.type)


def _product_error(builder: Any, a: Any, b: Any, product: Any) -> Any:
    return _call(builder, "llvm.fma.f64", a.type, a, b, builder.fneg(product))


def _read(builder: Any, address: Any) -> Any:
    return builder.load_atomic(address, "acquire", 8)


def _add(builder: Any, address: Any, amount: Any) -> None:
    builder.atomic_rmw("add", address, amount, "acq_rel")


def _replace(builder: Any, address: Any, old: Any, new: Any) -> Any:
    return builder.extract_value(builder.cmpxchg(address, old, new, "acq_rel", "acquire"), 1)


def _give_way(builder: Any) -> None:
    if sys.platform != "win32":
        _call(builder, "sched_yield", cgutils.int32_t)


# For each primitive, the type of its result and the function that emits it.
INSTRUCTIONS: dict[Callable[..., Any], tuple[Any, Callable[..., Any]]] = {
    _primitives.choose: (types.float64, _choose),
    _primitives.log: (types.float64, _log),
    _primitives.exp: (types.float64, _exp),
    _primitives.leading_power: (types.float64, _leading_power),
    _primitives.product_error: (types.float64, _product_error),
    _primitives.prefetch: (types.void, _prefetch),
    _primitives.atomic_read: (types.int64, _read),
    _primitives.atomic_add: (types.void, _add),
    _primitives.atomic_replace: (types.boolean, _replace),
    _primitives.give_way: (types.void, _give_way),
}
