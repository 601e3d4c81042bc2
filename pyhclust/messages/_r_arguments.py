"""Telling someone who typed an argument of R's what it is called here."""

from collections.abc import Callable, Mapping
from functools import wraps
from typing import ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_Function = Callable[_Arguments, _Result]


def naming_ours_for(
    r_arguments: Mapping[str, str],
) -> Callable[[_Function[_Arguments, _Result]], _Function[_Arguments, _Result]]:
    """Each key is what to use, and its value lists the arguments of R's that it stands for."""
    ours_for = {theirs: ours for ours, names in r_arguments.items() for theirs in names.split()}

    def decorate(function: _Function[_Arguments, _Result]) -> _Function[_Arguments, _Result]:
        @wraps(function)
        def checked(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
            if theirs := [name for name in keywords if name in ours_for]:
                uses = " ".join(f"For R's {name}, use {ours_for[name]}." for name in theirs)
                raise TypeError(f"{function.__name__}() has no argument {theirs[0]!r}. {uses}")
            return function(*arguments, **keywords)

        return checked

    return decorate
