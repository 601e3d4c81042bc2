"""What numba asks for machine code before it compiles, in place of its own cache.

numba's own reuses stale code when a helper changes, and raises on a damaged file or a full disk.
It has no public way to supply another, so this relies on three private names: a dispatcher's
`_cache`, and `_reduce` and `_rebuild` of a compilation's result.
"""

import pickle
import sys
from contextlib import suppress
from functools import cache
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import caching, compiler, serialize, types
from numba.core.runtime import rtsys

from pyhclust.runtime._progress import is_watched
from pyhclust.runtime.jit import _disk
from pyhclust.runtime.jit._fingerprint import digest_of

_VERSIONS = sys.version, numba.__version__, llvmlite.__version__, np.__version__


class Cache(caching.NullCache):  # type: ignore[misc]
    """`name` identifies the code. A file's name adds how, where and for what it was compiled."""

    def __init__(self, name: str, recipe: str) -> None:
        self._name, self._recipe = name, recipe

    def load_overload(self, argument_types: Any, context: Any) -> Any:
        stored = _disk.load(self._file_name(argument_types, context.codegen()))
        # numba's own cache would load all that it needs to compile, which takes half a second.
        rtsys.initialize(context)
        rebuild = compiler.CompileResult._rebuild
        with suppress(Exception):  # such as a class that has moved since the kernel was stored
            if stored:
                return rebuild(context, *pickle.loads(stored))
        _before_compiling()
        return None

    def save_overload(self, argument_types: Any, result: Any) -> None:
        if not result.library.has_dynamic_globals:  # addresses that hold only in this process
            stored = serialize.dumps(result._reduce())
            _disk.save(self._file_name(argument_types, result.codegen), stored)

    def _file_name(self, argument_types: Any, codegen: Any) -> str:
        variant = [_described(each) for each in argument_types], codegen.magic_tuple(), _VERSIONS
        return f"{self._name}-{digest_of((variant, self._recipe))}.kernel"


@cache
def _before_compiling() -> None:
    if is_watched():
        print("pyhclust: compiling for this machine, which is needed once.", file=sys.stderr)
    _disk.remove_older_versions()


def _described(kind: Any) -> Any:
    """numba's name for the type of a NamedTuple leaves out which field is which."""
    if not isinstance(kind, types.BaseTuple):
        return str(kind)
    return str(kind), getattr(kind, "fields", None), [_described(each) for each in kind]
