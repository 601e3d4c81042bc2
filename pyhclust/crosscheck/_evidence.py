"""What a publication shows of a tree, and how far a candidate is from it."""

import math
from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.crosscheck._overlap import ABSENT, counterparts
from pyhclust.errors import InputError
from pyhclust.inputs._groups import group_codes
from pyhclust.inputs._labels import Labels
from pyhclust.messages._terms import named
from pyhclust.messages._wording import shown
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.trees._cutree import cutree
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._linkage import as_tree
from pyhclust.trees._matching import matched_hierarchy
from pyhclust.trees._tree import Tree

# Heights printed in full still carry another program's rounding.
_LEAST_TOLERANCE = 1e-9
_SURE_DIGITS = 13


class Fit(NamedTuple):
    match: bool
    error: float


Test = Callable[[Tree], Fit]


def heights_test(heights: Any, n: int) -> Test:
    printed = list(heights) if pd.api.types.is_list_like(heights) else [heights]
    if not 1 <= len(printed) < n:
        raise InputError(
            f"{named('heights')} must have from 1 to {n - 1:,} values, not {len(printed):,}."
        )
    values, tolerances = _as_printed(printed)
    order = np.argsort(values, kind="stable")

    def test(tree: Tree) -> Fit:
        greatest = np.sort(tree._hierarchy.heights)[-len(values) :]
        return _height_fit(greatest, values[order], tolerances[order])

    return test


def groups_test(groups: Any, labels: Labels, n: int) -> Test:
    codes = group_codes(groups, labels, n)

    def test(tree: Tree) -> Fit:
        error = _share_of_pairs_in_dispute(codes, cutree(tree, codes.max() + 1).to_numpy())
        return Fit(error == 0, error)

    return test


def tree_test(given: Any, labels: Labels, n: int) -> Test:
    given = as_tree(given)
    evidence = matched_hierarchy(given, labels, n, "the data")
    values, tolerances = _as_printed(evidence.heights.tolist())
    if given.method is None:  # it may have come from Newick
        tolerances = np.maximum(tolerances, _error_of_summed_branches(evidence))
    order = np.argsort(values, kind="stable")

    def test(tree: Tree) -> Fit:
        found, heights = counterparts(evidence, tree._hierarchy), tree._hierarchy.heights
        if (found != ABSENT).all():
            return _height_fit(heights[found], values, tolerances)
        near = _height_fit(np.sort(heights)[-len(values) :], values[order], tolerances[order])
        return Fit(False, float(np.mean(found == ABSENT)) + near.error)

    return test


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


def _height_fit(heights: Floats, values: Floats, tolerances: Floats) -> Fit:
    gaps = np.abs(heights - values)
    return Fit(bool((gaps <= tolerances).all()), float(gaps.max() / (np.abs(values).max() or 1)))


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


def _share_of_pairs_in_dispute(first: Ints, second: Ints) -> float:
    def pairs_together(codes: Ints) -> int:
        sizes = np.unique(codes, return_counts=True)[1]
        return int((sizes * (sizes - 1)).sum())

    in_both = pairs_together(first * (len(first) + 1) + second)
    disputed = pairs_together(first) + pairs_together(second) - 2 * in_both
    return disputed / (len(first) * (len(first) - 1))
