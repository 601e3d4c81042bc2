"""Hot loops that run as plain Python while the work is small, and compiled once it is not.

Importing numba and loading a kernel takes far longer than clustering fifty rows, so the very same
code is interpreted until it has done enough work to pay for that.
"""

from collections.abc import Callable
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_Function = TypeVar("_Function", bound=Callable[..., Any])

# Passes through an inner loop that a kernel may interpret in one process: a few tenths of a second.
INTERPRETED_WORK: float = 100_000

HELPERS: set[Callable[..., Any]] = set()


class Kernel(Generic[_Arguments, _Result]):
    """Decorates the entry to a hot loop. A kernel allocates nothing: NumPy does that for it."""

    def __init__(self, function: Callable[_Arguments, _Result]) -> None:
        self._function = function
        self._compiled: Callable[_Arguments, _Result] | None = None
        self._work_done = 0

    def for_work(self, work: int) -> Callable[_Arguments, _Result]:
        """The form of the kernel that suits a job of about `work` passes through its inner loop."""
        return self.compiled_for(work) or self._interpreted

    def compiled_for(self, work: int) -> Callable[_Arguments, _Result] | None:
        """The compiled kernel, or None while the work so far has not paid for it."""
        self._work_done += work
        if self._work_done <= INTERPRETED_WORK:
            return None
        if self._compiled is None:
            from pyhclust.runtime.jit._compiler import compile_kernel

            self._compiled = compile_kernel(self._function, HELPERS)
        return self._compiled

    def _interpreted(self, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        with np.errstate(all="ignore"):  # compiled arithmetic is silent too
            return self._function(*args, **kwargs)


def helper(function: _Function) -> _Function:
    """Let kernels call this function. It stays an ordinary function as well."""
    HELPERS.add(function)
    return function


@helper
def non_negative(index: int) -> int:
    """Shows the compiler that an index does not count from the end, which saves it a check."""
    return index & 0x7FFF_FFFF_FFFF_FFFF
