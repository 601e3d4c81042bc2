"""LINKTREE's splits: every threshold of every environmental variable."""

from typing import Any

import numpy as np
import pandas as pd

from pyhclust.distances._condensed import pair_count, square_of
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.inputs._labels import as_index
from pyhclust.inputs._per_object import per_object
from pyhclust.inputs._table import Table, as_table
from pyhclust.inputs._value_checks import refuse_infinite
from pyhclust.messages._wording import listed
from pyhclust.primer._anosim import mean_ranks, r_from_sums
from pyhclust.primer._rank_splits import Split, smaller_side
from pyhclust.runtime._arrays import Bools, Floats, Ints


def as_environment(env: Any, d: Dist) -> Table:
    frame = per_object(env, d.labels, d.size, "env", "sample").rename(columns={"": 0})
    kinds = {name: pd.api.types.infer_dtype(column) for name, column in frame.items()}
    if factors := [name for name, kind in kinds.items() if kind in ("categorical", "string")]:
        raise InputError(
            f"linktree splits at thresholds, so env must hold numbers, and {listed(factors)} does "
            "not. Keep the numeric columns with env.select_dtypes('number'), or code a factor as 0 "
            "and 1 with pandas.get_dummies(env)."
        )
    if frame.columns.empty:
        raise InputError("env has no columns. It needs a variable, such as the depth.")
    refuse_infinite(table := as_table(frame, "env"))
    return table


def best_threshold(env: Table, members: Ints, values: Floats, min_group_size: int) -> Split | None:
    ranks, n = square_of(mean_ranks(values)), len(members)
    variables, sizes = env.values[members].T, np.arange(1, n)
    best, is_left = -np.inf, None
    for variable in variables[~np.isnan(variables).any(axis=1)]:
        order = np.argsort(variable)
        allowed = (np.diff(variable[order]) > 0) & (np.minimum(sizes, n - sizes) >= min_group_size)
        scores = np.where(allowed, _r_at_each_gap(ranks[np.ix_(order, order)]), -np.inf)
        if scores.max() > best:
            best, is_left = scores.max(), smaller_side(variable <= variable[order[scores.argmax()]])
    if is_left is None:
        return None
    names = as_index(env.columns, len(variables))
    found = (_inequality(name, each, is_left) for name, each in zip(names, variables, strict=True))
    inequalities = " or ".join(filter(None, found))
    return Split(is_left, best if n > 2 else np.nan, {"inequalities": inequalities})


def _r_at_each_gap(ranks: Floats) -> Floats:
    """For samples in a row. A pair has no R, but its one split is as good as can be."""
    n, to_earlier = len(ranks), np.tril(ranks)
    if n == 2:
        return np.ones(1)
    within_first = np.cumsum(to_earlier.sum(axis=1))[:-1]
    within_last = np.cumsum(to_earlier.sum(axis=0)[::-1])[-2::-1]
    pairs = np.cumsum(np.arange(n - 1))
    scores: Floats = r_from_sums(within_first + within_last, pairs + pairs[::-1], pair_count(n))
    return scores


def _inequality(name: Any, variable: Floats, is_left: Bools) -> str | None:
    """What holds on the left, and in brackets on the right, if this variable parts the two."""
    left, right = variable[is_left], variable[~is_left]
    if left.max() < right.min():
        return f"{name} <= {left.max():.15g} (>= {right.min():.15g})"
    if left.min() > right.max():
        return f"{name} >= {left.min():.15g} (<= {right.max():.15g})"
    return None
