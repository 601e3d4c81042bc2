"""PRIMER's UNCTREE and LINKTREE."""

from __future__ import annotations

from functools import partial

import numpy as np

from pyhclust.inputs._kinds import DistLike, Seed, TableLike
from pyhclust.primer._greatest_r import greatest_r
from pyhclust.primer._rank_splits import Split, build, checked_rules, smaller_side
from pyhclust.primer._samples import as_samples
from pyhclust.primer._tester import Tester
from pyhclust.primer._thresholds import as_environment, best_threshold
from pyhclust.runtime._arguments import as_flag, as_seed, as_whole_number
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.trees._split_tree import SplitTree


def unctree(
    x_or_d: TableLike | DistLike,
    method: str = "bray",
    seed: Seed = None,
    *,
    restarts: int = 200,
    min_group_size: int = 1,
    min_split_size: int = 2,
    min_r: float | None = None,
    simprof: bool = True,
    go_on: bool = True,
    heights: str = "B%",
    permutations: int = 999,
    mean_permutations: int = 1000,
    alpha: float = 0.05,
) -> SplitTree:
    """Split samples again and again, each time into the two groups with the greatest ANOSIM R.

    Parameters
    ----------
    x_or_d : table or Dist
        A row for each sample, already transformed. With a `Dist` there is no SIMPROF.
    method, seed, permutations, mean_permutations, alpha
        As for `simprof`.
    restarts : int
        Random starts for each group of more than 18 samples. Smaller ones are searched in full.
    min_group_size, min_split_size, min_r
        Make no group smaller, split no group smaller, and make no split with a lower R, than this.
    simprof : bool
        Test each group before it is split.
    go_on : bool
        Below a group with no structure, go on splitting, untested.
    heights : {"B%", "A%"}
        The mean rank between the two sides in the whole matrix, or equal steps.

    Examples
    --------
    >>> tree = ph.unctree(ph.dist([0, 1, 3, 10, 14]), min_group_size=2)
    >>> tree.splits[["letter", "left_size", "right_size", "r", "b_percent"]]
      letter  left_size  right_size    r  b_percent
    0      A          2           3  1.0      100.0
    """
    samples = as_samples(x_or_d, method)
    rules = checked_rules(min_group_size, min_split_size, min_r, go_on, heights)
    for_tests, for_starts = as_seed(seed).spawn(2)
    tester = Tester.of(samples, mean_permutations, permutations, alpha, for_tests)
    splitter = partial(_best_bipartition, as_whole_number(restarts, "restarts", 1), for_starts)
    tester = tester if as_flag(simprof, "simprof") else None
    return build(samples.d, "unctree", splitter, tester, rules, notes=[])


def linktree(
    x_or_d: TableLike | DistLike,
    env: TableLike,
    method: str = "bray",
    seed: Seed = None,
    *,
    min_group_size: int = 1,
    min_split_size: int = 2,
    min_r: float | None = None,
    simprof: bool = True,
    go_on: bool = True,
    heights: str = "B%",
    permutations: int = 999,
    mean_permutations: int = 1000,
    alpha: float = 0.05,
) -> SplitTree:
    """As `unctree`, but each split must be a threshold of one environmental variable.

    Parameters
    ----------
    env : table
        A row for each sample, matched by label. A variable is not used in a group where it has a
        missing value. The other parameters are `unctree`'s.

    Examples
    --------
    >>> env = pd.DataFrame({"depth": [2, 5, 4, 30, 20], "salt": [1, 9, 2, 3, 8]})
    >>> ph.linktree(ph.dist([0, 1, 3, 10, 14]), env).splits["inequalities"][0]
    'depth >= 20 (<= 5)'
    """
    samples = as_samples(x_or_d, method)
    rules = checked_rules(min_group_size, min_split_size, min_r, go_on, heights)
    tester = Tester.of(samples, mean_permutations, permutations, alpha, as_seed(seed))
    splitter = partial(best_threshold, as_environment(env, samples.d))
    tester = tester if as_flag(simprof, "simprof") else None
    return build(samples.d, "linktree", splitter, tester, rules, notes=["inequalities"])


def _best_bipartition(
    restarts: int, seed: np.random.SeedSequence, members: Ints, values: Floats, min_group_size: int
) -> Split:
    if len(members) == 2:  # R has no value, with no pair left within a group
        return Split(np.array([True, False]), np.nan, {})
    r, groups = greatest_r(values, 2, min_group_size, restarts, seed)
    return Split(smaller_side(groups == 0), r, {})
