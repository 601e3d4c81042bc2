"""Sums of squares from dissimilarities alone, and Caliński and Harabasz's ratio of them."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.distances._as_dist import borrow_dist
from pyhclust.distances._checks import check_summable, without_negatives
from pyhclust.distances._condensed import row_span
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.inputs._groups import (
    as_partitions,
    check_group_count,
    group_codes,
    refuse_groups_second,
)
from pyhclust.inputs._kinds import DistLike, GroupsLike
from pyhclust.inputs._labels import Series
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._threads import map_rows
from pyhclust.runtime.jit._kernels import Kernel

# Below this, a square that is smaller only by the precision of a double would underflow.
_LEAST_SQUARE = np.finfo(float).tiny * 1e20


def sums_of_squares(groups: GroupsLike, d: DistLike) -> pd.DataFrame:
    """The sums of squares within and between the groups of a partition, from the distances alone.

    They are the ``tot.withinss`` and ``betweenss`` of R's ``kmeans``, for any groups. Plotted
    against the number of groups, the first gives the "elbow" curve.

    Parameters
    ----------
    groups : one entry for each object, or a DataFrame with a column for each partition
        The group of each object, under any names, such as `cutree` returns. A Series is matched by
        label.
    d : Dist or condensed vector
        The Euclidean distances between the objects. They are squared here, unless ``d.squared``
        says that they are already.

    Returns
    -------
    DataFrame
        A row for each partition, with the sum of squares within groups (``wgss``), that between
        groups (``bgss``), and the variance ratio criterion (``vrc``). The ratio is NaN for a single
        group, and when each object is a group of its own.

    See Also
    --------
    calinski_harabasz : The variance ratio alone.
    choose_k : The same for each number of groups.

    References
    ----------
    Caliński, T. and Harabasz, J. (1974). A dendrite method for cluster analysis. *Communications in
    Statistics*, 3(1), 1–27. https://doi.org/10.1080/03610927408827101

    Examples
    --------
    >>> d = ph.dist([0, 2, 10, 14])
    >>> ph.sums_of_squares(ph.cutree(ph.hclust(d, "ward.D2"), [2, 3]), d)
       wgss   bgss    vrc
    k
    2  10.0  121.0  24.20
    3   2.0  129.0  32.25
    """
    refuse_groups_second(groups, d, "sums_of_squares")
    d = checked_for_squares(d)
    frame = as_partitions(groups, d.labels, d.size)
    partitions = [groups] if frame is None else [column for _, column in frame.items()]
    codes = [group_codes(each, d.labels, d.size) for each in partitions]
    counts = np.array([each.max() + 1 for each in codes])
    within = np.array([_within_groups(d, each) for each in codes])
    between = _within_groups(d, np.zeros(d.size, np.int64)) - within
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = between / (counts - 1) / (within / (d.size - counts))
    table = {"wgss": within, "bgss": between, "vrc": ratios}
    return pd.DataFrame(table, None if frame is None else frame.columns)


def calinski_harabasz(groups: GroupsLike, d: DistLike) -> float | Series:
    """The Caliński-Harabasz index of a partition: the variance between groups over that within.

    A greater value means tighter and better separated groups, so it helps to choose their number.
    It is the ``"calinski"`` criterion of R's ``vegan::cascadeKM``, but it needs only the distances.

    Parameters
    ----------
    groups, d
        The partition or partitions, and the Euclidean distances, as for `sums_of_squares`.

    Returns
    -------
    float or Series
        The index, or one for each partition. It is infinite if the members of each group are
        identical.

    See Also
    --------
    sums_of_squares : The sums that the index is made of.
    choose_k : This index and others, for each number of groups.

    References
    ----------
    Caliński, T. and Harabasz, J. (1974). A dendrite method for cluster analysis. *Communications in
    Statistics*, 3(1), 1–27. https://doi.org/10.1080/03610927408827101

    Examples
    --------
    >>> ph.calinski_harabasz([1, 1, 2, 2], ph.dist([0, 2, 10, 14]))
    24.2
    """
    refuse_groups_second(groups, d, "calinski_harabasz")
    d = borrow_dist(d)
    if (partitions := as_partitions(groups, d.labels, d.size)) is not None:
        return sums_of_squares(partitions, d)["vrc"]
    codes = group_codes(groups, d.labels, d.size)
    check_group_count(codes.max() + 1, d.size)
    return float(sums_of_squares(codes, d)["vrc"].iloc[0])


def checked_for_squares(d: Any) -> Dist:
    checked = borrow_dist(d)
    check_summable(checked, power=1 if checked.squared else 2)
    checked = without_negatives(checked, "A sum of squares")
    if checked.values.max() ** (1 if checked.squared else 2) < _LEAST_SQUARE:
        raise InputError(
            "There is no sum of squares to divide: the dissimilarities are all 0, or too small to "
            "square."
        )
    return checked


def _within_groups(d: Dist, codes: Ints) -> float:
    row_sums = np.empty(d.size)
    add_rows = partial(_add_rows.for_work(len(d)), d.values, not d.squared, codes, row_sums)
    map_rows(add_rows, d.size, len(d))
    return float((np.bincount(codes, row_sums) / np.bincount(codes)).sum())


@Kernel
def _add_rows(
    values: Floats, square: bool, codes: Ints, row_sums: Floats, first: int, stop: int
) -> None:
    for i in range(first, stop):
        row, others, total = values[row_span(len(codes), i)], codes[i + 1 :], 0.0
        for j in range(len(row)):
            value = row[j] * row[j] if square else row[j]
            total += value if others[j] == codes[i] else 0.0
        row_sums[i] = total
