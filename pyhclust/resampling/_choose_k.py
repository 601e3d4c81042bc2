"""Three criteria for the number of groups, side by side."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pyhclust.arithmetic._r_random import RSeed, as_r_random
from pyhclust.arithmetic.extended._numbers import refined_means, total, total_of_squares
from pyhclust.distances._dist import Dist
from pyhclust.distances._subset import among
from pyhclust.distances.metrics._dist import dist
from pyhclust.distances.metrics._table_or_dist import dist_for_agnes_or_diana, given_dist
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike, TableLike
from pyhclust.inputs._table import as_table
from pyhclust.inputs._value_checks import complete_values
from pyhclust.messages._arguments import as_whole_number
from pyhclust.messages._r_names import r_functions, with_hints_for_r
from pyhclust.messages._terms import named
from pyhclust.messages._wording import counted, warn
from pyhclust.resampling._partitioner import Method, Partitioner, Partitions
from pyhclust.runtime._arrays import Ints
from pyhclust.runtime.jit._kernels import expecting_repeats
from pyhclust.validation._silhouette import silhouette
from pyhclust.validation._variance import checked_for_squares, sums_of_squares

# Before factoextra 2.0, `fviz_nbclust` set this seed itself, whatever the script had set.
FACTOEXTRAS_SEED = 123


@with_hints_for_r
def choose_k(
    x_or_d: TableLike | DistLike,
    method: Method = "ward.D2",
    k_max: int = 10,
    seed: RSeed = None,
    *,
    nstart: int = 1,
    iter_max: int = 10,
) -> pd.DataFrame:
    """Score each number of groups from 1 to `k_max`, as R's ``factoextra::fviz_nbclust`` does.

    Look for the k at which the sum of squares stops falling steeply (the "elbow"), and for the
    greatest mean silhouette or Caliński-Harabasz index. The three often disagree.

    Parameters
    ----------
    x_or_d : table, Dist or condensed vector
        The rows of a table are compared by Euclidean distance.
    method : str or function
        A method of `hclust`, "kmeans" or "pam"; or a function of the data and k that returns each
        object's group, a result such as that of `kmeans`, or a dict with the groups as "cluster".
        "kmeans" needs a table.
    k_max : int
        The greatest number of groups, which must be less than the number of objects.
    seed : int or RRandom, optional
        For "kmeans", as R's ``set.seed``. The default is 123, which ``fviz_nbclust`` set for
        itself before factoextra 2.0. Since then it uses the script's seed, so pass that. For a
        function that draws random numbers, let it draw from an `RRandom`, and pass that here.
    nstart, iter_max : int
        The number of random starts of "kmeans", and the most iterations that each may take.

    Returns
    -------
    DataFrame
        A row for each k, with ``wss``, the sum of squares within groups; ``silhouette``, the mean
        silhouette width, which is 0 for one group; and ``calinski_harabasz``.

    See Also
    --------
    clus_gap : A criterion that can also choose a single group.
    plot_choose_k : Draw the criteria.

    Notes
    -----
    ``fviz_nbclust`` starts from k = 1 for the sum of squares and from k = 2 for the silhouette, so
    after one seed it draws other starts for each. Both columns here are what it gives after that
    seed. With "kmeans" they may therefore describe different groups, unless `nstart` is large.

    The random numbers that come next are those that follow R's ``method = "wss"``, and not
    ``"silhouette"``.

    References
    ----------
    Rousseeuw, P. J. (1987). Silhouettes: a graphical aid to the interpretation and validation of
    cluster analysis. *Journal of Computational and Applied Mathematics*, 20, 53–65.
    https://doi.org/10.1016/0377-0427(87)90125-7

    Caliński, T. and Harabasz, J. (1974). A dendrite method for cluster analysis. *Communications in
    Statistics*, 3(1), 1–27. https://doi.org/10.1080/03610927408827101

    Examples
    --------
    >>> ph.choose_k(ph.scale(ph.datasets.load("USArrests")), k_max=4).round(3)
           wss  silhouette  calinski_harabasz
    k
    1  196.000       0.000                NaN
    2  104.656       0.405             41.895
    3   78.821       0.310             34.937
    4   57.943       0.337             36.534
    """
    if method in ("wss", "silhouette", "gap_stat"):
        note = r_functions()["fviz_nbclust"].arguments["method"].note
        raise InputError(f"{named('method')} says how to make the groups, as 'pam' does. {note}")
    random, d = as_r_random(FACTOEXTRAS_SEED if seed is None else seed), given_dist(x_or_d)
    table = as_table(x_or_d) if d is None else None
    d = checked_for_squares(dist(x_or_d) if d is None else d)
    rule = Partitioner.of(method, nstart, iter_max, d.labels, table and table.columns)
    if table is None and rule.method == "kmeans":
        raise InputError("k-means needs the table itself. For dissimilarities, use method 'pam'.")
    x = d if table is None else table.values
    if table is not None and rule.method == "kmeans":
        x = complete_values(table, "kmeans")
    ks = range(
        1, 1 + as_whole_number(k_max, f"With {d.size:,} objects, {named('k_max')}", 2, d.size - 1)
    )
    to_divide = d
    if table is not None and rule.method == "pam" and np.isnan(table.values).any():
        # pam allows for a gap with another last bit than dist does, which can decide a tie.
        to_divide = dist_for_agnes_or_diana(table.values, "euclidean", False, False)[0]

    rule.warn_if_long(d.size, 0 if table is None else table.shape[1], ks)

    def partitions(ks: range) -> Partitions:
        return rule.divide(x, lambda: to_divide, ks, rule.draw(np.asarray(x), ks, random))

    at_first = random.copy()
    found = partitions(ks)
    for_widths, at_last = found.groups[1:], random.copy()
    if not random._is_at(at_first):  # it is rewound in place, since a caller's function may hold it
        random._move_to(at_first)
        for_widths = partitions(ks[1:]).groups
        random._move_to(at_last)
    elif seed is not None:
        warn(
            "seed was ignored, since nothing drew from it. It applies to method 'kmeans', and to a "
            "function that draws from the RRandom that is given as seed."
        )
    rule.warn_if_unconverged(found.unconverged)
    for k, groups in zip(ks[1:], for_widths, strict=True):
        if not 1 < (count := groups.max() + 1) < d.size:
            raise InputError(
                f"The function given as method returned {counted(count, 'group')} at k = {k}, "
                f"and a silhouette needs from 2 to {d.size - 1:,}."
            )
    with expecting_repeats(len(ks) // 2):
        squares = sums_of_squares(pd.DataFrame(np.transpose(found.groups), d.labels), d)
        widths = [silhouette(groups, d)["sil_width"] for groups in for_widths]
    columns = {
        "wss": [_within_groups(d, groups) for groups in found.groups],
        "silhouette": [0, *refined_means(np.transpose(widths))],
        "calinski_harabasz": np.append(np.nan, squares["vrc"].to_numpy()[1:]),
    }
    return pd.DataFrame(columns, pd.Index(ks, name="k"))


def _within_groups(d: Dist, groups: Ints) -> float:
    """With factoextra's last bit: `sum` within each group, and then plain additions."""
    within = 0.0
    for group in np.unique(groups):
        members = np.flatnonzero(groups == group)
        values = d.values if len(members) == d.size else among(d.values, d.size, members)
        within += (total if d.squared else total_of_squares)(values) / len(members)
    return within
