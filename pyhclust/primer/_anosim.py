"""The ANOSIM statistic R, and its test."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from pyhclust.arithmetic._r_random import RSeed, as_r_random
from pyhclust.arithmetic.extended._numbers import refined_means
from pyhclust.distances._as_dist import borrow_dist
from pyhclust.distances._checks import check_finite
from pyhclust.distances._condensed import row_span, square_of
from pyhclust.inputs._groups import check_group_count, group_codes, refuse_groups_second
from pyhclust.inputs._kinds import DistLike, GroupsLike
from pyhclust.messages._arguments import as_whole_number
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._wording import summary
from pyhclust.primer._permutations import TOLERANCE, permutation_test
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import warn_if_long
from pyhclust.runtime._threads import interruptibly
from pyhclust.runtime.jit._kernels import helper


@dataclass(frozen=True, repr=False)
class Anosim:
    """The result of `anosim`, with the fields of R's.

    Attributes
    ----------
    statistic : float
        R, which is 1 if every pair within a group is nearer than every pair between groups, and
        about 0 if the groups mean nothing.
    signif : float
        The p-value: the chance of an R as great in random groups of the same sizes.
    permutations : int
        How many permutations that rests on. A few samples may allow fewer than were asked for.
    """

    statistic: float
    signif: float
    permutations: int

    def __repr__(self) -> str:
        facts = {"statistic": f"{self.statistic:.4g}", "signif": f"{self.signif:.4g}"}
        return summary("Anosim", facts | {"permutations": f"{self.permutations:,}"})


@with_hints_for_r
def anosim(groups: GroupsLike, d: DistLike, permutations: int = 999, seed: RSeed = None) -> Anosim:
    """Test whether groups of samples differ, as R's ``vegan::anosim`` does.

    It compares the ranks of the dissimilarities between groups with those within groups. If the
    groups were found in the same data, the p-value only describes them, and is no test: such groups
    nearly always pass. Use `simprof` for those.

    Parameters
    ----------
    groups : one entry for each object
        The group of each sample, under any names. A Series is matched by label.
    d : Dist or condensed vector
        The dissimilarities between the samples, such as `vegdist` returns.
    permutations : int
        The number of permutations. If the samples allow no more than that, all are used.
    seed : int or RRandom, optional
        ``seed=123`` gives what R gives straight after ``set.seed(123)``.

    Returns
    -------
    Anosim
        The statistic and its p-value.

    See Also
    --------
    anosim_r : The statistic alone.
    simper, indval : The species behind the difference.

    References
    ----------
    Clarke, K. R. (1993). Non-parametric multivariate analyses of changes in community structure.
    *Australian Journal of Ecology*, 18(1), 117–143.
    https://doi.org/10.1111/j.1442-9993.1993.tb00438.x

    Examples
    --------
    >>> ph.anosim(list("aaabbb"), ph.dist([0, 1, 2, 7, 8, 9]))
    Anosim
      statistic     1
      signif        0.1
      permutations  719
    """
    permutations, random = as_whole_number(permutations, "permutations", 0), as_r_random(seed)
    codes, ranks = _codes_and_ranks(groups, d, "anosim")
    statistic, sizes = _statistic(codes, ranks), np.bincount(codes)
    n, within_pairs = len(codes), int(sizes @ (sizes - 1)) // 2
    warn_if_long("permutations", permutations, 1e-6 * n + 1e-10 * n * n * len(sizes))
    square = square_of(ranks)

    def count_as_great(permuted: Ints) -> int:
        within = np.zeros(len(permuted))
        for code in np.flatnonzero(sizes > 1):
            is_member = (permuted == code).astype(float)
            within += np.vecdot(is_member @ square, is_member) / 2
        return int((r_from_sums(within, within_pairs, len(ranks)) >= statistic - TOLERANCE).sum())

    signif, used = permutation_test(count_as_great, codes, permutations, random, 4 * n)
    return Anosim(statistic, float(signif), used)


def anosim_r(groups: GroupsLike, d: DistLike) -> float:
    """The ANOSIM statistic R of a partition, as R's ``vegan::anosim`` computes it.

    It compares the ranks of the dissimilarities between groups with those within groups. It is 1 if
    every pair within a group is nearer than every pair between groups, and about 0 if the groups
    mean nothing. `anosim` adds a p-value.

    Parameters
    ----------
    groups : one entry for each object
        The group of each sample, under any names. A Series is matched by label.
    d : Dist or condensed vector
        The dissimilarities between the objects, such as `dist` returns.

    Returns
    -------
    float
        The statistic, from -1 to 1.

    See Also
    --------
    anosim : Test groups that were known beforehand.
    krcluster : Find the groups with the greatest R.
    simprof : Test groups that were found by clustering.

    References
    ----------
    Clarke, K. R. (1993). Non-parametric multivariate analyses of changes in community structure.
    *Australian Journal of Ecology*, 18(1), 117–143.
    https://doi.org/10.1111/j.1442-9993.1993.tb00438.x

    Examples
    --------
    >>> ph.anosim_r(["a", "a", "b", "b"], ph.dist([0, 1, 5, 7]))
    1.0
    """
    return _statistic(*_codes_and_ranks(groups, d, "anosim_r"))


def _codes_and_ranks(groups: GroupsLike, d: DistLike, function: str) -> tuple[Ints, Floats]:
    refuse_groups_second(groups, d, function)
    d = borrow_dist(d)
    check_finite(d)
    codes = group_codes(groups, d.labels, d.size)
    check_group_count(codes.max() + 1, d.size)
    return codes, mean_ranks(d.values)


def _statistic(codes: Ints, ranks: Floats) -> float:
    is_within = np.empty(len(ranks), bool)
    for i in range(len(codes)):
        is_within[row_span(len(codes), i)] = codes[i + 1 :] == codes[i]
    between, within = (float(refined_means(ranks[side])) for side in (~is_within, is_within))
    return (between - within) / (len(ranks) / 2)


def mean_ranks(values: Floats) -> Floats:
    """From 1. Tied values share their mean rank, so every sum of ranks is exact."""
    sort = partial(np.unique, values, return_inverse=True, return_counts=True)
    _, kinds, counts = interruptibly(sort, len(values))
    ranks: Floats = (np.cumsum(counts) - (counts - 1) / 2)[kinds]
    return ranks


@helper
def r_from_sums(within: Any, within_pairs: Any, pairs: int) -> Any:
    """From the sum and the number of the ranks within groups."""
    between = (pairs * (pairs + 1) / 2 - within) / (pairs - within_pairs)
    return (between - within / within_pairs) / (pairs / 2)
