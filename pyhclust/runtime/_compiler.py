"""Compiling with numba. Imported only when a job is large enough to need it."""

import hashlib
import inspect
import sys
from collections.abc import Callable, Collection
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import event
from numba.extending import overload, register_jitable

from pyhclust.runtime import _instructions
from pyhclust.runtime._progress import is_watched

_Function = Callable[..., Any]

# No fastmath, which would change bits. No reference counts, which cost more than a small helper.
_OPTIONS = {"error_model": "numpy", "_nrt": False}


def compile_kernel(function: _Function, helpers: Collection[_Function]) -> _Function:
    """Compile a kernel on its first call, or load it from the cache on disk."""
    called = _helpers_called_by(function, helpers)
    for helper in called:
        _register_helper(helper)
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
    for path in sorted({__file__, _instructions.__file__, *map(inspect.getfile, functions)}):
        digest.update(Path(path).read_bytes())
    return digest.hexdigest()[:12]


@cache
def _register_helper(helper: _Function) -> None:
    register_jitable(forceinline=True, **_OPTIONS)(helper)


def _register_instruction(primitive: _Function, instruction: _Function) -> None:
    options = {"forceinline": True, **_OPTIONS}
    overload(primitive, jit_options=options, strict=False)(lambda *arguments: instruction)


class _Notice(event.Listener):  # type: ignore[misc]
    """Says once that the wait is for compiling. Loading from the cache is no such event."""

    is_due = True

    def on_start(self, started: Any) -> None:
        is_ours = started.data["dispatcher"].py_func.__module__.startswith("pyhclust.")
        if is_ours and self.is_due and is_watched():
            self.is_due = False
            print("pyhclust: compiling for this machine, which is needed once.", file=sys.stderr)

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Notice())
for each in _instructions.INSTRUCTIONS.items():
    _register_instruction(*each)
