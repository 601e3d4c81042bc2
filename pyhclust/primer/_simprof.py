"""The SIMPROF test for structure among samples."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._kinds import Seed, TableLike
from pyhclust.inputs._labels import Series, as_index
from pyhclust.messages._arguments import as_seed
from pyhclust.messages._notebook import notebook_html
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import counted, warn
from pyhclust.primer._profiles import ProfileTest
from pyhclust.primer._samples import METHODS, as_samples
from pyhclust.primer._tester import Tester
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._progress import Progress
from pyhclust.trees._clusters import members
from pyhclust.trees._cutree import groups_between
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._matching import matched_hierarchy
from pyhclust.trees._tree import AnyTree, Tree, tree_in


@dataclass(frozen=True, eq=False, repr=False)
class Simprof:
    """The result of `simprof`. The statistic and the profiles are those of all samples together.

    Attributes
    ----------
    pi : float
        The mean absolute gap between `observed` and `mean_profile`.
    p_value : float
        The share of permutations whose `pi` is at least as great.
    observed, mean_profile : ndarray
        The sorted dissimilarities, and their mean over the permutations.
    tree : Tree or None
        The tree that was tested.
    groups : Series or None
        With a tree, the clusters in which no structure was found.
    tests : DataFrame or None
        With a tree, a row for each ``merge`` tested, root first.
    envelope : DataFrame or None
        At up to 200 ranks, the ``lower`` and ``upper`` limits that hold 99% of the permuted
        profiles of all the samples. It is taken from the first 1,000 permutations.
    """

    pi: float
    p_value: float
    observed: Floats
    mean_profile: Floats
    tree: Tree | None = None
    groups: Series | None = None
    tests: pd.DataFrame | None = None
    envelope: pd.DataFrame | None = None

    def __repr__(self) -> str:
        return self._heading() if self.tests is None else f"{self._heading()}\n{self.tests}"

    def _repr_html_(self) -> str:
        return notebook_html(self._heading(), *([] if self.tests is None else [self.tests]))

    def _heading(self) -> str:
        groups = "" if self.groups is None else f", {counted(int(self.groups.max()), 'group')}"
        return f"SIMPROF: pi {self.pi:.4g}, p {self.p_value:.4g}{groups}"


def simprof(
    x: TableLike,
    tree: AnyTree | None = None,
    method: str = "bray",
    seed: Seed = None,
    *,
    metric: str | None = None,
    permutations: int = 999,
    mean_permutations: int = 1000,
    alpha: float = 0.05,
) -> Simprof:
    """Test whether samples have any group structure, by PRIMER's similarity profile test.

    A tree can be drawn from any data, even from noise. SIMPROF compares the sorted dissimilarities
    of the samples with those that arise when each variable is permuted among them. Run down a tree,
    it finds the clusters in which no structure is left. R has a version in the package clustsig,
    with other random numbers.

    Parameters
    ----------
    x : DataFrame, array or nested list
        A row for each sample, already transformed, for example by ``x ** 0.25``.
    tree : Tree, optional
        A tree of the samples, to be tested from its root down. Each branch is followed until a
        cluster has no structure.
    metric : str
        The dissimilarity between two samples, which should be the one that the tree was built on.
        The default is "bray". It can be "maximum", "binary", or any method of `vegdist` but
        "morisita" and "chisq", which have no value for some permuted samples.
    method : str
        Another name for `metric`, which is the one that vegan uses.
    seed : int or numpy.random.Generator, optional
        The same seed gives the same result. It is NumPy's seed, and not R's.
    permutations : int
        The number of permutations for the null distribution of each SIMPROF test.
    mean_permutations : int
        The number of further permutations from which a test finds its mean profile.
    alpha : float
        A group has structure if the p-value of its test is at most this.

    Returns
    -------
    Simprof
        The statistic and its p-value, and with a tree the groups and every test.

    See Also
    --------
    plot_simprof : Draw the profile.
    plot : Draw the tree with its tests.
    unctree : Build a tree and test it at once.

    Notes
    -----
    Each cluster is tested separately, so consider a smaller `alpha` to allow for multiple testing.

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
    >>> x = [[9, 8, 0, 0], [8, 9, 0, 1], [9, 9, 1, 0], [0, 1, 8, 9], [1, 0, 9, 9], [0, 0, 9, 8]]
    >>> ph.simprof(x, ph.hclust(ph.vegdist(x), "average"), seed=1).groups.tolist()
    [1, 1, 1, 2, 2, 2]
    """
    samples = as_samples(x, method, metric)
    tester = Tester.of(samples, mean_permutations, permutations, alpha, as_seed(seed))
    if tester is None:
        raise InputError("simprof permutes the variables, so it needs the table, not distances.")
    n, labels = samples.d.size, samples.d.labels
    if tree is None:
        root = tester.test(np.arange(n), with_envelope=True)
        return Simprof(**root._asdict())

    tree = tree_in(tree)
    hierarchy = matched_hierarchy(tree, labels, n, "x")
    _warn_of_another_dissimilarity(tree, samples.method)
    root, tests = _test_downward(hierarchy, tester)
    is_cut = np.isin(hierarchy.layout.joins + 1, tests.index[tests["significant"]])
    index = as_index(tree.labels if labels is None else labels, n)
    groups = pd.Series(groups_between(hierarchy, is_cut), index, name="group")
    return Simprof(**root._asdict(), tree=tree, groups=groups, tests=tests)


def _warn_of_another_dissimilarity(tree: Tree, method: str) -> None:
    built = (tree.dist_method or method).removeprefix("binary ")
    if built == method:
        return
    remedy = advice("Give {metric} to test on the tree's own.", metric=built)
    if built not in METHODS:
        remedy = (
            f"It can use only {', '.join(METHODS)}, so transform the table to suit one of them."
        )
    warn(f"The tree was built on {built} dissimilarities, but SIMPROF used {method}. {remedy}")


def _test_downward(hierarchy: Hierarchy, tester: Tester) -> tuple[ProfileTest, pd.DataFrame]:
    n, rows = hierarchy.n, []
    roots: list[ProfileTest] = []
    waiting = [len(hierarchy.heights) - 1]
    with Progress("Testing clusters", n) as progress:
        while waiting:
            merge = waiting.pop()
            objects = hierarchy.layout.leaves[members(hierarchy, n + merge)]
            result = tester.test(objects, with_envelope=not roots)
            roots = roots or [result]
            is_significant = result.p_value <= tester.alpha
            height = hierarchy.heights[merge]
            rows.append(
                (merge + 1, len(objects), height, result.pi, result.p_value, is_significant)
            )
            children = hierarchy.children[hierarchy.offsets[merge] : hierarchy.offsets[merge + 1]]
            if is_significant:
                waiting += (children[children >= n] - n)[::-1].tolist()
            progress.advance(int((children < n).sum()) if is_significant else len(objects))
    columns = ["merge", "size", "height", "pi", "p_value", "significant"]
    return roots[0], pd.DataFrame(rows, columns=columns).set_index("merge")
