"""vegan's standardisations. Each takes its operations in the order that gives R's last bit."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.arithmetic.extended._numbers import column_means, column_sums, to_doubles, total
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import TableLike
from pyhclust.inputs._table import Table, as_table
from pyhclust.inputs._value_checks import refuse_empty, refuse_infinite
from pyhclust.messages._arguments import as_whole_number, match_choice
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._wording import counted, warn
from pyhclust.runtime._arrays import Bools, Floats, without_negative_zero
from pyhclust.transforms._scale import root_mean_squares

_EPSILON = float(np.finfo(float).eps)
# vegan takes values for whole if all.equal finds them equal to R's integers, which have 32 bits.
_WHOLE_WITHIN, _BEYOND_INTEGERS = math.sqrt(_EPSILON), 2**31


@with_hints_for_r
def decostand(x: TableLike, method: str, margin: int | None = None) -> pd.DataFrame | Floats:
    """Standardise a table of abundances, with the very values of R's ``vegan::decostand``.

    Most analyses of communities begin with one of these, so that neither rich samples nor common
    species dominate the distances. NumPy's sums and logarithms would give other last bits.

    Parameters
    ----------
    x : DataFrame, array or nested list
        A row for each sample, and a column for each species. A missing value makes every value
        missing that depends on it. An empty row or column stays 0, with a warning, since vegan has
        given NaN there from version 2.7-3.
    method : str
        A unique prefix will do.

        - "total", "hellinger": divide by the row's total, and for the second take the square root.
        - "normalize": make the row's sum of squares 1.
        - "max", "range", "standardize": divide by the column's maximum, put the column between 0
          and 1, or give it mean 0 and variance 1.
        - "frequency": make the mean of the column's values above 0 equal to 1.
        - "chi.square": divide by the row's total, and by the root of the column's share of all.
        - "rank": rank the row's values that are not 0.
        - "pa": 1 for presence, and 0 for absence.
        - "log": log2(x) + 1 for values above 0. It is not log(1 + x).
        - "clr", "rclr": the logarithms less the row's mean logarithm. The second keeps zeros at 0,
          as vegan 2.6 does, and warns that vegan 2.7 imputes them.
    margin : {1, 2}, optional
        Work on each row, 1, or on each column, 2. The default is the one that is named above.

    Returns
    -------
    DataFrame or array
        The standardised table. As in R, "chi.square" with margin 2 transposes it.

    See Also
    --------
    wisconsin : By the species' maxima, and then by the samples' totals.
    vegdist, dist : The usual next step.

    References
    ----------
    Legendre, P. and Gallagher, E. D. (2001). Ecologically meaningful transformations for ordination
    of species data. *Oecologia*, 129(2), 271–280. https://doi.org/10.1007/s004420100716

    Examples
    --------
    >>> ph.decostand([[9, 16, 0], [0, 0, 5]], "hellinger")
    array([[0.6, 0.8, 0. ],
           [0. , 0. , 1. ]])
    """
    method = match_choice(method, METHODS, "method")
    rule, table = METHODS[method], as_table(x)
    margin = rule.margin if margin is None else as_whole_number(margin, "margin", 1, 2)
    _check(table, method)
    with np.errstate(all="ignore"):
        values = _along(margin, rule.of_columns, table.values)
    if rule.undivided and not (table.values < 0).any():
        values = _zero_where(_along(margin, rule.undivided, table.values), values, table, method)
    if cell := table.first_cell(np.isnan(values) & ~np.isnan(table.values)):
        warn(
            f"{method!r} gives NaN in {counted(np.isnan(values).sum(), 'cell')}, such as {cell}. "
            "The usual cause is a missing or negative value, or a row or column that is empty or "
            "constant."
        )
    result = table.like_input(values)
    return result.T if (method, margin) == ("chi.square", 2) else result


@with_hints_for_r
def wisconsin(x: TableLike) -> pd.DataFrame | Floats:
    """Wisconsin double standardisation, with the very values of R's ``vegan::wisconsin``.

    Each species is divided by its maximum, and then each sample by its total, so that rare species
    count as much as common ones.

    Parameters
    ----------
    x : DataFrame, array or nested list
        A row for each sample, and a column for each species.

    Returns
    -------
    DataFrame or array
        The standardised table.

    See Also
    --------
    decostand : The two steps, and other standardisations.

    References
    ----------
    Legendre, P. and Gallagher, E. D. (2001). Ecologically meaningful transformations for ordination
    of species data. *Oecologia*, 129(2), 271–280. https://doi.org/10.1007/s004420100716

    Examples
    --------
    >>> ph.wisconsin([[10, 1], [5, 0]])
    array([[0.5, 0.5],
           [1. , 0. ]])
    """
    return decostand(decostand(x, "max"), "total")


def _check(table: Table, method: str) -> None:
    refuse_empty(table)
    refuse_infinite(table)
    if method == "clr" and (cell := table.first_cell(table.values <= 0)):
        raise InputError(
            f"'clr' takes logarithms, but the value in {cell} is not above 0. Add a pseudocount "
            "such as 1 to the table, or use 'rclr', which leaves zeros out."
        )
    if METHODS[method].needs_abundances and (cell := table.first_cell(table.values < 0)):
        if method == "rclr":
            raise InputError(f"'rclr' needs abundances, but the value in {cell} is negative.")
        warn(f"The value in {cell} is negative, so the result of {method!r} may be meaningless.")
    if method == "rclr" and (table.values == 0).any():
        warn(
            "'rclr' kept the zeros at 0, as vegan 2.6 does. vegan 2.7 imputes them, which changes "
            "every value. For this result there, pass impute = FALSE and replace each NA by 0."
        )
    if method == "rclr" and np.isnan(table.values).any():
        warn("'rclr' left the missing values out, as vegan 2.6 does. vegan 2.7 refuses them.")


def _along(margin: int, of_columns: Callable[[Floats], Any], x: Floats) -> Any:
    return of_columns(x.T).T if margin == 1 else of_columns(x)


def _zero_where(is_undivided: Bools, values: Floats, table: Table, method: str) -> Floats:
    if cell := table.first_cell(is_undivided):
        warn(
            f"{method!r} gave 0 in {counted(is_undivided.sum(), 'cell')}, such as {cell}, whose "
            f"row or column is {'constant' if method == 'range' else 'empty'}. vegan gave 0 too "
            "before version 2.7-3, and now gives NaN. Drop such rows and columns to get the same "
            "result from both."
        )
    return np.where(is_undivided, 0, values)


def _sums(x: Floats) -> Floats:
    return to_doubles(column_sums(x))


def _total(x: Floats) -> Floats:
    return x / _sums(x)


def _frequency(x: Floats) -> Floats:
    return np.asarray(x * ((x > 0).sum(axis=0) / _sums(x)))


def _normalize(x: Floats) -> Floats:
    """Here vegan still keeps the divisor above 0."""
    return x / np.maximum(np.sqrt(_sums(x * x)), _EPSILON)


def _range(x: Floats) -> Floats:
    return np.asarray((x - x.min(axis=0)) / np.ptp(x, axis=0))


def _rank(x: Floats) -> Floats:
    return np.where(x == 0, 0, pd.DataFrame(np.where(x == 0, np.nan, x)).rank())


def _standardize(x: Floats) -> Floats:
    centred = x - column_means(x)
    return centred / root_mean_squares(centred)


def _chi_square(x: Floats) -> Floats:
    weights = without_negative_zero(np.outer(np.sqrt(_sums(x.T)), _sums(x)))
    return np.asarray(np.sqrt(total(x.ravel())) * x / weights)


def _log(x: Floats) -> Floats:
    if not _are_whole(x):
        least = x[x > 0].min(initial=np.inf)
        warn(
            "Not all values are whole numbers below 2^31, so as in R they were first divided by "
            f"the least, {least:g}."
        )
        x = x / least
    return np.where(x > 0, _logarithms(x, math.log2) + 1, x)


def _are_whole(x: Floats) -> bool:
    """The mean fraction is measured against the whole parts, unless those are all about 0."""
    fractions, wholes = np.modf(np.abs(x[np.abs(x - np.trunc(x)) > 0]))
    is_near = not len(wholes) or fractions.mean() / (wholes.mean() or 1) <= _WHOLE_WITHIN
    return bool(is_near and not (np.abs(x) >= _BEYOND_INTEGERS).any())


def centred_logarithms(x: Floats) -> Floats:
    logarithms = _logarithms(x, math.log)
    means = column_means(logarithms)
    return np.where((x == 0) & ~np.isnan(means), 0, logarithms - means)


def _logarithms(x: Floats, function: Callable[[float], float]) -> Floats:
    """NaN where there is none. NumPy's own differ from R's at times."""
    logarithms = np.full(x.shape, np.nan)
    logarithms[x > 0] = list(map(function, x[x > 0].tolist()))
    return logarithms


def _in_empty_column(x: Floats) -> Bools:
    return np.broadcast_to(~x.any(axis=0), x.shape)


def _in_constant_column(x: Floats) -> Bools:
    return _in_empty_column(x - x[0])


def _in_empty_row_or_column(x: Floats) -> Bools:
    """A missing value makes the grand total missing, and with it every cell."""
    return (_in_empty_column(x) | _in_empty_column(x.T).T) & ~np.isnan(x).any()


class _Method(NamedTuple):
    of_columns: Callable[[Floats], Floats]
    margin: int
    needs_abundances: bool = True
    undivided: Callable[[Floats], Bools] | None = None  # the cells where it divides 0 by 0


METHODS = {
    "total": _Method(_total, 1, undivided=_in_empty_column),
    "max": _Method(lambda x: x / x.max(axis=0), 2, False, _in_empty_column),
    "frequency": _Method(_frequency, 2, undivided=_in_empty_column),
    "normalize": _Method(_normalize, 1, False),
    "range": _Method(_range, 2, False, _in_constant_column),
    "rank": _Method(_rank, 1),
    "standardize": _Method(_standardize, 2, False),
    "pa": _Method(lambda x: np.where(np.isnan(x), x, x > 0), 1),
    "chi.square": _Method(_chi_square, 1, undivided=_in_empty_row_or_column),
    "hellinger": _Method(lambda x: np.sqrt(_total(x)), 1, undivided=_in_empty_column),
    "log": _Method(_log, 1),
    "clr": _Method(centred_logarithms, 1),
    "rclr": _Method(centred_logarithms, 1),
}
