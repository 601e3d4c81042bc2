"""Machine instructions that kernels can use. These are their plain forms, for a single thread."""

from pyhclust.runtime._arrays import Floats, Ints


def prefetch(array: Floats, index: int) -> None:
    """Start loading `array[index]` into the cache."""


def atomic_read(array: Ints, index: int) -> int:
    """Also sees everything that was written before this element last changed."""
    return int(array[index])


def atomic_add(array: Ints, index: int, amount: int) -> None:
    array[index] += amount


def atomic_replace(array: Ints, index: int, old: int, new: int) -> bool:
    """Store `new` if the element is still `old`, and say whether it was."""
    if array[index] != old:
        return False
    array[index] = new
    return True


def give_way() -> None:
    """Let another thread have this processor, if one is waiting for it."""
