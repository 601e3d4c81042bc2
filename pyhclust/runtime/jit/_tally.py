"""How long a kernel's plain form has run, in this process and in earlier ones."""

from functools import cached_property

from pyhclust.runtime.jit import _disk

# The file is written again only when the present process has added this much to its share.
_GROWTH = 1.25


class Tally:
    """Processes that run at once overwrite each other's counts, which only delays compiling."""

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
