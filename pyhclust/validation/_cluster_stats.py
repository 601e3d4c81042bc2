"""R's `fpc::cluster.stats`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.distances._as_dist import borrow_dist
from pyhclust.distances._dist import Dist
from pyhclust.distances._spanning_tree import spanning_tree
from pyhclust.distances._subset import among
from pyhclust.errors import InputError
from pyhclust.inputs._groups import as_groups, check_group_count, group_codes
from pyhclust.inputs._kinds import DistLike, GroupsLike
from pyhclust.inputs._labels import Index, Series
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._wording import listed, summary
from pyhclust.runtime._arrays import Bools
from pyhclust.validation._agreement import entropy, rand_index, variation_of_information
from pyhclust.validation._group_distances import GroupDistances
from pyhclust.validation._variance import checked_for_squares, sums_of_squares

_SHARE_FOR_SINDEX = 0.1
_PRINTED = ("avg_silwidth", "ch", "dunn", "pearsongamma", "wb_ratio", "corrected_rand", "vi")


@dataclass(frozen=True, eq=False, repr=False)
class ClusterStats:
    """The result of `cluster_stats`. The fields have R's names, with underscores for dots.

    A field with a value for each group is a Series, in the order of the groups' names.

    Attributes
    ----------
    n, cluster_number, cluster_size, min_cluster_size
        The numbers of objects and of groups, the size of each group, and the least of those.
    noisen : int
        The number of noise points, which is 0, as it is by default in R.
    diameter, average_distance, median_distance : Series
        The greatest, mean and median dissimilarity within each group. NaN for a group of one.
    separation, average_toother : Series
        The least and the mean dissimilarity from each group to all other objects.
    separation_matrix, ave_between_matrix : DataFrame
        The least and the mean dissimilarity between each two groups.
    average_between, average_within : float
        The mean dissimilarity between groups, and within them with each object weighted alike.
    n_between, n_within : int
        The numbers of pairs of objects between groups and within them.
    max_diameter, min_separation : float
        The greatest dissimilarity within a group, and the least between two.
    within_cluster_ss : float
        The sum of squares within the groups.
    clus_avg_silwidths, avg_silwidth
        The mean silhouette width of each group, and of all objects.
    g2, g3 : None
        R does not compute these by default.
    pearsongamma : float
        The correlation of the dissimilarities with being in different groups.
    dunn, dunn2 : float
        The least separation over the greatest diameter, and the same with mean dissimilarities.
    entropy : float
        The entropy of the groups' sizes.
    wb_ratio : float
        ``average_within`` over ``average_between``.
    ch : float
        The Caliński-Harabasz index.
    cwidegap, widestgap
        The longest edge in each group's minimum spanning tree, and the longest of those.
    sindex : float
        The mean distance to another group, of the tenth of the objects that are nearest to one.
    corrected_rand, vi : float or None
        The adjusted Rand index and Meilă's variation of information, with `alt_clustering`.
    """

    n: int
    cluster_number: int
    cluster_size: Series
    min_cluster_size: int
    noisen: int
    diameter: Series
    average_distance: Series
    median_distance: Series
    separation: Series
    average_toother: Series
    separation_matrix: pd.DataFrame
    ave_between_matrix: pd.DataFrame
    average_between: float
    average_within: float
    n_between: int
    n_within: int
    max_diameter: float
    min_separation: float
    within_cluster_ss: float
    clus_avg_silwidths: Series
    avg_silwidth: float
    g2: None
    g3: None
    pearsongamma: float
    dunn: float
    dunn2: float
    entropy: float
    wb_ratio: float
    ch: float
    cwidegap: Series
    widestgap: float
    sindex: float
    corrected_rand: float | None
    vi: float | None

    def __repr__(self) -> str:
        values = {name: getattr(self, name) for name in _PRINTED}
        facts = {name: f"{value:.4g}" for name, value in values.items() if value is not None}
        title = f"ClusterStats of {self.n:,} objects in {self.cluster_number:,} groups"
        return summary(title, {"cluster_size": listed(self.cluster_size)} | facts)


@with_hints_for_r
def cluster_stats(
    d: DistLike, clustering: GroupsLike, alt_clustering: GroupsLike | None = None
) -> ClusterStats:
    """Many measures of how tight and how well separated groups are, as R's ``fpc::cluster.stats``.

    Among them are the mean silhouette width, Dunn's index and the Caliński-Harabasz index. With a
    second partition, such as the known species, it also says how well the two agree.

    Parameters
    ----------
    d : Dist or condensed vector
        The dissimilarities between the objects.
    clustering : one entry for each object, or the result of `kmeans` or `pam`
        The groups, of which there must be at least two. A Series is matched by label.
    alt_clustering : one entry for each object, optional
        Other groups to compare them with.

    Returns
    -------
    ClusterStats
        Every field that R returns by default.

    See Also
    --------
    silhouette : The width of each object.
    adjusted_rand : The agreement alone, which needs no dissimilarities.
    choose_k, nb_clust : Compare several numbers of groups.

    References
    ----------
    Hennig, C. *fpc: Flexible Procedures for Clustering*. R package.

    Meilă, M. (2007). Comparing clusterings: an information based distance. *Journal of Multivariate
    Analysis*, 98(5), 873–895. https://doi.org/10.1016/j.jmva.2006.11.013

    Examples
    --------
    >>> iris = ph.datasets.load("iris")
    >>> d = ph.dist(iris.drop(columns="Species"))
    >>> found = ph.cluster_stats(d, ph.cutree(ph.hclust(d, "average"), 3), iris["Species"])
    >>> round(found.avg_silwidth, 3), round(found.corrected_rand, 3)
    (0.554, 0.759)
    """
    if isinstance(clustering, Dist):
        raise InputError("As in R, the dissimilarities come first: cluster_stats(d, clustering).")
    d = borrow_dist(d)
    d = checked_for_squares(Dist(d.values, d.labels))  # R squares them, even if they are squares
    codes, names = pd.factorize(as_groups(clustering, d.labels, d.size, "clustering"), sort=True)
    check_group_count(len(names), d.size, "clustering")
    agreement: dict[str, Any] = {"corrected_rand": None, "vi": None}
    if alt_clustering is not None:
        other = group_codes(alt_clustering, d.labels, d.size, "alt_clustering")
        agreement = {
            "corrected_rand": rand_index(codes, other),
            "vi": variation_of_information(codes, other),
        }
    with np.errstate(all="ignore"):
        fields = _fields(d, GroupDistances(d.values, codes))
    index = pd.Index(names, name="group")
    return ClusterStats(
        **{name: _labelled(value, index) for name, value in fields.items()}, **agreement
    )


def _fields(d: Dist, groups: GroupDistances) -> dict[str, Any]:
    n, sizes, is_own = d.size, groups.sizes, np.eye(len(groups.sizes), dtype=bool)
    medians, gaps = np.transpose([_median_and_gap(d, groups.codes == g) for g in range(len(sizes))])
    diameters = np.where(sizes > 1, groups.extremes[1], np.nan)
    within = groups.block_sums.diagonal() / (sizes * (sizes - 1))
    between = np.where(is_own, 0, groups.block_sums)
    means_between = between / np.outer(sizes, sizes)
    separations = np.where(is_own, np.inf, groups.separations)
    average_within = np.average(within[sizes > 1], weights=sizes[sizes > 1])
    widths, squares = groups.silhouette()[0], sums_of_squares(groups.codes, d).iloc[0]
    nearest = np.sort(groups.least_between())[: max(1, int(_SHARE_FOR_SINDEX * n))]
    return {
        "n": n,
        "cluster_number": len(sizes),
        "cluster_size": sizes,
        "min_cluster_size": sizes.min(),
        "noisen": 0,
        "diameter": diameters,
        "average_distance": within,
        "median_distance": medians,
        "separation": separations.min(axis=0),
        "average_toother": between.sum(axis=0) / (sizes * (n - sizes)),
        "separation_matrix": np.where(is_own, 0, separations),
        "ave_between_matrix": means_between,
        "average_between": groups.mean_between(),
        "average_within": average_within,
        "n_between": groups.pairs_between,
        "n_within": groups.pairs_within,
        "max_diameter": np.nanmax(diameters),
        "min_separation": separations.min(),
        "within_cluster_ss": squares["wgss"],
        "clus_avg_silwidths": np.bincount(groups.codes, widths) / sizes,
        "avg_silwidth": widths.mean(),
        "g2": None,
        "g3": None,
        "pearsongamma": groups.point_biserial(),
        "dunn": separations.min() / np.nanmax(diameters),
        "dunn2": means_between[~is_own].min() / np.nanmax(within),
        "entropy": entropy(sizes),
        "wb_ratio": average_within / groups.mean_between(),
        "ch": squares["vrc"],
        "cwidegap": gaps,
        "widestgap": gaps.max(),
        "sindex": nearest.mean(),
    }


def _median_and_gap(d: Dist, is_member: Bools) -> tuple[float, float]:
    if is_member.sum() == 1:
        return np.nan, 0
    within = among(d.values, d.size, np.flatnonzero(is_member))
    gap = spanning_tree(within).lengths.max()
    return float(np.median(within, overwrite_input=True)), gap


def _labelled(value: Any, groups: Index) -> Any:
    if np.ndim(value) == 0:
        return value.item() if isinstance(value, np.generic) else value
    return pd.Series(value, groups) if value.ndim == 1 else pd.DataFrame(value, groups, groups)
