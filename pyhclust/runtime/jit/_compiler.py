"""Compiling with numba. Imported only when a job is large enough to need it."""

from collections.abc import Callable, Collection
from functools import cache
from typing import Any

import numba
from numba.extending import overload, register_jitable

from pyhclust.runtime.jit import _long_double
from pyhclust.runtime.jit._cache import Cache
from pyhclust.runtime.jit._fingerprint import Fingerprint
from pyhclust.runtime.jit._instructions import INSTRUCTIONS, as_intrinsic

_Function = Callable[..., Any]

# There is no fastmath, which would change bits. NumPy's error model divides by 0 without raising.
# numba's private `_nrt=False` drops the atomic reference count that every array argument and slice
# otherwise gets, which costs more than a small helper's work. The price is that no kernel
# allocates.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def compile_kernel(function: _Function, name: str, helpers: Collection[_Function]) -> _Function:
    """Compile a kernel on its first call, or load it from the cache on disk."""
    for each in helpers:
        _register_helper(each)
    # Machine code is linked by name, so two closures of one function must not share a name.
    function.__qualname__ = name
    compiled = numba.njit(function, nogil=True, **_OPTIONS)
    del compiled._cache  # so that it is an error if numba has renamed this
    compiled._cache = Cache(name, _recipe())
    return compiled  # type: ignore[no-any-return]


@cache
def _recipe() -> str:
    """A digest of how kernels are compiled, which is as much a part of them as their own code."""
    steps = compile_kernel.__code__, _register_helper.__wrapped__, _register_instruction
    return Fingerprint((steps, INSTRUCTIONS)).digest


@cache
def _register_helper(helper: _Function) -> None:
    register_jitable(forceinline=True, **_OPTIONS)(helper)


def _register_instruction(primitive: _Function, result: Any, emit: _Function) -> None:
    instruction, options = as_intrinsic(result, emit), {"forceinline": True, **_OPTIONS}
    overload(primitive, jit_options=options, strict=False)(lambda *arguments: instruction)


_long_double.define_all()
for primitive, (result, emit) in INSTRUCTIONS.items():
    _register_instruction(primitive, result, emit)
