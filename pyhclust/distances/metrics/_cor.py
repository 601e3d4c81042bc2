"""R's `cor`."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pyhclust.distances.metrics._correlations import (
    complete_correlations,
    pairwise_correlations,
    ranks_of,
)
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import TableLike
from pyhclust.inputs._labels import as_index
from pyhclust.inputs._table import as_table
from pyhclust.inputs._value_checks import refuse_infinite, warn_if_unsquarable
from pyhclust.runtime._arguments import match_choice
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._messages import listed, warn

USES = ("everything", "complete.obs", "pairwise.complete.obs")


def cor(x: TableLike, method: str = "pearson", use: str = "everything") -> pd.DataFrame | Floats:
    """The correlations between the columns of a table, as R's ``cor`` computes them.

    ``as_dist(1 - cor(x.T))`` is the correlation distance between rows.

    Parameters
    ----------
    x : DataFrame, array or nested list
    method : {"pearson", "spearman"}
    use : {"everything", "complete.obs", "pairwise.complete.obs"}
        A missing value makes its column's correlations NaN; or drops its row; or drops its row
        only from the pairs that it concerns.

    Returns
    -------
    DataFrame for pandas input, otherwise an array.

    Examples
    --------
    >>> ph.cor([[1, 1], [2, 3], [3, 2]])
    array([[1. , 0.5],
           [0.5, 1. ]])
    """
    is_ranked = match_choice(method, ["pearson", "spearman"], "method") == "spearman"
    use = match_choice(use, USES, "use")
    table = as_table(x)
    if not is_ranked:
        refuse_infinite(table)
        warn_if_unsquarable(table.values)
    values = table.values
    if use == "complete.obs":
        values = values[~np.isnan(values).any(axis=1)]
    if len(values) < 2 or values.size == 0:
        rows = "complete rows" if use == "complete.obs" else "rows"
        raise InputError(f"cor needs a column and two {rows}, and x has {values.shape}.")

    width = values.shape[1]
    with np.errstate(all="ignore"):
        if use == "pairwise.complete.obs":
            result = pairwise_correlations(values, is_ranked)
        else:
            result = complete_correlations(ranks_of(values) if is_ranked else values)
    if (is_constant := np.fmin.reduce(values) == np.fmax.reduce(values)).any():
        constant = as_index(table.columns, width)[is_constant]
        warn(f"Column {listed(constant)} is constant, so its correlations are NaN, as in R.")
    if table.columns is None:
        return result
    return pd.DataFrame(result, index=table.columns, columns=table.columns.copy(), copy=False)
