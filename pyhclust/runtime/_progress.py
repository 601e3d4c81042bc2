"""Long work: a warning before it starts, and a progress bar, which is silent in a pipe."""

import importlib.util
import sys
import time
from contextvars import ContextVar
from typing import Any, Self

from pyhclust.errors import LongRunWarning
from pyhclust.messages._terms import named
from pyhclust.messages._wording import warn
from pyhclust.runtime._abandonment import stop_if_abandoned

DELAY_IN_SECONDS = 2.0
_HOUR = 3600
# No analysis needs this many repeats, however quick each one is.
_TOO_MANY = 10**8

_inside_another = ContextVar("inside_another", default=False)


def warn_if_long(argument: str, repeats: int, seconds_each: float, advice: str = "") -> None:
    """`seconds_each` is a rough pace, as measured on two cores."""
    if (hours := repeats * seconds_each / _HOUR) > 1 or repeats >= _TOO_MANY:
        warn(
            f"With {named(argument)} at {repeats:,}, this will take roughly {hours:,.1f} hours. "
            f"{advice}Ctrl-C stops it, and a smaller number is quicker in proportion.",
            LongRunWarning,
        )


class Progress:
    """Use in a `with` block, and call `advance`. Only the outermost one shows."""

    def __init__(self, description: str, total: float) -> None:
        self._description, self._total = description, total
        self._done = 0.0
        self._bar: Any = None

    def __enter__(self) -> Self:
        self._is_nested = _inside_another.get()
        self._token = _inside_another.set(True)
        self._due = time.monotonic() + DELAY_IN_SECONDS
        return self

    def __exit__(self, *_: object) -> None:
        _inside_another.reset(self._token)
        if self._bar is not None:
            self._bar.close()

    def advance(self, work: float = 1) -> None:
        stop_if_abandoned()
        self._done += work
        if self._bar is not None:
            self._bar.update(min(work, self._total - self._bar.n))
        elif not self._is_nested and time.monotonic() >= self._due and is_watched():
            self._bar = _bar_type()(
                desc=self._description,
                total=self._total,
                initial=min(self._done, self._total),
                leave=False,
                bar_format="{l_bar}{bar}| {remaining} left",
            )


def _bar_type() -> Any:
    """tqdm's automatic choice is a widget in a notebook, and a warning if there are no widgets."""
    has_widgets = importlib.util.find_spec("ipywidgets")
    return importlib.import_module("tqdm.auto" if has_widgets else "tqdm").tqdm


def is_watched() -> bool:
    """Whether a person is likely to be looking at standard error."""
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
