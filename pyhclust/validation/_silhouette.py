"""R's `cluster::silhouette`."""

from __future__ import annotations

import pandas as pd

from pyhclust.distances._as_dist import borrow_dist
from pyhclust.distances._checks import check_summable
from pyhclust.distances._dist import Dist
from pyhclust.inputs._groups import (
    as_groups,
    as_partitions,
    check_group_count,
    refuse_groups_second,
)
from pyhclust.inputs._kinds import DistLike, GroupsLike
from pyhclust.inputs._labels import as_index, remembering
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.validation._group_distances import GroupDistances


@with_hints_for_r
def silhouette(groups: GroupsLike, d: DistLike) -> pd.DataFrame:
    """How well each object fits its group, as R's ``cluster::silhouette`` measures it.

    An object's silhouette width compares its mean distance to its own group with that to the
    nearest other group. It is near 1 well inside a group, near 0 between two, and negative if the
    object is nearer to another group.

    Parameters
    ----------
    groups : one entry for each object, or a DataFrame with a column for each partition
        The group of each object, under any names, such as `cutree` returns. A Series is matched by
        label.
    d : Dist or condensed vector
        The dissimilarities between the objects, such as `dist` returns.

    Returns
    -------
    DataFrame
        Each object's ``cluster``, its nearest other group (``neighbor``) and its ``sil_width``, in
        the order of `d`. An object on its own has a width of 0. Several partitions give those three
        columns for each, so that ``result.xs("sil_width", axis=1, level=1).mean()`` compares them.

    See Also
    --------
    plot_silhouette : Draw the widths.
    choose_k : The mean width for each number of groups.

    References
    ----------
    Rousseeuw, P. J. (1987). Silhouettes: a graphical aid to the interpretation and validation of
    cluster analysis. *Journal of Computational and Applied Mathematics*, 20, 53–65.
    https://doi.org/10.1016/0377-0427(87)90125-7

    Examples
    --------
    >>> ph.silhouette([1, 1, 2], ph.dist([0, 1, 5]))["sil_width"].tolist()
    [0.8, 0.75, 0.0]
    """
    refuse_groups_second(groups, d, "silhouette")
    d = borrow_dist(d)
    check_summable(d)
    cuts = as_partitions(groups, d.labels, d.size)
    if cuts is None or cuts.shape[1] == 1:
        return _of_one_partition(groups if cuts is None else cuts, d)
    tables = [_of_one_partition(column, d) for _, column in cuts.items()]
    return pd.concat(tables, axis=1, keys=cuts.columns, names=[cuts.columns.name, None])


def _of_one_partition(groups: GroupsLike, d: Dist) -> pd.DataFrame:
    codes, names = pd.factorize(as_groups(groups, d.labels, d.size), sort=True)
    check_group_count(len(names), d.size)
    widths, neighbours = GroupDistances(d.values, codes).silhouette()
    columns = {"cluster": names[codes], "neighbor": names[neighbours], "sil_width": widths}
    return remembering(d.labels, pd.DataFrame(columns).set_axis(as_index(d.labels, d.size)))
