"""R's `cor`."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.distances._dist import Dist
from pyhclust.distances._subset import among
from pyhclust.distances._without_matrix import tree_without_matrix
from pyhclust.distances.metrics._correlation_blocks import Blocks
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
from pyhclust.messages._arguments import match_choice
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import Remedy
from pyhclust.messages._wording import listed, warn
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._memory import OutOfMemoryError
from pyhclust.runtime.jit._failures import or_plainly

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


@with_hints_for_r
@_taking_y_second
def cor(
    x: TableLike | DistLike,
    method: str = "pearson",
    use: str = "everything",
    *,
    y: TableLike | DistLike | None = None,
) -> pd.DataFrame | Floats | float:
    """The correlations between the columns of a table, or of two, as R's ``cor`` computes them.

    ``cor(d, cophenetic(tree))`` is a tree's cophenetic correlation.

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
    dist : With "pearson", the distances ``1 - cor(x.T)`` between rows, in far less memory.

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
        raise InputError(f"cor of {Remedy.A_DIST} needs another, as in cor(d, cophenetic(tree)).")
    tables = {"x": as_table(x)} if y is None else _matched(x, y)
    values = _usable_values(tables, method, use)

    try:
        with np.errstate(all="ignore"):
            result = _computed(Blocks.as_matrix, values, method, use)
    except OutOfMemoryError as error:
        if y is None and not np.isnan(tables["x"].values).any():
            raise error.with_remedy(tree_without_matrix(method, "x.T")) from None
        raise
    if use == "na.or.complete" and np.isnan(values[0]).any():
        result.fill(np.nan)  # with too few complete rows, R has no 1 even on the diagonal

    if y is not None and _is_vector(x) and _is_vector(y):
        return float(result[0, 0])
    rows, columns = tables["x"].columns, tables.get("y", tables["x"]).columns
    if rows is None and columns is None:
        return result
    return pd.DataFrame(
        result, as_index(rows, len(result)), as_index(columns, result.shape[1]), copy=False
    )


def correlation_distances(table: Table, method: str, use: str) -> Floats:
    """R's `as.dist(1 - cor(t(x)))`, with no square matrix."""
    values = _usable_values({"x": table}, method, use, of_rows=True)
    with np.errstate(all="ignore"):
        return _computed(Blocks.as_distances, values, method, use)


def _usable_values(
    tables: dict[str, Table], method: str, use: str, of_rows: bool = False
) -> list[Floats]:
    """With a column for each thing to correlate."""
    values = [table.values.T if of_rows else table.values for table in tables.values()]
    if use in ("complete.obs", "na.or.complete"):
        is_complete = ~np.any([np.isnan(each).any(axis=1) for each in values], axis=0)
        values = [each[is_complete] for each in values]
    if use == "na.or.complete" and len(values[0]) < 2:
        return [np.full((2, each.shape[1]), np.nan) for each in values]
    for (name, table), used in zip(tables.items(), values, strict=True):
        if use == "all.obs" and (cell := table.first_cell(np.isnan(table.values))):
            raise InputError(
                f"The value of {name} in {cell} is missing, which 'all.obs' does not allow. "
                "'pairwise.complete.obs' skips such values."
            )
        _check(table, used, name, method, use, of_rows)
    return values


@or_plainly
def _computed(
    gather: Callable[[Blocks], Floats], values: list[Floats], method: str, use: str
) -> Floats:
    return gather(_correlations(values[0], values[1] if values[1:] else None, method, use))


def _correlations(x: Floats, y: Floats | None, method: str, use: str) -> Blocks:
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
            f"The tables have {len(first.values):,} and {len(second.values):,} rows, but cor needs "
            "as many of each. A method is named in text, as in method='spearman'."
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


def _check(table: Table, used: Floats, name: str, method: str, use: str, of_rows: bool) -> None:
    noun, others = ("Row", "columns") if of_rows else ("Column", "rows")
    if len(used) < 2 or used.size == 0:
        raise InputError(
            f"A correlation needs a {noun.lower()} and two {'complete ' * (use == 'complete.obs')}"
            f"{others}, and {name} has {used.T.shape if of_rows else used.shape}."
        )
    least, greatest = np.fmin.reduce(used), np.fmax.reduce(used)
    names = as_index(table.labels if of_rows else table.columns, used.shape[1])
    if method == "pearson":
        refuse_infinite(table)
        warn_if_unsquarable(np.append(least, greatest), name)
        is_tiny = (least < greatest) & (np.maximum(-least, greatest) < 1 / SQUARABLE)
        if is_tiny.any() and not is_tiny.all():
            warn(
                f"{noun} {listed(names[is_tiny])} is too small to square, so as in R its "
                "correlations may be NaN. Multiply it by a constant."
            )
    if (is_constant := least == greatest).any():
        warn(
            f"{noun} {listed(names[is_constant])} is constant, so its correlations are NaN, as "
            "in R."
        )
