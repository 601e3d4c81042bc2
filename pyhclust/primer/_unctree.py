"""PRIMER's UNCTREE and LINKTREE."""

from __future__ import annotations

from functools import partial

import numpy as np

from pyhclust.inputs._kinds import DistLike, Seed, TableLike, VariablesLike
from pyhclust.messages._arguments import as_flag, as_seed, as_whole_number
from pyhclust.primer._greatest_r import greatest_r
from pyhclust.primer._rank_splits import Split, build, checked_rules, smaller_side
from pyhclust.primer._samples import as_samples
from pyhclust.primer._tester import Tester
from pyhclust.primer._thresholds import as_environment, best_threshold
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.trees._split_tree import SplitTree


def unctree(
    x_or_d: TableLike | DistLike,
    method: str = "bray",
    seed: Seed = None,
    *,
    metric: str | None = None,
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
    """Split samples again and again by ANOSIM R, as PRIMER's UNCTREE does.

    Each group is split into the two parts with the greatest R, for as long as SIMPROF finds
    structure in it. Only the ranks of the dissimilarities count, as in non-metric multidimensional
    scaling. R has no such function.

    Parameters
    ----------
    x_or_d : table or Dist
        A row for each sample, already transformed, for example by ``x ** 0.25``. With a `Dist`
        there are no SIMPROF tests, since they need the table.
    metric : str
        The dissimilarity between two samples, as in `simprof`. The default is Bray-Curtis.
    method : str
        Another name for `metric`, which is the one that vegan uses.
    seed : int or numpy.random.Generator, optional
        The same seed gives the same result. It is NumPy's seed, and not R's.
    restarts : int
        The number of random starts for splitting a group of more than 18 samples. In a smaller
        group every split is tried.
    min_group_size : int
        No split may leave fewer samples than this on a side.
    min_split_size : int
        A group of fewer samples than this is not split.
    min_r : float, optional
        No split is made whose ANOSIM R is below this. Two samples have no R, and are always split.
    simprof : bool
        Whether each group is tested for structure before it is split.
    go_on : bool
        Whether a group with no structure is still split further, untested. Plots dash those splits.
    heights : {"B%", "A%"}
        The height of a split. B% is the mean rank of the dissimilarities between its two sides, as
        a percentage. A% spaces the levels equally.
    permutations : int
        The number of permutations for the null distribution of each SIMPROF test.
    mean_permutations : int
        The number of further permutations from which a test finds its mean profile.
    alpha : float
        A group has structure if the p-value of its test is at most this.

    Returns
    -------
    SplitTree
        The tree, with its ``groups`` and a table of its ``splits``.

    See Also
    --------
    linktree : Allow only the splits that the environment explains.
    krcluster : Groups by the same criterion, with no tree.

    References
    ----------
    Clarke, K. R., Somerfield, P. J. and Gorley, R. N. (2016). Clustering in non-parametric
    multivariate analyses. *Journal of Experimental Marine Biology and Ecology*, 483, 147–155.
    https://doi.org/10.1016/j.jembe.2016.07.010

    Clarke, K. R., Gorley, R. N., Somerfield, P. J. and Warwick, R. M. (2014). *Change in Marine
    Communities: An Approach to Statistical Analysis and Interpretation*, 3rd edition. PRIMER-E,
    Plymouth.

    Examples
    --------
    >>> tree = ph.unctree(ph.dist([0, 1, 3, 10, 14]), min_group_size=2)
    >>> tree.splits[["letter", "left_size", "right_size", "r", "b_percent"]]
      letter  left_size  right_size    r  b_percent
    0      A          2           3  1.0      100.0
    """
    samples = as_samples(x_or_d, method, metric)
    rules = checked_rules(min_group_size, min_split_size, min_r, go_on, heights)
    for_tests, for_starts = as_seed(seed).spawn(2)
    tester = Tester.of(samples, mean_permutations, permutations, alpha, for_tests)
    splitter = partial(_best_bipartition, as_whole_number(restarts, "restarts", 1), for_starts)
    tester = tester if as_flag(simprof, "simprof") else None
    return build(samples.d, "unctree", splitter, tester, rules, notes=[])


def linktree(
    x_or_d: TableLike | DistLike,
    env: VariablesLike,
    method: str = "bray",
    seed: Seed = None,
    *,
    metric: str | None = None,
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
    """Split samples at thresholds of environmental variables, as PRIMER's LINKTREE does.

    It works as `unctree` does, but it allows only a split that a threshold makes, such as salinity
    below 12. Each split of the community thus comes with a possible explanation. R has no such
    function, though multivariate regression trees are similar.

    Parameters
    ----------
    x_or_d : table or Dist
        A row for each sample, already transformed, for example by ``x ** 0.25``. With a `Dist`
        there are no SIMPROF tests, since they need the table.
    env : table
        The environmental variables, as numbers, with a row for each sample, matched by label. A
        variable is not used in a group in which it has a missing value.
    metric, method, seed, min_group_size, min_split_size, min_r, go_on, heights
        These choose the dissimilarity, and when to stop splitting, as in `unctree`.
    simprof, permutations, mean_permutations, alpha
        These set the SIMPROF test of each group, as in `unctree`.

    Returns
    -------
    SplitTree
        The tree, with its ``groups``. The column ``inequalities`` of its ``splits`` has the
        thresholds.

    See Also
    --------
    unctree : The same without constraints.
    plot : Draw the tree with its thresholds.

    References
    ----------
    Clarke, K. R., Somerfield, P. J. and Gorley, R. N. (2008). Testing of null hypotheses in
    exploratory community analyses: similarity profiles and biota-environment linkage. *Journal of
    Experimental Marine Biology and Ecology*, 366, 56–69.
    https://doi.org/10.1016/j.jembe.2008.07.009

    Clarke, K. R., Gorley, R. N., Somerfield, P. J. and Warwick, R. M. (2014). *Change in Marine
    Communities: An Approach to Statistical Analysis and Interpretation*, 3rd edition. PRIMER-E,
    Plymouth.

    Examples
    --------
    >>> env = pd.DataFrame({"depth": [2, 5, 4, 30, 20], "salt": [1, 9, 2, 3, 8]})
    >>> ph.linktree(ph.dist([0, 1, 3, 10, 14]), env).splits["inequalities"][0]
    'depth >= 20 (<= 5)'
    """
    samples = as_samples(x_or_d, method, metric)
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
