"""R's `cor`."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.distances._dist import Dist
from pyhclust.distances._subset import among
from pyhclust.distances._without_matrix import advice_before_the_method_is_known
from pyhclust.distances.metrics._correlations import (
    complete_correlations,
    pairwise_correlations,
    ranks_of,
)
from pyhclust.distances.metrics._kendall import kendall_correlations
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike, TableLike
from pyhclust.inputs._labels import Labels, as_index, positions_in
from pyhclust.inputs._other_libraries import as_pandas
from pyhclust.inputs._per_object import one_per_object
from pyhclust.inputs._table import Table, as_table
from pyhclust.inputs._value_checks import SQUARABLE, refuse_infinite, warn_if_unsquarable
from pyhclust.runtime._arguments import match_choice
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._memory import advising
from pyhclust.runtime._messages import listed, warn

METHODS = ("pearson", "spearman", "kendall")
USES = ("everything", "all.obs", "complete.obs", "na.or.complete", "pairwise.complete.obs")


def _taking_y_second(function: Callable[..., Any]) -> Callable[..., Any]:
    """`cor(x, y)` is R's call, and `cor(x, "spearman")` is ours. Both must work."""

    @wraps(function)
    def either_way(*given: Any, **options: Any) -> Any:
        if len(given) < 2 or isinstance(given[1], str):
            return function(*given, **options)
        x, y, *rest = given
        # In R, use comes before the method, so "p" is pairwise unless use is given as well.
        has_use = "use" in options or (len(rest) > 1 and not _begins(METHODS, rest[1]))
        if rest and not (_begins(METHODS, rest[0]) and (has_use or not _begins(USES, rest[0]))):
            options["use"] = rest.pop(0)
        return function(x, *rest, y=y, **options)

    return either_way


def _begins(choices: tuple[str, ...], given: Any) -> bool:
    return isinstance(given, str) and any(choice.startswith(given) for choice in choices)


@_taking_y_second
def cor(
    x: TableLike | DistLike,
    method: str = "pearson",
    use: str = "everything",
    *,
    y: TableLike | DistLike | None = None,
) -> pd.DataFrame | Floats | float:
    """The correlations between the columns of a table, or of two, as R's ``cor`` computes them.

    ``as_dist(1 - cor(x.T))`` is the correlation distance between rows, and ``cor(d,
    cophenetic(tree))`` is a tree's cophenetic correlation.

    Parameters
    ----------
    x : DataFrame, array or nested list
        A column for each variable. Together with `y`, it may also be a vector or a `Dist`.
    method : {"pearson", "spearman", "kendall"}
        The correlation coefficient.
    use : {"everything", "all.obs", "complete.obs", "na.or.complete", "pairwise.complete.obs"}
        What a missing value does. With "everything" it makes its column's correlations NaN, and
        with "all.obs" it is an error. With "complete.obs" its row is dropped. "na.or.complete" does
        the same, but gives NaN and no error if too few rows are left. With "pairwise.complete.obs"
        its row is dropped only for the pairs of columns that it concerns.
    y : table, vector or Dist, optional
        Correlate each column of `x` with each of these. It may come second, as in R's ``cor(x,
        y)``, and then `use` comes third, as in R. Where both have labels, their rows or their
        objects are matched by them.

    Returns
    -------
    DataFrame, array or float
        The correlation of every two columns, as a DataFrame if the input has labels. Two vectors
        give a number.

    See Also
    --------
    as_dist : Turn ``1 - cor(x)`` into distances.

    Examples
    --------
    >>> ph.cor([[1, 1], [2, 3], [3, 2]])
    array([[1. , 0.5],
           [0.5, 1. ]])
    >>> d = ph.dist([0, 1, 7, 3, 5])
    >>> round(ph.cor(d, ph.cophenetic(ph.hclust(d, "average")), method="spearman"), 4)
    0.7657
    """
    method, use = match_choice(method, METHODS, "method"), match_choice(use, USES, "use")
    if isinstance(x, Dist) and y is None:
        raise InputError("cor of a Dist needs another, as in cor(d, cophenetic(tree)).")
    tables = {"x": as_table(x)} if y is None else _matched(x, y)
    values = _usable_rows(tables, method, use)

    def advice() -> str:
        is_possible = y is None and not np.isnan(tables["x"].values).any()
        return advice_before_the_method_is_known(method, "x.T") if is_possible else ""

    with np.errstate(all="ignore"), advising(advice):
        result = _correlations(values[0], None if y is None else values[1], method, use)

    if y is not None and _is_vector(x) and _is_vector(y):
        return float(result[0, 0])
    rows, columns = tables["x"].columns, tables.get("y", tables["x"]).columns
    if rows is None and columns is None:
        return result
    return pd.DataFrame(
        result, as_index(rows, len(result)), as_index(columns, result.shape[1]), copy=False
    )


def _usable_rows(tables: dict[str, Table], method: str, use: str) -> list[Floats]:
    gaps = {name: np.isnan(table.values) for name, table in tables.items()}
    is_complete = ~np.any([each.any(axis=1) for each in gaps.values()], axis=0)
    if use == "na.or.complete" and is_complete.sum() < 2:
        return [np.full((2, table.shape[1]), np.nan) for table in tables.values()]
    used = is_complete if use in ("complete.obs", "na.or.complete") else slice(None)
    for name, table in tables.items():
        if use == "all.obs" and (cell := table.first_cell(gaps[name])):
            raise InputError(
                f"The value of {name} in {cell} is missing, which 'all.obs' does not allow. "
                "'complete.obs' drops such rows."
            )
        _check(table, table.values[used], name, method, use)
    return [table.values[used] for table in tables.values()]


def _correlations(x: Floats, y: Floats | None, method: str, use: str) -> Floats:
    is_pairwise = use == "pairwise.complete.obs"
    if method == "kendall":
        return kendall_correlations(x, y, is_pairwise)
    if is_pairwise:
        return pairwise_correlations(x, y, is_ranked=method == "spearman")
    if method == "spearman":
        return complete_correlations(ranks_of(x), None if y is None else ranks_of(y))
    return complete_correlations(x, y)


def _is_vector(given: Any) -> bool:
    return isinstance(given, Dist) or np.ndim(as_pandas(given)) == 1


def _matched(x: Any, y: Any) -> dict[str, Table]:
    if isinstance(x, Dist) and isinstance(y, Dist) and x.size == y.size:
        order = positions_in(y.labels, x.labels, "y", "x")
        y = y if order is None else among(y.values, y.size, order)
    first, second = (
        as_table(each.values if isinstance(each, Dist) else each, name)
        for each, name in ((x, "x"), (y, "y"))
    )
    if len(first.values) != len(second.values):
        raise InputError(
            f"x has {len(first.values):,} rows and y has {len(second.values):,}, but cor needs as "
            "many of each. A method is named in text, as in method='spearman'."
        )
    if _must_match(first.labels, second.labels):
        rows = pd.Series(range(len(second.values)), second.labels)
        order = one_per_object(rows, first.labels, len(rows), "y", "row").to_numpy()
        second = second._replace(values=second.values[order], labels=first.labels)
    return {"x": first, "y": second}


def _must_match(first: Labels, second: Labels) -> bool:
    """Rows that are merely numbered go by position, unless the other side has the same numbers."""
    if first is None or second is None:
        return False
    return not isinstance(first, pd.RangeIndex) or bool(first.isin(second.to_flat_index()).all())


def _check(table: Table, used: Floats, name: str, method: str, use: str) -> None:
    if len(used) < 2 or used.size == 0:
        rows = "complete rows" if use == "complete.obs" else "rows"
        raise InputError(f"cor needs a column and two {rows}, and {name} has {used.shape}.")
    least, greatest = np.fmin.reduce(used), np.fmax.reduce(used)
    columns = as_index(table.columns, used.shape[1])
    if method == "pearson":
        refuse_infinite(table)
        warn_if_unsquarable(used, name)
        is_tiny = (least < greatest) & (np.maximum(-least, greatest) < 1 / SQUARABLE)
        if is_tiny.any() and not is_tiny.all():
            warn(
                f"Column {listed(columns[is_tiny])} is too small to square, so as in R its "
                "correlations may be NaN. Multiply it by a constant."
            )
    if (is_constant := least == greatest).any():
        warn(
            f"Column {listed(columns[is_constant])} is constant, so its correlations are NaN, as "
            "in R."
        )
