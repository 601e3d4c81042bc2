"""R's `cluster::clusGap` and `maxSE`."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from pyhclust.arithmetic._r_random import RRandom, RSeed, as_r_random
from pyhclust.arithmetic.extended._numbers import (
    column_means,
    refined_means,
    sums_of_squares,
    to_doubles,
    total,
)
from pyhclust.distances._dist import Dist
from pyhclust.distances.metrics._by_name import OF_VEGDIST, match_metric, measure
from pyhclust.distances.metrics._dist_formulas import METRICS_FOR_FINITE_DATA
from pyhclust.distances.metrics._vegdist_methods import METHODS
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import TableLike
from pyhclust.inputs._table import Table, as_table
from pyhclust.inputs._value_checks import check_observations, complete_values
from pyhclust.messages._arguments import as_number, as_whole_number, match_choice
from pyhclust.messages._notebook import notebook_html
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import named
from pyhclust.messages._wording import summary, warn
from pyhclust.resampling._partitioner import Method, Partitioner, Starts
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._batches import batch_counts, batch_size, shared_out
from pyhclust.runtime.jit._kernels import expecting_repeats
from pyhclust.runtime.jit._primitives import log

RULES = ("firstSEmax", "Tibs2001SEmax", "globalSEmax", "firstmax", "globalmax")
_EUCLIDEAN = METRICS_FOR_FINITE_DATA["euclidean"]


@dataclass(frozen=True, eq=False, repr=False)
class ClusGap:
    """The result of `clus_gap`.

    Attributes
    ----------
    table : DataFrame
        A row for each k, with R's columns: ``logW`` of the data, its mean ``E.logW`` over the
        reference tables, their difference ``gap``, and the gap's standard error ``SE.sim``.
    method : str
        The method that made the groups.
    b : int
        The number of reference tables.
    """

    table: pd.DataFrame
    method: str
    b: int

    @with_hints_for_r
    def best_k(self, rule: str = "firstSEmax", se_factor: float = 1) -> int:
        """The number of groups that a rule chooses, as R's ``maxSE`` finds it.

        Parameters
        ----------
        rule : str
            "globalmax" takes the greatest gap, and "firstmax" the first peak. "globalSEmax" and
            "firstSEmax" take the least k whose gap is within a standard error of those.
            "Tibs2001SEmax", the paper's rule, takes the first k whose gap is within a standard
            error of the next one's.
        se_factor : float
            How many standard errors to allow.

        Returns
        -------
        int
            The number of groups.
        """
        rule, factor = match_choice(rule, RULES, "rule"), as_number(se_factor, "se_factor")
        if not 0 <= factor < np.inf:
            raise InputError(f"se_factor must be 0 or more, not {factor:g}.")
        gap, error = self.table["gap"].to_numpy(), factor * self.table["SE.sim"].to_numpy()
        if not self._can_choose():
            raise InputError(
                "Some gaps or standard errors are not finite. That happens with a single "
                f"reference table, and when {named('k_max')} reaches the number of distinct rows. "
                f"Use a smaller {named('k_max')}, or a greater {named('b')}."
            )
        if rule == "Tibs2001SEmax":
            return int(np.append(gap[:-1] >= (gap - error)[1:], True).argmax()) + 1
        is_global = rule.startswith("global")
        peak = int((gap if is_global else np.append(gap[1:] <= gap[:-1], True)).argmax())
        return (int((gap >= gap[peak] - error[peak]).argmax()) if "SE" in rule else peak) + 1

    def _can_choose(self) -> bool:
        return bool(np.isfinite(self.table[["gap", "SE.sim"]].to_numpy()).all())

    def __repr__(self) -> str:
        return f"{self._heading()}\n{self.table.round(4)}"

    def _repr_html_(self) -> str:
        return notebook_html(self._heading(), self.table.round(4))

    def _heading(self) -> str:
        best = f"{self.best_k()}, by firstSEmax" if self._can_choose() else None
        facts = {"method": self.method, "reference tables": f"{self.b:,}", "best k": best}
        return summary("ClusGap", facts)


@with_hints_for_r
def clus_gap(
    x: TableLike,
    method: Method = "ward.D2",
    k_max: int = 10,
    b: int = 100,
    d_power: float = 1,
    space_h0: str = "scaledPCA",
    seed: RSeed = None,
    *,
    metric: str = "euclidean",
    nstart: int = 1,
    iter_max: int = 10,
) -> ClusGap:
    """The gap statistic for the number of groups, as R's ``cluster::clusGap`` computes it.

    For each k it compares the spread within the groups with the spread that the same method leaves
    in random tables with no groups at all. A large gap speaks for that k, and k = 1 can win.

    Parameters
    ----------
    x : DataFrame, array or nested list
        Numbers, with a row for each object and no missing value.
    method : str or function
        A method of `hclust`, "kmeans" or "pam"; or a function of a DataFrame and k that returns
        each row's group, a result such as that of `kmeans`, or a dict with the groups as "cluster".
        A function is called on this thread, in R's order, so it may draw from the `RRandom` that is
        given as `seed`.
    k_max : int
        The greatest number of groups.
    b : int
        The number of random reference tables.
    d_power : float
        The power of the Euclidean distances in the spread. R uses 1, and the paper 2.
    space_h0 : {"scaledPCA", "original"}
        Whether the reference tables fill a box along the principal components, or along the
        columns.
    seed : int or RRandom, optional
        ``seed=123`` gives what R gives straight after ``set.seed(123)``.
    metric : str
        The dissimilarity that `hclust` or "pam" works on, such as "manhattan".
    nstart, iter_max : int
        The number of random starts of "kmeans", and the most iterations that each may take.

    Returns
    -------
    ClusGap
        The gap for each k in ``table``. Its method ``best_k`` chooses the number of groups.

    See Also
    --------
    choose_k : Criteria that need no simulation.
    plot_choose_k : Draw the gaps.

    Notes
    -----
    With "original" the table equals R's bit for bit. With "scaledPCA" the principal components come
    from another library, and it equals R's to 1e-10. If two components have exactly equal variance,
    or if a column depends on the others, rounding decides the reference tables, and R itself
    differs from one machine to another.

    References
    ----------
    Tibshirani, R., Walther, G. and Hastie, T. (2001). Estimating the number of clusters in a data
    set via the gap statistic. *Journal of the Royal Statistical Society, Series B*, 63(2), 411–423.
    https://doi.org/10.1111/1467-9868.00293

    Examples
    --------
    >>> found = ph.clus_gap(ph.scale(ph.datasets.load("USArrests")), k_max=8, b=50, seed=123)
    >>> found.best_k(), found.best_k("globalmax")
    (3, 4)
    """
    table, random = as_table(x), as_r_random(seed)
    check_observations(table)
    values, n = complete_values(table, "clus_gap"), table.shape[0]
    rule = Partitioner.of(method, nstart, iter_max, table.labels, table.columns)
    most = n - (rule.method in ("kmeans", "pam"))
    ks = range(2, 1 + as_whole_number(k_max, f"With {n:,} objects, {named('k_max')}", 2, most))
    b, power = as_whole_number(b, "b", 1), as_number(d_power, "d_power")
    if not 0 < power < np.inf:
        raise InputError(f"{named('d_power')} must be positive and finite, not {power:g}.")
    spread = _Spread(rule, ks, match_metric(metric), power)
    if spread.metric != "euclidean" and (callable(rule.method) or rule.method == "kmeans"):
        warn("metric was ignored, since it applies only to the methods of hclust and to 'pam'.")
        spread = spread._replace(metric="euclidean")
    box = _Box.around(values, match_choice(space_h0, ["scaledPCA", "original"], "space_h0"))
    needs_abundances = spread.metric in OF_VEGDIST and METHODS[spread.metric].needs_abundances
    if needs_abundances and box.has_negatives():
        warn(
            f"The reference tables have negative values, for which the {spread.metric} "
            "dissimilarity may be meaningless. With space_h0='original' they stay within the range "
            "of each column."
        )

    rule.warn_if_long(n, table.shape[1], ks, b)
    with expecting_repeats(b):
        observed, unconverged = spread.logs([(values, rule.draw(values, ks, random))], 1)
    in_turn = callable(rule.method)
    counts = batch_counts(b, 1 if in_turn else batch_size(n * n * len(ks)))
    tables = (box.fill(n, random) for _ in range(b))
    drawn = ((each, rule.draw(each, ks, random)) for each in tables)
    batches = (([next(drawn) for _ in range(count)], count) for count in counts)
    found = list(
        shared_out(
            spread._replace(is_reference=True).logs,
            batches,
            b,
            "Simulating",
            bytes_per_thread=16 * n * n,
            in_turn=in_turn,
        )
    )
    rule.warn_if_unconverged(unconverged + sum(count for _, count in found))
    return ClusGap(_table(observed[0], np.concatenate([logs for logs, _ in found])), rule.name, b)


@np.errstate(all="ignore")
def _table(observed: Floats, simulated: Floats) -> pd.DataFrame:
    b, expected = len(simulated), column_means(simulated)
    variance = to_doubles(sums_of_squares(simulated, refined_means(simulated)) / (b - 1))
    columns = {"logW": observed, "E.logW": expected, "gap": expected - observed}
    columns["SE.sim"] = np.sqrt((1 + 1 / b) * variance)
    return pd.DataFrame(columns, pd.RangeIndex(1, len(observed) + 1, name="k"))


class _Box(NamedTuple):
    """Where the rows of the reference tables are drawn."""

    bounds: list[tuple[float, float]]
    axes: Floats | None  # the principal components, in the rows
    centre: Floats

    @classmethod
    def around(cls, x: Floats, space: str) -> _Box:
        centre = column_means(x)
        axes = np.linalg.svd(x - centre, full_matrices=False).Vh if space == "scaledPCA" else None
        scores = x - centre if axes is None else (x - centre) @ axes.T
        return cls([(column.min(), column.max()) for column in scores.T], axes, centre)

    def has_negatives(self) -> bool:
        """Whether a corner of a box along the principal components lies below 0."""
        if self.axes is None:
            return False
        ends = np.array(self.bounds).T[:, :, np.newaxis] * self.axes
        return bool((ends.min(axis=0).sum(axis=0) + self.centre < 0).any())

    def fill(self, n: int, random: RRandom) -> Floats:
        scores = np.column_stack([random.runif(n, *bounds) for bounds in self.bounds])
        return np.asarray((scores if self.axes is None else scores @ self.axes) + self.centre)


class _Spread(NamedTuple):
    rule: Partitioner
    ks: range
    metric: str
    power: float
    is_reference: bool = False

    def logs(self, batch: list[tuple[Floats, Starts]], _: int) -> tuple[Floats, int]:
        """log W of each table for each k from 1, and how often k-means did not converge."""
        found = [self._of_table(x, starts) for x, starts in batch]
        with np.errstate(divide="ignore"):
            return log([spreads for spreads, _ in found]), sum(count for _, count in found)

    def _of_table(self, x: Floats, starts: Starts) -> tuple[list[float], int]:
        def dissimilarities() -> Dist:
            if self.metric == "euclidean":
                return Dist(_EUCLIDEAN.between_rows(x))
            if self.is_reference and self.metric in OF_VEGDIST:  # vegdist would warn of each table
                return Dist(METHODS[self.metric].between_rows(Table(x, None, None)))
            return measure(x, self.metric)

        @cache  # the cuts of a tree share most of their groups
        def within(membership: bytes) -> float:
            members = x[np.frombuffer(membership, bool)]
            d = _EUCLIDEAN.between_rows(members)
            raised = (
                d
                if self.power == 1
                else d * d
                if self.power == 2
                else np.float_power(d, self.power)
            )
            return total(raised / len(members))

        found = self.rule.divide(x, dissimilarities, self.ks, starts)
        spreads = [
            0.5 * total([within((groups == each).tobytes()) for each in np.unique(groups)])
            for groups in (np.zeros(len(x), np.int64), *found.groups)
        ]
        return spreads, found.unconverged
