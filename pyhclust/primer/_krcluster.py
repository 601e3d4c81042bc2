"""PRIMER's k-R clustering."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike, Partition, Seed, TableLike
from pyhclust.inputs._labels import Series, as_index
from pyhclust.messages._arguments import as_seed, as_whole_number
from pyhclust.messages._terms import named
from pyhclust.messages._wording import counted
from pyhclust.primer._greatest_r import Scored, greatest_r
from pyhclust.primer._samples import as_samples
from pyhclust.primer._tester import Tester
from pyhclust.runtime._arrays import Ints


@dataclass(frozen=True, eq=False, repr=False)
class KRCluster(Partition):
    """The result of `krcluster`.

    Attributes
    ----------
    groups : Series
        Each sample's group, numbered from 1.
    r : float
        The ANOSIM R of the groups. It is NaN for a single group.
    k : int
        The number of groups.
    """

    groups: Series
    r: float
    k: int

    def __repr__(self) -> str:
        return f"k-R clustering: {counted(self.k, 'group')}, R {self.r:.4g}"


def krcluster(
    x_or_d: TableLike | DistLike,
    k: int | None = None,
    method: str = "bray",
    seed: Seed = None,
    *,
    metric: str | None = None,
    restarts: int = 200,
    permutations: int = 999,
    mean_permutations: int = 1000,
    alpha: float = 0.05,
) -> KRCluster:
    """Find the groups of samples with the greatest ANOSIM R, as PRIMER's k-R clustering does.

    It is like k-means, but it uses only the ranks of any dissimilarity, such as Bray-Curtis. R has
    no such function.

    Parameters
    ----------
    x_or_d : table or Dist
        A row for each sample, already transformed, or the samples' dissimilarities.
    k : int, optional
        The number of groups. By default it is raised until SIMPROF finds structure in no group,
        which needs the table.
    metric : str
        The dissimilarity between two samples, as in `simprof`. The default is Bray-Curtis.
    method : str
        Another name for `metric`, which is the one that vegan uses.
    seed : int or numpy.random.Generator, optional
        The same seed gives the same result. It is NumPy's seed, and not R's.
    restarts : int
        The number of random starts for each k.
    permutations, mean_permutations, alpha
        These set the test of each group, as in `simprof`.

    Returns
    -------
    KRCluster
        The groups, their number and their R.

    See Also
    --------
    anosim_r : The criterion.
    unctree : A tree by the same criterion.
    pam : R's usual way to partition by any dissimilarity.

    References
    ----------
    Clarke, K. R., Somerfield, P. J. and Gorley, R. N. (2016). Clustering in non-parametric
    multivariate analyses. *Journal of Experimental Marine Biology and Ecology*, 483, 147–155.
    https://doi.org/10.1016/j.jembe.2016.07.010

    Examples
    --------
    >>> ph.krcluster(ph.dist([0, 1, 10, 11, 20, 21]), 3, seed=0)
    k-R clustering: 3 groups, R 1
    """
    samples = as_samples(x_or_d, method, metric)
    d, restarts = samples.d, as_whole_number(restarts, "restarts", 1)
    for_tests, for_starts = as_seed(seed).spawn(2)
    tester = Tester.of(samples, mean_permutations, permutations, alpha, for_tests)
    if k is not None:
        if d.size < 3:
            raise InputError("R has no value for fewer than three samples.")
        k = as_whole_number(k, "k", 2, d.size - 1)
        best = greatest_r(d.values, k, 1, restarts, for_starts)
    elif tester is None:
        raise InputError(
            f"Give {named('k')}, or the table in place of its distances, so that SIMPROF can "
            "choose it."
        )
    else:
        k, best, plain = 1, Scored(np.nan, np.zeros(d.size, np.int64)), set[bytes]()
        while _has_structure(best.groups, tester, plain):
            k += 1
            best = greatest_r(d.values, k, 1, restarts, for_starts)
    groups = pd.Series(pd.factorize(best.groups)[0] + 1, as_index(d.labels, d.size), name="group")
    return KRCluster(groups, float(best.r), k)


def _has_structure(groups: Ints, tester: Tester, plain: set[bytes]) -> bool:
    """A group found to be `plain` is not tested again, so that chance has only one go at it."""
    for group in np.argsort(-np.bincount(groups), kind="stable"):
        members = np.flatnonzero(groups == group)
        if members.tobytes() not in plain and tester.test(members).p_value <= tester.alpha:
            return True
        plain.add(members.tobytes())
    return False
