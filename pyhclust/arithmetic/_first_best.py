"""Choosing among scores of which rounding may have separated equal ones."""

from collections.abc import Callable, Iterable
from typing import TypeVar

import numpy as np

from pyhclust.runtime._arrays import Floats

_Choice = TypeVar("_Choice")

# Far above the rounding of a matrix product, and far below any difference that data can show.
_TOLERANCE = 1e-11


def as_good_as(score: float, unit: float) -> float:
    """The least that counts as equal to a score. `unit` is the size of what was summed for it."""
    return score if np.isinf(score) else score - _TOLERANCE * max(abs(score), unit)


def first_best(scores: Floats, unit: float) -> int:
    return int((scores >= as_good_as(scores.max(), unit)).argmax())


def first_best_of_batches(
    batches: Iterable[tuple[Floats, Callable[[int], _Choice]]], unit: float
) -> _Choice:
    """Each batch has its scores, and a function that gives the choice behind one of them."""
    chosen: list[_Choice] = []
    best = -np.inf
    for scores, choice_at in batches:
        if not chosen or best < as_good_as(scores.max(), unit):
            chosen, best = [choice_at(first_best(scores, unit))], scores.max()
        if best == np.inf:
            break
    return chosen[0]
