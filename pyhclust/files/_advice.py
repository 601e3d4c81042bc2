"""Advice that suits the file. Only a command's main file takes options such as --skip."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_TAKES_OPTIONS = ContextVar("takes_options", default=True)


@contextmanager
def without_options() -> Iterator[None]:
    token = _TAKES_OPTIONS.set(False)
    try:
        yield
    finally:
        _TAKES_OPTIONS.reset(token)


def way_out(by_option: str, by_editing: str) -> str:
    return by_option if _TAKES_OPTIONS.get() else by_editing
