"""The SIMPROF test for structure among samples."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._kinds import Seed, TableLike
from pyhclust.inputs._labels import Series, as_index
from pyhclust.primer._profiles import ProfileTest
from pyhclust.primer._samples import as_samples
from pyhclust.primer._tester import Tester
from pyhclust.runtime._arguments import as_seed
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._messages import counted
from pyhclust.runtime._notebook import notebook_html
from pyhclust.runtime._progress import Progress
from pyhclust.trees._clusters import members
from pyhclust.trees._cutree import groups_between
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._matching import matched_hierarchy
from pyhclust.trees._tree import Tree


@dataclass(frozen=True, eq=False, repr=False)
class Simprof:
    """What `simprof` found. The first four fields are for all the samples together.

    Attributes
    ----------
    pi : float
        The mean absolute gap between `observed` and `mean_profile`.
    p_value : float
    observed, mean_profile : ndarray
        The sorted dissimilarities, and their mean over shuffles.
    tree : Tree or None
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
    tree: Tree | None = None,
    method: str = "bray",
    seed: Seed = None,
    *,
    permutations: int = 999,
    mean_permutations: int = 1000,
    alpha: float = 0.05,
) -> Simprof:
    """Test whether samples have any structure, by shuffling each variable among them.

    Parameters
    ----------
    x : DataFrame, array or nested list
        A row for each sample, already transformed.
    tree : Tree, optional
        Test from its root down, stopping on each branch at the first node with no structure.
    method : {"bray", "jaccard", "euclidean", "manhattan", "maximum", "canberra", "binary"}
    seed : int or numpy.random.Generator, optional
    permutations, mean_permutations : int
        The shuffles for the null distribution, and for the mean profile.
    alpha : float
        Structure is found where p is at most this.

    Examples
    --------
    >>> x = [[9, 8, 0, 0], [8, 9, 0, 1], [9, 9, 1, 0], [0, 1, 8, 9], [1, 0, 9, 9], [0, 0, 9, 8]]
    >>> ph.simprof(x, ph.hclust(ph.vegdist(x), "average"), seed=1).groups.tolist()
    [1, 1, 1, 2, 2, 2]
    """
    samples = as_samples(x, method)
    tester = Tester.of(samples, mean_permutations, permutations, alpha, as_seed(seed))
    if tester is None:
        raise InputError("simprof shuffles the variables, so it needs the table and not a Dist.")
    n, labels = samples.d.size, samples.d.labels
    if tree is None:
        root = tester.test(np.arange(n), with_envelope=True)
        return Simprof(**root._asdict())

    hierarchy = matched_hierarchy(tree, labels, n, "x")
    root, tests = _test_downward(hierarchy, tester)
    is_cut = np.isin(hierarchy.layout.joins + 1, tests.index[tests["significant"]])
    index = as_index(tree.labels if labels is None else labels, n)
    groups = pd.Series(groups_between(hierarchy, is_cut), index, name="group")
    return Simprof(**root._asdict(), tree=tree, groups=groups, tests=tests)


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
