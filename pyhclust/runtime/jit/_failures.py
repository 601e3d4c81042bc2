"""Trouble with the compiler costs only speed: one warning, and the plain forms from then on."""

import os
from collections.abc import Callable
from functools import wraps
from itertools import count
from typing import Any, Generic, ParamSpec, TypeVar

from pyhclust.messages._wording import warn

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_failures = count()
_has_failed = False
_calls_under_way: list[None] = []  # a list, since appending needs no lock
# numba reads this once too, as it starts.
_IS_DISABLED = os.environ.get("NUMBA_DISABLE_JIT", "").strip() not in ("", "0")


class CompilerFailed(Exception):
    """A kernel could not be had. It has not touched its arguments."""


def may_compile() -> bool:
    return not (_has_failed or _IS_DISABLED)


class Guarded(Generic[_Arguments, _Result]):
    """A compiled kernel. No kernel raises, so any error comes from numba."""

    def __init__(
        self,
        get: Callable[[], Any],
        otherwise: Callable[_Arguments, _Result] | None = None,
    ) -> None:
        self.get, self._otherwise, self._is_broken = get, otherwise, False

    def __call__(self, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        if not self._is_broken:
            _calls_under_way.append(None)
            try:
                result: _Result = self.get()(*args, **kwargs)
                return result
            except Exception as error:
                self._is_broken = True
                _give_up(error)
            finally:
                _calls_under_way.pop()
        if self._otherwise is None:
            raise CompilerFailed
        return self._otherwise(*args, **kwargs)

    @property
    def stats(self) -> Any:
        """numba's count of how often the kernel was loaded, and how often compiled."""
        return self.get().stats


def or_plainly(job: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Marks a job that calls `compiled_instead_of`. If the compiler fails, it starts again."""

    @wraps(job)
    def run(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        try:
            return job(*args, **kwargs)
        except CompilerFailed:
            pass  # leave the handler first, which holds on to the job's memory
        return job(*args, **kwargs)

    return run


def _after_fork() -> None:
    """Another thread may have been compiling. It is not in the child, so numba stays locked."""
    global _has_failed
    _has_failed |= bool(_calls_under_way)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


def _give_up(error: Exception) -> None:
    global _has_failed
    _has_failed = True
    if next(_failures) == 0:
        cause = f"{type(error).__name__}: {str(error).strip().partition(chr(10))[0]}"
        warn(
            f"The compiler numba failed ({cause}), so pyhclust goes on without it. The results are "
            "the same, but large jobs are much slower. Upgrading numba and pyhclust may mend it, "
            "and setting the environment variable NUMBA_DISABLE_JIT to 1 silences this.",
            RuntimeWarning,
        )
