"""The ways to divide a table into k groups, for each of several k."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.agglomerative._hclust import hclust
from pyhclust.agglomerative._linkages import LINKAGES, match_method
from pyhclust.arithmetic._r_random import RRandom
from pyhclust.distances._checks import check_summable
from pyhclust.distances._condensed import square_of
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.inputs._groups import as_groups
from pyhclust.inputs._kinds import Partition
from pyhclust.inputs._labels import Labels, is_default
from pyhclust.messages._arguments import as_whole_number, match_choice
from pyhclust.messages._terms import advice, named
from pyhclust.messages._wording import counted, warn
from pyhclust.partitional._kmeans import kmeans
from pyhclust.partitional._pam import from_build, pam
from pyhclust.partitional.means._best_run import best_from, seconds_for_a_run
from pyhclust.partitional.means._run import CONVERGED
from pyhclust.partitional.means._starts import random_starts
from pyhclust.partitional.medoids._description import clusters_around
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import warn_if_long
from pyhclust.trees._cutree import groups_between

Method = str | Callable[[Any, int], Any]
METHODS = (*LINKAGES, "kmeans", "pam")
# For each k, the starting centres of each run of k-means.
Starts = list[list[Floats]]


class Partitions(NamedTuple):
    groups: list[Ints]  # for each k, numbered from 0
    unconverged: int = 0  # how many of them k-means left before it had finished


class Partitioner(NamedTuple):
    method: Method
    nstart: int
    iter_max: int
    labels: Labels  # these two are for a caller's function
    columns: Labels

    @classmethod
    def of(
        cls, method: Any, nstart: Any, iter_max: Any, labels: Labels, columns: Labels
    ) -> "Partitioner":
        if method is kmeans or method is pam:  # called as it is, kmeans would not get the seed
            method = method.__name__
        if not callable(method):
            is_ward = isinstance(method, str) and method == "ward"
            method = match_method(method) if is_ward else match_choice(method, METHODS, "method")
        nstart, iter_max = (
            as_whole_number(nstart, "nstart", 1),
            as_whole_number(iter_max, "iter_max", 1),
        )
        given = ["nstart"] * (nstart != 1) + ["iter_max"] * (iter_max != 10)
        for name in given * (method != "kmeans"):
            warn(
                f"{named(name)} was ignored, since it applies only to "
                + advice("{method}.", "k-means.", method="kmeans")
            )
        return cls(method, nstart, iter_max, labels, columns)

    @property
    def name(self) -> str:
        return self.method if isinstance(self.method, str) else "a function"

    def warn_if_long(
        self, n: int, p: int, ks: Sequence[int], b: int = 1, argument: str = "b"
    ) -> None:
        """For dividing b tables of n rows and p columns."""
        starts = self.nstart if self.method == "kmeans" else 0
        each = 1e-3 + 6e-9 * n * n * len(ks) + starts * sum(seconds_for_a_run(n * p, k) for k in ks)
        name, repeats = ("nstart", starts) if starts > b else (argument, b)
        if repeats > 1:
            warn_if_long(name, repeats, b * each / repeats)

    def draw(self, x: Floats, ks: Sequence[int], random: RRandom) -> Starts:
        """All that is random, so that the rest can be done on any thread."""
        if self.method != "kmeans":
            return []
        return [list(random_starts(x, k, self.nstart, random)) for k in ks]

    def divide(
        self, x: Any, measure: Callable[[], Dist], ks: Sequence[int], starts: Starts
    ) -> Partitions:
        """`measure` gives the dissimilarities between the rows of x, if they are needed."""
        if callable(self.method):
            given = (
                x if isinstance(x, Dist) else pd.DataFrame(x, self.labels, self.columns, copy=True)
            )
            return Partitions([_from_function(self.method, given, k) for k in ks])
        if self.method == "kmeans":
            runs = [best_from(x, each, "Hartigan-Wong", self.iter_max).run for each in starts]
            unconverged = sum(run.outcome.fault != CONVERGED for run in runs)
            return Partitions([run.cluster for run in runs], unconverged)
        if self.method == "pam":
            check_summable(d := measure())
            square = square_of(d.values)
            found = (from_build(square, k).medoids for k in ks)
            return Partitions([clusters_around(square, each).of_objects for each in found])
        tree = hclust(measure(), self.method, check_squaring=False)._hierarchy
        return Partitions([groups_between(tree, tree.layout.joins >= tree.n - k) - 1 for k in ks])

    def warn_if_unconverged(self, count: int) -> None:
        if count:
            warn(
                f"k-means stopped before it had converged in {counted(count, 'case')}, as it does "
                f"in R. {named('iter_max')} allows more iterations."
            )


def _from_function(function: Callable[[Any, int], Any], given: pd.DataFrame | Dist, k: int) -> Ints:
    n, labels = (given.size, given.labels) if isinstance(given, Dist) else (len(given), given.index)
    try:
        found = function(given, k)
    except Exception as error:
        if k > 1:
            raise InputError(
                f"The function given as method failed at k = {k}: "
                f"{error if isinstance(error, InputError) else repr(error)}"
            ) from error
    if k == 1:  # it was called only to draw what it draws in R, and many refuse a single group
        return np.zeros(n, np.int64)
    if isinstance(found, Mapping) and pd.api.types.is_list_like(found.get("cluster")):
        found = found["cluster"]
    found = found.groups if isinstance(found, Partition) else found
    if isinstance(found, pd.Series) and is_default(found.index):  # as of the array behind `given`
        found = found.array
    try:
        groups = as_groups(found, labels, n, "the result")
    except InputError as error:
        raise InputError(f"The function given as method went wrong at k = {k}: {error}") from None
    # R adds the groups up in the order of their names, which decides the last bit.
    return pd.factorize(groups, sort=True)[0].astype(np.int64)
