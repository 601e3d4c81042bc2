"""The heights that a publication shows, and how precisely it shows them."""

import math
from decimal import Decimal, InvalidOperation
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.messages._arguments import as_number
from pyhclust.messages._terms import named
from pyhclust.messages._wording import shown
from pyhclust.runtime._arrays import Bools, Floats
from pyhclust.trees._hierarchy import Hierarchy

# Heights printed in full still carry another program's rounding.
_LEAST_TOLERANCE = 1e-9
_SURE_DIGITS = 13
# A decoy has each height moved at random by up to this factor, or ten times its tolerance.
_DECOYS, _SPREAD = 400, 1.25


class Heights(NamedTuple):
    values: Floats
    tolerances: Floats
    are_percentages: bool = False

    def in_rising_order(self) -> "Heights":
        order = np.argsort(self.values, kind="stable")
        return self._replace(values=self.values[order], tolerances=self.tolerances[order])

    def fit(self, candidates: Floats) -> tuple[Bools, Floats]:
        """For each row of heights, whether it matches, and how far off it is."""
        gaps = np.abs(candidates - self.values)
        errors = gaps.max(axis=-1) / (np.abs(self.values).max() or 1)
        return np.asarray((gaps <= self.tolerances).all(axis=-1)), np.where(
            np.isnan(errors), np.inf, errors
        )

    def chance(self, candidates: Floats) -> float:
        """How often heights that are near these, and as precise, find a match among the rows."""
        reach = np.maximum((_SPREAD - 1) * np.abs(self.values), 10 * self.tolerances)
        near = candidates[(np.abs(candidates - self.values) <= reach + self.tolerances).all(axis=1)]
        moves = np.random.default_rng(0).uniform(-1, 1, (_DECOYS, len(reach))) * reach
        decoys = (self._replace(values=each) for each in np.sort(self.values + moves))
        return float(np.mean([each.fit(near)[0].any() for each in decoys]))


def published_heights(heights: Any, tolerance: Any, n: int) -> Heights:
    printed = list(heights) if pd.api.types.is_list_like(heights) else [heights]
    if not 1 <= len(printed) < n:
        raise InputError(
            f"{named('heights')} must have from 1 to {n - 1:,} values, not {len(printed):,}."
        )
    are_percentages = any(isinstance(each, str) and "%" in each for each in printed)
    digits = [each.strip().removesuffix("%") if isinstance(each, str) else each for each in printed]
    return Heights(*_with_tolerance(digits, tolerance), are_percentages).in_rising_order()


def heights_of_tree(hierarchy: Hierarchy, tolerance: Any, may_be_newick: bool) -> Heights:
    values, tolerances = _with_tolerance(hierarchy.heights.tolist(), tolerance)
    if may_be_newick:
        tolerances = np.maximum(tolerances, _error_of_summed_branches(hierarchy))
    return Heights(values, tolerances)


def _with_tolerance(printed: list[Any], tolerance: Any) -> tuple[Floats, Floats]:
    values, tolerances = _as_printed(printed)
    if tolerance is None:
        return values, tolerances
    if not 0 <= (given := as_number(tolerance, "tolerance")) < np.inf:
        raise InputError(f"{named('tolerance')} must be 0 or more, not {given:g}.")
    return values, np.full(len(values), given + _LEAST_TOLERANCE * np.abs(values).max())


def _error_of_summed_branches(hierarchy: Hierarchy) -> Floats:
    """Newick rounds the halved length of each branch, and a height is twice a sum of those."""
    n, starts = hierarchy.n, hierarchy.offsets[:-1]
    heights = np.append(np.zeros(n), hierarchy.heights)
    halves = (np.repeat(hierarchy.heights, hierarchy.arities) - heights[hierarchy.children]) / 2
    # Adding and subtracting have left errors far below any digit that was printed.
    decimals = _SURE_DIGITS - math.ceil(math.log10(np.abs(heights).max() or 1))
    lengths = [
        min((round(float(half), decimals) for half in halves_of_merge), key=lambda x: len(repr(x)))
        for halves_of_merge in np.split(halves, starts[1:])
    ]
    errors = np.append(np.zeros(n), 2 * _as_printed(lengths)[1])
    for merge, children in enumerate(np.split(hierarchy.children, starts[1:])):
        errors[n + merge] += errors[children].max()
    return errors[n:]


def _as_printed(printed: list[Any]) -> tuple[Floats, Floats]:
    """The values, and half a unit of the last digit of each.

    Text shows its last digit. Numbers have lost their trailing zeros, so they are taken to share
    either their decimals or their significant digits, whichever allows more.
    """
    try:
        numbers = [Decimal(str(each).strip()) for each in printed]
    except InvalidOperation:
        numbers = [Decimal("NaN")]
    if not all(number.is_finite() for number in numbers):
        raise InputError(f"{named('heights')} must be finite numbers, not {shown(printed)}.")
    is_text = [isinstance(each, str) for each in printed]
    numbers = [n if text else n.normalize() for n, text in zip(numbers, is_text, strict=True)]
    last = np.array([number.as_tuple().exponent for number in numbers], float)
    first = np.array([number.adjusted() for number in numbers])
    shared = np.maximum(min(0, last.min()), first - max(2, (first - last).max()))
    values = np.array(numbers, float)
    halves = 0.5 * 10 ** np.where(is_text, last, np.where(values == 0, min(0, last.min()), shared))
    return values, halves + _LEAST_TOLERANCE * np.abs(values).max()
