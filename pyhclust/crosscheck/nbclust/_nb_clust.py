"""R's `NbClust`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.agglomerative._hclust import hclust
from pyhclust.agglomerative._linkages import LINKAGES
from pyhclust.crosscheck.nbclust._cuts import Cuts
from pyhclust.crosscheck.nbclust._indices import (
    INDICES,
    OF_A_REGULAR_SCATTER,
    OF_DISSIMILARITIES,
    OF_THE_ORIGIN,
    OF_TWO_COLUMNS,
)
from pyhclust.distances._as_dist import borrow_dist
from pyhclust.distances._dist import Dist
from pyhclust.distances._subset import among
from pyhclust.distances.metrics._dist import dist
from pyhclust.distances.metrics._dist_formulas import METRICS_OF_R
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike, TableLike
from pyhclust.inputs._labels import Series, as_index
from pyhclust.inputs._per_object import one_per_object
from pyhclust.inputs._table import Table, as_table
from pyhclust.inputs._value_checks import complete_values, refuse_infinite
from pyhclust.messages._arguments import as_several, as_whole_number, match_choice
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import advice, named
from pyhclust.messages._wording import listed, summary, warn
from pyhclust.partitional._kmeans import kmeans
from pyhclust.runtime._arrays import Ints
from pyhclust.runtime.jit._kernels import expecting_repeats
from pyhclust.trees._cutree import cutree
from pyhclust.validation._variance import checked_for_squares

_IN_BEST_NC = {"Pseudot2": "PseudoT2", "Ptbiserial": "PtBiserial"}  # as NbClust spells them there
# A mean below this share of its column's spread is what rounding leaves of 0.
_CENTRED_WITHIN = 1e-3


@dataclass(frozen=True, eq=False, repr=False)
class NbClust:
    """The result of `nb_clust`. Printed, it shows the tally of the votes.

    The values are not rounded, while NbClust rounds them to four decimals after the vote.

    Attributes
    ----------
    all_index : DataFrame
        A row for each k, and a column for each index.
    critical_values : DataFrame
        For each k, the thresholds of Duda and Pseudot2, and Beale's p-value.
    best_nc : DataFrame
        A column for each index. The row ``Number_clusters`` has the k that it picks, and
        ``Value_Index`` the value by which it does. Hubert and Dindex have no vote, and get 0.
    votes : Series
        For each k, the number of indices that pick it.
    best_k : int or None
        The k with most votes, or the least of several such. None if no index has a vote.
    best_partition : Series or None
        Each object's group at that k.
    """

    all_index: pd.DataFrame
    critical_values: pd.DataFrame
    best_nc: pd.DataFrame
    votes: Series
    best_k: int | None
    best_partition: Series | None

    def __repr__(self) -> str:
        if self.best_k is None:
            return "NbClust: no index picks a number of groups in the range"
        picks = self.best_nc.iloc[0]
        tally = {
            f"k = {k}": f"{count:2}  {', '.join(picks.index[picks == k])}"
            for k, count in self.votes[self.votes > 0].items()
        }
        return summary(f"NbClust: most votes are for {self.best_k} groups", tally)


@with_hints_for_r
def nb_clust(
    data: TableLike | None,
    diss: DistLike | None = None,
    distance: str | None = "euclidean",
    min_nc: int = 2,
    max_nc: int = 15,
    *,
    method: str,
    index: str | Iterable[str] = "all",
) -> NbClust:
    """Let 26 indices vote on the number of groups, with the numbers of R's ``NbClust``.

    Use it to check a paper that says "NbClust chose three clusters". It keeps NbClust's departures
    from the usual definitions of the indices, and its vote is no better advice than `choose_k`.

    Parameters
    ----------
    data : table or None
        A row for each object. It is neither centred nor scaled, so pass ``scale(x)`` as R's scripts
        do. Rows with a missing value are left out.
    diss : Dist, optional
        Dissimilarities to use in place of `distance`, matched by label. With None for `data`, the
        only indices are
        "cindex", "silhouette", "frey", "mcclain" and "dunn".
    distance : str
        A metric of R's `dist`.
    min_nc, max_nc : int
        The least and the greatest number of groups to score.
    method : str
        A method of `hclust`, or "kmeans", which as in R has one start from the seed 1.
    index : str or list of str
        "all", or the names of some indices, in any case, as in ``["ch", "silhouette"]``.

    Returns
    -------
    NbClust
        The value of each index, the k that it picks, and the winner of the vote.

    See Also
    --------
    choose_k, clus_gap : Fewer criteria, by their usual definitions.
    plot_choose_k : Draw the votes.

    References
    ----------
    Charrad, M., Ghazzali, N., Boiteau, V. and Niknafs, A. (2014). NbClust: an R package for
    determining the relevant number of clusters in a data set. *Journal of Statistical Software*,
    61(6), 1–36. https://doi.org/10.18637/jss.v061.i06

    Milligan, G. W. and Cooper, M. C. (1985). An examination of procedures for determining the
    number of clusters in a data set. *Psychometrika*, 50(2), 159–179.
    https://doi.org/10.1007/BF02294245

    Examples
    --------
    >>> ph.nb_clust(ph.scale(ph.datasets.load("USArrests")), max_nc=8, method="ward.D2").best_k
    2
    """
    method = match_choice(method, (*LINKAGES, "kmeans"), "method")
    table, d = _table_and_dist(data, diss, distance)
    names = _chosen_indices(index, has_table=data is not None)
    least = as_whole_number(min_nc, "min_nc", 2)
    what = f"With {d.size:,} objects and {least} groups at least, {named('max_nc')}"
    ks = range(least, 1 + as_whole_number(max_nc, what, least + 2, d.size - 1))
    if method == "kmeans" and data is None:
        raise InputError("k-means needs the table itself, so give data, or a method of hclust.")
    tree = None if method == "kmeans" else hclust(d, method, check_squaring=False)

    def divide(k: int) -> Ints:
        groups = kmeans(table.values, k, seed=1).cluster if tree is None else cutree(tree, k)
        return np.asarray(groups, np.int64)

    cuts = Cuts(table.values, d.values, divide, ks)
    with np.errstate(all="ignore"), expecting_repeats(len(ks)):
        _check_the_table(cuts, names)
        values = _by_k(cuts, {name: INDICES[name].value for name in names})
        critical = _by_k(cuts, dict(filter(None, (INDICES[name].critical for name in names))))
    picks = pd.DataFrame(
        {_IN_BEST_NC.get(name, name): _pick(name, values[name], critical) for name in names},
        ["Number_clusters", "Value_Index"],
        dtype=float,
    )
    votes = picks.iloc[0].value_counts().reindex(values.index, fill_value=0).rename("votes")
    if not votes.any():
        return NbClust(values, critical, picks, votes, None, None)
    best = ks[votes.argmax()]
    groups = pd.Series(cuts[best].codes + 1, as_index(d.labels, d.size), name="group")
    return NbClust(values, critical, picks, votes, best, groups)


def _table_and_dist(data: Any, diss: Any, distance: Any) -> tuple[Table, Dist]:
    if isinstance(data, Dist) or (data is None and diss is None):
        raise InputError(
            "data must be a table. For dissimilarities alone, call nb_clust(None, d, ...) with an "
            f"index among {listed(OF_DISSIMILARITIES)}."
        )
    d = None if diss is None else borrow_dist(diss)
    if d is not None and distance not in (None, "euclidean"):
        warn("distance was ignored, since diss takes its place.")
    table = as_table(np.empty((d.size, 0)) if d is not None and data is None else data, "data")
    if d is not None and d.labels is not None and table.labels is not None:
        numbers = pd.Series(np.arange(d.size), d.labels)
        order = one_per_object(numbers, table.labels, len(table.labels), "diss").to_numpy()
        d = Dist(among(d.values, d.size, order), table.labels)
    refuse_infinite(table)
    if d is not None and d.size != len(table.values):
        raise InputError(f"diss has {d.size:,} objects, but data has {len(table.values):,} rows.")
    labels = d.labels if d is not None and table.labels is None else table.labels
    if len(kept := np.flatnonzero(~np.isnan(table.values).any(axis=1))) < len(table.values):
        labels = as_index(labels, len(table.values))
        warn(f"As in R, the rows with missing values were left out: {listed(labels.delete(kept))}.")
        table, labels = table._replace(values=table.values[kept]), labels[kept]
        d = None if d is None else Dist(among(d.values, d.size, kept))
    complete_values(table, "nb_clust", "data")
    if d is None:
        d = dist(table.values, match_choice(distance, METRICS_OF_R, "distance"))
    return table, checked_for_squares(Dist(d.values, labels))


def _chosen_indices(index: Any, has_table: bool) -> list[str]:
    by_letters = {name.lower(): name for name in INDICES}
    given = [each.lower() if isinstance(each, str) else each for each in as_several(index, "index")]
    chosen = {match_choice(each, ("all", *by_letters), "index") for each in given}
    names = [name for letters, name in by_letters.items() if chosen & {"all", letters}]
    if not has_table and (others := [name for name in names if name not in OF_DISSIMILARITIES]):
        _refuse("There is no table", others, OF_DISSIMILARITIES)
    return names


def _check_the_table(cuts: Cuts, names: list[str]) -> None:
    if cuts.p == 1 and (asked := [name for name in names if name in OF_TWO_COLUMNS]):
        cause = "The table has only one column, with which NbClust goes wrong"
        _refuse(cause, asked, [name for name in INDICES if name not in OF_TWO_COLUMNS])
    asked = [name for name in names if name in OF_A_REGULAR_SCATTER]
    if asked and (k := next((k for k in cuts.ks if cuts[k].is_singular()), None)):
        cause = (
            f"The scatter matrix within {k} groups is singular. A column is constant within each "
            "group, or follows from the others, or there are too many columns for the rows"
        )
        _refuse(cause, asked, [name for name in INDICES if name not in OF_A_REGULAR_SCATTER])
    asked = [name for name in names if name in OF_THE_ORIGIN]
    if asked and (np.abs(cuts.x.mean(axis=0)) > _CENTRED_WITHIN * cuts.x.std(axis=0)).any():
        warn(
            f"The columns are not centred, and in NbClust {', '.join(asked)} then depend on the "
            "origin. This result is R's; to avoid that, centre or scale the columns first."
        )


def _refuse(cause: str, asked: list[str], others: Iterable[str]) -> None:
    working = [name.lower() for name in others]
    raise InputError(
        f"{cause}. So there is no {', '.join(asked)}. The other indices still work"
        + advice(", with {index}.", f": {', '.join(working)}.", index=working)
    )


def _by_k(cuts: Cuts, functions: dict[str, Any]) -> pd.DataFrame:
    columns = {name: [function(cuts[k]) for k in cuts.ks] for name, function in functions.items()}
    return pd.DataFrame(columns, pd.Index(cuts.ks, name="k"), dtype=float)


def _pick(name: str, values: Series, critical: pd.DataFrame) -> tuple[float, float]:
    _, rule, test = INDICES[name]
    against = critical[test[0]] if test else values
    k, value = rule(values, against)
    is_reached = ~(values.index > k) if test else name == "Frey"
    if (is_undefined := (values.isna() | against.isna()) & is_reached).any():
        warn(
            f"{name} is undefined for {is_undefined.idxmax()} groups, where NbClust stops with an "
            "error. That number was skipped."
        )
    return k, value
