"""Checking the plain arguments of public functions."""

import math
from collections.abc import Collection, Sequence
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np

from pyhclust.errors import InputError
from pyhclust.messages._terms import Remedy, named
from pyhclust.messages._wording import shown

_WHOLE = (int, np.bool_, np.integer)
_MOST_VALUES = 10**6


def match_choice(
    given: Any, choices: Collection[str], argument: str, *, older: Sequence[Collection[str]] = ()
) -> str:
    """The choice that `given` names, in full or by a unique prefix, as in R.

    `older` has the choices of earlier releases, the oldest first. A prefix keeps its meaning there.
    """
    if isinstance(given, str) and given in choices:
        return str(given)
    matches = [
        choice
        for choice in choices
        if isinstance(given, str) and given and choice.startswith(given)
    ]
    for release in older:
        matches = [choice for choice in matches if choice in release] or matches
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise InputError(
            f"{named(argument)} {shown(given)} is ambiguous: it begins {_either(matches)}."
        )
    raise InputError(f"Unknown {named(argument)} {shown(given)}. Use {_either(choices)}.")


def as_number(given: Any, argument: str) -> float:
    given = given[()] if isinstance(given, np.ndarray) else given
    if isinstance(given, bool) or not isinstance(given, Real) or math.isnan(given):
        raise InputError(f"{named(argument)} must be a number, not {shown(given)}.")
    return float(given)


def as_whole_number(given: Any, argument: str, least: int, most: float = math.inf) -> int:
    """Whole-valued floats count, since R sends 3.0 for 3."""
    number = as_number(given, argument)
    if not (number.is_integer() and least <= number <= most):
        span = f"from {least:,} up" if most == math.inf else f"from {least:,} to {most:,}"
        raise InputError(f"{named(argument)} must be a whole number {span}, not {number:.15g}.")
    return int(number)


def as_several(given: Any, argument: str) -> list[Any]:
    """For an argument that takes one value or a sequence of them."""
    is_one = isinstance(given, str | bytes) or not np.iterable(given)
    values = [given] if is_one else list(islice(given, _MOST_VALUES + 1))
    if not 0 < len(values) <= _MOST_VALUES:
        problem = f"has more than {_MOST_VALUES:,} values" if values else "is empty"
        raise InputError(f"{named(argument)} {problem}. Give one value, or a few.")
    return values


def as_seed(given: Any) -> np.random.SeedSequence:
    if isinstance(given, np.random.Generator):  # it moves on, as after any other draw
        return np.random.SeedSequence(given.integers(2**63, size=2).tolist())
    if isinstance(given, int | np.integer) and not isinstance(given, bool) and given >= 0:
        return np.random.SeedSequence(int(given))  # a float could not hold every digit
    return np.random.SeedSequence(None if given is None else as_whole_number(given, "seed", 0))


def as_flag(given: Any, argument: str) -> bool:
    """Refuses what is merely truthy, such as the text "FALSE"."""
    if not isinstance(given, _WHOLE) or given not in (0, 1):
        raise InputError(f"{named(argument)} must be {Remedy.TRUE_OR_FALSE}, not {shown(given)}.")
    return bool(given)


def _either(choices: Collection[str]) -> str:
    *others, last = map(repr, choices)
    return f"{', '.join(others)} or {last}" if others else last
