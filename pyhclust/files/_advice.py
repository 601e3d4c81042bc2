"""Advice that suits the file. Only a command's main file takes options such as --skip."""

from contextlib import AbstractContextManager
from contextvars import ContextVar

from pyhclust.runtime._context import setting

_TAKES_OPTIONS = ContextVar("takes_options", default=True)


def without_options() -> AbstractContextManager[None]:
    return setting(_TAKES_OPTIONS, False)


def way_out(by_option: str, by_editing: str) -> str:
    return by_option if _TAKES_OPTIONS.get() else by_editing
