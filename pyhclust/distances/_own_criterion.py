"""A function that a caller gives `divide` or `agglomerate` in place of a method's name."""

import math
from collections.abc import Callable, Collection
from numbers import Real
from typing import Any, TypeAlias

from pyhclust.distances._condensed import square_of
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.messages._arguments import match_choice
from pyhclust.messages._wording import shown
from pyhclust.runtime._arrays import Floats, Ints, read_only

# (the square matrix of all objects, the positions in one cluster, those in the other) -> score
OwnCriterion: TypeAlias = Callable[[Floats, Ints, Ints], float]


def method_name(method: Any, choices: Collection[str]) -> str:
    if callable(method):
        return f"{getattr(method, '__name__', 'function')}()"
    return match_choice(method, choices, "method")


def bound_to(criterion: OwnCriterion, d: Dist) -> Callable[[Ints, Ints], float]:
    square = read_only(square_of(d.values))

    def score(a: Ints, b: Ints) -> float:
        result: Any = criterion(square, read_only(a), read_only(b))
        if not isinstance(result, Real) or math.isnan(result):
            raise InputError(
                f"The criterion must return a number, but gave {shown(result)} for "
                f"{shown(a.tolist())} and {shown(b.tolist())}."
            )
        return float(result)

    return score
