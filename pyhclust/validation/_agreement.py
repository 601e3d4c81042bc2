"""How well two partitions of the same objects agree."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._groups import group_codes
from pyhclust.inputs._kinds import GroupsLike, Partition
from pyhclust.inputs._labels import Labels, is_default
from pyhclust.inputs._other_libraries import as_pandas
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.runtime._arrays import Ints


@with_hints_for_r
def adjusted_rand(a: GroupsLike, b: GroupsLike) -> float:
    """Hubert and Arabie's adjusted Rand index, as R's ``mclust::adjustedRandIndex`` gives it.

    It counts the pairs of objects that two partitions treat alike, less what chance would give. It
    is 1 for the same partition, whatever the names of the groups, and about 0 for unrelated ones.

    Parameters
    ----------
    a, b : one entry for each object, or the result of `kmeans` or `pam`
        The two partitions. If both have labels, they are matched by label, and either may have
        further objects, which are left out.

    Returns
    -------
    float
        The index, which is at most 1 and can be negative. If both partitions have every object in
        a group of its own, it is 1, where mclust gives NaN.

    See Also
    --------
    cluster_stats : This index among many others.
    compare : How two trees differ.

    References
    ----------
    Hubert, L. and Arabie, P. (1985). Comparing partitions. *Journal of Classification*, 2(1),
    193–218. https://doi.org/10.1007/BF01908075

    Examples
    --------
    >>> round(ph.adjusted_rand([1, 1, 2, 2, 3, 3], ["x", "x", "y", "y", "y", "z"]), 3)
    0.444
    """
    labels, n = min(_objects_of(a), _objects_of(b), key=_fitness_to_name_the_objects)
    if n < 2:
        raise InputError("a and b must each have a group for two or more objects.")
    return rand_index(group_codes(a, labels, n, "a"), group_codes(b, labels, n, "b"))


def rand_index(first: Ints, second: Ints) -> float:
    """In Python's integers, which cannot overflow."""
    a, b, both = (int(sizes @ (sizes - 1)) for sizes in _sizes(first, second))
    pairs = len(first) * (len(first) - 1)
    greatest = (a + b) * pairs - 2 * a * b
    if not greatest:  # both are the same trivial partition
        return 1.0
    return 2 * (both * pairs - a * b) / greatest


def variation_of_information(first: Ints, second: Ints) -> float:
    a, b, both = map(entropy, _sizes(first, second))
    return 2 * both - a - b


def entropy(sizes: Ints) -> float:
    shares = np.sort(sizes) / sizes.sum()
    return float(-(shares @ np.log(shares)))


def _sizes(first: Ints, second: Ints) -> list[Ints]:
    """Of the groups of each, and of their intersections."""
    crossed = first * (second.max() + 1) + second
    return [np.unique(codes, return_counts=True)[1] for codes in (first, second, crossed)]


def _fitness_to_name_the_objects(objects: tuple[Labels, int]) -> tuple[int, bool, bool]:
    """The other partition may have further rows, or have the labels in a column."""
    labels, n = objects
    return n, labels is None or is_default(labels), labels is None


def _objects_of(groups: Any) -> tuple[Labels, int]:
    given = groups.groups if isinstance(groups, Partition) else as_pandas(groups)
    given = pd.Series(dict(given)) if isinstance(given, Mapping) else given
    labels = given.index if isinstance(given, pd.Series | pd.DataFrame) else None
    has_length = pd.api.types.is_list_like(given) and hasattr(given, "__len__")
    return labels, len(given) if has_length else 0
