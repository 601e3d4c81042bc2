"""The variables and categories that set each group apart."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pyhclust.arithmetic.extended._numbers import column_sums, to_doubles
from pyhclust.distances.metrics._column_kinds import holds_numbers
from pyhclust.errors import InputError
from pyhclust.inputs._groups import as_r_factor, check_several_groups, groups_of_rows
from pyhclust.inputs._kinds import GroupsLike, TableLike
from pyhclust.inputs._labels import Series
from pyhclust.inputs._table import as_frame_or_array, as_table
from pyhclust.inputs._value_checks import refuse_infinite, warn_if_unsquarable
from pyhclust.messages._arguments import as_number
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import named
from pyhclust.messages._wording import shown
from pyhclust.runtime._arrays import Floats, Ints

_OF_NUMBERS = ["mean_in_group", "overall_mean", "sd_in_group", "overall_sd"]
_OF_CATEGORIES = ["share_of_category", "share_in_group", "overall_share"]
COLUMNS = ["group", "variable", "category", "v_test", "p_value", *_OF_NUMBERS, *_OF_CATEGORIES]


@with_hints_for_r
def catdes(x: TableLike, groups: GroupsLike, proba: float = 0.05) -> pd.DataFrame:
    """Find the variables and categories that mark each group, as ``FactoMineR::catdes`` does.

    The v-test says how many standard errors a group's mean, or its share of a category, lies from
    that of all the objects. If the groups were found in the same table, a p-value only describes
    them, and is no test. The p-values are not adjusted for their number.

    Parameters
    ----------
    x : DataFrame, array or nested list
        A row for each object. Text, categories and booleans count as categories, among which a
        missing value is the category "NA". A missing number is left out of the means.
    groups : one entry for each object
        The group of each object, under any names. A Series is matched by label.
    proba : float
        Keep the rows whose p-value is at most this. As in R, no numbers are kept at all unless an
        analysis of variance finds that the groups differ at this level in one of them.

    Returns
    -------
    DataFrame
        A row for each ``group`` and each ``variable``, or ``category`` of one, that marks it. The
        ``v_test`` falls within each group, and has its ``p_value``. A number has ``mean_in_group``,
        ``overall_mean``, ``sd_in_group`` and ``overall_sd``. A category has three percentages:
        ``share_of_category`` is R's Cla/Mod, or how much of the category lies in the group.
        ``share_in_group`` and ``overall_share`` say how common it is there, and in all objects.

    See Also
    --------
    plot_profiles : Draw the groups' means.
    indval, simper : For abundances of species.

    References
    ----------
    Lê, S., Josse, J. and Husson, F. (2008). FactoMineR: an R package for multivariate analysis.
    *Journal of Statistical Software*, 25(1), 1–18. https://doi.org/10.18637/jss.v025.i01

    Examples
    --------
    >>> iris = ph.datasets.load("iris")
    >>> groups = ph.cutree(ph.hclust(ph.dist(iris.iloc[:, :4])), 3)
    >>> ph.catdes(iris, groups)[["group", "variable", "category", "v_test"]].head(2)
       group     variable category     v_test
    0      1      Species   setosa  13.414570
    1      1  Sepal.Width      NaN   7.364799
    """
    data = as_frame_or_array(x, "x")
    frame = pd.DataFrame(data)
    if not 0 < (proba := as_number(proba, "proba")) <= 1:
        raise InputError(f"{named('proba')} must be above 0 and at most 1, not {shown(proba)}.")
    if frame.shape[1] == 0:
        raise InputError("The table has no columns to describe the groups with.")
    labels = data.index if isinstance(data, pd.DataFrame) else None
    codes, names = as_r_factor(groups_of_rows(groups, labels, frame.columns, len(frame)))
    check_several_groups(len(names))
    are_numbers = np.array([holds_numbers(column) for _, column in frame.items()])
    parts = [_of_categories(column, codes) for _, column in frame.loc[:, ~are_numbers].items()]
    if are_numbers.any():
        parts.append(_of_numbers(frame.loc[:, are_numbers], codes, proba))
    rows = pd.concat(parts).reindex(columns=COLUMNS)
    rows = rows[rows["p_value"] <= proba]
    rows = rows.iloc[np.lexsort((rows["v_test"], -rows["group"]))[::-1]]
    return rows.assign(group=names[rows["group"]]).reset_index(drop=True)


@np.errstate(all="ignore")
def _of_numbers(frame: pd.DataFrame, codes: Ints, proba: float) -> pd.DataFrame:
    from scipy.special import fdtrc, ndtr

    refuse_infinite(table := as_table(frame))
    warn_if_unsquarable(x := table.values)
    n, sizes = len(x), np.bincount(codes)[:, np.newaxis]
    mean, sd, known = _moments(x)
    means, sds, counts = np.stack([_moments(x[codes == code]) for code in range(len(sizes))], 1)
    # R counts the rows whose value is missing too.
    v = (means - mean) / sd * np.sqrt(sizes) / np.sqrt((n - sizes) / (n - 1))
    v[:, np.fmin.reduce(x) == np.fmax.reduce(x)] = np.nan  # its mean may be off by rounding
    between, within = (np.nansum(counts * each**2, axis=0) for each in (means - mean, sds))
    k = (counts > 0).sum(axis=0)
    of_anova = fdtrc(k - 1, known - k, between / (k - 1) / (within / (known - k)))
    p = 2 * ndtr(-np.abs(v)) if (of_anova <= proba).any() else np.nan
    return _rows(
        {"variable": frame.columns.to_flat_index().to_numpy(object), "v_test": v, "p_value": p}
        | dict(zip(_OF_NUMBERS, (means, mean, sds, sd), strict=True))
    )


def _moments(x: Floats) -> tuple[Floats, Floats, Ints]:
    """Of each column: the mean, the root of the mean square about it, and the number of values."""
    known = (~np.isnan(x)).sum(axis=0)
    mean = to_doubles(column_sums(np.nan_to_num(x))) / known
    return mean, np.sqrt(to_doubles(column_sums(np.nan_to_num((x - mean) ** 2))) / known), known


def _of_categories(column: Series, codes: Ints) -> pd.DataFrame:
    from scipy.special import ndtri
    from scipy.stats import hypergeom

    kinds, names = as_r_factor(column)
    categories = np.array([*names, *["NA"] * bool((kinds < 0).any())], object)
    both = np.zeros((codes.max() + 1, len(categories)), np.int64)
    np.add.at(both, (codes, kinds), 1)  # a missing value, -1, goes last
    n, in_group, overall = len(codes), both.sum(axis=1, keepdims=True), both.sum(axis=0)
    draws = n, in_group, overall
    fewer, more = hypergeom.cdf(both - 1, *draws), hypergeom.sf(both, *draws)
    p = np.minimum(1, 2 * np.minimum(fewer, more) + hypergeom.pmf(both, *draws))
    v = np.where(both / in_group > overall / n, -1, 1) * ndtri(p / 2)
    shares = 100 * both / overall, 100 * both / in_group, 100 * overall / n
    rows = _rows(
        {"category": categories, "v_test": v, "p_value": p}
        | dict(zip(_OF_CATEGORIES, shares, strict=True))
    )
    return rows.assign(variable=pd.Series([column.name] * len(rows), dtype=object))


def _rows(columns: dict[str, Any]) -> pd.DataFrame:
    """From matrices that have a row for each group, or that broadcast to that."""
    shape = columns["v_test"].shape
    columns = {"group": np.arange(shape[0])[:, np.newaxis]} | columns
    return pd.DataFrame({k: np.broadcast_to(v, shape).ravel() for k, v in columns.items()})
