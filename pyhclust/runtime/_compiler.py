"""Everything that touches numba. Imported only when a job is large enough to need it."""

import hashlib
import inspect
from collections.abc import Callable, Collection
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic, overload, register_jitable

_Function = Callable[..., Any]

# No fastmath, which would change bits. No reference counts, which cost more than a small helper.
_OPTIONS = {"error_model": "numpy", "_nrt": False}


def compile_kernel(
    function: _Function, helpers: Collection[_Function], prefetch: _Function
) -> _Function:
    """Compile a kernel on its first call, or load it from the cache on disk."""
    called = _helpers_called_by(function, helpers)
    for helper in called:
        _register_helper(helper)
    _register_prefetch(prefetch)
    # numba names its cache after the function, and would not notice a helper that has changed.
    function.__qualname__ = f"{function.__name__}_{_fingerprint(called)}"
    compiled: _Function
    try:
        compiled = numba.njit(function, cache=True, nogil=True, **_OPTIONS)
    except RuntimeError:  # no folder is writable, so there can be no cache
        compiled = numba.njit(function, nogil=True, **_OPTIONS)
    return compiled


def _helpers_called_by(function: _Function, helpers: Collection[_Function]) -> set[_Function]:
    called: set[_Function] = set()
    unread = [function]
    while unread:
        names = inspect.getclosurevars(unread.pop())
        for value in (*names.globals.values(), *names.nonlocals.values()):
            if inspect.isfunction(value) and value in helpers and value not in called:
                called.add(value)
                unread.append(value)
    return called


def _fingerprint(functions: Collection[_Function]) -> str:
    digest = hashlib.sha256(repr(sorted(each.__name__ for each in functions)).encode())
    for path in sorted({__file__, *map(inspect.getfile, functions)}):
        digest.update(Path(path).read_bytes())
    return digest.hexdigest()[:12]


@cache
def _register_helper(helper: _Function) -> None:
    register_jitable(forceinline=True, **_OPTIONS)(helper)


@cache
def _register_prefetch(prefetch: _Function) -> None:
    instruction = intrinsic(_prefetch_instruction)
    overload(prefetch, jit_options={"forceinline": True, **_OPTIONS}, strict=False)(
        lambda array, index: lambda array, index: instruction(array, index)
    )


def _prefetch_instruction(typing_context: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        flag = cgutils.int32_t
        kind = ir.FunctionType(ir.VoidType(), [address.type, flag, flag, flag])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        # The second-level cache can wait on many more lines at once than the first.
        for_reading, into_second_level, as_data = flag(0), flag(2), flag(1)
        builder.call(function, [address, for_reading, into_second_level, as_data])
        return context.get_dummy_value()

    return numba.void(array, index), generate
