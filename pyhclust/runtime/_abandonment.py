"""Stopping work that nobody waits for any more, since Ctrl-C reaches only the main thread."""

from collections.abc import Callable
from concurrent.futures import CancelledError
from contextvars import ContextVar
from threading import Event
from typing import Any, TypeVar

from pyhclust.messages._context import setting

_Result = TypeVar("_Result")

_abandoned = ContextVar[Event | None]("abandoned", default=None)


def unless_abandoned(abandoned: Event, task: Callable[..., _Result], *arguments: Any) -> _Result:
    """Run the task, which ends at its next `stop_if_abandoned` once the event is set."""
    with setting(_abandoned, abandoned):
        return task(*arguments)


def stop_if_abandoned() -> None:
    """Long loops call this between slices. `Progress.advance` does so for those that use it."""
    if (abandoned := _abandoned.get()) is not None and abandoned.is_set():
        raise CancelledError
