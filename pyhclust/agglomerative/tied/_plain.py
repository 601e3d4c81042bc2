"""The algorithm stated plainly, on a square matrix. `_engine` takes the same steps, compiled."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from pyhclust.agglomerative.tied._formulas import (
    GREATEST,
    LEAST,
    Children,
    TiedLinkage,
    finished_sum,
    proximity_between,
    term_of,
    to_working,
)
from pyhclust.agglomerative.tied._precision import Precision, level_of, surely_past
from pyhclust.arithmetic.extended._pairs import two_sum
from pyhclust.distances._condensed import square_of
from pyhclust.distances._dist import Dist
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import Progress


class Record(NamedTuple):
    parents: Ints  # for each node, the merge that took it in
    levels: Floats  # of each merge, in units of the last decimal, as are the bands
    bands: Floats
    rounds: Ints


def plain_seconds(n: int) -> float:
    return 250e-6 * n + 30e-9 * n**2


@np.errstate(all="ignore")
def merge_plainly(d: Dist, linkage: TiedLinkage, precision: Precision) -> Record | None:
    """None if a proximity overflows. NaN marks the cells that are not between two clusters."""
    n, square = d.size, square_of(to_working(linkage, d.values))
    np.fill_diagonal(square, np.nan)
    live, node, weight = np.arange(n), np.arange(n), np.ones(n)
    best = np.fmin.reduce(square, axis=1)
    parents, rounds = np.empty(2 * n - 1, np.int64), 0
    merges: list[tuple[float, float, int]] = []
    with Progress("Merging", n - 1) as progress:
        while len(live) > 1:
            level = level_of(linkage, precision, np.fmin.reduce(best))
            if not abs(level) < np.inf:
                return None
            groups = list(_superclusters(square, best, linkage, precision, level))
            for children in groups:
                worst = np.fmax.reduce(square[np.ix_(children, children)], axis=None)
                parents[node[children]], node[children[0]] = len(merges), n + len(merges)
                merges.append((level, level_of(linkage, precision, worst) - level, rounds))

            merged = np.concatenate(groups)
            was_best = (square[merged] == best).any(axis=0)
            _update(square, linkage, weight, groups, np.setdiff1d(live, merged, True))
            for root, *others in groups:
                weight[root] += 0 if linkage.weighted else weight[others].sum()
                square[others] = square[:, others] = best[others] = np.nan
                progress.advance(len(others))
            roots = [children[0] for children in groups]
            live = np.setdiff1d(live, np.setdiff1d(merged, roots, True), True)
            best = np.fmin(best, np.fmin.reduce(square[roots]))
            was_best[roots] = True
            best[was_best] = np.fmin.reduce(square[was_best], axis=1)
            rounds += 1
    return Record(parents[: n + len(merges) - 1], *map(np.array, zip(*merges, strict=True)))


def _superclusters(
    square: Floats, best: Floats, linkage: TiedLinkage, precision: Precision, level: float
) -> Iterator[Ints]:
    """The sets of clusters that are connected by proximities at this level."""
    past = surely_past(linkage, precision, level)
    (near,) = (best <= past).nonzero()
    among = square[np.ix_(near, near)]
    is_linked = among <= past
    is_linked[is_linked] = level_of(linkage, precision, among[is_linked]) <= level
    is_waiting = is_linked.any(axis=1)
    while is_waiting.any():
        is_in = is_new = np.arange(len(near)) == is_waiting.argmax()
        while is_new.any():
            is_new = is_linked[is_new].any(axis=0) & ~is_in
            is_in = is_in | is_new
        is_waiting &= ~is_in
        yield near[is_in]


def _update(
    square: Floats, linkage: TiedLinkage, weight: Floats, groups: list[Ints], alone: Ints
) -> None:
    """Write the proximities of each supercluster into the row and column of its first child."""
    sums = [_sums_within(square, linkage, weight, children) for children in groups]

    def set_between(g: int, others: Ints, theirs: Children) -> None:
        """`others` has a column for each other cluster, which lists its children."""
        ours = groups[g][:, np.newaxis, np.newaxis]
        total = _total(linkage, square[ours, others], weight[ours], weight[others])
        root, roots = groups[g][0], others[0]
        square[root, roots] = square[roots, root] = proximity_between(
            linkage, total, sums[g], theirs
        )

    def arity(g: int) -> int:
        return len(groups[g])

    for g in range(len(groups)):
        set_between(g, alone[np.newaxis], Children(weight[alone], 0.0, 0.0))
        for _, alike in groupby(sorted(range(g + 1, len(groups)), key=arity), arity):
            later = list(alike)
            theirs = Children(*np.transpose([sums[each] for each in later]))
            set_between(g, np.transpose([groups[each] for each in later]), theirs)


def _sums_within(square: Floats, linkage: TiedLinkage, weight: Floats, children: Ints) -> Children:
    ranks = np.arange(len(children))
    i, j = (children[each, np.newaxis] for each in (ranks[:, np.newaxis] < ranks).nonzero())
    total = _total(linkage, square[i, j], weight[i], weight[j])[0]
    return Children(weight[children].sum(), (weight[i] * weight[j]).sum(), total)


def _total(linkage: TiedLinkage, values: Floats, si: Floats, sj: Floats) -> Floats:
    """In twice the precision, over the pairs of children along all axes but the last."""
    pairs = int(np.prod(values.shape[:-1]))
    if linkage.formula in (LEAST, GREATEST):
        extreme = np.minimum if linkage.formula == LEAST else np.maximum
        return np.asarray(extreme.reduce(values.reshape(pairs, -1)))
    terms = term_of(linkage, values, si, sj).reshape(pairs, -1)
    running = terms.cumsum(axis=0)
    lost = np.zeros_like(terms)
    lost[1:] = two_sum(running[:-1], terms[1:])[1]
    return np.asarray(finished_sum(running[-1], lost.cumsum(axis=0)[-1]))
