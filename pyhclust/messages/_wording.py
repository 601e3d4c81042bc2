"""Wording and raising messages that point at the caller's data and the caller's line."""

import re
import sys
import warnings
from collections.abc import Hashable, Iterable
from contextlib import AbstractContextManager
from contextvars import ContextVar
from typing import Any

import numpy as np

from pyhclust.errors import InputWarning
from pyhclust.messages._context import setting

_IS_MUTED = ContextVar("is_muted", default=False)

_NOT_IN_XML = re.compile(r"[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_MOST_LISTED = 5
_LONGEST_SHOWN = 60


def shown(value: Any) -> str:
    """A value as a person would type it, on one short line."""
    text = " ".join(repr(value.item() if isinstance(value, np.generic) else value).splitlines())
    return text if len(text) <= _LONGEST_SHOWN else f"{text[: _LONGEST_SHOWN - 3]}..."


def printable(text: Any) -> str:
    """With each control character spelt out, as in \\x1b, since SVG can hold none."""
    return _NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], str(text))


def text_of(name: Hashable) -> str:
    """A whole number that was read from a file as 2.0 is shown as 2."""
    return f"{name:.15g}" if isinstance(name, float) else printable(name)


def listed(values: Iterable[Any]) -> str:
    """The first few values, and how many more there are."""
    values = list(values)
    first = ", ".join(map(shown, values[:_MOST_LISTED]))
    more = len(values) - _MOST_LISTED
    return f"{first} and {more:,} more" if more > 0 else first


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def warn(message: str, category: type[Warning] = InputWarning) -> None:
    """Warn at the first line outside this package, however deep the call."""
    if _IS_MUTED.get() and issubclass(category, InputWarning):
        return
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("pyhclust."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def without_warnings() -> AbstractContextManager[None]:
    """For this thread alone. `warnings.catch_warnings` would change every thread's filters."""
    return setting(_IS_MUTED, True)


def summary(title: str, facts: dict[str, Any]) -> str:
    """How a result prints. A fact that is None is left out."""
    facts = {name: fact for name, fact in facts.items() if fact is not None}
    width = max(map(len, facts))
    return "\n".join([title, *(f"  {name:{width}}  {fact}" for name, fact in facts.items())])
