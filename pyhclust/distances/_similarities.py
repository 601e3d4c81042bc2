"""Noticing similarities where dissimilarities were expected, and converting them."""

from typing import Any

import numpy as np

from pyhclust.arithmetic._rounding import rounding_at
from pyhclust.distances._checks import pair_name
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import warn
from pyhclust.runtime._arrays import Floats


def as_dissimilarities(d: Dist, square: Floats | None, similarities: Any) -> Dist:
    """`similarities` is True to convert, False to leave alone, or None to warn if it seems so."""
    if similarities is None:
        if square is not None and _is_greatest_on_diagonal(square):
            warn(
                "The diagonal holds the greatest values, so these look like similarities. Taken as "
                "dissimilarities, the least alike merge first. "
                + advice("{similarities} converts them", similarities=True)
                + advice(", and {similarities} keeps them as they are.", ".", similarities=False)
            )
        return d
    if not as_flag(similarities, "similarities"):
        return d
    whole = _whole(d, square)
    return Dist(np.maximum(0, whole - d.values), d.labels, f"{whole} - similarity")


def _whole(d: Dist, square: Floats | None) -> int:
    """The similarity of two identical objects: 1, or 100 for percentages."""
    greatest = np.fmax.reduce(d.values, initial=0)
    on_diagonal = 0 if square is None else np.fmax.reduce(square.diagonal(), initial=0)
    for whole in (1, 100):
        if max(greatest, on_diagonal) <= whole + rounding_at(whole, whole):
            return whole
    where = (
        "the diagonal has"
        if on_diagonal > greatest
        else f"{pair_name(d, int(np.nanargmax(d)))} have"
    )
    raise InputError(
        f"Similarities must be at most 1, or 100 for percentages, but {where} "
        f"{max(greatest, on_diagonal):.7g}. Divide them by their greatest possible value, or use "
        "multidendrogram, which takes any similarities as they are."
    )


def _is_greatest_on_diagonal(square: Floats) -> bool:
    """Whether each object is at least as near to itself, by this measure, as to any other."""
    is_ever_less = False
    for i, own in enumerate(square.diagonal()):
        others, rounding = np.append(square[i], square[:, i]), rounding_at(abs(own), abs(own))
        if not np.isfinite(own) or (others > own + rounding).any():
            return False
        is_ever_less |= bool((others < own - rounding).any())
    return is_ever_less
