"""R's `pvclust` and `pvpick`."""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.agglomerative._hclust import hclust
from pyhclust.agglomerative._linkages import LINKAGES, match_method
from pyhclust.arithmetic._r_random import RRandom, RSeed, as_r_random
from pyhclust.distances._condensed import pairs_at
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import TableLike
from pyhclust.inputs._labels import as_index, name_of
from pyhclust.inputs._table import Table, as_table
from pyhclust.inputs._value_checks import refuse_infinite
from pyhclust.messages._arguments import (
    as_flag,
    as_number,
    as_several,
    as_whole_number,
    match_choice,
)
from pyhclust.messages._notebook import notebook_html
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import Remedy, advice
from pyhclust.messages._wording import counted, listed, summary, warn
from pyhclust.resampling._column_distances import BY_CORRELATION, ColumnDistance
from pyhclust.resampling._edge_counts import EdgeCounter
from pyhclust.resampling._multiscale_fit import fitted_edges
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._batches import batch_counts, batch_size, shared_out
from pyhclust.runtime._memory import require
from pyhclust.runtime._processors import blas_limit
from pyhclust.runtime._progress import warn_if_long
from pyhclust.trees._clusters import members
from pyhclust.trees._hclust import Hclust
from pyhclust.trees._sketch import sketch_of
from pyhclust.trees._tree import HoldsTree, label_texts

# R's seq(0.5, 1.4, by = 0.1), to the last bit, which decides some sample sizes.
_SCALES = [min(0.5 + step * 0.1, 1.4) for step in range(10)]
_MOST_ROWS = 10**8
_TESTS = {"geq": operator.ge, "leq": operator.le, "gt": operator.gt, "lt": operator.lt}


@dataclass(frozen=True, eq=False, repr=False)
class Pvclust(HoldsTree):
    """The result of `pvclust`. Edge i is the cluster made by merge i of the tree, counted from 1.

    Attributes
    ----------
    hclust : Hclust
        The tree of the columns.
    edges : DataFrame
        For each edge, with R's column names: ``au``, the approximately unbiased p-value; ``bp``,
        the bootstrap probability; ``si``, the p-value that allows for the cluster having been
        chosen from the tree; their standard errors; and ``v``, ``c`` and ``pchi`` of the fit.
    count : DataFrame
        For each edge, how many replicates had it at each sample size.
    r : ndarray
        Those sample sizes, as shares of the number of rows.
    nboot : int
        The number of replicates at each size.
    """

    hclust: Hclust
    edges: pd.DataFrame
    count: pd.DataFrame
    r: Floats
    nboot: int

    def __repr__(self) -> str:
        supported = int((self.edges["au"].iloc[:-1] >= 0.95).sum())
        facts = {
            "columns": f"{len(self.edges) + 1:,}",
            "method": self.hclust.method,
            "distance": self.hclust.dist_method,
            "replicates": f"{self.nboot:,} at each of {counted(len(self.r), 'sample size')}",
            "au >= 0.95": f"{supported:,} of the {counted(len(self.edges) - 1, 'cluster')}",
        }
        return summary("Pvclust", facts)

    def _repr_html_(self) -> str:
        sketch = sketch_of(self.hclust._hierarchy, label_texts(self.hclust))
        return notebook_html(repr(self), self.edges[["au", "bp", "si"]].round(3), svg=sketch)


class Picked(NamedTuple):
    """The result of `pvpick`: the labels in each cluster, and the clusters' edge numbers."""

    clusters: list[list[Hashable]]
    edges: list[int]


@with_hints_for_r
def pvclust(
    x: TableLike,
    method_hclust: str = "average",
    method_dist: str | Callable[[pd.DataFrame], Any] = "correlation",
    use_cor: str = "pairwise.complete.obs",
    nboot: int = 1000,
    r: float | Iterable[float] | None = None,
    seed: RSeed = None,
) -> Pvclust:
    """How well the data support each cluster of a tree, with the counts of R's ``pvclust``.

    It clusters the **columns** of the table, as R's does, and resamples the rows, at ten sample
    sizes. From how often each cluster comes back it estimates a p-value, ``au``. A value of 0.95 or
    more is usually taken as strong support. To cluster the rows, pass ``x.T``.

    Parameters
    ----------
    x : DataFrame, array or nested list
        Numbers, which may be missing.
    method_hclust : str
        A method of `hclust`.
    method_dist : str or function
        "correlation" is 1 - Pearson's r, "abscor" is 1 - abs(r), and "uncentered" is 1 - the
        cosine. It may also be a method of `dist`, or a function that takes a DataFrame and returns
        the distances between its columns.
    use_cor : str
        How a correlation treats missing values, as in `cor`.
    nboot : int
        The number of replicates at each sample size.
    r : number or sequence of numbers, optional
        The sample sizes, as shares of the number of rows. By default 0.5, 0.6, ..., 1.4.
    seed : int or RRandom, optional
        ``seed=123`` gives what R gives with ``iseed = 123``, when it does not run in parallel.

    Returns
    -------
    Pvclust
        The tree in ``hclust``, and each cluster's p-values in ``edges``.

    See Also
    --------
    pvpick : The clusters that are well supported.
    plot : Draw the tree with its p-values.

    Notes
    -----
    The counts equal R's, and the p-values equal R's to 1e-10. A p-value is itself an estimate, so
    look at ``se.au``, and raise `nboot` if that is large.

    R's ``parallel = TRUE`` uses another generator, whose results depend on the number of workers,
    and cannot be reproduced here. A replicate in which a column is constant has no tree, and counts
    against every cluster. A warning says how many there were.

    For speed, a replicate's correlations come from matrix products, with a bound on their error.
    That tree is used only if every merge wins by more than the error could explain. Otherwise the
    replicate is computed as R does it.

    References
    ----------
    Suzuki, R. and Shimodaira, H. (2006). Pvclust: an R package for assessing the uncertainty in
    hierarchical clustering. *Bioinformatics*, 22(12), 1540–1542.
    https://doi.org/10.1093/bioinformatics/btl117

    Examples
    --------
    >>> found = ph.pvclust(ph.datasets.load("mtcars"), nboot=100, seed=123)
    >>> found.edges.loc[3, ["au", "bp"]].round(4).to_dict()
    {'au': 0.8648, 'bp': 0.7793}
    """
    table, random, method = as_table(x), as_r_random(seed), match_method(method_hclust)
    (n, p), nboot = table.shape, as_whole_number(nboot, "nboot", 1)
    if n < 2 or p < 2:
        raise InputError(
            "pvclust clusters the columns and resamples the rows, so it needs two or more of "
            f"each. The table has {counted(n, 'row')} and {counted(p, 'column')}."
        )
    refuse_infinite(table)
    distance, sizes = ColumnDistance.of(method_dist, use_cor, table.columns), _sample_sizes(r, n)
    _warn_if_long(nboot, sizes, n, p)
    tree = hclust(_of_the_whole_table(table, distance), method, check_squaring=False)
    counter = EdgeCounter.of(table.values, distance, LINKAGES[method], tree._hierarchy)
    counts, scales = _counts(counter, sizes, nboot, random), np.array(sizes) / n
    if lost := int((nboot - counts[-1]).sum()):
        warn(
            f"In {lost:,} of the {nboot * len(sizes):,} replicates a distance was missing, usually "
            "because a column had only one value there. As in R, those count against every cluster."
        )
    edges, names = fitted_edges(counts, scales, nboot), [f"r{i + 1}" for i in range(len(sizes))]
    return Pvclust(tree, edges, pd.DataFrame(counts, edges.index, names), scales, nboot)


@with_hints_for_r
def pvpick(
    result: Pvclust,
    alpha: float = 0.95,
    pv: str = "au",
    *,
    type: str = "geq",
    max_only: bool = True,
) -> Picked:
    """The clusters whose p-value reaches `alpha`, as R's ``pvpick`` finds them.

    These are the clusters that R's ``pvrect`` draws a box around, and that a paper would report.

    Parameters
    ----------
    result : Pvclust
        The result of `pvclust`.
    alpha : float
        The value that a cluster's p-value must reach.
    pv : {"au", "bp", "si"}
        Which p-value to go by.
    type : {"geq", "gt", "leq", "lt"}
        Whether it must be at least `alpha`, above it, at most `alpha`, or below it.
    max_only : bool
        Leave out a cluster that lies inside another that was picked.

    Returns
    -------
    named tuple
        ``clusters`` has a list of labels for each cluster, and ``edges`` their rows in
        ``result.edges``. The root is never picked.

    See Also
    --------
    pvclust : Compute the p-values.

    References
    ----------
    Suzuki, R. and Shimodaira, H. (2006). Pvclust: an R package for assessing the uncertainty in
    hierarchical clustering. *Bioinformatics*, 22(12), 1540–1542.
    https://doi.org/10.1093/bioinformatics/btl117

    Examples
    --------
    >>> found = ph.pvclust(ph.datasets.load("mtcars"), nboot=100, seed=123)
    >>> ph.pvpick(found, alpha=0.9)
    Picked(clusters=[['mpg', 'drat', 'qsec', 'vs', 'am', 'gear']], edges=[9])
    """
    if not isinstance(result, Pvclust):
        raise InputError(f"pvpick needs the result of pvclust, not a {result.__class__.__name__}.")
    alpha, passes = as_number(alpha, "alpha"), _TESTS[match_choice(type, _TESTS, "type")]
    if not 0 <= alpha <= 1:
        raise InputError(f"alpha must be from 0 to 1, such as 0.95, not {alpha:g}.")
    values = result.edges[match_choice(pv, ["au", "bp", "si"], "pv")].to_numpy()
    tree, max_only = result.hclust._hierarchy, as_flag(max_only, "max_only")
    labels, is_taken = as_index(result.hclust.labels, tree.n), np.zeros(tree.n, bool)
    picked = Picked([], [])
    for edge in np.flatnonzero(passes(values[:-1], alpha))[::-1].tolist():
        columns = np.sort(tree.layout.leaves[members(tree, tree.n + edge)])
        if not (max_only and is_taken[columns[0]]):
            is_taken[columns] = True
            picked.clusters.insert(0, labels[columns].tolist())
            picked.edges.insert(0, edge + 1)
    return picked


def _sample_sizes(r: Any, n: int) -> list[int]:
    given = _SCALES if r is None else [as_number(each, "r") for each in as_several(r, "r")]
    if not given or not all(0 <= each < np.inf for each in given):
        raise InputError("r must be one or more positive numbers, such as [0.5, 1, 1.5].")
    if n * max(given) > _MOST_ROWS:
        raise InputError(
            f"r must give samples of at most {_MOST_ROWS:,} rows, and {max(given):g} times "
            f"{n:,} rows is more. Its usual values run from 0.5 to 1.4."
        )
    sizes = list(dict.fromkeys(int(n * each) for each in given))
    if len(sizes) == 1:
        if given != [1]:
            warn("r gives only one sample size, so as in R the number of rows was used instead.")
        return [n]
    if 0 in sizes:
        raise InputError(
            f"An r of {min(given):g} leaves none of the {n:,} rows. Use greater values."
        )
    return sizes


def _warn_if_long(nboot: int, sizes: list[int], n: int, p: int) -> None:
    seconds = sum(1.5e-5 + 2e-9 * size * p + p * p * (1.4e-7 + 2e-10 * size) for size in sizes)
    remedy = f"It clusters {p:,} columns. To cluster the {n:,} rows, {Remedy.TRANSPOSE}. "
    warn_if_long("nboot", nboot, seconds, remedy * (p > n))


def _of_the_whole_table(table: Table, distance: ColumnDistance) -> Dist:
    x, gap = table.values, table.first_cell(np.isnan(table.values))
    if gap and distance.method == "uncentered":
        warn("The uncentered distance drops every row that has a missing value, as in R.")
    if gap and distance.method in BY_CORRELATION and distance.use in ("all.obs", "everything"):
        raise InputError(
            f"The value in {gap} is missing. Give "
            + advice("{use_cor}.", use_cor="pairwise.complete.obs")
        )
    values = distance.between_columns(x)
    if not np.isfinite(values).all():
        is_constant = ~(np.fmin.reduce(x) < np.fmax.reduce(x))
        if distance.method in BY_CORRELATION and is_constant.any():
            constant = listed(as_index(table.columns, x.shape[1])[is_constant])
            raise InputError(
                f"Column {constant} does not vary, so it has no correlations. Drop it."
            )
        first, second = (
            name_of(table.columns, int(j))
            for j in pairs_at(x.shape[1], np.isfinite(values).argmin())
        )
        raise InputError(
            f"There is no distance between columns {first} and {second}. The usual cause is that "
            "they have too few usable rows in common, or that one is all zeros or too large to "
            "square. Drop one of them."
        )
    return Dist(
        values, table.columns, distance.method if isinstance(distance.method, str) else None
    )


def _counts(counter: EdgeCounter, sizes: list[int], nboot: int, random: RRandom) -> Ints:
    (n, p), in_turn = counter.x.shape, callable(counter.distance.method)
    cells = p * (max(n, *sizes) + p)
    require(3 * p * max(sizes), "The largest sample that r asks for")
    most = 1 if in_turn else batch_size(8 * cells)
    batches = (
        (random._indices(n, size * count), count)
        for size in sizes
        for count in batch_counts(nboot, most)
    )
    found = shared_out(
        counter.count_edges,
        batches,
        nboot * len(sizes),
        "Bootstrapping",
        bytes_per_thread=64 * cells * min(most, nboot),
        in_turn=in_turn,
    )
    counts = np.zeros((p - 1, len(sizes)), np.int64)
    with blas_limit(1):  # the batches keep the processors busy already
        for batch, each in enumerate(found):
            counts[:, batch // len(range(0, nboot, most))] += each
    return counts
