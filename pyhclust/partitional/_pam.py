"""R's `cluster::pam`."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.arithmetic._r_random import RRandom, RSeed, as_r_random
from pyhclust.distances._as_dist import borrow_dist
from pyhclust.distances._checks import check_summable
from pyhclust.distances._condensed import square_of
from pyhclust.distances.metrics._daisy import daisy
from pyhclust.distances.metrics._table_or_dist import (
    dist_for_agnes_or_diana,
    given_dist,
    standardisation,
)
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike, Partition, TableLike
from pyhclust.inputs._labels import Index, Series, as_index, is_default
from pyhclust.inputs._table import as_frame_or_array, as_table
from pyhclust.messages._arguments import as_flag, as_several, as_whole_number
from pyhclust.messages._notebook import notebook_html
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import named
from pyhclust.messages._wording import listed, shown, summary
from pyhclust.partitional._mixed_rows import Gower
from pyhclust.partitional._new_rows import Measure, nearest, new_rows
from pyhclust.partitional.medoids._description import Silinfo, clusters_around, described
from pyhclust.partitional.medoids._search import Found, build, improve
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import Progress, warn_if_long

ROW_NUMBERS = "id_med"


@dataclass(frozen=True, eq=False, repr=False)
class Pam(Partition):
    """The result of `pam`, with the fields of R's.

    Attributes
    ----------
    clustering, groups : Series
        Each object's cluster, numbered from 1 in order of first appearance. The first name is R's.
    id_med : ndarray
        The row number of each cluster's medoid, counted from 1 as in R.
    medoids : DataFrame or Index
        From a table, the medoids' rows. From dissimilarities, their labels, or else `id_med`.
    objective : Series
        The mean dissimilarity to the nearest medoid, after ``build`` and after ``swap``.
    clusinfo : DataFrame
        For each cluster: its ``size``, the greatest and the mean dissimilarity to its medoid
        (``max_diss``, ``av_diss``), its ``diameter``, and its ``separation`` from the others.
    isolation : Series
        "L*" if a cluster's diameter is less than its separation, "L" if each member is nearer to
        all its fellows than to any outsider, and otherwise "no".
    silinfo : named tuple, or None for a single cluster
        The silhouette: each object's ``widths``, sorted as for a silhouette plot, their mean in
        each cluster (``clus_avg_widths``), and their overall mean (``avg_width``). ``order`` has
        the row numbers of the objects in ``widths``.
    """

    clustering: Series
    id_med: Ints
    medoids: pd.DataFrame | Index
    objective: Series
    clusinfo: pd.DataFrame
    isolation: Series
    silinfo: Silinfo | None
    _measure: Measure | Gower | None = None

    @property
    def groups(self) -> Series:
        return self.clustering

    def predict(self, x: TableLike) -> Series:
        """Assign new objects to the cluster with the nearest medoid.

        Parameters
        ----------
        x : DataFrame, array or nested list
            A row for each new object. Its columns are matched by name, and are compared with the
            metric and the standardisation of the fit, or for "gower" with its ranges.

        Returns
        -------
        Series
            The cluster of each row, numbered as in `groups`.
        """
        if not isinstance(self.medoids, pd.DataFrame):
            raise InputError(
                "This result of pam was fitted on a Dist, so it has no rows to compare new ones "
                "with. Give each new object the group of the medoid to which its dissimilarity is "
                "least. The medoids are the objects at id_med - 1."
            )
        if self._measure is None:
            raise InputError("This result was saved without its metric. Run pam again to predict.")
        order = np.argsort(self.id_med)
        if isinstance(self._measure, Gower):
            return self._measure.nearest(x, self.medoids.iloc[order], order + 1)
        table = new_rows(x, self.medoids.columns)
        return nearest(table, self.medoids.to_numpy()[order], order + 1, self._measure)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """In a pickle without `_measure`, medoids that are row numbers do not say so."""
        vars(self).update(state)
        is_old = "_measure" not in state and is_default(self.clustering.index)
        if is_old and np.array_equal(self.medoids, self.id_med):
            vars(self)["medoids"] = pd.Index(self.id_med, name=ROW_NUMBERS)

    def __repr__(self) -> str:
        facts = {
            "objects": f"{len(self.clustering):,}",
            "medoids": listed(self.clustering.index[self.id_med - 1]),
            "sizes": listed(self.clusinfo["size"]),
            "objective": f"{self.objective['swap']:.7g}",
            "silhouette": self.silinfo and f"{self.silinfo.avg_width:.4f}",
        }
        return summary("Pam", facts)

    def _repr_html_(self) -> str:
        return notebook_html(repr(self), self.clusinfo)


@with_hints_for_r
def pam(
    x_or_d: TableLike | DistLike,
    k: int,
    metric: str = "euclidean",
    stand: bool = False,
    medoids: Iterable[Hashable] | None = None,
    *,
    diss: bool | None = None,
    do_swap: bool = True,
    nstart: int | None = None,
    seed: RSeed = None,
) -> Pam:
    """Partitioning around medoids with the same result as R's ``cluster::pam``, bit for bit.

    It looks for the k objects, called medoids, that leave the least sum of dissimilarities from
    each object to its nearest medoid. Unlike k-means it takes any dissimilarity, such as Gower's or
    Bray-Curtis, and outliers sway it less.

    Parameters
    ----------
    x_or_d : table, Dist or condensed vector
        A table with a row for each object, which may have missing values, or the objects'
        dissimilarities.
    k : int
        The number of clusters, which must be less than the number of objects.
    metric : {"euclidean", "manhattan", "gower"}
        The dissimilarity between the rows of a table. "gower" takes categories as well as numbers,
        and gives what ``pam(daisy(x, "gower"), k)`` gives in R.
    stand : bool
        Whether to standardise each column of a table by its mean absolute deviation.
    medoids : sequence, optional
        The k objects to start from: row numbers counted from 1 as in R, or labels that are text. A
        pandas Index, or the ``medoids`` of an earlier result, is matched by label.
    diss : bool, optional
        Whether the input holds dissimilarities, which is usually clear from its type. With True it
        may also be a square matrix.
    do_swap : bool
        Whether to improve the starting medoids by swapping. With False they are kept.
    nstart : int, optional
        Try this many random sets of starting medoids. Without it nothing is random.
    seed : int or RRandom, optional
        The seed for `nstart`, as for R's ``set.seed``.

    Returns
    -------
    Pam
        The groups in ``clustering``, with their medoids and their silhouette.

    See Also
    --------
    clara : Medoids for a table that is too large for this.
    kmeans : Groups around means.
    plot_silhouette : Draw how well each object fits.

    Notes
    -----
    The dissimilarities are held as a square matrix, which takes 8n² bytes.

    This is R's default variant, and not one of its ``pamonce`` shortcuts, which break ties
    differently.

    References
    ----------
    Kaufman, L. and Rousseeuw, P. J. (1990). *Finding Groups in Data: An Introduction to Cluster
    Analysis*. Wiley, New York. https://doi.org/10.1002/9780470316801

    Schubert, E. and Rousseeuw, P. J. (2021). Fast and eager k-medoids clustering: O(k) runtime
    improvement of the PAM, CLARA, and CLARANS algorithms. *Information Systems*, 101, 101804.
    https://doi.org/10.1016/j.is.2021.101804

    Examples
    --------
    >>> ph.pam(ph.scale(ph.datasets.load("USArrests")), 4)
    Pam
      objects     50
      medoids     'Alabama', 'Michigan', 'Oklahoma', 'New Hampshire'
      sizes       8, 12, 20, 10
      objective   1.027102
      silhouette  0.3390
    """
    do_swap, random = as_flag(do_swap, "do_swap"), as_r_random(seed)
    is_mixed = metric == "gower" and given_dist(x_or_d, diss) is None
    if is_mixed:
        d, is_from_table = borrow_dist(daisy(x_or_d, metric, stand)), True
    else:
        d, is_from_table = dist_for_agnes_or_diana(x_or_d, metric, stand, diss)
    n, labels = d.size, as_index(d.labels, d.size)
    k = as_whole_number(k, f"With {n:,} objects, {named('k')}", 1, n - 1)
    check_summable(d)
    start = None if medoids is None else _as_positions(medoids, labels, k)
    runs = None if nstart is None else as_whole_number(nstart, "nstart", 1)
    square = square_of(d.values)
    if start is not None:
        found = improve(square, start, do_swap)
    elif runs is not None:
        found = _best_of_random_starts(square, k, do_swap, runs, random)
    else:
        found = from_build(square, k, do_swap)

    clusters = clusters_around(square, found.medoids)
    chosen: pd.DataFrame | Index = labels[clusters.medoids]
    measure: Measure | Gower | None = None
    if is_mixed:
        frame = pd.DataFrame(as_frame_or_array(x_or_d, "x"))
        measure, chosen = Gower.of(frame), frame.iloc[clusters.medoids]
    elif is_from_table:
        table = as_table(x_or_d)
        measure = Measure(str(d.method), *(standardisation(table) if stand else ()))
        chosen = pd.DataFrame(
            table.values[clusters.medoids], labels[clusters.medoids], table.columns
        )
    elif d.labels is None:
        chosen = pd.Index(clusters.medoids + 1, name=ROW_NUMBERS)
    return Pam(
        pd.Series(clusters.of_objects + 1, labels, name="group"),
        clusters.medoids + 1,
        chosen,
        pd.Series({"build": found.at_start / n, "swap": found.at_end / n}, name="objective"),
        *described(square, clusters, d.labels),
        measure,
    )


def from_build(square: Floats, k: int, do_swap: bool = True) -> Found:
    return improve(square, build(square, k), do_swap and k > 1)


def _best_of_random_starts(
    square: Floats, k: int, do_swap: bool, runs: int, random: RRandom
) -> Found:
    warn_if_long("nstart", runs, 1e-4 + 5e-9 * square.size * k)
    with Progress("Trying starts", runs) as progress:

        def run() -> Found:
            progress.advance()
            return improve(square, random._distinct_indices(len(square), k), do_swap)

        return min((run() for _ in range(runs)), key=lambda each: each.at_end / len(square))


def _as_positions(medoids: Any, labels: Index, k: int) -> Ints:
    """The medoids of a `Dist` without labels are row numbers, and their Index says so."""
    if isinstance(medoids, str) and medoids == "random":
        raise InputError("For random starting medoids, give nstart and leave medoids out.")
    medoids = medoids.medoids if isinstance(medoids, Pam) else medoids
    are_labels = isinstance(medoids, pd.DataFrame) or (
        isinstance(medoids, pd.Index) and medoids.name != ROW_NUMBERS
    )

    def position(medoid: Any) -> int:
        if not (are_labels or isinstance(medoid, str)):
            return as_whole_number(medoid, "A medoid's row number", 1, len(labels)) - 1
        (matches,) = np.nonzero([label == medoid for label in labels])
        if len(matches) != 1:
            raise InputError(
                f"medoids names {shown(medoid)}, which is not the label of one object. For row "
                "numbers, pass a list, such as list(result.id_med)."
            )
        return int(matches[0])

    given = medoids.index if isinstance(medoids, pd.DataFrame) else medoids
    positions = [position(each) for each in as_several(given, "medoids")]
    if len(positions) != k or len(set(positions)) != k:
        raise InputError(f"medoids must be {k:,} different objects, one for each cluster.")
    return np.array(positions)
