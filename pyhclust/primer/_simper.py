"""The species behind the dissimilarity between each two groups."""

from __future__ import annotations

from functools import partial
from itertools import combinations

import numpy as np
import pandas as pd

from pyhclust.arithmetic._r_random import RSeed, as_r_random
from pyhclust.arithmetic.extended._numbers import (
    column_means,
    column_sums,
    refined_means,
    running_totals,
    standard_deviations,
    to_doubles,
)
from pyhclust.distances._condensed import pair_count, row_span
from pyhclust.errors import InputError
from pyhclust.inputs._groups import check_several_groups, groups_of_rows
from pyhclust.inputs._kinds import GroupsLike, TableLike
from pyhclust.inputs._labels import as_index
from pyhclust.inputs._value_checks import as_abundances
from pyhclust.messages._arguments import as_whole_number
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._wording import listed
from pyhclust.primer._permutations import TOLERANCE, permutation_test
from pyhclust.runtime._arrays import Bools, Floats, Ints
from pyhclust.runtime._memory import allocate
from pyhclust.runtime._progress import Progress, warn_if_long


@with_hints_for_r
def simper(
    x: TableLike, groups: GroupsLike, permutations: int = 999, seed: RSeed = None
) -> pd.DataFrame:
    """How much each species adds to the dissimilarity between groups, as ``vegan::simper`` says.

    It divides the mean Bray-Curtis dissimilarity between each two groups among the species. An
    abundant or variable species adds much whatever the groups, so read ``p`` as well. If the groups
    were found in the same table, a p-value only describes them, and is no test.

    Parameters
    ----------
    x : DataFrame, array or nested list
        Abundances, with a row for each sample and a column for each species.
    groups : one entry for each object
        The group of each sample, under any names. A Series is matched by label.
    permutations : int
        The number of permutations for each pair of groups. With 0 there are no p-values.
    seed : int or RRandom, optional
        ``seed=123`` gives what R gives straight after ``set.seed(123)``.

    Returns
    -------
    DataFrame
        A row for each ``group_a``, ``group_b`` and ``species``, with the columns of R's summary.
        ``average`` is the species' mean contribution, by which the rows are sorted, ``sd`` its
        standard deviation, and ``ratio`` the first over the second. ``ava`` and ``avb`` are its
        mean abundances in the two groups. ``cumsum`` is the share of the dissimilarity that the
        species so far explain, and ``p`` is the chance of a greater ``average`` in random groups.

    See Also
    --------
    indval : The species that are faithful to one group.
    anosim : Whether the groups differ at all.

    References
    ----------
    Clarke, K. R. (1993). Non-parametric multivariate analyses of changes in community structure.
    *Australian Journal of Ecology*, 18(1), 117–143.
    https://doi.org/10.1111/j.1442-9993.1993.tb00438.x

    Examples
    --------
    >>> x = pd.DataFrame({"moss": [9, 7, 1, 0], "fern": [1, 3, 2, 3], "reed": [0, 0, 7, 7]})
    >>> found = ph.simper(x, ["dry", "dry", "wet", "wet"])
    >>> found[["species", "average", "cumsum"]].round(3)
      species  average  cumsum
    0    moss    0.375   0.484
    1    reed    0.350   0.935
    2    fern    0.050   1.000
    """
    table, random = as_abundances(x, "simper"), as_r_random(seed)
    permutations = as_whole_number(permutations, "permutations", 0)
    (n, width), values = table.shape, table.values
    codes, names = pd.factorize(groups_of_rows(groups, table.labels, table.columns, n))
    check_several_groups(len(names))
    if len(empty := np.flatnonzero(~values.any(axis=1))) > 1:
        raise InputError(
            f"The samples {listed(as_index(table.labels, n)[empty])} are empty, and two empty "
            "samples have no dissimilarity. Drop them."
        )
    contributions, pairs = _contributions(values), list(combinations(range(len(names)), 2))
    seconds_each = len(pairs) * (1e-6 * n + 1e-10 * contributions.size + 5e-9 * n * n)
    warn_if_long("permutations", permutations, seconds_each)
    parts = []
    with Progress("Comparing the groups", len(pairs)) as progress:
        for a, b in pairs:
            part = _summary(contributions[_are_between(codes, a, b)])
            part.insert(3, "ava", refined_means(values[codes == a]))
            part.insert(4, "avb", refined_means(values[codes == b]))
            count = partial(_count_greater, contributions, a, b, part["average"].to_numpy())
            p, _ = permutation_test(count, codes, permutations, random, len(contributions) + width)
            about = {"group_a": [names[a]] * width, "group_b": [names[b]] * width}
            labels = pd.DataFrame(about | {"species": as_index(table.columns, width)})
            part = labels.join(part).assign(p=np.where(part["ratio"].isna(), np.nan, p))
            parts.append(part.sort_values("average", ascending=False, kind="stable"))
            progress.advance()
    return pd.concat(parts, ignore_index=True)


def _contributions(x: Floats) -> Floats:
    """A row for each pair of samples, whose sum is their Bray-Curtis dissimilarity."""
    (n, width), totals = x.shape, to_doubles(column_sums(x.T))
    purpose = f"A table of {width:,} species by the pairs of {n:,} samples"
    contributions = allocate(pair_count(n) * width, purpose).reshape(-1, width)
    for i in range(n - 1):
        both = totals[i + 1 :, np.newaxis] + totals[i]
        contributions[row_span(n, i)] = np.abs(x[i + 1 :] - x[i]) / both
    return contributions


def _are_between(codes: Ints, a: int, b: int) -> Bools:
    """For each pair of samples, and for each row if `codes` has several."""
    sides = (codes == a).astype(np.int8) - (codes == b)
    first, second = np.triu_indices(codes.shape[-1], 1)
    return np.asarray(sides.take(first, axis=-1) * sides.take(second, axis=-1) < 0)


@np.errstate(all="ignore")
def _summary(contributions: Floats) -> pd.DataFrame:
    average, sd = column_means(contributions), standard_deviations(contributions)
    order, shares = np.argsort(-average, kind="stable"), np.empty(len(average))
    shares[order] = running_totals(average[order]) / to_doubles(column_sums(average[:, np.newaxis]))
    return pd.DataFrame({"average": average, "sd": sd, "ratio": average / sd, "cumsum": shares})


def _count_greater(contributions: Floats, a: int, b: int, observed: Floats, permuted: Ints) -> Ints:
    are_between = _are_between(permuted, a, b)
    averages = are_between.astype(float) @ contributions / are_between[0].sum()
    return np.asarray((averages - TOLERANCE >= observed).sum(axis=0))
