"""Hot loops, and the one rule that says when they are worth compiling.

Compiling an engine takes seconds, and even loading it from disk means starting numba, while NumPy
clusters a thousand rows in a tenth of a second. So a job first runs in its *plain form*:
whole-array NumPy where there is such a form, and otherwise the kernel's own code, interpreted. Both
forms give the same bits.

Each job says how long its plain form would take. A kernel is compiled as soon as those times, the
present job's included, add up to what it would cost to get the kernel. A single large job therefore
compiles at once, a bootstrap does so after a while, and neither waits much more than twice as long
as it would have with hindsight. All times are estimates for a typical laptop, and not measurements,
so that the same script always takes the same course.

A script that is run again and again is such a bootstrap too. So where a job is large enough to have
loaded its kernel from disk, the plain work is tallied there, and counts in later processes.
"""

import sys
from collections.abc import Callable
from contextlib import AbstractContextManager
from contextvars import ContextVar
from functools import cache, cached_property, partial
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

from pyhclust.messages._context import setting
from pyhclust.runtime.jit import _disk
from pyhclust.runtime.jit._failures import Guarded, may_compile
from pyhclust.runtime.jit._fingerprint import Fingerprint

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_Function = TypeVar("_Function", bound=Callable[..., Any])

_SECONDS_TO_START_NUMBA = 0.6  # with its first load, and with stopping it at the end
_SECONDS_TO_LOAD = 0.02
# The time to compile grows with the bytecode of a kernel and its helpers.
_SECONDS_TO_COMPILE, _SECONDS_PER_BYTE = 0.7, 0.0006
_SECONDS_PER_INTERPRETED_PASS = 2e-6
# A script that has run this often will run again, so it compiles next time at the latest.
_MOST_PLAIN_RUNS = 3
# A tally is written again only when the present process has added this much to its share.
_GROWTH = 1.25

# `pyhclust compile` and the tests set this to True or False, to run everything in one form.
ALWAYS_COMPILED: bool | None = None

HELPERS: set[Callable[..., Any]] = set()
_repeats = ContextVar("repeats", default=0)


class Tally:
    """How long a plain form has run. Processes may overwrite each other's, which only delays."""

    def __init__(self, name: str) -> None:
        self._name, self._saved = f"{name}.tally", 0.0

    @cached_property
    def earlier(self) -> float:
        return float(_disk.load(self._name) or 0)

    def save(self, seconds: float) -> None:
        """`seconds` is the present process's total."""
        if seconds > _GROWTH * self._saved:
            self._saved = seconds
            _disk.save(self._name, repr(self.earlier + seconds).encode())


class Kernel(Generic[_Arguments, _Result]):
    """Decorates the entry to a hot loop. A kernel allocates nothing: NumPy does that for it."""

    _plain_seconds_of_all = 0.0

    def __init__(self, function: Callable[_Arguments, _Result]) -> None:
        self._function = function
        self._plain_seconds = 0.0

    def compiled_instead_of(self, plain_seconds: float) -> Callable[_Arguments, _Result] | None:
        """The compiled kernel, or None if a plain form that takes so long will finish sooner.

        The caller must be marked `or_plainly`.
        """
        return self.compiled if self._pays(plain_seconds) else None

    def for_work(self, passes: int) -> Callable[_Arguments, _Result]:
        """For a kernel that is its own plain form, and so many passes of its inner loop."""
        pays = self._pays(passes * _SECONDS_PER_INTERPRETED_PASS)
        return self.compiled_if_possible if pays else self._interpreted

    @cached_property
    def compiled(self) -> Guarded[_Arguments, _Result]:
        # Errors inside `Guarded` are blamed on numba, so our own code for the name runs before it.
        return Guarded(cache(partial(self._compile, self._name)))

    @cached_property
    def compiled_if_possible(self) -> Callable[_Arguments, _Result]:
        return Guarded(self.compiled.get, otherwise=self._interpreted)

    def _compile(self, name: str) -> Callable[_Arguments, _Result]:
        from pyhclust.runtime.jit._compiler import compile_kernel

        helpers = [each for each in self._fingerprint.functions if each in HELPERS]
        return compile_kernel(self._function, name, helpers)

    def _pays(self, plain_seconds: float) -> bool:
        if ALWAYS_COMPILED is not None or "compiled" in vars(self):
            return ALWAYS_COMPILED is not False and may_compile()
        self._plain_seconds += plain_seconds
        Kernel._plain_seconds_of_all += plain_seconds
        to_come = plain_seconds * _repeats.get()
        own, of_all = self._plain_seconds + to_come, Kernel._plain_seconds_of_all + to_come
        # numba starts once for all kernels, so the work of them all counts toward that.
        to_start = 0 if "pyhclust.runtime.jit._compiler" in sys.modules else _SECONDS_TO_START_NUMBA
        if own <= to_start / 2 + _SECONDS_TO_LOAD or of_all <= to_start + _SECONDS_TO_LOAD:
            return False
        if not may_compile():
            return False
        # Earlier runs count only if the kernel can be kept, or every later run would compile too.
        counts = self._tally.earlier and _disk.has_room_for_a_kernel()
        to_get = self._seconds_to_get - (self._tally.earlier if counts else 0)
        if own > to_get and of_all > to_start + to_get:
            return True
        self._tally.save(max(self._plain_seconds, self._seconds_to_get / _MOST_PLAIN_RUNS))
        return False

    @cached_property
    def _seconds_to_get(self) -> float:
        if _disk.has_any(f"{self._name}-*.kernel"):
            return _SECONDS_TO_LOAD
        size = sum(len(each.__code__.co_code) for each in self._fingerprint.functions)
        return _SECONDS_TO_COMPILE + _SECONDS_PER_BYTE * size

    @cached_property
    def _tally(self) -> Tally:
        return Tally(self._name)

    @cached_property
    def _fingerprint(self) -> Fingerprint:
        return Fingerprint(self._function)

    @property
    def _name(self) -> str:
        return f"{self._function.__name__.lstrip('_')}_{self._fingerprint.digest}"

    def _interpreted(self, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        with np.errstate(all="ignore"):  # compiled arithmetic is silent too
            return self._function(*args, **kwargs)


def expecting_repeats(count: int) -> AbstractContextManager[None]:
    """The work inside will be done `count` more times, so that counts toward compiling it now."""
    return setting(_repeats, count)


def helper(function: _Function) -> _Function:
    """Let kernels call this function. It stays an ordinary function as well."""
    HELPERS.add(function)
    return function


@helper
def non_negative(index: int) -> int:
    """Shows the compiler that an index does not count from the end, which saves it a check."""
    return index & 0x7FFF_FFFF_FFFF_FFFF
